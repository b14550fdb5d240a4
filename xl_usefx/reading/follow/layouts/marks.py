"""What a workbook shows beyond its values, as further columns."""

from collections import defaultdict

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.reading.follow.layouts.terms import Changes, Headed, Terms, must
from xl_usefx.reading.follow.rowwise import chosen, only
from xl_usefx.reading.grid.cells import Grid, column_of

ROWS, CELLS, ANY = "rows", "cells", "any"
_REJECTED = "Rejected"


def struck_cells(sheet: Headed) -> tuple[Ints, Ints, Mask]:
    """The rows below and the columns of the struck cells; and by row below, whether most of its cells are."""
    rows, columns = np.array([*sheet.grid.struck], np.int64).reshape(-1, 2).T
    rows, columns = rows[rows > sheet.row] - sheet.row - 1, columns[rows > sheet.row]
    return rows, columns, 2 * np.bincount(rows, minlength=sheet.size) > sheet.filled[sheet.row + 1 :]


def without_struck(sheet: Headed, terms: Terms) -> Grid:
    """`void: rows`; `void: cells` empties other struck cells too; and `void: any` takes their whole rows."""
    must((void := terms.get("void")) in (ROWS, CELLS, ANY))
    rows, columns, whole = struck_cells(sheet)
    whole[rows] |= void == ANY
    changes: Changes = {}
    for index in np.unique(columns[~whole[rows]]).tolist() if void == CELLS else ():
        changes[index] = chosen(only(rows[columns == index], sheet.size) & ~whole, None, sheet.below(index))
    return sheet.changed(changes | rejecting(sheet, terms, whole))


def rejecting(sheet: Headed, terms: Terms, rows: Mask) -> Changes:
    """`mark: HEADING` names the sheet's own column for rejected rows, if it has one; and `with`, its word."""
    if "mark" not in terms:
        return {sheet.width: (_REJECTED, chosen(rows, "yes", None))}
    index = sheet.find(terms["mark"])
    return {index: chosen(rows, terms.get("with", _REJECTED), sheet.below(index))}


def notes_as_remarks(sheet: Headed, terms: Terms) -> Grid:
    """`column: HEADING`, of the new column."""
    must(terms.get("column"))
    notes = defaultdict(list)
    for (row, _), text in sorted(sheet.grid.notes.items()):
        notes[row].append(text)
    cells = column_of(["; ".join(notes.get(row, ())) for row in range(sheet.row + 1, sheet.grid.height)])
    return sheet.changed({sheet.width: (terms["column"], cells)})
