"""One clinic's own page, set against the district. It names no other clinic, so it can be handed to its staff."""

from math import isnan

from openpyxl.workbook import Workbook

from xl_usefx.district.view import View
from xl_usefx.messages import Message, capitalised, joined, sentences
from xl_usefx.study.likely_words import answer
from xl_usefx.workbooks import style
from xl_usefx.workbooks.district import tables
from xl_usefx.workbooks.district.charts import pairs_of_bars
from xl_usefx.workbooks.page import Content, Page, women
from xl_usefx.workbooks.report.wording import HIGH, LOW

_HERE = Message("district-here", "This clinic")
_DISTRICT = Message("district-district", "District")
_MOST_METHODS, _MOST_YEARS = 8, 6
_VERDICTS = {
    "more": Message("district-page-more", "More women stop here than expected."),
    "fewer": Message("district-page-fewer", "Fewer women stop here than expected."),
    "": Message(
        "district-page-same", "This clinic does not differ from the others by more than chance would explain."
    ),
}


def add_clinic_page(workbook: Workbook, view: View, place: int, sheet_name: str) -> None:
    line, found = view.comparison.lines[place], view.likely_in(place)
    page = Page(workbook, sheet_name, line.group, [24, 10, 10, 8, 8, 11, 11, 11], one_page=True)
    page.sheet.oddFooter.left.text = ""  # type: ignore[union-attr]
    note = line.note and capitalised(joined("", [line.note, "."]))
    page.paragraph(_VERDICTS[line.verdict] if line.judged else note, style.SUBTITLE)
    if line.judged:
        page.paragraph(sentences(view.why(place), view.comparison.allowed_for, note))
    if not found.held_back:
        page.paragraph(answer(found))
    _add_methods(page, view, place)
    _add_years(page, view, place)
    page.note(sentences(tables.BLANK_FIGURES, view.comparison.explained if line.verdict else ""))
    page.finish()


def _add_methods(page: Page, view: View, place: int) -> None:
    methods, judged = view.methods_of(place)[:_MOST_METHODS], view.comparison.lines[place].judged
    method, title = Message("topic-method", "Method"), tables.still_using_after(view.month)
    page.heading(Message("district-by-method", "{title}, of 100 women, by method", title=title))
    lines: list[list[Content]] = [
        [
            each.name,
            women(each.own.episodes),
            *tables.per_100(each.own),
            tables.per_100(each.district)[0],
            *(women(n) if judged and each.expected else None for n in (each.observed, each.expected)),
        ]
        for each in methods
    ]
    stops = Message("adjusted-stops", "Stopped"), Message("adjusted-expected", "Expected")
    rows = tables.add_table(page, [method, tables.STARTED, _HERE, LOW, HIGH, _DISTRICT, *stops], lines)
    if not all(isnan(tables.per_100(each.own)[0].value) for each in methods):
        chart = pairs_of_bars(page, rows, title, method, tables.STILL_USING, [(_HERE, 3), (_DISTRICT, 6)])
        chart.y_axis.scaling.max = 100
        page.chart(chart)


def _add_years(page: Page, view: View, place: int) -> None:
    years, district = view.years_of(place)[-_MOST_YEARS:], {year.name: year for year in view.years}
    if not years:
        return
    page.heading(Message("district-by-year", "The same, by year of starting"))
    lines: list[list[Content]] = [
        [
            tables.name_of(year),
            women(year.found.episodes),
            *tables.per_100(year),
            tables.per_100(district[year.name])[0] if year.name in district else None,
        ]
        for year in years
    ]
    tables.add_table(
        page,
        [Message("district-year", "Year of starting"), tables.STARTED, _HERE, LOW, HIGH, _DISTRICT],
        lines,
    )
    mixed = Message("district-years-mixed", "These figures do not allow for the mix of methods.")
    page.note(sentences(mixed, "" if all(year.complete for year in years) else tables.INCOMPLETE))
