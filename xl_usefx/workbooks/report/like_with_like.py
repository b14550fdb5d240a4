"""Clinics compared like with like: the verdicts, the funnel plot and the table."""

from xl_usefx.core.statuses import ALL
from xl_usefx.district.comparing import COLUMN_NAMES, VERDICT_NAMES, Adjusted, compare_adjusted
from xl_usefx.district.counting import names_clinics
from xl_usefx.district.verdicts import none_stands_out, notes_of, who_stands_out
from xl_usefx.messages import Message, sentences, user_texts
from xl_usefx.workbooks import style
from xl_usefx.workbooks.page import Content, Figure, Page, women
from xl_usefx.workbooks.report.contents import Contents
from xl_usefx.workbooks.report.funnel import add_adjusted_funnel

_FEW = 5  # clinics, which need no funnel
FUNNEL_TITLE = Message("adjusted-funnel-title", "Stops against those expected")
_NOT_ADJUSTED = Message(
    "adjusted-below-is-not",
    "The differences below do not allow for methods or ages, so they do not show which clinic does better.",
)


def add_like_with_like(page: Page, contents: Contents, reason: str) -> bool:
    """Whether the groups are clinics that could differ in their women or their records, and are judged here."""
    headings = list(user_texts(contents.by))
    if len(headings) != 1 or not names_clinics(contents.study, headings[0]):
        return False
    found = compare_adjusted(contents.study, headings, reason=reason, month=contents.main_month)
    if not found.adjusted_for and found.stops.in_sight:
        return False
    found = found.fit_to_send()
    if reason != ALL and not any(line.judged for line in found.lines):
        page.paragraph(sentences(none_stands_out(found), _NOT_ADJUSTED))
        return True
    if reason == ALL:
        page.paragraph(sentences(*who_stands_out(found)) or none_stands_out(found), style.BOLD)
    page.paragraph(found.explained)
    if reason == ALL and len(found.lines) > _FEW:
        add_adjusted_funnel(page, FUNNEL_TITLE, found)
    page.gap()
    # The sheet has seven columns, and the episodes are on another.
    lines = [[name, *rest] for name, _, *rest in table_lines(found)]
    bold = {place for place, line in enumerate(found.lines) if line.verdict}
    page.long_table([COLUMN_NAMES[0], *COLUMN_NAMES[2:]], lines, bold)
    if notes := sentences(*notes_of(found)):
        page.note(notes)
    page.gap()
    page.paragraph(_NOT_ADJUSTED)
    return True


def table_lines(found: Adjusted) -> list[list[Content]]:
    """Under COLUMN_NAMES."""
    not_judged = Message("adjusted-not-judged", "Not judged")
    return [
        [
            line.group,
            *map(women, (line.episodes, line.observed, line.expected)),
            *(Figure(each, "0.00") for each in (line.ratio, line.lower, line.upper)),
            VERDICT_NAMES.get(line.verdict) if line.judged else not_judged,
        ]
        for line in found.lines
    ]
