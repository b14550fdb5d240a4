"""The uses that a register showed on one day."""

from datetime import date

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.reading.follow.columns.date_columns import Dates
from xl_usefx.reading.follow.episodes import dated_episodes
from xl_usefx.reading.follow.kinds.outcomes import read_outcomes
from xl_usefx.reading.follow.kinds.register.rows_of_one_use import JOINED
from xl_usefx.reading.follow.kinds.reinsertion import is_reinsertion
from xl_usefx.reading.follow.kinds.repeats import same_as_earlier, women_in
from xl_usefx.reading.follow.kinds.visits.supplies import EMERGENCY, FOR_EVER, NOTHING, Form, Stock, method_of
from xl_usefx.reading.follow.kinds.weights import read_weights
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.services import NO_FORM, Services, Uses, Visits
from xl_usefx.reading.follow.tables.pool import numbered
from xl_usefx.reading.follow.tables.table import each_row
from xl_usefx.reading.grid.cells import Column
from xl_usefx.reading.vocabulary.lookup import key_of
from xl_usefx.reading.vocabulary.visit_types import is_revisit


def register_services(ledger: Ledger, dates: dict[str, Dates], appointments: Ints, until: date) -> Services:
    """`dates` and `appointments` are by row. A visit after that day hides when she had last been seen."""
    pool, last = ledger.pool, until.toordinal()
    outcomes, women = read_outcomes(Ledger(pool)), women_in(pool)
    woman = np.arange(pool.size) if women is None else women
    start, stop, seen = (dates[role].day for role in ("start", "stop", "last_seen"))
    left_out = ledger.fate == 1
    rows = np.flatnonzero(~left_out & ~ledger.are_set_aside(JOINED) & (start > 0) & (start <= last))
    rows = rows[np.lexsort([np.where(stop > 0, stop, FOR_EVER)[rows], start[rows], woman[rows]])]
    rows = rows[~_repeated(pool.playing("method").take(rows), woman[rows], start[rows], stop[rows])]
    written = np.concatenate([start[rows], stop[rows], seen[rows]])
    start, stop, seen = start[rows], stop[rows], seen[rows]

    # A stop date beside "still using" is the end of observation, and no stop.
    observed = outcomes.are("user", "at_risk")[rows]
    seen, stop = np.maximum(seen, stop * observed), stop * ~observed
    ended = (stop > 0) | (outcomes.ending | outcomes.are("lost"))[rows]
    stopped = np.where(ended, np.maximum(np.where(stop > 0, stop, seen), start), 0)
    hidden = (seen > last) | ((stopped > last) & (seen == 0))
    stopped *= stopped <= last
    told = ~hidden & (pool.has("last_seen")[rows] | (seen > 0))
    seen = np.where(told, np.maximum(seen, start), 0)

    words = pool.playing("method").take(rows)
    stock = Stock(list(words.values), pool.settings)
    supply = stock.of_cell[words.codes]
    form, method = np.where(supply > NOTHING, stock.form[supply], NO_FORM), stock.method[supply]
    is_use = (supply != NOTHING) & ~each_row(words, lambda cell: method_of(cell, pool.settings) == EMERGENCY)
    stopped = _or_at_her_next(stopped, start, woman[rows], is_use, stock.backs_up[supply])
    again = np.zeros(len(rows), bool)
    again[1:] = (np.diff(woman[rows]) == 0) & (np.diff(method) == 0) & stock.is_device[supply[1:]]
    again[1:] &= is_reinsertion(outcomes.or_else("other")[rows[:-1]], start[1:] - stopped[:-1])
    heading = pool.tables[0].heading_of("visit_type")
    old = each_row(pool.playing("visit_type"), lambda cell: is_revisit(cell, heading))[rows]

    resupplied = np.isin(form, (Form.UNITS, Form.DOSES))
    days = np.minimum(stock.cover * np.where(stock.runs_out, stock.quantity, 1), FOR_EVER).astype(np.int64)[
        supply
    ]
    covered_to = np.where(resupplied & told, seen, start) + days
    # With no date last seen, only her first supply is known, and only while it lasts.
    covered_to *= (days < FOR_EVER) & (told | ~resupplied | (covered_to >= last)) & (resupplied | ~old)
    grace_ends = np.maximum(covered_to + stock.grace[supply], seen)
    shows_lapses = bool(pool.has("last_seen").all())
    lapsed = shows_lapses & (stopped == 0) & (covered_to > 0) & (grace_ends <= last)

    never = np.zeros(pool.size, bool)
    begins = Dates(dates["start"].day, never)
    chosen = np.isin(np.arange(pool.size), rows)
    episodes = dated_episodes(
        chosen, begins, begins, never.astype(np.int64), outcomes.statuses, women, dates["last_seen"], until
    ).take(np.searchsorted(np.flatnonzero(chosen), rows))
    weights = read_weights(Ledger(pool))
    uses = Uses(
        episodes.changed(dates=dates, weight=None if weights is None else weights[rows]),
        begun=start * is_use,
        old=old,
        again=again & (pool.settings.reinsertion == "continues"),
        stopped=stopped,
        lapses=grace_ends * lapsed,
        current=is_use & (stopped == 0),
        method=words,
        form=form,
        seen=seen,
        appointment=appointments[rows] * ~hidden,
        covered_to=covered_to,
        grace=stock.grace[supply],
        unread=np.isin(woman[rows], woman[left_out]),
    )
    units = np.where(resupplied, np.nan, ~old)
    visits = Visits(np.arange(len(rows)), start, words, np.zeros(len(rows), bool), units)
    return Services(uses, visits, int(written[written <= last].max(initial=0)), False, shows_lapses)


def _repeated(method: Column, woman: Ints, start: Ints, stop: Ints) -> Mask:
    """The rows that tell of a use again. One that ended on its first day may have been begun again."""
    keys = [woman, start, numbered(method, key_of)]
    return same_as_earlier(stop != start, keys)


def _or_at_her_next(stopped: Ints, start: Ints, woman: Ints, is_use: Mask, backs_up: Mask) -> Ints:
    """A use with no stop ends when she begins another, unless that is only a back-up for it."""
    stopped = stopped.copy()
    for among in (is_use & ~backs_up, is_use):
        at = np.flatnonzero(among)
        this, following = at[:-1], at[1:]
        ends = (woman[this] == woman[following]) & (stopped[this] == 0)
        ends &= backs_up[this] | ~backs_up[following]
        ends &= ~backs_up[this] | backs_up[following] | (start[this] < start[following])
        stopped[this[ends]] = start[following[ends]]
    return stopped
