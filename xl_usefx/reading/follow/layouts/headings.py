"""Giving a sheet the headings that it lacks, or plainer ones."""

from dataclasses import replace

import numpy as np

from xl_usefx.reading.follow.layouts.terms import Headed, Terms, moved_marks, must
from xl_usefx.reading.follow.rowwise import stacked
from xl_usefx.reading.grid.cells import Grid, column_of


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
