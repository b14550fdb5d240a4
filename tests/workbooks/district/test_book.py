"""The district's report, and the commands that take a folder."""

import csv
import json
from io import BytesIO, StringIO

import pytest
from openpyxl import load_workbook

from tests.cli.conftest import usefx  # noqa: F401
from tests.district.made_up import clinic, codes, send, without, write
from tests.district.test_comparing import IMPLANTS, PILLS, study_of, table
from tests.district.test_gathering import UNCLEAR
from tests.workbooks.report.reports import every_part
from xl_usefx import UsefxError
from xl_usefx.cli.options import SettingsFlags
from xl_usefx.district.gathering import examine_district
from xl_usefx.district.joining import District
from xl_usefx.district.view import view_of
from xl_usefx.workbooks.district.book import district_report_bytes


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("district")
    write(folder / "Palm.csv", clinic(1, risk=2.5, mix=IMPLANTS, written=1))
    write(folder / "Teak.csv", clinic(2, mix=PILLS, written=0))
    send(write(folder / "own" / "Neem.csv", clinic(3, log=True)), folder, cutoff="2023-06-30")
    write(folder / "Mango.csv", without(clinic(4, mix=PILLS), "Last seen", "Age"))
    write(folder / "Olive.csv", clinic(5, women=9))
    write(folder / "Fig.csv", UNCLEAR)
    return folder


@pytest.fixture(scope="module")
def view(folder):
    return view_of(examine_district(folder, {}))


def text_of(sheet):
    return "\n".join(cell for row in sheet.values for cell in row if isinstance(cell, str))


def test_it_says_whom_to_visit_and_why(view):
    visit, why = view.answer
    assert (visit.code, visit.facts["names"]) == ("district-visit", "Palm")
    assert {"adjusted-against", "district-worst-method"} <= codes(why)
    palm = [line.group for line in view.comparison.lines].index("Palm")
    line, methods = view.comparison.lines[palm], view.methods_of(palm)
    assert sum(each.observed for each in methods) == line.observed
    assert sum(each.expected for each in methods) == pytest.approx(line.expected)


def test_each_file_that_cannot_be_counted_or_judged_is_named(view):
    for code, name in {
        "district-needs-answer": "Fig.csv",
        "adjusted-cannot-show": "Mango",
        "adjusted-too-small": "Olive",
        "district-late": "Neem",
    }.items():
        assert [name in caution for caution in view.cautions if code in codes(caution)] == [True]


def test_a_clinic_that_cannot_show_stops_takes_no_figure_from_the_district(view):
    assert view.leaves_out_unseen
    assert all(each.district.has_figure for each in view.methods_of(0))


def test_the_table_of_records(view):
    records = {each.name: each for each in view.records}
    assert [records[name].source.code for name in ("Neem", "Palm")] == [
        "district-share-file",
        "kind-register",
    ]
    assert [(records[name].up_to, records[name].late) for name in ("Neem", "Palm")] == [
        ("2023-06", True),
        ("2023-12", False),
    ]
    assert [records[name].stops_written for name in ("Palm", "Teak")] == [1, 0]
    assert [records[name].with_age for name in ("Palm", "Mango")] == [1, 0]


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "pt"])
def test_the_workbook_has_its_pages_and_no_woman(folder, language):
    content = district_report_bytes(examine_district(folder, {"language": language}))
    first, comparison, trend, records, *clinics = load_workbook(BytesIO(content)).worksheets[:2] + [
        sheet for sheet in load_workbook(BytesIO(content)).worksheets[2:] if sheet.sheet_state == "visible"
    ]
    assert [sheet.title for sheet in clinics] == ["Mango", "Neem", "Olive", "Palm", "Teak"]
    assert [len(sheet._charts) for sheet in (first, comparison, trend, records, clinics[3])] == [
        1,
        1,
        1,
        0,
        1,
    ]
    named = [name in text_of(first) for name in ("Palm", "Fig.csv", "Teak.csv")]
    assert named == [True] * 3
    assert text_of(first).count("Teak") == 1  # for writing no stop at all, and not as a clinic to visit

    assert "Teak" not in text_of(clinics[3])
    assert "amina" not in every_part(content)


@pytest.mark.slow
def test_one_register_with_a_column_of_clinics_and_any_names_for_them():
    names = {"Palm": "History", "Teak": "=A1/[b]", "Neem": "Trend", "Acacia": "ask 0722555123"}
    rows = [[row[0], names.get(row[1], row[1]), *row[2:]] for row in table(*[{"women": 60}] * 4)]
    content = district_report_bytes(study_of(rows))
    assert {"History (2)", "=A1  b", "Trend (2)", "Group 1 (withheld)"} <= {
        *load_workbook(BytesIO(content)).sheetnames
    }
    assert "0722" not in every_part(content)


def test_one_clinic_left_in_a_folder_has_a_report_but_one_register_has_none(tmp_path):
    write(tmp_path / "Palm.csv", clinic(1, women=60))
    write(tmp_path / "Fig.csv", UNCLEAR)
    assert codes(*view_of(examine_district(tmp_path, {})).answer) == {"adjusted-none-judged"}
    assert district_report_bytes(examine_district(tmp_path, {}))
    with pytest.raises(UsefxError) as error:
        district_report_bytes(study_of(clinic(1, women=60)))
    assert error.value.message.code == "district-no-clinics"


def test_data_with_no_dates_has_no_trend():
    rows = [
        ["clinic", "month", "user", "other"],
        ["A", 2, 0, 60],
        ["A", 13, 40, 0],
        ["B", 2, 0, 20],
        ["B", 13, 80, 0],
    ]
    book = load_workbook(BytesIO(district_report_bytes(study_of(rows))))
    assert [sheet.title for sheet in book if sheet.sheet_state == "visible"][2:] == ["Records", "A", "B"]


def rows_in(run):
    assert run.code == 0, run.err
    return list(csv.DictReader(StringIO(run.out)))


@pytest.mark.slow
def test_compare_prints_a_table_csv_or_json(usefx, folder):  # noqa: F811
    verdicts = {
        row["group"]: row["verdict"]
        for row in rows_in(usefx("compare", folder, "--by", "file", "--format", "csv"))
    }
    assert verdicts == {"Mango": "", "Neem": "", "Olive": "", "Palm": "more", "Teak": ""}
    document = json.loads(usefx("compare", folder, "--format", "json").out)
    assert {each["group"]: each["verdict"] for each in document["groups"]} == verdicts
    assert [each["period"] for each in document["trend"]] == ["2021", "2022", "2023"]
    run = usefx("compare", folder)
    assert ("Palm" in run.out, "Fig.csv" in run.err) == (True, True)
    assert usefx("compare", folder, "--strict", "yes").code == 1


def test_named_files_are_read_apart_when_the_call_speaks_of_them(usefx, folder):  # noqa: F811
    files = folder / "Palm.csv", folder / "own" / "Neem.csv"
    assert {row["group"] for row in rows_in(usefx("rates", *files, "--by", "file", "--format", "csv"))} == {
        "all",
        "Palm",
        "Neem",
    }
    chosen = rows_in(usefx("rates", *files, "--where", "file=Palm", "--format", "csv"))
    assert chosen[0] == rows_in(usefx("rates", files[0], "--format", "csv"))[0]
    assert not isinstance(SettingsFlags(None, (), {}).examine((files[0], folder / "Teak.csv")), District)


def test_a_column_headed_file_keeps_its_meaning(usefx, tmp_path):  # noqa: F811
    heading, *rows = clinic(1, women=40)
    write(tmp_path / "a.csv", [[*heading, "File"], *([*row, "XY"[n % 2]] for n, row in enumerate(rows))])
    assert {row["group"] for row in rows_in(usefx("rates", "a.csv", "--by", "file", "--format", "csv"))} == {
        "all",
        "X",
        "Y",
    }


@pytest.mark.slow
def test_a_clinic_sends_its_file_and_the_other_commands_take_it(usefx, folder, tmp_path):  # noqa: F811
    assert usefx("share", folder / "Palm.csv", "-o", "Palm share.xlsx").code == 0
    for command in (
        ["report", "-o", "a.xlsx", "--by", "file"],
        ["report", "-o", "b.xlsx", "--for", "district"],
        ["rates"],
    ):
        assert usefx(*command, "Palm share.xlsx", folder / "Teak.csv").code == 0
    assert "Palm" in text_of(load_workbook(tmp_path / "a.xlsx").worksheets[0])


def test_a_due_list_is_of_the_registers_alone(usefx, folder, tmp_path):  # noqa: F811
    run = usefx("due", folder, "-o", "due.csv", "--where", "file=Palm|Teak", "--as-of", "2023-12-31")
    assert (run.code, "Neem share.xlsx" in run.err) == (0, True)
    listed = (tmp_path / "due.csv").read_text(encoding="utf-8-sig")
    assert ["Teak" in listed, "Mango" in listed] == [True, False]


def test_no_output_replaces_a_file_of_the_folder(usefx, folder):  # noqa: F811
    assert usefx("report", folder, "--for", "district", "-o", folder / "Neem share.xlsx").code == 2
