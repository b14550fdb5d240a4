"""The hidden list by which the register's formulas know a method, and so what a woman's silence means.

It has the terms that the reader lists whole, and the clinic's own. The reader also understands terms by their
parts. A formula cannot, so the sheet Methods marks those as not known.
"""

from collections.abc import Iterable

from openpyxl.workbook import Workbook

from xl_usefx.messages import worded
from xl_usefx.reading.follow.kinds.visits.names import name_of
from xl_usefx.reading.vocabulary.lookup import entries, folded
from xl_usefx.reading.vocabulary.methods import method_of_word
from xl_usefx.workbooks import writer
from xl_usefx.workbooks.templates.parts.formulas import define, hidden_sheet, unwild
from xl_usefx.workbooks.templates.silence import known_method

_COLUMNS = ("text", "group", "days", "grace", "name")


def add_method_words(workbook: Workbook, own: Iterable[str]) -> None:
    """Defines `word_text` and its like. The first word is for any that is not known."""
    listed = (spelling for _, word in entries("methods") for spelling in (word, folded(word)))
    spellings = (word.lower() for word in (*map(worded, own), *listed))
    words = dict.fromkeys(("?", *filter(method_of_word, spellings)))
    names = list(dict.fromkeys(map(name_of, words)))  # "DMPA" and "Depo" have one name
    sheet = hidden_sheet(workbook, "Method words", [40, 10, 10, 10, 10])
    writer.put_headings(sheet, 1, _COLUMNS)
    for row, word in enumerate(words, 2):
        writer.put(sheet, row, 1, word)
        for column, part in enumerate((*known_method(word), names.index(name_of(word))), 2):
            writer.put(sheet, row, column, part)
    for name, letter in zip(_COLUMNS, "ABCDE", strict=True):
        define(f"word_{name}", sheet, f"{letter}2:{letter}{len(words) + 1}")


def word_in(text: str) -> str:
    """The formula for the place of a method's name in the list."""
    return f"IFERROR(MATCH({unwild(text)},word_text,0),1)"
