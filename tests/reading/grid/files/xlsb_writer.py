"""A small writer of .xlsb workbooks, from Microsoft's [MS-XLSB]. No free program saves this format."""

from datetime import date
from struct import pack
from typing import NamedTuple

from tests.reading.grid.files.samples import zip_bytes

ERRORS = {"#NULL!": 0, "#DIV/0!": 7, "#VALUE!": 15, "#REF!": 23, "#NAME?": 29, "#NUM!": 36, "#N/A": 42}

_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_GENERAL, _DATE = 0, 1  # the two cell formats in _styles


class Formula(NamedTuple):
    """A formula cell with this stored result."""

    result: object


def xlsb_bytes(rows, *, sheet="Sheet1", epoch_1904=False, merges=(), hidden_sheets=None):
    """A workbook with these rows on its first sheet.

    `rows` is a list of rows, or {(row, column): value} counted from 0. A value is None, text, a number,
    a bool, a date, an error's text or a Formula. A merge is (top, bottom, left, right).
    `hidden_sheets` is {name: rows}.
    """
    sheets = {sheet: rows, **(hidden_sheets or {})}
    epoch = date(1904, 1, 1) if epoch_1904 else date(1899, 12, 30)
    strings = {}
    worksheets = {
        f"worksheets/sheet{number}.bin": _worksheet(cells, merges if number == 1 else (), epoch, strings)
        for number, cells in enumerate(sheets.values(), start=1)
    }
    kinds = dict.fromkeys(worksheets, "worksheet") | {
        "styles.bin": "styles",
        "sharedStrings.bin": "sharedStrings",
    }
    return zip_bytes(
        {
            "[Content_Types].xml": _content_types(kinds),
            "_rels/.rels": _links({"xl/workbook.bin": "officeDocument"}),
            "xl/_rels/workbook.bin.rels": _links(kinds),
            "xl/workbook.bin": _workbook(sheets, epoch_1904),
            "xl/styles.bin": _styles(),
            "xl/sharedStrings.bin": _shared_strings(strings),
            **{f"xl/{name}": part for name, part in worksheets.items()},
        }
    )


def record(kind, data=b""):
    return _seven_bits(kind) + _seven_bits(len(data)) + data


def _seven_bits(number):
    return bytes([number]) if number < 0x80 else bytes([number & 0x7F | 0x80]) + _seven_bits(number >> 7)


def _wide(text):
    data = text.encode("utf-16-le")
    return pack("<I", len(data) // 2) + data


def _list(begin, records):
    """Records between a BrtBegin…, which counts them, and its BrtEnd…."""
    return record(begin, pack("<I", len(records))) + b"".join(records) + record(begin + 1)


def _workbook(sheets, epoch_1904):
    entries = [
        record(156, pack("<II", index > 0, index + 1) + _wide(f"rId{index + 1}") + _wide(name))
        for index, name in enumerate(sheets)
    ]
    properties = record(153, pack("<II", epoch_1904, 0) + _wide(""))
    return b"".join([record(131), properties, record(143), *entries, record(144), record(132)])


def _styles():
    def style(parent, number_format):
        return record(47, pack("<5H2B2H", parent, number_format, 0, 0, 0, 0, 0, 0x1010, bool(number_format)))

    font = record(43, pack("<4H4B8xB", 220, 0, 400, 0, 0, 2, 0, 0, 0) + _wide("Calibri"))
    fonts_fills_borders = (
        _list(611, [font]) + _list(603, [record(45, bytes(68))]) + _list(613, [record(46, bytes(51))])
    )
    formats = _list(626, [style(0xFFFF, 0)]) + _list(617, [style(0, 0), style(0, 14)])
    return record(278) + fonts_fills_borders + formats + record(279)


def _shared_strings(strings):
    items = b"".join(record(19, b"\0" + _wide(text)) for text in strings)
    return record(159, pack("<II", len(strings), len(strings))) + items + record(160)


def _worksheet(rows, merges, epoch, strings):
    if not isinstance(rows, dict):
        rows = {(row, column): value for row, cells in enumerate(rows) for column, value in enumerate(cells)}
    last_row, last_column = (max((place[axis] for place in rows), default=0) for axis in (0, 1))
    records = [record(129), record(148, pack("<4I", 0, last_row, 0, last_column)), record(145)]
    current = None
    for (row, column), value in sorted(rows.items()):
        if row != current:
            records.append(record(0, pack("<IIH3xI", row, 0, 300, 0)))
            current = row
        records.append(_cell(column, value, epoch, strings))
    records.append(record(146))
    if merges:
        records.append(_list(177, [record(176, pack("<4I", *merge)) for merge in merges]))
    return b"".join([*records, record(130)])


def _cell(column, value, epoch, strings):
    is_formula = isinstance(value, Formula)
    value = value.result if is_formula else value
    style = _DATE if isinstance(value, date) else _GENERAL
    if isinstance(value, date):
        value = value.toordinal() - epoch.toordinal()
    # The record's kind for a constant, its kind for a formula, and the value's bytes.
    if value is None:
        kinds, data = (1, None), b""
    elif isinstance(value, bool):
        kinds, data = (4, 10), bytes([value])
    elif value in ERRORS:
        kinds, data = (3, 11), bytes([ERRORS[value]])
    elif isinstance(value, str):
        kinds, data = (
            (7, 8),
            _wide(value) if is_formula else pack("<I", strings.setdefault(value, len(strings))),
        )
    elif isinstance(value, int) and abs(value) < 2**29 and not is_formula:  # as Excel stores whole numbers
        kinds, data = (2, None), pack("<i", value << 2 | 2)
    else:
        kinds, data = (5, 9), pack("<d", value)
    formula = pack("<HIBHI", 0, 3, 0x1E, 1, 0) if is_formula else b""  # =1, whatever its result
    return record(kinds[is_formula], pack("<II", column, style) + data + formula)


def _links(kinds):
    links = "".join(
        f'<Relationship Id="rId{number}" Type="{_OFFICE}/{kind}" Target="{target}"/>'
        for number, (target, kind) in enumerate(kinds.items(), start=1)
    )
    return f'<Relationships xmlns="{_PACKAGE}/relationships">{links}</Relationships>'


def _content_types(kinds):
    overrides = "".join(
        f'<Override PartName="/xl/{part}" ContentType="application/vnd.ms-excel.{kind}"/>'
        for part, kind in kinds.items()
    )
    return (
        f'<Types xmlns="{_PACKAGE}/content-types">'
        '<Default Extension="bin" ContentType="application/vnd.ms-excel.sheet.binary.macroEnabled.main"/>'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f"{overrides}</Types>"
    )
