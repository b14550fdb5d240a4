"""Noticing stops and void rows that are written only in words."""

import re
from collections.abc import Iterator
from itertools import islice

from xl_usefx.core.statuses import REASONS
from xl_usefx.messages import Message
from xl_usefx.reading.follow.layouts.remarks import (
    ANY,
    BOOKINGS,
    KNOWN,
    MISTAKES,
    dated_remark,
    is_not_held,
    stops_in,
    void_words,
)
from xl_usefx.reading.follow.layouts.terms import OFF, has_listed, listed_under, rows_where
from xl_usefx.reading.infer.layouts.marks import own_rejections
from xl_usefx.reading.infer.layouts.sketch import Found, Sketch
from xl_usefx.reading.vocabulary.headings import has_word, names_people, roles_of
from xl_usefx.reading.vocabulary.lookup import is_blank
from xl_usefx.reading.vocabulary.qualifiers import has_mark, is_mark
from xl_usefx.reading.vocabulary.reasons import UNKNOWN, status_of

_VALUES_LOOKED_AT = 5_000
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
            or sheet.is_ignored(index)
            or index in sheet.named(sheet.settings.column.get("review", ""))
        ):
            continue
        values = islice(sheet.grid.columns[index].values, _VALUES_LOOKED_AT)
        yield index, [cell for cell in values if type(cell) is str and cell != heading and _WORD.search(cell)]


def stops(sheet: Sketch) -> Found | None:
    start, stop, reason, method = (
        sheet.playing(*roles)
        for roles in (("start", "visit_date"), ["stop"], ["reason", "status"], ["method"])
    )
    if start is None:
        return None
    sure, perhaps = [], []
    for index, texts in _texts(sheet, "stop", "reason", "method", "status"):
        if has_word(sheet.headings[index], "other date word"):
            continue
        if any(dated_remark(text) for text in texts if _FIGURES.search(text)):
            surely, maybe = stops_in(sheet, index, start, stop, reason)
            sure += [index] * bool(surely.any())
            perhaps += [index] * bool((maybe & ~surely).any())
        if (
            index not in sure
            and stop is not None
            and reason is not None
            and has_listed(sheet.headings[index], "remarks")
        ):
            unexplained = (sheet.days(stop) > 0) & rows_where(sheet.below(reason), is_blank)
            cells = sheet.below(index).take(unexplained)
            sure += [index] * any(status_of(cell, {}) in REASONS for cell in cells.values[:200])
    if not (columns := sorted({*sure, *perhaps})):
        return None
    named = {"start": start, "stop": stop, "reason": reason, "method": method if method in columns else None}
    terms = {"in": " + ".join(map(sheet.name, columns)), "words": KNOWN}
    terms |= {name: sheet.name(index) for name, index in named.items() if index is not None}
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
    return Found(terms if sure else {OFF: ""}, told if sure else other).or_else(
        other, {stopped: terms | {"words": ANY}}
    )


def void_rows(sheet: Sketch) -> Found | None:
    if not sheet.dates:
        return None
    columns: dict[str, list[int]] = {MISTAKES: [], BOOKINGS: []}
    doubtful = False
    for index, texts in _texts(sheet, "status", "reason"):
        heading = sheet.headings[index]
        if is_mark(heading, "rejected") or heading.startswith("_"):
            continue
        free_text = has_listed(heading, "remarks")
        said = [words for text in (texts if free_text else texts[:50]) if (words := void_words(text))]
        # "Cancelled" alone may be her use, or an appointment.
        plainly = [not words.isdisjoint(listed_under("mistake")) for words in said]
        if said and (free_text or all(plainly)):
            columns[MISTAKES].append(index)
            doubtful |= not all(plainly)
        if (
            "start" not in sheet.roles
            and len(texts) < 12
            and (
                any(map(is_not_held, texts))
                or (
                    index in sheet.roles.get("status", ())
                    and all(is_mark(text, "held") and status_of(text, {}) == UNKNOWN for text in texts)
                )
            )
            and any(is_mark(text, "held") for text in texts)
        ):
            columns[BOOKINGS] += [index] * (
                not any(map(str.isupper, texts)) or "Program stage" not in sheet.headings
            )
    if not any(columns.values()):
        return None
    terms = {name: " + ".join(map(sheet.name, each)) for name, each in columns.items() if each}
    names = sheet.shown(*columns[MISTAKES], *columns[BOOKINGS])
    told = Message(
        "layout-void",
        "Rows that {columns} shows to be mistakes, or visits that did not take place, are set aside.",
        columns=names,
    )
    found = Found(terms | own_rejections(sheet), told)
    counted = Message("layout-void-count", "Those rows are true, and must be counted.")
    return found.or_else(told, {counted: {OFF: ""}}) if doubtful else found
