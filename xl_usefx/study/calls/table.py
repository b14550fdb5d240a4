"""A study after the calls as a table of durations, which reads back to the same rates and limits."""

import re
from datetime import date

import numpy as np

from xl_usefx.core.arrays import Ints
from xl_usefx.errors import UsefxError
from xl_usefx.reading.follow.kinds.durations import DURATIONS
from xl_usefx.reading.grid.cells import Cell, Column, text_of
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.headings import names_people, roles_of
from xl_usefx.reading.vocabulary.lookup import folded
from xl_usefx.study.calls.after import AfterCalls
from xl_usefx.study.calls.contacts import is_for_notes, sort_of
from xl_usefx.study.privacy import EMAIL_OR_TELEPHONE
from xl_usefx.study.selection import trait_called

_MOSTLY_DIFFERENT = 0.8
_KEPT_PARTS = ("method", "clinic", "start")


def table_of(study: AfterCalls) -> list[list[Cell]]:
    """A heading row, and a row for each episode that counts."""
    episodes, chosen = study.episodes, study.chosen
    columns: dict[str, list[Cell]] = {"id": _ids(study)}
    columns |= _traits(study)
    columns["ordinal month"] = _numbers(episodes.month[chosen])
    columns["status"] = [episodes.statuses[code] for code in episodes.status[chosen].tolist()]
    if episodes.entry is not None:
        columns["entry"] = _numbers(episodes.entry[chosen])
    repeats = episodes.design.repeats if episodes.design.sampling else episodes.design.weight
    if episodes.design.sampling and episodes.design.weight is not None:
        own = (
            episodes.design.weight
            if repeats is None
            else episodes.design.weight / np.where(repeats > 0, repeats, 1)
        )
        columns["sampling weight"] = _numbers(own[chosen])
    for heading, numbers in (
        ("women", repeats),
        ("cluster", episodes.design.cluster),
        ("stratum", episodes.design.stratum),
    ):
        if numbers is not None:
            columns[heading] = _numbers(numbers[chosen])
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def _numbers(values: np.ndarray) -> list[Cell]:
    return list(values.astype(float).tolist())


def _cells(column: Column, chosen: Ints) -> list[Cell]:
    return [column.values[code] for code in column.codes[chosen].tolist()]


def _ids(study: AfterCalls) -> list[Cell]:
    """The same for each episode of a woman. A number takes the place of an id that is a name or a telephone."""
    episodes, ids = study.calls.updated.episodes, study.calls.before.ids
    woman = np.arange(len(episodes.row)) if episodes.woman is None else episodes.woman
    tables = [table for table in study.ledger.pool.tables if "id" in table.header.roles]
    private = any(sort_of(table, table.header.roles["id"]) for table in tables)
    hers = {
        int(woman[place]): float(number) if private else cell
        for number, (place, cell) in enumerate(ids.items(), 1)
    }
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
    spare = [
        {
            table.heading(index)
            for index in table.unplayed
            if table.header.headings[index] and not (table.is_personal(index) or sort_of(table, index))
        }
        for table in pool.tables
    ]
    in_each = [set(map(folded, headings)) for headings in spare]
    for table, headings in zip(pool.tables, spare, strict=True):
        for heading in table.header.headings:
            everywhere = pool.linked or all(folded(heading) in each for each in in_each)
            new = folded(heading) not in map(folded, names)
            if (
                heading in headings
                and everywhere
                and new
                and not (_would_be_read(heading) or is_for_notes(heading))
            ):
                names[heading] = heading
    columns: dict[str, list[Cell]] = {}
    for heading, name in names.items():
        try:
            trait = trait_called(study.ledger, study.episodes, name)
        except UsefxError:  # `where` cannot use it in the data either
            continue
        if name == "start":
            columns[heading] = [
                date.fromordinal(day) for day in study.episodes.dates.start.day[study.chosen].tolist()
            ]
        elif name in _KEPT_PARTS or not _tells_who(trait.cells.take(study.chosen)):
            columns[heading] = _cells(trait.cells, study.chosen)
    return columns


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
