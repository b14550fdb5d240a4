"""What stands in for `core/special.py` in a browser, which has no scipy. The tests hold it to scipy.

The incomplete beta and gamma functions are the continued fractions 8.17.22 and 8.9.2 of NIST's DLMF. Their leading
factors are written as Loader (2000) writes a binomial chance, which stays exact for large numbers of women.
"""

from collections.abc import Callable, Iterator
from itertools import count
from math import erfc, exp, expm1, inf, isnan, lgamma, log, log1p, nan, pi, sqrt
from statistics import NormalDist
from typing import Any

import numpy as np

from xl_usefx.core.arrays import Floats, Ints

_TINY, _CLOSE = 1e-300, 3e-16
_MOST_STEPS = 200
# The logarithms of a tail's chance, and of the rate at which that chance grows.
_Tail = tuple[float, float]


def _elementwise(function: Callable[..., float]) -> Callable[..., Any]:
    """As numpy's own functions: it takes numbers or arrays, and NaN gives NaN."""

    def one(*numbers: float) -> float:
        return nan if any(map(isnan, numbers)) else function(*map(float, numbers))

    def each(*arguments: Any) -> Any:
        if all(isinstance(argument, int | float) for argument in arguments):
            return np.float64(one(*arguments))
        together = np.broadcast(*arguments)
        return np.array([one(*numbers) for numbers in together], float).reshape(together.shape)[()]

    return each


def expit(x: Any) -> Any:
    return np.exp(-np.logaddexp(0, np.negative(x)))


def logit(p: Any) -> Any:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.log(p) - np.log1p(np.negative(p))


@_elementwise
def gammaln(x: float) -> float:
    return inf if x <= 0 and x.is_integer() else lgamma(x)


@_elementwise
def ndtr(x: float) -> float:
    return erfc(-x / sqrt(2)) / 2


@_elementwise
def ndtri(p: float) -> float:
    return NormalDist().inv_cdf(p) if 0 < p < 1 else {0.0: -inf, 1.0: inf}.get(p, nan)


@_elementwise
def betainc(a: float, b: float, x: float) -> float:
    if a < 0 or b < 0 or a == b == 0 or not 0 <= x <= 1:
        return nan
    if x in (0, 1):
        return x
    return exp(_beta_tail(a, b, log(x) - log1p(-x))[0]) if a and b else float(not a)


@_elementwise
def betaincinv(a: float, b: float, p: float) -> float:
    if a <= 0 or b <= 0 or not 0 <= p <= 1:
        return nan
    return p if p in (0, 1) else exp(_log_share(_beta_log_odds(a, b, p)))


@_elementwise
def bdtr(k: float, n: float, p: float) -> float:
    if not (0 <= k <= n and 0 <= p <= 1):
        return nan
    if k == n or p in (0, 1):
        return float(k == n or p == 0)
    return exp(_beta_tail(n - k // 1, k // 1 + 1, log1p(-p) - log(p))[0])


@_elementwise
def fdtrc(above: float, below: float, x: float) -> float:
    if not (0 < above < inf and 0 < below < inf and x >= 0):
        return nan
    return float(not x) if x in (0, inf) else exp(_beta_tail(below / 2, above / 2, log(below / above / x))[0])


@_elementwise
def stdtr(freedom: float, t: float) -> float:
    if freedom == inf:
        return float(ndtr(t))
    beyond = float(fdtrc(1, freedom, t * t)) / 2
    return beyond if t < 0 else 1 - beyond


@_elementwise
def stdtrit(freedom: float, p: float) -> float:
    if freedom <= 0:
        return nan
    if freedom == inf or p == 0.5 or not 0 < p < 1:
        return float(ndtri(p))
    size = sqrt(freedom) * exp(min(-_beta_log_odds(freedom / 2, 0.5, 2 * min(p, 1 - p)) / 2, 700))
    return size if p > 0.5 else -size


@_elementwise
def chdtrc(freedom: float, x: float) -> float:
    if freedom <= 0 or x < 0:
        return nan
    return float(not x) if x in (0, inf) else exp(_gamma_tail(freedom / 2, log(x / 2), upper=True)[0])


@_elementwise
def gammaincinv(a: float, p: float) -> float:
    return _gamma_point(a, p, upper=False)


@_elementwise
def gammainccinv(a: float, p: float) -> float:
    return _gamma_point(a, p, upper=True)


def column_products(values: Floats, rows: Ints, columns: Ints, width: int) -> Floats:
    cells, place = np.unique(rows.astype(np.int64) * width + columns, return_inverse=True)
    totals, (row, column) = np.bincount(place, values), np.divmod(cells, width)
    products = np.zeros((width, width))
    # The cells of a row are neighbours. Each is paired with itself, then with the next, and so on.
    first = np.arange(len(cells))
    for apart in range(width):
        first = first[first + apart < len(cells)]
        first = first[row[first] == row[first + apart]]
        np.add.at(products, (column[first], column[first + apart]), totals[first] * totals[first + apart])
    return products + np.triu(products, 1).T


def _log_share(log_odds: float) -> float:
    return min(log_odds, 0) - log1p(exp(-abs(log_odds)))


def _log_rest(log_chance: float) -> float:
    return log(max(-expm1(log_chance), _TINY))


def _stirling_error(a: float) -> float:
    if a < 20:
        return lgamma(a) - (a - 0.5) * log(a) + a - log(2 * pi) / 2
    return (1 / 12 - (1 / 360 - (1 / 1260 - 1 / (1680 * a * a)) / (a * a)) / (a * a)) / a


def _log_gamma_factor(a: float, log_ratio: float) -> float:
    """Of xᵃ e⁻ˣ / Γ(a), given the logarithm of x / a."""
    return a * (log_ratio - expm1(log_ratio)) + log(a / (2 * pi)) / 2 - _stirling_error(a)


def _fraction(first: float, terms: Iterator[tuple[float, float]]) -> float:
    """first + a₁ / (b₁ + a₂ / (b₂ + …)), by Lentz's method."""
    value = above = first
    below = 0.0
    for a, b in terms:
        above, below = (b + a / above) or _TINY, 1 / ((b + a * below) or _TINY)
        value *= above * below
        if not abs(above * below - 1) > _CLOSE:
            break
    return value


def _beta_tail(a: float, b: float, log_odds: float) -> _Tail:
    """The lower tail, as a function of the log odds."""
    log_x, log_y, n = _log_share(log_odds), _log_share(-log_odds), a + b
    factor = (
        _log_gamma_factor(a, log_x + log1p(b / a))
        + _log_gamma_factor(b, log_y + log1p(a / b))
        - _log_gamma_factor(n, 0)
    )
    lower = log_odds < log((a + 1) / (b + 1))
    a, b, x = (a, b, exp(log_x)) if lower else (b, a, exp(log_y))

    def terms() -> Iterator[tuple[float, float]]:
        for m in count():
            yield -(a + m) * (n + m) * x / ((a + 2 * m) * (a + 2 * m + 1)), 1
            yield (m + 1) * (b - m - 1) * x / ((a + 2 * m + 1) * (a + 2 * m + 2)), 1

    tail = factor - log(a * _fraction(1, terms()))
    return tail if lower else _log_rest(tail), factor


def _gamma_tail(a: float, log_x: float, upper: bool) -> _Tail:
    """Either tail, as a function of the logarithm."""
    x, factor = exp(log_x), _log_gamma_factor(a, log_x - log(a))
    if beyond := x > a + 1:
        tail = factor - log(_fraction(x + 1 - a, ((m * (a - m), x + 2 * m + 1 - a) for m in count(1))))
    else:
        total = term = 1 / a
        step = a
        while term > _CLOSE * total / 100:
            step += 1
            term *= x / step
            total += term
        tail = factor + log(total)
    return tail if beyond == upper else _log_rest(tail), factor


def _solved(tail: Callable[[float], _Tail], p: float, start: float, longest_step: float = inf) -> float:
    """Where a rising tail has the chance p. Its logarithm is concave, so Newton's method cannot go astray."""
    place = start
    for _ in range(_MOST_STEPS):
        log_chance, log_slope = tail(place)
        step = (log(p) - log_chance) * exp(min(log_chance - log_slope, 50))
        place += max(step, -longest_step)
        if abs(log(p) - log_chance) < 1e-9:
            break
    return place


def _beta_log_odds(a: float, b: float, p: float) -> float:
    if p > 0.5:
        return -_beta_log_odds(b, a, 1 - p)
    start = log(a / b) + NormalDist().inv_cdf(p) * sqrt(1 / a + 1 / b)
    return _solved(lambda log_odds: _beta_tail(a, b, log_odds), p, start)


def _gamma_point(a: float, p: float, upper: bool) -> float:
    if a <= 0 or not 0 <= p <= 1:
        return nan
    if p > 0.5:
        return _gamma_point(a, 1 - p, not upper)
    if not p:
        return inf if upper else 0.0
    reach = -NormalDist().inv_cdf(p)
    if upper:  # it falls, so it is solved for minus the logarithm
        start = -log(a + reach * sqrt(a) + reach**2 / 2)
        return exp(-_solved(lambda place: _gamma_tail(a, -place, True), p, start, longest_step=2))
    return exp(_solved(lambda place: _gamma_tail(a, place, False), p, log(a) - reach / sqrt(a)))
