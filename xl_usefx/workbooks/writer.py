"""Making workbooks and sheets, and the one place where a value or a formula gets into a cell.

`put` keeps text as text, whoever typed it. Only `put_formula` writes something that a spreadsheet runs.
Wherever text is taken, it may be a `Message`: `storable` puts it into words.
"""

import re
from collections.abc import Iterable, Sequence
from copy import copy
from datetime import date
from math import isnan
from typing import Any

from openpyxl.cell.cell import Cell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.workbook import Workbook
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.views import Selection
from openpyxl.worksheet.worksheet import Worksheet

from xl_usefx.messages import Message, worded
from xl_usefx.workbooks.lettering import lines_of, width_for
from xl_usefx.workbooks.style import BODY, BOXED, CENTRED, DATE_FORMAT, HEADING, HEADING_FILL, WRAPPED

_UNSTORABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NOT_IN_A_NAME = re.compile(r"[\\/:?*\[\]]")
_LONGEST_NAME = 31
_LONGEST_TEXT = 32_767
_TALLEST_ROW = 409
_WIDEST_FOR_A_WORD = 24
_STYLE_LISTS = ("_fonts", "_fills", "_borders", "_alignments", "_protections")


class _KnownByIdentity(IndexedList):  # type: ignore[type-arg]
    """A workbook's list of fonts, say. openpyxl's own hashes a font anew for each cell, which is slow."""

    def __init__(self, parts: Iterable[object]) -> None:
        super().__init__(parts)
        self._places: dict[int, tuple[int, object]] = {}

    def add(self, part: object) -> int:
        if id(part) not in self._places:
            self._places[id(part)] = super().add(part), part  # kept, so that no other can take its id
        return self._places[id(part)][0]


def new_workbook(title: str) -> Workbook:
    """A workbook with no sheet yet."""
    workbook = Workbook()
    for name in _STYLE_LISTS:
        setattr(workbook, name, _KnownByIdentity(getattr(workbook, name)))
    workbook.remove(workbook.worksheets[0])
    workbook.properties.title = storable(title)
    workbook.properties.creator = "xl_usefx"
    return workbook


def new_sheet(workbook: Workbook, name: str, widths: Sequence[float], landscape: bool = False) -> Worksheet:
    """A sheet that prints one A4 page wide, with its name and the page number at the foot."""
    sheet: Worksheet = workbook.create_sheet(
        _NOT_IN_A_NAME.sub(" ", storable(name)).strip(" '")[:_LONGEST_NAME]
    )
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.paperSize = int(sheet.PAPERSIZE_A4)
    sheet.page_setup.orientation = "landscape" if landscape else "portrait"
    sheet.page_setup.fitToHeight = 0
    margins = sheet.page_margins
    margins.left = margins.right = margins.top = 0.55
    margins.bottom, margins.footer = 0.7, 0.35
    assert sheet.oddFooter is not None
    pages = Message("footer-page", "Page {page} of {pages}", page="&P", pages="&N")
    sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", storable(pages)
    return sheet


def put(
    sheet: Worksheet,
    row: int,
    column: int,
    value: str | float | date | None,
    font: Font | None = None,
    number_format: str | None = None,
) -> Cell:
    """Write a value. Text stays text, even "=1+1" or "#N/A"; NaN leaves the cell blank."""
    cell = sheet.cell(row, column)
    assert isinstance(cell, Cell)
    if isinstance(value, str):
        text = storable(value)
        cell.value = text or None
        if text:
            cell.data_type = "s"
        if text.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True  # and so it stays when someone edits the cell
    elif isinstance(value, date):
        cell.value, cell.number_format = value, DATE_FORMAT
    elif value is not None and not isnan(value):
        cell.value = value
    if font:
        cell.font = font
    if number_format:
        cell.number_format = number_format
    return cell


def dress(cell: Any, **parts: object) -> None:
    """Set a cell's font, border, fill, alignment or number_format."""
    for name, part in parts.items():
        setattr(cell, name, part)


def dress_alike(cells: Sequence[Any], **parts: object) -> None:
    """As `dress`, for many cells that have no style yet."""
    dress(cells[0], **parts)
    for cell in cells[1:]:
        cell._style = copy(cells[0]._style)


def put_formula(
    sheet: Worksheet,
    row: int,
    column: int,
    formula: str | ArrayFormula,
    font: Font | None = None,
    number_format: str | None = None,
) -> Cell:
    """Write a formula of our own, given without its "=". An `ArrayFormula` has the "=" in its text."""
    cell = put(sheet, row, column, None, font, number_format)
    cell.value = f"={formula}" if isinstance(formula, str) else formula
    return cell


def put_error(sheet: Worksheet, row: int, column: int, error: str) -> Cell:
    """Write an error value. One that not every spreadsheet knows becomes #VALUE!."""
    cell = put(sheet, row, column, None)
    cell.value = error if error in ("#REF!", "#DIV/0!", "#NAME?", "#N/A") else "#VALUE!"
    return cell


def storable(text: str) -> str:
    """The words of some text or a `Message`, without what a workbook cannot hold."""
    return _UNSTORABLE.sub(" ", worded(text)[:_LONGEST_TEXT])


def put_headings(sheet: Worksheet, row: int, headings: Sequence[str], first_column: int = 1) -> None:
    """A row of column headings, made tall enough for them."""
    for column, heading in enumerate(headings, first_column):
        cell = put(sheet, row, column, heading)
        dress(cell, font=HEADING, fill=HEADING_FILL, border=BOXED, alignment=CENTRED)
        make_room(sheet, row, heading, width_of(sheet, column, column), HEADING)


def put_paragraph(
    sheet: Worksheet, row: int, text: str, last_column: int, font: Font = BODY, first_column: int = 1
) -> Cell:
    """Text wrapped across merged columns, in a row made tall enough for it."""
    cell = put(sheet, row, first_column, text, font)
    dress(cell, alignment=WRAPPED)
    if last_column > first_column:
        merge(sheet, row, first_column, last_column)
    make_room(sheet, row, text, width_of(sheet, first_column, last_column), font)
    return cell


def merge(sheet: Worksheet, row: int, first_column: int, last_column: int) -> None:
    """Join cells of a row, and leave their borders as they are. openpyxl's own way redraws them, slowly."""
    sheet.merged_cells.ranges.add(CellRange(None, first_column, row, last_column, row))


def freeze(sheet: Worksheet, cell: str) -> None:
    """Keep in view the rows above a cell and the columns to its left."""
    # openpyxl adds selections each time that panes are frozen, and Excel allows only one for each pane.
    sheet.sheet_view.selection = [Selection()]
    sheet.freeze_panes = cell


def width_of(sheet: Worksheet, first_column: int, last_column: int) -> float:
    columns = range(first_column, last_column + 1)
    return sum(sheet.column_dimensions[get_column_letter(column)].width for column in columns)


def widen(sheet: Worksheet, column: int, text: str, font: Font = BODY) -> None:
    """Make a column wide enough for each word of some text, unless the word is very long."""
    dimensions = sheet.column_dimensions[get_column_letter(column)]
    needed = min(width_for(storable(text), font), _WIDEST_FOR_A_WORD)
    if text and needed > dimensions.width:
        dimensions.width = needed


def make_room(sheet: Worksheet, row: int, text: str, width: float, font: Font = BODY) -> None:
    """Make a row tall enough for wrapped text. Spreadsheets do not do this for merged cells."""
    size = font.size or 11
    lines = lines_of(storable(text), width, font)
    dimensions = sheet.row_dimensions[row]
    dimensions.height = min(max(dimensions.height or 0, lines * size * 1.3 + 2), _TALLEST_ROW)
