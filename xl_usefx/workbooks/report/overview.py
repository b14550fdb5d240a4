"""The first page, which a manager can read in a minute."""

from collections.abc import Sequence

from openpyxl.chart import AreaChart
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.utils import get_column_letter
from openpyxl.workbook import Workbook

from xl_usefx.district.joining import District
from xl_usefx.messages import Message, joined, sentences
from xl_usefx.study.calls.sentences import calls_sentences
from xl_usefx.study.description import how_it_was_read
from xl_usefx.study.likely_words import span_of_time
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.charts import as_panel
from xl_usefx.workbooks.page import Page
from xl_usefx.workbooks.report import sheet_names
from xl_usefx.workbooks.report.contents import Contents, is_told
from xl_usefx.workbooks.report.findings import recent_starters, what_stands_out
from xl_usefx.workbooks.report.headline import advice, number_in_words, short_answer, small_print, starred
from xl_usefx.workbooks.report.hundred import add_hundred
from xl_usefx.workbooks.report.panels import Panel, Panels, band_note
from xl_usefx.workbooks.report.summary import TAKE_CARE, add_standing, main_cautions, source_of
from xl_usefx.workbooks.report.wording import STILL_USING, TITLE

# The sheet is a grid of squares. One to four charts divide its columns evenly.
_COLUMNS, _LETTERS, _POINTS = 36, 2.72, 14.25
_CM = _POINTS / 28.35
_MOST_ACROSS = 4
_TALL_CHART, _LOW_CHART = 11, 7  # rows
_ROOM_FOR_CAUTIONS = 400  # letters
_ANSWER = Font(name="Calibri", size=15, bold=True, color=style.DARK)
_TEXT = Font(name="Calibri", size=10)
_ADVICE = Font(name="Calibri", size=10, bold=True, color=style.DARK)
_RULED = Border(bottom=Side(style="thin", color="B4C7E7"))
_IN_THE_BOX = Alignment(horizontal="left", vertical="center", wrap_text=True, indent=1)


def add_overview(workbook: Workbook, contents: Contents, panels: Panels, charts: Sequence[AreaChart]) -> None:
    page = Page(workbook, sheet_names.OVERVIEW, TITLE, [_LETTERS] * _COLUMNS, one_page=True)
    page.note(source_of(contents))
    page.gap()
    add_standing(page, contents)
    _add_answer(page, contents)
    has_rate = is_told(contents.found)
    if has_rate:
        span = span_of_time(contents.main_month)
        _add_heading(page, Message("overview-hundred", "100 women, {span} after they started", span=span))
        add_hundred(page, contents, _POINTS)
    if charts:
        _add_charts(page, contents, panels, charts)
    if has_rate:
        trend = recent_starters(contents)
        _add_part(page, Message("overview-trend", "Do recent starters do better?"), [trend] if trend else [])
        _add_part(page, Message("overview-stands-out", "What stands out"), list(what_stands_out(contents)))
    _add_part(page, TAKE_CARE, _cautions(contents))
    page.gap()
    if not isinstance(contents.study, District):
        page.note(sentences(*how_it_was_read(contents.study, contents.privacy)))
    page.note(
        Message(
            "overview-see-summary",
            "The sheet “{sheet}” has the tables, and all the notes on the data.",
            sheet=sheet_names.SUMMARY,
        )
    )
    page.finish()


def _add_answer(page: Page, contents: Contents) -> None:
    finding, trust = short_answer(contents)
    row = page.next_row()
    cell = writer.put_paragraph(page.sheet, row, finding, _COLUMNS, _ANSWER)
    cell.fill, cell.alignment = style.HEADING_FILL, _IN_THE_BOX
    writer.make_room(page.sheet, row, finding, (_COLUMNS - 2) * _LETTERS, _ANSWER)
    page.sheet.row_dimensions[row].height += 12
    page.gap()
    page.paragraph(sentences(trust, *calls_sentences(contents.study)[:1]), _TEXT)
    if surer := advice(contents):
        page.paragraph(surer, _ADVICE)
    if ends := small_print(contents):
        page.note(ends)


def _add_heading(page: Page, text: str) -> None:
    page.sheet.row_dimensions[page.next_row()].height = 10
    page.paragraph(text, style.SUBTITLE)
    for column in range(1, _COLUMNS + 1):
        page.sheet.cell(page.row - 1, column).border = _RULED
    page.sheet.row_dimensions[page.next_row()].height = 4


def _add_part(page: Page, heading: str, paragraphs: Sequence[str]) -> None:
    if paragraphs:
        _add_heading(page, heading)
    for paragraph in paragraphs:
        page.paragraph(joined(" ", ["•" * (len(paragraphs) > 1), paragraph]), _TEXT)


def _add_charts(page: Page, contents: Contents, panels: Panels, charts: Sequence[AreaChart]) -> None:
    by_method = Message("overview-by-method", "Still using, of 100 women, by method")
    at_risk = Message("overview-at-risk", "Still at risk and not pregnant, of 100 women")
    _add_heading(page, at_risk if contents.extended else by_method if panels.by_method else STILL_USING)
    in_a_row, rows = (len(charts), _TALL_CHART) if len(charts) <= _MOST_ACROSS else (3, _LOW_CHART)
    across = _COLUMNS // in_a_row
    for place, (panel, chart) in enumerate(zip(panels.shown, charts, strict=True)):
        first = 1 + place % in_a_row * across
        if first == 1:
            top = page.row
            for _ in range(rows + panels.by_method):
                page.sheet.row_dimensions[page.next_row()].height = _POINTS
        if panels.by_method:
            caption = Message(
                "overview-caption",
                "{method}\n{figure}",
                method=panel.name,
                figure=_figure(panel),
            )
            writer.put_paragraph(
                page.sheet, top, caption, first + across - 1, style.HEADING, first
            ).alignment = style.CENTRED
        as_panel(chart, (across - 0.3) * _CM, (rows - 0.1) * _CM)
        page.sheet.add_chart(chart, f"{get_column_letter(first)}{top + panels.by_method}")
    left_out = Message(
        "overview-methods-left-out",
        "{n} smaller or newer method is not shown.",
        "{n} smaller or newer methods are not shown.",
        n=panels.left_out,
    )
    few = panels.by_method and any(panel.found.unstable for panel in panels.shown)
    star = Message("overview-star", "* Few women, so the figure is unstable.")
    page.note(
        sentences(band_note(contents, panels), left_out if panels.left_out else "", star if few else "")
    )


def _figure(panel: Panel) -> str:
    number, span = number_in_words(panel.found), span_of_time(panel.found.month)
    return starred(Message("overview-figure", "{rate} after {span}", rate=number, span=span), panel.found)


def _cautions(contents: Contents) -> list[str]:
    """The first, and as many more as there is room for. The rest are counted."""
    shown: list[str] = []
    cautions = list(main_cautions(contents))
    for caution in cautions:
        if not shown or sum(map(len, shown)) + len(caution) <= _ROOM_FOR_CAUTIONS:
            shown.append(caution)
    if more := len(cautions) - len(shown):
        shown.append(
            Message(
                "overview-more-cautions",
                "Read {n} more caution on the sheet “{sheet}”.",
                "Read {n} more cautions on the sheet “{sheet}”.",
                sheet=sheet_names.SUMMARY,
                n=more,
            )
        )
    return shown
