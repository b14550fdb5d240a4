"""Whom to call: the women whose answers can move the figure, or a random sample of them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from random import Random

import numpy as np

from xl_usefx.core.arrays import Ints
from xl_usefx.messages import Message, bad_input, listed, quoted
from xl_usefx.reading.grid.cells import Cell, text_of
from xl_usefx.reading.vocabulary.calendars import GREGORIAN
from xl_usefx.study.calls.answers import sample_cell
from xl_usefx.study.calls.contacts import CONSENT, REFUSAL, TELEPHONE
from xl_usefx.study.calls.planning import Plan
from xl_usefx.study.calls.women import Women, women_of
from xl_usefx.study.likely import MONTH, likely_of
from xl_usefx.study.likely_words import answer, calls_needed
from xl_usefx.study.rows import day_at
from xl_usefx.study.study import Study

# The columns that tell how the list was drawn stand between the others, so that a selection cannot miss them.
HEADINGS = (
    *("id", "name", "telephone", "method", "start", "last_seen", "since"),
    *("cutoff", "where", "sample"),
    *("result", "date", "reason"),
)
DEFAULT_SEED = 1
_NEEDLESS = Message("calls-needless", "These women are so few that calls will change this figure little.")


@dataclass(frozen=True, eq=False)
class CallList:
    study: Study
    women: Women
    out: Ints  # the places of the women out of sight
    listed: Ints  # and of those to call, in the order in which to call them
    random: bool
    month: int

    def rows(self) -> list[list[Cell]]:
        """Under HEADINGS."""
        women, episodes = self.women, self.women.episodes
        methods = episodes.links.last_method or episodes.methods(women.whole.ledger.pool)
        of_all = np.array_equal(self.out, np.flatnonzero(women.out_of_sight(self.study.filter)))
        sample = sample_cell(len(self.listed), len(self.out), None if of_all else self.month)
        names, telephones = women.contacts.names(self.listed), women.contacts.telephones(self.listed)
        return [
            [
                *(women.ids[place], name or None, telephone or None, text_of(methods[place]) or None),
                *(day_at(episodes.dates.start, place), day_at(episodes.dates.last_seen, place)),
                date.fromordinal(int(women.since[place])),
                *(women.cutoff, str(self.study.filter) or None, sample if self.random else None),
                *(None, None, None),
            ]
            for place, name, telephone in zip(self.listed.tolist(), names, telephones, strict=True)
        ]

    def sentences(self) -> list[str]:
        """Who is on the list, and what the calls will bring."""
        if len(self.out):
            return list(self._told())
        nobody = Message(
            "calls-nobody",
            "No woman went out of sight in her first {month} months, so there is nobody to call.",
            month=self.month,
        )
        return [nobody]

    def _told(self) -> Iterator[str]:
        contacts = self.women.contacts
        if self.women.sight.blind:
            yield Message(
                "calls-no-last-seen",
                "The data has no column “Last seen”, so we know nothing about the women who have no recorded stop.",
            )
        yield Message(
            "calls-out-of-sight",
            "On {cutoff}, {n:,} woman is out of sight whose answer can change the figure at {month} months.",
            "On {cutoff}, {n:,} women are out of sight whose answers can change the figure at {month} months.",
            n=len(self.out),
            cutoff=self.women.cutoff,
            month=self.month,
        )
        if self.study.filter:
            yield Message("calls-only", "Only women with {where} are listed.", where=self.study.filter)
        if refused := int((~contacts.may_call[self.out]).sum()):
            yield Message(
                "calls-no-consent",
                "{n:,} is not listed, because the column {heading} does not show that she agrees to a call.",
                "{n:,} are not listed, because the column {heading} does not show that they agree to a call.",
                n=refused,
                heading=listed(map(quoted, contacts.headings(CONSENT, REFUSAL))),
            )
        if self.random and len(self.listed):
            yield Message(
                "calls-drawn",
                "This list has {n:,} of them, drawn at random. Call from the top, and do not add other women.",
                n=len(self.listed),
            )
        yield from self._narrowing(len(self.out) - refused)
        if self.study.settings.calendar not in (None, GREGORIAN):
            yield Message("calls-gregorian", "The dates on this list are Gregorian.")
        if not contacts.headings(TELEPHONE):
            yield Message("calls-no-telephones", "The data has no column of telephone numbers.")

    def _narrowing(self, agreeing: int) -> list[str]:
        """The figure now, what this list will make of it, and how many calls would be enough."""
        found = likely_of(self.study, self.month)
        if found.case == "ordinary" or not found.known or not len(self.listed):
            return [answer(found), _NEEDLESS] if found.case == "ordinary" and found.known else []
        plan = Plan(self.study, self.month)
        after = Message(
            "calls-will-narrow",
            "After these calls, you will know the figure to within about {margin:.0f}, up or down.",
            margin=max(plan.margin(len(self.listed)), 1),
        )
        needed = calls_needed(found, plan, agreeing)
        same = isinstance(needed, Message) and needed.facts.get("calls") == len(self.listed)
        return [answer(found), *[after] * (self.random and not same), needed]


def call_list(
    study: Study, sample: int | None = None, seed: int | None = None, month: int = MONTH
) -> CallList:
    """A larger sample with the same seed begins with the smaller one."""
    if sample is not None and sample < 1:
        raise bad_input("calls-sample-size", "The sample must be 1 or more. Try 100.")
    women = women_of(study)
    out = np.flatnonzero(women.out_of_sight(study.filter, month))
    may = out[women.contacts.may_call[out]]
    if sample is None:
        # Those who left last are the easiest to find.
        return CallList(study, women, out, may[np.argsort(-women.since[may], kind="stable")], False, month)
    chance = Random(DEFAULT_SEED if seed is None else seed)  # random() is the same in every Python
    return CallList(study, women, out, may[np.argsort([chance.random() for _ in may])[:sample]], True, month)
