"""The template `paper`: pages to print, for pencil and calculator."""

from openpyxl.styles import Alignment
from openpyxl.workbook import Workbook

from xl_usefx.core.paper_columns import TABLES
from xl_usefx.messages import Message, worded
from xl_usefx.reading.templates import LATER_LABEL
from xl_usefx.study.paper_example import PAPER_COUNTS
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.paper_tables import FIRST_ROW, NOTE_ROW, add_paper_tables, lay_out
from xl_usefx.workbooks.templates.paper.one_sheet import add_one_sheet
from xl_usefx.workbooks.templates.paper.ordinal_page import add_ordinal_page
from xl_usefx.workbooks.templates.paper.rates_page import add_example_rates_page, add_rates_page
from xl_usefx.workbooks.templates.paper.tally_sheet import STUDY_LINE, add_tally_sheet
from xl_usefx.workbooks.templates.parts import labels
from xl_usefx.workbooks.templates.parts.photocopy import black_and_white
from xl_usefx.workbooks.templates.parts.start import StartSheet

_TITLE = Message("pencil-title", "Life table with pencil and calculator")
_STEPS = (
    Message(
        "pencil-step-print",
        "Print this workbook, on A4 or Letter. Choose a cutoff date. Use one set of pages for each method.",
    ),
    Message(
        "pencil-step-tally",
        "For each woman, find her status and her ordinal month. The page {page} shows how. Then make one mark"
        " on the tally sheet.",
        page=labels.ORDINAL_SHEET,
    ),
    Message(
        "pencil-step-count",
        "Count the marks, and write the numbers in table III/1. The total of column H must be the number of women.",
    ),
    Message(
        "pencil-step-tables",
        "Fill in tables III/2 to III/5, one column at a time, from left to right. Follow the rule above each "
        "column. Keep five decimals. Skip the cells that have a dash.",
    ),
    Message(
        "pencil-step-bottom-up",
        "When you add a column from the bottom up, start with the row {later}. The top row must then be the "
        "number of women.",
        later=LATER_LABEL,
    ),
    Message(
        "pencil-step-rates",
        "Calculate the rates per 100 and their limits on the page {page}.",
        page=labels.RATES_SHEET,
    ),
    Message("pencil-step-example", "The last pages show the paper's own example of 700 women. Try it first."),
)
_ROW_HEIGHT = 36
_MONTHS_ON_A_PAGE = 24


def paper(months: int) -> Workbook:
    workbook = writer.new_workbook(_TITLE)
    start = StartSheet(workbook, _TITLE)
    start.paragraph(
        Message(
            "pencil-one-sheet-is-enough",
            "For continuation after a year, you need only the page {page}. The other pages add the reasons for "
            "stopping, and the later months.",
            page=labels.ONE_SHEET,
        ),
        style.BOLD,
    )
    start.steps(_STEPS)
    start.stamp("paper")
    add_one_sheet(workbook)
    add_ordinal_page(workbook)
    add_tally_sheet(workbook, months)
    for table in TABLES:
        _add_blank_table(workbook, table, months)
    for sheet in workbook.worksheets[-len(TABLES) - 1 :]:
        sheet.page_setup.fitToHeight = int(months <= _MONTHS_ON_A_PAGE)
    add_rates_page(workbook)
    for example in add_paper_tables(
        workbook, PAPER_COUNTS, note=Message("pencil-example", "The paper's example."), prefix="_"
    ):
        example.title = worded(
            labels.SheetName.of(Message("template-tab-example", "Example {table}", table=example.title[1:]))
        )
    add_example_rates_page(workbook)
    black_and_white(workbook)
    return workbook


def _add_blank_table(workbook: Workbook, table: str, months: int) -> None:
    laid = lay_out(workbook, table, months, STUDY_LINE, later=True)
    laid.sheet.page_setup.orientation = "portrait"
    laid.sheet.row_dimensions[NOTE_ROW].height = _ROW_HEIGHT
    laid.sheet.cell(NOTE_ROW, 1).alignment = Alignment(vertical="center")
    for row in range(FIRST_ROW, laid.total_row + 1):
        laid.sheet.row_dimensions[row].height = _ROW_HEIGHT
    for cell in laid.unused_cells():
        writer.put(laid.sheet, cell.row, cell.column, "—").alignment = style.CENTRED
