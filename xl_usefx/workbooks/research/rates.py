"""The sheets of continuation by group, and of every rate at each month."""

from collections.abc import Iterator

from openpyxl.workbook import Workbook

from xl_usefx.core.lifetable import LifeTable
from xl_usefx.core.linearised import SampleTable
from xl_usefx.core.statuses import ALL
from xl_usefx.messages import Message, sentences
from xl_usefx.research.hazard_words import STOPS
from xl_usefx.research.out_of_sight import how_counted
from xl_usefx.study.study import Study
from xl_usefx.workbooks.page import Content, Figure, women
from xl_usefx.workbooks.paging import in_parts
from xl_usefx.workbooks.report.contents import Contents, is_shown, is_told
from xl_usefx.workbooks.report.rate_tables import rate_and_limits
from xl_usefx.workbooks.report.wording import HIGH, LOW, MARKS_NOTE, limits_note
from xl_usefx.workbooks.research.ruled import RuledPage
from xl_usefx.workbooks.research.wording import ALL_WOMEN, AT_RISK, allowances, groups_of, still_using

_RATE = Message("report-rate", "Rate")
_WIDTHS = [30, 9, 9, 9, 7, 7, 9, 7, 7]
_AT_RISK_NOTE = Message(
    "study-at-risk-note",
    "At risk are the episodes that entered the month. Stops are up to its end. Neither has sampling weights.",
)


def add_continuation(workbook: Workbook, contents: Contents) -> None:
    groups, study = _groups(contents), contents.study
    likely = {month: [contents.likely(group, month) for _, group in groups] for month in contents.months}
    differs = any(each.case != "ordinary" for found in likely.values() for each in found)
    sheet = Message("study-sheet-continuation", "Continuation")
    page = RuledPage(workbook, sheet, still_using(contents), _WIDTHS[: 9 if differs else 6])
    recorded = Message("study-as-recorded", "As recorded")
    over = [("", 3), (recorded, 3), (Message("study-likely", "Likely figure"), 3)] if differs else []
    for month in contents.months:
        page.heading(_at(month))
        for part in in_parts(range(len(groups))):
            page.headings(["", AT_RISK, STOPS, *[_RATE, LOW, HIGH] * (1 + differs)], over)
            for place in part:
                name, table, found = groups[place][0], groups[place][1].life_table(), likely[month][place]
                using = table.continuation().at(month)
                line = [name, women(using.observed), _stops(table, ALL, month), *rate_and_limits(using)]
                if differs and is_told(found):
                    line += [Figure(100 * value) for value in (found.figure, found.lower, found.upper)]
                page.entry(line)
            page.close()
    _add_notes(page, contents)
    if differs:
        page.note(allowances(each for found in likely.values() for each in found))
    if counted := how_counted(study):
        page.note(Message("study-as-recorded-note", "As recorded: {how}", how=counted))
    page.finish()


def add_rates(workbook: Workbook, contents: Contents) -> None:
    title = Message("study-rates-title", "Stopping by reason, per 100")
    page = RuledPage(workbook, Message("study-sheet-rates", "Rates"), title, _WIDTHS)
    over = [("", 3), (Message("rates-net", "Net"), 3), (Message("rates-gross", "Gross"), 3)]
    for month in contents.months:
        page.heading(_at(month))
        groups = [list(_lines(contents, name, each.life_table(), month)) for name, each in _groups(contents)]
        page.grouped(
            [Message("study-month", "Month {month}", month=month), AT_RISK, STOPS, *[_RATE, LOW, HIGH] * 2],
            over,
            groups,
        )
    page.note(
        Message(
            "study-net-and-gross",
            "A group's first row is for all reasons. Net rates add up to it. A gross rate is what a reason would "
            "give if there were no other.",
        )
    )
    _add_notes(page, contents)
    if counted := how_counted(contents.study):
        page.note(counted)
    page.finish()


def _groups(contents: Contents) -> list[tuple[str, Study]]:
    return [(ALL_WOMEN, contents.study), *groups_of(contents).items()]


def _at(month: int) -> str:
    return Message("study-at-month", "At the end of month {month}", month=month)


def _stops(table: LifeTable, reason: str, month: int) -> Figure:
    counts = table.sample.rows if isinstance(table, SampleTable) else table.counts
    return women(float(counts.stopping(reason)[:month].sum()))


def _lines(contents: Contents, name: str, table: LifeTable, month: int) -> Iterator[list[Content]]:
    stopped = table.gross(ALL).at(month)
    yield [name, women(stopped.observed), _stops(table, ALL, month), *rate_and_limits(stopped)]
    for reason in contents.table.counts.reasons if is_shown(stopped) else ():
        rates = (rate_and_limits(curve.at(month)) for curve in (table.net(reason), table.gross(reason)))
        yield [
            contents.label(reason),
            None,
            _stops(table, reason, month),
            *(c for each in rates for c in each),
        ]


def _add_notes(page: RuledPage, contents: Contents) -> None:
    whose = contents.whose if contents.study.filter else ""
    page.note(sentences(whose, _AT_RISK_NOTE, limits_note(contents.confidence), MARKS_NOTE))
