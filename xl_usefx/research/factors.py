"""From the headings that a user names to the columns of a model, or to a refusal that names the factor."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from xl_usefx import limits
from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.core.cox import Clusters, Spells
from xl_usefx.core.statuses import takes_switches
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, did_you_mean, joined, listed, quoted, sentences
from xl_usefx.reading.grid.cells import numbered_together
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.vocabulary.clauses import as_typed
from xl_usefx.reading.vocabulary.lookup import folded, key_of
from xl_usefx.research.describing import as_levels, as_years
from xl_usefx.study.covariates import Covariate
from xl_usefx.study.groups import headings_in
from xl_usefx.study.study import Study

MOST_LEVELS, MOST_COEFFICIENTS = 50, 100
_FEWEST_CLUSTERS = 5
_DAYS_A_YEAR = 365.25


@dataclass(frozen=True, eq=False)
class Factor:
    covariate: Covariate  # of the episodes in the model; a date is in years
    reference: int  # among its levels; -1 for a slope
    columns: range  # of the model

    @property
    def name(self) -> str:
        return self.covariate.name

    @property
    def compared(self) -> list[int]:
        """The level of each of its columns."""
        return [level for level in range(len(self.covariate.levels)) if level != self.reference]


@dataclass(frozen=True, eq=False)
class Model:
    spells: Spells
    x: Floats
    factors: tuple[Factor, ...]
    strata: tuple[str, ...]
    number: Floats  # the episodes that each row stands for, with no sampling weight
    blank: dict[str, float]  # by heading, the episodes that have no value
    left_out: float  # those with any blank
    clusters: Clusters | None  # where errors are robust
    cluster_count: int  # of a survey; 0 where each woman is a cluster

    @property
    def stops(self) -> float:
        return float(self.number[self.spells.stopped].sum())

    def factors_of(self, columns: Sequence[int]) -> list[Factor]:
        return [factor for factor in self.factors if not set(columns).isdisjoint(factor.columns)]


def model_of(
    study: Study, factors: str | Sequence[str], reason: str, references: Mapping[str, str] | None = None
) -> Model:
    references = {**study.settings.reference, **(references or {})}
    asked = [_factor(study, name, references) for name in _factor_names(study, factors)]
    strata = [_as_groups(_covariate(study, name)) for name in _strata_names(study)]
    spells, number = _spells(study, reason)
    counts = (spells.month > 0) & (True if spells.weight is None else spells.weight != 0)
    blank = {each.name: np.isnan(each.values) & counts for each in (*(c for c, _ in asked), *strata)}
    unknown: Mask = np.any(list(blank.values()), axis=0)
    kept = counts & ~unknown
    blanks = {name: float(number[rows].sum()) for name, rows in blank.items() if rows.any()}
    if not kept.any():
        raise bad_input(
            "hazards-all-blank",
            "No episode has a value in all of {headings}. Choose columns that are filled.",
            headings=listed(map(quoted, blank), "and"),
        )
    spells = replace(spells.take(kept), stratum=_stratum(strata, kept))
    if not spells.stopped.any():
        raise bad_input(
            "hazards-no-stops",
            "No woman stopped for this reason, so there is no hazard ratio. Choose another.",
        )
    sample = study.sample
    clusters = None if sample is None else Clusters(sample.cluster[kept], sample.design.copies)
    drawn = clusters.of_episode if clusters and study.episodes.design.cluster is not None else None
    made: list[Factor] = []
    for covariate, reference in asked:
        first = made[-1].columns.stop if made else 0
        made.append(_made(_among(covariate, kept), reference, number[kept], first))
    _refuse_too_many(made, drawn)
    for factor in made:
        _refuse_thin_levels(factor.covariate, spells.stopped, drawn)
    return Model(
        spells,
        np.array([column for factor in made for column in _columns(factor)], float).T,
        tuple(made),
        tuple(each.name for each in strata),
        number[kept],
        blanks,
        float(number[unknown].sum()),
        clusters,
        0 if drawn is None else len(np.unique(drawn)),
    )


def _factor_names(study: Study, factors: str | Sequence[str]) -> list[str]:
    names = [name for name in headings_in(factors, study.ledger.pool) if name.strip("; ")]
    if not names:
        raise bad_input("hazards-no-factors", 'factors is missing. Give headings, such as "method; Age".')
    return list({folded(name): name for name in names}.values())


def _strata_names(study: Study) -> list[str]:
    return [
        name.strip() for name in (study.settings.strata or "").replace("|", ";").split(";") if name.strip()
    ]


def _covariate(study: Study, name: str) -> Covariate:
    try:
        covariate = study.covariate(name)
    except UsefxError as error:
        if not study.data_kind.tallied or getattr(error.message, "code", "") != "no-column-to-choose-by":
            raise
        raise bad_input(
            "hazards-of-counts",
            "This table of counts has no column {heading}, so it cannot give hazard ratios. Add that column, "
            "with rows for each group, or give the records that were counted.",
            heading=quoted(name),
        ) from None
    unread = [
        n for n, level in enumerate(covariate.levels) if getattr(level, "code", "") == "band-unreadable"
    ]
    return replace(covariate, values=np.where(np.isin(covariate.values, unread), np.nan, covariate.values))


def _as_groups(covariate: Covariate) -> Covariate:
    if covariate.type == "category":
        return covariate
    return as_levels(as_years(covariate) if covariate.type == "date" else covariate)


def _factor(study: Study, name: str, references: Mapping[str, str]) -> tuple[Covariate, str | None]:
    """With its stated reference. A number that has one is a code."""
    covariate = _covariate(study, name)
    reference = next((references[k] for k in map(key_of, (covariate.name, name)) if k in references), None)
    if reference is not None:
        return _as_groups(covariate), reference
    if covariate.type == "date":
        return replace(covariate, values=covariate.values / _DAYS_A_YEAR), None
    return covariate, None


def _spells(study: Study, reason: str) -> tuple[Spells, Floats]:
    episodes = study.episodes.take(study.chosen)
    design, entering = episodes.design, episodes.status == episodes.ENTERING
    stopped = episodes.stops(reason)
    if takes_switches(reason, episodes.statuses) and episodes.links.switched is not None:
        stopped = stopped | episodes.links.switched
    ones = np.ones(len(stopped))
    repeats = design.repeats if design.sampling else design.weight
    repeats = ones if repeats is None else repeats
    # Late entrants in a table of counts are taken out of the months before they came.
    weight = np.where(entering, -1, 1) * (ones if design.weight is None else design.weight)
    spells = Spells(episodes.month - entering, stopped & ~entering, episodes.entry, None, weight, repeats)
    return spells, repeats * ~entering


def _stratum(strata: Sequence[Covariate], kept: Mask) -> Ints | None:
    if not strata:
        return None
    stratum = numbered_together(each.values[kept].astype(np.intp) for each in strata)
    if stratum.max() >= limits.GROUPS:
        raise bad_input(
            "hazards-many-strata",
            "The strata {headings} make {n:,} groups, and the limit is {most}. Use fewer columns, or bands.",
            headings=listed((quoted(each.name) for each in strata), "and"),
            n=int(stratum.max()) + 1,
            most=limits.GROUPS,
        )
    return stratum


def _among(covariate: Covariate, kept: Mask) -> Covariate:
    """With only the levels that these episodes have."""
    if covariate.type != "category":
        return replace(covariate, values=covariate.values[kept])
    present, values = np.unique(covariate.values[kept].astype(np.intp), return_inverse=True)
    return replace(covariate, values=values.astype(float), levels=tuple(covariate.levels[n] for n in present))


def _made(covariate: Covariate, reference: str | None, number: Floats, first: int) -> Factor:
    name, levels = quoted(covariate.name), covariate.levels
    if covariate.values.min() == covariate.values.max():
        raise bad_input(
            "hazards-one-value",
            "All these women have the same value of {heading}, so there is nothing to compare. Remove it from "
            "the factors.",
            heading=name,
        )
    if not levels:
        return Factor(covariate, -1, range(first, first + 1))
    if len(levels) > MOST_LEVELS:
        raise bad_input(
            "hazards-many-levels",
            "{heading} has {n:,} different values, and the limit for a factor is {most}. Join some, or compare "
            "women within its groups with the setting {advice}",
            heading=name,
            n=len(levels),
            most=MOST_LEVELS,
            advice=setting("strata", as_typed(covariate.name)),
        )
    columns, keys = range(first, first + len(levels) - 1), [key_of(level) for level in levels]
    if reference is None:
        return Factor(covariate, int(np.bincount(covariate.values.astype(np.intp), number).argmax()), columns)
    if reference in levels or key_of(reference) in keys:
        place = levels.index(reference) if reference in levels else keys.index(key_of(reference))
        return Factor(covariate, place, columns)
    raise bad_input(
        "hazards-no-reference",
        "The reference for {heading} is {value}, which no woman here has.{suggestion} Write {known}.",
        heading=name,
        value=quoted(reference),
        suggestion=did_you_mean(reference, levels),
        known=listed(map(quoted, levels)),
    )


def _columns(factor: Factor) -> Iterator[Floats | Mask]:
    if factor.reference < 0:
        yield factor.covariate.values
    for level in factor.compared:
        yield factor.covariate.values == level


def _refuse_too_many(factors: Sequence[Factor], cluster: Ints | None) -> None:
    coefficients = factors[-1].columns.stop
    names = listed((quoted(factor.name) for factor in factors), "and")
    if coefficients > MOST_COEFFICIENTS:
        raise bad_input(
            "hazards-many-ratios",
            "{headings} make {n:,} ratios, and the limit is {most}. Use fewer factors.",
            headings=names,
            n=coefficients,
            most=MOST_COEFFICIENTS,
        )
    needed = max(coefficients + 2, _FEWEST_CLUSTERS)
    if cluster is not None and (count := len(np.unique(cluster))) < needed:
        raise bad_input(
            "hazards-few-clusters",
            "Limits for {headings} need at least {needed} clusters, and the data has {count}. Use fewer "
            "factors; or, if the clusters were not drawn as a sample, use the setting {advice}",
            headings=names,
            needed=needed,
            count=count,
            advice=setting("column.cluster", "none"),
        )


def _refuse_thin_levels(covariate: Covariate, stopped: Mask, cluster: Ints | None) -> None:
    if covariate.type == "number" and np.isin(covariate.values, _ends(covariate.values)).all():
        covariate = as_levels(covariate)
    if not covariate.levels:
        return
    codes, size = covariate.values.astype(np.intp), len(covariate.levels)
    if (none := np.bincount(codes[stopped], minlength=size) == 0).any():
        fault = Message(
            "hazards-level-no-stop",
            "In {heading}, no woman with {levels} stopped, so no hazard ratio can be given.",
            heading=quoted(covariate.name),
            levels=listed(quoted(covariate.levels[n]) for n in np.flatnonzero(none)),
        )
        raise UsefxError(sentences(fault, _without(covariate, none)))
    if cluster is not None:
        alone = np.bincount(np.unique(cluster * size + codes) % size) < 2
        if alone.any():
            fault = Message(
                "hazards-level-one-cluster",
                "In {heading}, all women with {levels} are in one cluster, so no limits can be given.",
                heading=quoted(covariate.name),
                levels=listed(quoted(covariate.levels[n]) for n in np.flatnonzero(alone)),
            )
            raise UsefxError(sentences(fault, _without(covariate, alone)))


def _ends(values: Floats) -> list[float]:
    return [values.min(), values.max()]


def _without(covariate: Covariate, unwanted: Mask) -> str:
    levels = [covariate.levels[n] for n in np.flatnonzero(unwanted)]
    if any(getattr(level, "code", "").startswith("band-") for level in covariate.levels):
        return Message("hazards-wider-bands", "Use wider bands.")
    if len(covariate.levels) - len(levels) < 2:
        return Message("hazards-remove-factor", "Remove it from the factors.")
    clause = joined("", [as_typed(covariate.name), "<>", joined("|", map(as_typed, levels))])
    return Message(
        "hazards-join-or-leave",
        'Join them to another group, or leave them out with where: "{clause}"',
        clause=clause,
    )
