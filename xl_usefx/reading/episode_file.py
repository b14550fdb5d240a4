"""Our own file of episodes, read back. Its last column has a stamp, with what the rows alone cannot tell.

episodes 1; exposure=whole; weights=sampling; drawn=8|11|9
"""

from collections.abc import Iterable

import numpy as np

from xl_usefx.messages import bad_input, quoted
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.layouts.terms import OFF
from xl_usefx.reading.follow.layouts.undoing import LAYOUTS
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.rowwise import by_row, each_row
from xl_usefx.reading.grid.cells import Cell, Column, Grid, text_of
from xl_usefx.reading.plan.names import NO_COLUMN, Given
from xl_usefx.reading.plan.text import given_in
from xl_usefx.reading.vocabulary.numbers import number_of

FORMAT = 1
STAMP_HEADING, STAMP = "xl_usefx", "episodes"
# Beside settings, a stamp may have these two.
DRAWN = "drawn"  # how many clusters each stratum has, with those that have no episode
REASONS = "reasons"  # "no" for data that could not show a pregnancy
SWITCHED = "switched"
_WITHIN = 6  # different values, from the top of its column
_AS_NAMED = ("method", "entry", "month", "status", "women", "weight", "cluster", "stratum", "clinic")
# The heading of each column that plays a part.
PARTS = {"id": "woman"} | {part: part for part in _AS_NAMED}


def stamped_settings(grids: Iterable[Grid], hers: Given) -> Given:
    """The settings under which files of episodes were written, wherever the user gave no other."""
    given: Given = {}
    for grid in grids:
        if (stamp := _stamp_of(grid)) is not None:
            own = {"exposure": "half"} | _columns_of(grid) | stamp
            if "exposure" not in hers and given.get("exposure", own["exposure"]) != own["exposure"]:
                raise bad_input(
                    "episodes-differ",
                    "These files of episodes count the last month in different ways. Use the setting "
                    "exposure=half or exposure=whole",
                )
            given |= {name: value for name, value in own.items() if name not in (DRAWN, REASONS)}
    return given | hers


def restored(ledger: Ledger, episodes: Episodes) -> Episodes:
    """The episodes of such a file, with their switches and their whole design."""
    pool = ledger.pool
    stamps = [stamp for table in pool.tables if (stamp := _stamp_of(table.grid)) is not None]
    if len(stamps) < len(pool.tables):
        return episodes
    # A woman's several episodes are meant.
    ledger.withdraw("repeated-ids")
    episodes = episodes.changed(tells_reasons=all(stamp.get(REASONS) != "no" for stamp in stamps))
    headings = {table: list(map(_plain, table.header.headings)) for table in pool.tables}
    if all(SWITCHED in each for each in headings.values()):
        marks = pool.joined(lambda table: table.column(headings[table].index(SWITCHED)))
        switched = each_row(marks, lambda cell: number_of(cell) == 1)[episodes.row]
        episodes = episodes.changed(switched=switched & episodes.stops())
    drawn = text_of(stamps[0].get(DRAWN)).split("|")
    if len(stamps) > 1 or not all(each.isdecimal() and len(each) < 8 for each in drawn):
        return episodes
    return _with_empty_clusters(ledger, episodes, list(map(int, drawn)))


def _with_empty_clusters(ledger: Ledger, episodes: Episodes, drawn: list[int]) -> Episodes:
    """Stratum n of the file had `drawn[n - 1]` clusters."""
    if (sample := episodes.sample) is None:
        return episodes
    stratum = np.zeros(len(episodes.row), np.intp)
    if episodes.design.stratum is not None:
        cells = ledger.pool.playing("stratum").take(episodes.row)
        places = {float(place + 1): place for place in range(len(drawn))}
        stratum = by_row(cells, lambda cell: places.get(number_of(cell) or 0, -1), np.intp)
    if (stratum < 0).any() or (episodes.design.stratum is None and len(drawn) > 1):  # it has been changed
        return episodes
    first = np.unique(sample.cluster, return_index=True)[1]
    present = np.bincount(stratum[first], sample.design.copies[sample.cluster[first]], len(drawn))
    empty = np.repeat(np.arange(len(drawn)), np.maximum(drawn - present.round().astype(int), 0))
    units = (episodes.design.cluster, episodes.woman, np.arange(len(stratum)))
    last = int(next(each for each in units if each is not None).max())
    return episodes.changed(
        drawn=(last + 1 + np.arange(len(empty)), empty),
        stratum=None if episodes.design.stratum is None else stratum,
    )


def _plain(cell: Cell) -> str:
    """Other programs change a heading's capitals and spaces."""
    return "_".join(cell.casefold().split()) if isinstance(cell, str) and len(cell) < 20 else ""


def _stamp_column(grid: Grid) -> tuple[Column, list[str]] | None:
    """With all the headings, which may be under a title."""
    for column in grid.columns:
        for code, cell in enumerate(column.values[:_WITHIN]):
            if _plain(cell) == STAMP_HEADING:
                headings = list(map(text_of, grid.row(int(np.argmax(column.codes == code)))))
                if {PARTS["month"], PARTS["status"]} <= set(map(_plain, headings)):
                    return column, headings
    return None


def _stamp_of(grid: Grid) -> Given | None:
    if (found := _stamp_column(grid)) is None:
        return None
    texts = (" ".join(text_of(cell).split()) for cell in found[0].values[:_WITHIN])
    stamp = next((text for text in texts if text.startswith(f"{STAMP} ")), None)
    if stamp is None:
        raise bad_input(
            "episodes-no-stamp",
            "Column {heading} has lost its first cell, which says how these episodes are counted. Copy it from "
            "the file that usefx episodes wrote, or write that file again.",
            heading=quoted(STAMP_HEADING),
        )
    version, _, rest = stamp.removeprefix(f"{STAMP} ").partition(";")
    if version.strip() != str(FORMAT):
        raise bad_input(
            "episodes-newer",
            "This file of episodes has format {version}, and this release reads format {known}. Install a "
            "newer xl_usefx.",
            version=quoted(version),
            known=FORMAT,
        )
    return given_in(rest)


def _columns_of(grid: Grid) -> Given:
    """Nothing is guessed. A covariate plays no part, whatever its heading."""
    found = _stamp_column(grid)
    assert found
    given: Given = {"kind": "durations", "cohort": "yes"}
    given |= {f"layout.{name}": OFF for name in LAYOUTS if name != "struck"}
    parts = {heading: part for part, heading in PARTS.items()}
    for heading in filter(None, found[1]):
        if part := parts.get(_plain(heading)):
            given[f"column.{part}"] = heading
        else:
            given |= {f"part.{heading}": NO_COLUMN, f"ignore.{heading}": "yes"}
    return given
