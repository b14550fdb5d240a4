"""Joining the rows of one use: her admission, her visits and her removal, wherever each is written."""

from dataclasses import replace

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import Message
from xl_usefx.reading.follow.columns.date_columns import Dates
from xl_usefx.reading.follow.kinds.outcomes import Outcomes
from xl_usefx.reading.follow.kinds.repeats import clinic_numbers, no_cells, women_by_place
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.pool import Pool, best_of_each
from xl_usefx.reading.follow.tables.table import each_row
from xl_usefx.reading.vocabulary.dates import is_no_date
from xl_usefx.reading.vocabulary.ids import women_by_id
from xl_usefx.reading.vocabulary.lookup import is_blank
from xl_usefx.reading.vocabulary.ordinal import calendar
from xl_usefx.reading.vocabulary.reasons import BLANK

JOINED = Message("joined-to-first-row", "joined to the same woman's first row")
_DAYS = 2**21  # more than the number of any day


def join_rows(
    ledger: Ledger, dates: dict[str, Dates], outcomes: Outcomes
) -> tuple[dict[str, Dates], Outcomes]:
    """Her admission's row gets her first stop and her latest visit. Her other rows are set aside."""
    pool = ledger.pool
    if not pool.spread:
        return dates, outcomes
    start, stop, seen = dates["start"], dates["stop"], dates["last_seen"]
    owner = _owners(pool)
    removals = pool.by_table([table.header.link == "removals" for table in pool.tables]).astype(bool)
    admits = is_written(pool, "start") & ~removals
    if pool.repeats:
        admits &= ~carried_forward(
            owner, start.day, stop.given | outcomes.ending, pool.by_table(range(len(pool.tables)))
        )
    first_row = _first_rows(owner, admits, dates)
    _report_strays(ledger, first_row, admits, removals, dates)
    first_row = np.where(first_row < 0, np.arange(pool.size), first_row)
    later = first_row != np.arange(pool.size)

    # Without the row that says how her use ended, she would count as a user.
    tells = is_written(pool, "stop") | outcomes.ending
    spoiled = tells & (ledger.fate == 1) & later & ~np.isin(first_row, first_row[tells & ledger.counted])
    ledger.leave_out(
        np.isin(np.arange(pool.size), first_row[spoiled]) & ledger.counted,
        "id",
        Message("other-row-wrong", "the row that shows her stop has a problem"),
        Message("correct-other-row", "Correct that row."),
        no_cells(pool),
    )
    usable = ledger.counted
    holders = {
        "stop": best_of_each(first_row, np.where(usable & stop.given, _DAYS - stop.day, 0)),
        "last_seen": best_of_each(first_row, np.where(usable, seen.day, 0)),
        "lmp": best_of_each(first_row, usable & dates["lmp"].given),
    }
    beside_stop = np.isin(np.arange(pool.size), holders["stop"]) & stop.given
    telling = 2 * (4 * outcomes.ending + 2 * outcomes.are("lost") + ~outcomes.are(BLANK)) + beside_stop
    why = holders["reason"] = holders["status"] = best_of_each(
        first_row, usable * (telling * _DAYS - seen.day)
    )
    # A stop that has no date of its own was at the visit that tells of it, and not at a later one.
    undated = outcomes.ending[why] & ~stop.given[holders["stop"]] & seen.given[why]
    holders["last_seen"] = np.where(undated, why, holders["last_seen"])

    ended = stop.given[holders["stop"]] | outcomes.ending[why]
    _report_second_admissions(ledger, owner, admits, later, start, ended)
    ledger.set_aside(later, JOINED)
    ledger.pool = replace(pool, first_row_of=first_row, holders=holders)
    return (
        {role: column.take(holders[role]) if role in holders else column for role, column in dates.items()},
        replace(outcomes, status=outcomes.status[why], cells=outcomes.cells.take(why)),
    )


def is_written(pool: Pool, role: str) -> Mask:
    """By row, whether a date's cell holds more than a dash or a zero."""
    return ~each_row(pool.playing(role), lambda cell: is_blank(cell) or is_no_date(cell))


def carried_forward(owner: Ints, start: Ints, ended: Mask, table: Ints) -> Mask:
    """The rows dated 1 January on a later sheet, of a woman whose last row has no end."""
    order = np.lexsort([start, owner])
    this, before = order[1:], order[:-1]
    carried = np.zeros(len(owner), bool)
    carried[this] = (
        (owner[this] == owner[before])
        & (owner[this] > 0)
        & ~ended[before]
        & (table[this] != table[before])
        & (start[before] > 0)
    )
    month, day, _ = calendar(start[carried])
    carried[carried] = (month % 12 == 0) & (day == 1)
    return carried


def _owners(pool: Pool) -> Ints:
    """By row, a number for the woman; 0 where she has no id. The slots of a wide row are one woman's."""
    files = [table.grid.file for table in pool.tables]
    admitting = {table.grid.file for table in pool.tables if table.header.link == "admissions"}
    if pool.repeats:
        places = [0] * len(files)
    elif not pool.linked:
        places = list(range(len(files)))
    else:  # a file that has its own admissions has its own ids
        places = [files.index(file) if admitting == set(files) else 0 for file in files]
    ids = women_by_id(pool.playing("id"))
    owner = women_by_place(
        pool,
        ids,
        pool.by_table(places),
        (pool.settings.ids == "separate" or (pool.repeats and not pool.settings.ids))
        and bool(clinic_numbers(pool).all()),
    )
    for number, (table, rows) in enumerate(pool.parts()):
        if not (pool.linked or pool.repeats) and (
            len(table.header.shape.slots) > 1 or not table.header.shape.spread
        ):
            owner[rows] = -1 - table.rows * len(files) - number
    return np.where(owner == 0, 0, np.unique(owner, return_inverse=True)[1] + 1)


def _first_rows(owner: Ints, admits: Mask, dates: dict[str, Dates]) -> Ints:
    """By row, the first row of her latest admission before it, or else of her earliest; -1 if she has none."""
    start, stop, seen = dates["start"], dates["stop"], dates["last_seen"]
    heads = np.flatnonzero(admits & (owner > 0))
    keys, first = np.unique(owner[heads].astype(np.int64) * _DAYS + start.day[heads], return_index=True)
    heads = heads[first]
    # A removal on the day of a new insertion is that of the device before.
    day = np.select(
        [start.given | admits, stop.given, seen.given],
        [start.day, stop.last_day - 1, seen.last_day],
        _DAYS - 1,
    )
    place = np.searchsorted(keys, owner.astype(np.int64) * _DAYS + day, side="right") - 1
    heads, owners = (
        np.append(heads, -1),
        np.append(owner[heads], -1),
    )  # the place before the first is the last
    place += owners[place] != owner
    own = np.arange(len(owner))
    return np.where(owners[place] == owner, heads[place], np.where(admits, own, -1))


def _report_strays(
    ledger: Ledger, first_row: Ints, admits: Mask, removals: Mask, dates: dict[str, Dates]
) -> None:
    start, stop = dates["start"], dates["stop"]
    opening = start.day[admits & start.given].min(initial=_DAYS)
    earlier = removals & start.given & (start.last_day < opening)
    ledger.set_aside(earlier, Message("started-before-admissions", "started before the first admission"))
    ledger.leave_out(
        (first_row < 0) & ledger.counted,
        "id",
        Message("no-admission", "no admission has this client number"),
        Message("add-admission", "Correct the client number, or add her admission with its start date."),
        no_cells(ledger.pool),
    )
    ledger.leave_out(
        (first_row >= 0) & ~admits & stop.before(start.take(first_row)),
        "stop",
        Message("removal-before-insertion", "the removal is before her first insertion"),
        Message("correct-date-or-add-insertion", "Correct the date, or add the earlier insertion."),
    )


def _report_second_admissions(
    ledger: Ledger, owner: Ints, admits: Mask, later: Mask, start: Dates, ended: Mask
) -> None:
    pool = ledger.pool
    listed = [table.header.link == "admissions" and not table.header.shape.spread for table in pool.tables]
    admits = admits & pool.by_table(listed).astype(bool) & (owner > 0)
    remedy = Message("correct-id-or-delete", "Correct the client number, or delete one of the rows.")
    fault = Message("admitted-twice", "a second admission with the same client number and date")
    ledger.carry_on(
        admits & later, "id", fault, remedy, Message("counted-once", "Counted once."), no_cells(pool)
    )
    heads = np.flatnonzero(admits & ~later & ledger.counted)
    heads = heads[np.lexsort([start.day[heads], owner[heads]])]
    again = np.zeros(pool.size, bool)
    again[heads[1:]] = (owner[heads[1:]] == owner[heads[:-1]]) & ~ended[heads[:-1]]
    ledger.carry_on(
        again,
        "id",
        Message("admitted-again", "a second admission for one client number, with no removal between"),
        Message("correct-id-or-add-removal", "Correct the client number, or add the removal."),
        Message("both-counted", "Both are counted."),
        no_cells(pool),
    )
