import numpy as np
import pytest

from tests.reading.follow.planned import day, days, fates, ledger_for, problems, table, told, warnings
from tests.said import codes, saying
from xl_usefx.reading.follow.columns.date_columns import Dates, days_in, latest_date, read_dates


def read(starts, settings=""):
    ledger = ledger_for(
        "register", "start,stop,reason;" + ";".join(f"{each},,x" for each in starts), settings=settings
    )
    return ledger, read_dates(ledger, ["start"])["start"]


def test_a_date_with_no_day():
    dates = read(["02/2022", "@40", ""])[1]
    assert (days(dates.day), days(dates.middle), days(dates.last_day)) == (
        [31, 40, None],
        [45, 40, None],
        [58, 40, None],
    )
    assert days(dates.conception().day) == [31, 54, None]
    for other, before in ((58, [False, True, False]), (59, [True, True, False]), (40, [False] * 3)):
        assert dates.before(Dates.exact(np.full(3, day(other).toordinal()))).tolist() == before
    assert read(["@40", ""], "shape.month_only=stop|start")[1].month_only.tolist() == [True, False]


def test_the_latest_date():
    cases = [["02/2022", "@30"], ["02/2022", "@31"], ["02/2022", "@70"], ["02/2022"], [""]]
    assert [latest_date([read(each)[1]]) for each in cases] == [day(58), day(31), day(70), day(58), None]


def test_an_order_must_be_known_where_it_matters():
    typed = ["01/02/2022", "02/02/2022", "13/01/2022", "ongoing", "-", "0", "#REF!"]
    ledger, dates = read(typed)
    assert days(dates.day) == [None, 32, *[None] * 5]
    assert problems(ledger) == [("error-cell", 8), ("not-a-date", 2), ("not-a-date", 4), ("not-a-date", 5)]
    assert days(read(typed, "dates=dmy")[1].day)[:3] == [31, 32, 12]
    ongoing = table("register", "start,stop,reason; @0,ongoing; @0,pregnant; @0,7")
    assert days_in(ongoing, "stop")[0].tolist() == [0, -1, -1]


def test_days_and_months_are_swapped_back_only_if_all_can_be():
    ledger, dates = read(["@1", "13/01/2022"], "swapped=yes; dates=dmy")
    assert (days(dates.day), told(ledger)) == ([31, 12], [saying("dates-swapped-back", heading="start")])
    for typed, expected in ((["@1", "@12"], [1, 12]), (["13/01/2022"], [12])):
        ledger, dates = read(typed, "swapped=yes; dates=dmy")
        assert (days(dates.day), told(ledger)) == (expected, [])


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        (["44562", "7", "0", "@3"], [0, None, None, 3]),
        (["44562", "7", "08", "@3"], [None, None, None, 3]),
        (["44562", "44563", "7", "8"], [0, 1, None, None]),
    ],
)
def test_numbers_are_days_only_if_most_can_be(typed, expected):
    assert days(read(typed)[1].day) == expected


def test_numbers_before_1975_may_count_from_1960():
    assert warnings(read(["27393", "27394"])[0]) == [saying("dates-before-1975", heading="start")]
    assert warnings(read(["27394", "27395"])[0]) == warnings(read(["=1970-01-01"])[0]) == []


def test_the_remedy_for_what_may_be_an_ethiopian_date():
    def remedies(typed, settings=""):
        return codes(read([typed], settings)[0].problems[0].remedy)

    assert "if-ethiopian" in remedies("2014-13-02")
    assert "if-ethiopian" not in remedies("2014-13-02", "calendar=gregorian") + remedies("x") + remedies(
        "1/2/2014"
    )
    assert remedies("x", "calendar=ethiopian") == ["type-ethiopian-date"]


def test_the_years_that_a_setting_allows():
    ledger, dates = read(["@-1", "@0", "@729", "@730", "12/2021"], "years=2022-2023")
    assert (days(dates.day), dates.month_only.any()) == ([None, 0, 729, None, None], False)
    assert {each[0] for each in problems(ledger)} == {"year-outside-setting"}


@pytest.mark.parametrize(
    ("gap", "total", "few"),
    [
        (731, 200, 2),
        (1827, 20, 2),
        (1827, 100, 10),
        (3653, 3, 1),
        (3653, 100, 34),
        (-1827, 200, 2),
        (-3653, 100, 34),
    ],
)
def test_far_dates_at_each_limit(gap, total, few):
    """A gap of over 2, 5 or 10 years. With a day less, a date fewer, or one more beyond it, none is far."""

    def far(gap, total, few):
        ledger = read(["@0"] * (total - few) + [f"@{gap}"] * few)[0]
        assert all(
            each.remedy == saying(advising=f"years={min(2022, day(gap).year)}-{max(2022, day(gap).year)}")
            for each in ledger.problems
        )
        return fates(ledger).count("left-out")

    assert far(gap, total, few) == few
    assert far(gap - np.sign(gap), total, few) == far(gap, total - 1, few) == 0
    assert total == 3 or far(gap, total, few + 1) == 0
    if total in (20, 200):
        assert (far(gap, total, 1), far(gap, total - 1, 1)) == (1, 0)
