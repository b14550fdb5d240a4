"""The `population` argument of the models: a name, beta(a,b), one risk, or a range of groups."""

import re
from typing import Annotated

import numpy as np

from xl_usefx import limits
from xl_usefx.core.models import POTTER_1960, TAICHUNG, TIETZE_1959, Beta, Points, Population
from xl_usefx.errors import UsefxError
from xl_usefx.functions.arguments import number, one_cell
from xl_usefx.functions.declaration import Argument
from xl_usefx.messages import Message, bad_input, did_you_mean, listed, quoted, sentences
from xl_usefx.reading.grid.cells import Cell, Grid, grid_of, text_of
from xl_usefx.reading.grid.ranges import rows_of
from xl_usefx.reading.vocabulary.numbers import number_of

GivenPopulation = Annotated[
    object,
    Argument(
        'How the monthly chance of conceiving varies among women: "taichung", "potter1960", "tietze1959", '
        '"beta(a,b)", one risk for all such as 0.2, or a range with the headings share, risk and '
        "optionally loss (each from 0 to 1).",
        "range",
    ),
]

_NAMED = {"taichung": TAICHUNG, "potter1960": POTTER_1960, "tietze1959": TIETZE_1959}
_FORMS = Message(
    "population-forms",
    "Write {known}; or select a range with the headings share and risk.",
    known=listed([*_NAMED, "beta(a,b)"]),
)
_HEADINGS = {"share": ("share", "shares"), "risk": ("risk", "risks"), "loss": ("loss", "losses")}


def population_of(value: object) -> Population:
    """The population that an argument describes."""
    if isinstance(value, Population):
        return value
    rows = rows_of(value)
    if sum(map(len, rows)) > 1:
        return _from_range(grid_of(rows))
    cell = one_cell(value, "population")
    if cell is None:
        raise UsefxError(
            sentences(Message("argument-missing", "{name} is missing.", name="population"), _FORMS)
        )
    if number_of(cell) is not None:
        return Points(
            [1],
            [
                number(
                    cell, Message("population-as-risk", "population, as every woman's monthly risk,"), most=1
                )
            ],
        )
    return _from_text(text_of(cell))


def _from_text(text: str) -> Population:
    if named := _NAMED.get(re.sub(r"[\s_-]", "", text).casefold()):
        return named
    if not text.casefold().startswith("beta"):
        raise UsefxError(
            sentences(
                Message(
                    "population-unknown",
                    "population is {value}.{suggestion}",
                    value=quoted(text),
                    suggestion=did_you_mean(text, _NAMED),
                ),
                _FORMS,
            )
        )
    brackets = re.fullmatch(r"\s*\((.*)\)", text[len("beta") :])
    parts = brackets[1].split(";" if ";" in text else ",") if brackets else []
    numbers = [number_of(part.strip().replace(",", "."), ".") for part in parts]
    match numbers:
        case [float(a), float(b)]:
            return Beta(a, b)
    raise bad_input(
        "beta-needs-two",
        "population is {value}, but beta needs two numbers. Write beta(3.48, 17.89), or with "
        "decimal commas beta(3,48; 17,89).",
        value=quoted(text),
    )


def _from_range(grid: Grid) -> Points:
    filled = np.flatnonzero(np.any([column.codes for column in grid.columns], axis=0)).tolist()
    if len(filled) > limits.GROUPS + 1:
        raise UsefxError(
            sentences(
                Message("population-too-long", "population has more than {most} rows.", most=limits.GROUPS),
                _FORMS,
            )
        )
    headings = grid.row(filled[0]) if filled else []
    columns, groups = _columns(headings), filled[1:]
    if not groups:
        raise bad_input(
            "population-no-groups", "population has headings but no groups. Select the rows under them too."
        )
    for place, column in enumerate(grid.columns):
        # Labels may stand beside the groups. Numbers under "lost" or "dropout" must not be passed over.
        if place not in columns.values() and any(number_of(column[row]) is not None for row in groups):
            raise bad_input(
                "population-odd-column",
                "population has numbers under the heading {heading}. Give that column the heading "
                "{known}, or leave it out of the range.",
                heading=quoted(text_of(headings[place])),
                known=listed(_HEADINGS),
            )

    def chances(name: str, blank: float | None = None) -> list[float]:
        cells = grid.columns[columns[name]]
        return [
            number(
                cells[row],
                Message("population-cell", "In row {row} of population, {name}", name=name, row=row + 1),
                blank,
                most=1,
            )
            for row in groups
        ]

    return Points(chances("share"), chances("risk"), chances("loss", 0) if "loss" in columns else ())


def _columns(headings: list[Cell]) -> dict[str, int]:
    """Where each of our headings is."""
    columns: dict[str, int] = {}
    for column, cell in enumerate(headings):
        heading = text_of(cell).casefold()
        name = next((name for name, spellings in _HEADINGS.items() if heading in spellings), None)
        if name in columns:
            raise bad_input(
                "population-column-twice", "population has two columns headed {name}. Keep one.", name=name
            )
        if name:
            columns[name] = column
    if missing := [name for name in ("share", "risk") if name not in columns]:
        raise bad_input(
            "population-no-heading",
            "population has no heading {missing} in its first row. Select the range with its "
            "headings: share, risk and optionally loss.",
            missing=listed(missing),
        )
    return columns
