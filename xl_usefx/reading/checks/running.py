"""All the checks."""

from collections.abc import Sequence

from xl_usefx.reading.checks.ages import check_ages
from xl_usefx.reading.checks.cohort import doubt_the_cohort
from xl_usefx.reading.checks.dates import check_dates
from xl_usefx.reading.checks.endings import numbers_with_endings
from xl_usefx.reading.checks.opening import warn_of_the_opening
from xl_usefx.reading.checks.result import heap_of_starts, late_returns, nobody_stops, rows_left_out
from xl_usefx.reading.checks.returns import doubt_the_ids
from xl_usefx.reading.checks.sheets import sheets_without_headings
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.grid.cells import Grid
from xl_usefx.reading.plan.problems import Problem


def check(ledger: Ledger, episodes: Episodes, passed_over: Sequence[Grid]) -> None:
    """`passed_over` are the sheets that we chose not to read."""
    if (walk := episodes.origin.walk) is not None:
        said = len(ledger.notes)
        doubt_the_ids(ledger, walk, episodes.dates.cutoff)
        if len(ledger.notes) == said:  # or else the numbers are in doubt already
            numbers_with_endings(ledger, walk)
        warn_of_the_opening(ledger, walk)
        if not any(
            isinstance(note, Problem) and note.grave for note in ledger.notes
        ):  # that may be its cause
            late_returns(ledger, walk)
    doubt_the_cohort(ledger, episodes)
    sheets_without_headings(ledger, episodes, passed_over)
    if len(episodes.row):
        for each in (check_dates, check_ages, heap_of_starts, nobody_stops, rows_left_out):
            each(ledger, episodes)
