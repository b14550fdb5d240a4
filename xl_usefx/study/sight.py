"""The women out of sight at the cutoff, and the lowest and highest continuation that they allow."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, singledispatch
from math import nan

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.core.lifetable import Curve, Estimate
from xl_usefx.core.short_formulas import TOLERATED_LOSS
from xl_usefx.reading.follow.columns.date_columns import Dates
from xl_usefx.reading.follow.episodes import Episodes, months_between
from xl_usefx.reading.follow.rowwise import each_row
from xl_usefx.reading.vocabulary.methods import method_of_word
from xl_usefx.reading.vocabulary.ordinal import months_later
from xl_usefx.study.days import certain_days
from xl_usefx.study.editing import having, marked, put, with_statuses
from xl_usefx.study.study import Study, remembered

_LATE_FOR_APPOINTMENT = 28  # days
_PERMANENT = ("sterilization", "male_sterilization")
_UNKNOWN = Estimate(nan, nan, nan, nan, 0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Range:
    """Continuation at one month: as counted, and if the women out of sight all stopped or all went on."""

    counted: Estimate
    lowest: Estimate  # not known where the data has no dates last seen
    highest: Estimate
    leads: bool  # the women out of sight matter more than chance does

    @property
    def interval(self) -> tuple[float, float]:
        """Where the truth very likely lies. From 0, if nothing says when women were last seen."""
        if not self.leads:
            return self.counted.lower, self.counted.upper
        return (self.lowest.lower if self.lowest.known else 0.0), self.highest.upper


@dataclass(frozen=True, eq=False)
class Sight:
    """Each array has an entry for every one of `episodes`."""

    study: Study
    everyone: Study  # the same, with the women who were never followed up
    episodes: Episodes  # those that `everyone` has chosen
    going: Mask  # no stop or loss is recorded
    out: Mask
    since: Ints  # the day on which she was last seen, or was due
    undated: Mask  # her register has no column of dates last seen, and no call has reached her
    appointment: Ints  # the day on which she should come back; 0 if the data shows none

    @property
    def blind(self) -> bool:
        """With no dates last seen and no calls, the data cannot tell the users from the women who left."""
        return bool(self.undated.any()) and not self.study.has_calls

    @property
    def unfollowed(self) -> Mask:
        return self.episodes.dates.unfollowed

    @cached_property
    def women(self) -> float:
        """How many are out of sight."""
        return self.episodes.women(np.flatnonzero(self.out))

    @property
    def share(self) -> float:
        return self._share_of(self.out)

    def women_before(self, month: int) -> float:
        """Those who went out of sight before the end of a month. The others cannot change its rate."""
        return self.episodes.women(np.flatnonzero(self._out_before(month)))

    def share_before(self, month: int) -> float:
        return self._share_of(self._out_before(month))

    def _out_before(self, month: int) -> Mask:
        return self.out & (self.lowest_months <= month)

    def _share_of(self, out: Mask) -> float:
        weight, women = self.episodes.design.weight, self.episodes.women(np.flatnonzero(out))
        if self.episodes.design.sampling and weight is not None and women:
            return float(weight[out].sum() / weight.sum())
        return women / self.everyone.women if women else 0.0

    @cached_property
    def lowest_months(self) -> Ints:
        """The ordinal month in which she was last seen, or in which her cover ended."""
        episodes, month = self.episodes, np.where(self.undated, 1, self.episodes.month)
        if episodes.log is not None:  # a log counts a device as in use, though she has not been seen
            seen = months_between(episodes.dates.start, episodes.dates.last_seen, np.zeros_like(month))
            month = np.where(episodes.cover.overdue & (episodes.cover.lasts_until == 0), month, seen)
        return month

    @cached_property
    def lowest(self) -> Curve | None:
        """Each woman out of sight stopped in her `lowest_months`."""
        if self.blind:
            return None
        supposed = self._supposing(self.out, "other", self.lowest_months, ~self.unfollowed | self.out)
        return supposed.life_table().continuation()

    @cached_property
    def highest(self) -> Curve:
        return self.if_all_continued.life_table().continuation()

    @cached_property
    def if_all_continued(self) -> Study:
        """Each woman with no recorded stop went on to her `highest_months`."""
        return self._supposing(self.going, "user", self.highest_months, ~self.unfollowed | self.going)

    @cached_property
    def highest_months(self) -> Ints:
        """The ordinal month of the cutoff, or of the end of her device's life."""
        episodes, last = self.episodes, self.episodes.dates.cutoffs
        if log := episodes.log:
            last = np.where(log.lasts_until > 0, np.minimum(log.lasts_until, last), last)
        return np.maximum(
            months_between(episodes.dates.start, Dates.exact(last), episodes.status), episodes.month
        )

    def _supposing(self, changed: Mask, status: str, month: Ints, counted: Mask) -> Study:
        whole, chosen = self.everyone.episodes, self.everyone.chosen
        supposed = with_statuses(
            whole, put(whole.month, chosen, month), {status: marked(whole, chosen, changed)}
        )
        return replace(self.everyone, episodes=supposed, chosen=chosen[counted])

    def range_at(self, month: int) -> Range:
        counted, highest = self.study.life_table().continuation().at(month), self.highest.at(month)
        lowest = self.lowest.at(month) if self.lowest else _UNKNOWN
        if self.blind or not (counted.known and lowest.known):
            return Range(counted, lowest, highest, self.blind and counted.known and bool(self.going.any()))
        within = lowest.rate >= counted.lower and highest.rate <= counted.upper
        return Range(counted, lowest, highest, self.share_before(month) > TOLERATED_LOSS and not within)

    @property
    def shows_no_removal(self) -> bool:
        """A log with no column of reasons, in which no device comes out, may not record removals at all."""
        whole = self.everyone.episodes
        if whole.tells_reasons or whole.log is None:
            return False
        removed = whole.stops() & ~whole.stops("change") & ~whole.log.overdue & (whole.log.lasts_until > 0)
        return not removed.any()


@singledispatch
@remembered
def sight_of(study: Study) -> Sight | None:
    """None for data that has months and no dates."""
    if study.episodes.timeline is None:
        return None
    everyone, pool = study.with_unfollowed(), study.ledger.pool
    episodes = everyone.episodes if everyone.whole() is everyone else everyone.episodes.take(everyone.chosen)
    going, cutoffs = having(episodes, "user", "at_risk"), episodes.dates.cutoffs
    days = np.unique(cutoffs)
    earlier = [months_later(date.fromordinal(day), -study.settings.out_of_sight) for day in days.tolist()]
    long_ago = np.array([day.toordinal() for day in earlier], np.int64)[np.searchsorted(days, cutoffs)]
    if episodes.log is None:
        seen, due = episodes.dates.end.last_day, _appointments(study, episodes)
        overdue = permanent = np.zeros(len(going), bool)
    else:
        assert episodes.method
        overdue, seen = episodes.cover.overdue, episodes.dates.last_seen.day
        due, methods = episodes.cover.due, episodes.links.last_method or episodes.method
        permanent = each_row(methods, lambda cell: method_of_word(cell) in _PERMANENT)
    has_news = pool.has("last_seen")[episodes.row] | episodes.dates.last_seen.given
    undated = ("last_seen" in pool.kind.parts) & ~has_news
    # She is counted as a user to the cutoff with no news at all, so she needs a call however lately she started.
    unheard = undated & (seen >= cutoffs)
    seen = np.where(unheard, episodes.dates.start.day, seen)
    expected = due > seen
    grace = np.maximum(0 if episodes.log is None else episodes.cover.grace, _LATE_FOR_APPOINTMENT)
    late = np.where(expected, due + grace < cutoffs, unheard | (seen < long_ago))
    out = overdue | (going & ~permanent & late)
    since = np.where(overdue, episodes.dates.end.day, np.where(expected, due, seen))
    return Sight(study, everyone, episodes, going | overdue, out, since, undated, due)


def _appointments(study: Study, episodes: Episodes) -> Ints:
    """A register's next appointments. They change no rate, so a cell that is not clearly a date is skipped."""
    column = study.ledger.pool.joined(
        lambda table: (
            None if (index := table.header.unused.get("appointment")) is None else table.column(index)
        )
    )
    days = np.array([day or 0 for day in certain_days(column.values, study.settings)], np.int64)
    return days[column.codes[episodes.row if episodes.links.last_row is None else episodes.links.last_row]]
