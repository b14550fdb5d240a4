"""The account kept while rows are read: what becomes of each row, and all that should be said about it."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import Message, joined
from xl_usefx.reading.follow.rowwise import blanks, each_row
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import NO_PLACE, Table
from xl_usefx.reading.grid.cells import Cell, CellError, Column, text_of
from xl_usefx.reading.plan.notes import Caution, Fact, Note, Word, without_warning
from xl_usefx.reading.plan.problems import Problem

COUNTED, LEFT_OUT = Message("counted", "counted"), Message("left-out", "left out")
NEVER_FOLLOWED = Message("never-followed", "never followed up")
AFTER_CUTOFF = Message("started-after-cutoff", "started after the cutoff")
REJECTED = Message("rejected", "marked as rejected or missed")
NOT_USED = Message("was-not-used", "Not used.")
OLD_CLIENTS = Message("not-new-acceptors", "not new acceptors")
# A doubt about more than this share of the episodes could move a rate by as much, and is grave.
GRAVE_SHARE = 0.02
# Similar problems with more different values than this are listed as one, unless each has its own remedy.
_FEW_VALUES, _MANY_WORDS = 3, 40

Remedy = str | Callable[[Cell], str]


@dataclass
class Ledger:
    pool: Pool
    notes: list[Note] = field(default_factory=list)
    # After these two come the reasons for setting a row aside.
    fates: list[str] = field(default_factory=lambda: [COUNTED, LEFT_OUT])
    fate: Ints = field(init=False)  # by row, an index into `fates`

    def __post_init__(self) -> None:
        self.fate = np.zeros(self.pool.size, np.int8)

    @property
    def problems(self) -> list[Problem]:
        return [note for note in self.notes if isinstance(note, Problem)]

    def note(self, *notes: Note) -> None:
        self.notes += notes

    def warn(self, text: str) -> None:
        self.notes.append(Caution(text))

    def tell(self, topic: str, text: str) -> None:
        self.notes.append(Fact(topic, text))

    def withdraw(self, code: str) -> None:
        """A warning that a later step has made untrue."""
        self.notes[:] = without_warning(self.notes, code)

    def aggravate(self, problems: Iterable[Problem]) -> None:
        """These stop the work even with strict=no."""
        grave = {id(problem): replace(problem, grave=True) for problem in problems}
        self.notes[:] = [grave.get(id(note), note) for note in self.notes]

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
        self.notes += [Word(about, text, meaning, number) for (text, meaning), number in rows.most_common()]

    def take_over(self, other: "Ledger", rows: slice) -> None:
        """Add the ledger of one table to this one."""
        self.fate[rows] = other.fate
        for note in other.notes:
            if isinstance(note, Fact):
                self.say(other.pool.tables[0], note.topic, note.text)
            else:
                self.note(note)

    def fates_of_rows(self) -> Ints:
        """For each row of the sheets. A wide row is counted if any of its slots is."""
        parts = self.pool.parts()
        firsts = [rows.start + np.flatnonzero(np.diff(table.rows, prepend=-1)) for table, rows in parts]
        fates: Ints = np.minimum.reduceat(self.fate, np.concatenate(firsts))
        return fates

    def say(self, table: Table, topic: str, text: str) -> None:
        self.tell(topic, joined(": ", [table.name, text]) if len(self.pool.tables) > 1 else text)

    def _report(
        self, rows: Mask, role: str, fault: str, remedy: Remedy, treatment: str, cells: Column | None
    ) -> None:
        if not rows.any():
            return
        # Ids can be names, so they stay out of messages.
        cells = cells or (blanks(self.pool.size) if role == "id" else self.pool.playing(role))
        chosen, most = np.flatnonzero(rows), _FEW_VALUES if isinstance(remedy, str) else _MANY_WORDS
        holders = self.pool.holders[role][chosen] if role in self.pool.holders else chosen
        for table, part in self.pool.parts():
            here = (holders >= part.start) & (holders < part.stop)
            sheet_rows, columns = table.origins(self.pool.role_for(role), holders[here] - part.start)
            for column in np.unique(columns).tolist():
                heading = self.pool.role_for(role) if column == NO_PLACE else table.heading(column)
                numbers = table.grid.own_rows(sheet_rows[columns == column]) + 1
                distinct = np.unique(codes := cells.codes[chosen[here][columns == column]])
                for group in [distinct] if len(distinct) > most else distinct[:, None]:
                    values = [cells.values[code] for code in group[:_FEW_VALUES].tolist()]
                    shown = tuple(text_of(value) for value in values if value is not None)
                    advice = remedy if isinstance(remedy, str) else remedy(values[0])
                    listed_rows = tuple(np.unique(numbers[np.isin(codes, group)]).tolist())
                    self.note(Problem(table.name, listed_rows, heading, shown, fault, advice, treatment))
