"""The rows of several tables of one kind, end to end, as if they were one."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import bad_input
from xl_usefx.reading.follow.habits.women import mended_ids
from xl_usefx.reading.follow.kinds.kind import Kind
from xl_usefx.reading.follow.rowwise import each_row, greatest, reworded
from xl_usefx.reading.follow.tables.encodings import refuse_unread
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import Cell, Column
from xl_usefx.reading.grid.unread import has_unread
from xl_usefx.reading.plan.habits import NAMES, NUMBERS, OFF, REPEATS, WITHIN
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.lookup import key_of


@dataclass(frozen=True, eq=False)
class Pool:
    tables: tuple[Table, ...]
    settings: Settings  # for all the tables, with what was inferred
    # Where a record runs over several rows: for each row, the first row of its record.
    first_row_of: Ints | None = None
    # And for some parts: for each first row, the row that has the record's cell.
    holders: Mapping[str, Ints] = field(default_factory=dict)
    stated: Settings = field(default_factory=Settings)  # the settings without what was inferred
    _columns: dict[str, Column] = field(default_factory=dict, init=False, repr=False)

    def __post_init__(self) -> None:
        first = self.tables[0]
        for table in self.tables:
            if table.header.kind is not self.kind:
                raise bad_input(
                    "kinds-differ",
                    "{one} holds {its_kind}, but {other} holds {other_kind}. Different kinds of data cannot be "
                    "counted together. Give them one at a time.",
                    one=first.name,
                    its_kind=self.kind.label,
                    other=table.name,
                    other_kind=table.header.kind.label,
                )

    @property
    def kind(self) -> Kind:
        return self.tables[0].header.kind

    @cached_property
    def linked(self) -> bool:
        """Whether the tables are admissions, visits and removals of the same women."""
        return any(table.header.link for table in self.tables)

    @cached_property
    def spread(self) -> bool:
        """Whether a record may run over several rows."""
        return self.linked or self.repeats or any(table.header.shape.spread for table in self.tables)

    @property
    def repeats(self) -> bool:
        """Whether a woman is written again for the same use: in a later export, in a new year, or when she stops."""
        return self.has_habit(REPEATS)

    def has_habit(self, name: str) -> bool:
        return self.settings.habit.get(name, OFF) != OFF

    @cached_property
    def bounds(self) -> list[int]:
        """Table i has the rows from bounds[i] up to bounds[i + 1]."""
        return [0, *np.cumsum([len(table.rows) for table in self.tables]).tolist()]

    @property
    def size(self) -> int:
        return self.bounds[-1]

    def parts(self) -> list[tuple[Table, slice]]:
        return [(table, slice(*self.bounds[index : index + 2])) for index, table in enumerate(self.tables)]

    def by_table(self, values: Sequence[object]) -> Ints:
        """A value for each table, as a value for each row."""
        return np.repeat(np.array(values), np.diff(self.bounds))

    def in_tables(self, test: Callable[[Table], object]) -> Mask:
        """By row, whether its table passes a test."""
        return np.repeat([bool(test(table)) for table in self.tables], np.diff(self.bounds))

    def role_for(self, role: str) -> str:
        return self.kind.stand_ins.get(role, role)

    def has(self, role: str) -> Mask:
        """By row, whether its table has a column for a part."""
        has = self.in_tables(lambda table: table.has(self.role_for(role)))
        return np.full(self.size, has.any()) if self.linked and self.first_row_of is not None else has

    def playing(self, role: str) -> Column:
        """The cells of a part: blank for a table that has no such column. Methods go by the clinic's names."""
        if role not in self._columns:
            column = self.joined(lambda table: self._in_our_words(table, role), role)
            self.refuse_unread(column)
            numbers = self.settings.habit.get(NUMBERS, OFF)
            if role == "id" and (numbers != OFF or self.has(NAMES).any() or self.has(WITHIN).any()):
                column = mended_ids(column, self.playing(NAMES), self.playing(WITHIN), numbers)
            self._columns[role] = column
        return self._columns[role]

    def where(self, role: str, test: Callable[[Cell], object]) -> Mask:
        """By row, whether its cell for a part passes a test."""
        return each_row(self.playing(role), test)

    def _in_our_words(self, table: Table, role: str) -> Column | None:
        """Methods get their names. So does a reason that means something else in this table than in the others."""
        column, names = table.playing(self.role_for(role)), table.settings.method if role == "method" else {}
        if role in ("reason", "status"):
            names = dict(table.settings.reason.items() - self.settings.reason.items())
        if column is None or not names:
            return column
        return reworded(column, lambda cell: cell if cell is None else names.get(key_of(cell), cell))

    def refuse_unread(self, column: Column) -> None:
        """A column that is used must have no letters of an unknown encoding."""
        if has_unread(column.values):
            for table, rows in self.parts():
                refuse_unread(table.name, column.take(rows).values)

    def joined(self, pick: Callable[[Table], Column | None], role: str = "") -> Column:
        """A column of each table, end to end. A value can have a code for each table that holds it."""
        codes = np.zeros(self.size, np.int32)
        values: list[Cell] = [None]
        for table, rows in self.parts():
            if (column := pick(table)) is not None:
                codes[rows] = np.where(column.codes > 0, column.codes + (len(values) - 1), 0)
                values += column.values[1:]
        if self.first_row_of is not None:
            own = self.holders.get(role)
            codes = codes[best_of_each(self.first_row_of, codes > 0) if own is None else own]
        return Column(codes, values)


def best_of_each(first_row_of: Ints, merit: Ints | Mask) -> Ints:
    """For each record's first row, its row with the highest `merit`. Any other row gives itself."""
    holders = np.arange(len(merit))
    score = 2 * merit.astype(np.int64) + (holders == first_row_of)  # the first row wins a tie
    most = greatest(score, first_row_of, np.full(len(merit), score.min(initial=0)))
    best = np.flatnonzero(score == most[first_row_of])
    holders[first_row_of] = len(merit)
    np.minimum.at(holders, first_row_of[best], best)
    return holders
