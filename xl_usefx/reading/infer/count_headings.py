"""Columns of counts under headings that we do not know.

Such a column is a reason for stopping, under its own name. Where its heading or its numbers suggest
anything else, the user is asked, with our best guess for each column as settings to paste.
"""

import re
from collections.abc import Mapping
from itertools import combinations

import numpy as np

from xl_usefx.core.arrays import Floats
from xl_usefx.core.statuses import STILL_USING
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, joined, quoted
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.vocabulary.lookup import meanings, plain, tokens
from xl_usefx.reading.vocabulary.reasons import BLANK, OWN, spellings

# A column that follows from the others, and is at least this large, does not do so by chance.
WOMEN_OF_PROOF = 6
_MOST_PARTS = 12  # of a sum; every choice among them is tried
_SHORT = 3


def ask_about(unknown: Mapping[str, Floats], known: list[tuple[str, Floats]]) -> None:
    """Raise the question, if there is one. `unknown` goes by heading, and `known` by status."""
    guesses = {heading: _by_heading(heading) for heading in unknown}
    for heading, numbers in unknown.items():
        others = [each for name, each in unknown.items() if name != heading] + [each for _, each in known]
        if _is_sum_of_some(numbers, others):
            guesses[heading] = BLANK
    parts = {heading: numbers for heading, numbers in unknown.items() if guesses[heading] != BLANK}
    women = sum(numbers.sum() for numbers in (*parts.values(), *(each for _, each in known)))
    has_users = any(status in STILL_USING for status in (*guesses.values(), *(name for name, _ in known)))
    for heading, numbers in parts.items():
        total = numbers.sum()
        # As many women as in all the other columns: those who began, or those who continue.
        if total >= WOMEN_OF_PROOF and 2 * total >= women and guesses[heading] in (None, OWN):
            began = np.isclose(2 * total, women) or (len(numbers) > 1 and total == numbers[0])
            guesses[heading] = BLANK if began else OWN if has_users else "user"
    if not any(guesses.values()):
        return
    counted = women - sum(numbers.sum() for name, numbers in parts.items() if guesses[name] == BLANK)
    largest = max(unknown, key=lambda heading: unknown[heading].sum())
    if guesses[largest] == BLANK and (stated := float(unknown[largest].sum())) > counted + 0.5:
        raise UsefxError(
            Message(
                "women-missing",
                "Column {heading} has {stated:,g} women, but the other columns have only {counted:,g}. "
                "Add a column user, with each other woman in the month when she was last seen.",
                stated=stated,
                counted=counted,
                heading=quoted(largest),
            )
        )
    advice = joined("; ", (setting("reason", guess or OWN, heading) for heading, guess in guesses.items()))
    raise UsefxError(
        Message(
            "unknown-count-headings",
            "Some headings are not known. Give each a status: own is a reason for stopping, and blank"
            " is not counted. Check this guess, then use it: {advice}",
            advice=advice,
        )
    )


def _by_heading(heading: str) -> str | None:
    """A guess at a heading that may be no reason for stopping. None for an ordinary word."""
    words = tokens(heading)
    marks = [meanings("marks").get(word, "") for word in words]
    if "began" in marks:
        return BLANK
    for mark in marks:
        if mark.startswith("probably "):
            return mark.removeprefix("probably ")
    listed = {plain(word): status for word, status in spellings().items()}
    begun = {status for word, status in listed.items() if word.split()[0][:-2].startswith(plain(heading))}
    is_word = any(plain(heading) in word.split() for word in listed)
    shortened = len(words) == 1 and bool(begun) and not is_word
    if shortened and len(words[0]) > _SHORT and len(begun) == 1:
        return begun.pop()
    initials = all(len(word) <= _SHORT for word in words) or not re.search("[aeiouy]", "".join(words))
    initials |= heading.endswith(".") or (heading.isupper() and len(heading) <= _SHORT + 1)
    return OWN if shortened or "total" in marks or (initials and plain(heading).isascii()) else None


def _is_sum_of_some(numbers: Floats, others: list[Floats]) -> bool:
    parts = [other for other in others if other.any() and (other <= numbers).all()][:_MOST_PARTS]
    if numbers.sum() < WOMEN_OF_PROOF:
        return False
    chosen = (some for size in range(2, len(parts) + 1) for some in combinations(parts, size))
    return any(np.allclose(numbers, np.sum(some, axis=0)) for some in chosen)
