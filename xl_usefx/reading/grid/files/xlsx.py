"""The survey of an .xlsx or .xlsm workbook (ECMA-376, part 1, chapter 18)."""

import re
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element

from xl_usefx.messages import Message
from xl_usefx.reading.grid.files.archive import LARGEST_PIECE, Archive
from xl_usefx.reading.grid.files.signatures import damaged
from xl_usefx.reading.grid.files.survey import Area, BookSurvey, SheetSurvey
from xl_usefx.reading.grid.files.xlsx_cells import CellSearch
from xl_usefx.reading.grid.files.xlsx_marks import notes_on, struck_search

_ROOT = re.compile(rb"<([\w.-]+:)?worksheet[\s>]")
_TRUE = ("1", "true")


def survey_xlsx(archive: Archive, main_part: str) -> BookSurvey:
    book = archive.xml(main_part)
    parts = archive.links(main_part, "worksheet")
    # XlsxWriter, which many exports are made with, stores 0 for a formula and leaves the rest to Excel.
    placeholders = (
        _attribute(book, "fileVersion", "rupBuild") == "4505"
        and _attribute(book, "calcPr", "fullCalcOnLoad") in _TRUE
    )
    sheets, struck_in = [], struck_search(archive, main_part)
    for entry in book.iterfind("{*}sheets/{*}sheet"):
        sheet = SheetSurvey(entry.attrib["name"])
        link = next((value for key, value in entry.items() if key.endswith("}id")), "")
        if link in parts:
            search = CellSearch(sheet, placeholders)
            for rows in _whole_rows(archive.blocks(parts[link])):
                search.take(rows)
                sheet.struck += [Area(*place) for place in struck_in(rows)]
            sheet.notes = notes_on(archive, parts[link])
        sheets.append(sheet)
    kind = ".xlsm" if "xl/vbaProject.bin" in archive else ".xlsx"
    epoch_1904 = _attribute(book, "workbookPr", "date1904") in _TRUE
    return BookSurvey(
        Message("saved-as-xlsx", "an Excel workbook ({kind})", kind=kind),
        sheets,
        epoch_1904,
        archive.unpacked_bytes,
    )


def _attribute(book: Element, tag: str, name: str) -> str | None:
    element = book.find("{*}" + tag)
    return None if element is None else element.get(name)


def _whole_rows(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """A sheet's XML in pieces that end between rows, with any namespace prefix taken off its tags."""
    prefix: bytes | None = None
    rest = b""
    for block in blocks:
        if prefix is None:
            root = _ROOT.search(block)
            if not root:
                raise damaged()
            prefix = root[1] or b""
        rest += block
        if prefix:
            rest = rest.replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</")
        cut = max(rest.rfind(b"<row"), 0)
        yield rest[:cut]
        rest = rest[cut:]
        if len(rest) > LARGEST_PIECE:
            raise damaged()
    yield rest
