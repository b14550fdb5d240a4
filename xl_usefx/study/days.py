"""Dates in a column that plays no part. A cell that is not clearly one date gives no day."""

from collections.abc import Sequence

from xl_usefx.reading.grid.cells import Cell
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.calendars import GREGORIAN
from xl_usefx.reading.vocabulary.dates import Typed, typed_date

_ORDERS = ("dmy", "mdy")


def certain_day(cell: Cell, settings: Settings) -> int | None:
    """As `date.toordinal`, where the cell alone can mean only one day."""
    return _only_day(_typed(cell, settings), _ORDERS, settings)


def certain_days(cells: Sequence[Cell], settings: Settings) -> list[int | None]:
    """The same for a whole column, in which one date can show the order of day and month for all."""
    typed = [_typed(cell, settings) for cell in cells]
    orders = [order for order in _ORDERS if all(each.day(order) for each in typed if each)]
    return [_only_day(each, orders, settings) for each in typed]


def _typed(cell: Cell, settings: Settings) -> Typed | None:
    return typed_date(cell, settings.epoch == "1904", settings.calendar or GREGORIAN)


def _only_day(typed: Typed | None, orders: Sequence[str], settings: Settings) -> int | None:
    orders = [settings.dates] if settings.dates else orders
    days = {typed.day(order) for order in orders} - {0} if typed else set()
    return days.pop() if len(days) == 1 else None
