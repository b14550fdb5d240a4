"""Words that we do not know, but that seem to mark a removal: in a log, no visit ever follows them."""

from collections.abc import Mapping

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.rowwise import each_row
from xl_usefx.reading.grid.cells import Cell, Column, text_of
from xl_usefx.reading.vocabulary.qualifiers import is_tick
from xl_usefx.reading.vocabulary.reasons import UNKNOWN, status_of
from xl_usefx.reading.vocabulary.visit_types import visit_type_of

_FEW_WORDS = 12  # a column with more holds remarks or measures, and is judged only as filled or blank
_NEARLY_ALL, _CHANCE = 0.9, 0.02
_TIME_TO_RETURN = 120  # days; the visits nearer the cutoff are last ones whatever was done at them


def like_removals(
    cells: Column, heading: str, rows: slice, episodes: Episodes, own_words: Mapping[str, str]
) -> Mask:
    """Of these rows of the pool, the last visits that have such a word, with a device that is counted as in use."""
    marked = np.zeros(len(cells.codes), bool)
    if episodes.log is None or episodes.origin.of_row is None or not episodes.cover.lasts_until.any():
        return marked
    episode, day = episodes.origin.of_row[rows], episodes.origin.dates["visit_date"].day[rows]
    at = np.flatnonzero((episode >= 0) & (episodes.cover.lasts_until[episode] > 0) & (day > 0))
    episode, day = episode[at], day[at]
    last = (day >= episodes.dates.last_seen.day[episode]) & (day > episodes.dates.start.day[episode])
    if not last.any():
        return marked
    long_ago = last & (day < episodes.dates.cutoffs[episode] - _TIME_TO_RETURN)
    stopped = (episodes.stops() & ~episodes.cover.overdue)[episode]

    def only_at_last(word: Ints) -> Mask:
        uses, at_last, early = (np.bincount(word, weights) for weights in (None, last, long_ago))
        telling: Mask = ((at_last >= _NEARLY_ALL * uses) & (last.mean() ** early < _CHANCE))[word]
        return telling

    filled = cells.codes[at] > 0
    found = only_at_last(filled.astype(np.int64))
    if len(cells.values) <= _FEW_WORDS:
        found |= only_at_last(cells.codes[at])
    found &= last & filled
    # Where the log does record removals, a word for them would be on those rows too.
    removals = last & stopped & (day == episodes.dates.end.day[episode])
    if found.any() and 2 * np.count_nonzero(found & removals) >= np.count_nonzero(removals):
        marked[at] = found & ~stopped & _unclear(cells, heading, own_words)[at]
    return marked


def _unclear(cells: Column, heading: str, own_words: Mapping[str, str]) -> Mask:
    """The unknown words. "R" is a revisit beside "N", but beside an unknown "I" it could be a removal."""

    def is_unknown(cell: Cell) -> bool:
        return is_tick(cell) and status_of(cell, own_words) == UNKNOWN

    strange = each_row(cells, lambda cell: is_unknown(cell) and not visit_type_of(cell, heading))
    letters = each_row(cells, lambda cell: len(text_of(cell)) == 1 and is_unknown(cell))
    return strange | letters if strange.any() else strange
