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
from xl_usefx.messages import Message, bad_input, did_you_mean, listed, pasted, quoted
from xl_usefx.reading.grid.cells import Cell, text_of
from xl_usefx.reading.plan.advice import setting as setting_of
from xl_usefx.reading.plan.habits import CHOICES
from xl_usefx.reading.plan.names import NO_COLUMN, UNUSED
from xl_usefx.reading.plan.settings import SETTINGS, YES_OR_NO, Settings
from xl_usefx.reading.vocabulary.dates import days_meant
from xl_usefx.reading.vocabulary.headings import ROLES
from xl_usefx.reading.vocabulary.items import ANSWER_LABELS
from xl_usefx.reading.vocabulary.lookup import key_of, meaning_of, meanings, plain
from xl_usefx.reading.vocabulary.methods import product_of
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.reasons import BLANK, NOT_CONTACTED, OWN, status_named

LASTING = "lasting"


def read_value(name: str, cell: Cell) -> object:
    """Of a setting that is no family, but for the cutoff."""
    if choices := SETTINGS[name].choices:
        return _choice(name, cell, choices)
    return _VALUES[name](name, cell) if name in _VALUES else text_of(cell)


def _choice(name: str, cell: Cell, choices: tuple[str, ...]) -> str | bool:
    if choices == YES_OR_NO and (answer := meaning_of(cell, "answers")) in choices:
        return answer == "yes"
    chosen = next((choice for choice in choices if plain(choice) == plain(text_of(cell))), None)
    if chosen is None:
        raise _not_one_of(pasted(name), cell, choices)
    return chosen


def _not_one_of(name: str, cell: Cell, choices: tuple[str, ...]) -> UsefxError:
    value, known = quoted(text_of(cell)), listed(choices, most=20)
    return bad_input(
        "setting-not-a-choice",
        "The setting {name} is {value}. Write {known}.",
        name=name,
        value=value,
        known=known,
    )


def read_cutoff(cell: Cell, settings: Settings) -> date:
    name = Message("the-setting-cutoff", "The setting cutoff")
    advice = partial(setting_of, "cutoff")
    _, last = days_meant(cell, name, advice, settings.dates, settings.calendar, settings.epoch == "1904")
    return date.fromordinal(last)


def _number(name: str, cell: Cell, least: float, most: float) -> float:
    number = number_of(cell)
    if number is None or not least <= number <= most:
        raise bad_input(
            "setting-out-of-range",
            "The setting {name} is {value}. Write a number from {least:,} to {most:,}.",
            least=least,
            most=most,
            name=pasted(name),
            value=quoted(text_of(cell)),
        )
    return number


def _whole_number(name: str, cell: Cell, least: int = 1, most: int = limits.MONTHS) -> int:
    if not (number := _number(name, cell, least, most)).is_integer():
        raise bad_input(
            "setting-not-whole",
            "The setting {name} is {number:g}. Write a whole number.",
            name=name,
            number=number,
        )
    return int(number)


def _confidence(name: str, cell: Cell) -> float:
    confidence = number_of(cell)
    if confidence is None:
        raise bad_input(
            "setting-not-a-level",
            "The setting {name} is {value}. Write a number, such as 0.95.",
            name=name,
            value=quoted(text_of(cell)),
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
        raise bad_input(
            "setting-not-years",
            "The setting {name} is {value}. Write it like 1990-2024.",
            name=name,
            value=quoted(text_of(cell)),
        )
    return int(years[1]), int(years[2])


def _text_or_choice(known: dict[str, tuple[str, ...]], name: str, word: str, cell: Cell) -> tuple[str, str]:
    choices = known.get(word := word.casefold(), ())
    if (answer := meaning_of(cell, "answers")) in choices:
        return word, answer
    return word, str(_choice(name, cell, choices)) if choices else text_of(cell)


def _column(name: str, word: str, cell: Cell) -> tuple[str, str]:
    role = plain(word).replace(" ", "_")
    if role not in ROLES:
        raise bad_input(
            "setting-no-part",
            "The setting {name} does not name a kind of column.{suggestion} The kinds are {known}.",
            name=quoted(name),
            suggestion=did_you_mean(role, ROLES),
            known=listed(ROLES),
        )
    return role, text_of(cell)


def _part(name: str, heading: str, cell: Cell) -> tuple[str, str]:
    return heading, key_of(cell) if key_of(cell) in (NO_COLUMN, UNUSED) else _column(
        name, text_of(cell), cell
    )[0]


def _reason(name: str, word: str, cell: Cell) -> tuple[str, str]:
    special = (NOT_CONTACTED, BLANK, OWN)
    status = status_named(text_of(cell)) or next((s for s in special if plain(s) == key_of(cell)), None)
    if status is None:
        raise _not_one_of(quoted(name), cell, STATUSES + special)
    return key_of(word), status


def _answer(name: str, word: str, cell: Cell) -> tuple[str, str]:
    item = re.match(r"item[ _]?(\d+)\.", word, re.IGNORECASE)
    key = f"{int(item[1])}.{key_of(word[item.end() :])}" if item else key_of(word)
    return key, str(_choice(name, cell, tuple(ANSWER_LABELS)))


def _bands(name: str, heading: str, cell: Cell) -> tuple[str, object]:
    if key_of(cell) in ("year", "quarter", "none"):
        return key_of(heading), key_of(cell)
    cuts = [number_of(part) for part in text_of(cell).replace(",", " ").split()]
    numbers = tuple(cut for cut in cuts if cut is not None)
    if not numbers or len(numbers) < len(cuts) or numbers != tuple(sorted(set(numbers))):
        raise bad_input(
            "bands-wrong",
            "The setting {name} is {value}. Write numbers from small to large, such as 20,25,35; or year, quarter "
            "or none.",
            name=quoted(name),
            value=quoted(text_of(cell)),
        )
    return key_of(heading), numbers


def _supply(name: str, word: str, cell: Cell, least: int = 1) -> tuple[str, float]:
    lasting = name.startswith("cover.") and key_of(cell) == LASTING
    method = product_of(word) or meaning_of(word, "methods") or key_of(word)
    return method, inf if lasting else _number(name, cell, least, 10_000)


def _elsewhere(name: str, word: str, cell: Cell) -> tuple[str, float]:
    return meaning_of(word, "methods") or key_of(word), _number(name, cell, 0, 100)


def check_methods(named: Iterable[str], own: Container[str]) -> None:
    """A method in a setting must be one of ours, or have a cover of its own."""
    for word in filter(None, named):
        if word not in (known := dict.fromkeys(meanings("methods").values())) and word not in own:
            raise bad_input(
                "setting-no-method",
                "A setting names the method {word}, which is not known.{suggestion} The methods include {known}.",
                word=quoted(word),
                suggestion=did_you_mean(word, known),
                known=listed(("DMPA", "pill", "implant", "IUD"), "and"),
            )


_VALUES: dict[str, Callable[[str, Cell], object]] = {
    "confidence": _confidence,
    "interval": _whole_number,
    "out_of_sight": _whole_number,
    "header": partial(_whole_number, least=0, most=limits.ROWS),
    "encoding": _encoding,
    "years": _years,
}
FAMILIES: dict[str, Callable[[str, str, Cell], tuple[str, object]]] = {
    "column": _column,
    "part": _part,
    "ignore": lambda name, word, cell: (key_of(word), _choice(name, cell, YES_OR_NO)),
    "reason": _reason,
    "answer": _answer,
    "bands": _bands,
    "elsewhere": _elsewhere,
    **dict.fromkeys(("method", "reference"), lambda _, word, cell: (key_of(word), text_of(cell))),
    "layout": partial(_text_or_choice, {}),
    "shape": partial(_text_or_choice, {"choice": YES_OR_NO, "spread": YES_OR_NO, "header_rows": ("1", "2")}),
    "habit": partial(_text_or_choice, CHOICES),
    "confirm": lambda name, word, cell: (word.casefold(), _choice(name, cell, YES_OR_NO)),
    "cover": _supply,
    "grace": partial(_supply, least=0),
    "quantity": _supply,
}
