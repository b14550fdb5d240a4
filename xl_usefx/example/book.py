"""A workbook that remembers each formula put in it, with the answer that the formula must give."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from math import floor, isnan, log10

from openpyxl.styles import Alignment
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.worksheet import Worksheet

from xl_usefx.example.terms import Term
from xl_usefx.functions.declaration import Table, Value
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.stored import stored_bytes

_NUMBER = Alignment(horizontal="right", vertical="center")
_TEXT = Alignment(horizontal="left", vertical="center", wrap_text=True)


@dataclass(frozen=True)
class Formula:
    sheet: str
    cells: str  # "B7", or "B7:F20" for an array formula
    text: str
    answer: Table


class Book:
    def __init__(self, title: str) -> None:
        self.workbook = writer.new_workbook(title)
        self.formulas: list[Formula] = []

    def enter(self, sheet: Worksheet, row: int, column: int, term: Term, shown: str | None = None) -> None:
        """Enter a formula; as an array over just the right cells, if its answer is a table."""
        answer = rows_of(term)
        area = CellRange(None, column, row, column + len(answer[0]) - 1, row + len(answer) - 1)
        text = f"={term.text}"
        is_array = isinstance(term.value, list)
        writer.put_formula(sheet, row, column, ArrayFormula(area.coord, text) if is_array else term.text)
        self.formulas.append(Formula(sheet.title, area.coord, text, answer))
        dress(sheet, row, column, answer, shown)

    def to_bytes(self) -> bytes:
        values: dict[str, dict[str, Table]] = {}
        for formula in self.formulas:
            values.setdefault(formula.sheet, {})[formula.cells.partition(":")[0]] = formula.answer
        return stored_bytes(self.workbook, values)


def rows_of(term: Term) -> Table:
    rows: Table = term.value if isinstance(term.value, list) else [[term.value]]
    return rows


def dress(
    sheet: Worksheet, top: int, left: int, rows: Sequence[Sequence[Value | None]], shown: str | None = None
) -> None:
    """Give cells the borders, formats and room that these values need."""
    for column, values in enumerate(zip(*rows, strict=True), left):
        number_format = (shown or number_format_for(values)) + "_)"  # a little room on the right
        width = writer.width_of(sheet, column, column)
        for row, value in enumerate(values, top):
            cell = sheet.cell(row, column)
            cell.border = style.BOXED
            if isinstance(value, str):
                cell.alignment = _TEXT
                writer.make_room(sheet, row, value, width)
            else:
                cell.alignment = _NUMBER
                cell.number_format = style.DATE_FORMAT if isinstance(value, date) else number_format


def head(sheet: Worksheet, row: int, left: int, headings: Sequence[Value]) -> None:
    """Make cells look like headings, without touching what is in them."""
    for column, heading in enumerate(headings, left):
        cell = sheet.cell(row, column)
        cell.font, cell.fill, cell.border = style.HEADING, style.HEADING_FILL, style.BOXED
        cell.alignment = style.CENTRED
        writer.make_room(sheet, row, str(heading), writer.width_of(sheet, column, column), style.HEADING)


def number_format_for(values: Sequence[Value | None]) -> str:
    """Enough places for the smallest number of a column."""
    sizes = [abs(value) for value in values if isinstance(value, float) and value and not isnan(value)]
    if all(round(size, 3) == size for size in sizes):
        places = max((len(f"{size:.3f}".rstrip("0").partition(".")[2]) for size in sizes), default=0)
    elif max(sizes) <= 1:
        places = 5  # as the papers print rates per woman
    else:
        places = min(max(2 - floor(log10(min(sizes))), 2), 5)
    return f"0.{'0' * places}".rstrip(".")
