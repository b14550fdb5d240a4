"""A row for each value, as DHIS2, OpenMRS and REDCap can export: "FP_METHOD, IUD", then "FP_REASON, Pregnant"."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from xl_usefx.core.arrays import Ints
from xl_usefx.reading.follow.rowwise import numbered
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

    keys = [women_by_id(grid.columns[index]) for index in named.get("woman", ())]
    keys += [numbered(grid.columns[index], _day) for index in named.get("day", ())]
    keys += [grid.columns[index].codes for index in named.get("event", ())]
    event = numbered_together([*keys, np.zeros(grid.height, np.int64)])
    columns = list(grid.columns)
    moved: Moved = {}
    for code in codes.tolist():
        # A row with this name holds its own value, and the first of them holds that of the event's other rows.
        rows, first = np.flatnonzero(below & (names.codes == code)), np.full(event.max() + 1, -1)
        first[event[rows[::-1]]] = rows[::-1]
        holder = first[event]
        holder[rows] = rows
        moved[len(columns)] = (value, np.where(holder >= 0, holder, np.arange(grid.height)).astype(np.int32))
        held = np.where(holder >= 0, values.codes[holder], 0).astype(np.int32)
        held[row] = len(values.values)
        columns.append(Column(held, [*values.values, text_of(names.values[code])]).take(slice(None)))
    return replace(grid, columns=tuple(columns)), moved


def _day(cell: Cell) -> object:
    """Each value of one visit may have a time of its own."""
    return (typed.dmy, typed.mdy) if (typed := typed_date(cell)) else cell
