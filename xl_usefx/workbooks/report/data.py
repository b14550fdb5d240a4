"""The sheet that accounts for every row, lists each problem, and says how the data was read."""

from collections import defaultdict

from openpyxl.workbook import Workbook

from xl_usefx.messages import Message, joined, listed, quoted
from xl_usefx.reading.plan.problems import Problem, spans
from xl_usefx.study.description import description_of
from xl_usefx.study.privacy import FEWEST_WOMEN, Privacy
from xl_usefx.version import VERSION
from xl_usefx.workbooks.page import Page, women
from xl_usefx.workbooks.report import sheet_names
from xl_usefx.workbooks.report.contents import Contents

_MOST_SPANS = 60  # as many as one cell can show
_MOST_PROBLEMS = 300
_PROBLEM_HEADINGS = (
    Message("report-rows", "Rows"),
    Message("report-column", "Column"),
    Message("report-problem", "Problem"),
    Message("report-remedy", "How to correct it"),
    Message("report-treatment", "What was done"),
)
_PRIVACY_NOTE = Message(
    "report-privacy",
    "This report quotes a cell only if it holds a word that xl_usefx knows, or if at least {women} women have "
    "the same value. Other text is withheld, because it could be a name. To see it, use usefx check or CHECKDATA.",
    women=FEWEST_WOMEN,
)


def add_data(workbook: Workbook, contents: Contents) -> None:
    page = Page(
        workbook,
        sheet_names.DATA,
        Message("report-data", "The data behind this report"),
        [20, 15, 24, 24, 13],
    )
    page.note(_PRIVACY_NOTE)
    _add_account(page, contents)
    _add_problems(page, contents)
    page.heading(Message("report-how-read", "How it was read"))
    for topic, text in description_of(contents.study, contents.privacy):
        page.labelled(topic, text)
    page.labelled(Message("report-version", "Version"), joined(" ", ["xl_usefx", VERSION]))
    page.finish()


def _add_account(page: Page, contents: Contents) -> None:
    account = contents.study.reading.account
    aside = [
        (Message("report-set-aside-for", "Set aside: {ground}", ground=ground), rows)
        for ground, rows in account.set_aside.items()
    ]
    page.heading(Message("report-rows", "Rows"))
    for name, rows in (
        (Message("report-counted", "Counted"), account.counted),
        *(aside or [(Message("report-set-aside", "Set aside"), 0)]),
        (Message("report-left-out", "Left out"), account.left_out),
    ):
        page.line([name, women(rows)])
    page.line([Message("report-read", "Read"), women(account.read)], bold=True)


def _add_problems(page: Page, contents: Contents) -> None:
    # Problems that differ only in what is withheld share a line.
    lines: defaultdict[tuple[str, ...], set[int]] = defaultdict(set)
    several = len(contents.study.ledger.pool.tables) > 1
    for problem in contents.study.reading.problems:
        place = problem.place if several else ""
        lines[place, problem.column, *_about(problem, contents.privacy)].update(problem.rows)
    page.heading(Message("report-problems", "Problems"))
    if not lines:
        page.paragraph(Message("report-no-problems", "There are no problems."))
    shown = [
        [joined(": ", [place, spans(sorted(rows), _MOST_SPANS)]), *cells]
        for (place, *cells), rows in list(lines.items())[:_MOST_PROBLEMS]
    ]
    page.long_table(_PROBLEM_HEADINGS, shown, words=5)
    if len(lines) > _MOST_PROBLEMS:
        page.paragraph(
            Message(
                "report-more-problems",
                "There is {n:,} more problem. Use usefx check to see it.",
                "There are {n:,} more problems. Use usefx check to see them.",
                n=len(lines) - _MOST_PROBLEMS,
            )
        )


def _about(problem: Problem, privacy: Privacy) -> tuple[str, str, str]:
    """What is wrong, how to correct it, and what was done."""
    fault = privacy.shown(problem.fault)
    fault = fault[:1].upper() + fault[1:]
    values = [quoted(value) for value in dict.fromkeys(problem.values) if privacy.may_quote(value)]
    if values and len(values) < len(set(problem.values)):
        values.append(Message("report-other-text", "other text"))
    remedy = problem.remedy
    if not privacy.may_show(remedy):
        remedy = Message("report-remedy-withheld", "Correct the cell, or use usefx check to see what to do.")
    return (
        joined(": ", [fault.removesuffix("."), listed(values, "and")]) if values else fault,
        privacy.shown(remedy),
        privacy.shown(problem.treatment),
    )
