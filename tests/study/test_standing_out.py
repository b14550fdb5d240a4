"""What stands out must be real: equal groups and a flat risk are rarely named."""

from datetime import date, timedelta
from random import Random

import numpy as np
import pytest

from xl_usefx import read_rows
from xl_usefx.core.counts import tally
from xl_usefx.core.lifetable import LifeTable
from xl_usefx.study.sight import sight_of
from xl_usefx.study.standing_out import furthest_apart, leading_reason, peak_month, trend_at

CUTOFF = date(2023, 12, 31)
STATUSES = ("user", "planning", "change", "side_effects")


def table_of(*rows, statuses=STATUSES):
    return read_rows([["month", *statuses], *rows]).life_table()


def register(seed, women=400, clinics=8, days=lambda clinic, start: 700, silent=lambda clinic, start: False):
    """Use lasts so many `days` on average. A `silent` woman who stops does not say so."""
    chance, rows = Random(seed), [["clinic", "start", "last_seen", "stop", "reason"]]
    for woman in range(women):
        clinic, start = f"C{woman % clinics}", date(2021, 1, 1) + timedelta(chance.randrange(730))
        end = start + timedelta(1 + int(chance.expovariate(1 / days(clinic, start))))
        told = end < CUTOFF and not silent(clinic, start)
        rows.append([clinic, start, min(end, CUTOFF), *([end, "side effects"] if told else [None, None])])
    return read_rows(rows, cutoff=CUTOFF)


def named(study):
    return list(furthest_apart(study, sight_of(study), study.by("clinic"), 12))


@pytest.mark.parametrize("women", [40, 400, 4000])
def test_a_flat_risk_and_equal_reasons_rarely_stand_out(women):
    chance, months, reasons = np.random.default_rng(women), 0, 0
    for _ in range(200):
        month = chance.geometric(0.05, women)
        status = chance.integers(1, 4, women) * (month <= 12)
        table = LifeTable(tally(np.minimum(month, 13), status, STATUSES))
        months += peak_month(table, 12) is not None
        reasons += leading_reason(table, 12) is not None
    assert max(months, reasons) <= 14


@pytest.mark.slow
def test_equal_clinics_and_equal_years_rarely_stand_out():
    studies = [register(seed) for seed in range(40)]
    assert sum(bool(named(study)) for study in studies) <= 4
    assert sum(trend_at(study, 12).sure for study in studies) <= 4


def test_the_peak_is_of_risk_and_not_of_numbers():
    peak = peak_month(table_of([1, 0, 100, 0, 0], [2, 800, 0, 0, 0], [3, 0, 50, 0, 0], [4, 50, 0, 0, 0]), 3)
    assert (peak.month, peak.risk, peak.usual) == (3, 0.5, pytest.approx(100 / 1500))


@pytest.mark.parametrize(("first", "found"), [(14, None), (15, ("change", 0.75))])
def test_the_leading_reason_by_the_sign_test(first, found):
    # Of 20 tosses, 15 or more alike has a chance of 0.041, and 14 or more of 0.115.
    assert leading_reason(table_of([1, 0, 20 - first, first, 0], [2, 50, 40, 0, 0]), 1) == found


def test_other_is_no_reason_and_one_reason_leads_nothing():
    assert not leading_reason(table_of([1, 50, 2, 90], statuses=("user", "change", "other")), 1)
    assert not leading_reason(table_of([1, 50, 90], statuses=("user", "change")), 1)


def test_sampling_weights_are_not_more_women():
    rows = [[1, "change"]] * 6 + [[2, "planning"]] * 2 + [[3, "user"]] * 40
    weighted = [["month", "status", "weight"], *([*row, 1000] for row in rows)]
    for weights, stands_out in (("sampling", False), ("repeats", True)):
        table = read_rows(weighted, weights=weights).life_table()
        assert [bool(peak_month(table, 2)), bool(leading_reason(table, 2))] == [stands_out] * 2


def test_a_real_change_and_a_real_clinic_are_found():
    trend = trend_at(register(1, days=lambda _, start: 2000 if start.year > 2021 else 400), 12)
    assert trend.sure
    assert (trend.earlier.rate, trend.recent.rate) == pytest.approx((0.40, 0.83), abs=0.08)
    assert named(register(1, 1000, days=lambda clinic, _: 300 if clinic == "C3" else 1200)) == ["C3"]


def test_stops_that_are_not_recorded_make_no_change_and_no_good_clinic():
    trend = trend_at(register(1, silent=lambda _, start: start.year > 2021), 12)
    assert (trend.apart, trend.sure) == (True, False)
    assert named(register(1, silent=lambda clinic, _: clinic == "C3")) == []
