"""A question about a column that is not used."""

from xl_usefx.core.arrays import Mask
from xl_usefx.messages import Message, listed, quoted
from xl_usefx.reading.follow.ledger import NOT_USED, Ledger
from xl_usefx.reading.follow.tables.headings import columns_called
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.plan.advice import advice_for, setting
from xl_usefx.reading.plan.names import NO_COLUMN, Given, placed
from xl_usefx.reading.plan.plan import decide
from xl_usefx.reading.plan.problems import Option, Problem
from xl_usefx.reading.vocabulary.headings import ROLES

_OF_SEVERAL_COLUMNS = ("stop", "reason", "last_seen")


def ask(
    ledger: Ledger,
    table: Table,
    index: int,
    fault: str,
    *others: str | Option,
    grave: bool = True,
    rows: Mask | None = None,
) -> None:
    """Each other answer is a part that the column could play, or an `Option`. With none, she must type what it says."""
    pool, name, heading = ledger.pool, table.name_for(index), quoted(table.heading(index))
    roles = [each for each in others if isinstance(each, str)]
    settled = [role for role in roles if role in table.settings.told and role != "reason"]
    if settled and len(settled) == len(
        others
    ):  # she has named the part's column, and the plan must remember that
        ledger.note(decide(table.grid, f"part.{name}", NO_COLUMN, listed=True))
        return
    as_it_is = Option(
        {f"ignore.{name}": "yes"},
        Message(
            "column-does-not-matter",
            "Column {heading} says nothing about the use of a method.",
            heading=heading,
        ),
    )
    options = [
        Option(
            _playing(pool, table, name, each),
            Message("column-holds-part", "Column {heading} holds {part}.", heading=heading, part=ROLES[each]),
        )
        if isinstance(each, str)
        else each
        for each in others
        if each not in settled
    ]
    no = setting("ignore", "yes", name)
    remedy = (
        Message(
            "if-so-if-not",
            "If so, use the setting {yes}; if not, {no}",
            yes=listed(advice_for(each.settings) for each in options),
            no=no,
        )
        if options
        else Message(
            "type-stop-or-ignore",
            "If she stopped, type the date and the reason. If not, use the setting {no}",
            no=no,
        )
    )
    answers = (as_it_is, *options) if index in table.unplayed else (*options, as_it_is)
    numbers = () if rows is None else table.numbers(rows)
    ledger.note(
        Problem(
            table.name,
            numbers,
            table.heading(index),
            (),
            fault,
            remedy,
            NOT_USED,
            grave,
            answers,
            weighed=bool(options),
        )
    )


def _playing(pool: Pool, table: Table, name: str, role: str) -> Given:
    """A further column is added to those that play the part now."""
    alike = not table.settings.planned and (
        pool.linked or all(columns_called(name, each.header.headings) for each in pool.tables)
    )
    tables = pool.tables if alike else [table]
    names = (
        each.name_for(index)
        for each in tables
        for index in each.header.stated.get(role, ())
        if role in _OF_SEVERAL_COLUMNS
    )
    return {
        f"column.{role}" if alike else for_table(pool, table, f"column.{role}"): "|".join(
            dict.fromkeys([*names, name])
        )
    }


def for_table(pool: Pool, table: Table, name: str) -> str:
    """A setting's name, with the table's own before it if there are others."""
    grid = table.grid
    one_file = pool.tables[0].grid.file == pool.tables[-1].grid.file
    place = grid.sheet if one_file else "/".join(filter(None, (grid.file, grid.sheet)))
    return placed(place if len(pool.tables) > 1 else "", name)
