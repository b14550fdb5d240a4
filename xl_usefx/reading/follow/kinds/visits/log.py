"""A visit log: a row for each visit."""

from datetime import date

import numpy as np

from xl_usefx.core.arrays import Ints
from xl_usefx.core.statuses import STATUSES
from xl_usefx.messages import Message, listed
from xl_usefx.reading.follow import topics
from xl_usefx.reading.follow.columns.date_columns import Dates
from xl_usefx.reading.follow.episodes import (
    Cover,
    Episodes,
    Origin,
    Timeline,
    dated_episodes,
    months_of_cover,
)
from xl_usefx.reading.follow.kinds.kind import Kind
from xl_usefx.reading.follow.kinds.outcomes import report_no_stop_date
from xl_usefx.reading.follow.kinds.reinsertion import LATER_SEGMENTS
from xl_usefx.reading.follow.kinds.visits.ends import read_ends
from xl_usefx.reading.follow.kinds.visits.events import Events
from xl_usefx.reading.follow.kinds.visits.history import LOST, OPEN, Walk, walk_through
from xl_usefx.reading.follow.kinds.visits.names import one_name_each
from xl_usefx.reading.follow.kinds.visits.old_clients import report_unbegun, starts_of
from xl_usefx.reading.follow.kinds.visits.pregnancies import judge_pregnancies
from xl_usefx.reading.follow.kinds.visits.rows import GOES_ON, OTHER, Rows, read_rows
from xl_usefx.reading.follow.kinds.visits.supplies import NOTHING, Form
from xl_usefx.reading.follow.ledger import OLD_CLIENTS, Ledger
from xl_usefx.reading.follow.rowwise import greatest, only
from xl_usefx.reading.plan.notes import Fact
from xl_usefx.reading.vocabulary.ordinal import ordinal_month

_USER = STATUSES.index("user")
_OVERDUE_AS = {"stopped": OTHER, "lost": LOST}


def visit_episodes(ledger: Ledger) -> Episodes:
    pool, rows = ledger.pool, read_rows(ledger)
    cutoff, ends = read_ends(ledger, rows)
    walk, last_day = walk_through(ledger, rows), cutoff.toordinal()
    events, spells = walk.events, walk.spells
    _say_what_is_assumed(ledger, rows, events)
    conceived = judge_pregnancies(ledger, walk)
    start, late = starts_of(pool, walk)
    of_old_clients = report_unbegun(ledger, walk)

    # An episode runs from its head spell to its tail spell, which differ only across a reinsertion.
    again, joined = walk.reinserted, pool.settings.reinsertion == "continues"
    head = np.flatnonzero(~again)
    tail = np.append(head, len(again))[1:] - 1 if joined else head
    of_spell = np.append(np.where(again & (not joined), -1, np.cumsum(~again) - 1), -1)
    of_event = of_spell[np.where(spells.within, spells.of_event, -1)]
    first, start, late = spells.first[head], start[head], late[head]
    episodes = _episodes(walk, first, tail, of_event, start, ends, cutoff, _OVERDUE_AS[pool.settings.overdue])

    entry = np.zeros(len(head), np.int64)
    entry[late] = ordinal_month(start[late], events.day[first[late]] - 1)
    old = (start == 0) | (entry >= episodes.month)
    counted = ~old & (events.day[first] <= last_day)
    of_row = np.full(pool.size, -1)
    kept = np.append(counted, False)[of_event]
    of_row[events.row[kept]] = (np.cumsum(counted) - 1)[of_event[kept]]
    of_old_clients[events.row[np.append(old, False)[of_event]]] = True
    later_segments = only(events.row[spells.within & (of_event < 0)], pool.size)
    day = np.where((rows.stop > 0) & ((rows.day == 0) | (rows.stop < rows.day)), rows.stop, rows.day)
    ledger.set_aside(day > last_day, Message("after-cutoff", "after the cutoff"))
    ledger.set_aside((of_row < 0) & of_old_clients, OLD_CLIENTS)
    ledger.set_aside((of_row < 0) & later_segments, LATER_SEGMENTS)
    ledger.set_aside(of_row < 0, Message("outside-any-use", "not part of any use that begins in the log"))

    dates = episodes.dates
    unseen = (dates.last_seen.day == dates.start.day) & (dates.start.day < last_day)
    never_back = counted & unseen & ~rows.stock.runs_out[spells.supply[tail]] & (spells.closer[tail] == OPEN)
    # A column such as "Visit type" may tell of removals, and never of why.
    says_why = np.isin(rows.status, (GOES_ON, OTHER, LOST), invert=True)
    episodes = episodes.changed(
        entry=entry if entry[counted].any() else None,
        conceived=np.where(conceived[tail] <= dates.cutoffs, conceived[tail], 0),
        origin=Origin(rows.dates, of_row=of_row, never_back=int(never_back.sum()), walk=walk),
        tells_reasons=bool(pool.has("reason").any() or says_why.any()),
    )
    method = one_name_each(pool.playing("method")).take(walk.naming_rows(first[counted]))
    return episodes.take(counted).changed(method=method)


def _episodes(
    walk: Walk,
    first: Ints,
    tail: Ints,
    of_event: Ints,
    start: Ints,
    ends: Ints,
    cutoff: date,
    overdue_as: int,
) -> Episodes:
    """Each episode, from its first event and its tail spell, closed at the last day that her clinic has reported."""
    rows, events, spells, stock = walk.rows, walk.events, walk.spells, walk.rows.stock
    supply, covered_to = spells.supply[tail], spells.covered_to[tail]
    status, end, closer = spells.status[tail], spells.end[tail], spells.closer[tail]
    sights = np.flatnonzero((of_event >= 0) & (events.day <= np.append(end, 0)[of_event]))
    last = greatest(sights, of_event[sights], first)
    seen, is_open, grace = events.day[last], status == OPEN, stock.grace[supply]
    latest = np.maximum(last, closer)
    own_cutoff = np.maximum(ends[events.row[latest]], np.minimum(events.day[latest], cutoff.toordinal()))

    overdue = is_open & (covered_to + grace < own_cutoff)
    end = np.where(overdue, covered_to, np.where(is_open & (stock.form[supply] == Form.HABIT), seen, end))
    status = np.where(overdue, overdue_as, np.where(is_open, _USER, status))
    # A reason with no date was written down by the cutoff, though her supply may last beyond it.
    undated = ~is_open & events.undated[closer] & (events.day[closer] <= own_cutoff)
    status = np.where((end > own_cutoff) & ~undated, _USER, status)
    ran_out = (spells.ran_out[tail] | overdue) & (end <= own_cutoff)
    start, end = np.where(start > 0, start, events.day[first]), np.minimum(end, own_cutoff)

    timeline = Timeline.of(Dates.exact(start), Dates.exact(end), Dates.exact(seen), cutoff)
    episodes = dated_episodes(events.row[first], status, rows.outcomes.statuses, timeline)
    news = np.searchsorted(events.woman, events.woman[first], "right") - 1
    news -= events.status[news] == LOST  # a note that she moved away does not mean that she was seen
    appointment = rows.appointment[events.row[last]]
    cover = Cover(
        overdue=overdue,
        due=np.where(stock.runs_out[supply], covered_to, np.where(appointment > seen, appointment, 0)),
        grace=grace,
        lasts_until=np.where(stock.is_device[supply], np.minimum(covered_to, date.max.toordinal()), 0),
        conceived=np.zeros_like(seen),
        heard=np.minimum(events.day[news], own_cutoff),
        ran_out=ran_out,
    )
    month = np.where(ran_out, months_of_cover(start, end, status), episodes.month)
    return episodes.changed(woman=events.woman[first], month=month, cutoffs=own_cutoff, log=cover)


def _say_what_is_assumed(ledger: Ledger, rows: Rows, events: Events) -> None:
    pool, stock = ledger.pool, rows.stock
    used = np.flatnonzero(np.bincount(events.supply)).tolist()
    ledger.note(*(Fact(topics.ASSUMED, stock.supplies[each].assumed) for each in used if each > NOTHING))
    undated = only(events.row[events.undated & ~events.first], pool.size) & ~stock.runs_out[rows.supply]
    treatment = Message(
        "dated-at-last-visit", "The date used is her last visit, or the day when her supplies ran out."
    )
    report_no_stop_date(ledger, rows.outcomes, undated, treatment)
    assumed = only(events.supply[~pool.has("quantity")[events.row]], len(stock.supplies))
    by_unit = [stock.supplies[each].method for each in np.flatnonzero(assumed & (stock.form == Form.UNITS))]
    if by_unit and "quantity" not in pool.settings.told:
        ledger.warn(
            Message(
                "quantity-assumed",
                "No column gives the quantity, so it is assumed for {methods}. Use the setting "
                "column.quantity=HEADING, or quantity.METHOD=UNITS",
                methods=listed(by_unit, "and"),
            )
        )


VISITS = Kind(
    name="visits",
    label=Message("kind-visits", "a visit log"),
    needs=("visit_date", "id", "method"),
    may_have=("reason", "status", "quantity", "clinic", "stop", "start", "appointment", "visit_type", "lmp"),
    read=visit_episodes,
    links=True,
    readings="overdue",
)
