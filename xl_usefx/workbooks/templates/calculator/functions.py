"""The worksheet functions that a template may use.

Excel 2010 and LibreOffice both have each of them, and none but TODAY is volatile. A template that used any
other could not be built. IF, CHOOSE, IFERROR and ROW, which do not simply take values, are in `parsing`.
"""

import math
import operator
from bisect import bisect_right
from collections.abc import Callable
from datetime import date, timedelta
from statistics import NormalDist

from xl_usefx.reading.vocabulary.dates import DAY_ZERO
from xl_usefx.reading.vocabulary.ordinal import months_later
from xl_usefx.workbooks.templates.calculator.values import (
    Area,
    Failure,
    Result,
    number,
    scalar,
    sort_key,
    text,
)


def _numbers(arguments: tuple[Result, ...]) -> list[float]:
    """Text and blanks in a range are passed over; an error is not."""
    numbers = []
    for argument in arguments:
        for cell in argument.cells if isinstance(argument, Area) else [number(argument)]:
            if isinstance(cell, Failure):
                raise Failure(*cell.args)
            if isinstance(cell, float):
                numbers.append(cell)
    return numbers


def _index(area: Area, row: Result, column: Result = 1.0) -> Area:
    """One cell, or with column 0 a whole row."""
    down, across = int(number(row)), int(number(column))
    if down < 1:
        raise Failure("#REF!")
    columns = [area.columns[across - 1]] if across else area.columns
    return Area([cells[down - 1 : down] or [None] for cells in columns])


def _places(area: Area, wanted: Result) -> list[int]:
    return area.places.get(sort_key(scalar(wanted)), [])


def _match(wanted: Result, area: Area, kind: Result) -> float:
    """An exact match; or with kind 1, the last that is not greater, among numbers in order."""
    if kind == 1:
        place = bisect_right(area.in_order, number(wanted))
    else:
        place = places[0] + 1 if (places := _places(area, wanted)) else 0
    if not place:
        raise Failure("#N/A")
    return float(place)


def _meeting(area: Area, criterion: Result) -> list[int]:
    """The criterion is a value, or ">" and a number."""
    wanted = scalar(criterion)
    if isinstance(wanted, str) and wanted.startswith(">"):
        least = float(wanted[1:])
        return [place for place, cell in enumerate(area.cells) if isinstance(cell, float) and cell > least]
    return _places(area, wanted)


def _sum_if(area: Area, criterion: Result, summed: Area) -> float:
    return math.fsum(_numbers((Area([[summed.cells[place] for place in _meeting(area, criterion)]]),)))


def _find(part: Result, within: Result) -> float:
    if (place := text(within).find(text(part))) < 0:
        raise Failure("#VALUE!")
    return place + 1.0


def _value(typed: Result) -> float:
    if not text(typed).strip().isdecimal():
        raise Failure("#VALUE!")
    return float(text(typed))


def _is_number(value: Result) -> bool:
    return isinstance(value.cells[0] if isinstance(value, Area) else value, float)


def _day(serial: Result) -> date:
    return DAY_ZERO + timedelta(int(number(serial)))


def _numeric(function: Callable[..., float]) -> Callable[..., float]:
    return lambda *arguments: float(function(*map(number, arguments)))


def _comparison(compare: Callable[..., bool]) -> Callable[[Result, Result], bool]:
    def compared(left: Result, right: Result) -> bool:
        first, second = scalar(left), scalar(right)
        return compare(sort_key(first, second), sort_key(second, first))

    return compared


FUNCTIONS: dict[str, Callable[..., Result]] = {
    "ABS": _numeric(abs),
    "AND": lambda *tests: all([number(test) for test in tests]),  # noqa: C419 - an error anywhere counts
    "COUNT": lambda area: float(sum(isinstance(cell, float) for cell in area.cells)),
    "COUNTA": lambda area: float(sum(cell is not None for cell in area.cells)),
    "COUNTIF": lambda area, criterion: float(len(_meeting(area, criterion))),
    "DATE": _numeric(lambda *parts: (date(*map(int, parts)) - DAY_ZERO).days),
    "DAY": lambda serial: float(_day(serial).day),
    "EDATE": lambda serial, months: float((months_later(_day(serial), int(number(months))) - DAY_ZERO).days),
    "EXP": _numeric(math.exp),
    "FIND": _find,
    "INDEX": _index,
    "INT": _numeric(math.floor),
    "ISNUMBER": _is_number,
    "LARGE": lambda area, rank: area.in_order[-int(number(rank))],
    "LEFT": lambda value, letters: text(value)[: int(number(letters))],
    "LEN": lambda value: float(len(text(value))),
    "LN": _numeric(math.log),
    "LOWER": lambda value: text(value).lower(),
    "MATCH": _match,
    "MAX": lambda *arguments: max(_numbers(arguments), default=0.0),
    "MID": lambda value, first, letters: text(value)[int(number(first)) - 1 :][: int(number(letters))],
    "MIN": lambda *arguments: min(_numbers(arguments), default=0.0),
    "MOD": _numeric(operator.mod),
    "MONTH": lambda serial: float(_day(serial).month),
    "N": lambda value: 0.0 if isinstance(scalar(value), str) else number(value),
    "NORMSINV": _numeric(NormalDist().inv_cdf),
    "NOT": lambda test: not number(test),
    "OR": lambda *tests: any([number(test) for test in tests]),  # noqa: C419
    "RIGHT": lambda value, letters: text(value)[-int(number(letters)) :],
    "SMALL": lambda area, rank: area.in_order[int(number(rank)) - 1],
    "SQRT": _numeric(math.sqrt),
    "SUBSTITUTE": lambda within, old, new: text(within).replace(text(old), text(new)),
    "SUM": lambda *arguments: math.fsum(_numbers(arguments)),
    "SUMIF": _sum_if,
    "SUMSQ": lambda area: math.fsum(each**2 for each in _numbers((area,))),
    "T": lambda value: cell if isinstance(cell := scalar(value), str) else "",
    "TODAY": lambda: float((date.today() - DAY_ZERO).days),
    "TRIM": lambda value: " ".join(filter(None, text(value).split(" "))),
    "VALUE": _value,
    "YEAR": lambda serial: float(_day(serial).year),
}

# From the loosest to the tightest.
OPERATORS: tuple[dict[str, Callable[[Result, Result], Result]], ...] = (
    {
        "=": _comparison(operator.eq),
        "<>": _comparison(operator.ne),
        "<": _comparison(operator.lt),
        "<=": _comparison(operator.le),
        ">": _comparison(operator.gt),
        ">=": _comparison(operator.ge),
    },
    {"&": lambda left, right: text(left) + text(right)},
    {"+": _numeric(operator.add), "-": _numeric(operator.sub)},
    {"*": _numeric(operator.mul), "/": _numeric(operator.truediv)},
    {"^": _numeric(math.pow)},
)
