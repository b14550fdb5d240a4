"""A study row by row: what each row holds, and what became of it."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from xl_usefx.messages import Message, bad_input
from xl_usefx.reading.follow.columns.date_columns import Dates
from xl_usefx.reading.follow.ledger import COUNTED, LEFT_OUT, REJECTED
from xl_usefx.reading.grid.cells import Cell, Column
from xl_usefx.reading.vocabulary.dates import date_cell
from xl_usefx.study.study import Study


@dataclass(frozen=True)
class RowRead:
    """One row of data, whether or not it was counted."""

    parts: dict[str, Cell]  # by part; dates as dates, a month and year as "2024-06", the unreadable as typed
    others: dict[str, Cell]  # the columns that play no part, by heading


@dataclass(frozen=True)
class Classified:
    """How one row was counted. A row that is not counted has that for its status."""

    status: str
    end: date | str | None = None
    month: int | None = None


def rows_read(study: Study) -> list[RowRead]:
    """Every row of a register or of follow-up records, whatever the filter."""
    pool = study.ledger.pool
    roles = dict.fromkeys(role for table in pool.tables for role in (*table.header.roles, *table.picked))
    parts = {role: cells_of(pool.playing(role)) for role in roles}
    if reasons := study.episodes.origin.reasons:
        parts["reason"] = cells_of(reasons)
    for role, dates in study.episodes.origin.dates.items():
        for row in np.flatnonzero(dates.given).tolist():
            parts[role][row] = day_at(dates, row)
    read = []
    for table, rows in pool.parts():
        others = {table.heading(index): cells_of(table.column(index)) for index in table.unplayed}
        for place, row in enumerate(range(rows.start, rows.stop)):
            if pool.first_row_of is None or pool.first_row_of[row] == row:
                hers = {heading: cells[place] for heading, cells in others.items()}
                read.append(RowRead({role: cells[row] for role, cells in parts.items()}, hers))
    return read


def cells_of(column: Column) -> list[Cell]:
    return [column.values[code] for code in column.codes.tolist()]


def day_at(dates: Dates, index: int) -> date | str | None:
    return date_cell(int(dates.day[index]), bool(dates.month_only[index])) if dates.day[index] else None


def classified(study: Study) -> dict[int, Classified]:
    """By row of a range: none if it is filtered out, or is a later visit. A wide row shows its first use."""
    if study.data_kind.tallied:
        raise bad_input(
            "counts-have-no-women",
            "data is a table of counts, which has no row for each woman. Give a register.",
        )
    ledger, episodes = study.ledger, study.episodes
    table = ledger.pool.tables[0]
    grounds = [None if fate == COUNTED else _not_counted(fate) for fate in ledger.fates]
    fates = zip(np.unique(table.rows).tolist(), ledger.fates_of_rows().tolist(), strict=True)
    rows = {row: ground for row, fate in fates if (ground := grounds[fate])}
    rows |= dict.fromkeys(table.rejected.tolist(), _not_counted(REJECTED))
    for index in study.chosen[::-1].tolist():
        end = day_at(episodes.dates.end, index) if episodes.timeline else None
        status = episodes.statuses[episodes.status[index]]
        rows[int(table.rows[episodes.row[index]])] = Classified(status, end, int(episodes.month[index]))
    return rows


def _not_counted(fate: str) -> Classified:
    aside = Message("set-aside-as", "set aside: {ground}", ground=fate)
    return Classified(fate if fate == LEFT_OUT else aside)
