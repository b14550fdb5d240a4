"""Cox's partial likelihood with Efron's ties, from sums for each stratum and month.

Months are whole numbers, so all who stop in a month share one risk set. Each quantity then takes one pass over
the episodes, and none compares one woman with another. Weights and ties are treated as in R's coxph.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xl_usefx.core.arrays import Floats, Ints, Mask, ratio

# Episodes are worked a block at a time, which stays in the processor's cache however many there are.
_BLOCK = 8192
# Efron's sum has a term for each tied stop. Past this many, evenly spaced terms stand for the rest.
_MOST_TIED = 20_000


@dataclass(frozen=True, eq=False)
class Spells:
    """Time at risk. Each array has an entry for every episode, which is at risk from `entry` + 1 to `month`."""

    month: Ints
    stopped: Mask
    entry: Ints | None = None
    stratum: Ints | None = None  # numbered from 0; each has a baseline hazard of its own
    weight: Floats | None = None  # it includes `repeats`
    repeats: Floats | None = None  # the like women that a row stands for

    def take(self, chosen: Ints | Mask) -> "Spells":
        return replace(self, **{name: part[chosen] for name, part in vars(self).items() if part is not None})


class RiskSets:
    """The *cells*: a row for each stratum, and a column for each month with a stop, after one for month 0."""

    def __init__(self, spells: Spells, x: Floats) -> None:
        size = len(spells.month)
        repeats = np.ones(size) if spells.repeats is None else spells.repeats
        self.weight = repeats if spells.weight is None else spells.weight
        self.stopped = spells.stopped & (self.weight > 0)
        with_stop = (
            np.bincount(spells.month[self.stopped], minlength=int(spells.month.max(initial=0)) + 1) > 0
        )
        column = np.cumsum(with_stop)
        self.months = np.append(0, np.flatnonzero(with_stop))
        strata = 1 if spells.stratum is None else int(spells.stratum.max(initial=0)) + 1
        self.shape, self.cells = (strata, len(self.months)), strata * len(self.months)
        row = 0 if spells.stratum is None else spells.stratum.astype(np.intp) * len(self.months)
        self.last = row + column[spells.month]
        # Her last cell, counted on past the last cell of all if she stopped in it.
        self.leaving = self.last + self.cells * self.stopped
        late = spells.entry is not None and spells.entry.any()
        self.before = row + column[spells.entry] if late else None
        self._standardise(x)
        self._tie(repeats[self.stopped])

    def blocks(self) -> Iterator[slice]:
        step = max(_BLOCK, self.cells)
        return (slice(first, first + step) for first in range(0, len(self.last), step))

    def _standardise(self, x: Floats) -> None:
        """Columns are centred and scaled, so that one tolerance suits them all."""
        self.x = np.empty(x.shape[::-1])
        centre, squares = np.full(len(x), 1 / max(len(x), 1)) @ x, np.zeros(len(self.x))
        for block in self.blocks():
            part = np.subtract(x[block].T, centre[:, None], out=self.x[:, block])
            squares += np.einsum("ij,ij->i", part, part)
        self.scale = np.sqrt(ratio(squares, len(x) * (squares > 0), 1.0))
        self.x /= self.scale[:, None]

    def _tie(self, repeats: Floats) -> None:
        """Efron's terms: the cell of each, the share of the tied stops that has gone before it, and its weight."""
        cell = self.last[self.stopped]
        tied = np.bincount(cell, repeats, self.cells)
        self.stops = np.bincount(cell, self.weight[self.stopped], self.cells)
        terms = np.minimum(np.ceil(tied - 1e-9), _MOST_TIED).astype(np.intp)
        self.term_cell = np.repeat(np.arange(self.cells), terms)
        place = np.arange(len(self.term_cell)) - (np.cumsum(terms) - terms)[self.term_cell]
        count, of = terms[self.term_cell], tied[self.term_cell]
        self.term_gone = (place + 0.5) / count - 0.5 / np.maximum(of, count)
        self.term_weight = self.stops[self.term_cell] / count

    def from_here_on(self, by_cell: Floats) -> Floats:
        """For each row of sums by cell, the totals over that month and the later ones of its stratum."""
        table = by_cell.reshape(-1, *self.shape)
        return np.cumsum(table[..., ::-1], axis=-1)[..., ::-1].reshape(by_cell.shape)

    def gathered(self, staying: Floats, stopping: Floats) -> Iterator[tuple[slice, Floats]]:
        """For each episode, the sum of `staying` over her cells, and `stopping` in the one where she stops."""
        passed = np.cumsum(staying.reshape(-1, *self.shape), axis=-1).reshape(staying.shape)
        both = np.concatenate([passed, passed + stopping], axis=-1)
        for block in self.blocks():
            total = both.take(self.leaving[block], axis=-1)
            yield block, total if self.before is None else total - passed.take(self.before[block], axis=-1)


class Likelihood:
    """At one value of the coefficients, which are those of the standardised columns."""

    def __init__(self, sets: RiskSets, coef: Floats) -> None:
        self.sets, self.coef = sets, coef
        self.risk = np.empty(len(sets.last))
        leaving, before = np.zeros((len(coef) + 1, 2 * sets.cells)), np.zeros((len(coef) + 1, sets.cells))
        self._of_stops = np.zeros(len(coef))
        for block in sets.blocks():
            x, weight = sets.x[:, block], sets.weight[block]
            self.risk[block] = np.exp(np.clip(coef @ x, -200, 200))
            self._of_stops += x @ (weight * sets.stopped[block])
            weighted = weight * self.risk[block]
            for row, values in enumerate((weighted, *(x * weighted))):
                leaving[row] += np.bincount(sets.leaving[block], values, 2 * sets.cells)
                if sets.before is not None:
                    before[row] += np.bincount(sets.before[block], values, sets.cells)
        stopping = leaving[:, sets.cells :]
        at_risk = sets.from_here_on(leaving[:, : sets.cells] + stopping - before)
        self._at_risk, self._stopping = at_risk[1:], stopping[1:]
        # Rounding must not leave fewer at risk than stop.
        everyone = np.maximum(at_risk[0], stopping[0])
        self._left = everyone[sets.term_cell] - sets.term_gone * stopping[0][sets.term_cell]

    @cached_property
    def log(self) -> float:
        return float(self.coef @ self._of_stops - self.sets.term_weight @ np.log(self._left))

    @cached_property
    def _efron(self) -> tuple[Floats, ...]:
        """By cell, with f gone and R left: the weighted sums of 1/R, f/R, 1/R², f/R² and f²/R²."""
        sets = self.sets
        once = sets.term_weight / self._left
        twice = once / self._left
        terms = (once, once * sets.term_gone, twice, twice * sets.term_gone, twice * sets.term_gone**2)
        return tuple(np.bincount(sets.term_cell, each, sets.cells).astype(float) for each in terms)

    @cached_property
    def _expected(self) -> Floats:
        """By cell, what the columns of those who stop are expected to add up to."""
        return self._efron[0] * self._at_risk - self._efron[1] * self._stopping

    def score(self, by_month: Floats | None = None) -> Floats:
        """The slope of the log likelihood. With `by_month`, that for the columns multiplied by it."""
        sets = self.sets
        if by_month is None:
            total: Floats = self._of_stops - self._expected.sum(axis=1)
        else:
            factor = np.tile(by_month, sets.shape[0])
            total = sets.x @ (sets.weight * sets.stopped * factor[sets.last]) - self._expected @ factor
        return total

    def information(self, by_month: Floats | None = None) -> Floats:
        sets, at_risk, stopping = self.sets, self._at_risk, self._stopping
        factor = 1.0 if by_month is None else np.tile(by_month, sets.shape[0])
        hazard, spared, plain, mixed, tied = (each * factor for each in self._efron)
        crossed = (at_risk * mixed) @ stopping.T
        total: Floats = crossed + crossed.T - (at_risk * plain) @ at_risk.T - (stopping * tied) @ stopping.T
        for block, gathered in sets.gathered(hazard, -spared):
            x = sets.x[:, block]
            total += (x * (gathered * self.risk[block] * sets.weight[block])) @ x.T
        return total

    def residuals(self) -> Floats:
        """Columns × episodes: each episode's share of the score, with its weight."""
        sets, at_risk, stopping = self.sets, self._at_risk, self._stopping
        hazard, spared, plain, mixed, tied = self._efron
        staying = np.vstack([hazard, plain * at_risk - mixed * stopping])
        on_stopping = -np.vstack([spared, mixed * at_risk - tied * stopping])
        means = ratio(self._expected, sets.stops)
        shares = np.empty_like(sets.x)
        for block, gathered in sets.gathered(staying, on_stopping):
            x = sets.x[:, block]
            seen = (x - means.take(sets.last[block], axis=1)) * sets.stopped[block]
            shares[:, block] = (seen - self.risk[block] * (x * gathered[0] - gathered[1:])) * sets.weight[
                block
            ]
        return shares
