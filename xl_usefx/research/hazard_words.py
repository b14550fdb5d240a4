"""How hazard ratios are named and explained, the same at a terminal, in a workbook and in a figure."""

from collections.abc import Callable
from dataclasses import replace
from itertools import count
from math import floor, isnan, log10

from xl_usefx.core.statuses import ALL, EITHER, label
from xl_usefx.languages.catalogues import filled
from xl_usefx.messages import Message, joined, listed, pasted, sentences, spoken
from xl_usefx.research.describing import may_show
from xl_usefx.research.hazards import EARLY_MONTHS, HazardRatios, Ratio, Term
from xl_usefx.research.out_of_sight import AS_LIKELY
from xl_usefx.study.privacy import Privacy

RATIO = Message("hazards-ratio", "Hazard ratio")
REFERENCE = Message("hazards-reference", "reference")
EPISODES = Message("hazards-episodes", "Episodes")
STOPS = Message("hazards-stops", "Stops")
FACTOR = Message("hazards-factor", "Factor")
P_PROPORTIONAL = Message("hazards-p-proportional", "p, change over time")
SMALLEST_P = 0.001


def title_of(found: HazardRatios, name: Callable[[str], str] = label) -> str:
    if found.out_of_sight is AS_LIKELY:
        return joined(
            " ",
            [title_of(replace(found, out_of_sight=""), name), Message("hazards-likely", "(likely ratios)")],
        )
    if found.reason == ALL:
        return Message("hazards-title", "Hazard ratios of stopping")
    return Message(
        "hazards-title-reason",
        "Hazard ratios of stopping: {reason}",
        reason=reasons_named(found.reason, name),
    )


def reasons_named(reason: str, name: Callable[[str], str]) -> str:
    return listed(map(name, reason.split(EITHER)))


def limits_heading(confidence: float) -> str:
    return Message("rates-limits", "{level:g}% limits", level=100 * confidence)


def unit_of(term: Term) -> str:
    """In place of a level, for a number."""
    if term.per_year:
        return Message("hazards-per-year", "per year")
    return Message("hazards-per-unit", "per 1 more")


def decimals_for(ratio: Ratio) -> int:
    """Enough to tell its limits apart, as for a slope that lies near 1."""
    return min(max(2, 1 - floor(log10(ratio.upper - ratio.lower)), -floor(log10(ratio.lower))), 6)


def _shown(ratio: Ratio, value: float) -> str:
    return filled(f"{{value:.{decimals_for(ratio)}f}}", {"value": value}, spoken())


def shown_ratio(ratio: Ratio) -> str:
    return _shown(ratio, ratio.ratio)


def shown_limits(ratio: Ratio) -> str:
    return f"{_shown(ratio, ratio.lower)}–{_shown(ratio, ratio.upper)}"


def shown_count(number: float) -> str:
    return filled("{number:,.0f}", {"number": number}, spoken())


def shown_number(number: float) -> str:
    return filled("{number:g}", {"number": number}, spoken())


def shown_p(p: float) -> str:
    if isnan(p):
        return "–"
    return "<" * (p < SMALLEST_P) + filled("{p:.3f}", {"p": max(p, SMALLEST_P)}, spoken())


def about_model(found: HazardRatios) -> str:
    """What the ratios rest on, and how their errors and checks were made."""
    size = Message(
        "hazards-model",
        "Cox's model of {episodes:,.0f} episodes with {stops:,.0f} stops. A ratio above 1 means more stopping.",
        episodes=found.episodes,
        stops=found.stops,
    )
    adjusted = Message("hazards-adjusted", "Each ratio is adjusted for the other factors.")
    return sentences(size, adjusted if len(found.terms) > 1 else "", about_strata(found), about_errors(found))


def about_strata(found: HazardRatios) -> str:
    strata = listed(map(pasted, found.strata), "and")
    return strata and Message("hazards-strata", "The model is stratified by {strata}.", strata=strata)


def about_errors(found: HazardRatios, source: str = "") -> str:
    """`source` is the mark of a reference, with a space before it."""
    if found.clusters:
        return Message(
            "hazards-by-cluster",
            "The model's errors are robust, by {n:,} clusters{source}.",
            n=found.clusters,
            source=source,
        )
    by_woman = Message("hazards-by-woman", "The model's errors are robust, by woman{source}.", source=source)
    return by_woman if found.robust else ""


def check_used(found: HazardRatios, source: str = "") -> str:
    if found.robust:
        return Message(
            "hazards-check-split",
            "Proportional hazards were checked by setting months 1 to {month} against the rest.",
            month=EARLY_MONTHS,
        )
    return Message(
        "hazards-check-score",
        "Proportional hazards were checked by the score test against log month{source}.",
        source=source,
    )


def about_check(found: HazardRatios) -> str:
    p = found.proportional.p
    if isnan(p):
        return sentences(
            check_used(found), Message("hazards-check-none", "Some factors have too few stops for it.")
        )
    return sentences(
        check_used(found), Message("hazards-check-all", "For all factors, p is {p}.", p=shown_p(p))
    )


def for_outsiders(found: HazardRatios, privacy: Privacy) -> HazardRatios:
    """With a number in place of each level that too few women share."""
    numbers = count(1)

    def named(ratio: Ratio) -> Ratio:
        if may_show(ratio.level, privacy):
            return ratio
        return replace(
            ratio, level=Message("report-group-withheld", "Group {number} (withheld)", number=next(numbers))
        )

    terms = (
        replace(
            term, reference=term.reference and named(term.reference), ratios=tuple(map(named, term.ratios))
        )
        for term in found.terms
    )
    return replace(found, terms=tuple(terms))
