from math import hypot, inf, isnan, nan
from random import Random

import numpy as np
import pytest
from scipy import stats

from tests.core.cohorts import counts_of
from tests.core.woman_by_woman import Woman
from xl_usefx.core.compare.differences import (
    Difference,
    _deviate_at,
    _reach,
    chance_limits,
    difference,
    women_behind,
)
from xl_usefx.core.counts import Counts
from xl_usefx.core.lifetable import Estimate, LifeTable


def share(stops, women, confidence=0.95):
    counts = counts_of([Woman(1, "pregnancy", stops), Woman(2, "user", women - stops)])
    return LifeTable(counts, confidence=confidence).gross("pregnancy").at(1)


def test_potters_critical_ratio():
    one, other = Estimate(0.127, 0.0226, 0.089, 0.179, 0, 0, 0), Estimate(0.1, 0.0341, 0.051, 0.192, 0, 0, 0)
    assert difference(one, other).critical_ratio == pytest.approx(0.66, abs=0.005)


def test_with_many_stops_the_limits_and_p_are_normal():
    gap, se = difference(share(60, 200), share(20, 100)), (0.21 / 200 + 0.16 / 100) ** 0.5
    expected = 0.1 - 1.959964 * se, 0.1 + 1.959964 * se, 2 * stats.norm.sf(0.1 / se)
    assert (gap.lower, gap.upper, gap.p) == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize(("among", "stops"), [(1, (2, 7)), (10, (20, 70))])
def test_few_stops_or_many_comparisons_have_limits_from_the_exact_ones(among, stops):
    one, other = (stats.binomtest(n, 100).proportion_ci(1 - 0.05 / among) for n in stops)
    first, second = (n / 100 for n in stops)
    gap = difference(*(share(n, 100) for n in stops), among=among)
    assert gap.lower == pytest.approx(first - second - hypot(first - one.low, other.high - second))
    assert gap.upper == pytest.approx(first - second + hypot(one.high - first, second - other.low))


def test_none_of_30_is_not_below_20_of_1000():
    gap = difference(share(0, 30), share(20, 1000))
    assert gap.lower < 0 < gap.upper
    assert gap.p > 0.5


@pytest.mark.parametrize("seed", range(4))
def test_p_is_small_exactly_when_the_limits_exclude_0(seed):
    chance, verdicts = Random(seed), set()
    for _ in range(60):
        confidence = chance.choice([0.8, 0.95, 0.99])
        sizes = [chance.choice([1, 8, 30, 200, 5000]) for _ in range(2)]
        rates = [share(round(n * chance.choice([0, 0.02, 0.1, 0.5, 1])), n, confidence) for n in sizes]
        rest = (
            chance.choice([1, 10, 500]),
            chance.choice([0, -0.3, 0.6]),
            chance.choice([float("inf"), 2, 30]),
        )
        gap, back = difference(*rates, confidence, *rest), difference(*rates[::-1], confidence, *rest)
        assert (gap.p < 1 - confidence) == gap.apart == (not gap.lower <= 0 <= gap.upper)
        assert (back.lower, back.p) == pytest.approx((-gap.upper, gap.p), nan_ok=True)
        verdicts.add(gap.apart)
    assert verdicts == {True, False}


def test_two_groups_with_no_event_may_still_differ():
    gap = difference(share(0, 50), share(0, 50))
    assert (gap.lower, gap.upper) == pytest.approx((-0.07112174, 0.07112174))
    assert isnan(gap.p)


def test_a_difference_has_no_limit_beyond_all_the_women():
    high, low = share(99, 110), share(11, 110)
    assert (difference(high, low, freedom=1).upper, difference(low, high, freedom=1).lower) == (1, -1)


@pytest.mark.parametrize("stops", [30, 160])
def test_a_rates_own_reach_at_the_usual_deviate_is_its_limits(stops):
    counts = Counts.of(("user", "other"), [[0, stops], [200 - stops, 0]])
    rate = LifeTable(counts).continuation().at(1)
    reach = _reach(rate, 0.95, exact=False)
    assert reach(1.959964) == pytest.approx((rate.rate - rate.lower, rate.upper - rate.rate), abs=1e-6)
    assert reach(0) == pytest.approx((0, 0), abs=1e-12)


@pytest.mark.parametrize(("stops", "normal"), [(9, False), (10, True), (90, True), (91, False)])
def test_the_limits_are_normal_if_10_stop_and_10_do_not(stops, normal):
    gap = difference(share(stops, 100), share(50, 100))
    assert (gap.upper - gap.lower == pytest.approx(2 * 1.959964 * gap.se)) == normal


def test_an_unknown_rate_or_one_cluster_gives_no_limits():
    known, unknown = share(20, 100), Estimate(nan, nan, nan, nan, 0, 0, 0)
    for gap in (difference(known, unknown), difference(known, known, freedom=0.5)):
        assert (isnan(gap.se), isnan(gap.p), gap.apart) == (True, True, False)
    assert [Difference(0, 0, *ends, 0, 0).apart for ends in ((0, 1), (-1, 0))] == [False, False]
    bands = chance_limits([known] * 2, [known] * 2, 0.95, 3, np.zeros(2), [0.5, 1])
    assert np.isnan(bands).tolist() == [[True, True], [False, False]]


def test_a_band_ends_where_the_difference_from_a_small_rest_is_just_apart():
    rest = share(3, 40)
    ((_, high),) = chance_limits([share(20, 200)], [rest], 0.95, 3, np.zeros(1), [inf])
    assert difference(share(200 * (rest.rate + high), 200), rest, among=3).lower == pytest.approx(0, abs=1e-5)


def test_the_women_behind_a_rate():
    assert [women_behind(share(stops, 40), 0.95) for stops in (0, 7, 40)] == pytest.approx([40] * 3)
    assert [women_behind(Estimate(0, 0, 0, upper, 0, 0, 0), 0.95) for upper in (0, 1)] == [1, 1]


@pytest.mark.parametrize(("power", "root"), [(4, 1.5), (0.25, 0.01), (0.25, 20)])
def test_the_deviate_at_which_a_limit_touches_0_is_found_in_a_few_steps(power, root):
    tried = []
    found = _deviate_at(root**power, lambda deviate: tried.append(deviate) or deviate**power, 2)
    assert (found, len(tried) < 22) == (pytest.approx(root, rel=1e-10), True)
