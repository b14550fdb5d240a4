"""What is written in words where it has no column: that she stopped on a day, or that the row is void."""

import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from xl_usefx.core.arrays import Mask
from xl_usefx.core.statuses import REASONS
from xl_usefx.reading.follow.layouts.marks import rejecting
from xl_usefx.reading.follow.layouts.mistakes import days_in
from xl_usefx.reading.follow.layouts.terms import (
    Headed,
    MisfitError,
    Terms,
    blanks,
    by_row,
    chosen,
    has_listed,
    listed_under,
    mapped,
    rows_where,
)
from xl_usefx.reading.grid.cells import Cell, Column, Grid
from xl_usefx.reading.vocabulary.dates import is_no_date, typed_date
from xl_usefx.reading.vocabulary.headings import has_word
from xl_usefx.reading.vocabulary.lookup import is_blank, meaning_of, plain
from xl_usefx.reading.vocabulary.qualifiers import has_mark, is_mark, qualified, tells_of_a_stop
from xl_usefx.reading.vocabulary.reasons import status_of

KNOWN, ANY = "known", "any"
MISTAKES, BOOKINGS = "mistakes", "bookings"
NO_STOP, PERHAPS, SURELY = range(3)
_MONTH = r"[^\W\d_]{3,10}\.?"
_DATES = (
    re.compile(r"(?<![\d/.-])(?:\d{4}-\d\d?-\d\d?|\d\d?[-/.]\d\d?[-/.]\d{2,4}|\d\d?/\d{4})(?![\d/])"),
    re.compile(rf"\b\d\d?(?:st|nd|rd|th|er)?[ /-]?(?:de )?{_MONTH}[ ,/-]*(?:de )?(?:\d{{4}}|\d\d)\b"),
    re.compile(rf"\b{_MONTH} (?:\d\d?(?:st|nd|rd|th)?,? |de )?\d{{4}}\b"),
)
_PIECES = re.compile(r"[,;:()!.]| [-–—] |^[-–—]|[-–—]$")


class Remark(NamedTuple):
    day: str  # as it is typed
    reason: str | None
    stop: int  # NO_STOP, PERHAPS or SURELY


@lru_cache(maxsize=20_000)
def dated_remark(cell: Cell) -> Remark | None:
    """For text that has one date among its words."""
    if not isinstance(cell, str) or not 8 < len(cell) <= 300:
        return None
    for pattern in _DATES:
        if days := [found[0] for found in pattern.finditer(cell) if typed_date(found[0])]:
            break
    if len(days) != 1 or typed_date(cell) or not any(map(str.isalpha, words := cell.replace(days[0], ","))):
        return None
    pieces = [bare for piece in (*_PIECES.split(words), words) if (bare := _without_joiners(piece))]
    why = {status_of(piece, {}): piece for piece in reversed(pieces) if status_of(piece, {}) in REASONS}
    reason = next((why[status] for status in why if status != "other"), why.get("other"))
    words = " ".join(
        piece for piece in _PIECES.split(words) if _without_joiners(piece) != why.get("planning")
    )
    ends = (
        tells_of_a_stop(f"{words} ")
        or has_mark(words, "ending")
        or not why.keys().isdisjoint(("pregnancy", "expulsion"))
    )
    ends |= any(piece in listed_under("stop shorthand") for piece in pieces)
    put_off = has_mark(words, "has not") or has_mark(words, "earlier") or has_word(words, "other date word")
    if ends:
        stop = PERHAPS if has_listed(words, "put in") else SURELY
        # "Removed, wants a child" is a stop; "wants removal" is none.
        stop = NO_STOP if put_off and not tells_of_a_stop(f"{words} ") else stop
    else:
        goes_on = any(has_mark(words, mark) for mark in ("visit", "held", "booked", "going on", "missed"))
        stop = NO_STOP if not reason and (put_off or goes_on or has_listed(words, "put in")) else PERHAPS
    return Remark(days[0], reason, stop)


def _without_joiners(piece: str) -> str:
    words = plain(piece.replace(",", " ")).split() if any(map(str.isalpha, piece)) else []
    while words and words[-1] in listed_under("before a date"):
        words.pop()
    return " ".join(words)


def stops_in(
    sheet: Headed, index: int, start: int, stop: int | None, reason: int | None
) -> tuple[Mask, Mask]:
    """Of the rows with no stop date: where a column surely gives one, and where it may."""
    cells = sheet.below(index)
    level = by_row(cells, lambda cell: remark.stop if (remark := dated_remark(cell)) else -1)
    if index == stop:
        return level >= PERHAPS, np.zeros(sheet.size, bool)
    free = np.ones(sheet.size, bool) if stop is None else rows_where(sheet.below(stop), _is_empty)
    free &= days_in(mapped(_day, cells)) > days_in(sheet.below(start)) - (level == SURELY)
    return free & (level >= (PERHAPS if index == reason else SURELY)), free & (level >= PERHAPS)


def _is_empty(cell: Cell) -> bool:
    return is_blank(cell) or is_no_date(cell)


def _day(cell: Cell) -> Cell:
    return remark.day if (remark := dated_remark(cell)) else None


def with_stops(sheet: Headed, terms: Terms) -> Grid:
    """`in: HEADING + HEADING | words: known | start: HEADING`, and the sheet's own `stop`, `reason` and `method`.

    With `words: any`, a date after her start is a stop unless its words say that it is something else.
    """
    start = sheet.find(terms.get("start"))
    stop, reason, method = (
        sheet.find(terms[name]) if name in terms else None for name in ("stop", "reason", "method")
    )
    if terms.get("words") not in (KNOWN, ANY) or not terms.get("in"):
        raise MisfitError
    days, reasons = (blanks(sheet.size) if each is None else sheet.below(each) for each in (stop, reason))
    changes: dict[int, tuple[str, Column]] = {}
    for index in sheet.find_all(terms["in"]):
        sure, perhaps = stops_in(sheet, index, start, stop, reason)
        cells, rows = sheet.below(index), sure | (perhaps & (terms["words"] == ANY))
        days = chosen(rows, mapped(_day, cells), days)
        lacking = rows_where(reasons, is_blank) | (index == reason)
        reasons = chosen(
            rows & lacking,
            mapped(lambda cell: ((r := dated_remark(cell)) and r.reason) or "stopped", cells),
            reasons,
        )
        explains = rows_where(cells, lambda cell: status_of(cell, {}) in REASONS) & ~rows_where(
            days, _is_empty
        )
        reasons = chosen(explains & rows_where(reasons, is_blank), cells, reasons)
        if index == method:
            names = mapped(lambda cell: (dated_remark(cell) and qualified(str(cell)).method) or cell, cells)
            changes[index] = sheet.headings[index], names
    for own, heading, cells in ((stop, "Date stopped", days), (reason, "Reason for stopping", reasons)):
        place = max(sheet.width - 1, *changes, 0) + 1 if own is None else own
        changes[place] = heading if own is None else sheet.headings[own], cells
    return sheet.changed(changes)


def void_words(cell: Cell) -> set[str]:
    """The parts of a remark that say that its row is void. "Removal cancelled" does not."""
    pieces = map(plain, _PIECES.split(cell)) if isinstance(cell, str) and len(cell) < 100 else ()
    return {piece for piece in pieces if piece in listed_under("mistake") or is_mark(piece, "rejected")}


def is_not_held(cell: Cell) -> bool:
    return is_mark(cell, "booked") or is_mark(cell, "missed")


def without_void(sheet: Headed, terms: Terms) -> Grid:
    """`mistakes: HEADING`, of remarks; `bookings: HEADING`, of whether each visit took place."""
    if terms.keys().isdisjoint((MISTAKES, BOOKINGS)):
        raise MisfitError
    void, changes = np.zeros(sheet.size, bool), {}
    for index in sheet.find_all(terms.get(MISTAKES, "")):
        void |= rows_where(sheet.below(index), void_words)
    for index in sheet.find_all(terms.get(BOOKINGS, "")):
        cells = sheet.below(index)
        void |= rows_where(cells, is_not_held)
        said = rows_where(
            cells,
            lambda cell: is_not_held(cell) or (is_mark(cell, "held") and not meaning_of(cell, "reasons")),
        )
        changes[index] = sheet.headings[index], chosen(said, None, cells)
    return sheet.changed(changes | rejecting(sheet, terms, void))
