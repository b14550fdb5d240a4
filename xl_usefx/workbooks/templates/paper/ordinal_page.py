"""The page on finding a woman's ordinal month."""

from datetime import date

from babel.dates import format_date
from openpyxl.workbook import Workbook

from xl_usefx.messages import Message, spoken
from xl_usefx.reading.vocabulary.ordinal import ordinal_month, ordinal_month_without_day
from xl_usefx.workbooks.page import Page
from xl_usefx.workbooks.templates.parts import labels

_FULL_DATES = (
    (date(2023, 3, 10), date(2023, 3, 10), Message("pencil-case-first-day", "Stopped on the first day")),
    (date(2023, 3, 10), date(2023, 8, 9), Message("pencil-case-day-before", "The day before the 10th")),
    (date(2023, 11, 10), date(2024, 2, 10), Message("pencil-case-on-day", "On the 10th")),
    (
        date(2023, 1, 31),
        date(2023, 2, 28),
        Message("pencil-case-short-month", "The last day of a short month"),
    ),
)
# Appendix II, paragraphs 12 to 15: the start, the end, its status, and whether it is late in its month.
_MONTHS_ONLY = (
    (date(1965, 11, 7), date(1967, 3, 1), Message("pencil-case-stopped", "Stopped"), False),
    (date(1967, 4, 20), date(1967, 8, 1), Message("pencil-case-changed", "Changed method"), False),
    (date(1967, 6, 11), date(1968, 4, 1), Message("pencil-case-user", "User at the cutoff"), True),
    (date(1967, 10, 27), date(1968, 11, 1), Message("pencil-case-pregnant", "Pregnant: last period"), True),
)
_HEADINGS = (
    Message("pencil-start-date", "Start"),
    Message("pencil-end-date", "End"),
    Message("pencil-case", "Case"),
    Message("pencil-months-between", "Months between"),
    Message("pencil-add", "Add"),
    Message("pencil-ordinal-month", "Ordinal month"),
)


def add_ordinal_page(workbook: Workbook) -> None:
    page = Page(
        workbook,
        labels.ORDINAL_SHEET,
        Message("pencil-ordinal-title", "Finding the ordinal month"),
        (14, 14, 29, 21, 6, 10),
        one_page=True,
    )
    page.paragraph(
        Message(
            "pencil-ordinal-meaning",
            "The ordinal month is the month of use in which a woman leaves the table: her completed months, "
            "plus one. There is no month 0.",
        )
    )
    page.heading(Message("pencil-find-end", "First, find her end date"))
    page.numbered(
        [
            Message(
                "pencil-end-stopped",
                "If she stopped on or before the cutoff date, it is the day that she stopped.",
            ),
            Message(
                "pencil-end-user",
                "If not, she is a user. Take the day when she was last seen, or the cutoff date if that is earlier.",
            ),
            Message(
                "pencil-end-set-aside",
                "Set aside the women who never came back, and those who started after the cutoff. Write down "
                "how many.",
            ),
        ]
    )
    page.heading(Message("pencil-count-months", "Then, count the months between"))
    page.paragraph(
        Message(
            "pencil-count-how",
            "Subtract the start year from the end year, and multiply by 12. Add the number of the end month "
            "(January is 1). Subtract the number of the start month.",
        )
    )
    page.heading(Message("pencil-day-known", "If you know the day of the end"))
    page.paragraph(
        Message(
            "pencil-day-known-how",
            "Add 1 if the end day is the same day of the month as the start, or a later one, or the last day "
            "of its month. Otherwise add nothing.",
        )
    )
    page.table(_HEADINGS, [_full_dates(*case) for case in _FULL_DATES])
    page.heading(Message("pencil-day-unknown", "If you know only the month and year of the end"))
    page.numbered(
        [
            Message(
                "pencil-day-unknown-late",
                "For a pregnancy dated by the last period, or a user at a cutoff at the end of a month: add 1.",
            ),
            Message(
                "pencil-day-unknown-other",
                "For any other end: add 1 if she started on the 1st to the 15th. Otherwise add nothing.",
            ),
            Message(
                "pencil-day-unknown-same",
                "If she started and ended in the same calendar month, the ordinal month is always 1.",
            ),
        ]
    )
    page.table(_HEADINGS, [_months_only(*case) for case in _MONTHS_ONLY])
    page.paragraph(Message("pencil-four-examples", "These four examples are from Appendix II of the paper."))


def _full_dates(start: date, end: date, case: str) -> list[str | float]:
    month = int(ordinal_month([start.toordinal()], [end.toordinal()])[0])
    return [_written(start), _written(end), case, *_working(start, end, month)]


def _months_only(start: date, end: date, case: str, late: bool) -> list[str | float]:
    month = int(ordinal_month_without_day([start.toordinal()], [end.toordinal()], late)[0])
    return [_written(start), format_date(end, "MMM y", spoken()), case, *_working(start, end, month)]


def _working(start: date, end: date, month: int) -> list[str | float]:
    years = end.year - start.year
    between = 12 * years + end.month - start.month
    return [f"{years} × 12 + {end.month} − {start.month} = {between}", month - between, month]


def _written(day: date) -> str:
    return format_date(day, "d MMM y", spoken())
