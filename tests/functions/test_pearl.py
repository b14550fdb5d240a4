"""Potter (1963), and exact limits."""

from math import isnan, sqrt

import pytest

from tests.said import refused, saying
from xl_usefx.functions import GREENWOOD_SE, LIFETABLE, PEARL, PEARL_ADJUSTED, PEARL_CI

WHOLE = "exposure=whole"


@pytest.fixture
def potter(published):
    return published("potter-1963-table-1-counts")


def test_tables_2_and_3(potter, published):
    headings, *rows = LIFETABLE(potter, "potter", None, WHOLE)
    for row, printed in zip(rows, published("potter-1963-table-2-3-protected"), strict=True):
        ours = dict(zip(headings, row, strict=True))
        assert ours["exposed"] == int(printed["exposed"])
        assert ours["protected"] == pytest.approx(float(printed["protected"]), abs=2.5e-5)


def test_table_4(potter, published):
    for row in published("potter-1963-table-4-rates"):
        span = row["first_month"], row["last_month"]
        ours = [function(potter, *span, None, WHOLE) for function in (PEARL, PEARL_ADJUSTED)]
        assert ours == pytest.approx(
            [float(row["observed"]), float(row["adjusted"])], abs=0.1
        )  # he rounded P(x)
    assert PEARL(potter, settings=WHOLE) == pytest.approx(1200 * 124 / 14_332)


def test_his_month_0_needs_whole_months(potter):
    with refused(advising="months=completed"):
        PEARL(potter)


def test_half_months_by_hand():
    counts = [["month", "pregnancy", "user"], [1, 2, 0], [2, 1, 0], [3, 0, 7]]
    assert PEARL(counts) == pytest.approx(1200 * 3 / (9 + 7.5 + 3.5))
    # While women leave by pregnancy alone, there is nothing to adjust.
    assert (
        PEARL_ADJUSTED(counts, 1, 2) == pytest.approx(PEARL(counts, 1, 2)) == pytest.approx(1200 * 3 / 16.5)
    )
    assert isnan(PEARL(counts, 1, 4))
    assert isnan(PEARL_ADJUSTED(counts, 4))


def test_formula_2_by_hand(potter):
    # Months 1-6: 1,112 enter and 153 drop out. Months 7-12: 858 enter and 48 drop out.
    first, second = 0.90334, 0.88292 / 0.90334
    by_hand = 88.292 * sqrt((1 - first) / (1035.5 * first) + (1 - second) / (834 * second))
    assert GREENWOOD_SE(potter, "pregnancy", 12, None, f"{WHOLE}; interval=6") == pytest.approx(
        by_hand, rel=1e-3
    )
    assert GREENWOOD_SE(potter, "pregnancy", 12, interval=1, months="completed") == pytest.approx(
        GREENWOOD_SE(potter, "pregnancy", 12, months="completed")
    )


def test_published_trials(published):
    for trial in published("pearl-index-trials"):
        (ours,) = PEARL_CI(trial["pregnancies"], trial["exposure"], trial["unit"])
        for figure, name in zip(ours, ("pearl", "lower", "upper"), strict=True):
            assert not trial[name] or figure == pytest.approx(float(trial[name]), abs=0.005)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: PEARL([["month", "user"], [9, 5]], 6, 3), saying("span-backwards")),
        (lambda: PEARL_CI(1, 0), saying("no-exposure")),
        (lambda: PEARL_CI(-1, 10), saying("number-too-small", least=0)),
        (
            lambda: PEARL_CI(1, 10, "weeks"),
            saying("not-a-choice", known=["months", "cycles", "days", "years"]),
        ),
        (lambda: PEARL_CI(1, 10, None, 95), saying("per-cent-hint", share=0.95)),
    ],
)
def test_wrong_input(call, message):
    with refused(message):
        call()


def test_late_entrants_after_an_empty_month_are_not_dropped():
    assert isnan(PEARL([["month", "status", "entry"], [3, "user", 0], [10, "pregnancy", 5], [24, "user", 5]]))
