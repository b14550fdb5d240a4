"""Dates that were read with no problem, and still cannot be right."""

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import Message
from xl_usefx.reading.checks.finding import found
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.vocabulary.ordinal import calendar

_EARLY_DAYS = 12 / 30.4  # the share of dates that could have their day and month swapped
_CHANCE = 1e-4
_A_QUARTER = range(89, 93)
_FEWEST_DAYS = 6  # different days of the month, and different months
_IN_ORDER, _YEAR, _NEAR = 0.9, 365, 90


def check_dates(ledger: Ledger, episodes: Episodes) -> None:
    for role in ("start", "visit_date", "stop"):
        for table, rows in ledger.pool.parts() if role in episodes.origin.dates else ():
            dates = episodes.origin.dates[role]
            marked = (dates.given & ~dates.month_only & ledger.counted)[rows]
            # Only what a spreadsheet has made a date can be swapped. A woman's later visits follow from her first.
            firsts = (
                marked
                & np.array([bool(each and each.converted) for each in table.typed(role)])[
                    table.cells(role).codes
                ]
            )
            firsts &= np.bincount(episodes.row, minlength=ledger.pool.size)[rows] > 0
            if table.settings.swapped is None and (odd := _never_past_12(dates.day[rows][firsts])).any():
                marked = firsts
                name, remedy = (
                    "days",
                    Message("compare-with-the-book", "Compare a few of these dates with the paper register."),
                )
                fault = Message(
                    "days-never-pass-12",
                    "no day is later than the 12th, so a spreadsheet may have swapped day and month",
                )
            elif (
                role == "visit_date"
                and not table.header.shape.slots
                and (odd := _a_year_out(dates.day[rows][marked])).any()
            ):
                name, remedy = "order", Message("correct-the-year", "Correct the year.")
                fault = Message(
                    "a-year-out-of-order",
                    "the log is in order of date, and this date is a year out of its place",
                )
            else:
                continue
            marked[marked] = odd
            right = Message("dates-are-right", "These dates are right.")
            found(
                ledger,
                name,
                fault,
                remedy,
                right,
                table=table,
                column=table.heading_of(role),
                rows=table.numbers(marked),
            )


def _never_past_12(days: Ints) -> Mask:
    """The longest run of such rows, if it is too long for chance. Many rows of one day count once."""
    month, day, _ = calendar(days)
    early = day <= 12
    run = np.cumsum(~early)
    longest = early & (run == np.bincount(run[early], minlength=1).argmax())
    varied = min(len(np.unique(day[longest])), len(np.unique(month[longest]))) >= _FEWEST_DAYS
    afresh = longest & ~np.isin(np.diff(days, prepend=0), _A_QUARTER)  # her next injection is on a like day
    odd: Mask = longest & bool(
        varied and (run.max() + 1) * _EARLY_DAYS ** len(np.unique(days[afresh])) < _CHANCE
    )
    return odd


def _a_year_out(days: Ints) -> Mask:
    strays = np.zeros(len(days), bool)
    if len(days) >= 10 and (np.diff(days) >= 0).mean() >= _IN_ORDER:
        before, this, after = days[:-2], days[1:-1], days[2:]
        for year in (-_YEAR, _YEAR):
            strays[1:-1] |= (
                (before - 1 <= this + year) & (this + year <= after + 1) & (after - before <= _NEAR)
            )
    return strays
