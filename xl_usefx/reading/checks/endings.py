"""Client numbers that differ only in their ending, as 12, 12R, 12* and 12/23 do, and that may be one woman's."""

import re

import numpy as np

from xl_usefx.messages import Message
from xl_usefx.reading.checks.finding import found
from xl_usefx.reading.follow.kinds.visits.history import Walk
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.grid.cells import text_of

_WITH_AN_ENDING = re.compile(r"(\D*\d+)\D.*")
_FEWEST, _MOST, _CLOSE = 5, 0.8, 0.15


def numbers_with_endings(ledger: Ledger, walk: Walk) -> None:
    """Different women would not come just when the other's next visit is due."""
    events, ids = walk.events, ledger.pool.playing("id")
    matches = [_WITH_AN_ENDING.fullmatch(cell) if isinstance(cell, str) else None for cell in ids.values]
    if not any(matches) or not (walk.gap > 0).any():
        return
    stems = [match[1] if match else text_of(cell) for match, cell in zip(matches, ids.values, strict=True)]
    stem = np.unique(stems, return_inverse=True)[1][ids.codes[events.row]]
    order = np.lexsort([events.day, stem])
    this, before = order[1:], order[:-1]
    changes = (stem[this] == stem[before]) & (events.woman[this] != events.woman[before])
    changes &= ids.codes[events.row[this]] != ids.codes[events.row[before]]
    usual = np.median(walk.gap[walk.gap > 0])
    on_time = changes & (np.abs(events.day[this] - events.day[before] - usual) <= _CLOSE * usual)
    if on_time.sum() >= max(_FEWEST, _MOST * changes.sum()):
        fault = Message(
            "numbers-with-endings",
            "some client numbers differ only in their ending, and their visits follow one another like one woman's",
        )
        remedy = Message("same-number-each-visit", "Type her number in the same way at each visit.")
        found(ledger, "endings", fault, remedy, Message("truly-other-women", "They are different women."))
