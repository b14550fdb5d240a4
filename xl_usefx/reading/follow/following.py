"""Cells and a whole plan become episodes."""

from collections.abc import Sequence

from xl_usefx.messages import bad_input
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.habits.columns import with_habits
from xl_usefx.reading.follow.kinds.counts_table import COUNTS
from xl_usefx.reading.follow.kinds.design import with_design
from xl_usefx.reading.follow.kinds.dhs.calendar import DHS
from xl_usefx.reading.follow.kinds.durations import DURATIONS
from xl_usefx.reading.follow.kinds.followup.records import FOLLOW_UP
from xl_usefx.reading.follow.kinds.register.uses import REGISTER
from xl_usefx.reading.follow.kinds.visits.log import VISITS
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.header import EVERY_ROW, header_of
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import THE_RANGE, Table, speaking_of, table_under
from xl_usefx.reading.follow.tables.unfolding import unfolded
from xl_usefx.reading.grid.cells import Grid
from xl_usefx.reading.plan.names import NO_COLUMN
from xl_usefx.reading.plan.plan import Plan
from xl_usefx.reading.plan.settings import Settings

# Headings that would do for several kinds are taken for the first.
KINDS = (DHS, FOLLOW_UP, REGISTER, VISITS, DURATIONS, COUNTS)
_OF_VALUES = ("final", "month_only")  # these shapes change no row or column


class Tables:
    """Makes each table once, however often the plan grows or another answer is tried."""

    def __init__(self) -> None:
        self.kinds, self._made = KINDS, dict[tuple[Grid, str], Table]()

    def of(self, grid: Grid, settings: Settings) -> Table:
        shape = sorted(each for each in settings.shape.items() if each[0] not in _OF_VALUES)
        named = sorted(settings.column.items()), sorted(settings.habit.items()), shape, settings.reason
        made_by = settings.table, settings.header, settings.kind, settings.method.get(EVERY_ROW)
        key = grid, repr((made_by, named))
        if key not in self._made:
            with speaking_of(grid):
                wide, header = header_of(grid, settings, KINDS)
                self._made[key] = with_habits(unfolded(table_under(header, wide, settings)))
        return self._made[key].under(settings)


def pool_of(grids: Sequence[Grid], plan: Plan, tables: Tables) -> Pool:
    planned = ((grid, plan.settings(grid)) for grid in grids)
    made = [tables.of(grid, own) for grid, own in planned if own.table not in (None, NO_COLUMN)]
    if not made:
        raise bad_input(
            "plan-reads-nothing",
            "The settings leave no sheet of this data to be read. If they are for another file, leave them out.",
        )
    if not (filled := [table for table in made if table.rows.size]):
        place = made[0].name or THE_RANGE
        raise bad_input(
            "no-rows", "{place} has headings but no data below them. Give a table with its rows.", place=place
        )
    defaults = filled[0].header.kind.defaults
    stated = plan.as_stated.settings().with_defaults(defaults)
    return Pool(tuple(filled), plan.settings().with_defaults(defaults), stated=stated)


def ledger_of(grid: Grid, settings: Settings) -> Ledger:
    """For a table that we have made ourselves, whose settings say all."""
    return Ledger(Pool((Tables().of(grid, settings),), settings, stated=settings))


def episodes_of(ledger: Ledger) -> Episodes:
    episodes = ledger.pool.kind.read(ledger)
    return episodes if ledger.pool.kind.tallied else with_design(ledger, episodes)


def followed(episodes: Episodes) -> Episodes:
    """Without the women who were never followed up."""
    unseen = episodes.timeline is not None and episodes.dates.unfollowed.any()
    return episodes.take(~episodes.dates.unfollowed) if unseen else episodes
