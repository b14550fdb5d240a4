"""The search of a worksheet's XML for its last filled cell, its errors and its uncalculated formulas.

Parsing the XML would take several times as long as calamine does. Nearly every program starts each cell
with `<c r="B12"`, so numpy can read all the addresses at once, and only doubtful cells are parsed.
"""

import re
from html import unescape

import numpy as np
from numpy.typing import NDArray

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.reading.grid.cells import NO_STORED_VALUE, CellError
from xl_usefx.reading.grid.files.survey import UNNAMED_ERROR, Area, SheetSurvey

Bytes = NDArray[np.uint8]

_USUAL_START = b'<c r="'
_LONGEST_ADDRESS = len("XFD1048576")
_PADDING = b"</end>" * 4  # so that a look a few tags or bytes ahead stays within the array
_ROW_OR_CELL = re.compile(rb"<row(\s[^>]*)?>|<c(\s[^>]*?)?(?:/>|>(.*?)(?:</c\s*>|\Z))", re.DOTALL)
_ATTRIBUTE = re.compile(rb"""([\w:]+)\s*=\s*["']([^"']*)""")
_ADDRESS = re.compile(rb"\$?([A-Za-z]+)\$?(\d+)")
_FORMULA = re.compile(rb"<f(\s[^>]*|/)?>")
_VALUE = re.compile(rb"<(?:v|is)(?:\s[^>]*|/)?>([^<]*)")


class CellSearch:
    def __init__(self, sheet: SheetSurvey, placeholders: bool) -> None:
        self._sheet = sheet
        self._placeholders = placeholders  # a formula's stored 0 was never calculated
        self._row = self._column = -1  # a row or cell with no address follows the one before

    def take(self, xml: bytes) -> None:
        """Search the next whole rows of the sheet."""
        if not self._skim(xml):
            self._parse(xml, 0, len(xml))

    def _skim(self, xml: bytes) -> bool:
        """The quick search. False where the cells are not written in the usual way."""
        text = np.frombuffer(xml + _PADDING, np.uint8)
        tags = np.flatnonzero(text == ord("<"))
        initial = text[tags + 1]
        cells = np.flatnonzero(initial == ord("c"))
        cells = cells[text[tags[cells] + 2] < ord("a")]  # not <col> or <color>
        if not cells.size or not _holds(text, tags[cells], _USUAL_START).all():
            return False
        child = initial[cells + 1]
        formulas = child == ord("f")
        filled = cells[formulas | (child == ord("v")) | (child == ord("i"))]
        extent = _extent(text, tags[filled] + len(_USUAL_START))
        if extent is None:
            return False
        self._sheet.reach(*extent)

        starts = np.append(tags[cells], len(xml))
        before_e = np.flatnonzero((text[1:-1] == ord("e")) & (text[:-2] == text[2:]))
        quoted_e = before_e[np.isin(text[before_e], list(b"\"'"))]  # t="e" marks an error
        doubtful = np.zeros(len(cells), np.bool_)
        doubtful[np.maximum(np.searchsorted(starts, quoted_e) - 1, 0)] = True
        doubtful[formulas] |= self._placeholders or ~_calculated(text, tags, cells[formulas])
        for index in np.flatnonzero(doubtful[:-1]).tolist():
            self._parse(xml, int(starts[index]), int(starts[index + 1]))
        # The last cell is always parsed, since the next row may have no address of its own.
        self._parse(xml, int(starts[-2]), len(xml))
        return True

    def _parse(self, xml: bytes, start: int, end: int) -> None:
        for found in _ROW_OR_CELL.finditer(xml, start, end):
            attributes = dict(_ATTRIBUTE.findall(found[1] or found[2] or b""))
            address = attributes.get(b"r")
            if found[0].startswith(b"<row"):
                self._row, self._column = int(address) - 1 if address else self._row + 1, -1
                continue
            self._row, self._column = place_of(address) if address else (self._row, self._column + 1)
            if found[3]:
                self._note(attributes.get(b"t"), found[3])

    def _note(self, kind: bytes | None, content: bytes) -> None:
        formula, value = _FORMULA.search(content), _VALUE.search(content)
        if not formula and not value:
            return
        self._sheet.reach(self._row + 1, self._column + 1)
        cell = Area(self._row, self._column)
        stored = value[1].strip() if value else None
        if formula and not self._is_result(stored, kind):
            self._sheet.mark(_array_area(formula[0]) or cell, NO_STORED_VALUE)
        elif kind == b"e":
            self._sheet.mark(cell, CellError(unescape(stored.decode())) if stored else UNNAMED_ERROR)

    def _is_result(self, stored: bytes | None, kind: bytes | None) -> bool:
        if stored == b"":
            return kind in (b"str", b"inlineStr")
        return stored is not None and not (self._placeholders and stored == b"0")


def _holds(text: Bytes, places: Ints, word: bytes) -> Mask:
    """Whether `word` stands at each of these places."""
    same = np.ones(len(places), np.bool_)
    for offset, letter in enumerate(word):
        same &= text[offset:].take(places, mode="clip") == letter
    return same


def _calculated(text: Bytes, tags: Ints, cells: Ints) -> Mask:
    """Which formula cells plainly have a result. Their <v> comes after <f/>, or after <f> and </f>."""
    is_text = _holds(text, tags[cells + 1] - len(b't="str">'), b't="str">')
    calculated = np.zeros(len(cells), np.bool_)
    for value in (tags[cells + 2], tags[cells + 3]):
        first = text[value + len(b"<v>")]
        calculated |= _holds(text, value, b"<v>") & (is_text | ((first != ord("<")) & (first > ord(" "))))
        calculated |= _holds(text, value, b"<v/>") & is_text
    return calculated


def _extent(text: Bytes, addresses: Ints) -> tuple[int, int] | None:
    """The highest row and column among the addresses at these places; None if any is not like B12."""
    rows, columns = np.zeros((2, len(addresses)), np.int64)
    within = np.ones(len(addresses), np.bool_)
    for offset in range(_LONGEST_ADDRESS + 1):
        byte = text[offset:].take(addresses)
        letter = within & (byte >= ord("A")) & (byte <= ord("Z"))
        digit = within & (byte >= ord("0")) & (byte <= ord("9"))
        if (within & ~letter & ~digit & (byte != ord('"'))).any():
            return None
        within = letter | digit
        if not within.any():
            return int(rows.max(initial=0)), int(columns.max(initial=0))
        if letter.any():
            columns = np.where(letter, 26 * columns + (byte - (ord("A") - 1)), columns)
        rows = np.where(digit, 10 * rows + (byte - ord("0")), rows)
    return None


def place_of(address: bytes) -> tuple[int, int]:
    """The row and column of an address: 11 and 1 for B12."""
    found = _ADDRESS.fullmatch(address)
    if not found or len(address) > 2 * _LONGEST_ADDRESS or not int(found[2]):
        raise ValueError("not a cell's address")
    column = 0
    for letter in found[1].upper():
        column = 26 * column + letter - ord("A") + 1
    return int(found[2]) - 1, column - 1


def _array_area(formula_tag: bytes) -> Area | None:
    """The cells that an array formula fills. Only the first of them holds the formula."""
    attributes = dict(_ATTRIBUTE.findall(formula_tag))
    if attributes.get(b"t") != b"array" or b":" not in attributes.get(b"ref", b""):
        return None
    (top, left), (bottom, right) = sorted(map(place_of, attributes[b"ref"].split(b":")))
    return Area(top, left, bottom - top + 1, max(right - left + 1, 1))
