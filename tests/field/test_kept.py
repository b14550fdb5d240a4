"""Each made-up file in kept/ gives the right value of index.csv, or asks where that allows a question."""

import csv
from pathlib import Path

import pytest

from tests.said import refused
from xl_usefx import UsefxError, read_files
from xl_usefx.reading.plan.advice import advice_in

KEPT = Path(__file__).parent / "kept"
with (KEPT / "index.csv").open(encoding="utf-8", newline="") as index:
    FILES = {row["file"]: row for row in csv.DictReader(index)}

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


@pytest.mark.parametrize("name", FILES)
def test_a_file_gives_its_right_value(name):
    row = FILES[name]
    settings = {"cutoff": row["cutoff"]} if row["cutoff"] else {}
    questions = _MOST_QUESTIONS if row["may_ask"] == "yes" else 0
    assert pytest.approx(float(row["right"]), abs=0.05) in figures(name, settings, questions)


def test_every_file_is_listed():
    assert {path.name for path in KEPT.iterdir()} == {*FILES, "index.csv"}


def test_spellings_of_one_method_are_one_group():
    assert len(read_files(KEPT / "method-spellings.csv", cutoff="2024-06-30").by("method")) == 1


def test_a_prescribed_method_that_is_not_known_is_asked_about(tmp_path):
    rows = [line.split(";") for line in (KEPT / "in-use-and-prescribed.csv").read_text("utf-8").splitlines()]
    rows[1:] = [[*row[:3], row[3] if row[3] in ("", "Nenhum") else "Xyzal"] for row in rows[1:]]
    (tmp_path / "log.csv").write_text("\n".join(map(";".join, rows)), "utf-8")
    with refused("method-unknown"):
        read_files(tmp_path / "log.csv", cutoff="2024-06-30")
