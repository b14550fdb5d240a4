"""Counts: a row for each ordinal month and a column for each status, as in table III/1."""

import numpy as np

from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.core.statuses import STILL_USING
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message
from xl_usefx.reading.follow import topics
from xl_usefx.reading.follow.columns.month_columns import read_months
from xl_usefx.reading.follow.columns.number_columns import MARKS
from xl_usefx.reading.follow.episodes import Design, Episodes, Origin, statuses_with
from xl_usefx.reading.follow.kinds.counts.columns import LATE, TERMINATIONS, TOTAL, CountColumn, count_columns
from xl_usefx.reading.follow.kinds.kind import Kind
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.kind import ABOUT_HER
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import text_of
from xl_usefx.reading.plan.problems import Problem
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.reasons import NOT_CONTACTED

_UNNAMED = Message("the-data", "The data")


def count_episodes(ledger: Ledger) -> Episodes:
    """Each table is read on its own, since tables may differ in their columns."""
    parts = []
    for table, rows in ledger.pool.parts():
        own = Ledger(Pool((table,), ledger.pool.settings), fates=ledger.fates)
        month, _ = read_months(own)
        columns = count_columns(own, table)
        _check_totals(own, table, columns)
        ledger.take_over(own, rows)
        parts.append((table, rows.start + np.flatnonzero(own.counted), own.counted, month, columns))
        # Several weeks fall in one month, so it is the cells that are compared.
        cells_of_month = own.pool.playing("month").codes[own.counted]
        repeated = np.bincount(cells_of_month).max(initial=0) > 1

        if repeated and len(columns) + 1 == len(table.grid.columns):
            ledger.warn(
                Message(
                    "month-twice",
                    "{table} has a month twice. Its rows are added up.",
                    table=table.name or _UNNAMED,
                )
            )

    names = [column.status for *_, columns in parts for column in columns if column.status]
    statuses = statuses_with([name for name in names if name != NOT_CONTACTED])
    cells: list[tuple[Ints, Ints, Ints, Floats]] = []
    not_contacted = 0.0
    for _, rows_counted, counted, month, columns in parts:
        for column in columns:
            if column.status == NOT_CONTACTED:
                not_contacted += float(column.numbers.sum())
            elif column.status or column.special == LATE:
                code = statuses.index(column.status) if column.status else Episodes.ENTERING
                cells.append(
                    (rows_counted, month[counted], np.full(len(rows_counted), code), column.numbers[counted])
                )
    if not cells:
        raise UsefxError(
            Message(
                "no-counts",
                "{table} has no column of counts. Give them headings such as user and pregnancy.",
                table=parts[0][0].name or _UNNAMED,
            )
        )
    if not_contacted:
        text = Message(
            "not-contacted",
            "{n:,g} woman was not contacted.",
            "{n:,g} women were not contacted.",
            n=not_contacted,
        )
        ledger.tell(topics.SET_ASIDE, text)
    row, months, status, weight = (np.concatenate(arrays) for arrays in zip(*cells, strict=True))
    return Episodes(
        row, months, status, statuses, design=Design(weight), origin=Origin(not_contacted=not_contacted)
    )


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
    for previous, row in zip([-1, *table.totals.tolist()], table.totals.tolist(), strict=False):
        for column in counted:
            cell = table.grid.columns[column.index][row]
            since = column.numbers[(table.rows > previous) & (table.rows < row)].sum()
            stated = number_of(cell, mark)
            if stated is not None and not _agree(np.array([since, column.numbers.sum()]), stated).any():
                fault = Message(
                    "column-total-wrong", "the total is not the sum of the column, {added:,g}", added=since
                )
                ledger.note(
                    Problem(
                        table.name, (row + 1,), column.heading, (text_of(cell),), fault, remedy, treatment
                    )
                )


def _agree(one: Floats, other: Floats | float) -> Mask:
    """Equal, but for the rounding of weighted counts."""
    return np.isclose(one, other, rtol=0, atol=0.499)


COUNTS = Kind(
    name="counts",
    label=Message("kind-counts", "counts"),
    needs=("month",),
    may_have=("late_entrants", *ABOUT_HER),
    tallied=True,
    read=count_episodes,
)
