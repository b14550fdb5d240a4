"""Dates that were read with no problem, and still cannot be right."""

from collections.abc import Iterator

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import Message
from xl_usefx.reading.checks.finding import found
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.vocabulary.ordinal import calendar

_EARLY_DAYS = 12 / 30.4  # the share of dates that could have their day and month swapped
_CHANCE = 1e-4
_A_QUARTER = range(89, 93)
_FEWEST_DAYS = 6  # different days of the month, and different months
_IN_ORDER, _YEAR, _NEAR = 0.9, 365, 90
_RIGHT = Message("dates-are-right", "These dates are right.")


def swapped_days(ledger: Ledger, episodes: Episodes) -> None:
    """Only what a spreadsheet has made a date can be swapped. A woman's later visits follow from her first."""
    firsts = np.bincount(episodes.row, minlength=ledger.pool.size) > 0
    for role in ("start", "visit_date", "stop"):
        for table, rows, day, marked in _full_dates(ledger, episodes, role):
            converted = np.array([bool(each and each.converted) for each in table.typed(role)])
            marked &= firsts[rows] & converted[table.cells(role).codes]
            marked[marked] = _never_past_12(day[marked])
            if marked.any() and table.settings.swapped is None:
                fault = Message(
                    "days-never-pass-12",
                    "no day is later than the 12th, so a spreadsheet may have swapped day and month",
                )
                remedy = Message(
                    "compare-with-the-book", "Compare a few of these dates with the paper register."
                )
                found(ledger, "days", fault, remedy, _RIGHT, cells=(table, table.heading_of(role), marked))


def years_out_of_place(ledger: Ledger, episodes: Episodes) -> None:
    """Those that the layout wrong_year has left: in a template, or in a log with other dates out of order."""
    for table, _, day, marked in _full_dates(ledger, episodes, "visit_date"):
        marked[marked] = _a_year_out(day[marked])
        if marked.any() and not table.header.shape.slots:
            fault = Message(
                "a-year-out-of-order", "the log is in order of date, and this date is a year out of its place"
            )
            remedy, heading = Message("correct-the-year", "Correct the year."), table.heading_of("visit_date")
            found(ledger, "order", fault, remedy, _RIGHT, cells=(table, heading, marked))


def _full_dates(ledger: Ledger, episodes: Episodes, role: str) -> Iterator[tuple[Table, slice, Ints, Mask]]:
    """Each table with its rows of the pool, their days, and which are counted and have a day."""
    if dates := episodes.origin.dates.get(role):
        full = dates.given & ~dates.month_only & ledger.counted
        yield from ((table, rows, dates.day[rows], full[rows]) for table, rows in ledger.pool.parts())


def _never_past_12(days: Ints) -> Mask:
    """The longest run of such rows, if it is too long for chance. Many rows of one day count once."""
    month, day, _ = calendar(days)
    early = day <= 12
    run = np.cumsum(~early)
    longest = early & (run == np.bincount(run[early], minlength=1).argmax())
    varied = min(len(np.unique(day[longest])), len(np.unique(month[longest]))) >= _FEWEST_DAYS
    afresh = longest & ~np.isin(np.diff(days, prepend=0), _A_QUARTER)  # her next injection is on a like day
    chance = (run.max(initial=0) + 1) * _EARLY_DAYS ** len(np.unique(days[afresh]))
    odd: Mask = longest & bool(varied and chance < _CHANCE)
    return odd


def _a_year_out(days: Ints) -> Mask:
    strays = np.zeros(len(days), bool)
    if len(days) >= 10 and (np.diff(days) >= 0).mean() >= _IN_ORDER:
        before, this, after = days[:-2], days[1:-1], days[2:]
        for year in (-_YEAR, _YEAR):
            fits = (before - 1 <= this + year) & (this + year <= after + 1)
            strays[1:-1] |= fits & (after - before <= _NEAR)
    return strays
