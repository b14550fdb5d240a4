"""A column that says how her use ended, copied onto each of her visits. It does not say when."""

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.core.statuses import STILL_USING
from xl_usefx.messages import Message, quoted
from xl_usefx.reading.follow import topics
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.table import each_row
from xl_usefx.reading.vocabulary.reasons import BLANK, UNKNOWN, status_of

_NEARLY_ALL, _FEWEST_WOMEN = 0.8, 2


def final_outcomes(ledger: Ledger, woman: Ints, day: Ints) -> Mask:
    """The rows whose reason or status is about the woman, and not about that visit."""
    pool, own_words = ledger.pool, ledger.pool.settings.reason
    final = np.zeros(pool.size, bool)
    for role in ("status", "reason"):  # where a row has both, its reason decides
        cells = pool.playing(role)
        ending = each_row(
            cells, lambda cell: status_of(cell, own_words) not in (BLANK, UNKNOWN, *STILL_USING)
        )
        for table, rows in pool.parts():
            if not ending[rows].any():
                continue
            is_final = table.header.link == "admissions" or _is_copied(ending[rows], woman[rows], day[rows])
            final[rows] = np.where(ending[rows], is_final, final[rows])
            if is_final:
                told = Message(
                    "outcome-is-final",
                    "Column {heading} is read as how her use ended in the end, and not as a stop at each visit.",
                    heading=quoted(table.heading_of(role)),
                )
                ledger.say(table, topics.ASSUMED, told)
    return final


def _is_copied(ending: Mask, woman: Ints, day: Ints) -> bool:
    """Whether nearly all who stop, and came on several days, have a reason for stopping at every visit."""
    stopping = np.zeros(woman.max() + 1, bool)
    stopping[woman[ending]] = True
    at = np.flatnonzero(stopping[woman] & (woman > 0) & (day > 0))
    _, first, own = np.unique(woman[at], return_index=True, return_inverse=True)
    several_days = np.bincount(own, day[at] != day[at[first]][own]) > 0
    always = np.count_nonzero(several_days & (np.bincount(own, ~ending[at]) == 0))
    return bool(always >= max(_FEWEST_WOMEN, _NEARLY_ALL * several_days.sum()))
