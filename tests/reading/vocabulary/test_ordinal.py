"""Appendix II, paragraph 7: add a month where she first came "on the 1st-15th day of the month"."""

from datetime import date

import pytest

from tests.registers import outcomes
from xl_usefx.functions import ORDINALMONTH


@pytest.mark.parametrize(("start_day", "month"), [(1, 17), (15, 17), (16, 16), (30, 16)])
def test_a_stop_with_no_day_turns_on_the_15th(start_day, month):
    start = date(1965, 11, start_day)  # 16 calendar months before the stop
    assert ORDINALMONTH(start, date(1967, 3, 1), "other") == month
    rows = [["start", "stop", "reason"], [start, "March 1967", "changed method"]]
    assert outcomes(rows, "cutoff=1968-04-30") == [("change", month)]
