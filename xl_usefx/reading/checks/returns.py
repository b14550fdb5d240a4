"""Signs that women who came back for supplies are counted as stopped, because the log does not show that they did."""

from datetime import date

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import Message
from xl_usefx.reading.follow.kinds.visits.history import Walk
from xl_usefx.reading.follow.ledger import Ledger

_FEWEST_VISITS, _HARDLY_ANY, _MANY = 20, 0.05, 0.3
_TIME_TO_RETURN = 200  # days
_YEAR_OF_DAY_1 = np.datetime64(date.min)


def doubt_the_ids(ledger: Ledger, walk: Walk, cutoff: date) -> None:
    """Some clinics number each visit, or begin their numbers again each year."""
    if nobody_returns(walk, cutoff):
        ledger.warn(
            Message(
                "nobody-returns",
                "Almost no woman comes back for more supplies. If a woman gets a new number at each visit, the "
                "rates are wrong. Give each woman one number.",
            )
        )
        return
    events, gap, (back, due) = walk.events, walk.gap, _back_and_due(walk, cutoff)
    usual = int(np.median(gap[back & due])) if (back & due).any() else 0
    # With half the usual gap left of the year, nobody is expected back before it ends.
    year_ends = due & (_year(events.day + usual // 2) > _year(events.day))
    if _hardly_any(back, year_ends) and back[due & ~year_ends].sum() > _MANY * np.count_nonzero(
        due & ~year_ends
    ):
        ledger.warn(
            Message(
                "nobody-returns-next-year",
                "Almost no woman comes back in the next year. If a woman gets a new number each year, the rates "
                "are wrong. Give each woman one number.",
            )
        )


def nobody_returns(walk: Walk, cutoff: date) -> bool:
    return _hardly_any(*_back_and_due(walk, cutoff))


def _back_and_due(walk: Walk, cutoff: date) -> tuple[Mask, Mask]:
    events = walk.events
    due = (
        walk.rows.stock.runs_out[events.supply]
        & ~events.stops
        & (events.day + _TIME_TO_RETURN < cutoff.toordinal())
    )
    return (walk.gap > 0) & (walk.gap <= _TIME_TO_RETURN), due


def _hardly_any(back: Mask, among: Mask) -> bool:
    return bool(among.sum() >= _FEWEST_VISITS and back[among].mean() < _HARDLY_ANY)


def _year(day: Ints) -> Ints:
    years: Ints = (_YEAR_OF_DAY_1 + (day - 1)).astype("datetime64[Y]").astype(np.int64)
    return years
