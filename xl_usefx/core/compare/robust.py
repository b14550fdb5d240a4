"""Comparing groups of one sample, which may have weights and share clusters."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf

import numpy as np

from xl_usefx.core.arrays import Floats, Ints, ratio
from xl_usefx.core.compare.ranks import NO_TEST, Months, RankTest, chi_square_of, gray, log_rank
from xl_usefx.core.counts import Counts
from xl_usefx.core.design import Sample
from xl_usefx.core.statuses import ALL

# An error that comes from the data's own spread needs more stops than one that comes from a model.
_FEW_EXPECTED = 50
_MOST_SCORES = 20_000_000  # episodes × groups that an old computer can hold


def correlations(samples: Sequence[Sample], scores: Sequence[Floats]) -> Floats:
    """Groups × groups, of their rates. It is `Sample.covariance` for scores that are 0 outside their own group."""
    from xl_usefx.core.special import column_products

    whole = _together(samples)
    design, size = whole.design, len(samples)
    group = np.repeat(np.arange(size), [len(each.month) for each in samples])
    spreads = np.array([each.clusters > 1 for each in samples])
    weighted = np.concatenate(scores) * whole.weight * spreads[group]

    def products(unit: Ints, share: Floats) -> Floats:
        return column_products(weighted * np.sqrt(share), unit, group, size)

    covariance = products(whole.cluster, design.factor[whole.stratum] / design.copies[whole.cluster])
    covariance -= products(whole.stratum, design.centring[whole.stratum])
    se = np.sqrt(np.maximum(np.diag(covariance), 0))
    return np.where(np.eye(size, dtype=bool), 1.0, ratio(covariance, np.outer(se, se)))


def score_test(samples: Sequence[Sample], reason: str, last_month: int | None, net: bool = False) -> RankTest:
    """The log-rank test, or with `net` Gray's, with the variance that the design gives to its scores."""
    from xl_usefx.core.special import chdtrc, fdtrc

    whole = _together(samples)
    if len(whole.month) * len(samples) > _MOST_SCORES:
        return replace(NO_TEST, obstacle="too large")
    if all(each.clusters <= 1 for each in samples):  # the groups are the clusters, as for their rates' errors
        whole = whole.unclustered()
    counts = [each.counts() for each in samples]
    months = Months.of(counts, reason, last_month)
    at_risk = months.net_at_risk if net else months.entering
    shares, stops = ratio(at_risk, at_risk.sum(axis=0)), months.stopping.sum(axis=0)
    risk = ratio(stops, at_risk.sum(axis=0))
    followed = months.followed * net
    scores = [
        _scores(each, reason, np.eye(len(samples))[group] - shares.T, risk, followed[group])
        for group, each in enumerate(samples)
    ]
    covariance, expected = whole.covariance(np.vstack(scores)), shares @ stops
    excess = months.stopping.sum(axis=1) - expected
    if not whole.design.survey:  # Lin and Wei measure scores from 0, which is their mean in equal groups
        covariance += np.outer(excess, excess) * whole.design.centring.sum()
    scale = float(np.trace(covariance)) + 1e-6 * float(
        (whole.weight**2 / np.maximum(whole.repeats, 1)).mean()
    )
    chi_square, rank = chi_square_of(excess, covariance, scale)
    freedom = whole.degrees_of_freedom
    if freedom < np.count_nonzero(expected) - 1:  # the clusters cannot give a variance for each difference
        return replace(NO_TEST, obstacle="few clusters")
    if not rank:
        return NO_TEST
    if freedom == inf:
        p = float(chdtrc(rank, chi_square))
    else:  # Korn and Graubard's (1990) F, since few clusters give a rough variance
        left = freedom - rank + 1
        p = float(fdtrc(rank, left, chi_square * left / (rank * freedom)))
        fewest = min(each.degrees_of_freedom for each in samples)
        p = max(p, float(fdtrc(rank, fewest, chi_square / rank)))
    worth = np.array([each.unclustered().worth for each in samples])
    if (expected * worth).min() < _FEW_EXPECTED:
        alike = [
            Counts.of(each.statuses, each.leaving * share, each.late * share).with_switched(
                None if each.switched is None else each.switched * share
            )
            for each, share in zip(counts, worth, strict=True)
        ]
        p = max(p, (gray if net else log_rank)(alike, reason, last_month).p)
    return RankTest(chi_square, rank, p)


def _scores(sample: Sample, reason: str, surplus: Floats, risk: Floats, followed: Floats) -> Floats:
    """Episodes × groups: what each adds to a group's stops, less those expected (Lin and Wei 1989).

    `surplus` is months × groups: what one stop in this group adds. A woman who stops for another reason stays
    at risk as far as her group is `followed` (Fine and Gray 1999).
    """
    months = len(risk)
    if not months:
        return np.zeros((len(sample.month), surplus.shape[1]))
    last, entry = np.minimum(sample.month, months), np.minimum(sample.entry, months)
    ends = sample.ends(ALL)[sample.outcome] & (sample.month <= months)
    own = ends & sample.ends(reason)[sample.outcome]
    expected = surplus * risk[:, None]
    passed = np.vstack([np.zeros(surplus.shape[1]), np.cumsum(expected, axis=0)])
    gathered = np.cumsum(expected * followed[:, None], axis=0)
    later = ratio(gathered[-1] - gathered, followed[:, None])
    scores: Floats = passed[entry] - passed[last]
    scores[own] += surplus[last[own] - 1]
    scores[ends & ~own] -= later[last[ends & ~own] - 1]
    return scores


def _together(samples: Sequence[Sample]) -> Sample:
    names: tuple[str, ...] = ("month", "status", "entry", "weight", "repeats", "cluster", "stratum")
    if samples[0].switched is not None:
        names += ("switched",)
    parts = {name: np.concatenate([getattr(each, name) for each in samples]) for name in names}
    return replace(samples[0], **parts)  # type: ignore[arg-type]
