"""Reading columns of numbers, weights and months. They are read together, since 1,234 alone cannot tell what it is."""

import numpy as np

from xl_usefx import limits
from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.messages import Message, bad_input
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.rowwise import by_row, each_row
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import Column
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.vocabulary.lookup import is_blank
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.units import MONTHS, MONTHS_IN, number_and_unit, unit_in

MARKS = {"point": ".", "comma": ","}
# Far above any count or weight, and far below where sums and squares of them overflow.
_LARGEST = 1e15
# A formula can give 3.0000000000000004 for 3.
_DECIMALS = 9


def read_numbers(ledger: Ledger, columns: dict[str, Column]) -> dict[str, Floats]:
    """The numbers in each column; NaN where blank. Rows with text or a negative number are left out."""
    pool = ledger.pool
    numbers = {name: np.full(pool.size, np.nan) for name in columns}
    for table, rows in pool.parts():
        parts = {name: column.take(rows) for name, column in columns.items()}
        if any(part.codes.any() for part in parts.values()):
            _refuse_split_numbers(table)
        for name, part in parts.items():
            numbers[name][rows] = numbers_in(part, MARKS.get(table.settings.decimal or ""))
    for name, column in columns.items():
        wrong = (np.isnan(numbers[name]) & ~each_row(column, is_blank)) | (numbers[name] > _LARGEST)
        wrong &= ~ledger.leave_out_errors(name, column)
        negative, remedy = numbers[name] < 0, Message("type-a-number", "Type a number, 0 or more.")
        ledger.leave_out(wrong, name, Message("not-a-number", "not a number"), remedy, column)
        ledger.leave_out(negative, name, Message("negative-number", "a negative number"), remedy, column)
        numbers[name][wrong | negative] = np.nan
    return numbers


def numbers_in(column: Column, mark: str | None = None) -> Floats:
    """By row; NaN for what is no number."""
    return by_row(column, lambda cell: number_of(cell, mark), float)


def read_weights(ledger: Ledger, roles: tuple[str, ...] = ("weight",)) -> dict[str, Floats]:
    """By row, the numbers by which it stands for more, or less, than one woman. With no such column they are 1."""
    pool, weights = ledger.pool, {}
    columns = {role: pool.playing(role) for role in roles if pool.has(role).any()}
    for role, numbers in read_numbers(ledger, columns).items():
        blank, advice = pool.has(role) & pool.where(role, is_blank), setting(f"column.{role}", "none")
        remedy = Message("type-a-weight", "Type a number, or use the setting {advice}", advice=advice)
        ledger.leave_out(blank, role, Message("weight-blank", "blank"), remedy)
        weights[role] = np.where(np.isnan(numbers), 1, numbers)
    return weights


def _refuse_split_numbers(table: Table) -> None:
    """Between commas, 1,25 with no quotes is two cells, and the second has no heading."""
    headings = table.header.headings
    beyond = max((index + 1 for index, heading in enumerate(headings) if heading), default=len(headings))
    if table.grid.delimiter == "," and beyond < len(headings):
        split = each_row(table.column(beyond), lambda cell: isinstance(cell, str) and cell.isdecimal())
        if split.any():
            raise bad_input(
                "split-number",
                "{table}, row {row} has more cells than headings. A decimal comma may have split a "
                "number. Give the last column a heading, or save the file again from a spreadsheet.",
                table=table.name,
                row=table.rows[np.argmax(split)] + 1,
            )


def read_months(ledger: Ledger) -> tuple[Ints, Ints]:
    """By row: the ordinal month, and the months completed before entry. Rows with no such month are left out."""
    pool = ledger.pool
    columns, scales = {}, {}
    for role in ("month", "entry"):
        column = pool.playing(role)
        cells, own = zip(*map(number_and_unit, column.values), strict=True)
        stated = np.array([MONTHS_IN[unit] if unit else 0 for unit in own])[column.codes]
        scales[role] = np.where(stated, stated, pool.by_table([_scale(table, role) for table in pool.tables]))
        columns[role] = Column(column.codes, cells)
    numbers = read_numbers(ledger, columns)
    months, entry = (np.round(numbers[role] * scales[role], _DECIMALS) for role in numbers)
    return _ordinal(ledger, months, scales["month"] != 1), np.floor(np.nan_to_num(entry)).astype(np.int64)


def _scale(table: Table, role: str) -> float:
    """The months in a column's unit. The heading of the entries may name a unit of its own."""
    named = unit_in(table.heading_of(role)) if role == "entry" else None
    return MONTHS_IN.get(named or "") or MONTHS_IN[table.settings.unit or MONTHS]


def _ordinal(ledger: Ledger, months: Floats, converted: Mask) -> Ints:
    settings = ledger.pool.settings
    fault, remedy = Message("no-month", "no month"), Message("type-the-month", "Type the month.")
    ledger.leave_out(ledger.pool.where("month", is_blank), "month", fault, remedy)
    if settings.months == "completed":
        months = np.floor(months) + 1
    else:
        months = np.where(converted, np.maximum(np.ceil(months), 1), months)
        completed, whole = setting("months", "completed"), setting("exposure", "whole")
        remedy = Message(
            "if-completed-months",
            "If the column holds completed months, use the setting {completed}",
            completed=completed,
        )
        fault = Message("month-not-whole", "not a whole month")
        ledger.leave_out(months > np.floor(months), "month", fault, remedy)
        if settings.exposure == "whole":
            ledger.set_aside(months == 0, Message("in-month-0", "in month 0"))
        else:
            fault = Message("month-0", "the first month of use is month 1")
            remedy = Message(
                "if-month-0",
                "If the column holds completed months, use the setting {completed} or, for Potter's month"
                " 0, {whole}",
                completed=completed,
                whole=whole,
            )
            ledger.leave_out(months == 0, "month", fault, remedy)
    fault = Message("month-past-limit", "more than the limit of {most:,} months", most=limits.MONTHS)
    remedy = Message(
        "type-months-of-use",
        "Type the months of use, not a date. If the column holds days, use the setting {advice}",
        advice=setting("unit", "days"),
    )
    ledger.leave_out(months > limits.MONTHS, "month", fault, remedy)
    return np.where(ledger.counted, months, 0).astype(np.int64)
