"""The survey of an .xls workbook. Records are named as in Microsoft's [MS-XLS], section 2.3."""

import io
from collections.abc import Iterator
from struct import unpack_from

from olefile import OleFileIO

from xl_usefx.messages import Message
from xl_usefx.reading.grid.cells import NO_STORED_VALUE
from xl_usefx.reading.grid.files.signatures import COPY_OUT, EXPORT, WORD, damaged, encrypted, not_read
from xl_usefx.reading.grid.files.survey import Area, BookSurvey, SheetSurvey, binary_error

_BOF, _EOF = 0x0809, 0x000A
_FILE_PASS, _DATE_1904, _WRITE_ACCESS, _BOUND_SHEET = 0x002F, 0x0022, 0x005C, 0x0085
_FORMULA, _STRING, _BOOL_ERR, _MUL_RK = 0x0006, 0x0207, 0x0205, 0x00BD
_FILLED_CELLS = {_FORMULA, _BOOL_ERR, _MUL_RK, 0x0203, 0x027E, 0x00FD, 0x0204, 0x00D6}  # numbers, labels
_FONT, _XF, _OBJ, _TXO, _CONTINUE, _NOTE = 0x0031, 0x00E0, 0x005D, 0x01B6, 0x003C, 0x001C
_STRIKEOUT = 0x08
_BIFF8 = b"\x00\x06"
_WORKSHEET = 0
_NOT_A_NUMBER = b"\xff\xff"  # ends a formula's result, whose first byte is then one of these:
_TEXT_FOLLOWS, _ERROR, _EMPTY_TEXT = 0, 2, 3


def survey_xls(content: bytes) -> BookSurvey:
    stream = _workbook_stream(content)
    book = list(_records(stream, 0))
    settings = dict(book)
    # xlwt, which many exports are made with, signs itself "None" and stores empty text for every formula.
    placeholders = settings.get(_WRITE_ACCESS, b"").rstrip() == b"None"
    entries = [data for kind, data in book if kind == _BOUND_SHEET]
    if len({entry[:4] for entry in entries}) < len(entries):
        raise damaged()
    fonts = [data[2] & _STRIKEOUT for kind, data in book if kind == _FONT]
    struck_fonts = {number + (number > 3) for number, struck in enumerate(fonts) if struck}  # none is font 4
    styles = [unpack_from("<H", data)[0] for kind, data in book if kind == _XF]
    struck = {number for number, font in enumerate(styles) if font in struck_fonts}
    sheets = []
    for entry in entries:
        sheets.append(SheetSurvey(_sheet_name(entry, book[0][1].startswith(_BIFF8))))
        if entry[5] == _WORKSHEET:
            _search(sheets[-1], _records(stream, unpack_from("<I", entry)[0]), placeholders, struck)
    epoch_1904 = settings.get(_DATE_1904, b"").startswith(b"\x01")
    return BookSurvey(
        Message("saved-as-xls", "an Excel 97–2003 workbook (.xls)"), sheets, epoch_1904, len(stream)
    )


def _workbook_stream(content: bytes) -> bytes:
    shift, small_shift, *table_sectors = unpack_from("<HH10xI16xI", content, 30)
    # olefile trusts these numbers, however large they are.
    if shift not in (9, 12) or small_shift != 6 or max(table_sectors) << shift > len(content):
        raise damaged()
    with OleFileIO(io.BytesIO(content)) as compound:
        if compound.exists("EncryptedPackage"):
            raise encrypted()
        if compound.exists("WordDocument"):
            raise not_read(WORD, COPY_OUT)
        name = next(filter(compound.exists, ("Workbook", "Book")), None)
        if name is None:
            raise not_read(
                Message("is-other-compound", "It is a damaged workbook, or another program's file."), EXPORT
            )
        size = compound.get_size(name)
        if max(size, getattr(compound.root, "size", 0)) > len(content):
            raise damaged()
        stream = compound.openstream(name).read()
    if len(stream) < size:
        raise damaged()
    return stream


def _records(stream: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    """The records from a BOF to its EOF, without those of any chart between them."""
    depth = 0
    while True:
        kind, size = unpack_from("<HH", stream, start)
        start += 4 + size
        depth += (kind == _BOF) - (kind == _EOF)
        if kind == _FILE_PASS:
            raise encrypted()
        if kind == _EOF and depth == 0:
            return
        # A failing disk leaves stretches of zeros, which look like empty records. Decrypting leaves one with a size.
        if depth < 1 or kind == size == 0:
            raise damaged()
        if depth == 1:
            yield kind, stream[start - size : start]


def _sheet_name(entry: bytes, biff8: bool) -> str:
    if not biff8:
        return entry[7:].decode("cp1252", "replace")
    return entry[8:].decode("utf-16-le" if entry[7] & 1 else "latin-1", "replace")


def _search(
    sheet: SheetSurvey, records: Iterator[tuple[int, bytes]], placeholders: bool, struck: set[int]
) -> None:
    drawing, texts, text_follows = b"", {}, False
    for kind, data in records:
        if kind == _STRING and sheet.errors and sheet.errors[-1][1] is NO_STORED_VALUE:
            sheet.errors.pop()  # the text result of the last formula
        if kind not in _FILLED_CELLS:
            # A note's text is that of a drawing, which comes earlier.
            if kind == _OBJ:
                drawing = data[6:8]
            elif kind == _CONTINUE and text_follows:
                texts[drawing] = data[1:].decode("utf-16-le" if data[0] & 1 else "latin-1", "replace")
            elif kind == _NOTE and data[6:8] in texts:
                sheet.notes[unpack_from("<HH", data)] = texts[data[6:8]]
            text_follows = kind == _TXO
            continue
        row, column = unpack_from("<HH", data)
        last_column = unpack_from("<H", data, len(data) - 2)[0] if kind == _MUL_RK else column
        sheet.reach(row + 1, last_column + 1)
        for offset in range(last_column + 1 - column) if struck else ():
            if unpack_from("<H", data, 4 + 6 * offset)[0] in struck:
                sheet.struck.append(Area(row, column + offset))
        if kind == _BOOL_ERR and data[7]:
            sheet.mark(Area(row, column), binary_error(data[6]))
        elif kind == _FORMULA and data[12:14] == _NOT_A_NUMBER:
            if data[6] == _ERROR:
                sheet.mark(Area(row, column), binary_error(data[8]))
            elif data[6] == _TEXT_FOLLOWS or (data[6] == _EMPTY_TEXT and placeholders):
                sheet.mark(Area(row, column), NO_STORED_VALUE)
