"""Cox's model on ordinal months: the fit, its errors, and two checks of proportional hazards."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from xl_usefx.core.arrays import Floats, Ints, frozen
from xl_usefx.core.cox_sums import Likelihood, RiskSets, Spells
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message

__all__ = ["Clusters", "CoxFit", "NoFit", "Spells", "cox", "late_against_early"]

_MOST_STEPS = 60
_SETTLED = 1e-19  # the gain in log likelihood that is left, for each stop
_NO_INFORMATION = 1e-10  # for each stop, in the columns' standard deviations
_VANISHING = 1e-8  # of the information at the start: a coefficient is on its way to infinity


class NoFit(UsefxError):
    """The model has no answer. `columns` are at fault, for a caller that can name them."""

    def __init__(self, why: Literal["no stops", "singular", "infinite"], columns: Sequence[int] = ()) -> None:
        super().__init__(Message("cox-no-fit", "These data have too few stops to give a hazard ratio."))
        self.why, self.columns = why, tuple(columns)


@dataclass(frozen=True, eq=False)
class Clusters:
    """For robust errors."""

    of_episode: Ints  # numbered from 0
    copies: Floats | None = None  # by cluster: how many like women it stands for


@dataclass(frozen=True, eq=False)
class CoxFit:
    coef: Floats  # the log of the hazard ratio, for one unit of each column
    covariance: Floats  # robust if there were clusters
    model_covariance: Floats
    log_likelihood: float
    null_log_likelihood: float
    _at: Likelihood = field(repr=False)

    @property
    def se(self) -> Floats:
        return np.sqrt(np.diag(self.covariance))

    def wald(self, columns: Sequence[int]) -> float:
        """Chi-squared, that these coefficients are all 0. NaN where their errors cannot tell."""
        places = list(columns)
        return _quadratic(self.coef[places], self.covariance[np.ix_(places, places)])

    def drift(self, groups: Sequence[Sequence[int]]) -> list[float]:
        """For each group of columns, chi-squared of the score test that its effect changes with log month.

        It rests on the model's own errors, so it does not hold under weights or clusters (Grambsch and
        Therneau 1994). NaN where the stops are in too few months to tell.
        """
        at, sets = self._at, self._at.sets
        time = np.log(np.maximum(sets.months, 1))
        time -= np.average(time, weights=sets.stops.reshape(sets.shape).sum(axis=0))
        score, crossed = at.score(time), at.information(time)
        left = at.information(time**2) - crossed @ np.linalg.solve(at.information(), crossed)
        least = _NO_INFORMATION * sets.stops.sum()
        return [_quadratic(score[list(each)], left[np.ix_(each, each)], least) for each in groups]


def cox(spells: Spells, x: Floats, clusters: Clusters | None = None) -> CoxFit:
    """The fit to `x`, which is episodes × columns. With `clusters`, errors are those of Lin and Wei (1989)."""
    sets = RiskSets(spells, x)
    if not sets.stopped.any():
        raise NoFit("no stops")
    null = Likelihood(sets, np.zeros(x.shape[1]))
    at, information = _maximum(null)
    inverse = np.linalg.inv(information) / sets.scale[:, None]
    model = covariance = inverse / sets.scale
    if clusters is not None:
        count = 0 if clusters.copies is None else len(clusters.copies)
        totals = np.array([np.bincount(clusters.of_episode, each, count) for each in at.residuals()])
        shared = totals if clusters.copies is None else totals / clusters.copies
        covariance = inverse @ (shared @ totals.T) @ inverse.T
    return CoxFit(frozen(at.coef / sets.scale), frozen(covariance), frozen(model), at.log, null.log, at)


def late_against_early(
    spells: Spells, x: Floats, clusters: Clusters | None, month: int, changing: Sequence[int]
) -> CoxFit:
    """A fit with the effects up to `month`, and then, for the columns `changing`, how far they differ after it."""
    entry = np.zeros_like(spells.month) if spells.entry is None else spells.entry
    early, late = np.flatnonzero(entry < month), np.flatnonzero(spells.month > month)
    episode = np.append(early, late)
    is_late = np.arange(len(episode)) >= len(early)
    parts = spells.take(episode)
    parts = replace(
        parts,
        month=np.where(is_late, parts.month, np.minimum(parts.month, month)),
        stopped=parts.stopped & (is_late | (parts.month <= month)),
        entry=np.where(is_late, np.maximum(entry[episode], month), entry[episode]),
    )
    columns = (x - x.mean(axis=0))[episode]
    if clusters is not None:
        clusters = replace(clusters, of_episode=clusters.of_episode[episode])
    return cox(parts, np.hstack([columns, columns[:, changing] * is_late[:, None]]), clusters)


def _maximum(at: Likelihood) -> tuple[Likelihood, Floats]:
    """Newton's method, with a step halved for as long as it loses."""
    stops, information = at.sets.stops.sum(), at.information()
    sizes, directions = np.linalg.eigh(information / stops)
    if sizes[0] < _NO_INFORMATION:
        raise NoFit("singular", _leading(directions[:, sizes < _NO_INFORMATION], 1e-4))
    whitening = directions / np.sqrt(sizes * stops)
    for _ in range(_MOST_STEPS):
        sizes, directions = np.linalg.eigh(whitening.T @ information @ whitening)
        if sizes[0] < _VANISHING:
            break
        score = at.score()
        step = np.linalg.solve(information, score)
        if step @ score < _SETTLED * stops:
            return at, information
        step /= max(1.0, float(np.abs(step).max()) / 2)
        while (trial := Likelihood(at.sets, at.coef + step)).log < at.log - 1e-11 * (abs(at.log) + stops):
            step /= 2
        at, information = trial, trial.information()
    raise NoFit("infinite", _leading(whitening @ directions[:, :1], 0.1))


def _leading(directions: Floats, share: float) -> list[int]:
    """The columns that have a part in some directions."""
    parts = np.abs(directions).max(axis=1)
    return [int(column) for column in np.flatnonzero(parts > share * parts.max())]


def _quadratic(values: Floats, covariance: Floats, least: float = 0.0) -> float:
    variances = np.diag(covariance)
    if variances.min() <= least:
        return np.nan
    spread = np.sqrt(variances)
    correlation = covariance / np.outer(spread, spread)
    if np.linalg.eigvalsh(correlation)[0] < _NO_INFORMATION:
        return np.nan
    return float(values / spread @ np.linalg.solve(correlation, values / spread))
