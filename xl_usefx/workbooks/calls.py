"""The call list as a workbook, to print or to type in. It is the one output that holds names and telephones."""

from pathlib import Path

from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.workbook import Workbook

from xl_usefx.core.statuses import REASONS, label
from xl_usefx.languages.catalogues import ENGLISH
from xl_usefx.messages import Message, bad_input, listed, pasted, sentences, speaking, spoken
from xl_usefx.output import PathLike, refuse_to_overwrite, write_output
from xl_usefx.reading.grid.cells import CellError, text_of
from xl_usefx.study.calls.answers import FORMAT_VERSION, STAMP, has_answers
from xl_usefx.study.calls.choices import NOT_REACHED, RESULT_LABELS, RESULTS, STOPPED, USING, choice_for
from xl_usefx.study.calls.listing import HEADINGS, CallList, call_list
from xl_usefx.study.likely import MONTH
from xl_usefx.study.study import Study
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.page import Page
from xl_usefx.workbooks.saving import xlsx_bytes
from xl_usefx.workbooks.templates.parts.formulas import literal
from xl_usefx.workbooks.templates.parts.inputs import a_date, accept, alarm_if, one_of, open_for_typing

# For each fixed name: the heading for people, and the width. The other columns are hidden.
_SHOWN = {
    "id": (Message("calls-heading-id", "Client number"), 15),
    "name": (Message("calls-heading-name", "Her name"), 22),
    "telephone": (Message("calls-heading-telephone", "Telephone number"), 16),
    "method": (Message("calls-heading-method", "Method"), 11),
    "start": (Message("calls-heading-start", "Started"), 11.5),
    "last_seen": (Message("calls-heading-last-seen", "Last seen"), 11.5),
    "since": (Message("calls-heading-since", "Out of sight since"), 11.5),
    "result": (Message("calls-heading-result", "Using, stopped or not reached?"), 14),
    "date": (Message("calls-heading-date", "Day of the call, or day she stopped"), 16),
    "reason": (Message("calls-heading-reason", "Why she stopped"), 22),
}
_ANSWERS = ("result", "date", "reason")
_ROOM_TO_WRITE = 24  # points
_TWO_LINES = 31  # a translated choice, with its code, is longer
_WARNING = Font(name="Calibri", size=11, bold=True, color="9C0006")
_LEFT = Alignment(horizontal="left", vertical="center", wrap_text=True)
_LISTS = "Lists"


def write_call_list(
    study: Study, path: PathLike, sample: int | None = None, seed: int | None = None, month: int = MONTH
) -> Path | None:
    """Write the women out of sight who matter for a month, or a random sample of them, as an .xlsx to fill in.

    A list that has answers is never replaced. Any other work at `path` is kept under a dated name, which is returned.
    """
    refuse_to_overwrite(path, study.paths)
    refuse_to_replace_answers(Path(path))
    return write_output(path, workbook_of(call_list(study, sample, seed, month)))


def refuse_to_replace_answers(path: Path) -> None:
    if has_answers(path):
        raise bad_input(
            "calls-has-answers",
            "{file} is a call list with answers in it, so it was not replaced. Choose another name.",
            file=pasted(str(path)),
        )


def workbook_of(calls: CallList) -> bytes:
    with speaking(calls.study.settings.language):
        return xlsx_bytes(_workbook(calls))


def _workbook(calls: CallList) -> Workbook:
    title = Message("calls-title", "Women to call")
    workbook = writer.new_workbook(title)
    page = Page(
        workbook,
        Message("sheet-call-list", "Calls"),
        title,
        [_SHOWN.get(name, ("", 1))[1] for name in HEADINGS],
    )
    sheet = page.sheet
    private = Message(
        "calls-private", "Private: this list has names and telephone numbers. Keep it locked in the clinic."
    )
    only_her = Message(
        "calls-only-her",
        "Speak only to the woman herself. If someone else answers, do not say why you call, and leave no message.",
    )
    page.paragraph(private, _WARNING)
    page.paragraph(only_her, _WARNING)
    page.paragraph(sentences(*calls.sentences()))
    page.paragraph(
        Message(
            "calls-how",
            "Ask: “Are you still using this method?” If she is, choose {using}, and write the day of the call. If not, "
            "choose {stopped}, and write the day she stopped and why. If you cannot speak to her after three tries, "
            "choose {not_reached}.",
            using=RESULT_LABELS[USING],
            stopped=RESULT_LABELS[STOPPED],
            not_reached=RESULT_LABELS[NOT_REACHED],
        )
    )
    reasons = listed(map(label, REASONS))
    page.note(Message("calls-reasons", "Reasons for stopping: {reasons}.", reasons=reasons))
    page.note(f"{STAMP} {FORMAT_VERSION}")
    page.headings([_SHOWN.get(name, ("",))[0] for name in HEADINGS])
    names = page.next_row()
    for column, name in enumerate(HEADINGS, 1):
        cell = writer.put(sheet, names, column, name, style.NOTE)
        cell.fill, cell.border, cell.alignment = style.HEADING_FILL, style.BOXED, style.CENTRED
        sheet.column_dimensions[get_column_letter(column)].hidden = name not in _SHOWN
    sheet.row_dimensions[names].hidden = spoken() != ENGLISH
    _add_lines(page, calls)
    if page.row > names + 1:
        _add_choices(workbook, page, names + 1)
    sheet.print_title_rows = f"{names - 1}:{names}"
    assert sheet.oddFooter is not None
    sheet.oddFooter.left.text = writer.storable(private).replace("&", "&&")
    page.finish()
    return workbook


def _add_lines(page: Page, calls: CallList) -> None:
    for values in calls.rows():
        row = page.next_row()
        page.sheet.row_dimensions[row].height = _ROOM_TO_WRITE if spoken() == ENGLISH else _TWO_LINES
        for column, (name, value) in enumerate(zip(HEADINGS, values, strict=True), 1):
            # A long id must not be shown as 1.2E+11.
            shown = text_of(value) if isinstance(value, float | CellError) else value
            cell = writer.put(page.sheet, row, column, shown, style.BODY)
            cell.border, cell.alignment = style.BOXED, _LEFT
            if name in _ANSWERS:
                open_for_typing(cell)
                cell.number_format = style.DATE_FORMAT if name == "date" else "General"
            elif name in _SHOWN and isinstance(shown, str):
                writer.make_room(page.sheet, row, shown, 0.94 * _SHOWN[name][1])


def _add_choices(workbook: Workbook, page: Page, top: int) -> None:
    lists = writer.new_sheet(workbook, _LISTS, [])
    lists.sheet_state = "hidden"
    for column, meanings in enumerate((REASONS, RESULTS), 1):
        for row, meaning in enumerate(meanings, 1):
            writer.put(lists, row, column, choice_for(meaning))
    result, day, reason, seen = (get_column_letter(HEADINGS.index(n) + 1) for n in (*_ANSWERS, "last_seen"))

    def cells(letter: str) -> str:
        return f"{letter}{top}:{letter}{page.row - 1}"

    choose = Message("questions-choose", "Choose from the list.")
    accept(page.sheet, cells(result), one_of(f"{_LISTS}!$B$1:$B${len(RESULTS)}"), choose)
    accept(page.sheet, cells(reason), one_of(f"{_LISTS}!$A$1:$A${len(REASONS)}"), choose)
    any_date = a_date()
    any_date.errorStyle = "warning"  # she may know only the month, or use another calendar
    accept(page.sheet, cells(day), any_date, Message("write-a-date", "Write it like 2024-06-30."))
    # Excel 2007 does not let a format refer to another sheet, so the words are written out.
    tests = (f"{result}{top}={literal(writer.storable(choice_for(each)))}" for each in (USING, STOPPED))
    reached = f"OR({','.join(tests)})"
    alarm_if(page.sheet, cells(day), f"AND({reached},N({day}{top})<MAX(N({seen}{top}),1))")
