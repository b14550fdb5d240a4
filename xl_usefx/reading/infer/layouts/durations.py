"""Noticing the shapes of research files: several parameters, a row for each period, two durations, a flag."""

import numpy as np

from xl_usefx.core.statuses import REASONS
from xl_usefx.messages import Message, quoted
from xl_usefx.reading.follow.layouts.durations import numbers_in, spells
from xl_usefx.reading.follow.layouts.terms import has_listed, listed_under, rows_where
from xl_usefx.reading.grid.cells import Cell, text_of
from xl_usefx.reading.infer.layouts.sketch import MOST, Found, Sketch
from xl_usefx.reading.vocabulary.lookup import is_blank, key_of, tokens
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.qualifiers import has_mark, says_no, says_yes
from xl_usefx.reading.vocabulary.reasons import BLANK, status_of, status_of_heading
from xl_usefx.reading.vocabulary.units import MONTHS_IN, unit_in

_MOST_PARAMETERS = 12
_ALL_BUT_A_FEW = 0.95


def parameters(sheet: Sketch) -> Found | None:
    """CDISC's ADTTE has a row for each woman and each kind of event. The one that ends her use is wanted."""
    code, words = sheet.headed("parameter code"), sheet.headed("parameter")
    if sheet.headed("analysis value") is None or (index := words if code is None else code) is None:
        return None
    codes, names = sheet.below(index), sheet.below(index if words is None else words)
    if len(codes.values) < 3:
        return None
    rows = np.unique(codes.codes, return_index=True)[1]
    named = {text_of(codes[row]): text_of(names[row]) for row in sorted(rows.tolist()) if codes[row]}
    ending = [each for each in named if has_mark(named[each], "ending")]
    first, *others = [*dict.fromkeys([*ending, *named])][:_MOST_PARAMETERS]
    told = Message(
        "layout-only",
        "Only the rows with {value} in {column} are read. The others are about other events.",
        value=quoted(first),
        column=sheet.shown(index),
    )
    found = Found({sheet.name(index): first}, told)

    def asserts(each: str) -> str:
        return Message("layout-only-this", "The time to the end of use is {name}.", name=quoted(named[each]))

    rivals = {asserts(each): {sheet.name(index): each} for each in (ending[1:] if ending else others)}
    return found.or_else(asserts(first), rivals) if rivals else found


def analysis_value(sheet: Sketch) -> Found | None:
    """ADTTE's AVAL is her time, in the unit that AVALU or PARAM names."""
    if (
        (index := sheet.headed("analysis value")) is None
        or _flag_column(sheet) is None
        or "month" in sheet.roles
    ):
        return None
    telling = [
        each for each in (sheet.headed("analysis unit"), sheet.headed("parameter")) if each is not None
    ]
    units = {unit_in(text_of(cell)) for each in telling for cell in sheet.sample(each)} & MONTHS_IN.keys()
    heading = f"{units.pop()} of use" if len(units) == 1 else "time"
    told = Message(
        "layout-time",
        "Her time is in {column}, which is read as {heading}.",
        column=sheet.shown(index),
        heading=quoted(heading),
    )
    names = {index: heading, sheet.headed("study"): "trial", sheet.headed("subject"): "subject id"}
    return Found({sheet.name(each): name for each, name in names.items() if each is not None}, told)


def periods(sheet: Sketch) -> Found | None:
    """Each woman has rows for times that follow one another, and only her last row can tell of a stop."""
    ids, since = sheet.playing("id"), sheet.headed("period start")
    time = sheet.playing("month") if since is None else sheet.headed("period end")
    time = sheet.headed("period") if time is None else time
    if (
        ids is None
        or time is None
        or not sheet.holds(time, lambda cell: (number_of(cell) or 0) < 5000 and number_of(cell) is not None)
    ):
        return None
    if 3 * len(sheet.grid.columns[ids].values) > 2 * sheet.size + 6:
        return None
    rows, begins = spells(sheet.below(ids), sheet.below(time))
    times, goes_on = numbers_in(sheet.below(time))[rows], ~np.roll(begins, -1)
    before = times - 1 if since is None else numbers_in(sheet.below(since))[rows]
    follows = np.isclose(np.roll(before, -1), times)[goes_on]
    if 3 * follows.size < len(rows) or not follows.size or follows.mean() < MOST:
        return None
    candidates = [*sheet.roles.get("status", ()), _flag_column(sheet), *sheet.roles.get("reason", ())]
    for status in (
        each for each in [*candidates, *range(sheet.width)] if each not in (None, ids, time, since)
    ):
        assert status is not None
        cells = sheet.below(status).take(rows)
        before_end, at_end = (np.unique(cells.codes[each]) for each in (goes_on, ~goes_on))
        if len(before_end) == 1 and (status in candidates or (len(cells.values) <= 3 and len(at_end) == 2)):
            break
    else:
        return None
    named = {"id": ids, "time": time, "from": since, "status": status, "reason": sheet.playing("reason")}
    terms = {name: sheet.name(index) for name, index in named.items() if index is not None}
    if status_of(using := cells.values[before_end[0]], sheet.settings.reason) in REASONS:
        return None  # each row is an episode
    if (
        sheet.holds(status, _is_code)
        or status_of(using, {}) not in ("user", "at_risk", BLANK)
        or status not in candidates
    ):
        terms["using"] = text_of(using) or "blank"
    if unit_in(sheet.headings[time]) not in MONTHS_IN:
        terms["as"] = "time" if since is not None else "duration"
    told = Message(
        "layout-periods",
        "A woman has a row for each period of use. Her last row gives her time and her status: {rows:,} rows make"
        " {episodes:,} episodes.",
        rows=len(rows),
        episodes=int(begins.sum()),
    )
    return Found(terms, told)


def two_durations(sheet: Sketch) -> Found | None:
    """One time is filled for those who stopped, and another, which is never less, for the rest or for all."""
    if sheet.playing("start", "visit_date") is not None:
        return None
    timed = [
        index
        for index, heading in enumerate(sheet.headings)
        if (unit_in(heading) or has_listed(heading, "followed"))
        and index not in sheet.roles.get("entry", ())
        and not has_mark(heading, "age")
        and sheet.holds(index, lambda cell: number_of(cell) is not None)
    ][:6]
    told_by = sheet.playing("status", "reason")
    told_by = _flag_column(sheet) if told_by is None else told_by
    for stop, followed in ((one, other) for one in timed for other in timed if one != other):
        units = {unit_in(sheet.headings[each]) for each in (stop, followed)} & MONTHS_IN.keys()
        first, second = numbers_in(sheet.below(stop)), numbers_in(sheet.below(followed))
        going_on, both = np.isnan(first) & ~np.isnan(second), ~np.isnan(first + second)
        named = has_listed(sheet.headings[followed], "followed") or has_mark(sheet.headings[stop], "ending")
        if (
            len(units) > 1
            or not going_on.any()
            or (first[both] > second[both]).sum() > both.sum() * (1 - _ALL_BUT_A_FEW)
        ):
            continue
        if has_listed(sheet.headings[stop], "followed") and not has_mark(sheet.headings[stop], "ending"):
            continue
        if told_by is not None and told_by != _flag_column(sheet):
            using = rows_where(sheet.below(told_by), lambda cell: _is_no_stop(cell, sheet))
            coded = sheet.holds(told_by, _is_code)
            named = (named or not coded) and (
                coded or (using == going_on)[~np.isnan(second) | ~np.isnan(first)].mean() >= MOST
            )
        if named:
            terms = {
                "stop": sheet.name(stop),
                "followed": sheet.name(followed),
                "as": f"{units.pop()} of use" if units else "duration",
            }
            if (status := sheet.playing("status")) is not None and not sheet.holds(status, _is_code):
                terms["status"] = sheet.name(status)
            elif (code := _flag_column(sheet) if status is None else status) is not None:
                terms["flag"] = sheet.name(code)
            told = Message(
                "layout-two-durations",
                "Her time is in {stop} if she stopped, and in {followed} if she did not.",
                stop=sheet.shown(stop),
                followed=sheet.shown(followed),
            )
            return Found(terms, told)
    return None


def _is_no_stop(cell: Cell, sheet: Sketch) -> bool:
    return status_of(cell, sheet.settings.reason) in (BLANK, "user", "at_risk", "lost")


def _is_code(cell: Cell) -> bool:
    return says_yes(cell) or says_no(cell) or number_of(cell) is not None


def _flag_column(sheet: Sketch) -> int | None:
    flags = listed_under("censored") | listed_under("censor") | listed_under("stopped")
    return next(
        (
            index
            for index, heading in enumerate(sheet.headings)
            if _flag_word(heading) in flags
            and all(
                is_blank(cell) or (_is_code(cell) and (number_of(cell) or 0) < 10)
                for cell in sheet.entered(index).values
            )
        ),
        None,
    )


def _flag_word(heading: str) -> str:
    """ "censored" from "Is censored? (1 = yes)"."""
    words = tokens(heading.partition("(")[0])
    return " ".join(word for word in words if word not in listed_under("flag filler") and word != "?")


def flag(sheet: Sketch) -> Found | None:
    """The only status is a flag, and its heading says which way round it is."""
    index, end = _flag_column(sheet), sheet.playing("stop")
    if index is None or "status" in sheet.roles or "reason" in sheet.roles or not sheet.sample(index):
        return None
    word, terms = _flag_word(sheet.headings[index]), {"column": sheet.name(index)}
    if "month" not in sheet.roles:
        if end is None or end == index or "start" not in sheet.roles or "last_seen" in sheet.roles:
            return None
        if rows_where(sheet.below(end), is_blank).mean() > 1 - MOST:
            return None
        terms["end"] = sheet.name(end)
    statuses = [each for each in range(sheet.width) if status_of_heading(sheet.headings[each], {})]
    tallied = "id" not in sheet.roles and set(statuses) - {index}
    if tallied or any(key_of(cell) in sheet.settings.reason for cell in sheet.sample(index)):
        return None
    cells = sheet.entered(index)
    codes = {key_of(cell) for cell in cells.values if not is_blank(cell)}
    unset = next((code for code in sorted(codes) if says_no(code)), "")
    if len(codes) > (1 if not unset else 9 if word == "cnsr" else 2):
        return None  # 1 and 2; or counts. CDISC numbers the reasons for censoring.
    unset = unset or ("blank" if rows_where(cells, is_blank).any() else "0")
    stopped = Message(
        "layout-flag-stopped", "A mark in {column} means that she stopped.", column=sheet.shown(index)
    )
    using = Message(
        "layout-flag-using", "A mark in {column} means that she had not stopped.", column=sheet.shown(index)
    )
    if word in listed_under("stopped"):
        return Found({**terms, "using": unset}, stopped)
    found = Found({**terms, "stopped": unset}, using)
    return (
        found
        if word in listed_under("censored")
        else found.or_else(using, {stopped: {**terms, "using": unset}})
    )
