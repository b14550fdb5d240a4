"""Understanding a term by its parts. The words and the rules are data: see words/README.txt."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import product
from operator import itemgetter

Words = tuple[str, ...]

FILLER = "filler"
NUMBER = "number"
# These stand between parts. No rule reaches across one unless it names it.
_BREAKS = {"and", "aside"}
_SHORTEST_PIECE = 3
# The only shorter words that are looked for inside a longer one.
_LINKS = {"of", "to", "de", "fp", "pf", "id", "no", "dt"}
_MOST_PIECES = 5
_SPELLINGS = (("ph", "f"), ("y", "i"), ("z", "s"), ("ae", "e"), ("oe", "e"), ("rrh", "r"), ("rh", "r"))
_DOUBLED = re.compile(r"([a-z])\1")
# Short words keep their endings: "costa" is not "cost".
_ENDING = re.compile(r"(?<=[a-z]{5})(?:ing|ed|[aeo]?s|[aeo])$")
_SHORTEST_STEM = 5


def stem(word: str) -> str:
    """The stem: what stays the same in a word's genders, numbers, tenses and usual spellings."""
    if len(word) <= _SHORTEST_STEM:
        return word
    for spelling, usual in _SPELLINGS:
        word = word.replace(spelling, usual)
    return _ENDING.sub("", _DOUBLED.sub(itemgetter(1), word))


class Grammar:
    """The phrases of one list, each with the name of its part, and the rules that join two parts into one."""

    def __init__(self, phrases: dict[Words, str], rules: Iterable[tuple[str, str]]) -> None:
        self._phrases = phrases
        self._words = {word for phrase in phrases for word in phrase}
        self._longest = max(map(len, phrases))
        self._as_written = rules

    @cached_property
    def _rules(self) -> dict[Words, tuple[int, str]]:
        rules: dict[Words, tuple[int, str]] = {}
        for rank, (result, rule) in enumerate(self._as_written):
            for names in product(*(place.strip().split("|") for place in rule.replace("+", ">").split(">"))):
                for order in (names, names[::-1]) if "+" in rule else (names,):
                    rules.setdefault(order, (rank, result))
        return rules

    def meaning(self, words: Words) -> str | None:
        """The one part that is left when every rule has been used. None if a word is unknown, or parts disagree."""
        parts = self.parts(words)
        while parts and (joined := self._by_first_rule(parts)) is not None:
            parts = joined
        left = set(parts) - _BREAKS
        return left.pop() if len(left) == 1 else None

    def parts(self, words: Words) -> list[str]:
        """The part that each phrase plays, taking the longest phrase first. Empty if a word is unknown."""
        parts: list[str] = []
        words = tuple(map(self._as_listed, words))
        while words:
            starts = (words[:size] for size in range(min(self._longest, len(words)), 0, -1))
            phrase = next(filter(self._part_of, starts), ())
            if phrase or words[0].isdecimal():
                parts.append(self._part_of(phrase) or NUMBER)
                words = words[len(phrase) or 1 :]
            elif len(pieces := self._pieces(words[0], _MOST_PIECES)) > 1:
                words = pieces + words[1:]
            else:
                return []
        return [part for part in parts if part != FILLER]

    def _as_listed(self, word: str) -> str:
        """A word that is listed only in the singular, or only in the plural, is the same word."""
        forms = (word, word + "s", word.removesuffix("s")) if len(word) > _SHORTEST_PIECE else ()
        return next((form for form in forms if form in self._words), word)

    def _part_of(self, phrase: Words) -> str | None:
        return self._phrases.get(phrase) or self._by_stems.get(tuple(map(stem, phrase)))

    @cached_property
    def _by_stems(self) -> dict[Words, str | None]:
        """A stem that two parts share, as "conceived" and "conceiving" do, is given to neither."""
        parts: dict[Words, str | None] = {}
        stem_of = {word: stem(word) for word in self._words}
        for phrase, part in self._phrases.items():
            stems = tuple(map(stem_of.__getitem__, phrase))
            parts[stems] = part if parts.get(stems, part) == part else None
        return parts

    def _pieces(self, word: str, most: int) -> Words:
        """The listed words that were typed as one, as in MALECONDOM and dateofremoval."""
        for cut in range(len(word), 1, -1) if most else ():
            first, rest = word[:cut], word[cut:]
            if first in self._words and (cut >= _SHORTEST_PIECE or first in _LINKS):
                others = self._pieces(rest, most - 1)
                if others or not rest:
                    return (first, *others)
        return ()

    def _by_first_rule(self, parts: Sequence[str]) -> list[str] | None:
        """The parts after the first rule that fits them, or None if no rule fits."""
        fits = [
            (*rule, start, start + size)
            for size in (1, 2, 3)
            for start in range(len(parts) - size + 1)
            if (rule := self._rules.get(tuple(parts[start : start + size])))
        ]
        if not fits:
            return None
        _, result, start, end = min(fits)
        return [*parts[:start], *([] if result == FILLER else [result]), *parts[end:]]
