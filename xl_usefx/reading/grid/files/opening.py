"""A file on disk becomes grids of cells. Its format is told from its content, never from its name.

The modules here say what is wrong with "it", the file; its name is put before that in one place.
"""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from xl_usefx.errors import UsefxError, printable
from xl_usefx.messages import Message, bad_input
from xl_usefx.output import PathLike
from xl_usefx.reading.grid.cells import Cell, Grid
from xl_usefx.reading.grid.files import signatures
from xl_usefx.reading.grid.files.decoding import as_utf8, codec_named
from xl_usefx.reading.grid.files.delimited import delimited_grid
from xl_usefx.reading.grid.files.disk import content_of
from xl_usefx.reading.grid.files.passwords import decrypted
from xl_usefx.reading.grid.unread import UNREAD

__all__ = ["read_grids", "read_lines"]


def read_grids(path: PathLike, encoding: str | None = None) -> list[Grid]:
    """One grid for each worksheet, in order, or one for a text file. `encoding` applies to text alone."""
    codec = codec_named(encoding) if encoding else None
    with _naming(path):
        content = content_of(Path(path))
        if signatures.may_be_workbook(content):
            grids = _workbook_grids(content, Path(path).name)
        elif kind := signatures.labelled_kind(content):
            from xl_usefx.reading.grid.files.labelled import labelled_grid

            grids = [labelled_grid(content, kind)]
        else:
            grids = _text_grids(content, codec)
    return [replace(grid, file=Path(path).name) for grid in grids]


def read_lines(path: PathLike, is_wanted: Callable[[Grid], bool]) -> Sequence[str | list[Cell]]:
    """A small file, such as a settings file: the lines of a text, or the rows of the wanted or first sheet."""
    with _naming(path):
        content = content_of(Path(path))
        if not signatures.may_be_workbook(content):
            return _plain_text(content).splitlines()
    grids = read_grids(path)
    grid = next(filter(is_wanted, grids), grids[0])
    return [grid.row(row) for row in range(grid.height)]


def _plain_text(content: bytes) -> str:
    signatures.refuse_other_files(content)
    utf8, _ = as_utf8(content, None)
    signatures.refuse_markup(utf8)
    if UNREAD.encode() in utf8:
        raise bad_input(
            "text-not-utf8",
            "Its letters cannot be read, because its encoding is not known. Save it as UTF-8.",
        )
    return utf8.decode()


def _workbook_grids(content: bytes, name: str) -> list[Grid]:
    from xl_usefx.reading.grid.files.workbook import workbook_grids  # text needs none of its imports

    try:
        return workbook_grids(content)
    except signatures.EncryptedError:
        return workbook_grids(decrypted(content, name))


def _text_grids(content: bytes, codec: str | None) -> list[Grid]:
    signatures.refuse_other_files(content)
    if signatures.is_web_archive(content):
        from xl_usefx.reading.grid.files.markup import page_in_archive

        content = page_in_archive(content)
    utf8, encoding = as_utf8(content, codec, signatures.declared_encoding(content))
    if (is_xml := signatures.is_xml_spreadsheet(utf8)) or signatures.is_web_page(utf8):
        from xl_usefx.reading.grid.files import markup

        return markup.xml_spreadsheet_grids(utf8) if is_xml else [markup.web_page_grid(utf8)]
    signatures.refuse_markup(utf8)
    return [delimited_grid(utf8, encoding)]


@contextmanager
def _naming(path: PathLike) -> Iterator[None]:
    name = printable(os.fspath(path))
    try:
        yield
    except UsefxError as error:
        why = error.message
    except MemoryError:
        why = Message(
            "file-past-memory",
            "This computer has too little memory for it. Close other programs, or split the data.",
        )
    else:
        return
    raise bad_input("cannot-read", "Cannot read {name}. {why}", name=name, why=why) from None
