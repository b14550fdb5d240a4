"""Figures from R are made by with_r.R."""

from dataclasses import replace
from math import isnan

import numpy as np
import pytest
from scipy import stats

from benchmarks.equal_groups import MOST, TRIALS, shares_rejected
from tests.core.cohorts import counts_of
from tests.core.compare.made_up import CLUSTER, GROUP, MONTH, STATUS, STATUSES, SURVEY, WEIGHT, comparison_in
from tests.core.woman_by_woman import Woman
from xl_usefx.core.compare.differences import difference
from xl_usefx.core.compare.groups import Comparison
from xl_usefx.core.compare.ranks import gray, log_rank
from xl_usefx.core.counts import Counts, tally
from xl_usefx.core.design import Sample
from xl_usefx.core.lifetable import LifeTable


def test_several_episodes_of_a_woman_give_rs_robust_score_test():
    test = comparison_in(Sample.of(MONTH, STATUS, STATUSES, woman=CLUSTER), "gross").test()
    assert (test.chi_square, test.p) == pytest.approx((6.59638088, stats.chi2.sf(6.59638088, 2)))


@pytest.mark.parametrize(("measure", "chi_square"), [("gross", 8.394184834), ("net", 4.862373077)])
def test_a_surveys_test_agrees_with_r(measure, chi_square):
    """40 clusters in 4 strata have 36 degrees of freedom."""
    test = comparison_in(SURVEY, measure).test()
    assert (test.chi_square, test.p) == pytest.approx((chi_square, stats.f.sf(chi_square * 35 / 72, 2, 35)))


def test_a_group_in_few_clusters_sets_the_degrees_of_freedom():
    group = np.where(CLUSTER < 3, 0, 1 + GROUP % 2)
    many = np.tile(np.arange(len(MONTH)), 5)  # so that no group expects few stops
    sample = Sample.of(MONTH[many], STATUS[many], STATUSES, cluster=CLUSTER[many])
    test = comparison_in(sample, "gross", group[many]).test()
    assert test.p == pytest.approx(stats.f.sf(test.chi_square / 2, 2, 2))


@pytest.mark.parametrize(("measure", "plain"), [("gross", log_rank), ("net", gray)])
def test_with_few_stops_a_samples_p_is_no_smaller_than_that_of_the_plain_test(measure, plain):
    """The small group has no pregnancy, so its own spread says that its rate is surely 0."""
    month = np.repeat([1, 12, 2, 12], [20, 20, 40, 760])
    status, group = np.repeat([2, 0, 1, 0], [20, 20, 40, 760]), np.repeat([0, 1], [40, 800])
    sample = Sample.of(month, status, STATUSES, weight=np.full(840, 1.5))
    counts = [tally(month[group == each], status[group == each], STATUSES) for each in (0, 1)]
    test = comparison_in(sample, measure, group).test()
    assert stats.chi2.sf(test.chi_square, 1) < 0.001
    assert test.p == pytest.approx(plain(counts, "pregnancy").p)


def test_a_samples_test_to_a_month_is_that_of_its_women_censored_there():
    later = Sample.of(
        np.minimum(MONTH, 7),
        STATUS * (MONTH <= 6),
        STATUSES,
        weight=WEIGHT,
        cluster=CLUSTER,
        stratum=CLUSTER % 4,
    )
    expected = comparison_in(later, "gross").test().chi_square
    assert comparison_in(SURVEY, "gross").test(6).chi_square == pytest.approx(expected)


def test_the_error_of_a_difference_allows_for_shared_clusters():
    comparison = comparison_in(SURVEY, "continuation")
    assert comparison.pairs(together=False)[0, 1].se == pytest.approx(0.03500143995)
    assert comparison.standings()[0].gap.se == pytest.approx(0.03313539118)


@pytest.mark.parametrize("scale", [1e-6, 1e6])
def test_the_size_of_sampling_weights_changes_nothing(scale):
    def figures(weight):
        comparison = comparison_in(Sample.of(MONTH, STATUS, STATUSES, weight=weight), "net", CLUSTER % 8)
        standing = comparison.standings()[3]
        return comparison.test().p, comparison.test(2).p, standing.gap.lower, standing.size

    assert figures(WEIGHT * scale) == pytest.approx(figures(WEIGHT))


def test_groups_that_are_the_clusters_are_compared_by_their_episodes():
    clustered, plain = (
        comparison_in(
            Sample.of(MONTH, STATUS, STATUSES, weight=WEIGHT, cluster=cluster), "gross", CLUSTER % 2
        )
        for cluster in (CLUSTER % 2, None)
    )
    assert clustered.test().p == pytest.approx(plain.test().p)
    assert clustered.pairs(False)[0, 1].se == pytest.approx(plain.pairs(False)[0, 1].se, rel=0.01)


def clinics(stops):
    tables = [LifeTable(counts_of([Woman(1, "change", n), Woman(3, "user", 200 - n)])) for n in stops]
    return dict(enumerate(tables))


def test_of_500_clinics_only_the_one_far_from_the_rest_is_apart():
    """55 of 200 would be apart from 20 per 100 if it were the only clinic tested."""
    standings = Comparison(clinics([90, 55, *[40] * 498]), "gross", "change", 2).standings()
    assert [name for name, each in standings.items() if each.apart] == [0]
    first = standings[0]
    assert (first.estimate.rate, first.size, first.rest) == pytest.approx(
        (0.45, 200, (55 + 40 * 498) / 99800)
    )


def test_a_clinic_with_no_rate_is_not_one_of_the_rest():
    young = LifeTable(counts_of([Woman(1, "change", 90), Woman(1, "user", 10)]))
    standings = Comparison(clinics([0, 0, 30]) | {"young": young}, "gross", "change", 2).standings()
    assert isnan(standings["young"].gap.p)
    assert not standings["young"].apart
    assert [standings[name].rest for name in range(3)] == pytest.approx([0.075, 0.075, 0])
    assert standings[2].apart


@pytest.mark.parametrize(
    "name",
    [
        "2% pregnant, in 80 and 1,500 women",
        "0.5% pregnant, in 30 and 1,000 women",
        pytest.param("ten clinics of 40 to 400", marks=pytest.mark.slow),
        pytest.param("weights, pregnancy in 80 and 800 women", marks=pytest.mark.slow),
    ],
)
def test_equal_groups_are_seldom_said_to_differ(name):
    assert np.max(shares_rejected(TRIALS[name], 200)) <= MOST


def test_a_group_is_apart_exactly_when_it_is_outside_its_band_even_where_clusters_are_shared():
    comparison = comparison_in(SURVEY, "gross")
    for name, band in comparison.chance_bands().items():
        standing, (rest, shared) = comparison.standings()[name], comparison._rests[name]
        freedom = comparison.tables[name].degrees_of_freedom
        assert (abs(shared) > 0.01, band.women) == (
            True,
            pytest.approx(standing.estimate.rate * (1 - standing.estimate.rate) / standing.estimate.se**2),
        )
        for edge, limit in ((band.low, "upper"), (band.high, "lower")):
            rate = rest.rate + edge
            moved = replace(standing.estimate, rate=rate, se=(rate * (1 - rate) / band.women) ** 0.5)
            assert getattr(difference(moved, rest, 0.95, 3, shared, freedom), limit) == pytest.approx(
                0, abs=1e-5
            )


def test_the_rest_is_the_other_groups_mean_with_its_error_and_correlation():
    comparison = comparison_in(SURVEY, "gross")
    rates, errors = np.array([(each.rate, each.se) for each in comparison.estimates.values()]).T
    shares = np.array([0, *(comparison.tables[name].counts.women for name in (1, 2))])
    shares, covariance = shares / shares.sum(), comparison._correlations * np.outer(errors, errors)
    rest, shared = comparison._rests[0]
    assert (rest.rate, rest.se**2) == pytest.approx((shares @ rates, shares @ covariance @ shares))
    assert (shared * rest.se * errors[0], rest.events) == pytest.approx(
        (covariance[0] @ shares, rest.rate * rest.entering)
    )
    assert comparison.standings()[0].size == (GROUP == 0).sum()


def plain(*stops):
    tables = {
        n: LifeTable(Counts.of(("user", "other"), [[0, each], [100 - each, 0]]))
        for n, each in enumerate(stops)
    }
    return Comparison(tables, "gross", "other", 1)


def test_how_many_comparisons_are_allowed_for():
    one, other, third = plain(20, 40, 30).estimates.values()
    assert plain(20, 40).standings()[0].gap.p == pytest.approx(difference(one, other).p)
    assert plain(20, 40, 30, 30).pairs(False)[0, 1] == difference(one, other)
    assert plain(20, 40, 30, 30).pairs(True)[0, 2] == difference(one, third, among=6)
    assert [plain(*[20] * groups).is_of_many for groups in (5, 6)] == [False, True]
    assert (
        plain(20).test().obstacle,
        plain(20, 40).test().degrees_of_freedom,
        plain(20).test().degrees_of_freedom,
    ) == ("no stops", 1, 0)
    assert np.isnan(plain(20).standings()[0].rest)
    assert plain(0, 0, 30).standings()[2].gap.se == pytest.approx(third.se)


def test_continuation_is_tested_on_all_stops_and_a_group_with_no_rate_is_not_counted_among_the_comparisons():
    tables = plain(20, 40).tables
    assert Comparison(tables, "continuation", "pregnancy", 1).test() == plain(20, 40).test()
    three = Comparison({**tables, 2: LifeTable(Counts.of(("user",), [[5]]))}, "gross", "other", 2).standings()
    assert (three[0].gap.p, three[0].rest) == pytest.approx((plain(20, 40).standings()[0].gap.p, 0.4))
