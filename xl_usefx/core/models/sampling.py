"""How the Pearl index varies from sample to sample, by Sheps's three routes (1966)."""

from dataclasses import dataclass
from math import nan, sqrt
from typing import Literal, get_args

import numpy as np

from xl_usefx.core.arrays import Floats
from xl_usefx.core.checks import check_whole, check_word
from xl_usefx.core.models.follow_up import Group, chances_at_random, chances_of_group
from xl_usefx.core.models.population import Points, Population
from xl_usefx.messages import bad_input, listed

# A stochastic sample is drawn at random from the population. A fixed one has exactly its shares.
SampleKind = Literal["stochastic", "fixed"]
SAMPLE_KINDS: tuple[SampleKind, ...] = get_args(SampleKind)

MOST_WOMEN = 10_000_000
SEED, MOST_SEED = 1966, 2**32 - 1
SIMULATED_SAMPLES = 10_000

# Each keeps a route to a few seconds on an old PC.
_EXACT_STEPS = 800_000_000  # women³ × months
_EXACT_CELLS = 3_000_000  # women² × months
_SIMULATED_OUTCOMES = 2_400  # the ways in which follow-up can end, added over the groups
_SAMPLES_AT_ONCE = 500
_WHOLE_WOMEN = 0.01  # so that shares of .667 and .333 make 10 and 5 of 15
_FOURIER_NOISE = 1e-14


@dataclass(frozen=True)
class IndexMoments:
    """The sampling distribution of pregnancies per woman-month. NaN for what a route cannot give."""

    mean: float
    variance: float
    skewness: float = nan
    kurtosis: float = nan  # in excess of the normal distribution's 3

    @property
    def variation(self) -> float:
        """The standard deviation over the mean."""
        return sqrt(self.variance) / self.mean if self.mean else nan


def exact_index(
    population: Population, women: int, months: int, sample: SampleKind = "stochastic"
) -> IndexMoments:
    """From the chance of every pair of totals, pregnancies and woman-months, that a sample can have."""
    groups = _whole(_groups(population, women, months, sample))
    cells = float(women) ** 2 * months
    if cells > _EXACT_CELLS or cells * women > _EXACT_STEPS:
        routes = listed(["simulation", "approximate"]) if _can_simulate(groups) else "approximate"
        raise bad_input(
            "too-large-for-exact",
            "A study with women={women:,} and months={months:,} is too large for the exact method. "
            "For method, write {routes}.",
            women=women,
            months=months,
            routes=routes,
        )
    # Women are added one by one. Months add by Fourier transform; pregnancies do not, so that each row
    # keeps its own precision however rare its number of pregnancies is.
    exposure = np.arange(women, women * months + 1)
    length = _quick_length(len(exposure))
    rows = np.zeros((women + 1, length // 2 + 1), dtype=np.complex128)
    rows[0], used = 1, 1
    for group in groups:
        spared, pregnant = np.fft.rfft(group.chances, length)
        for _ in range(int(group.women)):
            one_more = rows[:used] * pregnant
            rows[:used] *= spared
            rows[1 : used + 1] += one_more
            used += 1
    chances = np.fft.irfft(rows, length)[:, : len(exposure)]
    pregnancies, column = np.nonzero(chances > _FOURIER_NOISE * chances.max(axis=1, keepdims=True))
    return _moments(pregnancies / exposure[column], chances[pregnancies, column])


def approximate_index(
    population: Population, women: int, months: int, sample: SampleKind = "stochastic"
) -> IndexMoments:
    """By Sheps's formulas 3 and 4, which give the mean and variance alone."""
    groups = _groups(population, women, months, sample)
    pregnant, exposed = np.mgrid[0:2, 1 : months + 1]
    expected = sum(group.women * group.chances for group in groups)
    exposure = float(np.sum(expected * exposed))
    index = float(np.sum(expected * pregnant)) / exposure
    # Both formulas come down to moments of A − index × B, to which each woman adds on her own.
    excess = pregnant - index * exposed
    variance = covariance = 0.0
    for group in groups:
        deviation = excess - np.sum(group.chances * excess)
        variance += group.women * float(np.sum(group.chances * deviation**2))
        covariance += group.women * float(np.sum(group.chances * deviation * exposed))
    return IndexMoments(index - covariance / exposure**2, variance / exposure**2)


def simulated_index(
    population: Population, women: int, months: int, sample: SampleKind = "stochastic", seed: int = SEED
) -> IndexMoments:
    """From 10,000 samples drawn at random. The same seed gives the same answer."""
    check_whole(seed, "seed", most=MOST_SEED)
    groups = _whole(_groups(population, women, months, sample))
    if not _can_simulate(groups):
        raise bad_input(
            "too-large-to-simulate",
            "A fixed sample of {groups} groups up to month {months:,} is too large to simulate. For "
            "method, write approximate.",
            months=months,
            groups=len(groups),
        )
    generator = np.random.RandomState(seed)  # numpy keeps this stream, unlike default_rng's, the same
    totals = np.zeros((SIMULATED_SAMPLES // _SAMPLES_AT_ONCE, _SAMPLES_AT_ONCE, 2))
    for group in groups:
        pregnant, column = np.nonzero(group.chances)
        chances, outcomes = group.chances[pregnant, column], np.column_stack([pregnant, column + 1])
        for batch in totals:
            drawn = generator.multinomial(int(group.women), chances / chances.sum(), len(batch))
            batch += drawn @ outcomes.astype(np.int64)
    pregnancies, exposure = totals.reshape(-1, 2).T
    return _moments(pregnancies / exposure, np.ones(SIMULATED_SAMPLES))


def _groups(population: Population, women: int, months: int, sample: SampleKind) -> list[Group]:
    check_whole(women, "women", least=1, most=MOST_WOMEN)
    check_whole(months, "months", least=1)
    check_word(sample, "sample", SAMPLE_KINDS)
    if sample == "stochastic":
        return [Group(women, chances_at_random(population, months))]
    if not isinstance(population, Points):
        raise bad_input(
            "fixed-needs-groups",
            "A fixed sample needs a population of groups, each with its share and risk. Give such a "
            "range; or for sample, write stochastic.",
        )
    groups = zip(population.shares, population.risks, population.losses, strict=True)
    return [
        Group(women * share, chances_of_group(risk, loss, months)) for share, risk, loss in groups if share
    ]


def _whole(groups: list[Group]) -> list[Group]:
    whole = [Group(max(round(group.women), 1), group.chances) for group in groups]
    gaps = np.array([rounded.women - group.women for rounded, group in zip(whole, groups, strict=True)])
    if max(np.abs(gaps).max(), abs(gaps.sum())) > _WHOLE_WOMEN:
        odd = groups[int(np.abs(gaps).argmax())]
        raise bad_input(
            "fixed-needs-whole",
            "A fixed sample needs whole women in each group, but one has {women:.10g}. Change women "
            "or the shares; or for sample, write stochastic.",
            women=odd.women,
        )
    return whole


def _can_simulate(groups: list[Group]) -> bool:
    return sum(int(np.count_nonzero(group.chances)) for group in groups) <= _SIMULATED_OUTCOMES


def _quick_length(least: int) -> int:
    """A length at or just above `least` with only small factors, for which the transform is quick."""
    return min(odd << (-(-least // odd) - 1).bit_length() for odd in (1, 3, 5, 9, 15))


def _moments(values: Floats, weights: Floats) -> IndexMoments:
    if values.min() == values.max():
        return IndexMoments(float(values[0]), 0.0)
    chances = weights / weights.sum()
    mean = float(chances @ values)
    deviation = values - mean
    square = deviation * deviation
    variance, third, fourth = (float(chances @ power) for power in (square, square * deviation, square**2))
    if variance**2 == 0:
        return IndexMoments(mean, variance)
    return IndexMoments(mean, variance, third / variance**1.5, fourth / variance**2 - 3)
