"""Reading the reason and status columns, which several kinds of data share."""

from typing import NamedTuple

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.core.statuses import REASONS, STILL_USING
from xl_usefx.messages import Message
from xl_usefx.reading.follow.episodes import statuses_with
from xl_usefx.reading.follow.ledger import NEVER_FOLLOWED, Ledger
from xl_usefx.reading.follow.rowwise import each_row
from xl_usefx.reading.grid.cells import Column
from xl_usefx.reading.plan.advice import how_to_explain
from xl_usefx.reading.plan.habits import ENDS
from xl_usefx.reading.vocabulary.lookup import is_blank
from xl_usefx.reading.vocabulary.reasons import BLANK, NOT_CONTACTED, UNKNOWN, says_not_known, status_of

AS_OTHER = Message("counted-as-other", "Counted as other.")
_NO_STATUS = {BLANK: -1, UNKNOWN: -2, NOT_CONTACTED: -3}


class Outcomes(NamedTuple):
    status: Ints  # by row, an index into `statuses`; below 0 where the word is none
    statuses: tuple[str, ...]
    cells: Column
    role: str  # the column to name in a message

    def are(self, *names: str) -> Mask:
        return np.array([each in names for each in (*self.statuses, *reversed(_NO_STATUS))])[self.status]

    @property
    def ending(self) -> Mask:
        """By row, whether something is written that may mean that she stopped."""
        return ~self.are(BLANK, NOT_CONTACTED, *STILL_USING)

    @property
    def mark_users(self) -> bool:
        """Whether a woman who has not stopped has a word too."""
        return bool(self.are("user", "at_risk").any()) or self.role == "status"

    def or_else(self, status: str) -> Ints:
        return np.where(self.status < 0, self.statuses.index(status), self.status)


def read_outcomes(ledger: Ledger) -> Outcomes:
    """Each row's status: by its reason, or by a status column where that says more."""
    pool = ledger.pool
    own_words, reason, state = pool.settings.reason, pool.playing("reason"), pool.playing("status")

    def means(column: Column, *statuses: str) -> Mask:
        return each_row(column, lambda cell: status_of(cell, own_words) in statuses)

    has_reasons = pool.has("reason") | ~pool.has("status")
    # Beside a reason column, "Status" may be about something else, so only its known words count.
    from_state = (state.codes > 0) & means(reason, BLANK) & ~(has_reasons & means(state, UNKNOWN))
    # "Removed" says what was done, and "pregnant" why.
    from_state |= means(reason, "other") & means(state, *set(REASONS) - {"other"})
    codes = np.where(from_state, state.codes + len(reason.values), reason.codes)
    cells = Column(codes, [*reason.values, *state.values]).take(slice(None))
    role = "reason" if has_reasons.any() else "status"

    meanings = [status_of(cell, own_words) for cell in cells.values]
    statuses = statuses_with([meaning for meaning in meanings if meaning not in _NO_STATUS])
    status = np.array([_NO_STATUS.get(meaning) or statuses.index(meaning) for meaning in meanings])
    # "Unknown" is a reason for a stop that has a date. As a status, or with no dates, we must ask.
    undated = (from_state | pool.has("month")) & pool.where("stop", is_blank)
    unsure = undated & each_row(cells, lambda cell: says_not_known(cell, own_words))
    outcomes = Outcomes(np.where(unsure, _NO_STATUS[UNKNOWN], status[cells.codes]), statuses, cells, role)
    if pool.has_habit(ENDS):
        outcomes.status[outcomes.are(BLANK)] = statuses.index("user")
    for code in np.unique(cells.codes[unsure]):
        meanings[code] = UNKNOWN
    ledger.count_words("reason", cells, [None if meaning == UNKNOWN else meaning for meaning in meanings])
    ledger.leave_out_errors(role, cells)
    ledger.set_aside(outcomes.are(NOT_CONTACTED), NEVER_FOLLOWED)
    return outcomes


def report_unknown(ledger: Ledger, outcomes: Outcomes, rows: Mask, treatment: str = AS_OTHER) -> None:
    unknown = rows & outcomes.are(UNKNOWN)
    fault = Message("unknown-word", "a word or code that is not known")
    ledger.carry_on(unknown, outcomes.role, fault, how_to_explain, treatment, outcomes.cells)


def report_no_stop_date(ledger: Ledger, outcomes: Outcomes, rows: Mask, treatment: str) -> None:
    fault = Message("reason-with-no-stop", "a reason with no stop date")
    remedy = Message("type-stop-date", "Type the stop date.")
    ledger.carry_on(rows & ledger.pool.has("stop"), outcomes.role, fault, remedy, treatment, outcomes.cells)
