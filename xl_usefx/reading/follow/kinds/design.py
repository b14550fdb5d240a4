"""How the women were drawn: whether weights are for sampling, and the columns of clusters and strata."""

import numpy as np

from xl_usefx.core.arrays import Ints
from xl_usefx.messages import Message, sentences
from xl_usefx.reading.episode_file import restored
from xl_usefx.reading.follow import topics
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.kinds.repeats import id_numbers
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.plan.advice import setting

DESIGN = ("cluster", "stratum")
_MOST_IN_EVERY_CELL = 10_000
_FEW_CLUSTERS = 10


def with_design(ledger: Ledger, episodes: Episodes) -> Episodes:
    """The episodes with their design, which is also told among the facts."""
    episodes = _with_sampling(ledger, episodes)
    cluster, stratum = (_numbers(ledger, episodes, role) for role in DESIGN)
    if cluster is not None:
        # A woman with no cluster gets a cluster of her own.
        own = episodes.row if episodes.woman is None else np.unique(episodes.woman, return_inverse=True)[1]
        mine, named = cluster[episodes.row], cluster > 0
        drawn = cluster[named], (np.zeros_like(cluster) if stratum is None else stratum)[named]
        episodes = episodes.changed(cluster=np.where(mine > 0, mine, -1 - own), drawn=drawn)
    if stratum is not None:
        episodes = episodes.changed(stratum=stratum[episodes.row])
    episodes = restored(ledger, episodes)
    _tell(ledger, episodes)
    return episodes


def doubt_the_counts(ledger: Ledger, episodes: Episodes) -> None:
    """A tally of a survey has lost its design. Halves do not show a survey: dates with no day give them too."""
    counts = (
        np.zeros(0) if episodes.design.weight is None else episodes.design.weight[episodes.design.weight > 0]
    )
    if (counts % 0.5).any() or (counts.size and counts.min() > _MOST_IN_EVERY_CELL):
        ledger.warn(
            Message(
                "counts-look-weighted",
                "These counts look like totals of sampling weights. If they are, the rates are right, but the "
                "limits and tests are not. Take those from the survey's own rows.",
            )
        )


def _with_sampling(ledger: Ledger, episodes: Episodes) -> Episodes:
    pool, weight = ledger.pool, episodes.design.weight
    if weight is None or episodes.design.sampling:
        return episodes
    sampling = pool.settings.weights == "sampling"
    told = (
        Message(
            "weights-for-sampling",
            "These are sampling weights: they change the rates, but do not add women. If each row stands for "
            "that many women, use the setting {advice}",
            advice=setting("weights", "repeats"),
        )
        if sampling
        else Message(
            "weights-as-repeats",
            "Each row counts as that many women. If these are a survey's weights, use the setting {advice}",
            advice=setting("weights", "sampling"),
        )
    )
    ledger.tell(topics.WEIGHTS, told)
    return episodes.changed(sampling=sampling)


def _numbers(ledger: Ledger, episodes: Episodes, role: str) -> Ints | None:
    """By row, a number for its cluster or stratum; 0 where the cell is blank."""
    pool = ledger.pool
    if not pool.has(role).any():
        return None
    numbers = id_numbers(pool.playing(role))
    if not numbers.any():
        return None
    blank = np.zeros(pool.size, bool)
    blank[episodes.row[numbers[episodes.row] == 0]] = True
    remedy = Message(
        "type-or-no-column", "Type it, or use the setting {advice}", advice=setting(f"column.{role}", "none")
    )
    fault, treatment = (
        (Message("no-cluster", "no cluster"), Message("own-cluster", "Counted as a cluster of her own."))
        if role == "cluster"
        else (Message("no-stratum", "no stratum"), Message("own-stratum", "These rows make one stratum."))
    )
    ledger.carry_on(blank, role, fault, remedy, treatment)
    return numbers


def _tell(ledger: Ledger, episodes: Episodes) -> None:
    if (episodes.design.cluster is None and episodes.design.stratum is None) or episodes.sample is None:
        return
    clusters = episodes.sample.design.clusters
    total, lone = round(clusters.sum()), int((clusters == 1).sum())
    told = [
        Message("design-clusters", "The limits allow for the clusters, of which there are {n:,}.", n=total)
        if episodes.design.cluster is not None and total > 1
        else "",
        Message(
            "design-strata", "The limits allow for the strata, of which there are {n:,}.", n=len(clusters)
        )
        if episodes.design.stratum is not None
        else "",
        Message(
            "design-lone-cluster",
            "{n:,} stratum has only one cluster. That cluster is compared with the whole sample.",
            "{n:,} strata have only one cluster. Each such cluster is compared with the whole sample.",
            n=lone,
        )
        if lone and total > 1
        else "",
        Message(
            "design-one-cluster",
            "The limits of a group that lies in one cluster hold for that cluster alone.",
        )
        if episodes.design.cluster is not None
        else "",
    ]
    ledger.tell(topics.DESIGN, sentences(*told))
    if episodes.design.cluster is not None and 1 < total < _FEW_CLUSTERS:
        ledger.warn(
            Message(
                "few-clusters",
                "There are only {clusters} clusters, so the limits are rough. If the clusters were not drawn as "
                "a sample, use the setting {advice}",
                clusters=total,
                advice=setting("column.cluster", "none"),
            )
        )
