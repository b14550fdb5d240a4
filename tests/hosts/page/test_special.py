"""The browser's special functions, against scipy's."""

from itertools import product
from math import inf, nan

import numpy as np
import pytest

from xl_usefx.core import special as scipys
from xl_usefx.hosts.page import special as ours

SIZE = 400


def spread(random, least, most):
    return np.exp(random.uniform(np.log(least), np.log(most), SIZE))


def women(random):
    return spread(random, 1e-3, 2e6)


def chances(random):
    return np.where(random.random(SIZE) < 0.5, random.random(SIZE), spread(random, 1e-30, 1))


def near_the_mean(random):
    a, b = women(random), women(random)
    return a, b, scipys.betaincinv(a, b, chances(random))


def binomial(random):
    n, p = np.ceil(spread(random, 1, 5e3)).astype(int), random.random(SIZE)
    return random.binomial(n, p), n, p


def chi_squares(random):
    freedom = np.ceil(spread(random, 1, 500))
    return freedom, freedom * spread(random, 0.01, 10)


ARGUMENTS = {
    "bdtr": binomial,
    "betainc": near_the_mean,
    "betaincinv": lambda random: (women(random), women(random), chances(random)),
    "chdtrc": chi_squares,
    "expit": lambda random: (random.normal(0, 20, SIZE),),
    "fdtrc": lambda random: (spread(random, 1, 500), spread(random, 1, 1e6), spread(random, 1e-3, 20)),
    "gammainccinv": lambda random: (women(random), chances(random)),
    "gammaincinv": lambda random: (women(random), chances(random)),
    "gammaln": lambda random: (women(random),),
    "logit": lambda random: (chances(random),),
    "ndtr": lambda random: (random.uniform(-37, 9, SIZE),),
    "ndtri": lambda random: (chances(random),),
    "stdtr": lambda random: (spread(random, 1, 1e6), random.uniform(-30, 9, SIZE)),
    "stdtrit": lambda random: (spread(random, 1, 1e6), np.maximum(chances(random), 1e-12)),
}


def test_every_function_has_a_stand_in_and_a_test():
    assert set(scipys.__all__) == {*ARGUMENTS, "column_products"} <= set(vars(ours))


@pytest.mark.parametrize("name", ARGUMENTS)
def test_it_agrees_with_scipy(name):
    arguments = ARGUMENTS[name](np.random.default_rng(1970))
    expected = getattr(scipys, name)(*arguments)
    assert np.isfinite(expected).all()
    np.testing.assert_allclose(getattr(ours, name)(*arguments), expected, rtol=1e-8, atol=1e-280)


@pytest.mark.parametrize(
    ("name", "values"),
    {
        "bdtr": ([0, 2, 5], [5], [0, 0.3, 1]),
        "betainc": ([0.5, 3, nan, -1], [1, 40], [0, 0.5, 1, nan, 2]),
        "betaincinv": ([0.5, 3, nan, -1], [1, 40], [0, 0.5, 1, nan, 2]),
        "chdtrc": ([1, 4], [0, inf, nan]),
        "fdtrc": ([1, 4], [1, 9], [0, inf, nan]),
        "gammainccinv": ([1, 2.5], [0, 0.5, 1, nan]),
        "gammaincinv": ([1, 2.5], [0, 0.5, 1, nan]),
        "expit": ([-inf, 0, inf],),
        "logit": ([0, 0.5, 1, nan],),
        "ndtr": ([-inf, 0, inf, nan],),
        "ndtri": ([0, 0.5, 1, nan, 2],),
        "stdtr": ([1, 7, inf], [-inf, -2, 0, inf, nan]),
        "stdtrit": ([1, 7, nan, 0], [0.025, 0.5, nan]),
    }.items(),
)
def test_it_agrees_at_the_ends_and_with_single_numbers(name, values):
    for arguments in product(*values):
        expected = getattr(scipys, name)(*arguments)
        assert getattr(ours, name)(*arguments) == pytest.approx(expected, abs=1e-9, nan_ok=True), arguments


def test_arrays_are_broadcast():
    a, p = np.array([[1.0], [20.0]]), [0.1, 0.5, 0.9]
    np.testing.assert_allclose(ours.betaincinv(a, 3, p), scipys.betaincinv(a, 3, p))


@pytest.mark.parametrize(("rows", "width"), [(1, 1), (3, 6), (200, 4)])
def test_column_products(rows, width):
    random = np.random.default_rng(rows)
    arguments = random.normal(size=300), random.integers(rows, size=300), random.integers(width, size=300)
    np.testing.assert_allclose(
        ours.column_products(*arguments, width), scipys.column_products(*arguments, width), atol=1e-10
    )
