"""Codes in a table of durations that do not say whether she stopped."""

from xl_usefx.messages import Message, quoted
from xl_usefx.reading.follow.kinds.outcomes import Outcomes, read_outcomes
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import speaking_of
from xl_usefx.reading.grid.cells import CellError, text_of
from xl_usefx.reading.plan.advice import advice_for, setting
from xl_usefx.reading.plan.problems import Option, UnsettledError
from xl_usefx.reading.vocabulary.lookup import key_of, meaning_of
from xl_usefx.reading.vocabulary.reasons import UNKNOWN


def ask_about_codes(pool: Pool) -> None:
    """With no stop date, only her status tells whether she stopped."""
    with speaking_of(pool.tables[0].grid):
        _ask(pool, read_outcomes(Ledger(pool)))


def _ask(pool: Pool, outcomes: Outcomes) -> None:
    heading = quoted(pool.tables[0].heading_of(outcomes.role))
    cells = outcomes.cells.take(outcomes.are(UNKNOWN)).values[1:]
    unknown = {key_of(cell): text_of(cell) for cell in cells if not isinstance(cell, CellError)}
    if len(unknown) == 2 and not (outcomes.status >= 0).any():
        low, high = (key if key.isdecimal() else unknown[key] for key in sorted(unknown))
        pairs = ((high, low), (low, high))
        options = [Option({f"reason.{stop}": "other", f"reason.{use}": "user"}) for stop, use in pairs]
        usual, reverse = (advice_for(option.settings) for option in options)
        question = Message(
            "two-codes",
            "In column {heading}, if {code} means that she stopped, use {usual} but if not, use {reverse}",
            heading=heading,
            usual=usual,
            reverse=reverse,
            code=quoted(high),
        )
        raise UnsettledError(question, *options)
    marks = outcomes.cells.values if outcomes.mark_users else ()
    unsaid = (cell for cell in marks if meaning_of(cell, "marks") == "not known")
    untold = (cell for cell in unsaid if key_of(cell) not in pool.settings.reason)
    if word := "0" if "0" in unknown else next(untold, None):
        question = Message(
            "status-does-not-tell",
            "In column {heading}, {value} does not say whether she stopped. If she did, use {stopped} but if not,"
            " or if nobody knows, use {not_stopped}",
            heading=heading,
            stopped=setting("reason", "other", text_of(word)),
            not_stopped=setting("reason", "user" if word == "0" else "lost", text_of(word)),
            value=quoted(word),
        )
        raise UnsettledError(question)
