"""The one channel for all that the reader has to say. Each step adds notes, and each host picks those that it shows."""

from collections.abc import Iterable
from dataclasses import dataclass

from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.plan.problems import Problem


@dataclass(frozen=True)
class Fact:
    """Something about how the data was read that is no decision."""

    topic: str
    text: str


@dataclass(frozen=True)
class Caution:
    """A warning. It does not stop a strict calculation."""

    text: str


@dataclass(frozen=True)
class Word:
    """How many rows a word or code sent to a status, method or answer."""

    about: str  # the family of settings that would change it: reason, method or answer
    text: str
    meaning: str | None  # None where it is not known
    rows: int


Note = Decision | Problem | Caution | Fact | Word


def without_warning(notes: Iterable[Note], code: str) -> list[Note]:
    return [
        note for note in notes if not (isinstance(note, Caution) and getattr(note.text, "code", "") == code)
    ]
