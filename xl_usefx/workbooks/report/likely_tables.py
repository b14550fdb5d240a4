"""Tables of the likely figure, which come before those of the records as they stand."""

from collections.abc import Mapping
from functools import partial

from xl_usefx.core.likely import Likely
from xl_usefx.core.statuses import UNTOLD, in_order, label
from xl_usefx.messages import Message
from xl_usefx.study.likely import reasons_of
from xl_usefx.study.study import Study
from xl_usefx.workbooks.page import Content, Figure, Page, rate
from xl_usefx.workbooks.report import sheet_names
from xl_usefx.workbooks.report.contents import Contents
from xl_usefx.workbooks.report.rate_tables import TOO_FEW, Cells, add_rates, rate_and_limits

_LIMITS = Message("report-likely-limits", "Low and high allow for chance, and for the women out of sight.")
_AS_RECORDED = Message(
    "report-recorded-below",
    "The figures below are the ordinary life table, as CONTINUATION and NETRATE give it. For the number still "
    "using, use the table above.",
)
USE_THE_FIRST_PAGE = Message(
    "report-use-first-page",
    "These figures take the records as they stand. For the number still using, use the sheet “{sheet}”.",
    sheet=sheet_names.OVERVIEW,
)


def add_likely_rates(page: Page, contents: Contents) -> None:
    """The figure and the reasons, which add up to 100."""
    study = contents.study
    shares = {
        month: reasons_of(study, found)
        for month in contents.months
        if not (found := contents.likely(study, month)).held_back
    }
    given = [reason for each in shares.values() for reason in each]
    reasons = [
        *in_order(each for each in given if each not in UNTOLD),
        *(each for each in UNTOLD if each in given),
    ]

    def stopped(reason: str, month: int) -> list[Content]:
        if not shares.get(month):
            return [None] * 3
        unstable = contents.likely(study, month).estimate.unstable
        return [rate(100 * shares[month].get(reason, 0), unstable), None, None]

    rows = {label("user"): _cells(contents, study)}
    rows |= {contents.label(reason): partial(stopped, reason) for reason in reasons}
    add_rates(page, contents, Message("report-likely", "The likely figure, of 100 women who started"), rows)
    page.note(_LIMITS)


def add_likely_groups(page: Page, contents: Contents, groups: Mapping[str, Study], heading: str = "") -> None:
    heading = heading or Message(
        "report-likely-by",
        "The likely figure: still using, of 100 women who started, by {by}",
        by=contents.by,
    )
    add_rates(page, contents, heading, {name: _cells(contents, group) for name, group in groups.items()})


def add_recorded_note(page: Page) -> None:
    page.heading(Message("report-recorded", "The ordinary rates"))
    page.paragraph(_AS_RECORDED)


def _cells(contents: Contents, study: Study) -> Cells:
    return lambda month: figure_and_limits(contents.likely(study, month))


def figure_and_limits(found: Likely) -> list[Content]:
    """Three cells. With no figure, the first says how to read the others."""
    if found.has_figure or not found.known:
        return rate_and_limits(found.estimate)
    if found.held_back:
        return [TOO_FEW, None, None]
    if found.case == "at most":
        return [Message("report-cell-at-most", "at most"), None, Figure(100 * found.upper)]
    return [Message("report-cell-between", "between"), Figure(100 * found.lower), Figure(100 * found.upper)]
