"""The survey of an .xlsb workbook. Records are named as in Microsoft's [MS-XLSB], section 2.3."""

from collections.abc import Iterable, Iterator
from struct import unpack_from

from xl_usefx.messages import Message
from xl_usefx.reading.grid.files.archive import LARGEST_PIECE, Archive
from xl_usefx.reading.grid.files.signatures import SAVE_AGAIN, damaged, not_read
from xl_usefx.reading.grid.files.survey import Area, BookSurvey, SheetSurvey, binary_error

_ROW_HDR = 0
_FILLED_CELLS = range(2, 12)  # BrtCellRk to BrtFmlaError
_ERRORS = (3, 11)  # BrtCellError, BrtFmlaError
_PASSED_OVER = (
    *range(13, 19),
    62,
)  # cells that calamine drops: BrtShortRk and similar records, BrtCellRString
_WB_PROP = 153
_BUNDLE_SH = 156
_MERGE_CELL = 176
_NO_TEXT = 0xFFFFFFFF


def survey_xlsb(archive: Archive, main_part: str) -> BookSurvey:
    parts = archive.links(main_part, "worksheet")
    sheets = []
    epoch_1904 = False
    for kind, data in _records([archive.read(main_part)]):
        if kind == _WB_PROP:
            epoch_1904 = bool(data[0] & 1)
        elif kind == _BUNDLE_SH and unpack_from("<I", data, 8)[0] != _NO_TEXT:
            link, end = _wide_string(data, 8)
            sheets.append(SheetSurvey(_wide_string(data, end)[0]))
            if link in parts:
                _search(sheets[-1], archive.blocks(parts[link]))
    return BookSurvey(
        Message("saved-as-xlsb", "an Excel binary workbook (.xlsb)"),
        sheets,
        epoch_1904,
        archive.unpacked_bytes,
    )


def _search(sheet: SheetSurvey, blocks: Iterable[bytes]) -> None:
    row = 0
    for kind, data in _records(blocks):
        if kind in _FILLED_CELLS:
            (column,) = unpack_from("<I", data)
            sheet.reach(row + 1, column + 1)
            if kind in _ERRORS:
                sheet.mark(Area(row, column), binary_error(data[8]))
        elif kind == _ROW_HDR:
            (row,) = unpack_from("<I", data)
        elif kind == _MERGE_CELL:
            top, bottom, left, _ = unpack_from("<4I", data)
            sheet.merges.append(Area(top, left, bottom - top + 1))
        elif kind in _PASSED_OVER:
            raise not_read(
                Message("is-rare-xlsb", "It is an .xlsb workbook with a rare kind of cell."), SAVE_AGAIN
            )


def _records(blocks: Iterable[bytes]) -> Iterator[tuple[int, bytes]]:
    rest = b""
    for block in blocks:
        rest += block
        start = 0
        while start + 2 <= len(rest):
            kind, size, body = rest[start], rest[start + 1], start + 2
            if (kind | size) & 0x80:
                kind, body = _number(rest, start)
                size, body = _number(rest, body)
            if body + size > len(rest):
                break
            start = body + size
            yield kind, rest[body:start]
        rest = rest[start:]
        if len(rest) > LARGEST_PIECE:
            raise damaged()
    if rest:
        raise damaged()


def _number(data: bytes, start: int) -> tuple[int, int]:
    """A number written seven bits to a byte, and where it ends: past the data, if it is cut short."""
    number = 0
    for index, byte in enumerate(data[start : start + 4]):
        number |= (byte & 0x7F) << 7 * index
        if byte < 0x80:
            return number, start + index + 1
    return 0, len(data) + 1


def _wide_string(data: bytes, start: int) -> tuple[str, int]:
    end = start + 4 + 2 * unpack_from("<I", data, start)[0]
    return data[start + 4 : end].decode("utf-16-le", "replace"), end
