"""Reading the date columns of a table together, since one date alone often cannot tell what it is."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import Message, quoted
from xl_usefx.reading.follow import topics
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.table import Table, speaking_of
from xl_usefx.reading.grid.cells import Cell, Column
from xl_usefx.reading.infer.date_calendar import read_in_calendar, remedy_for_dates
from xl_usefx.reading.infer.date_order import order_of, swapped_columns
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.dates import Typed, is_no_date, month_end
from xl_usefx.reading.vocabulary.lookup import is_blank
from xl_usefx.reading.vocabulary.ordinal import DAYS_TO_CONCEPTION, calendar
from xl_usefx.reading.vocabulary.reasons import status_of

_UNREADABLE = -1
# Stata and SAS count days from 1960, so their dates look 60 years too early.
_STATA_DAYS_END = date(1975, 1, 1).toordinal()
# This many different dates, all on the 1st, are not chance: a spreadsheet has made dates of "Mar 2021".
_ALL_ON_THE_FIRST = 8
# Dates are far from the others if they lie beyond a gap of so many years, among at least so many dates,
# and are at most such a share. Early dates get more room: a register can begin with a few old cases.
FAR_LATE = ((2, 200, 0.01), (5, 20, 0.1), (10, 0, 0.34))
FAR_EARLY = ((5, 200, 0.01), (10, 0, 0.34))


@dataclass(frozen=True)
class Dates:
    day: Ints  # by row, as `date.toordinal`; 0 where there is none
    month_only: Mask  # the day is then the 1st

    @property
    def given(self) -> Mask:
        return self.day > 0

    @property
    def last_day(self) -> Ints:
        """The latest day that each can be."""
        last = self.day.copy()
        last[self.month_only] += calendar(self.day[self.month_only])[2] - 1
        return last

    def before(self, other: "Dates") -> Mask:
        """By row, whether both dates are given and this one is surely the earlier."""
        return self.given & other.given & (self.last_day < other.day)

    def conception(self) -> "Dates":
        """From the dates of last periods. A month and year stays, as Appendix II has its own rule for it."""
        return Dates(self.day + DAYS_TO_CONCEPTION * (self.given & ~self.month_only), self.month_only)

    def take(self, rows: Ints | Mask) -> "Dates":
        return Dates(self.day[rows], self.month_only[rows])

    def where(self, rows: Mask, otherwise: "Dates") -> "Dates":
        return Dates(
            np.where(rows, self.day, otherwise.day), np.where(rows, self.month_only, otherwise.month_only)
        )


def read_dates(ledger: Ledger, roles: Sequence[str], ends: Sequence[str] = ()) -> dict[str, Dates]:
    """The dates of each part. Rows with one that is unreadable, or far from all the others, are left out.

    `ends` are the parts that Appendix II allows to be a month and year.
    """
    pool = ledger.pool
    dates = {role: Dates(np.zeros(pool.size, np.int64), np.zeros(pool.size, bool)) for role in roles}
    for table, rows in pool.parts():
        columns = {role: pool.playing(role).take(rows) for role in roles if role in table.header.roles}
        with speaking_of(table.grid):
            for role, (day, month_only) in _read_table(ledger, table, columns, ends).items():
                dates[role].day[rows], dates[role].month_only[rows] = day, month_only
    for role, column in dates.items():
        unreadable = column.day == _UNREADABLE
        column.day[unreadable] = 0
        unreadable &= ~ledger.leave_out_errors(role)
        if unreadable.any():
            remedy = remedy_for_dates(ledger, pool.playing(role).take(unreadable))
            ledger.leave_out(unreadable, role, Message("not-a-date", "not a date"), remedy)
    _leave_out_far_years(ledger, dates)
    return dates


def latest_date(columns: Sequence[Dates]) -> date | None:
    """The default cutoff. A month and year reaches to its month's end, unless a full date is in that month."""
    full = max(int(column.day[~column.month_only].max(initial=0)) for column in columns)
    month = max(int(column.day[column.month_only].max(initial=0)) for column in columns)
    if month > full:
        return month_end(date.fromordinal(month))
    return date.fromordinal(full) if full else None


def _read_table(
    ledger: Ledger, table: Table, columns: dict[str, Column], ends: Sequence[str]
) -> dict[str, tuple[Ints, Mask]]:
    settings = ledger.pool.settings
    typed = read_in_calendar(ledger, table, columns)
    for role, column in columns.items():
        typed[role] = _without_false_serials(ledger, table, role, column.values, typed[role])
    order = order_of(ledger, table, columns, typed)
    swapped = swapped_columns(table, typed, settings)
    result = {}
    for role, column in columns.items():
        days = np.array(
            [
                _day(reading, order, role in swapped) if reading else _no_date(cell, role, settings)
                for cell, reading in zip(column.values, typed[role], strict=True)
            ]
        )
        month_only = np.array([bool(reading and reading.month_only) for reading in typed[role]]) & (days > 0)
        result[role] = (days, month_only)
        if role in swapped:
            heading = quoted(table.heading_of(role))
            ledger.say(
                table,
                topics.DATES,
                Message(
                    "dates-swapped-back", "Day and month are swapped back in {heading}.", heading=heading
                ),
            )
    _notice_first_days(ledger, table, result, ends)
    return {
        role: (days[columns[role].codes], only[columns[role].codes]) for role, (days, only) in result.items()
    }


def _without_false_serials(
    ledger: Ledger, table: Table, role: str, cells: Sequence[Cell], readings: list[Typed | None]
) -> list[Typed | None]:
    """Plain numbers count days from 1900 only if most of them can: 50520 may be 5 May 2020, typed with no slashes."""
    numbers = {
        place
        for place, cell in enumerate(cells)
        if (isinstance(cell, float) or (isinstance(cell, str) and cell.isdecimal())) and not is_no_date(cell)
    }
    days = [reading.dmy for place in numbers if (reading := readings[place])]
    if len(numbers) - len(days) > max(len(days), 1):
        return [None if place in numbers else reading for place, reading in enumerate(readings)]
    if days and max(days) < _STATA_DAYS_END:
        ledger.warnings.append(
            Message(
                "dates-before-1975",
                "The numbers in {heading} are read as a spreadsheet's dates, and fall before 1975. If "
                "they come from Stata or SAS, export them again as dates.",
                heading=quoted(table.heading_of(role)),
            )
        )
    return readings


def _day(reading: Typed, order: str, swap: bool) -> int:
    if swap and reading.converted:
        return reading.swapped
    return reading.day(order) or _UNREADABLE


def _no_date(cell: Cell, role: str, settings: Settings) -> int:
    """0 for a cell that says there is no date, such as "ongoing" for a stop."""
    still_using = role == "stop" and isinstance(cell, str) and status_of(cell, settings.reason) == "user"
    return 0 if still_using or is_blank(cell) or is_no_date(cell) else _UNREADABLE


def _notice_first_days(
    ledger: Ledger, table: Table, dates: dict[str, tuple[Ints, Mask]], ends: Sequence[str]
) -> None:
    full = {role: np.unique(days[(days > 0) & ~month_only]) for role, (days, month_only) in dates.items()}
    on_the_first = [role for role, days in full.items() if (calendar(days)[1] == 1).all()]
    # If the starts are all on the 1st too, both ways of counting months give the same.
    if next(iter(dates)) in on_the_first:
        return
    for role in on_the_first:
        if role in ends and len(full[role]) >= _ALL_ON_THE_FIRST:
            days, month_only = dates[role]
            month_only |= days > 0
            heading = quoted(table.heading_of(role))
            text = Message(
                "dates-all-first",
                "Every date in {heading} is the 1st, so it is read as month and year.",
                heading=heading,
            )
            ledger.say(table, topics.DATES, text)


def _leave_out_far_years(ledger: Ledger, dates: dict[str, Dates]) -> None:
    if years := ledger.pool.settings.years:
        first, last = date(max(years[0], 1), 1, 1).toordinal(), date(max(years[1], 1), 12, 31).toordinal()
        fault = Message("year-outside-setting", "the year is outside the setting years")
        remedy = Message("correct-year-or-setting", "Correct the year, or add it to the setting years.")
    else:
        days = np.sort(np.concatenate([column.day[column.given] for column in dates.values()]))
        if not days.size:
            return
        first, last = -_last_near(-days[::-1], FAR_EARLY), _last_near(days, FAR_LATE)
        span = "-".join(str(date.fromordinal(int(day)).year) for day in days[[0, -1]])
        fault = Message("year-far", "the year is far from all the others")
        remedy = Message(
            "correct-far-year",
            "Correct the year. If all years are right, use the setting {advice}",
            advice=setting("years", span),
        )
    for role, column in dates.items():
        far = column.given & ((column.day < first) | (column.day > last))
        ledger.leave_out(far, role, fault, remedy)
        column.day[far], column.month_only[far] = 0, False


def _last_near(days: Ints, tiers: Sequence[tuple[int, int, float]]) -> int:
    """The last of some sorted days that is not far beyond the rest."""
    gaps, beyond = np.diff(days), np.arange(len(days) - 1, 0, -1)
    far = np.zeros(len(gaps), bool)
    for years, least, share in tiers:
        far |= (gaps > 365.25 * years) & (len(days) >= least) & (beyond <= share * len(days))
    return int(days[np.argmax(np.append(far, True))])
