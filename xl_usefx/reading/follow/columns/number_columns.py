"""Reading the number columns of a table together, since 1,234 alone cannot tell what it is."""

from collections.abc import Sequence

import numpy as np

from xl_usefx.core.arrays import Floats
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, listed, quoted, sentences
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.table import Table, each_row, speaking_of
from xl_usefx.reading.grid.cells import Column
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.lookup import is_blank
from xl_usefx.reading.vocabulary.numbers import decimal_mark, is_ambiguous, number_of

_MARKS = {"point": ".", "comma": ","}
# Far above any count or weight, and far below where sums and squares of them overflow.
_LARGEST = 1e15


def read_numbers(ledger: Ledger, columns: dict[str, Column]) -> dict[str, Floats]:
    """The numbers in each column; NaN where blank. Rows with text or a negative number are left out."""
    pool = ledger.pool
    numbers = {name: np.full(pool.size, np.nan) for name in columns}
    for table, rows in pool.parts():
        parts = {name: column.take(rows) for name, column in columns.items()}
        if any(part.codes.any() for part in parts.values()):
            _refuse_split_numbers(table)
        mark = decimal_mark_of(table, list(parts.values()), pool.settings)
        for name, part in parts.items():
            numbers[name][rows] = np.array([number_of(cell, mark) for cell in part.values], float)[part.codes]
    for name, column in columns.items():
        wrong = (np.isnan(numbers[name]) & ~each_row(column, is_blank)) | (numbers[name] > _LARGEST)
        wrong &= ~ledger.leave_out_errors(name, column)
        remedy = Message("type-a-number", "Type a number, 0 or more.")
        ledger.leave_out(wrong, name, Message("not-a-number", "not a number"), remedy, column)
        ledger.leave_out(
            numbers[name] < 0, name, Message("negative-number", "a negative number"), remedy, column
        )
        numbers[name][wrong | (numbers[name] < 0)] = np.nan
    return numbers


def _refuse_split_numbers(table: Table) -> None:
    """Between commas, 1,25 with no quotes is two cells, and the second has no heading."""
    headings = table.header.headings
    beyond = max(index for index, heading in enumerate(headings) if heading) + 1
    if table.grid.delimiter == "," and beyond < len(headings):
        split = each_row(table.column(beyond), lambda cell: isinstance(cell, str) and cell.isdecimal())
        if split.any():
            raise UsefxError(
                Message(
                    "split-number",
                    "{table}, row {row} has more cells than headings. A decimal comma may have split a "
                    "number. Give the last column a heading, or save the file again from a spreadsheet.",
                    table=table.name,
                    row=table.rows[np.argmax(split)] + 1,
                )
            )


def decimal_mark_of(table: Table, columns: Sequence[Column], settings: Settings) -> str:
    """The decimal mark of a table's numbers, where they are text."""
    if settings.decimal:
        return _MARKS[settings.decimal]
    texts = [cell for column in columns for cell in column.values if isinstance(cell, str)]
    shown = {mark: text for text in texts if (mark := decimal_mark(text))}
    doubtful = next(filter(is_ambiguous, texts), None)
    if len(shown) == 1:
        return next(iter(shown))
    # Programs that put commas between cells write a decimal point.
    if not shown and (doubtful is None or (table.grid.delimiter == "," and "." in doubtful)):
        return "."
    fault = Message(
        "number-either", "{value} could have a decimal mark or a thousands mark.", value=quoted(doubtful)
    )
    if shown:
        fault = Message(
            "both-decimal-marks",
            "{one} has a decimal point, but {other} has a decimal comma.",
            one=quoted(shown["."]),
            other=quoted(shown[","]),
        )
    with speaking_of(table.grid):
        advice = listed(setting("decimal", name) for name in _MARKS)
        raise UsefxError(
            sentences(
                fault,
                Message("say-which-is-right", "Say which is right with the setting {advice}", advice=advice),
            )
        )
