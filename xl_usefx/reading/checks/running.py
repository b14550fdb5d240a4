"""All the checks."""

from xl_usefx.reading.checks.cohort import doubt_the_cohort
from xl_usefx.reading.checks.opening import warn_of_the_opening
from xl_usefx.reading.checks.returns import doubt_the_ids
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.ledger import Ledger


def check(ledger: Ledger, episodes: Episodes) -> None:
    if (walk := episodes.origin.walk) is not None:
        doubt_the_ids(ledger, walk, episodes.dates.cutoff)
        warn_of_the_opening(ledger, walk)
    doubt_the_cohort(ledger, episodes)
