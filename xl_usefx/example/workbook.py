"""The example workbook: every function on made-up data, and the five papers rebuilt with them.

`python templates/regenerate.py` writes it again after a function changes.
"""

from xl_usefx.example.book import Book, Formula
from xl_usefx.example.catalogue import add_catalogue, add_samples, add_table
from xl_usefx.example.papers import PAPERS

__all__ = ["Formula", "example_formulas", "example_workbook"]


def example_workbook() -> bytes:
    """The .xlsx, with the value of every formula stored in it."""
    return _book().to_bytes()


def example_formulas() -> list[Formula]:
    """Every formula of the workbook, with its place and the answer that a host must give."""
    return _book().formulas


def _book() -> Book:
    book = Book("xl_usefx by example")
    for function, term in add_catalogue(book):
        add_table(book, function, term)
    for add_paper in PAPERS:
        add_paper(book)
    add_samples(book)
    return book
