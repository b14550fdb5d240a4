"""The calendars in which registers are kept. Days are numbered as by `date.toordinal`."""

import re
from datetime import date

from xl_usefx.reading.vocabulary.lookup import folded, meanings, plain

GREGORIAN, ETHIOPIAN, NEPALI = "gregorian", "ethiopian", "nepali"
# What is written after a date to say which calendar it is in.
MARKS = {GREGORIAN: "GC", ETHIOPIAN: "EC", NEPALI: "BS"}
# Outside these years a cell is no date of ours: 2021 as a serial number is in 1905, and 0 in 1899.
YEARS = range(1930, 2100)
# The Nepali year that began in April 1988. An earlier year is taken to be Gregorian.
FIRST_NEPALI_YEAR = 2045

# The Ethiopian year 2000 began on this day. It has 12 months of 30 days, then one of 5 or 6.
_ETHIOPIAN_2000 = date(2007, 9, 12).toordinal()
_WORDS_AT_END = re.compile(r"(?<=[\d _(\[])[^\d _(\[]")


def day_in(calendar: str, year: int, month: int, day: int) -> int:
    """The day that has these numbers; 0 if there is none."""
    if year not in YEARS:
        return 0
    if calendar == ETHIOPIAN:
        length = 30 if month < 13 else 5 + (year % 4 == 3)
        before = 365 * (year - 2000) + (year - 2000) // 4 + 30 * (month - 1)
        return _ETHIOPIAN_2000 + before + day - 1 if 1 <= month <= 13 and 1 <= day <= length else 0
    try:
        if calendar == NEPALI and year >= FIRST_NEPALI_YEAR:
            import nepali_datetime  # it reads its table of months when it is imported

            return int(nepali_datetime.date(year, month, day).to_datetime_date().toordinal())
        return date(year, month, day).toordinal()
    except ValueError:
        return 0


def days_of(calendar: str, year: int, month: int | None = None) -> tuple[int, int]:
    """The first and last day of a month, or of a year; 0 and 0 if there is none."""
    months = (1, 12, 13) if month is None else (month,)
    days = {day_in(calendar, year, each, day) for each in months for day in (1, 5, 6, *range(28, 33))} - {0}
    return min(days, default=0), max(days, default=0)


def without_mark(text: str) -> tuple[str, str | None]:
    """A date or a heading without a calendar's name at its end, as in "Start (E.C.)"; and that calendar."""
    if not text[-1:].isdigit():
        for word in _WORDS_AT_END.finditer(text[:200]):
            meaning = meanings("calendar").get(plain(folded(text[word.start() :])), "")
            if meaning in MARKS:
                return text[: word.start()].rstrip(" _([,"), meaning
    return text, None
