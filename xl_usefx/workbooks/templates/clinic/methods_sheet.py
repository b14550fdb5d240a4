"""The clinic's own list of methods, which feeds the drop-down lists."""

from openpyxl.workbook import Workbook

from xl_usefx import limits
from xl_usefx.messages import Message
from xl_usefx.reading.follow.kinds.visits.supplies import FOR_EVER
from xl_usefx.reading.grid.cells import CellError, text_of
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.page import Page
from xl_usefx.workbooks.templates.clinic.method_words import word_in
from xl_usefx.workbooks.templates.clinic.register import COLUMNS
from xl_usefx.workbooks.templates.parts import labels
from xl_usefx.workbooks.templates.parts.entry_sheet import Filling
from xl_usefx.workbooks.templates.parts.formulas import define, first_of, literal, live
from xl_usefx.workbooks.templates.parts.inputs import put_input
from xl_usefx.workbooks.templates.silence import SUPPLIES, UNKNOWN

USUAL_METHODS = (
    Message("template-method-iud", "IUD"),
    Message("template-method-implant", "Implant"),
    Message("template-method-dmpa", "DMPA"),
    Message("template-method-net-en", "NET-EN"),
    Message("template-method-monthly-injectable", "Monthly injectable"),
    Message("template-method-pill", "Pill"),
    Message("template-method-ring", "Ring"),
    Message("template-method-patch", "Patch"),
    Message("template-method-condom", "Condom"),
    Message("template-method-sterilization", "Sterilization"),
)
_SPARE_ROWS = 12


def add_methods(workbook: Workbook, filling: Filling) -> list[str]:
    """Defines `method_list`, and `method_choices`, which has the choice of all above it. Returns the methods."""
    page = Page(workbook, labels.METHODS_SHEET, labels.METHODS_SHEET, (36, 56), one_page=True)
    page.paragraph(
        Message(
            "template-methods-about",
            "The drop-down lists offer these methods. You can change them, or add your own, in the yellow cells.",
        )
    )
    typed = (row[list(COLUMNS).index("method")] for row in filling.rows)
    names = (" ".join(text_of(cell).split()) for cell in typed if cell and not isinstance(cell, CellError))
    methods = sorted({name.lower(): name for name in names}.values())[: limits.GROUPS]
    page.headings([labels.METHOD, Message("template-methods-silence", "If she does not come back")])
    top = page.next_row()
    writer.put(page.sheet, top, 1, labels.ALL_METHODS).border = style.BOXED
    for method in [*(methods or USUAL_METHODS), *[None] * _SPARE_ROWS]:
        bottom = put_input(page.sheet, page.next_row(), 1, method).row
        writer.put_formula(page.sheet, bottom, 2, _silence(f"TRIM(A{bottom})"), style.NOTE)
    define("method_choices", page.sheet, f"A{top}:A{bottom}")
    define("method_list", page.sheet, f"A{top + 1}:A{bottom}")
    return [*USUAL_METHODS, *methods]


def _silence(method: str) -> str:
    """How the likely figure reads the silence of a woman with this method."""
    word = word_in(method)
    sort, days = f"INDEX(group_usual_sort,INDEX(word_group,{word}))", f"INDEX(word_days,{word})"
    runs_out = Message(
        "template-silence-supplies", "She runs out {days} days after her last visit.", days=live(days)
    )
    lasts = Message("template-silence-lasts", "It is in use for up to {days} days.", days=live(days))
    not_known = Message("template-silence-unknown", "Not known. Use a common name, such as DMPA.")
    cases = [
        (f'{method}=""', '""'),
        (f"{word}=1", literal(not_known)),
        (
            f"{sort}={UNKNOWN}",
            literal(Message("template-silence-habit", "Nothing is known after her last visit.")),
        ),
        (f"{sort}={SUPPLIES}", literal(runs_out)),
        (f"{days}<{FOR_EVER}", literal(lasts)),
    ]
    return f'IFERROR({first_of(cases, literal(Message("template-silence-for-ever", "It stays in use.")))},"")'
