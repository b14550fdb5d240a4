"""The district's report: whom to visit, the comparison, the trend, the records, and a page for each clinic."""

import re
from collections.abc import Iterator, Sequence
from itertools import count

from openpyxl.styles import Alignment, Font
from openpyxl.workbook import Workbook

from xl_usefx.district.comparing import COLUMN_NAMES
from xl_usefx.district.joining import District
from xl_usefx.district.verdicts import notes_of
from xl_usefx.district.view import View, view_of
from xl_usefx.messages import Message, capitalised, joined, listed, sentences, speaking
from xl_usefx.study.likely_words import allowed_for, answer
from xl_usefx.study.privacy import Privacy
from xl_usefx.study.study import Study
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.district import tables
from xl_usefx.workbooks.district.charts import over_time, pairs_of_bars
from xl_usefx.workbooks.district.clinic_page import add_clinic_page
from xl_usefx.workbooks.page import WIDTH, Content, Figure, Page, women
from xl_usefx.workbooks.report.funnel import add_adjusted_funnel
from xl_usefx.workbooks.report.like_with_like import FUNNEL_TITLE, table_lines
from xl_usefx.workbooks.report.wording import HIGH, LOW, limits_note
from xl_usefx.workbooks.saving import xlsx_bytes

_TITLE = Message("district-title", "The district's clinics")
_BETTER = Message("district-better", "Are things getting better?")
_ANSWER = Font(name="Calibri", size=15, bold=True, color=style.DARK)
_IN_THE_BOX = Alignment(horizontal="left", vertical="center", wrap_text=True, indent=1)
_MOST_BARS = 10
_LONGEST_NAME = 26  # of a sheet, with room for a number


def district_report_bytes(study: Study, by: str | Sequence[str] | None = None, month: int = 12) -> bytes:
    with speaking(study.settings.language):
        view, workbook = view_of(study, by, month), writer.new_workbook(_TITLE)
        first = Page(
            workbook, Message("district-sheet-first", "Whom to visit"), _TITLE, [WIDTH], one_page=True
        )
        _fill_first_page(first, view, *_add_comparison(workbook, view))
        if view.trend.periods:
            _add_trend(workbook, view)
        _add_records(workbook, view)
        for place, line in enumerate(view.comparison.lines):
            add_clinic_page(workbook, view, place, _free_name(workbook, line.group))
        return xlsx_bytes(workbook)


def _fill_first_page(page: Page, view: View, comparison: Page, rows: range) -> None:
    finding, *reasons = view.answer
    page.note(sentences(*_source(view)))
    for doubt in view.doubts:
        page.paragraph(doubt, style.BOLD)
    page.gap()
    cell = writer.put_paragraph(page.sheet, row := page.next_row(), finding, 1, _ANSWER)
    cell.fill, cell.alignment = style.HEADING_FILL, _IN_THE_BOX
    writer.make_room(page.sheet, row, finding, WIDTH - 6, _ANSWER)
    page.sheet.row_dimensions[row].height += 12
    page.gap()
    for reason in reasons:
        page.paragraph(reason)
    if judged := sum(line.judged for line in view.comparison.lines):
        title = (
            FUNNEL_TITLE
            if judged <= _MOST_BARS
            else Message(
                "district-highest",
                "The {number} clinics with the most stops against those expected",
                number=_MOST_BARS,
            )
        )
        bars = [(COLUMN_NAMES[column - 1], column) for column in (3, 4)]
        y_title = Message("district-women-stopped", "Women who stopped")
        page.chart(
            pairs_of_bars(comparison, rows[: min(judged, _MOST_BARS)], title, tables.CLINIC, y_title, bars)
        )
    page.note(view.comparison.explained)
    page.heading(_BETTER)
    page.paragraph(view.trend_sentence)
    if not view.found.held_back:
        page.heading(Message("district-as-a-whole", "The district as a whole"))
        page.paragraph(answer(view.found))
        without = Message(
            "district-without-unseen", "Records that cannot show who stopped are not in this figure."
        )
        if note := sentences(allowed_for(view.found), without if view.leaves_out_unseen else ""):
            page.note(note)
    if cautions := view.cautions[len(view.doubts) :]:
        page.heading(Message("report-take-care", "Take care"))
    for caution in cautions:
        page.paragraph(joined(" ", ["•" * (len(cautions) > 1), caution]))
    page.finish()


def _source(view: View) -> Iterator[str]:
    study, records = view.study, view.records
    yield Message(
        "district-source",
        "{n:,} clinic, with {started:,.0f} starts of a method.",
        "{n:,} clinics, with {started:,.0f} starts of a method.",
        n=len(records),
        started=sum(each.episodes for each in records),
    )
    if last := max(each.up_to for each in records):
        yield Message("district-up-to", "The latest records are from {month}.", month=last)
    if study.filter:
        yield Message(
            "report-only-women", "Only women with {filter} are counted.", filter=Privacy(study).shown_filter()
        )


def _add_comparison(workbook: Workbook, view: View) -> tuple[Page, range]:
    """The page, and the rows of its table, in which the clinics with the most stops come first."""
    found, title = view.comparison, Message("district-like-with-like", "Like with like")
    page = Page(workbook, title, title, [26, 9, 10, 10, 8, 8, 8, 16])
    page.paragraph(found.explained)
    add_adjusted_funnel(page, FUNNEL_TITLE, found)
    page.gap()
    ranks = [
        (not line.judged, line.verdict != "more", -line.ratio if line.judged else 0) for line in found.lines
    ]
    order, lines = sorted(range(len(ranks)), key=ranks.__getitem__), table_lines(found)
    bold = {row for row, place in enumerate(order) if found.lines[place].verdict}
    rows = tables.add_table(page, [tables.CLINIC, *COLUMN_NAMES[1:]], [lines[place] for place in order], bold)
    _repeat_headings(page, rows)
    ratio = Message(
        "district-ratio-explained",
        "The ratio is the stops within {month} months, over those expected. Its limits do not allow for the number of "
        "clinics, but the verdict does.",
        month=view.month,
    )
    page.note(sentences(limits_note(view.study.settings.confidence), ratio))
    if notes := sentences(*notes_of(found, len(lines))):
        page.note(notes)
    page.finish()
    return page, rows


def _repeat_headings(page: Page, rows: range) -> None:
    page.sheet.print_title_rows = f"{rows[0] - 1}:{rows[0] - 1}"


def _add_trend(workbook: Workbook, view: View) -> None:
    page = Page(
        workbook, Message("district-sheet-trend", "Trend"), _BETTER, [28, 14, 26, 13, 13], one_page=True
    )
    periods, title = view.trend.periods, tables.still_using_after(view.month)
    page.paragraph(view.trend_sentence, style.BOLD)
    when = (
        Message("district-year", "Year of starting")
        if view.trend.length == "year"
        else Message("district-quarter", "Quarter of starting")
    )
    lines: list[list[Content]] = [
        [tables.name_of(period), women(period.found.episodes), *tables.per_100(period)] for period in periods
    ]
    page.gap()
    rows = tables.add_table(page, [when, tables.STARTED, tables.STILL_USING, LOW, HIGH], lines)
    page.note(
        sentences(
            "" if all(period.complete for period in periods) else tables.INCOMPLETE, tables.BLANK_FIGURES
        )
    )
    if shown := [
        row for row, period in zip(rows, periods, strict=True) if tables.per_100(period)[0].value >= 0
    ]:
        series = [(Message("district-figure", "Likely figure"), 3), (LOW, 4), (HIGH, 5)]
        page.chart(over_time(page, range(shown[0], shown[-1] + 1), title, when, tables.STILL_USING, series))
    page.note(
        Message(
            "district-trend-explained",
            "The figures also move when the mix of methods or clinics changes. The answer at the top does not: it "
            "compares women with the same method at the same clinic, in their first 12 months.",
        )
    )
    page.finish()


def _add_records(workbook: Workbook, view: View) -> None:
    title = Message("district-records", "Each clinic's records")
    page = Page(workbook, Message("district-sheet-records", "Records"), title, [24, 25, 9, 10, 10, 10, 10, 9])
    headings = [
        tables.CLINIC,
        Message("district-read", "What was read"),
        tables.STARTED,
        Message("district-last-month", "Last month"),
        Message("share-rows-left-out", "Rows left out"),
        Message("topic-out-of-sight", "Out of sight"),
        Message("district-written", "Stops written down"),
        Message("district-with-age", "Age known"),
    ]
    lines: list[list[Content]] = [
        [
            *(each.name, capitalised(each.source), women(each.episodes), each.up_to),
            *(
                Figure(share, "0%")
                for share in (each.rows_left_out, each.out_of_sight, each.stops_written, each.with_age)
            ),
        ]
        for each in view.records
    ]
    late = {place for place, each in enumerate(view.records) if each.late}
    _repeat_headings(page, tables.add_table(page, headings, lines, late, words=2))
    page.note(
        Message(
            "district-records-explained",
            "A woman is out of sight if she has no recorded stop and has not come back. Stops that are not written "
            "down are of women whose supplies ran out. A clinic in bold is more than three months behind. A cell is "
            "blank where the records cannot tell.",
        )
    )
    if view.left_out:
        page.heading(Message("district-not-counted", "Files that are not counted"))
    for each in view.left_out:
        page.paragraph(each.why)
    if isinstance(view.study, District) and (others := view.study.gathered.passed_over):
        page.gap()
        names = listed((path.name for path in others), "and", 30)
        page.note(
            Message(
                "district-passed-over",
                "Not read, because they are not a clinic's data: {names}.",
                names=names,
            )
        )
    page.finish()


def _free_name(workbook: Workbook, name: str) -> str:
    """A name for a sheet that no other has, whatever the case."""
    stem = re.sub(r"[\\/:?*\[\]]", " ", writer.storable(name))[:_LONGEST_NAME].strip(" '")
    taken = {"", "history", *map(str.casefold, workbook.sheetnames)}  # Excel keeps History for itself
    names = (f"{stem} ({n})".strip() if n > 1 else stem for n in count(1))
    return next(each for each in names if each.casefold() not in taken)
