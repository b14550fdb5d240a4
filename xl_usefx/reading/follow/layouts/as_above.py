"""Cells that a clerk left to be understood from an earlier row."""

from dataclasses import replace

import numpy as np

from xl_usefx.core.arrays import Mask
from xl_usefx.reading.follow.layouts.terms import Headed, Terms, must
from xl_usefx.reading.follow.rowwise import chosen, each_row, last_marked, mapped, sorted_rows
from xl_usefx.reading.grid.cells import Cell, Column, Grid
from xl_usefx.reading.vocabulary.ids import women_by_id
from xl_usefx.reading.vocabulary.lookup import is_blank, key_of, plain, terms_under

MARKS, BLANKS, HERS = "marks", "blanks", "hers by "
UNLESS = "unless"
_SIGNS = "\"'“”„‘’,〃″/"


def is_ditto(cell: Cell) -> bool:
    if not isinstance(cell, str) or len(cell) > 15:
        return False
    bare = cell.replace(" ", "").strip("-–_")
    signs = bare not in ("", "/", ",") and not bare.strip(_SIGNS)
    return signs or plain(cell) in terms_under("layouts", "as above")


def filled_in(sheet: Headed, terms: Terms) -> Grid:
    """`HEADING: marks` or `blanks` are as in the row above; with `hers by ID`, blanks are as in her last row.

    `unless: HEADING + HEADING`: the blanks stay in a row that has one of these filled.
    """
    entry = sheet.entries
    may_fill = entry & ~written_in(sheet, sheet.find_all(terms.get(UNLESS, "")))
    for name, how in terms.items():
        if name == UNLESS:
            continue
        cells = sheet.below(index := sheet.find(name))
        must(how in (MARKS, BLANKS) or how.startswith(HERS))
        ids = sheet.below(sheet.find(how.removeprefix(HERS))) if how.startswith(HERS) else None
        owner = women_by_id(ids) if ids else np.ones(sheet.size, np.int64)
        rows = sorted_rows(entry & (owner > 0), owner)
        unsaid = each_row(cells, is_ditto) | ((cells.codes == 0) & (how != MARKS))
        source, origin = rows[last_marked(~unsaid[rows])], np.arange(sheet.size)
        found = (owner[source] == owner[rows]) & (may_fill | (cells.codes > 0))[rows]
        origin[rows[found]] = source[found]
        cells = _across_sheets(sheet, name, ids, cells.take(origin), may_fill) if ids else cells.take(origin)
        sheet = replace(sheet, grid=sheet.changed({index: cells}))
    return sheet.grid


def _across_sheets(sheet: Headed, name: str, ids: Column, cells: Column, may_fill: Mask) -> Column:
    before = mapped(lambda woman: sheet.earlier.get((name, key_of(woman))) if woman else None, ids)
    cells = chosen(may_fill & (cells.codes == 0), before, cells)
    lasts = dict(zip(ids.codes[cells.codes > 0].tolist(), cells.codes[cells.codes > 0].tolist(), strict=True))
    for woman, cell in lasts.items():
        sheet.earlier[name, key_of(ids.values[woman])] = cells.values[cell]
    return cells


def written_in(sheet: Headed, columns: list[int]) -> Mask:
    """By row below, whether any of these columns says something."""
    written: Mask = ~np.logical_and.reduce([sheet.where(index, is_blank) for index in (None, *columns)])
    return written
