"""Reading settings as they are given: as text, a two-column range, keywords or a settings file."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from xl_usefx.errors import UsefxError
from xl_usefx.languages.catalogues import ENGLISH
from xl_usefx.messages import Message, bad_input, did_you_mean, in_language, listed, pasted, quoted, spoken
from xl_usefx.output import PathLike
from xl_usefx.reading.grid.cells import Cell, CellError, Grid, cell_of, text_of
from xl_usefx.reading.grid.ranges import is_range, rows_of
from xl_usefx.reading.plan.names import (
    NO_COLUMN,
    OF_A_TABLE,
    OPEN,
    UNUSED,
    Given,
    family_of,
    place_and_name,
    placed,
)
from xl_usefx.reading.plan.settings import SETTINGS, Settings
from xl_usefx.reading.plan.values import FAMILIES, check_methods, read_cutoff, read_value
from xl_usefx.reading.vocabulary.clauses import clauses_of
from xl_usefx.reading.vocabulary.lookup import key_of

FILE_FORMAT = 2
FORMAT_NAME = "format"
_PLAN_FORMAT = re.compile(rf"\s*{FORMAT_NAME}[\s=]+2\b", re.IGNORECASE)
_FORMAT_WITHIN = 10  # rows
# These can name several columns, with | between them. A | at the start adds to the columns that were found.
_OF_SEVERAL_COLUMNS = ("stop", "reason")
_NEED_OTHERS = ("cutoff", "elsewhere")  # they may depend on a later line
_OF_A_METHOD = ("cover", "grace", "quantity", "elsewhere")
_EXAMPLE = "cutoff=2024-06-30; exposure=whole"
_RANGE_HEADINGS = ("setting", "settings", "name")


def given_in(settings: object) -> Given:
    """The settings in a text, a two-column range or a mapping."""
    given: Given = {}
    for name, value in _pairs(settings):
        place, name = place_and_name(name.strip())
        family, dot, word = name.partition(".")
        name = placed(place, family.strip().casefold() + dot + word.strip())
        if value is not None and given.setdefault(name, value) != value:
            raise bad_input(
                "setting-twice",
                "The setting {name} is given twice, with different values. Keep one.",
                name=quoted(name),
            )
    _check_format(given.pop(FORMAT_NAME, FILE_FORMAT))
    return dict(sorted(given.items(), key=lambda pair: bool(place_and_name(pair[0])[0])))


def language_in(given: Given) -> str:
    """The language alone. It is needed for the message about any other setting that is wrong."""
    return settings_of({name: cell for name, cell in given.items() if name == "language"}).language


def given_in_file(path: PathLike) -> Given:
    """The settings in a workbook's first two columns, or in a text file: name = value, and # before a remark."""
    from xl_usefx.reading.grid.files.opening import read_lines  # formulas should not wait for this

    given: Given = {}
    is_plan = False
    for number, line in enumerate(read_lines(path, _holds_settings), 1):
        if isinstance(line, str) and line.lstrip().startswith("#"):
            continue
        is_plan |= bool(_PLAN_FORMAT.match(line if isinstance(line, str) else " ".join(map(text_of, line))))
        try:
            pairs = given_in(line if isinstance(line, str) else [line])
            if OPEN in pairs.values() and not is_plan:
                raise bad_input(
                    "setting-still-open",
                    "The setting {name} is still ?. Fill it in, or delete the line.",
                    name=quoted(next(iter(pairs))),
                )
            settings_of({name: pairs[name] for name in pairs if name.partition(".")[0] not in _NEED_OTHERS})
            given_in([*pairs.items(), *((name, given[name]) for name in pairs if name in given)])
        except UsefxError as error:
            language = language_in(given) if spoken() == ENGLISH else ENGLISH  # `speaking` words the others
            file, why = Path(path).name, error.message
            told = Message(
                "in-settings-line", "{file}, line {number}: {error}", number=number, file=file, error=why
            )
            raise UsefxError(in_language(told, language)) from None
        given |= pairs
    return given_in(given)


def _holds_settings(grid: Grid) -> bool:
    """Our own sheet has a name in any language, so it is known by its format line."""
    first_cells = (grid.row(row)[:1] for row in range(min(grid.height, _FORMAT_WITHIN)))
    return grid.sheet == "Settings" or any(FORMAT_NAME in cells for cells in first_cells)


def settings_of(given: Given) -> Settings:
    """Read and check each value. Those that are about one sheet or file are checked, and then left out."""
    values: dict[str, Any] = {}
    given = {name: cell for name, cell in given.items() if cell != OPEN and _is_about_all(name, cell)}
    for full_name, cell in sorted(given.items(), key=lambda pair: pair[0] == "cutoff"):  # it needs the others
        name, _, word = full_name.partition(".")
        _check_form(full_name, cell)
        if not SETTINGS[name].family:
            values[name] = (
                read_cutoff(cell, Settings(**values)) if name == "cutoff" else read_value(name, cell)
            )
            continue
        key, value = FAMILIES[name](full_name, word, cell)
        if name in _OF_A_METHOD and values.get(name, {}).get(key, value) != value:
            raise bad_input(
                "setting-same-method",
                "Two settings give different values for {name}, because their words mean the same method. "
                "Keep one.",
                name=quoted(f"{name}.{key}"),
            )
        values.setdefault(name, {})[key] = value
    check_methods(values.get("elsewhere", {}), values.get("cover", {}))
    for heading, role in values.get("part", {}).items():
        if role == NO_COLUMN:
            values.setdefault("ignore", {})[key_of(heading)] = True
        elif role in _OF_SEVERAL_COLUMNS:
            columns = values.setdefault("column", {})
            columns[role] = f"{columns.get(role, '')}|{heading}"
        elif role != UNUSED:
            values.setdefault("column", {})[role] = heading
    return Settings(**values, given=frozenset(values))


def _check_form(full_name: str, cell: Cell) -> None:
    name, _, word = full_name.partition(".")
    if name not in SETTINGS:
        raise bad_input(
            "no-such-setting",
            "There is no setting {name}.{suggestion} The settings include {known}.",
            name=quoted(name),
            suggestion=did_you_mean(name, SETTINGS),
            known=listed(list(SETTINGS)[:7], "and"),
        )
    setting = SETTINGS[name]
    if bool(word) != bool(setting.family) and not setting.alone:
        form = f".{setting.family}={setting.form}" if setting.family else "=…"
        raise bad_input(
            "setting-incomplete",
            "The setting {name} is incomplete or unknown. Write {form}",
            name=quoted(full_name),
            form=name + form,
        )
    if isinstance(cell, CellError):
        raise bad_input(
            "setting-is-error",
            "The setting {name} is an error ({error}). Correct its cell.",
            name=pasted(full_name),
            error=quoted(cell),
        )


def _is_about_all(full_name: str, cell: Cell) -> bool:
    place, name = place_and_name(full_name)
    if place:
        settings_of({name: cell})
        if family_of(name) not in OF_A_TABLE:
            raise bad_input(
                "setting-not-of-a-table",
                "The setting {name} is about all the data. Write it without {place}.",
                name=quoted(name),
                place=quoted(f"[{place}]"),
            )
    return not place


def _pairs(settings: object) -> list[tuple[str, Cell]]:
    if isinstance(settings, Mapping):
        pairs = []
        for name, value in settings.items():
            words = [(f".{w}", v) for w, v in value.items()] if isinstance(value, Mapping) else [("", value)]
            pairs += [(f"{name}{word}", cell_of(each)) for word, each in words]
        return pairs
    if is_range(settings):
        rows = ([cell_of(value) for value in row] for row in rows_of(settings))
        return [pair for row in rows for pair in _pairs_in_row(row)]
    cell = cell_of(settings)
    if isinstance(cell, CellError):
        raise bad_input(
            "argument-is-error",
            "{name} is an error ({error}). Correct the cell that it comes from.",
            name="settings",
            error=quoted(cell),
        )
    clauses = clauses_of(text_of(cell), "settings", _EXAMPLE)
    for clause in clauses:
        if clause.operator != "=" or not clause.value:
            raise bad_input(
                "setting-needs-value",
                "The setting {name} needs = and a value, like {example}",
                name=quoted(clause.name),
                example=_EXAMPLE,
            )
    return [(clause.name, cell_of(clause.value)) for clause in clauses]


def _pairs_in_row(row: list[Cell]) -> list[tuple[str, Cell]]:
    name, value = [*row, None, None][:2]
    if name is None and value is None:  # an empty row, or a note beside the settings
        return []
    if not isinstance(name, str):
        raise bad_input(
            "settings-range-name",
            "The settings range has {value} where a name belongs. Put names in its first column and "
            "values in its second.",
            value=quoted(text_of(name)),
        )
    if name.startswith("#") or name.casefold() in _RANGE_HEADINGS:
        return []
    if value is None and ("=" in name or len(row) == 1):
        return _pairs(name)
    if isinstance(value, str) and "=" in name and "=" in value:
        return [pair for cell in row for pair in _pairs(cell)]
    return [(name, value)]


def format_for(whole: bool) -> int:
    """Only a whole plan needs the newest format."""
    return FILE_FORMAT if whole else 1


def _check_format(cell: object) -> None:
    if text_of(cell_of(cell)) not in map(str, range(1, FILE_FORMAT + 1)):
        raise bad_input(
            "settings-newer",
            "These settings are of format {found}, and this release reads format {known}. Install a "
            "newer xl_usefx.",
            found=quoted(cell),
            known=FILE_FORMAT,
        )
