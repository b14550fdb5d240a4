"""The sheet of charts, and the hidden points that they are drawn from.

A chart draws a blank formula as 0, and #N/A would be an error in the workbook. So each month past the
end of a line repeats the line's last point.
"""

from openpyxl.chart import Reference
from openpyxl.workbook import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from xl_usefx.core.lifetable import UNSTABLE_BELOW
from xl_usefx.messages import Message
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.charts import line_chart
from xl_usefx.workbooks.templates.life_table.results import Caution
from xl_usefx.workbooks.templates.life_table.workings import TERMINATIONS
from xl_usefx.workbooks.templates.parts import labels
from xl_usefx.workbooks.templates.parts.formulas import fill_down, hidden_sheet, literal, live
from xl_usefx.workbooks.templates.parts.inputs import put_live_text

_ENDS = {
    "lowest": Message("template-line-lowest", "Lowest"),
    "highest": Message("template-line-highest", "Highest"),
}


def add_charts(workbook: Workbook, months: int, caution: Caution | None = None) -> None:
    """With a caution, the first chart has the likely figure where there is one, and the lowest and the highest."""
    sheet = writer.new_sheet(workbook, labels.CHARTS_SHEET, [96])
    writer.put(sheet, 1, 1, labels.CHARTS_SHEET, style.TITLE)
    put_live_text(sheet, 2, 1, "status", "alarm", lines=3)
    few = Message(
        "template-lines-unstable",
        "Fewer than {women} women enter month {month}. From that month, the lines are unstable.",
        women=UNSTABLE_BELOW,
        month=live("last_stable_month+1"),
    )
    unstable = f'IF(last_stable_month<last_month,{literal(few)},"")'
    row = caution.put(sheet, 3, 1) if caution else 3
    writer.put_formula(sheet, row, 1, unstable, style.BOLD)
    points = hidden_sheet(workbook, "Chart points", [16] * (5 + len(TERMINATIONS)))
    rows = range(2, months + 3)
    last, continuation = "last_month", "100*INDEX(col_CC,$A2)"
    if caution:
        last = "IF(curve_months,MIN(curve_months,last_month),last_month)"
        continuation = f"IF(curve_months,INDEX(likely_curve,$A2),{continuation})"
    x = _series(points, 1, rows, "Month", f"MIN(ROW()-{rows[0]},{last})")
    using = _series(points, 2, rows, labels.CONTINUATION, f"IF($A2=0,100,{continuation})")
    pregnant = _series(
        points,
        3,
        rows,
        Message("template-line-gross-pregnancy", "Gross pregnancy"),
        "IF($A2=0,0,100*INDEX(col_S,$A2))",
    )
    net = [
        _series(points, place, rows, kind.heading, f"IF($A2=0,0,100*INDEX(col_{kind.net_cumulative},$A2))")
        for place, kind in enumerate(TERMINATIONS, 4)
    ]
    lines = [using, pregnant]
    if caution:
        lines[1:1] = [
            _series(points, place, rows, _ENDS[end], f"IF($A2=0,100,INDEX(range_{end},$A2))")
            for place, end in enumerate(_ENDS, 4 + len(net))
        ]
    top = max(row + 1, 5)
    title = Message("template-chart-continuation", "Continuation, and the gross pregnancy rate")
    sheet.add_chart(line_chart(title, labels.PER_100, x[1], lines, y_most=100), f"A{top}")
    title = Message("template-chart-net", "Net cumulative termination rates")
    sheet.add_chart(line_chart(title, labels.PER_100, x[1], net), f"A{top + 19}")
    sheet.print_area = f"A1:A{top + 38}"
    sheet.page_setup.fitToHeight = 1


def _series(sheet: Worksheet, column: int, rows: range, name: str, formula: str) -> tuple[str, Reference]:
    writer.put_headings(sheet, 1, [name], column)
    fill_down(sheet, column, rows, formula)
    return name, Reference(sheet, min_col=column, min_row=rows[0], max_row=rows[-1])
