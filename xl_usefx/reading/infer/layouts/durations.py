"""Noticing the shapes of research files: several parameters, a row for each period, two durations, a flag."""

from itertools import permutations

import numpy as np

from xl_usefx.core.statuses import REASONS, STILL_USING
from xl_usefx.messages import Message, quoted
from xl_usefx.reading.follow.columns.number_columns import numbers_in
from xl_usefx.reading.follow.layouts.durations import spells
from xl_usefx.reading.follow.layouts.terms import has_listed
from xl_usefx.reading.follow.rowwise import each_row
from xl_usefx.reading.grid.cells import Cell, text_of
from xl_usefx.reading.infer.layouts.sketch import MOST, Found, Sketch, first_of
from xl_usefx.reading.vocabulary.lookup import is_blank, key_of, terms_under, tokens
from xl_usefx.reading.vocabulary.numbers import is_number, number_of
from xl_usefx.reading.vocabulary.qualifiers import has_mark, says_no, says_yes_or_no
from xl_usefx.reading.vocabulary.reasons import BLANK, status_of, status_of_heading
from xl_usefx.reading.vocabulary.units import MONTHS_IN, unit_in

_MOST_PARAMETERS = 12
_ALL_BUT_A_FEW = 0.95


def parameters(sheet: Sketch) -> Found | None:
    """CDISC's ADTTE has a row for each woman and each kind of event. The one that ends her use is wanted."""
    code, words = sheet.headed("parameter code"), sheet.headed("parameter")
    if sheet.headed("analysis value") is None or (index := first_of(code, words)) is None:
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

    def asserts(each: str) -> str:
        return Message("layout-only-this", "The time to the end of use is {name}.", name=quoted(named[each]))

    rivals = {asserts(each): {sheet.name(index): each} for each in (ending[1:] if ending else others)}
    return Found({sheet.name(index): first}, told).or_else(rivals, asserts(first))


def analysis_value(sheet: Sketch) -> Found | None:
    """ADTTE's AVAL is her time, in the unit that AVALU or PARAM names."""
    index = sheet.headed("analysis value")
    if index is None or _flag_column(sheet) is None or "month" in sheet.roles:
        return None
    telling = [each for each in map(sheet.headed, ("analysis unit", "parameter")) if each is not None]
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
    time = first_of(time, sheet.headed("period"))
    if ids is None or time is None or not sheet.holds(time, _is_time):
        return None
    if 3 * len(sheet.column(ids).values) > 2 * sheet.size + 6:
        return None
    rows, begins = spells(sheet.below(ids), sheet.below(time))
    times, goes_on = numbers_in(sheet.below(time))[rows], ~np.roll(begins, -1)
    before = times - 1 if since is None else numbers_in(sheet.below(since))[rows]
    follows = np.isclose(np.roll(before, -1), times)[goes_on]
    if 3 * follows.size < len(rows) or not follows.size or follows.mean() < MOST:
        return None
    candidates = [*sheet.roles.get("status", ()), _flag_column(sheet), *sheet.roles.get("reason", ())]
    for status in [*candidates, *range(sheet.width)]:
        if status is None or status in (ids, time, since):
            continue
        cells = sheet.below(status).take(rows)
        before_end, at_end = (np.unique(cells.codes[each]) for each in (goes_on, ~goes_on))
        if len(before_end) == 1 and (status in candidates or (len(cells.values) <= 3 and len(at_end) == 2)):
            break
    else:
        return None
    named = {"id": ids, "time": time, "from": since, "status": status, "reason": sheet.playing("reason")}
    terms = sheet.terms(named)
    if status_of(using := cells.values[before_end[0]], sheet.settings.reason) in REASONS:
        return None  # each row is an episode
    in_our_words = status in candidates and status_of(using, {}) in ("user", "at_risk", BLANK)
    if not in_our_words or sheet.holds(status, _is_code):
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
    if sheet.key is not None:
        return None
    timed = [
        index
        for index, heading in enumerate(sheet.headings)
        if (unit_in(heading) or has_listed(heading, "followed"))
        and index not in sheet.roles.get("entry", ())
        and not has_mark(heading, "age")
        and sheet.holds(index, is_number)
    ][:6]
    pairs = (pair for pair in permutations(timed, 2) if _are_stop_and_followed(sheet, *pair))
    if not (pair := next(pairs, None)):
        return None
    terms, units = sheet.terms({"stop": pair[0], "followed": pair[1]}), _units(sheet, *pair)
    terms["as"] = f"{units.pop()} of use" if units else "duration"
    if (status := sheet.playing("status")) is not None and not sheet.holds(status, _is_code):
        terms["status"] = sheet.name(status)
    else:
        terms |= sheet.terms({"flag": first_of(status, _flag_column(sheet))})
    told = Message(
        "layout-two-durations",
        "Her time is in {stop} if she stopped, and in {followed} if she did not.",
        stop=sheet.shown(pair[0]),
        followed=sheet.shown(pair[1]),
    )
    return Found(terms, told)


def _are_stop_and_followed(sheet: Sketch, stop: int, followed: int) -> bool:
    """By their numbers; and then by the words of her status, or else by their headings."""
    first, second = numbers_in(sheet.below(stop)), numbers_in(sheet.below(followed))
    going_on, both = np.isnan(first) & ~np.isnan(second), ~np.isnan(first + second)
    in_order = going_on.any() and (first > second).sum() <= both.sum() * (1 - _ALL_BUT_A_FEW)
    ending, told_by = has_mark(sheet.headings[stop], "ending"), sheet.playing("status", "reason")
    other_way_round = has_listed(sheet.headings[stop], "followed") and not ending
    if not in_order or other_way_round or len(_units(sheet, stop, followed)) > 1:
        return False
    if told_by is None or told_by == _flag_column(sheet) or sheet.holds(told_by, _is_code):
        return ending or has_listed(sheet.headings[followed], "followed")
    using = sheet.where(told_by, lambda cell: status_of(cell, sheet.settings.reason) in (BLANK, *STILL_USING))
    return bool((using == going_on)[going_on | ~np.isnan(first)].mean() >= MOST)


def _units(sheet: Sketch, *columns: int) -> set[str]:
    return MONTHS_IN.keys() & {unit_in(sheet.headings[each]) for each in columns}


def _is_time(cell: Cell) -> bool:
    return (number := number_of(cell)) is not None and number < 5000


def _is_code(cell: Cell) -> bool:
    return says_yes_or_no(cell) or is_number(cell)


def _flag_column(sheet: Sketch) -> int | None:
    def is_flag(cell: Cell) -> bool:
        return is_blank(cell) or (_is_code(cell) and (number_of(cell) or 0) < 10)

    headed = (index for index, heading in enumerate(sheet.headings) if _flag_meaning(heading))
    return next((index for index in headed if all(map(is_flag, sheet.entered(index).values))), None)


def _flag_word(heading: str) -> str:
    """ "censored" from "Is censored? (1 = yes)"."""
    idle = terms_under("layouts", "flag filler") | {"?"}
    return " ".join(word for word in tokens(heading.partition("(")[0]) if word not in idle)


def _flag_meaning(heading: str) -> str | None:
    """Under "censor", programs differ on what a mark means."""
    word, meanings = _flag_word(heading), ("stopped", "censored", "censor")
    return next((each for each in meanings if word in terms_under("layouts", each)), None)


def flag(sheet: Sketch) -> Found | None:
    """The only status is a flag, and its heading says which way round it is."""
    index = _flag_column(sheet)
    end = next((each for each in sheet.roles.get("stop", ()) if each != index), None)
    if index is None or "status" in sheet.roles or "reason" in sheet.roles or not sheet.sample(index):
        return None
    word, terms = _flag_word(sheet.headings[index]), {"column": sheet.name(index)}
    if "month" not in sheet.roles:
        if end is None or "start" not in sheet.roles or "last_seen" in sheet.roles:
            return None
        if sheet.where(end, is_blank).mean() > 1 - MOST:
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
    unset = unset or ("blank" if each_row(cells, is_blank).any() else "0")
    name, meaning = sheet.shown(index), _flag_meaning(sheet.headings[index])
    stopped = Message("layout-flag-stopped", "A mark in {column} means that she stopped.", column=name)
    using = Message("layout-flag-using", "A mark in {column} means that she had not stopped.", column=name)
    if meaning == "stopped":
        return Found({**terms, "using": unset}, stopped)
    found = Found({**terms, "stopped": unset}, using)
    return found if meaning == "censored" else found.or_else({stopped: {**terms, "using": unset}})
