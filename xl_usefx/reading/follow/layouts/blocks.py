"""A sheet with no plain headings, or with several tables: side by side, in another order, or one for each method."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest

import numpy as np

from xl_usefx.core.arrays import Ints
from xl_usefx.reading.follow.layouts.terms import Headed, Terms, moved_marks, must
from xl_usefx.reading.follow.rowwise import blanks, chosen, each_row, last_marked, mapped, stacked
from xl_usefx.reading.grid.cells import Cell, Grid, check_size, column_of
from xl_usefx.reading.vocabulary.lookup import folded, meanings, tokens
from xl_usefx.reading.vocabulary.qualifiers import has_mark, qualified

_TITLE_WORDS = 8


def renamed(sheet: Headed, terms: Terms) -> Grid:
    """`OLD: NEW | OLD: NEW`"""
    must(all(terms.values()))
    names = {sheet.find(old): new for old, new in terms.items()}
    return sheet.changed({index: (new, sheet.below(index)) for index, new in names.items()})


def with_header(sheet: Headed, terms: Terms) -> Grid:
    """`A: HEADING | B: HEADING`, put in a new row above the first row of data."""
    grid, top = sheet.grid, sheet.row
    names = {sheet.lettered(letter): heading for letter, heading in terms.items()}
    must(all(names.values()) and len(set(names.values()) & set(sheet.headings)) < 2)
    columns = tuple(
        stacked([column.take(slice(top)), column_of([names.get(index)]), column.take(slice(top, None))])
        for index, column in enumerate(sheet.widened(max(names) + 1))
    )
    rows = grid.own_rows(np.insert(np.arange(grid.height), top, top))
    grid = moved_marks(grid, lambda row, column: (row + (row >= top), column))
    return replace(grid, columns=columns, height=len(rows), source_rows=rows)


def one_under_another(sheet: Headed, terms: Terms) -> Grid:
    """`A | G`: the columns at which the tables begin. Each keeps its title and its header."""
    grid, starts = sheet.grid, sorted(map(sheet.lettered, terms))
    must(len(starts) > 1 and starts[-1] < sheet.width and sheet.headings[starts[0]])
    must(len({folded(sheet.headings[start]) for start in starts}) == 1)
    blocks = [grid.columns[start:end] for start, end in pairwise([*starts, sheet.width])]
    check_size(grid.height * len(blocks), max(map(len, blocks)))
    columns = tuple(map(stacked, zip_longest(*blocks, fillvalue=blanks(grid.height))))

    def place(row: int, column: int) -> tuple[int, int]:
        block = max(int(np.searchsorted(starts, column, "right")) - 1, 0)
        return row + block * grid.height, max(column - starts[block], 0)

    rows = np.tile(grid.own_rows(np.arange(grid.height)), len(blocks))
    return replace(moved_marks(grid, place), columns=columns, height=len(rows), source_rows=rows)


def later_headers(sheet: Headed) -> list[int]:
    """The rows below that have at least two of the headings, and whose cells are mostly headings."""
    found = np.zeros(sheet.grid.height, np.int32)
    for column in sheet.grid.columns:
        found += each_row(column, lambda cell: isinstance(cell, str) and folded(cell) in sheet.places)
    found[: sheet.row + 1] = 0
    return np.flatnonzero((found > 1) & (2 * found > sheet.filled)).tolist()


def in_first_order(sheet: Headed, terms: Terms) -> Grid:
    """`by headings`: under each later header, the cells go to the columns that first had their headings."""
    must([*terms] == ["by headings"] and len(sheet.places) > 1)
    grid, headings = sheet.grid, list(sheet.headings)
    places = {heading: list(columns) for heading, columns in sheet.places.items()}
    tops, sources = later_headers(sheet), [dict(enumerate(range(sheet.width)))]
    for top, end in pairwise([*tops, grid.height]):
        free, source = {heading: list(columns) for heading, columns in places.items()}, {}
        for index, heading in enumerate(Headed(grid, top).headings):
            if heading and not free.get(key := folded(heading)):
                places.setdefault(key, []).append(len(headings))
                free[key] = [len(headings)]
                headings.append(heading)
            if heading:
                source[free[key].pop(0)] = index
        # A column with no heading here stays where it is, unless another has taken its place.
        for index in sorted(set(range(sheet.width)) - set(source.values())):
            must(source.setdefault(index, index) == index or not grid.columns[index].codes[top:end].any())
        sources.append(source)
    below = np.arange(sheet.row + 1, grid.height)
    section, is_top = np.searchsorted(tops, below, "right"), np.isin(below, tops)
    columns = {}
    for place, heading in enumerate(headings):
        origin = np.array([source.get(place, -1) for source in sources])[section]
        cells = chosen(is_top, heading or None, None)
        for index in np.unique(origin[origin >= 0]).tolist():
            cells = chosen((origin == index) & ~is_top, sheet.below(index), cells)
        columns[place] = heading, cells
    return sheet.changed(columns)


def lone_cells(sheet: Headed) -> tuple[Ints, list[Cell]]:
    """The rows of the whole grid that have one cell, and those cells."""
    rows = np.flatnonzero(sheet.filled == 1)
    cells: list[Cell] = [None] * len(rows)
    for column in sheet.grid.columns:
        for place in np.flatnonzero(column.codes[rows]).tolist():
            cells[place] = column[rows[place]]
    return rows, cells


def without_titles(sheet: Headed, rows: Sequence[int]) -> Headed:
    """With these rows emptied, so that a title in a column of dates is not taken for a woman."""
    titles = np.isin(np.arange(sheet.grid.height), [row for row in rows if row > sheet.row])
    columns = (chosen(titles, None, c) if c.codes[titles].any() else c for c in sheet.grid.columns)
    return Headed(replace(sheet.grid, columns=tuple(columns)), sheet.row)


def method_in(title: Cell) -> str:
    """The method that a short title names, as it is typed."""
    short = isinstance(title, str) and len(tokens(title)) <= _TITLE_WORDS and not has_mark(title, "ending")
    return qualified(str(title)).method if short else ""


def with_methods(sheet: Headed, terms: Terms) -> Grid:
    """`column: HEADING`, new or with blanks. A title that names no known method is taken for a method too."""
    must(terms.get("column") and len(sheet.places) > 1)
    names: list[Cell] = [None] * sheet.grid.height
    for row, cell in zip(*lone_cells(sheet), strict=True):
        after_title = row and sheet.filled[row - 1] == 1 and names[row - 1]
        other = cell if row > sheet.row and not after_title and _could_be_method(cell) else None
        names[row] = method_in(cell) or other or (names[row - 1] if after_title else None)
    titles = column_of(names)
    rows = slice(sheet.row + 1, None)
    methods = chosen(sheet.filled[rows] > 1, titles.take(last_marked(titles.codes > 0)[rows]), None)
    index = sheet.places.get(folded(terms["column"]), [sheet.width])[0]
    if index < sheet.width:
        methods = mapped(lambda own, title: own or title, sheet.below(index), methods)
    sheet = without_titles(sheet, np.flatnonzero(titles.codes).tolist())
    return sheet.changed({index: (terms["column"], methods)})


def _could_be_method(title: Cell) -> bool:
    words = tokens(title) if isinstance(title, str) else []
    return 0 < len(words) <= 3 and all(word.isalpha() and word not in meanings("calendar") for word in words)
