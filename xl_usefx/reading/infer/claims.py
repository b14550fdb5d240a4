"""A sheet under one possible header, and the parts that each of its columns could play."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress, islice

import numpy as np

from xl_usefx.reading.follow.kinds.kind import Kind
from xl_usefx.reading.follow.rowwise import each_row
from xl_usefx.reading.follow.tables.headings import columns_called, is_ignored
from xl_usefx.reading.grid.cells import Cell, Column, Grid
from xl_usefx.reading.infer.exports import roles_in_export
from xl_usefx.reading.plan.names import UNUSED
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.headings import DATE_ROLES, STATED, STRONG, WEAK
from xl_usefx.reading.vocabulary.lookup import is_blank
from xl_usefx.reading.vocabulary.qualifiers import is_mark, qualified, says_yes_or_no
from xl_usefx.reading.vocabulary.reasons import BLANK, UNKNOWN, status_of

# For each part, the columns that could play it and how surely.
Claims = dict[str, dict[int, int]]
_CELLS_LOOKED_AT = 60


@dataclass(frozen=True, eq=False)
class Sheet:
    """A grid, with one or two rows taken for its header."""

    grid: Grid
    first_row: int
    last_row: int
    headings: tuple[str, ...]
    in_full: Sequence[str]  # with the upper row's words and the lower's
    settings: Settings
    claims: Claims = field(default_factory=dict)
    stated: dict[str, list[int]] = field(default_factory=dict)  # the columns that settings name for each part

    def column(self, index: int) -> Column:
        return self.grid.columns[index].take(slice(self.last_row + 1, None))

    def sample(self, index: int) -> list[Cell]:
        """Its first values, but for blanks and the heading that a printed page repeats."""
        column = self.grid.columns[index]
        held = compress(column.values, np.bincount(column.codes[self.last_row + 1 :]))
        filled = (cell for cell in held if not is_blank(cell) and cell != column[self.last_row])
        return list(islice(filled, _CELLS_LOOKED_AT))

    def mostly(self, index: int, test: Callable[[Cell], object]) -> bool:
        """Whether half of its values pass a test. An empty column could hold anything."""
        cells = self.sample(index)
        return 2 * sum(bool(test(cell)) for cell in cells) >= len(cells)

    def holds_dates(self, index: int) -> bool:
        return any(map(typed_date, self.grid.columns[index].values[:200]))

    def playing(self, role: str) -> int | None:
        """The surest column for a part."""
        claims = self.claims.get(role, {})
        return max(claims, key=claims.__getitem__, default=None)

    def is_stated(self, index: int) -> bool:
        stated = any(columns.get(index) == STATED for columns in self.claims.values())
        return stated or is_ignored(index, self.in_full[index], self.settings)


def surety(claims: Claims, role: str) -> int:
    """Of the surest column for a part; 0 if there is none."""
    return max(claims.get(role, {}).values(), default=0)


def with_claims(sheet: Sheet, kinds: Sequence[Kind]) -> Sheet:
    """A name that begins with | adds its column to those that surely play the part."""
    names = sheet.settings.column
    stated = {role: columns_called(name, sheet.headings) for role, name in names.items()}
    for role in [role for role, name in names.items() if name.startswith("|")]:
        others = {each: stated[each] for each in stated if each != role}
        known = _by_headings(sheet, others, kinds).get(role, {})
        sure = [column for column in known if known[column] >= STRONG and column not in stated[role]]
        stated[role][:0] = [column for column in sure if role not in DATE_ROLES or sheet.holds_dates(column)]
    claims = _by_headings(sheet, stated, kinds)
    claims = kept(claims, lambda role, column: role in stated or not _belies(sheet, role, column))
    clear = {role: own for role, own in stated.items() if len(own) == 1 or (own and "|" in names[role])}
    return replace(sheet, claims=claims, stated=clear)


def kept(claims: Claims, holds: Callable[[str, int], object]) -> Claims:
    """Only the claims that hold, by their part and column."""
    left = {role: {at: own[at] for at in own if holds(role, at)} for role, own in claims.items()}
    return {role: own for role, own in left.items() if own}


def _by_headings(sheet: Sheet, stated: dict[str, list[int]], kinds: Sequence[Kind]) -> Claims:
    headings, settings = sheet.headings, sheet.settings
    unused = [columns_called(name, headings) for name, part in settings.part.items() if part == UNUSED]
    taken = {column for columns in (*stated.values(), *unused) for column in columns}
    claims: Claims = {}
    for column, heading in enumerate(headings):
        if heading and column not in taken and not is_ignored(column, heading, settings):
            for role, sure in roles_in_export(heading, headings).items():
                by_number = role.startswith("item_") and sure != STATED
                if role not in stated and not (by_number and _in_a_series(column, sheet.in_full)):
                    claims.setdefault(role, {})[column] = sure
    claims |= {role: dict.fromkeys(columns, STATED) for role, columns in stated.items() if columns}
    if "month" not in claims and surety(claims, "status") == WEAK:
        del claims["status"]  # beside dates, "Event" is more often an export's serial number
    for kind in kinds:
        for role, own in kind.stand_ins.items():
            if kind.needs[-1] in claims and role in claims and surety(claims, own) <= WEAK:
                claims[own] = claims[role]
    return claims


def _in_a_series(column: int, headings: Sequence[str]) -> bool:
    """Beside "Visit 2" and "Visit 3", "Visit 12" is not item 12 of the follow-up record."""
    stem = qualified(headings[column]).rest
    return {"2", "3"} <= {part.ordinal for part in map(qualified, headings) if part.rest == stem}


def _belies(sheet: Sheet, role: str, index: int) -> bool:
    """Whether a column, judged as a whole, is not what its heading says: ticks under "Removed" are no dates."""
    if role in DATE_ROLES:
        cells = sheet.column(index).values[1:]
        return bool(cells) and all(map(says_yes_or_no, cells))
    return role == "status" and _is_marital(sheet.column(index), sheet.settings)


def _is_marital(column: Column, settings: Settings) -> bool:
    """ "Divorced" is a reason for stopping, but not among "Married" and "Single"."""
    statuses = {status_of(cell, settings.reason) for cell in column.values[:50]}
    known = statuses - {BLANK, UNKNOWN}
    if known == {"no_need"}:
        return UNKNOWN in statuses
    marital = each_row(column, lambda cell: is_mark(cell, "marital")).sum()
    return bool(marital and (not known or 2 * marital >= np.count_nonzero(column.codes)))
