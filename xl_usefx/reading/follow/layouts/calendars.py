"""A method for each month, in any form, made into the DHS calendar: a row for each woman, with two lists."""

from collections.abc import Sequence
from datetime import date
from functools import cache
from itertools import pairwise

import numpy as np

from xl_usefx.core.arrays import Ints
from xl_usefx.reading.follow.kinds.dhs.strings import BETWEEN, PLACES
from xl_usefx.reading.follow.layouts.terms import Headed, MisfitError, Terms, by_row, mapped
from xl_usefx.reading.grid.cells import Cell, Column, Grid, column_of, text_of
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.ids import women_by_id
from xl_usefx.reading.vocabulary.lookup import entries, is_blank, key_of, meaning_of
from xl_usefx.reading.vocabulary.numbers import number_of

CODES = ("dhs", "pma", "own")
LATEST, EARLIEST = "latest first", "earliest first"
_NO_METHOD, _UNKNOWN = "0", "?"
_NO_USE = (_NO_METHOD, "P", "B", "T")
_CENTURY_MONTHS = range(600, 2400)  # 1950 to 2099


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
    use = sheet.find(terms.get("methods"))
    why = sheet.find(terms["reasons"]) if "reasons" in terms else None
    if terms.get("order") not in (LATEST, EARLIEST) or terms.get("codes") not in CODES:
        raise MisfitError

    def months(cell: Cell, what: str) -> list[str]:
        words = [
            _word(each.strip(), terms["codes"], what) for each in text_of(cell).replace(";", ",").split(",")
        ]
        return words[::-1] if terms["order"] == LATEST else words

    def calendar(row: int) -> tuple[list[str], list[str] | None]:
        methods = months(uses[row], "method")
        reasons = None if whys is None or whys[row] is None else months(whys[row], "reason")
        if reasons is not None and len(reasons) != len(methods):
            return ["", _UNKNOWN], None  # the reader refuses a calendar with a gap
        while methods and not methods[-1]:
            methods.pop()
        first = next((place for place, word in enumerate(methods) if word), 0)
        return methods[first:], None if whys is None else (reasons or [""] * len(methods))[
            first : len(methods)
        ]

    uses, whys = sheet.below(use), None if why is None else sheet.below(why)
    return _with_calendars(sheet, [use, why], list(map(calendar, range(sheet.size))), terms["codes"])


def from_rows(sheet: Headed, terms: Terms) -> Grid:
    """`id: HEADING | month: HEADING | method: HEADING | codes: dhs`, for a row a month.

    A row for several months has `until: HEADING` too. `reason` and `interview` name those columns. With
    `first: start`, use in her first month began then.
    """
    names = [name for name in ("id", "month", "method", "until", "reason", "interview") if name in terms]
    if names[:3] != ["id", "month", "method"] or terms.get("codes") not in CODES:
        raise MisfitError
    index = {name: sheet.find(terms[name]) for name in names}
    woman = women_by_id(sheet.below(index["id"]))
    month, until, interview = (
        by_row(sheet.below(index.get(name, index.get(fallback, index["month"]))), month_number)
        for name, fallback in (("month", ""), ("until", ""), ("interview", "until"))
    )
    methods, reasons = (
        mapped(
            lambda cell, what=what: _word(cell, terms["codes"], what),
            sheet.below(index.get(what, index["method"])),
        )
        for what in ("method", "reason")
    )
    rows = np.flatnonzero((woman > 0) | (month > 0))
    rows = rows[np.lexsort((month[rows], woman[rows]))]
    begins = np.flatnonzero(np.diff(woman[rows], prepend=-1))
    calendars = []
    for hers in np.split(rows, begins[1:]) if rows.size else ():
        # With the interview's month, episodes of no use may be left out. Without it, a gap is a missing row.
        gap = _NO_METHOD if "interview" in index and "until" in index else ""
        end = int(interview[hers].max())
        start = max(int(month[hers[0]]), end - PLACES + 1)
        use, why = [gap] * (end - start + 1), [""] * (end - start + 1)
        done = -1
        for row, first, last in zip(
            hers.tolist(), (month[hers] - start).tolist(), (until[hers] - start).tolist(), strict=True
        ):
            span = range(max(first, 0), min(last + 1, len(use)))
            word = text_of(methods[row])
            for place in span:
                use[place] = word if place > done or use[place] == word else ""
            if span and last < len(why):
                why[last], done = text_of(reasons[row]), max(done, last)
        if not month[hers[0]] or not woman[hers[0]]:
            use, why = ["", _UNKNOWN], ["", ""]
        if terms.get("first") == "start" and start == month[hers[0]]:
            use, why = [_NO_METHOD, *use], ["", *why]
        calendars.append((use, why if "reason" in index else None))
    order = np.argsort(rows[begins])
    women = sheet.keeping(rows[begins][order])
    varying = [each for each in range(sheet.width) if _varies(sheet.below(each), rows, begins)]
    used = [*(index[name] for name in names[1:]), *(each for each in varying if each != index["id"])]
    return _with_calendars(women, used, [calendars[each] for each in order.tolist()], terms["codes"])


def _varies(column: Column, rows: Ints, begins: Ints) -> bool:
    """Such a column is about a month or an episode, and not about the woman."""
    changes = np.diff(column.codes[rows], prepend=-1) != 0
    changes[begins] = False
    return bool(changes.any())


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
    sheet: Headed,
    used: Sequence[int | None],
    calendars: Sequence[tuple[list[str], list[str] | None]],
    codes: str,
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
                    why[month] = (why[month + 1] if after in _NO_USE else "") or _UNKNOWN
        uses.append(BETWEEN.join([*use[-PLACES:], ""]))
        whys.append(BETWEEN.join([*why[-PLACES:], ""]))
        places.append(PLACES + 1.0 - len(use[-PLACES:]) if use else None)
    new = zip(("Calendar use", "Calendar reasons", "Interview place"), (uses, whys, places), strict=True)
    return sheet.changed(
        {index: None for index in used if index is not None}
        | {sheet.width + number: (heading, column_of(cells)) for number, (heading, cells) in enumerate(new)}
    )
