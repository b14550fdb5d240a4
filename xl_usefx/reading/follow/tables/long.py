"""A row for each value, as DHIS2, OpenMRS and REDCap can export: "FP_METHOD, IUD", then "FP_REASON, Pregnant"."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xl_usefx.core.arrays import Ints
from xl_usefx.messages import Message
from xl_usefx.reading.follow.tables.shape import Shape
from xl_usefx.reading.grid.cells import Cell, Column, Grid, column_letter, numbered_together, text_of
from xl_usefx.reading.infer.recognising import Claims
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.ids import women_by_id
from xl_usefx.reading.vocabulary.lookup import plain
from xl_usefx.reading.vocabulary.qualifiers import is_mark

_MOST_NAMES = 300
_EVENTS = ("event", "redcap event name")


def as_columns(grid: Grid, row: int, headings: Sequence[str], claims: Claims) -> tuple[Grid, Shape] | None:
    """The grid with a further column for each name. Each row of an event has all its values, so they are alike."""
    name, value = (
        next((index for index, heading in enumerate(headings) if is_mark(heading, meaning)), None)
        for meaning in ("name of value", "value")
    )
    if name is None or value is None or "id" not in claims:
        return None
    names, values = grid.columns[name], grid.columns[value]
    below = np.arange(grid.height) > row
    codes = np.unique(names.codes[below & (names.codes > 0)])
    if len(codes) > _MOST_NAMES:
        return None
    places = [index for index, heading in enumerate(headings) if plain(heading) in _EVENTS]
    event = numbered_together(
        [
            women_by_id(grid.columns[max(claims["id"], key=claims["id"].__getitem__)]),
            *(_days(grid.columns[index]) for index in claims.get("visit_date", ())),
            *(grid.columns[index].codes for index in (*claims.get("clinic", ()), *places)),
        ]
    )
    columns, moved = list(grid.columns), {}
    for code in codes.tolist():
        holder = _holders(event, np.flatnonzero(below & (names.codes == code)))
        moved[len(columns)] = (value, np.where(holder >= 0, holder, np.arange(grid.height)).astype(np.int32))
        columns.append(_column(values, holder, row, names.values[code]))
    told = Message(
        "shape-long",
        "There is a row for each value: its name is in column {name}, and the value in {value}.",
        name=column_letter(name),
        value=column_letter(value),
    )
    return replace(grid, columns=tuple(columns)), Shape(spread=True, moved=moved, told=(told,))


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
