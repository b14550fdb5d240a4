"""The share file as a workbook: what it is, and then its counts. The clinic can read all of it."""

from openpyxl.styles import Alignment
from openpyxl.workbook import Workbook

from xl_usefx.core.statuses import label
from xl_usefx.district.folder import SHARE_SHEET
from xl_usefx.district.share_file import CHECK, COLUMNS, MONTHS, SMALL_COUNTS, Share, share_of
from xl_usefx.messages import Message, glossed, speaking
from xl_usefx.study.study import Study
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.page import Page
from xl_usefx.workbooks.saving import xlsx_bytes

_TITLE = Message("share-title", "Counts for the district")
_COUNTS = Message("share-sheet-counts", "Counts")
_FACTS = {
    "format": Message("share-format", "Format of this file"),
    "kind": Message("topic-kind", "Kind of data"),
    "up_to": Message("share-up-to", "Last month of the records"),
    "bands": Message("share-bands", "Age bands"),
    "analysis": Message("topic-analysis", "Analysis"),
    "reasons": Message("share-reasons", "The records give reasons"),
    "switches": Message("share-switches", "The records show switches"),
    "rows_counted": Message("share-rows-counted", "Rows counted"),
    "rows_set_aside": Message("share-rows-set-aside", "Rows set aside"),
    "rows_left_out": Message("share-rows-left-out", "Rows left out"),
    "doubts": Message("share-doubts", "Doubts that the checks raised"),
    "total": Message("share-total", "Total of the counts"),
    CHECK: Message("share-check", "Letters that show any change"),
}
_MEANINGS = {
    "method, age, started": Message("share-who", "The method, the age band and the quarter of starting."),
    "entry": Message("share-entry", "The months of use before the records began, if any."),
    "month, status": Message(
        "share-month", "The last month of use that the records show, where 1 is the first; and how it ended."
    ),
    "silence": Message(
        "share-silence",
        "What it means if she does not come back. supplies: they run out. device, fixed: it goes on working. "
        "unseen, unknown: the records cannot tell.",
    ),
    "likely_month, likely_status": Message(
        "share-likely", "The month and the end, when her silence is read so."
    ),
    "silent_month, lowest_month": Message(
        "share-lowest",
        "If she is out of sight: the month in which her supplies ran out, and the earliest month "
        "in which she may have stopped.",
    ),
    "highest_month": Message("share-highest", "If no stop is recorded: the month that she may have reached."),
    "marks": Message(
        "share-marks",
        "A: never followed up. B: no date last seen. C: switched to another method. D, E: her dates have no day.",
    ),
    "count": Message("share-count", "How many women are like this. A woman who started twice counts twice."),
}
_NUMBERS = [COLUMNS.index(name) for name in (*MONTHS, "count")]
_STATUSES = [COLUMNS.index(name) for name in ("status", "likely_status")]
_LEFT = Alignment(horizontal="left")
_MIDDLE = Alignment(horizontal="center")


def share_bytes(study: Study) -> bytes:
    """Save it as "NAME share.xlsx": the district knows the clinic by the file's name."""
    with speaking(study.settings.language):
        return workbook_bytes(share_of(study))


def workbook_bytes(share: Share) -> bytes:
    workbook = writer.new_workbook(_TITLE)
    _add_front(workbook, share)
    _add_counts(workbook, share)
    return xlsx_bytes(workbook)


def _add_front(workbook: Workbook, share: Share) -> None:
    page = Page(workbook, SHARE_SHEET, _TITLE, [36, 42, 16], one_page=True)
    page.paragraph(
        Message(
            "share-about",
            "This file holds counts alone: no name, client number, telephone number, exact date or remark. These "
            "two sheets are all that it holds. Do not change them. The district knows your clinic by the name of "
            "this file.",
        )
    )
    page.paragraph(SMALL_COUNTS, style.BOLD)
    page.heading(Message("share-the-records", "The records"))
    for code, value in {**share.facts, CHECK: share.check}.items():
        row = page.next_row()
        writer.put(page.sheet, row, 1, _FACTS[code], style.BOLD)
        writer.put(page.sheet, row, 2, int(value) if value.isdecimal() else value).alignment = _LEFT
        writer.put(page.sheet, row, 3, code, style.NOTE)
    page.heading(Message("share-columns", "The columns of the sheet “{sheet}”", sheet=_COUNTS))
    for names, meaning in _MEANINGS.items():
        page.labelled(names, meaning)
    page.finish()


def _add_counts(workbook: Workbook, share: Share) -> None:
    status = 14 if writer.storable(glossed("user", label("user"))) == "user" else 40
    widths = [20, 7, 9, 6, 7, status, 9, 13, status + 4, 13, 14, 14, 7, 7]
    sheet = writer.new_sheet(workbook, _COUNTS, widths, landscape=True)
    writer.put_headings(sheet, 1, COLUMNS)
    for row, cells in enumerate(share.rows, 2):
        for place, cell in enumerate(cells):
            if cell:
                shown = (
                    int(cell)
                    if place in _NUMBERS
                    else glossed(cell, label(cell))
                    if place in _STATUSES
                    else cell
                )
                written = writer.put(sheet, row, place + 1, shown)
                if place in _NUMBERS:
                    writer.dress(written, alignment=_MIDDLE)
    writer.freeze(sheet, "A2")
    sheet.print_title_rows = "1:1"
