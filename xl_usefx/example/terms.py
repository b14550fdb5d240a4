"""A formula and its value, built together so that the two cannot disagree."""

import operator
from dataclasses import dataclass
from datetime import date
from typing import Any

from xl_usefx.functions import FUNCTIONS
from xl_usefx.functions.declaration import ERROR_MARK
from xl_usefx.reading.grid.cells import text_of

# Each with how tightly it binds.
_OPERATORS = {
    "-": (operator.sub, 1),
    "+": (operator.add, 1),
    "*": (operator.mul, 2),
    "/": (operator.truediv, 2),
    "^": (operator.pow, 3),
}
_TIGHTEST = 4


@dataclass(frozen=True)
class Term:
    """Part of a formula. Its value is one cell's, or rows of them."""

    text: str
    value: Any
    binding: int = _TIGHTEST

    def __add__(self, other: "Operand") -> "Term":
        return _combined(self, "+", other)

    def __sub__(self, other: "Operand") -> "Term":
        return _combined(self, "-", other)

    def __rsub__(self, other: float) -> "Term":
        return _combined(other, "-", self)

    def __mul__(self, other: "Operand") -> "Term":
        return _combined(self, "*", other)

    def __truediv__(self, other: "Operand") -> "Term":
        return _combined(self, "/", other)

    def __pow__(self, other: "Operand") -> "Term":
        return _combined(self, "^", other)

    def at(self, row: int, column: int) -> "Term":
        """One cell of a table, counting from 1."""
        return Term(f"INDEX({self.text},{row},{column})", self.value[row - 1][column - 1])


Operand = Term | str | float | date | None


def call(name: str, *arguments: Operand) -> Term:
    """A call of one of our functions, by its bare name. None is an omitted argument."""
    terms = [_term_of(argument) for argument in arguments]
    text = f"{name}({','.join(term.text for term in terms).rstrip(',')})"
    rows = FUNCTIONS[name].for_cells([term.value for term in terms])
    if str(rows[0][0]).startswith(ERROR_MARK):
        raise ValueError(f"The example {text} gives {rows[0][0]}")
    return Term(text, rows[0][0] if len(rows) == len(rows[0]) == 1 else rows)


def _term_of(value: Operand) -> Term:
    match value:
        case Term():
            return value
        case None:
            return Term("", None)
        case str():
            return Term('"' + value.replace('"', '""') + '"', value)
        case date():
            return Term(f"DATE({value.year},{value.month},{value.day})", value)
    return Term(text_of(float(value)), float(value))


def _combined(first: Operand, sign: str, second: Operand) -> Term:
    left, right = _term_of(first), _term_of(second)
    apply, binding = _OPERATORS[sign]
    before = left.text if left.binding >= binding else f"({left.text})"
    after = right.text if right.binding > binding else f"({right.text})"
    return Term(before + sign + after, apply(left.value, right.value), binding)
