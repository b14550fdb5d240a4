"""The stamp that marks a workbook as one of our templates, and reading a filled template back.

All that is read stands in cells, so it survives saving as .ods or .xls, and the ribbon can send it.
Filled templates are kept for years: every label, code and sheet name here must go on being understood.

Format 1 is in English, and is read by its labels. Format 2 is in any language. Its settings have codes in a hidden
column. A hidden sheet, the key, gives the meaning of each of its own words, in the English of format 1.
Format 3 adds the template visits, columns of formulas that are not data, and settings such as `cover.dmpa`.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from xl_usefx.core.paper_columns import COUNTED
from xl_usefx.messages import Message, bad_input, quoted
from xl_usefx.reading.follow.kinds.visits.names import is_called
from xl_usefx.reading.grid.cells import Cell, Column, Grid, column_of, grid_of, text_of
from xl_usefx.reading.plan.habits import ENDS, OFF, REPEATS
from xl_usefx.reading.vocabulary.clauses import as_typed
from xl_usefx.reading.vocabulary.headings import roles_of
from xl_usefx.reading.vocabulary.lookup import meaning_of
from xl_usefx.reading.vocabulary.methods import method_of_word
from xl_usefx.reading.vocabulary.qualifiers import has_mark
from xl_usefx.reading.vocabulary.reasons import status_of
from xl_usefx.reading.vocabulary.visit_types import visit_type_of

FORMAT_VERSION = 3
# The other templates have not changed since format 2, so that an earlier release still reads them.
_OF_FORMAT_3 = ("visits", "clinic")

# Labels in column A, each with its value in column B.
NAME_LABEL = "xl_usefx template"
VERSION_LABEL = "Format version"
_SETTING_LABELS = {
    "cutoff": "Cutoff date",
    "where": "Method",
    "exposure": "Exposure",
    "confidence": "Confidence level",
    "analysis": "Analysis",
    "years": "Years",
    "out_of_sight": "Months with no news",
    "elsewhere": "Elsewhere",
}
_OF_A_METHOD = re.compile(r"(cover|elsewhere)\.\w+")
ALL_METHODS = "All methods"

CODE_COLUMN = 3  # D
KEY_HEADINGS = ("xl_usefx key", "meaning", "word")
# The place of a word in the key is one of these, or the code of a setting, or the heading of a column of entries.
SHEET, HEADING, SUM_ROW = "sheet", "heading", "sum_row"
CALCULATED = "calculated"  # the place of the heading of a column of formulas
ENTRIES = "entries"  # the meaning of a sheet
# By place, the meaning of each word.
_Key = dict[str, dict[str, str]]

COUNTS_SHEET = "III-1"
# The sheet of each template on which people type, in format 1. `paper` is filled in by pencil.
_ENTRY_SHEETS = {
    "tietze-lewit": COUNTS_SHEET,
    "clinic": "Register",
    "visits": "Visits",
    "follow-up": "Entries",
    "formulas": "Data",
}
# Rows of table III/1 that hold sums, and the heading over the rows for months past the table's end.
_SUM_ROWS = ("Later", "Total", "Later month")
LATER_LABEL = Message("paper-row-later", "Later")
TOTAL_LABEL = Message("paper-row-total", "Total")

_STAMP_ROWS = 100
_UNNAMED = Message("the-workbook", "The workbook")


@dataclass(frozen=True)
class FilledTemplate:
    name: str
    version: int
    grid: Grid  # the entries, under plain headings and in their true rows
    settings: dict[str, Cell]  # those chosen in the workbook, under the names of our settings

    @property
    def when_alone(self) -> dict[str, Cell]:
        """The clinic template's own formulas count each row, and we must agree with them. Pooled files may overlap."""
        return {f"habit.{REPEATS}": OFF, f"habit.{ENDS}": OFF} if self.name == "clinic" else {}


def open_template(grids: Sequence[Grid]) -> FilledTemplate | None:
    """What was entered in one of our templates, given the sheets of a workbook. None for any other."""
    fronts = ((grid, _labelled(grid, by)) for by in (CODE_COLUMN, 0) for grid in grids)
    stamped = next((front for front in fronts if NAME_LABEL in front[1]), None)
    if stamped is None:
        return None
    front, cells = stamped
    file = front.file or _UNNAMED
    name, version = text_of(cells[NAME_LABEL]), _version(cells.get(VERSION_LABEL), file)
    if name not in _ENTRY_SHEETS:
        raise bad_input(
            "template-without-entries",
            "{file} is the template {name}, which holds no entries to read. Type the counts into the "
            "template tietze-lewit.",
            file=file,
            name=quoted(name),
        )
    key = _key(grids, file) if version > 1 else {}
    sheet = next(iter(key.get(SHEET, ())), _ENTRY_SHEETS[name])
    grid = next((grid for grid in grids if as_compared(grid.sheet) == as_compared(sheet)), None)
    if grid is None:
        raise bad_input(
            "template-sheet-gone",
            "{file} has no sheet {name}. Give the sheet of entries that name again.",
            file=file,
            name=quoted(sheet),
        )
    entries = _counts(grid, key) if name == "tietze-lewit" else _understood(grid, key)
    meant = {code: _meant(cell, key.get(text_of(code), {})) for code, cell in cells.items()}
    return FilledTemplate(name, version, entries, _chosen(meant))


def format_of(name: str) -> int:
    """The format in which a template is written."""
    return FORMAT_VERSION if name in _OF_FORMAT_3 else 2


def as_compared(word: str) -> str:
    """A word as the templates' formulas compare it: capitals and extra spaces do not matter."""
    return " ".join(word.lower().split())


def _labelled(grid: Grid, by: int) -> dict[Cell, Cell]:
    """The values in column B, by what stands beside each in another column."""
    if len(grid.columns) <= max(by, 1):
        return {}
    return {grid.columns[by][row]: grid.columns[1][row] for row in range(min(grid.height, _STAMP_ROWS))}


def _key(grids: Sequence[Grid], file: str) -> _Key:
    grid = next((grid for grid in grids if grid.height and tuple(grid.row(0)[:3]) == KEY_HEADINGS), None)
    if grid is None:
        raise bad_input(
            "template-key-gone",
            "{file} has lost its hidden sheet xl_usefx, which is needed to read it. Copy the entries into"
            " a new template.",
            file=file,
        )
    key: _Key = {}
    for row in range(1, grid.height):
        place, meaning, word = map(text_of, grid.row(row)[:3])
        key.setdefault(place, {})[word] = meaning
    return key


def _meant(cell: Cell, meanings: Mapping[str, str]) -> Cell:
    typed = as_compared(cell) if meanings and isinstance(cell, str) else None
    return next((meaning for word, meaning in meanings.items() if as_compared(word) == typed), cell)


def _understood(grid: Grid, key: _Key) -> Grid:
    """The entries, with its meaning in place of each word that the reader would take in another way.

    The other words stay, so that messages and reports quote what people see in their file.
    """
    if HEADING not in key:
        return grid
    return replace(grid, columns=tuple(_understood_column(column, key) for column in grid.columns))


def _understood_column(column: Column, key: _Key) -> Column:
    if column[0] in key.get(CALCULATED, ()):
        return column_of([None] * len(column.codes))
    heading = _meant(column[0], key[HEADING])
    if not isinstance(heading, str) or heading not in key[HEADING].values():
        return column
    shown = column[0] if roles_of(heading) and _part(heading) == _part(text_of(column[0])) else heading
    words = {word: meant for word, meant in key.get(heading, {}).items() if not _alike(word, meant)}
    if shown == column[0] and not words:
        return column
    distinct = column_of([*(_meant(cell, words) for cell in column.values), shown])
    codes = distinct.codes[column.codes]
    codes[0] = distinct.codes[-1]
    return Column(codes, distinct.values).take(slice(None))


def _part(heading: str) -> tuple[object, ...]:
    return roles_of(heading), has_mark(heading, "ending")


def _alike(word: str, meant: str) -> bool:
    """Whether the reader takes a word for its meaning."""
    one, other = ((status_of(it, {}), meaning_of(it, "answers"), visit_type_of(it)) for it in (word, meant))
    same_method = not method_of_word(meant) or (is_called(word, meant) and is_called(meant, word))
    return one == other and same_method


def _version(cell: Cell, file: str) -> int:
    if not text_of(cell).isdecimal():
        raise bad_input(
            "template-no-version",
            "{file}: {label} is {value}, which is not a version. Copy the entries into a new template.",
            file=file,
            label=quoted(VERSION_LABEL),
            value=quoted(text_of(cell)),
        )
    version = int(text_of(cell))
    if version > FORMAT_VERSION:
        raise bad_input(
            "template-newer",
            "{file} is a template of format {version}, and this release reads up to format {known}. "
            "Install a newer xl_usefx.",
            file=file,
            version=version,
            known=FORMAT_VERSION,
        )
    return version


def _chosen(cells: dict[Cell, Cell]) -> dict[str, Cell]:
    # A setting's code is its name. So is its label in the template formulas.
    labels = [(name, label) for name, usual in _SETTING_LABELS.items() for label in (usual, name)]
    labels += [(code, code) for code in cells if isinstance(code, str) and _OF_A_METHOD.fullmatch(code)]
    settings = {name: cells[label] for name, label in labels if cells.get(label) is not None}
    method = text_of(settings.pop("where", ALL_METHODS))
    if method.casefold() != ALL_METHODS.casefold():
        settings["where"] = f"method={as_typed(method)}"
    return settings


def _counts(grid: Grid, key: _Key) -> Grid:
    """Table III/1 as a plain counts table: the rows that people type in, and nothing else."""
    width = 1 + len(COUNTED)
    rows = [grid.row(index)[:width] for index in range(grid.height)]
    letters: list[Cell] = ["A", *COUNTED]
    if letters not in rows:
        raise bad_input(
            "template-letters-gone",
            "{file}, sheet {sheet}: the row of letters A to G is gone, or columns were moved. Copy "
            "the counts into a new template.",
            file=grid.file or _UNNAMED,
            sheet=quoted(grid.sheet),
        )
    top = rows.index(letters)
    sums = key.get(SUM_ROW, _SUM_ROWS)
    typed = [[] if row[0] in sums or set(row[1:]) == {None} else row for row in rows[top + 1 :]]
    table = grid_of([*[[]] * top, ["month", *COUNTED.values()], *typed])
    return replace(grid, columns=table.columns, height=table.height)
