"""What stands out must be real: equal reasons and a flat risk are rarely named."""

import numpy as np
import pytest

from xl_usefx import read_rows
from xl_usefx.core.counts import tally
from xl_usefx.core.lifetable import LifeTable
from xl_usefx.study.standing_out import leading_reason, peak_month

STATUSES = ("user", "planning", "change", "side_effects")


def table_of(*rows, statuses=STATUSES):
    return read_rows([["month", *statuses], *rows]).life_table()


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


@pytest.mark.parametrize(("stops", "peak"), [(5, None), (6, 2)])
def test_the_peak_allows_for_the_number_of_months(stops, peak):
    # All of 5 stops fall in a given month of two with a chance of 1/32, which is doubled; all of 6, with 1/64.
    found = peak_month(table_of([1, 0, 0, 0, 0], [2, 0, stops, 0, 0], [3, 100, 0, 0, 0]), 2)
    assert (found and found.month) == peak


def test_one_month_or_no_stop_has_no_peak_and_no_leading_reason():
    assert not peak_month(table_of([1, 0, 90, 0, 0], [2, 10, 0, 0, 0]), 1)
    table = table_of([1, 10, 0, 0, 0], [2, 10, 0, 0, 0], [3, 10, 4, 4, 0])
    assert not peak_month(table, 2)
    assert not leading_reason(table, 2)


def test_the_leading_reason_is_set_against_the_next_and_is_a_share_of_all():
    assert leading_reason(table_of([1, 50, 5, 15, 4]), 1) == ("change", 15 / 24)
    assert leading_reason(table_of([1, 50, 0, 15, 14]), 1) is None


def test_women_of_one_cluster_who_stop_together_are_worth_fewer():
    rows = [[1, "change", 0]] * 12 + [[2, "planning", 1]] + [[3, "user", 1 + n % 6] for n in range(60)]
    plain, clustered = (
        read_rows([["month", "status", name], *rows]).life_table() for name in ("Tag", "Cluster")
    )
    assert [bool(leading_reason(table, 2)) for table in (plain, clustered)] == [True, False]
