"""Sheps's tables, as a user would ask for them."""

from math import isnan

import pytest

from tests.said import refused, saying
from xl_usefx.functions.models import EXPECTED_PEARL
from xl_usefx.functions.sampling import PEARL_SAMPLING

SHAPE = ("variation", "skewness", "kurtosis")
RIGHT_VALUES = {
    (".20", "8"): {"variation": ".200", "skewness": ".532", "kurtosis": ".584"},
    (".15", "1"): {"kurtosis": ".074"},
    (".10", "1"): {"kurtosis": ".204"},
    (".10", "18"): {"kurtosis": ".845"},
}


def per_woman_month(*arguments):
    headings, *rows = PEARL_SAMPLING(*arguments)
    return {row[0]: row[headings.index("per woman-month")] for row in rows}


def printed(text):
    """Sheps rounded as she went, so the last digit may be 2 out."""
    return pytest.approx(float(text), abs=2 * 10.0 ** -len(text.partition(".")[2]) if "." in text else 1e-12)


def months_of(row):
    return 1200 if row["months"] == "inf" else row["months"]


def test_table_1_with_its_misprints_mended(published):
    for row in published("sheps-table-1-exact"):
        found = per_woman_month(row["p"], 25, row["months"])
        row |= RIGHT_VALUES.get((row["p"], row["months"]), {})
        for name in ("mean", *SHAPE):
            assert found[name] == printed(row[name]), (row, name)


def test_a_row_of_table_2_exactly():
    found = per_woman_month([["share", "risk", "loss"], [1, 0.2, 0.05]], 50, 12, "exact")
    expected = [0.20274, 0.14269, 0.40274, 0.32346]
    assert [found[name] for name in ("mean", *SHAPE)] == pytest.approx(expected, abs=5e-6)


def test_table_3(published):
    population = [["share", "risk"], [2 / 3, 0.2], [1 / 3, 0.1]]
    for row in published("sheps-table-3-sample-size"):
        assert EXPECTED_PEARL(population, months_of(row)) / 1200 == printed(row["ratio_of_expectations"])
        for women in (15, 300):
            found = per_woman_month(population, women, months_of(row), "approximate", "fixed")
            assert found["mean"] == printed(row[f"mean_n{women}"])


@pytest.mark.parametrize("sample", ["fixed", "stochastic"])
def test_table_4(published, sample):
    population = [["share", "risk"], [0.625, 0.01], [0.375, 0.1]]
    for row in published("sheps-table-4-fixed-stochastic"):
        large = EXPECTED_PEARL(population, months_of(row)) / 1200
        found = per_woman_month(population, 400, months_of(row), "approximate", sample)
        assert large == printed(row["ratio_of_expectations"])
        assert 400 * (found["mean"] - large) == printed(row[f"n_bias_{sample}"])
        assert 400 * found["variance"] == printed(row[f"n_variance_{sample}"])


def test_the_table_names_both_units_and_how_it_was_made():
    headings, mean, variance, variation, *_ = PEARL_SAMPLING(0.2, 25, 1)
    assert headings == ["statistic", "per 100 woman-years", "per woman-month", "note"]
    assert mean == pytest.approx(["mean", 240, 0.2, "exact; stochastic sample"])
    assert variance[1:3] == pytest.approx([96**2, 0.08**2])
    assert variation[1:3] == pytest.approx([0.4, 0.4])


def test_the_seed_is_used_and_shown():
    first, second = (PEARL_SAMPLING(0.2, 25, 6, "simulation", "fixed", seed)[1] for seed in (None, 7))
    assert first[1] != second[1]
    assert second[3] == "10,000 simulations, seed 7; fixed sample"


def test_the_approximations_give_no_shape():
    found = per_woman_month("taichung", 1000, 12, "approximate")
    assert [name for name, value in found.items() if isnan(value)] == ["skewness", "kurtosis"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((0.2, 5000, 24), saying("too-large-for-exact", routes=["simulation", "approximate"])),
        ((0.2, 0, 24), saying("number-out-of-range", name="women", value="0")),
        ((0.2, 25.5, 24), saying("number-not-whole")),
        ((0.2, 25, [6, 12]), saying("range-for-a-cell")),
        ((0.2, 25, 12, "simulated"), saying("not-a-choice", known=["exact", "approximate", "simulation"])),
        ((0.2, 25, 12, None, "random"), saying("not-a-choice", known=["stochastic", "fixed"])),
        ((0.2, 25, 12, "simulation", None, -1), saying("number-out-of-range", name="seed", value="-1")),
    ],
)
def test_wrong_input(arguments, message):
    with refused(message):
        PEARL_SAMPLING(*arguments)
