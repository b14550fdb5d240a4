"""Episodes of use: what every kind of data becomes before it is counted."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

import numpy as np

from xl_usefx import limits
from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.core.counts import Counts, tally
from xl_usefx.core.design import Sample, halves
from xl_usefx.core.statuses import ALL, STATUSES, ends_use, in_order
from xl_usefx.messages import Message, bad_input
from xl_usefx.reading.follow.columns.date_columns import Dates
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.grid.cells import Column
from xl_usefx.reading.vocabulary.ordinal import ordinal_month, ordinal_month_without_day

if TYPE_CHECKING:
    from xl_usefx.reading.follow.kinds.visits.history import Walk

_YEAR_OF_COVER = 364  # days: four injections, or 13 cycles
NO_REASONS = Message(
    "log-without-reasons",
    "The data has no column for the reason for stopping, so it cannot show pregnancies, and there is no pregnancy "
    "rate or Pearl rate. Add a column headed “Reason”, or use the setting column.reason=HEADING",
)


@dataclass(frozen=True, eq=False)
class Design:
    """How the women were drawn."""

    weight: Floats | None = None
    repeats: Floats | None = None  # the part of `weight` that is a number of women, even with `sampling`
    cluster: Ints | None = None  # a number for each of a survey's clusters
    stratum: Ints | None = None
    sampling: bool = False  # whether the weights are for sampling, and so are not women
    drawn: tuple[Ints, Ints] | None = None  # the cluster and stratum of every row, counted or not


@dataclass(frozen=True, eq=False)
class Timeline:
    """When each episode was. Days are as `date.toordinal`, and 0 where the data shows none."""

    start: Dates
    end: Dates
    last_seen: Dates
    cutoff: date
    cutoffs: Ints  # the last day that her clinic has reported, up to `cutoff`
    unfollowed: Mask  # she was never followed up, and counts only among the women out of sight

    @classmethod
    def of(cls, start: Dates, end: Dates, last_seen: Dates, cutoff: date) -> "Timeline":
        """Where all are followed, to one cutoff."""
        size = len(start.day)
        return cls(start, end, last_seen, cutoff, np.full(size, cutoff.toordinal()), np.zeros(size, bool))


@dataclass(frozen=True, eq=False)
class Cover:
    """What a visit log shows of her supplies or her device."""

    overdue: Mask  # her supply and grace ran out before the cutoff
    due: Ints  # the day on which her cover ends; or, with no supplies, her next appointment
    grace: Ints  # the days that she may be late
    lasts_until: Ints  # the end of a device's rated life; the last day there is, if it has none
    conceived: Ints  # a pregnancy after it had ended: conception, or else the day it was noted
    heard: Ints  # the last day of any news of the woman, up to her cutoff
    ran_out: Mask  # it ends because her cover did, so its months are `months_of_cover`


@dataclass(frozen=True, eq=False)
class Links:
    """What she did next. Each is None where the data cannot tell."""

    switched: Mask | None = None  # it is a stop, and a different method began with at most a month between
    next_method: Column | None = None  # that method; blank where she did not switch
    # Where episodes have been joined: the row and the method of the last of them.
    last_row: Ints | None = None
    last_method: Column | None = None


@dataclass(frozen=True, eq=False)
class Origin:
    """The rows that the episodes came from. Nothing here has an entry for each episode."""

    dates: dict[str, Dates] = field(default_factory=dict)  # as read, for every row of the pool
    reasons: Column | None = None  # likewise: the cell that gave each row its status
    of_row: Ints | None = None  # where episodes take several rows: each row's episode, or -1
    # Where episodes have been joined or dropped: every row that was in one, and its woman.
    rows_and_women: tuple[Ints, Ints] | None = None
    not_contacted: float = 0  # women of a counts table who are in no episode
    never_back: int = 0  # episodes of a visit log that have a first visit and no other
    walk: "Walk | None" = None  # of a visit log, until it has been checked


_Part = TypeVar("_Part", bound="Episodes | Design | Timeline | Cover | Links")


def taken(part: _Part, chosen: Mask | Ints) -> _Part:
    """With only some entries of each array."""
    kept: dict[str, Any] = {}
    for name in (each.name for each in fields(part)):
        value = getattr(part, name)
        if isinstance(value, np.ndarray | Dates | Column):
            kept[name] = value[chosen] if isinstance(value, np.ndarray) else value.take(chosen)
        elif isinstance(value, Design | Timeline | Cover | Links):
            kept[name] = taken(value, chosen)
    return replace(part, **kept)


@dataclass(frozen=True, eq=False)
class Episodes:
    """Each array has an entry for every episode. A cell of a counts table is one episode with a weight."""

    # In place of a status, in a counts table: women who come under observation with this month.
    ENTERING: ClassVar[int] = -1

    row: Ints  # the row of the pool that it comes from, or begins with
    month: Ints
    status: Ints  # an index into `statuses`
    statuses: tuple[str, ...]
    entry: Ints | None = None
    woman: Ints | None = None  # a number for each woman; None where each episode is another woman's
    method: Column | None = None  # None where it is the method on the episode's row
    tells_reasons: bool = True  # False for data that could not show a pregnancy
    design: Design = field(default_factory=Design)
    timeline: Timeline | None = None  # None for data that has months and no dates
    log: Cover | None = None  # None unless the data is a visit log
    links: Links = field(default_factory=Links)
    origin: Origin = field(default_factory=Origin)

    @property
    def dates(self) -> Timeline:
        """Of data that is known to have dates."""
        assert self.timeline
        return self.timeline

    @property
    def cover(self) -> Cover:
        """Of data that is known to be a log."""
        assert self.log
        return self.log

    def take(self, chosen: Mask | Ints) -> "Episodes":
        """Only these episodes. `origin` is not renumbered."""
        return taken(self, chosen)

    def changed(self, **changes: Any) -> "Episodes":
        """As `replace`, for the fields of the parts too."""
        for name in ("design", "timeline", "log", "links", "origin"):
            if part := getattr(self, name):
                own = {each.name: changes.pop(each.name) for each in fields(part) if each.name in changes}
                changes.setdefault(name, replace(part, **own) if own else part)
        return replace(self, **changes)

    def by_row(self, pool: Pool) -> Ints:
        """For each row of the pool, its episode; -1 where it is in none."""
        if self.origin.of_row is not None:
            return self.origin.of_row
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
        return self.design.repeats if self.design.sampling else self.design.weight

    @property
    def surveyed(self) -> bool:
        """Whether there are sampling weights, clusters or strata."""
        return self.design.sampling or self.design.cluster is not None or self.design.stratum is not None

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
            weight=self.design.weight,
            repeats=self._copies,
            woman=self.woman,
            cluster=self.design.cluster,
            stratum=self.design.stratum,
            drawn=self.design.drawn,
            survey=self.design.sampling,
            halved=self.halved,
            switched=self.links.switched,
        )

    @cached_property
    def halved(self) -> Mask | None:
        """Appendix II, 7: where neither date has a day, half end in `month` and half in the month before."""
        if self.timeline is None:
            return None
        halved = self.dates.start.month_only & self.dates.end.month_only
        halved &= self.month > 1 + (0 if self.entry is None else self.entry)
        if "pregnancy" in self.statuses:  # conception is put at the end of its month
            halved &= self.status != self.statuses.index("pregnancy")
        return halved if halved.any() else None

    def counts(self, chosen: Ints | slice = slice(None)) -> Counts:
        """The tally of some episodes, with a column for each of `statuses`."""
        weight, entry = (None if part is None else part[chosen] for part in (self.design.weight, self.entry))
        month, status = self.month[chosen], self.status[chosen]
        switched = None if self.links.switched is None else self.links.switched[chosen]
        if self.halved is not None:
            episode, month, share = halves(month, self.halved[chosen])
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
        raise bad_input(
            "too-many-reasons",
            "There are more than {most} reasons, which is the limit. Join the rare ones.",
            most=limits.REASONS,
        )
    return statuses


def months_between(start: Dates, end: Dates, status: Ints) -> Ints:
    """Ordinal months, by the rule that the precision of each pair of dates allows."""
    first = start.middle
    months = np.maximum(ordinal_month(first, end.day), 1)
    rough = end.month_only
    pregnant = status[rough] == STATUSES.index("pregnancy")
    months[rough] = ordinal_month_without_day(first[rough], end.day[rough], pregnant)
    return months


def months_of_cover(start: Ints, end: Ints, status: Ints) -> Ints:
    """Cover is counted in days, so its months are of equal length, whatever the season in which she started."""
    days = np.maximum(end - start - (status == STATUSES.index("pregnancy")), 0)
    months: Ints = days * 12 // _YEAR_OF_COVER + 1
    return months


def dated_episodes(row: Ints, status: Ints, statuses: tuple[str, ...], dates: Timeline) -> Episodes:
    """The episodes that begin with these rows."""
    months = months_between(dates.start, dates.end, status)
    if months.max(initial=0) > limits.MONTHS:
        raise bad_input(
            "use-too-long",
            "Some use lasts over {most:,} months, which is the limit. Check the years.",
            most=limits.MONTHS,
        )
    return Episodes(row, months, status, statuses, timeline=dates)
