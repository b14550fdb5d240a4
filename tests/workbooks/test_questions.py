"""The settings workbook, from drafting to the right figure."""

from dataclasses import replace
from datetime import date
from io import BytesIO
from pathlib import Path

import pytest
from openpyxl import load_workbook

from tests.said import refused, saying
from xl_usefx.functions import CONTINUATION
from xl_usefx.reading.grid.cells import grid_of
from xl_usefx.reading.plan.text import given_in, given_in_file
from xl_usefx.study.questions import questions_about
from xl_usefx.workbooks.questions import questions_bytes

START, GONE, SEEN = date(2022, 1, 13), date(2022, 5, 20), date(2023, 6, 1)


def own_words():
    """Ten women: two stopped under a code, one moved in month 5, and one is ticked as removed."""
    rows = [["Jina", "Mwanzo", "Mwisho", "Sababu", "Alionekana", "Removed?", "Phone", "=a=b"]]
    rows += [
        ["Made Up", START, GONE, code, GONE, None, "0700 000 000", "=1+1"] for code in (7, 7, "=alihama")
    ]
    rows += [["Made Up", START, None, None, GONE, "yes", None, None]]
    return rows + [["Made Up", START, None, None, SEEN, "no", None, None] for _ in range(6)]


def drafted(rows, given=None):
    content = questions_bytes(questions_about([[replace(grid_of(rows), file="made-up.csv")]], given or {}))
    return load_workbook(BytesIO(content))


def lines(workbook):
    return {row[0].value: row for row in workbook["Settings"].iter_rows()}


def choices(workbook, cell):
    (validation,) = (
        each for each in workbook["Settings"].data_validations.dataValidation if cell.coordinate in each
    )
    sheet, cells = validation.formula1.split("!")
    return [choice.value for (choice,) in workbook[sheet][cells.replace("$", "")]]


def answered(workbook, path, answers):
    for name, answer in answers.items():
        cell = lines(workbook)[name][1]
        assert answer in choices(workbook, cell)
        cell.value = answer
    workbook.save(path)
    return given_in_file(path)


def test_from_a_refusal_to_the_right_figure_by_drop_downs_alone(tmp_path):
    rows, path = own_words(), tmp_path / "answers.xlsx"
    parts = {"Mwanzo": "start", "Mwisho": "stop", "Sababu": "reason", "Alionekana": "last_seen"}
    given = answered(drafted(rows), path, {f"part.{heading}": part for heading, part in parts.items()})
    second = drafted(rows, given)
    asked = {name for name, row in lines(second).items() if row[4].value and "." in (name or "")}
    assert asked == {"part.Removed?", "reason.7", "reason. alihama"}
    assert [cell.value for cell in lines(second)["reason.7"][1:4]] == [None, "not known", "2 rows"]
    given = answered(
        second, path, {"part.Removed?": "reason", "reason.7": "pregnancy", "reason. alihama": "lost"}
    )
    by_hand = 100 * (1 - 3 / 9.5)
    assert CONTINUATION(rows, settings=given | {"strict": "no"}) == pytest.approx(by_hand)
    as_range = [list(row) for row in load_workbook(path)["Settings"].values]
    for width in (2, 5):
        assert given_in([row[:width] for row in as_range]) == given


def test_unchanged_it_says_just_what_was_given(tmp_path):
    given = given_in("exposure=whole; cutoff=2023-01-31; grace.pill=7; column.start=Mwanzo; reason.7=other")
    assert answered(drafted(own_words(), given), tmp_path / "a.xlsx", {}) == given


def test_samples_stay_text_and_telephone_numbers_are_not_shown():
    found = lines(drafted(own_words()))
    assert (found["part. a b"][3].value, found["part. a b"][3].data_type) == ("=1+1", "s")
    assert (found["part.Mwanzo"][3].value, found["part.Phone"][3].value) == ("2022-01-13", None)


def test_a_question_about_the_whole_table_is_on_its_settings_line():
    rows = [["start", "stop", "reason"], ["01/02/2020", "03/04/2020", "pain"]]
    assert "day first or month first" in lines(drafted(rows))["dates"][4].value


def test_a_wrong_answer_and_a_later_format_are_named_by_their_row(tmp_path):
    for name, value, said in (
        ("part.Jina", "startt", saying("did-you-mean", word="start")),
        ("format", 3, saying("settings-newer")),
    ):
        workbook = drafted(own_words())
        cell = lines(workbook)[name][1]
        cell.value = value
        workbook.save(tmp_path / "a.xlsx")
        with refused("in-settings-line", file="a.xlsx", number=cell.row) as refusal:
            given_in_file(tmp_path / "a.xlsx")
        assert refusal.value == said


def test_a_register_is_not_taken_for_settings():
    with refused("in-settings-line", file="linked-tables.xlsx", number=1):
        given_in_file(Path(__file__).parents[1] / "field" / "linked-tables.xlsx")


def test_a_workbook_of_format_1_opens_whole():
    """This copy is never made again."""
    assert given_in_file(Path(__file__).parent / "settings-format-1.xlsx") == {
        "part.Mwanzo": "start",
        "part.Phone": "none",
        "reason.7": "pregnancy",
        "exposure": "whole",
    }
