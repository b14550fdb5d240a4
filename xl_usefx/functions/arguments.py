"""Reading a formula's arguments: one cell or a range, typed by hand, with a message for each mistake."""

from collections.abc import Callable, Sequence
from math import inf
from typing import TypeVar

from xl_usefx import limits
from xl_usefx.core.checks import not_a_choice, per_cent_hint
from xl_usefx.errors import UsefxError
from xl_usefx.functions.declaration import Answer, Table, Value
from xl_usefx.messages import Message, bad_input, did_you_mean, listed, quoted, sentences
from xl_usefx.reading.grid.cells import Cell, CellError, cell_of, text_of
from xl_usefx.reading.grid.ranges import is_range, rows_of
from xl_usefx.reading.vocabulary.numbers import number_of

_Word = TypeVar("_Word", bound=str)


def one_cell(value: object, name: str) -> Cell:
    """An argument that must be a single cell, and not an error. None where it is omitted or blank."""
    if is_range(value):
        cells = [cell for row in rows_of(value) for cell in row]
        if len(cells) > 1:
            raise bad_input(
                "range-for-a-cell",
                "{name} is a range of {cells:,} cells. Give one cell or value.",
                name=name,
                cells=len(cells),
            )
        value = cells[0] if cells else None
    cell = cell_of(value)
    if isinstance(cell, CellError):
        raise error_cell(name, cell, 80)
    return cell


def error_cell(name: str, cell: CellError, most: int) -> UsefxError:
    return bad_input(
        "argument-is-error",
        "{name} is an error ({error}). Correct the cell that it comes from.",
        name=name,
        error=quoted(cell, most),
    )


def number(
    value: object, name: str, default: float | None = None, least: float = 0, most: float = inf
) -> float:
    """A number from `least` to `most`. With no default, it must be given."""
    cell = one_cell(value, name)
    if cell is None and default is not None:
        return default
    found = number_of(cell)
    if found is not None and least <= found <= most:
        return found
    if found is not None:
        raise UsefxError(_out_of_range(name, found, least, most))
    if cell is None:
        fault = Message("argument-missing", "{name} is missing.", name=name)
    else:
        fault = Message(
            "argument-not-a-number",
            "{name} is {value}, which is not a number.",
            name=name,
            value=quoted(text_of(cell)),
        )
    if most == inf:
        remedy = Message("give-number-from", "Give a number, {least:,g} or more.", least=least)
    else:
        remedy = Message(
            "give-number-between", "Give a number, from {least:,g} to {most:,.10g}.", least=least, most=most
        )
    raise UsefxError(sentences(fault, remedy))


def _out_of_range(name: str, number: float, least: float, most: float) -> str:
    if most == inf:
        return Message(
            "number-too-small",
            "{name} is {value}, but must be {least:,g} or more.",
            name=name,
            least=least,
            value=text_of(number),
        )
    fault = Message(
        "number-out-of-range",
        "{name} is {value}, but must be from {least:,g} to {most:,.10g}.",
        name=name,
        least=least,
        most=most,
        value=text_of(number),
    )
    return sentences(fault, per_cent_hint(number)) if most == 1 < number <= 100 else fault


def whole_number(
    value: object, name: str, default: int | None = None, least: int = 1, most: int = limits.MONTHS
) -> int:
    """A whole number; by default, one that can be an ordinal month."""
    found = number(value, name, default, least, most)
    if found != int(found):
        raise bad_input(
            "number-not-whole",
            "{name} is {found:g}, but must be a whole number, such as {near}.",
            name=name,
            found=found,
            near=max(round(found), least),
        )
    return int(found)


def choice(value: object, name: str, options: Sequence[_Word]) -> _Word:
    """One of `options`, whatever its case. The first is the default."""
    cell = one_cell(value, name)
    if cell is None:
        return options[0]
    typed = text_of(cell)
    for option in options:
        if _plain(option) == _plain(typed):
            return option
    raise not_a_choice(name, typed, options, did_you_mean(typed, options))


def _plain(word: str) -> str:
    return word.casefold().replace("_", "-").replace(" ", "-")


def for_each(answer: Callable[..., float], **arguments: object) -> Answer:
    """`answer` of single cells; or, where arguments are ranges, a grid of answers.

    A row and a column cross, as in a spreadsheet's own array formulas, and ranges of one shape pair off.
    A blank cell of a range gives a blank answer, not the default's.
    """
    ranges = {name: rows_of(value) for name, value in arguments.items() if is_range(value)}
    ranges = {name: rows for name, rows in ranges.items() if sum(map(len, rows)) > 1}
    if not ranges:
        return answer(*arguments.values())
    height = max(len(rows) for rows in ranges.values())
    width = max(len(row) for rows in ranges.values() for row in rows)
    if height * width > limits.GRID_CELLS:
        raise bad_input(
            "ranges-too-large",
            "{names}: there are more than {most:,} cells. Select fewer.",
            names=listed(ranges, "and"),
            most=limits.GRID_CELLS,
        )
    if any(
        len(rows) not in (1, height) or {*map(len, rows)} not in ({1}, {width}) for rows in ranges.values()
    ):
        raise bad_input(
            "ranges-do-not-fit",
            "The ranges for {names} do not fit together. Give a row and a column.",
            names=listed(ranges, "and"),
        )

    def answer_at(row: int, column: int) -> Value:
        picked = {name: rows[row % len(rows)][column % len(rows[0])] for name, rows in ranges.items()}
        return "" if None in map(cell_of, picked.values()) else answer(*(arguments | picked).values())

    grid: Table = [[answer_at(row, column) for column in range(width)] for row in range(height)]
    return grid
