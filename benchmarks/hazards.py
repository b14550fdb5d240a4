"""Cox's model against R's coxph, on made-up episodes. Both are timed by the processor, from data in memory."""

import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time
from timeit import repeat

import numpy as np

from xl_usefx.core.arrays import Floats
from xl_usefx.core.cox import Clusters, CoxFit, Spells, cox

_EPISODES, _COLUMNS, _CLUSTERS, _MONTHS = 200_000, 10, 2_000, 60
_MOST_GROWTH = 12

_PEER = f"""
suppressMessages(library(survival))
d <- matrix(readBin("data", "double", {_EPISODES * (_COLUMNS + 4)}), {_EPISODES}, byrow = TRUE)
y <- Surv(d[, 1], d[, 2], d[, 3]); group <- d[, 4]; x <- d[, -(1:4)]
timed <- function(f) {{ t <- system.time(fit <- f()); c(t[[1]] + t[[2]], coef(fit), sqrt(diag(vcov(fit)))) }}
writeBin(c(timed(function() coxph(y ~ x)), timed(function() coxph(y ~ x, cluster = group))), "fits")
"""


def measure() -> list[tuple[str, str, str, bool]]:
    work = f"Cox's model: {_EPISODES:,} episodes, {_COLUMNS} coefficients, late entry"
    target = "faster than R's coxph"
    if not shutil.which("Rscript"):
        return [(work, target, "needs R with survival", False)]
    spells, x, clusters = _made_up(_EPISODES)
    results = []
    for name, own, (theirs, *figures) in zip(
        (work, f"the same, with errors by {_CLUSTERS:,} clusters"),
        (None, clusters),
        _peer(spells, x, clusters),
        strict=True,
    ):
        fit, ours = _timed(spells, x, own)
        np.testing.assert_allclose([*fit.coef, *fit.se], figures, rtol=1e-6)
        results.append(
            (name, target, f"{theirs / ours:.0f} times ({ours:.2f} s against {theirs:.1f} s)", ours < theirs)
        )
    for fewer in (_EPISODES // 10, _EPISODES):
        short, long = (_timed(*_made_up(size))[1] for size in (fewer, 10 * fewer))
        results.append(
            (
                f"the same, from {fewer:,} episodes to {10 * fewer:,}",
                f"at most {_MOST_GROWTH} times as long",
                f"{long / short:.1f} times ({long:.2f} s against {short:.3f} s)",
                long <= _MOST_GROWTH * short,
            )
        )
    return results


def _made_up(size: int) -> tuple[Spells, Floats, Clusters]:
    chance = np.random.default_rng(1972)
    x = np.hstack([chance.random((size, _COLUMNS - 3)) < 0.3, chance.normal(size=(size, 3))])
    entry = chance.integers(1, 12, size) * (chance.random(size) < 0.05)
    stop = chance.geometric(-np.expm1(-0.03 * np.exp(x @ np.linspace(-0.4, 0.4, _COLUMNS))))
    seen = chance.integers(1, _MONTHS + 1, size)
    spells = Spells(entry + np.minimum(stop, seen), stop <= seen, entry)
    return spells, x, Clusters(chance.integers(0, _CLUSTERS, size))


def _timed(spells: Spells, x: Floats, clusters: Clusters | None) -> tuple[CoxFit, float]:
    seconds = min(repeat(lambda: cox(spells, x, clusters), timer=process_time, number=1, repeat=3))
    return cox(spells, x, clusters), seconds


def _peer(spells: Spells, x: Floats, clusters: Clusters) -> Floats:
    """For each of the two fits: its seconds, coefficients and errors."""
    assert spells.entry is not None
    with TemporaryDirectory() as name:
        folder = Path(name)
        np.column_stack([spells.entry, spells.month, spells.stopped, clusters.of_episode, x]).tofile(
            folder / "data"
        )
        (folder / "peer.R").write_text(_PEER)
        subprocess.run(["Rscript", "peer.R"], cwd=folder, check=True)
        return np.fromfile(folder / "fits").reshape(2, -1)
