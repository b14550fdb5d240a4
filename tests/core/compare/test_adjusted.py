"""Observed against expected stops."""

import csv

import numpy as np
import pytest

from xl_usefx.core.compare.adjusted import Expected, Exposure


def made_up(seed, risks, size=400):
    """Groups that differ in their share of a cell with four times the risk."""
    chance = np.random.default_rng(seed)
    group = np.repeat(np.arange(len(risks)), size)
    cell = (chance.random(len(group)) < np.linspace(0.2, 0.8, len(risks))[group]).astype(int)
    stop = chance.geometric(np.array([0.015, 0.06])[cell] * np.array(risks)[group])
    end = chance.integers(1, 37, len(group))
    return len(risks), group, cell, np.minimum(stop, end), stop <= end


def test_six_women_by_hand():
    """Month 1: 3 and 3 enter, and 1 stops. Month 2: 2 and 3 enter, and 2 stop. Month 3 is past the end."""
    group, month = np.array([0, 0, 0, 1, 1, 1]), np.array([1, 2, 3, 2, 2, 3])
    found = Exposure.of(2, group, 0 * group, month, np.array([1, 1, 1, 1, 0, 0], bool), 2).expected()
    assert found.observed.tolist() == [2, 1]
    assert found.expected == pytest.approx([1 / 2 + 4 / 5, 1 / 2 + 6 / 5])
    assert found.variance == pytest.approx([1 / 4 + 2 * 6 / 25 * 3 / 4] * 2)


def test_the_dhs_episodes_give_what_r_gives(real):
    with (real / "dhs-model-episodes.csv").open() as file:
        rows = list(csv.DictReader(file))
    column = {name: np.array([row[name] for row in rows]) for name in rows[0]}
    group, cell = (np.unique(column[name], return_inverse=True)[1] for name in ("residence", "method"))
    month, entry = (column[name].astype(int) for name in ("month", "entry"))
    found = Exposure.of(2, group, cell, month, column["status"] != "user", 12, entry).expected()
    assert found.observed.tolist() == [164, 226]
    assert found.expected == pytest.approx([153.3146059, 236.6853941], rel=1e-9)
    assert found.variance == pytest.approx([86.80241515] * 2, rel=1e-9)
    assert found.z == pytest.approx([1.127581543, -1.160142755], rel=1e-8)
    limits = np.ravel(found.chance_limits())
    assert limits == pytest.approx([0.8684302561, 0.9137165094, 1.140846039, 1.090175722], rel=1e-8)


def test_ordinary_differences_among_many_groups_widen_the_funnel_as_in_r():
    observed = np.array([30, 55, 41, 90, 62, 20, 75, 48, 110, 35, 66, 3.0])
    expected = np.array([45, 40, 52, 70, 60, 33, 58, 61, 85, 50, 77, 4.0])
    found = Expected(observed, expected, 0.85 * expected)
    assert found.judged.sum() == 11
    assert (found.dispersion, found.added_variance) == pytest.approx((6.951329406, 0.02441694028), rel=1e-8)
    assert [limit[0] for limit in found.chance_limits()] == pytest.approx(
        [0.1435209177, 2.62815473], rel=1e-8
    )


def test_a_least_added_variance_keeps_a_small_gap_in_a_large_group_inside_the_funnel():
    counts = np.array([10_500, 9_500.0]), np.full(2, 10_000.0), np.full(2, 5_000.0)
    assert Expected(*counts).chance_limits()[1][0] < 1.05
    # 2.2414 is the normal deviate for 0.025 / 2.
    reach = 2.2414 * (5_000 / 4e8 + 0.025**2) ** 0.5
    assert Expected(*counts, least_added=0.025**2).reach == pytest.approx([reach] * 2, rel=1e-4)


def test_limits_are_poissons_where_the_variance_is_the_mean():
    lower, upper = Expected(np.array([0.0, 10]), np.array([5.0, 5]), np.array([5.0, 5])).limits()
    assert 5 * lower == pytest.approx([0, 4.795], abs=1e-3)
    assert 5 * upper == pytest.approx([3.689, 18.390], abs=1e-3)


@pytest.mark.parametrize("seed", range(5))
def test_repeats_count_as_women_and_expected_stops_add_up_to_those_observed(seed):
    groups, *columns = made_up(seed, [1, 1, 2], 40)
    times = np.random.default_rng(seed).integers(1, 4, 120)
    short = Exposure.of(groups, *columns, 12, women=times.astype(float)).expected()
    long = Exposure.of(groups, *(np.repeat(each, times) for each in columns), 12).expected()
    assert short.variance == pytest.approx(long.variance)
    assert short.expected == pytest.approx(long.expected)
    assert short.expected.sum() == pytest.approx(short.observed.sum())


def test_one_bad_group_does_not_make_the_rest_look_good():
    exposure = Exposure.of(*made_up(1, [1, 1, 1, 4]), 12)
    everyone = exposure.expected()
    assert (everyone.ratio < everyone.chance_limits()[0]).any()
    assert exposure.verdicts().sides.tolist() == [0, 0, 0, 1]


def test_a_good_group_and_a_bad_one_are_both_found():
    assert Exposure.of(*made_up(2, [1, 0.3, 1, 2, 1, 1]), 12).verdicts().sides.tolist() == [0, -1, 0, 1, 0, 0]


def test_of_two_groups_the_one_with_more_stops_is_named():
    assert Exposure.of(*made_up(3, [1, 2.5]), 12).verdicts().sides.tolist() == [0, 1]


def test_groups_that_share_no_cell_are_not_judged():
    groups, group, _, month, stopped = made_up(4, [1, 3])
    exposure = Exposure.of(groups, group, group, month, stopped, 12)
    assert not exposure.expected().judged.any()
    assert exposure.verdicts().order == ()


def test_equal_groups_seldom_get_a_verdict():
    assert sum(bool(Exposure.of(*made_up(seed, [1] * 8), 12).verdicts().order) for seed in range(200)) <= 16


def test_a_group_is_judged_from_5_expected_stops_and_differences_are_allowed_for_from_10_groups():
    expected = np.array([4.99, *[5.0] * 10])
    observed = np.array([0, *[0, 20] * 5])
    assert Expected(observed, expected, expected).judged.tolist() == [False] + [True] * 10
    assert Expected(observed, expected, expected).z[1:3] == pytest.approx([-(20**0.5), 20**0.5])
    assert Expected(observed, expected, expected).dispersion == pytest.approx(20 / 0.6787)
    assert Expected(observed[:-1], expected[:-1], expected[:-1]).dispersion == 0
    assert Expected(expected + np.arange(11) % 2, expected, expected).added_variance == 0


def test_the_funnel_of_a_usual_group_and_limits_for_a_count_that_varies_less():
    found = Expected(np.array([5.0, 0]), np.array([10.0, 1]), np.array([5.0, 0.5]))
    reach = 1.959964 * (0.5 / 4 / np.array([100, 0.1])) ** 0.5
    assert np.ravel(found.chance_limits(np.array([100, 0.1]))) == pytest.approx(
        [(1 - reach[0]) ** 2, 0, *(1 + reach) ** 2]
    )
    assert 20 * np.ravel(found.limits())[::2] == pytest.approx([4.795, 18.390], abs=1e-3)


def test_a_woman_who_enters_late_is_expected_to_stop_only_from_then():
    group, month, entry = np.array([0, 0, 1, 1]), np.array([1, 2, 2, 2]), np.array([0, 0, 1, 0])
    found = Exposure.of(2, group, 0 * group, month, month == 1, 2, entry).expected()
    assert found.expected == pytest.approx([2 / 3, 1 / 3])


@pytest.mark.parametrize(("stops", "sides"), [(33, [0, 0]), (40, [0, 1])])
def test_of_two_groups_the_one_with_more_is_named_as_soon_as_it_is_outside_the_funnel(stops, sides):
    found = Exposure(2, np.arange(2), np.zeros(2, int), np.full((2, 1), 200.0), np.array([[20.0], [stops]]))
    assert found.verdicts().sides.tolist() == sides


def test_a_group_that_is_nearly_all_of_its_cells_has_a_small_variance_and_is_still_judged():
    found = Expected(np.array([6.0]), np.array([5.0]), np.array([0.5]))
    assert (found.judged[0], np.isfinite(found.limits()).all()) == (True, True)
