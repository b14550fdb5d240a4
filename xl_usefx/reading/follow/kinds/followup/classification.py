"""Appendix II's tables: one woman's answers to her terminal status, under each of the four analyses."""

from collections.abc import Callable
from typing import NamedTuple

from xl_usefx.messages import Message

ANALYSES: dict[str, str] = {
    "use-first": Message("analysis-use-first", "Use-effectiveness, first method"),
    "use-all": Message("analysis-use-all", "Use-effectiveness, all methods"),
    "extended-first": Message("analysis-extended-first", "Extended use-effectiveness, first method"),
    "extended-all": Message("analysis-extended-all", "Extended use-effectiveness, all methods"),
}


class Terminal(NamedTuple):
    status: str
    item: int  # the item that holds its date


def terminal_of(
    analysis: str, answer: Callable[[int], str], by_cutoff: Callable[[int], bool]
) -> Terminal | None:
    """How her use ended; None if it had not by the cutoff.

    `answer(item)` and `by_cutoff(item)` are called only for the items that decide the case, so that they
    can object to one that is blank.
    """
    extended, first_only = analysis.startswith("extended"), analysis.endswith("first")
    pregnant = answer(12) == "yes"

    def ending(status: str, item: int) -> Terminal | None:
        return Terminal(status, item) if by_cutoff(item) else None

    def exposed_to_the_end() -> Terminal | None:
        return ending("pregnancy", 14) if pregnant else None

    def stop(when: int, why: int) -> Terminal | None:
        """A stop with no other method after it. Extended use-effectiveness follows her while she is at risk."""
        if not by_cutoff(when):
            return None
        return exposed_to_the_end() if extended and answer(why) == "other" else Terminal(answer(why), when)

    if pregnant and answer(15) == "other" and first_only:
        return ending("change", 17)
    if answer(15) != "none" if pregnant else answer(25) == "yes":
        return exposed_to_the_end()
    when, why, another, when_next, why_next = (19, 20, 21, 23, 24) if pregnant else (26, 27, 28, 31, 32)
    if not by_cutoff(when) or answer(why) != "other" or answer(another) == "no":
        return stop(when, why)
    if first_only:
        return Terminal("change", when)
    return None if not pregnant and answer(30) == "yes" else stop(when_next, why_next)
