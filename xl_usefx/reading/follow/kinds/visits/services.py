"""The uses and visits that a log showed on one day."""

from dataclasses import replace
from datetime import date
from typing import TypeVar, cast

import numpy as np

from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.reading.follow.columns.date_columns import Dates
from xl_usefx.reading.follow.episodes import Cover, Episodes, dated_episodes
from xl_usefx.reading.follow.kinds.visits.ends import read_ends
from xl_usefx.reading.follow.kinds.visits.events import Events, events_of
from xl_usefx.reading.follow.kinds.visits.history import OPEN, Spells, spells_of
from xl_usefx.reading.follow.kinds.visits.log import naming_rows, reinserted, set_aside_emergency_pills
from xl_usefx.reading.follow.kinds.visits.names import one_name_each
from xl_usefx.reading.follow.kinds.visits.old_clients import report_unbegun, starts_of
from xl_usefx.reading.follow.kinds.visits.rows import GOES_ON, Rows, read_rows
from xl_usefx.reading.follow.kinds.visits.supplies import (
    EMERGENCY,
    FOR_EVER,
    NOTHING,
    UNWRITTEN,
    Form,
    method_of,
)
from xl_usefx.reading.follow.kinds.visits.visit_types import are
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.services import NO_FORM, Services, Uses, Visits
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import each_row
from xl_usefx.reading.vocabulary.lookup import is_blank
from xl_usefx.reading.vocabulary.visit_types import REPLACING, STARTING

_Array = TypeVar("_Array", Ints, Mask)


def log_services(pool: Pool, until: date) -> Services:
    """The log is walked through again, with only what was written by that day."""
    walk = _Walk(pool, until)
    uses = walk.uses()
    last_day = max(walk.events.day.max(initial=0), uses.seen.max(initial=0))
    return Services(uses, walk.visits(uses), int(last_day), shows_visits=True, shows_lapses=True)


class _Walk:
    """The uses are the spells, and after them the `others`: single rows that each stand for a use."""

    def __init__(self, pool: Pool, until: date) -> None:
        ledger = Ledger(pool)  # what it has to say has been said at the first reading
        self.pool, self.until, whole = pool, until, read_rows(ledger)
        self.unread = np.isin(whole.woman, whole.woman[(ledger.fate == 1) & (whole.day <= until.toordinal())])
        self.ends = np.minimum(read_ends(Ledger(pool), whole)[1], until.toordinal())
        rows, later = _known_by(whole, until.toordinal())
        ledger.set_aside(later, "later")
        self.emergency, self.unknown = _rows_of_no_use(ledger, rows, later)
        set_aside_emergency_pills(ledger, rows)
        events = events_of(ledger, rows)
        spells = spells_of(rows, events)
        self.rows, self.events, self.spells = rows, events, spells
        self.start, self.late = starts_of(ledger, rows, events, spells)
        self.names = one_name_each(pool.playing("method"))

        # An old client may come only to have her device taken out.
        removed = report_unbegun(ledger, rows, events, spells)[events.row] & events.first & events.stops
        removed &= (spells.of_event < 0) & (rows.supply[events.row] > NOTHING)
        self.others = np.concatenate([events.row[removed], self.emergency, self.unknown])
        self.day_removed = np.pad(events.day[removed], (0, len(self.emergency) + len(self.unknown)))

        # The events in a spell, but for the one that ends it.
        within = np.flatnonzero(spells.within)
        self.sights = within[spells.closer[spells.of_event[within]] != within]
        stock, given, had = (
            rows.stock,
            events.supply[self.sights],
            spells.supply[spells.of_event[self.sights]],
        )
        own = stock.method[given] == stock.method[had]
        self.seen = _latest(spells, self.sights[own | (given == UNWRITTEN)])
        # "Implant" at a check-up says less than "Jadelle" at her insertion.
        naming = _latest(spells, self.sights[own & (stock.named[given] | ~stock.named[had])])
        self.last_named = naming_rows(rows, events, naming)

    def _and_others(self, of_spells: _Array, of_others: object = 0) -> _Array:
        rest = np.broadcast_to(np.asarray(of_others, of_spells.dtype), len(self.others))
        return cast(_Array, np.append(of_spells, rest))

    def uses(self) -> Uses:
        rows, events, spells, others, both = (
            self.rows,
            self.events,
            self.spells,
            self.others,
            self._and_others,
        )
        old = (self.start == 0) | self.late
        begun = np.where(old, events.day[spells.first], self.start)
        stopped, lapses = _exits(
            rows, events, spells, self.ends[events.row[self.seen]], self.until.toordinal()
        )
        seen, is_unknown = both(events.day[self.seen], rows.day[others]), np.isin(others, self.unknown)
        replaced = np.isin(events.woman[spells.first], rows.woman[self.unknown])
        start = both(
            np.where(self.start > 0, self.start, begun), np.maximum(rows.day[others], self.day_removed)
        )
        return Uses(
            self._episodes(start, seen),
            begun=both(begun, self.day_removed),
            old=both(old, True),
            again=both(reinserted(rows, events, spells) & (self.pool.settings.reinsertion == "continues")),
            stopped=both(stopped, self.day_removed),
            lapses=both(lapses),
            current=both((spells.closer == OPEN) & ~replaced, is_unknown & (rows.status[others] == GOES_ON)),
            method=self.names.take(both(self.last_named, others)),
            form=both(rows.stock.form[spells.supply], NO_FORM),
            seen=seen,
            appointment=rows.appointment[both(events.row[self.seen], others)],
            covered_to=both(np.where(spells.covered_to < FOR_EVER, spells.covered_to, 0)),
            grace=both(rows.stock.grace[spells.supply]),
            unread=both(self.unread[events.row[spells.first]]),
        )

    def _episodes(self, start: Ints, seen: Ints) -> Episodes:
        rows, events, spells, others = self.rows, self.events, self.spells, self.others
        first_rows = self._and_others(events.row[spells.first], others)
        never, zeros = np.zeros(len(start), bool), np.zeros(len(start), np.int64)
        of_row = np.full(self.pool.size, -1)
        of_row[events.row], of_row[others] = spells.of_event, len(spells.first) + np.arange(len(others))
        begins, women = Dates(start, never), rows.woman[first_rows]
        return dated_episodes(
            ~never, begins, begins, zeros, rows.outcomes.statuses, women, Dates(seen, never), self.until
        ).changed(
            row=first_rows,
            method=self.names.take(self._and_others(naming_rows(rows, events, spells.first), others)),
            # This makes `where` take "Depo" for "DMPA", as it does in the rates.
            log=Cover(never, zeros, zeros, zeros, zeros, zeros, never),
            dates=rows.dates,
            of_row=of_row,
            rows_and_women=(np.arange(self.pool.size), rows.woman),
        )

    def visits(self, uses: Uses) -> Visits:
        spells, visits, emergency = self.spells, self.events.take(self.sights), self.emergency
        use, begins = spells.of_event[self.sights], np.isin(self.sights, spells.first)
        units = _units(self.pool, self.rows, visits, begins & ~uses.old[use], spells.covered_to[use])
        # An old client's stop, with her start date beside it, shows a use but no supply.
        closer = spells.closer[use]
        comes_to_stop = begins & uses.old[use] & (closer != OPEN) & (self.events.row[closer] == visits.row)
        another_day = np.diff(visits.day, prepend=0) != 0
        revisit = np.where(begins, (uses.old[use] & ~comes_to_stop) | uses.again[use], another_day)
        named = np.where(visits.supply > NOTHING, visits.row, self.last_named[use])
        return Visits(
            use=np.append(use, uses.episodes.by_row(self.pool)[emergency]),
            day=np.append(np.where(begins, uses.begun[use], visits.day), self.rows.day[emergency]),
            method=self.names.take(np.append(named, emergency)),
            revisit=np.append(revisit, np.zeros(len(emergency), bool)),
            units=np.append(np.where(comes_to_stop, 0, units), np.ones(len(emergency))),
        )


def _known_by(rows: Rows, last: int) -> tuple[Rows, Mask]:
    """The rows without the stops that came after a day; and those of them that were written after it."""
    latest = np.zeros(rows.woman.max() + 1, np.int64)
    np.maximum.at(latest, rows.woman, rows.day)
    undated = (rows.stop == 0) & (rows.final | (rows.day == 0))
    not_yet = (rows.stop > last) | (undated & (latest[rows.woman] > last))
    known = replace(rows, stop=rows.stop * ~not_yet, status=np.where(not_yet, GOES_ON, rows.status))
    return known, (rows.day > last) | (not_yet & (rows.day == 0))


def _rows_of_no_use(ledger: Ledger, rows: Rows, later: Mask) -> tuple[Ints, Ints]:
    """The rows of emergency pills; and each woman's last row, where its method is not known."""
    words, settings = ledger.pool.playing("method"), ledger.pool.settings
    placed = ~later & (rows.day > 0) & (rows.woman > 0) & (rows.supply == UNWRITTEN)
    pills = each_row(words, lambda cell: method_of(cell, settings) == EMERGENCY)
    unknown = placed & ~each_row(words, lambda cell: method_of(cell, settings) or is_blank(cell))
    telling = np.flatnonzero(
        unknown | (ledger.counted & ((rows.supply != UNWRITTEN) | (rows.status != GOES_ON)))
    )
    telling = telling[
        np.lexsort([~unknown[telling], np.maximum(rows.day, rows.stop)[telling], rows.woman[telling]])
    ]
    lasts = telling[np.diff(rows.woman[telling], append=-1) != 0]
    return np.flatnonzero(placed & pills & ledger.counted), lasts[unknown[lasts]]


def _latest(spells: Spells, events: Ints) -> Ints:
    """For each spell, the last of these events that is in it; or else its first."""
    latest = spells.first.copy()
    np.maximum.at(latest, spells.of_event[events], events)
    return latest


def _exits(rows: Rows, events: Events, spells: Spells, reported_to: Ints, last: int) -> tuple[Ints, Ints]:
    """For each spell, the day of its written stop and the day on which it lapses. At most one is not 0."""
    is_open, grace_ends = spells.closer == OPEN, spells.covered_to + rows.stock.grace[spells.supply]
    closed_on = np.where(
        events.undated[spells.closer], np.minimum(spells.end, last), events.day[spells.closer]
    )
    lapsed = np.where(
        is_open, grace_ends <= reported_to, rows.stock.runs_out[spells.supply] & (closed_on > grace_ends)
    )
    return np.where(is_open | lapsed, 0, closed_on), np.where(lapsed, grace_ends, 0)


def _units(pool: Pool, rows: Rows, visits: Events, starts: Mask, covered_to: Ints) -> Floats:
    """What each visit gave. With no column and no setting for the quantity, only an injection's is known."""
    stock, supply = rows.stock, visits.supply
    form, stated = stock.form[supply], pool.settings.quantity
    usual = np.array([not stated.keys().isdisjoint((each.method, each.product)) for each in stock.supplies])
    usual = usual[supply] | pool.has("quantity")[visits.row] | (form == Form.DOSES)
    units = np.where(np.isnan(visits.units) & usual, stock.quantity[supply], visits.units)
    renewed = are(visits.type, STARTING, REPLACING)
    renewed |= (np.diff(visits.woman, prepend=-1) == 0) & (visits.day + stock.cover[supply] == covered_to)
    return np.where(
        form <= Form.DOSES, units, (supply > NOTHING) & (starts | (renewed & (form == Form.DEVICE)))
    )
