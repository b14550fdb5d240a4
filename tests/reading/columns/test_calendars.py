"""Ethiopian and Nepali dates, and dates as programs write them. All rows are made up."""

import re
from datetime import date, timedelta
from pathlib import Path
from random import Random

import pytest

from tests.registers import SOUND, faults, outcomes, register
from tests.said import refused
from xl_usefx import UsefxError, read_files, read_rows
from xl_usefx.functions import CLASSIFY
from xl_usefx.reading.vocabulary.calendars import day_in

FIELD = Path(__file__).parents[2] / "field"


def answers(read, data):
    with pytest.raises(UsefxError) as refusal:
        read(data)
    return re.search(
        r"If they are, use the setting (\S+) but if not, use (\S+)$", str(refusal.value)
    ).groups()


def written(form):
    return [[form(cell) if isinstance(cell, date) else cell for cell in row] for row in register()]


def stops(*cells, start, heading="Start"):
    return [[heading, "Stop", "Reason"], *([start, cell, "pregnant"] for cell in cells)]


def test_an_ethiopian_register_is_asked_about():
    yes, _ = answers(read_files, FIELD / "calendar.csv")
    table = read_files(FIELD / "calendar.csv", yes).life_table()
    assert table.continuation().at(12).rate == pytest.approx(5 / 8)


@pytest.mark.parametrize(
    ("calendar", "numbers", "day"),
    [
        ("ethiopian", (2000, 1, 1), date(2007, 9, 12)),  # the Ethiopian millennium
        ("ethiopian", (1966, 13, 5), date(1974, 9, 10)),
        ("ethiopian", (1983, 9, 20), date(1991, 5, 28)),  # Ginbot 20
        ("ethiopian", (2015, 13, 6), date(2023, 9, 11)),  # a leap day
        ("ethiopian", (2017, 1, 1), date(2024, 9, 11)),
        ("nepali", (2072, 1, 12), date(2015, 4, 25)),  # the Gorkha earthquake
        ("nepali", (2072, 6, 3), date(2015, 9, 20)),  # the constitution
        ("nepali", (2081, 1, 1), date(2024, 4, 13)),
    ],
)
def test_well_known_days(calendar, numbers, day):
    assert day_in(calendar, *numbers) == day.toordinal()


def test_ethiopian_days_follow_one_another():
    numbers = ((year, month, day) for year in range(1990, 2030) for month in range(15) for day in range(33))
    days = [day for each in numbers if (day := day_in("ethiopian", *each))]
    assert days == list(range(days[0], days[0] + 10 * 1461))


@pytest.mark.parametrize(
    ("rows", "calendar", "first_stop"),
    [
        (stops("20/09/2015", start="14/01/2015", heading="Start (E.C.)"), "ethiopian", date(2023, 5, 28)),
        (stops("Ginbot 20, 2015", start="14 Meskerem 2015"), "ethiopian", date(2023, 5, 28)),
        (stops("20/09/2015 ዓ.ም", start="14/01/2015"), "ethiopian", date(2023, 5, 28)),
        (stops("30/02/2015", "29/02/2015", start="14/01/2015"), "ethiopian", date(2022, 11, 9)),
        (stops("30/02/15", "03/13/15", start="14/01/15"), "ethiopian", date(2022, 11, 9)),
        (stops("2072-06-03", start="2072-01-12"), "nepali", date(2015, 9, 20)),
        (stops(date(2072, 6, 3), start=date(2072, 1, 12)), "nepali", date(2015, 9, 20)),
        (stops("२०७२/०६/०३", start="२०७२/०१/१२"), "nepali", date(2015, 9, 20)),
        (stops("3 Asoj 2072", start="12 Baisakh 2072"), "nepali", date(2015, 9, 20)),
        (stops("072/06/03", start="072/01/12", heading="Start (BS)"), "nepali", date(2015, 9, 20)),
    ],
)
def test_a_sign_of_another_calendar_is_asked_about(rows, calendar, first_stop):
    yes, _ = answers(read_rows, rows)
    assert yes == f"calendar={calendar}"
    assert CLASSIFY(rows, None, yes)[1][1] == first_stop


def test_the_other_answer_keeps_the_dates_gregorian():
    rows = stops("29/02/2021", "30/02/2021", "20/09/2021", start="14/01/2021")
    _, no = answers(read_rows, rows)
    assert [row for rows, _, _ in faults(rows, no) for row in rows] == [2, 3]
    assert CLASSIFY(rows, None, f"{no}; strict=no")[3][1] == date(2021, 9, 20)


def test_one_impossible_date_is_only_a_problem():
    rows = register(["e", "IUD", "30/02/2021", "15/06/2021", None, None])
    assert [rows for rows, _, _ in faults(rows)] == [(6,)]


def test_a_cutoff_must_say_which_calendar_it_is_in():
    with pytest.raises(UsefxError) as refusal:
        read_files(FIELD / "calendar.csv", "calendar=ethiopian; cutoff=2015-09-20")
    ethiopian, gregorian = re.search(
        r"Write (.*) if it is Ethiopian, or (.*) if it", str(refusal.value)
    ).groups()
    rows = [["Start", "Stop", "Reason"], ["14/01/2000", None, None]]
    assert CLASSIFY(rows, None, f"calendar=ethiopian; {ethiopian}")[1][1] == date(2023, 5, 28)
    assert CLASSIFY(rows, None, f"calendar=ethiopian; {gregorian}")[1][1] == date(2015, 9, 20)


@pytest.mark.parametrize(
    "form",
    [
        "%d%m%Y",
        "%m%d%Y",
        "%Y%m%d",
        "%a %b %d 00:00:00 EAT %Y",
        "%a %b %d 23:30:00 GMT+03:00 %Y",
        "%Y-%m-%d 00:00:00.0",
        "%Y-%m-%dT23:30:00.000+0300",
        "%Y-%m-%dT23:30+03:00[Africa/Nairobi]",
        "%b %d, %Y, 12:00:00\u202fAM",
        "%a %b %d %Y 00:00:00 GMT+0300 (East Africa Time)",
    ],
)
def test_dates_as_programs_write_them(form):
    assert outcomes(written(lambda day: day.strftime(form))) == SOUND


def test_dates_with_no_separators_that_a_spreadsheet_made_numbers():
    random = Random(11)
    days = [date(2020, 1, 1) + timedelta(random.randrange(1_000)) for _ in range(100)]
    for form in ("%d%m%Y", "%m%d%Y"):
        start, *cells = (int(day.strftime(form)) for day in (date(2019, 12, 25), *days))
        assert [row[1] for row in CLASSIFY(stops(*cells, start=start), None, "cohort=yes")[1:]] == days


def test_dates_with_no_separators_need_their_order_too():
    rows = stops("01052020", start="01022020")
    with refused(advising="dates=dmy"):
        read_rows(rows)
    assert CLASSIFY(rows, None, "dates=dmy")[1][1] == date(2020, 5, 1)
