"""Splitting delimited text a whole column at a time, which is several times as fast as line by line.

It takes only regular text: a row to each line, and quotation marks only around whole cells.
"""

import re

import numpy as np
from numpy.typing import NDArray

from xl_usefx import limits
from xl_usefx.core.arrays import Ints
from xl_usefx.reading.grid.cells import Column, column_of

_MOST_BYTES = 2**27  # it needs several times the text's size in memory
_NEW_LINE, _RETURN, _QUOTE = b'\n\r"'
_QUOTED_CELL = re.compile(r'"(?:[^"]|""){0,10000}+"')
_WORD = 8  # cells are compared this many bytes at a time
_MOST_WORDS = 8
_FIRST_BYTES = np.array([2 ** (8 * size) - 1 for size in range(_WORD + 1)], np.uint64)
_SCATTER = np.uint64(0x9E3779B97F4A7C15)  # Knuth's multiplier for hashing


def regular_columns(utf8: bytes, delimiter: str) -> list[Column] | None:
    """The columns; or None if the text is not regular, or is very large."""
    if len(utf8) > _MOST_BYTES or delimiter in ' "' or (b'"' in utf8 and b'="' in utf8):
        return None
    # Each cell then has a mark before and after it, and a word can be read from any place.
    text = b"".join([b"\n", utf8, b"\n", bytes(_WORD * _MOST_WORDS)])
    if (marks := _marks(text, delimiter)) is None:
        return None
    letters = np.frombuffer(text, np.uint8)
    line_ends = np.flatnonzero(letters[marks] == _NEW_LINE)
    before, last = line_ends[:-1], line_ends[1:]
    width = int((last - before).max())
    if len(last) > limits.ROWS or width > limits.COLUMNS or len(last) * width > limits.CELLS:
        return None
    ends = marks[before]
    returns = letters[marks[last] - 1] == _RETURN
    if np.count_nonzero(returns) != np.count_nonzero(letters == _RETURN):  # one that ends a line by itself
        return None
    marks[last] -= returns
    columns = []
    for index in range(width):
        starts, ends = ends + 1, marks[np.minimum(before + (index + 1), last)]
        if (column := _column(text, starts, np.maximum(ends - starts, 0))) is None:
            return None
        columns.append(column)
    return columns


def _marks(text: bytes, delimiter: str) -> Ints | None:
    """The places of the delimiters and line ends that are outside quotation marks."""
    letters = np.frombuffer(text, np.uint8)
    between = letters == ord(delimiter)
    if b'"' in text:
        inside = np.logical_xor.accumulate(letters == _QUOTE)
        if inside[letters == _NEW_LINE].any():
            return None
        between[inside] = False
    between |= letters == _NEW_LINE
    return np.flatnonzero(between) if np.count_nonzero(between) <= limits.CELLS else None


def _column(text: bytes, starts: Ints, sizes: Ints) -> Column | None:
    like = _rows_alike(text, starts, sizes)
    rows = np.flatnonzero(like == np.arange(len(like)))
    places = zip(starts[rows].tolist(), (starts[rows] + sizes[rows]).tolist(), strict=True)
    cells = [text[start:end].decode() for start, end in places]
    if '"' in "".join(cells):
        if not all(_QUOTED_CELL.fullmatch(cell) for cell in cells if '"' in cell):
            return None
        cells = [cell[1:-1].replace('""', '"') if '"' in cell else cell for cell in cells]
    places_in_cells = np.zeros(len(like), np.intp)
    places_in_cells[rows] = np.arange(len(rows))
    return column_of(cells).at(places_in_cells[like])


def _rows_alike(text: bytes, starts: Ints, sizes: Ints) -> Ints:
    """By row, a row with the very same bytes that stands for it. A rare long cell stands for itself.

    A hash only suggests the row. The bytes are then compared, so two values are never taken for one.
    """
    word_at: NDArray[np.uint64] = np.ndarray(len(text) - _WORD + 1, "<u8", text, strides=(1,))
    words: list[NDArray[np.uint64]] = []
    hashes = np.zeros(len(sizes), np.uint64)
    while len(words) < _MOST_WORDS and 50 * np.count_nonzero(sizes > _WORD * len(words)) > len(sizes):
        done = _WORD * len(words)
        words.append(word_at[done:][starts] & _FIRST_BYTES.take(sizes - done, mode="clip"))
        hashes ^= words[-1]
        hashes ^= hashes >> np.uint64(29)
        hashes *= _SCATTER
    own = np.arange(len(sizes))
    short = own[sizes <= _WORD * len(words)]
    bits = len(sizes).bit_length() + 1
    slots = (hashes >> np.uint64(64 - bits)).view(np.int64)
    first = np.zeros(2**bits, np.int64)
    first[slots[short[::-1]]] = short[::-1]
    like = first[slots]
    same = (sizes[like] == sizes) & (sizes <= _WORD * len(words))
    for word in words:
        same &= word[like] == word
    return np.where(same, like, own)
