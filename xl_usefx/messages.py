"""What we say to users. A message is a code and its facts; words are put to them at the edge.

    Message("no-sheet", "{file} has no sheet {name}.", file=grid.file, name=quoted(name))
    Message("overdue", "{n:,} woman is overdue.", "{n:,} women are overdue.", n=5)

Write the code and the English as literals, as gettext's tools need them: the code is the entry's context, and
`n` chooses the plural. Write whole sentences, join them with `sentences`, and never with + or an f-string, which
lose the facts. Pass whatever a user typed through `quoted` or `pasted`, so that a report can withhold it. Logic
may look at `code` and `facts`, and never at the words.

Each of these is a `str` that holds its English, so programs and JSON see plain text. `worded` gives it in the
language that is being spoken; call that last, where the text goes into a cell or onto a screen.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from difflib import get_close_matches
from typing import Any, NamedTuple, Self, TypeVar

from xl_usefx.errors import UsefxError, printable
from xl_usefx.languages.catalogues import ENGLISH, as_list, filled, translation

# Whether some text that a user typed may be shown.
MayQuote = Callable[[str], bool]
_Sort = TypeVar("_Sort", bound="Wording")
_spoken = ContextVar("spoken", default=ENGLISH)


class Voice(NamedTuple):
    """How a wording is put into words."""

    language: str = ENGLISH
    may_quote: MayQuote | None = None

    def say(self, text: str) -> str:
        return (
            text._in_words(self, *text.parts) if isinstance(text, Wording) and self != _PLAIN else str(text)
        )


_PLAIN = Voice()


class Wording(str):
    """English that remembers what it was made from."""

    parts: tuple[Any, ...]

    @classmethod
    def of(cls, *parts: Any) -> Self:
        wording = str.__new__(cls, cls._in_words(_PLAIN, *parts))
        wording.parts = parts
        return wording

    @property
    def inside(self) -> tuple[object, ...]:
        """The parts that may be wordings themselves."""
        return ()

    @staticmethod
    def _in_words(voice: Voice, *parts: Any) -> str:
        raise NotImplementedError

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).of, self.parts


class Message(Wording):
    def __new__(cls, code: str, one: str, several: str = "", /, **facts: object) -> Self:
        return cls.of(code, one, several, facts)

    @property
    def code(self) -> str:
        return str(self.parts[0])

    @property
    def facts(self) -> dict[str, Any]:
        return dict(self.parts[3])

    @property
    def inside(self) -> tuple[object, ...]:
        return tuple(self.parts[3].values())

    @staticmethod
    def _in_words(voice: Voice, *parts: Any) -> str:
        code, one, several, facts = parts
        number = round(facts["n"]) if several else 1
        said = {name: voice.say(fact) if isinstance(fact, str) else fact for name, fact in facts.items()}
        if voice.language != ENGLISH and (pattern := translation(voice.language, code, one, number)):
            return filled(pattern, said, voice.language)
        return str((one if number == 1 else several).format_map(said))


class UserText(Wording):
    """Text from a user or a file: as it was typed, and as it is shown."""

    @staticmethod
    def _in_words(voice: Voice, *parts: Any) -> str:
        typed, shown = parts
        return str(shown) if voice.may_quote is None or voice.may_quote(typed) else voice.say(WITHHELD)


class _Joined(Wording):
    @property
    def inside(self) -> tuple[object, ...]:
        return tuple(self.parts[1])

    @staticmethod
    def _in_words(voice: Voice, *parts: Any) -> str:
        between, items = parts
        return str(between.join(map(voice.say, items)))


class _Listed(_Joined):
    @staticmethod
    def _in_words(voice: Voice, *parts: Any) -> str:
        joiner, items = parts
        return as_list(list(map(voice.say, items)), joiner, voice.language)


class _Capitalised(_Joined):
    @staticmethod
    def _in_words(voice: Voice, *parts: Any) -> str:
        text = voice.say(parts[1][0])
        return text[:1].upper() + text[1:]


class _InLanguage(_Joined):
    """It holds another language in place of its English."""

    @staticmethod
    def _in_words(voice: Voice, *parts: Any) -> str:
        language, (text,) = parts
        return Voice(language, voice.may_quote).say(text)


class _EnglishOr(_Joined):
    @staticmethod
    def _in_words(voice: Voice, *parts: Any) -> str:
        english, other = parts[1]
        return voice.say(english if voice.language == ENGLISH else other)


def bad_input(code: str, one: str, several: str = "", /, **facts: object) -> UsefxError:
    """The error to raise with this `Message`."""
    return UsefxError(Message.of(code, one, several, facts))


def spoken() -> str:
    return _spoken.get()


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """In here, `worded` gives this language. So does a `UsefxError` that comes out."""
    token = _spoken.set(language)
    try:
        yield
    except UsefxError as error:
        error.args = (in_language(error.message, language),)
        raise
    finally:
        _spoken.reset(token)


def in_language(text: str, language: str) -> str:
    """A wording that stays in one language wherever it goes, and keeps its parts."""
    return text if language == ENGLISH else _InLanguage.of(language, (text,))


def worded(text: str, may_quote: MayQuote | None = None) -> str:
    """The words of a message in the language being spoken, without the user's text that `may_quote` refuses."""
    return Voice(spoken(), may_quote).say(text)


def capitalised(text: str) -> str:
    return _Capitalised.of("", (text,))


def english_or(english: str, other: str) -> str:
    """One text in English, and another in every other language."""
    return _EnglishOr.of("", (english, other))


def glossed(name: str, meaning: str) -> str:
    """A fixed English name, such as a status. In another language, its meaning follows in brackets."""
    return english_or(name, joined("", [name, " (", meaning, ")"]))


def leaves(text: object, sort: type[_Sort]) -> Iterator[_Sort]:
    """The parts of a message that are of one sort, at any depth."""
    if isinstance(text, sort):
        yield text
    elif isinstance(text, Wording):
        for part in text.inside:
            yield from leaves(part, sort)


def user_texts(text: object) -> Iterator[str]:
    """All that a message quotes from a user, as it was typed."""
    return (each.parts[0] for each in leaves(text, UserText))


def quoted(value: object, most: int = 40) -> str:
    """A user's value as it stands in a message: in quotes, on one line, and short."""
    text = " ".join(printable(str(value)[: 4 * most]).split())
    return UserText.of(str(value), f'"{text if len(text) <= most else text[: most - 1] + "…"}"')


def pasted(typed: str, shown: str | None = None) -> str:
    """A user's text, whole and with no quotes added, as in a setting that is to be pasted."""
    return UserText.of(typed, typed if shown is None else shown)


def joined(between: str, items: Iterable[str]) -> str:
    """Those of the items that are not empty, with a mark between them."""
    return _Joined.of(between, tuple(filter(None, items)))


def sentences(*items: str) -> str:
    return joined(" ", items)


def listed(words: Iterable[object], joiner: str = "or", most: int = 12) -> str:
    """Words as in a sentence: "a, b or c". The joiner is "or" or "and"."""
    texts = [word if isinstance(word, str) else str(word) for word in words]
    if len(texts) > most:
        first, rest = joined(", ", texts[:most]), len(texts) - most
        return Message("list-and-more", "{first} and {rest:,} more", first=first, rest=rest)
    return _Listed.of(joiner, tuple(texts)) if len(texts) > 1 else joined("", texts)


def did_you_mean(word: str, known: Iterable[str], lead: str = " ") -> str:
    """A sentence that suggests the nearest known word, with `lead` before it; empty if none is near."""
    spellings = {text.casefold(): text for text in known}
    near = get_close_matches(word.casefold()[:80], spellings, n=1, cutoff=0.75)
    if not near:
        return ""
    return joined(
        "", [lead, Message("did-you-mean", "Did you mean {word}?", word=quoted(spellings[near[0]]))]
    )


WITHHELD = Message("withheld", "(withheld)")
