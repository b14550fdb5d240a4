"""What holds for every format of workbook."""

import subprocess
import sys
from datetime import date

import pytest

from tests.reading.grid.files.samples import converted, parts_of, rows_of, saved, workbook_of, zip_bytes
from tests.said import saying
from xl_usefx.reading.grid.cells import NO_STORED_VALUE, CellError

FORMATS = ["xlsx", "xls", "ods", "xlsb"]
REGISTER = [
    [None, None, None, None, None],
    [None, "Clínica", "start", "weight", "seen"],
    [None, "São João", date(2021, 3, 4), 1, "TRUE"],
    [None, "São João", date(2020, 2, 29), 0.25, "FALSE"],
    [None, "São João", 43_000, 0, "007"],
]


@pytest.mark.parametrize("epoch_1904", [False, True])
@pytest.mark.parametrize("kind", [*FORMATS, "openpyxl"])
def test_every_sheet_is_read_from_a1(workbooks, read, kind, epoch_1904):
    grids = read(workbooks[kind]["register 1904" if epoch_1904 else "register"])
    # On its way to .ods, LibreOffice makes numbers of these TRUE and FALSE.
    numbers = {"TRUE": 1, "FALSE": 0} if kind == "ods" else {}
    register = [[numbers.get(cell, cell) for cell in row] for row in REGISTER]
    assert [rows_of(grid) for grid in grids] == [register, [["a"]], []]
    assert [(grid.sheet, grid.hidden) for grid in grids] == [
        ("Données", False),
        ("Lists", True),
        ("Empty", True),
    ]
    assert {(grid.file, grid.epoch_1904, grid.delimiter) for grid in grids} == {("sample", epoch_1904, "")}
    assert grids[0].saved_as.endswith("(.xlsx)" if kind == "openpyxl" else f"(.{kind})")


def test_libreoffice_reads_what_the_xlsb_writer_writes(workbooks, soffice, tmp_path, read):
    again = converted(soffice, tmp_path, {"a.xlsb": workbooks["xlsb"]["register 1904"]}, "xlsx")
    assert rows_of(read(again["a.xlsb"])[0]) == REGISTER


@pytest.mark.parametrize("kind", FORMATS)
def test_errors_are_errors_and_empty_text_is_blank(workbooks, read, kind):
    errors = [CellError(text) for text in ("#REF!", "#DIV/0!", "#N/A", "#VALUE!", "#NAME?")]
    (grid,) = read(workbooks[kind]["errors"])
    assert rows_of(grid) == [[1, None, "a", 2, None], [None] * 5, errors, errors]


def test_formulas_that_were_never_calculated(workbooks, read):
    (grid,) = read(workbooks["openpyxl"]["errors"])
    assert grid.row(0) == [1, NO_STORED_VALUE, NO_STORED_VALUE, NO_STORED_VALUE, None]
    assert grid.row(3) == [NO_STORED_VALUE] * 5


@pytest.mark.parametrize("kind", ["openpyxl", "xls", "ods"])
def test_percents_times_and_impossible_dates(workbooks, read, kind):
    (grid,) = read(workbooks[kind]["times"])
    assert grid.row(0)[:3] == [0.125, "06:30:00", date(2021, 3, 4)]
    duration, *impossible = grid.row(0)[3:]
    assert isinstance(duration, str)
    assert len(impossible) == 3
    assert not any(cell is None or (isinstance(cell, date) and cell.year >= 1900) for cell in impossible)


def test_a_number_that_makes_calamine_panic_is_named_by_its_row(refusal, capfd):
    book = workbook_of([[], [None, 1], [None, 2, -1e300]])
    book.active["C3"].number_format = "yyyy-mm-dd"
    assert refusal(saved(book)) == saying("huge-date", row=3, sheet="Sheet")
    assert capfd.readouterr() == ("", "")


def test_a_merge_fills_its_first_column_and_adds_no_rows(read):
    book = workbook_of([["North", None, 1], [None, None, 2], ["South", None, 3]])
    book.active.merge_cells("A1:B2")
    book.active.merge_cells("A3:A40")
    assert rows_of(read(saved(book))[0]) == [["North", None, 1], ["North", None, 2], ["South", None, 3]]


def test_a_column_holds_its_own_values_in_their_order(read):
    (grid,) = read(saved(workbook_of([["b", "a"], ["c", "b"], ["b ", "a"]])))
    assert [column.values for column in grid.columns] == [[None, "b", "c"], [None, "a", "b"]]


def test_chart_sheets_are_passed_over(read):
    book = workbook_of([["#REF!"]])
    book.create_chartsheet("Chart", 0)
    assert [(grid.sheet, rows_of(grid)) for grid in read(saved(book))] == [("Sheet", [[CellError("#REF!")]])]


def test_a_workbook_with_macros(read):
    (grid,) = read(zip_bytes(parts_of(saved(workbook_of([[1]]))) | {"xl/vbaProject.bin": b"never run"}))
    assert (rows_of(grid), grid.saved_as) == ([[1]], "an Excel workbook (.xlsm)")


@pytest.mark.parametrize("python", [None, __file__])
def test_a_second_process_that_cannot_be_started(refusal, monkeypatch, python):
    monkeypatch.setattr(sys, "executable", python)
    assert refusal(saved(workbook_of([[1]]))) == saying("no-second-python")


def test_reading_does_not_load_openpyxl(tmp_path):
    workbook_of([[1]]).save(tmp_path / "a.xlsx")
    program = (
        "import sys; from xl_usefx.reading.grid.files.opening import read_grids; "
        "read_grids('a.xlsx'); print(*sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert "openpyxl" not in done.stdout.split()
