"""All the checks."""

from collections.abc import Sequence

from xl_usefx.reading.checks import cohort, dates, ids, opening, result, sheets
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.grid.cells import Grid

_OF_DATED_EPISODES = (
    dates.swapped_days,
    dates.years_out_of_place,
    ids.two_ages,
    result.heap_of_starts,
    result.nobody_stops,
)


def check(ledger: Ledger, episodes: Episodes, passed_over: Sequence[Grid]) -> None:
    """`passed_over` are the sheets that we chose not to read."""
    if (walk := episodes.origin.walk) is not None:
        ids.doubt_the_ids(ledger, walk, episodes.dates.cutoff)
        opening.warn_of_the_opening(ledger, walk)
        if not any(problem.grave for problem in ledger.problems):  # that may be its cause
            result.late_returns(ledger, walk)
    cohort.doubt_the_cohort(ledger, episodes)
    sheets.sheets_without_headings(ledger, passed_over if episodes.timeline else ())
    if len(episodes.row):
        for each in _OF_DATED_EPISODES if episodes.timeline else ():
            each(ledger, episodes)
        result.rows_left_out(ledger, episodes)
