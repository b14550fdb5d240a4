"""Appendix IV."""

import pytest

from tests.said import refused, saying
from xl_usefx.functions import TIETZE_CI, TIETZE_SE


def test_the_worked_examples():
    assert TIETZE_SE(3.616, 14) == pytest.approx(0.949, abs=5e-4)
    assert TIETZE_CI(3.616, 14) == [pytest.approx([1.718, 5.514], abs=5e-4)]
    assert TIETZE_CI(1.512, 5) == [pytest.approx([0.484, 3.508], abs=5e-4)]
    assert TIETZE_CI(0, 0, 34.09, 144) == [pytest.approx([0, 0.88], abs=5e-3)]


def test_the_printed_factors(published):
    for row in published("tietze-lewit-IV-small-count-factors"):
        assert TIETZE_CI(1, row["terminations"]) == [
            pytest.approx([float(row["lower"]), float(row["upper"])])
        ]


def test_loss_above_5_percent_reduces_the_terminations():
    assert TIETZE_SE(10, 50, 0.05) == TIETZE_SE(10, 50)
    assert TIETZE_SE(10, 50, 0.2) == pytest.approx(TIETZE_SE(10, 40))
    assert TIETZE_CI(10, 12, None, None, 0.25) == TIETZE_CI(10, 9)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((0, 0), saying("needs-totals")),
        ((5, 0), saying("rate-against-terminations")),
        ((101, 3), saying("number-out-of-range", least=0, most=100)),
        ((5, 3, None, None, 8), saying("per-cent-hint", share=0.08)),
    ],
)
def test_wrong_input(arguments, message):
    with refused(message):
        TIETZE_CI(*arguments)
