"""Hidden sheets whose columns each have one formula, and the two ways to store such a formula."""

import re
from collections.abc import Iterator, Mapping, Sequence

from openpyxl.utils import get_column_letter
from openpyxl.workbook import Workbook
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.worksheet import Worksheet

from xl_usefx.workbooks import writer
from xl_usefx.workbooks.templates.parts.formulas import TOKEN, define, hidden_sheet

# In an array formula these take each row on its own. The next do not, in some spreadsheet, and are rewritten.
_BY_ROW = ("", "IF", "ABS", "INT", "LN", "EXP", "SQRT", "YEAR", "MONTH", "DAY", "ISNUMBER")
_REWRITTEN = ("AND", "OR", "MIN", "MAX", "MOD")
_CELL = re.compile(r"\$([A-Z]+)(\d+)")


class FilledDown(ArrayFormula):
    """One cell of a column that has one formula. The file holds its text once, so it is smaller and opens sooner."""

    def __init__(self, row: int, formula: str, text: str | None, **attributes: str):
        super().__init__(attributes.get("ref", ""), text)
        self.row, self.formula, self._attributes = row, formula, attributes  # as it reads in the first row

    def __iter__(self) -> Iterator[tuple[str, str]]:
        return iter(self._attributes.items())


def fill_down(sheet: Worksheet, column: int, rows: range, formula: str, as_array: bool = False) -> None:
    """Fill a column with the formula of its first row. A column takes one such formula.

    `as_array` stores it as one array formula, if it can be. Calc opens and saves that several times as fast, but
    calculates all of it after any change.
    """
    top, letter = rows[0], get_column_letter(column)
    ref, array = f"{letter}{top}:{letter}{rows[-1]}", as_array and over_all_rows(formula, rows)
    shared = {} if array else {"t": "shared", "si": str(column)}
    first = FilledDown(top, formula, f"={array or formula}", **{"t": "array", **shared, "ref": ref})
    rest = FilledDown(top, formula, None, **shared)
    for row in rows:
        writer.put_formula(sheet, row, column, first if row == top else rest)


def over_all_rows(formula: str, rows: range) -> str | None:
    """The array formula that gives what the first row's gives when filled down. It may use only its own row,
    and names of single cells.
    """
    calls: list[tuple[str, list[str]]] = [("", [""])]  # those that are open, each with its arguments so far
    for token in TOKEN.findall(formula):
        if token.endswith("("):
            if token[:-1] not in (*_BY_ROW, *_REWRITTEN):
                return None
            calls.append((token[:-1], [""]))
        elif token == ",":
            calls[-1][1].append("")
        else:
            if token == ")":
                token = _by_row(*calls.pop())
            elif (cell := _CELL.fullmatch(token)) and int(cell[2]) == rows[0]:
                token = f"{cell[1]}{rows[0]}:{cell[1]}{rows[-1]}"
            elif token.startswith("$"):
                return None
            calls[-1][1][-1] += token
    return calls[0][1][0]


def _by_row(function: str, arguments: list[str]) -> str:
    if function in _BY_ROW:
        return f"{function}({','.join(arguments)})"
    if function == "AND":
        return f"({'*'.join(f'({it})' for it in arguments)}<>0)"
    if function == "OR":
        return f"({'+'.join(f'ABS(1*({it}))' for it in arguments)}>0)"
    if function == "MOD":
        return "({0}-({1})*INT(({0})/({1})))".format(*arguments)
    first, *others = arguments
    other = _by_row(function, others) if others[1:] else others[0]
    return f"IF({first}{'<' if function == 'MIN' else '>'}{other},{first},{other})"


def add_columns(
    workbook: Workbook,
    title: str,
    prefix: str,
    count: str,
    numbers: range,
    columns: Mapping[str, str | Sequence[str]],
    step: int = 1,
    as_arrays: bool = False,
) -> Worksheet:
    """A hidden sheet of formulas, beside a column of `numbers` that is called `count`.

    A column has one formula that is filled down, or one for each row. It is named as `prefix_day`, in which the
    place of a cell is its number. In a formula, {day} is that column's cell in the same row; {day_before} and
    {day_after} are `step` rows away, and {day_above} is the cells between this one and the one before.
    """
    sheet = hidden_sheet(workbook, title, [14] * (len(columns) + 1))
    writer.put_headings(sheet, 1, [count, *(f"{prefix}_{name}" for name in columns)])
    # Numbers from 1 have blank rows above them. Numbers from 2 are those of their own rows.
    top = 2 + step if numbers[0] == 1 else numbers[0]
    rows = range(top, top + len(numbers))
    for row, number in zip(rows, numbers, strict=True):
        writer.put(sheet, row, 1, number)
    letters = {name: get_column_letter(place) for place, name in enumerate([count, *columns], 1)}

    def cells(row: int) -> dict[str, str]:
        sides = {"": f"@{row}", "_before": f"@{row - step}", "_after": f"@{row + step}"}
        sides["_above"] = f"@{row - step + 1}:@{row - 1}"
        return {
            name + side: it.replace("@", f"${letters[name]}")
            for name in letters
            for side, it in sides.items()
        }

    first = cells(top)
    for place, (name, formula) in enumerate(columns.items(), 2):
        if isinstance(formula, str):
            fill_down(sheet, place, rows, formula.format_map(first), as_arrays)
        else:
            for row, own in zip(rows, formula, strict=True):
                writer.put_formula(sheet, row, place, own.format_map(cells(row)))
        define(f"{prefix}_{name}", sheet, f"{letters[name]}{top + 1 - numbers[0]}:{letters[name]}{rows[-1]}")
    return sheet
