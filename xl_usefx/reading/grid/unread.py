"""Letters of a text file whose encoding is not known. They matter only in the columns that are used."""

from collections.abc import Iterable

# Stands for each such letter.
UNREAD = "␦"


def has_unread(cells: Iterable[object]) -> bool:
    return UNREAD in "".join([cell for cell in cells if isinstance(cell, str)])
