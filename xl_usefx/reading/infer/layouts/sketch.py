"""A first look at a sheet, before its header is settled, and what a layout reports on finding itself there."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import islice
from typing import TypeGuard

from xl_usefx.core.arrays import Ints
from xl_usefx.messages import listed, quoted
from xl_usefx.reading.follow.layouts.mistakes import days_in
from xl_usefx.reading.follow.layouts.terms import Headed, Terms, listed_under
from xl_usefx.reading.follow.layouts.undoing import ROWS_SEARCHED
from xl_usefx.reading.grid.cells import Cell, Grid, column_letter, text_of
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.plan.text import NO_COLUMN
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.headings import DATE_ROLES, STATED, roles_of
from xl_usefx.reading.vocabulary.lookup import folded, is_blank, key_of, meaning_of, plain
from xl_usefx.reading.vocabulary.numbers import number_of

_CELLS_LOOKED_AT = 60
MOST = 0.8  # the share of some cells that must be of a sort, where a few may be mistakes


@dataclass(frozen=True)
class Found:
    terms: Terms
    evidence: str
    unsure: str = ""  # what the terms assert, if the evidence does not settle it
    alternatives: Mapping[str, Terms] = field(default_factory=dict)  # by what each asserts
    row: int | None = None  # of the headings, if that is not the sketch's

    def or_else(self, unsure: str, alternatives: Mapping[str, Terms]) -> "Found":
        return replace(self, unsure=unsure, alternatives=alternatives)


@dataclass(frozen=True, eq=False)
class Sketch(Headed):
    settings: Settings
    model: "Sketch | None" = None  # another sheet of the file, which has a fuller header

    @property
    def parts(self) -> int:
        return len(self.roles)

    def at(self, row: int) -> "Sketch":
        return self if row == self.row else replace(self, row=row)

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

    def is_ignored(self, index: int) -> bool:
        return any(
            self.settings.ignore.get(key_of(each)) for each in (self.headings[index], column_letter(index))
        )

    def named(self, names: str) -> list[int]:
        """The columns that a setting names."""
        return [
            index
            for name in names.split("|")
            for index in self.places.get(folded(name)) or self._by_letter.get(name.upper(), [])
        ]

    @cached_property
    def _by_letter(self) -> dict[str, list[int]]:
        return {column_letter(index): [index] for index in range(self.width)}

    def playing(self, *roles: str) -> int | None:
        return next((self.roles[role][0] for role in roles if role in self.roles), None)

    def headed(self, meaning: str) -> int | None:
        """The first column whose whole heading is listed under a meaning of layouts.txt."""
        known = listed_under(meaning)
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

    def shown(self, *columns: int) -> str:
        return listed((quoted(self.headings[each] or column_letter(each)) for each in columns), "and", 6)


class _TwoRows(Sketch):
    """At the lower row of a header of two. An upper heading reaches to the right, over the cells merged under it."""

    @cached_property
    def headings(self) -> list[str]:
        headings, reaching = [], ""
        for top, bottom in zip(
            *(Headed(self.grid, row).headings for row in (self.row - 1, self.row)), strict=True
        ):
            reaching = top or (reaching if bottom else "")
            both = bottom if top == bottom else f"{reaching} {bottom}".strip()
            headings.append(bottom if roles_of(bottom) and not roles_of(both) else both)
        return headings

    def name(self, index: int) -> str:
        return column_letter(index)


def with_whole_header(sheet: Sketch) -> Sketch:
    """The header has a second row if that is all words, with one of them under the heading of a date."""
    if sheet.size < 2 or not sheet.dates:
        return sheet
    lower = sheet.grid.row(sheet.row + 1)
    words = [cell for cell in lower if cell is not None]
    under_a_date = any(
        roles_of(text_of(lower[each])).keys() & {*DATE_ROLES, "reason"} for each in sheet.dates
    )
    if len(words) < 2 or not under_a_date or not all(map(is_word, words)):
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


def _is_nothing(cell: Cell) -> bool:
    return is_blank(cell) and meaning_of(cell, "methods") != "none"


def is_word(cell: Cell) -> TypeGuard[str]:
    return isinstance(cell, str) and number_of(cell) is None and not typed_date(cell)
