"""One printed page whose cells are formulas, with a few choices at its top."""

from collections.abc import Sequence

from openpyxl.styles import Alignment, Border, Side
from openpyxl.utils import get_column_letter
from openpyxl.workbook import Workbook
from openpyxl.worksheet.datavalidation import DataValidation

from xl_usefx.messages import Message
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.page import Page
from xl_usefx.workbooks.templates.parts.formulas import define, first_of, literal
from xl_usefx.workbooks.templates.parts.inputs import accept, put_input, put_live_text

_LEFT = Alignment(horizontal="left", vertical="center", wrap_text=True)
_RIGHT = Alignment(horizontal="right", vertical="center", indent=1)
_RULED = Border(bottom=Side(style="thin", color="A6A6A6"))
_WRONG_CHOICE = Message("visits-choice-wrong", "Correct the yellow cells above, or leave them blank.")


class LivePage(Page):
    def __init__(self, workbook: Workbook, name: str, title: str, widths: Sequence[float]) -> None:
        super().__init__(workbook, name, title, widths, one_page=True)

    def choice(self, label: str, name: str, validation: DataValidation, advice: str) -> None:
        """An input cell, which formulas know as `name`."""
        row = self.next_row()
        writer.put(self.sheet, row, 1, label)
        cell = put_input(self.sheet, row, 2, None)
        cell.alignment = _LEFT
        if validation.type == "date":
            cell.number_format = style.DATE_FORMAT
        accept(self.sheet, cell.coordinate, validation, advice)
        define(name, self.sheet, cell.coordinate)
        writer.put_paragraph(
            self.sheet, row, advice, self.columns, style.NOTE, first_column=3
        ).alignment = _LEFT
        self.sheet.row_dimensions[row].height = 16

    def answer(self, chosen_well: str, sentence: str) -> None:
        """What the page shows, or why it shows nothing; and then any rows of the log that are to be corrected."""
        self.gap()
        cases = [('OR(fault<>"",rows_counted=0)', '""'), (chosen_well, sentence)]
        self.live_text(first_of(cases, literal(_WRONG_CHOICE)))
        self.sheet.cell(self.row - 1, 1).font = style.BOLD
        self.live_text("status", "alarm", lines=2)

    def live_text(self, formula: str, alarm: str = "", lines: int = 1) -> None:
        put_live_text(self.sheet, self.next_row(), self.columns, formula, alarm, lines)

    def live_line(
        self, formulas: Sequence[str], formats: Sequence[str], words: int = 1, bold: bool = False
    ) -> None:
        """A ruled row of a table. Its first `words` columns are set to the left."""
        row = self.next_row()
        self.sheet.row_dimensions[row].height = 18
        for column, (formula, shown) in enumerate(zip(formulas, formats, strict=True), 1):
            cell = (
                writer.put_formula(self.sheet, row, column, formula)
                if formula
                else self.sheet.cell(row, column)
            )
            font, alignment = style.BOLD if bold else style.BODY, _LEFT if column <= words else _RIGHT
            writer.dress(cell, font=font, border=_RULED, alignment=alignment, number_format=shown)

    def name_table(self, name: str, lines: int) -> None:
        """Give a name to the last lines."""
        define(name, self.sheet, f"A{self.row - lines}:{get_column_letter(self.columns)}{self.row - 1}")
