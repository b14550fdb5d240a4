"""The difference of two rates, with limits and a p that agree."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import inf, isnan, log, nan, sqrt

import numpy as np

from xl_usefx.core.arrays import Floats
from xl_usefx.core.confidence import CONFIDENCE, normal_deviate, tail
from xl_usefx.core.lifetable import Estimate

# With fewer women who stop, or who do not, a rate is far from normal.
_FEW = 10 - 1e-9
_HALVINGS = 20  # they find a rate to one in a million
_ROUNDING, _MOST_STEPS = 1e-12, 100
_LARGEST_DEVIATE = 37.0  # its tail is about the smallest number that a computer holds

# For a normal deviate: how far the lower limit lies below a figure, and the upper limit above it.
Reach = Callable[[float], tuple[float, float]]


@dataclass(frozen=True)
class Difference:
    """One rate less another, per woman."""

    difference: float
    se: float
    lower: float
    upper: float
    critical_ratio: float  # Potter (1963): the difference over its standard error
    p: float  # two-sided; below 1 − confidence exactly when the limits exclude 0

    @property
    def apart(self) -> bool:
        """Whether the rates differ by more than chance would explain."""
        return self.lower > 0 or self.upper < 0


def difference(
    one: Estimate,
    other: Estimate,
    confidence: float = CONFIDENCE,
    among: int = 1,
    correlation: float = 0.0,
    freedom: float = inf,
) -> Difference:
    """The difference between two rates, whose own limits have this confidence.

    The limits and p allow for its being one `among` several (Bonferroni). Rates from the same clusters have a
    `correlation`, and errors from clusters have only so many degrees of `freedom`.
    """
    from xl_usefx.core.special import ndtr, stdtr

    def together(first: float, second: float) -> float:
        return sqrt(max(first**2 + second**2 - 2 * correlation * first * second, 0))

    gap, se = one.rate - other.rate, together(one.se, other.se)
    if isnan(gap + se) or freedom < 1:
        return Difference(gap, nan, nan, nan, nan, nan)
    normal = among == 1 and not (_has_few(one) or _has_few(other))
    of_one, of_other = (_reach(each, confidence, exact=among > 1 or _has_few(each)) for each in (one, other))

    def reach(deviate: float) -> tuple[float, float]:
        if normal:
            return deviate * se, deviate * se
        # Newcombe (1998): each limit is built from the limits of the two rates on its own side.
        (one_below, one_above), (other_below, other_above) = of_one(deviate), of_other(deviate)
        return together(one_below, other_above), together(one_above, other_below)

    deviate = _deviate(confidence, among, freedom)
    below, above = reach(deviate)
    lower, upper = np.clip([gap - below, gap + above], -1, 1).tolist()
    touching = _deviate_at(abs(gap), lambda each: reach(each)[gap < 0], deviate)
    p = min(2 * among * float(ndtr(-touching) if freedom == inf else stdtr(freedom, -touching)), 1.0)
    return Difference(gap, se, lower, upper, gap / se if se else nan, p if gap or se else nan)


def chance_limits(
    ones: Sequence[Estimate],
    others: Sequence[Estimate],
    confidence: float,
    among: int,
    correlations: Floats,
    freedoms: Sequence[float],
) -> Floats:
    """Pairs × (low, high): the differences beyond which `difference` finds the two apart, `among` several.

    The first rate of each pair is moved, with as many women behind it, until a limit of the difference is 0.
    """
    from xl_usefx.core.special import betaincinv, ndtr

    deviates = np.array([_deviate(confidence, among, each) if each >= 1 else nan for each in freedoms])
    women = np.array([women_behind(each, confidence) for each in ones])
    rates = np.array([each.rate for each in others])
    reaches = np.array([_reach(e, confidence, True)(d) for e, d in zip(others, deviates, strict=True)])
    # The low limit of a rate is the high limit of 1 less that rate.
    start, theirs = np.array([1 - rates, rates]), reaches.T
    least, most = start, np.ones_like(start)
    for _ in range(_HALVINGS):
        share = (least + most) / 2
        own = share - np.nan_to_num(betaincinv(share * women, (1 - share) * women + 1, ndtr(-deviates)))
        apart = (share - start) ** 2 > own**2 + theirs**2 - 2 * correlations * own * theirs
        least, most = np.where(apart, least, share), np.where(apart, share, most)
    # With room for rounding, so that a rate of 0 or 1 is not past a limit that stops there.
    limits: Floats = np.where(np.isnan(deviates), nan, most - start + _ROUNDING).T * [-1, 1]
    return limits


def _deviate(confidence: float, among: int, freedom: float) -> float:
    from xl_usefx.core.special import ndtri, stdtrit

    chance = tail(confidence) / among
    return -float(ndtri(chance) if freedom == inf else stdtrit(freedom, chance))


def _deviate_at(gap: float, reach: Callable[[float], float], of_limits: float) -> float:
    """The deviate at which a limit touches 0. It is sought on the side that the stated limits show."""
    least, most = (of_limits, max(_LARGEST_DEVIATE, of_limits)) if reach(of_limits) < gap else (0, of_limits)
    short, over = reach(least) - gap, reach(most) - gap
    if short >= 0:
        return least
    if over <= 0:
        return most
    # The Illinois method. To import scipy.optimize for this would take longer than all the comparisons.
    last = 0.0
    for _ in range(_MOST_STEPS):
        deviate = least + (most - least) * short / (short - over)
        miss = reach(deviate) - gap
        if abs(miss) <= _ROUNDING * gap:
            break
        if miss < 0:
            least, short, over = deviate, miss, over / 2 if last < 0 else over
        else:
            most, over, short = deviate, miss, short / 2 if last > 0 else short
        last = miss
    return deviate


def _has_few(estimate: Estimate) -> bool:
    rate, se = estimate.rate, estimate.se
    return se == 0 or min(rate, 1 - rate) * rate * (1 - rate) / se**2 < _FEW


def women_behind(estimate: Estimate, confidence: float) -> float:
    """How many women, all followed to the end, would give a rate that is as sure as this one."""
    if estimate.se > 0:
        return estimate.rate * (1 - estimate.rate) / estimate.se**2
    # A rate of 0 or 1 has no error, but has the exact limits for so many women.
    width = estimate.upper - estimate.lower
    return log(tail(confidence)) / log(1 - width) if 0 < width < 1 else 1.0


def _reach(estimate: Estimate, confidence: float, exact: bool) -> Reach:
    """That of Clopper and Pearson's exact limits (Korn and Graubard 1998), or else of the rate's own."""
    from xl_usefx.core.special import betaincinv, expit, logit, ndtr

    rate, women = estimate.rate, women_behind(estimate, confidence)

    def below(share: float, deviate: float) -> float:
        if share <= 0:
            return 0.0
        limit = float(betaincinv(share * women, (1 - share) * women + 1, ndtr(-deviate)))
        return share if isnan(limit) else share - limit

    def own(deviate: float) -> tuple[float, float]:
        # The stated limits are stretched on the scale of log odds, so that they stay between 0 and 1.
        lower, upper = expit(middle + (ends - middle) * deviate / normal_deviate(confidence)).tolist()
        return rate - lower, upper - rate

    if exact:
        return lambda deviate: (below(rate, deviate), below(1 - rate, deviate))
    middle, ends = logit(rate), logit([estimate.lower, estimate.upper])
    return own
