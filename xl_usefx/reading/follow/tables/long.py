"""A row for each value, as DHIS2, OpenMRS and REDCap can export: "FP_METHOD, IUD", then "FP_REASON, Pregnant"."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from xl_usefx.core.arrays import Ints
from xl_usefx.reading.grid.cells import Cell, Column, Grid, numbered_together, text_of
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.ids import women_by_id

_MOST_NAMES = 300
Moved = dict[int, tuple[int, Ints]]


def as_columns(grid: Grid, row: int, named: Mapping[str, Sequence[int]]) -> tuple[Grid, Moved] | None:
    """The grid with a further column for each name. Each row of an event has all its values, so they are alike."""
    name, value = named["names"][0], named["values"][0]
    names, values = grid.columns[name], grid.columns[value]
    below = np.arange(grid.height) > row
    codes = np.unique(names.codes[below & (names.codes > 0)])
    if len(codes) > _MOST_NAMES:
        return None

    event = numbered_together(
        [
            *(women_by_id(grid.columns[index]) for index in named.get("woman", ())),
            *(_days(grid.columns[index]) for index in named.get("day", ())),
            *(grid.columns[index].codes for index in named.get("event", ())),
            np.zeros(grid.height, np.int64),
        ]
    )
    columns = list(grid.columns)
    moved: Moved = {}
    for code in codes.tolist():
        holder = _holders(event, np.flatnonzero(below & (names.codes == code)))
        moved[len(columns)] = (value, np.where(holder >= 0, holder, np.arange(grid.height)).astype(np.int32))
        columns.append(_column(values, holder, row, names.values[code]))
    return replace(grid, columns=tuple(columns)), moved


def _days(dates: Column) -> Ints:
    """By row, a number for the day. Each value of one visit may have a time of its own."""
    numbers: dict[object, int] = {}
    days = ((typed.dmy, typed.mdy) if (typed := typed_date(cell)) else cell for cell in dates.values)
    return np.array([numbers.setdefault(day, len(numbers)) for day in days])[dates.codes]


def _holders(event: Ints, rows: Ints) -> Ints:
    """By row: itself if it is one of these rows, or else the first of them in its event, or else -1."""
    first = np.full(event.max() + 1, -1)
    first[event[rows[::-1]]] = rows[::-1]
    holder: Ints = first[event]
    holder[rows] = rows
    return holder


def _column(values: Column, holder: Ints, header_row: int, heading: Cell) -> Column:
    codes = np.where(holder >= 0, values.codes[holder], 0).astype(np.int32)
    codes[header_row] = len(values.values)
    return Column(codes, [*values.values, text_of(heading)]).take(slice(None))
