"""Figures from R are made by with_r.R."""

from math import isnan

import numpy as np
import pytest
from scipy import stats

from tests.core.cohorts import counts_of, seeded
from tests.core.compare.made_up import GROUP, MONTH, STATUS, STATUSES
from tests.core.woman_by_woman import Woman
from xl_usefx.core.compare.ranks import gray, least_p, log_rank
from xl_usefx.core.counts import tally


@pytest.mark.parametrize("seed", range(8))
def test_log_rank_agrees_with_scipy(seed):
    groups = [seeded(seed, size=120), seeded(seed + 100, size=75)]

    def censored(women):
        months = [woman.month for woman in women]
        return stats.CensoredData.right_censored(months, [woman.status != "pregnancy" for woman in women])

    theirs = stats.logrank(*map(censored, groups))
    ours = log_rank([counts_of(women) for women in groups], "pregnancy")
    assert (ours.chi_square, ours.p) == pytest.approx((theirs.statistic**2, theirs.pvalue))


def test_log_rank_of_three_groups_agrees_with_r():
    """R survival's survdiff gives chi-square 3.38511442 on these women."""
    groups = [
        [(1, 1), (2, 1), (2, 0), (4, 1), (5, 0)],
        [(2, 1), (3, 1), (5, 1), (6, 0)],
        [(1, 1), (1, 1), (3, 1)],
    ]
    counts = [
        counts_of([Woman(month, "change" if stops else "user") for month, stops in each]) for each in groups
    ]
    test = log_rank(counts)
    assert (test.chi_square, test.degrees_of_freedom) == (pytest.approx(3.38511442), 2)
    assert test.p >= np.exp(-test.chi_square / 2) - 1e-12


def test_log_rank_up_to_a_month_is_that_of_women_censored_there():
    groups = [seeded(1), seeded(2)]
    cut = [[woman if woman.month <= 4 else Woman(4, "user") for woman in women] for women in groups]
    assert log_rank(list(map(counts_of, groups)), last_month=4).p == pytest.approx(
        log_rank(list(map(counts_of, cut))).p
    )


def test_log_rank_with_no_termination_has_no_answer():
    test = log_rank([counts_of([Woman(3, "user", 9)])] * 2)
    assert isnan(test.p)
    assert test.degrees_of_freedom == 0


@pytest.mark.parametrize(
    ("reason", "chi_square", "p"),
    [("pregnancy", 4.871543258, 0.08753018014), ("other", 7.883346794, 0.01941569738)],
)
def test_grays_test_agrees_with_r(reason, chi_square, p):
    test = gray([tally(MONTH[each == GROUP], STATUS[each == GROUP], STATUSES) for each in range(3)], reason)
    assert (test.chi_square, test.degrees_of_freedom, test.p) == pytest.approx((chi_square, 2, p))


def test_grays_test_sees_a_net_rate_that_another_reason_lowers():
    """In month 2 a tenth conceive in both groups, but half of one group has already left."""
    whole = [Woman(2, "pregnancy", 100), Woman(3, "user", 900)]
    half = [Woman(1, "change", 500), Woman(2, "pregnancy", 50), Woman(3, "user", 450)]
    groups = [counts_of(whole), counts_of(half)]
    assert log_rank(groups, "pregnancy").p == pytest.approx(1)
    assert gray(groups, "pregnancy").p < 0.001


@pytest.mark.parametrize("test", [log_rank, gray])
def test_one_stop_in_a_small_group_is_no_evidence(test):
    """Each of 3 pregnancies has 1 chance in 50 to be in the small group. The chi-square's own p is 0.0001."""
    small = [Woman(1, "pregnancy"), Woman(2, "user", 19)]
    large = [Woman(1, "pregnancy", 2), Woman(2, "user", 978)]
    assert test([counts_of(small), counts_of(large)], "pregnancy").p == pytest.approx(1 - 0.98**3)


def test_the_chance_for_three_groups_is_near_the_exact_one_in_any_order():
    observed, expected = np.array([2.0, 1, 1]), np.array([0.4, 1.6, 2])
    ways = [(a, b, 4 - a - b) for a in range(5) for b in range(5 - a)]
    uneven = [w for w in ways if stats.chisquare(w, expected)[0] >= stats.chisquare(observed, expected)[0]]
    exact = stats.multinomial.pmf(uneven, 4, expected / 4).sum()
    assert least_p(observed, expected) == pytest.approx(exact, abs=0.007)
    assert least_p(observed[::-1], expected[::-1]) == least_p(observed, expected)


def test_log_rank_takes_nothing_from_months_with_one_woman_or_none():
    """Only month 1 tells: 1 stop among 1 + 3 women, so (1 − 1/4)² / (1/4 × 3/4) = 3."""
    one = [Woman(1, "change")]
    other = [Woman(1, "user", 2), Woman(2, "change"), Woman(5, "user", entry=4)]
    assert log_rank([counts_of(one), counts_of(other)]).chi_square == pytest.approx(3)


def test_the_exact_chance_serves_only_where_a_group_expects_under_5_stops():
    def chance(observed, expected):
        return least_p(np.array(observed, float), np.array(expected, float))

    assert chance([0, 20], [5, 15]) == chance([3, 0], [3, 0]) == 0
    assert chance([0, 0, 8], [0, 4, 4]) == pytest.approx(2 / 2**8)
    assert chance([1, 0], [0.25, 0.75]) == chance([1, 0], [0.1, 0.3]) == pytest.approx(0.25)
    assert chance([1, 1], [1, 1]) == 1
    assert chance([60, 0, 0], [2, 29, 29]) == pytest.approx(1 / 10_000)
