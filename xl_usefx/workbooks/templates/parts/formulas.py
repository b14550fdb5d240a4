"""Writing formulas, and naming cells."""

import re
from collections.abc import Iterator, Mapping, Sequence

from openpyxl.utils import absolute_coordinate, get_column_letter, quote_sheetname
from openpyxl.workbook import Workbook
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.worksheet import Worksheet

from xl_usefx.workbooks import writer

_NAMED_CELLS = "Named cells"
_LIVE = "\ue000"  # around a formula that stands in a sentence
_LONGEST_LITERAL = 255
TOKEN = re.compile(r""""(?:[^"]|"")*"|(?:'[^']*'!)?[\w$.!:{}]+\(?|<>|<=|>=|\S""")


class SharedFormula(ArrayFormula):
    """A formula filled down a column. The file holds its text once, so it is smaller and opens sooner."""

    def __init__(self, index: int, row: int, ref: str, text: str | None, first: "SharedFormula | None"):
        super().__init__(ref, text)
        self.index, self.row, self.first = index, row, first

    def __iter__(self) -> Iterator[tuple[str, str]]:
        yield from (("t", "shared"), ("si", str(self.index)))
        if self.first is None:
            yield "ref", str(self.ref)


def fill_down(sheet: Worksheet, column: int, rows: range, formula: str) -> None:
    """Fill a column with the formula of its first row. A column takes one such formula."""
    letter = get_column_letter(column)
    ref = f"{letter}{rows[0]}:{letter}{rows[-1]}"
    first = SharedFormula(column, rows[0], ref, f"={formula}", None)
    rest = SharedFormula(column, rows[0], ref, None, first)
    for row in rows:
        writer.put_formula(sheet, row, column, first if row == rows[0] else rest)


def reference(sheet: Worksheet, cells: str) -> str:
    return f"{quote_sheetname(sheet.title)}!{absolute_coordinate(cells)}"


def define(name: str, sheet: Worksheet, cells: str) -> None:
    """Give cells a name that holds in the whole workbook."""
    assert isinstance(sheet.parent, Workbook)
    sheet.parent.defined_names[name] = DefinedName(name, attr_text=reference(sheet, cells))


def let(workbook: Workbook, name: str, formula: str) -> None:
    """Give a name to a formula's value, in a cell of a hidden sheet."""
    if _NAMED_CELLS not in workbook:
        hidden_sheet(workbook, _NAMED_CELLS, [24, 100])
        writer.put_headings(workbook[_NAMED_CELLS], 1, ["Name", "Value"])
    sheet = workbook[_NAMED_CELLS]
    row = sheet.max_row + 1
    writer.put(sheet, row, 1, name)
    define(name, sheet, writer.put_formula(sheet, row, 2, formula).coordinate)


def hidden_sheet(workbook: Workbook, name: str, widths: Sequence[float]) -> Worksheet:
    """A sheet of workings. It is not printed, and anyone may unhide it."""
    sheet = writer.new_sheet(workbook, name, widths, landscape=True)
    sheet.sheet_state = "hidden"
    sheet.sheet_view.showGridLines = True
    writer.freeze(sheet, "B2")
    return sheet


def add_columns(
    workbook: Workbook,
    title: str,
    prefix: str,
    count: str,
    numbers: range,
    columns: Mapping[str, str | Sequence[str]],
    step: int = 1,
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
            fill_down(sheet, place, rows, formula.format_map(first))
        else:
            for row, own in zip(rows, formula, strict=True):
                writer.put_formula(sheet, row, place, own.format_map(cells(row)))
        define(f"{prefix}_{name}", sheet, f"{letters[name]}{top + 1 - numbers[0]}:{letters[name]}{rows[-1]}")
    return sheet


def is_slow_to_save(formula: str) -> bool:
    """Calc saves each cell's formula on its own. It takes several times as long if there is an IF or an INDEX
    among more than 32 names, numbers and signs. That counts where a formula is filled down thousands of rows.
    """
    tokens = TOKEN.findall(formula)
    return not {"IF(", "INDEX("}.isdisjoint(tokens) and sum(1 + (it[1:].endswith("(")) for it in tokens) > 32


def quick_to_save(formula: str) -> str:
    """A formula that would be slow to save, with CHOOSE for each IF. It must have no INDEX."""
    if not is_slow_to_save(formula):
        return formula
    tokens, opened = TOKEN.findall(formula), []
    for place, token in enumerate(tokens):
        if token.endswith("("):
            opened.append(token)
            tokens[place] = "CHOOSE(1+NOT(" if token == "IF(" else token
        elif token == ")":
            opened.pop()
        elif token == "," and opened[-1] == "IF(":
            tokens[place], opened[-1] = "),", "CHOOSE("
    return "".join(tokens)


def unwild(text: str) -> str:
    """A formula's text without ? and *, which to MATCH stand for any letters."""
    return f'SUBSTITUTE(SUBSTITUTE({text},"?","¿"),"*","×")'


def alias(workbook: Workbook, name: str, other: str) -> None:
    """Give a second name to the cells that are called `other`."""
    workbook.defined_names[name] = DefinedName(name, attr_text=workbook.defined_names[other].attr_text)


def as_date(day: str) -> str:
    """The formula that writes a day as 2024-06-30. TEXT would need other letters in each language."""
    return '&"-"&'.join([f"YEAR({day})", *(f'RIGHT("0"&{part}({day}),2)' for part in ("MONTH", "DAY"))])


def live(formula: str) -> str:
    """A fact for a `Message`, which `literal` turns into the value of this formula."""
    return f"{_LIVE}{formula}{_LIVE}"


def literal(text: str) -> str:
    """The formula that gives some text or a `Message`, in the language being spoken."""
    terms = []
    for place, part in enumerate(writer.storable(text).split(_LIVE)):
        if place % 2:
            terms.append(part if re.fullmatch(r"\w+", part) else f"({part})")
        else:
            terms += [quoted_text(piece) for piece in _pieces(part)]
    return "&".join(terms) or '""'


def quoted_text(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _pieces(text: str) -> list[str]:
    """Short enough for Excel, even when each quote has been doubled."""
    size = _LONGEST_LITERAL // 2 if '"' in text else _LONGEST_LITERAL
    return [text[start : start + size] for start in range(0, len(text), size)]


def highest_of(tests: Mapping[int, str]) -> str:
    """The highest number whose test holds, or else 0. Each test gives 0 or 1. It is shorter than nested IFs."""
    terms = (
        f"{it if it.startswith(('AND(', 'OR(')) else f'({it})'}*{number}" for number, it in tests.items()
    )
    return f"MAX({','.join(terms)})"


def first_message(cases: Sequence[tuple[str, str]]) -> str:
    """The message of the first test that holds, or else empty text."""
    return first_of([(test, literal(message)) for test, message in cases])


def first_of(cases: Sequence[tuple[str, str]], otherwise: str = '""') -> str:
    """The outcome of the first test that holds, from pairs of a test and its outcome."""
    return "".join(f"IF({test},{outcome}," for test, outcome in cases) + otherwise + ")" * len(cases)
