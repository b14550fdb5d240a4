"""What tells apart the like columns of a wide table: "2nd visit", "Implant date", "Pills (cycles)"."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from xl_usefx.reading.grid.cells import Cell, text_of
from xl_usefx.reading.vocabulary.lookup import is_blank, meaning_of, meanings, plain, terms_under, tokens

_NUMBERING = re.compile(r"^\(?(q ?)?\d{1,3}[a-z]?[.):]\s+(?=\D)", re.IGNORECASE)
_FIGURE = re.compile(r"(\d{1,2})(st|nd|rd|th|ere|er|eme|e|ra|ro|da|do|ta|to|a|o)?")
_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=\d)")
_LONGEST_NAME = 4  # of a method, in words
_WORDS_BEFORE = 3  # how far before a phrase a "not" can stand


class Qualified(NamedTuple):
    """A heading, taken apart."""

    ordinal: str  # a number, a word such as "second", or a month's name; or empty
    method: str  # as it is typed; or empty
    rest: str


@lru_cache(maxsize=4096)
def qualified(heading: str) -> Qualified:
    words = tokens(_BREAK.sub(" ", _NUMBERING.sub("", heading)))
    span = _method_among(words)
    method, words = " ".join(words[span]), words[: span.start] + words[span.stop :]
    ordinals = [word for word in words if _is_ordinal(word)]
    figures = [match[1] if (match := _FIGURE.fullmatch(word)) else word for word in ordinals]
    rest = " ".join(word for word in words if word not in ordinals)
    return Qualified(" ".join(figures), _as_typed(method, heading), rest)


def _is_ordinal(word: str) -> bool:
    is_month = meanings("calendar").get(word, "").isdecimal()
    return bool(_FIGURE.fullmatch(word)) or word in terms_under("shapes", "ordinal") or is_month


def _method_among(words: list[str]) -> slice:
    """The longest run of words that names a method; an empty slice if none does, or two methods are named."""
    spans = {
        (first, first + length): method
        for length in range(_LONGEST_NAME, 0, -1)
        for first in range(len(words) - length + 1)
        if len(name := " ".join(words[first : first + length])) > 1
        and (method := meanings("methods").get(name)) not in (None, "none", "other_method")
    }
    longest = next(iter(spans), (0, 0))
    apart = {method for (first, end), method in spans.items() if end <= longest[0] or first >= longest[1]}
    return slice(*longest) if apart <= {spans.get(longest)} else slice(0, 0)


def _as_typed(method: str, heading: str) -> str:
    found = re.search(r"[\W_]*".join(map(re.escape, method.split())), heading, re.IGNORECASE)
    return found[0] if found and meaning_of(found[0], "methods") else method


def has_mark(heading: str, meaning: str) -> bool:
    """Whether a heading has one of the words under a meaning of shapes.txt."""
    return not terms_under("shapes", meaning).isdisjoint(tokens(_BREAK.sub(" ", heading)))


def is_mark(cell: Cell, meaning: str) -> bool:
    """Whether a whole cell is one of them."""
    return isinstance(cell, str) and plain(cell) in terms_under("shapes", meaning)


def tells_of_a_stop(cell: Cell) -> bool:
    """Whether a remark says, among other words, that she has stopped."""
    if not isinstance(cell, str) or " " not in cell:
        return False
    remark = " ".join(tokens(cell))
    denials = terms_under("shapes", "has not") | terms_under("shapes", "earlier")
    return any(
        denials.isdisjoint(remark[: found.start()].split()[-_WORDS_BEFORE:])
        for found in _stop_phrases().finditer(remark)
    )


@cache
def _stop_phrases() -> re.Pattern[str]:
    phrases = "|".join(map(re.escape, sorted(terms_under("shapes", "has stopped"))))
    return re.compile(rf"\b(?:{phrases})\b")


def is_tick(cell: Cell) -> bool:
    """Anything but a blank, a dash, a zero or a no."""
    return bool(text_of(cell).strip("0.,-–— ")) and not says_no(cell) and not is_blank(cell)


def says_no(cell: Cell) -> bool:
    return text_of(cell) == "0" or meaning_of(cell, "answers") == "no"


def says_yes(cell: Cell) -> bool:
    return text_of(cell).casefold() in ("1", "x", "✓", "✔", "√") or meaning_of(cell, "answers") == "yes"


def says_yes_or_no(cell: Cell) -> bool:
    return says_yes(cell) or says_no(cell)
