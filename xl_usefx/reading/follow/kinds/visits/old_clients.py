"""Women who were using their method before the log first shows them."""

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import Message
from xl_usefx.reading.follow.kinds.repeats import no_cells
from xl_usefx.reading.follow.kinds.visits.events import Events
from xl_usefx.reading.follow.kinds.visits.history import Spells
from xl_usefx.reading.follow.kinds.visits.rows import Rows
from xl_usefx.reading.follow.kinds.visits.supplies import UNWRITTEN
from xl_usefx.reading.follow.kinds.visits.visit_types import are
from xl_usefx.reading.follow.ledger import NOT_USED, Ledger
from xl_usefx.reading.vocabulary.visit_types import (
    ALREADY_USING,
    CONTINUING,
    NEW,
    REPLACING,
    STARTING,
)


def starts_of(ledger: Ledger, rows: Rows, events: Events, spells: Spells) -> tuple[Ints, Mask]:
    """For each spell: its start, or 0 where that is not known; and whether her observation begins late."""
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
        registered = ledger.pool.by_table([table.header.registered for table in ledger.pool.tables])[
            events.row[first]
        ]
        registered = registered.astype(bool)
        stated[~her_first | are(types, STARTING) | (registered & (are(types, NEW) | (stated == day)))] = 0

    supply = events.supply[first]
    unseen = stock.runs_out[supply] & (day - stated > (stock.cover * stock.quantity + stock.grace)[supply])
    late = (
        (stated > 0)
        & (stated < day)
        & (old | unseen | (stated < events.day.min(initial=2**62, where=events.day > 0)))
    )
    return np.where(stated > 0, stated, np.where(old, 0, day)), late


def report_unbegun(ledger: Ledger, rows: Rows, events: Events, spells: Spells) -> Mask:
    """Stops and visits before any use of hers. Gives the rows of old clients, where nothing is wrong."""
    pool, at = ledger.pool, np.flatnonzero(spells.of_event < 0)
    row = events.row[at]

    def rows_of(chosen: Mask) -> Mask:
        mask = np.zeros(pool.size, bool)
        mask[row[chosen]] = True
        return mask

    old = are(rows.type[row], *ALREADY_USING)
    stops, dated = events.stops[at], rows.stop[row] > 0
    wrong = stops & ~old & (events.alone[at] | are(events.type[at], NEW, STARTING))
    begins_later = np.isin(events.woman[at], events.woman[spells.first])
    fault = Message(
        "stop-before-any-visit", "she stops before the first visit at which she is given a method"
    )
    remedy = Message("correct-or-add-insertion", "Correct the date, or add the earlier insertion.")
    ledger.carry_on(rows_of(wrong & begins_later & dated), "stop", fault, remedy, NOT_USED)
    fault = Message("stop-with-no-visit", "she stops, but no visit shows that she started")
    remedy = Message(
        "correct-id-or-add-visit", "Correct her client number, or add her admission or first visit."
    )
    ledger.leave_out(rows_of(wrong & ~(begins_later & dated)), "id", fault, remedy, no_cells(pool))
    fault = Message("visit-with-no-admission", "no admission shows her method before this visit")
    unnamed = ~stops & ~old & ~pool.has("method")[row] & (events.supply[at] == UNWRITTEN)
    ledger.leave_out(rows_of(unnamed), "id", fault, remedy, no_cells(pool))
    return rows_of(old | (stops & ~wrong))
