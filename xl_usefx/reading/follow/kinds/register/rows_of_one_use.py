"""Joining the rows of one use: her admission, her visits and her removal, wherever each is written."""

from dataclasses import replace

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import Message
from xl_usefx.reading.follow import faults
from xl_usefx.reading.follow.columns.date_columns import Dates, is_undated
from xl_usefx.reading.follow.kinds.outcomes import Outcomes
from xl_usefx.reading.follow.kinds.repeats import clinic_numbers, files_of, women_by_place
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.rowwise import in_turn, only
from xl_usefx.reading.follow.tables.pool import Pool, best_of_each
from xl_usefx.reading.vocabulary.ids import women_by_id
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
    start, stop, seen, period = dates.values()
    owner, removals = _owners(pool), pool.in_tables(lambda table: table.header.link == "removals")
    admits = is_written(pool, "start") & ~removals
    if pool.repeats:
        table = pool.by_table(range(len(pool.tables)))
        admits &= ~carried_forward(owner, start.day, stop.given | outcomes.ending, table)
    first_row = _first_rows(owner, admits, start, stop, seen)

    earlier = removals & start.given & (start.last_day < start.day[admits & start.given].min(initial=_DAYS))
    ledger.set_aside(earlier, Message("started-before-admissions", "started before the first admission"))
    fault = Message("no-admission", "no admission has this client number")
    remedy = Message("add-admission", "Correct the client number, or add her admission with its start date.")
    ledger.leave_out((first_row < 0) & ledger.counted, "id", fault, remedy)
    fault = Message("removal-before-insertion", "the removal is before her first insertion")
    remedy = Message("correct-date-or-add-insertion", "Correct the date, or add the earlier insertion.")
    ledger.leave_out((first_row >= 0) & ~admits & stop.before(start.take(first_row)), "stop", fault, remedy)
    first_row = np.where(first_row < 0, np.arange(pool.size), first_row)
    later = first_row != np.arange(pool.size)

    # Without the row that says how her use ended, she would count as a user.
    tells = is_written(pool, "stop") | outcomes.ending
    spoiled = tells & (ledger.fate == 1) & later & ~np.isin(first_row, first_row[tells & ledger.counted])
    fault = Message("other-row-wrong", "the row that shows her stop has a problem")
    remedy = Message("correct-other-row", "Correct that row.")
    ledger.leave_out(only(first_row[spoiled], pool.size) & ledger.counted, "id", fault, remedy)
    usable = ledger.counted
    holders = {
        "stop": best_of_each(first_row, np.where(usable & stop.given, _DAYS - stop.day, 0)),
        "last_seen": best_of_each(first_row, np.where(usable, seen.day, 0)),
        "lmp": best_of_each(first_row, usable & period.given),
    }
    beside_stop = only(holders["stop"][first_row], pool.size) & stop.given
    telling = 2 * (4 * outcomes.ending + 2 * outcomes.are("lost") + ~outcomes.are(BLANK)) + beside_stop
    why = best_of_each(first_row, usable * (telling * _DAYS - seen.day))
    # A stop that has no date of its own was at the visit that tells of it, and not at a later one.
    undated = outcomes.ending[why] & ~stop.given[holders["stop"]] & seen.given[why]
    holders |= {"reason": why, "status": why, "last_seen": np.where(undated, why, holders["last_seen"])}

    ended = stop.given[holders["stop"]] | outcomes.ending[why]
    _report_second_admissions(ledger, owner, admits, later, start, ended)
    ledger.set_aside(later, JOINED)
    ledger.pool = replace(pool, first_row_of=first_row, holders=holders)
    dates = dates | {role: dates[role].take(holders[role]) for role in ("stop", "last_seen", "lmp")}
    return dates, outcomes._replace(status=outcomes.status[why], cells=outcomes.cells.take(why))


def is_written(pool: Pool, role: str) -> Mask:
    """By row, whether a date's cell holds more than a dash or a zero."""
    return ~pool.where(role, is_undated)


def carried_forward(owner: Ints, start: Ints, ended: Mask, table: Ints) -> Mask:
    """The rows dated 1 January on a later sheet, of a woman whose last row has no end."""
    before, this = in_turn(owner > 0, owner, start)
    this = this[~ended[before] & (table[this] != table[before]) & (start[before] > 0)]
    month, day, _ = calendar(start[this])
    return only(this[(month % 12 == 0) & (day == 1)], len(owner))


def _owners(pool: Pool) -> Ints:
    """By row, a number for the woman; 0 where she has no id. The slots of a wide row are one woman's."""
    files, by_sheet = files_of(pool), not (pool.linked or pool.repeats)
    admitting = {table.grid.file for table in pool.tables if table.header.link == "admissions"}
    own_ids = not pool.repeats and len(admitting) == len(set(files))  # each file has its own admissions
    places = pool.by_table(range(len(files)) if by_sheet else [file * own_ids for file in files])
    separate = pool.settings.ids == "separate" or (pool.repeats and not pool.settings.ids)
    by_clinic = separate and bool(clinic_numbers(pool).all())
    owner = women_by_place(pool, women_by_id(pool.playing("id")), places, by_clinic)
    for number, (table, rows) in enumerate(pool.parts()):
        if by_sheet and (len(table.header.shape.slots) > 1 or not table.header.shape.spread):
            owner[rows] = -1 - table.rows * len(files) - number
    return np.where(owner == 0, 0, np.unique(owner, return_inverse=True)[1] + 1)


def _first_rows(owner: Ints, admits: Mask, start: Dates, stop: Dates, seen: Dates) -> Ints:
    """By row, the first row of her latest admission before it, or else of her earliest; -1 if she has none."""
    heads = np.flatnonzero(admits & (owner > 0))
    keys, first = np.unique(owner[heads].astype(np.int64) * _DAYS + start.day[heads], return_index=True)
    # A removal on the day of a new insertion is that of the device before.
    days = [start.day, stop.last_day - 1, seen.last_day]
    day = np.select([start.given | admits, stop.given, seen.given], days, _DAYS - 1)
    place = np.searchsorted(keys, owner.astype(np.int64) * _DAYS + day, side="right") - 1
    # The place before the first is the last.
    heads, owners = np.append(heads[first], -1), np.append(owner[heads[first]], -1)
    place += owners[place] != owner
    return np.where(owners[place] == owner, heads[place], np.where(admits, np.arange(len(owner)), -1))


def _report_second_admissions(
    ledger: Ledger, owner: Ints, admits: Mask, later: Mask, start: Dates, ended: Mask
) -> None:
    pool = ledger.pool
    admits = admits & pool.in_tables(lambda table: table.header.link == "admissions") & (owner > 0)
    admits &= ~pool.in_tables(lambda table: table.header.shape.spread)
    fault = Message("admitted-twice", "a second admission with the same client number and date")
    remedy = Message("correct-id-or-delete", "Correct the client number, or delete one of the rows.")
    ledger.carry_on(admits & later, "id", fault, remedy, Message("counted-once", "Counted once."))
    before, again = in_turn(admits & ~later & ledger.counted, owner, start.day)
    fault = Message("admitted-again", "a second admission for one client number, with no removal between")
    remedy = Message("correct-id-or-add-removal", "Correct the client number, or add the removal.")
    ledger.carry_on(only(again[~ended[before]], len(owner)), "id", fault, remedy, faults.BOTH_COUNTED)
