"""Tests that all groups stop at the same rate: the log-rank test for gross rates, and Gray's for net rates."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import nan
from typing import Literal

import numpy as np

from xl_usefx.core.arrays import Floats, ratio
from xl_usefx.core.counts import Counts
from xl_usefx.core.statuses import ALL

_FEW_EXPECTED = 5  # Cochran's rule for a chi-square
_DRAWS = 9_999


@dataclass(frozen=True)
class RankTest:
    chi_square: float
    degrees_of_freedom: int
    p: float  # NaN where there is an obstacle
    # "no stops": no month has a termination while two groups are observed.
    obstacle: Literal["no stops", "few clusters", "too large"] | None = None


NO_TEST = RankTest(nan, 0, nan, "no stops")


@dataclass(frozen=True, eq=False)
class Months:
    """Groups × months: the women entering, those who stop for the reason, and those who stop for any other."""

    entering: Floats
    stopping: Floats
    competing: Floats

    @classmethod
    def of(cls, groups: Sequence[Counts], reason: str, last_month: int | None) -> "Months":
        months = max(counts.months for counts in groups)
        table = np.zeros((3, len(groups), months))
        for group, counts in enumerate(groups):
            others = counts.competing(reason)
            table[:, group, : counts.months] = counts.entering, counts.stopping(reason), others
        return cls(*table[:, :, :last_month])

    @property
    def using(self) -> Floats:
        """The share still using at the month's end."""
        return np.cumprod(1 - ratio(self.stopping + self.competing, self.entering), axis=1)

    @property
    def followed(self) -> Floats:
        """The women who would enter the month if nobody had ever stopped: Gray's h."""
        return ratio(self.entering, _month_before(self.using, 1))

    @property
    def net_at_risk(self) -> Floats:
        """Those entering, and those who stopped for another reason but would still be followed: Gray's R."""
        followed = self.followed
        gone = np.cumsum(ratio(self.competing, followed), axis=1)
        return self.entering + followed * _month_before(gone, 0)


def log_rank(groups: Sequence[Counts], reason: str = ALL, last_month: int | None = None) -> RankTest:
    """Mantel's test that all groups stop for a reason at the same rate, among the women entering each month."""
    months = Months.of(groups, reason, last_month)
    women, stops = months.entering.sum(axis=0), months.stopping.sum(axis=0)
    shares = ratio(months.entering, women)
    spread = shares * ratio(stops * (women - stops), women - 1)
    return _tested(months.stopping, shares, np.diag(spread.sum(axis=1)) - spread @ shares.T)


def gray(groups: Sequence[Counts], reason: str, last_month: int | None = None) -> RankTest:
    """Gray's (1988) test that all groups have the same net rate of a reason. Its variance is his (2.10)."""
    months = Months.of(groups, reason, last_month)
    followed, using, at_risk = months.followed, months.using, months.net_at_risk
    everyone, stops = followed.sum(axis=0), months.stopping.sum(axis=0)
    steps = ratio(stops, everyone)  # of the net rate that all would share
    spared = 1 - np.cumsum(steps)
    risk = ratio(steps, spared + steps)
    covariance = np.zeros((len(groups), len(groups)))
    for group, before in enumerate(_month_before(using, 1)):
        entering, competing = months.entering[group], months.competing[group]
        # What a stop in this group does to every group's score: in its own month, and through later months.
        now = -followed * ratio(followed[group], everyone)
        now[group] += followed[group]
        later = (now * risk).sum(axis=1, keepdims=True) - np.cumsum(now * risk, axis=1)
        odds = ratio(spared, using[group])
        of_reason, of_others = now + (1 - odds) * later, odds * later
        own = ratio(steps * before, entering) * _for_ties(stops, everyone * before)
        others = ratio(competing * before**2, entering**2) * _for_ties(competing, entering)
        covariance += (of_reason * own) @ of_reason.T + (of_others * others) @ of_others.T
    return _tested(months.stopping, ratio(at_risk, at_risk.sum(axis=0)), covariance)


def chi_square_of(excess: Floats, covariance: Floats, scale: float) -> tuple[float, int]:
    """With its degrees of freedom. A variance that is tiny beside `scale` is only rounding."""
    # The excesses sum to 0, and a group may never be observed beside another: hence the rank, and not k − 1.
    sizes, directions = np.linalg.eigh(covariance)
    real = sizes > 1e-10 * max(scale, 1e-300)
    return float(((excess @ directions[:, real]) ** 2 / sizes[real]).sum()), int(real.sum())


def least_p(observed: Floats, expected: Floats) -> float:
    """Where a group expects few stops: the chance that they would be shared as unevenly. Otherwise 0.

    It is exact for two groups. For more it is from draws, which are the same each time.
    """
    from xl_usefx.core.special import bdtr

    order = np.argsort(expected)[np.count_nonzero(expected <= 0) :]
    observed, expected = observed[order], expected[order]
    if len(expected) < 2 or expected[0] >= _FEW_EXPECTED:
        return 0.0
    stops, shares = max(round(float(expected.sum())), 1), expected / expected.sum()
    if len(shares) == 2:
        first = np.arange(stops + 1)
        ways = np.column_stack([first, stops - first])
        chances = np.diff(bdtr(first, stops, shares[0]), prepend=0)
    else:  # the data count as one draw, so that the chance is never 0
        ways = np.vstack([np.random.RandomState(1966).multinomial(stops, shares, _DRAWS), np.round(observed)])
        chances = np.full(len(ways), 1 / len(ways))
    uneven = ((ways - expected) ** 2 / expected).sum(axis=1)
    seen = ((np.round(observed) - expected) ** 2 / expected).sum()
    return min(float(chances[uneven >= seen * (1 - 1e-9)].sum()), 1.0)


def _tested(stopping: Floats, shares: Floats, covariance: Floats) -> RankTest:
    from xl_usefx.core.special import chdtrc

    observed, expected = stopping.sum(axis=1), shares @ stopping.sum(axis=0)
    chi_square, freedom = chi_square_of(observed - expected, covariance, float(observed.sum()))
    if not freedom:
        return NO_TEST
    return RankTest(chi_square, freedom, max(float(chdtrc(freedom, chi_square)), least_p(observed, expected)))


def _for_ties(stops: Floats, women: Floats) -> Floats:
    return np.where(stops > 1, 1 - ratio(stops - 1, women - 1), 1.0)


def _month_before(table: Floats, first: float) -> Floats:
    return np.column_stack([np.full(len(table), float(first)), table])[:, :-1]
