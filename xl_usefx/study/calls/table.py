"""A study after the calls as a table of durations, which reads back to the same rates and limits."""

import re
from datetime import date
from itertools import chain

import numpy as np

from xl_usefx.errors import UsefxError
from xl_usefx.reading.follow.kinds.durations import DURATIONS
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import Cell, Column, text_of
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.headings import names_people, roles_of
from xl_usefx.reading.vocabulary.lookup import folded
from xl_usefx.study.calls.after import AfterCalls
from xl_usefx.study.calls.contacts import is_for_notes, sort_of
from xl_usefx.study.privacy import EMAIL_OR_TELEPHONE
from xl_usefx.study.rows import cells_of
from xl_usefx.study.selection import as_cells, trait_called

_MOSTLY_DIFFERENT = 0.8
_KEPT_PARTS = ("method", "clinic", "start")


def table_of(study: AfterCalls) -> list[list[Cell]]:
    """A heading row, and a row for each episode that counts."""
    episodes, chosen, design = study.episodes, study.chosen, study.episodes.design
    repeats, sampling = (design.repeats, design.weight) if design.sampling else (design.weight, None)
    if sampling is not None and repeats is not None:
        sampling = sampling / np.where(repeats > 0, repeats, 1)
    columns = {
        "id": _ids(study),
        **_traits(study),
        "ordinal month": episodes.month[chosen].astype(float).tolist(),
    }
    columns["status"] = [episodes.statuses[code] for code in episodes.status[chosen].tolist()]
    headings = ("entry", "sampling weight", "women", "cluster", "stratum")
    more = zip(headings, (episodes.entry, sampling, repeats, design.cluster, design.stratum), strict=True)
    columns |= {name: each[chosen].astype(float).tolist() for name, each in more if each is not None}
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def _ids(study: AfterCalls) -> list[Cell]:
    """The same for each episode of a woman. A number takes the place of an id that is a name or a telephone."""
    episodes, ids = study.calls.updated.episodes, study.calls.before.ids
    woman = np.arange(len(episodes.row)) if episodes.woman is None else episodes.woman
    tables = [table for table in study.ledger.pool.tables if "id" in table.header.roles]
    private = any(sort_of(table, table.header.roles["id"]) for table in tables)
    hers = {int(woman[place]): float(n) if private else ids[place] for n, place in enumerate(ids, 1)}
    return [hers[each] for each in woman[study.calls.counted][study.chosen].tolist()]


def _traits(study: AfterCalls) -> dict[str, list[Cell]]:
    """The columns by which women can be chosen or grouped."""
    pool = study.ledger.pool
    names: dict[str, str] = {}  # by heading, what to ask for
    for role in _KEPT_PARTS:
        if role == "start" or pool.has(role).any():
            heading = next((t.heading_of(role) for t in pool.tables if role in t.header.roles), role)
            names |= {heading if role in roles_of(heading) else role: role}
            names |= {} if _would_be_read(heading) else {heading: role}
    spare = [_spare_headings(table) for table in pool.tables]
    in_each = set.intersection(*(set(map(folded, headings)) for headings in spare))
    for heading in chain(*spare):
        if (pool.linked or folded(heading) in in_each) and folded(heading) not in map(folded, names):
            names[heading] = heading
    columns: dict[str, list[Cell]] = {}
    for heading, name in names.items():
        try:
            trait = trait_called(study.ledger, study.episodes, name)
        except UsefxError:  # `where` cannot use it in the data either
            continue
        cells = (as_cells(study.episodes.dates.start) if name == "start" else trait.cells).take(study.chosen)
        if name in _KEPT_PARTS or not _tells_who(cells):
            columns[heading] = cells_of(cells)
    return columns


def _spare_headings(table: Table) -> list[str]:
    """Of the columns that play no part, and hold no notes and nothing personal."""
    plain = (index for index in table.unplayed if not (table.is_personal(index) or sort_of(table, index)))
    headings = (table.header.headings[index] for index in plain)
    return [each for each in headings if each and not (_would_be_read(each) or is_for_notes(each))]


def _would_be_read(heading: str) -> bool:
    return not set(roles_of(heading)).isdisjoint(DURATIONS.parts) or names_people(heading)


def _tells_who(column: Column) -> bool:
    """Whether the cells look like free text, which may hold names, or like telephone numbers."""
    texts = [text_of(cell) for cell in column.values[1:] if not isinstance(cell, date)]
    if any(EMAIL_OR_TELEPHONE.search(text) and not _is_measure(text) for text in texts):
        return True
    words = np.array([isinstance(cell, str) and any(map(str.isalpha, cell)) for cell in column.values])
    return bool(words.sum() > _MOSTLY_DIFFERENT * words[column.codes].sum())


def _is_measure(text: str) -> bool:
    return bool(re.fullmatch(r"-?\d{1,6}\.\d+", text) or typed_date(text))
