"""A method for each month, in any form, made into the DHS calendar: a row for each woman, with two lists."""

import re
from collections.abc import Iterable
from datetime import date
from functools import cache, partial
from itertools import pairwise

import numpy as np

from xl_usefx.reading.follow.kinds.dhs.strings import BETWEEN, NO_USE, PLACES
from xl_usefx.reading.follow.layouts.terms import Headed, Terms, must
from xl_usefx.reading.follow.rowwise import by_row, only, sorted_rows
from xl_usefx.reading.grid.cells import Cell, Grid, column_of, text_of
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.ids import women_by_id
from xl_usefx.reading.vocabulary.lookup import entries, is_blank, key_of, meaning_of
from xl_usefx.reading.vocabulary.numbers import number_of

CODES = ("dhs", "pma", "own")
LATEST, EARLIEST = "latest first", "earliest first"
_NO_METHOD, _UNKNOWN = "0", "?"
_CENTURY_MONTHS = range(600, 2400)  # 1950 to 2099
_Calendar = tuple[list[str], list[str] | None]  # by month: her methods; and her reasons, if they were asked


def month_number(cell: Cell) -> int:
    """The century-month code of a date, a month, or such a code: 1 is January 1900. 0 if it is none."""
    if (number := number_of(cell)) is not None and number in _CENTURY_MONTHS:
        return int(number)
    if number is not None and number.is_integer() and 190_001 <= number <= 209_912:
        cell = f"{number // 100:.0f}-{number % 100:.0f}"
    typed = typed_date(cell) if number is None or number > 20_000 else None
    if not typed or not (typed.dmy or typed.mdy):
        return 0
    # 03/01/2023 stands for a month, so its 1 is the day.
    day = min((date.fromordinal(day) for day in (typed.dmy, typed.mdy) if day), key=lambda day: day.day != 1)
    return 12 * (day.year - 1900) + day.month


def from_lists(sheet: Headed, terms: Terms) -> Grid:
    """`methods: HEADING | reasons: HEADING | order: latest first | codes: pma`"""
    use, (why,) = sheet.find(terms.get("methods")), sheet.found(terms, "reasons")
    must(terms.get("order") in (LATEST, EARLIEST) and terms.get("codes") in CODES)
    uses, whys, step = sheet.below(use), sheet.below(why), -1 if terms["order"] == LATEST else 1

    def months(cell: Cell, what: str) -> list[str]:
        return [_word(each.strip(), terms["codes"], what) for each in re.split("[;,]", text_of(cell))][::step]

    def calendar(row: int) -> _Calendar:
        methods = months(uses[row], "method")
        reasons = [""] * len(methods) if whys[row] is None else months(whys[row], "reason")
        if len(reasons) != len(methods):
            return ["", _UNKNOWN], None  # the reader refuses a calendar with a gap
        filled = [place for place, word in enumerate(methods) if word]
        span = slice(min(filled, default=0), max(filled, default=-1) + 1)
        return methods[span], None if why is None else reasons[span]

    return _with_calendars(sheet, [use, why], list(map(calendar, range(sheet.size))), terms["codes"])


def from_rows(sheet: Headed, terms: Terms) -> Grid:
    """`id: HEADING | month: HEADING | method: HEADING | codes: dhs`, for a row a month.

    A row for several months has `until: HEADING` too. `reason` and `interview` name those columns. With
    `first: start`, use in her first month began then.
    """
    names = [name for name in ("id", "month", "method", "until", "reason", "interview") if name in terms]
    must(names[:3] == ["id", "month", "method"] and terms.get("codes") in CODES)
    index = {name: sheet.find(terms[name]) for name in names}
    woman, month = women_by_id(sheet.below(index["id"])), by_row(sheet.below(index["month"]), month_number)
    until = by_row(sheet.below(index["until"]), month_number) if "until" in index else month
    interview = by_row(sheet.below(index["interview"]), month_number) if "interview" in index else until
    methods, reasons = (
        by_row(sheet.below(index.get(what)), partial(_word, codes=terms["codes"], what=what), object)
        for what in ("method", "reason")
    )
    rows = sorted_rows((woman > 0) | (month > 0), woman, month)
    begins = np.flatnonzero(np.diff(woman[rows], prepend=-1))
    calendars = []
    for hers in np.split(rows, begins[1:]) if rows.size else ():
        # With the interview's month, episodes of no use may be left out. Without it, a gap is a missing row.
        gap = _NO_METHOD if "interview" in index and "until" in index else ""
        end = int(interview[hers].max())
        start = max(int(month[hers[0]]), end - PLACES + 1)
        use, why = [gap] * (end - start + 1), [""] * (end - start + 1)
        done = -1
        for row, first, last in np.array([hers, month[hers] - start, until[hers] - start]).T.tolist():
            span = range(max(first, 0), min(last + 1, len(use)))
            for place in span:
                use[place] = methods[row] if place > done or use[place] == methods[row] else ""
            if span and last < len(why):
                why[last], done = reasons[row], max(done, last)
        if not month[hers[0]] or not woman[hers[0]]:
            use, why = ["", _UNKNOWN], ["", ""]
        if terms.get("first") == "start" and start == month[hers[0]]:
            use, why = [_NO_METHOD, *use], ["", *why]
        calendars.append((use, why if "reason" in index else None))
    order = np.argsort(rows[begins])
    women = sheet.keeping(rows[begins][order])
    # A column that varies among her rows is about a month or an episode, and not about the woman.
    again = ~only(begins, len(rows))[1:]
    varying = [each for each in range(sheet.width) if np.diff(sheet.below(each).codes[rows])[again].any()]
    used = {*varying} - {index["id"]} | {index[name] for name in names[1:]}
    return _with_calendars(women, used, [calendars[each] for each in order.tolist()], terms["codes"])


def _word(cell: Cell, codes: str, what: str) -> str:
    """A DHS code, or a word. A code that is not known must not pass for DHS's."""
    if is_blank(cell) and meaning_of(cell, "methods") != "none":
        return ""
    key, text = key_of(cell), text_of(cell).replace(BETWEEN, " ")
    if known := _codes(f"{codes} {what}").get(key) or _codes(f"any {what}").get(key):
        return known.strip("-")
    if what == "method" and meaning_of(cell, "methods") == "none":
        return _NO_METHOD
    return f"code {text}" if (len(text) == 1 and codes != "dhs") or key.isdecimal() else text


@cache
def _codes(section: str) -> dict[str, str]:
    pairs = (word.split(" = ") for meaning, word in entries("layouts") if meaning == section)
    return {key_of(code): name for code, name in pairs}


def _with_calendars(
    sheet: Headed, used: Iterable[int | None], calendars: list[_Calendar], codes: str
) -> Grid:
    """Each calendar runs from her first month to her interview.

    In a survey that asks for reasons, DHS counts no stop without one.
    """
    uses, whys, places = list[Cell](), list[Cell](), list[Cell]()
    for use, why in calendars:
        if why is None or codes == "own":
            why = [*(why or [""] * len(use))]
            for month, (word, after) in enumerate(pairwise(use)):
                if word != after and not why[month]:  # the reason may be in the month after
                    why[month] = (why[month + 1] if after in NO_USE else "") or _UNKNOWN
        uses.append(BETWEEN.join([*use[-PLACES:], ""]))
        whys.append(BETWEEN.join([*why[-PLACES:], ""]))
        places.append(PLACES + 1.0 - len(use[-PLACES:]) if use else None)
    new = zip(("Calendar use", "Calendar reasons", "Interview place"), (uses, whys, places), strict=True)
    return sheet.changed(
        {index: None for index in used if index is not None}
        | {sheet.width + number: (heading, column_of(cells)) for number, (heading, cells) in enumerate(new)}
    )
