"""Dates that are not what they seem: a placeholder, day and month swapped, or a wrong year."""

from bisect import bisect_right
from contextlib import suppress
from datetime import date

import numpy as np

from xl_usefx.core.arrays import Ints
from xl_usefx.reading.follow.layouts.terms import Changes, Headed, MisfitError, Terms, for_each_column, must
from xl_usefx.reading.follow.rowwise import by_row, chosen, last_marked, mapped
from xl_usefx.reading.grid.cells import Cell, Column, Grid, text_of
from xl_usefx.reading.vocabulary.dates import typed_date

IN_ORDER, LAST = "in order", "last"
SINCE, ROWS_SINCE, FROM_ROW = "since", "rows since", "from row"
_LEEWAY = 7  # days by which a book that is kept in order may be out of it
_FAR = 200  # days


def days_in(cells: Column) -> Ints:
    """By row, the day or 0, in the order that reads more of the column."""
    day_first, month_first = np.array(list(map(_both_ways, cells.values))).T
    days: Ints = max(day_first, month_first, key=np.count_nonzero)[cells.codes]
    return days


def _both_ways(cell: Cell) -> tuple[int, int]:
    if isinstance(cell, str) and len(cell) == len("2024-06-30") and cell[4] == "-":  # the usual form, quickly
        with suppress(ValueError):
            cell = date.fromisoformat(cell)
    if isinstance(cell, date):
        return cell.toordinal(), cell.toordinal()
    return (typed.dmy, typed.mdy) if (typed := typed_date(cell)) else (0, 0)


@for_each_column
def without_placeholders(cells: Column, values: str) -> Column:
    """`HEADING: 1970-01-01`, with + between several."""
    nothing = {each.strip() for each in values.split("+")}
    return mapped(lambda cell: None if text_of(cell) in nothing else cell, cells)


def if_swapped(cell: Cell) -> int:
    """The day that was typed, if a spreadsheet has the other order. What it could not take is text."""
    typed = typed_date(cell)
    if not typed or typed.month_only:
        return 0
    return typed.swapped if typed.converted else typed.dmy + typed.mdy if not (typed.dmy and typed.mdy) else 0


def swapped_back(sheet: Headed, terms: Terms) -> Grid:
    """`in: HEADING + HEADING`, with `from row: 40`, `since: 2023-01-01`, or `rows since`, by the first column."""
    try:
        first = int(terms.get(FROM_ROW, 0))
        since = {name: date.fromisoformat(terms.get(name, "0001-01-01")) for name in (SINCE, ROWS_SINCE)}
    except ValueError:
        raise MisfitError from None
    rows = np.arange(sheet.row + 1, sheet.grid.height) + 1 >= first
    changes: Changes = {}
    for index in sheet.find_all(terms.get("in", "?")):
        cells = sheet.below(index)
        days = by_row(cells, if_swapped)
        if ROWS_SINCE in terms and not changes:
            rows &= days >= since[ROWS_SINCE].toordinal()
        meant = mapped(lambda cell: date.fromordinal(if_swapped(cell) or 1), cells)
        changes[index] = chosen(rows & (days >= since[SINCE].toordinal()), meant, cells)
    return sheet.changed(changes)


def a_year_on(day: int, years: int) -> int:
    old = date.fromordinal(day)
    year = min(max(old.year + years, 1), 9999)
    return old.replace(year=year, day=min(old.day, 28) if old.month == 2 else old.day).toordinal()


def years_out_of_order(days: Ints) -> tuple[dict[int, int], int]:
    """By row, the true day of each date that is in order a year sooner or later; and how many fit no year."""
    rows = np.flatnonzero(days)
    days = days[rows]
    kept = np.zeros(len(days), bool)
    kept[_longest_in_order(days.tolist())] = True
    before = np.where(np.cumsum(kept) > 0, days[last_marked(kept)], 0)
    after = np.where(np.cumsum(kept[::-1]) > 0, days[::-1][last_marked(kept[::-1])], 0)[::-1]
    found, others = dict[int, int](), 0
    # On a sheet for the new year, its first days may have the old year.
    for gap in np.flatnonzero(np.diff(days[: max(2, len(days) // 10)]) > 365 - 31)[:1].tolist():
        early = [a_year_on(day, 1) for day in days[: gap + 1].tolist()]
        if kept[gap + 1] and days[gap + 1] - 31 <= min(early) and max(early) <= days[gap + 1] + _LEEWAY:
            found = dict(zip(rows.tolist(), early, strict=False))
    for place in np.flatnonzero(~kept).tolist():
        day, low, high = int(days[place]), before[place], after[place]
        if low - 31 <= day <= (high or low) + 31:
            continue
        meant = a_year_on(day, 1 if day < low else -1)
        far = low and max(low - day, day - (high or low)) > _FAR
        if far and low - _LEEWAY <= meant <= (high or low + 31) + _LEEWAY:
            found[int(rows[place])] = meant
        else:
            others += 1
    return found, others


def _longest_in_order(days: list[int]) -> list[int]:
    ends, places, previous = list[int](), list[int](), list[int]()
    for place, day in enumerate(days):
        length = bisect_right(ends, day)
        ends[length : length + 1], places[length : length + 1] = [day], [place]
        previous.append(places[length - 1] if length else -1)
    chain = places[-1:]
    while chain and previous[chain[-1]] >= 0:
        chain.append(previous[chain[-1]])
    return chain


def last_a_year_late(days: Ints) -> dict[int, int]:
    """The one date that lies far beyond all others, where a year earlier it would be among them."""
    if np.count_nonzero(days) < 3:
        return {}
    second, last = np.argpartition(days, (-2, -1))[-2:].tolist()
    meant = a_year_on(int(days[last]), -1)
    return {last: meant} if days[last] - days[second] > _FAR and meant <= days[second] + 31 else {}


@for_each_column
def with_true_years(cells: Column, how: str) -> Column:
    """`HEADING: in order`, or `HEADING: last`."""
    must(how in (IN_ORDER, LAST))
    found = years_out_of_order(days_in(cells))[0] if how == IN_ORDER else last_a_year_late(days_in(cells))
    codes = cells.codes.copy()
    codes[list(found)] = len(cells.values) + np.arange(len(found))
    return Column(codes, [*cells.values, *map(date.fromordinal, found.values())])
