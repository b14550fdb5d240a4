import pytest

from xl_usefx.core.counts import tally
from xl_usefx.core.paper_columns import COLUMNS
from xl_usefx.study.paper_example import PAPER_COUNTS
from xl_usefx.workbooks.paper_tables import FIRST_ROW, LETTER_ROW, RULE_ROW, add_paper_tables
from xl_usefx.workbooks.writer import new_workbook


def by_letter(counts, **options):
    """Each column's cells, from row 1 down, found by the letter printed over it."""
    sheets = add_paper_tables(new_workbook("Test"), counts, **options)
    return {cells[LETTER_ROW - 1].value: cells for sheet in sheets for cells in sheet.iter_cols()}


def test_the_tables_hold_the_papers_figures_in_the_papers_order(published):
    columns = by_letter(PAPER_COUNTS)
    assert list(columns) == [column.letter for column in COLUMNS]
    for row, printed in enumerate(published("tietze-lewit-III-2-to-5-rates"), FIRST_ROW - 1):
        for letter in printed.keys() - {"month"}:
            assert columns[letter][row].value == pytest.approx(float(printed[letter]), abs=2.5e-5)


def test_totals_are_as_printed():
    columns = by_letter(PAPER_COUNTS)
    printed = {"B": 546, "H": 700, "L": 685, "M": 4830, "O": 4487.5, "W": 154, "AA": 4403, "Q": None}
    assert {letter: columns[letter][-1].value for letter in printed} == printed


def test_rates_on_fewer_than_100_women_are_in_italics():
    rates = by_letter(PAPER_COUNTS)["CC"][FIRST_ROW - 1 : -1]
    assert [bool(cell.font.italic) for cell in rates] == [False] * 12 + [True] * 3


def test_whole_months_and_late_entry_are_said():
    counts = tally([2, 3], [0, 1], ["user", "other"], entry=[0, 1])
    columns = by_letter(counts, exposure="whole", note="=North")
    assert "whole months" in columns["Y"][RULE_ROW - 1].value
    assert [cell.value for cell in columns["Z"][FIRST_ROW - 1 : -1]] == [1, 2, 1]
    assert columns["T"][1].value.startswith("=North A woman who enters late")
    assert columns["T"][1].data_type == "s"


def test_a_report_holds_back_rates_on_fewer_than_25_women():
    columns = by_letter(PAPER_COUNTS, hold_back=True)
    assert [cell.value is None for cell in columns["CC"][-3:]] == [False, True, True]
    assert [cell.value for cell in columns["X"][-3:]] == [54, 22, 4830]
    assert [cell.value for cell in columns["QQ"][-2:]] == [14, "Total"]
    assert "fewer than 25 women are not shown" in columns["T"][1].value
    assert by_letter(tally([2], [0], ["other"]), hold_back=True)["QQ"][-1].value == "Total"
