"""Looking at the data itself: each woman's month and status, and how the table was read."""

from datetime import date
from typing import Annotated

from xl_usefx.core.statuses import STATUSES, STILL_USING
from xl_usefx.functions.arguments import for_each, one_cell
from xl_usefx.functions.data import Data, Settings, Where, examined, study_of
from xl_usefx.functions.declaration import Answer, Argument, Table, worksheet_function
from xl_usefx.functions.samples import REGISTER
from xl_usefx.messages import Message, Wording, bad_input, capitalised, in_language, listed, quoted
from xl_usefx.reading.grid.cells import text_of
from xl_usefx.reading.plan.problems import spans
from xl_usefx.reading.vocabulary.dates import month_end, one_date
from xl_usefx.reading.vocabulary.ordinal import MIDDLE_OF_MONTH, ordinal_month, ordinal_month_without_day
from xl_usefx.reading.vocabulary.reasons import status_of
from xl_usefx.study.description import description_of
from xl_usefx.study.rows import classified
from xl_usefx.study.study import Study

_MOST_SPANS = 25  # as many as fit in a cell


@worksheet_function(date(2023, 11, 7), date(2024, 3, 20))
def ORDINALMONTH(
    start: Annotated[object, Argument("The date on which use began.", "date")],
    end: Annotated[object, Argument("The date on which use or observation ended.", "date")],
    status: Annotated[
        object,
        Argument("Her status, such as pregnancy or user. With it, the day of the end is ignored.", "text"),
    ] = None,
) -> Answer:
    """The month of use in which a date falls: completed calendar months + 1.

    With a status it follows Tietze and Lewit's Appendix II, which uses only the month and year of the
    end: the difference in calendar months, + 1 for a start from the 1st to the 15th. It is always + 1 for
    a pregnancy, whose date is then the last period, and for a user at a cutoff on a month's last day.
    """
    return for_each(_ordinal_month, start=start, end=end, status=status)


def _ordinal_month(start: object, end: object, status: object) -> float:
    (first, first_rough), (last, last_rough) = (
        one_date(one_cell(v, n), n) for v, n in ((start, "start"), (end, "end"))
    )
    word = one_cell(status, "status")
    meant = status_of(word, {})
    if word is not None and meant not in STATUSES:
        raise bad_input(
            "status-unknown",
            "status is {value}, which is not known. Write {known}.",
            value=quoted(text_of(word)),
            known=listed(STATUSES),
        )
    without_day = last_rough or word is not None
    if (month_end(last) if without_day else last) < first:
        raise bad_input(
            "end-before-start",
            "end ({last}) is before start ({first}). Check the two dates and their order.",
            last=last,
            first=first,
        )
    days = [first.toordinal() + MIDDLE_OF_MONTH * first_rough], [last.toordinal()]
    if not without_day:
        return float(max(ordinal_month(*days)[0], 1))
    at_cutoff = meant in STILL_USING and last == month_end(last)
    return float(ordinal_month_without_day(*days, meant == "pregnancy" or at_cutoff)[0])


@worksheet_function(REGISTER)
def CLASSIFY(data: Data, where: Where = None, settings: Settings = None) -> Table:
    """For each row of the data: its terminal status, terminal date and ordinal month.

    Enter it beside the header row, and each answer stands beside its woman. A row that is not counted
    says "left out" or "set aside". In a visit log, the answer stands beside the visit that begins an episode.
    """
    study = study_of(data, where, settings)
    table = study.ledger.pool.tables[0]
    top = table.header.last_row
    rows: Table = [["status", "date", "month"]]
    rows += [["", "", ""] for _ in range(top + 1, table.grid.height)]
    for row, result in classified(study).items():
        rows[row - top] = [result.status, result.end or "", result.month or ""]
    return rows


@worksheet_function(REGISTER)
def CHECKDATA(data: Data, settings: Settings = None) -> Table:
    """How the data was read, and each problem with its row, column, value and what to do.

    Rows are counted from the top of the range. The columns are topic, row, column, value and detail.
    """
    return check_table(examined(data, settings))


def check_table(study: Study) -> Table:
    problems = study.reading.problems
    rows: Table = [["topic", "row", "column", "value", "detail"]]
    for problem in problems:
        place = problem.rows[0] if len(problem.rows) == 1 else spans(problem.rows, _MOST_SPANS)
        detail = Message(
            "problem-detail",
            "{fault}. {remedy} If you use the setting strict=no: {treatment}",
            fault=capitalised(problem.fault),
            treatment=problem.treatment,
            remedy=problem.remedy,
        )
        rows.append(
            [Message("topic-problem", "Problem"), place, problem.column, ", ".join(problem.values), detail]
        )
    lines = (
        description_of(study)
        if problems
        else [
            (Message("topic-problems", "Problems"), Message("problems-none", "none")),
            *description_of(study),
        ]
    )
    rows += [[topic, "", "", "", text] for topic, text in lines]
    language = study.settings.language
    return [
        [in_language(cell, language) if isinstance(cell, Wording) else cell for cell in row] for row in rows
    ]
