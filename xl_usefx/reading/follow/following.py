"""Cells and a whole plan become episodes."""

from collections.abc import Sequence

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.kinds.design import with_design
from xl_usefx.reading.follow.kinds.kind import Kind
from xl_usefx.reading.follow.kinds.known import KINDS
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.building import Tables
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.grid.cells import Grid
from xl_usefx.reading.plan.names import NO_COLUMN
from xl_usefx.reading.plan.plan import Plan
from xl_usefx.reading.plan.settings import Settings


def pool_of(grids: Sequence[Grid], plan: Plan, tables: Tables) -> Pool:
    planned = ((grid, plan.settings(grid)) for grid in grids)
    made = [tables.of(grid, own) for grid, own in planned if own.table not in (None, NO_COLUMN)]
    if not made:
        raise UsefxError(
            Message(
                "plan-reads-nothing",
                "The settings leave no sheet of this data to be read. If they are for another file, leave them out.",
            )
        )
    if not (filled := [table for table in made if table.rows.size]):
        place = made[0].name or Message("the-range", "The range")
        raise UsefxError(
            Message(
                "no-rows",
                "{place} has headings but no data below them. Give a table with its rows.",
                place=place,
            )
        )
    defaults = filled[0].header.kind.defaults
    stated = plan.as_stated.settings().with_defaults(defaults)
    return Pool(tuple(filled), plan.settings().with_defaults(defaults), stated=stated)


def ledger_of(grid: Grid, settings: Settings) -> Ledger:
    """For a table that we have made ourselves, whose settings say all."""
    return Ledger(Pool((Tables(KINDS).of(grid, settings),), settings, stated=settings))


def episodes_of(ledger: Ledger) -> Episodes:
    episodes = ledger.pool.kind.read(ledger)
    return episodes if ledger.pool.kind.tallied else with_design(ledger, episodes)


def kind_of(pool: Pool) -> Kind:
    return pool.kind


def followed(episodes: Episodes) -> Episodes:
    """Without the women who were never followed up."""
    unseen = episodes.timeline is not None and episodes.dates.unfollowed.any()
    return episodes.take(~episodes.dates.unfollowed) if unseen else episodes
