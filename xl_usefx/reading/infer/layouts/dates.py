"""Noticing dates that no one cell holds."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta
from itertools import pairwise

import numpy as np

from xl_usefx.messages import Message, quoted, sentences
from xl_usefx.reading.follow.layouts.dates import (
    DAYS,
    METHODS,
    NO_PART,
    QUANTITIES,
    SECONDS_IN,
    lacks,
    month_columns,
    periods_of,
    with_period,
)
from xl_usefx.reading.follow.layouts.terms import Headed
from xl_usefx.reading.follow.rowwise import each_row
from xl_usefx.reading.grid.cells import Cell, Column
from xl_usefx.reading.infer.layouts.sketch import Found, Sketch, first_of
from xl_usefx.reading.vocabulary.dates import likely_day, typed_date
from xl_usefx.reading.vocabulary.headings import DATE_ROLES, has_word, roles_of
from xl_usefx.reading.vocabulary.lookup import meaning_of, meanings, plain, terms_under, words_of
from xl_usefx.reading.vocabulary.numbers import is_number, number_of
from xl_usefx.reading.vocabulary.qualifiers import has_mark, is_tick, says_yes_or_no

_PARTS = {"day": 32, "month": 13, "year": 99}  # and the most that each can be
_UNIX, _STATA, _SPSS = datetime(1970, 1, 1), datetime(1960, 1, 1), datetime(1582, 10, 14)
# The likelier first. Stata and SAS count from 1960; R, Java and most servers from 1970.
_COUNTS = (
    ("days", _STATA),
    ("days", _UNIX),
    ("seconds", _SPSS),
    *((unit, origin) for unit in SECONDS_IN if unit != "days" for origin in (_UNIX, _STATA)),
)
_YEARS = range(1975, 2060)
_FIRST_DAY = date(_YEARS[0], 1, 1).toordinal()
_NEAR = 4 * 365  # days: under half of the ten years between the two usual origins
_MONTHLY = ("monthly_injectable", "pill", "ring", "patch")
_LEAST_MONTHS, _MOST_MONTHS = 3, 99


def in_parts(sheet: Sketch) -> Found | None:
    """Columns for the day, month and year, under the header's row or in it."""
    for lower in sheet.and_next():
        terms, used = dict[str, str](), list[int]()
        for stem, parts in _groups(lower):
            if (heading := _heading_for(stem, parts, sheet, lower)) and heading not in terms:
                terms[heading] = " + ".join(lower.name(parts[p]) if p in parts else NO_PART for p in _PARTS)
                used += parts.values()
        if terms:
            names = lower.shown(*used)
            told = Message("layout-date-parts", "Dates are put together from {columns}.", columns=names)
            return Found(terms, told, lower.row)
    return None


def _groups(sheet: Sketch) -> Iterator[tuple[str, dict[str, int]]]:
    """Each set of parts, with the other words of their headings, or else the heading above the first."""
    groups: dict[str, list[dict[str, int]]] = {}
    for index, heading in enumerate(sheet.headings):
        words = [word for word in words_of(heading[:80]) if word.isalnum()]
        named = [(part, word) for word in words for part in _PARTS if word in terms_under("layouts", part)]
        if named and _holds_part(sheet, index, part := named[-1][0]):
            words.pop(len(words) - 1 - words[::-1].index(named[-1][1]))
            sets = groups.setdefault(" ".join(words), [{}])
            sets += [{}] * (part in sets[-1])
            sets[-1][part] = index
    for stem, sets in groups.items():
        for parts in sets:
            above = Headed(sheet.grid, sheet.row - 1).headings[min(parts.values())] if sheet.row else ""
            if "month" in parts and len(parts) > 1:
                yield stem or (above if sheet.filled[sheet.row - 1] > 1 else ""), parts


def _holds_part(sheet: Sketch, index: int, part: str) -> bool:
    def fits(cell: Cell) -> bool:
        if (number := number_of(cell)) is None:
            is_name = part == "month" and plain(str(cell)) in meanings("calendar")
            return is_name or not any(map(str.isalnum, str(cell)))
        return number <= _PARTS[part] or (part == "year" and 1900 < number < 2100)

    return not sheet.sample(index) or sheet.holds(index, fits, 0.7)


def _heading_for(stem: str, parts: dict[str, int], sheet: Sketch, lower: Sketch) -> str:
    """Empty unless the parts give a date that the sheet lacks."""
    dated = {role for role in DATE_ROLES if set(sheet.roles.get(role, ())) - set(parts.values())}
    heading = stem if has_word(stem, "date") else f"{stem} date".strip()
    if has_word(heading, "other date word") or has_mark(heading, "earlier") or has_mark(heading, "age"):
        return ""
    roles = roles_of(heading).keys() & set(DATE_ROLES)
    if roles and plain(heading) not in ("date", "fecha", "data"):
        return heading.replace(":", " ").replace("|", " ") if roles.isdisjoint(dated) else ""
    of_something_else = (stem and len(parts) < 3) or has_mark(heading, "ending")
    if of_something_else or dated & {"start", "visit_date"} or not lower.sample(parts["month"]):
        return ""
    is_log = {"id", "method"} <= sheet.roles.keys() and sheet.playing("status", "reason") is None
    if "day" not in parts and "stop" not in sheet.roles and not is_log:
        return ""  # "Month" and "Year" may be her months of use, and her cohort
    ids = lower.below(index) if (index := sheet.playing("id")) is not None else None
    come_again = ids is not None and (ids.codes > 0).sum() > 1.5 * (len(ids.values) - 1)
    return "Date started" if "stop" in sheet.roles and not come_again else "Date"


def from_titles(sheet: Sketch) -> Found | None:
    """A day alone under a month's title, or a day and month on a sheet that is named for its year."""
    if (key := first_of(sheet.key, sheet.headed("day"))) is None or not sheet.holds(key, lacks, 0.2):
        return None
    columns = [key, *(each for each in sheet.dates if each != key and any(map(lacks, sheet.sample(each))))]
    # "Mar 21" is a month and year, unless the numbers are too many for years.
    as_months = [typed_date(cell) for cell in sheet.sample(key)]
    if all(as_months) and len({each.written[0] for each in as_months if each}) < 5:
        return None
    (years, months), wanting = periods_of(sheet), sheet.where(key, lacks)
    has_month = each_row(months, bool) | sheet.where(key, lambda cell: lacks(cell) != "month")
    known = each_row(years, bool) & has_month
    if not (known & wanting).any() or wanting.mean() < 0.2 or _passes_new_year(sheet.below(key), years):
        return None
    told = Message(
        "layout-date-title",
        "Dates in {columns} are completed from the title above them, or the name of the sheet or file.",
        columns=sheet.shown(*columns),
    )
    heading = "Date started" if "stop" in sheet.roles else "Date"
    first = {sheet.name(key): "" if key in sheet.dates else heading}
    found = Found(dict.fromkeys(map(sheet.name, columns), "") | first, told)
    # A clerk who writes some later dates in full leaves the year out only where it is the same.
    doubtful = [each for each in columns[1:] if sheet.holds(each, lacks, 1)]
    names = sheet.shown(*doubtful)
    for_all = Message(
        "layout-title-for-all", "Every date in {columns} is in the year or month of its title.", columns=names
    )
    later = Message(
        "layout-title-for-first", "Some dates in {columns} are later than their title.", columns=names
    )
    return found.or_else({later: first}, for_all) if doubtful else found


def _passes_new_year(dates: Column, years: Column) -> bool:
    """Whether days and months are in order, but begin again under the same year's title."""
    typed = [typed_date(with_period(cell, 0, 2000)) if lacks(cell) else None for cell in dates.values]
    for order in ("dmy", "mdy"):
        days = np.array([each.day(order) if each else 0 for each in typed])[dates.codes]
        steps = np.diff(days[days > 0])[np.diff(years.codes[days > 0]) == 0]
        if steps.size > 5 and (steps >= 0).mean() > 0.9 and steps.min() < -200:
            return True
    return False


def counted(sheet: Sketch) -> Found | None:
    """Numbers that are no spreadsheet's dates, but are dates if counted from another day or in another unit."""
    if sheet.settings.calendar not in (None, "gregorian") or sheet.parts < 2:
        return None
    numbers = {
        index: own
        for index, heading in enumerate(sheet.headings)
        if (index in sheet.dates or has_word(heading, "date"))
        and sheet.holds(index, is_number)
        and (own := [number for cell in sheet.sample(index) if (number := number_of(cell))])
    }
    days = sheet.some_days(each for each in sheet.dates if each not in numbers) if numbers else []
    anchor = sheet.settings.cutoff or (date.fromordinal(max(days)) if any(days) else None)
    middles = {index: float(np.median(own)) for index, own in numbers.items()}
    readings = {
        index: counts
        for index, middle in middles.items()
        if (middle > 1e8 or (index in sheet.dates and not sheet.settings.epoch))
        and (counts := _readings(middle, anchor))
    }
    if readings.keys().isdisjoint(sheet.dates):
        return None
    likelier, other = (
        {sheet.name(index): _count(*own[choice], numbers[index]) for index, own in readings.items()}
        for choice in (0, -1)
    )
    first = min(readings)
    told = Message(
        "layout-epoch",
        "The numbers in {columns} are dates, counted as {count}.",
        columns=sheet.shown(*readings),
        count=quoted(likelier[sheet.name(first)]),
    )
    years = (str(_day(*count, middles[first]).year) for count in readings[first])
    one, *two = (
        Message("layout-epoch-year", "The dates are from about the year {year}.", year=year) for year in years
    )
    return Found(likelier, told).or_else(dict.fromkeys(two, other), one)


def _day(unit: str, origin: datetime, number: float) -> date:
    seconds = number * SECONDS_IN[unit]
    return (origin + timedelta(0, seconds)).date() if 0 < seconds < 2e10 else date.min


def _readings(number: float, anchor: date | None) -> list[tuple[str, datetime]]:
    """Those that give a likely day. If one is near the cutoff or the other dates, that one alone."""
    too_early = anchor and anchor.year >= 1990 and number <= 1e6 and likely_day(number) < _FIRST_DAY
    if typed_date(number) and not too_early:
        return []  # as a spreadsheet counts
    fitting = [each for each in _COUNTS if _day(*each, number).year in _YEARS and number > 5000]
    if not anchor or 1e5 < number < 1e8:
        return fitting[:2] if number > 1e8 else []
    gaps = {count: (anchor - _day(*count, number)).days for count in fitting}
    before = sorted((count for count in fitting if gaps[count] > -_NEAR), key=lambda count: abs(gaps[count]))
    return before[:1] if before and gaps[before[0]] < 2 * _NEAR else before[:2] if number > 1e8 else []


def _count(unit: str, origin: datetime, numbers: list[float]) -> str:
    """East of Greenwich, a local midnight is in the day before."""
    times = {round(number * SECONDS_IN[unit]) % 86_400 for number in numbers}
    shift = 86_400 - times.pop() if len(times) == 1 < len(numbers) and min(times) > 43_200 else 0
    return f"{unit} since {origin + timedelta(0, shift):%Y-%m-%d %H:%M}".removesuffix(" 00:00")


def a_column_a_month(sheet: Sketch) -> Found | None:
    if sheet.width <= _LEAST_MONTHS or "visit_date" in sheet.roles or sheet.playing("id", "start") is None:
        return None
    for lower in sheet.and_next():
        months = month_columns(lower)
        steps = [(later[1] - earlier[1]) % 12 for earlier, later in pairwise(months.values())]
        if _LEAST_MONTHS <= len(months) <= _MOST_MONTHS and set(steps) in ({1}, {11}):
            return _what_months_hold(lower, months, sheet)
    return None


def _what_months_hold(sheet: Sketch, months: dict[int, tuple[int, int]], upper: Sketch) -> Found | None:
    cells = [cell for index in months for cell in sheet.sample(index) if is_tick(cell)]
    numbers = [number for cell in cells if (number := number_of(cell)) is not None and number < 1000]
    dated = sum(bool(typed_date(cell)) and (number_of(cell) or 1000) >= 1000 for cell in cells)
    if not cells or (2 * dated < len(cells) and not all(year for year, _ in months.values())):
        return None
    first, *_, last = months
    told = Message(
        "layout-month-columns",
        "There is a column for each month, from {first} to {last}. Each filled cell is a visit.",
        first=sheet.shown(first),
        last=sheet.shown(last),
    )
    largest, without_year = max(numbers, default=0), sum(lacks(cell) == "year" for cell in cells)
    if 2 * (dated + without_year) >= len(cells) or largest > 15:
        return Found({"cells": DAYS}, told, sheet.row) if largest <= 31 else None
    holds = METHODS if 2 * sum(bool(meaning_of(cell, "methods")) for cell in cells) > len(cells) else DAYS
    if holds == DAYS and not all(says_yes_or_no(cell) or number_of(cell) for cell in cells):
        return None
    no_day = Message(
        "layout-month-no-day",
        "Its day is not written, so a woman who came a month late may have been in time.",
    )
    terms = {"cells": QUANTITIES if numbers else holds} | sheet.terms({"start": upper.playing("start")})
    marks = [sheet.where(index, is_tick) for index in months]
    in_runs = sum((one & next_one).sum() for one, next_one in pairwise(marks)) > sum(map(sum, marks)) / 2
    # A mark in every month may only say that she was using her method, unless a visit gives a month's supply.
    method = upper.playing("method")
    monthly = method is not None and upper.holds(method, lambda cell: meaning_of(cell, "methods") in _MONTHLY)
    return Found(terms, sentences(told, no_day), sheet.row) if not in_runs or monthly or largest > 1 else None
