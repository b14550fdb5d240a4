from datetime import date, datetime, time, timedelta

import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment

from tests.reading.grid.files.samples import converted, saved, workbook_of
from tests.reading.grid.files.xlsb_writer import Formula, xlsb_bytes
from tests.said import refused
from xl_usefx.reading.grid.files.opening import read_grids

REGISTER = [
    [],
    [None, "Clínica", "start", "weight", "seen"],
    [None, "São João", date(2021, 3, 4), 1, True],
    [None, None, date(2020, 2, 29), 0.25, False],
    [None, None, 43_000, 0, " 007 "],
]
ERRORS = ["#REF!", "#DIV/0!", "#N/A", "#VALUE!", "#NAME?"]


@pytest.fixture
def read(tmp_path):
    """The grids of a file with these bytes. Its name says nothing of its format."""

    def grids(content, encoding=None):
        (tmp_path / "sample").write_bytes(content)
        return read_grids(tmp_path / "sample", encoding)

    return grids


@pytest.fixture
def refusal(read, tmp_path):
    """The message that a file with these bytes gets."""

    def message(content, encoding=None):
        with refused("cannot-read", name=str(tmp_path / "sample")) as error:
            read(content, encoding)
        assert "\n" not in error.value.message
        return error.value.message

    return message


@pytest.fixture(scope="session")
def workbooks(soffice, tmp_path_factory):
    """workbooks["xls"]["register"] is the bytes of that sample in that format."""
    folder = tmp_path_factory.mktemp("workbooks")
    books = {
        "register": _register(False),
        "register 1904": _register(True),
        "errors": _errors(),
        "times": _times(),
    }
    originals = {name: saved(book) for name, book in books.items()}
    files = {kind: converted(soffice, folder, originals, kind) for kind in ("xlsx", "xls", "ods")}
    layout = {
        "sheet": "Données",
        "merges": [(2, 4, 1, 1), (0, 0, 1, 4)],
        "hidden_sheets": {"Lists": [["a"]], "Empty": []},
    }
    files["xlsb"] = {
        "register": xlsb_bytes(REGISTER, **layout),
        "register 1904": xlsb_bytes(REGISTER, epoch_1904=True, **layout),
        "errors": xlsb_bytes(
            [[1, Formula(""), Formula("a"), Formula(2)], [], ERRORS, list(map(Formula, ERRORS))]
        ),
    }
    return files | {"openpyxl": originals}


def _register(epoch_1904):
    book = workbook_of(REGISTER, epoch_1904)
    sheet = book.active
    sheet.title = "Données"
    sheet.merge_cells("B3:B5")
    sheet.merge_cells("B1:E1")
    sheet["B2"].comment = Comment("#REF!", "")
    chart = BarChart()
    chart.add_data(Reference(sheet, range_string="Données!D3:D5"))
    sheet.add_chart(chart, "H2")
    book.create_sheet("Lists").append(["a"])
    book.create_sheet("Empty")
    book["Lists"].sheet_state = book["Empty"].sheet_state = "hidden"
    return book


def _errors():
    failing = ["=#REF!+1", "=1/0", "=NA()", '="a"+1', "=NOSUCHNAME"]
    return workbook_of([[1, '=""', '="a"', "=1+1"], [], ERRORS, failing])


def _times():
    book = workbook_of(
        [[0.125, time(6, 30), datetime(2021, 3, 4, 23, 30), timedelta(hours=36), 20_210_304, -5, 1e300]]
    )
    book.active["A1"].number_format = "0%"
    for cell in book.active["E1:G1"][0]:
        cell.number_format = "yyyy-mm-dd"
    return book
