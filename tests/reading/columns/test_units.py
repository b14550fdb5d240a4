"""Durations in weeks, days and cycles. Each question is answered with its own advice, as printed."""

import csv
import re
from pathlib import Path
from random import Random

import pytest

from tests.registers import outcomes, reading
from tests.said import saying
from xl_usefx import UsefxError, read_files, read_rows

FIELD = Path(__file__).parents[2] / "field"


def continuing(study, month):
    return round(100 * study.life_table().continuation().at(month).rate, 2)


def question(read, *arguments):
    with pytest.raises(UsefxError) as refusal:
        read(*arguments)
    return refusal.value.message


def months(heading, cells, settings=None):
    return [month for _, month in outcomes([[heading, "status"], *([c, "user"] for c in cells)], settings)]


def test_weeks_and_codes_are_asked_about_together():
    asked = question(read_files, FIELD / "weeks.csv")
    unit, codes = re.search(
        r'"time" has no unit. Add (\S+), .* "1" means that she stopped, use (.*) but', asked
    ).groups()
    # Four of ten stop within 52 weeks, and nobody else leaves before week 60.
    assert continuing(read_files(FIELD / "weeks.csv", f"{unit}; {codes}"), 12) == 60
    assert question(read_files, FIELD / "weeks.csv", codes) == saying("no-unit")


def test_shortened_headings_of_counts_are_asked_about():
    advice = question(read_files, FIELD / "counts-abbrev.csv").partition("then use it: ")[2]
    study = read_files(FIELD / "counts-abbrev.csv", advice)
    assert (study.counts().women, continuing(study, 3)) == (40, 85)  # 6 of 40 stop by month 3


@pytest.mark.parametrize("as_numbers", [False, True])
def test_a_month_that_a_formula_missed_by_a_hair(as_numbers):
    heading, *rows = csv.reader((FIELD / "float-month.csv").read_text().splitlines())
    numbers = [heading, *([float(month), status] for month, status in rows)]
    study = read_rows(numbers) if as_numbers else read_files(FIELD / "float-month.csv")
    assert continuing(study, 6) == 46.67  # (1 - 1/4.5) * (1 - 1/2.5)


def test_a_column_of_days_given_as_the_month_is_asked_about():
    rows = [["duration_days", "status"], [20, "pregnancy"], [400, "user"]]
    asked = question(read_rows, rows, "column.month=duration_days")
    days, as_months = re.search(r"Add (\S+) or (\S+) to", asked).groups()
    assert outcomes(rows, f"column.month=duration_days; {days}") == [("pregnancy", 1), ("user", 14)]
    assert outcomes(rows, f"column.month=duration_days; {as_months}") == [("pregnancy", 20), ("user", 400)]


@pytest.mark.parametrize(
    ("heading", "cells", "expected"),
    [
        ("Weeks of use", [0, 4, 5, 52, 53], [1, 1, 2, 12, 13]),
        ("Duration (days)", [1, 30, 31, 365, 366], [1, 1, 2, 12, 13]),
        ("Duration (wks)", [4, 5], [1, 2]),
        ("Duration in weeks", [4, 5], [1, 2]),
        ("duration_days", [91, 92], [3, 4]),
        ("Semanas de uso", [13, 14], [3, 4]),
        ("Years of use", [0.5, 1, 1.01], [6, 12, 13]),
        ("Duration", ["3 weeks", "45 days", "2 months", "1 yr", "13 cycles"], [1, 2, 2, 12, 12]),
        ("Month", ["Month 3", "10 wks"], [3, 3]),
    ],
)
def test_a_unit_in_the_heading_or_the_cell(heading, cells, expected):
    assert months(heading, cells) == expected


def test_cycles_are_months_with_a_warning_until_the_setting_says_otherwise():
    assert months("Cycles", [13, 26]) == [13, 26]
    (warning,) = reading([["Cycles", "status"], [13, "user"]]).warnings
    assert months("Cycles", [13, 26], re.search(r"unit=cycles", warning)[0]) == [12, 24]


@pytest.mark.parametrize(
    ("heading", "cells"), [("Time", [3, 5]), ("Duration", [3, 400]), ("Duration", [3, "5 weeks"])]
)
def test_an_open_unit_is_asked_about(heading, cells):
    assert question(months, heading, cells) == saying(advising=["unit=weeks", "unit=days"])


def test_counts_by_week_are_added_up_by_month():
    rows = [["Weeks", "Pregnancy", "Users"], [2, 1, 0], [4, 1, 0], [8, 2, 0], [52, 0, 6]]
    assert [continuing(read_rows(rows), month) for month in (1, 2, 12)] == [80, 60, 60]


def test_every_unit_gives_the_same_months():
    random = Random(11)
    cycles = [random.randint(1, 100) for _ in range(200)]
    expected = [-(-n * 28 * 48 // 1461) for n in cycles]  # 48 months have 1,461 days
    for unit, size in (("cycles", 1), ("weeks", 4), ("days", 28)):
        assert months("Time", [n * size for n in cycles], f"unit={unit}") == expected
