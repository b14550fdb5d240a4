"""Like with like: each group's stops, against those expected of women like its own.

In each cell, such as a method and an age band, and each month, the stops are shared among the groups by their
women entering. The allowance for ordinary differences between groups is Spiegelhalter's (2005).
"""

from dataclasses import dataclass
from functools import cached_property
from math import inf, nan

import numpy as np

from xl_usefx.core.arrays import Floats, Ints, Mask, ratio
from xl_usefx.core.confidence import CONFIDENCE, deviate, tail

FEWEST_EXPECTED = 5  # stops, for a group to be judged
MANY_GROUPS = 10  # from so many, ordinary differences between them are allowed for
_WINSORISED_VARIANCE = 0.6787  # of a standard normal deviate, winsorised at a tenth each side


@dataclass(frozen=True, eq=False)
class Expected:
    """Each array has an entry for every group."""

    observed: Floats
    expected: Floats
    variance: Floats
    confidence: float = CONFIDENCE
    least_added: float = 0.0  # a variance that is added however few the groups are

    @property
    def ratio(self) -> Floats:
        return ratio(self.observed, self.expected, nan)

    @property
    def z(self) -> Floats:
        return ratio(
            2 * (np.sqrt(self.observed * self.expected) - self.expected), np.sqrt(self.variance), nan
        )

    @property
    def judged(self) -> Mask:
        """A group that shares no cell with another has no variance, and nothing to be judged against."""
        return (self.expected >= FEWEST_EXPECTED) & (self.variance > 1e-9)

    @cached_property
    def dispersion(self) -> float:
        """φ: near 1 if the groups differ by chance alone. 0 where there are too few to tell."""
        z = self.z[self.judged]
        if len(z) < MANY_GROUPS:
            return 0.0
        return float((np.clip(z, *np.quantile(z, (0.1, 0.9))) ** 2).mean() / _WINSORISED_VARIANCE)

    @cached_property
    def added_variance(self) -> float:
        """τ², of the ratio's square root."""
        if self.dispersion <= 1:
            return 0.0
        precision = 4 * self.expected[self.judged] ** 2 / self.variance[self.judged]
        total = precision.sum()
        return float(len(precision) * (self.dispersion - 1) / (total - (precision**2).sum() / total))

    @cached_property
    def reach(self) -> Floats:
        """How far from 1 chance can take the ratio's square root, with allowance for the number of groups."""
        return self._reach(self.expected, self.variance)

    def _reach(self, expected: Floats, variance: Floats) -> Floats:
        m = max(int(self.judged.sum()), 1)
        critical = deviate(1 - (1 - self.confidence) / m, m - 1 if self.added_variance else inf)
        spread: Floats = np.sqrt(
            ratio(variance, 4 * expected**2, nan) + max(self.added_variance, self.least_added)
        )
        return critical * spread

    def chance_limits(self, expected: Floats | None = None) -> tuple[Floats, Floats]:
        """The ratios between which each group could lie by chance; or a usual group with these expected stops."""
        reach = self.reach
        if expected is not None:
            reach = self._reach(expected, expected * ratio(self.variance.sum(), self.expected.sum()))
        return np.maximum(1 - reach, 0) ** 2, (1 + reach) ** 2

    def limits(self) -> tuple[Floats, Floats]:
        """Of each ratio: Poisson's exact limits, for a count that is scaled to have the right variance."""
        from xl_usefx.core.special import gammaincinv

        worth = np.where(self.variance > 1e-9, ratio(self.expected, self.variance), nan)
        stops, beyond = self.observed * worth, tail(self.confidence)
        lower = np.where(stops == 0, 0.0, gammaincinv(stops, beyond))
        return lower / (self.expected * worth), gammaincinv(stops + 1, 1 - beyond) / (self.expected * worth)


@dataclass(frozen=True, eq=False)
class Verdicts:
    sides: Ints  # for each group: 1 for more stops than expected, -1 for fewer, and 0 for no verdict
    order: tuple[int, ...]  # the groups that stand out, the clearest first
    rest: Expected  # without those


@dataclass(frozen=True, eq=False)
class Exposure:
    """Women entering, and stops, by month. There is a row for each pair of a group and a cell."""

    groups: int
    group: Ints
    cell: Ints
    entering: Floats
    stops: Floats
    least_added: float = 0.0  # as in `Expected`

    @classmethod
    def of(
        cls,
        groups: int,
        group: Ints,
        cell: Ints,
        month: Ints,
        stopped: Mask,
        last_month: int,
        entry: Ints | None = None,
        women: Floats | None = None,
    ) -> "Exposure":
        """From an entry for each episode. One that stands for several `women` may take them away, if negative."""
        pairs, row = np.unique(cell * groups + group, return_inverse=True)
        months = min(last_month, int(month.max(initial=0)))
        weight = np.ones(len(month)) if women is None else women

        def by_month(at: Ints, weights: Floats) -> Floats:
            places = row * (months + 1) + np.minimum(at, months)
            sums = np.bincount(places, weights, len(pairs) * (months + 1))
            return sums.reshape(len(pairs), months + 1).astype(float)

        leaving = by_month(month, weight) - by_month(np.zeros_like(month) if entry is None else entry, weight)
        entering = np.cumsum(leaving[:, ::-1], axis=1)[:, ::-1][:, 1:]
        stops = by_month(month, weight * (stopped & (month <= months)))[:, 1:]
        cells = np.unique(pairs // groups, return_inverse=True)[1]
        return cls(groups, pairs % groups, cells, entering, stops)

    def expected(self, confidence: float = CONFIDENCE, without: tuple[int, ...] = ()) -> Expected:
        kept = ~np.isin(self.group, without)
        group, cell, own, stops = self.group[kept], self.cell[kept], self.entering[kept], self.stops[kept]
        totals = np.zeros((2, int(cell.max(initial=0)) + 1, own.shape[1]))
        np.add.at(totals[0], cell, own)
        np.add.at(totals[1], cell, stops)
        entering, all_stops = totals[:, cell]
        share = ratio(own, entering)
        variance = all_stops * share * (1 - share) * ratio(entering - all_stops, entering - 1)
        observed, expected, variances = (
            np.bincount(group, part.sum(axis=1), self.groups).astype(float)
            for part in (stops, all_stops * share, variance)
        )
        return Expected(observed, expected, variances, confidence, self.least_added)

    def verdicts(self, confidence: float = CONFIDENCE) -> Verdicts:
        """One bad group makes the rest look good. So the clearest is set aside, and the others are judged again."""
        sides, order = np.zeros(self.groups, int), tuple[int, ...]()
        while True:
            rest = self.expected(confidence, order)
            gaps = np.where(rest.judged, ratio(np.sqrt(rest.ratio) - 1, rest.reach), 0.0)
            # Two groups are equally far from each other, and the one with more stops is the one to name.
            of_two = np.count_nonzero(rest.expected) == 2 and gaps.max() > 1
            clearest = int(np.argmax(gaps if of_two else np.abs(gaps)))
            if abs(gaps[clearest]) <= 1:
                return Verdicts(sides, order, rest)
            sides[clearest], order = np.sign(gaps[clearest]), (*order, clearest)
