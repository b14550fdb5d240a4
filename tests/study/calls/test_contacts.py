"""How a woman is reached, and by which id she is found again. All names and numbers here are made up."""

import pytest

from tests.registers import HEADINGS
from tests.study.made_up import CUTOFF, MONTH_4, START, ago, day, days, log, read, register
from xl_usefx.study.calls.contacts import is_for_notes, sort_of
from xl_usefx.study.calls.listing import call_list
from xl_usefx.study.calls.women import women_of

SILENT = ["IUD", START, MONTH_4, None, None]


@pytest.mark.parametrize(
    ("heading", "cells", "sort"),
    [
        ("Contact no.", ["000 555 0001"], "telephone"),
        ("No. of phone", ["000 555 0001"], "telephone"),
        ("Contact", ["yes", 0], "consent"),
        ("Contact", ["yes", "000 555 0001"], "telephone"),
        ("Contact", [None], "telephone"),
        ("Phone", ["yes", "no"], None),
        ("Phone allowed", ["ask her"], "consent"),
        ("No contact", [1, "0"], "refusal"),
        ("Refuses calls", ["x"], "refusal"),
        ("Consent to insertion", ["yes"], None),
        ("Name 1", ["Ann"], "name"),
        ("Name and phone", ["Ann"], "name"),
        ("Name of school", ["Hill"], None),
        ("Mother's name", ["Ann"], None),
        ("Age", [20], None),
    ],
)
def test_what_a_column_holds(heading, cells, sort):
    (table,) = register(*([*SILENT, cell] for cell in cells), more=[heading]).ledger.pool.tables
    assert (sort_of(table, 6), sort_of(table, 1)) == (sort, None)


def test_notes():
    assert [is_for_notes(heading) for heading in ("Nurse's remarks", "Name")] == [True, False]


def test_her_names_are_joined_and_so_are_her_numbers():
    women = [
        [*SILENT, "Ann", "Okello", "555 001", "555 002"],
        [*SILENT, "Ann", "Ann", "55501", "none"],
        SILENT,
    ]
    lines = call_list(register(*women, more=["First name", "Surname", "Phone", "Mobile"])).rows()
    assert [line[1:3] for line in lines] == [["Ann Okello", "555 001, 555 002"], ["Ann", None], [None, None]]


def test_consent_is_asked_only_of_the_files_that_record_it_and_any_no_stands():
    answers = [["yes", None], ["yes", "no"], [None, None], [None, "✓"]]
    asked = [
        [*HEADINGS, "Consent", "OK to call"],
        *([f"a{n}", *SILENT, *each] for n, each in enumerate(answers)),
    ]
    may = women_of(read(asked, [HEADINGS, ["b", *SILENT]])).contacts.may_call
    assert may.tolist() == [True, False, False, True, True]


def test_her_latest_row_counts_though_its_episode_does_not():
    rows = [
        [*HEADINGS, "Phone"],
        ["a", "Pill", ago(50), CUTOFF, None, None, "555 002"],
        ["b", *SILENT, "555 003"],
    ]
    rows += [["a", *SILENT[:3], MONTH_4, "pain", "555 001"]]
    for settings, numbers in (
        ("", ["555 002", "555 003", "555 002"]),
        ("episodes=first", ["555 003", "555 002"]),
    ):
        women = women_of(read(rows, settings=settings))
        assert women.contacts.telephones(women.whole.chosen) == numbers


def test_a_missing_id_or_one_that_two_women_have_gets_her_rows_number():
    rows = [
        ["Register"],
        HEADINGS,
        ["a", *SILENT],
        ["-", *SILENT],
        ["B", "IUD", day(1), MONTH_4],
        ["B", "IUD", day(2), MONTH_4],
    ]
    assert list(women_of(read(rows)).ids.values()) == ["a", "#2", "B #3", "B #4"]
    assert list(women_of(read(rows[:4], [HEADINGS, [None, *SILENT]])).ids.values()) == ["a", "#1-2", "#2-1"]


def test_a_woman_is_known_by_her_last_episode_and_is_out_of_sight_since_her_supplies_ran_out():
    women = women_of(
        log(["A 1", START, "Pill"], ["A 1", day(300), "DMPA"], ["b", START, "Pill"], ["b", ago(9), "Pill"])
    )
    assert (women.places, days(women.since)[1]) == ({"a 1": 1, "b": 3}, day(391))
    lines = call_list(
        register(SILENT, ["DMPA", START, MONTH_4], ["DMPA", START, CUTOFF], ["IUD", START])
    ).rows()
    assert [(line[0], line[5], line[6]) for line in lines] == [
        ("w1", MONTH_4, day(191)),
        ("w0", MONTH_4, MONTH_4),
        ("w3", None, START),
    ]


def test_she_must_both_agree_and_not_refuse():
    women = [[*SILENT, consent, refusal] for consent in ("yes", "no") for refusal in ("yes", None)]
    assert women_of(register(*women, more=["Consent", "Do not call"])).contacts.may_call.tolist() == [
        0,
        1,
        0,
        0,
    ]


def test_a_list_carries_its_filter_and_has_a_seed_of_its_own():
    study = register(*[SILENT] * 9)
    assert call_list(study.where("method=IUD"), 1).rows()[0][8:10] == ["method=IUD", "random 1 of 9"]
    assert call_list(study, 9).rows() == call_list(study, 9, 1).rows() != call_list(study, 9, 2).rows()


def test_she_is_known_by_the_episode_that_has_lapsed_though_she_has_a_later_one():
    rows = [
        HEADINGS,
        ["a", "DMPA", START, ago(150)],
        ["a", "IUD", ago(20), CUTOFF],
        ["b", "DMPA", START, CUTOFF],
    ]
    assert women_of(read(rows)).ids == {0: "a", 2: "b"}
