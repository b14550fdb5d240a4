"""Tables with thin rules between their rows, and no grid."""

from collections.abc import Sequence
from datetime import date

from openpyxl.styles import Alignment, Border, Side

from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.page import Figure, Page

_THIN, _THICK = Border(bottom=Side("thin", color="A6A6A6")), Border(bottom=Side("medium", color=style.DARK))
_LEFT = Alignment(horizontal="left", vertical="center", wrap_text=True)
_RIGHT = Alignment(horizontal="right", vertical="center", wrap_text=True, indent=1)
_INDENT = "nn"  # as wide as the indent, which keeps one heading apart from the next


def put_headings(page: Page, headings: Sequence[str], words: int = 1) -> None:
    """The first `words` columns are of text, and the rest of numbers."""
    row = page.next_row()
    for column, heading in enumerate(headings, 1):
        indent = _INDENT * (column > words)
        for word in writer.storable(heading).split():
            writer.widen(page.sheet, column, word + indent, style.HEADING)
        cell = writer.put(page.sheet, row, column, heading)
        writer.dress(cell, font=style.HEADING, border=_THICK, alignment=_LEFT if column <= words else _RIGHT)
        width = writer.width_of(page.sheet, column, column) - len(indent)
        writer.make_room(page.sheet, row, heading, width, style.HEADING)


def put_line(
    page: Page,
    values: Sequence[str | date | Figure | None],
    words: int = 1,
    bold: bool = False,
    height: float = 16,
) -> None:
    sheet, row, font = page.sheet, page.next_row(), style.BOLD if bold else style.BODY
    sheet.row_dimensions[row].height = height
    for column, value in enumerate(values, 1):
        if isinstance(value, Figure):
            cell = writer.put(sheet, row, column, value.value, number_format=value.shown_as)
        else:
            cell = writer.put(sheet, row, column, value)
        writer.dress(cell, font=font, border=_THIN, alignment=_LEFT if column <= words else _RIGHT)
        if isinstance(value, str) and len(text := str(cell.value)) > 8:
            writer.make_room(sheet, row, text, 0.94 * writer.width_of(sheet, column, column), font)
