"""A workbook's bytes, with the value of each formula stored beside it.

Without them, Protected View, previews and every program that does not calculate show blanks.
"""

from collections.abc import Mapping, Sequence
from datetime import date

from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.workbook import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from xl_usefx.workbooks.saving import xlsx_bytes
from xl_usefx.workbooks.sheet_xml import Stored
from xl_usefx.workbooks.sheet_xml import Value as Value
from xl_usefx.workbooks.style import DATE_FORMAT
from xl_usefx.workbooks.writer import put

# By sheet name, then by cell ("B7"). An array formula's rows go under its first cell.
Values = Mapping[str, Mapping[str, Value | Sequence[Sequence[Value]]]]


def stored_bytes(workbook: Workbook, values: Values) -> bytes:
    """The .xlsx of a workbook. `values` must hold the value of every formula in it."""
    by_sheet = {sheet.title: _by_cell(sheet, values.get(sheet.title, {})) for sheet in workbook.worksheets}
    return xlsx_bytes(workbook, by_sheet)


def _by_cell(sheet: Worksheet, given: Mapping[str, Value | Sequence[Sequence[Value]]]) -> Stored:
    """One value for each cell. The cells under an array are made, so that they are written."""
    cells: dict[tuple[int, int], Value] = {}
    for address, value in given.items():
        top, left = coordinate_to_tuple(address)
        if isinstance(value, str) or not isinstance(value, Sequence):
            cells[top, left] = value
            continue
        for row, parts in enumerate(value, top):
            for column, part in enumerate(parts, left):
                cells[row, column] = part
                if (row, column) != (top, left):
                    put(sheet, row, column, 0)
    for place, value in cells.items():
        if isinstance(value, date) and sheet.cell(*place).number_format == "General":
            sheet.cell(*place).number_format = DATE_FORMAT
    return cells
