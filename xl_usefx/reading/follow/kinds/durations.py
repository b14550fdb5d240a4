"""Durations: a row for each woman, with her months already counted."""

import numpy as np

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, joined, quoted, sentences
from xl_usefx.reading.follow.columns.month_columns import read_months, unit_question
from xl_usefx.reading.follow.episodes import Design, Episodes
from xl_usefx.reading.follow.kinds.design import DESIGN
from xl_usefx.reading.follow.kinds.kind import Kind
from xl_usefx.reading.follow.kinds.outcomes import (
    Outcomes,
    read_outcomes,
    refuse_if_no_word_is_known,
    report_unknown,
)
from xl_usefx.reading.follow.kinds.repeats import warn_of_repeated_ids, women_in
from xl_usefx.reading.follow.kinds.weights import read_factors
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.table import speaking_of
from xl_usefx.reading.grid.cells import CellError, text_of
from xl_usefx.reading.infer.recognising import ABOUT_HER, Clues
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.vocabulary.headings import heading_key
from xl_usefx.reading.vocabulary.lookup import key_of, meaning_of
from xl_usefx.reading.vocabulary.reasons import BLANK, UNKNOWN


def duration_episodes(ledger: Ledger) -> Episodes:
    pool = ledger.pool
    _refuse_results(ledger)
    outcomes = read_outcomes(ledger)
    marks_users = bool(outcomes.are("user", "at_risk").any()) or outcomes.role == "status"
    _ask_what_is_unclear(ledger, outcomes, marks_users)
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


def _ask_what_is_unclear(ledger: Ledger, outcomes: Outcomes, marks_users: bool) -> None:
    """In an export, both the unit and the codes are often unclear, so one message asks about both."""
    pool = ledger.pool
    if question := _status_question(ledger, outcomes, marks_users):
        with speaking_of(pool.tables[0].grid):
            raise UsefxError(sentences(unit_question(pool.tables[0], pool.settings), question))
    refuse_if_no_word_is_known(ledger, outcomes)


def _status_question(ledger: Ledger, outcomes: Outcomes, marks_users: bool) -> str:
    """With no stop date, only her status tells whether she stopped."""
    heading = quoted(ledger.pool.tables[0].heading_of(outcomes.role))
    unknown = sorted(
        {
            key_of(cell): text_of(cell)
            for cell in outcomes.cells.take(outcomes.are(UNKNOWN)).values[1:]
            if not isinstance(cell, CellError)
        }.items()
    )
    if len(unknown) == 2 and not (outcomes.status >= 0).any():
        low, high = (key if key.isdecimal() else text for key, text in unknown)
        usual, reverse = (
            joined("; ", [setting("reason", "other", stopped), setting("reason", "user", using)])
            for stopped, using in ((high, low), (low, high))
        )
        return Message(
            "two-codes",
            "In column {heading}, if {code} means that she stopped, use {usual} but if not, use {reverse}",
            heading=heading,
            usual=usual,
            reverse=reverse,
            code=quoted(high),
        )
    doubtful = [(key, ("user", "other")) for key, _ in unknown if key == "0"] + [
        (text_of(cell), ("lost", "other"))
        for cell in outcomes.cells.values
        if marks_users
        and meaning_of(cell, "marks") == "not known"
        and key_of(cell) not in ledger.pool.settings.reason
    ]
    if not doubtful:
        return ""
    word, statuses = doubtful[0]
    not_stopped, stopped = (setting("reason", status, word) for status in statuses)
    return Message(
        "status-does-not-tell",
        "In column {heading}, {value} does not say whether she stopped. If she did, use {stopped}"
        " but if not, or if nobody knows, use {not_stopped}",
        heading=heading,
        stopped=stopped,
        not_stopped=not_stopped,
        value=quoted(word),
    )


def _could_be_durations(clues: Clues) -> bool:
    """Beside a start date, a bare "Month" is as likely the month of the year."""
    bare = any(len(heading_key(clues.headings[column])) == 1 for column in clues.claims.get("month", ()))
    return not (bare and "start" in clues.present)


DURATIONS = Kind(
    name="durations",
    label=Message("kind-durations", "durations"),
    needs=("month", "reason"),
    may_have=("status", "entry", "weight", "women", *DESIGN, *ABOUT_HER),
    is_possible=_could_be_durations,
    read=duration_episodes,
)
