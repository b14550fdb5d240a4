import pytest

from tests.workbooks.templates.books import values_of
from xl_usefx.core.paper_columns import COLUMNS, TABLES
from xl_usefx.workbooks.templates.names import template_bytes


@pytest.fixture(scope="module")
def book():
    return values_of(template_bytes("paper", 18))


def test_the_tables_are_blank_under_their_rules(book):
    columns = [
        cells for table in TABLES for cells in book[table.replace("/", "-")].iter_cols(values_only=True)
    ]
    assert [cells[3:5] for cells in columns] == [(column.rule, column.letter) for column in COLUMNS]
    assert {cells[5:23] for cells in columns} == {tuple(range(1, 19)), (None,) * 18}


def test_it_is_black_and_white(book):
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.fill.fill_type for cell in cells} == {None}
    assert {cell.font.color.rgb[2:] for cell in cells if cell.value} == {"000000"}


def test_the_ordinal_months_are_those_of_appendix_2(book):
    months = [row[-1] for row in book["Ordinal month"].values if isinstance(row[-1], int)]
    assert months == [1, 5, 4, 2, 17, 4, 11, 14]


def test_the_example_comes_to_the_papers_rates(book):
    rows = {row[0]: row[3:] for row in book["Example rates"].values}
    assert rows["Net: Pregnancies"] == ("3.6", 14, "1.7", "5.5")
    assert rows["Net: Protection not needed"] == ("1.5", 5, "0.5", "3.5")
    assert [rows[name][0] for name in ("All terminations", "Continuation", "Gross: Pregnancies")] == [
        "34.1",
        "65.9",
        "4.4",
    ]
