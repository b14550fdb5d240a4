"""What each column of a counts table holds: the women of a status, a sum of other columns, or neither."""

from dataclasses import dataclass

import numpy as np

from xl_usefx import limits
from xl_usefx.core.arrays import Floats
from xl_usefx.core.statuses import STATUSES, STILL_USING
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, quoted
from xl_usefx.reading.follow import topics
from xl_usefx.reading.follow.columns.number_columns import read_numbers
from xl_usefx.reading.follow.episodes import statuses_with
from xl_usefx.reading.follow.kinds.counts.unknown_headings import WOMEN_OF_PROOF, ask_about
from xl_usefx.reading.follow.ledger import Ledger, Word
from xl_usefx.reading.follow.tables.encodings import refuse_unread
from xl_usefx.reading.follow.tables.table import Table, speaking_of
from xl_usefx.reading.grid.cells import Cell, CellError, column_letter
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.problems import Problem
from xl_usefx.reading.vocabulary.headings import has_word
from xl_usefx.reading.vocabulary.lookup import is_blank, key_of, meaning_of, meanings, tokens
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.reasons import (
    BLANK,
    NOT_CONTACTED,
    NOT_KNOWN,
    OTHER_KINDS,
    OWN_MARK,
    own_name,
    status_of_heading,
)

# What a column can hold, besides the women of a status.
TOTAL, TERMINATIONS, LATE, _EXPOSED = "total", "terminations", "late_entrants", "exposed"


@dataclass(frozen=True)
class CountColumn:
    index: int
    heading: str
    status: str | None
    special: str | None  # where it has no status
    numbers: Floats  # by row of the table; 0 for a blank


def count_columns(ledger: Ledger, table: Table) -> list[CountColumn]:
    """The columns of numbers, but for those whose women are in other columns."""
    columns = _read(ledger, table)
    kept, unknown = [], []
    for column in columns:
        others = [other for other in columns if other.status and other is not column]
        stated = key_of(column.heading) in ledger.pool.settings.reason or column.heading.endswith(OWN_MARK)
        if column.special == _EXPOSED or (
            not (stated or _is_as_tallied(table, column)) and _follows_from(column, others)
        ):
            _refuse_missing_women(table, column, others)
            ledger.facts.append(
                (
                    topics.NOT_COUNTED,
                    Message(
                        "column-is-a-sum",
                        "The women in column {heading} are in the other columns.",
                        heading=quoted(column.heading),
                    ),
                )
            )
            continue
        kept.append(column)
        if column.status:
            ledger.words.append(
                Word("reason", column.heading, column.status, int(np.count_nonzero(column.numbers)))
            )
        if not stated and column.status not in (None, NOT_CONTACTED, *STATUSES):
            unknown.append(column)
    _question_own_reasons(ledger, table, kept, unknown)
    return kept


def _read(ledger: Ledger, table: Table) -> list[CountColumn]:
    meant = {index: _meaning(ledger, table, index) for index in range(len(table.grid.columns))}
    meant = {index: meaning for index, meaning in meant.items() if any(meaning)}
    statuses_with([status for status, _ in meant.values() if status])
    if len(meant) > 4 * limits.REASONS:
        raise UsefxError(
            Message(
                "too-many-count-columns",
                "There are more than {most} columns of counts. Join the rare reasons.",
                most=4 * limits.REASONS,
            )
        )
    headings = {index: table.heading(index) for index in meant}
    refuse_unread(table.name, headings.values())
    alike = len(set(headings.values())) < len(headings)
    names = {
        index: f"{heading} ({column_letter(index)})" if alike else heading
        for index, heading in headings.items()
    }
    numbers = read_numbers(ledger, {name: table.column(index) for index, name in names.items()})
    return [
        CountColumn(index, headings[index], *meant[index], np.nan_to_num(numbers[name]))
        for index, name in names.items()
    ]


def _meaning(ledger: Ledger, table: Table, index: int) -> tuple[str | None, str | None]:
    """The status that a column counts, or what else it holds; neither for one that only describes the row."""
    heading, own_words = table.header.headings[index], ledger.pool.settings.reason
    if index in table.header.roles.values():
        return None, LATE if index == table.header.roles.get(LATE) else None
    if heading.endswith(OWN_MARK):
        return own_name(heading.removesuffix(OWN_MARK)), None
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
        ledger.problems.append(
            Problem(
                table.name,
                (),
                table.heading(index),
                (),
                fault,
                remedy,
                Message("column-not-counted", "Not counted."),
            )
        )
        return None, None
    marks = {meanings("marks").get(word) for word in tokens(heading)}
    if _EXPOSED in marks:
        return None, _EXPOSED
    # "Total removals" may be the only column of removals.
    of_a_reason = meaning_of(
        " ".join(word for word in tokens(heading) if meanings("marks").get(word) != TOTAL), "reasons"
    )
    if "%" in heading or "derived" in marks or (TOTAL in marks and not of_a_reason):
        ledger.facts.append(
            (
                topics.NOT_COUNTED,
                Message("column-holds-results", "Column {heading} holds results.", heading=quoted(heading)),
            )
        )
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
    if not column.status or len(numbers) < 2 or numbers.sum() < WOMEN_OF_PROOF:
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


def _refuse_missing_women(table: Table, column: CountColumn, others: list[CountColumn]) -> None:
    """A table of the women at risk and their pregnancies leaves out those who were never pregnant."""
    counted, stated = float(_added(others, column.numbers).sum()), float(column.numbers.max(initial=0))
    if stated > counted + 0.5 or column.status == "user":
        with speaking_of(table.grid):
            raise UsefxError(
                Message(
                    "running-number",
                    "Column {heading} looks like a running number of women, {stated:,g} at first. Count each "
                    "woman once, in a column user, in the month when she is last seen. If this column does "
                    "that, use the setting {advice}",
                    stated=stated,
                    heading=quoted(column.heading),
                    advice=setting("reason", "user", column.heading),
                )
            )


def _question_own_reasons(
    ledger: Ledger, table: Table, kept: list[CountColumn], unknown: list[CountColumn]
) -> None:
    indexes = {column.index for column in unknown}
    known = [
        (column.status, column.numbers) for column in kept if column.status and column.index not in indexes
    ]
    with speaking_of(table.grid):
        ask_about({column.heading: column.numbers for column in unknown}, known)
    ledger.warnings += [
        Message(
            "own-reason-column",
            "Column {heading} is counted as a reason for stopping, under that name.",
            heading=quoted(column.heading),
        )
        for column in unknown
    ]
