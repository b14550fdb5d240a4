"""Results that are hardly ever true of a clinic."""

from datetime import date

import numpy as np

from xl_usefx.core.lifetable import LifeTable
from xl_usefx.messages import Message, pasted
from xl_usefx.reading.checks.finding import A_POINT, A_YEAR, found
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.kinds.visits.history import Walk
from xl_usefx.reading.follow.kinds.visits.supplies import Form
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.plan.problems import Option, Problem

_MANY_WOMEN, _FEWEST = 50, 10
_HEAP, _MANY_DAYS = 0.1, 15
_MOST, _CLOSE = 0.6, 0.15


def nobody_stops(ledger: Ledger, episodes: Episodes) -> None:
    """A log may have no place for removals, and what is said of its women out of sight allows for that."""
    followed = int(np.count_nonzero(episodes.month > A_YEAR))
    excused = episodes.log or ledger.pool.settings.cohort
    if followed >= _MANY_WOMEN and not excused and not episodes.stops().any():
        fault = Message(
            "nobody-stops",
            "{women:,} women have used their method for over a year, and not one has stopped",
            women=followed,
        )
        remedy = Message("look-for-stops", "Look for stops in another column, sheet or book.")
        found(ledger, "no_stops", fault, remedy, Message("truly-no-stops", "No woman has stopped."))


def heap_of_starts(ledger: Ledger, episodes: Episodes) -> None:
    start = episodes.dates.start
    days, times = np.unique(start.day[~start.month_only], return_counts=True)
    if len(days) >= _MANY_DAYS and times.max() >= max(_FEWEST, _HEAP * times.sum(), 5 * np.sort(times)[-2]):
        day = date.fromordinal(int(days[times.argmax()]))
        fault = Message(
            "heap-of-starts",
            "{women:,} women start on one day, {day}, far more than on any other",
            women=int(times.max()),
            day=day,
        )
        remedy = Message(
            "type-true-starts", "If they were already using their method, type the day on which each started."
        )
        found(ledger, "heap", fault, remedy, Message("truly-one-day", "They did all start on that day."))


def late_returns(ledger: Ledger, walk: Walk) -> None:
    """Most women come back at the same time after our cover has ended, so it is our cover that is wrong."""
    events, stock, gap = walk.events, walk.rows.stock, walk.gap
    units = np.where(np.isnan(events.units), stock.quantity[events.supply], events.units)
    same_again = (np.roll(events.supply, -1) == events.supply) & ~np.roll(events.stops, -1)
    returns = (gap > 0) & (units > 0) & same_again
    late = returns & (gap > units * stock.cover[events.supply] + stock.grace[events.supply])
    of_each, late_ones = (np.bincount(events.supply, each, len(stock.form)) for each in (returns, late))
    mostly_late = (stock.form <= Form.DOSES) & (late_ones >= np.maximum(_MOST * of_each, _FEWEST))
    for number in np.flatnonzero(mostly_late).tolist():
        at, supply = late & (events.supply == number), stock.supplies[number]
        lasted, name = gap[at] / units[at], supply.product or supply.method
        usual = float(np.median(lasted))
        alike = np.count_nonzero(np.abs(lasted - usual) <= _CLOSE * usual)
        if alike >= _MOST * of_each[number] and name not in ledger.pool.settings.cover:
            shown, days = pasted(name), round(usual)
            fault = Message(
                "return-after-cover",
                "most women with {name} come back only after their supplies should have run out, so each of them "
                "counts as stopped",
                name=shown,
            )
            longer = Message(
                "unit-lasts", "One pack or dose of {name} lasts {days} days.", name=shown, days=days
            )
            remedy = Message("check-the-quantities", "Check the quantities.")
            true = Message("truly-late", "They did have no method for a time.")
            found(ledger, "late", fault, remedy, true, Option({f"cover.{name}": str(days)}, longer))


def rows_left_out(ledger: Ledger, episodes: Episodes) -> None:
    """Each row could be a woman who stopped, or one who did not."""
    if ledger.pool.kind.tallied or not (ledger.fate == 1).any():
        return
    left_out = int(np.count_nonzero(ledger.fates_of_rows() == 1))
    at_a_year = LifeTable(episodes.counts()).continuation().at(A_YEAR)
    rate = at_a_year.rate if at_a_year.known else 1.0
    most = max(rate, 1 - rate) * left_out / (len(episodes.row) + left_out)
    if most > A_POINT:
        fault = Message(
            "left-out-could-move",
            "{n:,} row is left out, and could move the figure by up to {points:.0f} per 100",
            "{n:,} rows are left out, and could move the figure by up to {points:.0f} per 100",
            n=left_out,
            points=100 * most,
        )
        remedy = Message("correct-before-use", "Correct the problems before you use the figure.")
        place = ledger.pool.tables[0].subject
        ledger.note(Problem(place, (), "", (), fault, remedy, "", sums_up=True, standing=True))
