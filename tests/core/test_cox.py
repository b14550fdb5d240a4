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


def woman_by_woman(spells, x, coef, weight=None, of_month=lambda month: 0):
    """Efron's log likelihood. The second half of `coef`, if there is one, is multiplied by `of_month`."""
    weight, total = spells.weight if weight is None else weight, 0.0
    for stratum, month in set(zip(spells.stratum[spells.stopped], spells.month[spells.stopped], strict=True)):
        score = x @ (coef[:2] + (coef[2:] * of_month(month) if len(coef) > 2 else 0))
        at_risk = (spells.stratum == stratum) & (spells.entry < month) & (spells.month >= month)
        tied = at_risk & spells.stopped & (spells.month == month)
        risk, gone = weight * np.exp(score), np.arange(tied.sum()) / tied.sum()
        total += (
            weight[tied] @ score[tied]
            - weight[tied].mean() * np.log(risk[at_risk].sum() - gone * risk[tied].sum()).sum()
        )
    return total


def slopes(function, at, step=1e-4):
    return np.array([function(at + each) - function(at - each) for each in step * np.eye(len(at))]) / (
        2 * step
    )


def small(seed):
    spells, x, clusters = made_up(seed, 60)
    return spells, x[:, :2] / [1, 6] - [0, 4], Clusters(clusters.of_episode % 9)


@pytest.mark.parametrize("seed", [0, 3, 7])
def test_the_fit_its_errors_and_its_drift_are_those_of_the_likelihood_woman_by_woman(seed):
    spells, x, _ = small(seed)
    fit = cox(spells, x)

    def log(coef):
        return woman_by_woman(spells, x, coef, of_month=np.log)

    at = np.append(fit.coef, [0, 0])
    score, information = slopes(log, at), -slopes(lambda coef: slopes(log, coef), at)
    assert (fit.log_likelihood, *score[:2]) == pytest.approx((log(at), 0, 0), abs=1e-5)
    assert_allclose(np.linalg.inv(fit.covariance), information[:2, :2], rtol=1e-4)
    assert fit.wald([0, 1]) == pytest.approx(fit.coef @ information[:2, :2] @ fit.coef, rel=1e-4)
    tests = [
        score[own] @ np.linalg.solve(information[np.ix_(own, own)], score[own])
        for own in ([0, 1, 3], [0, 1, 2, 3])
    ]
    assert fit.drift([[1], [0, 1]]) == pytest.approx(tests, rel=1e-3)


@pytest.mark.parametrize("seed", [0, 7])
def test_robust_errors_are_from_each_womans_share_of_the_score(seed):
    """Therneau and Grambsch (2000), 4.5, with a term for each of the tied stops."""
    spells, x, clusters = small(seed)
    fit, shares = cox(spells, x, clusters), np.zeros_like(x)
    risk = spells.weight * np.exp(x @ fit.coef)
    for stratum, month in set(zip(spells.stratum[spells.stopped], spells.month[spells.stopped], strict=True)):
        at_risk = (spells.stratum == stratum) & (spells.entry < month) & (spells.month >= month)
        tied = at_risk & spells.stopped & (spells.month == month)
        for gone in np.arange(tied.sum()) / tied.sum():
            left = risk * (at_risk - gone * tied)
            surprise = spells.weight * tied / tied.sum() - spells.weight[tied].mean() * left / left.sum()
            shares += (x - left @ x / left.sum()) * surprise[:, None]
    moves = np.eye(9)[clusters.of_episode].T @ shares @ fit.model_covariance
    assert_allclose(fit.covariance, moves.T @ moves)


@pytest.mark.parametrize("seed", [0, 7])
def test_late_against_early_is_an_effect_that_steps_after_the_month(seed):
    spells, x, _ = small(seed)
    spells = replace(spells, entry=spells.entry if seed else np.zeros(60, int))
    fit = late_against_early(spells if seed else replace(spells, entry=None), x, None, 3, [0, 1])
    score = slopes(lambda coef: woman_by_woman(spells, x, coef, of_month=lambda month: month > 3), fit.coef)
    assert score == pytest.approx([0] * 4, abs=1e-5)


def test_a_woman_is_one_cluster_before_and_after_the_month_and_two_clusters_cannot_test_two_columns():
    spells, x, _ = small(0)
    fit = late_against_early(spells, x, Clusters(np.arange(60) % 2), 3, [0])
    assert (np.linalg.matrix_rank(fit.covariance, 1e-9), np.isnan(fit.wald([0, 1])), fit.wald([0]) > 0) == (
        1,
        True,
        True,
    )


def test_a_stop_of_no_weight_is_no_stop_and_a_rare_large_effect_is_found():
    spells = Spells(
        np.array([1, 1, 2, 3, 3]), np.array([1, 1, 1, 0, 1], bool), weight=np.array([0.0, 0, 0, 1, 0])
    )
    with pytest.raises(NoFit):
        cox(spells, np.arange(5.0)[:, None])
    # One of 3 stops in month 1, and one of 10,000 others in month 2: the ratio r has 2 r = 10,000 / √1.5.
    spells = Spells(np.array([1, 3, 2, 3]), np.array([1, 0, 1, 0], bool), repeats=np.array([1.0, 2, 1, 9999]))
    assert np.exp(cox(spells, np.array([[1.0], [1], [0], [0]])).coef[0]) == pytest.approx(10_000 / 6**0.5)


def test_columns_are_standardised_over_all_the_blocks_and_a_constant_one_is_left_as_it_is(monkeypatch):
    monkeypatch.setattr(cox_sums, "_BLOCK", 7)
    spells, x, _ = small(0)
    sets = cox_sums.RiskSets(spells, np.column_stack([x / 100, np.zeros(60)]))
    assert sets.scale == pytest.approx([*x.std(axis=0) / 100, 1])
    assert sets.months.tolist() == [0, *np.unique(spells.month[spells.stopped])]


@pytest.mark.parametrize("size", [1e-9, 1e9])
def test_the_size_of_the_weights_changes_no_coefficient_and_no_refusal(size):
    spells, x, _ = small(0)
    scaled = replace(spells, weight=spells.weight * size)
    assert_allclose(cox(scaled, x).coef, cox(spells, x).coef, rtol=1e-7)
    assert cox(scaled, x).drift([[0]])[0] == pytest.approx(size * cox(spells, x).drift([[0]])[0], rel=1e-5)
