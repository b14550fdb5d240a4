"""Working on all rows at once. What is slow is done once for each value of a column, and not for each row."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.reading.grid.cells import Cell, Column, numbered_together


def by_row(column: Column, read: Callable[[Cell], object], dtype: type = np.int64) -> NDArray[Any]:
    return np.array([read(cell) for cell in column.values], dtype)[column.codes]


def each_row(column: Column, test: Callable[[Cell], object]) -> Mask:
    """By row, whether the cell passes a test."""
    return by_row(column, lambda cell: bool(test(cell)), bool)


def numbered(column: Column, key: Callable[[Cell], object]) -> Ints:
    """By row, a number that is the same where the cells' keys are the same; 0 where the key is None."""
    numbers: dict[object, int] = {None: 0}
    return by_row(column, lambda cell: numbers.setdefault(key(cell), len(numbers)))


def blanks(height: int) -> Column:
    return Column(np.zeros(height, np.int32), [None])


def reworded(column: Column, change: Callable[[Cell], Cell]) -> Column:
    """With each value changed. The codes stay, so two may now have one value."""
    return Column(column.codes, list(map(change, column.values)))


def stacked(columns: Iterable[Column]) -> Column:
    """One column under another."""
    code_of: dict[Cell, int] = {None: 0}
    parts = [by_row(each, lambda cell: code_of.setdefault(cell, len(code_of)), np.int32) for each in columns]
    return Column(np.concatenate(parts), list(code_of)).take(slice(None))


def distinct_rows(*columns: Column) -> tuple[Ints, Ints]:
    """The first row with each set of values; and by row, which of those it is like."""
    return np.unique(numbered_together(each.codes for each in columns), True, True)[1:]


def mapped(change: Callable[..., Cell], *columns: Column) -> Column:
    """A column made from the cells of others, row by row. Each set of values is changed once."""
    first, like = distinct_rows(*columns)
    cells = ([column.values[code] for code in column.codes[first].tolist()] for column in columns)
    return stacked([Column(like.astype(np.int32), list(map(change, *cells)))])


def chosen(rows: Mask, one: Column | Cell, other: Column | Cell) -> Column:
    """The cells of one in these rows, and of the other in the rest."""
    zeros = np.zeros(len(rows), np.int32)
    both = (each if isinstance(each, Column) else Column(zeros, [each]) for each in (one, other))
    return stacked(both).take(np.arange(len(rows)) + len(rows) * ~rows)


def only(rows: Ints, size: int) -> Mask:
    """True in these rows alone."""
    mask = np.zeros(size, bool)
    mask[rows] = True
    return mask


def last_marked(marked: Mask) -> Ints:
    """By row, the nearest marked row at or above it; 0 before the first."""
    return np.maximum.accumulate(np.where(marked, np.arange(len(marked)), 0))


def greatest(values: Ints, groups: Ints, least: Ints) -> Ints:
    """For each group, the greatest of its values and of its entry in `least`."""
    most = least.copy()
    np.maximum.at(most, groups, values)
    return most


def sorted_rows(rows: Mask, *keys: Ints | Mask) -> Ints:
    """These rows in the order of the first key, then of the second, and so on."""
    at = np.flatnonzero(rows)
    return at[np.lexsort([key[at] for key in reversed(keys)])]


def in_turn(rows: Mask, owner: Ints, *keys: Ints) -> tuple[Ints, Ints]:
    """Pairs of these rows: each, and the next that has the same owner, in the order of the keys."""
    order = sorted_rows(rows, owner, *keys)
    same = owner[order[:-1]] == owner[order[1:]]
    return order[:-1][same], order[1:][same]


def same_as_earlier(rows: Mask, keys: Sequence[Ints]) -> Mask:
    """Which of these rows agree with an earlier one of them in every key."""
    this, following = in_turn(rows, *keys)
    return only(following[np.logical_and.reduce([key[this] == key[following] for key in keys])], len(rows))
