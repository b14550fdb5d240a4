"""Noticing dates that no one cell holds."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta
from itertools import pairwise
from statistics import median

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
from xl_usefx.reading.follow.layouts.terms import Headed, listed_under, rows_where
from xl_usefx.reading.grid.cells import Cell, Column
from xl_usefx.reading.infer.layouts.sketch import Found, Sketch
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.headings import DATE_ROLES, has_word, roles_of
from xl_usefx.reading.vocabulary.lookup import meaning_of, meanings, plain, words_of
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.qualifiers import has_mark, is_tick, says_no, says_yes

_PARTS = ("day", "month", "year")
_UNIX, _STATA, _SPSS = datetime(1970, 1, 1), datetime(1960, 1, 1), datetime(1582, 10, 14)
# The likelier first. Stata and SAS count from 1960; R, Java and most servers from 1970.
_COUNTS = (
    ("days", _STATA),
    ("days", _UNIX),
    ("seconds", _SPSS),
    *((unit, origin) for unit in SECONDS_IN if unit != "days" for origin in (_UNIX, _STATA)),
)
_YEARS = range(1975, 2060)
_NEAR = 4 * 365  # days: under half of the ten years between the two usual origins
_MONTHLY = ("monthly_injectable", "pill", "ring", "patch")
_LEAST_MONTHS, _MOST_MONTHS = 3, 99


def in_parts(sheet: Sketch) -> Found | None:
    """Columns for the day, month and year, under the header's row or in it."""
    for row in range(sheet.row, min(sheet.row + 2, sheet.grid.height - 1)):
        lower, terms, used = sheet.at(row), dict[str, str](), list[int]()
        for stem, parts in _groups(lower):
            if (heading := _heading_for(stem, parts, sheet, lower)) and heading not in terms:
                terms[heading] = " + ".join(lower.name(parts[p]) if p in parts else NO_PART for p in _PARTS)
                used += parts.values()
        if terms:
            told = Message(
                "layout-date-parts", "Dates are put together from {columns}.", columns=lower.shown(*used)
            )
            return Found(terms, told, row=row)
    return None


def _groups(sheet: Sketch) -> Iterator[tuple[str, dict[str, int]]]:
    """Each set of parts, with the other words of their headings, or else the heading above the first."""
    groups: dict[str, list[dict[str, int]]] = {}
    for index, heading in enumerate(sheet.headings):
        words = [word for word in words_of(heading[:80]) if word.isalnum()]
        named = [(part, word) for word in words for part in _PARTS if word in listed_under(part)]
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
            return not any(map(str.isalnum, str(cell))) or (
                part == "month" and plain(str(cell)) in meanings("calendar")
            )
        return number <= {"day": 32, "month": 13, "year": 99}[part] or (
            part == "year" and 1900 < number < 2100
        )

    return not sheet.sample(index) or sheet.holds(index, fits, 0.7)


def _heading_for(stem: str, parts: dict[str, int], sheet: Sketch, lower: Sketch) -> str:
    """Empty unless the parts give a date that the sheet lacks."""
    dated = {
        role for role in DATE_ROLES if any(each not in parts.values() for each in sheet.roles.get(role, ()))
    }
    heading = stem if has_word(stem, "date") else f"{stem} date".strip()
    if has_word(heading, "other date word") or has_mark(heading, "earlier") or has_mark(heading, "age"):
        return ""
    if (roles := roles_of(heading).keys() & set(DATE_ROLES)) and plain(heading) not in (
        "date",
        "fecha",
        "data",
    ):
        return heading.replace(":", " ").replace("|", " ") if roles.isdisjoint(dated) else ""
    if (
        dated & {"start", "visit_date"}
        or (stem and len(parts) < 3)
        or has_mark(heading, "ending")
        or not lower.sample(parts["month"])
    ):
        return ""
    if "day" not in parts and "stop" not in sheet.roles and not {"id", "method"} <= sheet.roles.keys():
        return ""  # "Month" and "Year" may be her months of use, and her cohort
    if "day" not in parts and "stop" not in sheet.roles and not {"status", "reason"}.isdisjoint(sheet.roles):
        return ""
    ids = lower.below(index) if (index := sheet.playing("id")) is not None else None
    come_again = ids is not None and (ids.codes > 0).sum() > 1.5 * (len(ids.values) - 1)
    return "Date started" if "stop" in sheet.roles and not come_again else "Date"


def from_titles(sheet: Sketch) -> Found | None:
    """A day alone under a month's title, or a day and month on a sheet that is named for its year."""
    key = sheet.playing("start", "visit_date")
    if key is None and (key := sheet.headed("day")) is None:
        return None
    columns = [
        each
        for each in dict.fromkeys([key, *sheet.dates])
        if sheet.holds(each, lacks, 0.2 if each == key else 1e-9)
    ]
    # "Mar 21" is a month and year, unless the numbers are too many for years.
    as_months = [typed_date(cell) for cell in sheet.sample(key)]
    if key not in columns or (all(as_months) and len({each.written[0] for each in as_months if each}) < 5):
        return None
    years, months = (rows_where(each, bool) for each in periods_of(sheet))
    wanting = rows_where(sheet.below(key), lacks)
    known = years & (months | ~rows_where(sheet.below(key), lambda cell: lacks(cell) == "month"))
    if (
        not (known & wanting).any()
        or 5 * wanting.sum() < len(wanting)
        or _passes_new_year(sheet.below(key), periods_of(sheet)[0])
    ):
        return None
    told = Message(
        "layout-date-title",
        "Dates in {columns} are completed from the title above them, or the name of the sheet or file.",
        columns=sheet.shown(*columns),
    )
    first = {
        sheet.name(key): "" if key in sheet.dates else "Date started" if "stop" in sheet.roles else "Date"
    }
    found = Found(dict.fromkeys(map(sheet.name, columns), "") | first, told)
    # A clerk who writes some later dates in full leaves the year out only where it is the same.
    doubtful = [each for each in columns[1:] if sheet.holds(each, lacks, 1)]
    if not doubtful:
        return found
    names = sheet.shown(*doubtful)
    return found.or_else(
        Message(
            "layout-title-for-all",
            "Every date in {columns} is in the year or month of its title.",
            columns=names,
        ),
        {
            Message(
                "layout-title-for-first", "Some dates in {columns} are later than their title.", columns=names
            ): first
        },
    )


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
    headed = [
        each
        for each, heading in enumerate(sheet.headings)
        if each in sheet.dates or has_word(heading, "date")
    ]
    numbers = {
        each: [number for cell in sheet.sample(each) if (number := number_of(cell))]
        for each in headed
        if sheet.holds(each, lambda cell: number_of(cell) is not None)
    }
    numbers = {
        each: own for each, own in numbers.items() if own and (each in sheet.dates or median(own) > 1e8)
    }
    if numbers.keys().isdisjoint(sheet.dates):
        return None
    days = [
        typed.dmy or typed.mdy
        for each in sheet.dates
        if each not in numbers
        for typed in map(typed_date, sheet.sample(each))
        if typed
    ]
    anchor = sheet.settings.cutoff or (date.fromordinal(max(days)) if any(days) else None)
    readings = {
        each: _readings(median(own), anchor)
        for each, own in numbers.items()
        if not sheet.settings.epoch or median(own) > 1e8
    }
    readings = {each: own for each, own in readings.items() if own}
    if readings.keys().isdisjoint(sheet.dates):
        return None
    terms = [
        {
            sheet.name(each): _count(*own[min(choice, len(own) - 1)], numbers[each])
            for each, own in readings.items()
        }
        for choice in (0, 1)
    ]
    first, other = (next(iter(each.values())) for each in terms)
    told = Message(
        "layout-epoch",
        "The numbers in {columns} are dates, counted as {count}.",
        columns=sheet.shown(*readings),
        count=quoted(first),
    )
    if first == other:
        return Found(terms[0], told)
    one, two = (
        Message(
            "layout-epoch-year",
            "The dates are from about the year {year}.",
            year=str(_day(*count, median(numbers[each])).year),
        )
        for each in [*readings][:1]
        for count in readings[each][:2]
    )
    return Found(terms[0], told).or_else(one, {two: terms[1]})


def _day(unit: str, origin: datetime, number: float) -> date:
    seconds = number * SECONDS_IN[unit]
    return (origin + timedelta(0, seconds)).date() if 0 < seconds < 2e10 else date.min


def _readings(number: float, anchor: date | None) -> list[tuple[str, datetime]]:
    """Those that give a likely day. If one is near the cutoff or the other dates, that one alone."""
    typed = typed_date(float(number))
    if typed and (
        number > 1e6 or not anchor or typed.dmy >= date(_YEARS[0], 1, 1).toordinal() or anchor.year < 1990
    ):
        return []  # as a spreadsheet counts
    fitting = [
        count
        for count in _COUNTS
        if _day(*count, number).year in _YEARS and (count[0] != "days" or number > 5000)
    ]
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
    if sheet.width <= _LEAST_MONTHS or "visit_date" in sheet.roles:
        return None
    for row in range(sheet.row, min(sheet.row + 2, sheet.grid.height - 1)):
        lower = sheet.at(row)
        months = month_columns(lower)
        steps = [(later[1] - earlier[1]) % 12 for earlier, later in pairwise(months.values())]
        if _LEAST_MONTHS <= len(months) <= _MOST_MONTHS and set(steps) in ({1}, {11}):
            return (
                _what_months_hold(lower, months, sheet) if sheet.playing("id", "start") is not None else None
            )
    return None


def _what_months_hold(sheet: Sketch, months: dict[int, tuple[int, int]], upper: Sketch) -> Found | None:
    cells = [cell for index in months for cell in sheet.sample(index) if is_tick(cell)]
    numbers = [number for cell in cells if (number := number_of(cell)) is not None and number < 1000]
    dated = sum(bool(typed_date(cell)) and (number_of(cell) or 1000) >= 1000 for cell in cells)
    if not cells or (2 * dated < len(cells) and not all(year for year, _ in months.values())):
        return None
    start = upper.playing("start")
    own_day = {} if start is None else {"start": sheet.name(start)}
    first, *_, last = months
    told = Message(
        "layout-month-columns",
        "There is a column for each month, from {first} to {last}. Each filled cell is a visit.",
        first=sheet.shown(first),
        last=sheet.shown(last),
    )
    as_days = Found({"cells": DAYS}, told, row=sheet.row)
    if (
        2 * (dated + sum(lacks(cell) == "year" for cell in cells)) >= len(cells)
        or max(numbers, default=0) > 15
    ):
        return as_days if max(numbers, default=0) <= 31 else None
    holds = METHODS if 2 * sum(bool(meaning_of(cell, "methods")) for cell in cells) > len(cells) else DAYS
    if holds == DAYS and not all(says_yes(cell) or says_no(cell) or number_of(cell) for cell in cells):
        return None
    no_day = Message(
        "layout-month-no-day",
        "Its day is not written, so a woman who came a month late may have been in time.",
    )
    found = Found(
        {"cells": QUANTITIES if numbers else holds, **own_day}, sentences(told, no_day), row=sheet.row
    )
    marks = [rows_where(sheet.below(index), is_tick) for index in months]
    in_runs = sum((one & next_one).sum() for one, next_one in pairwise(marks)) > sum(map(sum, marks)) / 2
    # A mark in every month may only say that she was using her method, unless a visit gives a month's supply.
    method = upper.playing("method")
    monthly = method is not None and upper.holds(method, lambda cell: meaning_of(cell, "methods") in _MONTHLY)
    return found if not in_runs or monthly or max(numbers, default=0) > 1 else None
