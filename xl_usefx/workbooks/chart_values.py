"""A chart's own copy of the cells that it draws.

openpyxl writes none. Protected View, previews and telephones are reported to draw a chart from that copy alone.
"""

from collections.abc import Mapping
from datetime import date
from math import isfinite
from typing import Any

from openpyxl.utils.datetime import to_excel
from openpyxl.workbook import Workbook
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.xml.functions import SubElement

from xl_usefx.workbooks.sheet_xml import Stored, Value, as_number_text
from xl_usefx.workbooks.writer import storable

_LABELS = ("cat", "xVal", "tx")  # these may be words, which a chart must refer to as words


def copy_cells_into(chart: Any, workbook: Workbook, stored: Mapping[str, Stored]) -> None:
    """Give each reference in a chart's XML the values of its cells. `stored` has those of formulas, by sheet."""
    for holder, reference in [(a, b) for a in chart.iter() for b in a if b.tag in ("numRef", "strRef")]:
        values, number_format = _cells_at(reference.findtext("f"), workbook, stored)
        if holder.tag in _LABELS and any(value and isinstance(value, str) for value in values):
            reference.tag = "strRef"
        of_words = reference.tag == "strRef"
        del reference[1:]
        copy = SubElement(reference, "strCache" if of_words else "numCache")
        if not of_words:
            SubElement(copy, "formatCode").text = number_format
        SubElement(copy, "ptCount", val=str(len(values)))
        for place, value in enumerate(values):
            if text := _as_point(value, of_words):
                SubElement(SubElement(copy, "pt", idx=str(place)), "v").text = text


def _cells_at(address: str, workbook: Workbook, stored: Mapping[str, Stored]) -> tuple[list[Value], str]:
    """The values in a range, and the number format of the first."""
    title, _, cells = address.rpartition("!")
    title = title.removeprefix("'").removesuffix("'").replace("''", "'")
    sheet: Any = workbook[title]
    given = stored.get(title, {})
    places = list(CellRange(cells).cells)
    values = []
    for place in places:
        cell = sheet._cells.get(place)
        values.append(given.get(place, None if not cell or cell.data_type in "fe" else cell.value))
    first = sheet._cells.get(places[0])
    return values, first.number_format if first else "General"


def _as_point(value: Value, of_words: bool) -> str:
    """Empty where the chart has a gap."""
    if value is None or isinstance(value, str):
        return storable(value or "") if of_words else ""
    if isinstance(value, date):
        return f"{value:%Y-%m-%d}" if of_words else as_number_text(to_excel(value))  # type: ignore[no-untyped-call]
    return as_number_text(value) if isfinite(value) else ""
