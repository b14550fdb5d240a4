"""A workbook's grids: calamine's cells, with the errors and merged cells that the survey found."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np
from numpy.typing import NDArray

from xl_usefx import limits
from xl_usefx.messages import bad_input
from xl_usefx.reading.grid.cells import Cell, Column, Grid, Place, coded_column, column_of
from xl_usefx.reading.grid.files import calamine_process
from xl_usefx.reading.grid.files.calamine_run import surveyed_and_read
from xl_usefx.reading.grid.files.signatures import damaged
from xl_usefx.reading.grid.files.survey import Area, SheetSurvey

Codes = NDArray[np.int32]


def workbook_grids(content: bytes) -> list[Grid]:
    book, sheets = surveyed_and_read(content)
    if len(sheets) != len(book.sheets):
        raise damaged()
    grids = []
    for sheet, survey in zip(sheets, book.sheets, strict=True):
        if sheet:
            name, hidden, cells = sheet
            columns, height = _columns(cells, survey)
            grids.append(
                Grid(
                    columns,
                    height,
                    sheet=name,
                    hidden=hidden,
                    epoch_1904=book.epoch_1904,
                    saved_as=book.saved_as,
                    struck=_filled(survey.struck, columns),
                    notes=_notes(survey.notes, height),
                )
            )
    if not grids:
        raise bad_input("no-worksheet", "It has no worksheet. Give the workbook that holds the data.")
    if len({grid.sheet for grid in grids}) < len(grids):  # calamine finds a sheet by its name
        raise damaged()
    return grids


def _columns(cells: calamine_process.Cells | None, survey: SheetSurvey) -> tuple[tuple[Column, ...], int]:
    merges = list(survey.merges)
    if cells:
        (last_row, last_column), width, raw_values, raw_codes, merged = cells
        survey.reach(last_row + 1, last_column + 1)
        merges += [Area(top, left, bottom - top + 1) for (top, left), (bottom, _) in merged]
    table = np.zeros((survey.height, survey.width), np.int32, order="F")
    values: list[object] = [None]
    if cells:
        values += raw_values[1:]
        filled = np.frombuffer(raw_codes, np.int32).reshape(-1, width)
        table[last_row + 1 - len(filled) : last_row + 1, last_column + 1 - width : last_column + 1] = filled
    areas = [*merges, *(area for area, _ in survey.errors)]
    if sum(min(area.height, survey.height) * area.width for area in areas) > 2 * limits.CELLS:
        raise damaged()  # they overlap, and filling them could take hours
    code_of: defaultdict[object, int] = defaultdict(count(len(values)).__next__)
    for (top, left, height, width), error in survey.errors:
        table[top : top + height, left : left + width] = code_of[error]
    every = coded_column(table, [*values, *code_of])
    table = _without_blank_ends((every.untrimmed or every).codes)
    _fill_merges(table, merges)
    table = _without_blank_ends(table)
    columns = _with_own_values(table, (every.untrimmed or every).values)
    return tuple(map(_trimmed, columns) if every.untrimmed else columns), len(table)


def _filled(areas: list[Area], columns: tuple[Column, ...]) -> frozenset[Place]:
    return frozenset(
        (top + row, left + offset)
        for top, left, height, width in areas
        for offset, column in enumerate(columns[left : left + width])
        for row in np.flatnonzero(column.codes[top : top + height]).tolist()
    )


def _notes(notes: dict[Place, str], height: int) -> dict[Place, str]:
    texts = {place: " ".join(text.split()) for place, text in notes.items()}
    return {place: text for place, text in texts.items() if text and place[0] < height}


def _trimmed(column: Column) -> Column:
    return column_of(column.values).at(column.codes.astype(np.intp))


def _without_blank_ends(table: Codes) -> Codes:
    height, width = (np.flatnonzero(table.any(axis=axis)).max(initial=-1) + 1 for axis in (1, 0))
    return table[:height, :width]


def _fill_merges(table: Codes, merges: list[Area]) -> None:
    """A value that is shown beside several rows belongs to each of them."""
    for top, left, height, _ in merges:
        if top < table.shape[0] and left < table.shape[1] and height > 1:
            table[top : top + height, left] = table[top, left]


def _with_own_values(table: Codes, values: Sequence[Cell]) -> Iterator[Column]:
    """Each column with only its own values, in the order in which they first appear in it."""
    rows, of_value = np.arange(len(table), dtype=np.int32), np.zeros(len(values), np.int32)
    for narrow in table.T:
        codes = narrow.astype(np.intp)
        of_value[codes] = len(table)
        np.minimum.at(of_value, codes, rows)
        used = codes[(of_value[codes] == rows) & (codes > 0)]
        of_value[used], of_value[0] = np.arange(1, len(used) + 1), 0
        yield Column(of_value[codes], [None, *map(values.__getitem__, used.tolist())])
