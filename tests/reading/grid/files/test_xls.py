"""Records that LibreOffice does not write."""

from struct import pack

from tests.reading.grid.files.samples import biff, rows_of, xls_with
from tests.said import saying
from xl_usefx.reading.grid.cells import NO_STORED_VALUE, CellError

TEXT_FOLLOWS, EMPTY_TEXT = 0, 3


def _formula(column, result):
    return biff(0x06, pack("<3HB5xH6xHBH", 0, column, 0, result, 0xFFFF, 3, 0x1E, 1))


def _number(row, column, number):
    return biff(0x203, pack("<3Hd", row, column, 0, number))


def test_a_typed_error_and_a_boolean_share_a_record(read):
    cells = biff(0x205, pack("<3H2B", 0, 0, 0, 0x2A, 1)) + biff(0x205, pack("<3H2B", 0, 1, 0, 0, 0))
    assert rows_of(read(xls_with(cells))[0]) == [[CellError("#N/A"), "FALSE"]]


def test_a_formula_whose_text_is_missing(read):
    text = biff(0x207, b"\x02\0\0ab")
    cells = _formula(0, TEXT_FOLLOWS) + _formula(1, TEXT_FOLLOWS) + text + _formula(2, EMPTY_TEXT)
    (grid,) = read(xls_with(cells + _formula(3, TEXT_FOLLOWS)))
    assert rows_of(grid) == [[NO_STORED_VALUE, "ab", None, NO_STORED_VALUE]]


def test_xlwts_empty_text_is_not_a_result(read):
    (grid,) = read(xls_with(_formula(0, EMPTY_TEXT), settings=biff(0x5C, b"None".ljust(112))))
    assert rows_of(grid) == [[NO_STORED_VALUE]]


def test_a_stretch_of_zeros_does_not_pass_for_blank_rows(refusal):
    rows = [_number(row, 0, 1) for row in range(4)]
    assert refusal(xls_with(rows[0] + bytes(len(rows[1] + rows[2])) + rows[3])) == saying("is-damaged")


def test_the_numbers_of_a_chart_are_not_cells(read):
    chart = biff(0x809, pack("<HH12x", 0x600, 0x20)) + _number(0, 0, 99) + _number(1, 0, 99) + biff(0x0A)
    merge = biff(0xE5, pack("<5H", 1, 0, 1, 0, 0))
    (grid,) = read(xls_with(_number(0, 0, 1) + _number(1, 1, 2) + chart + merge))
    assert rows_of(grid) == [[1, None], [1, 2]]
