import json
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from xl_usefx.core import cox_sums
from xl_usefx.core.cox import Clusters, NoFit, Spells, cox, late_against_early


def made_up(seed, size=300):
    """Each seed has another mix of late entry, strata, weights and repeats."""
    rng = np.random.default_rng(seed)
    x = np.column_stack([rng.random(size) < 0.3, rng.normal(28, 6, size), rng.exponential(2, size)])
    entry = rng.integers(0, 9, size) * (rng.random(size) < 0.3) * (seed & 1)
    stop = rng.geometric(np.minimum(0.3 * np.exp(x @ [0.6, -0.05, 0.1]), 0.9))
    seen = rng.integers(1, 25, size)
    repeats = rng.integers(1, 4, size) if seed & 8 else np.ones(size, int)
    spells = Spells(
        entry + np.minimum(stop, seen),
        stop <= seen,
        entry,
        rng.integers(0, 3, size) * bool(seed & 2),
        repeats * (rng.uniform(0.2, 3, size) if seed & 4 else 1.0),
        repeats.astype(float),
    )
    return spells, x, Clusters(rng.integers(0, 40, size))


def test_six_women_worked_by_hand():
    """With Efron's ties, the likelihood is r² / ((3r + 3)(r + 3)(r + 5) / 2)."""
    spells = Spells(np.array([1, 1, 6, 6, 8, 9]), np.array([1, 0, 1, 1, 0, 1], bool))
    fit = cox(spells, np.array([[1.0], [1], [1], [0], [0], [0]]))
    r = np.exp(fit.coef[0])
    assert r**3 - 23 * r - 30 == pytest.approx(0, abs=1e-6)
    shares = [r / (r + 1), r / (r + 3), r / (r + 5)]
    assert fit.se[0] ** -2 == pytest.approx(sum(p * (1 - p) for p in shares))
    assert fit.null_log_likelihood == pytest.approx(-np.log(6 * 4 * 3))


@pytest.mark.slow
def test_it_agrees_with_r(tmp_path):
    rscript = shutil.which("Rscript") or pytest.skip("R is not installed")
    cases = [made_up(seed) for seed in range(16)]
    files = [tmp_path / f"{seed}.csv" for seed in range(16)]
    for file, (s, x, clusters) in zip(files, cases, strict=True):
        columns = [
            s.entry,
            s.month,
            s.stopped,
            s.stratum,
            s.weight / s.repeats,
            s.repeats,
            clusters.of_episode,
        ]
        heading = "entry,month,stopped,stratum,w,repeats,cluster,a,b,c"
        np.savetxt(file, np.column_stack([*columns, x]), delimiter=",", header=heading, comments="")
    said = subprocess.check_output([rscript, Path(__file__).with_name("cox.R"), *files], text=True)
    for line, (spells, x, clusters) in zip(said.splitlines(), cases, strict=True):
        fit, split = cox(spells, x, clusters), late_against_early(spells, x, clusters, 6, [0, 1, 2])
        ours = {
            "coef": fit.coef,
            "model": fit.model_covariance.ravel(),
            "robust": fit.covariance.ravel(),
            "log": [fit.null_log_likelihood, fit.log_likelihood],
            "drift": fit.drift([[0], [1], [2], [0, 1, 2]]),
            "late": split.coef[3:],
            "late_se": split.se[3:],
        }
        for name, values in json.loads(line).items():
            assert_allclose(ours[name], values, rtol=1e-6, err_msg=name)


@pytest.mark.parametrize("seed", [8, 11, 15])
def test_repeats_are_so_many_women(seed):
    spells, x, _ = made_up(seed)
    each = np.repeat(np.arange(len(x)), spells.repeats.astype(int))
    women = replace(spells.take(each), weight=(spells.weight / spells.repeats)[each], repeats=None)
    short = cox(spells, x, Clusters(np.arange(len(x)), spells.repeats))
    long = cox(women, x[each], Clusters(np.arange(len(each))))
    assert_allclose(short.coef, long.coef)
    assert_allclose(short.covariance, long.covariance)


@pytest.mark.parametrize("seed", range(8))
def test_order_units_and_blocks_change_nothing(seed, monkeypatch):
    spells, x, clusters = made_up(seed)
    fit = cox(spells, x, clusters)
    monkeypatch.setattr(cox_sums, "_BLOCK", 7)
    order = np.random.default_rng(seed).permutation(len(x))
    other = cox(spells.take(order), x[order] * 1e4 + 1e9, Clusters(clusters.of_episode[order]))
    assert_allclose(other.coef * 1e4, fit.coef, rtol=1e-6)
    assert_allclose(other.se * 1e4, fit.se, rtol=1e-6)


def test_very_many_tied_stops_are_thinned_with_no_loss(monkeypatch):
    spells, x, _ = made_up(0)
    spells = replace(spells, weight=spells.repeats * 2000, repeats=spells.repeats * 2000)
    thinned = cox(spells, x)
    monkeypatch.setattr(cox_sums, "_MOST_TIED", 10**7)
    assert_allclose(thinned.coef, cox(spells, x).coef, rtol=1e-7)


def test_what_cannot_be_fitted_names_its_columns():
    spells, x, _ = made_up(2)

    def fault(extra, spells=spells):
        with pytest.raises(NoFit) as raised:
            cox(spells, np.column_stack([x, extra]))
        return raised.value.why, raised.value.columns

    assert fault(2 * x[:, 1] - x[:, 0]) == ("singular", (0, 1, 3))
    assert fault(spells.stratum) == fault(np.full(len(x), 0.1)) == ("singular", (3,))
    assert fault(~spells.stopped & (spells.month > 5)) == ("infinite", (3,))
    assert fault(-spells.month)[0] == "infinite"
    assert fault(x[:, 0], replace(spells, stopped=np.zeros(len(x), bool))) == ("no stops", ())


def test_stops_in_one_month_cannot_show_a_drift():
    spells, x, _ = made_up(0)
    fit = cox(replace(spells, stopped=spells.stopped & (spells.month == 2)), x)
    assert np.isnan(fit.drift([[0], [0, 1, 2]])).all()
