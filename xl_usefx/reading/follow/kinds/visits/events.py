"""The visits and stops that the rows tell of, by woman and by day."""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.core.statuses import STATUSES
from xl_usefx.messages import Message
from xl_usefx.reading.follow.kinds.visits.rows import GOES_ON, Rows
from xl_usefx.reading.follow.kinds.visits.supplies import NOTHING, UNWRITTEN
from xl_usefx.reading.follow.kinds.visits.visit_types import UNTYPED, are
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.rowwise import greatest, last_marked, only, same_as_earlier
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.vocabulary.visit_types import ALREADY_USING, CONTINUING, REMOVING, REPLACING, STARTING

DUPLICATES = Message("duplicate-visits", "duplicates")
_SIDE_EFFECTS = STATUSES.index("side_effects")
# The order within a day: a removal comes before what replaces it, a back-up after the main method, and a
# visit from a table with no methods after the admission that names hers.
_STOP_ALONE, _STOP_AT_VISIT, _VISIT, _REVISIT, _BACK_UP, _UNNAMED, _UNDATED = range(7)


@dataclass(frozen=True, eq=False)
class Events:
    row: Ints
    woman: Ints
    day: Ints
    supply: Ints
    units: Floats
    status: Ints
    type: Ints
    rank: Ints
    echo: Mask  # the method is written because it was hers, so it does not show that she began again

    def take(self, chosen: Ints | Mask) -> "Events":
        return Events(*(getattr(self, part.name)[chosen] for part in fields(self)))

    def __add__(self, other: "Events") -> "Events":
        names = [part.name for part in fields(self)]
        return Events(*(np.concatenate([getattr(self, name), getattr(other, name)]) for name in names))

    @cached_property
    def first(self) -> Mask:
        """Each woman's first."""
        first: Mask = np.diff(self.woman, prepend=-1) != 0
        return first

    @property
    def stops(self) -> Mask:
        stops: Mask = self.status != GOES_ON
        return stops

    @property
    def alone(self) -> Mask:
        """A stop that is not at a visit. Any method beside it is the one that she stops."""
        alone: Mask = (self.rank == _STOP_ALONE) | self.undated
        return alone

    @property
    def undated(self) -> Mask:
        """A reason with no date, which is put after her last visit."""
        undated: Mask = self.rank == _UNDATED
        return undated


def events_of(ledger: Ledger, rows: Rows) -> Events:
    if rows.emergency.any():  # these pills are taken once, so they neither begin nor end a use
        pills = rows.emergency & (rows.supply == UNWRITTEN) & (rows.status == GOES_ON)
        ledger.set_aside(pills, Message("emergency-pills", "emergency pills"))
    at_visit = (rows.day > 0) & np.where(rows.stop == 0, ~rows.final, rows.stop == rows.day)
    events = _visits(ledger, rows, np.where(at_visit, rows.status, GOES_ON))
    if (alone := ledger.counted & (rows.status != GOES_ON) & ~at_visit).any():
        events += _stops_alone(rows, np.flatnonzero(alone), events)
    key = ((events.woman.astype(np.int64) << 22 | events.day) << 3 | events.rank) * len(rows.stock.method)
    events = events.take(np.argsort(key + rows.stock.method[events.supply], kind="stable"))
    events = _without_repeats(ledger, rows, events)
    events = _with_her_method(ledger.pool, rows, events)
    return _with_beginnings(rows, _without_complaints(rows, events))


def _visits(ledger: Ledger, rows: Rows, status: Ints) -> Events:
    rank = np.where(are(rows.type, *ALREADY_USING), np.int8(_REVISIT), np.int8(_VISIT))
    rank[rows.stock.backs_up[rows.supply]] = _BACK_UP
    rank[~ledger.pool.has("method")] = _UNNAMED
    rank[status != GOES_ON] = _STOP_AT_VISIT
    echo = (rows.stop > 0) | _for_the_whole_row(ledger.pool)
    echo |= are(rows.type, CONTINUING) & rows.stock.is_device[rows.supply]
    echo &= ~are(rows.type, STARTING, REPLACING) & ((rows.start != rows.day) | (rows.stop < rows.day))
    # A later stop belongs to this use.
    echo &= rows.stop <= rows.day
    every = Events(
        np.arange(len(rank)), rows.woman, rows.day, rows.supply, rows.units, status, rows.type, rank, echo
    )
    usable = ledger.counted & (rows.day > 0)
    return every if usable.all() else every.take(usable)


def _for_the_whole_row(pool: Pool) -> Mask:
    """The later visits of a table that names her method once, or not at all."""
    once = ~pool.has("method")
    for table, rows in pool.parts():
        slots, picked = table.header.shape.slots, table.picked.get("visit_date")
        if picked and not any("method" in (*slot.columns, *slot.words) for slot in slots):
            starts = [slot.columns["visit_date"] for slot in slots if slot.begins]
            later = np.diff(table.rows, prepend=-1) == 0
            once[rows] = (later | table.header.shape.spread) & ~np.isin(picked.columns, starts)
    return once


def _stops_alone(rows: Rows, at: Ints, visits: Events) -> Events:
    woman, stop = rows.woman[at], rows.stop[at]
    last = greatest(stop, woman, greatest(visits.day, visits.woman, np.zeros(rows.woman.max() + 1, np.int64)))
    begun_before = (rows.day[at] > 0) & (rows.day[at] < stop)
    return Events(
        at,
        woman,
        np.where(stop > 0, stop, last[woman]),
        np.where(begun_before & (rows.supply[at] > NOTHING), rows.supply[at], UNWRITTEN),
        np.full(len(at), np.nan),
        rows.status[at],
        np.full(len(at), UNTYPED, np.int8),
        np.where(stop > 0, np.int8(_STOP_ALONE), np.int8(_UNDATED)),
        np.zeros(len(at), bool),
    )


def _without_repeats(ledger: Ledger, rows: Rows, events: Events) -> Events:
    """Only events that share their woman and day with another are looked at."""
    tied = (np.diff(events.woman) == 0) & (np.diff(events.day) == 0)
    if not tied.any():
        return events
    at = np.flatnonzero(np.append(tied, False) | np.append(False, tied))
    some, stock = events.take(at), rows.stock
    units = np.where(np.isnan(some.units), stock.quantity[some.supply], some.units).astype(np.int64)
    keys = [some.woman, some.day, stock.method[some.supply], some.status, units, some.alone.astype(np.int8)]
    repeated = same_as_earlier(np.ones(len(at), bool), keys)
    starting = ~repeated & ~some.stops & (some.supply > NOTHING) & ~stock.backs_up[some.supply]
    another = same_as_earlier(starting, keys[:2]) & ~same_as_earlier(starting, keys[:3])
    second, size = only(some.row[another], ledger.pool.size), ledger.pool.size
    remedy = Message("keep-one-method", "Keep the method that she continued to use.")
    ledger.leave_out(second, "method", Message("second-method", "a second method on the same day"), remedy)
    kept = ~second[events.row]
    kept[at[repeated]] = False
    ledger.set_aside(only(some.row[repeated], size) & ~only(events.row[kept], size), DUPLICATES)
    return events.take(kept)


def _with_her_method(pool: Pool, rows: Rows, events: Events) -> Events:
    """A visit in a table with no column for the method is for the last one that she was given."""
    if pool.has("method").all():
        return events
    lacking = ~pool.has("method")[events.row] & ~events.stops
    given = (events.supply > NOTHING) & ~events.stops
    source = last_marked(given | events.first)
    lacking &= given[source]
    # On the day of her admission, it is the same visit.
    again = lacking & (events.day == events.day[source])
    return replace(events, supply=np.where(lacking & ~again, events.supply[source], events.supply))


def _without_complaints(rows: Rows, events: Events) -> Events:
    """Side effects are not a stop if she is given the method, and has it again at her next visit."""
    at = np.flatnonzero(events.status[:-1] == _SIDE_EFFECTS)
    method, following = (rows.stock.method[events.supply[each]] for each in (at, at + 1))
    goes_on = (method > NOTHING) & (method == following) & ~events.first[at + 1]
    events.status[at[goes_on & ~rows.surely[events.row[at]]]] = GOES_ON
    return events


def _with_beginnings(rows: Rows, events: Events) -> Events:
    """Where her first event is a stop, what it ends may have begun that day, or on a start date beside it."""
    at = np.flatnonzero(events.first & events.stops)
    row, after = events.row[at], np.minimum(at + 1, len(events.row) - 1)
    same_day = (events.woman[after] == events.woman[at]) & (events.day[after] == events.day[at])
    # A stop that is written below that day's visit ended it, unless it is a removal to make room for a new device.
    method = rows.stock.method[events.supply]
    below = (row > events.row[after]) & ((events.supply[at] <= NOTHING) | (method[at] == method[after]))
    below &= ~are(events.type[at], REMOVING) & ~are(events.type[after], REPLACING)
    turned = (events.alone[at] | below) & same_day & ~events.stops[after]
    start = rows.start[row]
    dated = ~turned & (start > 0) & (start <= events.day[at]) & (rows.supply[row] > NOTHING)
    if not (turned.any() or dated.any()):
        return events
    order = np.arange(len(events.row))
    order[at[turned]], order[after[turned]] = after[turned], at[turned]
    events = events.take(np.insert(order, at[dated], at[dated]))
    added = at[dated] + np.arange(dated.sum())
    events.status[added], events.rank[added], events.supply[added] = GOES_ON, _VISIT, rows.supply[row[dated]]
    return events
