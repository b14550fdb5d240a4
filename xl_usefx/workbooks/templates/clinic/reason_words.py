"""The hidden list by which the register's formulas know a reason: the terms that the reader lists whole.

The reader also understands terms by their parts. A formula cannot, so the register marks those as not known.
"""

from openpyxl.workbook import Workbook

from xl_usefx.core.paper_columns import COUNTED, counted_under
from xl_usefx.core.statuses import STATUSES, label
from xl_usefx.reading.vocabulary import reasons
from xl_usefx.reading.vocabulary.lookup import entries, folded
from xl_usefx.workbooks import writer
from xl_usefx.workbooks.templates.clinic.register import NOT_CONTACTED_LABEL, reason_words
from xl_usefx.workbooks.templates.parts.formulas import define, hidden_sheet

# A reason's code is its place among columns B to G of table III/1, from 1 for users; or one of these.
ERROR, BLANK, USER, UNKNOWN, LOST, NOT_CONTACTED = -1, 0, 1, 7, 8, 9
ERROR_WORD = "(an error)"  # in place of a cell that shows one


def code_of(status: str) -> int:
    special = {"lost": LOST, reasons.NOT_CONTACTED: NOT_CONTACTED}
    return special.get(status) or list(COUNTED).index(counted_under(status)) + 1


def add_reason_words(workbook: Workbook) -> None:
    """Defines `reason_words` and `reason_codes`. The usual words come first, where they are found soonest."""
    words = reason_words()
    own = {words[label(status)].lower(): code_of(status) for status in STATUSES}
    own[words[NOT_CONTACTED_LABEL].lower()] = NOT_CONTACTED
    codes = own | {word.lower(): code_of(status) for status in STATUSES for word in (label(status), status)}
    for word, status in reasons.spellings().items():
        codes |= dict.fromkeys((word.lower(), folded(word)), code_of(status))
    blanks = ["-", *(word for meaning, word in entries("marks") if meaning == "blank")]
    codes |= dict.fromkeys(blanks, BLANK) | {ERROR_WORD: ERROR} | own  # the register's own words decide
    sheet = hidden_sheet(workbook, "Words", [40, 10])
    writer.put_headings(sheet, 1, ["Word", "Code"])
    for row, (word, code) in enumerate(codes.items(), 2):
        writer.put(sheet, row, 1, word)
        writer.put(sheet, row, 2, code)
    define("reason_words", sheet, f"A2:A{len(codes) + 1}")
    define("reason_codes", sheet, f"B2:B{len(codes) + 1}")
