from calendar import monthrange
from datetime import date, datetime, timedelta
from random import Random

import pytest

from tests.registers import faults, reading
from tests.said import refused, saying
from xl_usefx import read_rows
from xl_usefx.functions import CLASSIFY
from xl_usefx.reading.vocabulary.dates import one_date
from xl_usefx.reading.vocabulary.ordinal import ordinal_month

MARCH_25 = date(2021, 3, 25)


@pytest.mark.parametrize(
    "typed",
    [
        *(
            datetime(2021, 3, 25, 23, 59).date(),
            44280.0,
            44280.75,
            "44280",
            "44280,5",
            20210325.0,
            "20210325",
        ),
        *(
            "2021-03-25",
            "2021/3/25",
            "2021-03-25T08:30:00.000+03:00",
            "2021-03-25 00:00:00",
            "2021-03-25T08:30Z",
        ),
        *(
            "25/03/2021",
            "3/25/2021",
            "25.03.21",
            "25-3-21",
            "25 03 2021",
            "3/25/2021 2:05 PM",
            "25/03/2021 14h30",
        ),
        *(
            "25 March 2021",
            "March 25th, 2021",
            "25-Mar-21",
            "25MAR2021",
            "Thursday, 25 March 2021",
            "2021-Mar-25",
        ),
        *(
            "25 de marzo de 2021",
            "jeudi 25 mars 2021",
            "25 de março de 2021",
            "quinta-feira, 25 de março de 2021",
        ),
    ],
)
def test_ways_of_typing_a_day(typed):
    assert one_date(typed, "start") == (MARCH_25, False)


@pytest.mark.parametrize("typed", ["Aug 2021", "Aug-21", "08/2021", "2021-08", "août 2021", "agosto de 2021"])
def test_ways_of_typing_a_month(typed):
    assert one_date(typed, "start") == (date(2021, 8, 1), True)


@pytest.mark.parametrize(
    "typed",
    [2021.0, "2021", 0.0, "21-Mar", "03/21", "31/02/2021", "25/03/202", "25/03/20211", "about March 2021"],
)
def test_what_is_no_date(typed):
    with refused("value-not-a-date"):
        one_date(typed, "start")


def test_two_digit_years_do_not_depend_on_today():
    assert [one_date(f"25/03/{year}", "start")[0].year for year in ("49", "50")] == [2049, 1950]


def test_ordinal_months_agree_with_counting_anniversaries():
    chance = Random(1)
    starts = [date(2019, 12, 25) + timedelta(chance.randrange(500)) for _ in range(3000)]
    ends = [
        start + timedelta(chance.choice([chance.randrange(70), chance.randrange(800)])) for start in starts
    ]

    def counted(start, end):
        days = (start + timedelta(n) for n in range(1, (end - start).days + 1))
        return 1 + sum(
            day.day == min(start.day, monthrange(day.year, day.month)[1]) and day.replace(day=1) > start
            for day in days
        )

    ours = ordinal_month([day.toordinal() for day in starts], [day.toordinal() for day in ends])
    assert ours.tolist() == list(map(counted, starts, ends))


def table(*stops, start=date(2020, 1, 20), heading="stop"):
    return [["start", heading, "reason"], *([start, stop, "other"] for stop in stops)]


def stops(rows, settings=None):
    return [str(row[1]) for row in CLASSIFY(rows, None, settings)[1:]]


def test_the_order_is_settled_by_the_whole_table():
    assert stops(table("03/04/2021", "13/04/2021"))[0] == "2021-04-03"
    assert stops(table("03/04/2021", "04/13/2021"))[0] == "2021-03-04"
    assert stops(table("03/04/2021", start="01/20/2020")) == ["2021-03-04"]
    assert stops(table("03/04/2021", heading="Stop (mm/dd/yyyy)")) == ["2021-03-04"]
    assert stops(table("04/04/2021")) == ["2021-04-04"]


def test_with_no_evidence_the_order_is_asked_for():
    with refused(
        "cell-with-place", value="03/04/2021", row=2, heading="stop", advising=["dates=dmy", "dates=mdy"]
    ):
        read_rows(table("03/04/2021"), strict=False)
    assert stops(table("03/04/2021"), "dates=dmy") == ["2021-04-03"]


def test_two_orders_in_one_table():
    with refused("both-date-orders"):
        read_rows(table("13/04/2021", "04/13/2021"), strict=False)
    one_slip = table(*(f"{day}/0{month}/2021" for day in range(13, 28) for month in (3, 5)), "04/13/2021")
    assert faults(one_slip) == [((32,), "stop", saying("not-a-date"))]
    with refused("order-against-setting", advising="dates=dmy"):
        read_rows(one_slip, dates="mdy", strict=False)


def test_two_digit_years_that_may_come_first():
    rows = table("21-03-25", "21-04-02", "20-11-30", "21-01-14", "20-12-09")
    with refused(advising="dates=ymd"):
        read_rows(rows, strict=False)
    assert stops(rows, "dates=ymd")[0] == "2021-03-25"


def test_a_half_converted_column_is_noticed():
    rows = table(date(2021, 5, 1), "25/01/2021", date(2021, 3, 2), date(2021, 11, 4), "14/06/2021")
    with refused("half-converted", advising="swapped=yes"):
        read_rows(rows, strict=False)
    assert stops(rows, "swapped=yes") == [
        "2021-01-05",
        "2021-01-25",
        "2021-02-03",
        "2021-04-11",
        "2021-06-14",
    ]
    assert stops(rows, "swapped=no")[0] == "2021-05-01"
    assert stops([*rows, *table(MARCH_25)[1:]])[0] == "2021-05-01"


def test_months_that_a_spreadsheet_made_the_first():
    rows = table(*(date(2020, month, 1) for month in range(3, 12)), start=date(2020, 1, 10))
    assert CLASSIFY(rows)[1] == ["other", "2020-03", 3]


def test_serial_numbers_from_1904():
    assert stops(table(44280.0 - 1462), "epoch=1904") == ["2021-03-25"]


def test_a_far_year_is_reported_and_is_not_the_cutoff():
    rows = table(*(MARCH_25 - timedelta(days) for days in range(150)), date(2024, 3, 25))
    assert faults(rows) == [((152,), "stop", saying("year-far"))]
    assert read_rows(rows, strict=False).cutoff == MARCH_25
    assert reading(rows).problems[0].remedy == saying(advising="years=2020-2024")
    assert read_rows(rows, years="2020-2024").cutoff == date(2024, 3, 25)


def test_numbers_that_are_not_a_spreadsheets_dates():
    assert [rows for rows, *_ in faults(table(150520, 250620, 50720, 120820))] == [(2, 3, 4, 5)]
    assert reading(table(22036, start=21990)).warnings[0] == saying("dates-before-1975")
