"""The settings workbook: each column and word of the data, how it is read, and a drop-down to change that.

Its first two columns are a settings range, so nothing else may stand in the second, and no = in the first.
"""

from collections.abc import Sequence

from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter
from openpyxl.workbook import Workbook

from xl_usefx.core.statuses import STATUSES, label
from xl_usefx.messages import Message, english_or, joined, speaking, worded
from xl_usefx.reading.plan.text import FORMAT_NAME, format_for
from xl_usefx.reading.vocabulary.headings import ROLES
from xl_usefx.study.description import description_of
from xl_usefx.study.plan_text import COLUMNS, OTHERS, WORDS
from xl_usefx.study.questions import Line, Questions
from xl_usefx.study.study import Study
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.page import Page
from xl_usefx.workbooks.saving import xlsx_bytes
from xl_usefx.workbooks.templates.parts.inputs import accept, one_of, put_input

_LISTS = "Lists"
_MOST_PROBLEMS, _MOST_SPANS = 300, 60


def questions_bytes(questions: Questions) -> bytes:
    with speaking(questions.language):
        return xlsx_bytes(_workbook_of(questions))


def _workbook_of(questions: Questions) -> Workbook:
    title = Message("questions-title", "How should your data be read?")
    workbook = writer.new_workbook(title)
    page = Page(workbook, Message("sheet-settings", "Settings"), _remark(title), [30, 17, 15, 34, 46])
    page.paragraph(
        _remark(
            Message(
                "plan-how",
                "This is how your data is read. Answer each ? in its yellow cell, and change any answer that is "
                "wrong. Then save this file, and give it as the settings, now and next month.",
            )
            if questions.whole
            else Message(
                "questions-how",
                "Answer each question in its yellow cell. If we read a column or a word wrongly, choose the right "
                "meaning beside it. Leave the other yellow cells empty. Then save this file, and give it as the "
                "settings.",
            )
        )
    )
    page.note(
        _remark(Message("questions-private", "This file shows samples of your data. Keep it in the clinic."))
    )
    writer.put(page.sheet, page.row, 1, FORMAT_NAME, style.NOTE)
    writer.put(page.sheet, page.next_row(), 2, format_for(questions.whole), style.NOTE).alignment = Alignment(
        "left"
    )
    if questions.refusal:
        page.heading(_remark(Message("questions-refused", "The data cannot be read yet")))
        writer.put_paragraph(page.sheet, page.next_row(), questions.refusal, page.columns, first_column=3)
    lists: dict[tuple[str, ...], list[int]] = {}
    for heading, lines in (
        (COLUMNS, questions.columns),
        (WORDS, questions.words),
        (OTHERS, questions.others),
    ):
        if lines:
            page.heading(_remark(heading))
            _add_lines(page, lines, lists, questions.whole)
    page.finish()
    _add_meanings(workbook)
    if questions.study:
        _add_check(workbook, questions.study)
    _add_lists(workbook, page, lists)
    return workbook


def _remark(text: str) -> str:
    """Text for the first column. With an = in it, a translation would be read as a setting."""
    return worded(text).replace("=", ":")


def _add_lines(
    page: Page, lines: Sequence[Line], lists: dict[tuple[str, ...], list[int]], whole: bool
) -> None:
    page.headings(
        [
            # A settings range skips a row that begins with the English word, or with #.
            english_or("Setting", joined(" ", ["#", Message("questions-setting", "Setting")])),
            Message("questions-answer", "Your answer"),
            Message("questions-basis", "How we know") if whole else Message("questions-now", "Now read as"),
            Message("questions-about", "Samples or notes"),
            Message("questions-question", "Question, or our reason"),
        ]
    )
    for line in lines:
        row = page.row
        # In a range, a name with = in it would be taken for a whole setting. Punctuation does not matter in a word.
        page.line(
            [line.name.replace("=", " "), None, line.now, line.about, line.question or line.why],
            bold=False,
            words=page.columns,
        )
        page.sheet.cell(row, 1).font = style.BOLD if line.question else style.BODY
        put_input(page.sheet, row, 2, line.answer)
        if line.choices:
            lists.setdefault(line.choices, []).append(row)


def _add_lists(workbook: Workbook, page: Page, lists: dict[tuple[str, ...], list[int]]) -> None:
    sheet = writer.new_sheet(workbook, _LISTS, [])
    sheet.sheet_state = "hidden"
    for column, (choices, rows) in enumerate(lists.items(), 1):
        for row, choice in enumerate(choices, 1):
            writer.put(sheet, row, column, choice)
        letter = get_column_letter(column)
        validation = one_of(f"{_LISTS}!${letter}$1:${letter}${len(choices)}")
        validation.errorStyle = "warning"  # a method may have a name of the clinic's own
        for row in rows[1:]:
            validation.add(f"B{row}")
        accept(page.sheet, f"B{rows[0]}", validation, Message("questions-choose", "Choose from the list."))


def _add_meanings(workbook: Workbook) -> None:
    page = Page(
        workbook,
        Message("sheet-answers", "Answers"),
        Message("questions-meanings", "What the answers mean"),
        [20, 76],
    )
    page.heading(Message("questions-for-a-column", "For a column"))
    for role, meaning in ROLES.items():
        if not role.startswith("item_"):
            page.labelled(role, meaning)
    page.labelled(
        "unused",
        Message("questions-unused", "no rate is worked out from the column, but we still look at it"),
    )
    page.labelled("none", Message("questions-none", "the column does not matter for the rates"))
    page.heading(Message("questions-for-a-reason", "For a reason"))
    for status in STATUSES:
        page.labelled(status, label(status))
    page.labelled("not_contacted", Message("questions-not-contacted", "Never followed up"))
    page.labelled("blank", Message("questions-blank", "The same as an empty cell"))
    page.labelled("own", Message("questions-own", "A reason for stopping, counted under its own name"))
    page.finish()


def _add_check(workbook: Workbook, study: Study) -> None:
    page = Page(
        workbook,
        Message("sheet-check", "Check"),
        Message("questions-check", "Problems, and how the data was read"),
        [18, 78],
    )
    problems = study.reading.problems
    if not problems:
        page.paragraph(Message("no-problems", "No problems."))
    for problem in problems[:_MOST_PROBLEMS]:
        page.paragraph(problem.sentence(_MOST_SPANS))
    if (more := len(problems) - _MOST_PROBLEMS) > 0:
        page.paragraph(
            Message(
                "questions-more",
                "Correct these first. There is {n:,} more.",
                "Correct these first. There are {n:,} more.",
                n=more,
            )
        )
    page.gap()
    for topic, text in description_of(study):
        page.labelled(topic, text)
    page.finish()
