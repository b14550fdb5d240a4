"""Sheets and rows that were passed over, and that could be more of the data."""

from collections.abc import Sequence

import numpy as np

from xl_usefx.messages import Message, quoted
from xl_usefx.reading.checks.finding import found
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.grid.cells import Cell, Grid
from xl_usefx.reading.vocabulary.dates import typed_date

_FEWEST_ROWS = 3  # a title may have two dates, for the first and last day
_FEWEST_DAYS, _FEWEST_COLUMNS, _LOOKED_AT, _MOST = 5, 3, 50, 0.8
_HEAD_IT = Message("head-the-sheet", "If it holds women or visits, type the headings above its first row.")
_NOT_DATA = Message("truly-not-data", "It holds no women and no visits.")


def sheets_without_headings(ledger: Ledger, passed_over: Sequence[Grid]) -> None:
    for grid in passed_over:
        if not grid.hidden and _opens_with_a_date(grid):
            fault = Message(
                "sheet-of-dates",
                "sheet {name} has rows with dates and no headings, and was not read",
                name=quoted(grid.sheet),
            )
            found(ledger, "sheets", fault, _HEAD_IT, _NOT_DATA)


def rows_above_the_header(ledger: Ledger) -> None:
    """A header that a printed page repeats is taken for the first, if that one lacks a heading."""
    for table in (table for table in ledger.pool.tables if "header" not in table.settings.told):
        header = table.header
        above = map(table.grid.row, range(header.first_row))
        keys = [row[header.roles[header.key]] for row in above if sum(map(bool, row)) >= _FEWEST_COLUMNS]
        if sum(map(_is_date, keys)) >= _FEWEST_ROWS:
            fault = Message(
                "dates-above-header",
                "the part above the headings in row {row} has rows with dates, and was not read",
                row=header.first_row + 1,
            )
            found(ledger, "above", fault, _HEAD_IT, _NOT_DATA, cells=(table, "", None))


def _is_date(cell: Cell) -> bool:
    return not isinstance(cell, float) and bool(typed_date(cell))


def _opens_with_a_date(grid: Grid) -> bool:
    """Whether its first full row, which should hold the headings, is already in a column of dates."""
    filled = np.sum([column.codes[:_LOOKED_AT] > 0 for column in grid.columns], 0)
    full = np.flatnonzero(filled >= _FEWEST_COLUMNS)
    for column in grid.columns if len(full) else ():
        cells = list(dict.fromkeys(column[row] for row in full.tolist()))
        dates = list(map(_is_date, cells))
        if dates[0] and sum(dates) >= max(_FEWEST_DAYS, _MOST * len(dates)):
            return True
    return False
