"""Research files of durations, made into a row for each episode with its months and its status."""

import numpy as np

from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.reading.follow.layouts.terms import Headed, MisfitError, Terms, chosen, mapped, rows_where
from xl_usefx.reading.grid.cells import Cell, Column, Grid, column_of
from xl_usefx.reading.vocabulary.ids import women_by_id
from xl_usefx.reading.vocabulary.lookup import is_blank, key_of
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.qualifiers import says_no, says_yes

_STATUS, _USING, _STOPPED = "Status", "still using", "stopped"
_BLANK = "blank"  # in place of a code


def numbers_in(column: Column) -> Floats:
    return np.array(list(map(number_of, column.values)), float)[column.codes]


def one_parameter(sheet: Headed, terms: Terms) -> Grid:
    """`HEADING: VALUE`: only the rows with that value are kept."""
    kept = np.ones(sheet.size, bool)
    for name, value in terms.items():
        cells = sheet.below(sheet.find(name))
        kept &= np.array([key_of(cell) == key_of(value) for cell in cells.values])[cells.codes]
    if not kept.any():
        raise MisfitError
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
    since, reason = (sheet.find(terms[name]) if name in terms else None for name in ("from", "reason"))
    rows, begins = spells(sheet.below(ids), sheet.below(time))
    others = np.setdiff1d(np.flatnonzero(sheet.filled[sheet.row + 1 :]), rows)  # they stay, to be judged
    first, last = (np.append(rows[ends], others) for ends in (begins, np.roll(begins, -1)))
    first, last = first[np.argsort(last)], np.sort(last)
    # What may change, such as her age, is taken as it was at first.
    changes: dict[int, tuple[str, Column] | None] = {
        index: (heading, sheet.below(index).take(last if index in (time, status, reason) else first))
        for index, heading in enumerate(sheet.headings)
    }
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
        cells = sheet.below(status).take(last)
        # Where a stop has one code, it gives no reason. Several codes are reasons, for the reader to ask about.
        one_code = (
            len(
                {*map(_code, cells.take(sheet.entries[last] & np.isin(last, rows)).values[1:])}
                - {key_of(terms["using"])}
            )
            < 2
        )
        words = {key_of(terms["using"]): _USING}
        changes[status] = _STATUS, _in_words(cells, words, _STOPPED if one_code else None)
    return sheet.keeping(last).changed(changes)


def one_duration(sheet: Headed, terms: Terms) -> Grid:
    """`stop: HEADING | followed: HEADING | as: NEW`. `status` names a column of words, or `flag` one of codes."""
    stop, followed = sheet.find(terms.get("stop")), sheet.find(terms.get("followed"))
    stopped = ~rows_where(sheet.below(stop), is_blank)
    status = chosen(stopped, _STOPPED, chosen(sheet.below(followed).codes > 0, _USING, None))
    time = chosen(stopped, sheet.below(stop), sheet.below(followed))
    changes = {stop: (terms.get("as", sheet.headings[stop]), time), followed: None}
    if "status" in terms:
        own = sheet.below(index := sheet.find(terms["status"]))
        changes[index] = sheet.headings[index], chosen(rows_where(own, is_blank), status, own)
    else:
        changes[sheet.find(terms["flag"]) if "flag" in terms else followed] = _STATUS, status
    return sheet.changed(changes)


def status_from_flag(sheet: Headed, terms: Terms) -> Grid:
    """`column: HEADING`, with `stopped: CODE` or `using: CODE`. Any other code means the opposite.

    `end: HEADING` is a date that is her stop only if she stopped.
    """
    index = sheet.find(terms.get("column"))
    if ("using" in terms) == ("stopped" in terms):
        raise MisfitError
    code, one, other = (
        (terms["using"], _USING, _STOPPED) if "using" in terms else (terms["stopped"], _STOPPED, _USING)
    )
    status = _in_words(sheet.below(index), {key_of(code): one}, other)
    status = chosen(sheet.filled[sheet.row + 1 :] > (code == _BLANK), status, None)
    changes = {index: (_STATUS, status)}
    if "end" in terms:
        end, using = sheet.find(terms["end"]), rows_where(status, lambda cell: cell == _USING)
        changes[end] = "Date stopped", chosen(using, None, sheet.below(end))
        changes[sheet.width] = "Last seen", sheet.below(end)
    return sheet.changed(changes)


def _code(cell: Cell) -> str:
    return _BLANK if is_blank(cell) else key_of(cell)


def _in_words(codes: Column, words: dict[str, str], otherwise: str | None) -> Column:
    """What is no code stays as it is, for the reader to judge."""

    def word(cell: Cell) -> Cell:
        is_code = number_of(cell) is not None or says_yes(cell) or says_no(cell)
        same = words.get(_code(cell)) or next(
            (words[key] for key in words if says_no(key) and says_no(cell)), None
        )
        return same or (is_code and otherwise) or cell

    return mapped(word, codes)
