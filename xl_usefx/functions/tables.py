"""Whole tables: the life table in each of its layouts, and the tally."""

from collections.abc import Mapping, Sequence
from math import nan
from typing import Annotated

import numpy as np

from xl_usefx.core.arrays import Floats
from xl_usefx.core.lifetable import UNSTABLE_BELOW, LifeTable
from xl_usefx.core.paper_columns import COLUMNS, TABLES, paper_columns
from xl_usefx.core.statuses import in_order
from xl_usefx.functions.arguments import choice
from xl_usefx.functions.data import Data, Settings, Where, study_of
from xl_usefx.functions.declaration import Argument, Table, Value, worksheet_function
from xl_usefx.functions.samples import REGISTER
from xl_usefx.messages import Message, listed
from xl_usefx.reading.vocabulary.reasons import heading_for

_LAYOUTS = ("summary", *TABLES, "tietze", "potter")
UNSTABLE = Message("note-unstable", "unstable")


@worksheet_function(REGISTER)
def LIFETABLE(
    data: Data,
    layout: Annotated[object, Argument(f"Which table: {listed(_LAYOUTS)}. Default summary.", "text")] = None,
    where: Where = None,
    settings: Settings = None,
) -> Table:
    """The life table, with a row for each month of use.

    `summary` has the columns month, entering, withdrawn, terminations, exposed, continuation, se, lower,
    upper and note, and then a net and a gross rate for each reason in the data, all per 100. The note is
    "unstable" where fewer than 100 women enter the month. `III/1` to `III/5` are Tietze and Lewit's
    tables, and `tietze` is all their columns, A to BBB. `potter` is Potter's (1963) tables 2 and 3: month,
    exposed, pregnancies, q, p, protected and se. The papers' layouts are per woman, as they were printed.
    """
    chosen = choice(layout, "layout", _LAYOUTS)
    table = study_of(data, where, settings).life_table()
    if chosen == "summary":
        return _rows(_summary(table))
    if chosen == "potter":
        return _rows(_potter(table))
    values = paper_columns(table.counts, table.exposure)
    columns = [column for column in COLUMNS if chosen in (column.table, "tietze")]
    return _rows({f"{column.letter}: {column.heading}": values[column.letter] for column in columns})


@worksheet_function(REGISTER)
def TALLY(data: Data, where: Where = None, settings: Settings = None) -> Table:
    """The women by month of use and status. Other formulas take this table as their data.

    Read a big register once with TALLY, and point the other formulas at its result. Where women come
    under observation late, a last column, late_entrants, counts them. A reason of the data's own is
    headed with "(own)" after its name.

    A tally keeps the rates, but not a survey's design, nor which episodes are of one woman. For such data,
    take errors, limits and tests from the data itself: those from its tally can be far too narrow.
    """
    counts = study_of(data, where, settings).counts()
    columns = {"month": np.arange(1.0, counts.months + 1)}
    columns |= {
        heading_for(status): counts.with_status([status]) for status in in_order(["user", *counts.statuses])
    }
    return _rows(columns | ({"late_entrants": counts.late} if counts.late.any() else {}))


def _summary(table: LifeTable) -> dict[str, Floats | Sequence[Value]]:
    counts, using, months = table.counts, table.continuation(), slice(table.months)
    return {
        "month": np.arange(1.0, table.months + 1),
        "entering": using.entering,
        "withdrawn": counts.withdrawn[months],
        "terminations": counts.stopping()[months],
        "exposed": table.exposed(),
        "continuation": 100 * using.rate,
        "se": 100 * using.se,
        "lower": 100 * using.lower,
        "upper": 100 * using.upper,
        "note": [UNSTABLE if women < UNSTABLE_BELOW else "" for women in using.resting_on],
        **{f"net {reason}": 100 * table.net(reason).rate for reason in counts.reasons},
        **{f"gross {reason}": 100 * table.gross(reason).rate for reason in counts.reasons},
    }


def _potter(table: LifeTable) -> dict[str, Floats]:
    exposed, pregnant = table.exposed("pregnancy"), table.gross("pregnancy")
    pregnancies = table.counts.stopping("pregnancy")[: table.months]
    return {
        "month": np.arange(1.0, table.months + 1),
        "exposed": exposed,
        "pregnancies": pregnancies,
        "q": pregnancies / exposed,
        "p": 1 - pregnancies / exposed,
        "protected": 1 - pregnant.rate,
        "se": pregnant.se,
    }


def _rows(columns: Mapping[str, Floats | Sequence[Value]]) -> Table:
    """Headings and rows; #N/A where the filter leaves no woman."""
    cells = (column.tolist() if isinstance(column, np.ndarray) else column for column in columns.values())
    body: Table = [list(row) for row in zip(*cells, strict=True)]
    return [list(columns), *body] if body else [[nan]]
