"""How the women were drawn: whether weights are for sampling, and the columns of clusters and strata."""

import numpy as np

from xl_usefx.core.arrays import Ints
from xl_usefx.messages import Message, sentences
from xl_usefx.reading.episode_file import restored
from xl_usefx.reading.follow import topics
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.kinds.kind import DESIGN
from xl_usefx.reading.follow.kinds.repeats import id_numbers
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.rowwise import only
from xl_usefx.reading.plan.advice import setting

_FEW_CLUSTERS = 10


def with_design(ledger: Ledger, episodes: Episodes) -> Episodes:
    """The episodes with their design, which is also told among the facts."""
    if episodes.design.weight is not None and not episodes.design.sampling:
        episodes = episodes.changed(sampling=ledger.pool.settings.weights == "sampling")
        ledger.tell(topics.WEIGHTS, _of_weights(episodes.design.sampling))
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


def _of_weights(sampling: bool) -> str:
    if sampling:
        return Message(
            "weights-for-sampling",
            "These are sampling weights: they change the rates, but do not add women. If each row stands for "
            "that many women, use the setting {advice}",
            advice=setting("weights", "repeats"),
        )
    return Message(
        "weights-as-repeats",
        "Each row counts as that many women. If these are a survey's weights, use the setting {advice}",
        advice=setting("weights", "sampling"),
    )


def _numbers(ledger: Ledger, episodes: Episodes, role: str) -> Ints | None:
    """By row, a number for its cluster or stratum; 0 where the cell is blank."""
    pool, advice = ledger.pool, setting(f"column.{role}", "none")
    if not pool.has(role).any() or not (numbers := id_numbers(pool.playing(role))).any():
        return None
    remedy = Message("type-or-no-column", "Type it, or use the setting {advice}", advice=advice)
    fault, treatment = (
        (Message("no-cluster", "no cluster"), Message("own-cluster", "Counted as a cluster of her own."))
        if role == "cluster"
        else (Message("no-stratum", "no stratum"), Message("own-stratum", "These rows make one stratum."))
    )
    ledger.carry_on(only(episodes.row, pool.size) & (numbers == 0), role, fault, remedy, treatment)
    return numbers


def _tell(ledger: Ledger, episodes: Episodes) -> None:
    clustered, stratified = episodes.design.cluster is not None, episodes.design.stratum is not None
    if not (clustered or stratified) or episodes.sample is None:
        return
    clusters = episodes.sample.design.clusters
    total, lone, strata = round(clusters.sum()), int((clusters == 1).sum()), len(clusters)
    several = Message(
        "design-clusters", "The limits allow for the clusters, of which there are {n:,}.", n=total
    )
    of_strata = Message(
        "design-strata", "The limits allow for the strata, of which there are {n:,}.", n=strata
    )
    of_lone = Message(
        "design-lone-cluster",
        "{n:,} stratum has only one cluster. That cluster is compared with the whole sample.",
        "{n:,} strata have only one cluster. Each such cluster is compared with the whole sample.",
        n=lone,
    )
    of_one = Message(
        "design-one-cluster", "The limits of a group that lies in one cluster hold for that cluster alone."
    )
    holds = {
        several: clustered and total > 1,
        of_strata: stratified,
        of_lone: lone and total > 1,
        of_one: clustered,
    }
    ledger.tell(topics.DESIGN, sentences(*filter(holds.get, holds)))
    if clustered and 1 < total < _FEW_CLUSTERS:
        ledger.warn(
            Message(
                "few-clusters",
                "There are only {clusters} clusters, so the limits are rough. If the clusters were not drawn as "
                "a sample, use the setting {advice}",
                clusters=total,
                advice=setting("column.cluster", "none"),
            )
        )
