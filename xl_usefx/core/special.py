"""All that the source takes from scipy. It is slow to load, so import it inside the function that needs it.

A browser has no scipy. There `hosts/page/special.py` stands in for this module, so a name added here is added there.
"""

import numpy as np
from scipy.special import (
    bdtr,
    betainc,
    betaincinv,
    chdtrc,
    expit,
    fdtrc,
    gammainccinv,
    gammaincinv,
    gammaln,
    logit,
    ndtr,
    ndtri,
    stdtr,
    stdtrit,
)

from xl_usefx.core.arrays import Floats, Ints

__all__ = [
    "bdtr",
    "betainc",
    "betaincinv",
    "chdtrc",
    "column_products",
    "expit",
    "fdtrc",
    "gammainccinv",
    "gammaincinv",
    "gammaln",
    "logit",
    "ndtr",
    "ndtri",
    "stdtr",
    "stdtrit",
]


def column_products(values: Floats, rows: Ints, columns: Ints, width: int) -> Floats:
    """AᵀA, for the mostly empty matrix A whose cells are the sums of the values at these rows and columns."""
    from scipy.sparse import csr_matrix

    matrix = csr_matrix((values, (rows, columns)), (int(rows.max()) + 1, width))
    return np.asarray((matrix.T @ matrix).toarray())
