"""The uses that a register showed on one day."""

from datetime import date

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.reading.follow.columns.date_columns import Dates
from xl_usefx.reading.follow.columns.number_columns import read_weights
from xl_usefx.reading.follow.kinds.outcomes import read_outcomes
from xl_usefx.reading.follow.kinds.register.rows_of_one_use import JOINED
from xl_usefx.reading.follow.kinds.register.uses import old_clients
from xl_usefx.reading.follow.kinds.repeats import women_in
from xl_usefx.reading.follow.kinds.visits.supplies import FOR_EVER, NOTHING, Form, Stock
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.rowwise import numbered, same_as_earlier, sorted_rows
from xl_usefx.reading.follow.services import NO_FORM, Services, Uses, Visits, as_episodes
from xl_usefx.reading.vocabulary.lookup import key_of


def register_services(ledger: Ledger, dates: dict[str, Dates], appointments: Ints, until: date) -> Services:
    """`dates` and `appointments` are by row. A visit after that day hides when she had last been seen."""
    pool, last = ledger.pool, until.toordinal()
    outcomes, women = read_outcomes(Ledger(pool)), women_in(pool)
    woman = np.arange(pool.size) if women is None else women
    start, stop, seen = (dates[role].day for role in ("start", "stop", "last_seen"))
    left_out = ledger.fate == 1
    begun = ~left_out & ~ledger.are_set_aside(JOINED) & (start > 0) & (start <= last)
    rows = sorted_rows(begun, woman, start, np.where(stop > 0, stop, FOR_EVER))
    # A use may be told of again. One that ended on its first day may have been begun again.
    keys = [woman[rows], start[rows], numbered(pool.playing("method"), key_of)[rows]]
    rows = rows[~same_as_earlier((stop != start)[rows], keys)]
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
    form = np.where(supply > NOTHING, stock.form[supply], NO_FORM)
    is_use = (supply != NOTHING) & ~stock.is_emergency[words.codes]
    stopped = _or_at_her_next(stopped, start, woman[rows], is_use, stock.backs_up[supply])
    again = stock.reinsertions(supply, woman[rows], outcomes.or_else("other")[rows], start, stopped)
    old = old_clients(pool)[rows]

    resupplied = np.isin(form, (Form.UNITS, Form.DOSES))
    lasts = np.minimum(stock.cover * np.where(stock.runs_out, stock.quantity, 1), FOR_EVER)
    days = lasts.astype(np.int64)[supply]
    covered_to = np.where(resupplied & told, seen, start) + days
    # With no date last seen, only her first supply is known, and only while it lasts.
    covered_to *= (days < FOR_EVER) & (told | ~resupplied | (covered_to >= last)) & (resupplied | ~old)
    grace_ends = np.maximum(covered_to + stock.grace[supply], seen)
    shows_lapses = bool(pool.has("last_seen").all())
    lapsed = shows_lapses & (stopped == 0) & (covered_to > 0) & (grace_ends <= last)

    episodes = as_episodes(rows, start, dates["last_seen"].take(rows), outcomes.statuses, until)
    weights = read_weights(Ledger(pool)).get("weight")
    weight, hers = (None if each is None else each[rows] for each in (weights, women))
    uses = Uses(
        episodes.changed(dates=dates, weight=weight, woman=hers),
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
