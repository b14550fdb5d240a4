"""Reading a column of durations as ordinal months, whatever its unit."""

import numpy as np

from xl_usefx import limits
from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.messages import Message
from xl_usefx.reading.follow.columns.number_columns import read_numbers
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import Column
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.vocabulary.lookup import is_blank
from xl_usefx.reading.vocabulary.units import MONTHS, MONTHS_IN, number_and_unit, unit_in

# A formula can give 3.0000000000000004 for 3.
_DECIMALS = 9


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
