"""What an answer to a call tells about the share of women who went elsewhere."""

from dataclasses import dataclass

import numpy as np

from xl_usefx.core.arrays import Floats, Ints, Mask, ratio
from xl_usefx.core.likely import GRID, Method
from xl_usefx.core.statuses import EXPIRED
from xl_usefx.study.silence import Silence

_MONTH = 365.25 / 12  # days
# A woman who lapsed went elsewhere if she was using so long after. Sooner, she may have had supplies left.
_AFTER_A_LAPSE = 182
_SHORTEST_WINDOW = 12  # months
_NEVER_CERTAIN = 0.001


@dataclass(frozen=True, eq=False)
class Question:
    """Of each of some women: was she still using after this day?"""

    day: Ints
    yes: Floats  # GRID × women: the chance of it under each allowance

    def log_likelihood(self, using: Floats | Mask) -> Floats:
        """`using` has each woman's answer, or its chance."""
        yes = self.yes.clip(_NEVER_CERTAIN, 1 - _NEVER_CERTAIN)
        total: Floats = np.log(yes) @ (1.0 * using) + np.log1p(-yes) @ (1.0 - using)
        return total


def question_for(method: Method, silence: Silence, chosen: Ints, asked: Ints) -> Question:
    """`chosen` are the method's episodes, and `asked` are some of them that are out of sight."""
    if method.key.sort == "device":
        return _of_devices(method, silence, chosen, asked)
    dates, tally = silence.read.dates, method.tally
    start, lapsed = dates.start.day[asked], dates.end.day[asked]
    day = np.minimum(lapsed + _AFTER_A_LAPSE, dates.cutoffs[asked])
    curves = method.read.surviving(tally["told"] + (1 - GRID[:, None]) * tally["ran_out"])
    curves = np.fmin.accumulate(np.column_stack([np.ones(len(GRID)), curves]), axis=1)
    # She went elsewhere, and since then has run the risks of any other user.
    return Question(day, GRID[:, None] * ratio(_after(curves, day - start), _after(curves, lapsed - start)))


def _after(curves: Floats, days: Ints) -> Floats:
    """Curves that begin with month 0, read along a straight line between months."""
    months = np.minimum(days / _MONTH, curves.shape[1] - 1 - 1e-9)
    whole = months.astype(int)
    between: Floats = curves[:, whole] + (months - whole) * (curves[:, whole + 1] - curves[:, whole])
    return between


def _of_devices(method: Method, silence: Silence, chosen: Ints, asked: Ints) -> Question:
    """The removals that were not written lie evenly over the days on which women were not seen."""
    episodes, months = silence.read, max(method.month, _SHORTEST_WINDOW)
    dates, weight = episodes.dates, episodes.design.weight

    def unseen(women: Ints) -> tuple[Ints, Ints]:
        last = np.minimum(dates.start.day[women] + int(months * _MONTH), dates.end.day[women])
        return last, np.maximum(last - np.maximum(dates.last_seen.day[women], dates.start.day[women]), 0)

    silent = chosen[(~episodes.stops() | episodes.stops(EXPIRED))[chosen]]
    in_all = (unseen(silent)[1] * (1 if weight is None else weight[silent])).sum()
    day, own = unseen(asked)
    removals = method.tally["told"][:months].sum()
    return Question(day, 1 - np.outer(GRID / (1 - GRID), removals * ratio(own, in_all)))
