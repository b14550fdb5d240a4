"""Women who were using their method before the log first shows them."""

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import Message
from xl_usefx.reading.follow.kinds.visits.history import Walk
from xl_usefx.reading.follow.kinds.visits.supplies import UNWRITTEN
from xl_usefx.reading.follow.kinds.visits.visit_types import are
from xl_usefx.reading.follow.ledger import NOT_USED, Ledger
from xl_usefx.reading.follow.rowwise import only
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.vocabulary.visit_types import ALREADY_USING, CONTINUING, NEW, REPLACING, STARTING


def starts_of(pool: Pool, walk: Walk) -> tuple[Ints, Mask]:
    """For each spell: its start, or 0 where that is not known; and whether her observation begins late."""
    rows, events, spells = walk.rows, walk.events, walk.spells
    first, stock = spells.first, rows.stock
    day, types = events.day[first], events.type[first]
    her_first = spells.ending[first] < 0
    old = events.first[first] & are(types, *ALREADY_USING) & ~events.stops[first]
    old |= her_first & are(types, CONTINUING, REPLACING)
    stated = np.zeros(len(first), np.int64)
    if rows.start.any():
        at = np.flatnonzero(spells.within & (rows.start[events.row] > 0))
        spell, start = spells.of_event[at], rows.start[events.row[at]]
        np.maximum.at(stated, spell, np.where(start <= day[spell], start, 0))
        # The day on which an old client was registered is not her start.
        registered = pool.in_tables(lambda table: table.header.registered)[events.row[first]]
        stated[~her_first | are(types, STARTING) | (registered & (are(types, NEW) | (stated == day)))] = 0

    supply = events.supply[first]
    unseen = stock.runs_out[supply] & (day - stated > (stock.cover * stock.quantity + stock.grace)[supply])
    before_the_log = stated < events.day.min(initial=2**62, where=events.day > 0)
    late = (stated > 0) & (stated < day) & (old | unseen | before_the_log)
    return np.where(stated > 0, stated, np.where(old, 0, day)), late


def report_unbegun(ledger: Ledger, walk: Walk) -> Mask:
    """Stops and visits before any use of hers. Gives the rows of old clients, where nothing is wrong."""
    rows, events, spells, pool = walk.rows, walk.events, walk.spells, ledger.pool
    at = np.flatnonzero(spells.of_event < 0)
    row = events.row[at]
    old = are(rows.type[row], *ALREADY_USING)
    stops = events.stops[at]
    wrong = stops & ~old & (events.alone[at] | are(events.type[at], NEW, STARTING))
    too_early = (rows.stop[row] > 0) & np.isin(events.woman[at], events.woman[spells.first])
    fault = Message(
        "stop-before-any-visit", "she stops before the first visit at which she is given a method"
    )
    remedy = Message("correct-or-add-insertion", "Correct the date, or add the earlier insertion.")
    ledger.carry_on(only(row[wrong & too_early], pool.size), "stop", fault, remedy, NOT_USED)
    fault = Message("stop-with-no-visit", "she stops, but no visit shows that she started")
    remedy = Message(
        "correct-id-or-add-visit", "Correct her client number, or add her admission or first visit."
    )
    ledger.leave_out(only(row[wrong & ~too_early], pool.size), "id", fault, remedy)
    fault = Message("visit-with-no-admission", "no admission shows her method before this visit")
    unnamed = ~stops & ~old & ~pool.has("method")[row] & (events.supply[at] == UNWRITTEN)
    ledger.leave_out(only(row[unnamed], pool.size), "id", fault, remedy)
    return only(row[old | (stops & ~wrong)], pool.size)
