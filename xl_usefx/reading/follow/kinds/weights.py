"""Columns by which a row stands for more, or less, than one woman."""

import numpy as np

from xl_usefx.core.arrays import Floats
from xl_usefx.messages import Message
from xl_usefx.reading.follow.columns.number_columns import read_numbers
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.table import each_row
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.vocabulary.lookup import is_blank


def read_weights(ledger: Ledger) -> Floats | None:
    """Each row's weight, if there are any."""
    return read_factors(ledger, ("weight",)).get("weight")


def read_factors(ledger: Ledger, roles: tuple[str, ...]) -> dict[str, Floats]:
    """By row, the numbers of those parts that the data has. In a table with no such column they are 1."""
    pool = ledger.pool
    columns = {role: pool.playing(role) for role in roles if pool.has(role).any()}
    factors = {}
    for role, numbers in read_numbers(ledger, columns).items():
        blank = pool.has(role) & each_row(columns[role], is_blank)
        remedy = Message(
            "type-a-weight",
            "Type a number, or use the setting {advice}",
            advice=setting(f"column.{role}", "none"),
        )
        ledger.leave_out(blank, role, Message("weight-blank", "blank"), remedy)
        factors[role] = np.where(np.isnan(numbers), 1, numbers)
    return factors
