"""The template `visits`: a visit log, from which formulas give the due list and the monthly summary."""

from collections.abc import Sequence

from openpyxl.workbook import Workbook

from xl_usefx.messages import Message
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.workbooks import writer
from xl_usefx.workbooks.templates.parts import labels
from xl_usefx.workbooks.templates.parts.entry_sheet import Filling, rows_for
from xl_usefx.workbooks.templates.parts.far_years import YEARS_FAULT, add_far_years, add_years_setting
from xl_usefx.workbooks.templates.parts.formulas import first_message, first_of, let, literal, live
from xl_usefx.workbooks.templates.parts.start import StartSheet
from xl_usefx.workbooks.templates.visits import log
from xl_usefx.workbooks.templates.visits.due_sheet import add_due_sheet, due_columns
from xl_usefx.workbooks.templates.visits.log_rows import add_log_rows
from xl_usefx.workbooks.templates.visits.methods import COVER_FAULT, OFFERED, add_cover_settings, add_methods
from xl_usefx.workbooks.templates.visits.month_sheet import add_month_sheet, month_columns
from xl_usefx.workbooks.templates.visits.uses import add_uses

VISITS = 5_000
_TITLE = Message("visits-title", "Visit log")
_STEPS = (
    Message(
        "visits-step-each",
        "At each visit, fill in a new row on the sheet {sheet}: her number, the date and the method that you gave. "
        "For pills and condoms, type the quantity. The column {due} shows when she should come back.",
        sheet=labels.VISITS_SHEET,
        due=log.DUE,
    ),
    Message(
        "visits-step-first",
        "At her first visit, choose {new}; or {revisit}, if she was already using the method. Add her name, age and "
        "telephone, and ask if you may call her. Only women who agree are put on the list.",
        new=log.NEW,
        revisit=log.REVISIT,
    ),
    Message(
        "visits-step-stop",
        "If she stops, or her device is removed, choose the reason. If she takes another method, choose it in the "
        "same row. If her device is replaced, type two rows: the removal, and the new device.",
    ),
    Message(
        "visits-step-read",
        "Correct what the column {check} shows in red. Each week, print the sheet {due}. Each month, print the sheet "
        "{month}. For continuation rates, give this file to usefx report.",
        check=labels.CHECK,
        due=labels.DUE_SHEET,
        month=labels.MONTH_SHEET,
    ),
    Message(
        "visits-step-order",
        "The rows can be in any order. To sort or delete them, first unprotect the sheet. There is no password.",
    ),
)


def visit_log(filling: Filling, further_methods: Sequence[str], settings: Settings, source: str) -> Workbook:
    workbook = writer.new_workbook(_TITLE)
    start = StartSheet(workbook, _TITLE)
    rows, methods = rows_for(filling, VISITS), [*OFFERED, *further_methods]
    read = log.add_log(workbook, filling, rows, methods)
    add_due_sheet(workbook)
    add_month_sheet(workbook, methods)
    add_methods(workbook, methods)
    add_log_rows(workbook, rows, read, methods)
    add_uses(workbook, rows, due_columns(rows) | month_columns())
    add_far_years(workbook)

    start.live_text("status", "alarm", lines=2)
    start.steps(_STEPS)
    start.heading(labels.SETTINGS)
    add_years_setting(start, settings)
    add_cover_settings(workbook, start, settings)
    start.stamp("visits", source)
    _add_status(workbook, rows)
    return workbook


def _add_status(workbook: Workbook, rows: range) -> None:
    changed = Message(
        "visits-headings-changed",
        "The headings in row 1 of the sheet {sheet} have changed. Put them back.",
        sheet=labels.VISITS_SHEET,
    )
    overflow = Message(
        "visits-overflow",
        "The log has entries below row {row}, and they are not read. Make a longer log with usefx template visits "
        "--fill.",
        row=str(rows[-1]),
    )
    faults = [("headings_kept=0", changed), ("cells_unread>0", overflow), YEARS_FAULT, COVER_FAULT]
    let(workbook, "fault", first_message(faults))
    let(workbook, "alarm", 'IF(OR(fault<>"",rows_to_correct>0),1,0)')
    let(workbook, "first_to_correct", "MIN(row_to_correct)")
    to_correct = Message(
        "visits-status-to-correct",
        "Rows to correct on the sheet {sheet}: {rows}. The first is row {row}.",
        sheet=labels.VISITS_SHEET,
        rows=live("rows_to_correct"),
        row=live("first_to_correct"),
    )
    empty = Message(
        "visits-status-empty", "Type the visits into the sheet {sheet}.", sheet=labels.VISITS_SHEET
    )
    sound = Message(
        "visits-status",
        "Visits in the log: {visits}. There is room for {room} more.",
        visits=live("rows_read"),
        room=live(f"{len(rows)}-rows_read"),
    )
    cases = [
        ('fault<>""', "fault"),
        ("rows_read=0", literal(empty)),
        (
            "rows_to_correct>0",
            f'{literal(to_correct)}&" "&INDEX(messages,INDEX(row_finding,first_to_correct))',
        ),
    ]
    let(workbook, "status", first_of(cases, literal(sound)))
