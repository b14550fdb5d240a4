"""Cells that a clerk left to be understood from an earlier row."""

from dataclasses import replace

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.reading.follow.layouts.terms import (
    Headed,
    MisfitError,
    Terms,
    chosen,
    last_marked,
    listed_under,
    mapped,
    rows_where,
)
from xl_usefx.reading.grid.cells import Cell, Column, Grid
from xl_usefx.reading.vocabulary.ids import women_by_id
from xl_usefx.reading.vocabulary.lookup import is_blank, key_of, plain

MARKS, BLANKS, HERS = "marks", "blanks", "hers by "
UNLESS = "unless"
_SIGNS = "\"'“”„‘’,〃″/"


def is_ditto(cell: Cell) -> bool:
    if not isinstance(cell, str) or len(cell) > 15:
        return False
    bare = cell.replace(" ", "").strip("-–_")
    return (bare not in ("", "/", ",") and not bare.strip(_SIGNS)) or plain(cell) in listed_under("as above")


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
        rows = np.flatnonzero(entry)
        owner: Ints = np.zeros(sheet.size, np.int64)
        if how.startswith(HERS):
            owner = women_by_id(sheet.below(sheet.find(how.removeprefix(HERS))))
            rows = rows[owner[rows] > 0][np.argsort(owner[rows][owner[rows] > 0], kind="stable")]
        elif how not in (MARKS, BLANKS):
            raise MisfitError
        unsaid = rows_where(cells, is_ditto) | ((cells.codes == 0) & (how != MARKS))
        source, origin = rows[last_marked(~unsaid[rows])], np.arange(sheet.size)
        found = (owner[source] == owner[rows]) & (may_fill | (cells.codes > 0))[rows]
        origin[rows[found]] = source[found]
        cells = cells.take(origin)
        if how.startswith(HERS):
            cells = _across_sheets(
                sheet, name, sheet.below(sheet.find(how.removeprefix(HERS))), cells, may_fill
            )
        sheet = replace(sheet, grid=sheet.changed({index: (sheet.headings[index], cells)}))
    return sheet.grid


def _across_sheets(sheet: Headed, name: str, ids: Column, cells: Column, may_fill: Mask) -> Column:
    before = mapped(lambda woman: sheet.earlier.get((name, key_of(woman))) if woman else None, ids)
    cells = chosen(may_fill & (cells.codes == 0), before, cells)
    lasts = dict(zip(ids.codes[cells.codes > 0].tolist(), cells.codes[cells.codes > 0].tolist(), strict=True))
    sheet.earlier.update(
        {(name, key_of(ids.values[woman])): cells.values[cell] for woman, cell in lasts.items()}
    )
    return cells


def written_in(sheet: Headed, columns: list[int]) -> Mask:
    """By row below, whether any of these columns says something."""
    written = np.zeros(sheet.size, bool)
    for index in columns:
        written |= ~rows_where(sheet.below(index), is_blank)
    return written
