"""Signs that a log counts women as stopped, or as covered, only because of the way in which it is kept."""

from dataclasses import replace
from datetime import date

import numpy as np

from xl_usefx.core.arrays import Floats, Mask
from xl_usefx.messages import Message, pasted, sentences
from xl_usefx.reading.checks.finding import A_POINT, found
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.kinds.visits.history import Walk
from xl_usefx.reading.follow.kinds.visits.supplies import Form
from xl_usefx.reading.follow.kinds.visits.visit_types import are
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.problems import Option
from xl_usefx.reading.vocabulary.ordinal import calendar
from xl_usefx.reading.vocabulary.visit_types import ALREADY_USING

_FEW, _FEWEST = 3, 10
_MOST, _NEARLY_ALL, _CLOSE, _EARLY = 0.6, 0.9, 0.15, 0.75
_MONTH, _HALF_A_YEAR = 31, 183
_CHECK_QUANTITIES = Message("check-the-quantities", "Check the quantities.")
_TRULY_LATE = Message("truly-late", "They did have no method for a time.")


def _returns(walk: Walk) -> tuple[Mask, Floats, Floats]:
    """For each event: whether she next came for the same supplies; its units; and her days past the grace."""
    events, stock = walk.events, walk.rows.stock
    units = np.where(np.isnan(events.units), stock.quantity[events.supply], events.units)
    again = (np.roll(events.supply, -1) == events.supply) & ~np.roll(events.stops, -1)
    again &= (walk.gap > 0) & (units > 0) & (stock.form[events.supply] <= Form.DOSES)
    return again, units, walk.gap - units * stock.cover[events.supply] - stock.grace[events.supply]


def wrong_cover(ledger: Ledger, walk: Walk) -> None:
    """Most women come back at one time: after our cover has ended, or long before their injections could have."""
    given, stock = walk.events.supply, walk.rows.stock
    returns, units, over = _returns(walk)
    early = (stock.form[given] == Form.DOSES) & (walk.gap < _EARLY * units * stock.cover[given])
    signs = {_late: over > 0, _doses_unused: early & (units > 1), _early: early & (units <= 1)}
    for number in np.unique(given[returns]).tolist():
        hers, supply = returns & (given == number), stock.supplies[number]
        name, most = supply.product or supply.method, _MOST * hers.sum()
        for tell, sign in signs.items():
            lasted = walk.gap[hers & sign] / units[hers & sign]
            if len(lasted) >= max(most, _FEWEST) and name not in ledger.pool.settings.cover:
                usual = float(np.median(lasted))
                if np.count_nonzero(np.abs(lasted - usual) <= _CLOSE * usual) >= most:
                    tell(ledger, name, round(usual))


def _lasting(name: str, days: int) -> Option:
    lasts = Message(
        "unit-lasts", "One pack or dose of {name} lasts {days} days.", name=pasted(name), days=days
    )
    return Option({f"cover.{name}": str(days)}, lasts)


def _late(ledger: Ledger, name: str, days: int) -> None:
    fault = Message(
        "return-after-cover",
        "most women with {name} come back only after their supplies should have run out, so each of them "
        "counts as stopped",
        name=pasted(name),
    )
    found(ledger, "late", fault, _CHECK_QUANTITIES, _TRULY_LATE, _lasting(name, days))


def _doses_unused(ledger: Ledger, name: str, days: int) -> None:
    fault = Message(
        "return-with-doses",
        "most women with {name} seem to get several doses, but come back long before they are used",
        name=pasted(name),
    )
    time = Message("quantity-is-time", "The quantity is a time, in units of {days} days.", days=days)
    true = Message("truly-doses", "They did take the further doses home.")
    found(ledger, "doses", fault, _CHECK_QUANTITIES, true, replace(_lasting(name, days), asserts=time))


def _early(ledger: Ledger, name: str, days: int) -> None:
    """This only moves each stop by some weeks."""
    early = Message(
        "return-early", "Most women with {name} come back long before they are due.", name=pasted(name)
    )
    ledger.warn(sentences(early, _lasting(name, days).offered))


def months_for_days(ledger: Ledger, walk: Walk) -> None:
    """Visits that are all put on one day of their month can seem late by up to a month."""
    (returns, _, over), stock = _returns(walk), walk.rows.stock
    doubtful = returns & (over > 0) & (over <= _MONTH)
    if doubtful.sum() < max(_FEW, A_POINT * len(walk.spells.first)):
        return
    _, day, length = calendar(walk.events.day)
    one_day = max(np.bincount(day).max(), (day == length).sum()) >= _NEARLY_ALL * len(day)
    if one_day and not any(table.header.shape.slots for table in ledger.pool.tables):
        fault = Message(
            "visits-on-one-day",
            "nearly all visits are on the same day of the month, so a woman who came in time can seem late",
        )
        supplies = (stock.supplies[each] for each in np.unique(walk.events.supply[doubtful]).tolist())
        longer = {f"grace.{each.product or each.method}": f"{each.grace + _MONTH:g}" for each in supplies}
        if not ledger.pool.settings.grace:
            no_day = Option({**longer}, Message("only-the-month", "Only the month of each visit is known."))
            remedy = Message("type-the-days", "Type the day of each visit.")
            found(ledger, "same_day", fault, remedy, _TRULY_LATE, no_day)


def revisits_of_nobody(ledger: Ledger, walk: Walk) -> None:
    """Long after a log has opened, its old clients have all been seen."""
    events, rows = walk.events, walk.rows
    strangers = events.first & are(events.type, *ALREADY_USING) & rows.stock.runs_out[events.supply]
    strangers &= (rows.start[events.row] == 0) & (events.day > events.day.min(initial=2**31) + _HALF_A_YEAR)
    if (women := int(strangers.sum())) >= max(_FEWEST, (1 - _NEARLY_ALL) * events.first.sum()):
        ledger.warn(
            Message(
                "revisits-of-nobody",
                "{women:,} client numbers first appear at a revisit, long after the log began. If these women "
                "were here before under another number, the rates are too low. Give each woman one number.",
                women=women,
            )
        )


def lone_last_visits(ledger: Ledger, episodes: Episodes, walk: Walk) -> None:
    """In a log that is too small to prove them wrong, they become the cutoff."""
    days, cover = np.sort(walk.events.day), episodes.cover
    if len(days) < _FEWEST + _FEW or ledger.pool.settings.cutoff:
        return
    last = len(days) - 1 - _FEW + int(np.diff(days)[-_FEW:].argmax())
    usual = max(2 * np.diff(days[: last + 1]).max(), _HALF_A_YEAR)
    in_time = cover.overdue & (cover.due + cover.grace >= days[last])
    if days[last + 1] - days[last] > usual and in_time.any():
        ledger.warn(
            Message(
                "lone-last-visits",
                "The log has no visits for a long time after {day}, so women who were in time then count as "
                "stopped. If the later dates are wrong, or visits are missing, use the setting {advice}",
                day=date.fromordinal(days[last]),
                advice=setting("cutoff", date.fromordinal(days[last])),
            )
        )
