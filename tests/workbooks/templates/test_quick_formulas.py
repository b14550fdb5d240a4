"""What keeps the long sheets quick in Calc. The times themselves are in the benchmark."""

import re

import pytest

from xl_usefx.reading.plan.settings import Settings
from xl_usefx.workbooks.templates.clinic.book import clinic
from xl_usefx.workbooks.templates.parts.entry_sheet import Filling
from xl_usefx.workbooks.templates.parts.formulas import is_slow_to_save, quick_to_save
from xl_usefx.workbooks.templates.visits.book import visit_log

pytestmark = pytest.mark.usefixtures("short_register")


def filled_down(sheet):
    """The formula of each column, by its name."""
    cells = (cell for row in sheet.iter_rows(max_row=30) for cell in row)
    return {
        sheet.cell(1, cell.column).value: cell.value.text[1:]
        for cell in cells
        if getattr(cell.value, "text", None)
    }


@pytest.fixture(scope="module")
def log():
    return visit_log(Filling(), (), Settings(), "")


def test_only_a_long_formula_is_rewritten_and_its_text_is_kept():
    assert quick_to_save("IF({a},1,2)") == "IF({a},1,2)"
    long = "+".join("1" * 9)
    assert (
        quick_to_save(f'IF(AND({{a}},{{b}}),"IF(, ",IF({{c}},{long},IFERROR(1,2)))')
        == f'CHOOSE(1+NOT(AND({{a}},{{b}})),"IF(, ",CHOOSE(1+NOT({{c}}),{long},IFERROR(1,2)))'
    )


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
