"""Which calendar a table's dates are in. Signs of another calendar are asked about, and never acted on."""

from collections.abc import Iterator, Sequence

from xl_usefx.messages import Message, quoted, sentences
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import Cell, Column, text_of
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.problems import UnsettledError
from xl_usefx.reading.vocabulary.calendars import (
    ETHIOPIAN,
    FIRST_NEPALI_YEAR,
    GREGORIAN,
    NEPALI,
    without_mark,
)
from xl_usefx.reading.vocabulary.dates import ORDERS, Typed, is_no_date, typed_date

Readings = dict[str, list[Typed | None]]

# One date such as 30/02/2015 may be a typing mistake. This many different ones are a sign of a calendar.
_DATES_OF_PROOF = 2
_OTHERS = (ETHIOPIAN, NEPALI)


def ask_about_calendar(table: Table, columns: dict[str, Column], typed: Readings) -> None:
    if table.settings.calendar is None:
        for calendar, sign in _signs(table, columns, typed, table.settings.dates):
            raise UnsettledError(_question(calendar, sign))


def _signs(
    table: Table, columns: dict[str, Column], typed: Readings, order: str | None
) -> Iterator[tuple[str, str]]:
    """Each other calendar that there is a sign of, with the heading or cell that shows it."""
    for role in columns:
        if (named := without_mark(table.heading_of(role))[1]) in _OTHERS:
            yield named, table.heading_of(role)
    cells = {
        cell: reading
        for role, column in columns.items()
        for cell, reading in zip(column.values, typed[role], strict=True)
    }
    dates = {cell: reading for cell, reading in cells.items() if reading}
    for cell, reading in dates.items():
        if reading.calendar != GREGORIAN:
            yield reading.calendar, text_of(cell)
    late = [cell for cell, reading in dates.items() if reading.written[0] >= FIRST_NEPALI_YEAR]
    if 2 * len(late) > len(dates):
        yield NEPALI, text_of(late[0])
    # Unless it is stated, year first is not tried: it would make a date of 30/02/15.
    orders = ORDERS if order == "ymd" else ORDERS[:2]
    misfits = _misfits(cells, orders)
    if len(misfits) >= _DATES_OF_PROOF:
        others = {
            calendar: _misfits({cell: typed_date(cell, calendar=calendar) for cell in cells}, orders)
            for calendar in _OTHERS
        }
        best = min(others, key=lambda calendar: len(others[calendar]))
        explained, spoilt = misfits - others[best], others[best] - misfits
        if len(explained) >= max(_DATES_OF_PROOF, 2 * len(spoilt) + 1):
            yield best, min(map(text_of, explained))


def _misfits(cells: dict[Cell, Typed | None], orders: Sequence[str]) -> set[Cell]:
    """The cells that are no dates, under the order of day, month and year that fits the most."""
    unfit: dict[str, set[Cell]] = {order: set() for order in orders}
    for cell, reading in cells.items():
        if reading is None or not (reading.dmy and reading.mdy and reading.ymd):
            for order in orders:
                if not (reading.day(order) if reading else cell is None or is_no_date(cell)):
                    unfit[order].add(cell)
    return min(unfit.values(), key=len)


def _question(calendar: str, sign: str) -> str:
    value, yes, no = quoted(sign), setting("calendar", calendar), setting("calendar", GREGORIAN)
    if calendar == ETHIOPIAN:
        fault = Message("looks-ethiopian", "{value} suggests that the dates are Ethiopian.", value=value)
    else:
        fault = Message(
            "looks-nepali", "{value} suggests that the dates are Nepali (Bikram Sambat).", value=value
        )
    return sentences(
        fault,
        Message(
            "which-calendar-setting",
            "If they are, use the setting {yes} but if not, use {no}",
            yes=yes,
            no=no,
        ),
    )
