"""Fitting a beta population to the months that women took to conceive.

Of the women of beta(a, b) who enter month t, the share a / (a + b + t − 1) conceive in it. The likelihood
is a product over months, so a woman counts only while she is observed: late entry and censoring need no more.
"""

from dataclasses import dataclass, replace
from math import exp, log, nan, sqrt

import numpy as np

from xl_usefx.core.arrays import Floats, ratio
from xl_usefx.core.checks import check_word
from xl_usefx.core.counts import Counts
from xl_usefx.core.design import Sample, Term
from xl_usefx.core.lifetable import UNEXPOSED, Exposure
from xl_usefx.core.models.population import Beta, Points, Population
from xl_usefx.core.models.roots import bisect
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, sentences

# Where a + b is looked for. At the low end women are all either certain to conceive or sterile; at the high
# end they are all alike.
_LEAST_SIZE, _MOST_SIZE, _STEP = 1e-3, 1e5, 0.75
_LOG_SIZES: list[float] = np.arange(log(_LEAST_SIZE), log(_MOST_SIZE) + _STEP, _STEP).tolist()
# Twice the gain in log-likelihood that women who are all alike would pass in 5% of studies. It is the 10%
# point of chi-squared, as half of such studies gain nothing.
_CLEAR_GAIN = 2.7055
_LEAST_B = 1e-6

_USE_LIKELIHOOD = Message("use-likelihood", "For method, write likelihood.")
_NO_CONVERGENCE = Message(
    "no-convergence",
    "The fit does not converge: no beta population gives these data. Pregnancies fall off too"
    " sharply after the first month observed, or the early months are missing. Use GROSSRATE,"
    " which needs no model.",
)


@dataclass(frozen=True)
class Fit:
    """Where the data show no clear sign that women differ, a and b are NaN and `mean` is everyone's risk."""

    mean: float
    log_likelihood: float
    mean_se: float = nan
    a: float = nan
    b: float = nan
    a_se: float = nan
    b_se: float = nan

    @property
    def women_differ(self) -> bool:
        return self.a > 0

    @property
    def population(self) -> Population:
        """What was fitted, for the other models."""
        return Beta(self.a, self.b) if self.women_differ else Points([1], [self.mean])


def fit_by_likelihood(counts: Counts, exposure: Exposure = "whole", sample: Sample | None = None) -> Fit:
    """Maximum likelihood, with standard errors from the observed information.

    Every status but pregnancy censors. With "whole" exposure a woman censored in a month went through it
    without conceiving; with "half", through half of it. Where `counts` is the tally of a `sample`, the
    errors allow for its design.
    """
    months = _Months.of(counts, exposure, sample)
    a, b = months.likeliest()
    if not months.show_differences(a, b):
        return replace(months.all_alike(), mean_se=months.error_of_one_risk(a, b))
    size, information = a + b, months.information(a, b)
    if size < _LEAST_SIZE or b < _LEAST_B or np.linalg.eigvalsh(information).min() <= 0:
        raise UsefxError(_NO_CONVERGENCE)
    sizes = size + months.before
    covariance = months.covariance(
        information, a / sizes, np.array([sizes - a, np.full_like(sizes, -a)]) / sizes**2
    )
    slope = np.array([b, -a]) / size**2
    a_se, b_se = map(sqrt, np.diag(covariance))
    return Fit(a / size, months.log_likelihood(a, b), sqrt(slope @ covariance @ slope), a, b, a_se, b_se)


def fit_by_moments(counts: Counts, sample: Sample | None = None) -> Fit:
    """Jain's method: match the mean and variance of the months to conception. It gives no standard errors."""
    months = _Months.of(counts, "whole", sample)
    censored = counts.with_status(status for status in counts.statuses if status != "pregnancy").sum()
    if censored or counts.late.any():
        fault = (
            Message(
                "moments-censored",
                "The method of moments needs every woman followed from month 1 until she conceives, but "
                "{n:,.6g} did not conceive.",
                n=censored,
            )
            if censored
            else Message(
                "moments-late",
                "The method of moments needs every woman followed from month 1 until she conceives, but "
                "{n:,.6g} entered late.",
                n=counts.late.sum(),
            )
        )
        raise UsefxError(sentences(fault, _USE_LIKELIHOOD))
    waited = months.before + 1
    mean = float(np.average(waited, weights=months.pregnant))
    variance = float(np.average((waited - mean) ** 2, weights=months.pregnant))
    beyond_chance = variance - mean * (mean - 1)
    if not months.show_differences(*months.likeliest()):
        return months.all_alike()
    if beyond_chance <= 0:
        raise UsefxError(
            sentences(
                Message(
                    "moments-no-beta",
                    "These women differ, but no beta population has their mean and variance.",
                ),
                _USE_LIKELIHOOD,
            )
        )
    a = 2 * variance / beyond_chance
    b = (mean - 1) * (a - 1)
    return Fit(a / (a + b), months.log_likelihood(a, b), a=a, b=b)


@dataclass(frozen=True, eq=False)
class _Months:
    """By month: the women who conceive in it, those who pass through it, and the months before it."""

    pregnant: Floats
    spared: Floats
    before: Floats
    exposure: Exposure
    sample: Sample | None

    @classmethod
    def of(cls, counts: Counts, exposure: Exposure, sample: Sample | None) -> "_Months":
        check_word(exposure, "exposure", list(UNEXPOSED))
        pregnant = counts.stopping("pregnancy")
        if not pregnant.any():
            raise bad_input(
                "nothing-to-fit",
                "No woman in the data conceived, so there is nothing to fit. Check the statuses.",
            )
        censored = counts.with_status(status for status in counts.statuses if status != "pregnancy")
        spared = counts.staying + (1 - UNEXPOSED[exposure]) * censored
        return cls(pregnant, spared, np.arange(float(counts.months)), exposure, sample)

    def all_alike(self) -> Fit:
        pregnant, spared = float(self.pregnant.sum()), float(self.spared.sum())
        exposed = pregnant + spared
        log_likelihood = sum(number * log(number / exposed) for number in (pregnant, spared) if number)
        return Fit(pregnant / exposed, log_likelihood)

    def error_of_one_risk(self, a: float, b: float) -> float:
        """Women may differ though a small study cannot show it, and then one risk is below their mean.

        So this is the error of the likeliest beta's mean, together with the gap between that mean and the one risk.
        """
        mean, fall = a / (a + b), 1 / (1 + self.before / (a + b))
        risk = mean * fall
        slopes = np.array([fall, -risk * fall * self.before])  # by the mean, and by 1 / (a + b)
        information = (slopes * ratio(self.pregnant + self.spared, risk * (1 - risk))) @ slopes.T
        if not self.spared.any():
            return 0.0
        return sqrt(
            max(self.covariance(information, risk, slopes)[0, 0], 0) + (mean - self.all_alike().mean) ** 2
        )

    def covariance(self, information: Floats, risk: Floats, slopes: Floats) -> Floats:
        """Of two parameters, given each month's risk and its slope by each. For a sample it is the sandwich."""
        inverse: Floats = np.linalg.pinv(information, hermitian=True)
        if (sample := self.sample) is None:
            return inverse
        passing, pregnant = -ratio(1, 1 - risk), sample.ends("pregnancy")
        leaving = np.where(pregnant, 1 / risk[:, None], (1 - UNEXPOSED[self.exposure]) * passing[:, None])
        terms = (Term(slope * passing, slope[:, None] * leaving, np.ones(len(risk))) for slope in slopes)
        scores = np.column_stack([sample.scores([term], len(risk)) for term in terms])
        return inverse @ sample.covariance(scores) @ inverse

    def likeliest(self) -> tuple[float, float]:
        """a and b. The whole range of a + b is surveyed first, in case the likelihood has two peaks."""
        best = max(_LOG_SIZES, key=lambda size: self.log_likelihood(*self.best_split(exp(size))))
        return self.best_split(exp(bisect(self.gains_with_size, best - _STEP, best + _STEP)))

    def show_differences(self, a: float, b: float) -> bool:
        """Whether beta(a, b) fits clearly better than one risk for all."""
        gain = 2 * (self.log_likelihood(a, b) - self.all_alike().log_likelihood)
        worth = 1 if self.sample is None else self.sample.worth
        return gain * worth > _CLEAR_GAIN and a + b < _MOST_SIZE

    def log_likelihood(self, a: float, b: float) -> float:
        odds = a / (b + self.before)
        return -float(self.pregnant @ np.log1p(1 / odds) + self.spared @ np.log1p(odds))

    def best_split(self, size: float) -> tuple[float, float]:
        """The likeliest a and b that add up to `size`. The log-likelihood is concave in a."""
        pregnancies = self.pregnant.sum()
        a = bisect(lambda a: pregnancies > a * (self.spared @ (1 / (size - a + self.before))), 0, size)
        return a, size - a

    def gains_with_size(self, log_size: float) -> bool:
        a, b = self.best_split(exp(log_size))
        return bool((self.spared * a / (b + self.before) - self.pregnant) @ (1 / (a + b + self.before)) > 0)

    def information(self, a: float, b: float) -> Floats:
        shared = (self.pregnant + self.spared) @ (a + b + self.before) ** -2.0
        own = [self.pregnant.sum() / a**2, self.spared @ (b + self.before) ** -2.0]
        information: Floats = np.diag(own) - shared
        return information
