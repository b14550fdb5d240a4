"""The word lists: what clinics call headings, reasons, methods and answers, in four languages.

Each list is a text file in the folder words. A term is understood if it is listed, whatever its case, accents
or punctuation; or if each of its parts is listed, and they agree. A near match is suggested, and never taken.
"""

import re
import unicodedata
from functools import cache, lru_cache
from importlib.resources import files
from itertools import filterfalse

from xl_usefx.reading.grid.cells import Cell, text_of
from xl_usefx.reading.vocabulary.parts import Grammar, Words

# "pregnant?" is not "pregnant", so these two marks count as words.
_TOKEN = re.compile(r"[^\W_]+|[?+]")
# The number in "3-monthly" or "1-rod" is no code.
_LEADING_CODE = re.compile(
    r"(?!\d+[-_](?:month|mes|mois|y(?:ea)?r|rod))"
    r"[(\[]?(?:\d{1,3} ?[-.,:=)\]_–—]|[a-z][.:)] |[a-z] [-=–—] ) ?(?=[^\W\d_])",
    re.IGNORECASE,
)
_LONGEST_WORD = 200
_CAPITAL = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")
_ELISION = re.compile(r"\b([dlnsjm]|qu)['’]")
_PIECE = re.compile(r"(?P<list>[/,;&+|\\])|(?P<aside>[():\[\]–—=]|[-.] | -)|\d+|[^\W\d_]+|[^-\s_.*\"“”«»®™°]")
_CELLS_BY_PARTS = ("methods", "reasons")


def folded(text: str) -> str:
    """Text without its case, accents or stray spaces."""
    if not text.isascii():
        text = "".join(filterfalse(unicodedata.combining, unicodedata.normalize("NFKD", text)))
    return " ".join(text.casefold().split())


def tokens(text: str) -> list[str]:
    return _TOKEN.findall(folded(text[:_LONGEST_WORD]).replace("'", "").replace("’", ""))


def plain(text: str) -> str:
    """Text without its punctuation either. Numbers, and text of punctuation alone, keep theirs."""
    if text.isascii() and text.replace(" ", "").isalpha():  # most of what the lists hold
        return " ".join(text[:_LONGEST_WORD].lower().split())
    return " ".join(tokens(text)) if any(map(str.isalpha, text[:_LONGEST_WORD])) else folded(text)


def words_of(text: str) -> Words:
    """A term's words, numbers and signs. A slash or comma becomes "/"; a bracket, colon or dash becomes ":"."""
    text = folded(text if text.islower() else _CAPITAL.sub(" ", text))
    if text.isascii() and text.replace(" ", "").isalpha():  # most of what the lists hold
        return tuple(text.split())
    pieces = _PIECE.finditer(_ELISION.sub(r"\1 ", text).replace("'", "").replace("’", ""))
    return tuple({"list": "/", "aside": ":"}.get(piece.lastgroup or "", piece[0]) for piece in pieces)


@cache
def entries(name: str, *, rules: bool = False) -> tuple[tuple[str, str], ...]:
    """Each (meaning, word) of a list, or each (meaning, rule), in the file's order."""
    meaning, found = "", []
    for line in files(__package__).joinpath("words", f"{name}.txt").read_text("utf-8-sig").splitlines():
        if line.startswith("["):
            meaning = line.strip("[] ")
        elif not line.startswith("#") and line.startswith("rule:") == rules:
            found += [(meaning, word) for word in map(str.strip, line.partition(":")[2].split(",")) if word]
    return tuple(found)


@cache
def terms_under(name: str, meaning: str) -> frozenset[str]:
    """The plain terms of a list that have one meaning. A term may stand under several."""
    return frozenset(plain(word) for each, word in entries(name) if each == meaning)


@cache
def meanings(name: str) -> dict[str, str]:
    """A list as a dict from each plain word to its meaning."""
    return {plain(word): meaning for meaning, word in entries(name)}


@cache
def grammar(name: str) -> Grammar:
    """The parts of a list's terms. Its whole terms are parts too, unless the list of parts says otherwise."""
    whole = entries(name) if name in _CELLS_BY_PARTS else ()
    parts = name.removesuffix("s") + "_parts"
    phrases = {words_of(word): meaning for meaning, word in (*whole, *entries(parts))}
    return Grammar(phrases, entries(parts, rules=True))


@lru_cache(maxsize=4096)
def meaning_of(cell: Cell, name: str) -> str | None:
    """What a cell means by one list, whole or by its parts, or None."""
    if not isinstance(cell, str) or len(cell) > _LONGEST_WORD:
        return None
    meaning = listed_meaning(cell, name)
    if meaning is None and name in _CELLS_BY_PARTS and any(map(str.isalpha, cell)):
        meaning = grammar(name).meaning(words_of(_without_code(cell)))
        return meaning if meaning in meanings(name).values() else None  # and not only a part
    return meaning


def listed_meaning(term: str, name: str) -> str | None:
    """What a term means if it is listed whole."""
    return meanings(name).get(plain(term)) or meanings(name).get(plain(_without_code(term)))


def _without_code(term: str) -> str:
    """A code before the word, as in "3 - Expulsion", is passed over."""
    code = _LEADING_CODE.match(term)
    return term[code.end() :] if code else term


def key_of(cell: Cell) -> str:
    """How a clinic's own word or code is looked up in the settings: 1, "01" and "1.0" are one code."""
    text = text_of(cell)
    code = re.fullmatch(r"0*(\d+)([.,]0+)?", text)
    return code[1] if code else plain(text)


def is_blank(cell: Cell) -> bool:
    """Nothing, or a way of writing nothing: a dash, "N/A"."""
    if not isinstance(cell, str):
        return cell is None
    if cell[-1:].isdigit():  # most ids and dates, and there may be a million
        return False
    return len(cell) < 20 and (not cell.strip("-–—−_./ ") or meanings("marks").get(plain(cell)) == "blank")


def group_key(cell: Cell) -> str | None:
    """Values that differ only in case, accents, spaces or a last full stop are one group; so are 1 and "1"."""
    if is_blank(cell) and not (isinstance(cell, str) and plain(cell).isalpha() and len(cell) > 3):
        return None  # but "None" is a method, and a level of schooling
    text = folded(text_of(cell))
    return re.sub(r"^(\d+)[.,]0+$|(?<=[^\W\d])[ .,;:]+$", r"\1", text)
