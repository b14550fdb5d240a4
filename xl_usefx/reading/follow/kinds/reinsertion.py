"""A device that comes out, with another like it put in soon after, ends no use (Tietze and Lewit I, 15–16)."""

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.core.statuses import STATUSES
from xl_usefx.messages import Message

REINSERTED_WITHIN = 60  # days
LATER_SEGMENTS = Message("after-reinsertion", "after a reinsertion")
_ALWAYS_END = [STATUSES.index("pregnancy"), STATUSES.index("lost")]


def is_reinsertion(status: Ints, days_between: Ints) -> Mask:
    """For pairs of like devices of one woman: from how the first ended, and the days until the second."""
    soon: Mask = days_between <= REINSERTED_WITHIN
    return soon & ~np.isin(status, _ALWAYS_END)
