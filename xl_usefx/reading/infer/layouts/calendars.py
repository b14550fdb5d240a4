"""Noticing a method for each month: in a list, in a row a month, or in a row for each run of months."""

import re
from collections import Counter
from itertools import chain

import numpy as np

from xl_usefx.messages import Message
from xl_usefx.reading.follow.layouts.calendars import EARLIEST, LATEST, month_number
from xl_usefx.reading.follow.layouts.terms import has_listed
from xl_usefx.reading.follow.rowwise import by_row, in_turn
from xl_usefx.reading.grid.cells import Cell, text_of
from xl_usefx.reading.infer.layouts.sketch import MOST, Found, Sketch, first_of
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.ids import women_by_id
from xl_usefx.reading.vocabulary.lookup import meaning_of
from xl_usefx.reading.vocabulary.numbers import number_of

_LIST = re.compile(r"(?: ?\w{0,2} ?[,;]){11,} ?\w{0,2}")


def in_lists(sheet: Sketch) -> Found | None:
    if sheet.dates and sheet.parts > 3:
        return None
    quickly = (index for index in range(sheet.width) if any(map(_is_list, sheet.column(index).values[:5])))
    lists = {
        index: [re.split(r" ?[,;] ?", text_of(cell)) for cell in sheet.sample(index)]
        for index in quickly
        if sheet.holds(index, _is_list)
    }
    filled = {index: np.mean(list(map(bool, chain(*each)))) for index, each in lists.items()}
    use = max(filled, key=filled.__getitem__, default=None)
    if use is None or filled[use] < 0.5:
        return None
    # The months after the interview are blank, and a birth follows a pregnancy.
    votes = Counter(
        LATEST if text.startswith(",") or "B,P" in text else EARLIEST
        for text in map(",".join, lists[use])
        if text.startswith(",") or text.endswith(",") or "B,P" in text or "P,B" in text
    )
    order = EARLIEST if votes[EARLIEST] > votes[LATEST] else LATEST
    codes = "dhs" if any({"N", "L", "W"} & set(months) for months in lists[use]) else "pma"
    why = [index for index in lists if filled[index] < filled[use] / 2][:1]
    terms = sheet.terms({"methods": use, "reasons": first_of(*why)}) | {"codes": codes}
    told = Message(
        "layout-calendar-lists",
        "There is a list with a code for each month in {columns}. The codes are read as {survey}'s.",
        columns=sheet.shown(use, *why),
        survey=codes.upper(),
    )
    found = Found({**terms, "order": order}, told)
    if votes or has_listed(sheet.headings[use], "pma list"):
        return found
    latest = Message("layout-latest-first", "Each list begins with the latest month.")
    earliest = Message("layout-earliest-first", "Each list begins with the earliest month.")
    return found.or_else({earliest: {**terms, "order": EARLIEST}}, latest)


def _is_list(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_LIST.fullmatch(cell))


def _is_century_month(cell: Cell) -> bool:
    return 900 <= (number_of(cell) or 0) <= 1800


def in_rows(sheet: Sketch) -> Found | None:
    """A woman's rows cover her months one after another, with months of no use among them."""
    ids, interview = sheet.playing("id"), sheet.headed("interview month")
    method = first_of(sheet.headed("event method"), sheet.playing("method"))
    reason = first_of(sheet.headed("event reason"), sheet.playing("reason"))
    if ids is None or method is None or "calendar_use" in sheet.roles or "quantity" in sheet.roles:
        return None
    if not any(map(_is_no_use, sheet.sample(method))) or len(sheet.column(ids).values) > sheet.size:
        return None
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
        before, this = in_turn(woman >= 0, woman, months[first])
        for last in timed if this.size else ():
            if (months[last] >= months[first]).mean() > MOST:
                best = max(best, ((months[first][this] == months[last][before] + 1).mean(), first, last))
    _, first, last = best
    if first < 0:
        return None
    named = {"id": ids, "month": first, "until": last if last != first else None, "method": method}
    terms = sheet.terms(named | {"reason": reason, "interview": interview})
    coded = sheet.holds(method, lambda cell: len(text_of(cell)) <= 2, 0.5)
    survey = sheet.holds(first, _is_century_month) or (coded and {"P", "B"} & set(sheet.sample(method)))
    terms["codes"] = "dhs" if survey else "own"
    firsts = np.delete(np.arange(sheet.size), in_turn(woman >= 0, woman, months[first])[1])
    # A survey's calendar opens in one month for all, whatever they use. A clinic's opens as each woman starts.
    if sheet.where(method, _is_no_use)[firsts].mean() < 1 - MOST and len(set(months[first][firsts])) > 1:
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
    if (number := number_of(cell)) is not None or not (typed := typed_date(cell)):
        return 190_000 < (number or 0) < 210_000
    return 1 in typed.written[1:] if typed.numeric else typed.written[2] <= 1
