"""What a check has found. It is said before any figure, until the data is corrected or the user confirms it."""

from xl_usefx.messages import Message, joined, sentences
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.plan.problems import Option, Problem

_AS_IT_IS = Message("counted-as-written", "Counted as it is written.")


def found(
    ledger: Ledger,
    name: str,
    fault: str,
    remedy: str,
    true: str,
    *others: Option,
    table: Table | None = None,
    column: str = "",
    rows: tuple[int, ...] = (),
) -> None:
    """`true` says what the data means if it is right as it stands."""
    if not ledger.pool.settings.confirm.get(name):
        own, place = (
            Option({f"confirm.{name}": "yes"}, true),
            table.name if table else ledger.pool.tables[0].subject,
        )
        remedy = sentences(remedy, joined("; ", (each.offered for each in (*others, own))))
        ledger.note(
            Problem(place, rows, column, (), fault, remedy, _AS_IT_IS, options=(own, *others), standing=True)
        )
