"""Two spreadsheet engines that run named LAMBDAs, behind one face. The tests use them too."""

import re
from collections.abc import Sequence
from datetime import date
from math import nan
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time
from typing import Any

import formulon
import ironcalc

from xl_usefx.reading.vocabulary.dates import DAY_ZERO

Rows = list[list[Any]]
_ERRORS = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")


class Engine:
    """A workbook's names, with two empty sheets in place of its own: Data, and one for a formula."""

    seconds = 0.0  # of processor time, in the last calculation

    def fill(self, rows: Sequence[Sequence[Any]]) -> None:
        """Put rows on the sheet Data, in place of what was there. Text such as #N/A becomes that error."""
        self._clear()
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                if cell is not None:
                    self._put(row, column, (cell - DAY_ZERO).days if isinstance(cell, date) else cell)

    def answer(self, formula: str) -> Rows:
        """The cells that a formula fills. #N/A is NaN, and any other error is its text."""
        raise NotImplementedError

    def _clear(self) -> None:
        raise NotImplementedError

    def _put(self, row: int, column: int, cell: Any) -> None:
        raise NotImplementedError


class IronCalc(Engine):
    def __init__(self, xlsx: bytes) -> None:
        model = self.loaded(xlsx)
        sheets = len(model.get_worksheets_properties())
        model.new_sheet()
        for _ in range(sheets):
            model.delete_sheet(0)
        model.add_sheet("Data")
        self._empty = model.to_bytes()
        self._clear()

    @staticmethod
    def loaded(xlsx: bytes) -> Any:
        with TemporaryDirectory() as folder:
            Path(folder, "book.xlsx").write_bytes(xlsx)
            return ironcalc.load_from_xlsx(str(Path(folder, "book.xlsx")))

    @staticmethod
    def value(model: Any, sheet: int, row: int, column: int) -> Any:
        value = model.get_cell_value(sheet, row + 1, column + 1)
        return nan if value == "#N/A" else value

    def answer(self, formula: str) -> Rows:
        self._model.set_user_input(0, 1, 1, f"={formula}")
        began = process_time()
        self._model.evaluate()
        self.seconds = process_time() - began
        cells = [(row, column) for sheet, row, column in self._model.get_all_cells() if sheet == 0]
        filled = [cell for cell in cells if self._model.get_cell_value(0, *cell) is not None]
        height, width = map(max, zip(*filled, strict=True))
        return [[self.value(self._model, 0, row, column) for column in range(width)] for row in range(height)]

    def _clear(self) -> None:
        self._model = ironcalc.load_from_bytes(self._empty)

    def _put(self, row: int, column: int, cell: Any) -> None:
        place = (1, row + 1, column + 1)
        if isinstance(cell, bool) or cell in _ERRORS:
            self._model.set_user_input(*place, str(cell))
        elif isinstance(cell, str):
            self._model.update_cell_with_text(*place, cell)
        else:
            self._model.update_cell_with_number(*place, cell)


class Formulon(Engine):
    def __init__(self, xlsx: bytes) -> None:
        self.book = self.loaded(xlsx)
        sheets = self.book.sheet_count()
        self.book.add_sheet("Formula")
        for _ in range(sheets):
            self.book.remove_sheet(0)
        self.book.add_sheet("Data")

    @staticmethod
    def loaded(xlsx: bytes) -> Any:
        book = formulon.Workbook.load(xlsx)
        # It reads an optional argument as Excel shows it, but not as Excel stores it.
        for name in list(book.iter_defined_names()):
            if "_xlop." in name.formula:
                book.set_defined_name(name.name, re.sub(r"_xlop\.(\w+)", r"[_xlpm.\1]", name.formula))
        return book

    @staticmethod
    def plain(value: Any) -> Any:
        if value.error_code is None:
            return value.to_python()
        return nan if value.error_code == _ERRORS.index("#N/A") else f"#ERROR {value.error_code}"

    def answer(self, formula: str) -> Rows:
        began = process_time()
        values = self.book.evaluate_formula_array(0, 0, 0, formula)
        self.seconds = process_time() - began
        return [[self.plain(value) for value in row] for row in values]

    def _clear(self) -> None:
        self.book.remove_sheet(1)
        self.book.add_sheet("Data")

    def _put(self, row: int, column: int, cell: Any) -> None:
        if cell in _ERRORS:
            self.book.set_error(1, row, column, _ERRORS.index(cell))
        elif isinstance(cell, bool):
            self.book.set_bool(1, row, column, cell)
        elif isinstance(cell, str):
            self.book.set_text(1, row, column, cell)
        else:
            self.book.set_number(1, row, column, cell)


ENGINES = (IronCalc, Formulon)
