"""The sheet on which each woman gets one pencil stroke."""

from openpyxl.workbook import Workbook

from xl_usefx.core.paper_columns import COUNTED
from xl_usefx.messages import Message, joined
from xl_usefx.reading.templates import LATER_LABEL
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.paper_tables import BY_LETTER
from xl_usefx.workbooks.templates.parts import labels

STUDY_LINE = Message(
    "pencil-study-line",
    "Clinic: ______________________    Method: ________________    Cutoff date: ______________",
)
_WIDTHS = (8, 29, 12, 12, 12, 17, 17)
_ADVICE = Message(
    "pencil-tally-advice",
    "Make one mark for each woman, in the row of her ordinal month and the column of her status. Group the "
    "marks in fives. Column B is for women who were still using, or were lost to follow-up. Expulsion and "
    "side effects go in column F. A woman who left after the last month goes in the row {later}.",
    later=LATER_LABEL,
)
_ROW_HEIGHT = 27


def add_tally_sheet(workbook: Workbook, months: int) -> None:
    sheet = writer.new_sheet(workbook, labels.TALLY_SHEET, _WIDTHS)
    writer.put(sheet, 1, 1, Message("pencil-tally-title", "Tally sheet"), style.TITLE)
    writer.put_paragraph(sheet, 2, joined("", ["\n", STUDY_LINE]), len(_WIDTHS))
    writer.put_paragraph(sheet, 3, _ADVICE, len(_WIDTHS))
    columns = [BY_LETTER[letter] for letter in ("A", *COUNTED)]
    writer.put_headings(sheet, 4, [column.heading for column in columns])
    writer.put_headings(sheet, 5, [column.letter for column in columns])
    months_and_later: list[str | float] = [*range(1, months + 1), LATER_LABEL]
    for row, label in enumerate(months_and_later, 6):
        writer.put(sheet, row, 1, label, style.BOLD).alignment = style.CENTRED
        sheet.row_dimensions[row].height = _ROW_HEIGHT
        for column in range(1, len(columns) + 1):
            sheet.cell(row, column).border = style.BOXED
    writer.freeze(sheet, "A6")
    sheet.print_title_rows = "1:5"
