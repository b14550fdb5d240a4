"""Signs that a log opens in the middle of use, so that old clients are counted as new acceptors."""

from datetime import date

import numpy as np

from xl_usefx.messages import Message
from xl_usefx.reading.follow.kinds.visits.events import Events
from xl_usefx.reading.follow.kinds.visits.history import Walk
from xl_usefx.reading.follow.kinds.visits.visit_types import UNTYPED, are
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.vocabulary.visit_types import CONTINUING, NEW, REVISIT, STARTING

_FIRST_DAYS, _YEAR = 91, 365
_FEWEST_WOMEN, _FEWEST_STOPS, _FEWEST_NEW = 20, 3, 3
_NEARLY_ALL = 0.9
# A log seems to open in the middle of use if its first days bring this many times the later rate of new women,
# or if this share of its stops are of women whom it has not shown before.
_RUSH, _UNBEGUN_SHARE = 1.5, 0.1


def warn_of_the_opening(ledger: Ledger, walk: Walk) -> None:
    events, spells = walk.events, walk.spells
    unbegun = np.count_nonzero((spells.of_event < 0) & events.stops & events.first & ~events.alone)
    if are(events.type, NEW, STARTING, REVISIT, CONTINUING).any() or ledger.pool.has("start").any():
        return
    if (events.type == UNTYPED).all() and ledger.pool.playing("visit_type").codes.any():
        _doubt_unknown_types(ledger, events)
        return
    if any(table.header.link == "admissions" for table in ledger.pool.tables) or not len(spells.first):
        return
    since = events.day[spells.first[events.first[spells.first]]] - events.day.min()
    span = min(int(np.ptp(events.day)) - _FIRST_DAYS, _YEAR)
    early, later = np.count_nonzero(since < _FIRST_DAYS), np.count_nonzero(since < _FIRST_DAYS + span)
    expected = max(int(later - early), 0) * _FIRST_DAYS / max(span, 1)
    # A study that took in all its women at once has no later ones, and is not warned.
    still_open = span >= _FIRST_DAYS and (since >= _FIRST_DAYS + span // 2).sum() >= _FEWEST_WOMEN / 2
    rush = early >= _FEWEST_WOMEN and early > max(_RUSH * expected, expected + 4 * expected**0.5)
    if (still_open and rush) or unbegun >= max(_FEWEST_STOPS, _UNBEGUN_SHARE * events.stops.sum()):
        ledger.warn(
            Message(
                "log-opens-in-use",
                "The log seems to begin when many women were already using their method. They are counted as "
                "new acceptors, so the rates may look better than they are. Add a column headed “Client "
                "type”, with New or Revisit. Or choose only the later women, with where as {clause}",
                clause=f"start>={date.fromordinal(int(events.day.min()) + _FIRST_DAYS + 28)}",
            )
        )


def _doubt_unknown_types(ledger: Ledger, events: Events) -> None:
    """A word that is only on first visits seems to mean "new". Then a first visit with another word is a revisit."""
    pool = ledger.pool
    word = pool.playing("visit_type").codes[events.row]
    uses, at_first = np.bincount(word), np.bincount(word, events.first)
    means_new = (at_first >= _NEARLY_ALL * uses)[word] & (word > 0)
    old = np.zeros(pool.size, bool)
    old[events.row[events.first & ~means_new & (word > 0)]] = True
    if np.count_nonzero(means_new) >= _FEWEST_NEW:
        table = next(table for table in pool.tables if table.has("visit_type"))
        fault = Message("could-be-a-revisit", "her first visit has the word that later visits have")
        remedy = Message(
            "type-new-or-revisit",
            "Type New or Revisit in this column. If it means something else, use the setting {advice}",
            advice=setting("ignore", "yes", table.name_for(table.header.roles["visit_type"])),
        )
        treatment = Message("counted-as-new", "Counted as a new acceptor.")
        ledger.carry_on(old, "visit_type", fault, remedy, treatment)
    else:
        ledger.warn(
            Message(
                "visit-types-not-known",
                "No word in the column for the type of visit is known, so every woman is counted as a new "
                "acceptor. If some had started before, type New or Revisit in that column.",
            )
        )
