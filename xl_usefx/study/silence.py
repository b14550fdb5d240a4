"""What each woman's silence means. With no visit, supplies run out, and a device stays in."""

from dataclasses import dataclass, replace
from functools import singledispatch
from itertools import compress
from weakref import WeakKeyDictionary

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.core.likely import SORTS, Key
from xl_usefx.core.statuses import EXPIRED, LAPSED, LATE
from xl_usefx.reading.follow.columns.date_columns import Dates
from xl_usefx.reading.follow.episodes import Episodes, months_between, months_of_cover
from xl_usefx.reading.follow.kinds.visits.supplies import FOR_EVER, Form, Supply, supply_of
from xl_usefx.reading.follow.rowwise import greatest
from xl_usefx.reading.grid.cells import Column
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.study.editing import having, with_statuses
from xl_usefx.study.linking import DEVICES
from xl_usefx.study.sight import Sight, sight_of
from xl_usefx.study.study import Study

_SUPPLIES, _DEVICE, _FIXED, _UNSEEN, _UNKNOWN = range(len(SORTS))
KINDS_WITH_SILENCE = ("register", "visits")
# "Last seen" is not kept up if, of so many women who were due back, under this share show a second visit.
ENOUGH_DUE, FEWEST_BACK = 20, 0.1
_YEAR = 365


@dataclass(frozen=True, eq=False)
class Silence:
    """Of all the women of the data, with those never followed up. Each array has an entry for every episode."""

    keys: tuple[Key, ...]
    key: Ints  # an index into `keys`
    recorded: Episodes  # as the ordinary rate counts them, with lapses and ends of life named as such
    read: Episodes  # as the likely figure counts them
    lowest: Episodes
    in_recorded: Mask  # which of the episodes count in each of the three
    in_read: Mask
    in_lowest: Mask
    out: Mask  # she went out of sight, in her month of `lowest`
    seen_month: Ints | None = None  # of her last visit, in a register; her supplies last beyond it
    has_days: bool = False  # whether `read` has each woman's own dates, which calls need

    def by_key(self, chosen: Ints) -> dict[Key, Ints]:
        keys = self.key[chosen]
        return {self.keys[key]: chosen[keys == key] for key in np.flatnonzero(np.bincount(keys)).tolist()}

    def out_before(self, month: int, chosen: Ints) -> Ints:
        """Those who went out of sight before the end of a month."""
        return chosen[self.out[chosen] & (self.lowest.month[chosen] <= month)]

    def worth_calling(self, month: int) -> Mask:
        """Those whose answers can move the figure at a month."""
        fixed = np.array([key.sort == "fixed" for key in self.keys], bool)[self.key]
        worn_out = self.read.stops(EXPIRED) & (self.read.month == self.lowest.month)
        since = np.minimum(
            self.lowest.month, self.lowest.month if self.seen_month is None else self.seen_month
        )
        worth: Mask = self.out & (since <= month) & ~fixed & ~worn_out
        return worth

    def weight_of(self, chosen: Ints) -> float:
        weight = self.read.design.weight
        chosen = chosen[self.read.status[chosen] != Episodes.ENTERING]
        return float(len(chosen) if weight is None else weight[chosen].sum())


# Each group of a study would otherwise read all the women again.
_known: WeakKeyDictionary[Episodes, Silence] = WeakKeyDictionary()


@singledispatch
def silence_of(everyone: Study) -> Silence:
    """`everyone` is a study `with_unfollowed`."""
    if everyone.episodes not in _known:
        _known[everyone.episodes] = _read(everyone.whole())
    return _known[everyone.episodes]


class _Supplies:
    """What is known of each episode's method."""

    def __init__(self, methods: Column, settings: Settings) -> None:
        each = [supply_of(cell, settings) or Supply(Form.HABIT) for cell in methods.values]
        self.names = sorted({supply.method for supply in each})
        table = [
            (self.names.index(s.method), sort_of(s), s.form, min(s.cover * s.quantity, FOR_EVER), s.grace)
            for s in each
        ]
        self.name, self.sort, self.form, self.days, self.grace = np.array(table, np.int64).T[:, methods.codes]


def sort_of(supply: Supply) -> int:
    if supply.form == Form.DEVICE:
        return _DEVICE if supply.method in DEVICES else _FIXED
    return {Form.ONCE: _FIXED, Form.HABIT: _UNKNOWN}.get(supply.form, _SUPPLIES)


def _read(whole: Study) -> Silence:
    episodes, settings = whole.episodes, whole.settings
    first = _Supplies(episodes.methods(whole.ledger.pool), settings)
    sight = sight_of(whole) if whole.kind in KINDS_WITH_SILENCE else None
    if sight is None:
        plain, every = replace(episodes), np.ones(len(episodes.row), bool)
        keys, key = _keys(first, np.full(len(every), _UNKNOWN))
        return Silence(keys, key, plain, plain, plain, every, every, every, ~every)

    last = first if episodes.links.last_method is None else _Supplies(episodes.links.last_method, settings)
    sort = _as_far_as_records_show(last, sight)
    supplied, start, cutoffs = sort == _SUPPLIES, episodes.dates.start, episodes.dates.cutoffs
    ends, surely_ended = _cover_ends(last, sight)
    past = surely_ended + last.grace < cutoffs
    # To write "lost" beside a silent woman tells nothing more about her.
    lost = _lost(episodes) & ~sight.going & ((sort == _DEVICE) | (supplied & past))
    going = sight.going | lost
    ran_out = going & (sort <= _FIXED) & past
    # A lapse in the last days cannot yet be seen, so nothing else in them is counted either.
    horizon = np.maximum(np.where(supplied, cutoffs - last.grace, cutoffs), start.day)
    followed = (going & ~ran_out) | (supplied & ~ran_out & (episodes.dates.end.day > horizon))
    end, none = Dates.exact(np.where(ran_out, ends, horizon)), np.zeros_like(horizon)
    covered = months_of_cover(start.middle, end.day, none)
    month = np.where(ran_out & (last.form != Form.DEVICE), covered, months_between(start, end, none))
    if episodes.log is not None:
        month = np.where(ran_out & ~lost, episodes.month, month)
    lapsed = last.sort == _SUPPLIES
    named = with_statuses(episodes, episodes.month, {LATE: _came_back_late(episodes)})
    read = with_statuses(
        named, month, {"user": followed, LAPSED: ran_out & lapsed, EXPIRED: ran_out & ~lapsed}
    )
    read = read.changed(end=end.where(ran_out | followed, episodes.dates.end))
    overdue = episodes.stops() & sight.going
    out = np.where(supplied, ran_out, sight.out | lost)
    out_month = np.where(supplied, read.month, sight.lowest_months)
    # A woman who changed her method is counted under the first.
    keys, key = _keys(first, sort if last is first else _as_far_as_records_show(first, sight))
    return Silence(
        keys,
        key,
        with_statuses(named, episodes.month, {LAPSED: overdue & lapsed, EXPIRED: overdue & ~lapsed}),
        read,
        with_statuses(episodes, out_month, {"other": out}),
        ~sight.unfollowed,
        ~sight.unfollowed | going,
        ~sight.unfollowed | out,
        out,
        sight.lowest_months if episodes.log is None else None,
        has_days=True,
    )


def _latest_start(episodes: Episodes) -> Ints:
    """Of all her episodes."""
    start, woman = episodes.dates.start.day, episodes.woman
    return (
        start
        if woman is None
        else greatest(start, woman, np.zeros(woman.max(initial=0) + 1, np.int64))[woman]
    )


def _lost(episodes: Episodes) -> Mask:
    """Written down as lost, and not seen since."""
    lost = having(episodes, "lost")
    return lost & (_latest_start(episodes) == episodes.dates.start.day) if lost.any() else lost


def _came_back_late(episodes: Episodes) -> Mask:
    """In a log: her cover and grace ran out, and then she began again."""
    if episodes.log is None:
        return np.zeros(len(episodes.row), bool)
    again = _latest_start(episodes) > episodes.dates.end.day + episodes.cover.grace
    late: Mask = episodes.cover.ran_out & episodes.stops("other") & again
    return late


def with_ends_of_life(study: Study) -> Study:
    """A log's ordinary rates count the end of a device's life as `other`. Here it has its own name."""
    episodes = study.episodes
    if (
        not (log := episodes.log)
        or not (ended := episodes.stops() & log.overdue & (log.lasts_until > 0)).any()
    ):
        return study
    named = with_statuses(episodes, episodes.month, {EXPIRED: ended})
    return replace(study, episodes=named.without_unused_statuses())


def _keys(supplies: _Supplies, sort: Ints) -> tuple[tuple[Key, ...], Ints]:
    keys, number = (
        [Key(name, each) for name in supplies.names for each in SORTS],
        supplies.name * len(SORTS) + sort,
    )
    used = np.bincount(number.astype(np.intp)) > 0
    return tuple(compress(keys, used)), (np.cumsum(used) - 1)[number]


def _as_far_as_records_show(supplies: _Supplies, sight: Sight) -> Ints:
    """Each episode's sort, which is `unseen` where a woman could leave and the records not show it."""
    sort = supplies.sort
    if sight.study.settings.analysis.startswith("extended"):
        return np.full(len(sort), _UNKNOWN)
    if sight.episodes.log is not None:
        return np.where((sort == _DEVICE) & sight.shows_no_removal, _UNSEEN, sort)
    unseen = (sort == _UNKNOWN) & ~sight.study.ledger.pool.has("last_seen")[sight.episodes.row]
    return np.where(unseen | _not_kept_up(supplies, sight), _UNSEEN, sort)


def _not_kept_up(supplies: _Supplies, sight: Sight) -> Mask:
    """The supplies of a register that shows no second visits: at all, or in its last year."""
    episodes, pool = sight.episodes, sight.study.ledger.pool
    start, cutoffs = episodes.dates.start.last_day, episodes.dates.cutoffs
    first_cover = start + supplies.days + supplies.grace
    due = sight.going & (first_cover < cutoffs)
    back = (episodes.dates.last_seen.day > start) | (sight.appointment > first_cover)
    dated = pool.has("last_seen")[episodes.row] | (sight.appointment > 0)
    # Each file and method is judged apart.
    file = np.searchsorted(pool.bounds, episodes.row, "right")
    unit = (file * len(supplies.names) + supplies.name).astype(np.intp)
    stale = np.bincount(unit, dated) == 0
    for asked in (due, due & (first_cover > cutoffs - _YEAR)):
        women = np.bincount(unit, asked)
        stale |= (women >= ENOUGH_DUE) & (np.bincount(unit, asked & back) < FEWEST_BACK * women)
    found: Mask = stale[unit] & (supplies.sort == _SUPPLIES)
    return found


def _cover_ends(supplies: _Supplies, sight: Sight) -> tuple[Ints, Ints]:
    """The day on which her supplies or her device's life end; and the latest, if a date has no day."""
    episodes = sight.episodes
    if episodes.log is not None:
        ends = np.where(supplies.form == Form.DEVICE, episodes.cover.lasts_until, episodes.cover.due)
        return ends, ends
    start, seen, end = episodes.dates.start, episodes.dates.last_seen, episodes.dates.end
    # A stop after the cutoff, or a day on which she was "still using", is news of her too.
    no_news = (_lost(episodes) & seen.given) | (sight.undated & (end.day >= episodes.dates.cutoffs))
    seen = end.where((end.day > seen.day) & ~no_news, seen)
    # A device that was seen after the end of its life must have been replaced.
    renewed = (supplies.sort == _SUPPLIES) | (seen.day > start.last_day + supplies.days)
    given = seen.where(renewed & (seen.day > start.day), start)
    ends, latest = given.middle + supplies.days, given.last_day + supplies.days
    booked = (supplies.sort == _SUPPLIES) & (sight.appointment > given.day)
    booked &= (supplies.form == Form.UNITS) | (sight.appointment > ends)
    return np.where(booked, sight.appointment, ends), np.where(booked, sight.appointment, latest)
