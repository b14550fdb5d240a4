"""Logs that hide the women who came back. In this made-up one, a woman starts every third day, and all continue."""

from datetime import date, timedelta

import pytest

from xl_usefx import UsefxError, read_rows

FIRST, LAST = date(2021, 1, 4), date(2023, 6, 30)
HEADINGS = ["ID", "Visit date", "Method"]
VISITS = [
    [n, day, "DMPA"]
    for n in range(200)
    for dose in range(11)
    if (day := FIRST + timedelta(3 * n + 91 * dose)) <= LAST
]


def warnings(rows, headings=HEADINGS):
    return " ".join(read_rows([headings, *rows]).reading.warnings)


def test_a_sound_log_has_no_warning():
    assert warnings(VISITS) == ""


def test_a_number_for_each_visit():
    assert "new number at each visit" in warnings([line, *row[1:]] for line, row in enumerate(VISITS))
    assert warnings([line, day, "IUD"] for line, (_, day, _) in enumerate(VISITS)).count("new number") == 0


def test_a_number_for_each_visit_beside_her_name():
    rows = [[*HEADINGS, "Name"], *([line, *row[1:], f"Made up {row[0]}"] for line, row in enumerate(VISITS))]
    with pytest.raises(UsefxError, match=r"setting column\.id=Name; if not"):
        read_rows(rows, strict=False)
    assert read_rows(rows, "column.id=Name").life_table().continuation().at(12).rate == 1


def test_a_number_for_each_year():
    assert "new number each year" in warnings([f"{n}/{day.year}", day, method] for n, day, method in VISITS)


def without_march(rows):
    return [row for row in rows if not date(2022, 3, 1) <= row[1] <= date(2022, 3, 31)]


def test_a_missing_month():
    assert "no visits at all for a time: from 2022-03-01 to 2022-03-31." in warnings(without_march(VISITS))
    assert "no visits" not in warnings([n, day, "IUD"] for n, day, _ in without_march(VISITS))


def test_a_month_that_one_clinic_did_not_send():
    rows = [[*row, "North"] for row in without_march(VISITS)] + [
        [n + 500, *row, "South"] for n, *row in VISITS
    ]
    assert 'time: "North" from 2022-03-01 to 2022-03-31. Women' in warnings(rows, [*HEADINGS, "Clinic"])


def test_a_team_that_comes_once_a_quarter_has_no_hole():
    assert warnings([n, FIRST + timedelta(91 * dose), "DMPA"] for n in range(30) for dose in range(8)) == ""
