"""The checks on the numbers and words that a caller gives."""

from collections.abc import Sequence
from numbers import Integral

from xl_usefx import limits
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, listed, quoted, sentences


def check_chance(value: float, name: str) -> None:
    if not 0 <= value <= 1:
        fault = Message(
            "not-a-chance", "{name} is {value:g}, but must be from 0 to 1.", name=name, value=value
        )
        raise UsefxError(sentences(fault, per_cent_hint(value)))


def per_cent_hint(value: float) -> str:
    """For a share that seems to be typed as a percentage; otherwise empty."""
    if not 1 < value <= 100:
        return ""
    return Message("per-cent-hint", "For {value:g}% write {share:g}.", value=value, share=value / 100)


def check_whole(value: object, name: str, least: int = 0, most: int = limits.MONTHS) -> None:
    if not isinstance(value, Integral) or not least <= int(value) <= most:
        raise bad_input(
            "not-an-integer",
            "{name} is {value}, but must be an integer from {least} to {most:,}.",
            name=name,
            least=least,
            most=most,
            value=quoted(value),
        )


def check_word(value: str, name: str, words: Sequence[str]) -> None:
    if value not in words:
        raise not_a_choice(name, value, words)


def not_a_choice(name: str, value: str, words: Sequence[str], suggestion: str = "") -> UsefxError:
    return bad_input(
        "not-a-choice",
        "{name} is {value}.{suggestion} Write {known}.",
        name=name,
        value=quoted(value),
        suggestion=suggestion,
        known=listed(words),
    )
