"""Logs that hide the women who came back. In this made-up one, a woman starts every third day, and all continue."""

from datetime import date, timedelta

from tests.said import saying
from xl_usefx import read_rows
from xl_usefx.messages import sentences, user_texts

FIRST, LAST = date(2021, 1, 4), date(2023, 6, 30)
HEADINGS = ["ID", "Visit date", "Method"]
VISITS = [
    [n, day, "DMPA"]
    for n in range(200)
    for dose in range(11)
    if (day := FIRST + timedelta(3 * n + 91 * dose)) <= LAST
]


def warnings(rows, headings=HEADINGS):
    return sentences(*read_rows([headings, *rows]).reading.warnings)


def test_a_sound_log_has_no_warning():
    assert warnings(VISITS) == ""


def test_a_number_for_each_visit():
    assert warnings([line, *row[1:]] for line, row in enumerate(VISITS)) == saying("nobody-returns")
    assert warnings([line, day, "IUD"] for line, (_, day, _) in enumerate(VISITS)) != saying("nobody-returns")


def test_a_number_for_each_visit_beside_her_name():
    rows = [[*HEADINGS, "Name"], *([line, *row[1:], f"Made up {row[0]}"] for line, row in enumerate(VISITS))]
    assert read_rows(rows).life_table().continuation().at(12).rate == 1
    assert read_rows(rows, "column.id=Name").life_table().continuation().at(12).rate == 1


def test_a_number_for_each_year():
    assert warnings([f"{n}/{day.year}", day, method] for n, day, method in VISITS) == saying(
        "nobody-returns-next-year"
    )


MARCH_IS_MISSING = saying("log-has-holes", first=date(2022, 3, 1), last=date(2022, 3, 31))


def without_march(rows):
    return [row for row in rows if not date(2022, 3, 1) <= row[1] <= date(2022, 3, 31)]


def test_a_missing_month():
    assert warnings(without_march(VISITS)) == MARCH_IS_MISSING
    assert warnings([n, day, "IUD"] for n, day, _ in without_march(VISITS)) != saying("log-has-holes")


def test_a_month_that_one_clinic_did_not_send():
    rows = [[*row, "North"] for row in without_march(VISITS)] + [
        [n + 500, *row, "South"] for n, *row in VISITS
    ]
    said = warnings(rows, [*HEADINGS, "Clinic"])
    assert said == MARCH_IS_MISSING
    assert list(user_texts(said)) == ["North"]


def test_a_team_that_comes_once_a_quarter_has_no_hole():
    assert warnings([n, FIRST + timedelta(91 * dose), "DMPA"] for n in range(30) for dose in range(8)) == ""
