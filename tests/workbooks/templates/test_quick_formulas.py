"""What keeps the long sheets quick in Calc. The times themselves are in the benchmark."""

import re
from itertools import product
from random import Random

import pytest
from openpyxl import Workbook

from tests.workbooks.templates.books import assert_same_values, finished, values_of
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.workbooks.templates.clinic.book import clinic
from xl_usefx.workbooks.templates.parts.columns import add_columns, over_all_rows
from xl_usefx.workbooks.templates.parts.entry_sheet import Filling
from xl_usefx.workbooks.templates.parts.formulas import TOKEN
from xl_usefx.workbooks.templates.visits.book import visit_log

pytestmark = pytest.mark.usefixtures("short_register")


def filled_down(sheet):
    """The formula of each column that is no array, by its name."""
    cells = (cell for row in sheet.iter_rows(max_row=30) for cell in row)
    return {
        sheet.cell(1, cell.column).value: cell.value.text[1:]
        for cell in cells
        if getattr(cell.value, "text", None) and dict(cell.value)["t"] == "shared"
    }


@pytest.fixture(scope="module")
def log():
    return visit_log(Filling(), (), Settings(), "")


def is_slow_to_save(formula):
    """Calc saves each cell's formula on its own. It takes several times as long if there is an IF or an INDEX
    among more than 32 names, numbers and signs.
    """
    tokens = TOKEN.findall(formula)
    return not {"IF(", "INDEX("}.isdisjoint(tokens) and sum(1 + (it[1:].endswith("(")) for it in tokens) > 32


@pytest.mark.parametrize("formula", ["$B3+$C2", "SUM($B2)", "INDEX(days,$B2)", "N($B2)", "MAX($B2:$B3)"])
def test_no_array_is_made_of_what_looks_past_its_row(formula):
    assert over_all_rows(formula, range(2, 9)) is None


def test_an_array_gives_each_row_what_its_own_formula_gives(recalculated):
    """Seeded formulas, on numbers of each sign. The stored values are worked out row by row."""
    chance, rows = Random(1), range(2, 29)

    def formula(depth):
        if not depth:
            return chance.choice(["{a}", "{b}", "{c}", "{a}-{b}", "2"])
        shapes = [
            "1*AND(@,@>@)",
            "MOD(@,2)",
            "1*OR(@,@,@<0)",
            "MIN(@,@)",
            "MAX(@,@,@)",
            "IF(@,@,@)",
            "IF({a},@/{a},@)",
        ]
        return re.sub("@", lambda _: formula(depth - 1), chance.choice(shapes))

    columns = dict(zip("abc", zip(*product(["-1", "0", "3"], repeat=3), strict=True), strict=True))
    columns |= {f"own{number}": formula(2) for number in range(30)}
    workbook = Workbook()
    sheet = add_columns(workbook, "Rows", "row", "row", rows, columns, as_arrays=True)
    assert [dict(cell.value)["t"] for cell in sheet[2][4:]] == ["array"] * 30
    content = finished(workbook)
    assert_same_values(values_of(content), recalculated({"arrays": content})["arrays"])


def test_the_long_sheets_are_quick_to_save(log):
    register = clinic(2, Filling(), Settings(), "")
    sheets = (register["Rows"], register["Parts"], log["Rows"], log["Uses"])
    slow = [name for sheet in sheets for name, it in filled_down(sheet).items() if is_slow_to_save(it)]
    assert slow == ["use_finding"]  # it must have an IF


def test_all_that_an_entry_needs_of_the_uses_has_an_if(log):
    formulas, needed = filled_down(log["Uses"]), ["use_next", "use_finding"]
    for name in needed:
        assert re.search(r"\bIF\(", formulas[name]), name
        used = {log["Uses"][f"{letter}1"].value for letter in re.findall(r"\$([A-Z]+)", formulas[name])}
        needed += used - {"place", *needed}
    assert "use_key" in needed
