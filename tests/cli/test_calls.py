import csv
import json
from datetime import date
from pathlib import Path

import pytest
from openpyxl import load_workbook

from tests.call_lists import CUTOFF, NOT_REACHED, STOPPED, USING, clinic, ten_women, told_truly
from tests.said import refused
from tests.study.calls.test_evidence import LATER
from tests.study.test_likely import read, register
from xl_usefx import after_calls, read_rows, write_call_list
from xl_usefx.functions import CALL_LIST
from xl_usefx.study.calls.example import made_up_clinic
from xl_usefx.study.paper_example import PAPER_COUNTS

FORMAT_1 = Path(__file__).parent / "calls-format-1.xlsx"


def save(name, rows):
    with Path(name).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)


def fill(name, *answers):
    workbook = load_workbook(name)
    rows = list(workbook["Calls"].rows)
    top = next(number for number, row in enumerate(rows) if row[0].value == "id")
    for row, answer in zip(rows[top + 1 :], answers, strict=False):
        for cell, value in zip(row[-3:], answer, strict=True):
            cell.value = value or None
    workbook.save(name)


def text_in(name):
    return " ".join(
        str(cell) for sheet in load_workbook(name) for row in sheet.values for cell in row if cell
    )


def test_from_a_register_to_corrected_rates(usefx):
    save("ten.csv", ten_women())
    before = Path("ten.csv").read_bytes()
    assert "6 women are out of sight" in usefx("calls", "ten.csv", "-o", "calls.xlsx", "--sample", 3).out
    listed = text_in("calls.xlsx")
    assert all(words in listed for words in ("Private", "Speak only to the woman herself", "000 555 00"))
    assert len(load_workbook("calls.xlsx")["Calls"].data_validations.dataValidation) == 3
    assert "no woman who was reached" in usefx("rates", "ten.csv", "--calls", "calls.xlsx").err

    fill("calls.xlsx", USING, STOPPED, NOT_REACHED)
    run = usefx("rates", "ten.csv", "--calls", "calls.xlsx", "--format", "json")
    found = json.loads(run.out)
    assert found["rates"][0]["rate"] == pytest.approx(70)
    assert [found["calls"][name] for name in ("called", "reached", "not_reached")] == [3, 2, 1]
    assert "Called: 3. Reached: 2. Not reached: 1." in run.err
    assert Path("ten.csv").read_bytes() == before


def test_answers_are_never_written_over(usefx):
    save("ten.csv", ten_women())
    assert (
        usefx("calls", "ten.csv", "-o", "calls.xlsx").code
        == usefx("calls", "ten.csv", "-o", "calls.xlsx").code
        == 0
    )
    fill("calls.xlsx", USING)
    answers = Path("calls.xlsx").read_bytes()
    assert "with answers in it" in usefx("calls", "ten.csv", "-o", "calls.xlsx").err
    assert (
        "is one of the files that are read"
        in usefx("report", "ten.csv", "--calls", "calls.xlsx", "-o", "calls.xlsx").err
    )
    with refused("calls-has-answers"):
        write_call_list(read_rows(ten_women()), "calls.xlsx")
    assert Path("calls.xlsx").read_bytes() == answers


@pytest.mark.parametrize("log", [False, True])
def test_the_report_does_not_pretend_when_half_were_not_reached(usefx, log):
    rows, stops = clinic(5, 600, log)
    save("data.csv", rows)
    save("calls.csv", told_truly(CALL_LIST(rows, 60, cutoff=CUTOFF), stops, unreached=2))
    run = usefx("report", "data.csv", "--calls", "calls.csv", "--cutoff", CUTOFF, "-o", "report.xlsx")
    assert run.code == 0, run.err
    report = text_in("report.xlsx")
    for words in (
        "Called: 60. Reached: 30. Not reached: 30.",
        "Many women were not reached",
        "started, about",
    ):
        assert words in report
    for words in ("very likely lies", "Made-up name", "000 555", "episodes of use"):
        assert words not in report


def test_a_list_of_format_1_is_still_read():
    """Filled in with LibreOffice. Never make this file again."""
    study = after_calls(read_rows(ten_women()), FORMAT_1)
    assert study.life_table().net("side_effects").at(12).rate == pytest.approx(0.3)


def test_a_list_of_format_2_is_still_read():
    """Never make this file again. Each of the two who were reached stands for 15 of the 30 who matter."""
    study = after_calls(read(register("IUD") + LATER), FORMAT_1.with_name("calls-format-2.xlsx"))
    assert study.life_table().continuation().at(12).rate == pytest.approx(75 / 110)


def test_a_list_of_a_later_format_is_refused(tmp_path):
    workbook = load_workbook(FORMAT_1)
    workbook["Calls"]["A7"] = "xl_usefx call list 3"
    workbook.save(tmp_path / "calls.xlsx")
    with refused("calls-newer"):
        after_calls(read_rows(ten_women()), tmp_path / "calls.xlsx")


def test_a_name_that_looks_like_a_formula_stays_text(tmp_path):
    rows = ten_women()
    rows[5][1] = "=1+1"
    write_call_list(read_rows(rows), tmp_path / "calls.xlsx")
    cells = [cell for row in load_workbook(tmp_path / "calls.xlsx")["Calls"] for cell in row]
    assert [cell.data_type for cell in cells if cell.value == "=1+1"] == ["s"]


def test_the_demos_register_has_the_papers_tally_and_women_to_call():
    study = read_rows(made_up_clinic())
    assert study.cutoff == date(2024, 6, 30)
    assert study.counts().leaving.sum(axis=1).tolist() == PAPER_COUNTS.leaving.sum(axis=1).tolist()
    assert len(CALL_LIST(made_up_clinic())) > 50
