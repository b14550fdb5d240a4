"""Table III/1 as a sheet to type counts into, with a check beside each row."""

from openpyxl.workbook import Workbook

from xl_usefx import limits
from xl_usefx.core.counts import Counts
from xl_usefx.core.paper_columns import COUNTED, paper_columns
from xl_usefx.messages import Message
from xl_usefx.reading import templates as stamp
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.paper_tables import FIRST_ROW, HEADING_ROW, TableSheet
from xl_usefx.workbooks.templates.life_table.tables import counts_of
from xl_usefx.workbooks.templates.parts import key, labels
from xl_usefx.workbooks.templates.parts.formulas import first_of, let, literal
from xl_usefx.workbooks.templates.parts.inputs import accept, alarm_if, between, put_input

CHECK_WIDTH = 38
_CHECK, _FAULTY, _OCCUPIED = 9, 10, 11  # the last two columns are hidden
_SPARE_LATER_ROWS = 6
_LATER_HEADING = Message("template-later-month", "Later month")
_MOST_WOMEN = 1_000_000_000


def counted_rows(counts: Counts) -> list[list[float]]:
    """Columns B to G, with a row for each month."""
    columns = paper_columns(counts)
    return [[float(columns[letter][row]) for letter in COUNTED] for row in range(counts.months)]


def add_typed_counts(workbook: Workbook, laid: TableSheet, counts: Counts | None) -> None:
    """Open columns B to G. Defines `faulty_row`, `last_counted` and `women_later`."""
    sheet = laid.sheet
    given = counted_rows(counts) if counts else []
    writer.put_headings(sheet, HEADING_ROW, [labels.CHECK], _CHECK)
    for month, row in enumerate(laid.month_rows, 1):
        cells = counts_of(laid, row)
        _add_row(laid, row, given[month - 1] if month <= len(given) else None, _faults(cells))
        writer.put_formula(sheet, row, _OCCUPIED, f"IF(J{row}>0,0,IF(SUM({cells})>0,A{row},0))")
    _accept_counts(laid, laid.month_rows)
    later = {month: row for month, row in enumerate(given, 1) if month > laid.months and any(row)}
    end = _add_later_months(laid, later)
    key.add(workbook, stamp.SHEET, stamp.ENTRIES, sheet.title)
    for label in (stamp.LATER_LABEL, stamp.TOTAL_LABEL, _LATER_HEADING):
        key.add(workbook, stamp.SUM_ROW, label, label)
    if len(later) > _SPARE_LATER_ROWS:
        sheet.page_setup.fitToHeight = 0
    for letter in "JK":
        sheet.column_dimensions[letter].hidden = True
    alarm_if(sheet, f"I{FIRST_ROW}:I{end}", f'$I{FIRST_ROW}<>""')
    sheet.print_area = f"A1:I{end}"
    here = f"'{sheet.title}'!"
    let(workbook, "faulty_row", f"IFERROR(MATCH(1,{here}$J$1:$J${end},0),0)")
    let(workbook, "last_counted", f"MAX({here}$K${FIRST_ROW}:$K${laid.later_row})")
    let(workbook, "women_later", f"SUM({here}$B${laid.later_row}:$G${laid.later_row})")


def _add_later_months(laid: TableSheet, given: dict[int, list[float]]) -> int:
    """Rows for the months past the table's end, which the row Later adds up. Returns the last row used."""
    sheet, top = laid.sheet, laid.total_row + 3
    advice = Message(
        "template-later-advice",
        "For women who leave after month {month}, type each month and its counts here. They count in every "
        "month above.",
        month=laid.months,
    )
    writer.put_paragraph(sheet, top - 1, advice, _CHECK - 1, style.BOLD)
    writer.put_headings(sheet, top, [_LATER_HEADING, *(sheet[f"{c}{HEADING_ROW}"].value for c in COUNTED)])
    rows = range(top + 1, top + 1 + len(given) + _SPARE_LATER_ROWS)
    months = dict(zip(rows, given, strict=False))
    remedy = Message("template-later-remedy", "Type a month after {month} in column A.", month=laid.months)
    for row in rows:
        put_input(sheet, row, 1, months.get(row))
        month = f"INDEX($A${top}:$A${rows.stop},{row - top + 1})"
        cells = f"INDEX($B${top}:$G${rows.stop},{row - top + 1},0)"
        wrong_month = f"IFERROR(OR(N({month})<={laid.months},N({month})<>INT(N({month}))),1)"
        faults = [(f"COUNTA({cells})=0", '""'), *_faults(cells), (wrong_month, literal(remedy))]
        _add_row(laid, row, given[months[row]] if row in months else None, faults)
    accept(sheet, f"A{rows[0]}:A{rows[-1]}", between(laid.months + 1, limits.MONTHS + 1, whole=True), remedy)
    _accept_counts(laid, rows)
    for letter in COUNTED:
        cells = f"{letter}{top}:{letter}{rows.stop}"
        sheet[f"{letter}{laid.later_row}"] = f'=IF(COUNT({cells})=0,"",IFERROR(SUM({cells}),""))'
    return rows[-1]


def _add_row(laid: TableSheet, row: int, counts: list[float] | None, faults: list[tuple[str, str]]) -> None:
    for place in range(len(COUNTED)):
        put_input(laid.sheet, row, place + 2, counts[place] if counts else None)
    writer.put_formula(laid.sheet, row, _CHECK, first_of(faults))
    writer.put_formula(laid.sheet, row, _FAULTY, f'IF(I{row}="",0,1)')


def _faults(cells: str) -> list[tuple[str, str]]:
    return [
        (
            f"COUNTA({cells})>COUNT({cells})",
            literal(Message("template-not-a-number", "Not a number. Type it again, or delete it.")),
        ),
        (f"MIN({cells})<0", literal(Message("template-below-0", "A count is below 0. Correct it."))),
    ]


def _accept_counts(laid: TableSheet, rows: range) -> None:
    remedy = Message(
        "template-type-count", "Type the number of women, 0 or more. Leave the cell blank for none."
    )
    accept(laid.sheet, f"B{rows[0]}:G{rows[-1]}", between(0, _MOST_WOMEN), remedy)
