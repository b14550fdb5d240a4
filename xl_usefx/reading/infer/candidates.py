"""Finding the rows that could be a sheet's header, the kind of data, and the parts that each column could play."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from xl_usefx.messages import Message
from xl_usefx.reading.follow.tables.headings import (
    NO_HEADER,
    all_words,
    columns_called,
    heading_text,
    headings_at,
    is_ignored,
)
from xl_usefx.reading.follow.tables.kind import TableKind
from xl_usefx.reading.follow.tables.long import as_columns
from xl_usefx.reading.follow.tables.shape import Shape
from xl_usefx.reading.grid.cells import Cell, Column, Grid, column_letter, text_of
from xl_usefx.reading.infer.exports import roles_in_export, ticked_reason
from xl_usefx.reading.infer.recognising import (
    Claims,
    Clues,
    clues_in,
    nearest_kind,
    statuses_among,
)
from xl_usefx.reading.infer.shapes import Sheet, shape_of
from xl_usefx.reading.plan.names import UNUSED
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.headings import DATE_ROLES, STATED, STRONG, WEAK
from xl_usefx.reading.vocabulary.lookup import plain
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.qualifiers import is_mark, qualified, says_no, says_yes
from xl_usefx.reading.vocabulary.reasons import BLANK, UNKNOWN, status_of
from xl_usefx.reading.vocabulary.visit_types import procedure_of

ROWS_SEARCHED = 50
_EVENTS = ("event", "redcap event name")


@dataclass(frozen=True, eq=False)
class Candidate:
    """One or two rows that might be the header."""

    grid: Grid
    first_row: int
    last_row: int
    clues: Clues
    kind: TableKind
    missing: tuple[str, ...]
    shape: Shape
    stated: dict[str, list[int]]
    settings: Settings
    source: Grid  # `grid` has further columns if there is a row for each value

    @property
    def headings(self) -> tuple[str, ...]:
        return tuple(self.clues.headings)

    @property
    def claims(self) -> Claims:
        return self.clues.claims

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

    def with_part(self, role: str, instead: str) -> "Candidate":
        """With the columns of one part playing another."""
        if role not in self.claims or instead in self.claims:
            return self
        claims = {instead if each == role else each: columns for each, columns in self.claims.items()}
        return replace(self, clues=replace(self.clues, claims=claims))


def best_candidate(grid: Grid, kinds: Sequence[TableKind], settings: Settings) -> Candidate | None:
    """The first header that has all that some kind of data needs; failing that, the nearest to one."""
    best = None
    for first, last, headings, in_full in _possible_headers(grid, settings):
        if best and not best.missing and first > best.last_row:
            break
        candidates = [_candidate(grid, first, last, headings, in_full, kinds, settings)]
        if first == last and (long := _of_long_table(candidates[0], kinds)):
            candidates.append(long)
        best = max(filter(None, [best, *candidates]), key=lambda candidate: candidate.merit)
    return best


def _candidate(
    grid: Grid,
    first: int,
    last: int,
    headings: Sequence[str],
    in_full: Sequence[str],
    kinds: Sequence[TableKind],
    settings: Settings,
) -> Candidate:
    stated = {role: columns_called(name, headings) for role, name in settings.column.items()}
    for role in [role for role, name in settings.column.items() if name.startswith("|")]:
        others = {each: columns for each, columns in stated.items() if each != role}
        known = _claims(headings, in_full, others, kinds, settings).get(role, {})
        sure = [column for column, surety in known.items() if surety >= STRONG and column not in stated[role]]
        stated[role][:0] = [column for column in sure if role not in DATE_ROLES or holds_dates(grid, column)]
    claims = _claims(headings, in_full, stated, kinds, settings)
    claims = {
        role: kept
        for role, columns in claims.items()
        if (
            kept := {
                column: surety
                for column, surety in columns.items()
                if role in stated or not _belies(role, cells_below(grid, column, last), settings)
            }
        )
    }
    shape, claims = shape_of(Sheet(grid, first, last, in_full, claims, settings))
    boxes = {word: index for index, heading in enumerate(headings) if (word := ticked_reason(heading))}
    shape = replace(shape, ticks=boxes or shape.ticks)
    clues = clues_in(headings, claims, shape, settings)
    kind, missing = nearest_kind(clues, kinds, settings, settings.kind or shape.kind)
    if (
        missing == ("method",)
        and "method" not in stated
        and (column := _of_procedures(grid, last, claims)) is not None
    ):
        clues, missing = clues_in(headings, claims | {"method": {column: WEAK}}, shape, settings), ()
    several = {
        role: columns for role, columns in stated.items() if len(columns) == 1 or "|" in settings.column[role]
    }
    return Candidate(
        grid,
        first,
        last,
        clues,
        kind,
        missing,
        shape,
        {r: c for r, c in several.items() if c},
        settings,
        grid,
    )


def _of_long_table(plain_one: Candidate, kinds: Sequence[TableKind]) -> Candidate | None:
    """A row for each value."""
    grid, row, headings, claims = plain_one.grid, plain_one.last_row, plain_one.headings, plain_one.claims
    named = {
        name: tuple(index for index, heading in enumerate(headings) if is_mark(heading, meaning))[:1]
        for name, meaning in (("names", "name of value"), ("values", "value"))
    }
    if not all(named.values()) or "id" not in claims:
        return None
    events = (index for index, heading in enumerate(headings) if plain(heading) in _EVENTS)
    named["woman"] = (max(claims["id"], key=claims["id"].__getitem__),)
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
    found = _candidate(long[0], row, row, headings, headings, dated, plain_one.settings)
    shape = replace(found.shape, spread=True, named=named, told=(("names", told), *found.shape.told))
    return replace(found, shape=shape, source=grid)


def _of_procedures(grid: Grid, row: int, claims: Claims) -> int | None:
    """A column that says what was done and to which device. One in words comes before one of codes."""
    taken = {column for role, columns in claims.items() for column in columns if role != "visit_type"}
    found = [
        (len(text_of(cells[0])), index)
        for index in range(len(grid.columns))
        if index not in taken
        and (cells := cells_below(grid, index, row).values[1:ROWS_SEARCHED])
        and 2 * sum(bool(procedure_of(cell)) for cell in cells) > len(cells)
    ]
    return max(found)[1] if found else None


def cells_below(grid: Grid, column: int, row: int) -> Column:
    return grid.columns[column].take(slice(row + 1, None))


def _belies(role: str, column: Column, settings: Settings) -> bool:
    """Whether a column, judged as a whole, is not what its heading says: ticks under "Removed" are no dates."""
    if role in DATE_ROLES:
        return len(column.values) > 1 and all(says_yes(cell) or says_no(cell) for cell in column.values[1:])
    return role == "status" and _is_marital(column, settings)


def _is_marital(column: Column, settings: Settings) -> bool:
    """ "Divorced" is a reason for stopping, but not among "Married" and "Single"."""
    rows = np.bincount(column.codes, minlength=len(column.values))
    statuses = [status_of(cell, settings.reason) for cell in column.values[:ROWS_SEARCHED]]
    known = {status for status in statuses if status not in (BLANK, UNKNOWN)}
    other_rows = sum(n for n, status in zip(rows, statuses, strict=False) if status == UNKNOWN)
    marital_rows = sum(n for n, cell in zip(rows, column.values, strict=True) if is_mark(cell, "marital"))
    if known == {"no_need"}:
        return bool(other_rows)
    return bool(marital_rows) and (not known or 2 * marital_rows >= rows[1:].sum())


def _possible_headers(
    grid: Grid, settings: Settings
) -> Iterator[tuple[int, int, Sequence[str], Sequence[str]]]:
    """The first and last row of each, its headings, and those in full."""
    filled = np.zeros(grid.height, bool)
    for column in grid.columns:
        filled |= column.codes > 0
    first = (settings.header or 1) - 1
    rows = (np.flatnonzero(filled[first:])[: 1 if settings.header else ROWS_SEARCHED] + first).tolist()
    if settings.header == 0 or (settings.header is None and _has_no_header(grid, rows[0], settings)):
        rows = [NO_HEADER]
    for row in rows:
        yield row, row, *headings_at(grid, row, row)
        if 0 < row + 1 < grid.height and filled[row + 1] and _could_be_lower_row(grid.row(row + 1)):
            yield row, row + 1, *headings_at(grid, row, row + 1)


def _has_no_header(grid: Grid, top: int, settings: Settings) -> bool:
    """Whether a column is named by its letter, and has a date or a number from the very first row."""
    letters = {column_letter(index): cell for index, cell in enumerate(grid.row(top))}
    named = [
        letters.get(name.upper()) for role, name in settings.column.items() if role in (*DATE_ROLES, "month")
    ]
    return not all_words(named) and not all_words(grid.row(top))


def _could_be_lower_row(cells: Sequence[Cell]) -> bool:
    """Words; and perhaps 1, 2, 3 under a heading such as "Visits"."""
    numbers = [number for cell in cells if (number := number_of(cell)) is not None]
    counts_up = (
        len(numbers) > 1 and cells[0] is None and numbers[0] in (1, 2) and set(np.diff(numbers)) == {1}
    )
    return all_words([cell for cell in cells if not counts_up or number_of(cell) is None])


def _claims(
    headings: Sequence[str],
    in_full: Sequence[str],
    stated: dict[str, list[int]],
    kinds: Sequence[TableKind],
    settings: Settings,
) -> Claims:
    claims: Claims = {}
    taken = {column for columns in stated.values() for column in columns}
    unused = {
        column
        for name, part in settings.part.items()
        if part == UNUSED
        for column in columns_called(name, headings)
    }
    for column, heading in enumerate(headings):
        if (
            heading
            and column not in taken
            and column not in unused
            and not is_ignored(column, heading, settings)
        ):
            for role, surety in roles_in_export(heading, headings).items():
                if role not in stated:
                    claims.setdefault(role, {})[column] = surety
    for role in [role for role in claims if role.startswith("item_")]:
        claims[role] = {
            c: surety
            for c, surety in claims[role].items()
            if surety == STATED or not _in_a_series(c, in_full)
        }
        if not claims[role]:
            del claims[role]
    claims |= {role: dict.fromkeys(columns, STATED) for role, columns in stated.items() if columns}
    if "month" not in claims and max(claims.get("status", {0: STRONG}).values()) == WEAK:
        del claims["status"]  # beside dates, "Event" is more often an export's serial number
    for kind in kinds:
        for role, own in kind.stand_ins.items():
            if (
                kind.needs[-1] in claims
                and role in claims
                and max(claims.get(own, {0: WEAK}).values()) == WEAK
            ):
                claims[own] = claims[role]
    return claims


def _in_a_series(column: int, headings: Sequence[str]) -> bool:
    """Beside "Visit 2" and "Visit 3", "Visit 12" is not item 12 of the follow-up record."""
    stem = qualified(headings[column]).rest
    return {"2", "3"} <= {part.ordinal for part in map(qualified, headings) if part.rest == stem}


def holds_dates(grid: Grid, column: int) -> bool:
    return any(map(typed_date, islice(grid.columns[column].values, 200)))
