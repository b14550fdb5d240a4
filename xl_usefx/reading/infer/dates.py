"""What a table's dates are like: their calendar, and whether they have a day."""

from collections.abc import Iterator, Sequence

import numpy as np

from xl_usefx.messages import Message, listed, quoted, sentences
from xl_usefx.reading.follow.columns.date_columns import days_in
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import Cell, text_of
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
from xl_usefx.reading.vocabulary.headings import DATE_ROLES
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


def date_roles(table: Table) -> list[str]:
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
    for role in date_roles(table):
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

    roles = date_roles(table)
    ends = [role for role in _ENDS.get(table.header.kind.name, ()) if role in roles]
    ends = [
        role for role in ends if _mostly_firsts(table, role) and all_on_the_first(role, _ALL_ON_THE_FIRST)
    ]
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
