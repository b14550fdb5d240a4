"""CSV and other delimited text. Its cells stay text."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace

from xl_usefx.messages import Message, bad_input
from xl_usefx.reading.grid.cells import Grid, check_size, grid_from, grid_of
from xl_usefx.reading.grid.files.aligned_text import aligned_rows
from xl_usefx.reading.grid.files.delimiters import NAMES, Layout, layout_of
from xl_usefx.reading.grid.files.regular_text import regular_columns

_DECLARATION = re.compile(rb'"?sep=([\t -~])"?[\t;|, ]*(\r\n?|\n|\Z)', re.IGNORECASE)
_KEPT_AS_TEXT = re.compile(r'="(.*)"', re.DOTALL)  # ="007" stops Excel from dropping the zeros
_SPACE_AFTER_QUOTE = r'" +(?=[{}\r\n]|\Z)'
_SAMPLE_BYTES = 2**17
_LINE_BYTES = 2**22


def delimited_grid(utf8: bytes, encoding: str) -> Grid:
    declaration = _DECLARATION.match(utf8)
    if declaration:  # Excel does not show this line, so it has no row number
        utf8 = utf8[declaration.end() :]
    _refuse_endless_lines(utf8)
    sample = utf8[:_SAMPLE_BYTES].decode(errors="ignore")
    layout = layout_of(sample, declaration[1].decode() if declaration else None)
    if not declaration and _seldom_has(sample, layout) and (rows := aligned_rows(utf8.decode().rstrip())):
        return replace(grid_of(rows), saved_as=_saved_as(encoding, Message("marks-spaces", "spaces")))
    utf8 = utf8.rstrip(f"{layout.delimiter}\r\n".encode())
    columns = regular_columns(utf8, layout.delimiter)
    grid = _line_by_line(utf8, layout) if columns is None else grid_from(columns)
    marks = NAMES.get(
        layout.delimiter, Message("marks-other", '"{mark}" between cells', mark=layout.delimiter)
    )
    return replace(grid, delimiter=layout.delimiter, saved_as=_saved_as(encoding, marks))


def _saved_as(encoding: str, marks: str) -> str:
    return Message("saved-as-text", "{encoding} text with {marks}", encoding=encoding, marks=marks)


def _seldom_has(sample: str, layout: Layout) -> bool:
    """Whether the lines have spaces, and no delimiter but for a comma here and there in their words."""
    lines = [line for line in sample.splitlines()[:100] if line.strip()]
    parted = sum(layout.delimiter in line for line in lines)
    in_words = not parted or (layout.delimiter == "," and layout.spaced and 2 * parted < len(lines))
    return in_words and 2 * sum(" " in line.strip() for line in lines) > len(lines)


def _line_by_line(utf8: bytes, layout: Layout) -> Grid:
    height = 0 if b'"' in utf8 else utf8.count(b"\n") + 1  # with no quotes, each line is a row
    with io.TextIOWrapper(io.BytesIO(utf8), "utf-8", newline=None) as lines:
        return grid_of(_rows(lines, layout, height))


def _refuse_endless_lines(utf8: bytes) -> None:
    for end in range(_LINE_BYTES, len(utf8), _LINE_BYTES):
        if all(utf8.find(mark, end - _LINE_BYTES, end) < 0 for mark in (b"\n", b"\r")):
            raise bad_input(
                "endless-line", "It has a line of millions of characters. Save it with one row to a line."
            )


def _rows(lines: Iterator[str], layout: Layout, height: int) -> Iterator[list[str]]:
    """The cells of each row. Where the `height` is known, a row that is too wide is refused at once."""
    delimiter, width = layout.delimiter, 0
    blank_end = delimiter + "\n"
    dialect = csv.reader((), delimiter=delimiter, skipinitialspace=True).dialect
    for number, line in enumerate(lines, start=1):
        if '"' not in line:
            row = line.rstrip(blank_end).split(delimiter)
        else:
            taken = [line]
            try:
                row = next(csv.reader(_continued(taken, lines), dialect))
                if len(taken) > 1:
                    _check_line_breaks(taken, row, layout)
            except csv.Error:
                raise bad_input(
                    "cell-quote-open",
                    'Row {number:,} opens a quotation mark (") that is not closed in the same cell, so the '
                    "rows below it would be lost. Remove or close the mark in a text editor.",
                    number=number,
                ) from None
            while row and not row[-1]:
                row.pop()
            if '="' in line:
                row = [kept[1] if (kept := _KEPT_AS_TEXT.fullmatch(cell)) else cell for cell in row]
        if len(row) > width:
            width = len(row)
            check_size(max(number, height), width)
        yield row


def _continued(taken: list[str], lines: Iterator[str]) -> Iterator[str]:
    """A row's first line, and any more that its quoted cells run on to, which are added to `taken`."""
    yield taken[0]
    for line in lines:
        taken.append(line)
        yield line
    raise csv.Error("the file ends inside a quoted cell")


def _check_line_breaks(taken: list[str], row: list[str], layout: Layout) -> None:
    """Tell a cell with line breaks in it from rows that lie between two stray quotation marks."""
    tidy = re.sub(_SPACE_AFTER_QUOTE.format(re.escape(layout.delimiter)), '"', "".join(taken))
    next(csv.reader([tidy], delimiter=layout.delimiter, skipinitialspace=True, strict=True))
    inside = sum(layout.delimiters_in(cell) for cell in row if "\n" in cell)
    whole_rows = sum(layout.delimiters_in(line) >= layout.per_row for line in taken)
    if inside >= layout.per_row or (whole_rows > 1 and len(row) > layout.width):
        raise csv.Error("a quoted cell holds whole rows")
