"""A study: data that has been read, ready to be narrowed, grouped and counted."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property, wraps
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np

from xl_usefx.core.arrays import Ints
from xl_usefx.core.counts import Counts
from xl_usefx.core.design import Sample
from xl_usefx.core.lifetable import LifeTable
from xl_usefx.core.linearised import SampleTable
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, joined, sentences
from xl_usefx.reading.account import Reading, reading_of
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.following import episodes_of, followed
from xl_usefx.reading.follow.kinds.kind import Kind
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.grid.cells import Grid
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.problems import Problem
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.study.bands import banded, bands_for, stated_bands
from xl_usefx.study.covariates import Covariate, covariate_of, describing_headings
from xl_usefx.study.groups import clause_for, crossed, headings_in, name_of
from xl_usefx.study.linking import linked
from xl_usefx.study.selection import Trait, episodes_where, in_group, trait_called

_MOST_ASKED = 40
Choice = Callable[["Study"], "Study"]
_Work = TypeVar("_Work", bound=Callable[..., object])


def remembered(work: _Work) -> _Work:
    """Done once for each study, however many pages of a report ask for it."""

    @wraps(work)
    def once(study: "Study", *more: object) -> object:
        known = study._known.setdefault(work.__name__, {})
        if more not in known:
            known[more] = work(study, *more)
        return known[more]

    return cast(_Work, once)


@dataclass(frozen=True, eq=False)
class Study:
    """Some or all of the women in the data. The cutoff and `reading` are always those of the whole."""

    reading: Reading
    ledger: Ledger
    episodes: Episodes
    chosen: Ints  # the episodes that are in this study
    filter: str = ""  # what they were chosen by, as `where` would take it
    paths: tuple[Path, ...] = ()
    _everyone: Episodes | None = field(default=None, repr=False)  # if some women were never followed up
    _choices: tuple[Choice, ...] = field(default=(), repr=False)  # the steps from the whole to these women
    # The whole under other settings. All studies of the same data share it.
    _read_again: dict[object, "Study"] = field(default_factory=dict, repr=False)
    _known: dict[str, Any] = field(default_factory=dict, init=False, repr=False)  # of these women alone

    @property
    def settings(self) -> Settings:
        """As they were given, without what was inferred."""
        return self.ledger.pool.stated

    @property
    def kind(self) -> str:
        """As the setting `kind` names it."""
        return self.ledger.pool.kind.name

    @property
    def data_kind(self) -> Kind:
        return self.ledger.pool.kind

    @property
    def women(self) -> float:
        """Each woman once, however many episodes she has, and whatever her sampling weight."""
        return self.episodes.women(self.chosen)

    @property
    def episode_count(self) -> float:
        """Episodes of use. `counts().women` is the same, but with any sampling weights."""
        return self.episodes.number(self.chosen)

    @property
    def weighted(self) -> bool:
        return self.episodes.design.weight is not None and not self.data_kind.tallied

    @property
    def has_calls(self) -> bool:
        """Whether answers to calls have been brought in."""
        return False

    @property
    def overdue(self) -> int:
        """The women whose supply and grace ran out before the cutoff."""
        return int(self.episodes.cover.overdue[self.chosen].sum()) if self.episodes.log else 0

    @property
    def cutoff(self) -> date | None:
        """None for data that has months and no dates."""
        return self.episodes.dates.cutoff if self.episodes.timeline else None

    def counts(self) -> Counts:
        return self.life_table().counts

    @remembered
    def life_table(self) -> LifeTable:
        parts = self.episodes.counts(self.chosen), self.settings.exposure, self.settings.confidence
        return LifeTable(*parts) if self.sample is None else SampleTable(*parts, sample=self.sample)

    @cached_property
    def sample(self) -> Sample | None:
        """The chosen episodes, in order, as a domain of the whole design. None where plain formulas hold."""
        episodes = self.episodes
        plain = not episodes.surveyed and (
            episodes.woman is None or len(np.unique(episodes.woman[self.chosen])) == len(self.chosen)
        )
        return None if plain or episodes.sample is None else episodes.sample.take(self.chosen)

    def where(self, text: str | None) -> "Study":
        """The women who meet every clause of a text such as "method=IUD; clinic=North"."""
        if not text or not text.strip():
            return self
        meet = episodes_where(self.ledger, self.episodes, text)
        return self._narrowed(self.chosen[meet[self.chosen]], text.strip(), lambda study: study.where(text))

    def by(self, heading: str | Sequence[str], *, band_ages: bool = False) -> dict[str, "Study"]:
        """A study for each value of a column, under that value as it is typed. Several columns are crossed."""
        return dict(self._groups(tuple(headings_in(heading, self.ledger.pool)), band_ages))

    @remembered
    def _groups(self, headings: tuple[str, ...], band_ages: bool) -> dict[str, "Study"]:
        traits = [self._trait(each, band_ages) for each in headings]

        def group(study: "Study", values: tuple[str, ...], places: Ints | None = None) -> "Study":
            if places is None:
                own = (study._trait(each, band_ages) for each in headings)
                places = np.logical_and.reduce(list(map(in_group, own, values)))[study.chosen]
            clause = joined("; ", map(clause_for, traits, headings, values))
            return study._narrowed(study.chosen[places], clause, lambda other: group(other, values))

        return {
            name_of(each): group(self, each, places) for each, places in crossed(traits, self.chosen).items()
        }

    def covariate(self, heading: str) -> Covariate:
        """A column, or a part such as `method`, for each chosen episode. Numbers are in bands if a setting says so."""
        trait = trait_called(self.ledger, self.episodes, heading)
        trait = banded(trait, stated_bands(trait, heading, self.settings) or "none", self.settings)
        return covariate_of(trait, self.chosen, self.settings)

    def covariate_names(self) -> list[str]:
        """The filled columns that describe a woman, and do not tell who she is."""
        return describing_headings(self.ledger.pool)

    def _trait(self, heading: str, band_ages: bool) -> Trait:
        trait = trait_called(self.ledger, self.episodes, heading)
        return banded(trait, bands_for(trait, heading, self.settings, band_ages), self.settings)

    def _narrowed(self, chosen: Ints, clause: str, choice: Choice) -> "Study":
        text = joined("; ", [self.filter, clause])
        return replace(self, chosen=chosen, filter=text, _choices=(*self._choices, choice))

    def read_again(self, **changes: str) -> "Study":
        """The same women, with another `analysis` or `overdue`."""
        pool = self.ledger.pool
        settings = replace(pool.settings, **changes)  # type: ignore[arg-type]
        if settings == pool.settings:
            return self
        key = frozenset(changes.items())
        if key not in self._read_again:
            stated = replace(pool.stated, **changes)  # type: ignore[arg-type]
            ledger = Ledger(Pool(pool.tables, settings, stated=stated))
            self._read_again[key] = study_from(ledger, linked(ledger, episodes_of(ledger)).changed(walk=None))
        return self._same_women_in(self._read_again[key])

    def whole(self) -> "Study":
        """All the women of the data again."""
        every = np.arange(len(self.episodes.row))
        if not self.filter and np.array_equal(self.chosen, every):
            return self  # with all that is remembered of it
        return replace(self, chosen=every, filter="", _choices=())

    def with_unfollowed(self) -> "Study":
        """The same, with the women who are set aside as never followed up."""
        return self if self._everyone is None else self._with_everyone()

    @remembered
    def _with_everyone(self) -> "Study":
        return self._same_women_in(
            replace(self, episodes=self._everyone or self.episodes, _everyone=None).whole()
        )

    def _same_women_in(self, whole: "Study") -> "Study":
        study = replace(whole, paths=self.paths)
        for choice in self._choices:
            study = choice(study)
        return study

    def checked(self) -> "Study":
        """This study, unless it has a grave problem, no row to count or, with `strict`, any problem."""
        problems, account = self.reading.problems, self.reading.account
        if grave := [problem for problem in problems if problem.grave]:
            questions = [problem for problem in grave if problem.options][:_MOST_ASKED] or grave[:1]
            raise UsefxError(joined("; ", (problem.sentence(treated=False) for problem in questions)))
        if problems and (self.settings.strict or not account.counted):
            raise UsefxError(_first_of(problems, can_continue=bool(account.counted)))
        if not account.counted:
            raise bad_input(
                "nothing-counted",
                "No row can be counted: {account}. Check the dates and the cutoff.",
                account=account.sum,
            )
        return self


def _first_of(problems: Sequence[Problem], can_continue: bool) -> str:
    others = sum(len(problem.rows) or 1 for problem in problems) - 1
    first = replace(problems[0], rows=problems[0].rows[:1], values=problems[0].values[:1])
    more = Message("more-problems", "{others:,} more: see CHECKDATA or usefx check", others=others)
    way_on = (
        Message("strict-no", "to continue, use {advice}", advice=setting("strict", "no"))
        if can_continue
        else Message("no-row-counted", "no row can be counted")
    )
    return sentences(
        first.sentence(treated=False), joined("", ["(", joined("; ", [more if others else "", way_on]), ")"])
    )


def study_from(ledger: Ledger, everyone: Episodes, unread: Sequence[Grid] = ()) -> Study:
    episodes = followed(everyone)
    reading, chosen = reading_of(ledger, episodes, unread), np.arange(len(episodes.row))
    unfollowed = None if everyone is episodes else everyone
    return Study(reading, ledger, episodes.without_unused_statuses(), chosen, _everyone=unfollowed)
