"""The one way to scipy."""

import numpy as np

from tests.test_layers import PACKAGE, imports_of
from xl_usefx.core.special import column_products


def test_nothing_else_imports_scipy():
    users = {
        path.relative_to(PACKAGE).as_posix()
        for path in PACKAGE.rglob("*.py")
        if any(name[0] == "scipy" for name in imports_of(path))
    }
    assert users == {"core/special.py"}


def test_values_in_one_cell_are_added_before_they_are_multiplied():
    # A is [[1 + 2, 4], [0, 0], [0, 5]].
    products = column_products(np.array([1.0, 2, 4, 5]), np.array([0, 0, 0, 2]), np.array([0, 0, 1, 1]), 2)
    assert products.tolist() == [[9, 12], [12, 41]]
