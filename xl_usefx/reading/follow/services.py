"""What a clinic knew on one day: every use and every visit, before any rule of the life table is applied.

Old clients are here too, no use is cut at the cutoff, and nothing is linked. Days are as `date.toordinal`, and 0
where the data shows none.
"""

from datetime import date
from typing import NamedTuple

import numpy as np

from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.reading.follow.columns.date_columns import Dates
from xl_usefx.reading.follow.episodes import Episodes, Timeline, dated_episodes
from xl_usefx.reading.grid.cells import Column

NO_FORM = -1  # in place of a `Form`: the method is not known


class Uses(NamedTuple):
    """Each array has an entry for every use. A woman's uses are together, and in order."""

    episodes: Episodes  # whose each is, its rows and its first method. Its months and statuses mean nothing
    begun: Ints  # her first day here; 0 for what is no use to count, such as emergency pills
    old: Mask  # she was using the method before that day
    again: Mask  # a device put in soon after the last came out, so the use before this one continues
    stopped: Ints  # the day of a written stop, or of a change of method, while she still counted as a user
    lapses: Ints  # the last day of her grace, where no stop is written by then and the data reaches that day
    current: Mask  # nothing written shows that it is over
    method: Column  # the last that she was given
    form: Ints
    seen: Ints
    appointment: Ints  # written when she was last seen
    covered_to: Ints  # the end of her supplies, or of her device's life
    grace: Ints
    unread: Mask  # one of the woman's rows was left out


class Visits(NamedTuple):
    """Each array has an entry for every visit. In a register, the only one known is the start of a use."""

    use: Ints
    day: Ints
    method: Column
    revisit: Mask
    units: Floats  # given; 1 where a lasting method is begun or a device is put in; NaN where nothing says


class Services(NamedTuple):
    uses: Uses
    visits: Visits
    last_day: int  # the latest that is written
    shows_visits: bool
    shows_lapses: bool


def as_episodes(row: Ints, start: Ints, seen: Dates, statuses: tuple[str, ...], until: date) -> Episodes:
    """For `Uses.episodes`."""
    begins = Dates.exact(start)
    return dated_episodes(row, np.zeros_like(row), statuses, Timeline.of(begins, begins, seen, until))
