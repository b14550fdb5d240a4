"""Sheps's three routes, against each other and against listing every possible sample."""

from dataclasses import astuple
from fractions import Fraction
from itertools import product
from math import isnan, prod, sqrt

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.said import refused, saying
from xl_usefx.core.models import (
    POTTER_1960,
    TAICHUNG,
    Beta,
    Points,
    approximate_index,
    exact_index,
    expected_pearl,
    simulated_index,
)
from xl_usefx.core.models.sampling import _quick_length

MIXED = Points([0.625, 0.375], [0.05, 0.2], [0.01, 0.1])


def histories(risk, loss, months):
    """(chance, pregnancies, months exposed) for each way that one woman's follow-up can go."""
    risk, loss, here = Fraction(risk), Fraction(loss), 1
    for month in range(1, months + 1):
        yield here * risk, 1, month
        here *= 1 - risk
        yield here * loss, 0, month
        here *= 1 - loss
    yield here, 0, months


def by_listing(women):
    samples = [
        (prod(w[0] for w in sample), Fraction(sum(w[1] for w in sample), sum(w[2] for w in sample)))
        for sample in product(*women)
    ]
    mean = sum(chance * index for chance, index in samples)
    two, three, four = (sum(chance * (index - mean) ** k for chance, index in samples) for k in (2, 3, 4))
    return pytest.approx((float(mean), float(two), three / two**1.5, float(four / two**2 - 3)), rel=1e-8)


@pytest.mark.parametrize("risks", [(0.25, 0.5), (2**-20, 2**-24), (0, 0.75), (1, 0.125)])
@pytest.mark.parametrize("losses", [(0, 0), (0.125, 0.5), (1, 0)])
def test_exact_is_what_listing_every_sample_gives(risks, losses):
    population = Points([1 / 3, 2 / 3], risks, losses)
    first, second = (list(histories(*group, 3)) for group in zip(risks, losses, strict=True))
    assert astuple(exact_index(population, 3, 3, "fixed")) == by_listing([first, second, second])
    either = [(chance / 3, *end) for chance, *end in first + second + second]
    assert astuple(exact_index(population, 2, 3, "stochastic")) == by_listing([either] * 2)


def test_a_continuous_population_by_listing():
    # Under beta(1, 1) the chance of conceiving in month t is 1 / (t (t + 1)).
    woman = [(Fraction(1, t * (t + 1)), 1, t) for t in (1, 2, 3)] + [(Fraction(1, 4), 0, 3)]
    assert astuple(exact_index(Beta(1, 1), 4, 3)) == by_listing([woman] * 4)


@pytest.mark.parametrize("risk", [1e-7, 0.001, 0.5])
def test_one_month_is_binomial(risk):
    spread = 400 * risk * (1 - risk)
    expected = (risk, spread / 400**2, (1 - 2 * risk) / sqrt(spread), 1 / spread - 6 / 400)
    assert astuple(exact_index(Points([1], [risk]), 400, 1)) == pytest.approx(expected, rel=1e-9, abs=1e-13)


@pytest.mark.parametrize(
    ("population", "sample"),
    [(MIXED, "fixed"), (MIXED, "stochastic"), (TAICHUNG, "stochastic"), (POTTER_1960, "stochastic")],
)
def test_the_three_routes_agree(population, sample):
    study = (population, 160, 12, sample)
    exact, approximate, simulated = exact_index(*study), approximate_index(*study), simulated_index(*study)
    large = expected_pearl(population, 12)
    assert approximate.mean - large == pytest.approx(exact.mean - large, rel=0.02)  # the bias itself
    assert approximate.variance == pytest.approx(exact.variance, rel=0.03)
    assert isnan(approximate.skewness)
    assert isnan(approximate.kurtosis)
    # Each within about four standard errors of 10,000 samples.
    assert simulated.mean == pytest.approx(exact.mean, abs=4 * sqrt(exact.variance / 10_000))
    assert simulated.variance == pytest.approx(exact.variance, rel=0.06)
    assert simulated.skewness == pytest.approx(exact.skewness, abs=0.11)
    assert simulated.kurtosis == pytest.approx(exact.kurtosis, abs=0.3)


@given(st.floats(0.01, 0.99), st.floats(0, 1), st.integers(1, 600), st.integers(1, 1000))
def test_the_approximations_are_her_formulas_1_and_2_for_women_alike(p, loss, m, women):
    nu = 1 - (1 - loss) * (1 - p)
    pi = 1 - (1 - nu) ** m
    index = approximate_index(Points([1], [p], [loss]), women, m)
    assert index.variance == pytest.approx(p * (1 - p) * nu / (women * pi))
    assert index.mean == pytest.approx(p + p * ((1 - nu) * pi - m * nu * (1 - pi)) / (women * pi**2))


def test_a_simulation_repeats_unless_its_seed_changes():
    assert simulated_index(MIXED, 40, 6) == simulated_index(MIXED, 40, 6)
    assert simulated_index(MIXED, 40, 6, seed=1) != simulated_index(MIXED, 40, 6)


@pytest.mark.parametrize("route", [exact_index, approximate_index, simulated_index])
@pytest.mark.parametrize("risk", [0, 1])
def test_an_index_that_cannot_vary(route, risk):
    index = route(Points([1], [risk]), 25, 12)
    assert (index.mean, index.variance) == (risk, 0)
    assert isnan(index.skewness)


def test_too_large_a_case_names_a_route_that_works():
    with refused("too-large-for-exact", routes=["simulation", "approximate"]):
        exact_index(TAICHUNG, 10_000_000, 24)
    assert simulated_index(TAICHUNG, 10_000_000, 24).mean == pytest.approx(expected_pearl(TAICHUNG, 24), 1e-4)

    many = Points([0.01] * 100, [step / 1000 for step in range(1, 101)])
    for route, said in (
        (exact_index, saying("too-large-for-exact", routes="approximate")),
        (simulated_index, saying("too-large-to-simulate")),
    ):
        with refused(said):
            route(many, 1000, 600, "fixed")
    assert approximate_index(many, 1000, 600, "fixed").mean == pytest.approx(expected_pearl(many, 600), 0.01)


def test_a_fixed_sample_needs_groups_of_whole_women():
    with refused("fixed-needs-whole", women=6.25):
        exact_index(MIXED, 10, 12, "fixed")
    with refused("fixed-needs-groups"):
        approximate_index(TAICHUNG, 10, 12, "fixed")
    typed, meant = (Points(shares, [0.2, 0.1]) for shares in ([0.667, 0.333], [2 / 3, 1 / 3]))
    assert exact_index(typed, 15, 6, "fixed") == exact_index(meant, 15, 6, "fixed")


@pytest.mark.parametrize(("women", "months"), [(60, 834), (929, 1)])
def test_the_exact_route_refuses_too_many_cells_or_too_many_steps(women, months):
    with refused("too-large-for-exact"):
        exact_index(Points([1], [0.1]), women, months)


def test_a_seed_is_any_number_of_32_bits():
    assert simulated_index(Points([1], [0.1]), 1, 1, seed=2**32 - 1).mean == pytest.approx(0.1, abs=0.01)
    with refused("not-an-integer"):
        simulated_index(Points([1], [0.1]), 1, 1, seed=2**32)


def test_the_transforms_length_is_the_least_with_only_small_factors():
    lengths = sorted(odd << power for odd in (1, 3, 5, 9, 15) for power in range(9))
    for least in range(1, 257):
        assert _quick_length(least) == next(length for length in lengths if length >= least)


def test_the_routes_that_are_offered_and_the_default_seed():
    for women, months, route in ((1000, 12, "simulation"), (1000, 1200, "approximate")):
        with refused("too-large-for-exact", routes=route) as refusal:
            exact_index(Points([0.5, 0.5], [0.001, 0.002]), women, months, "fixed")
        assert ("simulation" in refusal.value.message.facts["routes"]) == (route == "simulation")
    assert simulated_index(Points([1], [0.1]), 2, 2) == simulated_index(Points([1], [0.1]), 2, 2, seed=1966)
