"""Durations: a row for each woman, with her months already counted."""

import numpy as np

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, joined, quoted, sentences
from xl_usefx.reading.follow.columns.number_columns import read_months, read_weights
from xl_usefx.reading.follow.episodes import Design, Episodes
from xl_usefx.reading.follow.kinds.kind import ABOUT_HER, DESIGN, Kind
from xl_usefx.reading.follow.kinds.outcomes import Outcomes, read_outcomes, report_unknown
from xl_usefx.reading.follow.kinds.repeats import warn_of_repeated_ids, women_in
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.rowwise import same_as_earlier
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import text_of
from xl_usefx.reading.plan.advice import how_to_explain
from xl_usefx.reading.vocabulary.reasons import BLANK, UNKNOWN


def duration_episodes(ledger: Ledger) -> Episodes:
    pool = ledger.pool
    for table in pool.tables:
        # The rates that we print have a month and a reason too, but their rows are not women.
        if {"measure", "rate"} <= set(table.header.headings):
            text = Message(
                "data-is-results", "This is a table of rates. Give the data that it was made from."
            )
            raise UsefxError(joined(": ", [table.name, text]))
    outcomes = read_outcomes(ledger)
    _refuse_if_no_word_is_known(pool.tables[0], outcomes)
    month, entry = read_months(ledger)
    factors = read_weights(ledger, ("weight", "women"))
    ledger.leave_out_errors("id")
    ledger.leave_out_errors("method")
    fault = Message("enters-too-late", "her observation begins after her last month")
    remedy = Message(
        "type-entry",
        "Type the months that she completed before observation began. They must be fewer than her month.",
    )
    ledger.leave_out(ledger.counted & (entry >= month), "entry", fault, remedy)
    report_unknown(ledger, outcomes, ledger.counted)
    # A blank reason means that she did not stop. But if users are marked, a blank is a missing value.
    if outcomes.mark_users:
        fault = Message("no-status", "no status")
        remedy = Message("type-a-status", "Type user, or why she stopped.")
        ledger.leave_out(outcomes.are(BLANK), outcomes.role, fault, remedy, outcomes.cells)
    # With no dates, a second episode cannot be told from a row entered twice.
    if (women := women_in(pool)) is not None:
        warn_of_repeated_ids(ledger, same_as_earlier(ledger.counted, [women]))
    status = np.where(outcomes.ending, outcomes.or_else("other"), outcomes.or_else("user"))
    design = Design(np.prod(list(factors.values()), axis=0) if factors else None, factors.get("women"))
    every = Episodes(np.arange(pool.size), month, status, outcomes.statuses, woman=women, design=design)
    return every.changed(entry=entry if entry[ledger.counted].any() else None).take(ledger.counted)


def _refuse_if_no_word_is_known(table: Table, outcomes: Outcomes) -> None:
    """Without dates to tell who stopped, codes alone would make every woman a termination."""
    if (outcomes.status < 0).all() and outcomes.are(UNKNOWN).any():
        cell = outcomes.cells[int(np.argmax(outcomes.are(UNKNOWN)))]
        column = Message("column", "column {heading}", heading=quoted(table.heading_of(outcomes.role)))
        place, word = joined(", ", [table.name, column]), quoted(text_of(cell))
        unknown = Message(
            "no-word-known", "In {place}, no word or code is known, such as {word}.", place=place, word=word
        )
        raise UsefxError(sentences(unknown, how_to_explain(cell)))


DURATIONS = Kind(
    name="durations",
    label=Message("kind-durations", "durations"),
    needs=("month", "reason"),
    may_have=("status", "entry", "weight", "women", *DESIGN, *ABOUT_HER),
    read=duration_episodes,
)
