"""One client number with two ages: a column of numbers that grows by one a year for most women, but not for all.

Two names under one number are found when the women are told apart.
"""

import numpy as np

from xl_usefx.messages import Message
from xl_usefx.reading.checks.finding import found
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.vocabulary.numbers import number_of

_AGES, _FEWEST_AGES = (10, 55), 5
_FEWEST_PAIRS, _MOST, _A_POINT = 10, 0.7, 0.01
_YEARS_APART = 5  # beyond those that have passed


def check_ages(ledger: Ledger, episodes: Episodes) -> None:
    if not episodes.timeline or episodes.woman is None:
        return
    walk = episodes.origin.walk
    row, woman, day = (
        (walk.events.row, walk.events.woman, walk.events.day)
        if walk
        else (episodes.row, episodes.woman, episodes.dates.start.day)
    )
    for table, rows in ledger.pool.parts():
        for index in table.spare:
            column = table.column(index)
            ages = np.array([number_of(cell) for cell in column.values[:100]], float)
            if (
                not _FEWEST_AGES < len(column.values) < 100
                or not ((ages[1:] >= _AGES[0]) & (ages[1:] <= _AGES[1])).all()
            ):
                continue
            at = np.flatnonzero((row >= rows.start) & (row < rows.stop))
            at = at[column.codes[row[at] - rows.start] > 0]
            at = at if walk else at[np.lexsort([day[at], woman[at]])]
            hers, older = np.diff(woman[at]) == 0, np.diff(ages[column.codes[row[at] - rows.start]])
            passed = np.diff(day[at]) / 365.25
            usual, two = (
                hers & (older >= 0) & (older <= passed + 1),
                hers & (np.abs(older - passed) > _YEARS_APART),
            )
            if (
                hers.sum() >= _FEWEST_PAIRS
                and usual.sum() >= _MOST * hers.sum()
                and two.sum() >= max(1, _A_POINT * len(episodes.row))
            ):
                marked = np.isin(np.arange(len(table.rows)), row[at[1:][two]] - rows.start)
                fault = Message(
                    "two-ages",
                    "this does not fit the other rows with the same client number, so they may be of two women",
                )
                remedy = Message("one-number-each", "Correct it, or give each woman a number of her own.")
                found(
                    ledger,
                    "ages",
                    fault,
                    remedy,
                    Message("truly-one-woman", "Each client number is one woman."),
                    table=table,
                    column=table.heading(index),
                    rows=table.numbers(marked),
                )
