"""How episodes were drawn, and the variance of a sum over them: by cluster, within stratum.

An episode's *score* is how far an estimate moves for each unit added to the episode's weight. The estimate's
variance is then that of the weighted sum of the scores (linearisation; Binder 1983).
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations_with_replacement
from math import inf

import numpy as np

from xl_usefx.core.arrays import Floats, Ints, Mask, ratio
from xl_usefx.core.counts import Counts, tally
from xl_usefx.core.statuses import ALL, ends_use, takes_switches


@dataclass(frozen=True, eq=False)
class Design:
    """The clusters and strata of the whole data. Every subgroup shares it, and so is a domain."""

    copies: Floats  # by cluster: 1, unless it is a row that stands for several like women
    clusters: Floats  # by stratum: how many it has
    survey: bool  # False where the only design is that some women have several episodes
    of_women: bool  # each cluster is one woman

    @cached_property
    def factor(self) -> Floats:
        """By stratum, n / (n − 1) in a survey."""
        return ratio(self.clusters, (self.clusters - 1) * self.survey, 1.0)

    @cached_property
    def centring(self) -> Floats:
        """By stratum, the share of its squared total that is taken off. A lone cluster is measured from 0."""
        return ratio(self.factor * (self.clusters > 1), self.clusters)


@dataclass(frozen=True, eq=False)
class Term:
    """One part of the scores of a cumulative rate. Row 0 is month 1.

    By month t an episode has gathered `staying` for each month that it passed through, and `leaving` if it has
    left. Its score is `scale` at t times that sum.
    """

    staying: Floats
    leaving: Floats  # months × outcomes
    scale: Floats

    def on_leaving(self, row: Ints, outcome: Ints) -> Floats:
        """A term with one column for each status treats a switch as any other stop with that status."""
        gathered: Floats = self.leaving[row, outcome % self.leaving.shape[1]]
        return gathered


@dataclass(frozen=True, eq=False)
class Sample:
    """Episodes that are not a plain count of separate women. Each array has an entry for every episode."""

    statuses: tuple[str, ...]
    month: Ints
    status: Ints
    entry: Ints
    weight: Floats
    repeats: Floats  # the real episodes that it stands for: 1, whatever its sampling weight
    cluster: Ints
    stratum: Ints
    design: Design
    halved: Mask | None = None  # half of such an episode ends a month sooner
    switched: Mask | None = None

    @classmethod
    def of(
        cls,
        month: Ints,
        status: Ints,
        statuses: Sequence[str],
        *,
        entry: Ints | None = None,
        weight: Floats | None = None,
        repeats: Floats | None = None,
        woman: Ints | None = None,
        cluster: Ints | None = None,
        stratum: Ints | None = None,
        drawn: tuple[Ints, Ints] | None = None,
        halved: Mask | None = None,
        switched: Mask | None = None,
        survey: bool = False,  # makes it a survey even where all sampling weights are 1
    ) -> "Sample":
        """A whole sample. `weight` includes `repeats`; what it has beyond them is a sampling weight.

        With no `cluster`, each woman is one. Women, clusters and strata may be numbered in any way, and the
        same number in two strata is two clusters. `drawn` gives clusters, and their strata, that are in the
        design even if they have no episode.
        """
        size = len(month)
        repeats = np.ones(size) if repeats is None else repeats
        weight = repeats if weight is None else weight
        survey |= cluster is not None or stratum is not None or not np.array_equal(weight, repeats)
        unit = woman if cluster is None else cluster
        unit = np.arange(size) if unit is None else unit
        strata = np.zeros(size, np.intp) if stratum is None else stratum
        if drawn is not None:
            unit, strata = np.append(unit, drawn[0]), np.append(strata, drawn[1])
        units = _renumbered(unit)
        if stratum is not None:
            strata = _renumbered(strata)
            units = _renumbered(strata.astype(np.int64) * len(units) + units)
        count = int(units.max(initial=-1)) + 1
        copies, home = np.ones(count), np.zeros(count, np.intp)
        home[units] = strata
        units, strata = units[:size], strata[:size]
        if cluster is None:
            copies[units[::-1]] = np.maximum(repeats[::-1], 1)
        design = Design(copies, np.bincount(home, copies).astype(float), survey, cluster is None)
        entry = np.zeros(size, np.intp) if entry is None else entry
        return cls(
            tuple(statuses), month, status, entry, weight, repeats, units, strata, design, halved, switched
        )

    def take(self, chosen: Ints | Mask) -> "Sample":
        """Some of the episodes, as a domain of the same design."""
        names = ("month", "status", "entry", "weight", "repeats", "cluster", "stratum", "halved", "switched")
        return replace(
            self, **{name: part[chosen] for name in names if (part := getattr(self, name)) is not None}
        )

    @cached_property
    def outcome(self) -> Ints:
        """Each episode's status, counted on past the last status if she switched."""
        return self.status if self.switched is None else self.status + len(self.statuses) * self.switched

    def ends(self, reason: str) -> Mask:
        """By outcome, whether it is a stop for this reason."""
        after_switch = ALL if takes_switches(reason, self.statuses) else reason
        return np.array(ends_use(reason, self.statuses) + ends_use(after_switch, self.statuses), bool)

    @cached_property
    def _parts(self) -> "Sample":
        """With an entry for each half of a halved episode."""
        if self.halved is None:
            return self
        episode, month, share = halves(self.month, self.halved)
        parts = self.take(episode)
        return replace(
            parts, month=month, weight=parts.weight * share, repeats=parts.repeats * share, halved=None
        )

    def counts(self) -> Counts:
        parts = self._parts
        return tally(parts.month, parts.status, self.statuses, parts.weight, parts.entry, parts.switched)

    @cached_property
    def rows(self) -> Counts:
        """The tally with no sampling weights. An episode of weight 0 is not in it."""
        return replace(self, weight=self.repeats * (self.weight > 0)).counts()

    @cached_property
    def clusters(self) -> int:
        """How many clusters have any weight here."""
        return len(np.unique(self.cluster[self.weight > 0]))

    @property
    def degrees_of_freedom(self) -> float:
        """For Student's t, since few clusters give a rough error. Infinite where each woman is a cluster."""
        if self.design.of_women:
            return inf
        return max(min(self.clusters - 1, float(np.maximum(self.design.clusters - 1, 1).sum())), 1)

    @cached_property
    def worth(self) -> float:
        """How many episodes of equal weight each unit of weight is worth (Kish)."""
        return float(ratio(self.weight.sum(), ratio(self.weight**2, self.repeats).sum()))

    def unclustered(self) -> "Sample":
        """The same episodes, each drawn on its own."""
        return Sample.of(
            self.month,
            self.status,
            self.statuses,
            entry=self.entry,
            weight=self.weight,
            repeats=self.repeats,
            halved=self.halved,
            switched=self.switched,
        )

    def covariance(self, scores: Floats) -> Floats:
        """Of the weighted sums of some scores: k × k, from episodes × k. Give the scores without the weights."""
        weighted = (scores if scores.ndim == 2 else scores[:, None]).T * self.weight
        _, first, place = np.unique(self.cluster, return_index=True, return_inverse=True)
        strata, design = self.stratum[first], self.design
        by_cluster = np.array([np.bincount(place, each, len(first)) for each in weighted])
        by_stratum = np.array([np.bincount(strata, each, len(design.clusters)) for each in by_cluster])
        spread = (by_cluster * (design.factor[strata] / design.copies[self.cluster[first]])) @ by_cluster.T
        covariance: Floats = spread - (by_stratum * design.centring) @ by_stratum.T
        return covariance

    def scores(self, terms: Sequence[Term], month: int) -> Floats:
        """Each episode's score at the end of one month."""
        if self.halved is not None:
            episode, _, share = halves(self.month, self.halved)
            return np.bincount(episode, share * self._parts.scores(terms, month)).astype(float)
        scores = np.zeros(len(self.month))
        for term in terms:
            passed = np.append(0.0, np.cumsum(term.staying))
            gathered = passed[np.minimum(self.month - 1, month)] - passed[np.minimum(self.entry, month)]
            last = term.on_leaving(np.minimum(self.month, month) - 1, self.outcome)
            scores += term.scale[month - 1] * (gathered + last * (self.month <= month))
        return scores

    def variances(self, terms: Sequence[Term]) -> Floats:
        """By month, what `covariance` gives for that month's `scores`, in a few passes over the episodes."""
        within, *between = (paths.squares(terms) for paths in self._parts._paths)
        variances: Floats = np.maximum(within - sum(between), 0)
        return variances

    @cached_property
    def _paths(self) -> list["_Paths"]:
        design = self.design
        share = design.factor[self.stratum] / design.copies[self.cluster]
        paths = [_Paths.of(self, self.cluster, share)]
        if len(design.clusters) > 1:  # with one stratum the total is 0, as that of all scores is
            paths.append(_Paths.of(self, self.stratum, design.centring[self.stratum]))
        return paths


@dataclass(frozen=True, eq=False)
class _Paths:
    """The months in which each cluster's episodes enter or leave: its *steps*, in order.

    Between two steps a cluster's total score is a fixed mix of a few curves that all clusters share. So the
    sum of squares changes only at steps, and no table of clusters × months is needed.
    """

    entry: Ints  # these five are by episode
    month: Ints
    outcome: Ints
    weight: Floats
    steps: Ints  # the step at which each enters, and then the step at which each leaves
    when: Ints  # by step: its month
    first: Ints  # by step: the first step of its cluster

    @classmethod
    def of(cls, sample: Sample, cluster: Ints, share: Floats) -> "_Paths":
        span = int(sample.month.max(initial=0)) + 1
        cluster, weight = _renumbered(cluster), sample.weight * np.sqrt(share)
        # Episodes that are alone in their clusters, and alike, have one path: their squared weights add up.
        alone = np.bincount(cluster)[cluster] == 1
        outcomes = 2 * len(sample.statuses)
        sort = (sample.entry.astype(np.int64) * span + sample.month) * outcomes + sample.outcome
        sorts, place = np.unique(sort[alone], return_inverse=True)
        weight = np.append(weight[~alone], np.sqrt(np.bincount(place, weight[alone] ** 2)))
        cluster = np.append(cluster[~alone], len(cluster) + np.arange(len(sorts)))
        months, outcome = np.divmod(np.append(sort[~alone], sorts), outcomes)
        entry, month = np.divmod(months, span)
        keys, steps = np.unique(
            np.append(cluster * span + entry, cluster * span + month), return_inverse=True
        )
        owner, when = np.divmod(keys, span)
        return cls(entry, month, outcome, weight, steps, when, np.searchsorted(owner, owner))

    def squares(self, terms: Sequence[Term]) -> Floats:
        """By month, the sum over clusters of the squared total score."""
        months = len(terms[0].scale)
        if not months:
            return np.zeros(0)
        entry, last = np.minimum(self.entry, months), np.minimum(self.month, months) - 1
        passed = [np.append(0.0, np.cumsum(term.staying)) for term in terms]
        curves = [sum(term.scale * each[1:] for term, each in zip(terms, passed, strict=True))]
        amounts = [self._running(self.weight, -self.weight)]
        for term, each in zip(terms, passed, strict=True):
            curves.append(term.scale)
            leaving = each[last] + term.on_leaving(last, self.outcome)
            amounts.append(self._running(-self.weight * each[entry], self.weight * leaving))
        squares = np.zeros(months)
        goes_on = self.first[1:] == self.first[:-1]
        for one, other in combinations_with_replacement(range(len(curves)), 2):
            change = amounts[one] * amounts[other]
            change[1:] -= change[:-1] * goes_on
            total = np.cumsum(np.bincount(self.when, change, months + 1))[1 : months + 1]
            squares += (1 if one == other else 2) * curves[one] * curves[other] * total
        return squares

    def _running(self, on_entering: Floats, on_leaving: Floats) -> Floats:
        """By step, its cluster's sum so far."""
        change = np.bincount(self.steps, np.append(on_entering, on_leaving), len(self.when))
        total = np.cumsum(change)
        running: Floats = total - (total - change)[self.first]
        return running


def halves(month: Ints, halved: Mask) -> tuple[Ints, Ints, Floats]:
    """The parts of some episodes: each part's episode, last month, and share of its weight."""
    again = np.flatnonzero(halved)
    episode = np.append(np.arange(len(month)), again)
    return episode, np.append(month, month[again] - 1), np.where(halved[episode], 0.5, 1.0)


def _renumbered(numbers: Ints) -> Ints:
    return np.unique(numbers, return_inverse=True)[1]
