"""Codes in a table of durations that do not say whether she stopped."""

from collections.abc import Iterator

from xl_usefx.messages import Message, joined, quoted
from xl_usefx.reading.follow.kinds.outcomes import Outcomes, read_outcomes
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import speaking_of
from xl_usefx.reading.grid.cells import CellError, text_of
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.plan.problems import Option, UnsettledError
from xl_usefx.reading.vocabulary.lookup import key_of, meaning_of
from xl_usefx.reading.vocabulary.reasons import UNKNOWN


def statuses(pool: Pool) -> Iterator[Decision]:
    if pool.kind.name == "durations":
        ledger = Ledger(pool)
        with speaking_of(pool.tables[0].grid):
            _ask(ledger, read_outcomes(ledger))
    yield from ()


def _ask(ledger: Ledger, outcomes: Outcomes) -> None:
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
        question = Message(
            "two-codes",
            "In column {heading}, if {code} means that she stopped, use {usual} but if not, use {reverse}",
            heading=heading,
            usual=usual,
            reverse=reverse,
            code=quoted(high),
        )
        pairs = ((high, low), (low, high))
        raise UnsettledError(
            question, *(Option({f"reason.{stop}": "other", f"reason.{use}": "user"}) for stop, use in pairs)
        )
    doubtful = [(key, ("user", "other")) for key, _ in unknown if key == "0"] + [
        (text_of(cell), ("lost", "other"))
        for cell in outcomes.cells.values
        if outcomes.mark_users
        and meaning_of(cell, "marks") == "not known"
        and key_of(cell) not in ledger.pool.settings.reason
    ]
    if not doubtful:
        return
    word, statuses = doubtful[0]
    not_stopped, stopped = (setting("reason", status, word) for status in statuses)
    raise UnsettledError(
        Message(
            "status-does-not-tell",
            "In column {heading}, {value} does not say whether she stopped. If she did, use {stopped} but if not,"
            " or if nobody knows, use {not_stopped}",
            heading=heading,
            stopped=stopped,
            not_stopped=not_stopped,
            value=quoted(word),
        )
    )
