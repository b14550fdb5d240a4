"""A few runs of the benchmark's made-up clinics, whose truth is known."""

from datetime import timedelta

import pytest

from benchmarks.clinics import AIMS, CALLS, Summary, services, simulate, simulate_awkward
from benchmarks.made_up_clinics import CLINICS, TRUE_RATES, Service

WELL_FOLLOWED, _, SILENT, NO_LAST_SEEN, *_ = CLINICS


def test_the_women_stop_as_the_truth_says():
    rows, stops = zip(*((each.rows[1:], each.stops) for each in map(SILENT.records, range(10))), strict=True)
    using = [
        stop[row[0]] >= row[2] + timedelta(365)
        for each, stop in zip(rows, stops, strict=True)
        for row in each
    ]
    assert sum(using) / len(using) == pytest.approx(SILENT.truth, abs=0.01)


def test_a_well_followed_clinic_keeps_its_ordinary_limits():
    before, _, _ = simulate_awkward(WELL_FOLLOWED, 2)
    assert all(run.ordinary and run.width < 8 for run in before)


def test_with_no_last_seen_only_calls_give_a_figure():
    (before,), (after,), _ = simulate_awkward(NO_LAST_SEEN, 1)
    assert (before.held, before.width > 80, after.width < 25) == (True, True, True)
    assert abs(after.error) < 10


@pytest.mark.slow
@pytest.mark.parametrize("method", TRUE_RATES)
def test_with_nobody_elsewhere_the_truth_is_the_stated_rate(method):
    assert Service((method,), "log", 0, True).truth() == pytest.approx(TRUE_RATES[method], abs=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("sort", AIMS)
def test_the_figure_is_near_the_truth_and_its_limits_are_narrow(sort):
    """So few runs get a point of grace."""
    kinds = [simulate(service, 2) for service in services(sort)]
    for place, (width, error) in enumerate(AIMS[sort]):
        runs = [run for kind in kinds for run in kind[place]]
        found = Summary.of(runs)
        assert (found.width <= width, found.error <= error + 1, found.held >= 0.85) == (True,) * 3, CALLS[
            place
        ]
        assert all(run.in_order is not False for run in runs)
