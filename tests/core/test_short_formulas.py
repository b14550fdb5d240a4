"""The edges of Appendix IV. Its worked examples are in tests/functions/test_short_formulas.py."""

import pytest

from tests.said import refused
from xl_usefx.core.short_formulas import short_limits, short_se


def test_no_woman_is_taken_as_lost_unless_that_is_said():
    assert short_se(0.2, 20) == pytest.approx(0.04)
    assert short_limits(0.2, 20) == pytest.approx((0.12, 0.28))


def test_no_terminations_have_no_error():
    assert short_se(0, 0) == 0


def test_no_limit_is_above_all_the_women():
    assert short_limits(0.5, 1) == (0.0125, 1)
    assert short_limits(0, 0, 0.5, 1) == (0, 1)


@pytest.mark.parametrize("totals", [(0.3, None), (None, 12)])
def test_with_no_terminations_both_totals_are_needed(totals):
    with refused("needs-totals"):
        short_limits(0, 0, *totals)
