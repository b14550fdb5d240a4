"""A further column that says what a visit did or whose it is, as in `habit.no_supply=Visit type: Check-up|Advice`."""

from dataclasses import replace

import numpy as np

from xl_usefx.messages import bad_input, did_you_mean, listed, quoted
from xl_usefx.reading.follow.rowwise import chosen, mapped
from xl_usefx.reading.follow.tables.header import columns_for
from xl_usefx.reading.follow.tables.table import Picked, Table
from xl_usefx.reading.grid.cells import Column, text_of
from xl_usefx.reading.plan.habits import CHOICES, DASH, HABITS, NO_SUPPLY, NOT_USING, OFF
from xl_usefx.reading.vocabulary.lookup import is_blank, key_of


def with_habits(table: Table) -> Table:
    """Each such column becomes a part with the habit's name."""
    picked = dict(table.picked)
    for name, value in table.settings.habit.items():
        if name not in HABITS:
            raise bad_input(
                "no-such-habit",
                "There is no habit {name}.{suggestion} The habits are {known}.",
                name=quoted(name),
                suggestion=did_you_mean(name, HABITS),
                known=listed(HABITS, "and"),
            )
        heading, _, words = value.partition(": ") if name in (NO_SUPPLY, NOT_USING) else (value, "", "")
        if value.casefold() == OFF or name in CHOICES:
            continue
        if columns := columns_for(f"habit.{name}", heading, table.header.headings):
            cells = side_by_side(*map(table.column, columns))
            cells = _among(cells, words) if words else cells
            picked[name] = Picked(cells, np.full(len(table.rows), columns[0]))
    if NOT_USING in picked:
        cells = chosen(picked[NOT_USING].cells.codes > 0, "none", table.cells("method"))
        picked["method"] = Picked(cells, table.origins("method", np.arange(len(table.rows)))[1])
    return replace(table, picked=picked) if picked.keys() != table.picked.keys() else table


def _among(cells: Column, words: str) -> Column:
    """Filled where a cell is one of the words. A dash stands for any blank."""
    keys = set(map(key_of, words.split("|")))
    return mapped(lambda cell: words if (DASH if is_blank(cell) else key_of(cell)) in keys else None, cells)


def side_by_side(*columns: Column) -> Column:
    """A first name and a surname as one name."""
    if len(columns) == 1:
        return columns[0]
    return mapped(lambda *cells: " ".join(filter(None, map(text_of, cells))) or None, *columns)
