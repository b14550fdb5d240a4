"""Web pages and XML spreadsheets, which many systems export under a name that ends in .xls."""

import email
import re
from contextlib import suppress
from dataclasses import replace
from datetime import date
from html.parser import HTMLParser
from xml.parsers import expat

from xl_usefx.messages import Message
from xl_usefx.reading.grid.cells import NO_STORED_VALUE, CellError, Grid, check_size, grid_of
from xl_usefx.reading.grid.files.signatures import SAVE_AGAIN, damaged, not_read

_BLOCKS = {"p", "div", "br", "li", "caption", "h1", "h2", "h3", "h4", "h5", "h6"}
_NOT_SHOWN = {"script", "style", "title", "xml"}
# Excel and LibreOffice keep the number in these, and show it rounded or as a date.
_STORED_NUMBERS = ("x:num", "sdval")


class _Sheet:
    """Cells as they come, from the left and from the top. A cell merged over rows counts for each of them."""

    def __init__(self) -> None:
        self.rows: list[list[object]] = []
        self._width = self._column = 0
        self._merged: dict[int, tuple[int, object]] = {}  # by column: the last row, and the value

    def new_row(self, number: int = 0) -> None:
        number = max(number, len(self.rows) + 1)
        check_size(number, self._width)
        while len(self.rows) < number:
            self.rows.append([])
            self._merged = {
                column: held for column, held in self._merged.items() if held[0] >= len(self.rows)
            }
            for column, (_, value) in self._merged.items():
                self._put(column, value)
        self._column = 0

    def add(self, value: object, across: int = 1, down: int = 1, column: int | None = None) -> None:
        while column is None and self._column in self._merged:
            self._column += 1
        left = self._column if column is None else column
        self._column = left + across
        if self._column > self._width:
            self._width = self._column
            check_size(len(self.rows), self._width)
        self._put(left, value)
        if down > 1:
            last = len(self.rows) + down - 1
            self._merged |= {
                each: (last, value if each == left else None) for each in range(left, self._column)
            }

    def end_merges(self) -> None:
        self._merged = {}

    def _put(self, column: int, value: object) -> None:
        row = self.rows[-1]
        row += [None] * (column + 1 - len(row))
        row[column] = value


def page_in_archive(content: bytes) -> bytes:
    """The pages of a "single file web page" (.mht), end to end."""
    parts = email.message_from_bytes(content).walk()
    pages = (part.get_payload(decode=True) for part in parts if part.get_content_type() == "text/html")
    return b"".join(page for page in pages if isinstance(page, bytes)) or b"<html>"


def web_page_grid(utf8: bytes) -> Grid:
    """All the tables of a page, one below the other, as Excel shows them."""
    page = _Page()
    try:
        page.feed(utf8.decode())
        page.close()
    except AssertionError:  # how the parser reports a declaration that makes no sense
        raise damaged() from None
    if page.open_tables:
        raise damaged()
    if not page.has_cells:
        raise not_read(Message("page-without-table", "It is a web page with no table in it."), SAVE_AGAIN)
    return replace(grid_of(page.sheet.rows), saved_as=Message("saved-as-html", "a web page (HTML)"))


class _Page(HTMLParser):
    """End tags of cells and rows may be left out, so a cell also ends where the next begins."""

    def __init__(self) -> None:
        super().__init__()
        self.sheet = _Sheet()
        self.open_tables = 0
        self.has_cells = False
        self._cell: dict[str, str | None] | None = None
        self._text: list[str] = []
        self._in_row = False
        self._hidden_by = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _NOT_SHOWN:
            self._hidden_by = self._hidden_by or tag
        self._boundary(tag)
        self.open_tables += tag == "table"
        if tag == "tr" or (tag in ("td", "th") and not self._in_row):
            self.sheet.new_row()
            self._in_row = True
        if tag in ("td", "th"):
            self._cell, self.has_cells = dict(attrs), True

    def handle_endtag(self, tag: str) -> None:
        if tag == self._hidden_by:
            self._hidden_by = ""
        self._boundary(tag)
        self.open_tables -= tag == "table" and self.open_tables > 0

    def handle_data(self, data: str) -> None:
        if not self._hidden_by:
            self._text.append(data)

    def _boundary(self, tag: str) -> None:
        if tag in _BLOCKS and self._cell is not None:
            self._text.append(" ")
        elif tag in _BLOCKS or tag in ("td", "th", "tr", "table"):
            self._end_text()
            self._in_row &= tag not in ("tr", "table")
            if tag == "table":
                self.sheet.end_merges()

    def _end_text(self) -> None:
        text, cell = " ".join("".join(self._text).split()), self._cell
        self._text, self._cell = [], None
        if cell is not None:
            spans = (max(_whole(cell.get(name)), 1) for name in ("colspan", "rowspan"))
            self.sheet.add(_stored(cell, text), *spans)
        elif text and not self._in_row:  # a title or a note
            self.sheet.new_row()
            self.sheet.add(text)


def _stored(cell: dict[str, str | None], text: str) -> object:
    for name in _STORED_NUMBERS:
        with suppress(ValueError):
            return float(cell.get(name) or "")
    return text


def _whole(text: str | None) -> int:
    digits = re.match(r"\s*(\d{1,9})", text or "")
    return int(digits[1]) if digits else 0


def xml_spreadsheet_grids(utf8: bytes) -> list[Grid]:
    """The sheets of an "XML Spreadsheet 2003"."""
    book = _XmlBook()
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = book.start, book.end
    parser.CharacterDataHandler = book.text
    parser.StartDoctypeDeclHandler = _refuse_doctype
    try:
        parser.Parse(utf8.lstrip(), True)
    except (expat.ExpatError, IndexError):
        raise damaged() from None
    if not book.grids:
        raise damaged()
    return book.grids


def _refuse_doctype(*_: object) -> None:
    raise damaged()


class _XmlBook:
    def __init__(self) -> None:
        self.grids: list[Grid] = []
        self._sheet = _Sheet()
        self._open: list[tuple[str, dict[str, str]]] = []
        self._text: list[str] = []
        self._value: object = None
        self._hidden = self._epoch_1904 = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, named = _local(tag), {_local(name): value for name, value in attributes.items()}
        self._open.append((tag, named))
        if tag == "Worksheet":
            self._sheet, self._hidden = _Sheet(), False
        elif tag == "Row":
            self._sheet.new_row(_whole(named.get("Index")))
        elif tag == "Cell":
            self._value = NO_STORED_VALUE if "Formula" in named else None
        elif tag in ("Data", "Visible"):
            self._text = []
        self._epoch_1904 |= tag == "Date1904"

    def text(self, text: str) -> None:
        self._text.append(text)

    def end(self, _: str) -> None:
        tag, named = self._open.pop()
        if tag == "Data" and self._open[-1][0] == "Cell":  # a comment has Data too
            self._value = _typed(named.get("Type"), "".join(self._text).strip())
        elif tag == "Cell":
            across, down = (_whole(named.get(name)) + 1 for name in ("MergeAcross", "MergeDown"))
            index = _whole(named.get("Index"))
            self._sheet.add(self._value, across, down, index - 1 if index else None)
        elif tag == "Row" and (more := _whole(named.get("Span"))):
            self._sheet.new_row(len(self._sheet.rows) + more)
        elif tag == "Visible":
            self._hidden = "Hidden" in "".join(self._text)
        elif tag == "Worksheet":
            grid = replace(
                grid_of(self._sheet.rows),
                sheet=named.get("Name", ""),
                hidden=self._hidden,
                epoch_1904=self._epoch_1904,
                saved_as=Message("saved-as-xml", "an XML spreadsheet"),
            )
            self.grids.append(grid)


def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _typed(kind: str | None, text: str) -> object:
    """Exports give a type that the text does not always have. Such a cell stays text."""
    with suppress(ValueError):
        if kind == "Number":
            return float(text)
        if kind == "DateTime":
            return date.fromisoformat(text[:10])
    if kind == "Boolean" and text in ("0", "1"):
        return text == "1"
    return CellError(text or "#ERROR!") if kind == "Error" else text
