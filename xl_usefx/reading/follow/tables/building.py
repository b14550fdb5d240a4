"""From a sheet and its plan to a table."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from xl_usefx.reading.follow.habits.columns import with_habits
from xl_usefx.reading.follow.kinds.kind import Kind
from xl_usefx.reading.follow.tables.header import EVERY_ROW, header_of
from xl_usefx.reading.follow.tables.table import Table, speaking_of, table_under
from xl_usefx.reading.follow.tables.unfolding import unfolded
from xl_usefx.reading.grid.cells import Grid
from xl_usefx.reading.plan.settings import Settings

_OF_VALUES = ("final", "month_only")  # these shapes change no row or column


@dataclass(frozen=True)
class Tables:
    """Makes each table once, however often the plan grows or another answer is tried."""

    kinds: Sequence[Kind]
    _made: dict[tuple[Grid, str], Table] = field(default_factory=dict)

    def of(self, grid: Grid, settings: Settings) -> Table:
        shape = sorted(each for each in settings.shape.items() if each[0] not in _OF_VALUES)
        parts = (shape, sorted(settings.column.items()), sorted(settings.habit.items()), settings.reason)
        key = (
            grid,
            repr((settings.table, settings.header, settings.kind, settings.method.get(EVERY_ROW), parts)),
        )
        if key not in self._made:
            with speaking_of(grid):
                wide, header = header_of(grid, settings, self.kinds)
                self._made[key] = with_habits(unfolded(table_under(header, wide, settings)))
        return self._made[key].under(settings)
