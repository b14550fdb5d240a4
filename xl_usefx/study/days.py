"""Dates in a column that plays no part. A cell that is not clearly one date gives no day."""

from collections.abc import Sequence

from xl_usefx.reading.grid.cells import Cell
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.calendars import GREGORIAN
from xl_usefx.reading.vocabulary.dates import typed_date


def certain_day(cell: Cell, settings: Settings) -> int | None:
    """As `date.toordinal`, where the cell alone can mean only one day."""
    return certain_days([cell], settings)[0]


def certain_days(cells: Sequence[Cell], settings: Settings) -> list[int | None]:
    """The same for a whole column, in which one date can show the order of day and month for all."""
    typed = [typed_date(cell, settings.epoch == "1904", settings.calendar or GREGORIAN) for cell in cells]
    possible = (order for order in ("dmy", "mdy") if all(each.day(order) for each in typed if each))
    orders = [settings.dates] if settings.dates else list(possible)
    meant = ({each.day(order) for order in orders} - {0} if each else set() for each in typed)
    return [days.pop() if len(days) == 1 else None for days in meant]
