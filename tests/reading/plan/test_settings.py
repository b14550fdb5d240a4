from datetime import date
from pathlib import Path

import pytest

from tests.registers import SOUND, day, outcomes, register
from tests.said import refused, saying
from xl_usefx import read_files
from xl_usefx.reading.grid.cells import grid_of
from xl_usefx.reading.plan.text import given_in, given_in_file, settings_of
from xl_usefx.study.plan_text import plan_bytes
from xl_usefx.study.questions import questions_about

FORMAT_1 = """\ufeff# Made up, and kept as it is: every later release must read it.\r
format = 1\r
cutoff = 03/04/2021\r
dates = dmy\r
column.start = Fecha de alta\r
"reason.a; b" = side_effects\r
reason.07 = Planning pregnancy\r
grace.Depo = 14\r
"""


@pytest.mark.parametrize(
    "settings",
    [
        "cutoff=2024-06-30; exposure=whole; strict=no; confidence=0.9",
        " Cutoff = 30/06/2024 ;EXPOSURE=Whole;strict=Non;confidence=90%;",
        "cutoff=June 2024\nexposure=whole\nstrict=FALSE\nconfidence=0,9",
        [
            ["Setting", "Value"],
            ["cutoff", 45473],
            ["exposure", "whole"],
            ["dates", None],
            ["strict", False],
            ["confidence", 0.9],
        ],
        [["cutoff=2024-06-30"], [None], ["exposure=whole; strict=no"], ["confidence=.9"]],
        {"cutoff": date(2024, 6, 30), "exposure": "whole", "strict": False, "confidence": 0.9, "dates": None},
    ],
)
def test_ways_of_giving_settings(settings):
    read = settings_of(given_in(settings))
    assert (read.cutoff, read.exposure, read.strict, read.confidence) == (
        date(2024, 6, 30),
        "whole",
        False,
        0.9,
    )


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("cutof=2024-06-30", saying("did-you-mean", word="cutoff")),
        ("exposure=full", saying("setting-not-a-choice", known=["half", "whole"])),
        ("exposure", saying("not-a-clause")),
        ("exposure=", saying("setting-needs-value")),
        ("confidence=95", saying("confidence-range")),
        ("cutoff=03/04/2024", saying("date-two-ways")),
        ("cutoff=today", saying("value-not-a-date")),
        ("exposure=half; exposure=whole", saying("setting-twice")),
        ("reason=pregnancy", saying("setting-incomplete", form="reason.WORD=STATUS")),
        ("reason.1=pregnency", saying("setting-not-a-choice", known="user")),
        ("column.begin=A", saying("setting-no-part")),
        ("grace.pill=-1", saying("setting-out-of-range", least=0)),
        ('sheet="A', saying("quote-not-closed")),
        ("format=3", saying("settings-newer")),
        ([["cutoff", "#REF!"]], saying("setting-is-error")),
        ([[3, "x"]], saying("settings-range-name")),
    ],
)
def test_wrong_settings(settings, message):
    with refused(message):
        settings_of(given_in(settings))


def test_a_settings_file_of_format_1(tmp_path):
    path = tmp_path / "settings.txt"
    path.write_text(FORMAT_1, encoding="utf-8", newline="")
    read = settings_of(given_in_file(path))
    assert (read.cutoff, read.column, read.grace) == (
        date(2021, 4, 3),
        {"start": "Fecha de alta"},
        {"dmpa": 14},
    )
    assert read.reason == {"a b": "side_effects", "7": "planning"}


def test_a_mistake_in_a_file_is_named_by_its_line(tmp_path):
    path = tmp_path / "settings.txt"
    path.write_text("format = 1\n\nreason.3 = ?\n")
    with refused("in-settings-line", file="settings.txt", number=3):
        given_in_file(path)


@pytest.mark.parametrize("word", [9, "=1+1", 'a "b"; c', "#3", "?"])
def test_a_draft_filled_in_explains_any_word(tmp_path, word):
    rows = register(["e", "IUD", day("2020-01-10"), None, day("2020-01-11"), word])
    draft = (
        plan_bytes(questions_about([[grid_of(rows)]], {"exposure": "whole"}))
        .decode("utf-8-sig")
        .replace("\r", "")
    )
    (line,) = (line for line in draft.splitlines() if line.endswith("= ?") and "reason." in line)
    path = tmp_path / "settings.txt"
    path.write_text(draft.replace(line, line[2:-1] + "expulsion"), encoding="utf-8")
    assert given_in_file(path)["exposure"] == "whole"
    assert outcomes(rows, given_in_file(path)) == [*SOUND, ("expulsion", 1)]


@pytest.mark.parametrize(
    ("plan", "data", "right"),
    [
        ("plan-format-2.txt", "log-ditto-client.csv", 1),
        ("plan-format-2.xlsx", "checkup-visit-type.csv", 0.65),
    ],
)
def test_a_plan_of_format_2(plan, data, right):
    """The plans are kept as they were written: every later release must follow them."""
    here = Path(__file__).parent
    study = read_files(here.parents[1] / "field" / "kept" / data, here / plan)
    assert study.life_table().continuation().at(12).rate == pytest.approx(right)
    assert "inferred" not in {each.basis for each in study.reading.decisions}


@pytest.mark.parametrize(
    "name", ["habit.end_for_all", "habit.repeats", "habit.numbers", "shape.choice", "shape.spread"]
)
def test_any_no_turns_a_decision_off_and_an_unknown_word_is_refused(name):
    family, word = name.split(".")
    for no in ("No", "non", "FALSE", "não"):
        assert getattr(settings_of(given_in(f"{name}={no}")), family) == {word: "no"}
    with refused("setting-not-a-choice"):
        settings_of(given_in(f"{name}=off"))
