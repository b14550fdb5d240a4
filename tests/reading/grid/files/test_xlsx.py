"""Worksheet XML as different programs write it."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.reading.grid.files.samples import SHEET, rows_of, xlsx_parts, xlsx_with, zip_bytes
from xl_usefx.reading.grid.cells import NO_STORED_VALUE, CellError, column_letter
from xl_usefx.reading.grid.files.survey import Area, SheetSurvey
from xl_usefx.reading.grid.files.xlsx_cells import CellSearch

# What follows a cell's address, and what the cell holds.
CELLS = {
    "><v>5</v></c>": 5,
    ' s="0"/>': None,
    ' s="0"></c>': None,
    ' t="inlineStr"><is><t>say t="e"</t></is></c>': 'say t="e"',
    ' t="e"><v>#REF!</v></c>': CellError("#REF!"),
    ' t="e" s="0" vm="1"><f>A1</f><v>#SPILL!</v></c>': CellError("#SPILL!"),
    " t='e'><v>#NULL!</v></c>": CellError("#NULL!"),
    ' t="e"><v></v></c>': CellError("#ERROR!"),
    '><f>IF(A1="e",1,2)</f><v>2</v></c>': 2,
    '><f t="shared" si="0"/><v>0</v></c>': 0,
    ' t="str"><f>""</f><v></v></c>': None,
    ' t="str"><f t="shared" si="0"/><v/></c>': None,
    ' t="str" s="0"><f>""</f><v /></c>': None,
    ' t="str"><f>" a"</f><v xml:space="preserve"> a</v></c>': "a",
    ' t="str"><f>""</f></c>': NO_STORED_VALUE,
    "><f>1+1</f></c>": NO_STORED_VALUE,
    "><f>1+1</f><v></v></c>": NO_STORED_VALUE,
    "><f>1+1</f><v /></c>": NO_STORED_VALUE,
    '><f t="shared" si="0"/></c>': NO_STORED_VALUE,
    "><v>NaN</v></c>": CellError("#NUM!"),
}
SPELLINGS = {
    "usual": lambda xml: xml,
    "no addresses": lambda xml: re.sub(rb' r="\w+"', b"", xml),
    "address last": lambda xml: re.sub(rb'<c( r="\w+")([^>/]*)', rb"<c\2\1", xml),
    "single quotes": lambda xml: re.sub(rb"<c [^>]*", lambda tag: tag[0].replace(b'"', b"'"), xml),
    "indented": lambda xml: re.sub(rb"<(c |/c>|f|v|row)", rb"\r\n  <\1", xml),
    "prefixed": lambda xml: re.sub(rb"<(/?)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
}


def _row(number, cells):
    written = "".join(f'<c r="{column_letter(index)}{number}"{cell}' for index, cell in enumerate(cells))
    return f'<row r="{number}">{written}</row>'


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_each_kind_of_cell(read, spelling):
    parts = xlsx_parts(_row(1, CELLS) + _row(2, CELLS))
    (grid,) = read(zip_bytes(parts | {SHEET: SPELLINGS[spelling](parts[SHEET])}))
    assert rows_of(grid) == [list(CELLS.values())] * 2


@given(
    st.dictionaries(
        st.integers(1, 1_048_576), st.lists(st.sampled_from(list(CELLS)), max_size=30), max_size=5
    )
)
def test_the_quick_search_and_the_full_one_find_what_was_written(rows):
    written = [(row, column, cell) for row in sorted(rows) for column, cell in enumerate(rows[row])]
    filled = [
        (row, column + 1) for row, column, cell in written if "<v" in cell or "<f" in cell or "<is" in cell
    ]
    errors = [
        (Area(row - 1, column), CELLS[cell])
        for row, column, cell in written
        if isinstance(CELLS[cell], CellError) and "NaN" not in cell
    ]
    expected = SheetSurvey(
        "", *(max((place[axis] for place in filled), default=0) for axis in (0, 1)), errors
    )
    xml = "".join(_row(row, rows[row]) for row in sorted(rows)).encode()
    for spelling in ("usual", "single quotes"):
        found = SheetSurvey("")
        CellSearch(found, placeholders=False).take(SPELLINGS[spelling](xml))
        assert found == expected


@pytest.mark.slow
@pytest.mark.parametrize("spelling", ["usual", "no addresses", "prefixed"])
def test_no_error_is_lost_between_blocks(read, spelling):
    cells = ["><v>1</v></c>", ' t="e"><v>#N/A</v></c>']
    parts = xlsx_parts("".join(_row(number, cells) for number in range(1, 40_001)))
    (grid,) = read(zip_bytes(parts | {SHEET: SPELLINGS[spelling](parts[SHEET])}))
    assert (grid.height, grid.columns[1].values) == (40_000, [None, CellError("#N/A")])
    assert grid.columns[1].codes.all()


def test_an_uncalculated_array_formula_marks_all_its_cells(read):
    (grid,) = read(xlsx_with(_row(1, ['><f t="array" ref="A1:B3">C1:D3</f><v/></c>'])))
    assert rows_of(grid) == [[NO_STORED_VALUE] * 2] * 3


@pytest.mark.parametrize(("recalculate", "expected"), [(b"1", NO_STORED_VALUE), (b"0", 0)])
def test_xlsxwriters_zero_is_not_a_result(read, recalculate, expected):
    parts = xlsx_parts(_row(1, ["><f>6*2</f><v>0</v></c>", "><f>6*2</f><v>12</v></c>", "><v>0</v></c>"]))
    book = parts["xl/workbook.xml"].replace(b"<workbookPr", b'<fileVersion rupBuild="4505"/><workbookPr')
    parts["xl/workbook.xml"] = book.replace(b'fullCalcOnLoad="1"', b'fullCalcOnLoad="%s"' % recalculate)
    assert rows_of(read(zip_bytes(parts))[0]) == [[expected, 12, 0]]


def test_part_names_in_another_case_and_with_backslashes(read):
    parts = xlsx_parts(_row(1, [' t="e"><v>#N/A</v></c>']))
    parts["xl\\worksheets\\Sheet1.xml"] = parts.pop(SHEET)
    assert rows_of(read(zip_bytes(parts))[0]) == [[CellError("#N/A")]]
