from dataclasses import replace
from datetime import date

import pytest

from tests.said import refused, saying
from xl_usefx.reading.grid.cells import grid_of
from xl_usefx.reading.templates import open_template


def sheet(name, rows):
    return replace(grid_of(rows), sheet=name, file="book.xlsx")


def front(name="clinic", version=1, *more):
    return sheet("Any name", [["Title"], *more, ["xl_usefx template", name], ["Format version", version]])


REGISTER = sheet("Register", [["Start"], [date(2024, 1, 1)]])


def test_another_workbook_is_no_template():
    assert open_template([REGISTER, sheet("Empty", []), sheet("Notes", [["Method", "IUD"]])]) is None


def test_the_settings_are_those_filled_in():
    chosen = [["Cutoff date", date(2024, 6, 30)], ["Method", "Pill; mini"], ["Exposure", None]]
    template = open_template([REGISTER, front("clinic", 1, *chosen)])
    assert (template.name, template.version, template.grid) == ("clinic", 1, REGISTER)
    assert template.settings == {"cutoff": date(2024, 6, 30), "where": 'method="Pill; mini"'}
    assert open_template([REGISTER, front("clinic", 1, ["Method", "all methods"])]).settings == {}


def test_counts_keep_their_rows_and_lose_their_sums():
    rows = [
        ["Table III/1"],
        [*"ABCDEFGH"],
        [1, 5, "x", None, None, None, None, 5],
        [2],
        ["Later", 7],
        ["Total", 12],
        ["Later month", "Users"],
        [9, 7],
        [None, None, 1],
    ]
    grid = open_template([front("tietze-lewit"), sheet("III-1", rows)]).grid
    filled = {row + 1: grid.row(row)[:3] for row in range(grid.height) if any(grid.row(row))}
    assert filled == {2: ["month", "user", "pregnancy"], 3: [1, 5, "x"], 8: [9, 7, None], 9: [None, None, 1]}


@pytest.mark.parametrize(
    ("grids", "message"),
    [
        ([front("clinic", 4), REGISTER], saying("template-newer", version=4, known=3)),
        ([front("clinic", 2), REGISTER], saying("template-key-gone")),
        ([front("clinic", "one"), REGISTER], saying("template-no-version")),
        ([front("clinic")], saying("template-sheet-gone", name="Register")),
        ([front("paper")], saying("template-without-entries")),
        ([front("tietze-lewit"), sheet("III-1", [[*"ACBDEFG"]])], saying("template-letters-gone")),
    ],
)
def test_a_template_that_cannot_be_read_says_why(grids, message):
    with refused(message) as refusal:
        open_template(grids)
    assert "book.xlsx" in refusal.value.message
