"""The hidden sheet on which a template says what its own words mean. `reading.templates` reads it.

So a filled template never depends on a catalogue, which anyone may correct later.
"""

import re
from collections.abc import Iterable

from openpyxl.workbook import Workbook
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from xl_usefx.messages import worded
from xl_usefx.reading import templates as stamp
from xl_usefx.workbooks import writer
from xl_usefx.workbooks.templates.parts.formulas import define, hidden_sheet
from xl_usefx.workbooks.templates.parts.inputs import one_of

_SHEET = "xl_usefx"


def add(workbook: Workbook, place: str, meaning: str | int, word: str = "") -> int:
    """Record that, in some place, a word has this meaning. Returns the row."""
    sheet = _sheet(workbook)
    row = sheet.max_row + 1
    for column, cell in enumerate((place, str(meaning) if isinstance(meaning, str) else meaning, word), 1):
        writer.put(sheet, row, column, cell)
    return row


def words_for(messages: Iterable[str]) -> dict[str, str]:
    """The word for each of some choices or headings, by its English.

    Where a translation gives one word to two of them, the English is added to tell them apart.
    """
    # To a spreadsheet's MATCH, ? * and ~ are not plain letters.
    words = {str(each): " ".join(re.sub(r"[?*~]", "", worded(each)).split()) for each in messages}
    alike = [stamp.as_compared(word) for word in words.values()]
    return {
        english: word if word and alike.count(stamp.as_compared(word)) == 1 else f"{word} ({english})".strip()
        for english, word in words.items()
    }


def drop_down(workbook: Workbook, place: str, words: dict[str, str], name: str = "") -> DataValidation:
    """A list of words, each recorded with its meaning. In cells, a list may hold commas and be of any length."""
    rows = [add(workbook, place, meaning, word) for meaning, word in words.items()]
    name = f"choices_{name or place.split()[0].lower()}"
    define(name, _sheet(workbook), f"C{rows[0]}:C{rows[-1]}")
    return one_of(name)


def _sheet(workbook: Workbook) -> Worksheet:
    if _SHEET not in workbook:
        writer.put_headings(hidden_sheet(workbook, _SHEET, [36] * 3), 1, stamp.KEY_HEADINGS)
    sheet: Worksheet = workbook[_SHEET]
    return sheet


def add_stamp(workbook: Workbook, name: str) -> None:
    """The ribbon and older releases look for the stamp in column A."""
    add(workbook, stamp.NAME_LABEL, name)
    add(workbook, stamp.VERSION_LABEL, stamp.format_of(name))


def put_last(workbook: Workbook) -> None:
    workbook.move_sheet(_SHEET, len(workbook.worksheets))
