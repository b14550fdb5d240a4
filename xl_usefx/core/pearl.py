"""Pregnancies per 100 woman-years, and the other measures of Potter (1963)."""

from dataclasses import dataclass
from math import isnan, nan, sqrt

import numpy as np

from xl_usefx.core.confidence import CONFIDENCE, deviate, normal_deviate, tail
from xl_usefx.core.design import Term
from xl_usefx.core.lifetable import UNEXPOSED, LifeTable
from xl_usefx.core.linearised import SampleTable
from xl_usefx.messages import bad_input

UNITS_A_YEAR = {"months": 12, "cycles": 13, "days": 365.25, "years": 1}
# Potter (1963) finds the rate of a span stable only on this many woman-months, and prefers 2,000.
STABLE_MONTHS = 1_200
_PREGNANCY = "pregnancy"


@dataclass(frozen=True)
class Pearl:
    """Pregnancies per woman-year over a span of ordinal months. NaN where follow-up does not cover it."""

    first_month: int
    last_month: int
    pregnancies: float
    woman_months: float
    observed: float
    adjusted: float  # as if no woman had left but by pregnancy


def pearl(table: LifeTable, first_month: int = 1, last_month: int | None = None) -> Pearl:
    """The Pearl rate of a span; by default, to the end of follow-up."""
    last = max(table.counts.months, first_month) if last_month is None else last_month
    if not 1 <= first_month <= last:
        raise bad_input(
            "span-backwards",
            "The span runs backwards, from month {first_month} to {last}. Give the earlier month first.",
            first_month=first_month,
            last=last,
        )
    if first_month > table.months or (last > table.months and not table.all_stopped):
        return Pearl(first_month, last, 0.0, 0.0, nan, nan)
    counts, span = table.counts, slice(first_month - 1, min(last, table.months))
    unexposed = UNEXPOSED[table.exposure]
    woman_months = float((counts.entering - unexposed * (counts.entering - counts.staying))[span].sum())
    pregnancies = float(counts.stopping(_PREGNANCY)[span].sum())
    # Potter's F(m, n), whose numerator is misprinted as P(m) − P(n).
    protected = np.append(1.0, 1 - table.gross(_PREGNANCY).rate)
    conceiving = -np.diff(protected)[span]
    months_each = float((protected[span] - unexposed * conceiving).sum())
    adjusted = 12 * float(conceiving.sum()) / months_each if months_each > 0 else nan
    return Pearl(first_month, last, pregnancies, woman_months, 12 * pregnancies / woman_months, adjusted)


def pearl_limits(table: LifeTable, index: Pearl) -> tuple[float, float]:
    """Poisson limits. In a sample they are those of as many pregnancies as would give its variance."""
    worth = _worth(table, index) if isinstance(table, SampleTable) and index.woman_months else 1.0
    return poisson_limits(worth * index.pregnancies, worth * index.woman_months / 12, table.confidence)


def unweighted(table: LifeTable, index: Pearl) -> Pearl:
    """The same span with no sampling weights: the real pregnancies and woman-months that it rests on."""
    if not isinstance(table, SampleTable):
        return index
    return pearl(LifeTable(table.sample.rows, table.exposure), index.first_month, index.last_month)


def _worth(table: SampleTable, index: Pearl) -> float:
    """Of each unit of weight. A few pregnancies can show too little spread, so it is at most Kish's."""
    sample, last = table.units, min(index.last_month, table.months)
    within = np.arange(1, last + 1) >= index.first_month
    risk = index.pregnancies / index.woman_months
    leaving = sample.ends(_PREGNANCY) - risk * (1 - UNEXPOSED[table.exposure])
    scores = sample.scores([Term(-risk * within, np.outer(within, leaving), np.ones(last))], last)
    variance = float(sample.covariance(scores)[0, 0])
    if not variance > 0:
        return sample.worth
    widening = deviate(table.confidence, table.degrees_of_freedom) / normal_deviate(table.confidence)
    return min(sample.worth, index.pregnancies / variance / widening**2)


def poisson_limits(events: float, years: float, confidence: float = CONFIDENCE) -> tuple[float, float]:
    """Exact limits of events per woman-year."""
    from xl_usefx.core.special import gammainccinv, gammaincinv

    if not years > 0:
        raise bad_input("no-exposure", "There is no exposure, so there is no rate. Give an exposure above 0.")
    lower = float(gammaincinv(events, tail(confidence))) if events else 0.0
    return lower / years, float(gammainccinv(events + 1, tail(confidence))) / years


def interval_se(table: LifeTable, reason: str, month: int, interval: int) -> float:
    """Potter's formula 2: Greenwood's error of a gross rate, summed over intervals of several months."""
    curve, counts = table.gross(reason), table.counts
    if isnan(curve.at(month).rate):
        return nan
    month = min(month, table.months)
    surviving = np.append(1.0, 1 - curve.rate)
    if not surviving[month]:
        return 0.0
    dropping = counts.entering - counts.staying - counts.stopping(reason)
    total = 0.0
    for start in range(0, month, interval):
        end = min(start + interval, month)
        women = counts.entering[start] + (counts.late[start + 1 : end].sum() - dropping[start:end].sum()) / 2
        through = surviving[end] / surviving[start]
        total += (1 - through) / (women * through)
    se = float(surviving[month]) * sqrt(total)
    if isinstance(table, SampleTable) and se:  # a design changes it as much as it changes Greenwood's own
        se *= curve.at(month).se / LifeTable(counts, table.exposure).gross(reason).at(month).se
    return se
