"""A setting that a message suggests. It works when pasted, and keeps its parts for a workbook's drop-downs."""

from collections.abc import Iterator
from typing import Any

from xl_usefx.messages import Message, Voice, Wording, did_you_mean, joined, leaves, listed, sentences
from xl_usefx.reading.grid.cells import Cell, text_of
from xl_usefx.reading.plan.names import Given, family_of, place_and_name, placed
from xl_usefx.reading.vocabulary.clauses import as_typed, unquoted
from xl_usefx.reading.vocabulary.lookup import plain
from xl_usefx.reading.vocabulary.reasons import spellings

_OUR_WORDS = ("column", "shape", "layout", "habit", "confirm")  # no word of the user's follows their dot
_LONGEST_WORD = 200  # a word is known by no more of its letters


class Advice(Wording):
    @property
    def name(self) -> str:
        """As in a settings range: column.start, or reason.Gone away."""
        name, word, _ = self.parts
        return unquoted(name) + (f".{word.parts[0]}" if word else "")

    @property
    def value(self) -> str:
        value = self.parts[2]
        return str(value.parts[0] if isinstance(value, Wording) else value)

    @property
    def inside(self) -> tuple[object, ...]:
        return self.parts

    @staticmethod
    def _in_words(voice: Voice, *parts: Any) -> str:
        name, word, value = map(voice.say, parts)
        return f"{name}.{word}={value}" if word else f"{name}={value}"


def setting(name: str, value: object, word: str | None = None) -> str:
    """name=value, or name.word=value. The word is the user's; pass a value that is hers through `as_typed`."""
    typed = as_typed(word[:_LONGEST_WORD]) if word else ""
    return Advice.of(name, typed, value if isinstance(value, str) else str(value))


def advice_for(given: Given) -> str:
    """Settings under their full names, as they are to be pasted."""

    def one(full_name: str, value: str) -> str:
        place, name = place_and_name(full_name)
        family, _, word = (name, "", "") if family_of(name) in _OUR_WORDS else name.partition(".")
        return setting(placed(place and as_typed(place), family), as_typed(value), word)

    return joined("; ", (one(name, text_of(value)) for name, value in given.items()))


def column_setting(role: str, heading: str) -> str:
    return setting(f"column.{role}", as_typed(heading))


def how_to_explain(cell: Cell) -> str:
    """The remedy for a reason's word or code that is in no list."""
    text = text_of(cell)
    # "Not removed" is near to "removed" in its letters alone, and "test negative" to "test positive".
    # So each word of a suggestion must begin as hers does.
    alike = (word for word in spellings() if _initials(word) == _initials(text))
    advice = listed(setting("reason", status, text) for status in ("other", "user"))
    remedy = Message(
        "explain-reason", "Correct it, or say what it means with a setting such as {advice}", advice=advice
    )
    return sentences(did_you_mean(text, alike, lead=""), remedy)


def _initials(text: str) -> list[str]:
    return [word[:2] for word in plain(text).split()]


def advice_in(message: str) -> Iterator[Advice]:
    """Each setting that a message suggests, in order."""
    return leaves(message, Advice)
