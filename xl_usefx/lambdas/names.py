"""Every name that the workbook defines: the functions, their steps, and the constants of the Python code."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from importlib.resources import files

from xl_usefx import limits
from xl_usefx.core.confidence import CONFIDENCE
from xl_usefx.core.lifetable import UNEXPOSED, UNSTABLE_BELOW
from xl_usefx.core.likely import ELSEWHERE, FEWEST_REMOVALS, MOST_WITHOUT_FIGURE, SORTS
from xl_usefx.core.paper_columns import COLUMNS
from xl_usefx.core.pearl import UNITS_A_YEAR
from xl_usefx.core.short_formulas import TOLERATED_LOSS
from xl_usefx.core.statuses import REASONS, STATUSES
from xl_usefx.functions import FUNCTIONS
from xl_usefx.functions.data import DEFAULT_MONTH
from xl_usefx.functions.declaration import ERROR_MARK, Function
from xl_usefx.lambdas.compiler import Definition, SourceError, compiled, definitions_in, text_constant
from xl_usefx.lambdas.paper import paper_formula
from xl_usefx.lambdas.texts import CODE_PREFIX, TEXTS
from xl_usefx.lambdas.words import Row, word_lists
from xl_usefx.messages import Message, worded
from xl_usefx.reading.follow.columns.date_columns import FAR_EARLY, FAR_LATE
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.study.silence import ENOUGH_DUE, FEWEST_BACK
from xl_usefx.version import VERSION
from xl_usefx.workbooks.templates.silence import groups

STEP_PREFIX = "ufx."
VERSION_NAME = "USEFX_VERSION"
# Excel also limits a formula to 16,384 bytes in memory, where a list takes over two bytes for each letter.
_LONGEST_LIST = 5_000
_LONGEST_TEXT = 255
_INTERNAL = "Used by the xl_usefx functions. Do not change or delete it."


def stored_names(functions: Mapping[str, Function] = FUNCTIONS) -> list[Definition]:
    """The names as Excel stores them. A function is among them if it has both a source and a declaration."""
    source = _source()
    helps = help_messages()
    public = [
        _public(each, functions[each.name], helps[each.name]) for each in source if each.name in functions
    ]
    steps = [each for each in source if each.name.startswith(STEP_PREFIX)]
    steps += [Definition("ufx.paper_columns", paper_formula()), *_constants()]
    version = Definition(
        VERSION_NAME,
        f"LAMBDA({text_constant(VERSION)})",
        "The release of xl_usefx that wrote these functions.",
    )
    return compiled([*public, version, *(Definition(each.name, each.formula, _INTERNAL) for each in steps)])


def held_functions() -> list[Function]:
    """The functions that the workbook holds, in the order of the manual."""
    written = {each.name for each in _source()}
    return [function for name, function in FUNCTIONS.items() if name in written]


@cache
def help_messages() -> dict[str, Message]:
    """The declarations' help that the workbook shows, by function or argument, in a form that can be translated."""
    functions = held_functions()
    helps = {function.name: function.help for function in functions}
    helps["month"] = next(each.help for f in functions for each in f.arguments if each.name == "month")
    return {name: Message.of(f"formulas-help-{name.lower()}", text, "", {}) for name, text in helps.items()}


def _source() -> list[Definition]:
    paths = sorted(files(__package__).joinpath("source").iterdir(), key=lambda path: path.name)
    return [each for path in paths for each in definitions_in(path.read_text(encoding="utf-8"))]


def _public(body: Definition, function: Function, comment: str) -> Definition:
    """A body under its declared arguments. One that is left out becomes "", as the engines need."""
    formula = body.formula
    for argument in function.arguments:
        name = argument.name
        given = name if name == "data" else f'IF(ISOMITTED({name}), "", {name})'
        formula, uses = re.subn(rf'(?<![\w."]){name}(?![\w"])', given, formula)
        if not uses:
            raise SourceError(f"{function.name} does not use its argument {name}")
    parameters = (f"[{each.name}]" if each.optional else each.name for each in function.arguments)
    return Definition(function.name, f"LAMBDA({', '.join(parameters)}, {formula})", comment)


def _constants() -> Iterator[Definition]:
    """Each is a function with no arguments: only such names are sure to travel with a copied sheet."""
    numbers = {
        "most_cells": limits.GRID_CELLS,
        "most_months": limits.MONTHS,
        "usual_month": DEFAULT_MONTH,
        "usual_confidence": CONFIDENCE,
        "unstable_below": UNSTABLE_BELOW,
        "out_of_sight_months": Settings().out_of_sight,
        "tolerated_loss": TOLERATED_LOSS,
        "fewest_removals": FEWEST_REMOVALS,
        "most_without_figure": MOST_WITHOUT_FIGURE,
        "enough_due": ENOUGH_DUE,
        "fewest_back": FEWEST_BACK,
    }
    lists: dict[str, Sequence[Row]] = {
        "statuses": [(status,) for status in STATUSES],
        "ends_use": [(int(status in REASONS),) for status in STATUSES],
        "unexposed_parts": list(UNEXPOSED.items()),
        "units_a_year": list(UNITS_A_YEAR.items()),
        "method_groups": [(SORTS[sort], ELSEWHERE.get(SORTS[sort], 0)) for sort in groups().values()],
        "far_early": FAR_EARLY,
        "far_late": FAR_LATE,
        "paper_tables": [tuple(column.table for column in COLUMNS)],
        "paper_headings": [tuple(f"{column.letter}: {column.heading}" for column in COLUMNS)],
        "texts": [(text.code.removeprefix(CODE_PREFIX), _error_line(text)) for text in TEXTS],
        **word_lists(),
    }
    for name, number in numbers.items():
        yield Definition(STEP_PREFIX + name, f"LAMBDA({number})")
    for name, rows in lists.items():
        yield from list_definitions(STEP_PREFIX + name, rows)


def _error_line(text: str) -> str:
    """A list in a formula cannot hold a longer text, so a translation that is too long gives way to the English."""
    line = f"{ERROR_MARK} {worded(text)}".replace('"', "`")
    return line if len(line) <= _LONGEST_TEXT else f"{ERROR_MARK} {text}"


def list_definitions(name: str, rows: Sequence[Row]) -> list[Definition]:
    """A list under one name. One that is too long for a formula is stacked from numbered pieces."""
    pieces = [""]
    for row in rows:
        line = ",".join(text_constant(cell) if isinstance(cell, str) else str(cell) for cell in row)
        if len(pieces[-1]) + len(line) > _LONGEST_LIST:
            pieces.append("")
        pieces[-1] += f"{line};"
    formulas = [f"LAMBDA({{{piece[:-1]}}})" for piece in pieces]
    if len(formulas) == 1:
        return [Definition(name, formulas[0])]
    parts = [Definition(f"{name}_{number}", formula) for number, formula in enumerate(formulas, 1)]
    return [Definition(name, f"LAMBDA(VSTACK({', '.join(f'{part.name}()' for part in parts)}))"), *parts]
