"""Dates that no one cell holds: in parts, completed by a title, counted from another day, or a column a month."""

import re
from calendar import monthrange
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import lru_cache, partial
from pathlib import PurePath

import numpy as np

from xl_usefx.reading.follow.layouts.blocks import lone_cells, without_titles
from xl_usefx.reading.follow.layouts.terms import Changes, Headed, MisfitError, Terms, for_each_column, must
from xl_usefx.reading.follow.rowwise import chosen, each_row, last_marked, mapped
from xl_usefx.reading.grid.cells import Cell, Column, Grid, column_of, text_of
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.lookup import is_blank, meaning_of, meanings, tokens
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.qualifiers import is_tick, says_yes

SECONDS_IN = {
    "days": 86_400.0,
    "seconds": 1.0,
    "milliseconds": 1e-3,
    "microseconds": 1e-6,
    "nanoseconds": 1e-9,
}
NO_PART = "-"
DAYS, QUANTITIES, METHODS = "days", "quantities", "methods"
_MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
_SHORT_MONTH = re.compile(r"([^\W\d_]+)[-. '_]*(\d\d|\d{4})")
# "2022/23", "Printed 30/06/2024" and "Printed 30 June 2024" name no month of the register.
_OTHER_DATE = re.compile(
    r"\d{4} ?[-/–] ?\d\d|\d[-/.]\d\d?[-/.]\d|\b\d\d?\w{0,2} (de )?[^\W\d]+,? (de )?\d{4}|\b\d\d?, \d{4}"
)
_DAY_AND_MONTH = re.compile(r"\d\d?([-/.])\d\d?\1?")
_TITLE_ROWS = 5
_MID_MONTH = 15


def from_parts(sheet: Headed, terms: Terms) -> Grid:
    """`HEADING: DAY + MONTH + YEAR`, with - for a part that has no column."""
    changes: Changes = {}
    for heading, names in terms.items():
        parts = [None if name.strip() == NO_PART else sheet.find(name.strip()) for name in names.split("+")]
        must(len(parts) == 3 and parts[1] is not None)
        day, month, year = map(sheet.below, parts)
        if not changes:  # every row has the first date, so a month or year that is left out is as above
            dated, own = ~each_row(day if parts[0] is not None else month, is_blank), np.arange(sheet.size)
            month, year = (c.take(np.where(dated, last_marked(c.codes > 0), own)) for c in (month, year))
        used = sorted(index for index in parts if index is not None)
        changes |= {**dict.fromkeys(used), used[0]: (heading, mapped(_joined, day, month, year))}
    return sheet.changed(changes)


def _joined(*parts: Cell) -> Cell:
    """As text, so that the reader judges it like any typed date, and in any calendar."""
    day, month, year = ("" if is_blank(part) or number_of(part) == 0 else _whole(part) for part in parts)
    if month.isdecimal() and day and len(year) == 4:
        return f"{year}-{month:0>2}-{day:0>2}"
    if month.isdecimal() and 1 <= int(month) <= 12:
        name = _MONTHS[int(month) - 1]
        return " ".join(filter(None, [name, day, year] if year else [day, name]))
    return " ".join(filter(None, [day, month or ("?" if day or year else ""), year])) or None


def _whole(part: Cell) -> str:
    number = number_of(part)
    return text_of(part if number is None else number)


@lru_cache(maxsize=4096)
def period_in(title: Cell) -> tuple[int, int]:
    """The year and the month that a title names, each 0 if it names none or several."""
    if isinstance(title, date):
        return title.year, title.month
    text, names = text_of(title)[:200], meanings("calendar")
    short = _SHORT_MONTH.fullmatch(text)  # "Jan23" and "Jan '23" are no dates, but they are titles
    if typed := typed_date(f"{short[1]} {short[2]}" if short else text) if number_of(text) is None else None:
        days = [date.fromordinal(day) for day in (typed.dmy, typed.mdy) if day and not typed.marked]
        return next(((day.year, day.month) for day in days if day.day == 1), (0, 0))
    if _OTHER_DATE.search(text):
        return 0, 0
    years = set(map(int, _YEAR.findall(text)))
    months = {int(names[word]) for word in tokens(_YEAR.sub(" ", text)) if names.get(word, "").isdecimal()}
    return years.pop() if len(years) == 1 else 0, months.pop() if len(months) == 1 else 0


def periods_of(sheet: Headed) -> tuple[Column, Column]:
    """By row below: the year and the month of the nearest title above, or else of the sheet's or file's name."""
    grid = sheet.grid
    titles: list[tuple[int, Cell]] = [(0, PurePath(grid.file).stem), (0, grid.sheet)]
    for row in range(max(sheet.row - _TITLE_ROWS, 0), sheet.row):
        titles.append((0, " ".join(text_of(cell) for cell in grid.row(row) if not isinstance(cell, date))))
    titles += _titles(sheet)
    parts = np.zeros((grid.height, 2), np.int64)
    year = month = 0
    for row, title in titles:
        if any(named := period_in(title)):
            # Under "December 2022", a bare "January" is in the next year.
            new_year = row > sheet.row and year > 0 and named[1] == 1 and month == 12
            year, month = named[0] or year + new_year, named[1] or month
            parts[row] = year, month
    below = parts[last_marked(parts.sum(axis=1) > 0)][sheet.row + 1 :]
    years, months = (np.unique(part, return_inverse=True) for part in below.T)
    return column_of(years[0].tolist()).take(years[1]), column_of(months[0].tolist()).take(months[1])


def _titles(sheet: Headed) -> list[tuple[int, Cell]]:
    lone = zip(*lone_cells(sheet), strict=True)
    return [(row, cell) for row, cell in lone if _is_period(cell) and any(period_in(cell))]


def _is_period(cell: Cell) -> bool:
    """A lone cell may be a client number too, so a bare number is no title."""
    if isinstance(cell, date):
        return cell.day == 1
    return isinstance(cell, str) and number_of(cell) is None and not lacks(cell) and len(tokens(cell)) <= 8


def lacks(cell: Cell) -> str:
    """What a date lacks: "month" for a day alone, "year" for a day and month, or else nothing."""
    text = text_of(cell)
    if re.fullmatch(r"(0?[1-9]|[12]\d|3[01])(\.0|st|nd|rd|th|er|º)?", text):
        return "month"
    words = tokens(text) if len(text) < 20 else []
    worded = len(words) > 1 and not _YEAR.search(text) and not words[-1].isdecimal()
    named = (worded and typed_date(f"{text} 2000")) or re.fullmatch(r"[^\W\d]{3,} \d\d?", text)
    return "year" if named or _DAY_AND_MONTH.fullmatch(text) else ""


def completed(sheet: Headed, terms: Terms) -> Grid:
    """`HEADING | HEADING`: the columns whose dates take their year, or month and year, from the titles.

    `HEADING: NEW` gives one a new heading too.
    """
    columns = {sheet.find(name): heading for name, heading in terms.items()}
    years, months = periods_of(sheet)
    sheet = without_titles(sheet, [row for row, _ in _titles(sheet)])
    changes: Changes = {}
    for index, heading in columns.items():
        days = mapped(with_period, sheet.below(index), months, years)
        changes[index] = heading or sheet.headings[index], days
    return sheet.changed(changes)


def with_period(cell: Cell, month: float, year: float) -> Cell:
    lacking, text = lacks(cell), text_of(cell)
    if not year or not lacking or (lacking == "month" and not month):
        return cell
    if lacking == "month":
        return _joined(re.split(r"\D", text)[0], month, year)
    numbers = _DAY_AND_MONTH.fullmatch(text)
    return f"{text.rstrip('-/.')}{numbers[1] if numbers else ' '}{year:.0f}"


@for_each_column
def from_counts(cells: Column, count: str) -> Column:
    """`HEADING: milliseconds since 1970-01-01`"""
    unit, _, since = count.partition(" since ")
    try:
        seconds, origin = SECONDS_IN[unit], datetime.fromisoformat(since)
    except (KeyError, ValueError):
        raise MisfitError from None

    def day(cell: Cell) -> Cell:
        with suppress(OverflowError):
            if number := number_of(cell):
                return (origin + timedelta(0, round(number * seconds))).date()
        return cell

    return mapped(day, cells)


def month_columns(sheet: Headed) -> dict[int, tuple[int, int]]:
    """The year and month of each column that is headed with a month. Its year may be above it, or in a title."""
    found: dict[int, tuple[int, int]] = {}
    year = last = 0
    for index, cell in enumerate(sheet.grid.row(sheet.row)):
        own, month = period_in(cell)
        if month and (isinstance(cell, date) or len(tokens(text_of(cell))) <= 1 + bool(own)):
            above = period_in(sheet.grid.columns[index][sheet.row - 1])[0] if sheet.row else 0
            if not (year := own or above or (year and year + (month <= last))) and sheet.size and not found:
                year = int(number_of(periods_of(sheet)[0][0]) or 0)
            found[index], last = (year, month), month
    return found


def as_visits(sheet: Headed, terms: Terms) -> Grid:
    """`cells: days`, `quantities` or `methods`. A visit with no day is on that of her `start`, or on the 15th."""
    months, holds = month_columns(sheet), terms.get("cells")
    must(months and holds in (DAYS, QUANTITIES, METHODS))
    own_days = mapped(_day_of_month, sheet.below(*sheet.found(terms, "start")))
    changes: Changes = {}
    for number, (index, month) in enumerate(months.items(), 1):
        cells = sheet.below(index)
        days = mapped(partial(_visit, holds == DAYS, *month), cells, own_days)
        changes[index] = f"Visit {number} date", days
        if holds != DAYS:
            heading = f"Visit {number} {'method' if holds == METHODS else 'quantity'}"
            changes[sheet.width + number - 1] = heading, chosen(days.codes > 0, cells, None)
    return sheet.changed(changes)


def _day_of_month(cell: Cell) -> Cell:
    typed = typed_date(cell)
    return float(date.fromordinal(typed.dmy or typed.mdy or typed.ymd).day) if typed else None


def _visit(has_days: bool, year: int, month: int, cell: Cell, own_day: float | None) -> Cell:
    if not is_tick(cell) or meaning_of(cell, "methods") == "none":
        return None
    if has_days and lacks(cell):
        return with_period(cell, float(month), float(year))
    if not year or (has_days and not says_yes(cell)):
        return cell
    return date(year, month, min(int(own_day or _MID_MONTH), monthrange(year, month)[1]))
