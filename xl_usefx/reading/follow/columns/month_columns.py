"""Reading a column of durations as ordinal months, whatever its unit."""

import numpy as np

from xl_usefx import limits
from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.messages import Message
from xl_usefx.reading.follow.columns.number_columns import read_numbers
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.table import each_row
from xl_usefx.reading.grid.cells import Column
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.vocabulary.lookup import is_blank
from xl_usefx.reading.vocabulary.units import (
    MONTHS,
    MONTHS_IN,
    number_and_unit,
    unit_in,
)

# A formula can give 3.0000000000000004 for 3.
_DECIMALS = 9


def read_months(ledger: Ledger) -> tuple[Ints, Ints]:
    """By row: the ordinal month, and the months completed before entry. Rows with no such month are left out."""
    pool = ledger.pool
    units = [table.settings.unit or MONTHS for table in pool.tables]
    entry_units = [
        named
        if "entry" in table.header.roles and (named := unit_in(table.heading_of("entry"))) in MONTHS_IN
        else unit
        for table, unit in zip(pool.tables, units, strict=True)
    ]
    columns, scales = {}, {}
    for role, by_table in (("month", units), ("entry", entry_units)):
        column = pool.playing(role)
        cells, own = zip(*map(number_and_unit, column.values), strict=True)
        stated = np.array([MONTHS_IN[unit] if unit else 0 for unit in own])[column.codes]
        scales[role] = np.where(stated, stated, pool.by_table([MONTHS_IN[unit] for unit in by_table]))
        columns[role] = Column(column.codes, cells)
    months, entry = (
        np.round(numbers * scales[role], _DECIMALS) for role, numbers in read_numbers(ledger, columns).items()
    )
    return _ordinal(ledger, months, scales["month"] != 1), np.floor(np.nan_to_num(entry)).astype(np.int64)


def _ordinal(ledger: Ledger, months: Floats, converted: Mask) -> Ints:
    settings = ledger.pool.settings
    blank = each_row(ledger.pool.playing("month"), is_blank)
    ledger.leave_out(
        blank, "month", Message("no-month", "no month"), Message("type-the-month", "Type the month.")
    )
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
        ledger.leave_out(
            months > np.floor(months), "month", Message("month-not-whole", "not a whole month"), remedy
        )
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
