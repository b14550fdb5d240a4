"""Noticing stops and void rows that only a remark, a note or a line through them shows."""

import re
from collections.abc import Iterator

from xl_usefx.core.statuses import REASONS
from xl_usefx.messages import Message
from xl_usefx.reading.follow.layouts import remarks
from xl_usefx.reading.follow.layouts.terms import OFF, Terms, has_listed
from xl_usefx.reading.follow.tables.headings import is_ignored
from xl_usefx.reading.infer.layouts.sketch import Found, Sketch
from xl_usefx.reading.vocabulary.headings import has_word, names_people, roles_of
from xl_usefx.reading.vocabulary.lookup import is_blank, terms_under
from xl_usefx.reading.vocabulary.qualifiers import has_mark, is_mark
from xl_usefx.reading.vocabulary.reasons import UNKNOWN, status_of

_VALUES_LOOKED_AT = 5_000
_MOST_MISTAKES = 1 / 3  # of the rows
_MOST_VISITS = 0.05  # of a log that records no stop
_WORD = re.compile(r"[^\W\d_]{3}|\w/[^\W\d]")
_FIGURES = re.compile(r"\d[-/. ]|\d{4}")


def _texts(sheet: Sketch, *roles: str) -> Iterator[tuple[int, list[str]]]:
    """The words in each column that plays one of these parts, or none."""
    for index, heading in enumerate(sheet.headings):
        own = {role for role in roles_of(heading) if not role.startswith("item_")}
        if (
            (own and own.isdisjoint(roles))
            or (names_people(heading) and not has_listed(heading, "remarks"))
            or has_mark(heading, "earlier")
            or is_ignored(index, heading, sheet.settings)
            or index in sheet.named(sheet.settings.column.get("review", ""))
        ):
            continue
        values = sheet.column(index).values[:_VALUES_LOOKED_AT]
        yield index, [cell for cell in values if type(cell) is str and cell != heading and _WORD.search(cell)]


def stops(sheet: Sketch) -> Found | None:
    stop, reason, method = sheet.playing("stop"), sheet.playing("reason", "status"), sheet.playing("method")
    if (start := sheet.key) is None:
        return None
    sure, perhaps = [], []
    for index, texts in _texts(sheet, "stop", "reason", "method", "status"):
        if has_word(sheet.headings[index], "other date word"):
            continue
        if any(remarks.dated_remark(text) for text in texts if _FIGURES.search(text)):
            surely, maybe = remarks.stops_in(sheet, index, start, stop, reason)
            sure += [index] * bool(surely.any())
            perhaps += [index] * bool((maybe & ~surely).any())
        if stop is not None and reason is not None and has_listed(sheet.headings[index], "remarks"):
            cells = sheet.below(index).take((sheet.days(stop) > 0) & sheet.where(reason, is_blank))
            sure += [index] * any(status_of(cell, {}) in REASONS for cell in cells.values[:200])
    if not (columns := sorted({*sure, *perhaps})):
        return None
    named = {"start": start, "stop": stop, "reason": reason, "method": method if method in columns else None}
    terms = {"in": sheet.names(columns), "words": remarks.KNOWN} | sheet.terms(named)
    told = Message(
        "layout-stops",
        "Stops and their reasons are also read from the words in {columns}.",
        columns=sheet.shown(*columns),
    )
    if not perhaps:
        return Found(terms, told)
    names = sheet.shown(*perhaps)
    other = Message(
        "layout-dates-no-stops",
        "A date among words that we do not know, in {columns}, is not a stop.",
        columns=names,
    )
    stopped = Message(
        "layout-dates-are-stops",
        "A date among words that we do not know, in {columns}, is the day she stopped.",
        columns=names,
    )
    found = Found(terms, told) if sure else Found({OFF: ""}, other)
    return found.or_else({stopped: terms | {"words": remarks.ANY}}, other)


def void_rows(sheet: Sketch) -> Found | None:
    if not sheet.dates:
        return None
    columns: dict[str, list[int]] = {remarks.MISTAKES: [], remarks.BOOKINGS: []}
    doubtful = False
    for index, texts in _texts(sheet, "status", "reason"):
        heading = sheet.headings[index]
        if is_mark(heading, "rejected") or heading.startswith("_"):
            continue
        free_text = has_listed(heading, "remarks")
        said = [words for text in (texts if free_text else texts[:50]) if (words := remarks.void_words(text))]
        # "Cancelled" alone may be her use, or an appointment.
        plainly = [not words.isdisjoint(terms_under("layouts", "mistake")) for words in said]
        if said and (free_text or all(plainly)):
            columns[remarks.MISTAKES].append(index)
            doubtful |= not all(plainly)
        if "start" not in sheet.roles and _tell_of_bookings(sheet, index, texts):
            columns[remarks.BOOKINGS].append(index)
    if not any(columns.values()):
        return None
    terms = {name: sheet.names(each) for name, each in columns.items() if each}
    names = sheet.shown(*columns[remarks.MISTAKES], *columns[remarks.BOOKINGS])
    told = Message(
        "layout-void",
        "Rows that {columns} shows to be mistakes, or visits that did not take place, are set aside.",
        columns=names,
    )
    found = Found(terms | _own_rejections(sheet), told)
    counted = Message("layout-void-count", "Those rows are true, and must be counted.")
    return found.unless(counted) if doubtful else found


def _tell_of_bookings(sheet: Sketch, index: int, texts: list[str]) -> bool:
    """Whether a column says which visits took place. DHIS2's own states are known without a layout."""
    held = [text for text in texts if is_mark(text, "held")] if len(texts) < 12 else []
    if not held or ("Program stage" in sheet.headings and any(map(str.isupper, texts))):
        return False
    all_held = held == texts and all(status_of(text, {}) == UNKNOWN for text in texts)
    return any(map(remarks.is_not_held, texts)) or (all_held and index in sheet.roles.get("status", ()))


def struck(sheet: Sketch) -> Found | None:
    if not sheet.grid.struck or sheet.parts < 2:
        return None
    rows, _, whole = remarks.struck_cells(sheet)
    if not rows.size:
        return None
    mark = _own_rejections(sheet)
    told = Message(
        "layout-struck",
        "{n:,} row is struck through, and is set aside.",
        "{n:,} rows are struck through, and are set aside.",
        n=int(whole.sum()),
    )
    if not whole.any():
        told = Message("layout-struck-part", "Some cells are struck through, but no whole row is.")
    found, others = Found({"void": remarks.ROWS, **mark}, told), dict[str, Terms]()
    # Clerks also cross out a woman who has stopped. That is ruled out if stops are written on other rows alone.
    stop = sheet.playing("stop", "reason")
    stopped = ~sheet.where(stop, is_blank)
    elsewhere = int((stopped & ~whole).sum())
    is_log = "start" not in sheet.roles and "stop" not in sheet.roles
    most = _MOST_MISTAKES * len(whole) if elsewhere else is_log * max(1, _MOST_VISITS * len(whole))
    if whole.sum() > most or 2 * (stopped & whole).sum() > elsewhere:
        others[Message("layout-struck-count", "The struck rows are true, and must be counted.")] = {OFF: ""}
    if not whole[rows].all():
        wrong_cells = Message(
            "layout-struck-cells", "Each struck cell is wrong, and the rest of its row is true."
        )
        wrong_rows = Message("layout-struck-any", "Each row that has a struck cell was entered by mistake.")
        others |= {wrong_cells: {"void": remarks.CELLS, **mark}, wrong_rows: {"void": remarks.ANY, **mark}}
    void = Message(
        "layout-struck-void", "Only the rows that are struck from end to end were entered by mistake."
    )
    return found.or_else(others, void)


def _own_rejections(sheet: Sketch) -> dict[str, str]:
    """The terms that name a column which marks rejected rows already."""
    for index, heading in enumerate(sheet.headings):
        if is_mark(heading, "rejected"):
            return {"mark": sheet.name(index), "with": "yes"}
    return {"mark": sheet.name(sheet.roles["review"][0])} if "review" in sheet.roles else {}


def notes(sheet: Sketch) -> Found | None:
    count = sum(row > sheet.row for row, _ in sheet.grid.notes)
    if not count or not sheet.dates:
        return None
    told = Message(
        "layout-notes",
        "{n:,} cell has a note, which is read as a remark on its row.",
        "{n:,} cells have notes, which are read as remarks on their rows.",
        n=count,
    )
    return Found({"column": "Cell notes"}, told)
