"""Asking for a file's encoding, once it is clear that some letters which could not be read are needed."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from xl_usefx.errors import UsefxError
from xl_usefx.messages import bad_input
from xl_usefx.reading.grid.cells import Grid
from xl_usefx.reading.grid.unread import has_unread
from xl_usefx.reading.plan.advice import advice_in, setting


def refuse_unread(file: str, cells: Iterable[object]) -> None:
    if has_unread(cells):
        raise bad_input(
            "unknown-alphabet",
            'The letters in {file} cannot be read, because its encoding is not known. Save it as "CSV '
            'UTF-8", or use a setting such as {cyrillic} for Cyrillic or {arabic} for Arabic.',
            file=file,
            cyrillic=setting("encoding", "cp1251"),
            arabic=setting("encoding", "cp1256"),
        ) from None


@contextmanager
def blaming_the_encoding(books: Sequence[Sequence[Grid]]) -> Iterator[None]:
    """A column that was not found may have its heading among the letters that could not be read."""
    try:
        yield
    except UsefxError as error:
        lacks_column = any(advice.name.startswith("column.") for advice in advice_in(error.message))
        if lacks_column or has_unread([error.message]):
            for grid in (grid for grids in books for grid in grids):
                refuse_unread(grid.file, (cell for column in grid.columns for cell in column.values))
        raise
