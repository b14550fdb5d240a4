"""A layout's value, as in `stop: Months of use | followed: Months followed`, and the sheet that it speaks of."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.reading.follow.rowwise import blanks, chosen, each_row, stacked
from xl_usefx.reading.follow.tables.headings import heading_text
from xl_usefx.reading.follow.tables.table import cells_in_rows
from xl_usefx.reading.grid.cells import Cell, Column, Grid, Place, check_size, column_letter, column_of
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.lookup import folded, terms_under, words_of

Terms = Mapping[str, str]  # a term with no colon has the value ""
Changes = dict[int, Column | tuple[str, Column] | None]  # by column: its cells, perhaps with a heading
Earlier = dict[tuple[str, str], Cell]  # by column and client number
_TOTAL = ("total", "totau", "totai", "subto")
OFF = "no"
# Any layout may have these terms: the number of the row of headings, and the one sheet that it is for.
ROW, SHEET = "row", "sheet"


class MisfitError(Exception):
    """The value does not describe this sheet."""


def must(fits: object) -> None:
    if not fits:
        raise MisfitError


def terms_in(value: str) -> dict[str, str]:
    parts = (term.partition(":") for term in value.split("|") if term.strip())
    return {name.strip(): text.strip() for name, _, text in parts}


def value_of(terms: Terms) -> str:
    return " | ".join(f"{name}: {text}" if text else name for name, text in terms.items())


@dataclass(frozen=True, eq=False)
class Headed:
    """A grid, with one row taken for its headings. "Below" is all the rows under that one."""

    grid: Grid
    row: int
    # What each woman last had in a column, on the file's earlier sheets.
    earlier: Earlier = field(default_factory=dict, kw_only=True)

    @cached_property
    def headings(self) -> list[str]:
        return list(map(heading_text, self.grid.row(self.row)))

    @cached_property
    def places(self) -> dict[str, list[int]]:
        """The columns that have each heading, whatever its case and accents."""
        places: dict[str, list[int]] = {}
        for index, heading in enumerate(self.headings):
            if heading:
                places.setdefault(folded(heading), []).append(index)
        return places

    @cached_property
    def filled(self) -> Ints:
        """By row of the whole grid, how many cells it has."""
        return cells_in_rows(self.grid)

    @cached_property
    def _repeats(self) -> Mask:
        """By row below, whether it is the header again, as at the top of each printed page."""
        headed = [column.codes[self.row :] for column in self.grid.columns if column.codes[self.row]][:3]
        repeats = np.full(self.size, len(headed) > 1)
        for codes in headed:
            repeats &= codes[1:] == codes[0]
        return repeats

    @cached_property
    def totals(self) -> Mask:
        """By row below, whether it begins with the word "Total"."""
        first = next((index for index, heading in enumerate(self.headings) if heading), 0)
        cells = self.grid.columns[first].at(slice(self.row + 1, None))
        return each_row(cells, _is_total)

    @cached_property
    def entries(self) -> Mask:
        """By row below, whether it could be about a woman: it is no title, total or header."""
        lone = self.filled[self.row + 1 :] == 1
        for column in self.grid.columns if lone.any() else ():
            lone[lone] = ~each_row(column.take(np.flatnonzero(lone) + self.row + 1), _is_day)
        entries: Mask = (self.filled[self.row + 1 :] > 0) & ~lone & ~self._repeats & ~self.totals
        return entries

    @property
    def width(self) -> int:
        return len(self.grid.columns)

    @property
    def size(self) -> int:
        return self.grid.height - self.row - 1

    def find(self, name: str | None) -> int:
        """The column with this heading or letter."""
        if len(places := self.places.get(folded(name or ""), [])) == 1:
            return places[0]
        must((index := self.lettered(name or "")) < self.width)
        return index

    def found(self, terms: Terms, *names: str) -> list[int | None]:
        """The columns of some terms that may be left out."""
        return [self.find(terms[name]) if name in terms else None for name in names]

    def find_all(self, names: str) -> list[int]:
        """With + between them."""
        return [self.find(name.strip()) for name in names.split("+") if name.strip()]

    @staticmethod
    def lettered(letters: str) -> int:
        must(re.fullmatch("[A-Z]{1,3}", letters))
        return sum((ord(letter) - ord("@")) * 26**power for power, letter in enumerate(letters[::-1])) - 1

    def name(self, index: int) -> str:
        """What a value must call a column."""
        heading = self.headings[index]
        clear = len(self.places.get(folded(heading), ())) == 1 and heading not in (ROW, SHEET, OFF)
        return heading if clear and set(heading).isdisjoint('|:+"') else column_letter(index)

    def entered(self, index: int) -> Column:
        """A column's cells in the rows that could be about women."""
        return self.below(index).take(self.entries)

    def below(self, index: int | None) -> Column:
        """Blank, if there is no such column."""
        rows = slice(self.row + 1, None)
        return blanks(self.size) if index is None else self.grid.columns[index].take(rows)

    def where(self, index: int | None, test: Callable[[Cell], object]) -> Mask:
        """By row below, whether a column's cell passes a test."""
        return each_row(self.below(index), test)

    def widened(self, width: int) -> list[Column]:
        check_size(self.grid.height, width)
        return [*self.grid.columns, *[blanks(self.grid.height)] * (width - self.width)]

    def changed(self, columns: Mapping[int, Column | tuple[str, Column] | None]) -> Grid:
        """With new cells below, and perhaps new headings. None empties a column, and a place past the last adds one."""
        new, top = self.widened(max(columns, default=0) + 1), self.row + 1
        for index, change in columns.items():
            if change is None:
                new[index] = blanks(self.grid.height)
                continue
            heading, cells = change if isinstance(change, tuple) else (self.headings[index], change)
            if self.totals.any():
                old = new[index].at(slice(top, None))
                cells = chosen(self.totals, chosen(each_row(old, _is_total), old, None), cells)
            cells = chosen(self._repeats, heading or None, cells) if self._repeats.any() else cells
            new[index] = stacked([new[index].take(slice(top - 1)), column_of([heading]), cells])
        return replace(self.grid, columns=tuple(new))

    def keeping(self, rows: Ints) -> "Headed":
        """With only these of the rows below."""
        kept = np.concatenate([np.arange(self.row + 1), rows + self.row + 1])
        columns = tuple(column.take(kept) for column in self.grid.columns)
        grid = replace(self.grid, columns=columns, height=len(kept), source_rows=self.grid.own_rows(kept))
        return Headed(replace(grid, struck=frozenset(), notes={}), self.row)


def for_each_column(change: Callable[[Column, str], Column]) -> Callable[[Headed, Terms], Grid]:
    """A layout whose terms are headings. Each has a text that says how to change its cells."""
    return lambda sheet, terms: sheet.changed(
        {sheet.find(name): change(sheet.below(sheet.find(name)), text) for name, text in terms.items()}
    )


def _is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and cell[:5].casefold() in _TOTAL


def _is_day(cell: Cell) -> bool:
    return bool((typed := typed_date(cell)) and not typed.month_only)


def moved_marks(grid: Grid, place: Callable[[int, int], Place]) -> Grid:
    """With its struck cells and its notes in new places."""
    notes = {place(*each): text for each, text in grid.notes.items()}
    return replace(grid, struck=frozenset(place(*each) for each in grid.struck), notes=notes)


def has_listed(heading: str, meaning: str) -> bool:
    """Whether a heading has one of the words under a meaning of layouts.txt."""
    return not terms_under("layouts", meaning).isdisjoint(words_of(heading))
