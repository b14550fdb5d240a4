"""A sheet that was passed over, and that could be more of the data."""

from collections.abc import Sequence

import numpy as np

from xl_usefx.messages import Message, quoted
from xl_usefx.reading.checks.finding import found
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.grid.cells import Grid
from xl_usefx.reading.vocabulary.dates import typed_date

_FEWEST_DAYS, _FEWEST_COLUMNS, _LOOKED_AT, _MOST = 5, 3, 50, 0.8


def sheets_without_headings(ledger: Ledger, passed_over: Sequence[Grid]) -> None:
    for grid in passed_over:
        if not grid.hidden and _opens_with_a_date(grid):
            fault = Message(
                "sheet-of-dates",
                "sheet {name} has rows with dates and no headings, and was not read",
                name=quoted(grid.sheet),
            )
            remedy = Message(
                "head-the-sheet", "If it holds women or visits, type the headings above its first row."
            )
            true = Message("truly-not-data", "It holds no women and no visits.")
            found(ledger, "sheets", fault, remedy, true)


def _opens_with_a_date(grid: Grid) -> bool:
    """Whether its first full row, which should hold the headings, is already in a column of dates."""
    filled = np.sum([column.codes[:_LOOKED_AT] > 0 for column in grid.columns], 0)
    full = np.flatnonzero(filled >= _FEWEST_COLUMNS)
    for column in grid.columns if len(full) else ():
        cells = list(dict.fromkeys(column[row] for row in full.tolist()))
        dates = [not isinstance(cell, float) and bool(typed_date(cell)) for cell in cells]
        if dates[0] and sum(dates) >= max(_FEWEST_DAYS, _MOST * len(dates)):
            return True
    return False
