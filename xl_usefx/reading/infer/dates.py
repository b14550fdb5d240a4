"""What a table's dates are like: their calendar, their order, and whether they have a day.

Each is settled for a whole table, and never row by row.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from xl_usefx.messages import Message, bad_input, listed, quoted, sentences
from xl_usefx.reading.follow.columns.date_columns import could_be_swapped, days_in
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import Cell, text_of
from xl_usefx.reading.infer.deciding import choices
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.plan.plan import decide
from xl_usefx.reading.plan.problems import UnsettledError
from xl_usefx.reading.vocabulary.calendars import (
    ETHIOPIAN,
    FIRST_NEPALI_YEAR,
    GREGORIAN,
    NEPALI,
    without_mark,
)
from xl_usefx.reading.vocabulary.dates import ORDERS, Typed, is_no_date, typed_date
from xl_usefx.reading.vocabulary.headings import DATE_ROLES, date_order_in
from xl_usefx.reading.vocabulary.items import ITEMS
from xl_usefx.reading.vocabulary.ordinal import calendar

_DATED = (
    *DATE_ROLES,
    *(item.role for item in ITEMS.values() if item.takes in ("date", "month") and item.number != 33),
)
# The parts that Appendix II allows to be a month and year.
_ENDS = {"register": ("stop", "last_seen", "lmp"), "visits": ("stop",), "follow-up": ("item_14",)}
# This many different dates, all on the 1st, are not chance: a spreadsheet has made dates of "Mar 2021".
_ALL_ON_THE_FIRST = 8
# One date such as 30/02/2015 may be a typing mistake. This many different ones are a sign of a calendar.
_DATES_OF_PROOF = 2
_OTHERS = (ETHIOPIAN, NEPALI)
_ORDERS = {
    "dmy": Message("order-dmy", "The day comes first (dmy)."),
    "mdy": Message("order-mdy", "The month comes first (mdy)."),
    "ymd": Message("order-ymd", "The year comes first (ymd)."),
}
# Dates that prove the other order are typing mistakes while they are at most this share of the proof.
_MISTAKES = 0.05


def _date_roles(table: Table) -> list[str]:
    return [role for role in table.header.kind.parts if role in _DATED and role in table.header.roles]


def ask_about_calendar(table: Table) -> None:
    """Signs of another calendar are asked about, and never acted on."""
    for other, sign in _signs(table) if table.settings.calendar is None else ():
        value, yes, no = quoted(sign), setting("calendar", other), setting("calendar", GREGORIAN)
        ethiopian = Message("looks-ethiopian", "{value} suggests that the dates are Ethiopian.", value=value)
        nepali = Message(
            "looks-nepali", "{value} suggests that the dates are Nepali (Bikram Sambat).", value=value
        )
        remedy = Message(
            "which-calendar-setting",
            "If they are, use the setting {yes} but if not, use {no}",
            yes=yes,
            no=no,
        )
        raise UnsettledError(sentences(ethiopian if other == ETHIOPIAN else nepali, remedy))


def _signs(table: Table) -> Iterator[tuple[str, str]]:
    """Each other calendar that there is a sign of, with the heading or cell that shows it."""
    cells: dict[Cell, Typed | None] = {}
    for role in _date_roles(table):
        if (named := without_mark(table.heading_of(role))[1]) in _OTHERS:
            yield named, table.heading_of(role)
        cells.update(zip(table.cells(role).values, table.typed(role), strict=True))
    dates = {cell: reading for cell, reading in cells.items() if reading}
    yield from ((each.calendar, text_of(cell)) for cell, each in dates.items() if each.calendar != GREGORIAN)
    late = [cell for cell, reading in dates.items() if reading.written[0] >= FIRST_NEPALI_YEAR]
    if 2 * len(late) > len(dates):
        yield NEPALI, text_of(late[0])
    # Unless it is stated, year first is not tried: it would make a date of 30/02/15.
    orders = ORDERS if table.settings.dates == "ymd" else ORDERS[:2]
    if len(misfits := _misfits(cells, orders)) >= _DATES_OF_PROOF:
        others = {
            other: _misfits({cell: typed_date(cell, calendar=other) for cell in cells}, orders)
            for other in _OTHERS
        }
        best = min(others, key=lambda other: len(others[other]))
        explained, spoilt = misfits - others[best], others[best] - misfits
        if len(explained) >= max(_DATES_OF_PROOF, 2 * len(spoilt) + 1):
            yield best, min(map(text_of, explained))


def _misfits(cells: dict[Cell, Typed | None], orders: Sequence[str]) -> set[Cell]:
    """The cells that are no dates, under the order of day, month and year that fits the most."""
    no_dates = {cell for cell, each in cells.items() if not (each or cell is None or is_no_date(cell))}
    unfit = ({cell for cell, each in cells.items() if each and not each.day(order)} for order in orders)
    return no_dates | min(unfit, key=len)


def months_alone(table: Table) -> Iterator[Decision]:
    def all_on_the_first(role: str, least: int) -> bool:
        days, month_only = days_in(table, role)
        full = np.unique(days[(days > 0) & ~month_only])
        return len(full) >= least and bool((calendar(full)[1] == 1).all())

    roles = _date_roles(table)
    ends = [role for role in _ENDS.get(table.header.kind.name, ()) if _mostly_firsts(table, role)]
    ends = [role for role in ends if role in roles and all_on_the_first(role, _ALL_ON_THE_FIRST)]
    # If the starts are all on the 1st too, both ways of counting months give the same.
    if ends and not all_on_the_first(roles[0], 0):
        told = Message(
            "dates-all-first",
            "Every date in {heading} is the 1st, so it is read as month and year.",
            heading=listed((quoted(table.heading_of(role)) for role in ends), "and"),
        )
        yield decide(table.grid, "shape.month_only", "|".join(ends), told)


def _mostly_firsts(table: Table, role: str) -> bool:
    """A quick test that most columns fail."""
    return all(each.month_only or 1 in each.written[1:] for each in table.typed(role)[:20] if each)


def order_of(table: Table) -> Iterator[Decision]:
    numeric = [
        (role, code, reading)
        for role in _date_roles(table)
        for code, reading in enumerate(table.typed(role))
        if reading and reading.numeric
    ]
    if not numeric:
        return

    def place(role: str, code: int, _: Typed) -> str:
        cells, heading = table.cells(role), quoted(table.heading_of(role), 20)
        row, value = table.numbers(cells.codes == code)[0], quoted(text_of(cells.values[code]), 20)
        return Message(
            "cell-with-place", "{value} (row {row}, {heading})", row=row, value=value, heading=heading
        )

    proof = {order: [each for each in numeric if _proves(each[2]) == order] for order in ("dmy", "mdy")}
    most, fewer = sorted(proof, key=lambda order: -len(proof[order]))
    order, ground = table.settings.dates, ""
    if order == fewer and len(proof[most]) > max(len(proof[fewer]), 1):
        raise bad_input(
            "order-against-setting",
            "The setting dates is {order}, but dates such as {cell} have the other order. Use {advice}",
            order=order,
            cell=place(*proof[most][0]),
            advice=setting("dates", most),
        )
    if order is None:
        declared = _agreed(date_order_in(table.heading_of(role)) for role in _date_roles(table))
        if declared != "ymd" and _could_be_year_first([reading for _, _, reading in numeric]):
            raise UnsettledError(
                Message(
                    "year-first-or-last",
                    "Dates such as {cell} could have the year first or last. Say which with the setting "
                    "{advice}",
                    cell=place(*numeric[0]),
                    advice=choices("dates", "ymd", "dmy", "mdy"),
                )
            )
        if len(proof[fewer]) > _MISTAKES * len(proof[most]):
            raise UnsettledError(
                Message(
                    "both-date-orders",
                    "{one} has the day first, but {other} has the month first. Correct the wrong dates, or "
                    "say which is right with the setting {advice}",
                    one=place(*proof["dmy"][0]),
                    other=place(*proof["mdy"][0]),
                    advice=choices("dates", "dmy", "mdy"),
                )
            )
        if declared == "ymd" or not proof[most]:
            order = declared or _order_of_other_columns(table)
            ground = Message("order-by-table", "The rest of the table shows this.")
        else:
            order, ground = most, Message("order-by-dates", "The dates themselves show this.")
    if order is None:
        doubtful = next((entry for entry in numeric if entry[2].dmy != entry[2].mdy), None)
        if doubtful is None:
            return
        raise UnsettledError(
            Message(
                "day-or-month-first",
                "{cell} can be read day first or month first, and no other date shows which is right. Say "
                "which with the setting {advice}",
                cell=place(*doubtful),
                advice=choices("dates", "dmy", "mdy"),
            )
        )
    yield decide(table.grid, "dates", order, sentences(_ORDERS[order], ground))


def _proves(reading: Typed) -> str | None:
    """The order, where only one makes a date of it."""
    return None if bool(reading.dmy) == bool(reading.mdy) else "dmy" if reading.dmy else "mdy"


def _agreed(orders: Iterable[str | None]) -> str | None:
    shown = set(orders) - {None}
    return shown.pop() if len(shown) == 1 else None


def _order_of_other_columns(table: Table) -> str | None:
    cells = (cell for column in table.grid.columns for cell in column.values[:500])
    # Digits alone may be an id or a telephone number.
    readings = (typed_date(cell) for cell in cells if isinstance(cell, str) and not cell.isdecimal())
    return _agreed(_proves(reading) for reading in readings if reading)


def _could_be_year_first(readings: Sequence[Typed]) -> bool:
    """For dates like 21-03-15: if the day is read as the year, the dates spread over thirty years."""
    if len(readings) < 4 or sum(not reading.ymd for reading in readings) > _MISTAKES * len(readings):
        return False
    year_first = [reading.ymd for reading in readings if reading.ymd]
    year_last = [day for reading in readings if (day := reading.dmy or reading.mdy)]
    return not year_last or 2 * (max(year_first) - min(year_first)) < max(year_last) - min(year_last)


def ask_about_swapping(table: Table) -> None:
    """A spreadsheet set to the other order converts 05/01 wrongly, and leaves 25/01 as text."""
    mixed, changed = [], 0
    for role in _date_roles(table) if table.settings.swapped is None else ():
        readings = list(filter(None, table.typed(role)))
        texts = [each for each in readings if each.numeric]
        if could_be_swapped(readings) and all(max(text.written[1:]) > 12 for text in texts):
            mixed += [role] if texts else []
            changed += sum(each.swapped != each.dmy for each in readings if each.converted)
    if mixed and changed >= 3:
        raise UnsettledError(
            Message(
                "half-converted",
                "In column {heading}, a spreadsheet may have swapped day and month: days up to 12 are dates, "
                "later days are text. If they are right, use the setting {keep} but if not, use {swap}",
                heading=quoted(table.heading_of(mixed[0])),
                swap=setting("swapped", "yes"),
                keep=setting("swapped", "no"),
            )
        )
