"""Tables of rates and their limits at the chosen months."""

from collections.abc import Callable, Mapping, Sequence

from openpyxl.workbook import Workbook

from xl_usefx.core.lifetable import Curve, Estimate, LifeTable
from xl_usefx.core.statuses import label
from xl_usefx.messages import Message
from xl_usefx.study.likely_words import span_of_time
from xl_usefx.workbooks.page import Content, Figure, Page, rate, women
from xl_usefx.workbooks.paging import in_parts
from xl_usefx.workbooks.report.contents import Contents, is_shown
from xl_usefx.workbooks.report.wording import ENTERING, HIGH, LOW
from xl_usefx.workbooks.writer import merge

Cells = Callable[[int], list[Content]]  # a row's three cells for a month
TOO_FEW = Message("report-too-few", "too few")
_MONTHS_ACROSS = 4
_NAME_WIDTH, _MONTHS_WIDTH = 25, 80  # room for "100.0" in each column


def rates_page(workbook: Workbook, contents: Contents, name: str, title: str) -> Page:
    """A sheet whose columns suit these tables."""
    months = min(len(contents.months), _MONTHS_ACROSS)
    share = _MONTHS_WIDTH / months
    return Page(workbook, name, title, [_NAME_WIDTH, *[0.38 * share, 0.31 * share, 0.31 * share] * months])


def net_curves(contents: Contents, table: LifeTable) -> dict[str, Curve]:
    """Continuation and each net rate, which add up to 100."""
    return {
        label("user"): table.continuation(),
        **{contents.label(each): table.net(each) for each in table.counts.reasons},
    }


def add_rates(
    page: Page, contents: Contents, heading: str, curves: Mapping[str, Curve | Cells], entering: bool = False
) -> None:
    """A table of rates and limits at the chosen months. `entering` adds the women behind the first row."""
    page.heading(heading)
    for start in range(0, len(contents.months), _MONTHS_ACROSS):
        months = contents.months[start : start + _MONTHS_ACROSS]
        over = [
            ("", 1),
            *((Message("report-after", "After {span}", span=span_of_time(month)), 3) for month in months),
        ]
        for names in in_parts(list(curves)):
            page.headings(["", *[Message("report-rate", "Rate"), LOW, HIGH] * len(months)], over)
            for name in names:
                page.line([name, *(content for month in months for content in _cells(curves[name], month))])
        if entering and isinstance(first := next(iter(curves.values())), Curve):
            _add_entering(page, first, months)


def _cells(row: Curve | Cells, month: int) -> list[Content]:
    return rate_and_limits(row.at(month)) if isinstance(row, Curve) else row(month)


def _add_entering(page: Page, curve: Curve, months: Sequence[int]) -> None:
    line: list[Content] = [ENTERING]
    for month in months:
        line += [women(curve.at(month).observed), None, None]
    page.line(line)
    for first in range(2, len(line), 3):
        merge(page.sheet, page.row - 1, first, first + 2)


def rate_and_limits(estimate: Estimate) -> list[Content]:
    """Three cells. If the rate is not shown, the first says why."""
    if not is_shown(estimate):
        why = TOO_FEW if estimate.known else Message("report-no-data", "no data")
        return [why, None, None]
    return [
        rate(100 * estimate.rate, estimate.unstable),
        Figure(100 * estimate.lower),
        Figure(100 * estimate.upper),
    ]
