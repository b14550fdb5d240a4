"""A question about a column that is not used."""

from xl_usefx.core.arrays import Mask
from xl_usefx.messages import Message, listed
from xl_usefx.reading.follow.ledger import NOT_USED, Ledger
from xl_usefx.reading.follow.tables.headings import columns_called
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.plan.advice import advice_for, setting
from xl_usefx.reading.plan.names import NO_COLUMN, Given, placed
from xl_usefx.reading.plan.plan import decide, place_of_plan
from xl_usefx.reading.plan.problems import Option, Problem
from xl_usefx.reading.vocabulary.headings import does_not_matter, holds_part

_OF_SEVERAL_COLUMNS = ("stop", "reason", "last_seen")


def ask(
    ledger: Ledger,
    table: Table,
    index: int,
    fault: str,
    *roles: str,
    grave: bool = True,
    rows: Mask | None = None,
    also: Given | None = None,
) -> None:
    """Each other answer is a part that the column could play. With none, she must type what it says.

    `also` has further settings that such an answer needs.
    """
    name, heading = table.name_for(index), table.heading(index)
    options = [
        Option(_playing(ledger.pool, table, name, role) | (also or {}), holds_part(heading, role))
        for role in roles
        if role not in table.settings.told or role == "reason"
    ]
    if roles and not options:  # she has named the part's column, and the plan must remember that
        ledger.note(decide(table.grid, f"part.{name}", NO_COLUMN, listed=True))
        return
    as_it_is = Option({f"ignore.{name}": "yes"}, does_not_matter(heading))
    yes, no = listed(advice_for(each.settings) for each in options), setting("ignore", "yes", name)
    if options:
        remedy = Message("if-so-if-not", "If so, use the setting {yes}; if not, {no}", yes=yes, no=no)
    else:
        remedy = Message(
            "type-stop-or-ignore",
            "If she stopped, type the date and the reason. If not, use the setting {no}",
            no=no,
        )
    answers = (as_it_is, *options) if index in table.unplayed else (*options, as_it_is)
    where = table.name, () if rows is None else table.numbers(rows), heading
    ledger.note(Problem(*where, (), fault, remedy, NOT_USED, grave, answers, weighed=bool(options)))


def _playing(pool: Pool, table: Table, name: str, role: str) -> Given:
    """A further column is added to those that play the part now."""
    in_all = pool.linked or all(columns_called(name, each.header.headings) for each in pool.tables)
    alike, key = in_all and not table.settings.planned, f"column.{role}"
    tables = () if role not in _OF_SEVERAL_COLUMNS else pool.tables if alike else (table,)
    names = (each.name_for(index) for each in tables for index in each.header.stated.get(role, ()))
    return {key if alike else for_table(pool, table, key): "|".join(dict.fromkeys([*names, name]))}


def for_table(pool: Pool, table: Table, name: str) -> str:
    """A setting's name, with the table's own before it if there are others."""
    grids = [each.grid for each in pool.tables]
    return placed(place_of_plan(table.grid, grids) if len(grids) > 1 else "", name)
