"""Finding the rows that could be a sheet's header, and what kind of table each would head."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from xl_usefx.messages import Message
from xl_usefx.reading.follow.kinds.kind import Kind
from xl_usefx.reading.follow.layouts.terms import Headed
from xl_usefx.reading.follow.layouts.undoing import ROWS_SEARCHED
from xl_usefx.reading.follow.rowwise import each_row
from xl_usefx.reading.follow.tables.header import Shape
from xl_usefx.reading.follow.tables.headings import NO_HEADER, all_words, heading_text, headings_at, names_for
from xl_usefx.reading.follow.tables.long import as_columns
from xl_usefx.reading.grid.cells import Cell, Column, Grid, column_letter, text_of
from xl_usefx.reading.infer.claims import Sheet, with_claims
from xl_usefx.reading.infer.exports import ticked_reason
from xl_usefx.reading.infer.recognising import nearest_kind, statuses_among
from xl_usefx.reading.infer.shapes import shape_of
from xl_usefx.reading.plan.names import NO_COLUMN
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.headings import DATE_ROLES, WEAK, has_word, heading_key, names_people
from xl_usefx.reading.vocabulary.lookup import is_blank, plain
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.qualifiers import has_mark, is_mark
from xl_usefx.reading.vocabulary.reasons import status_of
from xl_usefx.reading.vocabulary.visit_types import procedure_of

_EVENTS = ("event", "redcap event name")


@dataclass(frozen=True, eq=False, kw_only=True)
class Candidate(Sheet):
    """One or two rows that might be the header."""

    kind: Kind
    missing: tuple[str, ...]
    shape: Shape
    source: Grid  # `grid` has further columns if there is a row for each value

    @property
    def merit(self) -> tuple[bool, bool, int, bool, int]:
        """A row with dates in it is data, unless it has all the parts. A title has fewer cells than a header."""
        words = not self.missing or not any(map(typed_date, self.headings))
        cells = sum(map(bool, self.headings)) if not self.parts_found else 0
        return not self.missing, words, self.parts_found, self.first_row == self.last_row, cells

    @property
    def parts_found(self) -> int:
        statuses = statuses_among(self.headings) if self.kind.tallied and not self.missing else 0
        return len({*self.claims, *self.shape.given}.intersection(self.kind.parts)) + statuses

    @property
    def stand_in(self) -> tuple[str, str] | None:
        """For a register that lacks one part: that part, and the column that must be it, or none if none can be.

        With no stop dates, her status is dated by a column such as "Status date", or by her last visit.
        """
        if self.kind.name != "register" or self.missing not in (("reason",), ("stop",)):
            return None
        playing, status = {self.playing(role) for role in self.kind.parts}, self.playing("status")
        spare = [index for index in range(len(self.headings)) if index not in playing and self.sample(index)]
        if self.missing == ("reason",):
            return None if any(map(self._could_hold_reasons, spare)) else ("reason", NO_COLUMN)
        if status is None or all(
            status_of(cell, self.settings.reason) != "user" for cell in self.sample(status)
        ):
            return None
        dated = [
            at for at in spare if self.holds_dates(at) and not has_word(self.headings[at], "other date word")
        ]
        of_status = heading_key(self.headings[status]) | {"date"}
        if [heading_key(self.headings[at]) for at in dated] == [of_status]:
            return "stop", names_for(self.headings)[dated[0]]
        return ("stop", NO_COLUMN) if "last_seen" in self.claims and not dated else None

    def _could_hold_reasons(self, index: int) -> bool:
        """Not if what most of the users have in it is written for those who stopped, too."""
        heading, column, stop = self.headings[index], self.column(index), self.playing("stop")
        if names_people(heading) or has_mark(heading, "age"):
            return False
        if stop is None or (stopped := ~each_row(self.column(stop), is_blank)).all() or not stopped.any():
            return True
        if not np.isin(column.codes[stopped], column.codes[~stopped]).all():  # as a reason would be
            return True
        usual = int(np.bincount(column.codes[~stopped]).argmax())
        has_it = column.codes == usual
        return is_blank(column.values[usual]) or bool(2 * has_it[stopped].mean() < has_it[~stopped].mean())

    def with_part(self, role: str, instead: str) -> "Candidate":
        """With the columns of one part playing another."""
        if role not in self.claims or instead in self.claims:
            return self
        claims = {instead if each == role else each: columns for each, columns in self.claims.items()}
        return replace(self, claims=claims)


def best_candidate(grid: Grid, kinds: Sequence[Kind], settings: Settings) -> Candidate | None:
    """The first header that has all that some kind of data needs; failing that, the nearest to one."""
    best = None
    for first, last in _possible_headers(grid, settings):
        if best and not best.missing and first > best.last_row:
            break
        headings, in_full = headings_at(grid, first, last)
        found = _candidate(Sheet(grid, first, last, tuple(headings), in_full, settings), kinds)
        long = _of_long_table(found, kinds) if first == last else None
        best = max(filter(None, [best, found, long]), key=lambda candidate: candidate.merit)
    return best


def _candidate(sheet: Sheet, kinds: Sequence[Kind]) -> Candidate:
    shape, sheet = shape_of(with_claims(sheet, kinds))
    boxes = {word: index for index, heading in enumerate(sheet.headings) if (word := ticked_reason(heading))}
    shape = replace(shape, ticks=boxes or shape.ticks)
    kind, missing = nearest_kind(sheet, shape, kinds)
    if missing == ("method",) and "method" not in sheet.settings.column and (found := _of_procedures(sheet)):
        sheet, missing = replace(sheet, claims=sheet.claims | {"method": {max(found)[1]: WEAK}}), ()
    return Candidate(**vars(sheet), kind=kind, missing=missing, shape=shape, source=sheet.grid)


def _of_long_table(plain_one: Candidate, kinds: Sequence[Kind]) -> Candidate | None:
    """A row for each value."""
    grid, row, headings, claims = plain_one.grid, plain_one.last_row, plain_one.headings, plain_one.claims
    named = {
        name: tuple(index for index, heading in enumerate(headings) if is_mark(heading, meaning))[:1]
        for name, meaning in (("names", "name of value"), ("values", "value"))
    }
    if not all(named.values()) or (woman := plain_one.playing("id")) is None:
        return None
    events = (index for index, heading in enumerate(headings) if plain(heading) in _EVENTS)
    named["woman"] = (woman,)
    named |= {"day": (*claims.get("visit_date", ()),), "event": (*claims.get("clinic", ()), *events)}
    if not (long := as_columns(grid, row, named)):
        return None
    told = Message(
        "shape-long",
        "There is a row for each value: its name is in column {name}, and the value in {value}.",
        name=column_letter(named["names"][0]),
        value=column_letter(named["values"][0]),
    )
    headings = (*headings, *map(heading_text, long[0].row(row)[len(headings) :]))
    dated = [kind for kind in kinds if kind.dated or kind.name == plain_one.settings.kind]
    found = _candidate(Sheet(long[0], row, row, headings, headings, plain_one.settings), dated)
    shape = replace(found.shape, spread=True, named=named, told=(("names", told), *found.shape.told))
    return replace(found, shape=shape, source=grid)


def _of_procedures(sheet: Sheet) -> list[tuple[int, int]]:
    """The columns that say what was done and to which device, by length: words come before codes."""
    taken = {column for role, columns in sheet.claims.items() for column in columns if role != "visit_type"}
    return [
        (len(text_of(cells[0])), index)
        for index in range(len(sheet.headings))
        if index not in taken
        and (cells := sheet.column(index).values[1:ROWS_SEARCHED])
        and 2 * sum(bool(procedure_of(cell)) for cell in cells) > len(cells)
    ]


def cells_below(grid: Grid, column: int, row: int) -> Column:
    return grid.columns[column].take(slice(row + 1, None))


def _possible_headers(grid: Grid, settings: Settings) -> Iterator[tuple[int, int]]:
    """The first and last row of each."""
    filled = Headed(grid, 0).filled
    first = (settings.header or 1) - 1
    rows = (np.flatnonzero(filled[first:])[: 1 if settings.header else ROWS_SEARCHED] + first).tolist()
    if settings.header == 0 or (settings.header is None and _has_no_header(grid, rows[0], settings)):
        rows = [NO_HEADER]
    for row in rows:
        yield row, row
        if 0 < row + 1 < grid.height and filled[row + 1] and _could_be_lower_row(grid.row(row + 1)):
            yield row, row + 1


def _has_no_header(grid: Grid, top: int, settings: Settings) -> bool:
    """Whether a column is named by its letter, and has a date or a number from the very first row."""
    letters = {column_letter(index): cell for index, cell in enumerate(grid.row(top))}
    names = (name.upper() for role, name in settings.column.items() if role in (*DATE_ROLES, "month"))
    named = list(map(letters.get, names))
    return not all_words(named) and not all_words(grid.row(top))


def _could_be_lower_row(cells: Sequence[Cell]) -> bool:
    """Words; and perhaps 1, 2, 3 under a heading such as "Visits"."""
    numbers = [number for cell in cells if (number := number_of(cell)) is not None]
    counts_up = cells[0] is None and set(np.diff(numbers)) == {1} and numbers[0] in (1, 2)
    return all_words([cell for cell in cells if not counts_up or number_of(cell) is None])
