"""Confidence limits of a cumulative rate."""

from math import inf
from statistics import NormalDist

import numpy as np

from xl_usefx.core.arrays import Floats, ratio
from xl_usefx.messages import bad_input

CONFIDENCE = 0.95


def tail(confidence: float) -> float:
    """The chance left beyond each limit."""
    if not 0 < confidence < 1:
        raise bad_input(
            "confidence-range",
            "{name} is {confidence:g}, but must lie between 0 and 1. For 95% write 0.95.",
            confidence=confidence,
            name="confidence",
        )
    return (1 - confidence) / 2


def normal_deviate(confidence: float) -> float:
    """1.96 for 0.95."""
    return -NormalDist().inv_cdf(tail(confidence))


def deviate(confidence: float, degrees_of_freedom: float) -> float:
    """Student's, which is the normal one where the degrees of freedom are infinite."""
    if degrees_of_freedom == inf:
        return normal_deviate(confidence)
    from xl_usefx.core.special import stdtrit

    return -float(stdtrit(degrees_of_freedom, tail(confidence)))


def log_log_limits(
    rate: Floats, se: Floats, women: Floats, confidence: float, degrees_of_freedom: float = inf
) -> tuple[Floats, Floats]:
    """Limits that are symmetric in log(−log(1 − rate)), and so stay between 0 and 1.

    At a rate of 0 or 1 the standard error is 0 and says nothing. There the limits are the exact
    binomial ones for none, or all, of `women`.
    """
    inside = (rate > 0) & (rate < 1)
    safe = np.where(inside, rate, 0.5)
    hazard = -np.log1p(-safe)
    spread = np.exp(np.minimum(deviate(confidence, degrees_of_freedom) * se / ((1 - safe) * hazard), 300))
    all_of_them = tail(confidence) ** ratio(1, women, np.inf)
    lower = np.where(inside, -np.expm1(-hazard / spread), np.where(rate > 0, all_of_them, 0.0))
    upper = np.where(inside, -np.expm1(-hazard * spread), np.where(rate > 0, 1.0, 1 - all_of_them))
    return lower, upper
