"""The study after the calls. The data itself is never changed.

Of N women out of sight, n are drawn at random and r are reached. In the rates each of those r stands for N / r,
and the others for none (double sampling: Frangakis and Rubin 2001). That takes the women who were not reached to be
like those who were. The range does not: there each of the r stands for N / n, and the rest are still out of sight.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from xl_usefx.core.arrays import Floats, Mask
from xl_usefx.core.short_formulas import TOLERATED_LOSS
from xl_usefx.core.statuses import STATUSES
from xl_usefx.messages import bad_input
from xl_usefx.reading.follow.columns.date_columns import Dates
from xl_usefx.reading.follow.episodes import Episodes, months_between
from xl_usefx.reading.grid.cells import grid_of
from xl_usefx.reading.grid.ranges import rows_of
from xl_usefx.reading.plan.advice import setting
from xl_usefx.study.editing import marked, only, put, with_statuses
from xl_usefx.study.study import Study

if TYPE_CHECKING:  # a study with no calls should not wait for these
    from xl_usefx.study.calls.answers import Answers
    from xl_usefx.study.calls.matching import Call
    from xl_usefx.study.calls.women import Women


@dataclass(frozen=True, eq=False)
class Calls:
    """Each mask has an entry for every episode."""

    answers: "Answers"
    before: "Women"
    out: Mask  # before the calls, among the women from whom the list was made
    called: Mask
    reached: Mask
    stopped_later: Mask  # after the cutoff
    random: bool
    passed_over: int  # answers that were added to a random sample
    updated: Study  # every episode, with the answers and no new weights
    counted: Mask  # those that are in the rates
    everyone: Study  # for the range: with the women who are still out of sight


@dataclass(frozen=True, eq=False)
class AfterCalls(Study):
    calls: Calls = field(kw_only=True, repr=False)

    @property
    def has_calls(self) -> bool:
        return True

    @property
    def before(self) -> Study:
        """The same women, as the data alone has them."""
        return self._same_women_in(self.calls.before.whole)

    @property
    def among_all(self) -> Mask:
        """Which episodes of `calls` are of the women whom this study has chosen, whether or not they still count."""
        chosen = self._same_women_in(self.calls.updated).chosen
        return np.isin(self.calls.updated.chosen, chosen)

    def with_unfollowed(self) -> Study:
        return self._same_women_in(self.calls.everyone)

    def read_again(self, **changes: str) -> Study:
        whole = self.calls.before.whole
        again = whole.read_again(**changes)
        return self if again is whole else self._same_women_in(with_answers(again, self.calls.answers))


def after_calls(study: Study, calls: object) -> Study:
    """A study brought up to date by a filled call list: a file's path, or rows with their headings."""
    from xl_usefx.study.calls.answers import answers_in, answers_in_file

    if not isinstance(calls, str | PathLike):
        return with_answers(study, answers_in([grid_of(rows_of(calls))]))
    return replace(with_answers(study, answers_in_file(Path(calls))), paths=(*study.paths, Path(calls)))


def with_answers(study: Study, answers: "Answers") -> AfterCalls:
    from xl_usefx.study.calls.matching import calls_in
    from xl_usefx.study.calls.women import women_of

    _refuse_what_calls_cannot_tell(study)
    women = women_of(study)
    lines, out = calls_in(answers, women)
    random = any(call.drawn for call in lines)
    # A woman who is added by hand is more likely to be one who was easy to find.
    used = [call for call in lines if call.drawn or not (random and out[call.place])]
    answered = [call for call in used if call.status]
    if not any(call.drawn or not random for call in answered):
        raise bad_input(
            "calls-nobody-reached",
            "{name} has no woman who was reached, so it cannot correct the rates. Fill in the results, or "
            "leave the list out.",
            name=answers.name,
        )
    called, reached = (marked(women.episodes, [call.place for call in each]) for each in (used, answered))
    episodes, stopped_later = _updated(women.episodes, answered, study.settings.analysis)
    unseen = women.sight.unfollowed & ~reached
    episodes = episodes.changed(unfollowed=unseen)
    ones: Floats = np.ones(len(out))
    for_rates = for_range = ones
    if random:
        drawn = max((answers.sample or (0,))[0], int((called & out).sum()))
        for_rates, for_range = _stand_for(women, out, called & out, reached & out, drawn)
    for_rates = for_rates * ~unseen

    def study_of(stands_for: Floats) -> Study:
        return replace(women.whole, episodes=_weighted(episodes, stands_for), _everyone=None).whole()

    calls = Calls(
        answers,
        women,
        out,
        called,
        reached,
        stopped_later,
        random,
        passed_over=sum(bool(call.status) for call in lines) - len(answered),
        updated=study_of(ones),
        counted=for_rates > 0,
        everyone=study_of(for_range),
    )
    counted = study_of(for_rates)
    counted = replace(counted, episodes=counted.episodes.without_unused_statuses())
    # The reader's warning about women never followed up was given before they were called.
    if random and counted.counts().with_status(["lost"]).sum() <= TOLERATED_LOSS * counted.counts().women:
        counted = replace(counted, reading=counted.reading.without_warning("many-lost"))
    parts = {part.name: getattr(counted, part.name) for part in fields(Study) if part.init}
    chosen = AfterCalls(**parts, calls=calls).where(study.filter)
    assert isinstance(chosen, AfterCalls)
    return chosen


def _refuse_what_calls_cannot_tell(study: Study) -> None:
    if isinstance(study, AfterCalls):
        raise bad_input("calls-already", "This study already has calls. Put all the answers in one list.")
    if study.settings.analysis.startswith("extended"):
        raise bad_input(
            "calls-not-extended",
            "A call list does not tell what happened after a woman stopped, so it cannot correct an extended "
            "analysis. Use the setting {advice}",
            advice=setting("analysis", "use-first"),
        )


def _updated(episodes: Episodes, answered: Sequence["Call"], analysis: str) -> tuple[Episodes, Mask]:
    """The episodes with what each woman said; and those who stopped only after the cutoff."""
    places = np.array([call.place for call in answered])
    last = episodes.dates.cutoffs[places]
    said = Dates(np.array([call.day for call in answered]), np.array([call.month_only for call in answered]))
    later = said.day > last
    end = Dates.exact(last).where(later, said)
    told = np.array([str(call.status) for call in answered])
    switched = ~later & (told == "change")
    # For any method, she went on with another, and the call does not tell for how long.
    names = np.where(later | (switched & (analysis == "use-all")), "user", told)

    def dated(old: Dates) -> Dates:
        return Dates(put(old.day, places, end.day), put(old.month_only, places, end.month_only))

    pregnant = np.where(names == "pregnancy", STATUSES.index("pregnancy"), 0)
    month = put(episodes.month, places, months_between(episodes.dates.start.take(places), end, pregnant))
    changes = {name: marked(episodes, places, names == name) for name in dict.fromkeys(names.tolist())}
    log, switches = episodes.log, episodes.links.switched
    updated = with_statuses(episodes, month, changes).changed(
        end=dated(episodes.dates.end),
        last_seen=dated(episodes.dates.last_seen),
        log=log and replace(log, overdue=put(log.overdue, places, False), due=put(log.due, places, 0)),
        switched=None if switches is None else put(switches, places, switched),
    )
    return updated, marked(episodes, places, later & (told != "user"))


def _stand_for(women: "Women", out: Mask, called: Mask, reached: Mask, drawn: int) -> tuple[Floats, Floats]:
    """How many women each episode represents: in the rates, and in the range."""
    weights, may_call = women.weights, women.contacts.may_call | called
    for_rates = np.where(out, reached * weights[out].sum() / weights[reached].sum(), 1.0)
    # A line that was deleted from the list is a woman who was not reached.
    each = weights[out & may_call].sum() / weights[called].sum() * called.sum() / drawn
    for_range = np.where(out & may_call, reached * each, 1.0)
    unheard = called & ~reached if (called & ~reached).any() else out & may_call & ~reached
    if drawn > reached.sum() and unheard.any():
        rest = weights[out & may_call].sum() - each * weights[reached].sum()
        for_range[unheard] = rest / weights[unheard].sum()
    return for_rates, for_range


def _weighted(episodes: Episodes, stands_for: Floats) -> Episodes:
    """Without the episodes that represent no woman."""
    kept = stands_for > 0
    if (stands_for[kept] != 1).any():
        episodes = episodes.changed(
            weight=stands_for * (1 if episodes.design.weight is None else episodes.design.weight),
            repeats=episodes.design.repeats if episodes.design.sampling else episodes.design.weight,
            sampling=True,
        )
    return only(episodes, kept)
