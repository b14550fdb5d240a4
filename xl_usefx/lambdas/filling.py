"""From a study of any shape to a plain table that the formulas read, and that gives the same counts."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from xl_usefx.core.counts import Counts
from xl_usefx.core.statuses import REASONS, STATUSES, in_order, label
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, listed, quoted, sentences
from xl_usefx.reading.follow.ledger import NEVER_FOLLOWED
from xl_usefx.reading.grid.cells import Cell, CellError, Column
from xl_usefx.study.likely import likely_of
from xl_usefx.study.sight import sight_of
from xl_usefx.study.sources import read_rows
from xl_usefx.study.study import Study

Rows = list[list[Cell]]

# Above this, each formula would take many seconds, and the women are written as counts.
MOST_WOMEN = 20_000


@dataclass(frozen=True)
class PlainTable:
    rows: Rows
    about: str  # what the table is, and what it lacks
    cutoff: date | None = None  # where the table needs one
    gives_range: bool = False  # whether its CONTINUATION_RANGE is that of the study
    gives_likely: bool = False  # likewise its LIKELY_CONTINUATION
    gives_errors: bool = True  # whether its standard errors are those of the study


def plain_table(study: Study) -> PlainTable:
    """The fullest of a register, durations and counts that holds the study's women."""
    counts = study.counts()
    if not counts.women:
        raise bad_input("fill-no-women", "No woman is chosen, so there is nothing to fill in.")
    episodes = study.episodes
    own = [reason for reason in counts.reasons if reason not in REASONS]
    weighted = (
        episodes.design.weight is not None
        and not study.data_kind.tallied
        and (episodes.design.weight != 1).any()
    )
    repeated = episodes.woman is not None and len(np.unique(episodes.woman[study.chosen])) < len(study.chosen)
    gives_errors = study.sample is None and bool((counts.leaving % 1 == 0).all())
    notes = sentences(
        Message(
            "fill-own-reasons",
            "These reasons are counted as other: {own}.",
            own=listed(map(quoted, own), "and"),
        )
        if own
        else "",
        Message(
            "fill-errors-differ",
            "The data is from a survey, or has women with several episodes. The rates here allow for that, but "
            "standard errors and limits cannot. Take those from usefx report, with the first file.",
        )
        if not gives_errors
        else "",
    )
    one_each = not (
        study.data_kind.tallied or weighted or counts.late.any() or len(study.chosen) > MOST_WOMEN
    )
    if one_each and not repeated and (rows := _register(study)) and _gives(rows, study.cutoff, counts):
        about = Message("fill-register", "The sheet Data is a register, with a row for each woman.")
        latest = max(cell for row in rows for cell in row if isinstance(cell, date))
        exposure = study.settings.exposure
        cutoff = None if latest == study.cutoff else study.cutoff
        again = read_rows(rows, cutoff=study.cutoff, exposure=exposure, confidence=study.settings.confidence)
        gives_range = _range_of(again) == _range_of(study)
        ours, theirs = ([it.lower, it.upper] for it in map(likely_of, (again, study)))
        gives_likely = bool(np.allclose(ours, theirs, equal_nan=True))
        if not gives_range:
            lost = Message(
                "fill-range-differs",
                "This table cannot tell who is out of sight as the first file does. Take the range from usefx report.",
            )
            notes = sentences(notes, lost)
        return PlainTable(rows, sentences(about, notes), cutoff, gives_range, gives_likely, gives_errors)
    if one_each:
        about = Message(
            "fill-durations", "The sheet Data has a row for each use of a method, with its last month."
        )
        return PlainTable(_durations(study, repeated), sentences(about, notes), gives_errors=gives_errors)
    about = Message("fill-counts", "The sheet Data counts the women by month and status.")
    return PlainTable(_counts(counts), sentences(about, notes), gives_errors=gives_errors)


def _ours(status: str) -> str:
    return status if status in STATUSES else "other"


def _statuses(study: Study) -> list[str]:
    episodes = study.episodes
    return [_ours(episodes.statuses[code]) for code in episodes.status[study.chosen].tolist()]


def _about_her(study: Study, parts: Sequence[str], rows: Sequence[int]) -> dict[str, list[Cell]]:
    """The cells of these parts in some rows of the data, for each part that the data has."""
    pool = study.ledger.pool
    columns = {part: _cells(pool.playing(pool.role_for(part)).take(np.array(rows, int))) for part in parts}
    return {part: cells for part, cells in columns.items() if any(cell is not None for cell in cells)}


def _cells(column: Column) -> list[Cell]:
    cells = (column.values[code] for code in column.codes.tolist())
    return [None if isinstance(cell, CellError) else cell for cell in cells]


def _table(columns: dict[str, list[Cell]]) -> Rows:
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def _register(study: Study) -> Rows | None:
    """None for data that the formulas would not take as a register, or that would lose its meaning as one."""
    episodes, ledger, statuses = study.episodes, study.ledger, _statuses(study)
    if study.kind != "register" or study.filter:
        return None
    starts, ends = episodes.dates.start, episodes.dates.end
    if (
        starts.month_only.any()
        or ends.month_only.any()
        or sum(s in REASONS for s in statuses) >= 0.9 * len(statuses)
    ):
        return None
    # Those who were never followed up count in no rate, but they do in CONTINUATION_RANGE.
    never_followed = np.array([fate == NEVER_FOLLOWED for fate in ledger.fates])[ledger.fate]
    unseen = np.flatnonzero(
        never_followed & episodes.origin.dates["start"].given & _has_last_seen(study)
    ).tolist()
    blanks: list[Cell] = [None] * len(unseen)
    first = [
        date.fromordinal(day)
        for day in (*starts.day.tolist(), *episodes.origin.dates["start"].day[unseen].tolist())
    ]
    last = [date.fromordinal(day) for day in ends.day.tolist()]
    if len(set(first)) >= 8 and all(day.day == 1 for day in first):
        return None
    stops = (
        day if status not in ("user", "at_risk") else None for day, status in zip(last, statuses, strict=True)
    )
    columns = _about_her(study, ("id", "clinic", "method"), [*episodes.row.tolist(), *unseen])
    if len(set(ids := [cell for cell in columns.get("id", []) if cell is not None])) < len(ids):
        del columns["id"]  # pooled files can each have a number 1
    columns["start"] = list(first)
    if _has_last_seen(study):
        columns["last_seen"] = [*last, *blanks]
    columns["stop"] = [*stops, *blanks]
    columns["reason"] = [*(None if status == "user" else label(status) for status in statuses), *blanks]
    return _table(columns)


def _has_last_seen(study: Study) -> bool:
    return bool(study.ledger.pool.has("last_seen").any())


def _gives(rows: Rows, cutoff: date | None, counts: Counts) -> bool:
    """Whether a register is read, with no setting but the cutoff, to the same counts."""
    try:
        return _counts(read_rows(rows, cutoff=cutoff).counts()) == _counts(counts)
    except UsefxError:
        return False


def _range_of(study: Study) -> list[list[float]]:
    sight = sight_of(study)
    curves = (sight.lowest, sight.highest) if sight else ()
    return [curve.rate.round(12).tolist() for curve in curves if curve]


def _durations(study: Study, repeated: bool) -> Rows:
    episodes = study.episodes
    columns = _about_her(study, ("clinic", "method"), episodes.row[study.chosen].tolist())
    if (
        repeated and episodes.woman is not None
    ):  # numbered afresh, since pooled files can each have a number 1
        women = np.unique(episodes.woman[study.chosen], return_inverse=True)[1] + 1.0
        columns = {"id": women.tolist(), **columns}
    if episodes.method is not None:
        columns["method"] = _cells(episodes.method.take(study.chosen))
    columns["month"] = [float(month) for month in episodes.month[study.chosen].tolist()]
    columns["status"] = [label(status) for status in _statuses(study)]
    return _table(columns)


def _counts(counts: Counts) -> Rows:
    """As TALLY writes them."""
    columns = {"month": np.arange(1.0, counts.months + 1)}
    for ours in in_order(["user", *map(_ours, counts.statuses)]):
        columns[ours] = counts.with_status(status for status in counts.statuses if _ours(status) == ours)
    if counts.late.any():
        columns["late_entrants"] = counts.late
    return _table({heading: numbers.tolist() for heading, numbers in columns.items()})
