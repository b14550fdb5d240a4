"""Hazard ratios of a study, with their tests, and what a reader must know of them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import exp, inf, isclose, isnan, log, nan

import numpy as np

from xl_usefx.core.confidence import deviate
from xl_usefx.core.cox import CoxFit, NoFit, cox, late_against_early
from xl_usefx.core.statuses import ALL
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, joined, listed, quoted, speaking
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.vocabulary.lookup import key_of
from xl_usefx.research.factors import Factor, Model, model_of
from xl_usefx.research.out_of_sight import AS_LIKELY, how_counted
from xl_usefx.study.likely import as_likely_counts
from xl_usefx.study.study import Study

EARLY_MONTHS = 6
_STOPS_A_COEFFICIENT = 10
_MANY_CLUSTERS = 30  # with fewer, limits and tests use t and F
_LARGEST_LIMIT = 1e5
_FEW_CODES = 12
_SIGNIFICANT = 0.05


@dataclass(frozen=True)
class Ratio:
    """Of one level against the reference, or for one unit of a number."""

    level: str  # empty for a number
    episodes: float
    stops: float
    ratio: float = 1.0
    lower: float = nan
    upper: float = nan
    p: float = nan
    coef: float = 0.0
    se: float = nan


@dataclass(frozen=True)
class ChiSquare:
    """NaN where the data cannot tell."""

    chi_square: float
    df: int
    p: float


@dataclass(frozen=True)
class Term:
    name: str
    reference: Ratio | None  # None for a number
    ratios: tuple[Ratio, ...]
    wald: ChiSquare
    proportional: ChiSquare
    per_year: bool  # it is a date
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class HazardRatios:
    terms: tuple[Term, ...]
    reason: str
    episodes: float
    stops: float
    left_out: float  # episodes with a blank
    strata: tuple[str, ...]
    robust: bool
    clusters: int  # of a survey; otherwise 0
    confidence: float
    proportional: ChiSquare  # of all the terms together
    log_likelihood: float
    # Each of these is a sentence, or empty.
    blanks: str
    out_of_sight: str
    warnings: tuple[str, ...]  # besides those of the terms
    # If many are out of sight: the same model, with stops counted as the likely figure counts them.
    likely: "HazardRatios | None" = None

    def likely_ratio(self, term: Term, ratio: Ratio) -> Ratio | None:
        others = (
            each
            for t in (self.likely.terms if self.likely else ())
            if t.name == term.name
            for each in t.ratios
        )
        return next((each for each in others if each.level == ratio.level), None)

    @property
    def doubt(self) -> str:
        """A warning, where the women out of sight matter more than chance does."""
        shaken = [
            quoted(term.name)
            for term in self.terms
            if any(
                (o := self.likely_ratio(term, r)) and not r.lower <= o.ratio <= r.upper for r in term.ratios
            )
        ]
        if not shaken:
            return ""
        return Message(
            "hazards-doubt",
            "Do not rely on these ratios for {headings}: the likely ratios, which allow for the women out of sight, "
            "lie outside their limits.",
            headings=listed(shaken, "and"),
        )

    @property
    def all_warnings(self) -> list[str]:
        own = (warning for term in self.terms for warning in term.warnings)
        return list(filter(None, (self.blanks, *self.warnings, *own, self.out_of_sight, self.doubt)))


def hazard_ratios(study: Study, factors: str | Sequence[str], reason: str = ALL) -> HazardRatios:
    """Cox's model for some columns, as in "method; Age". For one reason, the other reasons censor.

    The settings `strata`, `reference` and `bands` shape it.
    """
    with speaking(study.settings.language):
        study.life_table().gross(reason)  # refuses an unknown reason
        found = _ratios_of(study, model_of(study, factors, reason), reason, how_counted(study))
        if not found.out_of_sight or study.has_calls:
            return found
        references = {key_of(term.name): term.reference.level for term in found.terms if term.reference}
        try:
            again = as_likely_counts(study)
            likely = _ratios_of(again, model_of(again, factors, reason, references), reason, AS_LIKELY)
        except UsefxError:  # the ratios that were asked for stand without these
            return found
    return found if isclose(likely.log_likelihood, found.log_likelihood) else replace(found, likely=likely)


def _ratios_of(study: Study, model: Model, reason: str, out_of_sight: str) -> HazardRatios:
    fit = _fitted(model)
    *drifts, overall = _proportional(model, fit)
    terms = (
        _term(factor, model, fit, drift, study.settings.confidence)
        for factor, drift in zip(model.factors, drifts, strict=True)
    )
    return HazardRatios(
        tuple(terms),
        reason,
        float(model.number.sum()),
        model.stops,
        model.left_out,
        model.strata,
        model.clusters is not None,
        model.cluster_count,
        study.settings.confidence,
        overall,
        fit.log_likelihood,
        _about_blanks(model),
        out_of_sight,
        tuple(_warnings(model)),
    )


def _names(factors: Sequence[Factor]) -> str:
    return listed((quoted(factor.name) for factor in factors), "and")


def _fitted(model: Model) -> CoxFit:
    try:
        return cox(model.spells, model.x, model.clusters)
    except NoFit as failure:
        factors = model.factors_of(failure.columns)
        if failure.why != "singular":
            fault = Message(
                "hazards-no-convergence",
                "The fit does not converge: a ratio for {headings} grows without limit, because it parts the women "
                "who stop from the rest. Check for a mistyped value; or use bands, fewer groups or fewer factors.",
                headings=_names(factors),
            )
        elif len(factors) > 1:
            fault = Message(
                "hazards-repeat",
                "{headings} repeat each other, so their effects cannot be told apart. Remove one from the factors.",
                headings=_names(factors),
            )
        elif model.strata:
            fault = Message(
                "hazards-repeat-strata",
                "The groups of {headings} cannot be compared within the strata {strata}. Remove it from the "
                "factors, or change the setting strata.",
                headings=_names(factors),
                strata=listed(map(quoted, model.strata), "and"),
            )
        else:
            fault = Message(
                "hazards-never-together",
                "The groups of {headings} are not observed in the same months, so they cannot be compared. Remove "
                "it from the factors.",
                headings=_names(factors),
            )
        raise UsefxError(fault) from None


def _freedom(model: Model) -> float:
    return model.cluster_count - 1 if 0 < model.cluster_count < _MANY_CLUSTERS else inf


def _tested(chi_square: float, df: int, model: Model) -> ChiSquare:
    """With few clusters, by Korn and Graubard's F."""
    from xl_usefx.core.special import chdtrc, fdtrc

    if isnan(chi_square):
        return ChiSquare(nan, df, nan)
    if (freedom := _freedom(model)) == inf:
        return ChiSquare(chi_square, df, float(chdtrc(df, chi_square)))
    left = freedom - df + 1
    return ChiSquare(chi_square, df, float(fdtrc(df, left, chi_square * left / (freedom * df))))


def _proportional(model: Model, fit: CoxFit) -> list[ChiSquare]:
    """A test for each factor, and then one for all."""
    size = len(fit.coef)
    groups = [*(list(factor.columns) for factor in model.factors), list(range(size))]
    if model.clusters is None:
        return [_tested(x, len(group), model) for x, group in zip(fit.drift(groups), groups, strict=True)]
    changing = list(range(size))
    while changing:
        try:
            split = late_against_early(model.spells, model.x, model.clusters, EARLY_MONTHS, changing)
            break
        except NoFit as failure:  # a factor with a level that has no stop in one of the two spans
            at_fault = model.factors_of([c if c < size else changing[c - size] for c in failure.columns])
            rest = [c for c in changing if not any(c in factor.columns for factor in at_fault)]
            changing = rest if len(rest) < len(changing) else []
    return [
        _tested(
            split.wald([size + changing.index(c) for c in group]) if set(group) <= set(changing) else nan,
            len(group),
            model,
        )
        for group in groups
    ]


def _term(factor: Factor, model: Model, fit: CoxFit, drift: ChiSquare, confidence: float) -> Term:
    covariate, spread = factor.covariate, deviate(confidence, _freedom(model))

    def counted(level: int) -> Ratio:
        number = model.number * (covariate.values == level) if covariate.levels else model.number
        name = covariate.levels[level] if covariate.levels else ""
        return Ratio(name, float(number.sum()), float(number[model.spells.stopped].sum()))

    ratios = []
    for column, level in zip(factor.columns, factor.compared or [0], strict=True):
        coef, se = float(fit.coef[column]), float(fit.se[column])
        if not (se > 0 and abs(coef) + spread * se < log(_LARGEST_LIMIT)):
            raise bad_input(
                "hazards-ratio-too-large",
                "The ratio for {heading} is too large or too uncertain to mean anything. If it is a number, "
                "use bands or a smaller unit; otherwise use fewer groups or fewer factors.",
                heading=quoted(factor.name),
            )
        lower, upper = exp(coef - spread * se), exp(coef + spread * se)
        p = _tested((coef / se) ** 2, 1, model).p
        ratios.append(
            replace(counted(level), ratio=exp(coef), lower=lower, upper=upper, p=p, coef=coef, se=se)
        )
    return Term(
        factor.name,
        counted(factor.reference) if covariate.levels else None,
        tuple(ratios),
        _tested(fit.wald(factor.columns), len(ratios), model),
        drift,
        covariate.type == "date",
        tuple(_about_factor(factor, drift)),
    )


def _about_factor(factor: Factor, drift: ChiSquare) -> Iterator[str]:
    name, values = quoted(factor.name), factor.covariate.values
    small = factor.covariate.type == "number" and values.min() >= 0 and values.max() <= _FEW_CODES
    if small and not (values % 1).any() and len(np.unique(values)) > 2:
        yield Message(
            "hazards-slope-of-codes",
            "{heading} is taken as an amount, with one ratio for each step of 1. If its numbers are codes, use the "
            "setting {advice}",
            heading=name,
            advice=setting("reference", f"{values.min():g}", factor.name),
        )
    if drift.p < _SIGNIFICANT:
        yield Message(
            "hazards-not-proportional",
            "The effect of {heading} seems to change with the month of use, so its ratio is an average. Show its "
            "curves too.",
            heading=name,
        )


def _about_blanks(model: Model) -> str:
    if not model.blank:
        return ""
    counts = (joined(": ", [quoted(name), f"{number:.0f}"]) for name, number in model.blank.items())
    return Message(
        "hazards-blanks",
        "{n:,.0f} episode is left out of the model, because a value is blank or cannot be read ({counts}).",
        "{n:,.0f} episodes are left out of the model, because a value is blank or cannot be read ({counts}).",
        n=model.left_out,
        counts=joined("; ", counts),
    )


def _warnings(model: Model) -> Iterator[str]:
    if model.stops < (needed := _STOPS_A_COEFFICIENT * model.x.shape[1]):
        yield Message(
            "hazards-few-stops",
            "The model needs about {needed:,} stops, and has {stops:,.0f}, so its ratios are unstable. Use fewer "
            "factors or groups.",
            needed=needed,
            stops=model.stops,
        )
    if _freedom(model) < inf:
        yield Message(
            "hazards-rough-clusters",
            "There are only {clusters} clusters, so the limits are rough. Limits and tests use t and F.",
            clusters=model.cluster_count,
        )
