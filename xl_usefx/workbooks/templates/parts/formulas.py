"""Writing formulas, and naming cells."""

import re
from collections.abc import Sequence

from openpyxl.utils import absolute_coordinate, quote_sheetname
from openpyxl.workbook import Workbook
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.worksheet import Worksheet

from xl_usefx.workbooks import writer

_NAMED_CELLS = "Named cells"
_LIVE = "\ue000"  # around a formula that stands in a sentence
_LONGEST_LITERAL = 255
TOKEN = re.compile(r""""(?:[^"]|"")*"|(?:'[^']*'!)?[\w$.!:{}]+\(?|<>|<=|>=|\S""")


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


def first_message(cases: Sequence[tuple[str, str]]) -> str:
    """The message of the first test that holds, or else empty text."""
    return first_of([(test, literal(message)) for test, message in cases])


def first_of(cases: Sequence[tuple[str, str]], otherwise: str = '""') -> str:
    """The outcome of the first test that holds, from pairs of a test and its outcome."""
    return "".join(f"IF({test},{outcome}," for test, outcome in cases) + otherwise + ")" * len(cases)
