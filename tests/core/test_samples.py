"""A sample's parts, on so few episodes that they can be worked by hand. tests/core/test_design.py compares with R."""

from math import inf, isnan

import numpy as np
import pytest

from xl_usefx.core.compare import robust
from xl_usefx.core.compare.ranks import log_rank
from xl_usefx.core.design import Sample
from xl_usefx.core.lifetable import LifeTable
from xl_usefx.core.linearised import SampleTable
from xl_usefx.core.pearl import pearl, pearl_limits, poisson_limits

STATUSES = ("user", "pregnancy", "other")


def sample(month, status, **design):
    parts = {
        name: np.array(values) if isinstance(values, list) else values for name, values in design.items()
    }
    return Sample.of(np.array(month), np.array(status), STATUSES, **parts)


def table(of):
    return SampleTable(of.counts(), "whole", sample=of)


def test_one_number_in_two_strata_is_two_clusters():
    found = sample([1] * 4, [0] * 4, cluster=[0, 1, 0, 1], stratum=[5, 5, 7, 7])
    assert (found.cluster.tolist(), found.design.clusters.tolist(), found.degrees_of_freedom) == (
        [0, 1, 2, 3],
        [2, 2],
        2,
    )
    assert sample([1] * 2, [0] * 2, cluster=[0, 0]).degrees_of_freedom == 1
    assert sample([1] * 3, [0] * 3, cluster=[0, 1, 2], stratum=[0, 1, 2]).degrees_of_freedom == 2
    assert (sample([1], [0]).design.survey, sample([1], [0]).degrees_of_freedom) == (False, inf)


def test_a_row_of_three_women_varies_as_three_women():
    rows = sample([1, 1], [0, 1], repeats=[3.0, 1])
    assert rows.covariance(np.array([1.0, -3])) == pytest.approx(3 + 9)
    groups = [rows.take(np.array([0])), rows.take(np.array([1]))]
    assert robust.correlations(groups, [np.ones(1)] * 2).tolist() == [[1, 0], [0, 1]]


def test_the_correlation_of_two_groups_that_share_women():
    """Two women are in both, and the first stands for four."""
    whole = sample([1] * 4, [0] * 4, woman=[0, 1, 0, 1], repeats=[4.0, 1, 4, 1])
    groups, scores = (
        [whole.take(np.array(rows)) for rows in ([0, 1], [2, 3])],
        [np.array([1.0, -4]), np.array([-1.0, 4])],
    )
    assert robust.correlations(groups, scores)[0, 1] == pytest.approx(-1)
    scores[1] = np.array([1.0, 1])
    assert robust.correlations(groups, scores)[0, 1] == pytest.approx(0)


def test_the_real_episodes_behind_weights_and_halves():
    found = table(
        sample([2, 2, 3], [2, 0, 0], weight=[10.0, 20, 30], halved=[True, False, False])
    ).continuation()
    assert (found.entering.tolist(), found.observed.tolist()) == ([60, 55, 30], [3, 2.5, 1])
    assert (found.at(2).observed, found.at(2).rows, found.at(4).rows) == (2.5, 2.5, None)


def test_a_switch_has_the_error_of_a_reason_of_its_own():
    month, weight = [1, 1, 2, 2, 2, 3, 3], [1.0, 2, 3, 1, 2, 3, 1]
    marked = sample(
        month, [2, 2, 2, 0, 2, 2, 0], weight=weight, switched=[True, False, True, False, False, True, False]
    )
    named = sample(month, [1, 2, 1, 0, 2, 1, 0], weight=weight)
    for measure in ("net", "gross"):
        assert table(marked).curve(measure, "switched").se == pytest.approx(
            table(named).curve(measure, "pregnancy").se
        )
    halves = np.arange(7) % 2 == 0
    tests = [
        robust.score_test([each.take(halves), each.take(~halves)], reason, None)
        for each, reason in ((marked, "switched"), (named, "pregnancy"))
    ]
    assert (tests[0].chi_square, tests[0].p) == pytest.approx((tests[1].chi_square, tests[1].p))


def test_a_woman_who_stops_lowers_continuation():
    found = table(sample([1, 2, 2, 2], [2, 0, 0, 0], survey=True))
    assert found.scores("continuation", "pregnancy", 1) == pytest.approx(np.array([-3, 1, 1, 1]) / 16)
    assert found.scores("gross", "other", 1) == pytest.approx(np.array([3, -1, -1, -1]) / 16)


def test_rounding_leaves_no_error_once_all_have_stopped():
    found = table(sample([1, 2, 3], [1, 2, 1], weight=[0.1, 0.7, 0.3]))
    assert found.gross("all").se[-1] == 0
    assert LifeTable(found.counts).net_rates(["all"]).max() <= 1


def test_pearl_limits_of_a_later_span_leave_out_the_earlier_months():
    later = table(sample([2, 2, 3, 3, 3, 3], [1, 1, 0, 0, 1, 0], cluster=[0, 0, 1, 1, 2, 3]))
    alone = table(sample([1, 1, 2, 2, 2, 2], [1, 1, 0, 0, 1, 0], cluster=[0, 0, 1, 1, 2, 3]))
    limits = pearl_limits(later, pearl(later, 2, 3))
    assert limits == pytest.approx(pearl_limits(alone, pearl(alone)))
    assert limits[1] > poisson_limits(3, 10 / 12)[1]


def test_what_a_samples_test_cannot_answer(monkeypatch):
    def obstacle(cluster, groups, status=(1, 0, 0, 1, 1, 0), month=None):
        whole = sample([1, 2, 2, 1, 1, 2], status, cluster=cluster)
        return robust.score_test(
            [whole.take(np.arange(6) % groups == each) for each in range(groups)], "all", month
        ).obstacle

    assert [obstacle([0, 0, 1, 1, 1, 1], groups) for groups in (2, 3)] == [None, "few clusters"]
    assert obstacle([0, 0, 1, 1, 2, 2], 3) is None
    assert obstacle(list(range(6)), 2, [0] * 6) == obstacle(list(range(6)), 2, month=0) == "no stops"
    for most, found in ((12, None), (11, "too large")):
        monkeypatch.setattr(robust, "_MOST_SCORES", most)
        assert obstacle(list(range(6)), 2) == found


@pytest.mark.parametrize(("women", "plain"), [(99, True), (101, False)])
def test_the_plain_test_has_a_say_where_a_group_expects_under_50_stops(women, plain):
    """Half of all stop, but more in one group."""
    stops = np.arange(2 * women) % women < np.repeat([60, women - 60], women)
    whole = sample(2 - stops, stops.astype(int), survey=True)
    groups = [whole.take(np.arange(2 * women) // women == each) for each in (0, 1)]
    found = robust.score_test(groups, "all", None)
    assert not isnan(found.p)
    assert (found.p == pytest.approx(log_rank([each.counts() for each in groups]).p)) == plain
