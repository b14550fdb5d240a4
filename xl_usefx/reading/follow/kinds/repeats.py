"""Which rows are of one woman, and what is said where an id is there again."""

from collections.abc import Sequence
from dataclasses import replace
from typing import cast
from weakref import WeakKeyDictionary

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import Message
from xl_usefx.reading.follow import faults
from xl_usefx.reading.follow.columns.date_columns import Dates
from xl_usefx.reading.follow.episodes import Episodes, Timeline, dated_episodes, taken
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.rowwise import in_turn, numbered, only, same_as_earlier
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.grid.cells import Cell, Column, text_of
from xl_usefx.reading.plan.problems import spans
from xl_usefx.reading.vocabulary.ids import is_no_id, women_by_id
from xl_usefx.reading.vocabulary.lookup import group_key

_EXACT_DIGITS = 15  # that a number holds
_NUMBERED: WeakKeyDictionary[Column, Ints] = WeakKeyDictionary()  # several steps ask, and ids are many


def id_numbers(column: Column) -> Ints:
    """By row, a number for each id whatever its case; 0 where there is none."""
    if column not in _NUMBERED:
        _NUMBERED[column] = numbered(column, _id_key)
        _NUMBERED[column].flags.writeable = False
    return _NUMBERED[column]


def clinic_numbers(pool: Pool) -> Ints:
    """By row, a number for each clinic, however its name is typed; 0 where there is none."""
    return numbered(pool.playing("clinic"), group_key)


def _id_key(cell: Cell) -> float | str | None:
    if isinstance(cell, float):
        return cell
    text = (cell if isinstance(cell, str) else text_of(cell)).casefold()
    if text.isdecimal():
        return text if text[0] == "0" or len(text) > _EXACT_DIGITS else float(text)
    return None if is_no_id(text) else text


def files_of(pool: Pool) -> list[int]:
    """A number for each table's file."""
    files = [table.grid.file for table in pool.tables]
    return [files.index(file) for file in files]


def women_by_place(pool: Pool, ids: Ints, places: Ints, by_clinic: bool = True) -> Ints:
    """By row, a number for each id within each place and clinic: two clinics may both have a number 1."""
    clinics = clinic_numbers(pool) * by_clinic
    combined = (places.astype(np.int64) * (clinics.max() + 1) + clinics) * (ids.max() + 1) + ids
    return np.where(ids > 0, combined, 0)


def women_in(pool: Pool) -> Ints | None:
    """By row, a number for the woman, where a row is an episode; None where no id is there twice."""
    if _plainly_distinct(pool):
        return None
    ids = id_numbers(pool.playing("id"))
    if np.bincount(ids[ids > 0]).max(initial=0) < 2:
        return None
    women = women_by_place(pool, ids, pool.by_table(range(len(pool.tables))))
    return np.where(women > 0, women, -1 - np.arange(pool.size))  # a row with no id is a woman of its own


def episode_for_each_row(
    ledger: Ledger, status: Ints, statuses: tuple[str, ...], dates: Timeline
) -> Episodes:
    """From the status and dates of every row, the episodes of those that are counted or were never followed up."""
    rows, women = np.flatnonzero(ledger.counted | dates.unfollowed), women_in(ledger.pool)
    if women is not None:
        _remark_on_repeated_ids(ledger, women, dates.start, dates.end)
    dates = taken(replace(dates, end=dates.start.where(dates.unfollowed, dates.end)), rows)
    episodes = dated_episodes(rows, status[rows], statuses, dates)
    return episodes if women is None else replace(episodes, woman=women[rows])


def _remark_on_repeated_ids(ledger: Ledger, women: Ints, start: Dates, end: Dates) -> None:
    """A woman may have several episodes, one after another. Two at once are a mistake."""
    pool, known = ledger.pool, ledger.counted & (women > 0)
    ids, clinics = id_numbers(pool.playing("id")), clinic_numbers(pool)
    files = pool.by_table(files_of(pool)) * (pool.settings.ids == "separate")
    twice = same_as_earlier(known, [ids, clinics, files, start.day, end.day])
    fault = Message("row-twice", "the same client number and dates as an earlier row")
    ledger.carry_on(
        twice, "id", fault, Message("delete-one-row", "Delete one of the rows."), faults.BOTH_COUNTED
    )
    before, again = in_turn(known & ~twice, women, start.day, end.day)
    overlaps = start.last_day[again] < end.day[before]
    fault = Message("use-overlaps", "the same client number as another row, and the dates overlap")
    remedy = Message("correct-id-or-dates", "Correct the client number or the dates.")
    ledger.carry_on(only(again[overlaps], pool.size), "id", fault, remedy, faults.BOTH_COUNTED)
    warn_of_repeated_ids(ledger, only(again[~overlaps], pool.size))


def _plainly_distinct(pool: Pool) -> bool:
    """A quick test that most registers pass: each id is in one row, and none differs from another by case alone."""
    column = pool.playing("id")
    ids = column.values[1:]
    if len(pool.tables) > 1 or np.count_nonzero(column.codes) > len(ids):
        return False
    try:
        joined = "".join(cast(Sequence[str], ids))
    except TypeError:  # a number may be there again as text
        return str not in set(map(type, ids))
    return joined in (joined.upper(), joined.lower())


def warn_of_repeated_ids(ledger: Ledger, repeats: Mask) -> None:
    for table, part in ledger.pool.parts():
        if (rows := np.unique(table.rows[repeats[part]]) + 1).size:
            ledger.warn(
                Message(
                    "repeated-ids",
                    "{place} has repeated client numbers (row {rows}). Each row is counted as another episode of "
                    "use by the same woman.",
                    place=table.subject,
                    rows=spans(rows, 8),
                )
            )


def women_of(pool: Pool) -> Ints:
    """By row, a number for the woman, where a row is a visit; 0 where she has no id."""
    ids = women_by_id(pool.playing("id"))
    if pool.settings.ids != "separate":
        return ids
    return np.unique(np.append(0, women_in_their_places(pool, ids)), return_inverse=True)[1][1:]


def women_in_their_places(pool: Pool, ids: Ints) -> Ints:
    """The sheets of one file share their ids; files and clinics may not."""
    files = files_of(pool)
    if pool.linked and min(map(files.count, files)) == 1:  # a file is one table, and not a whole clinic's
        files = [0] * len(files)
    by_clinic = bool(pool.has("clinic").all() if pool.linked else pool.has("clinic").any())
    return women_by_place(pool, ids, pool.by_table(files), by_clinic) if any(files) or by_clinic else ids
