"""Doubting a reading as a whole: whether the women who are counted can stand for all who started."""

from collections.abc import Iterable

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.core.statuses import STILL_USING
from xl_usefx.messages import Message
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.ledger import NOT_USED, Ledger
from xl_usefx.reading.follow.rowwise import each_row
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.problems import Problem
from xl_usefx.reading.vocabulary.lookup import is_blank
from xl_usefx.reading.vocabulary.reasons import BLANK, status_of

# No rate is given if the rows left out are more than this share, and at least this many.
_MOST_LEFT_OUT, _FEWEST_ROWS = 0.25, 4
_ALL_STOPPED, _ALSO_INSERTED = 0.98, 0.9
# Each of the two tests of a list of removals refuses about this share of the true cohorts in which all have stopped.
_CHANCE = 0.002
_FEW, _CHANCE_AMONG_FEW = 10, 0.05  # so few cannot show it as surely
_HALF_A_YEAR = 183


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
    stops = each_row(pool.playing("reason"), lambda cell: status_of(cell, own) not in (BLANK, *STILL_USING))
    stops |= ~each_row(pool.playing("stop"), is_blank)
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
    of_users, of_stops = np.unique(start.day[~stopped]), np.unique(start.day[stopped])
    by_chance = (len(of_users) / (np.ptp(start.day) + 1)) ** min(len(of_stops), 9)
    if (
        not pool.has("id").any()
        and len(of_stops) > 1
        and by_chance < _CHANCE
        and len(of_users) > _ALSO_INSERTED * (~stopped).sum()
        and np.isin(of_stops, of_users).mean() >= _ALSO_INSERTED
    ):
        return True
    tables = [(episodes.row >= rows.start) & (episodes.row < rows.stop) for _, rows in pool.parts()]
    inserted = np.concatenate([start.day[:0], *(start.day[own] for own in tables if not stopped[own].any())])
    return any(
        own.sum() > 1 and stopped[own].all() and np.isin(start.day[own], inserted).mean() >= _ALSO_INSERTED
        for own in tables
    )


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
