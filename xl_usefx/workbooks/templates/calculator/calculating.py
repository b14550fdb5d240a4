"""Calculates a template's own formulas, so that their values can be stored without a spreadsheet.

The stored values then come from the formulas themselves, and no rule is written a second time in Python.
This is no general engine: it knows what the templates use, and tests hold it to two real ones.
"""

import re
from datetime import date
from math import nan

from openpyxl.cell.cell import Cell
from openpyxl.utils import column_index_from_string
from openpyxl.utils.datetime import to_excel
from openpyxl.workbook import Workbook

from xl_usefx.workbooks.stored import Value
from xl_usefx.workbooks.templates.calculator.parsing import Calculation, parse
from xl_usefx.workbooks.templates.calculator.values import Area, Failure, Result, Scalar, scalar
from xl_usefx.workbooks.templates.parts.formulas import SharedFormula

_CORNER = re.compile(r"\$?([A-Z]+)(\$?)(\d*)")
_Place = tuple[str, int, int]  # sheet, row, column


class Calculator:
    """The values of a finished workbook."""

    def __init__(self, workbook: Workbook) -> None:
        self._names = {name: str(defined.attr_text) for name, defined in workbook.defined_names.items()}
        self._heights = {sheet.title: sheet.max_row for sheet in workbook.worksheets}
        self._formulas: dict[_Place, Cell] = {}
        self._values: dict[_Place, Scalar | Failure] = {}
        self._areas: dict[tuple[str, range, range], Area] = {}
        self._shared: dict[SharedFormula, Calculation] = {}
        for sheet in workbook.worksheets:
            # iter_rows would make a cell for every gap, and each would then be written to the file.
            for (row, column), cell in sheet._cells.items():
                if not isinstance(cell, Cell):
                    continue
                if cell.data_type == "f":
                    self._formulas[sheet.title, row, column] = cell
                else:
                    self._values[sheet.title, row, column] = _constant(cell)

    def named(self, name: str) -> list[Scalar | Failure]:
        """The cells under a defined name, column by column."""
        area = self._reference("", name)(0)
        assert isinstance(area, Area)
        return area.cells

    def stored(self) -> dict[str, dict[str, Value]]:
        """The value of every formula, by sheet and cell."""
        values: dict[str, dict[str, Value]] = {}
        for place in sorted(self._formulas):
            value = self._value(place)
            cells = values.setdefault(place[0], {})
            cells[self._formulas[place].coordinate] = nan if isinstance(value, Failure) else value
        return values

    def _value(self, place: _Place) -> Scalar | Failure:
        if place not in self._values and place in self._formulas:
            try:
                value = scalar(self._calculated(place))
                self._values[place] = 0.0 if value is None else value
            except Failure as failure:
                self._values[place] = failure
        return self._values.get(place)

    def _calculated(self, place: _Place) -> Result:
        sheet, row, _ = place
        formula = self._formulas[place].value
        if not isinstance(formula, SharedFormula):
            return self._parsed(str(formula), sheet, row)(0)
        first = formula.first or formula
        if first not in self._shared:
            self._shared[first] = self._parsed(str(first.text), sheet, first.row)
        return self._shared[first](row - first.row)

    def _parsed(self, formula: str, sheet: str, row: int) -> Calculation:
        return parse(formula, row, lambda token: self._reference(sheet, token))

    def _reference(self, home: str, token: str) -> Calculation:
        title, _, address = self._names.get(token, token).rpartition("!")
        sheet = title.strip("'") or home
        corners = [_CORNER.fullmatch(corner) for corner in address.split(":")]
        if not (corners[0] and corners[-1]):
            raise NameError(token)
        (left, top_fixed, top), (right, bottom_fixed, bottom) = corners[0].groups(), corners[-1].groups()
        columns = range(column_index_from_string(left), column_index_from_string(right) + 1)
        first, last = int(top or 1), int(bottom or self._heights[sheet])
        top_moves, bottom_moves = bool(top and not top_fixed), bool(bottom and not bottom_fixed)
        if len(corners) == 1:
            return lambda down: Area([[self._value((sheet, first + down * top_moves, columns.start))]])
        return lambda down: self._area(
            sheet, range(first + down * top_moves, last + down * bottom_moves + 1), columns
        )

    def _area(self, sheet: str, rows: range, columns: range) -> Area:
        if (sheet, rows, columns) not in self._areas:
            cells = [[self._value((sheet, row, column)) for row in rows] for column in columns]
            self._areas[sheet, rows, columns] = Area(cells)
        return self._areas[sheet, rows, columns]


def _constant(cell: Cell) -> Scalar | Failure:
    value = cell.value
    if cell.data_type == "e":
        return Failure(value)
    if isinstance(value, date):
        return float(to_excel(value))  # type: ignore[no-untyped-call]
    if value is None or isinstance(value, str | bool):
        return value
    assert isinstance(value, int | float)
    return float(value)
