"""Each made-up file in kept/ gives the right value of index.csv, or asks where that allows a question."""

import csv
from pathlib import Path

import pytest

from xl_usefx import UsefxError, read_files
from xl_usefx.reading.plan.advice import advice_in

KEPT = Path(__file__).parent / "kept"
with (KEPT / "index.csv").open(encoding="utf-8", newline="") as index:
    FILES = {row["file"]: row for row in csv.DictReader(index)}

NOT_YET_READ = {
    "carried-forward-1-january.xlsx",
    "checkup-quantity-0.csv",
    "checkup-visit-type.csv",
    "cht-home-visit.csv",
    "doses-taken-home.csv",
    "drishti-method-change.csv",
    "ids-repeat-across-clinics.csv",
    "in-use-and-prescribed.csv",
    "log-card-forgotten.csv",
    "log-id-prefix-dropped.csv",
    "log-numbers-restart-each-year.csv",
    "nhmis-in-out.csv",
    "nhmis-injectables.csv",
    "openfn-household-visits.csv",
    "overlapping-exports.csv",
    "peru-his-codes.csv",
    "pill-pack-of-35.csv",
    "register-numbers-restart-each-year.csv",
    "swahili-removal-date.csv",
    "three-month-ring.csv",
}
_MOST_QUESTIONS = 2


def figures(name, settings, questions):
    """The figure; or, if there is a question, the figure under each answer that it offers."""
    try:
        study = read_files(KEPT / name, settings)
    except UsefxError as question:
        answers = {(each.name, each.value) for each in advice_in(question.message)}
        return [
            figure
            for key, value in sorted(answers)
            if questions and key not in settings
            for figure in figures(name, settings | {key: value}, questions - 1)
        ]
    return [100 * study.life_table().continuation().at(int(FILES[name]["month"])).rate]


@pytest.mark.parametrize(
    "name",
    [pytest.param(name, marks=[pytest.mark.xfail(strict=False)] * (name in NOT_YET_READ)) for name in FILES],
)
def test_a_file_gives_its_right_value(name):
    row = FILES[name]
    settings = {"cutoff": row["cutoff"]} if row["cutoff"] else {}
    questions = _MOST_QUESTIONS if row["may_ask"] == "yes" else 0
    assert pytest.approx(float(row["right"]), abs=0.05) in figures(name, settings, questions)


def test_every_file_is_listed():
    assert {path.name for path in KEPT.iterdir()} == {*FILES, "index.csv"}


def test_spellings_of_one_method_are_one_group():
    assert len(read_files(KEPT / "method-spellings.csv", cutoff="2024-06-30").by("method")) == 1
