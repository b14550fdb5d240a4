"""A population: how fecundability, a woman's constant monthly chance of conceiving, varies among women.

Each kind says what months without contraception do to it. Every model follows from that.
"""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import fsum, inf, isclose, log, log1p, nan, sqrt

import numpy as np

from xl_usefx import limits
from xl_usefx.core.arrays import Floats, frozen, ratio
from xl_usefx.core.checks import check_chance
from xl_usefx.messages import bad_input

# Unprotected months may be followed by as many protected ones.
_MONTHS = frozen(np.arange(2 * limits.MONTHS + 1))
_SHARES_TOLERANCE = 1e-6
_BETA_LEAST, _BETA_MOST = 1e-6, 1e9
# Each side of a triangle is cut into panels that narrow towards its least fecund women, who are left last.
# With this many Gauss–Legendre nodes in each, the error is at the level of rounding for all of _MONTHS.
_PANEL_EDGES, _NODES = frozen([0, *(2.0**power for power in range(-9, 1))]), 10
_NEGLIGIBLE = -600  # a logarithm. Smaller numbers are slow to calculate with


@dataclass(frozen=True, eq=False)
class Selection:
    """The women not yet pregnant after 0, 1, 2 … months without contraception."""

    log_share: Floats  # −inf once none is left
    mean: Floats
    variance: Floats

    @classmethod
    def of(cls, log_staying: Floats, mean: Floats, variance: Floats) -> "Selection":
        return cls(frozen(np.cumsum(np.append(0.0, log_staying[:-1]))), frozen(mean), frozen(variance))


class Population(ABC):
    @property
    @abstractmethod
    def selection(self) -> Selection: ...

    @abstractmethod
    def first_to_conceive(self) -> "Population":
        """The women who conceive in the first month: each fecundability, weighted by itself."""

    @abstractmethod
    def log_frequency(self, risk: float) -> float:
        """The logarithm of how common a fecundability between 0 and 1 is, give or take a constant."""

    @abstractmethod
    def mode(self, months: int, residual: float) -> float:
        """The commonest fecundability p after `months` at a risk of `residual` × p; NaN if no one is."""


@dataclass(frozen=True)
class Beta(Population):
    """Pearson's Type I, as in Potter, McCann and Sakoda (1970)."""

    a: float
    b: float

    def __post_init__(self) -> None:
        if not all(_BETA_LEAST <= value <= _BETA_MOST for value in (self.a, self.b)):
            raise bad_input(
                "beta-range",
                "In beta({a:g}, {b:g}), both numbers must be above 0: from {least:f} to {most:,.0f}.",
                a=self.a,
                b=self.b,
                least=_BETA_LEAST,
                most=_BETA_MOST,
            )

    @cached_property
    def selection(self) -> Selection:
        a, b = self.a, self.b + _MONTHS
        return Selection.of(-np.log1p(a / b), a / (a + b), a * b / ((a + b) ** 2 * (a + b + 1)))

    def first_to_conceive(self) -> "Beta":
        return Beta(min(self.a + 1, _BETA_MOST), self.b)

    def log_frequency(self, risk: float) -> float:
        return (self.a - 1) * log(risk) + (self.b - 1) * log1p(-risk)

    def mode(self, months: int, residual: float) -> float:
        # The density is p^rise × (1 − p)^fall × (1 − residual × p)^months.
        rise, fall, slope = self.a - 1, self.b - 1, months * residual
        if residual == 1:
            fall, slope, residual = fall + months, 0, 0
        if fall < 0:
            return nan if rise < 0 else 1.0
        if rise <= 0:
            return nan if rise == fall == slope == 0 else 0.0
        square, linear = residual * (rise + fall) + slope, rise * (1 + residual) + fall + slope
        return min(2 * rise / (linear + sqrt(max(linear**2 - 4 * square * rise, 0))), 1.0)


@dataclass(frozen=True)
class Points(Population):
    """A few groups, as in Tietze (1959) and Sheps (1966). A loss is a monthly chance of leaving a study."""

    shares: Sequence[float]
    risks: Sequence[float]
    losses: Sequence[float] = ()

    def __post_init__(self) -> None:
        shares, risks = tuple(map(float, self.shares)), tuple(map(float, self.risks))
        losses = tuple(map(float, self.losses)) or (0.0,) * len(risks)
        if not len(shares) == len(risks) == len(losses):
            raise bad_input(
                "population-shape",
                "A population needs one share, one risk and (if any) one loss for each group.",
            )
        if len(shares) > limits.GROUPS:
            raise bad_input(
                "population-too-large",
                "The population has more than {most} groups. Merge some.",
                most=limits.GROUPS,
            )
        for name, values in (("A share", shares), ("A risk", risks), ("A loss", losses)):
            for value in values:
                check_chance(value, name)
        if abs((total := fsum(shares)) - 1) > _SHARES_TOLERANCE:
            raise bad_input(
                "shares-total",
                "The population's shares add up to {total:.7g}, but must add up to 1. Divide each by "
                "their sum.",
                total=total,
            )
        object.__setattr__(self, "shares", tuple(share / total for share in shares))
        object.__setattr__(self, "risks", risks)
        object.__setattr__(self, "losses", losses)

    @cached_property
    def selection(self) -> Selection:
        shares, risks = np.array(self.shares), np.array(self.risks)
        shares, risks = shares[shares > 0], risks[shares > 0]
        # Measured from the least fecund group, so that shares do not all round to 0 and a lone risk is exact.
        least = risks.min()
        logs = np.outer(_MONTHS, np.log(np.maximum(ratio(1 - risks, 1 - least, 1.0), 1e-300)))
        weights = shares * np.exp(logs, out=np.zeros(logs.shape), where=logs > _NEGLIGIBLE)
        weights /= weights.sum(axis=1, keepdims=True)
        mean = np.minimum(least + np.einsum("mg,g->m", weights, risks - least), 1)
        variance = np.einsum("mg,mg->m", weights, (risks - mean[:, None]) ** 2)
        with np.errstate(divide="ignore"):
            return Selection.of(np.log1p(-mean), mean, variance)

    def first_to_conceive(self) -> "Points":
        weights = np.multiply(self.shares, self.risks)
        return Points((weights / weights.sum()).tolist(), self.risks, self.losses)

    def log_frequency(self, risk: float) -> float:
        share = self._share_at.get(risk)
        return log(share) if share else -inf

    def mode(self, months: int, residual: float) -> float:
        spared = {risk: 1 - residual * risk for risk in self._share_at}
        if not (most := max(spared.values())):
            return nan if months else 1.0
        weights = {risk: share * (spared[risk] / most) ** months for risk, share in self._share_at.items()}
        greatest = max(weights.values())
        commonest = [risk for risk, weight in weights.items() if isclose(weight, greatest)]
        return commonest[0] if len(commonest) == 1 else nan

    @cached_property
    def _share_at(self) -> dict[float, float]:
        shares: dict[float, float] = defaultdict(float)
        for share, risk in zip(self.shares, self.risks, strict=True):
            if share:
                shares[risk] += share
        return dict(shares)


@dataclass(frozen=True)
class Triangular(Population):
    """A density that rises in a straight line from 0 to `peak` and falls to 1, as in Potter (1960)."""

    peak: float

    def __post_init__(self) -> None:
        if not 0 < self.peak < 1:
            raise bad_input(
                "triangle-peak",
                "The triangle's peak is {peak:g}, but must lie between 0 and 1.",
                peak=self.peak,
            )

    @property
    def selection(self) -> Selection:
        return self._nodes.selection

    def first_to_conceive(self) -> Points:
        return self._nodes.first_to_conceive()

    def log_frequency(self, risk: float) -> float:
        return log(min(risk / self.peak, (1 - risk) / (1 - self.peak)))

    def mode(self, months: int, residual: float) -> float:
        return self.peak / max(self.peak * residual * (months + 1), 1)

    @cached_property
    def _nodes(self) -> Points:
        nodes, weights = np.polynomial.legendre.leggauss(_NODES)
        widths = np.diff(_PANEL_EDGES)[:, None]
        along = (_PANEL_EDGES[:-1, None] + widths * (nodes + 1) / 2).ravel()  # a side, from 0 to 1
        spans, rest = (widths * weights).ravel(), 1 - self.peak
        shares = [*(self.peak * spans * along), *(rest * spans * (1 - along))]
        return Points(shares, [*(self.peak * along), *(self.peak + rest * along)])


TAICHUNG = Beta(3.48, 17.89)
POTTER_1960 = Triangular(0.02)
TIETZE_1959 = Points((0.60, 0.38, 0.02), (0.50, 0.10, 0.01))
