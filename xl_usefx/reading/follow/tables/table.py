"""A sheet's table: its header, and which of the rows below it are data."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

import numpy as np

from xl_usefx import limits
from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, joined, listed, quoted
from xl_usefx.reading.follow.rowwise import blanks, each_row
from xl_usefx.reading.follow.tables.exports import is_rejected
from xl_usefx.reading.follow.tables.header import Header
from xl_usefx.reading.follow.tables.headings import is_ignored, names_for
from xl_usefx.reading.grid.cells import Cell, CellError, Column, Grid, column_letter, text_of
from xl_usefx.reading.plan.habits import OF_VISITS
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.calendars import GREGORIAN, without_mark
from xl_usefx.reading.vocabulary.dates import Typed, typed_date
from xl_usefx.reading.vocabulary.headings import date_order_in, names_people, roles_of
from xl_usefx.reading.vocabulary.lookup import is_blank, meanings, tokens
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.units import number_and_unit

# A row with something in one of these is about a woman, and cannot be passed over.
_TELLING_DATES = ("start", "stop", "last_seen", "visit_date", "item_5")
_TELLING_ROLES = (*_TELLING_DATES, "reason", "month", "status", "item_12", "calendar_use")
THE_RANGE, THE_DATA = Message("the-range", "The range"), Message("the-data", "The data")
NO_PLACE = -1  # in place of a column, for what the sheet's name or title gives


class Picked(NamedTuple):
    """A part whose cells are not one column's."""

    cells: Column
    columns: Ints  # by row, the column that its cell is from


@dataclass(frozen=True, eq=False)
class Table:
    grid: Grid
    header: Header
    rows: Ints  # of the grid: those that are data. A wide table's row is here once for each slot in use.
    totals: Ints  # total rows
    passed_over: Ints  # notes and repeated headers
    rejected: Ints  # rows that were rejected when the data was checked
    settings: Settings  # its own: a plan can differ by file and by sheet
    picked: Mapping[str, Picked] = field(default_factory=dict)
    _columns: dict[int, Column] = field(default_factory=dict, init=False, repr=False)
    _typed: dict[object, list[Typed | None]] = field(default_factory=dict, init=False, repr=False)

    def under(self, settings: Settings) -> "Table":
        """With settings that do not change its rows or columns."""
        table = copy(self)
        object.__setattr__(table, "settings", settings)
        return table

    def typed(self, role: str) -> list[Typed | None]:
        """The readings of each value in a column of dates."""
        calendar = self.settings.calendar or GREGORIAN
        calendar = (calendar != GREGORIAN and without_mark(self.heading_of(role))[1]) or calendar
        epoch_1904 = self.settings.epoch == "1904" if self.settings.epoch else self.grid.epoch_1904
        if (key := (role, calendar, epoch_1904)) not in self._typed:
            self._typed[key] = [typed_date(cell, epoch_1904, calendar) for cell in self.cells(role).values]
        return self._typed[key]

    def cells(self, role: str) -> Column:
        """As `playing`, but blank where no column plays the part."""
        return self.playing(role) or blanks(len(self.rows))

    @property
    def name(self) -> str:
        return place_of(self.grid)

    @property
    def subject(self) -> str:
        """Its name, at the start of a sentence."""
        return self.name or THE_DATA

    def column(self, index: int) -> Column:
        """A column's cells in the rows of data."""
        if index not in self._columns:
            self._columns[index] = self.grid.columns[index].take(self.rows)
        return self._columns[index]

    def numbers(self, chosen: Mask) -> tuple[int, ...]:
        """Of some rows of data, as the user's own sheet numbers them."""
        return tuple((np.unique(self.grid.own_rows(self.rows[chosen])) + 1).tolist())

    def has(self, role: str) -> bool:
        return role in self.picked or role in self.header.roles

    def origins(self, role: str, places: Ints) -> tuple[Ints, Ints]:
        """The sheet's row and column from which each of some rows has its cell for a part."""
        rows, picked, own = self.rows[places], self.picked.get(role), self.header.roles.get(role, NO_PLACE)
        columns = picked.columns[places] if picked else np.full(len(rows), own)
        for made, (column, holders) in self.header.shape.moved.items():
            rows = np.where(columns == made, holders[rows], rows)
            columns = np.where(columns == made, column, columns)
        return rows, columns

    def playing(self, role: str) -> Column | None:
        """The column that plays a part."""
        if role in self.picked:
            return self.picked[role].cells
        return self.column(self.header.roles[role]) if role in self.header.roles else None

    def is_personal(self, index: int) -> bool:
        """Whether a column tells who a woman is, or how to reach her."""
        roles = {role for role, column in self.header.roles.items() if column == index}
        heading = self.header.headings[index]
        return bool(roles & {"id", "item_2"}) if roles else names_people(heading) or "id" in roles_of(heading)

    def heading(self, index: int) -> str:
        return self.header.headings[index] or column_letter(index)

    def name_for(self, index: int) -> str:
        return names_for(self.header.headings)[index]

    @property
    def unplayed(self) -> list[int]:
        """The columns that play no part."""
        header = self.header
        playing = {*header.roles.values(), *header.shape.columns, *chain(*header.stated.values())}
        playing |= {column for column, _ in header.shape.moved.values()}
        playing |= {*chain(*header.shape.named.values())}
        habits = (self.picked[name] for name in OF_VISITS if name in self.picked)
        playing |= {int(column) for habit in habits for column in habit.columns[:1]}
        return [index for index in range(len(header.headings)) if index not in playing]

    @property
    def spare(self) -> list[int]:
        """The filled columns that play no part, but for those that are said not to matter."""
        headings = self.header.headings
        return [index for index in self.unused if not is_ignored(index, headings[index], self.settings)]

    @property
    def unused(self) -> list[int]:
        """The filled columns from which nothing is taken."""
        taken = self.header.unused.values()
        return [index for index in self.unplayed if index not in taken and self.column(index).codes.any()]

    def heading_of(self, role: str) -> str:
        return self.heading(self.header.roles[role]) if role in self.header.roles else role


def place_of(grid: Grid) -> str:
    """A file and sheet as a message names them; empty for a range."""
    return joined(", ", [grid.file, grid.sheet and Message("sheet", "sheet {name}", name=quoted(grid.sheet))])


@contextmanager
def speaking_of(grid: Grid) -> Iterator[None]:
    """Put the file and sheet before any message."""
    try:
        yield
    except UsefxError as error:
        error.args = (joined(": ", [place_of(grid), error.message]),)
        raise


def table_under(header: Header, grid: Grid, settings: Settings) -> Table:
    """Sort the rows below a header into data, totals and the rest. In doubt, a row is data."""
    key = header.roles[header.key]
    keys = {key, *(slot.columns.get(header.key, key) for slot in header.shape.slots)}
    filled = cells_in_rows(grid)
    filled[: header.last_row + 1] = 0
    readable = typed_date if header.kind.dated else _is_number
    keyed = np.logical_or.reduce([each_row(grid.columns[each], readable) for each in keys]) & (filled > 0)
    last_keyed = int(np.flatnonzero(keyed).max(initial=0))
    is_data = filled > 0
    top = [_said_in(grid, row) for row in range(max(header.first_row - 5, 0), header.last_row + 1)]
    totals, passed_over = [], []
    if _numbers_the_columns(grid, header):
        passed_over.append(header.last_row + 1)
        is_data[header.last_row + 1] = False
    # A total of a big register can look like a date, so the rows at the foot are looked at too.
    doubtful = np.flatnonzero(is_data & (~keyed | (filled == 1) | (np.arange(grid.height) >= last_keyed)))
    for row in doubtful.tolist():
        cells = _said_in(grid, row)
        at_foot = row > last_keyed and (not is_data[row - 1])
        if _is_total(cells, key, bool(keyed[row])):
            totals.append(row)
        elif _repeats_header(cells, row, header, key, top) or _is_note(cells, header, key, at_foot):
            passed_over.append(row)
        else:
            continue
        is_data[row] = False
    rejected = np.zeros(grid.height, bool)
    if (review := header.roles.get("review")) is not None:
        heading = header.headings[review]
        rejected = is_data & each_row(grid.columns[review], lambda cell: is_rejected(cell, heading))
    rows, no_data = np.flatnonzero(is_data & ~rejected), (np.array(totals, int), np.array(passed_over, int))
    return Table(grid, header, rows, *no_data, np.flatnonzero(rejected), settings)


def cells_in_rows(grid: Grid) -> Ints:
    """By row, how many cells it has."""
    filled = np.zeros(grid.height, np.int32)
    for column in grid.columns:
        filled += column.codes > 0
    return filled


def _said_in(grid: Grid, row: int) -> list[Cell]:
    return [None if is_blank(cell) else cell for cell in grid.row(row)]


def _is_number(cell: Cell) -> bool:
    return number_of(number_and_unit(cell)[0]) is not None


def _numbers_the_columns(grid: Grid, header: Header) -> bool:
    """Whether the row under the header is 1, 2, 3 … or A, B, C …, as on a printed form."""
    row = header.last_row + 1
    if row + 1 >= grid.height:
        return False
    marks = [text_of(cell).strip("()-") for cell in grid.row(row) if cell is not None]
    if len(marks) > 2 and marks == [column_letter(index) for index in range(len(marks))]:
        return True
    # Counts of 2 and 3 in month 1 are numbers in order too; but then month 1 does not follow.
    month = header.roles.get("month")
    could_be_data = month is not None and (
        number_of(grid.columns[month][row + 1]) not in (0, 1) if header.kind.tallied else len(marks) < 4
    )
    return len(marks) > 2 and not could_be_data and marks == [str(index + 1) for index in range(len(marks))]


def _is_total(cells: list[Cell], key: int, keyed: bool) -> bool:
    label = next((cell for cell in cells[: key + 1] if cell is not None), None)
    words = tokens(label) if isinstance(label, str) else []
    if not words:
        return False
    if keyed:  # a count of 20,000 in a column of dates is a day in 1954
        counts = map(_is_number, [cell for cell in cells if cell is not None][1:])
        return words[0] == "total" and (number_of(cells[key]) or 0) > limits.MONTHS and all(counts)
    return meanings("marks").get(" ".join(words)) == "total" or words[0].startswith(("total", "subtotal"))


def _repeats_header(cells: list[Cell], row: int, header: Header, key: int, top: list[list[Cell]]) -> bool:
    """Whether a row is the header again, or one of the `top` rows that a printed page would repeat."""
    pairs = zip(cells, header.headings, strict=True)
    moved = [quoted(cell) for cell, own in pairs if cell != own and cell in header.headings]
    if len(moved) > 1 and not header.shape.moved:
        raise bad_input(
            "headings-moved",
            "Row {row} repeats the headings {headings} in other columns. Put the columns below it in the same "
            "order as those above, or on a sheet of their own.",
            row=row + 1,
            headings=listed(moved, "and", 3),
        )
    text = "" if _is_number(cells[key]) else text_of(cells[key])  # "5 weeks" is not the heading "Weeks"
    return cells in top or header.key in roles_of(text) or bool(date_order_in(text))


def _is_note(cells: list[Cell], header: Header, key: int, at_foot: bool) -> bool:
    written = {index: cell for index, cell in enumerate(cells) if cell is not None}
    columns = {*map(header.roles.get, _TELLING_ROLES), *header.shape.columns}
    telling = [cell for index, cell in written.items() if index in columns]
    if any(isinstance(cell, CellError) for cell in telling):
        return False
    if header.kind.tallied:
        telling += [cell for cell in written.values() if _is_number(cell)]
    if not telling:
        return len(written) <= 1 or at_foot or header.roles.get("id") not in written
    prose = _is_prose(next(iter(written.values()))) and min(written) <= key
    return prose and (len(written) == 1 or (at_foot and len(written) <= 3 and not typed_date(cells[key])))


def _is_prose(cell: Cell) -> bool:
    """Words, and not a date or an attempt at one."""
    if not isinstance(cell, str) or typed_date(cell):
        return False
    words = re.findall(r"[^\W\d_]{3,}", " ".join(tokens(cell)))
    return any(word not in meanings("calendar") for word in words)
