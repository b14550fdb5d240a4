"""Counts: a row for each ordinal month and a column for each status, as in table III/1."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from xl_usefx import limits
from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.core.statuses import STILL_USING
from xl_usefx.messages import Message, bad_input
from xl_usefx.reading.follow import topics
from xl_usefx.reading.follow.columns.number_columns import MARKS, read_months, read_numbers
from xl_usefx.reading.follow.episodes import Design, Episodes, Origin, statuses_with
from xl_usefx.reading.follow.kinds.kind import ABOUT_HER, Kind
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.rowwise import same_as_earlier
from xl_usefx.reading.follow.tables.encodings import refuse_unread
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import column_letter, text_of
from xl_usefx.reading.plan.notes import Word
from xl_usefx.reading.plan.problems import Problem
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.reasons import BLANK, NOT_CONTACTED, OWN_MARK, own_name, status_of_heading

_MOST_IN_EVERY_CELL = 10_000
TOTAL, TERMINATIONS, LATE = "total", "terminations", "late_entrants"
Meaning = tuple[str | None, str | None]  # a status; or else what it holds


@dataclass(frozen=True)
class CountColumn:
    index: int
    heading: str
    status: str | None
    special: str | None  # where it has no status
    numbers: Floats  # by row of the table; 0 for a blank


def count_episodes(ledger: Ledger) -> Episodes:
    """Each table is read on its own, since tables may differ in their columns."""
    cells: list[tuple[Ints, Ints, Floats]] = []  # of each column: rows, months and women
    names, not_contacted = list[str | None](), 0.0  # and its status, or None for late entrants
    for table, rows in ledger.pool.parts():
        own = Ledger(Pool((table,), ledger.pool.settings), fates=ledger.fates)
        month, _ = read_months(own)
        columns = count_columns(own, table)
        _check_totals(own, table, columns)
        ledger.take_over(own, rows)
        counted = np.flatnonzero(own.counted)
        for column in columns:
            if column.status == NOT_CONTACTED:
                not_contacted += float(column.numbers.sum())
            elif column.status or column.special == LATE:
                names.append(column.status)
                cells.append((rows.start + counted, month[counted], column.numbers[counted]))
        # Several weeks fall in one month, so it is the cells that are compared.
        repeated = same_as_earlier(own.counted, [own.pool.playing("month").codes]).any()
        if repeated and len(columns) + 1 == len(table.grid.columns):
            text = Message(
                "month-twice", "{table} has a month twice. Its rows are added up.", table=table.subject
            )
            ledger.warn(text)
    if not cells:
        raise bad_input(
            "no-counts",
            "{table} has no column of counts. Give them headings such as user and pregnancy.",
            table=ledger.pool.tables[0].subject,
        )
    if not_contacted:
        text = Message(
            "not-contacted",
            "{n:,g} woman was not contacted.",
            "{n:,g} women were not contacted.",
            n=not_contacted,
        )
        ledger.tell(topics.SET_ASIDE, text)
    statuses = statuses_with(list(filter(None, names)))
    codes = [statuses.index(name) if name else Episodes.ENTERING for name in names]
    status = np.repeat(codes, [len(each[0]) for each in cells])
    row, months, weight = (np.concatenate(arrays) for arrays in zip(*cells, strict=True))
    # A tally of a survey has lost its design. Halves do not show a survey: dates with no day give them too.
    if (weight % 0.5).any() or (weight.any() and weight[weight > 0].min() > _MOST_IN_EVERY_CELL):
        ledger.warn(
            Message(
                "counts-look-weighted",
                "These counts look like totals of sampling weights. If they are, the rates are right, but the "
                "limits and tests are not. Take those from the survey's own rows.",
            )
        )
    origin = Origin(not_contacted=not_contacted)
    return Episodes(row, months, status, statuses, design=Design(weight), origin=origin)


def _check_totals(ledger: Ledger, table: Table, columns: list[CountColumn]) -> None:
    counted = [column for column in columns if column.status]
    remedy = Message("correct-total", "Correct the total or the counts.")
    treatment = Message("counts-used", "The counts are used.")
    for total in columns:
        if total.special in (TOTAL, TERMINATIONS):
            left = (*STILL_USING, NOT_CONTACTED) if total.special == TERMINATIONS else ()
            added = sum((c.numbers for c in counted if c.status not in left), np.zeros(len(table.rows)))
            cells = table.column(total.index)
            wrong = (cells.codes > 0) & ~_agree(total.numbers, added)
            fault = Message("row-total-wrong", "not the sum of the row")
            ledger.carry_on(wrong, total.heading, fault, remedy, treatment, cells)
    if (ledger.fate == 1).any():  # the sums then differ for a cause that is already reported
        return
    mark = MARKS.get(table.settings.decimal or "")
    for previous, row in pairwise([-1, *table.totals.tolist()]):
        for column in counted:
            cell = table.grid.columns[column.index][row]
            since = column.numbers[(table.rows > previous) & (table.rows < row)].sum()
            stated = number_of(cell, mark)
            if stated is not None and not _agree(np.array([since, column.numbers.sum()]), stated).any():
                fault = Message(
                    "column-total-wrong", "the total is not the sum of the column, {added:,g}", added=since
                )
                shown = (text_of(cell),)
                ledger.note(Problem(table.name, (row + 1,), column.heading, shown, fault, remedy, treatment))


def _agree(one: Floats, other: Floats | float) -> Mask:
    """Equal, but for the rounding of weighted counts."""
    return np.isclose(one, other, rtol=0, atol=0.499)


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
        raise bad_input(
            "too-many-count-columns",
            "There are more than {most} columns of counts. Join the rare reasons.",
            most=4 * limits.REASONS,
        )
    headings = {index: table.heading(index) for index in meant}
    refuse_unread(table.name, headings.values())
    alike = len(set(headings.values())) < len(headings)
    names = {at: f"{text} ({column_letter(at)})" if alike else text for at, text in headings.items()}
    numbers = read_numbers(ledger, {name: table.column(index) for index, name in names.items()})
    return [CountColumn(at, headings[at], *meant[at], np.nan_to_num(numbers[names[at]])) for at in meant]


COUNTS = Kind(
    name="counts",
    label=Message("kind-counts", "counts"),
    needs=("month",),
    may_have=("late_entrants", *ABOUT_HER),
    tallied=True,
    read=count_episodes,
)
