"""Stops as the likely figure counts them, lapses included, so that writing them down makes no clinic look worse."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xl_usefx.core.arrays import Floats, Ints, Mask, ratio
from xl_usefx.core.likely import FEWEST_REMOVALS
from xl_usefx.core.short_formulas import TOLERATED_LOSS
from xl_usefx.core.statuses import ALL, EXPIRED, takes_switches
from xl_usefx.district.joining import FILE, District
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.grid.cells import Column
from xl_usefx.reading.vocabulary.lookup import group_key
from xl_usefx.reading.vocabulary.methods import method_of_word
from xl_usefx.study.selection import BLANK_GROUP, trait_called
from xl_usefx.study.silence import Silence, silence_of
from xl_usefx.study.study import Study

NO_CLINICS = Message(
    "district-no-clinics",
    "There is only one clinic here. Give a folder with a file from each clinic, or name the column of the groups "
    "with --by",
)


@dataclass(frozen=True, eq=False)
class Spans:
    """Each array has an entry for every episode of the data."""

    counted: Mask
    month: Ints
    stopped: Mask


@dataclass(frozen=True, eq=False)
class Stops:
    """Of a study `with_unfollowed`. Each array has an entry for every episode of the data, chosen or not."""

    everyone: Study
    groups: Mapping[str, Study]
    month: int
    reason: str = ALL

    @cached_property
    def silence(self) -> Silence:
        return silence_of(self.everyone)

    @cached_property
    def group(self) -> Ints:
        """-1 where it is not chosen."""
        return numbered(self.everyone, self.groups)

    @cached_property
    def women(self) -> Floats:
        """That each stands for, with no sampling weight. Negative for the late entrants of a table of counts."""
        episodes = self.everyone.episodes
        copies = episodes.design.repeats if episodes.design.sampling else episodes.design.weight
        signs: Floats = np.where(episodes.status == Episodes.ENTERING, -1.0, 1.0)
        return signs if copies is None else signs * copies

    @cached_property
    def methods(self) -> Column:
        """Every spelling and product of a method is that method."""
        typed = self.everyone.episodes.methods(self.everyone.ledger.pool)
        meant = [method_of_word(cell) for cell in typed.values]
        keys = [
            group_key(cell) if m in (None, "other_method") else m
            for cell, m in zip(typed.values, meant, strict=True)
        ]
        names = list(dict.fromkeys([None, *keys]))
        number = {name: place for place, name in enumerate(names)}
        return Column(np.array([number[key] for key in keys], np.int32)[typed.codes], names)

    def in_each(self, episodes: Mask) -> Floats:
        """By group, how many of these episodes it has."""
        women = np.where(episodes & (self.women > 0), self.women, 0.0)
        return np.bincount(self.group + 1, women, len(self.groups) + 1)[1:].astype(float)

    def of_sort(self, sort: str) -> Mask:
        are: Mask = np.array([key.sort == sort for key in self.silence.keys])[self.silence.key]
        return are

    def many_silent(self, episodes: Mask) -> Mask:
        """By group, whether it loses sight of enough of these episodes, by the month asked for, to matter."""
        out = self.silence.out & (self.silence.lowest.month <= self.month)
        return self.in_each(out & episodes) > TOLERATED_LOSS * self.in_each(self.group >= 0)

    @cached_property
    def in_sight(self) -> bool:
        """The records can then be taken as they are."""
        return not self.many_silent(self.group >= 0).any()

    @cached_property
    def unseen(self) -> Mask:
        """The records could not show that she had stopped. So it is with the devices of a group that shows hardly
        any removal, where the others' removals say that it should."""
        if self.in_sight:
            return np.zeros(len(self.group), bool)
        device, read = self.of_sort("device"), self.silence.read
        devices, removals = self.in_each(device), self.in_each(device & read.stops() & ~read.stops(EXPIRED))
        due = devices * ratio(removals.sum(), devices.sum())
        missed = (due >= 2 * FEWEST_REMOVALS) | (removals.sum() < FEWEST_REMOVALS)
        silent = (removals < FEWEST_REMOVALS) & missed & self.many_silent(device)
        unseen: Mask = self.of_sort("unseen") | (device & silent[self.group])
        return unseen

    @cached_property
    def as_recorded(self) -> Spans:
        return self._spans(self.silence.recorded, self.silence.in_recorded)

    @cached_property
    def usual(self) -> Spans:
        """Where nothing says what a silence means, she counts until she was last seen."""
        if self.in_sight:
            return self.as_recorded
        read = self._spans(self.silence.read, self.silence.in_read & ~self.unseen)
        return _either(self.of_sort("unknown"), self.as_recorded, read)

    @cached_property
    def if_silence_is_a_stop(self) -> Spans | None:
        """Where that matters, a finding must hold in this way too."""
        unknown = self.of_sort("unknown")
        if not self.many_silent(unknown).any():
            return None
        return _either(unknown, self._spans(self.silence.lowest, self.silence.in_lowest), self.usual)

    def _spans(self, episodes: Episodes, counted: Mask) -> Spans:
        entering, stopped = episodes.status == Episodes.ENTERING, episodes.stops(self.reason)
        if takes_switches(self.reason, episodes.statuses) and episodes.links.switched is not None:
            stopped = stopped | (episodes.links.switched & episodes.stops())
        return Spans(counted & (self.group >= 0), episodes.month - entering, stopped & ~entering)


def _either(which: Mask, one: Spans, other: Spans) -> Spans:
    return Spans(
        np.where(which, one.counted, other.counted),
        np.where(which, one.month, other.month),
        np.where(which, one.stopped, other.stopped),
    )


def numbered(everyone: Study, groups: Mapping[str, Study]) -> Ints:
    """For each episode of the data, the place of its group; -1 where it is in none."""
    numbers = np.full(len(everyone.episodes.row), -1)
    for number, group in enumerate(groups.values()):
        numbers[group.chosen] = number
    return numbers


def only(everyone: Study, chosen: Ints) -> Study:
    """Some episodes of a study `with_unfollowed`."""
    return replace(everyone, chosen=chosen)


def clinics_heading(study: Study) -> str:
    """What tells the clinics apart: their files, or else a column. Empty where there is only one clinic."""
    for heading in (FILE, "clinic") if isinstance(study, District) else ("clinic",):
        with suppress(UsefxError):  # there is no such column, or it makes no groups
            if len(study.by(heading).keys() - {BLANK_GROUP}) > 1:
                return heading
    return ""


def names_clinics(study: Study, heading: str) -> bool:
    trait = trait_called(study.ledger, study.episodes, heading)
    return trait.role == "clinic" or (isinstance(study, District) and trait.heading == FILE)
