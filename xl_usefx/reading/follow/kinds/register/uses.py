"""A register: a row for one woman's use of one method."""

from datetime import date

import numpy as np

from xl_usefx.core.arrays import Mask
from xl_usefx.messages import Message
from xl_usefx.reading.follow import topics
from xl_usefx.reading.follow.columns.date_columns import Dates, latest_date, read_dates
from xl_usefx.reading.follow.episodes import Episodes, closed_at, dated_episodes
from xl_usefx.reading.follow.kinds.design import DESIGN
from xl_usefx.reading.follow.kinds.kind import Kind
from xl_usefx.reading.follow.kinds.outcomes import AS_OTHER, Outcomes, read_outcomes, report_unknown
from xl_usefx.reading.follow.kinds.register.rows_of_one_use import join_rows
from xl_usefx.reading.follow.kinds.repeats import remark_on_repeated_ids, women_in
from xl_usefx.reading.follow.kinds.weights import read_weights
from xl_usefx.reading.follow.ledger import AFTER_CUTOFF, NEVER_FOLLOWED, Ledger
from xl_usefx.reading.follow.tables.kind import ABOUT_HER
from xl_usefx.reading.follow.tables.table import each_row
from xl_usefx.reading.vocabulary.reasons import BLANK, UNKNOWN
from xl_usefx.reading.vocabulary.visit_types import is_revisit

_FEW_ROWS, _MANY = 3, 0.25


def register_episodes(ledger: Ledger) -> Episodes:
    dates = read_dates(ledger, ("start", "stop", "last_seen", "lmp"))
    latest = latest_date([dates[role] for role in ("start", "stop", "last_seen")])
    dates, outcomes = join_rows(ledger, dates, read_outcomes(ledger))
    pool = ledger.pool
    start, stop, seen, period = dates.values()
    weights = read_weights(ledger)
    ledger.leave_out_errors("id")
    ledger.leave_out_errors("method")
    cutoff = pool.settings.cutoff or latest or date.min

    _set_aside_old_clients(ledger)
    _leave_out_undatable(ledger, outcomes, start, stop, seen)
    ledger.set_aside(start.day > cutoff.toordinal(), AFTER_CUTOFF)
    ledger.set_aside(pool.has("last_seen") & ~seen.given & ~stop.given, NEVER_FOLLOWED)
    unfollowed = ledger.are_set_aside(NEVER_FOLLOWED) & pool.has("last_seen")
    unfollowed &= start.given & (start.day <= cutoff.toordinal())
    _report_doubts(ledger, outcomes, start, stop, seen)

    ended = stop.given | outcomes.ending
    status = np.where(ended & ~unfollowed, outcomes.or_else("other"), outcomes.or_else("user"))
    at_cutoff = Dates(np.full(pool.size, cutoff.toordinal()), np.zeros(pool.size, bool))
    end = stop.where(stop.given, seen.where(seen.given, at_cutoff))
    end = _dated_by_conception(ledger, outcomes.are("pregnancy"), period, start, stop, end)
    end, status = closed_at(cutoff, end, status)

    women = women_in(pool)
    remark_on_repeated_ids(ledger, women, start, end)
    rows = ledger.counted | unfollowed
    says_why = outcomes.ending & ~outcomes.are("other")
    episodes = dated_episodes(
        rows, start, start.where(unfollowed, end), status, outcomes.statuses, women, seen, cutoff
    )
    return episodes.changed(
        weight=None if weights is None else weights[rows],
        unfollowed=unfollowed[rows],
        dates=dates,
        reasons=outcomes.cells,
        tells_reasons=bool(pool.has("reason").any() or says_why.any() or not ended.any()),
    )


def _set_aside_old_clients(ledger: Ledger) -> None:
    """The day on which a woman who was already using the method is registered is not her start."""
    heading = ledger.pool.tables[0].heading_of("visit_type")
    old = each_row(ledger.pool.playing("visit_type"), lambda cell: is_revisit(cell, heading))
    if old.any():
        ledger.set_aside(old, Message("not-new-acceptors", "not new acceptors"))


def _leave_out_undatable(ledger: Ledger, outcomes: Outcomes, start: Dates, stop: Dates, seen: Dates) -> None:
    pool = ledger.pool
    ledger.leave_out(
        ledger.counted & ~start.given,
        "start",
        Message("no-start", "no start date"),
        Message("type-date", "Type the date."),
    )
    ledger.leave_out(
        stop.before(start),
        "stop",
        Message("stop-before-start", "the stop is before the start"),
        Message("correct-one-date", "Correct one of the two dates."),
    )
    open_ended = ledger.counted & ~stop.given
    ledger.leave_out(
        open_ended & seen.before(start),
        "last_seen",
        Message("seen-before-start", "last seen before the start"),
        Message("correct-one-date", "Correct one of the two dates."),
    )
    gone = outcomes.ending | (outcomes.are("lost") & ~pool.has("last_seen"))
    ledger.leave_out(
        open_ended & gone & ~seen.given,
        outcomes.role,
        Message("reason-with-no-dates", "a reason with no stop date and no date last seen"),
        Message("type-date", "Type the date."),
        outcomes.cells,
    )


def _report_doubts(ledger: Ledger, outcomes: Outcomes, start: Dates, stop: Dates, seen: Dates) -> None:
    pool, role, cells = ledger.pool, outcomes.role, outcomes.cells
    before = len(ledger.problems)
    report_unknown(ledger, outcomes, ledger.counted)
    undated = np.count_nonzero(ledger.counted & outcomes.are(UNKNOWN) & ~stop.given & pool.has("stop"))
    if undated > max(_FEW_ROWS, _MANY * ledger.counted.sum()) and not pool.settings.cohort:
        # So many with no stop date are more likely the clinic's own word for "still using".
        ledger.aggravate([max(ledger.problems[before:], key=lambda problem: len(problem.rows))])
    ledger.carry_on(
        outcomes.ending & ~stop.given & pool.has("stop"),
        role,
        Message("reason-with-no-stop", "a reason with no stop date"),
        Message("type-stop-date", "Type the stop date."),
        Message("dated-at-last-seen", "The date last seen is used."),
        cells,
    )
    if "reason" not in pool.settings.told or pool.has("reason").any():
        blank = stop.given & outcomes.are(BLANK)
        ledger.carry_on(
            blank,
            role,
            Message("stop-with-no-reason", "a stop date with no reason"),
            Message("type-reason", "Type the reason."),
            AS_OTHER,
            cells,
        )
    # Where every woman has a stop date, it is the end of observation and is no contradiction.
    if (ledger.counted & ~stop.given & ~outcomes.ending).any():
        ledger.carry_on(
            stop.given & outcomes.are("user", "at_risk"),
            role,
            Message("stop-but-using", "a stop date, but no reason for stopping"),
            Message("type-why-or-delete", "Type why she stopped, or delete the stop date."),
            Message("using-until-then", "Counted as using until that date."),
            cells,
        )
    ledger.carry_on(
        stop.given & seen.before(start),
        "last_seen",
        Message("seen-before-start", "last seen before the start"),
        Message("correct-one-date", "Correct one of the two dates."),
        Message("counted-to-stop", "Counted until the stop date."),
    )
    for table, rows in pool.parts():
        if not pool.has("last_seen")[rows.start]:
            ledger.say(
                table,
                topics.LAST_SEEN,
                Message(
                    "no-last-seen-column",
                    "there is no such column, so women who have not stopped are counted as users at the cutoff",
                ),
            )


def _dated_by_conception(
    ledger: Ledger, pregnant: Mask, period: Dates, start: Dates, stop: Dates, end: Dates
) -> Dates:
    """The last period before a pregnancy, where it is given, dates the pregnancy."""
    dated, conception = pregnant & period.given, period.conception()
    fault, remedy = (
        Message("conceived-before-start", "by this date she conceived before she started"),
        Message("correct-or-delete", "Correct it, or delete it."),
    )
    ledger.leave_out(dated & conception.before(start), "lmp", fault, remedy)
    fault = Message("conceived-after-stop", "by this date she conceived after she stopped")
    ledger.leave_out(dated & stop.before(period), "lmp", fault, remedy)
    return conception.where(dated, end)


REGISTER = Kind(
    name="register",
    label=Message("kind-register", "a register"),
    needs=("start", "stop", "reason"),
    may_have=("last_seen", "status", "lmp", "weight", *DESIGN, *ABOUT_HER),
    if_told=("visit_type",),
    read=register_episodes,
    links=True,
)
