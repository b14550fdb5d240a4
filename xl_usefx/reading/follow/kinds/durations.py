"""Durations: a row for each woman, with her months already counted."""

import numpy as np

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message
from xl_usefx.reading.follow.columns.month_columns import read_months
from xl_usefx.reading.follow.episodes import Design, Episodes
from xl_usefx.reading.follow.kinds.design import DESIGN
from xl_usefx.reading.follow.kinds.kind import Kind
from xl_usefx.reading.follow.kinds.outcomes import (
    read_outcomes,
    refuse_if_no_word_is_known,
    report_unknown,
)
from xl_usefx.reading.follow.kinds.repeats import warn_of_repeated_ids, women_in
from xl_usefx.reading.follow.kinds.weights import read_factors
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.kind import ABOUT_HER
from xl_usefx.reading.follow.tables.table import speaking_of
from xl_usefx.reading.vocabulary.reasons import BLANK


def duration_episodes(ledger: Ledger) -> Episodes:
    pool = ledger.pool
    _refuse_results(ledger)
    outcomes = read_outcomes(ledger)
    marks_users = outcomes.mark_users
    refuse_if_no_word_is_known(ledger, outcomes)
    month, entry = read_months(ledger)
    factors = read_factors(ledger, ("weight", "women"))
    ledger.leave_out_errors("id")
    ledger.leave_out_errors("method")
    ledger.leave_out(
        ledger.counted & (entry >= month),
        "entry",
        Message("enters-too-late", "her observation begins after her last month"),
        Message(
            "type-entry",
            "Type the months that she completed before observation began. They must be fewer than her month.",
        ),
    )
    report_unknown(ledger, outcomes, ledger.counted)
    # A blank reason means that she did not stop. But if users are marked, a blank is a missing value.
    if marks_users:
        fault = Message("no-status", "no status")
        remedy = Message("type-a-status", "Type user, or why she stopped.")
        ledger.leave_out(outcomes.are(BLANK), outcomes.role, fault, remedy, outcomes.cells)
    women = women_in(pool)
    warn_of_repeated_ids(ledger, women)
    status = np.where(outcomes.ending, outcomes.or_else("other"), outcomes.or_else("user"))
    rows = ledger.counted
    return Episodes(
        np.flatnonzero(rows),
        month[rows],
        status[rows],
        outcomes.statuses,
        woman=None if women is None else women[rows],
        design=Design(
            np.prod(list(factors.values()), axis=0)[rows] if factors else None,
            factors["women"][rows] if "women" in factors else None,
        ),
        entry=entry[rows] if entry[rows].any() else None,
    )


def _refuse_results(ledger: Ledger) -> None:
    """The rates that we print have a month and a reason too, but their rows are not women."""
    for table in ledger.pool.tables:
        if {"measure", "rate"} <= set(table.header.headings):
            with speaking_of(table.grid):
                raise UsefxError(
                    Message(
                        "data-is-results", "This is a table of rates. Give the data that it was made from."
                    )
                )


DURATIONS = Kind(
    name="durations",
    label=Message("kind-durations", "durations"),
    needs=("month", "reason"),
    may_have=("status", "entry", "weight", "women", *DESIGN, *ABOUT_HER),
    read=duration_episodes,
)
