"""Cells as programs other than LibreOffice write them, and repeated rows and cells."""

import pytest

from tests.reading.grid.files.samples import ods_cell, ods_row, ods_with, rows_of
from xl_usefx.reading.grid.cells import NO_STORED_VALUE, CellError

ZERO = 'office:value-type="float" office:value="0"'


@pytest.mark.parametrize(
    ("attributes", "content", "expected"),
    [
        ("", "", NO_STORED_VALUE),
        ('office:value-type="float"', "", NO_STORED_VALUE),
        ('office:value-type="string"', "", NO_STORED_VALUE),
        ("", "<office:annotation><text:p/></office:annotation>", NO_STORED_VALUE),
        ("", "<text:p/>", None),
        ('office:value-type="string" office:string-value=""', "", None),
        ('office:value-type="string"', "<text:p>a</text:p>", "a"),
        ('office:value-type="boolean" office:boolean-value="false"', "", "FALSE"),
        (ZERO, "", 0),
        (ZERO, "<text:p>###</text:p>", 0),
        (ZERO, "<text:p>#DIV/0!</text:p>", CellError("#DIV/0!")),
        (ZERO, "<text:p><text:span>Err:</text:span>502</text:p>", CellError("Err:502")),
        ('office:value-type="error" office:string-value="#N/A"', "<text:p>#N/A</text:p>", CellError("#N/A")),
    ],
)
def test_a_formula(read, attributes, content, expected):
    formula = f'<table:table-cell table:formula="of:=[.B1]" {attributes}>{content}</table:table-cell>'
    assert rows_of(read(ods_with(ods_row(formula, ods_cell(1))))[0]) == [[expected, 1]]


def test_repeats_keep_every_cell_in_its_place(read):
    formulas = '<table:table-cell table:formula="of:=1" table:number-columns-repeated="2"/>'
    rows = [
        ods_row(ods_cell(repeated=9), repeated=2),
        ods_row(ods_cell(repeated=2), ods_cell(7), formulas, repeated=2),
        ods_row(ods_cell(repeated=9), repeated=3),
        ods_row(ods_cell(), ods_cell(8, repeated=2)),
    ]
    blank, repeated = [None] * 5, [None, None, 7, NO_STORED_VALUE, NO_STORED_VALUE]
    (grid,) = read(ods_with("".join(rows)))
    assert rows_of(grid) == [blank] * 2 + [repeated] * 2 + [blank] * 3 + [[None, 8, 8, None, None]]
