"""What Python callers and hosts pass as a range: rows, a flat list, an array or a DataFrame."""

from collections.abc import Sequence
from typing import Any

import numpy as np

_SEQUENCES = (list, tuple, range)


def is_range(value: object) -> bool:
    return isinstance(value, _SEQUENCES) or bool(getattr(value, "ndim", 0))


def rows_of(value: object) -> Sequence[Sequence[object]]:
    """A range as rows. A flat list is a column; a DataFrame's column names become its first row."""
    given: Any = value
    if hasattr(given, "itertuples"):
        return [tuple(given.columns), *given.itertuples(index=False, name=None)]
    if not is_range(given):
        return [[given]]
    if not isinstance(given, _SEQUENCES):
        array = np.asarray(given)
        given = (array.astype("datetime64[D]") if array.dtype.kind == "M" else array).tolist()
    if set(map(type, given)) <= {list, tuple}:
        rows: Sequence[Sequence[object]] = given
        return rows
    if all(isinstance(row, dict) for row in given):
        headings = list(dict.fromkeys(heading for row in given for heading in row))
        return [headings, *([row.get(heading) for heading in headings] for row in given)]
    return [list(row) if is_range(row) else [row] for row in given]
