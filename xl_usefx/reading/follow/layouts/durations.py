"""Research files of durations, made into a row for each episode with its months and its status."""

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.reading.follow.columns.number_columns import numbers_in
from xl_usefx.reading.follow.layouts.terms import Changes, Headed, Terms, must
from xl_usefx.reading.follow.rowwise import by_row, chosen, each_row, mapped
from xl_usefx.reading.grid.cells import Cell, Column, Grid, column_of
from xl_usefx.reading.vocabulary.ids import women_by_id
from xl_usefx.reading.vocabulary.lookup import is_blank, key_of
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.qualifiers import says_no, says_yes

_STATUS, _USING, _STOPPED = "Status", "still using", "stopped"
_BLANK = "blank"  # in place of a code


def one_parameter(sheet: Headed, terms: Terms) -> Grid:
    """`HEADING: VALUE`: only the rows with that value are kept."""
    wanted = (by_row(sheet.below(sheet.find(name)), key_of, object) == key_of(terms[name]) for name in terms)
    must((kept := np.logical_and.reduce(list(wanted))).any())
    return sheet.keeping(np.flatnonzero(kept)).grid


def spells(ids: Column, times: Column) -> tuple[Ints, Mask]:
    """The rows that have an id and a time, by woman and time; and which of them begin an episode.

    Where a woman has one time twice, her rows are in order, and an episode begins as her time starts again.
    """
    woman, time = women_by_id(ids), numbers_in(times)
    rows = np.flatnonzero((woman > 0) & ~np.isnan(time))
    for order in (np.lexsort((time[rows], woman[rows])), np.argsort(woman[rows], kind="stable")):
        same, step = np.diff(woman[rows[order]], prepend=-1) == 0, np.diff(time[rows[order]], prepend=np.nan)
        if not (same & (step == 0)).any():
            break
    return rows[order], ~same | (step <= 0)


def last_periods(sheet: Headed, terms: Terms) -> Grid:
    """`id: HEADING | time: HEADING | status: HEADING`, and perhaps `reason: HEADING`.

    `from: HEADING` is a period's start, `using: CODE` is the status while use goes on, and `as` renames the time.
    """
    ids, time, status = (sheet.find(terms.get(name)) for name in ("id", "time", "status"))
    since, reason = sheet.found(terms, "from", "reason")
    rows, begins = spells(sheet.below(ids), sheet.below(time))
    others = np.setdiff1d(np.flatnonzero(sheet.filled[sheet.row + 1 :]), rows)  # they stay, to be judged
    first, last = (np.append(rows[ends], others) for ends in (begins, np.roll(begins, -1)))
    first, last = first[np.argsort(last)], np.sort(last)
    # What may change, such as her age, is taken as it was at first.
    rows_of = dict.fromkeys((time, status, reason), last)
    changes: Changes = {at: sheet.below(at).take(rows_of.get(at, first)) for at in range(sheet.width)}
    times, ends = numbers_in(sheet.below(time)), sheet.below(time).take(last)
    if since is None and 0 in times:  # the first period is numbered 0
        times, ends = times + 1, mapped(lambda cell: cell if (n := number_of(cell)) is None else n + 1, ends)
    changes[time] = terms.get("as", sheet.headings[time]), ends
    entry = (times - 1 if since is None else numbers_in(sheet.below(since)))[first]
    if since is not None:
        changes[since] = None
    if (entry > 0).any():
        changes[sheet.width] = "Entry", column_of(entry.tolist())
    if "using" in terms:
        cells, using = sheet.below(status).take(last), key_of(terms["using"])
        # Where a stop has one code, it gives no reason. Several codes are reasons, for the reader to ask about.
        stops = {*map(_code, cells.take(sheet.entries[last] & np.isin(last, rows)).values[1:])} - {using}
        changes[status] = _STATUS, _in_words(cells, using, _USING, _STOPPED if len(stops) < 2 else None)
    return sheet.keeping(last).changed(changes)


def one_duration(sheet: Headed, terms: Terms) -> Grid:
    """`stop: HEADING | followed: HEADING | as: NEW`. `status` names a column of words, or `flag` one of codes."""
    stop, followed = sheet.find(terms.get("stop")), sheet.find(terms.get("followed"))
    stopped = ~sheet.where(stop, is_blank)
    status = chosen(stopped, _STOPPED, chosen(sheet.below(followed).codes > 0, _USING, None))
    time = chosen(stopped, sheet.below(stop), sheet.below(followed))
    changes: Changes = {stop: (terms.get("as", sheet.headings[stop]), time), followed: None}
    if "status" in terms:
        own = sheet.below(index := sheet.find(terms["status"]))
        changes[index] = chosen(each_row(own, is_blank), status, own)
    else:
        changes[sheet.find(terms["flag"]) if "flag" in terms else followed] = _STATUS, status
    return sheet.changed(changes)


def status_from_flag(sheet: Headed, terms: Terms) -> Grid:
    """`column: HEADING`, with `stopped: CODE` or `using: CODE`. Any other code means the opposite.

    `end: HEADING` is a date that is her stop only if she stopped.
    """
    index = sheet.find(terms.get("column"))
    must(("using" in terms) != ("stopped" in terms))
    term, one, other = ("using", _USING, _STOPPED) if "using" in terms else ("stopped", _STOPPED, _USING)
    status = _in_words(sheet.below(index), key_of(terms[term]), one, other)
    status = chosen(sheet.filled[sheet.row + 1 :] > (terms[term] == _BLANK), status, None)
    changes = {index: (_STATUS, status)}
    if "end" in terms:
        end, using = sheet.find(terms["end"]), each_row(status, lambda cell: cell == _USING)
        changes[end] = "Date stopped", chosen(using, None, sheet.below(end))
        changes[sheet.width] = "Last seen", sheet.below(end)
    return sheet.changed(changes)


def _code(cell: Cell) -> str:
    return _BLANK if is_blank(cell) else key_of(cell)


def _in_words(codes: Column, code: str, meaning: str, otherwise: str | None) -> Column:
    """What is no code stays as it is, for the reader to judge."""

    def word(cell: Cell) -> Cell:
        if _code(cell) == code or (says_no(code) and says_no(cell)):
            return meaning
        return ((number_of(cell) is not None or says_yes(cell) or says_no(cell)) and otherwise) or cell

    return mapped(word, codes)
