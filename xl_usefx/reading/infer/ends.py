"""A register in which every woman has a stop date, though many have no reason."""

from collections.abc import Iterator

import numpy as np

from xl_usefx.messages import Message, quoted
from xl_usefx.reading.follow.columns.date_columns import days_of
from xl_usefx.reading.follow.kinds.outcomes import read_outcomes
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.infer.deciding import for_all, in_doubt
from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.plan.habits import ENDS, OFF
from xl_usefx.reading.vocabulary.reasons import BLANK

_ALL, _MOST, _MANY, _FEWEST = 0.98, 0.8, 0.2, 5
_YEAR = 365.25


def of_observation(pool: Pool) -> Iterator[Decision]:
    """A date with no reason may be the day until which she was seen to use her method."""
    if pool.spread or ENDS in pool.settings.habit or (pool.playing("stop").codes > 0).mean() < _ALL:
        return
    outcomes, stop = read_outcomes(Ledger(pool)), days_of(pool, "stop")
    blank = outcomes.are(BLANK)
    if (
        blank.sum() < max(_FEWEST, _MANY * pool.size)
        or not outcomes.ending.any()
        or outcomes.are("user").any()
    ):
        return
    years = (stop - days_of(pool, "start"))[blank] / _YEAR
    if (stop > 0).mean() < _ALL or (np.abs(years - years.round()) < 0.015).mean() >= _MOST:
        return  # whole years after her start is when her device expires
    heading = quoted(pool.tables[0].heading_of("stop"))
    using = Message(
        "no-reason-using",
        "A woman with no reason was still using her method on the date in column {heading}.",
        heading=heading,
    )
    stopped = Message(
        "no-reason-stopped",
        "A woman with no reason stopped on the date in column {heading}.",
        heading=heading,
    )
    before_closing, yes = stop.max() - stop[blank], for_all(f"habit.{ENDS}", "yes", using)
    if (before_closing == 0).mean() >= _MOST:
        yield yes
    elif np.median(before_closing) < _YEAR / 2:
        yield in_doubt(yes, using, stopped)
    else:
        yield in_doubt(for_all(f"habit.{ENDS}", OFF, stopped), stopped, using, "yes")
