"""The follow-up record as a form of one page."""

from openpyxl.styles import Alignment, Font
from openpyxl.workbook import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from xl_usefx.messages import Message, joined
from xl_usefx.reading.vocabulary.items import ANSWER_LABELS, CODE_FIRST_DIGIT, CODE_SECOND_DIGIT, ITEMS, Item
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.page import Page
from xl_usefx.workbooks.templates.parts import labels

TITLE = Message("form-title", "Follow-up record")
RECONSTRUCTED = Message(
    "form-reconstructed",
    "This form is a reconstruction from Appendices I and II of Tietze and Lewit (1970). Their own form is "
    "missing from the scan of the paper. The items keep their numbers, so some numbers are not used.",
)
_WIDTHS = (4, 40, 25, 28, 19)
_ANSWERS = range(3, 6)
_BLANKS = {
    "text": "",
    "code": "____  ____",
    "date": Message("form-blank-date", "day ______   month ______   year __________"),
    "month": Message("form-blank-month", "month ______   year __________"),
}
_SMALL = Font(name="Calibri", size=10)
_MIDDLE = Alignment(vertical="center", wrap_text=True)
_ROW_HEIGHT = 28


def add_form(workbook: Workbook) -> None:
    page = Page(workbook, labels.FORM_SHEET, TITLE, _WIDTHS, one_page=True)
    page.paragraph(
        Message(
            "form-how",
            "Before the visit, fill in items 1 to 10 from the clinic record. Then go down the page. If an "
            "answer has an arrow, go to the item with that number. Ask only about the first pregnancy since "
            "the first visit. If the interview is not completed (item 11), write why, and stop there.",
        )
    )
    for item in ITEMS.values():
        _add_item(page.sheet, page.next_row(), item)
    first, second = (
        joined(", ", (joined(" ", pair) for pair in codes.items()))
        for codes in (CODE_FIRST_DIGIT, CODE_SECOND_DIGIT)
    )
    notes = (
        Message(
            "form-note-codes",
            "Item 10. The first digit is her status before the last contact: {first}. The second digit is her"
            " method after that contact, or at conception: {second}.",
            first=first,
            second=second,
        ),
        Message(
            "form-note-dates",
            "Dates of stopping: do not count short breaks, such as an IUD that was put back. If she never "
            "used the method, give the month when it was prescribed. If she is not sure, give your best "
            "estimate.",
        ),
        RECONSTRUCTED,
    )
    for note in notes:
        page.note(note)


def next_item(item: Item, answer: str | None = None) -> Item | None:
    """The item to ask after this answer."""
    given = {item.number: answer}
    earlier = item
    while earlier.asked_if:
        number, given[number] = earlier.asked_if
        earlier = ITEMS[number]
    later = (other for other in ITEMS.values() if other.number > item.number)
    return next((it for it in later if not it.asked_if or given.get(it.asked_if[0]) == it.asked_if[1]), None)


def _add_item(sheet: Worksheet, row: int, item: Item) -> None:
    sheet.row_dimensions[row].height = _ROW_HEIGHT
    writer.put(sheet, row, 1, item.number, style.BOLD)
    if item.answers:
        texts = [joined("", ["☐ ", ANSWER_LABELS[answer], _skip(item, answer)]) for answer in item.answers]
    else:
        texts = [joined("", [_BLANKS[item.takes], _skip(item, None)])]
    for column, text in enumerate([item.question, *texts], 2):
        writer.put(sheet, row, column, text, _SMALL)
    writer.make_room(sheet, row, item.question, _WIDTHS[1], _SMALL)
    for column in range(1, len(_WIDTHS) + 1):
        cell = sheet.cell(row, column)
        cell.border, cell.alignment = style.BOXED, _MIDDLE
    sheet.cell(row, 1).alignment = style.CENTRED
    if not item.answers and item.takes == "text":
        sheet.cell(row, _ANSWERS[0]).alignment = Alignment(horizontal="right", vertical="center")
    if len(texts) < len(_ANSWERS):
        sheet.merge_cells(
            start_row=row, end_row=row, start_column=_ANSWERS[len(texts) - 1], end_column=_ANSWERS[-1]
        )


def _skip(item: Item, answer: str | None) -> str:
    following = next_item(item, answer)
    below = min((number for number in ITEMS if number > item.number), default=None)
    return f" → {following.number}" if following and following.number != below else ""
