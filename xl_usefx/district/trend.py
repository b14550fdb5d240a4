"""Whether women who started later continue longer: a figure for each period of starting, and a test."""

from dataclasses import dataclass
from datetime import date
from math import erfc, exp, nan, sqrt
from typing import Literal

import numpy as np

from xl_usefx.core.arrays import Ints
from xl_usefx.core.confidence import normal_deviate
from xl_usefx.core.cox import Clusters, NoFit, Spells, cox
from xl_usefx.core.lifetable import UNEXPOSED, LifeTable
from xl_usefx.core.likely import Likely, likely
from xl_usefx.core.statuses import ALL
from xl_usefx.district.counting import Spans, Stops, clinics_heading, only
from xl_usefx.district.joining import NOT_BY_QUARTER, District
from xl_usefx.district.lines import months_of
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message
from xl_usefx.reading.grid.cells import numbered_together
from xl_usefx.reading.vocabulary.ordinal import months_later
from xl_usefx.study.likely import likely_of, rules_of, tallies_of, uncalled
from xl_usefx.study.sight import sight_of
from xl_usefx.study.silence import silence_of
from xl_usefx.study.study import Study

Length = Literal["year", "quarter", "month"]
LENGTHS: dict[Length, int] = {"year": 12, "quarter": 3, "month": 1}
HEADINGS = (
    "period",
    "episodes",
    "rate",
    "lower",
    "upper",
    "complete",
    "ratio",
    "ratio_lower",
    "ratio_upper",
    "p",
)
TESTED_MONTHS = 12
_FEWEST_STOPS = 10
HIDDEN = Message(
    "trend-hidden", "We cannot tell. The women out of sight could hide a change, or make one appear."
)
_NO_DATES = Message(
    "trend-no-dates", "A trend needs the date on which each woman started, and this data has none."
)


@dataclass(frozen=True)
class Period:
    name: str  # as "2024", "2024-Q1" or "2024-03"
    found: Likely
    rate: float  # the likely figure; where the method is not known, the ordinary rate
    lower: float
    upper: float
    complete: bool  # each woman has had the time to reach the month


@dataclass(frozen=True)
class Change:
    """The hazard ratio for starting a year later, within methods and clinics."""

    ratio: float
    lower: float
    upper: float
    p: float
    sure: bool = True  # False if the women out of sight could hide a change, or make one

    @property
    def side(self) -> int:
        """1 if later starters stop more, -1 if they stop less, and 0 if it could be chance."""
        return (self.lower > 1) - (self.upper < 1)


def periods_of(study: Study, length: Length, month: int) -> list[Period]:
    everyone = uncalled(study)
    if not (sight := sight_of(everyone)):
        raise UsefxError(_NO_DATES)
    if length == "month" and isinstance(study, District) and study.has_shares:
        raise UsefxError(NOT_BY_QUARTER)
    start, months = sight.episodes.dates.start, LENGTHS[length]
    period = np.where(start.given, months_of(start.day) // months * months, -1)
    waiting = sight.going & (sight.highest_months <= month)
    periods = []
    for first in np.unique(period[period >= 0]).tolist():
        own, year = everyone.chosen[period == first], first // 12
        found = likely_among(study, own, month)
        name = {"year": f"{year}", "quarter": f"{year}-Q{first % 12 // 3 + 1}"}.get(length)
        complete = not waiting[period == first].any()
        rate = _ordinary_rate(everyone, own, month) if found.case == "range" else found.figure
        # If all who had one method have stopped, that says nothing of the women who are still to reach the month.
        rates = (rate, found.lower, found.upper) if complete or found.estimate.entering else (nan, nan, nan)
        periods.append(Period(name or f"{year}-{first % 12 + 1:02}", found, *rates, complete))
    return periods


def likely_among(study: Study, chosen: Ints, month: int) -> Likely:
    """Of some episodes of `uncalled(study)`. From tallies alone, so that share files give the same limits."""
    if study.episodes.surveyed:
        return likely_of(only(uncalled(study), chosen), month)
    return likely(tallies_of(study, chosen), month, rules_of(study.settings))


def _ordinary_rate(everyone: Study, chosen: Ints, month: int) -> float:
    silence = silence_of(everyone)
    counts = silence.recorded.counts(chosen[silence.in_recorded[chosen]])
    return LifeTable(counts, everyone.settings.exposure).continuation().at(month).rate


def halves_of(study: Study, month: int) -> tuple[date, Likely, Likely] | None:
    """Of those who had time to reach a month: the day on which the later half begins, the earlier, and the later."""
    everyone = uncalled(study)
    if study.cutoff is None:
        return None
    days = everyone.episodes.dates.start.day[everyone.chosen]
    if isinstance(study, District) and study.has_shares:
        last, step = months_of(np.array([months_later(study.cutoff, -month - 1).toordinal()]))[0], 3
        had_time = (days > 0) & (months_of(days) // 3 * 3 + 1 <= last)
    else:
        had_time, step = (days > 0) & (days <= months_later(study.cutoff, -month).toordinal()), 1
    if not had_time.any():
        return None
    middle = date.fromordinal(int(np.median(days[had_time])))
    since = date(middle.year, (middle.month - 1) // step * step + 1, 1)
    later = days >= since.toordinal()
    earlier, recent = (
        likely_among(study, everyone.chosen[had_time & half], month) for half in (~later, later)
    )
    return (
        (since, earlier, recent)
        if all(each.known and not each.held_back for each in (earlier, recent))
        else None
    )


def change_of(study: Study) -> Change | None:
    """None where there are no dates, too few stops that the records can show, or only one quarter."""
    everyone = uncalled(study)
    if everyone.episodes.timeline is None:
        return None
    heading = clinics_heading(everyone)
    stops = Stops(everyone, everyone.by(heading) if heading else {ALL: everyone}, TESTED_MONTHS)
    change = _fitted(stops, stops.usual)
    if change and (spans := stops.if_silence_is_a_stop):
        other = _fitted(stops, spans)
        sure = other is not None and other.side == change.side
        return Change(change.ratio, change.lower, change.upper, change.p, sure)
    return change


def _fitted(stops: Stops, spans: Spans) -> Change | None:
    """By her quarter of starting, which is all that a share file gives."""
    episodes = stops.everyone.episodes
    start, entry = episodes.dates.start, 0 * spans.month if episodes.entry is None else episodes.entry
    kept = np.flatnonzero(spans.counted & start.given & (entry < TESTED_MONTHS))
    month, stopped = spans.month[kept], spans.stopped[kept] & (spans.month[kept] <= TESTED_MONTHS)
    if stops.women[kept][stopped].sum() < _FEWEST_STOPS:
        return None
    # Recent starters are withdrawn part of the way through a month. To count all of it would make them look
    # better, so a part of each leaves in the month before.
    unexposed = UNEXPOSED[stops.everyone.settings.exposure] * (~stopped & (month <= TESTED_MONTHS))
    early = np.flatnonzero((unexposed > 0) & (month > entry[kept] + 1))
    part, stopped = np.append(1 - unexposed, unexposed[early]), np.append(stopped, stopped[early])
    kept, month = np.append(kept, kept[early]), np.append(np.minimum(month, TESTED_MONTHS), month[early] - 1)
    stratum = numbered_together([stops.group[kept], stops.methods.codes[kept]])
    sample, women = episodes.sample if episodes.surveyed else None, part * stops.women[kept]
    weight = women if episodes.design.weight is None else part * episodes.design.weight[kept]
    spells = Spells(month, stopped, entry[kept], stratum, weight, women)
    try:
        fit = cox(
            spells,
            months_of(start.day[kept])[:, None] // 3 / 4,
            None if sample is None else Clusters(sample.cluster[kept], sample.design.copies),
        )
    except NoFit:
        return None
    coef, se = float(fit.coef[0]), float(fit.se[0])
    reach = min(normal_deviate(stops.everyone.settings.confidence) * se, 100)
    return (
        Change(exp(coef), exp(coef - reach), exp(coef + reach), erfc(abs(coef) / se / sqrt(2)))
        if se > 0
        else None
    )


def change_in_words(change: Change | None) -> tuple[str, str]:
    """Whether later starters do better, and by how much."""
    if change is None:
        return Message(
            "trend-too-few", "We cannot tell. The records show too few stops, or too short a time."
        ), ""
    if not change.sure:
        return HIDDEN, ""
    if change.side < 0:
        return Message("trend-better", "Yes."), Message(
            "trend-risk-fell",
            "For the same method, the risk of stopping in the first year fell by about {share:.0%} a year "
            "(probably {least:.0%} to {most:.0%}).",
            share=1 - change.ratio,
            least=max(1 - change.upper, 0.01),
            most=1 - change.lower,
        )
    if change.side > 0:
        return Message("trend-worse", "No, they do worse."), Message(
            "trend-risk-rose",
            "For the same method, the risk of stopping in the first year rose by about {share:.0%} a year "
            "(probably {least:.0%} to {most:.0%}).",
            share=change.ratio - 1,
            least=max(change.lower - 1, 0.01),
            most=change.upper - 1,
        )
    return Message("trend-none", "There is no clear change."), Message(
        "trend-risk-between",
        "For the same method, the risk of stopping in the first year may have fallen by up to {fall:.0%} a year, "
        "or risen by up to {rise:.0%}.",
        fall=max(1 - change.lower, 0.01),
        rise=max(change.upper - 1, 0.01),
    )
