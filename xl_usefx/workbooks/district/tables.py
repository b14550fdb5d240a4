"""What the district's sheets share: ruled tables, and the cells of a likely figure."""

from collections.abc import Container, Sequence
from math import nan

from xl_usefx.core.likely import Likely
from xl_usefx.district.trend import Period
from xl_usefx.messages import Message, joined
from xl_usefx.study.likely_words import span_of_time
from xl_usefx.workbooks.clinic.ruled import put_headings, put_line
from xl_usefx.workbooks.page import Content, Figure, Page

CLINIC = Message("district-clinic", "Clinic")
STARTED = Message("adjusted-started", "Started")
STILL_USING = Message("report-still-using", "Still using, of 100 women")
BLANK_FIGURES = Message(
    "district-blank-figures",
    "A figure is blank where there are too few women, or the records cannot give it.",
)
INCOMPLETE = Message(
    "district-incomplete", "* Some of these women have not yet had the full time, so the figure may change."
)


def add_table(
    page: Page,
    headings: Sequence[str],
    lines: Sequence[Sequence[Content]],
    bold: Container[int] = (),
    words: int = 1,
) -> range:
    """The rows that the lines are in."""
    put_headings(page, headings, words)
    for place, line in enumerate(lines):
        put_line(page, line, words, place in bold)
    return range(page.row - len(lines), page.row)


def still_using_after(month: int) -> str:
    return Message("report-using-after", "Still using after {span}", span=span_of_time(month))


def per_100(found: Likely | Period) -> list[Figure]:
    """The figure and its limits."""
    rate, likely = (found.rate, found.found) if isinstance(found, Period) else (found.figure, found)
    shown = likely.known and not likely.held_back and rate == rate
    return [Figure(100 * each if shown else nan, "0") for each in (rate, found.lower, found.upper)]


def name_of(period: Period) -> str:
    return joined(" ", [period.name, "" if period.complete else "*"])
