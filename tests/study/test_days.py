from datetime import date

import pytest

from xl_usefx.reading.plan.settings import Settings
from xl_usefx.study.days import certain_day, certain_days

APRIL_3, MARCH_4 = date(2021, 4, 3).toordinal(), date(2021, 3, 4).toordinal()


@pytest.mark.parametrize(
    ("cell", "settings", "day"),
    [
        ("2021-04-03", {}, APRIL_3),
        ("03/04/2021", {}, None),
        ("03/04/2021", {"dates": "mdy"}, MARCH_4),
        ("13/04/2021", {"dates": "mdy"}, None),
        ("soon", {}, None),
        (44289.0, {}, APRIL_3),
        (44289.0 - 1462, {"epoch": "1904"}, APRIL_3),
        ("2013-07-25", {"calendar": "ethiopian"}, APRIL_3),
    ],
)
def test_one_cell(cell, settings, day):
    assert certain_day(cell, Settings(**settings)) == day


def test_one_date_shows_the_order_for_its_column():
    assert certain_days(["03/04/2021", None, "13/04/2021"], Settings()) == [APRIL_3, None, APRIL_3 + 10]
    assert certain_days(["03/04/2021", "04/13/2021"], Settings()) == [MARCH_4, APRIL_3 + 10]
