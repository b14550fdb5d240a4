"""The sheet on which each visit is typed."""

from collections.abc import Sequence

from openpyxl.utils import get_column_letter
from openpyxl.workbook import Workbook
from openpyxl.worksheet.datavalidation import DataValidation

from xl_usefx.core.statuses import REASONS, label
from xl_usefx.messages import Message, sentences
from xl_usefx.reading import templates as stamp
from xl_usefx.reading.follow.kinds.visits.supplies import FOR_EVER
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
from xl_usefx.workbooks.templates.parts.inputs import FIRST_DAY, a_date, accept, alarm_if, between

# The reader must always understand the English of these: the key gives it as their meaning.
DATE = Message("visits-column-date", "Visit date")
NAME = Message("visits-column-name", "Name")
TELEPHONE = Message("visits-column-telephone", "Telephone")
CONSENT = Message("visits-column-consent", "Consent to calls")
AGE = Message("visits-column-age", "Age")
TYPE = Message("visits-column-type", "New or revisit")
QUANTITY = Message("visits-column-quantity", "Quantity")
REASON = Message("visits-column-reason", "Reason for stopping")
APPOINTMENT = Message("visits-column-appointment", "Next appointment")
DUE = Message("visits-column-due", "Due")
NEW, REVISIT = Message("visits-new", "New"), Message("visits-revisit", "Revisit")
YES, NO = Message("visits-yes", "Yes"), Message("visits-no", "No")

STOPS = (*REASONS, "lost")
AGES = (8, 70)
# By the part that each plays.
COLUMNS = {
    "id": EntryColumn(labels.ID, 11, TEXT),
    "visit_date": EntryColumn(DATE, 12, style.DATE_FORMAT),
    "visit_type": EntryColumn(TYPE, 11),
    "method": EntryColumn(labels.METHOD, 22),
    "quantity": EntryColumn(QUANTITY, 10),
    "reason": EntryColumn(REASON, 21),
    "appointment": EntryColumn(APPOINTMENT, 13, style.DATE_FORMAT),
    "name": EntryColumn(NAME, 20, TEXT),
    "age": EntryColumn(AGE, 7),
    "telephone": EntryColumn(TELEPHONE, 15, TEXT),
    "consent": EntryColumn(CONSENT, 10),
}
CHOICES = {"visit_type": (NEW, REVISIT), "reason": tuple(map(label, STOPS)), "consent": (YES, NO)}
_LETTERS = {role: get_column_letter(place) for place, role in enumerate(COLUMNS, 1)}


def add_log(workbook: Workbook, filling: Filling, rows: range, methods: Sequence[str]) -> str:
    """Defines `headings_kept`, `typed_id` and its like, and `choices_reason` and its like.

    Returns the columns that formulas read.
    """
    finding, next_day = "INDEX(row_finding,ROW())", "INDEX(use_next,INDEX(row_place,ROW()))"
    check = f'IFERROR(IF({finding},INDEX(messages,{finding}),""),"")'
    due = f'IFERROR(IF({next_day}<{FOR_EVER},{next_day},""),"")'
    columns = list(COLUMNS.values())
    calculated = [(EntryColumn(DUE, 12, style.DATE_FORMAT), due)]
    sheet = add_entry_sheet(workbook, labels.VISITS_SHEET, columns, filling, rows, check, "", calculated)
    # The column Check is far to the right, and her number is always in view.
    alarm_if(sheet, f"A{rows[0]}:A{rows[-1]}", f"IFERROR({finding},0)>0")
    for heading in (DUE, labels.CHECK):
        key.add(workbook, stamp.CALCULATED, heading, heading)
    cells = {role: f"{letter}{rows[0]}:{letter}{rows[-1]}" for role, letter in _LETTERS.items()}
    for role, letter in _LETTERS.items():
        define(f"typed_{role}", sheet, f"{letter}:{letter}")
    for role, choices in {**CHOICES, "method": methods}.items():
        words = key.drop_down(workbook, str(COLUMNS[role].heading), key.words_for(choices), role)
        accept(sheet, cells[role], words, labels.CHOOSE)
    not_after_today = DataValidation(type="date", formula1=str(FIRST_DAY), formula2="TODAY()")
    remedy = Message("visits-date-to-today", "This must be a date, and not after today.")
    accept(sheet, cells["visit_date"], not_after_today, sentences(remedy, DATE_REMEDY))
    after_visit = a_date(f"MAX(${_LETTERS['visit_date']}{rows[0]}+1,{FIRST_DAY})")
    remedy = Message("visits-date-after-visit", "This must be a date after the visit.")
    accept(sheet, cells["appointment"], after_visit, sentences(remedy, DATE_REMEDY))
    remedy = Message("visits-type-quantity", "Type the number of cycles, doses or condoms.")
    accept(sheet, cells["quantity"], between(1, 999, whole=True), remedy)
    accept(
        sheet, cells["age"], between(*AGES, whole=True), Message("visits-type-age", "Type her age in years.")
    )
    read = reference(sheet, f"A:{get_column_letter(len(COLUMNS))}")
    let(workbook, "headings_kept", headings_kept(sheet, read, range(1, len(COLUMNS) + 1)))
    return read
