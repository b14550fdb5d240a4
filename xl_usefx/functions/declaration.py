"""How a worksheet function is declared, once, for Python, both hosts, the example workbook and the manual.

A declaration is a plain function. Its docstring is its help, and each parameter is annotated with an
`Argument`; a parameter with a default is optional.
"""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import wraps
from typing import Any, Literal, Protocol, TypeVar, get_args

from xl_usefx.errors import UsefxError
from xl_usefx.functions.fitting import fitted
from xl_usefx.languages.catalogues import ENGLISH
from xl_usefx.languages.help_texts import as_help
from xl_usefx.messages import Message, in_language, sentences
from xl_usefx.reading.plan.names import Given
from xl_usefx.reading.plan.text import given_in, language_in

# NaN stands for #N/A. Empty text is a cell that is meant to stay blank.
Value = float | str | date
Table = list[list[Value]]
Answer = float | Table

ERROR_MARK = "#USEFX"
# Excel shows #VALUE! for a longer text in an array, and cuts help at the same length.
LONGEST_TEXT = 255

_Result = TypeVar("_Result", bound=Answer, covariant=True)


@dataclass(frozen=True)
class Argument:
    help: str
    # What belongs here. Calc sends a blank cell as 0, which only a "number" can mean.
    takes: Literal["range", "text", "number", "date"]
    name: str = ""
    optional: bool = False


@dataclass(frozen=True)
class Named:
    """In an example, a named range of the example workbook: see `functions.samples`."""

    name: str


@dataclass(frozen=True)
class Function:
    name: str
    help: str  # one sentence, for the function wizard
    details: str  # the rest of the docstring, for the reference page
    arguments: tuple[Argument, ...]
    example: tuple[Named | str | float | date | None, ...]
    call: Callable[..., Answer]

    def for_cells(self, values: Sequence[object]) -> Table:
        """What a host shows for a formula: always rows, and one `#USEFX` line in place of any exception.

        Each value is None (omitted or blank), one cell, or rows of cells.
        """
        return in_cells(self.answer_to(values))

    def answer_to(self, values: Sequence[object]) -> Table:
        """The same, while its messages still have their codes and facts."""
        try:
            answer = self.call(*values)
        except UsefxError as error:
            return [[marked(error.message)]]
        except MemoryError:
            failed = Message(
                "formula-past-memory", "Out of memory. Close other programs, or select a smaller range."
            )
        except Exception as error:
            failed = Message(
                "our-fault",
                "There is a fault in xl_usefx ({fault} in {function}). Please report it.",
                fault=type(error).__name__,  # without its text, which could quote patient data
                function=self.name,
            )
        else:
            return answer if isinstance(answer, list) else [[answer]]
        return [[marked(in_language(failed, self.language_in(values)))]]

    def language_in(self, values: Sequence[object]) -> str:
        """The language that a formula's settings ask for."""
        named = {argument.name: value for argument, value in zip(self.arguments, values, strict=False)}
        return _language_of(named.get("settings"))


def in_cells(rows: Table) -> Table:
    """Rows with plain text that fits in a cell."""
    return [
        [fitted(value, LONGEST_TEXT) if isinstance(value, str) else value for value in row] for row in rows
    ]


def marked(message: str) -> str:
    """A message as a cell shows it."""
    return sentences(ERROR_MARK, message)


class Declared(Protocol[_Result]):
    """A worksheet function as Python calls it. One with `settings` also takes each setting as a keyword."""

    declaration: Function

    def __call__(self, *values: Any, **keywords: Any) -> _Result: ...


def worksheet_function(
    *example: Named | str | float | date | None,
) -> Callable[[Callable[..., _Result]], Declared[_Result]]:
    """Declare a function, with the arguments of an example call."""

    def declare(body: Callable[..., _Result]) -> Declared[_Result]:
        signature = inspect.signature(body)
        parameters = signature.parameters

        @wraps(body)
        def call(*values: object, **keywords: object) -> _Result:
            settings = {name: keywords.pop(name) for name in list(keywords) if name not in parameters}
            if settings and "settings" not in parameters:
                raise TypeError(f"{body.__name__} has no argument {next(iter(settings))!r}")
            bound = signature.bind(*values, **keywords).arguments
            if settings:
                bound["settings"] = WithKeywords(bound.get("settings"), settings)
            try:
                return body(**bound)
            except UsefxError as error:
                error.args = (in_language(error.message, _language_of(bound.get("settings"))),)
                raise

        summary, _, details = inspect.cleandoc(body.__doc__ or "").partition("\n\n")
        arguments = tuple(map(_argument_of, parameters.values()))
        declared: Any = call
        declared.declaration = Function(body.__name__, as_help(summary), details, arguments, example, call)
        result: Declared[_Result] = declared
        return result

    return declare


def _argument_of(parameter: inspect.Parameter) -> Argument:
    declared: Argument = get_args(parameter.annotation)[1]
    optional = parameter.default is not parameter.empty
    return replace(declared, help=as_help(declared.help), name=parameter.name, optional=optional)


@dataclass(frozen=True)
class WithKeywords:
    """A `settings` argument together with settings that a Python caller gave as keywords."""

    settings: object
    keywords: dict[str, object]


def given_as(settings: object) -> Given:
    if isinstance(settings, WithKeywords):
        return given_as(settings.settings) | given_in(settings.keywords)
    return given_in(settings)


def _language_of(settings: object) -> str:
    try:
        return language_in(given_as(settings))
    except UsefxError:
        return ENGLISH
