"""The multiple-decrement life table (Tietze and Lewit 1970, Appendix III)."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import inf, isnan, nan
from typing import Literal

import numpy as np

from xl_usefx.core.arrays import Floats, frozen, ratio
from xl_usefx.core.checks import check_word
from xl_usefx.core.confidence import CONFIDENCE, log_log_limits, tail
from xl_usefx.core.counts import Counts
from xl_usefx.core.statuses import ALL, IN_NEED, REASONS, SWITCHED, parts_of
from xl_usefx.messages import bad_input, listed, quoted

Measure = Literal["continuation", "net", "gross"]
Exposure = Literal["half", "whole"]
# The part of her last month for which a woman who leaves is not exposed.
UNEXPOSED: dict[str, float] = {"half": 0.5, "whole": 0.0}

UNSTABLE_BELOW = 100  # women entering the month (Tietze and Lewit)
HELD_BACK_BELOW = 25  # reports do not show a rate that rests on fewer (Elveback)


@dataclass(frozen=True)
class Estimate:
    """A cumulative rate at the end of one month, per woman. NaN where the data cannot give it."""

    rate: float
    se: float
    lower: float
    upper: float
    entering: float  # women entering that month
    events: float  # terminations up to its end
    resting_on: float  # the fewest `observed` in any month so far, which may be earlier if some enter late
    rows: float | None = None  # `entering` with no sampling weights, where there may be any

    @property
    def observed(self) -> float:
        """The real women, or episodes, entering that month."""
        return self.entering if self.rows is None else self.rows

    @property
    def known(self) -> bool:
        return not isnan(self.rate)

    @property
    def unstable(self) -> bool:
        return self.known and self.resting_on < UNSTABLE_BELOW

    @property
    def held_back(self) -> bool:
        return self.known and self.resting_on < HELD_BACK_BELOW


@dataclass(frozen=True, eq=False)
class Curve:
    """A cumulative rate, per woman, for each month that the data can answer. Index 0 is month 1."""

    rate: Floats
    se: Floats
    lower: Floats
    upper: Floats
    entering: Floats
    events: Floats
    final: bool  # all have stopped, so the last month's rate holds from then on
    rows: Floats | None = None

    @property
    def observed(self) -> Floats:
        """By month, as in `Estimate`."""
        return self.entering if self.rows is None else self.rows

    @property
    def resting_on(self) -> Floats:
        """By month, as in `Estimate`."""
        return np.minimum.accumulate(self.observed)

    def at(self, month: int) -> Estimate:
        if month < 1:
            raise bad_input(
                "no-such-month",
                "Month {month} does not exist: the first month of use is month 1.",
                month=month,
            )
        past = month > len(self.rate)
        if past and not self.final:
            return Estimate(nan, nan, nan, nan, 0.0, float(self.events.max(initial=0)), 0.0)
        row = min(month, len(self.rate)) - 1
        rate, se, lower, upper, entering, events = (
            float(part[row])
            for part in (self.rate, self.se, self.lower, self.upper, self.entering, self.events)
        )
        rows = None if past or self.rows is None else float(self.rows[row])
        return Estimate(
            rate, se, lower, upper, 0.0 if past else entering, events, float(self.resting_on[row]), rows
        )


@dataclass(frozen=True, eq=False)
class LifeTable:
    """Continuation, net and gross rates of one group of women.

    A reason is a status, `in_need`, `switched` or `all`; or several of them, as in "planning|no_need".
    """

    counts: Counts
    exposure: Exposure = "half"
    confidence: float = CONFIDENCE
    _curves: dict[tuple[str, str], Curve] = field(default_factory=dict, init=False, repr=False)

    def __post_init__(self) -> None:
        check_word(self.exposure, "exposure", list(UNEXPOSED))
        tail(self.confidence)

    @property
    def months(self) -> int:
        """The last month with a rate. Nothing is known past a month that late entry leaves empty."""
        return int(np.argmin(np.append(self.counts.entering, 0) > 0))

    @property
    def all_stopped(self) -> bool:
        """Whether the rates of the last month hold from then on."""
        return self.months == self.counts.months and bool((self._spared(ALL) == 0).any())

    @property
    def observed(self) -> Floats:
        """For every month of the counts, the women or episodes entering it, with no sampling weights."""
        return self.counts.entering

    @property
    def degrees_of_freedom(self) -> float:
        """Of the standard errors. Infinite, unless they come from a sample of clusters."""
        return inf

    def exposed(self, reason: str = ALL) -> Floats:
        """By month, the women exposed to a reason on its own: column O, or for all reasons column Z."""
        return self._spared(reason) + self._stopping(reason)

    def continuation(self) -> Curve:
        """The share still using."""
        stopped = self.gross(ALL)
        rate, lower, upper = (frozen(1 - part) for part in (stopped.rate, stopped.upper, stopped.lower))
        return replace(stopped, rate=rate, lower=lower, upper=upper)

    def gross(self, reason: str) -> Curve:
        """The share who would stop for this reason if there were no other, with Greenwood's error."""
        if ("gross", reason) not in self._curves:
            self._curves["gross", reason] = self._curve(
                reason, 1 - self._surviving(reason), self._gross_se(reason), self._equivalent_women(reason)
            )
        return self._curves["gross", reason]

    def net(self, reason: str) -> Curve:
        """The share who do stop for this reason, while all the others act too."""
        if np.array_equal(self._stopping(reason), self._stopping(ALL)):
            return self.gross(ALL)
        if ("net", reason) not in self._curves:
            rate, se = self._net_rate(reason), self._net_se(reason)
            self._curves["net", reason] = self._curve(reason, rate, se, self._equivalent_women(ALL))
        return self._curves["net", reason]

    def net_rates(self, reasons: Sequence[str]) -> Floats:
        """Reasons × months. It is much quicker than `net`, as it gives no errors or limits."""
        return np.reshape([self._net_rate(reason) for reason in reasons], (len(reasons), self.months))

    def curve(self, measure: Measure, reason: str = ALL) -> Curve:
        """Any of the three, by name."""
        return (
            self.continuation()
            if measure == "continuation"
            else {"net": self.net, "gross": self.gross}[measure](reason)
        )

    def median(self) -> float:
        """Months until half have stopped, along a straight line within the month; NaN if they never have."""
        return _half_way(self._surviving(ALL))

    def median_limits(self) -> tuple[float, float]:
        """Where the limits of continuation reach one half (Brookmeyer and Crowley); NaN for one that never does."""
        using = self.continuation()
        return _half_way(using.lower), _half_way(using.upper)

    def _gross_se(self, reason: str) -> Floats:
        return self._surviving(reason) * np.sqrt(np.cumsum(self._greenwood_terms(reason)))

    def _net_rate(self, reason: str) -> Floats:
        return np.minimum(np.cumsum(self._net_steps(reason)), 1.0)

    def _net_steps(self, reason: str) -> Floats:
        using, exposed = self._using_and_exposed
        return using * self._stopping(reason) / exposed

    @cached_property
    def _using_and_exposed(self) -> tuple[Floats, Floats]:
        """By month: the share still using at its start, and the women exposed. All net rates need them."""
        return month_before(self._surviving(ALL)), self.exposed()

    def _net_se(self, reason: str) -> Floats:
        before, exposed = self._using_and_exposed
        stopping, steps = self._stopping(reason), self._net_steps(reason)
        # The delta method's variance (docs/methods.md). Its sums over j of F(t) − F(j), and of that
        # squared, grow from month to month by positive terms, so no digits cancel in them.
        greenwood = _sum_before(self._greenwood_terms(ALL))
        squares = np.cumsum(steps * (2 * _sum_before(steps * greenwood) + steps * greenwood))
        products = np.cumsum(steps * _sum_before(steps / exposed))
        own = np.cumsum(before**2 * stopping * (exposed - stopping) / exposed**3)
        return np.sqrt(np.maximum(squares + own - 2 * products, 0))

    def _stopping(self, reason: str) -> Floats:
        known = dict.fromkeys((*REASONS, *self.counts.reasons, IN_NEED, SWITCHED, ALL))
        if not all(part in known for part in parts_of(reason, self.counts.statuses)):
            raise bad_input(
                "not-a-reason",
                "{value} is not a reason for stopping. Write {known}.",
                known=listed(known),
                value=quoted(reason),
            )
        return self.counts.stopping(reason)[: self.months]

    def _spared(self, reason: str) -> Floats:
        """The exposed who do not stop for this reason, summed so that it is exactly 0 where all do."""
        counts, others = self.counts, self.counts.competing(reason)
        return (counts.staying + (1 - UNEXPOSED[self.exposure]) * (counts.withdrawn + others))[: self.months]

    def _surviving(self, reason: str) -> Floats:
        return np.cumprod(self._spared(reason) / self.exposed(reason))

    def _greenwood_terms(self, reason: str) -> Floats:
        # Where all stop, the term is infinite but is multiplied by a share of 0; the product's limit is 0.
        return ratio(self._stopping(reason), self.exposed(reason) * self._spared(reason))

    def _equivalent_women(self, reason: str) -> Floats:
        """How many women, all followed from the start, would leave as few exposed as these so far."""
        return np.minimum.accumulate(
            ratio(self.exposed(reason), month_before(self._surviving(reason)), np.inf)
        )

    def _curve(self, reason: str, rate: Floats, se: Floats, women: Floats) -> Curve:
        lower, upper = log_log_limits(rate, se, women, self.confidence, self.degrees_of_freedom)
        entering, events = self.counts.entering[: self.months], np.cumsum(self._stopping(reason))
        return Curve(
            frozen(rate), frozen(se), frozen(lower), frozen(upper), entering, frozen(events), self.all_stopped
        )


def _half_way(using: Floats) -> float:
    reached = np.flatnonzero(using <= 0.5 + 1e-12)
    if not reached.size:
        return nan
    row = int(reached[0])
    before = month_before(using)[row]
    return row + min(float((before - 0.5) / (before - using[row])), 1.0)


def month_before(surviving: Floats) -> Floats:
    return np.concatenate(([1.0], surviving))[:-1]


def _sum_before(terms: Floats) -> Floats:
    return np.concatenate(([0.0], np.cumsum(terms)))[:-1]
