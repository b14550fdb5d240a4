"""The month and the reason that stand out in a life table by more than chance would explain."""

from dataclasses import dataclass

import numpy as np

from xl_usefx.core.lifetable import LifeTable


@dataclass(frozen=True)
class Peak:
    month: int
    risk: float  # of stopping in it, for a woman who reached it
    usual: float  # the same, in the other months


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
    p = 2 * _chance_of(worth * stops[first], worth * stops[second], 0.5)
    if first == "other" or p >= 1 - table.confidence:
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
