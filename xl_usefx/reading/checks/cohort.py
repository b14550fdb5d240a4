"""Doubting a reading as a whole: whether the women who are counted can stand for all who started."""

from collections.abc import Iterable
from datetime import date

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.core.statuses import STILL_USING
from xl_usefx.messages import Message
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.kinds.visits.events import Events
from xl_usefx.reading.follow.kinds.visits.history import Walk
from xl_usefx.reading.follow.kinds.visits.visit_types import UNTYPED, are
from xl_usefx.reading.follow.ledger import NOT_USED, Ledger
from xl_usefx.reading.follow.rowwise import only
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.problems import Problem
from xl_usefx.reading.vocabulary.lookup import is_blank
from xl_usefx.reading.vocabulary.reasons import BLANK, status_of
from xl_usefx.reading.vocabulary.visit_types import CONTINUING, NEW, REVISIT, STARTING

# No rate is given if the rows left out are more than this share, and at least this many.
_MOST_LEFT_OUT, _FEWEST_ROWS = 0.25, 4
_ALL_STOPPED, _ALSO_INSERTED = 0.98, 0.9
# Each of the two tests of a list of removals refuses about this share of the true cohorts in which all have stopped.
_CHANCE = 0.002
_FEW, _CHANCE_AMONG_FEW = 10, 0.05  # so few cannot show it as surely
_HALF_A_YEAR = 183
_FIRST_DAYS, _YEAR = 91, 365
_FEWEST_WOMEN, _FEWEST_STOPS, _FEWEST_NEW = 20, 3, 3
_NEARLY_ALL = 0.9
# A log seems to open in the middle of use if its first days bring this many times the later rate of new women,
# or if this share of its stops are of women whom it has not shown before.
_RUSH, _UNBEGUN_SHARE = 1.5, 0.1


def doubt_the_cohort(ledger: Ledger, episodes: Episodes) -> None:
    if ledger.pool.settings.cohort or not len(episodes.row):
        return
    insist = setting("cohort", "yes")
    commonest = max(ledger.problems, key=lambda problem: len(problem.rows), default=None)
    if commonest and (fault := _too_many_left_out(ledger)):
        remedy = Message(
            "correct-or-insist",
            "It is best to correct them. To count only the other rows, use the setting {advice}; the most"
            " common problem is this: {problem}",
            advice=insist,
            problem=commonest.sentence(treated=False),
        )
    elif not any(problem.grave for problem in ledger.problems) and _lists_only_removals(episodes):
        fault = Message(
            "only-removals", "it lists only women who stopped, so it does not show how many continued"
        )
        remedy = Message(
            "add-insertions",
            "Add the register of insertions, as a sheet or a second file. If every woman who started is here, use "
            "the setting {advice}",
            advice=insist,
        )
    elif _repeats_the_insertions(ledger, episodes):
        fault = Message(
            "removals-twice", "the women who stopped seem to be in two tables, so they would count twice"
        )
        remedy = Message(
            "add-ids",
            "Add a column for the client number to both tables. If they are different women, use the setting {advice}",
            advice=insist,
        )
    elif cannot_tell_of_stops(ledger):
        fault = Message("no-stops-told", "no column shows who stopped, so every woman would seem to continue")
        remedy = Message(
            "add-stops",
            "Add a column for the stop date or the reason. If no woman has stopped, use the setting {advice}",
            advice=insist,
        )
    else:
        return
    ledger.note(Problem(ledger.pool.tables[0].subject, (), "", (), fault, remedy, NOT_USED, grave=True))


def cannot_tell_of_stops(ledger: Ledger) -> bool:
    """Whether the data needs a column of stops or reasons, and the settings say that it has neither."""
    told = any(ledger.pool.has(role).any() for role in ("stop", "reason", "status"))
    return "stop" in ledger.pool.kind.needs and not told


def has_status(episodes: Episodes, statuses: Iterable[str]) -> Mask:
    return np.isin(episodes.status, [episodes.statuses.index(status) for status in statuses])


def _too_many_left_out(ledger: Ledger) -> str:
    """Of all rows, or of those that tell of a stop: without these, the rest look better than they are."""
    pool, left_out = ledger.pool, ledger.fate == 1
    if pool.settings.strict or pool.kind.tallied or np.count_nonzero(left_out) < _FEWEST_ROWS:
        return ""
    own = pool.settings.reason
    stops = pool.where("reason", lambda cell: status_of(cell, own) not in (BLANK, *STILL_USING))
    stops |= ~pool.where("stop", is_blank)
    in_play = ledger.fate <= 1

    def share(rows: Mask) -> float:
        lost = np.count_nonzero(rows & left_out)
        return lost / np.count_nonzero(rows) if lost >= _FEWEST_ROWS else 0

    if (of_all := share(in_play)) > _MOST_LEFT_OUT:
        return Message(
            "too-many-left-out",
            "{share:.0%} of the rows cannot be used, so the rates could be very wrong",
            share=of_all,
        )
    if (of_stops := share(in_play & stops)) > _MOST_LEFT_OUT:
        return Message(
            "too-many-stops-left-out",
            "{share:.0%} of the stops cannot be used, so the rates would look better than they are",
            share=of_stops,
        )
    return ""


def _repeats_the_insertions(ledger: Ledger, episodes: Episodes) -> bool:
    """Nearly every stop has its start date on a row with no stop too, in the same table or in another."""
    pool = ledger.pool
    if pool.linked or not episodes.timeline or episodes.log:
        return False
    start = episodes.dates.start
    stopped = ~has_status(episodes, STILL_USING)
    if not pool.has("id").any():
        of_users, of_stops = np.unique(start.day[~stopped]), np.unique(start.day[stopped])
        by_chance = (len(of_users) / (np.ptp(start.day) + 1)) ** min(len(of_stops), 9)
        telling = by_chance < _CHANCE and len(of_users) > _ALSO_INSERTED * (~stopped).sum()
        if telling and _nearly_all_in(of_stops, of_users):
            return True
    tables = [(episodes.row >= rows.start) & (episodes.row < rows.stop) for _, rows in pool.parts()]
    inserted = np.concatenate([start.day[:0], *(start.day[own] for own in tables if not stopped[own].any())])
    return any(stopped[own].all() and _nearly_all_in(start.day[own], inserted) for own in tables)


def _nearly_all_in(days: Ints, others: Ints) -> bool:
    return bool(len(days) > 1 and np.isin(days, others).mean() >= _ALSO_INSERTED)


def _lists_only_removals(episodes: Episodes) -> bool:
    """All have stopped, and the stops fall in a narrower span of the calendar than their lengths of use allow.

    In a true cohort, some of the earliest acceptors stop early, and some of the latest stop late. A list of removals
    has no stop before the day it was begun, and none after the day it ends.
    """
    going = has_status(episodes, ("user", "at_risk"))
    if not episodes.timeline or episodes.log or going.mean() > 1 - _ALL_STOPPED:
        return False
    start, end = episodes.dates.start, episodes.dates.end
    lengths = np.sort(end.day - start.day)

    def chance(fitting: Ints) -> float:
        return float(np.exp(np.log(np.maximum(fitting, 1) / len(lengths)).sum()))

    none_sooner = chance(len(lengths) - np.searchsorted(lengths, end.day.min() - start.day))
    none_later = chance(np.searchsorted(lengths, end.day.max() - start.day, side="right"))
    late_to_begin = end.day.min() - start.day.min() > _HALF_A_YEAR
    most = _CHANCE if len(lengths) >= _FEW else _CHANCE_AMONG_FEW
    return bool((late_to_begin and none_sooner < most) or none_later < most)


def warn_of_the_opening(ledger: Ledger, walk: Walk) -> None:
    """A log that opens in the middle of use has old clients, who are counted as new acceptors."""
    events, spells = walk.events, walk.spells
    unbegun = np.count_nonzero((spells.of_event < 0) & events.stops & events.first & ~events.alone)
    if are(events.type, NEW, STARTING, REVISIT, CONTINUING).any() or ledger.pool.has("start").any():
        return
    if len(events.row) and (events.type == UNTYPED).all() and ledger.pool.playing("visit_type").codes.any():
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
    old = only(events.row[events.first & ~means_new & (word > 0)], pool.size)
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
