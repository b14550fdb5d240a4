"""The first sheet of a template: how to use it, its settings, and its stamp."""

from collections.abc import Sequence

from openpyxl.styles import Alignment
from openpyxl.workbook import Workbook
from openpyxl.worksheet.datavalidation import DataValidation

from xl_usefx.messages import Message, listed
from xl_usefx.reading import templates as stamp
from xl_usefx.reading.grid.cells import Cell, column_letter
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.page import Page
from xl_usefx.workbooks.templates.parts import key, labels
from xl_usefx.workbooks.templates.parts.formulas import define
from xl_usefx.workbooks.templates.parts.inputs import accept, put_input, put_live_text

_WIDTHS = (24, 18, 52)
_LEFT = Alignment(horizontal="left", vertical="top")
_PAPER = Message(
    "template-credit",
    "The method is from {authors}, {title} (CELADE, 1970), Appendices I to IV.",
    authors=listed(["Christopher Tietze", "Sarah Lewit"], "and"),
    title="Statistical Evaluation of Contraceptive Methods: Use-Effectiveness and Extended Use-Effectiveness",
)


class StartSheet(Page):
    """Labels are in column A and values in B. `reading.templates` finds a value by its code, in a hidden column."""

    def __init__(self, workbook: Workbook, title: str) -> None:
        super().__init__(workbook, labels.START_SHEET, title, _WIDTHS, one_page=True)
        self._workbook = workbook
        self.sheet.column_dimensions[column_letter(stamp.CODE_COLUMN)].hidden = True

    def steps(self, steps: Sequence[str]) -> None:
        self.heading(Message("template-how-to-use", "How to use it"))
        self.numbered(steps)

    def live_text(self, formula: str, alarm: str, lines: int = 1) -> None:
        put_live_text(self.sheet, self.next_row(), self.columns, formula, alarm, lines)

    def setting(
        self,
        label: str,
        name: str | None,
        value: Cell,
        validation: DataValidation,
        advice: str,
        code: str = "",
    ) -> None:
        """An input cell, which formulas know as `name` if it has one. Commands know it as the setting `code`."""
        cell = put_input(self.sheet, self._labelled(label, advice, code), 2, value)
        cell.alignment = _LEFT
        if validation.type == "date":
            cell.number_format = style.DATE_FORMAT
        accept(self.sheet, cell.coordinate, validation, advice)
        if name:
            define(name, self.sheet, cell.coordinate)

    def figure(self, label: str, formula: str, meaning: str, number_format: str = "General") -> None:
        cell = writer.put_formula(
            self.sheet, self._labelled(label, meaning), 2, formula, style.BOLD, number_format
        )
        cell.alignment = _LEFT

    def stamp(self, name: str, source: str = "") -> None:
        self.heading(Message("template-about", "About this file"))
        if source:
            self.paragraph(source)
        for label, code, value in (
            (Message("template-stamp-name", "xl_usefx template"), stamp.NAME_LABEL, name),
            (Message("template-stamp-version", "Format version"), stamp.VERSION_LABEL, stamp.format_of(name)),
        ):
            writer.put(self.sheet, self._labelled(label, "", code), 2, value).alignment = _LEFT
        key.add_stamp(self._workbook, name)
        self.note(_PAPER)

    def _labelled(self, label: str, note: str, code: str = "") -> int:
        row = self.next_row()
        writer.put(self.sheet, row, 1, label).alignment = _LEFT
        self.sheet.row_dimensions[row].height = 16
        writer.put_paragraph(self.sheet, row, note, 3, style.NOTE, first_column=3)
        if code:
            writer.put(self.sheet, row, stamp.CODE_COLUMN + 1, code)
        return row
