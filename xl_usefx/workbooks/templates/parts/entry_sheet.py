"""A sheet with one row for each woman, under headings in row 1: what the register and the entries share."""

from collections.abc import Sequence
from dataclasses import dataclass

from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter
from openpyxl.workbook import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from xl_usefx.messages import Wording
from xl_usefx.reading import templates as stamp
from xl_usefx.reading.grid.cells import Cell
from xl_usefx.workbooks import writer
from xl_usefx.workbooks.templates.parts import key, labels
from xl_usefx.workbooks.templates.parts.formulas import fill_down, literal
from xl_usefx.workbooks.templates.parts.inputs import alarm_if, open_for_typing, put_input

TEXT = "@"
_FURTHER_WIDTH, _CHECK_WIDTH = 16, 70
_SPARE_ROWS = 1_000


@dataclass(frozen=True)
class EntryColumn:
    heading: str
    width: float
    number_format: str = "General"


NOTES = EntryColumn(labels.NOTES, 28)


@dataclass(frozen=True)
class Filling:
    """Each row has the sheet's own columns, then the notes, then any further columns."""

    rows: Sequence[Sequence[Cell]] = ()
    further: Sequence[str] = ()  # their headings


def rows_for(filling: Filling, least: int) -> range:
    """The sheet's rows for at least so many women. It grows by thousands, to leave room for more."""
    return range(2, 2 + max(least, (len(filling.rows) // _SPARE_ROWS + 1) * _SPARE_ROWS))


def add_entry_sheet(
    workbook: Workbook,
    name: str,
    columns: Sequence[EntryColumn],
    filling: Filling,
    rows: range,
    check: str,
    problem: str = "",
    calculated: Sequence[tuple[EntryColumn, str]] = (),
) -> Worksheet:
    """`check` is the formula of the last column in its first row: what is wrong, in words.

    It is red where the formula `problem` holds; or, with none, wherever it is not blank.
    `calculated` are more columns of formulas, which stand before it.
    """
    columns = [*columns, NOTES, *(EntryColumn(heading, _FURTHER_WIDTH) for heading in filling.further)]
    printed = [*columns, *(column for column, _ in calculated)]
    sheet = writer.new_sheet(workbook, name, [*(column.width for column in printed), _CHECK_WIDTH], True)
    headings = [*(column.heading for column in printed), labels.CHECK]
    own = key.words_for(heading for heading in headings if isinstance(heading, Wording))
    writer.put_headings(sheet, 1, [own[each] if isinstance(each, Wording) else each for each in headings])
    key.add(workbook, stamp.SHEET, stamp.ENTRIES, sheet.title)
    for english, word in own.items():
        key.add(workbook, stamp.HEADING, english, word)
    left = Alignment(horizontal="left")
    for place, column in enumerate(columns, 1):
        # Styled as a whole, a column keeps its look when rows are deleted, and holds no empty cells.
        whole = sheet.column_dimensions[get_column_letter(place)]
        open_for_typing(whole)
        whole.number_format, whole.alignment = column.number_format, left
        for row, entry in enumerate(filling.rows, rows[0]):
            if entry[place - 1] is not None:
                cell = put_input(sheet, row, place, entry[place - 1])
                cell.alignment = left
                if isinstance(cell.value, str) and column.number_format == TEXT:
                    cell.number_format = column.number_format
    for place, (column, formula) in enumerate(calculated, len(columns) + 1):
        fill_down(sheet, place, rows, formula)
        for row in rows:
            writer.dress(sheet.cell(row, place), number_format=column.number_format, alignment=left)
    fill_down(sheet, len(printed) + 1, rows, check)
    last = get_column_letter(len(printed) + 1)
    message = f"${last}{rows[0]}"
    alarm_if(
        sheet,
        f"{last}{rows[0]}:{last}{rows[-1]}",
        problem or f'{message}<>""',
    )
    writer.freeze(sheet, "B2")
    sheet.print_title_rows = "1:1"
    sheet.print_area = f"A1:{get_column_letter(len(printed))}{rows[-1]}"
    sheet.auto_filter.ref = f"A1:{last}{rows[-1]}"
    sheet.protection.autoFilter = sheet.protection.sort = False
    return sheet


def headings_kept(sheet: Worksheet, read: str, places: range) -> str:
    """The formula that is 1 while these columns of the range `read` have their headings, and else 0."""
    kept = (f"INDEX({read},1,{place})={literal(str(sheet.cell(1, place).value))}" for place in places)
    return f"IFERROR(IF(AND({','.join(kept)}),1,0),0)"
