"""The 1970 appendix and Potter's 1960 formulas, against mpmath."""

from functools import cache
from math import isnan

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.said import refused, saying
from xl_usefx.core import models
from xl_usefx.core.models import (
    POTTER_1960,
    TAICHUNG,
    TIETZE_1959,
    Beta,
    Points,
    Triangular,
    among_not_pregnant,
    conceiving,
    conceiving_in_month,
    expected_pearl,
    implied_effectiveness,
    modal_fecundability,
)

POPULATIONS = [
    TAICHUNG,
    Beta(0.3, 2),
    Beta(0.02, 0.4),
    Beta(300, 300),
    POTTER_1960,
    Triangular(0.6),
    TIETZE_1959,
]


@pytest.fixture(autouse=True)
def _enough_digits_for_alternating_sums():
    with mpmath.workdps(800):
        yield


@cache
def moment(population, power):
    """The mean of p to a power."""
    if isinstance(population, Beta):
        a, b = mpmath.mpf(population.a), mpmath.mpf(population.b)
        return moment(population, power - 1) * (a + power - 1) / (a + b + power - 1) if power else 1
    if isinstance(population, Triangular):
        peak = mpmath.mpf(population.peak)
        return 2 * (1 - peak ** (power + 1)) / ((1 - peak) * (power + 1) * (power + 2))
    return sum(s * mpmath.mpf(p) ** power for s, p in zip(population.shares, population.risks, strict=True))


def appendix_sum(population, power, months, effectiveness):
    """The mean of p^power × (1 − cp)^months, by the paper's own alternating sum."""
    total, factor = 0, mpmath.mpf(1)
    for i in range(months + 1):
        total += factor * moment(population, i + power)
        factor *= (mpmath.mpf(effectiveness) - 1) * (months - i) / (i + 1)
    return total


def close(value, rel=1e-10):
    return pytest.approx(float(value), rel=rel, abs=0)


@pytest.mark.parametrize("population", POPULATIONS, ids=repr)
@pytest.mark.parametrize("months", [1, 12, 120, pytest.param(600, marks=pytest.mark.slow)])
@pytest.mark.parametrize("effectiveness", [0, 0.1, 0.9, 0.999999])
def test_every_result_agrees_with_the_appendix_in_high_precision(population, months, effectiveness):
    given = (population, months, effectiveness)
    left, first, second = (appendix_sum(population, power, months, effectiveness) for power in range(3))
    assert models.conceiving(*given) == close(1 - left)
    assert models.among_not_pregnant(*given).mean == close(first / left)
    assert models.among_not_pregnant(*given).sd == close(mpmath.sqrt(second / left - (first / left) ** 2))

    one, two, three = (appendix_sum(population, power, months - 1, effectiveness) for power in (1, 2, 3))
    assert models.conceiving_in_month(*given) == close((1 - effectiveness) * one)
    assert models.among_conceiving(*given).mean == close(two / one)
    assert models.among_conceiving(*given).sd == close(mpmath.sqrt(three / one - (two / one) ** 2))

    # The months exposed are the sum of (1 − cp)^t for t below `months`.
    residual = 1 - mpmath.mpf(effectiveness)
    exposure = sum(
        mpmath.binomial(months, i + 1) * (-residual) ** i * moment(population, i) for i in range(months)
    )
    assert models.expected_pearl(*given) == close((1 - left) / exposure)


def test_the_share_that_the_alternating_sum_loses_in_floating_point():
    assert 1 - models.conceiving(TAICHUNG, 120, 0.1) == close(0.00137407077560)


@pytest.mark.parametrize(("a", "b"), [(3.48, 17.89), (0.3, 2)])
@pytest.mark.parametrize("unprotected", [6, 600, 1200])
def test_unprotected_months_add_to_b(a, b, unprotected):
    with mpmath.workdps(40):
        left = mpmath.hyp2f1(-600, a, mpmath.mpf(a) + b + unprotected, 1 - mpmath.mpf(0.9))
    assert models.conceiving(Beta(a, b), 600, 0.9, unprotected) == close(1 - left)


def test_the_triangle_holds_to_the_longest_times_allowed():
    def left(months):  # Potter's closed form
        v = mpmath.mpf("0.98")
        rising = 100 * ((1 - v ** (months + 1)) / (months + 1) - (1 - v ** (months + 2)) / (months + 2))
        return rising + 2 * v ** (months + 1) / (months + 2)

    assert models.conceiving(POTTER_1960, 1200, 0, 1200) == close(1 - left(2400) / left(1200))


def test_table_3(published):
    for row in published("potter-mccann-sakoda-table-3-frequencies"):
        months = int(row.pop("months"))
        for risk, printed in row.items():
            found = models.relative_frequency(TAICHUNG, float(risk), months)
            assert found == pytest.approx(float(printed), abs=0.002)


def test_relative_frequencies_of_other_populations():
    assert models.relative_frequency(POTTER_1960, 0.51, 2, 0.5) == close((0.745 / 0.995) ** 2)
    assert models.relative_frequency(TIETZE_1959, 0.5, 1) == close(30 * 0.5 / 0.99)
    assert models.relative_frequency(TIETZE_1959, 0.3) == 0


@pytest.mark.parametrize("population", [TAICHUNG, Beta(1.5, 1), Beta(4, 1.2), POTTER_1960, Triangular(0.6)])
@pytest.mark.parametrize(("months", "effectiveness"), [(3, 0), (6, 0.5), (600, 0.5), (24, 0.99)])
def test_no_fecundability_is_commoner_than_the_mode(population, months, effectiveness):
    risks = [step / 2000 for step in range(1, 2000)]
    best = max(risks, key=lambda risk: models.relative_frequency(population, risk, months, effectiveness))
    assert models.modal_fecundability(population, months, effectiveness) == pytest.approx(best, abs=0.00051)


@pytest.mark.parametrize(
    ("population", "months", "effectiveness", "mode"),
    [
        (Beta(0.5, 3), 0, 0, 0),
        (Beta(2, 0.5), 0, 0, 1),
        (Beta(2, 0.5), 1, 0, 2 / 3),
        (Beta(0.5, 0.5), 0, 0, float("nan")),
        (Beta(1, 1), 0, 0, float("nan")),
        (Beta(1, 1), 1, 0.5, 0),
        (TIETZE_1959, 0, 0, 0.5),
        (TIETZE_1959, 1, 0, 0.1),
        (TIETZE_1959, 48, 0, 0.01),
        (Points([0.3, 0.3, 0.4], [0.2, 0.2, 0.1]), 0, 0, 0.2),
        (Points([0.5, 0.5], [0.2, 0.1]), 0, 0, float("nan")),
    ],
)
def test_modes_at_the_edges(population, months, effectiveness, mode):
    assert models.modal_fecundability(population, months, effectiveness) == pytest.approx(mode, nan_ok=True)


def test_women_who_are_alike_stay_alike():
    assert models.among_not_pregnant(Points([1], [0.9]), 1200, 0.3) == models.Moments(0.9, 0)


def test_nothing_is_said_of_women_who_do_not_exist():
    certain = Points([1], [1])
    assert models.conceiving(certain, 2, 0.5) == pytest.approx(0.75)
    assert isnan(models.among_not_pregnant(certain, 1).mean)
    assert isnan(models.modal_fecundability(certain, 1))
    assert isnan(models.conceiving(certain, 12, 0.5, unprotected_months=1))
    assert isnan(models.among_conceiving(TAICHUNG, 3, effectiveness=1).mean)
    assert isnan(models.among_conceiving(Points([1], [0]), 3).mean)


@given(st.sampled_from(POPULATIONS), st.integers(1, 60), st.floats(0, 1))
def test_the_months_add_up(population, months, effectiveness):
    monthly = sum(models.conceiving_in_month(population, k, effectiveness) for k in range(1, months + 1))
    assert monthly == pytest.approx(models.conceiving(population, months, effectiveness), rel=1e-10)


@given(st.sampled_from(POPULATIONS), st.integers(1, 24), st.floats(0, 1), st.integers(0, 600))
def test_implied_effectiveness_undoes_conceiving(population, months, effectiveness, unprotected):
    rate = models.conceiving(population, months, effectiveness, unprotected)
    found = models.implied_effectiveness(population, rate, months, unprotected)
    assert found == pytest.approx(effectiveness, abs=1e-7)


def test_a_rate_that_many_values_give_has_no_answer():
    assert isnan(models.implied_effectiveness(Points([1], [0.5]), 1.0, 600))
    assert isnan(models.implied_effectiveness(Points([1], [0]), 0.0, 12))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Beta(0, 3), saying("beta-range")),
        (lambda: Beta(float("nan"), 3), saying("beta-range")),
        (lambda: Triangular(1), saying("triangle-peak")),
        (lambda: Points([0.5, 0.5], [0.1]), saying("population-shape")),
        (lambda: Points([1], [20]), saying("per-cent-hint", value=20.0, share=0.2)),
        (lambda: Points([1 / 501] * 501, [0.1] * 501), saying("population-too-large", most=500)),
        (lambda: models.conceiving(TAICHUNG, 1.5), saying("not-an-integer", least=0, most=1200)),
        (lambda: models.conceiving(TAICHUNG, 12, 95), saying("per-cent-hint", value=95, share=0.95)),
        (
            lambda: models.conceiving(TAICHUNG, 12, 0.9, -1),
            saying("not-an-integer", name="unprotected_months"),
        ),
        (lambda: models.conceiving_in_month(TAICHUNG, 0), saying("not-an-integer", least=1)),
        (
            lambda: models.expected_pearl(TAICHUNG, 12, 0.9, "some"),
            saying("not-a-choice", known=["equal", "all-or-none"]),
        ),
        (lambda: models.relative_frequency(TAICHUNG, 0), saying("not-between-0-and-1")),
        (lambda: models.relative_frequency(TIETZE_1959, 0.5, standard=0.3), saying("no-such-standard")),
    ],
)
def test_wrong_calls(call, message):
    with refused(message):
        call()


def test_women_who_are_certain_to_conceive_have_a_mode_only_at_the_start():
    assert models.modal_fecundability(Points([1], [1])) == 1
    assert isnan(models.modal_fecundability(Points([1], [1]), 1))


@pytest.mark.parametrize("fecundability", [0, 1, 1.5])
def test_a_relative_frequency_needs_a_fecundability_between_0_and_1(fecundability):
    with refused("not-between-0-and-1", name="fecundability"):
        models.relative_frequency(TAICHUNG, fecundability)


def test_a_triangles_moments_are_those_of_its_density():
    found = among_not_pregnant(Triangular(0.3))
    assert (found.mean, found.sd**2) == pytest.approx((1.3 / 3, (1 + 0.09 - 0.3) / 18))
    # After n months the density near 0 is p (1 − p)^n, whose mean is 2 / (n + 3).
    assert among_not_pregnant(Triangular(0.9), 1000).mean == pytest.approx(2 / 1003, rel=1e-9)


def test_the_commonest_of_a_few_groups_under_contraception():
    """Each month leaves 0.95 of the first and 0.75 of the second, who begin twice as many."""
    population = Points([1 / 3, 2 / 3], [0.1, 0.5])
    assert [modal_fecundability(population, months, 0.5) for months in (2, 3)] == [0.5, 0.1]
    assert [isnan(modal_fecundability(Beta(a, 0.5))) for a in (0.9, 1, 1.5)] == [True, False, False]


def test_shares_that_are_nearly_1_are_made_1_and_there_may_be_500_groups():
    assert sum(Points([0.5, 0.5000009], [0.1, 0.2]).shares) == pytest.approx(1, abs=1e-12)
    assert len(Points([0.002] * 500, [0.1] * 500).risks) == 500


def test_with_no_contraception_and_no_earlier_months_by_default():
    alike = Points([1], [0.2])
    assert (conceiving_in_month(alike, 2), conceiving(alike, 2)) == pytest.approx((0.16, 0.36))
    assert implied_effectiveness(Beta(1, 1), 0.25, 1) == pytest.approx(0.5)
    assert implied_effectiveness(alike, 1 - 0.998**12, 12) == pytest.approx(0.99)
    assert implied_effectiveness(alike, 1.2e-9, 12) == pytest.approx(1 - 5e-10, abs=1e-14)


def test_all_or_none_among_a_few_groups():
    """Half are exposed for 2 months. The others conceive at 0.5 a month: 0.75 of them, in 1.5 months."""
    assert expected_pearl(Points([1], [0.5]), 2, 0.5, "all-or-none") == pytest.approx(0.75 / 3.5)
