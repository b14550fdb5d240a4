"""Columns by which a row stands for more, or less, than one woman."""

import numpy as np

from xl_usefx.core.arrays import Floats
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, quoted, sentences
from xl_usefx.reading.follow.columns.number_columns import read_numbers
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import each_row
from xl_usefx.reading.plan.advice import column_setting, setting
from xl_usefx.reading.vocabulary.headings import has_word
from xl_usefx.reading.vocabulary.lookup import is_blank, tokens

_BODY_WEIGHT = (35, 290)  # in kilograms or in pounds


def read_weights(ledger: Ledger) -> Floats | None:
    """Each row's weight, if there are any."""
    return read_factors(ledger, ("weight",)).get("weight")


def read_factors(ledger: Ledger, roles: tuple[str, ...]) -> dict[str, Floats]:
    """By row, the numbers of those parts that the data has. In a table with no such column they are 1."""
    pool = ledger.pool
    columns = {role: pool.playing(role) for role in roles if pool.has(role).any()}
    factors = {}
    for role, numbers in read_numbers(ledger, columns).items():
        if role not in pool.settings.column and not _is_surely_a_weight(
            pool, role, numbers[~np.isnan(numbers)]
        ):
            continue
        blank = pool.has(role) & each_row(columns[role], is_blank)
        remedy = Message(
            "type-a-weight",
            "Type a number, or use the setting {advice}",
            advice=setting(f"column.{role}", "none"),
        )
        ledger.leave_out(blank, role, Message("weight-blank", "blank"), remedy)
        factors[role] = np.where(np.isnan(numbers), 1, numbers)
    return factors


def _is_surely_a_weight(pool: Pool, role: str, numbers: Floats) -> bool:
    """False for a column that numbers the rows. Where it could be either, the user is asked."""
    heading = next(table.heading_of(role) for table in pool.tables if role in table.header.roles)
    if role == "weight":
        if pool.settings.weights or has_word(heading, "sampling word"):
            return True
        lightest, heaviest = _BODY_WEIGHT
        if numbers.size and ((numbers >= lightest) & (numbers <= heaviest)).mean() <= 0.9:
            return True
        doubt = Message(
            "maybe-body-weight", "Column {heading} could be body weight.", heading=quoted(heading)
        )
    elif tokens(heading) != ["n"]:
        return True
    elif np.array_equal(numbers, np.arange(1, len(numbers) + 1)):
        return False
    else:
        doubt = Message(
            "maybe-her-number", "Column {heading} could be each woman's number.", heading=quoted(heading)
        )
    remedy = Message(
        "weight-or-not",
        "If so, use the setting {ignore} but if each row stands for that many women, use {use}",
        ignore=setting(f"column.{role}", "none"),
        use=column_setting(role, heading),
    )
    raise UsefxError(sentences(doubt, remedy))
