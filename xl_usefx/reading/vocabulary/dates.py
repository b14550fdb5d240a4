"""One date as it is typed. Which of its readings holds is settled for the whole table, in `date_columns`."""

import re
import unicodedata
from calendar import monthrange
from collections.abc import Callable
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, quoted, sentences
from xl_usefx.reading.grid.cells import Cell, text_of
from xl_usefx.reading.vocabulary.calendars import (
    ETHIOPIAN,
    FIRST_NEPALI_YEAR,
    GREGORIAN,
    MARKS,
    NEPALI,
    day_in,
    days_of,
    without_mark,
)
from xl_usefx.reading.vocabulary.lookup import folded, meanings, plain

ORDERS = ("dmy", "mdy", "ymd")
DATE_REMEDY = Message("type-a-date", "Type it like 2024-06-30.")
# The day that a spreadsheet numbers 0, in its two date systems.
DAY_ZERO, DAY_ZERO_1904 = date(1899, 12, 30), date(1904, 1, 1)
# A year of two digits is in the 1900s from here on. It is fixed, so that a result never depends on today.
_PIVOT = 50
_LONGEST_DATE = 80

_TIME = re.compile(
    r"(?:t|(?<=\d{4}):|,? (?:at |a |as |a las )?)\d{1,2}[:h]\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.? ?m\.?)?"
    r" ?(?:z|utc|gmt|[a-z]{2,3}t)? ?(?:[-+]\d\d(?::?\d\d)?)?(?:\[[\w/+-]+\]| \([a-z .]+\))?$"
)
# Java puts the time before the year: Tue May 05 00:00:00 EAT 2020.
_TIME_BEFORE_YEAR = re.compile(r" \d\d:\d\d:\d\d(?: [a-z]{2,5})? ?(?:[-+]\d\d(?::?\d\d)?)?(?= \d{4}$)")
_NO_DATE = re.compile(
    r"[0:/.-]+|\\N|(0?0[-/.]0?1|0?1[-/.]0?0)[-/.](19)?00|1900-01-0[01]|1899-12-3[01]|(30/12|12/30)/1899|9999-12-31"
)
_SERIAL = re.compile(r"\d{5}([.,]\d+)?|\d{7,8}([.,]0+)?", re.ASCII)
_DIGIT = re.compile(r"\d")
_PART = re.compile(r"[0-9]+|[^0-9 ./,\\°'–፣-]+")


class Typed(NamedTuple):
    """The day (as `date.toordinal`) that a cell is in each order; 0 where it is none."""

    dmy: int
    mdy: int
    ymd: int
    month_only: bool = False  # a Gregorian month and year; the days are then the 1st
    converted: bool = False  # a real date, a serial number or ISO: what a spreadsheet makes of a typed date
    numeric: bool = False  # three numbers, whose order must be known
    written: tuple[int, int, int] = (0, 0, 0)  # year, month and day, read day first; the day may be 0
    calendar: str = GREGORIAN
    marked: bool = False  # the cell itself tells its calendar, by a mark or by a month's name

    def day(self, order: str) -> int:
        return self.dmy if order == "dmy" else self.mdy if order == "mdy" else self.ymd

    @property
    def swapped(self) -> int:
        """The day if its day and month change places."""
        year, month, day = self.written
        return day_in(self.calendar, year, day, month)


@lru_cache(maxsize=8192, typed=True)  # the same days recur in each column and on each sheet
def typed_date(cell: Cell, epoch_1904: bool = False, calendar: str = GREGORIAN) -> Typed | None:
    """The readings of a cell, or None if it is no date. A cell that tells its own calendar is read in that."""
    if isinstance(cell, date):
        # A spreadsheet takes the Nepali year 79 for 1979.
        century = 100 * (calendar == NEPALI and FIRST_NEPALI_YEAR - 100 <= cell.year < 2000)
        return _certain(calendar, cell.year + century, cell.month, cell.day, converted=True)
    if isinstance(cell, float):
        return _from_number(cell, epoch_1904, calendar)
    if isinstance(cell, str) and len(cell) <= _LONGEST_DATE and _DIGIT.search(cell):
        text, mark = without_mark(cell)
        text = _TIME.sub("", _TIME_BEFORE_YEAR.sub("", folded(text))).lstrip("'")
        typed = _from_text(text, epoch_1904, mark or calendar)
        return typed._replace(marked=True) if typed and mark else typed
    return None


def likely_day(cell: Cell) -> int:
    """A cell's day before the order of its table is known; 0 if it is no date."""
    return (typed.dmy or typed.mdy) if (typed := typed_date(cell)) else 0


def is_no_date(cell: Cell) -> bool:
    """Whether a cell is what a spreadsheet or database shows for a blank date, such as 00/01/1900."""
    return cell == 0 or bool(_NO_DATE.fullmatch(text_of(cell).removesuffix(" 00:00:00")))


def one_date(cell: Cell, name: str, order: str | None = None, epoch_1904: bool = False) -> tuple[date, bool]:
    """A date that stands alone, as an argument does; and whether it is a month and year only."""
    typed = typed_date(cell, epoch_1904)
    return date.fromordinal(_one_day(typed, cell, name, order)), bool(typed and typed.month_only)


def days_meant(
    cell: Cell,
    name: str,
    advice: Callable[[str], str],
    order: str | None = None,
    calendar: str | None = None,
    epoch_1904: bool = False,
    or_year: bool = False,
) -> tuple[int, int]:
    """The first and last day of a date, a month or a year that is given in a setting or a `where`.

    Ethiopian years look like Gregorian ones, so the value must then say which it is. `advice` puts a value
    into the form in which the user can paste it.
    """
    text, mark = without_mark(text_of(cell))
    if or_year and re.fullmatch(r"(19|20)\d\d", text):
        marked, days = bool(mark), days_of(mark or calendar or GREGORIAN, int(text))
    else:
        typed = typed_date(cell, epoch_1904, calendar or GREGORIAN)
        if calendar == ETHIOPIAN:
            typed = typed or typed_date(cell, epoch_1904)
        day = _one_day(typed, cell, name, order)
        assert typed
        year, month, day_of_month = typed.written
        marked, days = typed.marked, (day, day) if day_of_month else days_of(typed.calendar, year, month)
    if calendar == ETHIOPIAN and not marked:
        raise bad_input(
            "which-calendar",
            "{name} is {value}, which does not say its calendar. Write {ethiopian} if it is Ethiopian, or "
            "{gregorian} if it is Gregorian.",
            name=name,
            value=quoted(text),
            ethiopian=advice(f"{text} {MARKS[ETHIOPIAN]}"),
            gregorian=advice(f"{text} {MARKS[GREGORIAN]}"),
        )
    return days


def _one_day(typed: Typed | None, cell: Cell, name: str, order: str | None) -> int:
    days = {typed.day(each) for each in ([order] if order else ORDERS[:2])} - {0} if typed else set()
    if len(days) == 1:
        return days.pop()
    value = quoted(text_of(cell))
    if cell is None:
        fault = Message("date-blank", "{name} is blank.", name=name)
    elif days:
        fault = Message(
            "date-two-ways", "{name} is {value}, which can be read two ways.", name=name, value=value
        )
    else:
        fault = Message("value-not-a-date", "{name} is {value}, which is not a date.", name=name, value=value)
    raise UsefxError(sentences(fault, Message("write-a-date", "Write it like 2024-06-30.")))


def month_end(day: date) -> date:
    return day.replace(day=monthrange(day.year, day.month)[1])


def date_cell(day: int, month_only: bool) -> date | str:
    """A day as a cell. A month and year is text, since a date would claim a day that is not known."""
    return f"{date.fromordinal(day):%Y-%m}" if month_only else date.fromordinal(day)


def _from_number(number: float, epoch_1904: bool, calendar: str) -> Typed | None:
    if number.is_integer() and 1e6 <= number < 1e8:
        # 20200501 or 01052020, whose first 0 a spreadsheet drops. No month is 19 or 20, so none is both.
        digits = f"{number:08.0f}"
        year_first = _certain(calendar, int(digits[:4]), int(digits[4:6]), int(digits[6:]))
        return year_first or _from_numbers([digits[:2], digits[2:4], digits[4:]], calendar)
    if not 0 < number < 1e5:
        return None
    return typed_date((DAY_ZERO_1904 if epoch_1904 else DAY_ZERO) + timedelta(int(number)), False, calendar)


@lru_cache(maxsize=20_000)
def _from_text(text: str, epoch_1904: bool, calendar: str) -> Typed | None:
    if not text.isascii():
        text = "".join(str(unicodedata.decimal(letter, letter)) for letter in text)
    if _SERIAL.fullmatch(text):
        return _from_number(float(text.replace(",", ".")), epoch_1904, calendar)
    if not text[:1].isalnum():
        return None
    names = meanings("calendar")
    parts = [part for part in _PART.findall(text) if not _is_word(part) or names.get(plain(part)) != "filler"]
    numbers = [part for part in parts if part.isdecimal()]
    words = [part for part in parts if not part.isdecimal()]
    if not words:
        return _from_numbers(numbers, calendar)
    own, _, month = names.get(plain(words[0]), "").rpartition(" ")
    if len(words) > 1 or not _is_word(words[0]) or not month.isdecimal():
        return None
    # A spreadsheet shows month 3 of any calendar as "Mar", so a Gregorian name does not tell the calendar.
    typed = _with_month_name(int(month), numbers, parts[0] == words[0], own or calendar)
    return typed._replace(marked=True) if typed and own else typed


def _is_word(part: str) -> bool:
    return part.isalpha() or (not part.isascii() and part[0].isalpha())


def _from_numbers(numbers: list[str], calendar: str) -> Typed | None:
    match numbers:
        case [year, month, day] if len(year) > 2 and len(month) <= 2 and len(day) <= 2:
            return _certain(calendar, _year(year, calendar), int(month), int(day), converted=True)
        case [first, second, last] if len(first) <= 2 and len(second) <= 2:
            one, two, full_year = int(first), int(second), _year(last, calendar)
            dmy, mdy = day_in(calendar, full_year, two, one), day_in(calendar, full_year, one, two)
            ymd = day_in(calendar, _year(first, calendar), two, int(last)) if len(last) <= 2 else 0
            if dmy or mdy or ymd:
                return Typed(dmy, mdy, ymd, numeric=True, written=(full_year, two, one), calendar=calendar)
        case [_, _]:
            month, year = sorted(numbers, key=len)
            return _month(calendar, int(year), int(month)) if len(year) == 4 and len(month) <= 2 else None
    return None


def _with_month_name(month: int, numbers: list[str], month_first: bool, calendar: str) -> Typed | None:
    match numbers:
        # "Mar-21" is how spreadsheets show a month and year; "21-Mar" is how they show a day with no year.
        case [year] if len(year) == 4 or month_first:
            return _month(calendar, _year(year, calendar), month)
        case [year, day] if len(year) == 4 and len(day) <= 2:
            return _certain(calendar, int(year), month, int(day))
        case [day, year] if len(day) <= 2:
            return _certain(calendar, _year(year, calendar), month, int(day))
    return None


def _year(digits: str, calendar: str) -> int:
    if calendar == NEPALI and len(digits) in (2, 3):  # 2079 is written 79 or 079
        return 2000 + int(digits)
    if len(digits) == 2:
        return int(digits) + (1900 if int(digits) >= _PIVOT else 2000)
    return int(digits) if len(digits) == 4 else 0


def _certain(calendar: str, year: int, month: int, day: int, converted: bool = False) -> Typed | None:
    found = day_in(calendar, year, month, day)
    if not found:
        return None
    return Typed(found, found, found, converted=converted, written=(year, month, day), calendar=calendar)


def _month(calendar: str, year: int, month: int) -> Typed | None:
    """A month of another calendar lies across two Gregorian ones, so its middle day stands for it."""
    first, last = days_of(calendar, year, month)
    if not first:
        return None
    gregorian = first == day_in(GREGORIAN, year, month, 1)
    day = first if gregorian else (first + last) // 2
    return Typed(day, day, day, month_only=gregorian, written=(year, month, 0), calendar=calendar)
