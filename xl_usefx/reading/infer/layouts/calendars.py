"""Noticing a method for each month: in a list, in a row a month, or in a row for each run of months."""

import re
from collections import Counter

import numpy as np

from xl_usefx.messages import Message
from xl_usefx.reading.follow.layouts.calendars import EARLIEST, LATEST, month_number
from xl_usefx.reading.follow.layouts.terms import by_row, has_listed, rows_where
from xl_usefx.reading.grid.cells import Cell, text_of
from xl_usefx.reading.infer.layouts.sketch import MOST, Found, Sketch
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.ids import women_by_id
from xl_usefx.reading.vocabulary.lookup import meaning_of
from xl_usefx.reading.vocabulary.numbers import number_of

_LIST = re.compile(r"(?: ?\w{0,2} ?[,;]){11,} ?\w{0,2}")
_CODE_BOOKS = {"dhs": "DHS", "pma": "PMA"}


def in_lists(sheet: Sketch) -> Found | None:
    if sheet.dates and sheet.parts > 3:
        return None
    lists = {
        index: [re.split(r" ?[,;] ?", text_of(cell)) for cell in sheet.sample(index)]
        for index in range(sheet.width)
        if any(_is_list(cell) for cell in sheet.grid.columns[index].values[:5])
        and sheet.holds(index, _is_list)
    }
    filled = {
        index: np.mean([bool(word) for months in each for word in months]) for index, each in lists.items()
    }
    use = max(filled, key=filled.__getitem__, default=None)
    if use is None or filled[use] < 0.5:
        return None
    # The months after the interview are blank, and a birth follows a pregnancy.
    votes = Counter(
        LATEST if text.startswith(",") or "B,P" in text else EARLIEST
        for text in map(",".join, lists[use])
        if text.startswith(",") or text.endswith(",") or "B,P" in text or "P,B" in text
    )
    order, other = (EARLIEST, LATEST) if votes[EARLIEST] > votes[LATEST] else (LATEST, EARLIEST)
    codes = "dhs" if any({"N", "L", "W"} & set(months) for months in lists[use]) else "pma"
    why = [index for index in lists if filled[index] < filled[use] / 2][:1]
    terms = {"methods": sheet.name(use), **({"reasons": sheet.name(*why)} if why else {}), "codes": codes}
    told = Message(
        "layout-calendar-lists",
        "There is a list with a code for each month in {columns}. The codes are read as {survey}'s.",
        columns=sheet.shown(use, *why),
        survey=_CODE_BOOKS[codes],
    )
    found = Found({**terms, "order": order}, told)
    if votes or has_listed(sheet.headings[use], "pma list"):
        return found
    return found.or_else(
        Message("layout-latest-first", "Each list begins with the latest month."),
        {
            Message("layout-earliest-first", "Each list begins with the earliest month."): {
                **terms,
                "order": other,
            }
        },
    )


def _is_list(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_LIST.fullmatch(cell))


def _is_century_month(cell: Cell) -> bool:
    return 900 <= (number_of(cell) or 0) <= 1800


def in_rows(sheet: Sketch) -> Found | None:
    """A woman's rows cover her months one after another, with months of no use among them."""
    ids, method, reason = sheet.playing("id"), sheet.headed("event method"), sheet.headed("event reason")
    method = sheet.playing("method") if method is None else method
    reason = sheet.playing("reason") if reason is None else reason
    if (
        ids is None
        or method is None
        or "calendar_use" in sheet.roles
        or not any(map(_is_no_use, sheet.sample(method)))
    ):
        return None
    if len(sheet.grid.columns[ids].values) > sheet.size or "quantity" in sheet.roles:
        return None
    interview = sheet.headed("interview month")
    timed = [
        index
        for index in range(sheet.width)
        if index not in (ids, method, reason, interview)
        and (sheet.holds(index, _is_century_month, 1) or sheet.holds(index, _is_month, 1))
    ][:6]
    woman = women_by_id(sheet.below(ids))
    months = {index: by_row(sheet.below(index), month_number) for index in timed}
    best = (MOST, -1, -1)
    for first in timed:
        order = np.lexsort((months[first], woman))
        same = np.diff(woman[order]) == 0
        for last in timed if same.any() else ():
            follows = (months[first][order][1:] == months[last][order][:-1] + 1)[same].mean()
            best = (
                max(best, (follows, first, last)) if (months[last] >= months[first]).mean() > MOST else best
            )
    _, first, last = best
    if first < 0:
        return None
    named = {"id": ids, "month": first, "until": last if last != first else None, "method": method}
    named |= {"reason": reason, "interview": interview}
    terms = {name: sheet.name(index) for name, index in named.items() if index is not None}
    coded = sheet.holds(method, lambda cell: len(text_of(cell)) <= 2, 0.5)
    survey = sheet.holds(first, _is_century_month) or any(cell in ("P", "B") for cell in sheet.sample(method))
    terms["codes"] = "dhs" if survey and (coded or sheet.holds(first, _is_century_month)) else "own"
    order = np.lexsort((months[first], woman))
    firsts = order[np.diff(woman[order], prepend=-1) != 0]
    # A survey's calendar opens in one month for all, whatever they use. A clinic's opens as each woman starts.
    if (
        rows_where(sheet.below(method), _is_no_use)[firsts].mean() < 1 - MOST
        and len(set(months[first][firsts])) > 1
    ):
        terms["first"] = "start"
    told = Message(
        "layout-calendar-rows",
        "The rows give each woman's method in each month, and are read as a survey's calendar: {rows:,} rows make"
        " {women:,} women.",
        rows=sheet.size,
        women=len(firsts),
    )
    return Found(terms, told)


def _is_no_use(cell: Cell) -> bool:
    return text_of(cell) in ("0", "P", "B") or meaning_of(cell, "methods") == "none"


def _is_month(cell: Cell) -> bool:
    """A month and year, or the first day of a month."""
    typed = typed_date(cell) if number_of(cell) is None else None
    return (
        1 in (typed.written[1:] if typed.numeric else [typed.written[2] or 1])
        if typed
        else 190_000 < (number_of(cell) or 0) < 210_000
    )
