"""A visit log: a row for each visit."""

from datetime import date

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.core.statuses import STATUSES
from xl_usefx.messages import Message, listed
from xl_usefx.reading.follow import topics
from xl_usefx.reading.follow.columns.date_columns import Dates
from xl_usefx.reading.follow.episodes import Cover, Episodes, dated_episodes, months_of_cover
from xl_usefx.reading.follow.kinds.kind import Kind
from xl_usefx.reading.follow.kinds.reinsertion import LATER_SEGMENTS, is_reinsertion
from xl_usefx.reading.follow.kinds.visits.ends import read_ends
from xl_usefx.reading.follow.kinds.visits.events import Events, events_of
from xl_usefx.reading.follow.kinds.visits.history import LOST, OPEN, Spells, Walk, spells_of
from xl_usefx.reading.follow.kinds.visits.names import one_name_each
from xl_usefx.reading.follow.kinds.visits.old_clients import report_unbegun, starts_of
from xl_usefx.reading.follow.kinds.visits.pregnancies import judge_pregnancies
from xl_usefx.reading.follow.kinds.visits.rows import OTHER, Rows, read_rows
from xl_usefx.reading.follow.kinds.visits.supplies import EMERGENCY, NOTHING, UNWRITTEN, Form, method_of
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.table import each_row
from xl_usefx.reading.plan.notes import Fact
from xl_usefx.reading.vocabulary.ordinal import ordinal_month

_USER = STATUSES.index("user")
_OVERDUE_AS = {"stopped": OTHER, "lost": LOST}
_OLD_CLIENTS = Message("not-new-acceptors", "not new acceptors")


def visit_episodes(ledger: Ledger) -> Episodes:
    pool = ledger.pool
    rows = read_rows(ledger)
    cutoff, ends = read_ends(ledger, rows)
    set_aside_emergency_pills(ledger, rows)
    events = events_of(ledger, rows)
    _say_what_is_assumed(ledger, rows, events)
    _warn_of_assumed_quantities(ledger, rows, events)

    spells = spells_of(rows, events)
    conceived = judge_pregnancies(ledger, rows, events, spells)
    start, late = starts_of(ledger, rows, events, spells)
    of_old_clients = report_unbegun(ledger, rows, events, spells)

    # An episode runs from its head spell to its tail spell, which differ only across a reinsertion.
    again = reinserted(rows, events, spells)
    head = np.flatnonzero(~again)
    joined = pool.settings.reinsertion == "continues"
    tail = np.append(head, len(again))[1:] - 1 if joined else head
    of_spell = np.append(np.where(again & (not joined), -1, np.cumsum(~again) - 1), -1)
    of_event = of_spell[np.where(spells.within, spells.of_event, -1)]
    episodes = _episodes(
        ledger, rows, events, spells, (head, tail), of_event, start[head], ends, cutoff.toordinal()
    )

    first_day = events.day[spells.first[head]]
    entry = np.zeros(len(head), np.int64)
    entry[late[head]] = ordinal_month(start[head][late[head]], first_day[late[head]] - 1)
    old = (start[head] == 0) | (entry >= episodes.month)
    counted = ~old & (first_day <= cutoff.toordinal())
    of_row = np.full(pool.size, -1)
    kept = np.append(counted, False)[of_event]
    of_row[events.row[kept]] = (np.cumsum(counted) - 1)[of_event[kept]]
    of_old_clients[events.row[np.append(old, False)[of_event]]] = True
    later_segments = np.zeros(pool.size, bool)
    later_segments[events.row[spells.within & (of_event < 0)]] = True
    day = np.where((rows.stop > 0) & ((rows.day == 0) | (rows.stop < rows.day)), rows.stop, rows.day)
    ledger.set_aside(day > cutoff.toordinal(), Message("after-cutoff", "after the cutoff"))
    ledger.set_aside((of_row < 0) & of_old_clients, _OLD_CLIENTS)
    ledger.set_aside((of_row < 0) & later_segments, LATER_SEGMENTS)
    ledger.set_aside(of_row < 0, Message("outside-any-use", "not part of any use that begins in the log"))

    conceived = np.where(conceived[tail] <= episodes.dates.cutoffs, conceived[tail], 0)
    episodes = episodes.changed(entry=entry if entry[counted].any() else None)
    episodes = episodes.changed(conceived=conceived).take(counted)
    unseen = (episodes.dates.last_seen.day == episodes.dates.start.day) & (
        episodes.dates.start.day < cutoff.toordinal()
    )
    return episodes.changed(
        of_row=of_row,
        method=one_name_each(pool.playing("method")).take(
            naming_rows(rows, events, spells.first[head[counted]])
        ),
        dates=rows.dates,
        walk=Walk(rows, events, spells),
        never_back=int(
            np.count_nonzero(
                unseen
                & ~rows.stock.runs_out[spells.supply[tail[counted]]]
                & (spells.closer[tail[counted]] == OPEN)
            )
        ),
        tells_reasons=_tells_reasons(ledger, rows),
    )


def _episodes(
    ledger: Ledger,
    rows: Rows,
    events: Events,
    spells: Spells,
    span: tuple[Ints, Ints],
    of_event: Ints,
    start: Ints,
    ends: Ints,
    cutoff: int,
) -> Episodes:
    """Each episode, closed at the last day that her clinic has reported."""
    (head, tail), stock = span, rows.stock
    first, supply, covered_to = spells.first[head], spells.supply[tail], spells.covered_to[tail]
    status, end, closer = spells.status[tail], spells.end[tail], spells.closer[tail]
    last = first.copy()
    sights = np.flatnonzero((of_event >= 0) & (events.day <= np.append(end, 0)[of_event]))
    np.maximum.at(last, of_event[sights], sights)
    seen, is_open, grace = events.day[last], status == OPEN, stock.grace[supply]
    latest = np.maximum(last, closer)
    own_cutoff = np.maximum(ends[events.row[latest]], np.minimum(events.day[latest], cutoff))

    overdue = is_open & (covered_to + grace < own_cutoff)
    end = np.where(overdue, covered_to, np.where(is_open & (stock.form[supply] == Form.HABIT), seen, end))
    status = np.where(overdue, _OVERDUE_AS[ledger.pool.settings.overdue], np.where(is_open, _USER, status))
    # A reason with no date was written down by the cutoff, though her supply may last beyond it.
    undated = ~is_open & events.undated[closer] & (events.day[closer] <= own_cutoff)
    status = np.where((end > own_cutoff) & ~undated, _USER, status)
    ran_out = (spells.ran_out[tail] | overdue) & (end <= own_cutoff)
    end = np.minimum(end, own_cutoff)

    start, exact = np.where(start > 0, start, events.day[first]), np.zeros(len(first), bool)
    episodes = dated_episodes(
        ~exact,
        Dates(start, exact),
        Dates(end, exact),
        status,
        rows.outcomes.statuses,
        events.woman[first],
        Dates(seen, exact),
        date.fromordinal(cutoff),
    )
    news = np.searchsorted(events.woman, events.woman[first], "right") - 1
    news -= events.status[news] == LOST  # a note that she moved away does not mean that she was seen
    appointment = rows.appointment[events.row[last]]
    return episodes.changed(
        row=events.row[first],
        month=np.where(ran_out, months_of_cover(start, end, status), episodes.month),
        cutoffs=own_cutoff,
        log=Cover(
            overdue=overdue,
            due=np.where(stock.runs_out[supply], covered_to, np.where(appointment > seen, appointment, 0)),
            grace=grace,
            lasts_until=np.where(stock.is_device[supply], np.minimum(covered_to, date.max.toordinal()), 0),
            conceived=np.zeros_like(seen),
            heard=np.minimum(events.day[news], own_cutoff),
            ran_out=ran_out,
        ),
    )


def naming_rows(rows: Rows, events: Events, first: Ints) -> Ints:
    """The rows that name the method of these events: their own, or the last before them that does."""
    if (rows.supply[events.row[first]] > NOTHING).all():
        return events.row[first]
    named = (rows.supply[events.row] > NOTHING) & ~events.alone
    return events.row[np.maximum.accumulate(np.where(named, np.arange(len(named)), 0))[first]]


def reinserted(rows: Rows, events: Events, spells: Spells) -> Mask:
    """The spells of a device that was put in soon after one like it came out."""
    method, woman = rows.stock.method[spells.supply], events.woman[spells.first]
    again: Mask = rows.stock.is_device[spells.supply]
    again[:1] = False
    again[1:] &= (np.diff(woman) == 0) & (np.diff(method) == 0)
    again[1:] &= is_reinsertion(spells.status[:-1], events.day[spells.first[1:]] - spells.end[:-1])
    return again


def set_aside_emergency_pills(ledger: Ledger, rows: Rows) -> None:
    """Emergency pills are taken once, so they neither begin nor end a use."""
    settings = ledger.pool.settings
    pills = each_row(ledger.pool.playing("method"), lambda cell: method_of(cell, settings) == EMERGENCY)
    if pills.any():
        alone = pills & (rows.supply == UNWRITTEN) & (rows.status < 0)
        ledger.set_aside(alone, Message("emergency-pills", "emergency pills"))


def _say_what_is_assumed(ledger: Ledger, rows: Rows, events: Events) -> None:
    stock = rows.stock
    used = np.flatnonzero(np.bincount(events.supply)).tolist()
    ledger.note(*(Fact(topics.ASSUMED, stock.supplies[each].assumed) for each in used if each > NOTHING))
    undated = np.zeros(ledger.pool.size, bool)
    undated[events.row[events.undated & ~events.first]] = True
    ledger.carry_on(
        undated & ledger.pool.has("stop") & ~stock.runs_out[rows.supply],
        rows.outcomes.role,
        Message("reason-with-no-stop", "a reason with no stop date"),
        Message("type-stop-date", "Type the stop date."),
        Message(
            "dated-at-last-visit", "The date used is her last visit, or the day when her supplies ran out."
        ),
        rows.outcomes.cells,
    )


def _warn_of_assumed_quantities(ledger: Ledger, rows: Rows, events: Events) -> None:
    pool, stock = ledger.pool, rows.stock
    assumed = np.bincount(events.supply[~pool.has("quantity")[events.row]], minlength=len(stock.supplies)) > 0
    if (
        by_unit := np.flatnonzero(assumed & (stock.form == Form.UNITS)).tolist()
    ) and "quantity" not in pool.settings.told:
        ledger.warn(
            Message(
                "quantity-assumed",
                "No column gives the quantity, so it is assumed for {methods}. Use the setting "
                "column.quantity=HEADING, or quantity.METHOD=UNITS",
                methods=listed([stock.supplies[each].method for each in by_unit], "and"),
            )
        )


def _tells_reasons(ledger: Ledger, rows: Rows) -> bool:
    """A column such as "Visit type" may tell of removals, and never of why."""
    return bool(ledger.pool.has("reason").any() or np.isin(rows.status, (-1, OTHER, LOST), invert=True).any())


VISITS = Kind(
    name="visits",
    label=Message("kind-visits", "a visit log"),
    needs=("visit_date", "id", "method"),
    may_have=("reason", "status", "quantity", "clinic", "stop", "start", "appointment", "visit_type", "lmp"),
    read=visit_episodes,
    links=True,
    readings="overdue",
)
