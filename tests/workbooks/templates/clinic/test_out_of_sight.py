"""The range in the clinic template: by hand, and beside CONTINUATION_RANGE."""

from datetime import date

import pytest

from benchmarks.made_up_clinics import CLINICS
from tests.workbooks.templates.books import (
    REGISTER_HEADINGS,
    assert_same_values,
    made_up_rows,
    named,
    near,
    values_of,
)
from tests.workbooks.templates.clinic.test_clinic import messy_rows, typed
from xl_usefx import read_files, read_rows
from xl_usefx.functions import CONTINUATION_RANGE
from xl_usefx.study.sight import sight_of
from xl_usefx.workbooks.templates.names import template_bytes

pytestmark = pytest.mark.usefixtures("short_register")

JAN, CUTOFF = date(2020, 1, 10), date(2020, 8, 31)  # six months earlier is 29 February
# Start, last seen, stop and reason; and whether she is out of sight.
BY_HAND = [
    (JAN, date(2020, 2, 28), None, None, True),
    (JAN, date(2020, 2, 29), None, None, False),
    (JAN, None, None, None, True),
    (date(2020, 8, 1), None, None, None, False),
    (JAN, date(2020, 2, 1), None, "Lost to follow-up", False),
    (JAN, None, date(2020, 2, 15), "Pregnancy", False),
    (JAN, JAN, date(2020, 9, 5), "Pregnancy", False),
    (JAN, CUTOFF, None, None, False),
    (date(2020, 9, 1), None, None, None, False),
]
HAND_ROWS = [[f"MADE-UP-{number}", "IUD", *row[:4]] for number, row in enumerate(BY_HAND)]


def clinic_rows(number, women=190):
    return CLINICS[number].records(1).rows[1 : women + 1]


CASES = {
    "well followed": (clinic_rows(0), {}),
    "many never return": (clinic_rows(2), {}),
    "few visits": (clinic_rows(5), {"exposure": "whole", "out_of_sight": 9, "confidence": 0.9}),
    "month ends": (made_up_rows(1, 190)[1:], {"cutoff": date(2021, 8, 31)}),
    "no events": (made_up_rows(4, 60, stopping=0)[1:], {}),
    "messy": (messy_rows(), {"cohort": True, "out_of_sight": 1, "cutoff": date(2020, 6, 30)}),
}


@pytest.fixture(scope="module")
def books(recalculated):
    contents = {name: typed(rows, months=14, **chosen) for name, (rows, chosen) in CASES.items()}
    calculated = recalculated(contents)
    for name, content in contents.items():
        assert_same_values(values_of(content), calculated[name])
    return calculated


def test_nine_women_by_hand():
    book = values_of(typed(HAND_ROWS, months=6, cutoff=CUTOFF, exposure="whole"))
    checks = [cell.value or "" for cell in book["Register"]["I"][1:10]]
    assert [check.startswith("Call her") for check in checks] == [row[4] for row in BY_HAND]
    assert named(book, "women_out_of_sight") == [2]
    # Lowest: 1 of 7 stops in month 1, and one is lost. Then 2 of 5 stop. Highest: only 1 of 6 stops, in month 2.
    assert named(book, "range_lowest")[:3] == near([100 * 6 / 7, 100 * 6 / 7 * 3 / 5, 100 * 6 / 7 * 3 / 5])
    assert named(book, "range_highest")[:3] == near([100, 100 * 5 / 6, 100 * 5 / 6])


@pytest.mark.parametrize("name", CASES)
def test_the_range_is_that_of_the_function(books, name):
    book, (rows, chosen) = books[name], CASES[name]
    rows = [REGISTER_HEADINGS, *rows]
    sight = sight_of(read_rows(rows, strict="no", **chosen))
    assert named(book, "women_out_of_sight") == [sight.women]
    settings = [["strict", "no"], *map(list, chosen.items())]
    last_month = int(named(book, "last_month")[0])
    assert last_month >= 6
    months = range(1, last_month + 1)
    ranges = CONTINUATION_RANGE(rows, [[month] for month in months], settings=settings)
    for month, ends in zip(months, ranges, strict=True):
        assert [named(book, f"range_{end}")[month - 1] for end in ("lowest", "highest")] == near(ends), month


def test_a_register_with_no_last_seen_gives_only_the_highest():
    book = values_of(template_bytes("clinic", 6, read_rows(CLINICS[3].records(1).rows[:40])))
    assert book["Results"]["A3"].value.startswith("This is the highest that continuation can be.")


@pytest.mark.slow
@pytest.mark.parametrize("months", [0.0, 2.5, "six"])
def test_months_with_no_news_must_be_a_whole_number(months):
    book = values_of(typed(HAND_ROWS, {"sight_chosen": months}, months=6))
    assert book["Results"]["A2"].value.startswith("On the sheet Start, Months with no news must")


def test_the_commands_read_the_months_that_were_chosen(tmp_path):
    (tmp_path / "clinic.xlsx").write_bytes(typed(HAND_ROWS, months=6, out_of_sight=3))
    assert read_files(tmp_path / "clinic.xlsx").settings.out_of_sight == 3
