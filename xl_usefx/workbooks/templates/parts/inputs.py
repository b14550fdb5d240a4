"""The cells that people type in: how they look, what they accept, and locking all the rest."""

from collections.abc import Iterable
from datetime import date
from math import ceil

from openpyxl.cell.cell import Cell as SheetCell
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Font, PatternFill, Protection
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.styleable import StyleableObject
from openpyxl.workbook import Workbook
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from xl_usefx.languages.catalogues import ENGLISH
from xl_usefx.messages import spoken
from xl_usefx.reading.grid.cells import Cell, CellError
from xl_usefx.reading.vocabulary.calendars import YEARS
from xl_usefx.reading.vocabulary.dates import DAY_ZERO
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.templates.parts.formulas import quoted_text

FIRST_DAY, LAST_DAY = ((day - DAY_ZERO).days for day in (date(YEARS[0], 1, 1), date(YEARS[-1], 12, 31)))

_LONGEST_REMEDY = 225  # the most that Excel's own box for it takes
_UNLOCKED = Protection(locked=False)
_ALARM = DifferentialStyle(font=Font(bold=True, color="9C0006"), fill=PatternFill(bgColor="FFD9D9"))
_SHADE = DifferentialStyle(font=Font(bold=True), fill=PatternFill(bgColor="D0D0D0"))


def open_for_typing(cells: StyleableObject) -> None:
    """Mark and unlock a cell, or a whole column."""
    cells.fill, cells.border, cells.protection = style.INPUT_FILL, style.BOXED, _UNLOCKED


def put_input(sheet: Worksheet, row: int, column: int, value: Cell) -> SheetCell:
    """An input cell that holds what someone typed. An error stays an error, and never becomes a blank."""
    if isinstance(value, CellError):
        cell = writer.put_error(sheet, row, column, value.text)
    else:
        cell = writer.put(sheet, row, column, value)
    open_for_typing(cell)
    return cell


def accept(sheet: Worksheet, cells: str, validation: DataValidation, remedy: str) -> None:
    """Check what is typed in cells. Pasting gets past this, so formulas check again."""
    # With allow_blank, Excel accepts anything for a list whose cells include a blank one.
    validation.allow_blank = validation.type != "list" or str(validation.formula1).startswith('"')
    validation.showErrorMessage = True
    text = writer.storable(remedy)
    validation.error = text if len(text) <= _LONGEST_REMEDY else f"{text[: _LONGEST_REMEDY - 1]}…"
    validation.add(cells)
    sheet.add_data_validation(validation)


def one_of(words: Iterable[str] | str) -> DataValidation:
    """A drop-down list, of words or of the cells under a name."""
    return DataValidation(
        type="list", formula1=words if isinstance(words, str) else quoted_text(",".join(words))
    )


def between(least: float | str, most: float | str, whole: bool = False) -> DataValidation:
    return DataValidation(type="whole" if whole else "decimal", formula1=str(least), formula2=str(most))


def a_date(earliest: int | str = FIRST_DAY) -> DataValidation:
    return DataValidation(type="date", formula1=str(earliest), formula2=str(LAST_DAY))


def number_in(cell: str) -> str:
    """The formula for a cell's number; 0 for a blank, and −1 for anything else."""
    return f'IFERROR(N({cell})-(TRIM(T({cell}))<>""),-1)'


def day_of(number: str) -> str:
    """The formula for the date, without its time, in what `number_in` gives; 0 for a blank, and else −1.

    A 0 is blank too, since that is what a link to a blank cell shows.
    """
    within = f"ABS({number}-{(FIRST_DAY + LAST_DAY + 1) / 2:g})<={(LAST_DAY + 1 - FIRST_DAY) / 2:g}"
    return f"IF({within},INT({number}),IF({number},-1,0))"


def day_in(cell: str) -> str:
    return day_of(number_in(cell))


def whole_in(cell: str, least: int, most: int, usual: int) -> str:
    """The formula for a cell's whole number; `usual` for a blank, and −1 for anything else."""
    sound = f"AND(ISNUMBER({cell}),N({cell})>={least},N({cell})<={most},N({cell})=INT(N({cell})))"
    return f"IFERROR(IF(COUNTA({cell})=0,{usual},IF({sound},{cell},-1)),-1)"


def alarm_if(sheet: Worksheet, cells: str, test: str) -> None:
    """Turn cells red where a formula holds."""
    sheet.conditional_formatting.add(cells, Rule("expression", formula=[test], dxf=_ALARM))


def shade_if(sheet: Worksheet, cells: str, test: str) -> None:
    """Turn cells bold and grey where a formula holds. This shows in black and white too."""
    sheet.conditional_formatting.add(cells, Rule("expression", formula=[test], dxf=_SHADE))


def room_for(lines: int) -> str:
    """Blank lines for a formula's text that takes so many in English. The other languages are longer."""
    return "\n" * ((lines if spoken() == ENGLISH else ceil(lines * 1.3)) - 1)


def put_live_text(
    sheet: Worksheet, row: int, last_column: int, formula: str, alarm: str = "", lines: int = 1
) -> None:
    """Text from a formula, with room for so many lines. It turns red where `alarm` holds."""
    writer.put_paragraph(sheet, row, room_for(lines), last_column)
    cell = writer.put_formula(sheet, row, 1, formula)
    if alarm:
        alarm_if(sheet, cell.coordinate, alarm)


def protect(workbook: Workbook) -> None:
    """Lock every sheet against mistakes, with no password. Columns can still be widened."""
    for sheet in workbook.worksheets:
        sheet.protection.sheet = True
        sheet.protection.formatColumns = sheet.protection.formatRows = False
