"""The account kept while rows are read: what becomes of each row, and all that should be said about it."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import Message, joined, listed
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import NO_PLACE, Table, each_row
from xl_usefx.reading.grid.cells import Cell, CellError, Column, text_of
from xl_usefx.reading.plan.advice import column_setting, setting
from xl_usefx.reading.plan.problems import Problem

COUNTED, LEFT_OUT = Message("counted", "counted"), Message("left-out", "left out")
NEVER_FOLLOWED = Message("never-followed", "never followed up")
AFTER_CUTOFF = Message("started-after-cutoff", "started after the cutoff")
REJECTED = Message("rejected", "marked as rejected or missed")
NOT_USED = Message("was-not-used", "Not used.")
# A doubt about more than this share of the episodes could move a rate by as much, and is grave.
GRAVE_SHARE = 0.02
# Similar problems with more different values than this are listed as one, unless each has its own remedy.
_FEW_VALUES, _MANY_WORDS = 3, 40

Remedy = str | Callable[[Cell], str]


@dataclass(frozen=True)
class Word:
    """How many rows a word or code sent to a status, method or answer."""

    about: str  # the family of settings that would change it: reason, method or answer
    text: str
    meaning: str | None  # None where it is not known
    rows: int


@dataclass
class Ledger:
    pool: Pool
    problems: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # do not stop a strict calculation
    facts: list[tuple[str, str]] = field(default_factory=list)  # how the data was read: topic and text
    words: list[Word] = field(default_factory=list)
    # After these two come the reasons for setting a row aside.
    fates: list[str] = field(default_factory=lambda: [COUNTED, LEFT_OUT])
    fate: Ints = field(init=False)  # by row, an index into `fates`

    def __post_init__(self) -> None:
        self.fate = np.zeros(self.pool.size, np.int8)

    @property
    def counted(self) -> Mask:
        """The rows not yet set aside or left out."""
        counted: Mask = self.fate == 0
        return counted

    def are_set_aside(self, ground: str) -> Mask:
        aside: Mask = self.fate == (self.fates.index(ground) if ground in self.fates else -1)
        return aside

    def set_aside(self, rows: Mask, ground: str) -> None:
        """Rows that are right, but are no part of the life table."""
        if ground not in self.fates:
            self.fates.append(ground)
        self.fate[rows & self.counted] = self.fates.index(ground)

    def leave_out(
        self, rows: Mask, role: str, fault: str, remedy: Remedy, cells: Column | None = None
    ) -> None:
        """Rows that cannot be used. A row already left out is reported again, so that one pass corrects it."""
        rows = rows & (self.fate <= 1)
        self._report(rows, role, fault, remedy, Message("was-left-out", "Left out."), cells)
        self.fate[rows] = 1

    def carry_on(
        self, rows: Mask, role: str, fault: str, remedy: Remedy, treatment: str, cells: Column | None = None
    ) -> None:
        """Rows with a problem that are counted all the same."""
        self._report(rows & self.counted, role, fault, remedy, treatment, cells)

    def ask(
        self, table: Table, index: int, fault: str, *roles: str, grave: bool = True, rows: Mask | None = None
    ) -> None:
        """A column that is not used, but could play one of some parts; or, with none, has what others lack."""
        name = table.name_for(index)
        yes = listed(column_setting(role, "|".join([*self._names_of(role), name])) for role in roles)
        no = setting("ignore", "yes", name)
        remedy = (
            Message("if-so-if-not", "If so, use the setting {yes}; if not, {no}", yes=yes, no=no)
            if roles
            else Message(
                "type-stop-or-ignore",
                "If she stopped, type the date and the reason. If not, use the setting {no}",
                no=no,
            )
        )
        numbers = () if rows is None else tuple((np.unique(table.rows[rows]) + 1).tolist())
        self.problems.append(
            Problem(table.name, numbers, table.heading(index), (), fault, remedy, NOT_USED, grave)
        )

    def _names_of(self, role: str) -> list[str]:
        """The columns that play a part now, where a further one can be added to them."""
        if role not in ("stop", "reason", "last_seen"):
            return []
        names = (
            table.name_for(index)
            for table in self.pool.tables
            if role in table.header.roles
            for index in table.header.stated.get(role, [table.header.roles[role]])
        )
        return list(dict.fromkeys(names))

    def leave_out_errors(self, role: str, cells: Column | None = None) -> Mask:
        """Leave out the rows with an error cell in a column, and say which they are."""
        cells = cells or self.pool.playing(role)
        if CellError not in set(map(type, cells.values)):
            return np.zeros(self.pool.size, bool)
        errors = each_row(cells, lambda cell: isinstance(cell, CellError))
        remedy = Message("correct-formula", "Correct the formula, or type the value.")
        self.leave_out(errors, role, Message("error-cell", "the cell holds an error"), remedy, cells)
        return errors

    def count_words(self, about: str, cells: Column, meanings: list[str | None]) -> None:
        """Record what each value of a column was taken to mean."""
        rows: Counter[tuple[str, str | None]] = Counter()
        numbers = np.bincount(cells.codes, minlength=len(cells.values)).tolist()
        for cell, meaning, number in zip(cells.values, meanings, numbers, strict=True):
            if number and cell is not None and not isinstance(cell, CellError):
                rows[text_of(cell), meaning] += number
        self.words += [Word(about, text, meaning, number) for (text, meaning), number in rows.most_common()]

    def take_over(self, other: "Ledger", rows: slice) -> None:
        """Add the ledger of one table to this one."""
        self.fate[rows] = other.fate
        self.problems += other.problems
        self.warnings += other.warnings
        self.words += other.words
        for topic, text in other.facts:
            self.say(other.pool.tables[0], topic, text)

    def fates_of_rows(self) -> Ints:
        """For each row of the sheets. A wide row is counted if any of its slots is."""
        parts = self.pool.parts()
        firsts = [rows.start + np.flatnonzero(np.diff(table.rows, prepend=-1)) for table, rows in parts]
        fates: Ints = np.minimum.reduceat(self.fate, np.concatenate(firsts))
        return fates

    def say(self, table: Table, topic: str, text: str) -> None:
        self.facts.append((topic, joined(": ", [table.name, text]) if len(self.pool.tables) > 1 else text))

    def _report(
        self, rows: Mask, role: str, fault: str, remedy: Remedy, treatment: str, cells: Column | None
    ) -> None:
        if not rows.any():
            return
        cells = cells or self.pool.playing(role)
        chosen = np.flatnonzero(rows)
        holders = self.pool.holders[role][chosen] if role in self.pool.holders else chosen
        for table, part in self.pool.parts():
            here = (holders >= part.start) & (holders < part.stop)
            sheet_rows, columns = table.origins(self.pool.role_for(role), holders[here] - part.start)
            for column in np.unique(columns).tolist():
                heading = self.pool.role_for(role) if column == NO_PLACE else table.heading(column)
                numbers, codes = (
                    sheet_rows[columns == column] + 1,
                    cells.codes[chosen[here][columns == column]],
                )
                for group in _like_values(codes, _FEW_VALUES if isinstance(remedy, str) else _MANY_WORDS):
                    values = [cells.values[code] for code in group[:_FEW_VALUES].tolist()]
                    shown = tuple(text_of(value) for value in values if value is not None)
                    advice = remedy if isinstance(remedy, str) else remedy(values[0])
                    listed_rows = tuple(np.unique(numbers[np.isin(codes, group)]).tolist())
                    self.problems.append(
                        Problem(table.name, listed_rows, heading, shown, fault, advice, treatment)
                    )


def _like_values(codes: Ints, most: int) -> list[Ints]:
    """The distinct codes, each on its own if they are few, and otherwise together."""
    distinct = np.unique(codes)
    return (
        [distinct]
        if len(distinct) > most
        else [distinct[index : index + 1] for index in range(len(distinct))]
    )
