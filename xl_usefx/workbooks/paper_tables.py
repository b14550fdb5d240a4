"""Tables III/1 to III/5 on sheets: one layout, for plain values, for live formulas and for pencil."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress

from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.workbook import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from xl_usefx.core.arrays import Floats
from xl_usefx.core.counts import Counts
from xl_usefx.core.lifetable import HELD_BACK_BELOW, UNSTABLE_BELOW, Exposure
from xl_usefx.core.paper_columns import COLUMNS, TABLES, PaperColumn, Step, paper_columns
from xl_usefx.messages import Message, english_or, sentences
from xl_usefx.reading.templates import LATER_LABEL, TOTAL_LABEL
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.paging import break_pages

NOTE_ROW, HEADING_ROW, RULE_ROW, LETTER_ROW, FIRST_ROW = range(2, 7)
BY_LETTER = {column.letter: column for column in COLUMNS}

WHOLE_MONTH_RULE = Message("paper-whole-month", "0, as whole months count")
UNSTABLE = Font(name="Calibri", size=11, italic=True, color="666666")
UNSTABLE_NOTE = Message(
    "paper-unstable",
    "Rates in italics rest on fewer than {women} women and are unstable.",
    women=UNSTABLE_BELOW,
)
CHECK_SUM_NOTE = Message("paper-check-sums", "Totals in brackets only serve to check the arithmetic.")

_RULE = Font(name="Calibri", size=10, italic=True)
_MIDDLE = Alignment(horizontal="center", vertical="center")
_RIGHT = Alignment(horizontal="right", vertical="center")
_MONTH_WIDTH, _OTHER_WIDTHS = 8.5, 126.5  # every table is as wide, so that all print at one scale
_MONTHS_ON_A_PAGE, _MONTHS_ON_A_WIDE_PAGE = 60, 24
_UNTOTALLED = (Step.MONTH, Step.RATIO, Step.PREVIOUS, Step.RUNNING_SUM)


def sheet_name(table: str) -> str:
    """A sheet's name cannot hold the stroke of "III/1"."""
    return table.replace("/", "-")


def columns_of(table: str) -> list[PaperColumn]:
    return [column for column in COLUMNS if column.table == table]


_PLACES = {column.letter: place for table in TABLES for place, column in enumerate(columns_of(table), 1)}


def sheet_column(letter: str) -> str:
    """The spreadsheet's letter for one of the paper's."""
    return get_column_letter(_PLACES[letter])


def is_tally(column: PaperColumn) -> bool:
    """Whether a column counts each woman once at most, in the month that she leaves."""
    by_adding = column.step in (Step.COUNT, Step.COPY, Step.SUM, Step.DIFFERENCE)
    return by_adding and all(is_tally(BY_LETTER[letter]) for letter in column.inputs)


def has_total(column: PaperColumn) -> bool:
    return column.step not in _UNTOTALLED


@dataclass(frozen=True)
class TableSheet:
    """A table that is ruled and headed, and has its months numbered."""

    sheet: Worksheet
    table: str
    months: int
    later: bool  # a row under the months holds the women who leave after them

    @property
    def columns(self) -> list[PaperColumn]:
        """All but the month."""
        return columns_of(self.table)[1:]

    @property
    def month_rows(self) -> range:
        return range(FIRST_ROW, FIRST_ROW + self.months)

    @property
    def later_row(self) -> int:
        return FIRST_ROW + self.months

    @property
    def total_row(self) -> int:
        return self.later_row + self.later

    def cell(self, column: PaperColumn, row: int, text: str | None = None) -> Cell:
        """A cell, with `text` written in it if that is given."""
        return writer.put(self.sheet, row, _PLACES[column.letter], text)

    def formula(self, column: PaperColumn, row: int, formula: str) -> None:
        writer.put_formula(self.sheet, row, _PLACES[column.letter], formula)

    def unused_cells(self) -> Iterator[Cell]:
        """The cells under the months that hold nothing."""
        for column in self.columns:
            if self.later and not is_tally(column):
                yield self.cell(column, self.later_row)
            if not has_total(column):
                yield self.cell(column, self.total_row)


def add_paper_tables(
    workbook: Workbook,
    counts: Counts,
    exposure: Exposure = "half",
    note: str = "",
    prefix: str = "",
    hold_back: bool = False,
    observed: Floats | None = None,
) -> list[Worksheet]:
    """Add the five tables as plain values, on sheets named `prefix` + "III-1" to "III-5".

    `note` goes under each title, to say whose counts they are. With `hold_back`, rates end where too few
    women are left for a report to show them. With sampling weights, `observed` is the real women entering each month.
    """
    values = paper_columns(counts, exposure)
    observed = counts.entering if observed is None else observed
    too_few = (observed < HELD_BACK_BELOW) & hold_back
    months_with_rates = int(too_few.argmax()) if too_few.any() else counts.months
    late = Message(
        "paper-late-entry", "A woman who enters late is counted only from the month when she enters."
    )
    held_back = Message(
        "paper-held-back", "Rates on fewer than {women} women are not shown.", women=HELD_BACK_BELOW
    )
    notes = sentences(
        note,
        late if counts.late.any() else "",
        UNSTABLE_NOTE,
        held_back if too_few.any() else "",
        CHECK_SUM_NOTE,
    )
    unstable = (observed < UNSTABLE_BELOW).tolist()
    sheets = []
    for table in TABLES:
        said = note if table == "III/1" else notes
        rates_only = all(column.per_woman for column in columns_of(table)[1:])
        laid = lay_out(
            workbook, table, months_with_rates if rates_only else counts.months, said, prefix=prefix
        )
        for column in laid.columns:
            numbers = values[column.letter][: months_with_rates if column.per_woman else None].tolist()
            _put_numbers(laid, column, numbers, unstable)
            if column.step is Step.HALF and exposure == "whole":
                laid.cell(column, RULE_ROW, WHOLE_MONTH_RULE)
        sheets.append(laid.sheet)
    return sheets


def _put_numbers(laid: TableSheet, column: PaperColumn, numbers: list[float], unstable: list[bool]) -> None:
    place = _PLACES[column.letter]
    cells = [writer.put(laid.sheet, row, place, number) for row, number in enumerate(numbers, FIRST_ROW)]
    if column.per_woman:
        for cell in compress(cells, unstable):
            writer.dress(cell, font=UNSTABLE)
    if has_total(column) and len(numbers) == laid.months:
        cells.append(writer.put(laid.sheet, laid.total_row, place, sum(numbers)))
    if any(number % 1 for number in numbers):  # weighted women
        for cell in cells:
            if cell.number_format == "General":
                cell.number_format = "0.0"


def lay_out(
    workbook: Workbook,
    table: str,
    months: int,
    note: str,
    later: bool = False,
    prefix: str = "",
    margin: float = 0,
) -> TableSheet:
    """Add a table with no numbers in it. `margin` is the width of a free column on its right."""
    columns = columns_of(table)
    widths = [_MONTH_WIDTH, *[(_OTHER_WIDTHS - margin) / (len(columns) - 1)] * (len(columns) - 1)]
    widths += [margin] if margin else []
    sheet = writer.new_sheet(workbook, prefix + sheet_name(table), widths, months <= _MONTHS_ON_A_WIDE_PAGE)
    laid = TableSheet(sheet, table, months, later)
    last_column = len(widths)
    title = Message("paper-table-title", "Table {number}. {title}", number=table, title=TABLES[table])
    writer.put_paragraph(sheet, 1, title, last_column, style.TITLE)
    writer.put_paragraph(sheet, NOTE_ROW, note, last_column)
    _head(sheet, columns)
    labels: list[str | float] = [*range(1, months + 1), *[LATER_LABEL] * later, TOTAL_LABEL]
    for row, label in enumerate(labels, FIRST_ROW):
        writer.dress(writer.put(sheet, row, 1, label), font=style.BOLD, alignment=_MIDDLE, border=style.BOXED)
    for column in laid.columns:
        _rule_column(laid, column)
    writer.freeze(sheet, f"B{FIRST_ROW}")
    sheet.print_title_rows = f"1:{LETTER_ROW}"
    sheet.page_setup.fitToHeight = int(months <= _MONTHS_ON_A_PAGE)
    if months > _MONTHS_ON_A_PAGE:
        break_pages(sheet, laid.total_row)
    return laid


def _head(sheet: Worksheet, columns: list[PaperColumn]) -> None:
    # Shortened as in the paper, since the whole word is wider than a column.
    headings = [
        english_or(column.heading.replace("Discontinuation", "Discontin."), column.heading)
        for column in columns
    ]
    for place, heading in enumerate(headings, 1):
        writer.widen(sheet, place, heading, style.HEADING)
    writer.put_headings(sheet, HEADING_ROW, headings)
    writer.put_headings(sheet, LETTER_ROW, [column.letter for column in columns])
    for place, column in enumerate(columns, 1):
        rule = writer.put(sheet, RULE_ROW, place, column.rule, _RULE)
        rule.alignment, rule.border = style.CENTRED, style.BOXED
        longest = WHOLE_MONTH_RULE if column.step is Step.HALF else column.rule
        writer.make_room(sheet, RULE_ROW, longest, writer.width_of(sheet, place, place), _RULE)


def _rule_column(laid: TableSheet, column: PaperColumn) -> None:
    shown = _number_format(column)
    cells = [laid.cell(column, row) for row in range(FIRST_ROW, laid.total_row + 1)]
    writer.dress_alike(cells, border=style.BOXED, alignment=_RIGHT, number_format=shown)
    total = cells[-1]
    if is_tally(column) or column.step is Step.PRODUCT:
        total.font = style.BOLD
    else:
        total.number_format = rf"\({shown.replace('General', '0')}\)"


def _number_format(column: PaperColumn) -> str:
    if column.per_woman:
        return style.PER_WOMAN_FORMAT
    return "General" if is_tally(column) or column.step is Step.FROM_BOTTOM else "0.0"
