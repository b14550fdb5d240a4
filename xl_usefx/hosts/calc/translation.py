"""From what Calc sends to what the functions take, and back."""

from collections.abc import Sequence
from datetime import date
from math import isfinite
from typing import Any

from xl_usefx.functions import FUNCTIONS
from xl_usefx.functions.declaration import Argument, Function, Table, Value, WithKeywords, in_cells, marked
from xl_usefx.messages import Message, in_language, leaves, sentences
from xl_usefx.reading.grid.cells import CellError
from xl_usefx.reading.vocabulary.dates import DAY_ZERO, DAY_ZERO_1904

_LAST_DAY_NUMBER = 100_000  # a larger number is a date typed as digits: 20240115
_ERROR_IN_ARRAY = CellError(Message("error-in-array", "an error within an array"))
_NEWER = Message("addin-newer", "The add-in is newer than its Python. Run the xl_usefx installer again.")

# None is shown as #N/A.
Shown = float | str | None


def answer(name: str, sent: Sequence[Any], day_zero: date) -> list[list[Shown]]:
    """The rows for a formula, in a document that numbers its days from `day_zero`."""
    function = FUNCTIONS.get(name)
    if function is None or len(sent) > len(function.arguments):
        return [[marked(_NEWER)]]
    sent = [*sent, *[None] * (len(function.arguments) - len(sent))]
    values = [
        _value(argument, value, day_zero) for argument, value in zip(function.arguments, sent, strict=True)
    ]
    names = [argument.name for argument in function.arguments]
    if "settings" in names and day_zero != DAY_ZERO:
        # Only the reader knows which columns of a range hold dates.
        if day_zero != DAY_ZERO_1904:
            return [[_unusual_days(day_zero)]]
        place = names.index("settings")
        values[place] = WithKeywords(values[place], {"epoch": "1904"})
    rows = _with_hint(function.answer_to(values), function, sent, function.language_in(values))
    return [[_shown(value, day_zero) for value in row] for row in in_cells(rows)]


def _value(argument: Argument, sent: Any, day_zero: date) -> object:
    shift = (day_zero - DAY_ZERO).days if argument.takes == "date" else 0
    if not isinstance(sent, dict):
        blank = sent == "" or (sent == 0 and argument.takes != "number")
        return None if blank else _cell(sent, shift)
    rows = [[_cell(cell, shift) for cell in row] for row in sent["rows"]]
    if argument.takes != "range":  # each cell has an answer of its own, so the shape matters
        rows += [[None] * len(rows[0])] * (sent["height"] - len(rows))
    return rows


def _cell(sent: Any, shift: int) -> object:
    if not isinstance(sent, float):
        return sent or None
    if not isfinite(sent):  # Calc's form of an error within an array; the reader would take it for a blank
        return _ERROR_IN_ARRAY
    return sent + shift if sent < _LAST_DAY_NUMBER else sent


def _shown(value: Value, day_zero: date) -> Shown:
    if isinstance(value, str):
        return value
    if isinstance(value, date):
        return float(value.toordinal() - day_zero.toordinal())
    return float(value) if isfinite(value) else None


def _with_hint(rows: Table, function: Function, sent: Sequence[Any], language: str) -> Table:
    """Where a 0 was refused, say that it may have been a blank cell. Calc sends the two alike."""
    first = rows[0][0]
    refused = {message.facts.get("name") for message in leaves(first, Message)}
    for argument, value in zip(function.arguments, sent, strict=True):
        if value == 0 and argument.name in refused and isinstance(first, str):
            return [
                [
                    sentences(
                        first,
                        in_language(Message("blank-as-zero", "Calc sends a blank cell as 0."), language),
                    )
                ]
            ]
    return rows


def _unusual_days(day_zero: date) -> str:
    return marked(
        Message(
            "unusual-day-zero",
            "This file counts its days from {day_zero}, so its dates would be read wrongly. Copy the "
            "data into a new spreadsheet, and check the dates there.",
            day_zero=day_zero,
        )
    )
