"""All that the figures need to know of each episode, in whole months. A register and a share file both give it."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_usefx import limits
from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.messages import bad_input
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.grid.cells import text_of
from xl_usefx.reading.vocabulary.ordinal import calendar
from xl_usefx.study.sight import sight_of
from xl_usefx.study.silence import silence_of
from xl_usefx.study.study import Study

Texts = NDArray[np.str_]


@dataclass(frozen=True, eq=False)
class Lines:
    """Each array has an entry for every episode, with those never followed up. A month of 0 is none."""

    method: Texts  # as it is typed
    age: Floats
    start: Ints  # the day; 0 if the data has no dates
    woman: Ints
    entry: Ints
    month: Ints
    status: Texts
    # As `Silence` has them.
    likely_method: Texts
    silence: Texts
    likely_month: Ints
    likely_status: Texts
    silent_month: Ints  # in which the likely figure loses sight of her
    # As `Sight` has them.
    lowest_month: Ints  # only if she is out of sight
    highest_month: Ints  # only if no stop is recorded
    unfollowed: Mask
    undated: Mask
    switched: Mask
    no_days: Mask  # neither her start nor her end has a day
    likely_no_days: Mask

    def __len__(self) -> int:
        return len(self.month)

    def take(self, chosen: Ints) -> "Lines":
        return Lines(*(getattr(self, each.name)[chosen] for each in fields(self)))


def end_to_end(many: Sequence[Lines]) -> Lines:
    """The same number in two files is two women."""
    parts = {
        each.name: np.concatenate([getattr(lines, each.name) for lines in many]) for each in fields(Lines)
    }
    firsts = np.cumsum([0, *(lines.woman.max(initial=-1) + 1 for lines in many[:-1])])
    parts["woman"] += np.repeat(firsts, list(map(len, many)))
    return Lines(**parts)


def lines_of(everyone: Study, ages: Floats | None) -> tuple[Lines, Ints]:
    """Of a study `with_unfollowed`; and each line's episode, since one with repeats has a line for each woman."""
    episodes, chosen = everyone.episodes, everyone.chosen
    times = _repeats(episodes)[chosen]
    silence, sight, methods = silence_of(everyone), sight_of(everyone), episodes.methods(everyone.ledger.pool)
    zeros = np.zeros(len(episodes.row), np.int64)
    lowest, highest, undated = zeros.copy(), zeros.copy(), zeros > 0
    if sight:
        lowest[chosen], highest[chosen] = sight.lowest_months * sight.out, sight.highest_months * sight.going
        undated[chosen] = sight.undated
    parts: dict[str, Any] = {
        "method": np.array(list(map(text_of, methods.values)))[methods.codes],
        "age": zeros + np.nan if ages is None else ages,
        "start": episodes.dates.start.day if episodes.timeline else zeros,
        "entry": zeros if episodes.entry is None else episodes.entry,
        "month": episodes.month,
        "status": np.array(episodes.statuses)[episodes.status],
        "likely_method": np.array([key.method for key in silence.keys])[silence.key],
        "silence": np.array([key.sort for key in silence.keys])[silence.key],
        "likely_month": silence.read.month * silence.in_read,
        "likely_status": np.array(silence.read.statuses)[silence.read.status],
        "silent_month": silence.lowest.month * silence.out,
        "lowest_month": lowest,
        "highest_month": highest,
        "unfollowed": episodes.dates.unfollowed if episodes.timeline else zeros > 0,
        "undated": undated,
        "switched": zeros > 0 if episodes.links.switched is None else episodes.links.switched,
        "no_days": _without_days(episodes),
        "likely_no_days": _without_days(silence.read),
    }
    each = np.repeat(chosen, times)
    alone = episodes.woman is None or (times > 1).any()
    woman = np.arange(len(each)) if alone or episodes.woman is None else episodes.woman[each]
    lines = Lines(
        woman=np.unique(woman, return_inverse=True)[1], **{n: part[each] for n, part in parts.items()}
    )
    return lines, each


def months_of(days: Ints) -> Ints:
    """Calendar months, counted from January of the year 0."""
    return calendar(days)[0] + 12 * 1970


def _without_days(episodes: Episodes) -> Mask:
    if episodes.timeline is None:
        return np.zeros(len(episodes.row), bool)
    return episodes.dates.start.month_only & episodes.dates.end.month_only


def _repeats(episodes: Episodes) -> Ints:
    weight = episodes.design.weight
    times = np.ones(len(episodes.row)) if weight is None else weight
    entering = (episodes.status == Episodes.ENTERING).any()
    if episodes.surveyed or entering or (times % 1).any() or times.sum() > limits.ROWS:
        raise bad_input(
            "district-not-a-clinic",
            "Data with a survey's weights or clusters, or a table of counts with late entrants, cannot be "
            "put together with clinics. Use usefx rates or usefx report on this file alone.",
        )
    return times.astype(np.int64)
