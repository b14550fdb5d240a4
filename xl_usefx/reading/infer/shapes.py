"""Columns that a table repeats for each visit or each method, and a method that only its title names."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import PurePath

import numpy as np

from xl_usefx.core.arrays import Mask
from xl_usefx.core.statuses import REASONS
from xl_usefx.messages import Message, listed, quoted
from xl_usefx.reading.follow.rowwise import by_row, each_row
from xl_usefx.reading.follow.tables.exports import spreads_records
from xl_usefx.reading.follow.tables.header import EVERY_ROW, Shape, Slot
from xl_usefx.reading.grid.cells import Cell, column_letter
from xl_usefx.reading.infer.claims import Sheet, kept, surety
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.headings import STATED, STRONG, WEAK, has_word, roles_of
from xl_usefx.reading.vocabulary.ids import how_many, women_by_id
from xl_usefx.reading.vocabulary.lookup import key_of, meaning_of, meanings
from xl_usefx.reading.vocabulary.methods import RESUPPLIED, method_of_word
from xl_usefx.reading.vocabulary.numbers import is_number, number_of
from xl_usefx.reading.vocabulary.qualifiers import (
    Qualified,
    has_mark,
    qualified,
    says_yes,
    says_yes_or_no,
)
from xl_usefx.reading.vocabulary.reasons import status_of
from xl_usefx.reading.vocabulary.visit_types import NEW, STARTING, visit_type_of

REGISTER, LOG = "register", "visits"
_WITH_A_VISIT = ("method", "quantity", "appointment", "reason", "status")
_WITH_A_START = ("method", "stop", "reason", "last_seen", "status")
_UNNAMED_SHEET = re.compile(r"((sheet|hoja|feuil|feuille|planilha|folha) ?\d*)?", re.IGNORECASE)
# Rows are visits of merged tables if at least this share of them add to an earlier row of the same use.
_MERGED_SHARE = 0.1


def shape_of(sheet: Sheet) -> tuple[Shape, Sheet]:
    """The sheet's shape, and the sheet with the claims that its columns have once the shape is undone."""
    dated = any(role in sheet.claims for role in ("start", "stop", "reason", "visit_date", "id"))
    has_own_form = "item_12" in sheet.claims or "calendar_use" in sheet.claims
    if not dated or has_own_form or sheet.settings.kind not in (None, REGISTER, LOG):
        return Shape(), sheet
    title = _method_in_title(sheet)
    shape = _starts(sheet) or _visits(sheet, title.words.get("method")) or _methods(sheet) or Shape()
    shape = replace(shape, spread=shape.spread or spreads_records(sheet.in_full))
    if not any("reason" in slot.columns for slot in shape.slots) and (ticks := _reason_ticks(sheet)):
        shown = _shown(ticks.values())
        told = Message("shape-reason-ticks", "There is a column for each reason: {columns}.", columns=shown)
        shape = replace(shape, ticks=ticks, told=(*shape.told, ("ticks", told)))
    # "Date of registration" does not become the start because "Start" has become her first visit.
    taken, claims = shape.columns, sheet.claims
    least = kept(claims, lambda _, at: at in taken)
    claims = kept(claims, lambda role, at: at not in taken and sheet.claims[role][at] >= surety(least, role))
    for slot in reversed(shape.slots):
        claims |= {role: {column: STATED} for role, column in slot.columns.items()}
    if "method" not in claims and not any("method" in slot.words for slot in shape.slots):
        shape = replace(shape, words=title.words, told=shape.told + title.told)
    return shape, replace(sheet, claims=claims)


def needs_supplies(methods: Iterable[Cell], settings: Settings) -> bool:
    """Whether a woman who does not come back has stopped. If so, the visits must be read as a log."""
    named = (settings.method.get(key_of(cell), cell) for cell in methods if cell is not None)
    return any(method_of_word(cell) in RESUPPLIED for cell in named)


def _method_in_title(sheet: Sheet) -> Shape:
    grid = sheet.grid
    if "method" in sheet.settings.column:
        return Shape()
    if method := sheet.settings.method.get(EVERY_ROW):
        return Shape(words={"method": method})
    above = (cell for row in range(max(sheet.first_row - 5, 0), sheet.first_row) for cell in grid.row(row))
    titles = [grid.sheet, *(cell for cell in above if isinstance(cell, str))]
    numbered = {qualified(heading).method for heading in sheet.in_full if qualified(heading).ordinal}
    titles += [PurePath(grid.file).stem] if _UNNAMED_SHEET.fullmatch(grid.sheet) else []
    titles += numbered if len(numbered) == 1 else []
    if not (method := next(filter(None, (qualified(title).method for title in titles)), "")):
        return Shape()
    told = Message(
        "shape-method-in-title",
        "The method is {method}, by the name of the sheet or file, its title or its headings.",
        method=quoted(method),
    )
    return Shape(words={"method": method}, told=(("title", told),))


def _starts(sheet: Sheet) -> Shape | None:
    """A start date for each method, or for her first, second and later use."""
    parts = _free(sheet)
    anchors = [
        index
        for index, part in parts.items()
        if (roles_of(part.rest).get("start") == STRONG or (part.method and _only_says_date(part.rest)))
        and not has_mark(part.rest, "earlier")
        and not (part.ordinal and has_mark(sheet.in_full[index], "visit"))  # "2nd injection"
        and sheet.mostly(index, typed_date)
    ]
    by_method = [index for index in anchors if parts[index].method]
    if "start" in sheet.settings.column or not any(map(sheet.sample, anchors)):
        return None
    if len({method_of_word(parts[index].method) for index in by_method}) > 1:
        names = {index: parts[index].method for index in by_method}
        told = Message(
            "shape-start-per-method",
            "There is a start date for each method: {columns}.",
            columns=_shown(names),
        )
    elif len({parts[index].ordinal for index in anchors}) == len(anchors) > 1:
        names = dict.fromkeys(anchors, "")
        told = Message(
            "shape-several-starts", "A row has room for several starts: {columns}.", columns=_shown(names)
        )
    else:
        return None
    beside = _beside(sheet, list(names), _WITH_A_START)
    # With no stop anywhere, a date under a method is a visit at which she was given it.
    has_stops = "stop" in sheet.claims or any("stop" in each for each in beside.values())
    key = "start" if has_stops or sheet.settings.kind == REGISTER or not any(names.values()) else "visit_date"
    slots = (
        Slot({key: index, **own}, (index, *own.values()), {"method": names[index]} if names[index] else {})
        for index, own in beside.items()
    )
    return Shape(tuple(slots), told=(("1", told),))


def _free(sheet: Sheet) -> dict[int, Qualified]:
    """The columns that no setting names, with their headings taken apart."""
    return {index: qualified(each) for index, each in enumerate(sheet.in_full) if not sheet.is_stated(index)}


def _only_says_date(words: str) -> bool:
    return not words or "visit_date" in roles_of(words) or (has_word(words, "date") and " " not in words)


def _visits(sheet: Sheet, method_in_title: Cell) -> Shape | None:
    """A column for each visit; or her start, copied onto a row for each visit."""
    if "last_seen" in sheet.settings.column:
        return None
    start, stop = sheet.playing("start"), sheet.playing("stop")
    visits = _visit_columns(sheet)
    start = None if start in visits and not sheet.is_stated(start) else start
    merged = len(visits) < 2
    if not merged and start is not None and sheet.claims["start"][start] == WEAK:
        # Where each visit has its own method, the day on which she was registered is no visit.
        start = None if "method" in _beside(sheet, visits, ["method"])[visits[-1]] else start
    if merged:
        visit = sheet.playing("visit_date")
        if start is None or stop is None or visit is None or not _is_merged(sheet, start):
            return None
        visits = [visit]
        told = Message(
            "shape-merged", "A woman has a row for each visit, and her rows are joined by her client number."
        )
    else:
        told = Message(
            "shape-visit-columns", "There is a column for each visit: {columns}.", columns=_shown(visits)
        )
    anchors = visits if start is None else [start, *visits]
    beside = {index: {} for index in anchors} if merged else _beside(sheet, anchors, _WITH_A_VISIT)
    taken = {column for each in beside.values() for column in each.values()}
    ends = {role: sheet.playing(role) for role in ("stop", "reason", "status", "lmp")}
    ending = {role: column for role, column in ends.items() if column is not None and column not in taken}
    method_columns = {each["method"] for each in beside.values() if "method" in each}
    method_columns.update(sheet.claims.get("method", ()))
    methods = [cell for index in method_columns for cell in sheet.sample(index)] or [method_in_title]
    could_change = len(method_columns) > 1 or any("reason" in each for each in beside.values())
    as_log = "stop" not in ending or could_change or needs_supplies(methods, sheet.settings)
    if (sheet.settings.kind or (LOG if as_log else REGISTER)) == REGISTER:
        first = Slot({"start": anchors[0], **ending}, (anchors[0], *ending.values()))
        later = [Slot({"last_seen": index}, () if merged else (index,)) for index in anchors[1:]]
        uses = tuple(later if merged else [first, *later])
        shape = Shape(uses, spread=True, kind=REGISTER, told=(("1", told),))
        return shape if merged or "last_seen" not in sheet.claims else None
    if merged and _has_first_visits(sheet, anchors[0], visits[0]):
        anchors = visits
    slots = [Slot({"visit_date": at, **beside[at]}, (at,), once=merged and at == start) for at in anchors]
    if (visit_type := sheet.playing("visit_type")) is not None:
        # It tells of her admission, or else of each visit. It must not make her start a revisit.
        at = -1 if merged and (len(slots) == 1 or not _is_of_admission(sheet, visit_type, *anchors)) else 0
        slots[at] = replace(slots[at], columns={**slots[at].columns, "visit_type": visit_type})
    if ending:
        slots.append(Slot(ending, tuple(ending[role] for role in ("stop", "reason") if role in ending)))
    return Shape(tuple(slots), spread=merged, kind=LOG, told=(("1", told),))


def _visit_columns(sheet: Sheet) -> list[int]:
    """Dates under headings such as "Visit date", "2nd visit" and "Dose 3"; none unless some are numbered."""
    found, numbered = [], False
    for index, heading in enumerate(sheet.in_full):
        part = qualified(heading)
        if has_word(heading, "other date word") or has_mark(heading, "ending"):
            continue
        if sheet.is_stated(index) and index not in sheet.claims.get("visit_date", ()):
            continue
        named = has_mark(part.rest, "visit") or _only_says_date(part.rest)
        under_the_last = not heading and index - 1 in found  # the heading is merged over both
        plain = "visit_date" in roles_of(heading) or (named and not any(sheet.in_full[index + 1 : index + 2]))
        fits = (part.ordinal and named) or under_the_last or (heading and plain)
        if fits and sheet.mostly(index, typed_date):
            found.append(index)
            numbered |= bool(part.ordinal or under_the_last) and bool(sheet.sample(index))
    return found if numbered else []


def _is_merged(sheet: Sheet, start: int) -> bool:
    if (column := sheet.playing("id")) is None:
        return False
    ids, starts = women_by_id(sheet.column(column)), sheet.column(start).codes
    begun = (ids > 0) & (starts > 0)
    further = np.count_nonzero(np.isin(ids, ids[begun])) - how_many(ids[begun], starts[begun])
    return bool(further >= max(2, _MERGED_SHARE * len(ids)) or (further and spreads_records(sheet.in_full)))


def _has_first_visits(sheet: Sheet, start: int, visit: int) -> bool:
    """Whether her start has a row of its own, as in a log. In merged tables the rows are of later visits alone."""
    starts, same = sheet.column(start), _on_her_start(sheet, start, visit)
    return bool(2 * len(np.unique(starts.codes[same & (starts.codes > 0)])) >= len(starts.values) - 1)


def _on_her_start(sheet: Sheet, start: int, visit: int) -> Mask:
    starts, visits = sheet.column(start), sheet.column(visit)
    code_of = {cell: code for code, cell in enumerate(visits.values)}
    same: Mask = by_row(starts, lambda cell: code_of.get(cell, -1)) == visits.codes
    return same


def _is_of_admission(sheet: Sheet, visit_type: int, start: int, visit: int) -> bool:
    """In merged tables: whether "New" is copied onto her later visits, as a column of the admissions would be."""
    types, heading = sheet.column(visit_type), sheet.in_full[visit_type]
    new = each_row(types, lambda cell: visit_type_of(cell, heading) in (NEW, STARTING))
    later = ~_on_her_start(sheet, start, visit) & (sheet.column(visit).codes > 0)
    return bool(np.count_nonzero(new & later) > _MERGED_SHARE * np.count_nonzero(later))


def _beside(sheet: Sheet, anchors: Sequence[int], roles: Sequence[str]) -> dict[int, dict[str, int]]:
    """For each anchor, the columns that go with it: by their number or method, or else by standing after it."""
    parts = {index: part for index, part in _free(sheet).items() if index not in anchors}
    named = {_qualifier(sheet, anchor): anchor for anchor in reversed(anchors)}
    beside: dict[int, dict[str, int]] = {anchor: {} for anchor in anchors}
    for role in roles:
        columns = [
            index
            for index, part in parts.items()
            if roles_of(_without_visit(part.rest) if role != "last_seen" else part.rest).get(role)
            and (role not in ("stop", "last_seen", "appointment") or sheet.mostly(index, typed_date))
        ]
        for index in columns:
            qualifier = _qualifier(sheet, index)
            if any(qualifier) and qualifier in named:
                beside[named[qualifier]].setdefault(role, index)
            elif len(columns) > 1 and not (has_mark(parts[index].rest, "ending") and "stop" not in roles):
                before = max((anchor for anchor in anchors if anchor < index), default=anchors[0])
                beside[before].setdefault(role, index)
    return beside


def _without_visit(words: str) -> str:
    """ "Method" from "Visit 2 method"."""
    others = " ".join(word for word in words.split() if not has_mark(word, "visit"))
    return words if roles_of(words) else others


def _qualifier(sheet: Sheet, index: int) -> tuple[str, str | None]:
    part = qualified(sheet.in_full[index])
    return part.ordinal, method_of_word(part.method)


def _methods(sheet: Sheet) -> Shape | None:
    """A column for each method, with a tick or the quantity given."""
    named = {index: _ticked(part) for index, part in _free(sheet).items() if part.method}
    columns = {
        index: part
        for index, part in named.items()
        if not has_mark(part.rest, "earlier")
        and (not has_mark(part.rest, "ending") or visit_type_of(part.rest))
        and all(says_yes_or_no(cell) or 0 <= _size(cell) < 1000 for cell in sheet.sample(index))
    }
    # "Injectable name" holds the product, beside that method's ticks.
    products = {
        method_of_word(part.method): index
        for index, part in named.items()
        if part.rest
        and not visit_type_of(part.rest)
        and "quantity" not in roles_of(part.rest)
        and (index not in columns or not sheet.sample(index))
        and all(map(method_of_word, sheet.sample(index)))
    }
    columns = {index: part for index, part in columns.items() if index not in products.values()}
    has_own_column = set(sheet.claims.get("method", ())) - {*columns, *products.values()}
    if has_own_column or "method" in sheet.settings.column or len(columns) < 2:
        return None
    given = {index for index, part in columns.items() if "quantity" in roles_of(part.rest)}
    # A column of only 1 and 0 holds ticks. Beside larger numbers, a 1 is one unit.
    if any(_size(cell) > 1 for index in columns for cell in sheet.sample(index)):
        given |= {at for at in columns if all(map(is_number, filter(says_yes, sheet.sample(at))))}
    slots = []
    for method in dict.fromkeys(part.method for part in columns.values()):
        own = [index for index, part in columns.items() if part.method == method]
        types = {index: word for index in own if visit_type_of(word := columns[index].rest)}
        quantity = next(({"quantity": index} for index in own if index in given and index not in types), {})
        quantity |= {"method": products[key]} if (key := method_of_word(method)) in products else {}
        typed = [Slot(quantity, (at,), {"method": method, "visit_type": word}) for at, word in types.items()]
        slots += typed or [Slot(quantity, tuple(own), {"method": method})]
    told = Message(
        "shape-method-columns", "There is a column for each method: {columns}.", columns=_shown(columns)
    )
    return Shape(tuple(slots), choice="start" in sheet.claims and "stop" in sheet.claims, told=(("1", told),))


def _ticked(part: Qualified) -> Qualified:
    """With "IN", "OUT" and the like as the visits that they stand for."""
    own = part.rest or part.ordinal  # "out" is also a month
    tick, _, word = meanings("acts").get(own, "").partition(" ")
    return part._replace(rest=word) if tick == "tick" else part


def _reason_ticks(sheet: Sheet) -> dict[str, int]:
    """A column for each reason, with a tick under hers."""
    if sheet.claims.keys().isdisjoint(("start", "visit_date")) or "reason" in sheet.settings.column:
        return {}
    ticks = {
        word: index
        for index in _free(sheet)
        if all(map(says_yes_or_no, sheet.sample(index)))
        and status_of(word := _reason_in(sheet.in_full[index]), sheet.settings.reason) in REASONS
    }
    has_own_column = {*sheet.claims.get("reason", ()), *sheet.claims.get("status", ())} - {*ticks.values()}
    return {} if has_own_column or len(ticks) < 2 else ticks


def _reason_in(heading: str) -> str:
    """ "Pregnant" from "Reason for stopping: Pregnant", or from a heading that is merged over several."""
    words = heading.rstrip("? ").split()
    cuts = (cut for cut in range(1, min(len(words), 6)) if "reason" in roles_of(" ".join(words[:cut])))
    tails = (" ".join(words[cut:]) for cut in cuts)
    return next((tail for tail in tails if meaning_of(tail, "reasons")), " ".join(words))


def _size(cell: Cell) -> float:
    return -1 if (number := number_of(cell)) is None else number


def _shown(columns: Iterable[int]) -> str:
    return listed(map(column_letter, columns), "and")
