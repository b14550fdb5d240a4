"""The sheet of charts."""

from openpyxl.workbook import Workbook

from xl_usefx.core.lifetable import HELD_BACK_BELOW
from xl_usefx.core.statuses import label
from xl_usefx.messages import Message
from xl_usefx.workbooks.charts import band_chart, line_chart, stacked_chart
from xl_usefx.workbooks.page import WIDTH, Page
from xl_usefx.workbooks.report import sheet_names
from xl_usefx.workbooks.report.contents import Contents, months_shown
from xl_usefx.workbooks.report.monthly import (
    BAND,
    FIRST_REASON,
    IF_STOPPED,
    LIKELY,
    LOWER,
    USING,
    Monthly,
    about_group_lines,
    group_curves,
)
from xl_usefx.workbooks.report.wording import STILL_USING


def add_charts(workbook: Workbook, contents: Contents, monthly: Monthly, groups: Monthly | None) -> None:
    page = Page(workbook, sheet_names.CHARTS, Message("report-charts", "Charts"), [WIDTH])
    page.note(
        Message(
            "report-charts-end",
            "Each chart ends when fewer than {women} women are still followed.",
            women=HELD_BACK_BELOW,
        )
    )
    low, name = LOWER, Message("report-band-of-limits", "{level:g}% limits", level=100 * contents.confidence)
    line = label("user"), monthly.cells(USING)
    if LIKELY in monthly.headings:
        low = monthly.headings.index(LIKELY) + 1
        line = LIKELY, monthly.cells(low - 1)
        name = Message("report-band-of-likely", "Limits, with the women out of sight")
    elif IF_STOPPED in monthly.headings:
        low = monthly.headings.index(IF_STOPPED)
        name = Message("report-band-of-range", "From all out of sight stopped, to all continued")
    title = Message("report-continuation", "Continuation")
    band = name, monthly.cells(monthly.headings.index(BAND))
    page.chart(band_chart(title, STILL_USING, monthly.cells(-1), line, monthly.cells(low), band))
    if groups:
        reach = {name: months_shown(curve) for name, curve in group_curves(contents).items()}
        lines = [(name, groups.cells(column, 0, reach[name])) for column, name in enumerate(groups.headings)]
        title = Message("report-continuation-by", "Continuation by {by}", by=contents.by)
        page.chart(line_chart(title, STILL_USING, groups.cells(-1), lines, groups.months, 100))
        if about := about_group_lines(contents):
            page.note(about)
    reasons = range(FIRST_REASON, FIRST_REASON + len(contents.table.counts.reasons))
    layers = [(monthly.headings[column], monthly.cells(column, 1)) for column in reasons]
    if layers:
        title = Message("report-why-stopped", "Why women stopped (net rates)")
        y_title = Message("report-stopped-of-100", "Stopped, of 100 women")
        page.chart(stacked_chart(title, y_title, monthly.cells(-1, 1), layers))
        if contents.likely_leads:
            page.note(Message("report-chart-recorded", "This last chart takes the records as they stand."))
    page.finish()
