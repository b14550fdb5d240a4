"""All the checks."""

from collections.abc import Sequence

from xl_usefx.reading.checks import cohort, dates, ids, result, sheets
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.grid.cells import Grid


def check(ledger: Ledger, episodes: Episodes, passed_over: Sequence[Grid]) -> None:
    """`passed_over` are the sheets that we chose not to read."""
    if (walk := episodes.origin.walk) is not None:
        ids.doubt_the_ids(ledger, walk, episodes.dates.cutoff)
        cohort.warn_of_the_opening(ledger, walk)
        if not any(problem.grave for problem in ledger.problems):  # that may be its cause
            result.late_returns(ledger, walk)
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
    if len(episodes.row):
        result.rows_left_out(ledger, episodes)
