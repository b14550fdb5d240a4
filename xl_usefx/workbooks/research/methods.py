"""The sheet with a paragraph of methods, and its references."""

from openpyxl.workbook import Workbook

from xl_usefx.messages import Message, sentences
from xl_usefx.research.hazards import HazardRatios
from xl_usefx.research.methods import methods_of
from xl_usefx.workbooks.page import WIDTH, Page
from xl_usefx.workbooks.report.contents import Contents

_LONGEST = 1800  # letters, which the tallest row can show


def add_methods(workbook: Workbook, contents: Contents, hazards: HazardRatios | None) -> None:
    name = Message("study-sheet-methods", "Methods")
    page = Page(workbook, name, name, [WIDTH])
    page.note(
        Message(
            "study-methods-note",
            "This text says what was done to your data. Check it, and add your setting, your women and your "
            "ethical approval.",
        )
    )
    page.gap()
    methods = methods_of(contents.study, contents.main_month, hazards)
    first, *rest = map(contents.privacy.shown, methods.sentences)
    whose = [contents.whose] * bool(contents.study.filter)
    paragraph: list[str] = []
    for sentence in (first, *whose, *rest):
        if sum(map(len, paragraph)) + len(sentence) > _LONGEST:
            page.paragraph(sentences(*paragraph))
            paragraph = []
        paragraph.append(sentence)
    page.paragraph(sentences(*paragraph))
    page.heading(Message("study-references", "References"))
    page.numbered(methods.references)
    page.finish()
