"""The sheet of hazard ratios."""

from collections.abc import Iterator

from openpyxl.workbook import Workbook

from xl_usefx.messages import Message, sentences
from xl_usefx.research import hazard_words as words
from xl_usefx.research.hazards import HazardRatios, Term
from xl_usefx.workbooks import style
from xl_usefx.workbooks.page import Content, Figure, women
from xl_usefx.workbooks.report.contents import Contents
from xl_usefx.workbooks.report.wording import HIGH, LOW, limits_note
from xl_usefx.workbooks.research.ruled import RuledPage


def add_hazards(workbook: Workbook, contents: Contents, found: HazardRatios) -> None:
    name = Message("study-sheet-hazards", "Hazard ratios")
    page = RuledPage(workbook, name, words.title_of(found), [26, 10, 8, 15, 8, 8, 8, 14])
    page.gap()
    _add_table(page, contents, found)
    if found.likely:
        page.heading(words.title_of(found.likely))
        _add_table(page, contents, found.likely)
    page.finish()


def _add_table(page: RuledPage, contents: Contents, found: HazardRatios) -> None:
    if found.doubt:
        page.paragraph(found.doubt, style.BOLD)
    headings = [words.FACTOR, words.EPISODES, words.STOPS, words.RATIO, LOW, HIGH, "p", words.P_PROPORTIONAL]
    page.grouped(headings, (), [list(_lines(t)) for t in words.for_outsiders(found, contents.privacy).terms])
    wald = Message("study-wald", "The p beside a factor is Wald's test of all its levels.")
    whose = contents.whose if contents.study.filter else ""
    page.note(
        sentences(
            words.about_model(found), whose, limits_note(found.confidence), wald, words.about_check(found)
        )
    )
    if warnings := [each for each in found.all_warnings if each != found.doubt]:
        page.note(contents.privacy.shown(sentences(*warnings)))


def _lines(term: Term) -> Iterator[list[Content]]:
    yield [term.name, *[None] * 5, _p(term.wald.p), _p(term.proportional.p)]
    if term.reference:
        yield [
            term.reference.level,
            women(term.reference.episodes),
            women(term.reference.stops),
            words.REFERENCE,
        ]
    for each in term.ratios:
        shown_as = "0." + "0" * words.decimals_for(each)
        figures = (Figure(value, shown_as) for value in (each.ratio, each.lower, each.upper))
        counted = (each.level or words.unit_of(term), women(each.episodes), women(each.stops))
        yield [*counted, *figures, _p(each.p)]


def _p(p: float) -> Content:
    return Figure(p, "0.000") if p >= words.SMALLEST_P else words.shown_p(p)
