"""A study's own counts, what it remembers, and when it refuses."""

from dataclasses import replace

import pytest

from tests.said import codes, refused, saying
from tests.study.made_up import CUTOFF, MONTH_4, START, clinic, durations, log, read, register
from xl_usefx.reading.plan.problems import Option, Problem
from xl_usefx.study.likely import likely_of
from xl_usefx.study.sight import sight_of

SOUND = clinic(0, 5, 60)


def test_what_is_remembered_is_of_these_women_alone():
    study = register(*clinic(30), *clinic(0, method="Pill"))
    assert likely_of(study) is likely_of(study, month=12) is not likely_of(study, 6)
    assert study.whole() is study.where(" ") is study.read_again(analysis="use-first") is study
    assert sight_of(study) is sight_of(study)
    pills = study.by("method").pop("Pill")
    assert pills is study.by(["method"])["Pill"]
    assert (likely_of(pills).figure, sight_of(pills).women, pills.whole().women) == (
        pytest.approx(0.8),
        0,
        200,
    )
    assert study.where("start=2022").whole().filter == ""
    assert [name for name in ("_known", "_everyone", "_choices", "_read_again") if name in repr(study)] == []


def test_the_kind_of_data():
    tallied = read([["month", "user", "other"], [1, 5, 2]])
    assert (tallied.cutoff, tallied.weighted, tallied.overdue, tallied.episode_count) == (None, False, 0, 7)
    assert (durations(Weight=[2, 3]).weighted, durations(Age=[2, 3]).weighted) == (True, False)
    assert (register(*SOUND).cutoff, register(*SOUND).has_calls) == (CUTOFF, False)


def test_the_design_is_needed_only_where_a_woman_is_counted_twice_or_was_sampled():
    study = log(["a", START, "DMPA"], ["a", CUTOFF, "DMPA"], ["b", START, "Pill"], ["c", START, "Pill"])
    assert (study.sample is None, study.where("method=Pill").sample is None) == (False, True)
    assert durations("weights=sampling", Weight=[2.5, 3]).sample is not None


def test_the_first_problem_is_told_with_how_many_more_there_are():
    wrong = ["IUD", START, MONTH_4, MONTH_4]
    for words, more in ((["zzz"], []), (["zzz", "zzz", "qqq"], [2])):
        with refused("strict-no") as refusal:
            register(*SOUND * 5, *([*wrong, word] for word in words), settings="strict=yes").checked()
        told = refusal.value.message
        assert (told == saying(others=more), "more-problems" in codes(told)) == (True, bool(more))
        assert told == saying(rows="302")
    assert register(*SOUND, [*wrong, "zzz"]).checked().women == 61


def test_with_no_row_to_count_there_is_no_way_on():
    with refused("nothing-counted"):
        register(*SOUND, settings="cutoff=2020-01-01").checked()
    with refused("no-row-counted") as refusal:
        read([["month", "status"], [-3, "user"]]).checked()
    assert "was-left-out" not in codes(refusal.value.message)


def test_all_questions_are_asked_at_once_up_to_40_and_else_the_first_grave_problem_is_told():
    def told(*problems):
        study = register(["IUD", START, CUTOFF])
        with refused() as refusal:
            replace(study, reading=replace(study.reading, notes=problems)).checked()
        return refusal.value.message.split("; ")

    def grave(fault, *options):
        return Problem("", (), "", (), fault, "", "treated", True, options)

    assert told(grave("a"), grave("b")) == ["a"]
    assert told(grave("a"), *(grave(str(n), Option({})) for n in range(41))) == list(map(str, range(40)))
