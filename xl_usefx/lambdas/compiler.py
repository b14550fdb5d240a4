"""From readable formulas to the form in which Excel stores them.

A source is definitions, each `name = formula;` and then an empty line, with `//` before a comment.
A formula is Excel's own, in English. The stored form has no spaces, and a prefix before each variable and each
newer function.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

LONGEST_FORMULA = 8_192
LONGEST_TEXT = 255  # of a text in a formula, and of a name's comment
DEEPEST_NESTING = 64

# The functions that may be used, by their prefix. The tests run each of them in two engines.
_BUILT_IN = {
    "": """ABS AND CHAR COLUMNS COUNTA COUNTIF DATE DAY EXACT EXP FIND FREQUENCY IF IFERROR INDEX INT ISNUMBER
        ISREF ISTEXT LEFT LEN LN LOWER MAX MID MIN MMULT MONTH NA NOT OR RIGHT ROWS SQRT SUBSTITUTE SUM
        TRANSPOSE TRIM UPPER YEAR""",
    "_xlfn.": """CHOOSECOLS DROP GAMMA.DIST GAMMA.INV HSTACK ISOMITTED LAMBDA LET MAKEARRAY MAP NORM.S.INV
        NUMBERVALUE REDUCE SCAN SEQUENCE TAKE TEXTSPLIT TOCOL UNICHAR UNICODE UNIQUE VSTACK WRAPROWS XMATCH""",
    "_xlfn._xlws.": "FILTER SORT",
}
BUILT_IN = {name: prefix + name for prefix, names in _BUILT_IN.items() for name in names.split()}

_TOKEN = re.compile(r'"(?:[^"]|"")*"|//.*|\{(?:"[^"]*"|[^"}])*\}|\[\w+\]|[\w.]+|\S')
_NAME = re.compile(r"\[?[A-Za-z_][\w.]*\]?")
_LIKE_A_CELL = re.compile(r"[a-z]{1,3}\d+|(r\d*)?(c\d*)?", re.IGNORECASE)


class SourceError(Exception):
    """A mistake in our own formulas."""


@dataclass(frozen=True)
class Definition:
    name: str
    formula: str
    comment: str = ""


@dataclass(frozen=True)
class _Brackets:
    """Round brackets, with the function before them if there is one."""

    function: str
    arguments: list[list["str | _Brackets"]]


_Expression = list[str | _Brackets]


def definitions_in(source: str) -> Iterator[Definition]:
    for block in re.split(r";\n(?=\n|\Z)", source):
        if found := re.search(r"^([\w.]+) = ((?s:.*))", block, re.MULTILINE):
            yield Definition(found[1], found[2])


def compiled(definitions: list[Definition]) -> list[Definition]:
    """The same definitions as Excel stores them, checked against each other and against Excel's limits."""
    trees = {each.name: _parsed(each.formula) for each in definitions}
    if len({name.casefold() for name in trees}) < len(definitions):
        raise SourceError("A name is defined twice.")
    known = {name: _parameters(tree) for name, tree in trees.items()}
    stored = []
    for each in definitions:
        try:
            formula = _written(trees[each.name], frozenset(), known, 0)
            if len(formula) >= LONGEST_FORMULA or len(each.comment) > LONGEST_TEXT:
                raise SourceError("it is too long for Excel")
        except SourceError as error:
            raise SourceError(f"{each.name}: {error}") from None
        stored.append(Definition(each.name, formula, each.comment))
    return stored


def text_constant(text: str) -> str:
    if '"' in text:
        raise SourceError(f"One of the engines misreads a text with a double quote: {text}")
    return f'"{text}"'


def _parsed(formula: str) -> _Expression:
    whole = _Brackets("", [[]])
    open_brackets = [whole]
    for token in _TOKEN.findall(formula):
        expression = open_brackets[-1].arguments[-1]
        if token == "(":
            named = expression and isinstance(expression[-1], str) and _NAME.fullmatch(expression[-1])
            inner = _Brackets(str(expression.pop()) if named else "", [[]])
            expression.append(inner)
            open_brackets.append(inner)
        elif token == ")" and len(open_brackets) > 1:
            open_brackets.pop()
        elif token == ",":
            open_brackets[-1].arguments.append([])
        elif not token.startswith("//"):
            expression.append(token)
    if len(open_brackets) > 1 or len(whole.arguments) > 1 or ")" in whole.arguments[0]:
        raise SourceError(f"The brackets do not match in {formula[:60]}")
    return whole.arguments[0]


def _parameters(tree: _Expression) -> int | None:
    """How many arguments a definition takes; None if it is no function."""
    first = tree[0]
    return len(first.arguments) - 1 if isinstance(first, _Brackets) and first.function == "LAMBDA" else None


def _written(
    expression: _Expression, scope: frozenset[str], known: Mapping[str, int | None], depth: int
) -> str:
    return "".join(
        _token(part, scope, known) if isinstance(part, str) else _call(part, scope, known, depth + 1)
        for part in expression
    )


def _token(token: str, scope: frozenset[str], known: Mapping[str, int | None]) -> str:
    if any(len(text) - 2 > LONGEST_TEXT for text in re.findall(r'"(?:[^"]|"")*"', token)):
        raise SourceError("a text is too long for Excel")
    if token.startswith("{"):
        return "".join(re.findall(r'"[^"]*"|\S', token))
    if token in scope:
        return f"_xlpm.{token}"
    if _NAME.fullmatch(token) and token not in (*known, "TRUE", "FALSE"):
        raise SourceError(f"{token} is not defined")
    return token


def _call(call: _Brackets, scope: frozenset[str], known: Mapping[str, int | None], depth: int) -> str:
    function, outer, written = call.function, scope, []
    if depth > DEEPEST_NESTING:
        raise SourceError("it is nested too deeply for Excel")
    if function in known and known[function] != (0 if call.arguments == [[]] else len(call.arguments)):
        raise SourceError(f"{function} is given the wrong number of arguments")
    if function and not (function in known or function in BUILT_IN or function in scope):
        raise SourceError(f"{function} is not among the functions that may be used")
    if function in BUILT_IN and function.lower() in scope:
        raise SourceError(f"a variable hides the function {function}")
    if function == "LET" and len(call.arguments) % 2 == 0:
        raise SourceError("a LET has no result")
    declared = frozenset[str]()  # a LET's variable is known only after its value
    for place, argument in enumerate(call.arguments):
        last = place == len(call.arguments) - 1
        if not last and (function == "LAMBDA" or (function == "LET" and place % 2 == 0)):
            variable = _variable(argument, scope | declared | {name.lower() for name in known})
            written.append(("_xlop." if argument[0] != variable else "_xlpm.") + variable)
            declared |= {variable}
        else:
            written.append(_written(argument, scope | declared if last else scope, known, depth))
            scope |= declared
    stored = f"_xlpm.{function}" if function in outer else BUILT_IN.get(function, function)
    return f"{stored}({','.join(written)})"


def _variable(argument: _Expression, taken: frozenset[str]) -> str:
    name = str(argument[0]).strip("[]") if len(argument) == 1 else ""
    if not re.fullmatch(r"[a-z][a-z_]*", name) or _LIKE_A_CELL.fullmatch(name) or name in taken:
        raise SourceError(f"{name or argument} cannot be the name of a new variable")
    return name
