"""The fit, against a woman-by-woman likelihood that scipy maximises."""

from math import isnan, log, sqrt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize
from scipy.special import betaln
from scipy.stats import chi2_contingency

from tests.said import refused, saying
from xl_usefx.core.counts import Counts, tally
from xl_usefx.core.design import Sample
from xl_usefx.core.models import Beta, Points, fit_by_likelihood, fit_by_moments
from xl_usefx.errors import UsefxError

STATUSES = ("lost", "pregnancy")


def counts_of(pregnant, lost=None, late=None):
    return Counts.of(STATUSES, np.transpose([lost or [0] * len(pregnant), pregnant]), late)


def curvature(function, point, step=1e-3):
    steps = np.diag(step * point)
    corners = [(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]
    sums = [
        [sum(sign * function(point + i * u + j * v) for i, j, sign in corners) for u in steps] for v in steps
    ]
    return np.array(sums) / (4 * np.outer(step * point, step * point))


@pytest.mark.parametrize(("a", "b"), [(3, 7), (0.5, 3), (0.4, 0.6), (2, 40)])
@pytest.mark.parametrize("late", [False, True])
def test_the_fit_and_its_errors_agree_with_a_general_optimiser(a, b, late):
    chance = np.random.RandomState(1970)
    conception = chance.geometric(np.maximum(chance.beta(a, b, 4000), 1e-6))
    entry = chance.randint(0, 4, 4000) * late
    last_seen = entry + chance.randint(1, 60, 4000)
    seen = conception > entry
    month, pregnant, entry = (
        np.minimum(conception, last_seen)[seen],
        (conception <= last_seen)[seen],
        entry[seen],
    )

    def minus_log_likelihood(point):
        return -np.sum(
            betaln(point[0] + pregnant, point[1] + month - pregnant) - betaln(point[0], point[1] + entry)
        )

    options = {"xatol": 1e-7, "fatol": 1e-8}
    best = minimize(lambda x: minus_log_likelihood(np.exp(x)), [0, 1], method="Nelder-Mead", options=options)
    point = np.exp(best.x)
    fit = fit_by_likelihood(tally(month, pregnant.astype(int), STATUSES, entry=entry))
    assert (fit.a, fit.b) == pytest.approx(point, rel=1e-4)
    assert fit.log_likelihood == pytest.approx(-best.fun, abs=1e-6)
    assert fit.population == Beta(fit.a, fit.b)
    errors = np.sqrt(np.diag(np.linalg.inv(curvature(minus_log_likelihood, point))))
    assert (fit.a_se, fit.b_se) == pytest.approx(errors, rel=2e-3)
    by_mean = curvature(
        lambda x: minus_log_likelihood([x[0] * x[1], (1 - x[0]) * x[1]]), np.array([fit.mean, point.sum()])
    )
    assert fit.mean_se == pytest.approx(sqrt(np.linalg.inv(by_mean)[0, 0]), rel=2e-3)


@pytest.mark.parametrize(("exposure", "unexposed"), [("whole", 0), ("half", 0.5)])
def test_a_samples_errors_are_the_sandwich_of_each_womans_likelihood(exposure, unexposed):
    random = np.random.default_rng(3)
    waits, leaves = random.geometric(random.beta(2, 7, 600)), random.integers(1, 20, 600)
    month, pregnant, weight = np.minimum(waits, leaves), waits <= leaves, 0.5 + random.random(600)
    sample = Sample.of(month, pregnant.astype(int), STATUSES, weight=weight)
    fit = fit_by_likelihood(sample.counts(), exposure, sample)

    def each_woman(point):
        a, b = point
        before, after = (betaln(a, b + months) - betaln(a, b) for months in (month - 1, month))
        conceives = betaln(a + 1, b + month - 1) - betaln(a, b)
        return weight * np.where(pregnant, conceives, unexposed * before + (1 - unexposed) * after)

    best = np.array([fit.a, fit.b])
    scores = np.array([each_woman(best + step) - each_woman(best - step) for step in 1e-5 * np.eye(2)]) / 2e-5
    bread = np.linalg.inv(curvature(lambda point: each_woman(point).sum(), best))
    errors = np.sqrt(np.diag(bread @ (600 * np.cov(scores)) @ bread))
    assert (fit.a_se, fit.b_se) == pytest.approx(errors, rel=1e-3)


def test_two_months_worked_by_hand():
    # a / (a + b) = 300 / 1000 and a / (a + b + 1) = 175 / 700.
    fit = fit_by_likelihood(counts_of([300, 175], lost=[0, 525]))
    assert (fit.a, fit.b, fit.mean_se) == pytest.approx((1.5, 3.5, sqrt(0.3 * 0.7 / 1000)))
    halves = fit_by_likelihood(counts_of([300, 150], lost=[200, 900], late=[0, 450]), "half")
    assert halves.mean == pytest.approx(300 / 1000)  # of 1,100 entering, 200 count for half
    assert halves.a / (halves.a + halves.b + 1) == pytest.approx(150 / 600)


def test_moments_recover_the_population_that_made_the_counts():
    waiting = 1e6 * np.cumprod((20 + np.arange(1200)) / (28 + np.arange(1200)))
    fit = fit_by_moments(counts_of(list(-np.diff(waiting, prepend=1e6))))
    assert (fit.a, fit.b, fit.mean) == pytest.approx((8, 20, 8 / 28), rel=1e-5)
    assert isnan(fit.a_se)


@pytest.mark.parametrize(
    ("counts", "message"),
    [
        (counts_of([30, 10], lost=[0, 5]), saying("moments-censored", "use-likelihood", n=5)),
        (counts_of([30, 10], late=[0, 2]), saying("moments-late", "use-likelihood", n=2)),
    ],
)
def test_moments_refuse_women_not_followed_throughout(counts, message):
    with refused(message):
        fit_by_moments(counts)


@pytest.mark.parametrize(
    ("pregnant", "lost", "risk"),
    [
        ([200, 160, 128], [0, 0, 512], 0.2),  # exactly one risk
        ([201, 160, 127], [0, 0, 512], 488 / 2438),  # likeliest with a in the hundreds
        ([10, 30, 60], None, 0.4),  # a risk that rises
        ([30], [70], 0.3),  # one month can show no differences
    ],
)
def test_women_who_seem_alike_get_one_risk(pregnant, lost, risk):
    fit = fit_by_likelihood(counts_of(pregnant, lost))
    assert not fit.women_differ
    assert isnan(fit.a)
    assert fit.population == Points([1], [fit.mean])
    exposed = sum(pregnant) / risk
    assert fit.mean == pytest.approx(risk)
    assert fit.mean_se >= sqrt(risk * (1 - risk) / exposed) - 1e-9
    assert fit.log_likelihood == pytest.approx(exposed * (risk * log(risk) + (1 - risk) * log(1 - risk)))


@pytest.mark.parametrize("route", [fit_by_likelihood, fit_by_moments])
def test_all_conceiving_at_once(route):
    fit = route(counts_of([40]))
    assert (fit.women_differ, fit.mean, fit.log_likelihood) == (False, 1, 0)


@pytest.mark.parametrize(
    "counts",
    [counts_of([50, 0, 0], lost=[0, 0, 50]), counts_of([0, 0, 90, 1, 0], [0, 0, 0, 0, 9], [0, 0, 100, 0, 0])],
)
def test_a_fit_that_runs_off_is_refused(counts):
    with refused("no-convergence"):
        fit_by_likelihood(counts)


@pytest.mark.slow
@given(st.lists(st.tuples(st.integers(0, 40), st.integers(0, 200)), min_size=1, max_size=8))
def test_any_counts_give_a_sound_fit_or_a_statement(rows):
    try:
        fit = fit_by_likelihood(Counts.of(STATUSES, rows))
    except UsefxError as error:
        assert error in (saying("nothing-to-fit"), saying("no-convergence"))  # noqa: PT017
    else:
        assert 0 < fit.mean <= 1
        assert not fit.women_differ or (0 < fit.a_se < 2 * fit.a < 1000)


@pytest.mark.parametrize(("second", "differ"), [(148, False), (145, True)])
def test_women_differ_where_a_one_sided_test_at_5_percent_says_so(second, differ):
    """Over two months the fit is exact, so the test is that of a 2 × 2 table."""
    table = [[220, 780], [second, 780 - second]]
    p = chi2_contingency(table, correction=False, lambda_="log-likelihood").pvalue / 2
    assert 0.03 < p < 0.07
    assert (
        fit_by_likelihood(counts_of([220, second], lost=[0, 780 - second])).women_differ
        == (p < 0.05)
        == differ
    )


def test_one_risk_keeps_the_error_of_the_beta():
    # A fifth conceive in each of two months. The beta's mean is the risk of month 1, so only that month informs it.
    fit = fit_by_likelihood(counts_of([20, 16], lost=[0, 64]))
    assert not fit.women_differ
    assert (fit.mean, fit.mean_se) == pytest.approx((0.2, sqrt(0.2 * 0.8 / 100)), rel=1e-4)


def test_the_mean_of_small_studies_is_within_two_errors_of_the_truth():
    random, held = np.random.default_rng(1), 0
    for _ in range(40):
        waits = np.bincount(np.minimum(random.geometric(random.beta(3.48, 17.89, 100)), 13), minlength=14)
        fit = fit_by_likelihood(counts_of(waits[1:13].tolist(), lost=[0] * 11 + [waits[13]]))
        held += abs(fit.mean - 3.48 / (3.48 + 17.89)) < 1.96 * fit.mean_se
    assert held >= 36


def test_the_error_of_one_risk_by_hand():
    """The likeliest beta has the two months' own risks, 0.3 and 0.2, so its mean has the error of the first."""
    found = fit_by_likelihood(Counts.of(("user", "pregnancy"), [[0, 15], [28, 7]]))
    assert (found.women_differ, found.mean) == (False, pytest.approx(22 / 85))
    assert found.mean_se == pytest.approx((0.3 * 0.7 / 50 + (0.3 - 22 / 85) ** 2) ** 0.5)
