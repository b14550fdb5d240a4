"""What stands out in a study by more than chance, or the women out of sight, would explain."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np

from xl_usefx.core.compare.differences import Difference
from xl_usefx.core.compare.groups import Standing
from xl_usefx.core.lifetable import HELD_BACK_BELOW, Estimate, LifeTable
from xl_usefx.core.statuses import ALL
from xl_usefx.reading.vocabulary.ordinal import months_later
from xl_usefx.study.comparing import comparison_of
from xl_usefx.study.sight import Sight, sight_of
from xl_usefx.study.study import Study


@dataclass(frozen=True)
class Peak:
    month: int
    risk: float  # of stopping in it, for a woman who reached it
    usual: float  # the same, in the other months


@dataclass(frozen=True)
class Trend:
    since: date  # the first day of the recent starters
    earlier: Estimate
    recent: Estimate
    apart: bool  # by more than chance
    sure: bool  # and whatever became of the women out of sight


def peak_month(table: LifeTable, month: int) -> Peak | None:
    """The month, up to this one, with the highest risk of stopping. The test allows for the number of months."""
    stops, exposed = table.counts.stopping()[: table.months][:month], table.exposed()[:month]
    if len(stops) < 2 or not stops.any():
        return None
    top, worth = int(np.argmax(stops / exposed)), _worth(table, month)
    others = stops.sum() - stops[top]
    p = len(stops) * _chance_of(worth * stops[top], worth * others, exposed[top] / exposed.sum())
    if p >= 1 - table.confidence:
        return None
    return Peak(top + 1, float(stops[top] / exposed[top]), float(others / (exposed.sum() - exposed[top])))


def leading_reason(table: LifeTable, month: int) -> tuple[str, float] | None:
    """The reason with the most stops up to a month, and its share of them.

    It must beat the next in a two-sided sign test, which allows for having picked the largest (Gutmann and Maymin
    1987). "other" names no reason, so it cannot lead.
    """
    stops = {reason: float(table.counts.stopping(reason)[:month].sum()) for reason in table.counts.reasons}
    if len(stops) < 2:
        return None
    first, second, *_ = sorted(stops, key=lambda reason: -stops[reason])
    worth = _worth(table, month)
    if (
        first == "other"
        or 2 * _chance_of(worth * stops[first], worth * stops[second], 0.5) >= 1 - table.confidence
    ):
        return None
    return first, stops[first] / sum(stops.values())


def _chance_of(these: float, others: float, share: float) -> float:
    """That so many stops or more are of one sort, if each has this chance of it."""
    from xl_usefx.core.special import betainc

    return float(betainc(these, others + 1, share)) if these else 1.0


def _worth(table: LifeTable, month: int) -> float:
    """How many separate women a counted woman is worth, where there are weights or clusters."""
    plain = LifeTable(table.counts, table.exposure).continuation().at(month).se
    own, rows = table.continuation().at(month).se, table.observed.sum() / table.counts.entering.sum()
    return float(min(rows, (plain / own) ** 2) if own > 0 else rows)


def trend_at(study: Study, month: int) -> Trend | None:
    """The later half of the starters against the earlier half, of those who had time to reach a month."""
    if study.episodes.timeline is None or study.cutoff is None:
        return None
    last = months_later(study.cutoff, -month).toordinal()
    days = study.episodes.dates.start.day[study.chosen]
    if not (days := days[days <= last]).size:
        return None
    since = date.fromordinal(int(np.median(days))).replace(day=1)
    halves = {
        "recent": _started(study, since.toordinal(), last),
        "earlier": _started(study, 0, since.toordinal() - 1),
    }
    if not all(_has_rate(half, month) for half in halves.values()):
        return None
    comparison = comparison_of(study, halves, "continuation", ALL, month)
    gap = comparison.pairs(together=False)["recent", "earlier"]
    worse, better = sorted(halves, key=lambda name: comparison.estimates[name].rate)
    sure = (
        gap.apart
        and _margin(gap) > _fall_and_rise(halves[better], month)[0] + _fall_and_rise(halves[worse], month)[1]
    )
    return Trend(since, comparison.estimates["earlier"], comparison.estimates["recent"], gap.apart, sure)


def _started(study: Study, first: int, last: int) -> Study:
    days = study.episodes.dates.start.day[study.chosen]
    chosen = study.chosen[(days >= first) & (days <= last)]
    return study._narrowed(chosen, "", lambda other: _started(other, first, last))


def furthest_apart(
    study: Study, sight: Sight | None, groups: Mapping[str, Study], month: int
) -> dict[str, Standing]:
    """The group that is most clearly apart from the rest, with allowance for their number; of two, the lower.

    After it come the others on its side. A very low group pulls the rest down, and makes others look high.
    """
    groups = {name: group for name, group in groups.items() if _has_rate(group, month)}
    if len(groups) < 2:
        return {}
    standings = comparison_of(study, groups, "continuation", ALL, month).standings()
    apart = [
        name for name, each in standings.items() if each.apart and (len(groups) > 2 or each.gap.upper < 0)
    ]
    if not apart:
        return {}
    apart.sort(key=lambda name: -_margin(standings[name].gap))
    below, whole = standings[apart[0]].gap.difference < 0, _fall_and_rise(study, month, sight)

    def is_sure(name: str) -> bool:
        gap, share = standings[name].gap, groups[name].counts().women / study.counts().women
        own = _fall_and_rise(groups[name], month)
        rest = [max(of_all - share * its, 0) / (1 - share) for of_all, its in zip(whole, own, strict=True)]
        return (gap.difference < 0) == below and _margin(gap) > (
            own[1] + rest[0] if below else own[0] + rest[1]
        )

    return {name: standings[name] for name in apart if is_sure(name)} if is_sure(apart[0]) else {}


def _has_rate(study: Study, month: int) -> bool:
    return len(study.chosen) > 0 and study.life_table().continuation().at(month).resting_on >= HELD_BACK_BELOW


def _margin(gap: Difference) -> float:
    """How much of a difference is left when chance is allowed for."""
    return max(gap.lower, -gap.upper)


def _fall_and_rise(study: Study, month: int, sight: Sight | None = None) -> tuple[float, float]:
    """How far continuation falls if the women out of sight all stopped, and how far it rises if all continued."""
    if not (sight := sight or sight_of(study)) or not (sight.blind or sight.women):
        return 0.0, 0.0
    found = sight.range_at(month)
    lowest = found.lowest.rate if found.lowest.known else 0.0
    return max(found.counted.rate - lowest, 0.0), max(found.highest.rate - found.counted.rate, 0.0)
