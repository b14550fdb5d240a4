"""The sheets that show every function once, made from the declarations alone."""

from collections.abc import Sequence
from typing import Any

from openpyxl.styles import Font
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from xl_usefx.example.book import Book, dress, head, number_format_for, rows_of
from xl_usefx.example.terms import Term, call
from xl_usefx.functions import FUNCTIONS
from xl_usefx.functions.declaration import Function, Named
from xl_usefx.functions.samples import SAMPLES
from xl_usefx.workbooks import style, writer

_INTRODUCTION = (
    "Each function is used once here, on made-up data: no woman in this workbook is real. "
    "The answers are stored in the file, but calculating them needs the xl_usefx add-in for Excel or "
    "LibreOffice Calc. If you see #NAME?, the add-in is not installed.\n"
    "An answer of several cells is an array formula. To enter one in Calc or an older Excel, select the "
    "cells, type the formula and press Ctrl+Shift+Enter. Where the decimal mark is a comma, type ; between "
    "arguments."
)
_LINK = Font(name="Calibri", size=11, color=style.DARK, underline="single")
_WIDTHS = (25, 54, 46)
_ANSWER_CELLS, _ANSWER_WIDTH = 3, 10
_PRINTED_ROWS = 40
_ONLY_THE_TOP = f"Only the first {_PRINTED_ROWS} rows are printed."
_NARROWEST, _WIDEST, _PORTRAIT = 8, 60, 105
_NARROWEST_SHEET = 80


def add_catalogue(book: Book) -> list[tuple[Function, Term]]:
    """List every function. Return those whose answers need sheets of their own."""
    sheet = writer.new_sheet(book.workbook, "Functions", [*_WIDTHS, *[_ANSWER_WIDTH] * _ANSWER_CELLS], True)
    answer_at, last = len(_WIDTHS) + 1, len(_WIDTHS) + _ANSWER_CELLS
    writer.put_paragraph(sheet, 1, "The xl_usefx functions, by example", last, style.TITLE)
    writer.put_paragraph(sheet, 2, _INTRODUCTION, last)
    writer.put_headings(sheet, 4, ["Function", "What it gives", "Formula", "Answer"])
    writer.merge(sheet, 4, answer_at, last)
    sheet.print_title_rows = "4:4"
    tables = []
    for row, function in enumerate(FUNCTIONS.values(), 5):
        term = _example(function)
        texts = [function.name, function.help, f"={term.text}"]
        for column, text in enumerate(texts, 1):
            writer.put(sheet, row, column, text, style.BOLD if column == 1 else None)
        dress(sheet, row, 1, [[*texts, *[None] * _ANSWER_CELLS]])
        answer = rows_of(term)
        if len(answer) == 1 and len(answer[0]) <= _ANSWER_CELLS:
            book.enter(sheet, row, answer_at, term)
        else:
            link = writer.put_paragraph(sheet, row, "A table: see its own sheet", last, _LINK, answer_at)
            link.alignment = style.CENTRED
            link.hyperlink = Hyperlink(link.coordinate, location=f"{quote_sheetname(function.name)}!A1")
            tables.append((function, term))
    return tables


def add_table(book: Book, function: Function, term: Term) -> None:
    """A sheet for one function whose answer is a table."""
    rows = rows_of(term)
    widths = _widths(rows)
    if sum(widths) < _NARROWEST_SHEET:
        widths.append(_NARROWEST_SHEET - sum(widths))
    sheet = writer.new_sheet(book.workbook, function.name, widths, landscape=sum(widths) > _PORTRAIT)
    writer.put_paragraph(sheet, 1, function.name, len(widths), style.TITLE)
    writer.put_paragraph(sheet, 2, _with_printing_note(function.help, len(rows)), len(widths))
    writer.put_paragraph(sheet, 3, f"={term.text}", len(widths), style.BOLD)
    book.enter(sheet, 5, 1, term)
    head(sheet, 5, 1, rows[0])
    _print_the_top(sheet, 5, len(rows), len(widths))


def add_samples(book: Book) -> None:
    """A sheet and a name for each made-up range. It starts at A1, so that its rows keep their numbers."""
    for name, sample in SAMPLES.items():
        rows: Any = sample.rows()
        widths = _widths(rows)
        sheet = writer.new_sheet(book.workbook, name, [*widths, 2, 24])
        for row, cells in enumerate(rows, 1):
            for column, cell in enumerate(cells, 1):
                writer.put(sheet, row, column, cell)
        head(sheet, 1, 1, rows[0])
        dress(sheet, 2, 1, rows[1:])
        beside = len(widths) + 2
        note = _with_printing_note(f"{sample.about} Formulas call it {name}.", len(rows))
        writer.put(sheet, 2, beside, note, style.BOLD).alignment = style.WRAPPED
        sheet.merge_cells(start_row=2, end_row=10, start_column=beside, end_column=beside)
        area = f"{quote_sheetname(name)}!$A$1:${get_column_letter(len(widths))}${len(rows)}"
        book.workbook.defined_names[name] = DefinedName(name, attr_text=area)
        _print_the_top(sheet, 1, max(len(rows), 10), beside)


def _example(function: Function) -> Term:
    arguments = (
        Term(value.name, SAMPLES[value.name].rows()) if isinstance(value, Named) else value
        for value in function.example
    )
    return call(function.name, *arguments)


def _widths(rows: Sequence[Sequence[object]]) -> list[float]:
    """Room for each column's longest text, and for the longest word of its heading."""
    widths: list[float] = []
    for heading, *cells in zip(*rows, strict=True):
        decimals = number_format_for(cells).partition(".")[2].count("0")
        shown = [f"{cell:.{decimals}f}" if isinstance(cell, float) else str(cell or "") for cell in cells]
        longest = max(map(len, [*str(heading).split(), *shown]), default=0)
        widths.append(min(max(longest + 2, _NARROWEST), _WIDEST))
    return widths


def _with_printing_note(text: str, rows: int) -> str:
    return f"{text} {_ONLY_THE_TOP}" if rows > _PRINTED_ROWS + 1 else text


def _print_the_top(sheet: Worksheet, heading_row: int, rows: int, columns: int) -> None:
    writer.freeze(sheet, f"A{heading_row + 1}")
    sheet.print_area = f"A1:{get_column_letter(columns)}{heading_row + min(rows - 1, _PRINTED_ROWS)}"
    sheet.page_setup.fitToHeight = 1
