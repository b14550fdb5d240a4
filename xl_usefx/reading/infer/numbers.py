"""What a table's numbers are: their decimal mark and their unit, and whether a column holds weights."""

from collections.abc import Iterator

import numpy as np

from xl_usefx.core.arrays import Floats
from xl_usefx.messages import Message, quoted, sentences
from xl_usefx.reading.follow.columns.number_columns import MARKS, numbers_in
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.infer.deciding import choices
from xl_usefx.reading.plan.advice import column_setting, setting
from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.plan.notes import Caution, Note
from xl_usefx.reading.plan.plan import decide
from xl_usefx.reading.plan.problems import UnsettledError
from xl_usefx.reading.vocabulary.headings import has_word
from xl_usefx.reading.vocabulary.lookup import tokens
from xl_usefx.reading.vocabulary.numbers import decimal_mark, is_ambiguous, number_of
from xl_usefx.reading.vocabulary.units import (
    CYCLES,
    DURATION,
    MONTHS,
    MONTHS_IN,
    TIME,
    number_and_unit,
    unit_in,
)

_NUMBERS = ("month", "entry", "weight", "women", "quantity", "late_entrants", "interview_place")
# Up to this, a bare "Duration" is taken for months. Five years in weeks or days would go far past it.
_LIKELY_MONTHS = 60
_LIGHTEST, _HEAVIEST = 35, 290  # of bodies, in kilograms or in pounds
_MOST_REPEATS = 1_000


def decimal(table: Table) -> Iterator[Decision]:
    """1,234 alone cannot tell what it is, so all the numbers that are text are looked at together."""
    columns = [table.cells(role) for role in _NUMBERS if table.has(role)]
    columns += [table.grid.columns[index] for index in table.unplayed] if table.header.kind.tallied else []
    numbers = (number_and_unit(cell)[0] for column in columns for cell in column.values)
    texts = [text for text in numbers if isinstance(text, str)]
    shown = {mark: text for text in texts if (mark := decimal_mark(text))}
    doubtful = next(filter(is_ambiguous, texts), None)
    if table.settings.decimal or not (shown or doubtful):
        return
    # Programs that put commas between cells write a decimal point.
    if len(shown) == 1 or (not shown and table.grid.delimiter == "," and "." in str(doubtful)):
        why = Message("why-decimal", "The numbers themselves show this.")
        yield decide(table.grid, "decimal", "comma" if "," in shown else "point", why, listed=not doubtful)
        return
    if shown:
        one, other = quoted(shown["."]), quoted(shown[","])
        fault = Message(
            "both-decimal-marks",
            "{one} has a decimal point, but {other} has a decimal comma.",
            one=one,
            other=other,
        )
    else:
        value = quoted(doubtful)
        fault = Message(
            "number-either", "{value} could have a decimal mark or a thousands mark.", value=value
        )
    advice = choices("decimal", *MARKS)
    remedy = Message("say-which-is-right", "Say which is right with the setting {advice}", advice=advice)
    raise UnsettledError(sentences(fault, remedy))


def unit(table: Table) -> Iterator[Note]:
    if table.settings.unit or not table.has("month"):
        return
    cells = [number_and_unit(cell) for cell in table.cells("month").values]
    longest = max((number_of(cell) or 0 for cell, own in cells if not own), default=0)
    heading, named = quoted(table.heading_of("month")), unit_in(table.heading_of("month"))
    others = {own for _, own in cells if own} - {MONTHS}
    unclear = named == TIME or others or (named == DURATION and longest > _LIKELY_MONTHS)
    if longest and named not in MONTHS_IN and unclear:
        advice = choices("unit", "weeks", "days", CYCLES, MONTHS)
        question = Message(
            "no-unit",
            "Column {heading} has no unit. Add {advice} to the settings.",
            heading=heading,
            advice=advice,
        )
        raise UnsettledError(question)
    if named in (CYCLES, DURATION):  # studies of conception count a cycle as a month, as the papers do
        told = Message(
            "read-as-months",
            "Column {heading} is read as months. If that is wrong, use the setting {advice}",
            heading=heading,
            advice=choices("unit", "weeks", "days", CYCLES),
        )
        yield Caution(told)
    elif named in MONTHS_IN and named != MONTHS:
        if longest and "month" in table.settings.told:
            question = Message(
                "month-in-other-unit",
                "Column {heading} is given as the month, but its heading names another unit. Add {advice} to the "
                "settings.",
                heading=heading,
                advice=choices("unit", named, MONTHS),
            )
            raise UnsettledError(question)
        why = Message("why-unit", "The heading {heading} names this unit.", heading=heading)
        yield decide(table.grid, "unit", named, why)


def weight_columns(table: Table) -> Iterator[Decision]:
    """A column "Weight" may be body weight, and a column "n" may number the rows."""
    for role in ("weight", "women"):
        if not table.has(role) or table.settings.planned or role in table.settings.told:
            continue
        heading, numbers = table.heading_of(role), _numbers(table, role)
        numbers = numbers[~np.isnan(numbers)]
        name, weights = quoted(heading), table.settings.weights or has_word(heading, "sampling word")
        if role == "women" and tokens(heading) == ["n"]:
            if np.array_equal(numbers, np.arange(1, len(numbers) + 1)):
                yield decide(table.grid, "column.women", "")
                continue
            doubt = Message(
                "maybe-her-number", "Column {heading} could be each woman's number.", heading=name
            )
        elif role == "weight" and not weights and _like_bodies(numbers):
            doubt = Message("maybe-body-weight", "Column {heading} could be body weight.", heading=name)
        else:
            continue
        remedy = Message(
            "weight-or-not",
            "If so, use the setting {ignore} but if each row stands for that many women, use {use}",
            ignore=setting(f"column.{role}", "none"),
            use=column_setting(role, heading),
        )
        raise UnsettledError(sentences(doubt, remedy))


def _like_bodies(numbers: Floats) -> bool:
    return bool(not numbers.size or ((numbers >= _LIGHTEST) & (numbers <= _HEAVIEST)).mean() > 0.9)


def sampling(pool: Pool) -> Iterator[Decision]:
    tables = [table for table in pool.tables if table.has("weight")]
    if tables:
        own = np.concatenate([_numbers(table, "weight") for table in tables])
        own = own[own > 0].round(9)
        seems_so = any(has_word(table.heading_of("weight"), "sampling word") for table in tables)
        seems_so |= bool((own % 1).any() or (own.size and own.min() > _MOST_REPEATS))
        why = Message("why-weights", "The heading and the size of the weights show this.")
        yield Decision("weights", "sampling" if seems_so else "repeats", "inferred", why)


def _numbers(table: Table, role: str) -> Floats:
    return numbers_in(table.cells(role), MARKS.get(table.settings.decimal or ""))
