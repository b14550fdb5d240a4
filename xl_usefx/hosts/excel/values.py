"""Values as COM brings them from Excel, and as it must take them back.

xlwings' own cleaning is not used: it reads an error cell as a blank or as a number, and calls Python
code for every cell.
"""

from collections.abc import Sequence
from datetime import date, datetime, timedelta
from math import isfinite
from typing import Any

from xl_usefx.functions.declaration import ERROR_MARK, LONGEST_TEXT, Table, Value, WithKeywords
from xl_usefx.functions.memory import FixedRows
from xl_usefx.messages import Message
from xl_usefx.reading.grid.cells import CellError
from xl_usefx.reading.vocabulary.dates import DAY_ZERO, DAY_ZERO_1904

# FALSE stands for #N/A, which the VBA puts in its place. No answer holds a real TRUE or FALSE.
ExcelValue = float | str | bool

MOST_ROWS = 65_535  # of an array that VBA returns to a cell

# COM gives an error cell as a whole number: this, plus Excel's code. A cell's number is always a float.
_FIRST_ERROR = 0x800A0000 - 2**32
_ERROR_CODES = range(2000, 2100)
_ERROR_TEXTS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2043: "#GETTING_DATA",
    2045: "#SPILL!",
    2046: "#CONNECT!",
    2047: "#BLOCKED!",
    2048: "#UNKNOWN!",
    2049: "#FIELD!",
    2050: "#CALC!",
}

_DAY_ZERO = {False: DAY_ZERO, True: DAY_ZERO_1904}
# Before this, Excel's dates are wrong by one day, or do not exist.
_FIRST_DAY = {False: date(1900, 3, 1), True: DAY_ZERO_1904}
_LAST_SERIAL = 100_000  # a larger number can only be a date of another form, such as 20240115


def from_excel(value: object) -> object:
    """None, one cell, or rows of cells. Dates lose their time and zone, and errors become `CellError`."""
    if isinstance(value, FixedRows):
        return value
    if not isinstance(value, tuple | list):
        return _plain_column([value])[0]
    # VBA holds an array constant such as {6,12,24} in one dimension, and it is a row.
    rows = value if value and isinstance(value[0], tuple | list) else [value]
    return list(zip(*map(_plain_column, zip(*rows, strict=True)), strict=True))


def _plain_column(cells: Sequence[Any]) -> Sequence[object]:
    kinds = set(map(type, cells))
    if any(issubclass(kind, datetime) for kind in kinds):
        cells = [cell.date() if isinstance(cell, datetime) else cell for cell in cells]
    if int in kinds:
        cells = [_error_or_number(cell) if type(cell) is int else cell for cell in cells]
    return cells


def _error_or_number(number: int) -> CellError | float:
    code = number - _FIRST_ERROR
    return CellError(_ERROR_TEXTS.get(code, "#ERROR!")) if code in _ERROR_CODES else float(number)


def dates_from_1904(value: object) -> object:
    """A date argument of a 1904 workbook, with dates in place of its plain numbers."""
    if isinstance(value, list | tuple):
        return [dates_from_1904(part) for part in value]
    if isinstance(value, float) and 0 <= value < _LAST_SERIAL:
        return _DAY_ZERO[True] + timedelta(days=int(value))
    return value


def settings_for_1904(settings: object) -> WithKeywords:
    """The settings of a 1904 workbook. Only the reader knows which plain numbers in the data are dates."""
    return WithKeywords(settings, {"epoch": "1904"})


def to_excel(table: Table, epoch_1904: bool = False) -> list[list[ExcelValue]]:
    """A full rectangle of plain numbers and text, which is all that COM and a formula can return."""
    if len(table) > MOST_ROWS:
        problem = Message(
            "too-many-rows-for-excel",
            "The answer has {rows:,} rows, but a formula can show only {most:,}. Select a part of the data.",
            rows=len(table),
            most=MOST_ROWS,
        )
        return [[f"{ERROR_MARK} {problem}"]]
    width = max(map(len, table), default=0)
    if not width:
        return [[""]]
    return [[_excel_value(value, epoch_1904) for value in row] + [""] * (width - len(row)) for row in table]


def _excel_value(value: Value, epoch_1904: bool) -> ExcelValue:
    if isinstance(value, str):
        return fitted(value)
    if isinstance(value, date):
        day = date(value.year, value.month, value.day)
        return str(day) if day < _FIRST_DAY[epoch_1904] else float((day - _DAY_ZERO[epoch_1904]).days)
    return float(value) if isfinite(value) else False


def fitted(text: str) -> str:
    """Text that Excel can take. It counts an emoji as two letters."""
    units = text.encode("utf-16-le", "replace")
    if len(units) <= 2 * LONGEST_TEXT:
        return str(text)
    return units[: 2 * (LONGEST_TEXT - 1)].decode("utf-16-le", "ignore") + "…"
