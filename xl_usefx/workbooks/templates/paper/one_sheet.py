"""The whole table for the first year on one sheet: marks, counts, continuation and its limits."""

from openpyxl.workbook import Workbook

from xl_usefx.core.paper_columns import paper_columns
from xl_usefx.core.short_formulas import FACTORS
from xl_usefx.messages import Message, joined
from xl_usefx.reading.templates import LATER_LABEL, TOTAL_LABEL
from xl_usefx.study.paper_example import PAPER_COUNTS
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.page import Content, Figure, Page
from xl_usefx.workbooks.templates.paper.tally_sheet import STUDY_LINE
from xl_usefx.workbooks.templates.parts import labels

_MONTHS = 12
_ROW_HEIGHT = 40
_WIDTHS = (10, 22, 22, 8, 8, 11, 11, 11, 12)
_USING, _STOPPED = Message("one-sheet-using", "Still using"), Message("one-sheet-stopped", "Stopped")
_HEADINGS = (
    Message("one-sheet-month", "Month of use"),
    _USING,
    _STOPPED,
    _USING,
    _STOPPED,
    Message("one-sheet-entering", "Women entering"),
    Message("one-sheet-exposed", "Women exposed"),
    Message("one-sheet-share", "Share who continue"),
    Message("one-sheet-of-100", "Still using, of 100"),
)
_OVER = (
    ("", 1),
    (Message("one-sheet-marks", "One mark for each woman"), 2),
    (Message("one-sheet-counts", "Count the marks"), 2),
    (Message("one-sheet-calculate", "Calculate"), 4),
)
_RULES = ("", "", "", "A", "B", "C", "D = C − A ÷ 2", "E = 1 − B ÷ D", "F")
_STEPS = (
    Message(
        "one-sheet-step-mark",
        "Count each woman's whole months from her start to her stop, or to the cutoff date, and add 1. Make "
        "one mark in that row. After month 12, mark her as still using in the row {later}.",
        later=LATER_LABEL,
    ),
    Message(
        "one-sheet-step-silent",
        "If she did not come back for pills or an injection, she stopped when they ran out. One dose of DMPA "
        "lasts 3 months. An IUD or implant is still in use until a removal is written.",
    ),
    Message(
        "one-sheet-step-entering",
        "In month 1, C is the number of all the women. Each next C is C − A − B of the row above.",
    ),
    Message(
        "one-sheet-step-product", "In month 1, F is 100 × E. Each next F is its own E times the F above it."
    ),
)


def add_one_sheet(workbook: Workbook) -> None:
    title = Message("one-sheet-title", "How many still use the method after a year?")
    page = Page(workbook, labels.ONE_SHEET, title, _WIDTHS, one_page=True)
    page.paragraph(joined("", ["\n", STUDY_LINE]))
    answer = Message(
        "one-sheet-answer",
        "Of 100 women who start, ________ still use it after a year (F of month 12), give or take ______.",
    )
    page.paragraph(joined("", ["\n", answer]), style.SUBTITLE)
    page.gap()
    page.numbered(_STEPS)
    page.gap()
    page.headings(_HEADINGS, _OVER)
    writer.put_headings(page.sheet, page.next_row(), _RULES)
    page.line(_example())
    for cell in page.sheet[page.row - 1]:
        cell.font = style.NOTE
    blank = [""] * (len(_WIDTHS) - 1)
    lines: list[list[Content]] = [[Figure(month, "0"), *blank] for month in range(1, _MONTHS + 1)]
    lines += [[LATER_LABEL, "", "—", "", *["—"] * 5], [TOTAL_LABEL, "—", "—", "", "", *["—"] * 4]]
    for line in lines:
        page.line(line, words=0)
        page.sheet.row_dimensions[page.row - 1].height = _ROW_HEIGHT
    page.gap()
    page.note(
        Message(
            "one-sheet-limits",
            "Give or take 2 × (100 − F) × √(F ÷ (100 × T)), where T is the total of B. If T is {few} or less, "
            "the true figure can be lower still.",
            few=len(FACTORS),
        )
    )
    page.note(
        Message(
            "one-sheet-known-here",
            "This is the use that your clinic knows of. If women get supplies elsewhere, the true figure is "
            "higher. If they have devices removed elsewhere, it is lower.",
        )
    )


def _example() -> list[Content]:
    """Month 1 of the paper's example."""
    first = {letter: float(values[0]) for letter, values in paper_columns(PAPER_COUNTS).items()}
    counts = [Figure(first[letter], "General") for letter in ("V", "W", "X", "Z")]
    example = Message("one-sheet-example", "Example")
    return [example, "", "", *counts, Figure(first["BB"], "0.0000"), Figure(100 * first["CC"], "0.00")]
