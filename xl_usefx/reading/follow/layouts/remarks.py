"""What has no column, and is in words, a note or a struck cell: that she stopped on a day, or that the row is void."""

import re
from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.core.statuses import REASONS
from xl_usefx.reading.follow.columns.date_columns import is_undated
from xl_usefx.reading.follow.layouts.mistakes import days_in
from xl_usefx.reading.follow.layouts.terms import Changes, Headed, Terms, has_listed, must
from xl_usefx.reading.follow.rowwise import by_row, chosen, each_row, mapped, only
from xl_usefx.reading.grid.cells import Cell, Grid, column_of
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.headings import has_word
from xl_usefx.reading.vocabulary.lookup import is_blank, meaning_of, plain, terms_under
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
ROWS, CELLS = "rows", "cells"
_REJECTED = "Rejected"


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
    parts = _PIECES.split(words)
    words = " ".join(part for part in parts if _without_joiners(part) != why.get("planning"))
    told = tells_of_a_stop(f"{words} ")
    ends = told or has_mark(words, "ending") or not why.keys().isdisjoint(("pregnancy", "expulsion"))
    ends |= any(piece in terms_under("layouts", "stop shorthand") for piece in pieces)
    put_off = has_mark(words, "has not") or has_mark(words, "earlier") or has_word(words, "other date word")
    if ends:
        stop = PERHAPS if has_listed(words, "put in") else SURELY
        # "Removed, wants a child" is a stop; "wants removal" is none.
        stop = NO_STOP if put_off and not told else stop
    else:
        goes_on = any(has_mark(words, mark) for mark in ("visit", "held", "booked", "going on", "missed"))
        stop = NO_STOP if not reason and (put_off or goes_on or has_listed(words, "put in")) else PERHAPS
    return Remark(days[0], reason, stop)


def _without_joiners(piece: str) -> str:
    words = plain(piece.replace(",", " ")).split() if any(map(str.isalpha, piece)) else []
    while words and words[-1] in terms_under("layouts", "before a date"):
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
    free = sheet.where(stop, is_undated)
    free &= days_in(mapped(_day, cells)) > days_in(sheet.below(start)) - (level == SURELY)
    return free & (level >= (PERHAPS if index == reason else SURELY)), free & (level >= PERHAPS)


def _day(cell: Cell) -> Cell:
    return remark.day if (remark := dated_remark(cell)) else None


def with_stops(sheet: Headed, terms: Terms) -> Grid:
    """`in: HEADING + HEADING | words: known | start: HEADING`, and the sheet's own `stop`, `reason` and `method`.

    With `words: any`, a date after her start is a stop unless its words say that it is something else.
    """
    start = sheet.find(terms.get("start"))
    stop, reason, method = sheet.found(terms, "stop", "reason", "method")
    must(terms.get("words") in (KNOWN, ANY) and terms.get("in"))
    days, reasons = sheet.below(stop), sheet.below(reason)
    changes: Changes = {}
    for index in sheet.find_all(terms["in"]):
        sure, perhaps = stops_in(sheet, index, start, stop, reason)
        cells, rows = sheet.below(index), sure | (perhaps & (terms["words"] == ANY))
        days = chosen(rows, mapped(_day, cells), days)
        why = mapped(lambda cell: ((remark := dated_remark(cell)) and remark.reason) or "stopped", cells)
        reasons = chosen(rows & (each_row(reasons, is_blank) | (index == reason)), why, reasons)
        explains = each_row(cells, lambda cell: status_of(cell, {}) in REASONS) & ~each_row(days, is_undated)
        reasons = chosen(explains & each_row(reasons, is_blank), cells, reasons)
        if index == method:
            changes[index] = mapped(lambda c: (dated_remark(c) and qualified(str(c)).method) or c, cells)
    for own, heading, cells in ((stop, "Date stopped", days), (reason, "Reason for stopping", reasons)):
        changes |= {max([sheet.width - 1, *changes]) + 1: (heading, cells)} if own is None else {own: cells}
    return sheet.changed(changes)


def void_words(cell: Cell) -> set[str]:
    """The parts of a remark that say that its row is void. "Removal cancelled" does not."""
    pieces = map(plain, _PIECES.split(cell)) if isinstance(cell, str) and len(cell) < 100 else ()
    listed = terms_under("layouts", "mistake")
    return {piece for piece in pieces if piece in listed or is_mark(piece, "rejected")}


def is_not_held(cell: Cell) -> bool:
    return is_mark(cell, "booked") or is_mark(cell, "missed")


def without_void(sheet: Headed, terms: Terms) -> Grid:
    """`mistakes: HEADING`, of remarks; `bookings: HEADING`, of whether each visit took place."""
    must(MISTAKES in terms or BOOKINGS in terms)
    void, changes = np.zeros(sheet.size, bool), Changes()
    for index in sheet.find_all(terms.get(MISTAKES, "")):
        void |= sheet.where(index, void_words)
    for index in sheet.find_all(terms.get(BOOKINGS, "")):
        not_held = sheet.where(index, is_not_held)
        held = sheet.where(index, lambda cell: is_mark(cell, "held") and not meaning_of(cell, "reasons"))
        void |= not_held
        changes[index] = chosen(not_held | held, None, sheet.below(index))
    return sheet.changed(changes | rejecting(sheet, terms, void))


def struck_cells(sheet: Headed) -> tuple[Ints, Ints, Mask]:
    """The rows below and the columns of the struck cells; and by row below, whether most of its cells are."""
    rows, columns = np.array([*sheet.grid.struck], np.int64).reshape(-1, 2).T
    rows, columns = rows[rows > sheet.row] - sheet.row - 1, columns[rows > sheet.row]
    return rows, columns, 2 * np.bincount(rows, minlength=sheet.size) > sheet.filled[sheet.row + 1 :]


def without_struck(sheet: Headed, terms: Terms) -> Grid:
    """`void: rows`; `void: cells` empties other struck cells too; and `void: any` takes their whole rows."""
    must((void := terms.get("void")) in (ROWS, CELLS, ANY))
    rows, columns, whole = struck_cells(sheet)
    whole[rows] |= void == ANY
    changes: Changes = {}
    for index in np.unique(columns[~whole[rows]]).tolist() if void == CELLS else ():
        changes[index] = chosen(only(rows[columns == index], sheet.size) & ~whole, None, sheet.below(index))
    return sheet.changed(changes | rejecting(sheet, terms, whole))


def rejecting(sheet: Headed, terms: Terms, rows: Mask) -> Changes:
    """`mark: HEADING` names the sheet's own column for rejected rows, if it has one; and `with`, its word."""
    if "mark" not in terms:
        return {sheet.width: (_REJECTED, chosen(rows, "yes", None))}
    index = sheet.find(terms["mark"])
    return {index: chosen(rows, terms.get("with", _REJECTED), sheet.below(index))}


def notes_as_remarks(sheet: Headed, terms: Terms) -> Grid:
    """`column: HEADING`, of the new column."""
    must(terms.get("column"))
    notes = defaultdict(list)
    for (row, _), text in sorted(sheet.grid.notes.items()):
        notes[row].append(text)
    cells = column_of(["; ".join(notes.get(row, ())) for row in range(sheet.row + 1, sheet.grid.height)])
    return sheet.changed({sheet.width: (terms["column"], cells)})
