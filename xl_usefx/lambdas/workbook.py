"""The sheets of the template `formulas`."""

from datetime import date

from openpyxl.styles import Alignment, Border, Font
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.worksheet import Worksheet

from xl_usefx.core.lifetable import UNEXPOSED
from xl_usefx.core.statuses import ALL, REASONS
from xl_usefx.example.book import Book, dress, head, rows_of
from xl_usefx.example.terms import Operand, Term, call
from xl_usefx.functions.declaration import Function, Named
from xl_usefx.lambdas.filling import PlainTable, plain_table
from xl_usefx.lambdas.names import VERSION_NAME, held_functions, help_messages, stored_names
from xl_usefx.lambdas.request import NAME
from xl_usefx.lambdas.spilling import with_spills
from xl_usefx.messages import Message, listed, sentences, worded
from xl_usefx.reading import templates as stamp
from xl_usefx.reading.grid.cells import CellError, text_of
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.study.paper_example import made_up_register
from xl_usefx.study.study import Study
from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.page import Page
from xl_usefx.workbooks.templates.building import source_of
from xl_usefx.workbooks.templates.names import PAGE_SIZES
from xl_usefx.workbooks.templates.parts import key, labels
from xl_usefx.workbooks.templates.parts.formulas import literal
from xl_usefx.workbooks.templates.parts.inputs import a_date, between, one_of
from xl_usefx.workbooks.templates.parts.labels import SheetName
from xl_usefx.workbooks.templates.parts.start import StartSheet

DATA_SHEET = SheetName.of(Message("formulas-tab-data", "Data"))
_EXAMPLES_SHEET = SheetName.of(Message("formulas-tab-examples", "Examples"))
_FUNCTIONS_SHEET = SheetName.of(Message("formulas-tab-functions", "Functions"))
_TABLES = ("LIFETABLE", "TALLY")
_NEED_RANGE = ("CONTINUATION_RANGE",)
_NEED_ERRORS = ("LIFETABLE", "GREENWOOD_SE", "NETRATE_SE", "NETRATE_CI", "GROSSRATE_CI", "CONTINUATION_CI")
_ANSWER_CELLS = 3
_LONGEST_COMMENT = 255
_MADE_UP_ID = "MADE-UP-"
_MADE_UP = Message(
    "formulas-made-up",
    "The sheet {data} comes with a made-up register. No woman in it is real.",
    data=DATA_SHEET,
)


def formulas_bytes(fill: Study | None = None, page: str = "a4") -> bytes:
    """The template as an .xlsx, with a made-up register or a study's women on its sheet of data."""
    table = (
        plain_table(fill)
        if fill
        else PlainTable(made_up_register(), _MADE_UP, gives_range=True, gives_likely=True)
    )
    book = Book(Message("formulas-title", "The xl_usefx formulas, with nothing to install"))
    about = sentences(source_of(fill), table.about) if fill else table.about
    settings = _add_start(book, about, table.cutoff, fill.settings if fill else Settings())
    data = Term(f"{_on(DATA_SHEET)}$A:$Z", table.rows)
    _add_data(book, table)
    examples = [(function, _example(function, data, settings)) for function in _shown(table)]
    _add_examples(book, [each for each in examples if each[0].name not in _TABLES])
    for function, term in examples:
        if function.name in _TABLES:
            _add_table(book, function, term)
    _add_functions(book)
    key.put_last(book.workbook)
    for each in stored_names():
        book.workbook.defined_names[each.name] = DefinedName(
            each.name,
            comment=each.comment and worded(each.comment)[:_LONGEST_COMMENT],
            attr_text=each.formula,
        )
    for sheet in book.workbook.worksheets:
        sheet.page_setup.paperSize = PAGE_SIZES[page]
    return with_spills(book.to_bytes())


def _on(sheet: str) -> str:
    """The start of a reference to a sheet, as people would type it."""
    name = worded(sheet)
    return f"{name if name.isalpha() and len(name) > 3 else quote_sheetname(name)}!"


def _add_start(book: Book, about: str, cutoff: date | None, settings: Settings) -> Term:
    """Return the range of settings, which every example takes."""
    start = StartSheet(book.workbook, str(book.workbook.properties.title))
    start.paragraph(
        Message(
            "formulas-needs",
            "This workbook holds its own functions, such as NETRATE. It needs Excel 365 or Excel 2024, on Windows, "
            "a Mac or the web. It has no macro, and needs no add-in.",
        )
    )
    start.paragraph(
        Message(
            "formulas-older",
            "In an older Excel or in LibreOffice, the formulas show an error such as #NAME? or Err:508. Close"
            " the file "
            "without saving it, and use the template clinic.",
        )
    )
    start.steps(
        [
            Message(
                "formulas-step-data",
                "On the sheet {data}, select all the cells and press the Delete key. Then paste your table, with its "
                "headings in row 1. A register needs the columns start, stop and reason. "
                "Add last_seen if you have it. Dates must be real dates.",
                data=DATA_SHEET,
            ),
            Message(
                "formulas-step-read",
                "Read the answers on the sheet {examples}, and on the sheets after it.",
                examples=_EXAMPLES_SHEET,
            ),
            Message(
                "formulas-step-type",
                "Type your own formulas on a new sheet, such as {formula}. "
                "Where the decimal mark is a comma, type ; between the arguments.",
                formula=f'=NETRATE({_on(DATA_SHEET)}A:Z, "pregnancy", 12, "method=IUD")',
            ),
            Message(
                "formulas-step-messages",
                "An answer that starts with #USEFX says what to correct. Its row is counted from the top of "
                "the range. "
                "#N/A means that no woman was followed for so long.",
            ),
        ]
    )
    start.heading(Message("formulas-bring", "To bring the functions into your own workbook"))
    start.numbered(
        [
            Message("formulas-bring-open", "Open both workbooks in Excel for Windows or Mac."),
            Message(
                "formulas-bring-copy",
                "Right-click the tab {functions} here, and choose Move or Copy. Choose your workbook, tick Create a "
                "copy, and press OK. The functions go with that sheet.",
                functions=_FUNCTIONS_SHEET,
            ),
            Message(
                "formulas-bring-check",
                "In your workbook, type ={name}() in an empty cell. It shows the release of the functions.",
                name=VERSION_NAME,
            ),
        ]
    )
    start.paragraph(Message("formulas-bring-web", "On the web, copy your table into this workbook instead."))
    start.heading(Message("formulas-settings", "Settings of the examples"))
    top = start.row
    advice = Message(
        "formulas-cutoff", "For a register: the closing date. If blank, the latest date in the data."
    )
    start.setting("cutoff", None, cutoff, a_date(), advice, "cutoff")
    advice = Message(
        "formulas-exposure", "half or whole: how much of her last month counts for a woman who leaves."
    )
    start.setting("exposure", None, settings.exposure, one_of(UNEXPOSED), advice, "exposure")
    advice = Message("formulas-confidence", "Between 0 and 1: 0.95 gives 95% limits.")
    start.setting("confidence", None, settings.confidence, between(0.01, 0.9999), advice, "confidence")
    values = [["cutoff", cutoff], ["exposure", settings.exposure], ["confidence", settings.confidence]]
    chosen = Term(f"{_on(start.sheet.title)}$A${top}:$B${start.row - 1}", values)
    start.stamp(NAME, about)
    return chosen


def _shown(table: PlainTable) -> list[Function]:
    """The functions that can give their true answer from this table."""
    left_out = (() if table.gives_range else _NEED_RANGE) + (() if table.gives_errors else _NEED_ERRORS)
    left_out += () if table.gives_likely else ("LIKELY_CONTINUATION",)
    return [function for function in held_functions() if function.name not in left_out]


def _example(function: Function, data: Term, settings: Term) -> Term:
    """The function's declared example, on all of this workbook's data and with its settings."""
    declared = dict(zip((argument.name for argument in function.arguments), function.example, strict=False))
    given: dict[str, Operand] = {
        name: value for name, value in declared.items() if not isinstance(value, Named)
    }
    given |= {"data": data, "where": None, "settings": settings}
    return call(function.name, *(given.get(argument.name) for argument in function.arguments))


def _enter(book: Book, sheet: Worksheet, row: int, column: int, term: Term) -> None:
    """Even one number is entered as an array, or Excel would put @ before the function."""
    book.enter(sheet, row, column, Term(term.text, rows_of(term)))


def _let_a_message_show(sheet: Worksheet, row: int, column: int) -> None:
    """Text runs on over the empty cells to its right only if it is neither wrapped nor aligned."""
    sheet.cell(row, column).alignment = Alignment(vertical="center")


def _add_data(book: Book, table: PlainTable) -> None:
    headings, *rows = table.rows
    widths = [
        min(max(12, *(len(text_of(cell)) + 3 for cell in column if not isinstance(cell, float))), 40)
        for column in zip(*table.rows, strict=True)
    ]
    sheet = writer.new_sheet(book.workbook, DATA_SHEET, widths)
    key.add(book.workbook, stamp.SHEET, stamp.ENTRIES, sheet.title)
    sheet.sheet_view.showGridLines = sheet.print_options.gridLines = True
    writer.put_headings(sheet, 1, [str(heading) for heading in headings])
    centred = Alignment(horizontal="center")
    for row, cells in enumerate(rows, 2):
        for column, cell in enumerate(cells, 1):
            if cell is not None and not isinstance(cell, CellError):
                writer.put(sheet, row, column, cell).alignment = centred
    writer.freeze(sheet, "A2")
    sheet.print_title_rows = "1:1"


def _add_examples(book: Book, examples: list[tuple[Function, Term]]) -> None:
    """Nothing stands to the right of an answer, so that a #USEFX line shows in full."""
    page = Page(
        book.workbook,
        _EXAMPLES_SHEET,
        Message("formulas-examples", "An example of each function"),
        (62, 46, 9, 9, 9),
    )
    page.sheet.page_setup.fitToHeight = 1
    page.paragraph(
        Message(
            "formulas-examples-about",
            "The answers follow the sheet {data}, and the settings on the sheet {start}.",
            data=DATA_SHEET,
            start=labels.START_SHEET,
        )
    )
    _warn_of_made_up_rows(book, page.sheet, page.next_row())
    page.headings(
        [
            Message("formulas-formula", "Formula"),
            Message("formulas-gives", "What it gives"),
            Message("formulas-answer", "Answer"),
            "",
            "",
        ]
    )
    writer.merge(page.sheet, page.row - 1, 3, 2 + _ANSWER_CELLS)
    for function, term in examples:
        row = page.row
        page.line([f"={term.text}", help_messages()[function.name]], words=2)
        dress(page.sheet, row, 3, [[None] * _ANSWER_CELLS])
        _enter(book, page.sheet, row, 3, term)
        _let_a_message_show(page.sheet, row, 3)
    page.sheet.print_area = f"A1:E{page.row - 1}"


def _warn_of_made_up_rows(book: Book, sheet: Worksheet, row: int) -> None:
    """A short table that is pasted over the made-up register leaves the rest of it below."""
    warning = Message(
        "formulas-rows-left",
        "These answers are wrong: made-up rows are still on the sheet {data}. Delete those rows.",
        data=DATA_SHEET,
    )
    made_up = f'COUNTIF({_on(DATA_SHEET)}$A:$A,"{_MADE_UP_ID}*")'
    mixed = f"AND({made_up}>0,{made_up}<COUNTA({_on(DATA_SHEET)}$A:$A)-1)"
    _enter(book, sheet, row, 1, Term(f'IF({mixed},{literal(warning)},"")', ""))
    _let_a_message_show(sheet, row, 1)
    sheet.cell(row, 1).font, sheet.cell(row, 1).border = (
        Font(name=style.BODY.name, bold=True, color="C00000"),
        Border(),
    )


def _add_table(book: Book, function: Function, term: Term) -> None:
    rows = rows_of(term)
    page = Page(book.workbook, function.name, function.name, [12] * max(len(rows[0]), 7))
    page.paragraph(help_messages()[function.name])
    page.paragraph(f"={term.text}", style.BOLD)
    page.gap()
    _enter(book, page.sheet, page.row, 1, term)
    head(page.sheet, page.row, 1, rows[0])
    _let_a_message_show(page.sheet, page.row, 1)
    page.next_row()
    page.repeat_headings()
    # Other data gives more rows and columns, which must not show 15 digits.
    for column in range(1, 27):
        size = page.sheet.column_dimensions[get_column_letter(column)]
        size.width = 12
        size.number_format = page.sheet.cell(page.row, min(column, len(rows[0]))).number_format


def _add_functions(book: Book) -> None:
    """A sheet with no formula and no stamp, so that it can be copied into any workbook."""
    page = Page(
        book.workbook,
        _FUNCTIONS_SHEET,
        Message("formulas-functions", "The xl_usefx functions"),
        (50, 46),
        True,
    )
    page.paragraph(
        Message(
            "formulas-functions-about",
            "Copy this sheet into another workbook, and the functions go with it. An argument in [ ] can be "
            "left out.",
        )
    )
    page.gap()
    page.headings([Message("formulas-function", "Function"), Message("formulas-gives", "What it gives")])
    for function in held_functions():
        arguments = ", ".join(f"[{each.name}]" if each.optional else each.name for each in function.arguments)
        page.line([f"{function.name}({arguments})", help_messages()[function.name]], words=2)
    helps = {
        "data": Message(
            "formulas-data",
            "A table with its headings in the first row: a register (start, stop, reason, and last_seen if you "
            "have it), durations (month, status), or counts (month, and a column for each status).",
        ),
        "reason": Message("formulas-reason", "Why use stopped: {reasons}.", reasons=listed((*REASONS, ALL))),
        "month": help_messages()["month"],
        "where": Message("formulas-where", 'Which women, as in "method=IUD; clinic=North". Default: all.'),
        "settings": Message(
            "formulas-settings-help", 'As in "cutoff=2024-06-30; exposure=whole; confidence=0.9".'
        ),
        "layout": Message("formulas-layout", "summary, or tietze for the columns A to BBB. Default summary."),
    }
    page.gap()
    page.headings([Message("formulas-argument", "Argument"), Message("formulas-takes", "What it takes")])
    for name, text in helps.items():
        page.line([name, text], words=2)
