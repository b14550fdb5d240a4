"""Episodes of use: what every kind of data becomes before it is counted."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from datetime import date
from functools import cached_property
from itertools import takewhile
from typing import Any, ClassVar

import numpy as np

from xl_usefx import limits
from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.core.counts import Counts, tally
from xl_usefx.core.design import Sample, halves
from xl_usefx.core.statuses import ALL, STATUSES, ends_use, in_order
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message
from xl_usefx.reading.follow.columns.date_columns import Dates
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.grid.cells import Column
from xl_usefx.reading.vocabulary.ordinal import MIDDLE_OF_MONTH, ordinal_month, ordinal_month_without_day

_YEAR_OF_COVER = 364  # days: four injections, or 13 cycles
NO_REASONS = Message(
    "log-without-reasons",
    "The data has no column for the reason for stopping, so it cannot show pregnancies, and there is no pregnancy "
    "rate or Pearl rate. Add a column headed “Reason”, or use the setting column.reason=HEADING",
)


@dataclass(frozen=True, eq=False)
class Episodes:
    """Each array has an entry for every episode. A cell of a counts table is one episode with a weight."""

    # In place of a status, in a counts table: women who come under observation with this month.
    ENTERING: ClassVar[int] = -1

    row: Ints  # the row of the pool that it comes from, or begins with
    month: Ints
    status: Ints  # an index into `statuses`
    statuses: tuple[str, ...]
    weight: Floats | None = None
    repeats: Floats | None = None  # the part of `weight` that is a number of women, even with `sampling`
    cluster: Ints | None = None  # a number for each of a survey's clusters
    stratum: Ints | None = None
    entry: Ints | None = None
    woman: Ints | None = None  # a number for each woman; None where each episode is another woman's
    method: Column | None = None  # None where it is the method on the episode's row
    start: Dates | None = None
    end: Dates | None = None
    last_seen: Dates | None = None  # 0 where the data does not say
    overdue: Mask | None = None  # her supply and grace ran out before the cutoff
    unfollowed: Mask | None = None  # she was never followed up, and counts only among the women out of sight
    # These two are None where the data cannot tell. Linking sets them, unless the kind has.
    switched: Mask | None = None  # it is a stop, and a different method began with at most a month between
    next_method: Column | None = None  # that method; blank where she did not switch
    # These are a visit log's. Days are as `date.toordinal`, and 0 where the data shows none.
    due: Ints | None = None  # the day on which her cover ends; or, with no supplies, her next appointment
    grace: Ints | None = None  # the days that she may be late
    lasts_until: Ints | None = None  # the end of a device's rated life; the last day there is, if it has none
    cutoffs: Ints | None = None  # the last day that her clinic has reported, up to `cutoff`
    conceived: Ints | None = None  # a pregnancy after it had ended: conception, or else the day it was noted
    heard: Ints | None = None  # the last day of any news of the woman, up to her cutoff
    ran_out: Mask | None = None  # it ends because her cover did, so its months are `months_of_cover`
    # Where linking has joined episodes: the row and the method of the last of them.
    last_row: Ints | None = None
    last_method: Column | None = None

    # The rest are about the whole data, and have no entry for each episode.
    cutoff: date | None = None
    sampling: bool = False  # whether the weights are for sampling, and so are not women
    drawn: tuple[Ints, Ints] | None = None  # the cluster and stratum of every row, counted or not
    not_contacted: float = 0  # women of a counts table who are in no episode
    never_back: int = 0  # episodes of a visit log that have a first visit and no other
    dates: dict[str, Dates] = field(default_factory=dict)  # as read, for every row of the pool
    reasons: Column | None = None  # likewise: the cell that gave each row its status
    of_row: Ints | None = None  # where episodes take several rows: each row's episode, or -1
    # Where linking has joined or dropped episodes: every row that was in one, and its woman.
    rows_and_women: tuple[Ints, Ints] | None = None
    tells_reasons: bool = True  # False for data that could not show a pregnancy

    def take(self, chosen: Mask | Ints) -> "Episodes":
        """Only these episodes. `of_row` is not renumbered."""
        names = takewhile("cutoff".__ne__, (part.name for part in fields(self)))
        parts: dict[str, Any] = {
            name: part[chosen] if isinstance(part, np.ndarray) else part.take(chosen)
            for name in names
            if isinstance(part := getattr(self, name), np.ndarray | Dates | Column)
        }
        return replace(self, **parts)

    def by_row(self, pool: Pool) -> Ints:
        """For each row of the pool, its episode; -1 where it is in none."""
        if self.of_row is not None:
            return self.of_row
        episode = np.full(pool.size, -1)
        episode[self.row] = np.arange(len(self.row))
        return episode if pool.first_row_of is None else episode[pool.first_row_of]

    def methods(self, pool: Pool) -> Column:
        """The method with which each begins."""
        return self.method or pool.playing("method").take(self.row)

    def stops(self, reason: str = ALL) -> Mask:
        """Which are stops for a reason, whatever she did next."""
        stops: Mask = np.array(ends_use(reason, self.statuses))[self.status]
        return stops

    def own_cutoffs(self) -> Ints:
        """For each, the last day of which the data can tell."""
        assert self.cutoff
        return np.full(len(self.row), self.cutoff.toordinal()) if self.cutoffs is None else self.cutoffs

    def women(self, chosen: Ints) -> float:
        """How many women these episodes are of. Each counts with the weight of her first."""
        chosen = chosen[self.status[chosen] != self.ENTERING]
        if self.woman is not None:
            chosen = chosen[np.unique(self.woman[chosen], return_index=True)[1]]
        return self.number(chosen)

    def number(self, chosen: Ints) -> float:
        """How many episodes these stand for. Sampling weights add none."""
        chosen = chosen[self.status[chosen] != self.ENTERING]
        return float(len(chosen) if self._copies is None else self._copies[chosen].sum())

    @property
    def _copies(self) -> Floats | None:
        return self.repeats if self.sampling else self.weight

    @property
    def surveyed(self) -> bool:
        """Whether there are sampling weights, clusters or strata."""
        return self.sampling or self.cluster is not None or self.stratum is not None

    @cached_property
    def sample(self) -> Sample | None:
        """All the episodes with their design; None where each is surely a separate woman, counted as she is."""
        if not self.surveyed and self.woman is None:
            return None
        return Sample.of(
            self.month,
            self.status,
            self.statuses,
            entry=self.entry,
            weight=self.weight,
            repeats=self._copies,
            woman=self.woman,
            cluster=self.cluster,
            stratum=self.stratum,
            drawn=self.drawn,
            survey=self.sampling,
            halved=self._halved,
            switched=self.switched,
        )

    @cached_property
    def _halved(self) -> Mask | None:
        """Appendix II, 7: where neither date has a day, half end in `month` and half in the month before."""
        if self.start is None or self.end is None:
            return None
        halved = self.start.month_only & self.end.month_only
        halved &= self.month > 1 + (0 if self.entry is None else self.entry)
        if "pregnancy" in self.statuses:  # conception is put at the end of its month
            halved &= self.status != self.statuses.index("pregnancy")
        return halved if halved.any() else None

    def counts(self, chosen: Ints | slice = slice(None)) -> Counts:
        """The tally of some episodes, with a column for each of `statuses`."""
        weight, entry = (None if part is None else part[chosen] for part in (self.weight, self.entry))
        month, status = self.month[chosen], self.status[chosen]
        switched = None if self.switched is None else self.switched[chosen]
        if self._halved is not None:
            episode, month, share = halves(month, self._halved[chosen])
            weight = share if weight is None else share * weight[episode]
            status, entry = status[episode], None if entry is None else entry[episode]
            switched = None if switched is None else switched[episode]
        if weight is None or (leaving := status != self.ENTERING).all():
            return tally(month, status, self.statuses, weight, entry, switched)
        table = tally(month[leaving], status[leaving], self.statuses, weight[leaving]).leaving
        late = np.bincount(month[~leaving] - 1, weight[~leaving], len(table))
        return Counts.of(self.statuses, np.pad(table, ((0, len(late) - len(table)), (0, 0))), late)

    def without_unused_statuses(self) -> "Episodes":
        used = [self.statuses[code] for code in np.unique(self.status).tolist() if code != self.ENTERING]
        statuses = in_order(used)
        renumbered = [statuses.index(status) if status in statuses else 0 for status in self.statuses]
        return replace(self, status=np.array([*renumbered, self.ENTERING])[self.status], statuses=statuses)


def statuses_with(names: Sequence[str]) -> tuple[str, ...]:
    """Our statuses, and after them the data's own reasons."""
    statuses = in_order((*STATUSES, *names))
    if len(statuses) - len(STATUSES) > limits.REASONS:
        raise UsefxError(
            Message(
                "too-many-reasons",
                "There are more than {most} reasons, which is the limit. Join the rare ones.",
                most=limits.REASONS,
            )
        )
    return statuses


def closed_at(cutoff: date, end: Dates, status: Ints, still_using: str = "user") -> tuple[Dates, Ints]:
    """Whatever ends after the cutoff had not ended at the cutoff."""
    later = end.day > cutoff.toordinal()
    closed = Dates(np.where(later, cutoff.toordinal(), end.day), end.month_only & ~later)
    return closed, np.where(later, STATUSES.index(still_using), status)


def months_between(start: Dates, end: Dates, status: Ints) -> Ints:
    """Ordinal months, by the rule that the precision of each pair of dates allows."""
    first = start.day + MIDDLE_OF_MONTH * start.month_only
    months = np.maximum(ordinal_month(first, end.day), 1)
    rough = end.month_only
    pregnant = status[rough] == STATUSES.index("pregnancy")
    months[rough] = ordinal_month_without_day(first[rough], end.day[rough], pregnant)
    return months


def months_of_cover(start: Ints, end: Ints, status: Ints) -> Ints:
    """Cover is counted in days, so its months are of equal length, whatever the season in which she started."""
    months: Ints = (
        np.maximum(end - start - (status == STATUSES.index("pregnancy")), 0) * 12 // _YEAR_OF_COVER + 1
    )
    return months


def dated_episodes(
    rows: Mask,
    start: Dates,
    end: Dates,
    status: Ints,
    statuses: tuple[str, ...],
    women: Ints | None = None,
    last_seen: Dates | None = None,
) -> Episodes:
    """The episodes of these rows, from their dates."""
    start, end = start.take(rows), end.take(rows)
    months = months_between(start, end, status[rows])
    if months.max(initial=0) > limits.MONTHS:
        raise UsefxError(
            Message(
                "use-too-long",
                "Some use lasts over {most:,} months, which is the limit. Check the years.",
                most=limits.MONTHS,
            )
        )
    return Episodes(
        np.flatnonzero(rows),
        months,
        status[rows],
        statuses,
        woman=None if women is None else women[rows],
        start=start,
        end=end,
        last_seen=last_seen and last_seen.take(rows),
    )
