"""A first look at a sheet, before its header is settled, and what a layout reports on finding itself there."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import islice
from typing import NamedTuple, TypeGuard

from xl_usefx.core.arrays import Ints
from xl_usefx.messages import listed, quoted
from xl_usefx.reading.follow.layouts.mistakes import days_in
from xl_usefx.reading.follow.layouts.terms import OFF, Headed, Terms
from xl_usefx.reading.follow.layouts.undoing import ROWS_SEARCHED
from xl_usefx.reading.follow.tables.headings import headings_at
from xl_usefx.reading.grid.cells import Cell, Column, Grid, column_letter, text_of
from xl_usefx.reading.plan.names import NO_COLUMN
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.dates import likely_day, typed_date
from xl_usefx.reading.vocabulary.headings import DATE_ROLES, STATED, roles_of
from xl_usefx.reading.vocabulary.lookup import folded, is_blank, meaning_of, plain, terms_under
from xl_usefx.reading.vocabulary.numbers import number_of

_CELLS_LOOKED_AT = 60
MOST = 0.8  # the share of some cells that must be of a sort, where a few may be mistakes


class Found(NamedTuple):
    terms: Terms
    evidence: str
    row: int | None = None  # of the headings, if that is not the sketch's
    unsure: str = ""  # what the terms assert, if the evidence does not settle it
    alternatives: Mapping[str, Terms] = {}  # by what each asserts

    def or_else(self, alternatives: Mapping[str, Terms], asserts: str = "") -> "Found":
        """With no alternatives, it stays sure. `asserts` is needed where the evidence does not say it."""
        unsure = (asserts or self.evidence) if alternatives else ""
        return self._replace(unsure=unsure, alternatives=alternatives)

    def unless(self, denial: str, asserts: str = "") -> "Found":
        """The sheet may also be right as it is."""
        return self.or_else({denial: {OFF: ""}}, asserts)


@dataclass(frozen=True, eq=False)
class Sketch(Headed):
    settings: Settings
    model: "Sketch | None" = None  # another sheet of the file, which has a fuller header

    @property
    def parts(self) -> int:
        return len(self.roles)

    def at(self, row: int) -> "Sketch":
        return self if row == self.row else replace(self, row=row)

    def and_next(self) -> list["Sketch"]:
        """Some headings may be in the row under the header. A row of cells must follow."""
        return [self.at(row) for row in range(self.row, min(self.row + 2, self.grid.height - 1))]

    @cached_property
    def roles(self) -> dict[str, list[int]]:
        """For each part, the columns whose headings could name it, the surest first."""
        # A setting may name a column that only a layout will make.
        stated = {
            role: self.named(name)
            for role, name in self.settings.column.items()
            if self.named(name) or name.casefold() == NO_COLUMN
        }
        claims = [
            (-surety, index, role)
            for index, heading in enumerate(self.headings)
            for role, surety in roles_of(heading).items()
            if not role.startswith("item_") and role not in stated
        ]
        claims += [(-STATED, index, role) for role in stated for index in stated[role]]
        roles: dict[str, list[int]] = {}
        for _, index, role in sorted(claims):
            roles.setdefault(role, []).append(index)
        return roles

    @cached_property
    def dates(self) -> list[int]:
        """The columns that are headed as dates."""
        roles = dict.fromkeys(("start", "visit_date", *DATE_ROLES))
        return list(dict.fromkeys(index for role in roles for index in self.roles.get(role, ())))

    @property
    def endings(self) -> list[int]:
        """The columns that tell of a stop."""
        return [index for role in ("stop", "reason") for index in self.roles.get(role, ())]

    @cached_property
    def days(self) -> Callable[[int], Ints]:
        """A column's days, by row below."""
        grid, top = self.grid, self.row + 1
        return cache(lambda index: days_in(grid.columns[index].at(slice(top, None))))

    def named(self, names: str) -> list[int]:
        """The columns that a setting names."""
        found = (
            self.places.get(folded(name)) or self._by_letter.get(name.upper(), [])
            for name in names.split("|")
        )
        return [index for columns in found for index in columns]

    @cached_property
    def _by_letter(self) -> dict[str, list[int]]:
        return {column_letter(index): [index] for index in range(self.width)}

    @property
    def key(self) -> int | None:
        """The column of the date that each row must have."""
        return self.playing("start", "visit_date")

    def column(self, index: int) -> Column:
        """With its heading, and all above that."""
        return self.grid.columns[index]

    def playing(self, *roles: str) -> int | None:
        return next((self.roles[role][0] for role in roles if role in self.roles), None)

    def headed(self, meaning: str) -> int | None:
        """The first column whose whole heading is listed under a meaning of layouts.txt."""
        known = terms_under("layouts", meaning)
        return next((index for index, heading in enumerate(self.headings) if plain(heading) in known), None)

    def sample(self, index: int) -> list[Cell]:
        """Some of a column's different values, but for blanks, titles and its heading."""
        column = self.grid.columns[index]
        above = {column[row] for row in range(self.row + 1)}
        cells = (cell for cell in column.values if cell not in above and not _is_nothing(cell))
        return list(islice(cells, _CELLS_LOOKED_AT))

    def holds(self, index: int, test: Callable[[Cell], object], share: float = MOST) -> bool:
        cells = self.sample(index)
        return sum(bool(test(cell)) for cell in cells) >= share * len(cells) > 0

    def some_days(self, columns: Iterable[int]) -> list[int]:
        return [likely_day(cell) for index in columns for cell in self.sample(index) if typed_date(cell)]

    def terms(self, columns: Mapping[str, int | None]) -> dict[str, str]:
        """With each column that there is by its name."""
        return {term: self.name(index) for term, index in columns.items() if index is not None}

    def names(self, columns: Iterable[int]) -> str:
        return " + ".join(map(self.name, columns))

    def shown(self, *columns: int) -> str:
        return listed((quoted(self.headings[each] or column_letter(each)) for each in columns), "and", 6)


class _TwoRows(Sketch):
    """At the lower row of a header of two. An upper heading reaches to the right, over the cells merged under it."""

    @cached_property
    def headings(self) -> list[str]:
        in_full = headings_at(self.grid, self.row - 1, self.row)[1]
        pairs = zip(Headed(self.grid, self.row).headings, in_full, strict=True)
        return [lower if roles_of(lower) and not roles_of(both) else both for lower, both in pairs]

    def name(self, index: int) -> str:
        return column_letter(index)


def with_whole_header(sheet: Sketch) -> Sketch:
    """The header has a second row if that is all words, with one of them under the heading of a date."""
    if sheet.size < 2 or not sheet.dates:
        return sheet
    lower = sheet.grid.row(sheet.row + 1)
    words = [cell for cell in lower if cell is not None]
    under_dates = {role for each in sheet.dates for role in roles_of(text_of(lower[each]))}
    if len(words) < 2 or under_dates.isdisjoint((*DATE_ROLES, "reason")) or not all(map(is_word, words)):
        return sheet
    return _TwoRows(sheet.grid, sheet.row + 1, sheet.settings, earlier=sheet.earlier)


def sketch_of(grid: Grid, settings: Settings) -> Sketch:
    """The header is taken to be the first row that names three parts, or else the most parts and words."""
    if settings.header:
        return Sketch(grid, min(settings.header, grid.height) - 1, settings)
    best, rows_of_data = (-1, -1, 0), 0
    for row in range(min(grid.height, ROWS_SEARCHED)):
        cells = [cell for cell in grid.row(row) if cell is not None]
        words = {cell for cell in cells if is_word(cell)}
        roles = {role for word in words for role in roles_of(word) if not role.startswith("item_")}
        in_words = all(map(is_word, cells))
        parts = len(roles) if len(cells) > 1 and (in_words or len(roles) > 1) else 0
        best = max(best, (parts, len(words), -row))
        rows_of_data += len(cells) > 2 and not in_words
        if parts >= 3 or rows_of_data > 5:
            break
    return Sketch(grid, -best[2], settings)


def first_of(*columns: int | None) -> int | None:
    return next((index for index in columns if index is not None), None)


def _is_nothing(cell: Cell) -> bool:
    return is_blank(cell) and meaning_of(cell, "methods") != "none"


def is_word(cell: Cell) -> TypeGuard[str]:
    return isinstance(cell, str) and number_of(cell) is None and not typed_date(cell)
