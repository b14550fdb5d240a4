"""What a table's dates are like: their calendar, their order, and whether they have a day."""

from collections.abc import Iterator

import numpy as np

from xl_usefx.messages import Message, listed, quoted
from xl_usefx.reading.follow.columns.date_columns import days_in
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.infer.date_calendar import ask_about_calendar
from xl_usefx.reading.infer.date_order import ask_about_swapping, order_of
from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.plan.plan import decide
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


def date_roles(table: Table) -> list[str]:
    return [role for role in table.header.kind.parts if role in _DATED and role in table.header.roles]


def calendar_and_order(table: Table) -> Iterator[Decision]:
    columns = {role: table.cells(role) for role in date_roles(table)}
    typed = {role: table.typed(role) for role in columns}
    ask_about_calendar(table, columns, typed)
    yield from order_of(table, columns, typed)
    ask_about_swapping(table, typed)


def months_alone(table: Table) -> Iterator[Decision]:
    def all_on_the_first(role: str, least: int) -> bool:
        days, month_only = days_in(table, role)
        full = np.unique(days[(days > 0) & ~month_only])
        return len(full) >= least and bool((calendar(full)[1] == 1).all())

    roles = date_roles(table)
    ends = [
        role
        for role in _ENDS.get(table.header.kind.name, ())
        if role in roles and _mostly_firsts(table, role)
    ]
    ends = [role for role in ends if all_on_the_first(role, _ALL_ON_THE_FIRST)]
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
