"""What is known of each episode, with its type: a number, a date or a category."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from xl_usefx.core.arrays import Floats, Ints
from xl_usefx.reading.follow.rowwise import by_row, each_row
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.lookup import is_blank
from xl_usefx.study.bands import number_in
from xl_usefx.study.days import certain_days
from xl_usefx.study.groups import groups_of, numbered_by
from xl_usefx.study.selection import BLANK_GROUP, Trait

_READABLE = 0.9  # a column is of numbers, or of dates, if this share of its filled cells are


@dataclass(frozen=True, eq=False)
class Covariate:
    name: str
    type: Literal["number", "date", "category"]
    values: Floats  # the number, the day as `date.toordinal`, or an index into `levels`; NaN where not known
    levels: tuple[str, ...] = ()


def covariate_of(trait: Trait, chosen: Ints, settings: Settings) -> Covariate:
    if trait.dates:
        return Covariate(trait.heading, "date", np.where(trait.dates.given, trait.dates.day, np.nan)[chosen])
    cells = trait.cells.take(chosen)
    filled = ~each_row(cells, is_blank)
    if not (trait.bands or trait.is_personal or trait.role == "method") and filled.any():
        numbers = by_row(cells, number_in, float)
        if np.isfinite(numbers[filled]).mean() >= _READABLE:
            return Covariate(trait.heading, "number", numbers)
        days = np.array(certain_days(cells.values, settings), float)[cells.codes]
        if np.isfinite(days[filled]).mean() >= _READABLE:
            return Covariate(trait.heading, "date", days)
    groups = {name: places for name, places in groups_of(trait, chosen).items() if name != BLANK_GROUP}
    return Covariate(trait.heading, "category", numbered_by(groups, len(chosen)), tuple(groups))


def describing_headings(pool: Pool) -> list[str]:
    headings = (
        table.header.headings[index]
        for table in pool.tables
        for index in (*table.unplayed, table.header.roles.get("clinic"))
        if index is not None and not table.is_personal(index) and table.column(index).codes.any()
    )
    return list(dict.fromkeys(filter(None, headings)))
