"""A register: a row for one woman's use of one method."""

from datetime import date
from itertools import compress

import numpy as np

from xl_usefx.core.arrays import Mask
from xl_usefx.core.statuses import STATUSES
from xl_usefx.messages import Message
from xl_usefx.reading.follow import faults, topics
from xl_usefx.reading.follow.columns.date_columns import Dates, latest_date, read_dates
from xl_usefx.reading.follow.columns.number_columns import read_weights
from xl_usefx.reading.follow.episodes import Episodes, Timeline
from xl_usefx.reading.follow.kinds.kind import ABOUT_HER, DESIGN, Kind
from xl_usefx.reading.follow.kinds.outcomes import (
    AS_OTHER,
    Outcomes,
    read_outcomes,
    report_no_stop_date,
    report_unknown,
)
from xl_usefx.reading.follow.kinds.register.rows_of_one_use import join_rows
from xl_usefx.reading.follow.kinds.repeats import episode_for_each_row
from xl_usefx.reading.follow.ledger import AFTER_CUTOFF, NEVER_FOLLOWED, OLD_CLIENTS, Ledger
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.plan.habits import ENDS
from xl_usefx.reading.vocabulary.reasons import BLANK, UNKNOWN
from xl_usefx.reading.vocabulary.visit_types import is_revisit

_FEW_ROWS, _MANY = 3, 0.25
_SEEN_BEFORE_START = Message("seen-before-start", "last seen before the start")


def register_episodes(ledger: Ledger) -> Episodes:
    dates = read_dates(ledger, ("start", "stop", "last_seen", "lmp"))
    latest = latest_date([dates[role] for role in ("start", "stop", "last_seen")])
    dates, outcomes = join_rows(ledger, dates, read_outcomes(ledger))
    pool = ledger.pool
    start, stop, seen, period = dates.values()
    weights = read_weights(ledger).get("weight")
    ledger.leave_out_errors("id")
    ledger.leave_out_errors("method")
    cutoff = pool.settings.cutoff or latest or date.min

    if (old := old_clients(pool)).any():
        ledger.set_aside(old, OLD_CLIENTS)
    _leave_out_undatable(ledger, outcomes, start, stop, seen)
    ledger.set_aside(start.day > cutoff.toordinal(), AFTER_CUTOFF)
    ledger.set_aside(pool.has("last_seen") & ~seen.given & ~stop.given, NEVER_FOLLOWED)
    unfollowed = ledger.are_set_aside(NEVER_FOLLOWED) & pool.has("last_seen")
    unfollowed &= start.given & (start.day <= cutoff.toordinal())
    _report_doubts(ledger, outcomes, start, stop, seen)

    ended = stop.given | outcomes.ending
    status = np.where(ended & ~unfollowed, outcomes.or_else("other"), outcomes.or_else("user"))
    at_cutoff = Dates.exact(np.full(pool.size, cutoff.toordinal()))
    end = stop.where(stop.given, seen.where(seen.given, at_cutoff))
    # The last period before a pregnancy, where it is given, dates the pregnancy.
    dated, conception = outcomes.are("pregnancy") & period.given, period.conception()
    ledger.leave_out(
        dated & conception.before(start), "lmp", faults.CONCEIVED_BEFORE_START, faults.CORRECT_OR_DELETE
    )
    fault = Message("conceived-after-stop", "by this date she conceived after she stopped")
    ledger.leave_out(dated & stop.before(period), "lmp", fault, faults.CORRECT_OR_DELETE)
    end = conception.where(dated, end)
    # Whatever ends after the cutoff had not ended at the cutoff.
    later = end.day > cutoff.toordinal()
    end, status = at_cutoff.where(later, end), np.where(later, STATUSES.index("user"), status)

    timeline = Timeline(start, end, seen, cutoff, at_cutoff.day, unfollowed)
    episodes = episode_for_each_row(ledger, status, outcomes.statuses, timeline)
    says_why = outcomes.ending & ~outcomes.are("other")
    return episodes.changed(
        weight=None if weights is None else weights[episodes.row],
        dates=dates,
        reasons=outcomes.cells,
        tells_reasons=bool(pool.has("reason").any() or says_why.any() or not ended.any()),
    )


def old_clients(pool: Pool) -> Mask:
    """The day on which a woman who was already using the method is registered is not her start."""
    heading = pool.tables[0].heading_of("visit_type")
    return pool.where("visit_type", lambda cell: is_revisit(cell, heading))


def _leave_out_undatable(ledger: Ledger, outcomes: Outcomes, start: Dates, stop: Dates, seen: Dates) -> None:
    ledger.leave_out(
        ledger.counted & ~start.given, "start", Message("no-start", "no start date"), faults.TYPE_DATE
    )
    ledger.leave_out(stop.before(start), "stop", faults.STOP_BEFORE_START, faults.CORRECT_ONE_DATE)
    open_ended = ledger.counted & ~stop.given
    ledger.leave_out(
        open_ended & seen.before(start), "last_seen", _SEEN_BEFORE_START, faults.CORRECT_ONE_DATE
    )
    gone = outcomes.ending | (outcomes.are("lost") & ~ledger.pool.has("last_seen"))
    fault = Message("reason-with-no-dates", "a reason with no stop date and no date last seen")
    ledger.leave_out(open_ended & gone & ~seen.given, outcomes.role, fault, faults.TYPE_DATE, outcomes.cells)


def _report_doubts(ledger: Ledger, outcomes: Outcomes, start: Dates, stop: Dates, seen: Dates) -> None:
    pool, role, cells = ledger.pool, outcomes.role, outcomes.cells
    before = len(ledger.problems)
    report_unknown(ledger, outcomes, ledger.counted)
    undated = np.count_nonzero(ledger.counted & outcomes.are(UNKNOWN) & ~stop.given & pool.has("stop"))
    if undated > max(_FEW_ROWS, _MANY * ledger.counted.sum()) and not pool.settings.cohort:
        # So many with no stop date are more likely the clinic's own word for "still using".
        ledger.aggravate([max(ledger.problems[before:], key=lambda problem: len(problem.rows))])
    treatment = Message("dated-at-last-seen", "The date last seen is used.")
    report_no_stop_date(ledger, outcomes, outcomes.ending & ~stop.given, treatment)
    if "reason" not in pool.settings.column or pool.has("reason").any():
        fault = Message("stop-with-no-reason", "a stop date with no reason")
        remedy = Message("type-reason", "Type the reason.")
        ledger.carry_on(stop.given & outcomes.are(BLANK), role, fault, remedy, AS_OTHER, cells)
    # Where every woman has a stop date, it is the end of observation and is no contradiction.
    if (ledger.counted & ~stop.given & ~outcomes.ending).any() and not pool.has_habit(ENDS):
        fault = Message("stop-but-using", "a stop date, but no reason for stopping")
        remedy = Message("type-why-or-delete", "Type why she stopped, or delete the stop date.")
        treatment = Message("using-until-then", "Counted as using until that date.")
        ledger.carry_on(stop.given & outcomes.are("user", "at_risk"), role, fault, remedy, treatment, cells)
    treatment = Message("counted-to-stop", "Counted until the stop date.")
    too_soon = stop.given & seen.before(start)
    ledger.carry_on(too_soon, "last_seen", _SEEN_BEFORE_START, faults.CORRECT_ONE_DATE, treatment)
    told = Message(
        "no-last-seen-column",
        "there is no such column, so women who have not stopped are counted as users at the cutoff",
    )
    for table in compress(pool.tables, ~pool.has("last_seen")[pool.bounds[:-1]]):
        ledger.say(table, topics.LAST_SEEN, told)


REGISTER = Kind(
    name="register",
    label=Message("kind-register", "a register"),
    needs=("start", "stop", "reason"),
    may_have=("last_seen", "status", "lmp", "weight", *DESIGN, *ABOUT_HER),
    if_told=("visit_type",),
    read=register_episodes,
    links=True,
)
