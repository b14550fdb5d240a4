"""Noticing ditto marks, and blanks that stand for what was written before."""

from collections.abc import Iterator

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import Message
from xl_usefx.reading.follow.layouts.as_above import BLANKS, HERS, MARKS, UNLESS, is_ditto, written_in
from xl_usefx.reading.follow.layouts.terms import OFF
from xl_usefx.reading.follow.rowwise import last_marked
from xl_usefx.reading.grid.cells import Cell, Column
from xl_usefx.reading.infer.layouts.sketch import MOST, Found, Sketch
from xl_usefx.reading.vocabulary.headings import names_people
from xl_usefx.reading.vocabulary.ids import women_by_id
from xl_usefx.reading.vocabulary.methods import RESUPPLIED, method_of_word

_VALUES_LOOKED_AT = 2_000  # a clerk who uses a mark uses it early
_NEARLY_ALL = 0.9
_SOONEST_RETURN = 20  # days


def dittos(sheet: Sketch) -> Found | None:
    columns = enumerate(sheet.grid.columns if sheet.parts > 1 else ())
    marked = [index for index, column in columns if any(map(is_ditto, _words(column)))]
    if not marked:
        return None
    told = Message(
        "layout-ditto", "In {columns}, a ditto mark means the same as above.", columns=sheet.shown(*marked)
    )
    return Found(dict.fromkeys(map(sheet.name, marked), MARKS), told)


def _words(column: Column) -> Iterator[str]:
    return (
        cell for cell in column.values[:_VALUES_LOOKED_AT] if type(cell) is str and not cell[-1].isdigit()
    )


def blanks(sheet: Sketch) -> Found | None:
    key, ids, how = sheet.key, sheet.playing("id"), {}
    if key is None:
        return None
    if _date_written_once(sheet, key):
        how[key] = BLANKS
    elif ids is not None and "visit_date" in sheet.roles and _number_written_once(sheet, ids):
        names = [each for each in range(sheet.width) if each != ids and names_people(sheet.headings[each])]
        how = {ids: BLANKS, **dict.fromkeys(names, HERS + sheet.name(ids))}
    # In a log, the method has a layout of its own, as a blank there may be a visit with no supplies.
    for role in ("clinic", "method") if "start" in sheet.roles else ("clinic",):
        if (index := sheet.playing(role)) is not None and _written_at_changes(sheet, index):
            how[index] = BLANKS
    if not how:
        return None
    told = Message(
        "layout-blank-as-above", "In {columns}, a blank means the same as above.", columns=sheet.shown(*how)
    )
    return Found({sheet.name(index): each for index, each in how.items()}, told)


def _codes(sheet: Sketch, index: int) -> Ints:
    return sheet.column(index).codes[sheet.row + 1 :]


def _written_at_changes(sheet: Sketch, index: int, rows: Mask | None = None, is_date: bool = False) -> bool:
    """Whether a column is filled in its first entry, and after that only where it differs from above."""
    if _codes(sheet, index).all():
        return False
    codes = _codes(sheet, index)[sheet.entries if rows is None else rows]
    written, blank = codes[codes > 0], int(np.count_nonzero(codes == 0))
    if blank < max(2, (0.03 if is_date else 0.2) * len(codes)) or not codes[0]:
        return False
    if not is_date and 20 * len(written) <= len(codes):  # written again at the top of each page, perhaps
        return True
    by_chance = (np.bincount(written).astype(np.int64) ** 2).sum() / len(written) - 1
    if not is_date and by_chance < 2 and 5 * len(written) > len(codes):
        return False  # so few could differ from one another by chance
    return bool((np.diff(written) == 0).sum() <= (1 - _NEARLY_ALL) * min(len(written), blank))


def _date_written_once(sheet: Sketch, key: int) -> bool:
    if not _written_at_changes(sheet, key, is_date=True):
        return False
    blank, steps = sheet.entries & (_codes(sheet, key) == 0), np.diff(sheet.days(key)[sheet.days(key) > 0])
    # A removal may have a line of its own, with no start. And where days are far apart, a blank is a lost date.
    removals = written_in(sheet, sheet.endings)[blank].mean() >= MOST
    return bool(blank.sum() >= 5 and steps.size and (steps >= 0).mean() >= _NEARLY_ALL and not removals)


def _number_written_once(sheet: Sketch, ids: int) -> bool:
    """Each number is there once, and the rows under it are weeks apart, as one woman's visits are."""
    if _codes(sheet, ids).all():
        return False
    days = sheet.days(sheet.roles["visit_date"][0])
    codes, days = (each[sheet.entries & (days > 0)] for each in (_codes(sheet, ids), days))
    gaps, written = np.diff(days)[codes[1:] == 0], codes[codes > 0]
    if not gaps.size or not codes[0] or len(np.unique(written)) < _NEARLY_ALL * len(written):
        return False
    weeks_apart = np.median(gaps) >= _SOONEST_RETURN and (gaps > 0).mean() >= _NEARLY_ALL
    return bool(weeks_apart and 5 * len(gaps) >= len(codes))


def blank_methods(sheet: Sketch) -> Found | None:
    """In a log, a blank method may be hers, the one above, or none."""
    method, ids, key = (sheet.playing(role) for role in ("method", "id", "visit_date"))
    if method is None or ids is None or key is None or "start" in sheet.roles or _codes(sheet, method).all():
        return None
    cells, visits = sheet.below(method), sheet.entries & ~written_in(sheet, sheet.endings)
    if (cells.codes[visits] > 0).all() or not (sheet.earlier or cells.codes.any()):
        return None
    # Where the numbers only count the lines, she is known by her name.
    ids = next(
        (at for at in sheet.roles["id"] if len(sheet.column(at).values) < _NEARLY_ALL * sheet.size), ids
    )
    woman, days = women_by_id(sheet.below(ids)), sheet.days(key)
    rows = np.flatnonzero(visits & (woman > 0) & (days > 0))
    rows = rows[np.argsort(woman[rows], kind="stable")]
    first, written = np.diff(woman[rows], prepend=0) > 0, cells.codes[rows] > 0
    unless = {UNLESS: sheet.names(sheet.endings)} if sheet.endings else {}
    hers, above = ({sheet.name(method): how, **unless} for how in (HERS + sheet.name(ids), BLANKS))
    is_hers = Message(
        "layout-method-hers", "A visit with no method gave her the same method as her last one."
    )
    is_above = Message("layout-method-above", "A visit with no method gave the method in the row above.")
    last = rows[last_marked(written | first)]
    weeks_later = np.diff(days[rows], prepend=0) >= _SOONEST_RETURN
    due = ~written & weeks_later & sheet.where(method, is_resupplied)[last]
    again = written & ~first & (cells.codes[rows] == cells.codes[np.roll(last, 1)])
    goes_on = sheet.earlier and 5 * again.sum() <= (~written).sum()  # the habit of an earlier sheet
    seldom_again = due.sum() > 2 and again.sum() <= (1 - _NEARLY_ALL) * due.sum()
    if goes_on or (seldom_again and written[first].mean() >= _NEARLY_ALL):
        return Found(hers, is_hers)
    if not written[first].all() and _written_at_changes(sheet, method, visits):
        return Found(above, is_above)
    unknown_first = first & ~written & np.roll(~first, -1)
    has_more = not sheet.roles.keys().isdisjoint(("quantity", "visit_type", "status"))
    if has_more or len(np.unique(woman[rows[due | unknown_first]])) <= first.sum() / 100:
        return None
    is_none = Message("layout-method-none", "A visit with no method gave her no supplies.")
    return Found({OFF: ""}, is_none).or_else({is_hers: hers, is_above: above})


def is_resupplied(cell: Cell) -> bool:
    return method_of_word(cell) in (*RESUPPLIED, "condom")
