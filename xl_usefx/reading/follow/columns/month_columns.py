"""Reading a column of durations as ordinal months, whatever its unit."""

import numpy as np

from xl_usefx import limits
from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, listed, quoted
from xl_usefx.reading.follow import topics
from xl_usefx.reading.follow.columns.number_columns import read_numbers
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.table import Table, each_row, speaking_of
from xl_usefx.reading.grid.cells import Column
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.lookup import is_blank
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.units import (
    CYCLES,
    DURATION,
    MONTHS,
    MONTHS_IN,
    TIME,
    number_and_unit,
    unit_in,
)

# A formula can give 3.0000000000000004 for 3.
_DECIMALS = 9
# Up to this, a bare "Duration" is taken for months. Five years in weeks or days would go far past it.
_LIKELY_MONTHS = 60


def read_months(ledger: Ledger) -> tuple[Ints, Ints]:
    """By row: the ordinal month, and the months completed before entry. Rows with no such month are left out."""
    pool = ledger.pool
    for table in pool.tables:
        if question := unit_question(table, pool.settings):
            with speaking_of(table.grid):
                raise UsefxError(question)
    units = [_unit_of(ledger, table) for table in pool.tables]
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


def unit_question(table: Table, settings: Settings) -> str:
    """What to ask where the unit of a table's plain numbers is unclear; empty where it is clear."""
    if settings.unit:
        return ""
    cells = [number_and_unit(cell) for cell in table.column(table.header.roles["month"]).values]
    plain_numbers = [number for cell, unit in cells if not unit and (number := number_of(cell))]
    in_cells = {unit for _, unit in cells if unit}
    heading, named = quoted(table.heading_of("month")), unit_in(table.heading_of("month"))
    if not plain_numbers or named in (MONTHS, CYCLES):
        return ""
    if named in MONTHS_IN:
        if "month" not in settings.column:
            return ""
        advice = listed(setting("unit", unit) for unit in (named, MONTHS))
        return Message(
            "month-in-other-unit",
            "Column {heading} is given as the month, but its heading names another unit. Add {advice}"
            " to the settings.",
            heading=heading,
            advice=advice,
        )
    if named == TIME or in_cells - {MONTHS} or (named == DURATION and max(plain_numbers) > _LIKELY_MONTHS):
        advice = listed(setting("unit", unit) for unit in ("weeks", "days", CYCLES, MONTHS))
        return Message(
            "no-unit",
            "Column {heading} has no unit. Add {advice} to the settings.",
            heading=heading,
            advice=advice,
        )
    return ""


def _unit_of(ledger: Ledger, table: Table) -> str:
    """The unit of a table's plain numbers."""
    stated, named = ledger.pool.settings.unit, unit_in(table.heading_of("month"))
    heading = quoted(table.heading_of("month"))
    # Studies of conception count a cycle as a month, as the papers do.
    if not stated and named in (CYCLES, DURATION):
        advice = listed(setting("unit", unit) for unit in ("weeks", "days", CYCLES))
        ledger.warnings.append(
            Message(
                "read-as-months",
                "Column {heading} is read as months. If that is wrong, use the setting {advice}",
                heading=heading,
                advice=advice,
            )
        )
    unit = stated or (named if named in MONTHS_IN and named != CYCLES else MONTHS)
    if unit != MONTHS:
        ledger.say(
            table,
            topics.ASSUMED,
            Message(
                "unit-read",
                "Column {heading} is changed to months, with {advice}",
                heading=heading,
                advice=setting("unit", unit),
            ),
        )
    return unit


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
