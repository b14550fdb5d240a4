"""Tietze and Lewit's worked example, and a made-up register that tallies to it."""

from datetime import date, timedelta
from random import Random

import numpy as np

from xl_usefx.core.counts import Counts
from xl_usefx.core.paper_columns import COUNTED
from xl_usefx.core.statuses import label
from xl_usefx.reading.grid.cells import Cell
from xl_usefx.reading.vocabulary.ordinal import months_later

# Table III/1, columns B to G, months 1 to 15.
PAPER_COUNTS = Counts.of(
    tuple(COUNTED.values()),
    np.transpose(
        [
            [51, 44, 46, 43, 23, 27, 43, 38, 51, 35, 38, 34, 25, 29, 19],
            [3, 2, 2, 0, 2, 1, 1, 0, 1, 0, 0, 2, 1, 0, 0],
            [0, 0, 0, 0, 0, 1, 0, 0, 2, 2, 3, 0, 2, 0, 2],
            [0, 0, 1, 0, 2, 0, 0, 1, 0, 0, 0, 1, 1, 1, 0],
            [8, 5, 12, 4, 5, 4, 4, 6, 3, 5, 0, 2, 0, 0, 0],
            [15, 9, 6, 6, 8, 5, 4, 2, 0, 1, 1, 2, 0, 2, 1],
        ]
    ),
)
_CUTOFF = date(2024, 6, 30)


def made_up_register() -> list[list[Cell]]:
    """A heading row and 700 made-up women. Dates, methods and clinics are invented; the tally is not."""
    chance = Random(1970)
    women = []
    for (row, column), number in np.ndenumerate(PAPER_COUNTS.leaving):
        women += [_woman(row + 1, PAPER_COUNTS.statuses[column], chance) for _ in range(int(number))]
    women.sort(key=lambda woman: (str(woman[2]), chance.random()))
    headings: list[Cell] = ["ID", "Clinic", "Method", "Start", "Last seen", "Stop", "Reason"]
    return [headings, *([f"MADE-UP-{number:03}", *woman] for number, woman in enumerate(women, 1))]


def _woman(month: int, status: str, chance: Random) -> list[Cell]:
    using = status == "user"
    longest_ago = month if using else month + int(chance.random() * (PAPER_COUNTS.months - month + 1))
    first_day = months_later(_CUTOFF.replace(day=1), 1 - longest_ago)
    start = first_day + timedelta(int(chance.random() * 28))
    end = _CUTOFF
    if not using:
        end = min(months_later(start, month - 1) + timedelta(int(chance.random() * 27)), end)
    clinic = "North" if chance.random() < 0.5 else "South"
    method = "IUD" if chance.random() < (0.6 if using else 0.4) else "Pill"
    return [clinic, method, start, end, None if using else end, None if using else label(status)]
