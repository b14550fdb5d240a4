"""Who conceives and who is left: the appendix of Potter, McCann and Sakoda (1970), for any population.

These describe women whether or not a study still follows them, so a population's losses play no part.
"""

from dataclasses import dataclass
from math import exp, inf, log, log1p, nan, sqrt

import numpy as np

from xl_usefx.core.arrays import Floats
from xl_usefx.core.checks import check_chance, check_whole
from xl_usefx.core.models.population import Population
from xl_usefx.core.models.protection import chances_unprotected, log_chances_unprotected
from xl_usefx.core.models.roots import bisect
from xl_usefx.messages import bad_input

# Two shares that differ by less than this part of themselves may differ by rounding alone.
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Moments:
    """Natural fecundability, before contraception reduces it, among some women. NaN if there are none."""

    mean: float
    sd: float


def among_not_pregnant(population: Population, months: int = 0, effectiveness: float = 0.0) -> Moments:
    """Fecundability among the women who have gone `months` without conceiving (tables 1 and 2)."""
    selection = population.selection
    log_weights = _log_not_pregnant(population, months, effectiveness)
    if (greatest := log_weights.max()) == -inf:
        return Moments(nan, nan)
    weights = np.exp(log_weights - greatest)
    weights /= weights.sum()
    means = selection.mean[: months + 1]
    mean = float(means[-1] + weights @ (means - means[-1]))  # exact where all women are alike
    return Moments(mean, sqrt(weights @ (selection.variance[: months + 1] + (means - mean) ** 2)))


def modal_fecundability(population: Population, months: int = 0, effectiveness: float = 0.0) -> float:
    """The commonest fecundability among the same women. NaN where no single one is commonest."""
    return population.mode(months, _residual(months, effectiveness))


def among_conceiving(population: Population, month: int, effectiveness: float = 0.0) -> Moments:
    """Fecundability among the women who conceive in ordinal month `month`."""
    check_whole(month, "month", least=1)
    if _residual(month, effectiveness) * population.selection.mean[0] == 0:
        return Moments(nan, nan)
    return among_not_pregnant(population.first_to_conceive(), month - 1, effectiveness)


def conceiving_in_month(population: Population, month: int, effectiveness: float = 0.0) -> float:
    """The share of all who start that conceive in ordinal month `month`: the appendix's P(k | c)."""
    check_whole(month, "month", least=1)
    waiting = np.exp(_log_not_pregnant(population, month - 1, effectiveness))
    return (1 - effectiveness) * float(waiting @ population.selection.mean[:month])


def relative_frequency(
    population: Population,
    fecundability: float,
    months: int = 0,
    effectiveness: float = 0.0,
    standard: float = 0.01,
) -> float:
    """Among women not pregnant after `months`, those of one fecundability to each of `standard` (table 3)."""
    residual = _residual(months, effectiveness)

    def log_frequency(risk: float, name: str) -> float:
        if not 0 < risk < 1:
            raise bad_input(
                "not-between-0-and-1",
                "{name} is {risk:g}, but must lie between 0 and 1.",
                name=name,
                risk=risk,
            )
        return population.log_frequency(risk) + months * log1p(-residual * risk)

    if (log_standard := log_frequency(standard, "standard")) == -inf:
        raise bad_input(
            "no-such-standard",
            "No woman has a fecundability of {standard:g}. Choose another standard.",
            standard=standard,
        )
    with np.errstate(over="ignore"):
        return float(np.exp(log_frequency(fecundability, "fecundability") - log_standard))


def conceiving(
    population: Population, months: int, effectiveness: float = 0.0, unprotected_months: int = 0
) -> float:
    """The share who conceive within `months`, of women who first went `unprotected_months` without (table 4).

    NaN if no woman goes so long.
    """
    residual = _residual(months, effectiveness)
    shares = _conceiving_unprotected(population, months, unprotected_months)
    return min(float(chances_unprotected(months, residual) @ shares), 1.0)


def implied_effectiveness(
    population: Population, rate: float, months: int, unprotected_months: int = 0
) -> float:
    """The effectiveness at which `conceiving` is `rate`. NaN where a range of them give that rate."""
    check_chance(rate, "rate")
    check_whole(months, "months", least=1)
    shares = _conceiving_unprotected(population, months, unprotected_months)
    most = float(shares[-1])
    if rate > most * (1 + _ROUNDING):
        raise bad_input(
            "no-effectiveness",
            "No effectiveness gives a rate of {rate:.6g} per 100: even with no contraception, "
            "{most:.6g} per 100 of this population conceive by month {months}. Give a lower rate, or "
            "a more fecund population.",
            months=months,
            rate=100 * rate,
            most=100 * most,
        )
    if not most > 0:
        return nan
    if rate == 0:
        return 1.0

    def rate_at(residual: float) -> float:
        return float(chances_unprotected(months, residual) @ shares)

    # No more than months × residual × the mean risk can conceive, which bounds the residual from below.
    least = min(log(rate) - log(months * shares[1]), 0)
    residual = 1.0 if rate >= most else exp(bisect(lambda value: rate_at(exp(value)) < rate, least, 0))
    return 1 - residual if rate - rate_at(0.999 * residual) > _ROUNDING * rate else nan


def _residual(months: int, effectiveness: float) -> float:
    check_whole(months, "months")
    check_chance(effectiveness, "effectiveness")
    return 1 - effectiveness


def _log_not_pregnant(population: Population, months: int, effectiveness: float) -> Floats:
    """The women not pregnant after `months`, split by how many of those months went unprotected."""
    chances = log_chances_unprotected(months, _residual(months, effectiveness))
    return chances + population.selection.log_share[: months + 1]


def _conceiving_unprotected(population: Population, months: int, earlier: int) -> Floats:
    """Of the women left after `earlier` months, the share who conceive in 0, 1 … `months` more."""
    check_whole(earlier, "unprotected_months")
    log_shares = population.selection.log_share[earlier : earlier + months + 1]
    if log_shares[0] == -inf:
        return np.full(months + 1, nan)
    shares: Floats = np.abs(np.expm1(log_shares - log_shares[0]))
    return shares
