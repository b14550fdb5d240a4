"""The monthly summary as a workbook: one page for a month, and one for the year up to it."""

from collections.abc import Sequence
from datetime import timedelta
from math import isnan
from typing import Any

import numpy as np
from openpyxl.chart import Reference
from openpyxl.workbook import Workbook

from xl_usefx.clinic.activity import MEASURES, PERIOD, Activity, activity_of
from xl_usefx.core.arrays import Floats, Mask
from xl_usefx.messages import Message, sentences, speaking
from xl_usefx.study.selection import BLANK_GROUP
from xl_usefx.study.study import Study
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.charts import stacked_chart
from xl_usefx.workbooks.clinic.ruled import put_headings, put_line
from xl_usefx.workbooks.page import Figure, Page
from xl_usefx.workbooks.saving import xlsx_bytes

_NEW, _OLD, _STOPS, _LAPSED, _USERS, _CYP = map(
    list(MEASURES).index, ("new", "old", "stops", "lapsed", "users", "cyp")
)
_NEARLY_OVER = timedelta(7)  # a clinic's last visit of a month is seldom on its last day
_PERIODS_CHARTED = 12
_TOTAL = Message("activity-total", "Total")
_AGE = Message("activity-age", "Age at the start of use")
_METHOD = Message("calls-heading-method", "Method")


def activity_bytes(study: Study, period: str = "month") -> bytes:
    with speaking(study.settings.language):
        return workbook_of(activity_of(study, period))


def workbook_of(activity: Activity) -> bytes:
    """In the language being spoken."""
    at = period_shown(activity)
    title = Message("activity-title", "Family planning summary: {period}", period=activity.periods[at])
    workbook = writer.new_workbook(title)
    _add_period(workbook, title, activity, at)
    _add_year(workbook, activity, at)
    return xlsx_bytes(workbook)


def period_shown(activity: Activity) -> int:
    """The last that is over, or nearly; or else the only one."""
    last = len(activity.periods) - 1
    return max(last - (activity.ends[last] - activity.last_day > _NEARLY_OVER), 0)


def in_a_sentence(activity: Activity, at: int) -> str:
    total = activity.counts[at, 0, 0]
    return sentences(
        Message(
            "activity-answer",
            "In {period}, new users: {new:,.0f}. Users at the end: {users:,.0f}, against {before:,.0f} at the start.",
            period=activity.periods[at],
            new=total[_NEW],
            users=total[_USERS],
            before=activity.counts[at - 1, 0, 0, _USERS] if at else 0,
        ),
        Message(
            "activity-part",
            "The records end on {last}, so this period is counted only to that day.",
            last=activity.last_day,
        )
        if activity.last_day < activity.ends[at]
        else "",
        Message("report-only-women", "Only women with {filter} are counted.", filter=activity.filter)
        if activity.filter
        else "",
    )


def _add_period(workbook: Workbook, title: str, activity: Activity, at: int) -> None:
    known, counts = activity.known, activity.counts[at]
    columns = max(int(known.sum()), len(activity.ages))
    page = Page(workbook, Message("sheet-activity", "Summary"), title, [20] + [88 / columns] * columns, True)
    for caution in activity.cautions:
        page.paragraph(caution)
    page.paragraph(in_a_sentence(activity, at), style.BOLD)
    # A method that nobody has used or left in this period has no line.
    used = [number for number in range(1, len(counts)) if np.nan_to_num(counts[number]).any()]
    methods = [activity.methods[number] for number in used]
    page.heading(Message("activity-by-method", "By method"))
    _add_table(page, _METHOD, methods, counts[[*used, 0], 0], known)
    if ages := activity.ages[1:]:
        page.heading(Message("activity-by-age", "By age"))
        _add_table(page, _AGE, ages, np.roll(counts[0], -1, axis=0), known)
    if ages and methods:
        page.heading(Message("activity-new-by-both", "New users, by method and age"))
        put_headings(page, [_METHOD, *map(_named, ages), _TOTAL])
        for name, row in zip(
            [*methods, _TOTAL], np.roll(counts[[*used, 0], :, _NEW], -1, axis=1), strict=True
        ):
            put_line(page, [_named(name), *(Figure(n, "#,##0") for n in row.tolist())], bold=name is _TOTAL)
    page.gap()
    page.note(
        Message(
            "activity-key",
            "New: she began a method, or began again after a stop or a lapse. Lapsed: her supplies and her days of "
            "grace ran out, or her device expired. Users at the end = users at the start + new + old clients − "
            "stopped − lapsed.",
        )
    )
    if activity.notes:
        page.note(sentences(*activity.notes))
    page.finish()


def _add_table(page: Page, heading: str, names: Sequence[str], counts: Floats, known: Mask) -> None:
    """`counts` has a row for each name, and may have one more for the total."""
    measures = np.flatnonzero(known).tolist()
    put_headings(page, [heading, *(list(MEASURES.values())[each] for each in measures)])
    for name, row in zip([*names, _TOTAL], counts.tolist(), strict=False):
        figures = (
            "–" if isnan(row[m]) else Figure(row[m], "#,##0.0" if m == _CYP else "#,##0") for m in measures
        )
        put_line(page, [_named(name), *figures], bold=name is _TOTAL)


def _named(name: str) -> str:
    return Message("activity-not-written", "Not written") if name == BLANK_GROUP else name


def _add_year(workbook: Workbook, activity: Activity, at: int) -> None:
    known, year = activity.known, slice(max(at + 1 - _PERIODS_CHARTED, 0), at + 1)
    periods, columns = activity.periods[year], int(known.sum())
    title = Message("activity-year-title", "From {first} to {last}", first=periods[0], last=periods[-1])
    page = Page(
        workbook, Message("sheet-activity-year", "The year"), title, [20] + [88 / columns] * columns, True
    )
    totals = activity.counts[year, 0, 0]
    answer = Message(
        "activity-year-answer",
        "New users in this time: {new:,.0f}. Users at the end: {users:,.0f}, against {before:,.0f} at the start.",
        new=totals[:, _NEW].sum(),
        users=totals[-1, _USERS],
        before=activity.counts[year.start - 1, 0, 0, _USERS] if year.start else 0,
    )
    page.paragraph(answer, style.BOLD)
    top = page.row + 1
    _add_table(page, PERIOD, periods, totals, known)

    def cells(column: int) -> Reference:
        return Reference(page.sheet, column, top, column, top + len(periods) - 1)

    for title, measures in (
        (MEASURES["users"], [_USERS]),
        (Message("activity-chart-flow", "Women who began, and women who left"), [_NEW, _STOPS, _LAPSED]),
    ):
        bars = [(list(MEASURES.values())[m], cells(2 + int(known[:m].sum()))) for m in measures if known[m]]
        chart: Any = stacked_chart(title, Message("activity-chart-women", "Women"), cells(1), bars)
        chart.grouping, chart.overlap, chart.gapWidth, chart.height = "clustered", 0, 60, 8.5
        chart.width = 20
        chart.x_axis.title.tx.rich.p[0].r[0].t = writer.storable(PERIOD)
        if len(bars) == 1:
            chart.legend = None
        else:  # a white bar is lost among the gridlines
            chart.series[1].graphicalProperties.solidFill = "BDD7EE"
        page.chart(chart)
    page.finish()
