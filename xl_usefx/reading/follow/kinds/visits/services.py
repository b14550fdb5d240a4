"""The uses and visits that a log showed on one day."""

from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.reading.follow.columns.date_columns import Dates
from xl_usefx.reading.follow.episodes import Cover, Origin
from xl_usefx.reading.follow.kinds.visits.ends import read_ends
from xl_usefx.reading.follow.kinds.visits.events import Events
from xl_usefx.reading.follow.kinds.visits.history import OPEN, walk_through
from xl_usefx.reading.follow.kinds.visits.names import one_name_each
from xl_usefx.reading.follow.kinds.visits.old_clients import report_unbegun, starts_of
from xl_usefx.reading.follow.kinds.visits.rows import GOES_ON, Rows, read_rows
from xl_usefx.reading.follow.kinds.visits.supplies import FOR_EVER, NOTHING, UNWRITTEN, Form
from xl_usefx.reading.follow.kinds.visits.visit_types import are
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.rowwise import greatest, sorted_rows
from xl_usefx.reading.follow.services import NO_FORM, Services, Uses, Visits, as_episodes
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.vocabulary.visit_types import REPLACING, STARTING


def log_services(pool: Pool, until: date) -> Services:
    """The log is walked through again, with only what was written by that day."""
    ledger, last = Ledger(pool), until.toordinal()  # what it has to say has been said at the first reading
    whole = read_rows(ledger)
    unread = np.isin(whole.woman, whole.woman[(ledger.fate == 1) & (whole.day <= last)])
    reported_to = np.minimum(read_ends(Ledger(pool), whole)[1], last)
    rows, later = _known_by(whole, last)
    ledger.set_aside(later, "later")
    emergency, unknown = _rows_of_no_use(ledger, rows, later)
    walk, stock, names = walk_through(ledger, rows), rows.stock, one_name_each(pool.playing("method"))
    events, spells, first = walk.events, walk.spells, walk.spells.first

    # The uses are the spells, and after them the `others`: single rows that each stand for a use.
    # An old client may come only to have her device taken out.
    removed = report_unbegun(ledger, walk)[events.row] & events.first & events.stops
    removed &= (spells.of_event < 0) & (rows.supply[events.row] > NOTHING)
    others = np.concatenate([events.row[removed], emergency, unknown])
    day_removed = np.pad(events.day[removed], (0, len(emergency) + len(unknown)))

    def both(of_spells: NDArray[Any], of_others: object = 0) -> NDArray[Any]:
        return np.append(of_spells, np.full(len(others), of_others, of_spells.dtype))

    # The events in a spell, but for the one that ends it.
    sights = np.flatnonzero(spells.within)
    sights = sights[spells.closer[spells.of_event[sights]] != sights]
    use = spells.of_event[sights]
    given, had = events.supply[sights], spells.supply[use]
    own = stock.method[given] == stock.method[had]
    seen = greatest(sights * (own | (given == UNWRITTEN)), use, first)
    # "Implant" at a check-up says less than "Jadelle" at her insertion.
    names_it = own & (stock.named[given] | ~stock.named[had])
    last_named = walk.naming_rows(greatest(sights * names_it, use, first))

    start, late = starts_of(pool, walk)
    old = (start == 0) | late
    begun = np.where(old, events.day[first], start)
    is_open, grace_ends = spells.closer == OPEN, spells.covered_to + stock.grace[spells.supply]
    closer = spells.closer
    closed_on = np.where(events.undated[closer], np.minimum(spells.end, last), events.day[closer])
    too_late = stock.runs_out[spells.supply] & (closed_on > grace_ends)
    lapsed = np.where(is_open, grace_ends <= reported_to[events.row[seen]], too_late)
    replaced = np.isin(events.woman[first], rows.woman[unknown])

    row, last_seen = both(events.row[first], others), both(events.day[seen], rows.day[others])
    starts = both(np.where(start > 0, start, begun), np.maximum(rows.day[others], day_removed))
    of_row, never, zeros = np.full(pool.size, -1), np.zeros(len(row), bool), np.zeros(len(row), np.int64)
    of_row[events.row], of_row[others] = spells.of_event, len(first) + np.arange(len(others))
    episodes = as_episodes(row, starts, Dates.exact(last_seen), rows.outcomes.statuses, until).changed(
        woman=rows.woman[row],
        method=names.take(both(walk.naming_rows(first), others)),
        # This makes `where` take "Depo" for "DMPA", as it does in the rates.
        log=Cover(never, zeros, zeros, zeros, zeros, zeros, never),
        origin=Origin(rows.dates, of_row=of_row, rows_and_women=(np.arange(pool.size), rows.woman)),
    )
    uses = Uses(
        episodes,
        begun=both(begun, day_removed),
        old=both(old, True),
        again=both(walk.reinserted & (pool.settings.reinsertion == "continues")),
        stopped=both(np.where(is_open | lapsed, 0, closed_on), day_removed),
        lapses=both(grace_ends * lapsed),
        current=both(is_open & ~replaced, np.isin(others, unknown) & (rows.status[others] == GOES_ON)),
        method=names.take(both(last_named, others)),
        form=both(stock.form[spells.supply], NO_FORM),
        seen=last_seen,
        appointment=rows.appointment[both(events.row[seen], others)],
        covered_to=both(np.where(spells.covered_to < FOR_EVER, spells.covered_to, 0)),
        grace=both(stock.grace[spells.supply]),
        unread=both(unread[events.row[first]]),
    )

    came, begins = events.take(sights), np.isin(sights, first)
    units = _units(pool, rows, came, begins & ~old[use], spells.covered_to[use])
    # An old client's stop, with her start date beside it, shows a use but no supply.
    comes_to_stop = begins & old[use] & ~is_open[use] & (events.row[closer[use]] == came.row)
    another_day = np.diff(came.day, prepend=0) != 0
    revisit = np.where(begins, (old[use] & ~comes_to_stop) | uses.again[use], another_day)
    visits = Visits(
        use=np.append(use, of_row[emergency]),
        day=np.append(np.where(begins, begun[use], came.day), rows.day[emergency]),
        method=names.take(np.append(np.where(given > NOTHING, came.row, last_named[use]), emergency)),
        revisit=np.append(revisit, np.zeros(len(emergency), bool)),
        units=np.append(np.where(comes_to_stop, 0, units), np.ones(len(emergency))),
    )
    last_day = max(events.day.max(initial=0), last_seen.max(initial=0))
    return Services(uses, visits, int(last_day), shows_visits=True, shows_lapses=True)


def _known_by(rows: Rows, last: int) -> tuple[Rows, Mask]:
    """The rows without the stops that came after a day; and those of them that were written after it."""
    latest = greatest(rows.day, rows.woman, np.zeros(rows.woman.max() + 1, np.int64))
    undated = (rows.stop == 0) & (rows.final | (rows.day == 0))
    not_yet = (rows.stop > last) | (undated & (latest[rows.woman] > last))
    known = rows._replace(stop=rows.stop * ~not_yet, status=np.where(not_yet, GOES_ON, rows.status))
    return known, (rows.day > last) | (not_yet & (rows.day == 0))


def _rows_of_no_use(ledger: Ledger, rows: Rows, later: Mask) -> tuple[Ints, Ints]:
    """The rows of emergency pills; and each woman's last row, where its method is not known."""
    placed = ~later & (rows.day > 0) & (rows.woman > 0) & (rows.supply == UNWRITTEN)
    unknown = placed & rows.stock.is_unknown[ledger.pool.playing("method").codes]
    tells = ledger.counted & ((rows.supply != UNWRITTEN) | (rows.status != GOES_ON))
    telling = sorted_rows(unknown | tells, rows.woman, np.maximum(rows.day, rows.stop), ~unknown)
    lasts = telling[np.diff(rows.woman[telling], append=-1) != 0]
    return np.flatnonzero(placed & rows.emergency & ledger.counted), lasts[unknown[lasts]]


def _units(pool: Pool, rows: Rows, visits: Events, starts: Mask, covered_to: Ints) -> Floats:
    """What each visit gave. With no column and no setting for the quantity, only an injection's is known."""
    stock, supply = rows.stock, visits.supply
    form, stated = stock.form[supply], pool.settings.quantity
    usual = np.array([not stated.keys().isdisjoint((each.method, each.product)) for each in stock.supplies])
    usual = usual[supply] | pool.has("quantity")[visits.row] | (form == Form.DOSES)
    units = np.where(np.isnan(visits.units) & usual, stock.quantity[supply], visits.units)
    renewed = are(visits.type, STARTING, REPLACING)
    renewed |= (np.diff(visits.woman, prepend=-1) == 0) & (visits.day + stock.cover[supply] == covered_to)
    put_in = (supply > NOTHING) & (starts | (renewed & (form == Form.DEVICE)))
    return np.where(form <= Form.DOSES, units, put_in)
