"""Noticing dates that are not what they seem."""

import re
from datetime import date

import numpy as np

from xl_usefx.core.arrays import Ints
from xl_usefx.messages import Message, listed, quoted
from xl_usefx.reading.follow.layouts.mistakes import (
    FROM_ROW,
    IN_ORDER,
    LAST,
    ROWS_SINCE,
    SINCE,
    if_swapped,
    last_a_year_late,
    years_out_of_order,
)
from xl_usefx.reading.follow.rowwise import by_row
from xl_usefx.reading.grid.cells import Cell, text_of
from xl_usefx.reading.infer.layouts.as_above import is_resupplied
from xl_usefx.reading.infer.layouts.sketch import Found, Sketch
from xl_usefx.reading.plan.problems import spans
from xl_usefx.reading.vocabulary.dates import is_no_date, likely_day, typed_date
from xl_usefx.reading.vocabulary.headings import has_word, roles_of

_NO_DAY = re.compile(
    r"(?:0+|9+)(?:[-/. ](?:0+|9+|jan\w*|ene\w*)[-/. ](?:0+|9+|1900))?|jan\w* 0+,? \d+"
    r"|0001-01-01|01/01/0001|9999-12-31|(?:31.12|12.31).9999",
    re.IGNORECASE,
)
_ROUND_DAYS = ((1, 1), (12, 30), (12, 31))
_YEAR, _FAR_YEARS = 365.25, 10
_MOST_DAYS = 20_000  # a column with more values has times of day, so a program wrote it
_LEAST_ROWS = 8
_DAY, _TYPED, _TAKEN, _EITHER = range(1, 5)


def placeholders(sheet: Sketch) -> Found | None:
    """Noughts or nines, or the first day of some program's calendar, in place of a date that there is not."""
    known = sheet.some_days(sheet.dates)
    if not known or sheet.settings.years:
        return None
    found = {}
    for index in sheet.dates[1:]:
        column = sheet.column(index)
        commonest = [
            column.values[code] for code in np.argsort(-np.bincount(column.codes), kind="stable")[:30]
        ]
        if nothing := [text_of(cell) for cell in commonest if _is_placeholder(cell, known)]:
            found[index] = nothing
    if not found:
        return None
    told = Message(
        "layout-no-date",
        "In {columns}, {values} means that there is no date.",
        columns=sheet.shown(*found),
        values=listed(dict.fromkeys(quoted(text) for each in found.values() for text in each)),
    )
    return Found({sheet.name(index): " + ".join(nothing) for index, nothing in found.items()}, told)


def _is_placeholder(cell: Cell, known: list[int]) -> bool:
    if cell is None or is_no_date(cell) or "+" in text_of(cell):
        return False
    if _NO_DAY.fullmatch(text_of(cell)):
        return len(text_of(cell)) > 1
    if not (day := likely_day(cell)) or date.fromordinal(day).timetuple()[1:3] not in _ROUND_DAYS:
        return False
    return min((abs(day - other) for other in known if other != day), default=0) > _FAR_YEARS * _YEAR


def _sort_of(cell: Cell) -> int:
    """A date with a day past 12; text with such a day; a date that could be swapped; or text that has two readings."""
    if not (typed := typed_date(cell)) or not (typed.converted or typed.numeric):
        return 0
    if typed.converted:
        return _TAKEN if typed.swapped else _DAY
    return _EITHER if typed.dmy and typed.mdy else _TYPED


def swapped(sheet: Sketch) -> Found | None:
    """From some row or day on, days up to 12 are dates and later days are text: the spreadsheet had the other order."""
    if sheet.settings.swapped is not None or sheet.settings.calendar not in (None, "gregorian"):
        return None
    values = [cell for each in sheet.dates for cell in sheet.column(each).values[1:_MOST_DAYS]]
    # Beside the headings, some are text and some are not.
    if not len(sheet.dates) < sum(type(cell) is str and cell[4:5] != "-" for cell in values) < len(values):
        return None
    sorts, meant = (
        np.array([by_row(sheet.below(at), read) for at in sheet.dates]) for read in (_sort_of, if_swapped)
    )
    days = np.array(list(map(sheet.days, sheet.dates)))
    if not (sorts == _TYPED).any() or (sorts == _EITHER).any():
        return None
    sound, typed = (np.flatnonzero((sorts == sort).any(axis=0)) for sort in (_DAY, _TYPED))
    terms, below = {"in": sheet.names(sheet.dates)}, np.arange(sheet.size)
    if (after := max([-1, *sound[-1:].tolist()]) + 1) <= typed[0]:
        firsts = range(after, int(typed[0]) + 1)[-40:] if after else range(1)
        first = min(firsts, key=lambda row: abs(_steps(np.where(below >= row, meant[0], days[0]))).sum())
        moved = (below >= first) & (meant > 0)
        terms[FROM_ROW] = str(sheet.row + first + 2)
    elif since := _between(days[sorts == _DAY], meant[sorts == _TYPED]):
        moved, terms[SINCE] = meant >= since.toordinal(), since.isoformat()
    elif since := _between(days[0][sound], meant[0][typed]):
        moved, terms[ROWS_SINCE] = (meant[0] >= since.toordinal()) & (meant > 0), since.isoformat()
    else:
        return None
    if not (changed := int((moved & (sorts == _TAKEN) & (meant != days)).sum())):
        return None
    told = Message(
        "layout-swapped",
        "A spreadsheet swapped day and month in {n:,} date, where the day is 12 or less.",
        "A spreadsheet swapped day and month in {n:,} dates, where the day is 12 or less.",
        n=changed,
    )
    before, now = (int((_steps(each) < 0).sum()) for each in (days[0], np.where(moved[0], meant[0], days[0])))
    if before >= 2 and 4 * now <= before:  # only so is the book in order
        return Found(terms, told)
    as_they_are = Message("layout-not-swapped", "The dates are right as they stand.")
    # Where the whole of a column is so, the reader asks by itself.
    wholly = not ((sorts == _TYPED).any(axis=1) & (sorts == _DAY).any(axis=1)).any()
    return None if wholly and changed >= 3 else Found(terms, told).unless(as_they_are)


def _between(sound: Ints, typed: Ints) -> date | None:
    """The day on which the one sort gave way to the other, if it did. That is likeliest at a new year."""
    if sound.max() >= typed.min():
        return None
    return max(date.fromordinal(sound.max() + 1), date(date.fromordinal(typed.min()).year, 1, 1))


def _steps(days: Ints) -> Ints:
    return np.diff(days[days > 0])


def wrong_years(sheet: Sketch) -> Found | None:
    if (key := sheet.key) is None or sheet.settings.years or len(sheet.column(key).values) > _MOST_DAYS:
        return None
    days, is_log = sheet.days(key), "start" not in sheet.roles
    steps, few = _steps(days), max(1, int(np.count_nonzero(days)) // 10)
    if len(steps) < _LEAST_ROWS:
        return None
    how, (found, others) = IN_ORDER, (dict[int, int](), 0)
    if ((steps < -200).any() or (steps[:few] > 300).any()) and (steps < -31).sum() <= few:
        found, others = years_out_of_order(days)
    if not found or others > len(found) / 4 or len(found) > few:
        how, found = LAST, last_a_year_late(days) if is_log else {}
        gaps = np.sort(np.diff(np.unique(days[days > 0]))) if found else days[:0]
        if len(gaps) < _LEAST_ROWS or gaps[-1] < 2 * gaps[-2] or not _was_due(sheet, key, *found):
            return None
    rows = sheet.grid.own_rows(np.array(sorted(found)) + sheet.row + 1) + 1
    told = Message(
        "layout-wrong-year",
        "In row {rows}, the date in {column} has the wrong year: it fits the other rows a year earlier or later.",
        "In rows {rows}, the dates in {column} have the wrong year: they fit the other rows a year earlier or later.",
        n=len(rows),
        rows=spans(rows.tolist(), 8),
        column=sheet.shown(key),
    )
    mended = Found({sheet.name(key): how}, told)
    # A clerk writes the old year for some weeks of the new one, and nobody comes after the book is closed.
    if is_log and all(day < days[row] or date.fromordinal(day).month <= 2 for row, day in found.items()):
        return mended
    return mended.unless(Message("layout-years-right", "The years are right as they stand."))


def _was_due(sheet: Sketch, key: int, row: int) -> bool:
    """Whether a late visit is for supplies, and after the cutoff. A device can be taken out at any time."""
    method, cutoff = sheet.playing("method"), sheet.settings.cutoff
    supplied = method is not None and is_resupplied(sheet.below(method)[row])
    return supplied and (not cutoff or sheet.days(key)[row] > cutoff.toordinal())


def planned_end(sheet: Sketch) -> Found | None:
    """An end that is whole years after the start, for all, is when the device expires. Another date is her status's."""
    start, ends = sheet.playing("start"), sheet.roles.get("stop", [])
    if start is None or len(ends) != 1 or sheet.playing("status", "reason") is None:
        return None
    if sheet.named(sheet.settings.column.get("stop", "")) or (sheet.column(ends[0]).codes > 0).mean() < 0.5:
        return None
    begun = sheet.days(start)
    years = (sheet.days(ends[0]) - begun)[begun > 0] / _YEAR
    if len(years) < 3 or ((np.abs(years - years.round()) < 0.015) & (years > 0.5)).mean() < 0.9:
        return None
    others = [
        index
        for index, heading in enumerate(sheet.headings)
        if index not in (start, ends[0])
        and roles_of(heading).keys() <= {"visit_date", "last_seen"}
        and (not has_word(heading, "other date word") or has_word(heading, "date"))
        and sheet.holds(index, lambda cell: not isinstance(cell, float) and typed_date(cell))
        and ((days := sheet.days(index)) >= begun)[days > 0].mean() > 0.9
        and (days > begun)[days > 0].mean() > 0.5
    ]
    if not others:
        return None
    readings = [{sheet.name(ends[0]): "Planned expiry", sheet.name(each): "Date stopped"} for each in others]
    said = [
        Message(
            "layout-planned-end",
            "{planned} is when her device expires, and {actual} is when she stopped or was last seen.",
            planned=sheet.shown(ends[0]),
            actual=sheet.shown(each),
        )
        for each in others
    ]
    return Found(readings[0], said[0]).or_else(dict(zip(said[1:], readings[1:], strict=True)))
