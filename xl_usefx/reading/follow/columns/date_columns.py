"""Reading the date columns of a table together, since one date alone often cannot tell what it is."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import Message, quoted, sentences
from xl_usefx.reading.follow import faults, topics
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import Cell, Column
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.vocabulary.calendars import ETHIOPIAN, NEPALI
from xl_usefx.reading.vocabulary.dates import DATE_REMEDY, Typed, is_no_date, month_end, typed_date
from xl_usefx.reading.vocabulary.lookup import is_blank
from xl_usefx.reading.vocabulary.ordinal import DAYS_TO_CONCEPTION, MIDDLE_OF_MONTH, calendar
from xl_usefx.reading.vocabulary.reasons import status_of

_UNREADABLE = -1
_READ_AS = {
    ETHIOPIAN: Message("read-as-ethiopian", "Dates are read as Ethiopian. Results show Gregorian dates."),
    NEPALI: Message(
        "read-as-nepali", "Dates are read as Nepali (Bikram Sambat). Results show Gregorian dates."
    ),
}
# Stata and SAS count days from 1960, so their dates look 60 years too early.
_STATA_DAYS_END = date(1975, 1, 1).toordinal()
# Dates are far from the others if they lie beyond a gap of so many years, among at least so many dates,
# and are at most such a share. Early dates get more room: a register can begin with a few old cases.
FAR_LATE = ((2, 200, 0.01), (5, 20, 0.1), (10, 0, 0.34))
FAR_EARLY = ((5, 200, 0.01), (10, 0, 0.34))


@dataclass(frozen=True)
class Dates:
    day: Ints  # by row, as `date.toordinal`; 0 where there is none
    month_only: Mask  # the day is then the 1st

    @classmethod
    def exact(cls, day: Ints) -> "Dates":
        return cls(day, np.zeros(len(day), bool))

    @property
    def given(self) -> Mask:
        return self.day > 0

    @property
    def last_day(self) -> Ints:
        """The latest day that each can be."""
        last = self.day.copy()
        last[self.month_only] += calendar(self.day[self.month_only])[2] - 1
        return last

    @property
    def middle(self) -> Ints:
        """The day, or the middle of its month where it has none."""
        return self.day + MIDDLE_OF_MONTH * self.month_only if self.month_only.any() else self.day

    def before(self, other: "Dates") -> Mask:
        """By row, whether both dates are given and this one is surely the earlier."""
        return self.given & other.given & (self.last_day < other.day)

    def conception(self) -> "Dates":
        """From the dates of last periods. A month and year stays, as Appendix II has its own rule for it."""
        return Dates(self.day + DAYS_TO_CONCEPTION * (self.given & ~self.month_only), self.month_only)

    def take(self, rows: Ints | Mask) -> "Dates":
        return Dates(self.day[rows], self.month_only[rows])

    def where(self, rows: Mask, other: "Dates") -> "Dates":
        return Dates(np.where(rows, self.day, other.day), np.where(rows, self.month_only, other.month_only))


def read_dates(ledger: Ledger, roles: Sequence[str]) -> dict[str, Dates]:
    """The dates of each part. Rows with one that is unreadable, or far from all the others, are left out."""
    pool = ledger.pool
    dates = {role: Dates.exact(np.zeros(pool.size, np.int64)) for role in roles}
    for table, rows in pool.parts():
        if table.settings.calendar in _READ_AS:
            ledger.say(table, topics.DATES, _READ_AS[table.settings.calendar])
        for role in filter(table.header.roles.__contains__, roles):
            dates[role].day[rows], dates[role].month_only[rows] = days_in(table, role, ledger)
    for role, column in dates.items():
        unreadable = column.day == _UNREADABLE
        column.day[unreadable] = 0
        unreadable &= ~ledger.leave_out_errors(role)
        if unreadable.any():
            remedy = _remedy_for_dates(pool.settings.calendar, pool.playing(role).take(unreadable))
            ledger.leave_out(unreadable, role, faults.NOT_A_DATE, remedy)
    _leave_out_far_years(ledger, dates)
    return dates


def latest_date(columns: Sequence[Dates]) -> date | None:
    """The default cutoff. A month and year reaches to its month's end, unless a full date is in that month."""
    full = max(int(column.day[~column.month_only].max(initial=0)) for column in columns)
    month = max(int(column.day[column.month_only].max(initial=0)) for column in columns)
    if month > full:
        return month_end(date.fromordinal(month))
    return date.fromordinal(full) if full else None


def days_of(pool: Pool, role: str) -> Ints:
    """By row, as `days_in`."""
    return np.concatenate([days_in(table, role)[0] for table in pool.tables])


def days_in(table: Table, role: str, ledger: Ledger | None = None) -> tuple[Ints, Mask]:
    """By row of one table: the day, or 0 for none and -1 for a cell that is no date; and whether it has no day."""
    cells, settings, readings = table.cells(role), table.settings, table.typed(role)
    numbers = {place for place, cell in enumerate(cells.values) if _is_plain_number(cell)}
    serials = [reading.dmy for place in numbers if (reading := readings[place])]
    # Plain numbers count days from 1900 only if most of them can: 50520 may be 5 May 2020, typed with no slashes.
    if len(numbers) - len(serials) > max(len(serials), 1):
        readings = [None if place in numbers else reading for place, reading in enumerate(readings)]
    elif ledger and serials and max(serials) < _STATA_DAYS_END:
        ledger.warn(
            Message(
                "dates-before-1975",
                "The numbers in {heading} are read as a spreadsheet's dates, and fall before 1975. If "
                "they come from Stata or SAS, export them again as dates.",
                heading=quoted(table.heading_of(role)),
            )
        )
    swap = bool(settings.swapped) and could_be_swapped(readings)
    if swap and ledger:
        heading = quoted(table.heading_of(role))
        told = Message("dates-swapped-back", "Day and month are swapped back in {heading}.", heading=heading)
        ledger.say(table, topics.DATES, told)

    def day(cell: Cell, reading: Typed | None) -> int:
        if not reading:  # "ongoing" says that there is no stop
            using = role == "stop" and isinstance(cell, str) and status_of(cell, settings.reason) == "user"
            return 0 if using or is_undated(cell) else _UNREADABLE
        if swap and reading.converted:
            return reading.swapped
        either = reading.dmy if reading.dmy == reading.mdy else 0
        return (reading.day(settings.dates) if settings.dates else either) or _UNREADABLE

    days = np.array(list(map(day, cells.values, readings)))
    month_only = np.array([bool(reading and reading.month_only) for reading in readings])
    month_only |= role in settings.shape.get("month_only", "").split("|")
    return days[cells.codes], (month_only & (days > 0))[cells.codes]


def is_undated(cell: Cell) -> bool:
    """Whether a date's cell holds no more than a dash or a zero."""
    return is_blank(cell) or is_no_date(cell)


def _is_plain_number(cell: Cell) -> bool:
    return (isinstance(cell, float) or (isinstance(cell, str) and cell.isdecimal())) and not is_no_date(cell)


def could_be_swapped(readings: Sequence[Typed | None]) -> bool:
    converted = [reading for reading in readings if reading and reading.converted]
    return bool(converted) and all(each.swapped for each in converted)


def _remedy_for_dates(calendar: str | None, cells: Column) -> str:
    """What to do about cells that are not dates. They may be the only sign of another calendar."""
    if calendar == ETHIOPIAN:
        return Message(
            "type-ethiopian-date", "Type it like 2016-06-30. If it is Gregorian, type GC after it."
        )
    ethiopian = (not typed_date(cell) and typed_date(cell, calendar=ETHIOPIAN) for cell in cells.values[:200])
    advice = setting("calendar", ETHIOPIAN)
    hint = Message("if-ethiopian", "If the dates are Ethiopian, use {advice}", advice=advice)
    return sentences(DATE_REMEDY, hint) if calendar is None and any(ethiopian) else DATE_REMEDY


def _leave_out_far_years(ledger: Ledger, dates: dict[str, Dates]) -> None:
    if years := ledger.pool.settings.years:
        first, last = date(max(years[0], 1), 1, 1).toordinal(), date(max(years[1], 1), 12, 31).toordinal()
        fault = Message("year-outside-setting", "the year is outside the setting years")
        remedy = Message("correct-year-or-setting", "Correct the year, or add it to the setting years.")
    else:
        given = np.concatenate([column.day[column.given] for column in dates.values()])
        days, times = np.unique(given.astype(np.int32), return_counts=True)
        if not days.size:
            return
        first, last = -_last_near(-days[::-1], times[::-1], FAR_EARLY), _last_near(days, times, FAR_LATE)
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


def _last_near(days: Ints, times: Ints, tiers: Sequence[tuple[int, int, float]]) -> int:
    """The last of some distinct and sorted days that is not far beyond the rest. Each is there so many times."""
    gaps, beyond = np.diff(days), times.sum() - np.cumsum(times[:-1])
    far = np.zeros(len(gaps), bool)
    for years, least, share in tiers:
        far |= (gaps > 365.25 * years) & (times.sum() >= least) & (beyond <= share * times.sum())
    return int(days[np.argmax(np.append(far, True))])
