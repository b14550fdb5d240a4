"""The survey of an .ods workbook (OpenDocument 1.3, part 3, chapter 9)."""

from xml.parsers import expat

from xl_usefx import limits
from xl_usefx.messages import Message
from xl_usefx.reading.grid.cells import NO_STORED_VALUE, CellError, cell_of
from xl_usefx.reading.grid.files.archive import Archive
from xl_usefx.reading.grid.files.signatures import damaged
from xl_usefx.reading.grid.files.survey import UNNAMED_ERROR, Area, BookSurvey, SheetSurvey

_CELLS = ("table:table-cell", "table:covered-table-cell")
_VALUES = {f"office:{kind}value" for kind in ("", "date-", "time-", "boolean-", "string-")}
_REPEATED = "table:number-columns-repeated"
_LONGEST_ERROR = 40


def survey_ods(archive: Archive) -> BookSurvey:
    search = _Search()
    parser = expat.ParserCreate()
    parser.StartElementHandler = search.start
    parser.EndElementHandler = search.end
    parser.CharacterDataHandler = search.text
    parser.StartDoctypeDeclHandler = _refuse_doctype
    for block in archive.blocks("content.xml"):
        parser.Parse(block)
    parser.Parse(b"", True)
    saved_as = Message("saved-as-ods", "an OpenDocument spreadsheet (.ods)")
    return BookSurvey(saved_as, search.sheets, search.epoch_1904, archive.unpacked_bytes)


def _refuse_doctype(*_: object) -> None:
    raise damaged()


class _Search:
    """Rows and cells have no addresses here, and one element may stand for a million like it."""

    def __init__(self) -> None:
        self.sheets: list[SheetSurvey] = []
        self.epoch_1904 = False
        self._row = self._rows = self._column = 0
        self._cell: dict[str, str] = {}
        self._depth = 0  # 1 in a cell, 2 in its paragraph, its comment or its drawing, and so on
        self._in_paragraph = False
        self._shown: str | None = None  # the start of the cell's text; None if it has no paragraph
        self._style = ""  # that is being defined
        self._struck_styles: set[str] = set()
        self._column_styles: list[str] = []
        self._note: list[str] | None = None  # its pieces, while it is being read
        self._in_note_text = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._depth:
            self._depth += 1
            if self._depth == 2 and tag == "text:p":
                self._in_paragraph, self._shown = True, self._shown or ""
            elif self._depth == 2 and tag == "office:annotation":
                self._note = []
            elif self._note is not None and tag.startswith("text:"):
                self._in_note_text = True
                self._note.append("" if tag == "text:span" else " ")
        elif tag in _CELLS:
            self._cell, self._depth, self._shown = attributes, 1, None
        elif tag == "table:table-row":
            self._row, self._column = self._row + self._rows, 0
            self._rows = _count(attributes, "table:number-rows-repeated")
        elif tag == "table:table":
            self._row = self._rows = 0
            self._column_styles = []
            if "table:name" in attributes:  # the stored copy of a DDE link has none
                self.sheets.append(SheetSurvey(attributes["table:name"]))
        elif tag == "table:table-column" and self._struck_styles:
            count = min(_count(attributes, _REPEATED), limits.COLUMNS - len(self._column_styles))
            self._column_styles += [attributes.get("table:default-cell-style-name", "")] * count
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif attributes.get("style:text-line-through-style", "none") != "none":
            self._struck_styles.add(self._style)
        elif tag == "table:null-date":
            self.epoch_1904 = attributes.get("table:date-value", "").startswith("1904-01-01")

    def text(self, text: str) -> None:
        if self._in_paragraph:
            self._shown = f"{self._shown}{text}"[:_LONGEST_ERROR]
        elif self._in_note_text and self._note is not None:
            self._note.append(text)

    def end(self, _: str) -> None:
        if self._depth == 1:
            self._end_cell()
        elif self._depth == 2:
            if self._note:
                self.sheets[-1].notes[self._row, self._column] = "".join(self._note)
            self._in_paragraph, self._in_note_text, self._note = False, False, None
        if self._depth:
            self._depth -= 1

    def _end_cell(self) -> None:
        cell, sheet, left = self._cell, self.sheets[-1], self._column
        self._column += _count(cell, _REPEATED)
        if "table:number-rows-spanned" in cell:
            sheet.merges.append(Area(self._row, left, _count(cell, "table:number-rows-spanned")))
        is_text = self._shown is not None and cell.get("office:value-type") == "string"
        has_value = is_text or not _VALUES.isdisjoint(cell)
        if has_value or "table:formula" in cell:
            sheet.reach(self._row + self._rows, self._column)
            if self._struck_styles and self._style_of(cell, left) in self._struck_styles:
                sheet.struck.append(Area(self._row, left, self._rows, self._column - left))
            if error := self._error(has_value):
                sheet.mark(Area(self._row, left, self._rows, self._column - left), error)

    def _style_of(self, cell: dict[str, str], column: int) -> str:
        return cell.get("table:style-name") or "".join(self._column_styles[column : column + 1])

    def _error(self, has_value: bool) -> CellError | None:
        if self._cell.get("calcext:value-type") == "error":
            return CellError(self._shown) if self._shown else UNNAMED_ERROR
        if "table:formula" not in self._cell:
            return None
        # OpenOffice and Excel store a failed formula as 0, with the error only in the text that is shown.
        shown = cell_of(self._shown)
        if isinstance(shown, CellError) and shown.text.strip("#"):  # ### is a narrow column
            return shown
        # LibreOffice stores empty text as an empty paragraph with no type.
        return None if has_value or self._shown == "" else NO_STORED_VALUE


def _count(attributes: dict[str, str], name: str) -> int:
    count = int(attributes.get(name, 1))
    if count < 1:
        raise damaged()
    return count
