"""From a formula's text to a function that calculates it."""

from collections.abc import Callable

from xl_usefx.workbooks.templates.calculator.functions import FUNCTIONS, OPERATORS
from xl_usefx.workbooks.templates.calculator.values import Failure, Result, number, scalar
from xl_usefx.workbooks.templates.parts.formulas import TOKEN

# Takes how many rows below its first cell a shared formula is being calculated.
Calculation = Callable[[int], Result]


def parse(formula: str, row: int, reference: Callable[[str], Calculation]) -> Calculation:
    """`row` is where the formula stands, and `reference` finds a cell, a range or a name."""
    parser = _Parser(formula, row, reference)
    calculation = parser.expression()
    parser.expect("")
    return calculation


class _Parser:
    def __init__(self, formula: str, row: int, reference: Callable[[str], Calculation]) -> None:
        self._formula, self._row, self._reference = formula, row, reference
        self._tokens = ["", *reversed(TOKEN.findall(formula.removeprefix("=")))]

    def expect(self, token: str) -> None:
        if self._tokens.pop() != token:
            raise SyntaxError(self._formula)

    def expression(self, level: int = 0) -> Calculation:
        if level == len(OPERATORS):
            return self._operand()
        left = self.expression(level + 1)
        while operation := OPERATORS[level].get(self._tokens[-1]):
            self._tokens.pop()
            left = _applied(operation, [left, self.expression(level + 1)])
        return left

    def _operand(self) -> Calculation:
        token = self._tokens.pop()
        if token == "-":
            return _applied(lambda value: -number(value), [self._operand()])
        if token == "(":
            (inner,) = self._arguments()
            return inner
        if token.startswith('"') or token[:1].isdigit():
            constant = token[1:-1].replace('""', '"') if token.startswith('"') else float(token)
            return lambda _: constant
        return self._call(token[:-1], self._arguments()) if token.endswith("(") else self._reference(token)

    def _arguments(self) -> list[Calculation]:
        arguments = [] if self._tokens[-1] == ")" else [self.expression()]
        while self._tokens[-1] == ",":
            self._tokens.pop()
            arguments.append(self.expression())
        self.expect(")")
        return arguments

    def _call(self, name: str, arguments: list[Calculation]) -> Calculation:
        if name == "ROW":
            row = float(self._row)
            return lambda down: row + down
        if name == "IF":
            test, then, otherwise = arguments
            return lambda down: then(down) if number(test(down)) else otherwise(down)
        if name == "CHOOSE":
            return lambda down: arguments[int(number(arguments[0](down)))](down)
        if name == "IFERROR":
            return _guarded(*arguments)
        return _applied(FUNCTIONS[name], arguments)


def _applied(function: Callable[..., Result], arguments: list[Calculation]) -> Calculation:
    return lambda down: function(*[argument(down) for argument in arguments])


def _guarded(attempt: Calculation, fallback: Calculation) -> Calculation:
    def calculate(down: int) -> Result:
        try:
            return scalar(attempt(down))
        except Failure:
            return fallback(down)

    return calculate
