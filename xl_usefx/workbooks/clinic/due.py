"""The due list as a workbook, to print and to write on. It holds names and telephone numbers."""

from collections.abc import Sequence
from datetime import date, timedelta
from pathlib import Path

from openpyxl.styles import Font
from openpyxl.workbook import Workbook

from xl_usefx.clinic.due import DAYS_AHEAD, EXPIRING_WITHIN, STATES, DueList, Line, due_list
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, joined, pasted, sentences, speaking
from xl_usefx.reading.grid.cells import Grid, text_of
from xl_usefx.study.study import Study
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.clinic.ruled import put_headings, put_line
from xl_usefx.workbooks.page import Page
from xl_usefx.workbooks.paging import break_pages
from xl_usefx.workbooks.saving import xlsx_bytes

# The stamp is on the row above the headings. All from the eighth column on is the user's.
STAMP, FORMAT_VERSION = "xl_usefx due list, format", 1
_WIDTHS = (10, 20, 17, 11, 11.5, 11.5, 14.5, 25)
_HEADINGS = (
    Message("calls-heading-id", "Client number"),
    Message("calls-heading-name", "Her name"),
    Message("calls-heading-telephone", "Telephone number"),
    Message("calls-heading-method", "Method"),
    Message("calls-heading-last-seen", "Last seen"),
    Message("due-heading-due", "Due on"),
    Message("due-heading-state", "Why she is listed"),
    Message("due-heading-done", "What was done, and when"),
)
CONFIDENTIAL = Message(
    "due-confidential",
    "Confidential: this list has names and telephone numbers. Keep it locked in the clinic.",
)
_ROOM_TO_WRITE = 31  # points
_WARNING = Font(name="Calibri", size=11, bold=True, color="9C0006")


def due_list_bytes(study: Study, as_of: date | None = None, days: int = DAYS_AHEAD) -> bytes:
    with speaking(study.settings.language):
        return workbook_of(due_list(study, as_of, days))


def workbook_of(found: DueList) -> bytes:
    """In the language being spoken."""
    title = Message("due-title", "Who is due: the list for {as_of}", as_of=found.as_of)
    workbook = writer.new_workbook(title)
    page = _page(workbook, Message("sheet-due", "Due list"), title)
    for sentence in counted(found):
        page.paragraph(sentence, style.BOLD)
    if found.filter:
        page.paragraph(
            Message("report-only-women", "Only women with {filter} are counted.", filter=found.filter)
        )
    for caution in found.cautions:
        page.paragraph(caution, style.BOLD)
    _add_lines(page, [line for line in found.lines if line.state])
    page.note(
        Message(
            "due-key",
            "Late: her date has passed, but not her days of grace. Overdue: those have passed too. A device expires "
            "soon if its life ends within {days} days. This list gives dates, and no clinical advice.",
            days=EXPIRING_WITHIN,
        )
    )
    if found.covers:
        covers = joined("; ", found.covers)
        page.note(
            Message(
                "due-covers",
                "Where no appointment is written, these are used: {covers}.",
                covers=covers,
            )
        )
    _finish(page)
    if apart := [line for line in found.lines if not line.state]:
        page = _page(workbook, Message("sheet-no-date", "No date known"), _NO_DATE)
        for note in {line.method: line.note for line in reversed(apart)}.values():
            page.paragraph(note)
        _add_lines(page, apart)
        _finish(page)
    return xlsx_bytes(workbook)


_NO_DATE = Message("due-apart-title", "Women whose due date is not known")


def counted(found: DueList) -> list[str]:
    states = [line.state for line in found.lines]
    said = (
        Message(
            "due-counts",
            "Late: {late:,}. Due by {until}: {due:,}. Overdue: {overdue:,}. Devices that expire soon: {expiring:,}. "
            "Devices that have expired: {expired:,}.",
            until=found.as_of + timedelta(found.days),
            late=states.count("late"),
            due=states.count("due"),
            overdue=states.count("overdue"),
            expiring=states.count("expiring"),
            expired=states.count("expired"),
        ),
        Message(
            "due-apart",
            "{n:,} woman is listed apart, because it is not known how long her method lasts.",
            "{n:,} women are listed apart, because it is not known how long their methods last.",
            n=states.count(""),
        )
        if "" in states
        else "",
    )
    return list(filter(None, said))


def _page(workbook: Workbook, name: str, title: str) -> Page:
    page = Page(workbook, name, title, _WIDTHS, upright=True)
    only_her = Message(
        "calls-only-her",
        "Speak only to the woman herself. If someone else answers, do not say why you call, and leave no message.",
    )
    page.paragraph(CONFIDENTIAL, _WARNING)
    page.paragraph(only_her)
    assert page.sheet.oddFooter is not None
    page.sheet.oddFooter.left.text = writer.storable(CONFIDENTIAL).replace("&", "&&")
    return page


def _add_lines(page: Page, lines: Sequence[Line]) -> None:
    page.note(f"{STAMP} {FORMAT_VERSION}")
    put_headings(page, _HEADINGS, len(_HEADINGS))
    page.sheet.print_title_rows = f"{page.row - 1}:{page.row - 1}"
    booked = Message("due-by-appointment", "(appointment)")
    for line in lines:
        why = sentences(STATES[line.state], booked if line.by_appointment else "") if line.state else ""
        why = joined(". ", [why, line.note if line.state else ""])
        who = joined(": ", [line.file, text_of(line.id)])
        values = who, line.name, line.telephone, line.method, line.last_seen, line.due, why, None
        put_line(page, values, len(values), height=_ROOM_TO_WRITE)
    page.gap()


def _finish(page: Page) -> None:
    """A list is never shrunk to fit a page, since it is written on."""
    page.sheet.print_area = f"A1:H{page.row - 1}"
    break_pages(page.sheet, page.row - 1, range(page.row - 4, page.row))


def refuse_to_replace_writing(path: Path) -> None:
    from xl_usefx.reading.grid.files.opening import read_grids

    try:
        grids = read_grids(path) if path.is_file() else []
    except UsefxError:
        return
    if any(map(_has_writing, grids)):
        raise bad_input(
            "due-has-writing",
            "{file} is a list with writing in it, so it was not replaced. Choose another name.",
            file=pasted(str(path)),
        )


def _has_writing(grid: Grid) -> bool:
    stamps = (row for row in range(grid.height) if text_of(grid.columns[0][row]).startswith(STAMP))
    top = next(stamps, grid.height) + 2
    return any(column.codes[top:].any() for column in grid.columns[len(_HEADINGS) - 1 :])
