"""A sheet as XML. openpyxl writes all but the cells.

It would draft them in a temporary file, which patient data should stay out of; it stores no value beside a
formula; and it takes several times as long.
"""

from collections.abc import Mapping
from contextlib import closing
from datetime import date
from io import BytesIO
from math import isfinite, isnan
from typing import Any

from openpyxl.comments.comment_sheet import CommentRecord
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.xml.functions import Element, tostring

from xl_usefx.workbooks.writer import storable

# NaN is stored as #N/A, and None as empty text.
Value = str | float | bool | date | None
# The values of a sheet's formulas, by row and column.
Stored = Mapping[tuple[int, int], Value]


def sheet_xml(sheet: Any, stored: Stored | None) -> bytes:
    """With `stored`, every formula must have its value there. Without, none has a value."""
    around: Any = WorksheetWriter(sheet, BytesIO())
    with closing(around):
        around.write_top()
        around.xf.send(Element("sheetData"))
        rows = _rows(sheet, around.rows(), stored)  # before the tail, which lists their links and comments
        around.write_tail()
    sheet._rels = around._rels
    top, _, rest = around.read().partition(b"<sheetData")
    return b"".join((top, b"<sheetData>", rows.encode(), b"</sheetData>", rest.partition(b">")[2]))


def as_number_text(number: float) -> str:
    return repr(float(number)).removesuffix(".0")


def _rows(sheet: Any, rows: list[tuple[int, list[Any]]], stored: Stored | None) -> str:
    styles: dict[bytes, str] = {}
    parts = []
    for row, cells in rows:
        parts.append(f'<row r="{row}"{_attributes(sheet.row_dimensions.get(row, ()))}>')
        for cell in cells:
            key = cell._style.tobytes() if cell._style else b""
            if key not in styles:
                styles[key] = f' s="{cell.style_id}"' if cell.has_style else ""
            if cell.hyperlink:
                sheet._hyperlinks.append(cell.hyperlink)
            if cell._comment:
                sheet._comments.append(CommentRecord.from_cell(cell))
            if cell._value is not None:
                content = _content(cell, stored)
                parts.append(f'<c r="{get_column_letter(cell.column)}{row}"{styles[key]}{content}</c>')
            elif styles[key]:
                parts.append(f'<c r="{get_column_letter(cell.column)}{row}"{styles[key]}/>')
        parts.append("</row>")
    return "".join(parts)


def _content(cell: Any, stored: Stored | None) -> str:
    """From the cell's type to the end of its value."""
    value, formula = cell._value, ""
    if cell.data_type == "f":
        array, text = ("", value) if isinstance(value, str) else (_attributes(value), value.text)
        formula = f"<f{array}>{_escaped((text or '')[1:])}</f>"
    if stored and (cell.row, cell.column) in stored:
        value = stored[cell.row, cell.column]
    elif formula and stored is not None:
        raise LookupError(f"No value was given for the formula in {cell.parent.title}!{cell.coordinate}.")
    elif formula:
        return f">{formula}<v/>"
    elif cell.data_type == "e":
        return f' t="e"><v>{value}</v>'
    elif isinstance(value, str):
        spaces = ' xml:space="preserve"' if value != value.strip() else ""
        return f' t="inlineStr"><is><t{spaces}>{_escaped(value)}</t></is>'
    elif cell.data_type == "s":  # text in several fonts
        return f' t="inlineStr">{tostring(value.to_tree()).decode()}'
    kind, text = _stored_form(value)
    return f' t="{kind}">{formula}<v>{text}</v>'


def _stored_form(value: Value) -> tuple[str, str]:
    """The cell's type, and its value as the file spells it."""
    if value is None or isinstance(value, str):
        return "str", _escaped(storable(value or ""))
    if isinstance(value, bool):
        return "b", str(int(value))
    number = to_excel(value) if isinstance(value, date) else value  # type: ignore[no-untyped-call]
    if not isfinite(number):
        return "e", "#N/A" if isnan(number) else "#NUM!"
    return "n", as_number_text(number)


def _attributes(named: Any) -> str:
    return "".join(f' {name}="{value}"' for name, value in named)


def _escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
