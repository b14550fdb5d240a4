"""Reading and checking the value of one setting."""

import re
from collections.abc import Callable, Container, Iterable
from datetime import date
from functools import partial
from math import inf

from xl_usefx import limits
from xl_usefx.core.confidence import tail
from xl_usefx.core.statuses import STATUSES
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, did_you_mean, listed, pasted, quoted
from xl_usefx.reading.grid.cells import Cell, text_of
from xl_usefx.reading.plan.advice import setting as setting_of
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.dates import days_meant
from xl_usefx.reading.vocabulary.headings import ROLES
from xl_usefx.reading.vocabulary.items import ANSWER_LABELS
from xl_usefx.reading.vocabulary.lookup import key_of, meaning_of, meanings, plain
from xl_usefx.reading.vocabulary.methods import product_of
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.reasons import BLANK, NOT_CONTACTED, OWN, status_named

LASTING = "lasting"


def read_choice(name: str, cell: Cell, choices: tuple[str, ...]) -> str | bool:
    if choices == ("yes", "no") and (answer := meaning_of(cell, "answers")) in choices:
        return answer == "yes"
    typed = text_of(cell)
    chosen = next((choice for choice in choices if plain(choice) == plain(typed)), None)
    if chosen is None:
        raise _not_one_of(pasted(name), cell, choices)
    return chosen


def _not_one_of(name: str, cell: Cell, choices: tuple[str, ...]) -> UsefxError:
    value, known = quoted(text_of(cell)), listed(choices, most=20)
    return UsefxError(
        Message(
            "setting-not-a-choice",
            "The setting {name} is {value}. Write {known}.",
            name=name,
            value=value,
            known=known,
        )
    )


def read_cutoff(cell: Cell, settings: Settings) -> date:
    name = Message("the-setting-cutoff", "The setting cutoff")
    advice = partial(setting_of, "cutoff")
    _, last = days_meant(cell, name, advice, settings.dates, settings.calendar, settings.epoch == "1904")
    return date.fromordinal(last)


def _number(name: str, cell: Cell, least: float, most: float) -> float:
    number = number_of(cell)
    if number is None or not least <= number <= most:
        raise UsefxError(
            Message(
                "setting-out-of-range",
                "The setting {name} is {value}. Write a number from {least:,} to {most:,}.",
                least=least,
                most=most,
                name=pasted(name),
                value=quoted(text_of(cell)),
            )
        )
    return number


def _whole_number(most: int, least: int = 1) -> Callable[[str, Cell], int]:
    def read(name: str, cell: Cell) -> int:
        if not (number := _number(name, cell, least, most)).is_integer():
            raise UsefxError(
                Message(
                    "setting-not-whole",
                    "The setting {name} is {number:g}. Write a whole number.",
                    name=name,
                    number=number,
                )
            )
        return int(number)

    return read


def _confidence(name: str, cell: Cell) -> float:
    confidence = number_of(cell)
    if confidence is None:
        raise UsefxError(
            Message(
                "setting-not-a-level",
                "The setting {name} is {value}. Write a number, such as 0.95.",
                name=name,
                value=quoted(text_of(cell)),
            )
        )
    tail(confidence)
    return confidence


def _encoding(name: str, cell: Cell) -> str:
    from xl_usefx.reading.grid.files.decoding import codec_named

    codec_named(text_of(cell))
    return text_of(cell)


def _years(name: str, cell: Cell) -> tuple[int, int]:
    years = re.fullmatch(r"(\d{4}) ?[-–] ?(\d{4})", text_of(cell))
    if not years or int(years[1]) > int(years[2]):
        raise UsefxError(
            Message(
                "setting-not-years",
                "The setting {name} is {value}. Write it like 1990-2024.",
                name=name,
                value=quoted(text_of(cell)),
            )
        )
    return int(years[1]), int(years[2])


def read_column(name: str, word: str, cell: Cell) -> tuple[str, str]:
    role = plain(word).replace(" ", "_")
    if role not in ROLES:
        raise UsefxError(
            Message(
                "setting-no-part",
                "The setting {name} does not name a kind of column.{suggestion} The kinds are {known}.",
                name=quoted(name),
                suggestion=did_you_mean(role, ROLES),
                known=listed(ROLES),
            )
        )
    return role, text_of(cell)


def _reason(name: str, word: str, cell: Cell) -> tuple[str, str]:
    special = (NOT_CONTACTED, BLANK, OWN)
    status = status_named(text_of(cell)) or next((s for s in special if plain(s) == key_of(cell)), None)
    if status is None:
        raise _not_one_of(quoted(name), cell, STATUSES + special)
    return key_of(word), status


def _answer(name: str, word: str, cell: Cell) -> tuple[str, str]:
    item = re.match(r"item[ _]?(\d+)\.", word, re.IGNORECASE)
    key = f"{int(item[1])}.{key_of(word[item.end() :])}" if item else key_of(word)
    return key, str(read_choice(name, cell, tuple(ANSWER_LABELS)))


def _bands(name: str, heading: str, cell: Cell) -> tuple[str, object]:
    if key_of(cell) in ("year", "quarter", "none"):
        return key_of(heading), key_of(cell)
    cuts = [number_of(part) for part in text_of(cell).replace(",", " ").split()]
    numbers = tuple(cut for cut in cuts if cut is not None)
    if not numbers or len(numbers) < len(cuts) or numbers != tuple(sorted(set(numbers))):
        raise UsefxError(
            Message(
                "bands-wrong",
                "The setting {name} is {value}. Write numbers from small to large, such as 20,25,35; or year, quarter "
                "or none.",
                name=quoted(name),
                value=quoted(text_of(cell)),
            )
        )
    return key_of(heading), numbers


def _supply(least: int) -> Callable[[str, str, Cell], tuple[str, float]]:
    def read(name: str, word: str, cell: Cell) -> tuple[str, float]:
        lasting = name.startswith("cover.") and key_of(cell) == LASTING
        method = product_of(word) or meaning_of(word, "methods") or key_of(word)
        return method, inf if lasting else _number(name, cell, least, 10_000)

    return read


def check_methods(named: Iterable[str], own: Container[str]) -> None:
    """A method in a setting must be one of ours, or have a cover of its own."""
    for word in filter(None, named):
        if word not in (known := dict.fromkeys(meanings("methods").values())) and word not in own:
            raise UsefxError(
                Message(
                    "setting-no-method",
                    "A setting names the method {word}, which is not known.{suggestion} The methods include {known}.",
                    word=quoted(word),
                    suggestion=did_you_mean(word, known),
                    known=listed(("DMPA", "pill", "implant", "IUD"), "and"),
                )
            )


VALUES: dict[str, Callable[[str, Cell], object]] = {
    "confidence": _confidence,
    "interval": _whole_number(limits.MONTHS),
    "out_of_sight": _whole_number(limits.MONTHS),
    "sheet": lambda _, cell: text_of(cell),
    "header": _whole_number(limits.ROWS, 0),
    "planned": lambda _, cell: text_of(cell),
    "strata": lambda _, cell: text_of(cell),
    "encoding": _encoding,
    "years": _years,
}
FAMILIES: dict[str, Callable[[str, str, Cell], tuple[str, object]]] = {
    "column": read_column,
    "ignore": lambda name, word, cell: (key_of(word), read_choice(name, cell, ("yes", "no"))),
    "reason": _reason,
    "method": lambda _, word, cell: (key_of(word), text_of(cell)),
    "answer": _answer,
    "bands": _bands,
    "elsewhere": lambda name, word, cell: (
        meaning_of(word, "methods") or key_of(word),
        _number(name, cell, 0, 100),
    ),
    "reference": lambda _, word, cell: (key_of(word), text_of(cell)),
    **dict.fromkeys(("layout", "shape", "habit"), lambda _, word, cell: (word.casefold(), text_of(cell))),
    "confirm": lambda name, word, cell: (word.casefold(), read_choice(name, cell, ("yes", "no"))),
    "cover": _supply(1),
    "grace": _supply(0),
    "quantity": _supply(1),
}
