"""From dates to ordinal months. Days are numbered as by `date.toordinal`."""

from calendar import monthrange
from datetime import date

import numpy as np
from numpy.typing import ArrayLike

from xl_usefx.core.arrays import Ints

# From the last menstrual period to conception.
DAYS_TO_CONCEPTION = 14
# A start of which only the month is known is put this many days after the 1st.
MIDDLE_OF_MONTH = 14
_DAY_OF_1970 = date(1970, 1, 1).toordinal()


def months_later(day: date, months: int) -> date:
    """The anniversary day, or the month's last day where it has no such day."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def calendar(days: ArrayLike) -> tuple[Ints, Ints, Ints]:
    """For each day: the number of its calendar month, its day of the month, and that month's length."""
    numbers = np.asarray(days, dtype=np.int64) - _DAY_OF_1970
    if not numbers.size:
        return numbers, numbers, numbers
    ends = np.array([numbers.min(), numbers.max()])
    if 2 * (ends[1] - ends[0] + 1) < numbers.size:  # many women have each day
        month, day, length = calendar(np.arange(ends[0], ends[1] + 1) + _DAY_OF_1970)
        numbers -= ends[0]
        return month[numbers], day[numbers], length[numbers]
    # Converting between days and months is slow, so it is done for the months spanned and not for each woman.
    first, last = ends.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)
    starts = np.arange(first, last + 2).astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)
    place = np.searchsorted(starts, numbers, side="right") - 1
    return place + first, numbers - starts[place] + 1, np.diff(starts)[place]


def ordinal_month(start: ArrayLike, end: ArrayLike) -> Ints:
    """Completed calendar months + 1, between full dates."""
    start_month, start_day, _ = calendar(start)
    end_month, end_day, length = calendar(end)
    months: Ints = end_month - start_month + (end_day >= np.minimum(start_day, length))
    return months


def ordinal_month_without_day(start: ArrayLike, end: ArrayLike, late_in_month: ArrayLike) -> Ints:
    """Appendix II, paragraphs 6 to 10, for an end of which only the month and year count.

    An end is taken to fall in the middle of its month, so a start from the 1st to the 15th has had its
    anniversary. `late_in_month` marks the ends that fall after every anniversary: a cutoff at the month's
    end, and a conception dated by the last period.
    """
    start_month, start_day, _ = calendar(start)
    months: Ints = np.maximum(
        calendar(end)[0] - start_month + ((start_day <= 15) | np.asarray(late_in_month)), 1
    )
    return months
