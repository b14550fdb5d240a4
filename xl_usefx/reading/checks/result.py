"""Results that are hardly ever true of a clinic."""

from datetime import date

import numpy as np

from xl_usefx.core.lifetable import LifeTable
from xl_usefx.messages import Message, joined
from xl_usefx.reading.checks.finding import A_POINT, A_YEAR, found
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.kinds.visits.supplies import NO_METHOD
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.rowwise import each_row
from xl_usefx.reading.grid.cells import numbered_together, text_of
from xl_usefx.reading.plan.problems import Problem
from xl_usefx.reading.vocabulary.clauses import as_typed
from xl_usefx.reading.vocabulary.methods import method_of_word

_MANY_WOMEN, _FEWEST = 50, 10
_HEAP, _MANY_DAYS = 0.1, 15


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


def no_method(ledger: Ledger, episodes: Episodes) -> None:
    """A register may list all who came, and a woman who took no method can never stop it."""
    methods = episodes.methods(ledger.pool)
    none = each_row(methods, lambda cell: method_of_word(cell) == NO_METHOD)
    if not episodes.log and A_POINT < none.mean() < 1:
        ledger.warn(
            Message(
                "rows-with-no-method",
                "{women:,} rows say that she took no method, and they are counted as users. To leave them out, "
                "give where as {clause}",
                women=int(none.sum()),
                clause=joined(
                    "", ["method<>", joined("|", map(as_typed, map(text_of, methods.take(none).values[1:])))]
                ),
            )
        )


def pasted_twice(ledger: Ledger, episodes: Episodes) -> None:
    """With no client numbers: many women who stopped have one other row with the very same dates."""
    stopped = episodes.stops() & ~episodes.dates.start.month_only & ~episodes.dates.end.month_only
    if ledger.pool.has("id").any() or episodes.log or not stopped.any():
        return
    times = np.bincount(
        numbered_together([episodes.dates.start.day[stopped], episodes.dates.end.day[stopped]])
    )
    twice, thrice = (int((times == each).sum()) for each in (2, 3))
    if twice >= max(_FEWEST, _HEAP * len(times), 20 * thrice):
        ledger.warn(
            Message(
                "rows-twice",
                "{women:,} women who stopped have the same dates as one other. If rows were pasted twice, the "
                "rates are wrong. Delete the copies.",
                women=twice,
            )
        )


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
