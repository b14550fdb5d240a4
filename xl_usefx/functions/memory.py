"""Remembering the last few ranges that were read, since a sheet has many formulas on one register.

A range is known again only by comparing every cell, so an answer is never stale. Nothing is written to disk.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property
from itertools import chain
from threading import Lock

from xl_usefx.reading.grid.cells import CellError, Grid, grid_of
from xl_usefx.study.study import Study

MOST_RANGES = 8
MOST_CELLS = 4_000_000
MOST_STUDIES = 32  # of one range: each has its settings and filter

Rows = Sequence[Sequence[object]]

# Values of these types cannot change, and equal values mean the same, except True and 1.
_PLAIN_TYPES = {type(None), str, int, float, bool, Decimal, date, datetime, CellError}
_LIKE_BOOLEANS = {0.0, 1.0, "TRUE", "FALSE"}


@dataclass(eq=False)
class ReadRange:
    """A range that has been read, and what has been made of it."""

    grid: Grid
    _studies: dict[object, Study] = field(default_factory=dict)

    def study(self, key: object, make: Callable[[], Study]) -> Study:
        study = self._studies.pop(key, None) or make()
        self._studies[key] = study
        for oldest in list(self._studies)[:-MOST_STUDIES]:
            self._studies.pop(oldest, None)
        return study


class FixedRows(tuple[tuple[object, ...], ...]):
    """Rows that a host holds and never changes. They are read once, and need no comparing."""

    @cached_property
    def range(self) -> ReadRange:
        return ReadRange(grid_of(_without_blank_tail(self)))


@dataclass(frozen=True, eq=False)
class _Remembered:
    rows: Rows  # our own copy
    types: dict[int, list[type]]  # of the cells of each column that has a 0, 1, FALSE or TRUE
    cells: int
    range: ReadRange

    def is_of(self, rows: Rows) -> bool:
        try:
            equal = rows == self.rows
        except (TypeError, ValueError):  # a cell that cannot be compared, such as pandas' NA
            return False
        return equal and all(_types_in(rows, column) == types for column, types in self.types.items())


_remembered: list[_Remembered] = []
_lock = Lock()


def range_of(given: Rows) -> ReadRange:
    """These rows as a grid: the one made before, if they are the same."""
    if isinstance(given, FixedRows):
        return given.range
    rows = _without_blank_tail(given)
    with _lock:
        for known in _remembered:
            if known.is_of(rows):
                _remembered.remove(known)
                _remembered.insert(0, known)
                return known.range
        read = ReadRange(grid_of(rows))
        _remember(rows, read)
        return read


def forget() -> None:
    with _lock:
        _remembered.clear()


def _without_blank_tail(rows: Rows) -> list[Sequence[object]]:
    end = len(rows)
    if end and all(cell is None or (isinstance(cell, str) and not cell) for cell in rows[-1]):
        with suppress(TypeError, ValueError):
            while end and rows[end - 1] == rows[-1]:
                end -= 1
    return list(rows[:end])


def _remember(rows: Rows, read: ReadRange) -> None:
    cells = sum(map(len, rows))
    if cells > MOST_CELLS or not set(map(type, chain.from_iterable(rows))) <= _PLAIN_TYPES:
        return
    if any(isinstance(cell, datetime) and cell.tzinfo for cell in chain.from_iterable(rows)):
        return  # one instant is on different days in different zones
    columns = [
        i for i, column in enumerate(read.grid.columns) if not _LIKE_BOOLEANS.isdisjoint(column.values)
    ]
    copy = [row[:] for row in rows]
    _remembered.insert(
        0, _Remembered(copy, {column: _types_in(rows, column) for column in columns}, cells, read)
    )
    while len(_remembered) > MOST_RANGES or sum(known.cells for known in _remembered) > MOST_CELLS:
        _remembered.pop()


def _types_in(rows: Rows, column: int) -> list[type]:
    return [type(row[column]) for row in rows if len(row) > column]
