"""What each column of a counts table holds: the women of a status, a sum of other columns, or neither.

A column under a heading that we do not know is a reason for stopping, under its own name. Where its heading or its
numbers suggest anything else, the user is asked, with our best guess for each column as settings to paste.
"""

import re
from collections.abc import Iterator, Mapping
from itertools import combinations

import numpy as np

from xl_usefx.core.arrays import Floats
from xl_usefx.core.statuses import STATUSES, STILL_USING
from xl_usefx.messages import Message, bad_input, joined, quoted
from xl_usefx.reading.follow import topics
from xl_usefx.reading.follow.columns.number_columns import read_months
from xl_usefx.reading.follow.kinds.counts_table import (
    LATE,
    TERMINATIONS,
    TOTAL,
    CountColumn,
    read_columns,
    status_under,
)
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.headings import is_ignored
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import Cell, CellError
from xl_usefx.reading.plan.advice import column_setting, setting
from xl_usefx.reading.plan.names import UNUSED
from xl_usefx.reading.plan.notes import Note
from xl_usefx.reading.plan.plan import decide
from xl_usefx.reading.plan.problems import Problem
from xl_usefx.reading.vocabulary.headings import has_word
from xl_usefx.reading.vocabulary.lookup import is_blank, key_of, meaning_of, meanings, plain, tokens
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.reasons import (
    BLANK,
    NOT_CONTACTED,
    NOT_KNOWN,
    OTHER_KINDS,
    OWN,
    OWN_MARK,
    own_name,
    spellings,
    status_of_heading,
)

_EXPOSED = "exposed"  # the women under observation, who are counted in the other columns
# A column that follows from the others, and is at least this large, does not do so by chance.
_WOMEN_OF_PROOF = 6
_MOST_PARTS = 12  # of a sum; every choice among them is tried
_SHORT = 3


def counts(table: Table) -> Iterator[Note]:
    """The columns of numbers, but for those whose women are in other columns."""
    ledger, scratch = (Ledger(Pool((table,), table.settings)) for _ in range(2))
    meant = {index: _meaning(ledger, table, index) for index in range(len(table.grid.columns))}
    read_months(scratch)
    columns = read_columns(scratch, table, {index: each for index, each in meant.items() if any(each)})
    kept, unknown = [], {}
    for column in columns:
        others = [other for other in columns if other.status and other is not column]
        stated = key_of(column.heading) in table.settings.reason or column.heading.endswith(OWN_MARK)
        is_a_sum = not (stated or _is_as_tallied(table, column)) and _follows_from(column, others)
        if is_a_sum or column.special == _EXPOSED:
            _refuse_missing_women(column, others)
            name = quoted(column.heading)
            told = Message(
                "column-is-a-sum", "The women in column {heading} are in the other columns.", heading=name
            )
            ledger.tell(topics.NOT_COUNTED, told)
            continue
        kept.append(column)
        if not stated and column.status not in (None, NOT_CONTACTED, *STATUSES):
            unknown[column.index] = column
    known = [(each.status, each.numbers) for each in kept if each.status and each.index not in unknown]
    _ask_about_headings({column.heading: column.numbers for column in unknown.values()}, known)
    for name in (quoted(column.heading) for column in unknown.values()):
        told = Message(
            "own-reason-column",
            "Column {heading} is counted as a reason for stopping, under that name.",
            heading=name,
        )
        ledger.warn(told)
    if np.bincount(table.cells("month").codes[scratch.counted]).max(initial=0) > 1 and len(kept) == 1:
        _ask_about_a_code(table, kept[0])
    yield from ledger.notes
    why = Message("why-counts", "These columns hold numbers of women.")
    for name, special in (("counts", None), (TOTAL, TOTAL), (TERMINATIONS, TERMINATIONS)):
        names = (table.name_for(column.index) for column in kept if column.special == special)
        yield decide(table.grid, f"shape.{name}", "|".join(names), why, listed=True)


def _ask_about_a_code(table: Table, column: CountColumn) -> None:
    """Read as counts, a column of 0 and 1 such as "censored" would lose every woman who has a 0."""
    told = "kind" in table.settings.told or table.settings.planned
    if set(column.numbers.tolist()) == {0, 1} and not told:
        heading = table.header.headings[column.index]
        raise bad_input(
            "code-or-count",
            "Column {heading} has only 0 and 1. If each row is one woman, use the settings {durations}"
            " but if these are counts of women, use {counts}",
            heading=quoted(heading),
            durations=joined("; ", [setting("kind", "durations"), column_setting("status", heading)]),
            counts=setting("kind", "counts"),
        )


def _meaning(ledger: Ledger, table: Table, index: int) -> tuple[str | None, str | None]:
    """The status that a column counts, or what else it holds; neither for one that only describes the row."""
    heading, own_words = table.header.headings[index], ledger.pool.settings.reason
    if index in table.header.roles.values():
        return None, LATE if index == table.header.roles.get(LATE) else None
    if is_ignored(index, heading, table.settings) or table.settings.part.get(table.name_for(index)) == UNUSED:
        return None, None
    if heading.endswith(OWN_MARK):
        return status_under(table, index), None
    if key_of(heading) not in own_words and (mark := meaning_of(heading, "marks")) in (TOTAL, TERMINATIONS):
        return None, mark
    if status := status_of_heading(heading, own_words):
        return None if status == BLANK else status, None
    cells = [cell for cell in table.column(index).values if not is_blank(cell)]
    if not cells or 2 * sum(map(_is_count, cells)) < len(cells) or has_word(heading, "descriptor word"):
        return None, None
    if not heading:
        fault = Message("counts-no-heading", "numbers with no heading")
        remedy = Message("head-the-counts", "Give the column a status as its heading, or delete it.")
        treatment = Message("column-not-counted", "Not counted.")
        ledger.note(Problem(table.name, (), table.heading(index), (), fault, remedy, treatment))
        return None, None
    marks = {meanings("marks").get(word) for word in tokens(heading)}
    if _EXPOSED in marks:
        return None, _EXPOSED
    # "Total removals" may be the only column of removals.
    rest = " ".join(word for word in tokens(heading) if meanings("marks").get(word) != TOTAL)
    if "%" in heading or "derived" in marks or (TOTAL in marks and not meaning_of(rest, "reasons")):
        told = Message("column-holds-results", "Column {heading} holds results.", heading=quoted(heading))
        ledger.tell(topics.NOT_COUNTED, told)
        return None, None
    return own_name(heading), None


def _is_count(cell: Cell) -> bool:
    return isinstance(cell, CellError) or number_of(cell, ".") is not None or number_of(cell, ",") is not None


def _is_as_tallied(table: Table, column: CountColumn) -> bool:
    """Whether a column is headed as TALLY heads it, so that any likeness to a sum is chance."""
    return table.header.headings[:2] == ("month", "user") and column.heading in STATUSES


def _follows_from(column: CountColumn, others: list[CountColumn]) -> bool:
    """Whether a column is a subtotal of each row, or a running balance such as the women at risk."""
    numbers = column.numbers
    if not column.status or len(numbers) < 2 or numbers.sum() < _WOMEN_OF_PROOF:
        return False
    own = column.status not in (NOT_CONTACTED, *STATUSES)
    ending = [other for other in others if other.status not in (NOT_CONTACTED, *STILL_USING)]
    # A few rows can add up by chance, unless the heading too says no more than "discontinued".
    if own and (len(numbers) > 3 or meaning_of(column.heading, "reasons") in (OTHER_KINDS, NOT_KNOWN)):
        several = [parts for parts in (others, ending) if sum(part.numbers.any() for part in parts) > 1]
        if any(np.allclose(numbers, _added(parts, numbers)) for parts in several):
            return True
    leaving, falls = _added(others, numbers), -np.diff(numbers)
    if not leaving[:-1].any():
        return False
    exactly = np.allclose(falls, leaving[:-1]) or np.allclose(falls, leaving[1:])
    # If no column counts those who leave observation, the women at risk fall by more than these columns.
    at_least = bool((falls >= leaving[:-1] - 1e-9).all() and numbers[-1] >= leaving[-1])
    if column.status == "at_risk":
        return exactly or at_least
    if column.status == "user":
        return exactly and len(numbers) > 2
    return own and len(numbers) > 2 and (exactly or (at_least and len(numbers) > 3))


def _added(columns: list[CountColumn], like: Floats) -> Floats:
    return sum((column.numbers for column in columns), np.zeros(len(like)))


def _refuse_missing_women(column: CountColumn, others: list[CountColumn]) -> None:
    """A table of the women at risk and their pregnancies leaves out those who were never pregnant."""
    counted, stated = float(_added(others, column.numbers).sum()), float(column.numbers.max(initial=0))
    if stated > counted + 0.5 or column.status == "user":
        raise bad_input(
            "running-number",
            "Column {heading} looks like a running number of women, {stated:,g} at first. Count each "
            "woman once, in a column user, in the month when she is last seen. If this column does "
            "that, use the setting {advice}",
            stated=stated,
            heading=quoted(column.heading),
            advice=setting("reason", "user", column.heading),
        )


def _ask_about_headings(unknown: Mapping[str, Floats], known: list[tuple[str, Floats]]) -> None:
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
        if total >= _WOMEN_OF_PROOF and 2 * total >= women and guesses[heading] in (None, OWN):
            began = np.isclose(2 * total, women) or (len(numbers) > 1 and total == numbers[0])
            guesses[heading] = BLANK if began else OWN if has_users else "user"
    if not any(guesses.values()):
        return
    counted = women - sum(numbers.sum() for name, numbers in parts.items() if guesses[name] == BLANK)
    largest = max(unknown, key=lambda heading: unknown[heading].sum())
    if guesses[largest] == BLANK and (stated := float(unknown[largest].sum())) > counted + 0.5:
        raise bad_input(
            "women-missing",
            "Column {heading} has {stated:,g} women, but the other columns have only {counted:,g}. "
            "Add a column user, with each other woman in the month when she was last seen.",
            stated=stated,
            counted=counted,
            heading=quoted(largest),
        )
    advice = joined("; ", (setting("reason", guess or OWN, heading) for heading, guess in guesses.items()))
    raise bad_input(
        "unknown-count-headings",
        "Some headings are not known. Give each a status: own is a reason for stopping, and blank"
        " is not counted. Check this guess, then use it: {advice}",
        advice=advice,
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
    if numbers.sum() < _WOMEN_OF_PROOF:
        return False
    chosen = (some for size in range(2, len(parts) + 1) for some in combinations(parts, size))
    return any(np.allclose(numbers, np.sum(some, axis=0)) for some in chosen)
