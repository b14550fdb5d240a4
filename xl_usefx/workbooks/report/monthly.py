"""The rates month by month, which the charts draw from."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import nan

from openpyxl.chart import Reference
from openpyxl.workbook import Workbook

from xl_usefx.core.lifetable import UNSTABLE_BELOW, Curve
from xl_usefx.core.statuses import label
from xl_usefx.messages import Message, sentences
from xl_usefx.workbooks.charts import MOST_LINES
from xl_usefx.workbooks.page import WIDTH, Figure, Page, rate, women
from xl_usefx.workbooks.report import sheet_names
from xl_usefx.workbooks.report.contents import Contents, months_shown, per_100
from xl_usefx.workbooks.report.likely_tables import USE_THE_FIRST_PAGE
from xl_usefx.workbooks.report.wording import ENTERING, HIGH, LOW, MARKS_NOTE, limits_note


@dataclass(frozen=True)
class Monthly:
    """A table on a sheet, with a row for each month from 0."""

    page: Page
    first_row: int
    months: int
    headings: tuple[str, ...]

    def cells(self, column: int, first_month: int = 0, last_month: int | None = None) -> Reference:
        """A column by its place among `headings`; −1 for the months."""
        last = self.first_row + (self.months if last_month is None else last_month)
        return Reference(self.page.sheet, column + 2, self.first_row + first_month, column + 2, last)


# The places of the columns of `add_by_month`.
USING, LOWER, UPPER, FIRST_REASON = 1, 2, 3, 4

IF_STOPPED = Message("report-if-all-stopped", "Still using, if all out of sight stopped")
BAND = Message("report-band", "Height of the chart's band")
LIKELY = Message("report-likely-column", "Still using: the likely figure")
IF_CONTINUED = Message("report-if-all-continued", "Still using, if all out of sight continued")


def add_by_month(workbook: Workbook, contents: Contents, months: int) -> Monthly:
    table = contents.table
    using = table.continuation()
    columns = [
        (ENTERING, [women(nan), *map(women, using.observed[:months].tolist())]),
        (label("user"), rates_from_0(using, months, 100)),
        (LOW, [Figure(value) for value in (100, *per_100(using, "lower", months))]),
        (HIGH, [Figure(value) for value in (100, *per_100(using, "upper", months))]),
        *(
            (contents.label(reason), rates_from_0(table.net(reason), months, 0))
            for reason in table.counts.reasons
        ),
    ]
    ends = columns[LOWER][1], columns[UPPER][1]
    if contents.leading_range and (sight := contents.sight) and sight.lowest:
        columns += [
            (IF_STOPPED, rates_from_0(sight.lowest, months, 100)),
            (IF_CONTINUED, rates_from_0(sight.highest, months, 100)),
        ]
        ends = columns[-2][1], columns[-1][1]
    likely = contents.likely_leads and contents.found.has_figure
    if likely:
        curve = contents.found.curve
        limits = (
            [Figure(value) for value in (100, *per_100(curve, end, months))] for end in ("lower", "upper")
        )
        columns += [(LIKELY, rates_from_0(curve, months, 100)), *zip((LOW, HIGH), limits, strict=True)]
        ends = columns[-2][1], columns[-1][1]
    columns.append((BAND, [Figure(high.value - low.value) for low, high in zip(*ends, strict=True)]))
    about = sentences(
        Message(
            "report-monthly-about",
            "Of 100 women who started, the table shows those still using, and each net rate.",
        ),
        limits_note(contents.confidence),
        Message(
            "report-monthly-likely",
            "The first columns take the records as they stand. For the number still using, use the likely figure.",
        )
        if likely
        else "",
    )
    return add_monthly(
        workbook, sheet_names.BY_MONTH, Message("report-monthly", "Month by month"), about, columns, months
    )


def group_curves(contents: Contents) -> dict[str, Curve]:
    """Continuation in as many of the largest groups as a chart can tell apart."""
    groups = contents.groups
    if _has_likely_lines(contents):
        groups = {name: group for name, group in groups.items() if contents.likely(group).has_figure}
    largest = sorted(groups, key=lambda name: -groups[name].counts().women)[:MOST_LINES]
    curves = {
        name: contents.likely(group).curve
        if _has_likely_lines(contents)
        else group.life_table().continuation()
        for name, group in groups.items()
        if name in largest
    }
    return {name: curve for name, curve in curves.items() if months_shown(curve)}


def _has_likely_lines(contents: Contents) -> bool:
    groups = contents.groups.values()
    return contents.likely_leads_in_groups and any(
        contents.likely(group).case == "likely" for group in groups
    )


def add_groups_by_month(workbook: Workbook, contents: Contents) -> Monthly | None:
    curves = group_curves(contents)
    if not curves:
        return None
    months = max(map(months_shown, curves.values()))
    columns = [(name, rates_from_0(curve, months, 100)) for name, curve in curves.items()]
    about = sentences(
        Message(
            "report-groups-monthly-about", "Of 100 women who started, the table shows those still using."
        ),
        Message(
            "report-largest-groups",
            "Only the largest group is shown.",
            "Only the {n} largest groups are shown.",
            n=len(curves),
        )
        if len(curves) < len(contents.groups)
        else "",
        about_group_lines(contents),
    )
    title = Message("report-monthly-by", "Month by month, by {by}", by=contents.by)
    return add_monthly(workbook, sheet_names.GROUPS_BY_MONTH, title, about, columns, months)


def about_group_lines(contents: Contents) -> str:
    if _has_likely_lines(contents):
        return Message("report-groups-likely", "Each group that has a likely figure is shown by it.")
    return USE_THE_FIRST_PAGE if contents.likely_leads_in_groups else ""


def rates_from_0(curve: Curve, months: int, at_start: float) -> list[Figure]:
    few = [*(curve.resting_on < UNSTABLE_BELOW).tolist(), *[False] * months]
    return [rate(at_start), *map(rate, per_100(curve, "rate", months), few)]


def add_monthly(
    workbook: Workbook,
    name: str,
    title: str,
    about: str,
    columns: Sequence[tuple[str, list[Figure]]],
    months: int,
) -> Monthly:
    width = min(max((WIDTH - 7) / len(columns), 10), 30)
    page = Page(workbook, name, title, [7, *[width] * len(columns)])
    page.note(sentences(about, MARKS_NOTE))
    headings = tuple(heading for heading, _ in columns)
    page.headings([Message("report-month", "Month"), *headings])
    page.repeat_headings()
    first_row = page.row
    for month in range(months + 1):
        page.line([Figure(month, "0"), *(figures[month] for _, figures in columns)])
    page.finish()
    return Monthly(page, first_row, months, headings)
