"""Reading a filled list, and finding its women."""

import csv
from dataclasses import replace
from datetime import date, timedelta

import pytest

from tests.call_lists import CALLED_ON, CUTOFF, USING, ten_women
from tests.said import refused, saying
from tests.study.made_up import days, fates, read
from xl_usefx import after_calls, read_rows
from xl_usefx.reading.grid.cells import grid_of
from xl_usefx.study.calls.after import with_answers
from xl_usefx.study.calls.answers import answers_in, has_answers, sample_cell
from xl_usefx.study.calls.choices import choice_for, decoded

HEAD = ["id", "result", "date", "reason", "sample", "start", "cutoff"]
SEEN = date(2023, 2, 15)


def answers(*lines, top=()):
    return answers_in([grid_of([["other sheet"]]), grid_of([*top, HEAD, *lines])])


def test_a_code_at_the_end_is_read_in_place_of_the_words():
    cells = ["Grossesse [r1] ", "x [A]", "x [Z]", "[A] x", 1.0]
    assert list(map(decoded, cells)) == ["pregnancy", "using", *cells[2:]]


def test_the_lines_are_under_the_last_row_of_headings():
    found = answers(
        ["A5", *USING], [None, None, None, None, "random"], ["A6"], top=[["ID", "Result"], ["id"]]
    )
    assert [(line.row, line.cells["id"], line.result, line.cells["where"]) for line in found.lines] == [
        (4, "A5", "using", None),
        (6, "A6", None, None),
    ]
    assert found.name.code == "the-call-list"
    assert answers(["A5"], top=[["title"]] * 39).lines
    with refused("not-a-call-list", "the-range"):
        answers(["A5"], top=[["id"]] * 40)
    with refused("calls-no-result"):
        answers(["A5", None, None, "pain"])


@pytest.mark.parametrize(
    ("cell", "drawn", "sample", "month"),
    [
        (sample_cell(3, 6, 12), True, (3, 6), 12),
        (sample_cell(3, 6, None), True, (3, 6), None),
        ("Random", True, None, None),
        ("yes", True, None, None),
        ("no", False, None, None),
    ],
)
def test_how_the_list_was_drawn(cell, drawn, sample, month):
    found = answers(["A5", *USING, cell], ["A6", *USING, "no"])
    assert (found.lines[0].drawn, found.sample, found.month) == (drawn, sample, month)


def test_a_sample_that_is_not_clear_and_a_later_format_are_refused():
    with refused("calls-sample-unknown", row=2):
        answers(["A5", *USING, "perhaps"])
    for version in (1, 2):
        assert answers(["A5"], top=[[f"xl_usefx call list {version}"]]).lines
    with refused("calls-newer", version="3", known=2):
        answers(["A5"], top=[["xl_usefx call list 3"]])


def test_a_file_has_answers_once_anything_is_typed_in_it(tmp_path):
    def written(*rows):
        with (path := tmp_path / "calls.csv").open("w", newline="") as file:
            csv.writer(file).writerows(rows)
        return path

    assert has_answers(written(["id", "result"], ["A5", "?!"]))
    assert not has_answers(written(HEAD, ["A5", None, None, None, "random"]))
    assert not has_answers(written(["month", "result"], [1, "using"]))
    assert not has_answers(written())
    assert not has_answers(tmp_path)
    assert after_calls(read_rows(ten_women()), path := written(HEAD, ["A5", *USING])).paths == (path,)


def said(*cells, **settings):
    """The fate of A5, and the day on which it ends."""
    episodes = after_calls(read_rows(ten_women(), **settings), [HEAD, ["A5", *cells]]).episodes
    return *fates(episodes)[4], days(episodes.dates.end.day)[4], episodes.dates.end.month_only[4]


@pytest.mark.parametrize(
    ("cells", "fate"),
    [
        (["using", SEEN], (2, "user", SEEN, False)),
        (["using", CALLED_ON, "still using"], (18, "user", CUTOFF, False)),
        (["stopped", SEEN, "pain"], (2, "side_effects", SEEN, False)),
        (["stopped", CUTOFF], (18, "other", CUTOFF, False)),
        (["stopped", "2023-02"], (2, "other", SEEN, False)),
        (["stopped", "2023-03"], (3, "other", date(2023, 3, 1), True)),
        (["stopped", "2024-07"], (18, "user", CUTOFF, False)),
        (["stopped", date.today()], (18, "user", CUTOFF, False)),
        (["using", CUTOFF, None, None, "2023-01-10", "2024-06-30"], (18, "user", CUTOFF, False)),
        (["using", CUTOFF, None, None, "01/10/2023"], (18, "user", CUTOFF, False)),
    ],
)
def test_what_she_said(cells, fate):
    assert said(*cells) == fate


def test_what_she_cannot_have_said():
    for cells, code in (
        (["stopped", CUTOFF, "still using"], "calls-reason-unknown"),
        (["stopped", date.today() + timedelta(2)], "calls-in-future"),
        (["using", CUTOFF, None, None, "2023-01-11"], "calls-other-start"),
        (["using", CUTOFF, None, None, 44937], "calls-other-start"),
    ):
        with refused(code):
            said(*cells)
    with refused("calls-not-out"):
        after_calls(read_rows(ten_women()), [HEAD, ["A1", *USING, "random"]])


def test_a_clock_that_is_behind_the_cutoff_refuses_no_date():
    later = date.today() + timedelta(9)
    assert said("stopped", later, cutoff=later, strict=False)[2] == later


def test_a_file_says_itself_whether_its_days_count_from_1904():
    grid = replace(
        grid_of([HEAD, ["A5", "stopped", (SEEN - date(1904, 1, 1)).days]]), file="calls.xlsx", epoch_1904=True
    )
    assert days(with_answers(read_rows(ten_women()), answers_in([grid])).episodes.dates.end.day)[4] == SEEN


@pytest.mark.parametrize("typed", [date(2023, 4, 20), "2015-08-12 EC"])
def test_with_another_calendar_a_date_near_the_cutoff_is_still_gregorian(typed):
    rows = [["id", "start", "last seen", "stop", "reason"], ["A5", "2015-05-02", "2015-06-08"]]
    study = after_calls(
        read(rows, settings="calendar=ethiopian; cutoff=2024-06-30 GC"), [HEAD, ["A5", "stopped", typed]]
    )
    assert days(study.episodes.dates.end.day) == [date(2023, 4, 20)]


def test_a_drop_down_shows_a_result_or_a_reason():
    assert [choice_for("using"), choice_for("pregnancy")] == [
        saying("calls-result-using"),
        saying("status-pregnancy"),
    ]


def test_a_range_counts_its_days_as_the_data_does():
    assert said("stopped", (SEEN - date(1904, 1, 1)).days, epoch="1904")[2] == SEEN
