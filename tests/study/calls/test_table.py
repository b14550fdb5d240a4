"""The table after the calls, and the episodes behind it. All names and numbers here are made up."""

from datetime import date

import pytest

from tests.registers import HEADINGS
from tests.said import refused
from tests.study.made_up import CUTOFF, MONTH_4, START, ago, day, fates, log, read, register
from xl_usefx import after_calls
from xl_usefx.study.calls.table import table_of
from xl_usefx.study.sight import sight_of

HEAD = ["id", "result", "date", "reason", "sample"]
SILENT = ["IUD", START, MONTH_4, None, None]


def columns(study, *lines):
    headings, *rows = table_of(after_calls(study, [HEAD, *(lines or [["w0", "using", CUTOFF]])]))
    return dict(zip(headings, map(list, zip(*rows, strict=True)), strict=True))


@pytest.mark.parametrize(
    ("heading", "cells", "kept"),
    [
        ("Tag", ["a", "b", "c", "d", "d"], True),
        ("Tag", ["a", "b", "c", "d", "e", "e"], False),
        ("Tag", ["a", "b", 1, 2], False),
        ("Tag", [1, 2, "3-4"], True),
        ("Tag", [5550001234, 1, 1], False),
        ("Tag", [21.1234567, "2021-04-03", date(2021, 4, 3)], True),
        ("Tag", ["#N/A", "a", "a"], False),
        ("Consent", ["yes", "yes"], False),
        ("Address", ["a", "a"], False),
        ("Month", [1, 1], False),
        (None, ["a", "a"], False),
    ],
)
def test_a_column_is_kept_unless_it_may_tell_who_she_is(heading, cells, kept):
    table = columns(register(*([*SILENT, cell] for cell in cells), more=[heading], settings="kind=register"))
    assert list(table) == ["id", "method", "start", *[heading] * kept, "ordinal month", "status"]


def test_only_what_every_file_has_is_kept_and_a_part_keeps_its_name():
    first = [["id", "Njia", *HEADINGS[2:], "Age", "Tag"], ["w0", *SILENT, 20, 1]]
    second = [["id", "Njia", *HEADINGS[2:], "AGE"], ["w1", *SILENT, 21]]
    table = columns(read(first, second, settings="column.method=Njia"))
    assert list(table) == ["id", "method", "Njia", "start", "Age", "ordinal month", "status"]
    assert (table["Age"], table["start"], table["ordinal month"]) == ([20, 21], [START] * 2, [24, 4])


def test_a_number_stands_for_an_id_that_is_a_name():
    rows = [
        ["Name", *HEADINGS[1:]],
        ["Ann", *SILENT[:3], MONTH_4, "pain"],
        ["Ann", "IUD", day(300), day(330)],
        ["Eve", *SILENT],
    ]
    assert columns(read(rows, settings="column.id=Name"), ["eve", "using", CUTOFF])["id"] == [1, 1, 2]


def test_a_surveys_design_stays_in_the_table():
    women = [[*SILENT, 2, 1, 1], [*SILENT, 4, 2, 1], ["IUD", START, CUTOFF, None, None, 3, 3, 1]]
    study = register(*women, more=["Weight", "Cluster", "Stratum"], settings="weights=sampling")
    table = columns(study, ["w0", "using", CUTOFF, None, "random"])
    assert (table["sampling weight"], "women" in table) == ([6, 3], False)
    assert (len(set(table["cluster"])), len(set(table["stratum"]))) == (2, 1)


def test_a_row_of_several_women_keeps_their_number():
    study = register([*SILENT, 2], [*SILENT, 4], more=["Weight"], settings="weights=repeats")
    drawn, chosen = (columns(study, ["w0", "using", CUTOFF, None, sample]) for sample in ("random", None))
    assert (drawn["sampling weight"], drawn["women"], chosen["women"], "sampling weight" in chosen) == (
        [3],
        [2],
        [2, 4],
        False,
    )


VISITS = [
    ["a", START, "DMPA"],
    ["b", START, "DMPA"],
    ["c", START, "Pill"],
    ["c", day(60), "IUD"],
    ["d", ago(9), "DMPA"],
]


def test_an_answer_ends_her_lapse_and_a_change_of_method_is_a_switch():
    lines = [["a", "using", day(500)], ["b", "stopped", MONTH_4, "change"]]
    study = after_calls(log(*VISITS), [HEAD, *lines])
    assert (fates(study.episodes)[:2], study.overdue) == ([(17, "user"), (4, "change")], 0)
    assert study.episodes.links.switched.tolist() == [False, True, True, False, False]
    assert study.episodes.cover.due[:2].tolist() == [0, 0]
    assert sight_of(study).since[0] == day(500).toordinal()
    assert study.read_again(overdue="stopped") is study
    assert fates(study.read_again(analysis="use-all").episodes)[1] == (4, "user")


def test_a_pregnancy_in_a_month_is_put_at_its_end():
    women = [["IUD", date(2022, 1, 20), MONTH_4]] * 2
    table = columns(
        register(*women), ["w0", "stopped", "2022-06", "pregnant"], ["w1", "stopped", "2022-06", "pain"]
    )
    assert table["ordinal month"] == [6, 5]


def test_calls_cannot_be_added_twice_or_to_an_extended_analysis():
    lines = [HEAD, ["a", "using", CUTOFF]]
    with refused("calls-already"):
        after_calls(after_calls(log(*VISITS), lines), lines)
    with refused("calls-not-extended"):
        after_calls(log(*VISITS, settings="analysis=extended-all"), lines)


def test_ids_are_kept_and_a_column_with_an_error_hides_no_other():
    study = register([*SILENT, "#N/A", 20], more=["Tag", "Age"])
    assert columns(study) == {
        "id": ["w0"],
        "method": ["IUD"],
        "start": [START],
        "Age": [20],
        "ordinal month": [24],
        "status": ["user"],
    }
    assert list(columns(log(["w0", START, "DMPA"]))) == ["id", "method", "start", "ordinal month", "status"]


def test_in_the_range_the_women_who_were_called_and_not_reached_stand_for_the_rest():
    lines = [["w0", "using", CUTOFF, None, "random"], ["w1", "not reached", None, None, "random"]]
    everyone = after_calls(register(*[SILENT] * 6), [HEAD, *lines]).with_unfollowed().episodes
    assert (everyone.row.tolist(), everyone.design.weight.tolist()) == ([0, 1], [3, 3])


def test_a_heading_that_would_be_read_as_another_part_gives_way_to_its_own():
    study = read([["id", "Status", *HEADINGS[2:]], ["w0", *SILENT]], settings="column.method=Status")
    assert list(columns(study)) == ["id", "method", "start", "ordinal month", "status"]
