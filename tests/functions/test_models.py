"""The tables of Potter (1960) and of Potter, McCann and Sakoda (1970), as a user would ask for them."""

from math import inf, isnan

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.said import refused, saying
from xl_usefx.functions.models import CONCEIVING, EXPECTED_PEARL, FECUNDABILITY, IMPLIED_EFFECTIVENESS
from xl_usefx.functions.sampling import PEARL_SAMPLING


def as_grid(rows):
    """A printed table's first column, its other headings as a row, and its body."""
    table = np.array([list(row.values()) for row in rows], dtype=float)
    return table[:, 0].tolist(), [list(rows[0])[1:]], table[:, 1:]


def test_1970_table_1(published):
    months, _, printed = as_grid(published("potter-mccann-sakoda-table-1-moments"))
    found = FECUNDABILITY("taichung", months, [[0, 0, 0, 0.99, 0.99]], [["mean", "mode", "sd", "mean", "sd"]])
    assert np.array(found) == pytest.approx(printed, abs=0.001)


def test_1970_table_2(published):
    months, effectiveness, printed = as_grid(published("potter-mccann-sakoda-table-2-means"))
    assert np.array(FECUNDABILITY("taichung", months, effectiveness)) == pytest.approx(printed, abs=0.001)


def test_1970_table_4_needs_the_divisor_that_the_appendix_misprints(published):
    unprotected, effectiveness, printed = as_grid(published("potter-mccann-sakoda-table-4-conceiving"))
    found = CONCEIVING("taichung", 24, effectiveness, unprotected)
    assert np.array(found) == pytest.approx(100 * printed, abs=0.1)


def test_1970_table_4_read_backwards(published):
    unprotected, (effectiveness,), printed = as_grid(published("potter-mccann-sakoda-table-4-conceiving"))
    for row in IMPLIED_EFFECTIVENESS("taichung", 100 * printed, 24, unprotected):
        assert row == pytest.approx([float(value) for value in effectiveness], abs=0.0005)


def test_1960_table_1_with_its_misprints_mended(published):
    right = {"27.3": 27.2, "15.1": 15.3, "11.8": 10.9, "5.7": 6.6}
    for row in published("potter-1960-table-1-delays"):
        by_the_end = CONCEIVING("potter1960", row["last_month"]) if row["last_month"] else 100
        share = by_the_end - CONCEIVING("potter1960", int(row["first_month"]) - 1)
        assert round(share, 1) == right.get(row["triangular_model"], float(row["triangular_model"]))


def test_the_mean_sd_and_peak_that_potter_states():
    found = FECUNDABILITY("potter1960", statistic=[["mean", "sd", "mode"]])
    assert found[0] == pytest.approx([0.34, 0.23, 0.02], abs=0.005)


@pytest.mark.parametrize(
    ("spread", "expected"),
    [(None, [37.506, 36.009, 34.689, 32.484]), ("All or none", [9.337, 6.589, 5.092, 3.502])],
)
def test_1960_figures_2_and_3(spread, expected):
    assert EXPECTED_PEARL("potter1960", [[12, 18, 24, 36]], 0.9, spread)[0] == pytest.approx(
        expected, abs=5e-4
    )


@pytest.mark.parametrize("population", ["taichung", "potter1960", "tietze1959"])
@pytest.mark.parametrize("spread", ["equal", "all-or-none"])
def test_perfect_contraception(population, spread):
    assert EXPECTED_PEARL(population, 12, 1, spread) == CONCEIVING(population, 12, 1) == 0
    assert IMPLIED_EFFECTIVENESS(population, 0, 12) == 1


def test_losses_change_what_a_study_finds_but_not_who_conceives():
    population = [["share", "risk", "loss"], [0.5, 0.2, 0.5], [0.5, 0.1, None]]
    # In two months the first group gives 1 + 0.8 × 0.5 months each, and the second 1 + 0.9.
    assert EXPECTED_PEARL(population, 2) == pytest.approx(1200 * (0.2 * 1.4 + 0.1 * 1.9) / (1.4 + 1.9))
    assert CONCEIVING(population, 2) == pytest.approx(100 - 50 * 0.8**2 - 50 * 0.9**2)


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (
            CONCEIVING,
            ("taichung", 12, 95),
            saying(
                "number-out-of-range",
                "per-cent-hint",
                name="effectiveness",
                value=["95", 95.0],
                least=0,
                most=1,
                share=0.95,
            ),
        ),
        (CONCEIVING, ("taichung", None), saying("argument-missing", name="months")),
        (CONCEIVING, ("taichung", 1e9), saying("number-out-of-range", least=0, most=1200)),
        (EXPECTED_PEARL, ("taichung", 0), saying("number-out-of-range", least=1, most=1200)),
        (
            EXPECTED_PEARL,
            ("taichung", 12, 0.9, "wide"),
            saying("not-a-choice", known=["equal", "all-or-none"]),
        ),
        (
            FECUNDABILITY,
            ("taichung", 12, 0.9, "median"),
            saying("not-a-choice", known=["mean", "mode", "sd"]),
        ),
        (IMPLIED_EFFECTIVENESS, (0.2, 40, 2), saying("no-effectiveness", rate=40.0, most=36.0)),
        (IMPLIED_EFFECTIVENESS, ("taichung", 120, 12), saying("number-out-of-range", least=0, most=100)),
        (
            IMPLIED_EFFECTIVENESS,
            ("taichung", [0] * 51, [range(1, 52)]),
            saying("too-many-searches", most=2500),
        ),
    ],
)
def test_wrong_input(function, arguments, message):
    with refused(message):
        function(*arguments)


CHANCES = st.one_of(st.floats(1e-100, 1), st.sampled_from([0, 1, 1e-100, 1e-17, 1 - 1e-16]))
SHAPES = st.sampled_from([1e-6, 0.01, 1, 2, 50, 1e9])
POPULATIONS = st.one_of(
    st.builds("beta({}, {})".format, SHAPES, SHAPES),
    st.builds(
        lambda share, one, other: [["share", "risk", "loss"], [share, *one], [1 - share, *other]],
        CHANCES,
        *[st.tuples(CHANCES, CHANCES)] * 2,
    ),
)
MONTHS = st.sampled_from([1, 2, 12, 1200])


@given(POPULATIONS, MONTHS, CHANCES, MONTHS | st.just(0))
def test_the_most_extreme_input_gives_an_answer_in_range(population, months, effectiveness, unprotected):
    described = FECUNDABILITY(population, months, effectiveness, [["mean", "mode", "sd"]])[0]
    rate = CONCEIVING(population, months, effectiveness, unprotected)
    pearl = EXPECTED_PEARL(population, months, effectiveness, [["equal", "all-or-none"]])[0]
    implied = rate if isnan(rate) else IMPLIED_EFFECTIVENESS(population, rate, months, unprotected)
    assert all(isnan(value) or 0 <= value <= 1 for value in [*described, rate / 100, implied])
    assert all(0 <= index <= 1200.000001 for index in pearl)
    assert isnan(implied) or implied == pytest.approx(effectiveness, abs=0.002)
    for method in ("exact", "approximate"):
        assert 0 <= PEARL_SAMPLING(population, 3, months, method)[2][1] < inf
