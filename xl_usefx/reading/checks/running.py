"""All the checks."""

from collections.abc import Sequence

from xl_usefx.reading.checks import cohort, dates, ids, result, returns, sheets
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.grid.cells import Grid


def check(ledger: Ledger, episodes: Episodes, passed_over: Sequence[Grid]) -> None:
    """`passed_over` are the sheets that we chose not to read."""
    if (walk := episodes.origin.walk) is not None:
        ids.doubt_the_ids(ledger, walk, episodes.dates.cutoff)
        cohort.warn_of_the_opening(ledger, walk)
        if not any(problem.grave for problem in ledger.problems):  # that may be its cause
            returns.wrong_cover(ledger, walk)
            returns.months_for_days(ledger, walk)
        returns.revisits_of_nobody(ledger, walk)
        returns.lone_last_visits(ledger, episodes, walk)
    cohort.doubt_the_cohort(ledger, episodes)
    if episodes.timeline:
        sheets.sheets_without_headings(ledger, passed_over)
        sheets.rows_above_the_header(ledger)
    if episodes.timeline and len(episodes.row):
        dates.swapped_days(ledger, episodes)
        dates.years_out_of_place(ledger, episodes)
        ids.two_ages(ledger, episodes)
        result.heap_of_starts(ledger, episodes)
        result.nobody_stops(ledger, episodes)
        result.no_method(ledger, episodes)
        result.pasted_twice(ledger, episodes)
    if len(episodes.row):
        result.rows_left_out(ledger, episodes)
