"""From each woman's events to her spells of use.

What a visit means depends on those before it. So all the women are walked through together: first every
woman's first event, then the second of those who have one, and so on.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.core.statuses import STATUSES
from xl_usefx.reading.follow.kinds.visits.events import Events, events_of
from xl_usefx.reading.follow.kinds.visits.rows import OTHER, Rows
from xl_usefx.reading.follow.kinds.visits.supplies import FOR_EVER, NOTHING, Form
from xl_usefx.reading.follow.kinds.visits.visit_types import are
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.rowwise import last_marked
from xl_usefx.reading.vocabulary.visit_types import CONTINUING, REPLACING, STARTING

OPEN = -1
LOST, CHANGE = STATUSES.index("lost"), STATUSES.index("change")
_BEGIN_NOTHING = [STATUSES.index(status) for status in ("lost", "pregnancy", "planning", "no_need")]
# A device that is written again this near to the end of its life, or after it, is taken for a new one.
_DUE_FOR_CHANGE = 90
_FURTHEST_APPOINTMENT = 400


class Spells(NamedTuple):
    """By woman, and in order."""

    first: Ints  # the event that begins it
    closer: Ints  # the event that shows it to be over, or OPEN
    supply: Ints  # the last that she was given
    covered_to: Ints
    status: Ints  # OPEN until it is closed
    end: Ints
    ran_out: Mask  # it ends because her cover did, and not on a day that is written down
    of_event: Ints  # for each event: the spell that it is in, or else her last before it, or else -1
    within: Mask  # for each event: whether it is in that spell
    ending: Ints  # for each event: her latest spell before it, whether open or not; or -1


@dataclass(frozen=True, eq=False)
class Walk:
    """A log as it was gone through."""

    rows: Rows
    events: Events
    spells: Spells

    @cached_property
    def gap(self) -> Ints:
        """For each event, the days to her next; 0 where she has none."""
        gap: Ints = np.diff(self.events.day, append=0) * ~np.roll(self.events.first, -1)
        return gap

    @cached_property
    def reinserted(self) -> Mask:
        """The spells of a device that was put in soon after one like it came out."""
        spells, first = self.spells, self.spells.first
        woman, start = self.events.woman[first], self.events.day[first]
        return self.rows.stock.reinsertions(spells.supply, woman, spells.status, start, spells.end)

    def naming_rows(self, at: Ints) -> Ints:
        """The rows that name the method of these events: their own, or the last before them that does."""
        row, supply = self.events.row, self.rows.supply
        if (supply[row[at]] > NOTHING).all():
            return row[at]
        return row[last_marked((supply[row] > NOTHING) & ~self.events.alone)[at]]


class _Walker:
    """A spell is known by its first event. One more, which is closed, stands for a woman who has had none."""

    def __init__(self, rows: Rows, events: Events) -> None:
        self.events, self.stock, size = events, rows.stock, len(events.row)
        self.method = self.stock.method[events.supply]
        self.days = _days_covered(rows, events)
        self.stops, self.alone = events.stops, events.alone
        self.fresh = are(events.type, STARTING, REPLACING) & self.stock.is_device[events.supply]
        self.replaces = self.fresh & are(events.type, REPLACING)
        self.may_begin = (self.method > NOTHING) & ~self.alone & ~np.isin(events.status, _BEGIN_NOTHING)
        self.closer = np.append(np.full(size, OPEN), 0)
        self.supply, self.covered_to = np.zeros(size + 1, np.int64), np.zeros(size + 1, np.int64)
        self.of_event, self.within = np.full(size, size), np.zeros(size, bool)

    def step(self, at: Ints, spell: Ints) -> Ints:
        """One event for each of some women, and her latest spell. Gives her latest spell after it."""
        stock, day, method, had = self.stock, self.events.day[at], self.method[at], self.supply[spell]
        is_open, same = self.closer[spell] == OPEN, method == stock.method[had]
        another = (method > NOTHING) & ~same
        passes_by = self.alone[at] & another  # the stop of a method that she has already left
        lapsed = stock.runs_out[had] & (day > self.covered_to[spell] + stock.grace[had])
        over = self.stops[at] | lapsed | (method == NOTHING) | self.replaces[at]
        over |= another & ~stock.backs_up[self.events.supply[at]]
        closes = is_open & over & ~passes_by
        self.closer[spell[closes]] = at[closes]
        goes_on = is_open & ~closes
        self._renew(at[goes_on & same], spell[goes_on & same])

        free = np.flatnonzero(~goes_on & self.may_begin[at])
        free = free[self._begins(at[free], spell[free], same[free])]
        new = spell[free] = at[free]
        self.supply[new], self.covered_to[new] = self.events.supply[new], day[free] + self.days[new]
        is_open[free] = True
        self.of_event[at], self.within[at] = spell, is_open
        return spell

    def _begins(self, at: Ints, spell: Ints, same: Mask) -> Mask:
        """Beside a reason for stopping, a method is the one that she stops, unless it differs from hers."""
        events, closer, had_one = self.events, self.closer[spell], spell < len(self.method)
        today = had_one & (events.day[closer] == events.day[at])
        after_stop = np.where(today, ~same | self.fresh[at], (events.status[at] == CHANGE) & ~same)
        stopped_it = same & self.stops[closer] & (events.status[closer] != LOST)
        echo = events.echo[at] | (today & self.alone[closer] & ~self.fresh[at])
        begins: Mask = np.where(self.stops[at], after_stop | self.replaces[at], ~(stopped_it & echo))
        return begins

    def _renew(self, at: Ints, spell: Ints) -> None:
        stock, day, given, had = self.stock, self.events.day[at], self.events.supply[at], self.supply[spell]
        form, left = stock.form[had], np.maximum(self.covered_to[spell] - day, 0)
        dose = np.ceil(stock.cover[had]).astype(np.int64)
        ahead = self.days[at] + np.where(form == Form.DOSES, left // dose * dose, left)
        if (lasting := np.flatnonzero(form > Form.DOSES)).size:
            at, given, had, left = at[lasting], given[lasting], had[lasting], left[lasting]
            worn = (left <= _DUE_FOR_CHANGE) & ~are(self.events.type[at], CONTINUING)
            new = self.fresh[at] | worn | (stock.named[given] & stock.named[had] & (given != had))
            new &= form[lasting] == Form.DEVICE
            had = self.supply[spell[lasting]] = np.where(new & stock.named[given], given, had)
            ahead[lasting] = np.where(new, stock.cover[had], left)
        self.covered_to[spell] = day + ahead


def _days_covered(rows: Rows, events: Events) -> Ints:
    """By what is given at each visit. Where the quantity is not stated, a later appointment shows it."""
    stock, supply, unstated = rows.stock, events.supply, np.isnan(events.units)
    units = np.where(unstated, stock.quantity[supply], events.units)
    days = np.minimum(units * stock.cover[supply], FOR_EVER).astype(np.int64)
    if rows.appointment.any():
        wait = rows.appointment[events.row] - events.day
        shown = unstated & (stock.form[supply] == Form.UNITS) & (wait <= _FURTHEST_APPOINTMENT)
        days = np.where(shown & (wait > days + stock.grace[supply]), wait, days)
    return days


def walk_through(ledger: Ledger, rows: Rows) -> Walk:
    events = events_of(ledger, rows)
    walk, size, stock = _Walker(rows, events), len(events.row), rows.stock
    firsts = np.flatnonzero(events.first)
    lengths = np.diff(firsts, append=size)
    firsts = firsts[np.argsort(-lengths, kind="stable")]
    spell = np.full(len(firsts), size)
    for step, women in enumerate((len(firsts) - np.cumsum(np.bincount(lengths))[:-1]).tolist()):
        spell = walk.step(firsts[:women] + step, spell[:women])

    begins = walk.of_event == np.arange(size)
    first = np.flatnonzero(begins)
    of_event = np.append(np.cumsum(begins) - 1, -1)[walk.of_event]
    ending = np.where(events.first, -1, np.roll(of_event, 1))
    closer, had, covered_to = walk.closer[first], walk.supply[first], walk.covered_to[first]

    # How each spell ended.
    day, given, is_open = events.day[closer], events.supply[closer], closer == OPEN
    lapsed = stock.runs_out[had] & (day > covered_to + stock.grace[had])
    changed = ~lapsed & (given > NOTHING) & (stock.method[given] != stock.method[had])
    status = np.where(events.stops[closer], events.status[closer], np.where(changed, CHANGE, OTHER))
    lost = status == LOST
    ran_out = lapsed | (stock.runs_out[had] & (events.undated[closer] | (lost & (covered_to < day))))
    end = np.where(ran_out, covered_to, day)
    # A note that she moved away does not mean that she was seen, so an IUD keeps the day of her last visit.
    end = np.where(lost & ~stock.runs_out[had], events.day[np.maximum(closer - 1, 0)], end)
    status[is_open], end[is_open], ran_out[is_open] = OPEN, FOR_EVER, False

    # One row may say that she stopped, and another of that day why.
    at = np.flatnonzero(events.stops & (events.status != OTHER) & (events.status != LOST) & (ending >= 0))
    at = at[(status[ending[at]] == OTHER) & (day[ending[at]] == events.day[at])]
    status[ending[at]], walk.within[at] = events.status[at], True
    spells = Spells(first, closer, had, covered_to, status, end, ran_out, of_event, walk.within, ending)
    return Walk(rows, events, spells)
