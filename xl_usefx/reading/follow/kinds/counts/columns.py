"""The columns of a counts table that its plan names: the women of a status, late entrants, or a sum to be checked."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from xl_usefx import limits
from xl_usefx.core.arrays import Floats
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message
from xl_usefx.reading.follow.columns.number_columns import read_numbers
from xl_usefx.reading.follow.episodes import statuses_with
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.encodings import refuse_unread
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import column_letter
from xl_usefx.reading.plan.notes import Word
from xl_usefx.reading.vocabulary.reasons import BLANK, OWN_MARK, own_name, status_of_heading

TOTAL, TERMINATIONS, LATE = "total", "terminations", "late_entrants"
Meaning = tuple[str | None, str | None]  # a status; or else what it holds


@dataclass(frozen=True)
class CountColumn:
    index: int
    heading: str
    status: str | None
    special: str | None  # where it has no status
    numbers: Floats  # by row of the table; 0 for a blank


def count_columns(ledger: Ledger, table: Table) -> list[CountColumn]:
    named = table.header.shape.named
    statuses = {index: status_under(table, index) for index in named.get("counts", ())}
    meant: dict[int, Meaning] = {index: (status, None) for index, status in statuses.items() if status}
    meant = {index: (None, name) for name in (TOTAL, TERMINATIONS) for index in named.get(name, ())} | meant
    meant |= {table.header.roles[LATE]: (None, LATE)} if LATE in table.header.roles else {}
    columns = read_columns(ledger, table, dict(sorted(meant.items())))
    for each in columns:
        if each.status:
            ledger.note(Word("reason", each.heading, each.status, int(np.count_nonzero(each.numbers))))
    return columns


def status_under(table: Table, index: int) -> str | None:
    heading = table.header.headings[index]
    if heading.endswith(OWN_MARK):
        return own_name(heading.removesuffix(OWN_MARK))
    status = status_of_heading(heading, table.settings.reason) or own_name(heading)
    return None if status == BLANK else status


def read_columns(ledger: Ledger, table: Table, meant: Mapping[int, Meaning]) -> list[CountColumn]:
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
    names = {at: f"{text} ({column_letter(at)})" if alike else text for at, text in headings.items()}
    numbers = read_numbers(ledger, {name: table.column(index) for index, name in names.items()})
    return [CountColumn(at, headings[at], *meant[at], np.nan_to_num(numbers[names[at]])) for at in meant]
