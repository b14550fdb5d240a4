"""Tietze and Lewit's Appendix IV: errors and limits from a rate and its number of terminations alone."""

from math import floor, sqrt

from xl_usefx.messages import bad_input

# Paragraph 9, as printed: what to multiply a rate by, for its limits, when it rests on 1 to 10 terminations.
FACTORS = {
    1: (0.025, 5.60),
    2: (0.12, 3.60),
    3: (0.21, 2.90),
    4: (0.27, 2.55),
    5: (0.32, 2.32),
    6: (0.37, 2.17),
    7: (0.40, 2.06),
    8: (0.44, 1.96),
    9: (0.46, 1.89),
    10: (0.48, 1.83),
}
# With no termination, the upper limit is this many times the total rate per termination.
NONE_FACTOR = 3.7
# Paragraph 13: where more than this share were lost, terminations are reduced by the share lost.
TOLERATED_LOSS = 0.05


def short_se(rate: float, terminations: float, lost_share: float = 0.0) -> float:
    """The standard error of a rate per woman."""
    _check(rate, terminations)
    return rate * sqrt((1 - rate) / _reduced(terminations, lost_share)) if terminations else 0.0


def short_limits(
    rate: float,
    terminations: float,
    total_rate: float | None = None,
    total_terminations: float | None = None,
    lost_share: float = 0.0,
) -> tuple[float, float]:
    """About 95% limits, per woman. The totals, over all reasons, are needed only with no termination."""
    _check(rate, terminations)
    if not terminations:
        if not total_rate or not total_terminations:
            raise bad_input(
                "needs-totals",
                "With no terminations, the upper limit comes from all reasons together. Give total_rate "
                "and total_terminations, both above 0.",
            )
        return 0.0, min(NONE_FACTOR * total_rate / _reduced(total_terminations, lost_share), 1.0)
    whole = max(floor(_reduced(terminations, lost_share) + 0.5), 1)
    if whole in FACTORS:
        lower, upper = (rate * factor for factor in FACTORS[whole])
    else:
        margin = 2 * short_se(rate, terminations, lost_share)
        lower, upper = rate - margin, rate + margin
    return max(lower, 0.0), min(upper, 1.0)


def _reduced(terminations: float, lost_share: float) -> float:
    return terminations * (1 - lost_share) if lost_share > TOLERATED_LOSS else terminations


def _check(rate: float, terminations: float) -> None:
    if (rate > 0) != (terminations > 0):
        raise bad_input(
            "rate-against-terminations",
            "rate and terminations must both be 0, or both be above 0. Check the two numbers.",
        )
