"""What a check has found. It is said before any figure, until the data is corrected or the user confirms it."""

from xl_usefx.core.arrays import Mask
from xl_usefx.messages import Message, joined, sentences
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.plan.problems import Option, Problem

# A doubt matters if it could move the figure for this month by this much.
A_YEAR, A_POINT = 12, 0.01
Cells = tuple[Table, str, Mask | None]  # a table; with a heading and rows, unless it is about all of it
_AS_IT_IS = Message("counted-as-written", "Counted as it is written.")


def found(
    ledger: Ledger, name: str, fault: str, remedy: str, true: str, *others: Option, cells: Cells | None = None
) -> None:
    """`true` says what the data means if it is right as it stands. With no `cells`, it is about all of it."""
    if not ledger.pool.settings.confirm.get(name):
        own = Option({f"confirm.{name}": "yes"}, true)
        remedy = sentences(remedy, joined("; ", (each.offered for each in (*others, own))))
        table, heading, rows = cells or (ledger.pool.tables[0], "", None)
        where = (table.subject, (), "") if rows is None else (table.name, table.numbers(rows), heading)
        ledger.note(Problem(*where, (), fault, remedy, _AS_IT_IS, options=(own, *others), standing=True))
