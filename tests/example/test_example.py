"""The example workbook: what it holds, and that LibreOffice calculates the same."""

import re
from datetime import date, datetime
from io import BytesIO
from math import isnan
from pathlib import Path
from typing import Annotated
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook
from openpyxl.worksheet.cell_range import CellRange

from xl_usefx.example.workbook import example_formulas, example_workbook
from xl_usefx.functions import FUNCTIONS
from xl_usefx.functions.declaration import Argument, worksheet_function

pytestmark = pytest.mark.slow

COMMITTED = Path(__file__).parents[2] / "templates" / "example.xlsx"
REGENERATE = "Run: python templates/regenerate.py"


@pytest.fixture(scope="module")
def formulas():
    return example_formulas()


@pytest.fixture(scope="module")
def generated(tmp_path_factory):
    path = tmp_path_factory.mktemp("example") / "example.xlsx"
    path.write_bytes(example_workbook())
    return path


def plain(value):
    """An answer, or a cell that openpyxl has read, in one form."""
    if isinstance(value, datetime):
        return value.date()
    if isinstance(value, float) and isnan(value):
        return "#N/A"
    return (value.ref, value.text) if hasattr(value, "ref") else "" if value is None else value


def alike(first, second):
    first, second = plain(first), plain(second)
    return first == (pytest.approx(second, rel=1e-8, abs=1e-9) if isinstance(second, float) else second)


def wrong_cells(workbook, formulas):
    wrong = []
    for formula in formulas:
        for places, answers in zip(CellRange(formula.cells).rows, formula.answer, strict=True):
            for place, answer in zip(places, answers, strict=True):
                cell = workbook[formula.sheet].cell(*place)
                if not alike(cell.value, answer):
                    wrong.append((formula.sheet, cell.coordinate, formula.text, cell.value, answer))
    return wrong


def contents(path, data_only):
    workbook = load_workbook(path, data_only=data_only)
    cells = {
        (sheet.title, cell.coordinate): cell.value for sheet in workbook for row in sheet for cell in row
    }
    return cells | {name: defined.attr_text for name, defined in workbook.defined_names.items()}


@pytest.mark.parametrize("values", [False, True])
def test_the_committed_workbook_is_what_the_generator_writes(generated, values):
    old, new = contents(COMMITTED, values), contents(generated, values)
    assert [place for place in old | new if not alike(old.get(place), new.get(place))] == [], REGENERATE
    with ZipFile(COMMITTED) as first, ZipFile(generated) as second:
        charts = [[name for name in book.namelist() if "charts/" in name] for book in (first, second)]
    assert charts[0] == charts[1] != [], REGENERATE


def test_every_answer_is_stored(generated, formulas):
    assert wrong_cells(load_workbook(generated, data_only=True), formulas) == []


def test_every_function_is_used_and_explained(generated, formulas):
    listed = [formula.text for formula in formulas if formula.sheet in ("Functions", *FUNCTIONS)]
    assert sorted(re.match(r"=(\w+)\(", text)[1] for text in listed) == sorted(FUNCTIONS)
    explained = dict(load_workbook(generated)["Functions"].iter_rows(min_row=5, max_col=2, values_only=True))
    assert explained == {name: function.help for name, function in FUNCTIONS.items()}


def test_a_new_function_appears_with_no_further_work(monkeypatch):
    anything = Annotated[object, Argument("Anything.", "text")]

    @worksheet_function('say "so"', None, date(2024, 2, 29))
    def ECHO(first: anything, second: anything = None, third: anything = None):
        """Gives it back."""
        return [["first", "third"], [first, third]]

    monkeypatch.setitem(FUNCTIONS, "ECHO", ECHO.declaration)
    content = example_workbook()
    formula = load_workbook(BytesIO(content))["ECHO"]["A5"].value
    assert plain(formula) == ("A5:B6", '=ECHO("say ""so""",,DATE(2024,2,29))')
    assert load_workbook(BytesIO(content), data_only=True)["ECHO"]["B6"].value == datetime(2024, 2, 29)


def test_libreoffice_calculates_every_answer(calc, generated, formulas):
    workbook = load_workbook(generated)  # openpyxl saves a formula without its value
    for formula in formulas:
        for place in list(CellRange(formula.cells).cells)[1:]:
            workbook[formula.sheet].cell(*place).value = None
    emptied = BytesIO()
    workbook.save(emptied)
    stored = load_workbook(emptied, data_only=True)
    assert {stored[f.sheet].cell(*place).value for f in formulas for place in CellRange(f.cells).cells} == {
        None
    }
    assert wrong_cells(calc.recalculate(emptied.getvalue()), formulas) == []


@pytest.mark.parametrize(
    ("sheet", "title", "heading", "table", "column", "scale", "within"),
    [
        (
            "Potter 1960",
            "Table 1",
            "Criterion sample",
            "potter-1960-table-1-delays",
            "criterion_sample",
            1,
            0,
        ),
        ("Potter 1963", "Table 4", "Observed", "potter-1963-table-4-rates", "observed", 1, 0.05),
        ("Potter 1963", "Table 4", "Adjusted", "potter-1963-table-4-rates", "adjusted", 1, 0.1),
        ("Sheps", "Table 1", "Mean", "sheps-table-1-exact", "mean", 1, 0.0002),
        ("Sheps", "Table 3", "15 women", "sheps-table-3-sample-size", "mean_n15", 1, 0.0002),
        ("Sheps", "Table 4", "N × bias, fixed", "sheps-table-4-fixed-stochastic", "n_bias_fixed", 1, 0.0002),
        (
            "Potter McCann",
            "Table 1",
            "No method: mode",
            "potter-mccann-sakoda-table-1-moments",
            "mode",
            1,
            0.001,
        ),
        ("Potter McCann", "Table 2", 0.75, "potter-mccann-sakoda-table-2-means", ".75", 1, 0.001),
        ("Potter McCann", "Table 3", 0.13, "potter-mccann-sakoda-table-3-frequencies", ".13", 1, 0.002),
        ("Potter McCann", "Table 4", 0.96, "potter-mccann-sakoda-table-4-conceiving", ".96", 100, 0.1),
        ("Tietze", "Net cumulative", "change", "tietze-lewit-III-2-to-5-rates", "BBB", 100, 0.005),
    ],
)
def test_the_sheets_show_the_papers_numbers(
    shown, published, sheet, title, heading, table, column, scale, within
):
    rows = next(rows for name, rows in shown.items() if name.startswith(sheet))
    section = next(place for place, row in enumerate(rows) if str(row[0]).startswith(title))
    top = next(place for place in range(section, len(rows)) if heading in rows[place])
    printed = [scale * float(row[column]) for row in published(table)]
    found = [row[rows[top].index(heading)] for row in rows[top + 1 : top + 1 + len(printed)]]
    assert found == pytest.approx(printed, abs=within)


@pytest.fixture(scope="module")
def shown(generated):
    return {sheet.title: list(sheet.values) for sheet in load_workbook(generated, data_only=True)}


def test_no_number_or_date_is_too_wide_for_its_column(generated):
    for sheet in load_workbook(generated, data_only=True):
        for cell in (cell for row in sheet for cell in row):
            if isinstance(cell.value, datetime):
                text = cell.value.date().isoformat()
            elif isinstance(cell.value, int | float):
                text = f"{cell.value:.{cell.number_format.partition('.')[2].count('0')}f}"
            else:
                continue
            assert len(text) < sheet.column_dimensions[cell.column_letter].width, (
                sheet.title,
                cell.coordinate,
            )
