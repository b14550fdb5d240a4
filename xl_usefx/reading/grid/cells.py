"""The grid of cells that a range in Excel, a range in Calc and a file all become.

A column holds each distinct value once, and a code for every row. So whatever is slow, such as
reading a date or a word, is done once for a value and not once for a woman.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time
from decimal import Decimal
from itertools import compress, count, islice, zip_longest
from math import isfinite, isinf, isnan
from numbers import Real
from operator import is_, is_not

import numpy as np
from numpy.typing import NDArray

from xl_usefx import limits
from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import Message, bad_input


@dataclass(frozen=True)
class CellError:
    """A cell that shows an error, or a formula with no stored value. Never to be taken for a blank."""

    text: str

    def __str__(self) -> str:
        return self.text


NO_STORED_VALUE = CellError(Message("no-stored-value", "a formula with no stored value"))

# Blank is None, and text is trimmed. TRUE and FALSE are text, since Python holds True equal to 1.
Cell = str | float | date | CellError | None
Place = tuple[int, int]  # row and column

# Spreadsheet errors as text, in any language: #REF!, #¿NOMBRE?, #N/A, #N/D, Err:504, ###.
_ERROR_TEXT = re.compile(
    r"#[¡¿]?[A-ZÀ-Ý][A-ZÀ-Ý0-9/_]*[!?]|#N/[AD]|#NV|#GETTING_DATA|#USEFX.*|Err:\d{3}|#{3,}"
)
_SPACES = " \t\r\n\f\v\xa0\u2007\u202f\u200b\u200e\u200f\ufeff"
_CHUNK_ROWS = 250  # few enough to stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Column:
    """Row i holds `values[codes[i]]`. Code 0 is blank."""

    codes: NDArray[np.int32]
    values: Sequence[Cell]
    # Only in a grid's own column, and where some text had spaces at its ends: the same, with those spaces.
    untrimmed: "Column | None" = None

    def __getitem__(self, row: int) -> Cell:
        return self.values[int(self.codes[row])]

    def at(self, rows: Ints | slice) -> "Column":
        """These rows, with all the values, and with their spaces."""
        return Column(self.codes[rows], self.values, self.untrimmed and self.untrimmed.at(rows))

    def take(self, rows: Ints | Mask | slice) -> "Column":
        """These rows alone, and only the values that they hold."""
        codes = self.codes[rows]
        used = np.zeros(len(self.values), np.bool_)
        used[0] = used[codes] = True
        if used.all():
            return Column(codes.astype(np.int32), self.values)
        return Column(
            (np.cumsum(used, dtype=np.int32) - 1)[codes], list(compress(self.values, used.tolist()))
        )


@dataclass(frozen=True, eq=False)
class Grid:
    """One sheet, text file or range. Row 0 and column 0 are its cell A1; blank ends are cut off."""

    columns: tuple[Column, ...]
    height: int
    file: str = ""  # the name without its folder; empty for a range
    sheet: str = ""  # empty for a text file or a range
    hidden: bool = False
    epoch_1904: bool = False  # a plain number in a date column counts days from 1904
    delimiter: str = ""  # of a text file
    saved_as: str = ""  # for people: "UTF-8 text with semicolons"
    struck: frozenset[Place] = frozenset()  # the cells that are struck through
    notes: Mapping[Place, str] = field(default_factory=dict)  # and a variable's label, on its heading
    source_rows: Ints | None = None  # where a layout has moved rows: by row, the user's own row

    def row(self, index: int) -> list[Cell]:
        return [column[index] for column in self.columns]

    def own_rows(self, rows: Ints) -> Ints:
        """Where these rows are in the user's sheet, from 0. Several may come from one."""
        return rows if self.source_rows is None else self.source_rows[rows]


def grid_of(rows: Iterable[Sequence[object]]) -> Grid:
    """A grid from rows of any lengths. They are taken a few at a time, so a file is never held as rows."""
    builders: list[_ColumnBuilder] = []
    height = 0
    source = iter(rows)
    while chunk := list(islice(source, _CHUNK_ROWS)):
        width = max(len(builders), *map(len, chunk))
        check_size(height + len(chunk), width)
        builders += [_ColumnBuilder(height) for _ in range(width - len(builders))]
        for builder, cells in zip_longest(builders, zip_longest(*chunk), fillvalue=None):
            assert builder is not None
            builder.add(cells or (None,) * len(chunk))
        height += len(chunk)
    return grid_from([builder.finish() for builder in builders])


def column_of(values: Sequence[object]) -> Column:
    code_of: defaultdict[Cell, int] = defaultdict(count(1).__next__, {None: 0})
    cells = list(map(cell_of, values))
    codes = np.fromiter(map(code_of.__getitem__, cells), np.int32, len(values))
    if not (spaced := _with_their_spaces(values, cells)):
        return Column(codes, list(code_of))
    return Column(codes, list(code_of), Column(np.arange(1, len(cells) + 1, dtype=np.int32), [None, *spaced]))


def coded_column(codes: NDArray[np.int32], distinct: Sequence[object]) -> Column:
    """Row i holds `distinct[codes[i]]`, of which the first is None. Some may prove to be the same cell."""
    cleaned = list(map(cell_of, distinct))
    if all(map(is_, cleaned, distinct)):  # do not compare a million ids a second time
        return Column(codes, cleaned)
    cells: defaultdict[Cell, int] = defaultdict(count(1).__next__, {None: 0})
    merged = np.fromiter(map(cells.__getitem__, cleaned), np.int32, len(cleaned))[codes]
    spaced = _with_their_spaces(distinct, cleaned)
    return Column(merged, list(cells), Column(np.where(merged, codes, 0), spaced) if spaced else None)


def _with_their_spaces(values: Sequence[object], cells: Sequence[Cell]) -> list[Cell]:
    """The cells of some values, but with text as it came. Empty where no text was trimmed."""
    changed = compress(cells, map(is_not, values, cells))
    if str not in map(type, changed):
        return []
    pairs = zip(values, cells, strict=True)
    return [value if isinstance(value, str) and isinstance(cell, str) else cell for value, cell in pairs]


def grid_from(columns: list[Column]) -> Grid:
    """A grid from columns of one height, without its blank ends."""
    while columns and not columns[-1].codes.any():
        columns.pop()
    height = max((int(np.flatnonzero(column.codes).max(initial=-1)) + 1 for column in columns), default=0)
    return Grid(tuple(column.at(slice(height)) for column in columns), height)


def numbered_together(keys: Iterable[Ints]) -> Ints:
    """By row, a number that is the same where all these keys are."""
    numbers = np.zeros(1, np.int64)
    for key in keys:
        both = numbers.astype(np.int64) * (int(key.max(initial=0)) + 1) + key
        if both.min(initial=0) >= 0 and both.max(initial=0) < len(both):  # counting is quicker than sorting
            numbers = (np.cumsum(np.bincount(both.astype(np.intp)) > 0) - 1)[both]
        else:
            numbers = np.unique(both, return_inverse=True)[1]
    return numbers


def check_size(rows: int, columns: int) -> None:
    """Refuse a sheet or range that is past the limits."""
    if rows > limits.ROWS:
        raise bad_input(
            "too-many-rows",
            "There are more than {most:,} rows, which is the limit. Split the data.",
            most=limits.ROWS,
        )
    if columns > limits.COLUMNS:
        raise bad_input(
            "too-many-columns",
            "There are more than {most:,} columns, which is the limit. Delete some.",
            most=limits.COLUMNS,
        )
    if rows * columns > limits.CELLS:
        raise bad_input(
            "too-many-cells",
            "The cells reach to {cell}, past the limit of {most:,} cells. Delete the cells and columns "
            "that are not needed, or copy the table to a new workbook.",
            cell=f"{column_letter(columns - 1)}{rows}",
            most=limits.CELLS,
        )


def cell_of(value: object) -> Cell:
    """What a host, a file library or a DataFrame holds, as a cell."""
    if type(value) is float and isfinite(value):
        return value or 0.0  # not -0.0
    if isinstance(value, str):
        text = value.strip(_SPACES)
        return CellError(text) if text[:1] in "#E" and _ERROR_TEXT.fullmatch(text) else text or None
    if value is None or isinstance(value, CellError):
        return value
    if isinstance(value, bool | np.bool_):
        return "TRUE" if value else "FALSE"
    if isinstance(value, float | Real | Decimal):
        return _number_cell(value)
    if type(value).__name__ in ("NaTType", "NAType"):  # pandas' blanks
        return None
    if isinstance(value, np.datetime64):
        return cell_of(value.astype("datetime64[D]").item())
    if isinstance(value, datetime):
        return date(value.year, value.month, value.day)
    if isinstance(value, date):
        return value
    return value.isoformat() if isinstance(value, time) else cell_of(str(value))


def _number_cell(value: float | Real | Decimal) -> Cell:
    try:
        number = float(value) + 0.0
    except (OverflowError, ValueError):
        return CellError("#NUM!")
    return None if isnan(number) else CellError("#NUM!") if isinf(number) else number


def text_of(cell: Cell) -> str:
    """A cell as a person would type it: 3, not 3.0."""
    if isinstance(cell, float):
        return f"{cell:.0f}" if cell.is_integer() and abs(cell) < 1e17 else f"{cell:.15g}"
    return "" if cell is None else str(cell)


def column_letter(index: int) -> str:
    """The spreadsheet's letter for a column: A for 0."""
    rest, last = divmod(index, 26)
    return (column_letter(rest - 1) if rest else "") + chr(ord("A") + last)


class _ColumnBuilder:
    def __init__(self, blank_rows: int) -> None:
        self._code_of: defaultdict[object, int] = defaultdict(count(1).__next__, {"": 0, None: 0})
        self._parts = [np.zeros(blank_rows, np.int32)]

    def add(self, values: Sequence[object]) -> None:
        try:
            codes = self._codes(values)
            # A dict takes True for 1 and False for 0.
            at_risk = 0 in self._code_of or 1 in self._code_of
            mixed = at_risk and not {bool, np.bool_}.isdisjoint(map(type, values))
        except TypeError:  # a value that cannot be a key
            mixed = True
        self._parts.append(self._codes([cell_of(value) for value in values]) if mixed else codes)

    def _codes(self, values: Sequence[object]) -> NDArray[np.int32]:
        return np.fromiter(map(self._code_of.__getitem__, values), np.int32, len(values))

    def finish(self) -> Column:
        raw = list(self._code_of)[1:]  # one blank
        for number in (0, 1):  # the key may be False or True, though only numbers were given its code
            if number in self._code_of:
                raw[self._code_of[number]] = number
        return coded_column(np.concatenate(self._parts), raw)
