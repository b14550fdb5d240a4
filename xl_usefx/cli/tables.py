"""A table as CSV."""

import csv
from collections.abc import Iterable
from io import StringIO

from xl_usefx.reading.vocabulary.numbers import number_of


def csv_of(rows: Iterable[Iterable[object]]) -> bytes:
    """None and NaN are blank, and a whole number has no decimals."""
    text = StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_field, row) for row in rows)
    return text.getvalue().encode(errors="replace")


def _field(value: object) -> object:
    if isinstance(value, float):
        return None if value != value else int(value) if value.is_integer() else value
    # A spreadsheet would run a cell that starts with one of these. An apostrophe before it stops that.
    runs = isinstance(value, str) and value.startswith(("=", "+", "-", "@")) and number_of(value) is None
    return f"'{value}" if runs else value
