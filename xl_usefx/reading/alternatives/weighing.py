"""Following the other answers to a question. It is asked only if one of them moves a figure."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xl_usefx.core.lifetable import LifeTable
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, joined, sentences
from xl_usefx.reading.checks.finding import A_POINT, A_YEAR
from xl_usefx.reading.follow import topics
from xl_usefx.reading.plan.names import Given
from xl_usefx.reading.plan.notes import Caution, Fact, Note
from xl_usefx.reading.plan.problems import Problem


class Outcome(NamedTuple):
    """Of one way to read the data."""

    table: LifeTable
    unknown_words: int

    @property
    def figure(self) -> float | None:
        found = self.table.continuation().at(A_YEAR)
        return 100 * found.rate if found.known else None


def weighed(question: Problem, now: Outcome, outcome_under: Callable[[Given], Outcome]) -> Note:
    """The question with the figure under each answer; or, if they agree, a note of how it was read."""
    own, *others = question.options
    followed = []
    for option in others:
        with suppress(UsefxError):  # an answer that does not work is not offered
            followed.append((option, outcome_under(option.settings)))
    if not followed and question.grave:
        return replace(question, options=(own,))
    if not followed and not question.column:
        return Fact(topics.ASSUMED, own.asserts)
    if not any(_differ(now, other, widely=question.grave) for _, other in followed):
        same = Message(
            "either-way",
            "This hardly changes the rates, so it was taken to be so: {asserts}",
            asserts=own.asserts,
        )
        if not question.column:
            return Fact(topics.ASSUMED, same)
        doubt = replace(question, remedy="").sentence(treated=False)
        return Caution(sentences(doubt, same if followed else own.asserts))
    options = [replace(option, figure=outcome.figure) for option, outcome in ((own, now), *followed)]
    in_order = (*options[1:], options[0])
    if not (question.place or question.column):  # a whole message, with its own advice
        fault = sentences(*(each.with_figure for each in options), question.fault)
        return replace(question, fault=fault, grave=True, options=tuple(options))
    remedy = joined("; ", (each.offered for each in in_order))
    if question.remedy:
        remedy = sentences(*(each.with_figure for each in in_order), question.remedy)
    return replace(question, remedy=remedy, grave=True, options=tuple(options))


def _differ(now: Outcome, other: Outcome, widely: bool) -> bool:
    """At a year. Where many women are in doubt, or the data ends sooner: at any month, and for any reason."""
    one, two = now.table, other.table
    if other.unknown_words > now.unknown_words:  # its figure rests on words that could mean anything
        return True
    if not widely and now.figure is not None and other.figure is not None:
        return abs(now.figure - other.figure) >= 100 * A_POINT
    known = sum(each.figure is not None for each in (now, other))
    if known == 1 or (not known and one.counts.women != two.counts.women):
        return True
    months, reasons = min(one.months, two.months), set(one.counts.reasons) & set(two.counts.reasons)
    curves = [(one.continuation(), two.continuation()), *((one.net(each), two.net(each)) for each in reasons)]
    return any((np.abs(mine.rate[:months] - its.rate[:months]) >= A_POINT).any() for mine, its in curves)
