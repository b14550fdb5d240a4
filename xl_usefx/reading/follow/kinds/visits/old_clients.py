"""Women who were using their method before the log first shows them."""

from datetime import date

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import Message
from xl_usefx.reading.follow.kinds.repeats import no_cells
from xl_usefx.reading.follow.kinds.visits.events import Events
from xl_usefx.reading.follow.kinds.visits.history import Spells
from xl_usefx.reading.follow.kinds.visits.rows import Rows
from xl_usefx.reading.follow.kinds.visits.supplies import UNWRITTEN
from xl_usefx.reading.follow.kinds.visits.visit_types import UNTYPED, are
from xl_usefx.reading.follow.ledger import GRAVE_SHARE, NOT_USED, Ledger
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.vocabulary.headings import WEAK, roles_of
from xl_usefx.reading.vocabulary.qualifiers import has_mark
from xl_usefx.reading.vocabulary.visit_types import (
    ALREADY_USING,
    CONTINUING,
    NEW,
    REPLACING,
    REVISIT,
    STARTING,
)

_DAYS_APART, _FIRST_DAYS, _YEAR = 14, 91, 365
_FEWEST_WOMEN, _FEWEST_STOPS, _FEWEST_NEW = 20, 3, 3
_NEARLY_ALL = 0.9
# A log seems to open in the middle of use if its first days bring this many times the later rate of new women,
# or if this share of its stops are of women whom it has not shown before.
_RUSH, _UNBEGUN_SHARE = 1.5, 0.1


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
        pool = ledger.pool
        vague = [roles_of(table.heading_of("start")).get("start") == WEAK for table in pool.tables]
        registered = pool.by_table(vague)[events.row[first]].astype(bool) & (
            "start" not in pool.settings.column
        )
        stated[~her_first | are(types, STARTING) | (registered & (are(types, NEW) | (stated == day)))] = 0
        _ask_about_registration(
            ledger, events.row[first], registered & (stated > 0) & (stated < day - _DAYS_APART)
        )
    supply = events.supply[first]
    unseen = stock.runs_out[supply] & (day - stated > (stock.cover * stock.quantity + stock.grace)[supply])
    late = (
        (stated > 0)
        & (stated < day)
        & (old | unseen | (stated < events.day.min(initial=2**62, where=events.day > 0)))
    )
    return np.where(stated > 0, stated, np.where(old, 0, day)), late


def _ask_about_registration(ledger: Ledger, row: Ints, earlier: Mask) -> None:
    """A woman may have been registered for another service, long before she took this method."""
    for table, rows in ledger.pool.parts():
        own = (row >= rows.start) & (row < rows.stop)
        heading = table.heading_of("start")
        if has_mark(heading, "registration") and np.count_nonzero(earlier & own) > GRAVE_SHARE * own.sum():
            fault = Message(
                "could-be-starts", "these dates are before her first visit, and could be when she started"
            )
            ledger.ask(table, table.header.roles["start"], fault, "start")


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
    _warn_of_the_opening(ledger, events, spells, int((stops & ~wrong & events.first[at]).sum()))
    return rows_of(old | (stops & ~wrong))


def _warn_of_the_opening(ledger: Ledger, events: Events, spells: Spells, unbegun: int) -> None:
    if are(events.type, NEW, STARTING, REVISIT, CONTINUING).any() or ledger.pool.has("start").any():
        return
    if (events.type == UNTYPED).all() and ledger.pool.playing("visit_type").codes.any():
        _doubt_unknown_types(ledger, events)
        return
    if any(table.header.link == "admissions" for table in ledger.pool.tables) or not len(spells.first):
        return
    since = events.day[spells.first[events.first[spells.first]]] - events.day.min()
    span = min(int(np.ptp(events.day)) - _FIRST_DAYS, _YEAR)
    early, later = np.count_nonzero(since < _FIRST_DAYS), np.count_nonzero(since < _FIRST_DAYS + span)
    expected = (later - early) * _FIRST_DAYS / max(span, 1)
    # A study that took in all its women at once has no later ones, and is not warned.
    still_open = (
        np.count_nonzero(since >= _FIRST_DAYS + span // 2) >= _FEWEST_WOMEN / 2 and span >= _FIRST_DAYS
    )
    rush = (
        still_open and early >= _FEWEST_WOMEN and early > max(_RUSH * expected, expected + 4 * expected**0.5)
    )
    if rush or unbegun >= max(_FEWEST_STOPS, _UNBEGUN_SHARE * np.count_nonzero(events.stops)):
        ledger.warnings.append(
            Message(
                "log-opens-in-use",
                "The log seems to begin when many women were already using their method. They are counted as "
                "new acceptors, so the rates may look better than they are. Add a column headed “Client "
                "type”, with New or Revisit. Or choose only the later women, with where as {clause}",
                clause=f"start>={date.fromordinal(int(events.day.min()) + _FIRST_DAYS + 28)}",
            )
        )


def _doubt_unknown_types(ledger: Ledger, events: Events) -> None:
    """A word that is only on first visits seems to mean "new". Then a first visit with another word is a revisit."""
    pool = ledger.pool
    word = pool.playing("visit_type").codes[events.row]
    uses, at_first = np.bincount(word), np.bincount(word, events.first)
    means_new = (at_first >= _NEARLY_ALL * uses)[word] & (word > 0)
    old = np.zeros(pool.size, bool)
    old[events.row[events.first & ~means_new & (word > 0)]] = True
    if np.count_nonzero(means_new) >= _FEWEST_NEW:
        table = next(table for table in pool.tables if table.has("visit_type"))
        fault = Message("could-be-a-revisit", "her first visit has the word that later visits have")
        remedy = Message(
            "type-new-or-revisit",
            "Type New or Revisit in this column. If it means something else, use the setting {advice}",
            advice=setting("ignore", "yes", table.name_for(table.header.roles["visit_type"])),
        )
        ledger.carry_on(
            old, "visit_type", fault, remedy, Message("counted-as-new", "Counted as a new acceptor.")
        )
    else:
        ledger.warnings.append(
            Message(
                "visit-types-not-known",
                "No word in the column for the type of visit is known, so every woman is counted as a new "
                "acceptor. If some had started before, type New or Revisit in that column.",
            )
        )
