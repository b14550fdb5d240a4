"""The register that a clinic keeps from day to day."""

from openpyxl.utils import get_column_letter
from openpyxl.workbook import Workbook
from openpyxl.worksheet.datavalidation import DataValidation

from xl_usefx.core.statuses import REASONS, STATUSES, label
from xl_usefx.messages import Message, sentences
from xl_usefx.reading.vocabulary.dates import DATE_REMEDY
from xl_usefx.workbooks import style
from xl_usefx.workbooks.templates.parts import key, labels
from xl_usefx.workbooks.templates.parts.entry_sheet import (
    TEXT,
    EntryColumn,
    Filling,
    add_entry_sheet,
    headings_kept,
)
from xl_usefx.workbooks.templates.parts.formulas import define, let, reference
from xl_usefx.workbooks.templates.parts.inputs import FIRST_DAY, a_date, accept, one_of, shade_if

CALL_HER = Message("template-call-her", "Call her: she is out of sight.")
NOT_CONTACTED_LABEL = Message("template-not-contacted", "Not contacted")
_OFFERED = (*REASONS, "user", "lost")
# By the part that each plays. The formulas read the first six.
COLUMNS = {
    "id": EntryColumn(labels.ID, 15, TEXT),
    "method": EntryColumn(labels.METHOD, 18),
    "start": EntryColumn(labels.START, 12, style.DATE_FORMAT),
    "last_seen": EntryColumn(labels.LAST_SEEN, 12, style.DATE_FORMAT),
    "stop": EntryColumn(labels.STOP, 12, style.DATE_FORMAT),
    "reason": EntryColumn(labels.REASON, 22),
    "clinic": EntryColumn(labels.CLINIC, 14),
}
LETTERS = {role: get_column_letter(place) for place, role in enumerate(COLUMNS, 1)}


def reason_words() -> dict[str, str]:
    """By their English, the words that the register has for statuses. The drop-down list offers the first ones."""
    return key.words_for([*map(label, (*_OFFERED, *STATUSES)), NOT_CONTACTED_LABEL])


def add_register(workbook: Workbook, filling: Filling, rows: range) -> str:
    """Defines `headings_kept`, and `typed_start` and its like. Returns the columns that formulas read."""
    unseen, finding = "INDEX(row_unseen,ROW())=1", "INDEX(row_finding,ROW())"
    check = 'IFERROR(INDEX(row_check,ROW()),"")'
    problem = f"IFERROR(IF({finding}=0,0,N(INDEX(problem_rows,{finding}))),0)>0"
    sheet = add_entry_sheet(
        workbook, labels.REGISTER_SHEET, list(COLUMNS.values()), filling, rows, check, problem
    )
    shade_if(sheet, f"A{rows[0]}:{LETTERS['reason']}{rows[-1]}", f"IFERROR({unseen},0)")
    cells = {role: f"{letter}{rows[0]}:{letter}{rows[-1]}" for role, letter in LETTERS.items()}
    for role in ("id", "method", "start", "last_seen", "stop", "reason"):
        define(f"typed_{role}", sheet, f"{LETTERS[role]}:{LETTERS[role]}")
    once = DataValidation(type="custom", formula1=f"COUNTIF($A:$A,A{rows[0]})=1", errorStyle="warning")
    twice = Message(
        "template-id-twice",
        "This number is already in the register. Continue only if she starts a method again.",
    )
    accept(sheet, cells["id"], once, twice)
    remedy = Message(
        "template-choose-method",
        "Choose from the list, or add the method on the sheet {sheet}.",
        sheet=labels.METHODS_SHEET,
    )
    accept(sheet, cells["method"], one_of("method_list"), remedy)
    accept(
        sheet,
        cells["start"],
        a_date(),
        sentences(Message("template-must-be-date", "This must be a date."), DATE_REMEDY),
    )
    remedy = Message(
        "template-date-since-start",
        "This must be a date, and not before the date under {start}.",
        start=labels.START,
    )
    for role in ("last_seen", "stop"):
        since_start = a_date(f"MAX(${LETTERS['start']}{rows[0]},{FIRST_DAY})")
        accept(sheet, cells[role], since_start, sentences(remedy, DATE_REMEDY))
    remedy = Message(
        "template-choose-reason",
        "Choose from the list. You can write details under {notes}.",
        notes=labels.NOTES,
    )
    words = reason_words()
    offered = {english: words.pop(english) for english in map(label, _OFFERED)}
    accept(sheet, cells["reason"], key.drop_down(workbook, str(labels.REASON), offered), remedy)
    for english, word in words.items():
        key.add(workbook, str(labels.REASON), english, word)
    read = reference(sheet, f"{LETTERS['id']}:{LETTERS['reason']}")
    places = range(2, list(COLUMNS).index("reason") + 2)
    let(workbook, "headings_kept", headings_kept(sheet, read, places))
    return read
