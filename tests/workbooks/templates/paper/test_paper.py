import pytest

from tests.workbooks.templates.books import values_of
from xl_usefx.core.paper_columns import COLUMNS, TABLES, paper_columns
from xl_usefx.study.paper_example import PAPER_COUNTS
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


def test_the_rules_on_the_one_sheet_give_the_papers_continuation(book):
    rows = [row[3:] for row in book["One sheet"].values]
    top = next(place for place, row in enumerate(rows) if row[0] == "A")
    exposed, share = (rule.split(" = ")[1].replace("−", "-").replace("÷", "/") for rule in rows[top][3:5])
    columns = paper_columns(PAPER_COUNTS)
    lines, entering, using = [], 700, 100
    for users, stops in zip(columns["V"][:12], columns["W"][:12], strict=True):
        line = {"A": users, "B": stops, "C": entering}
        line["D"] = eval(exposed, {}, line)
        line["E"] = eval(share, {}, line)
        line["F"] = using = using * line["E"]
        entering -= users + stops
        lines.append(list(line.values()))
    assert round(using, 1) == 65.9
    assert rows[top + 1] == pytest.approx(lines[0])
    assert rows[top + 2 : top + 14] == [(None,) * 6] * 12
