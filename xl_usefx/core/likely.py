"""The likely figure: continuation with each woman's silence read by her method (docs/methods.md).

It is a function of one `Tally` for each method, and tallies add. Rates are per woman; index 0 is month 1.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from math import isnan, log, nan
from operator import add
from typing import Literal, NamedTuple

import numpy as np

from xl_usefx.core.arrays import Floats, frozen, ratio
from xl_usefx.core.confidence import CONFIDENCE, log_log_limits, normal_deviate, tail
from xl_usefx.core.counts import Counts
from xl_usefx.core.lifetable import (
    HELD_BACK_BELOW,
    UNEXPOSED,
    UNSTABLE_BELOW,
    Curve,
    Estimate,
    Exposure,
    month_before,
)
from xl_usefx.core.short_formulas import TOLERATED_LOSS
from xl_usefx.core.statuses import LAPSED

# How silence is read. `fixed` lasts a set time wherever she goes, as sterilization does. `unseen`: the records
# could not show that she had left. `unknown`: nothing says what her silence means.
Sort = Literal["supplies", "device", "fixed", "unseen", "unknown"]
SORTS: tuple[Sort, ...] = ("supplies", "device", "fixed", "unseen", "unknown")
Case = Literal["ordinary", "likely", "at most", "range"]

COLUMNS = (
    "late",  # women whose observation begins with this month
    *("stops", "withdrawn"),  # the ordinary life table
    # The same women, read by their method: written stops; lapses, or ends of a device's life; and the rest.
    *("told", "ran_out", "followed"),
    *("lowest_stops", "lowest_withdrawn"),  # if each woman out of sight had stopped
    "out",  # women who went out of sight in this month
)
# Our allowances: the most users who move to another source in a year, and the most removals done elsewhere.
ELSEWHERE: dict[Sort, float] = {"supplies": 0.30, "device": 0.40}
FEWEST_REMOVALS = 5
MOST_WITHOUT_FIGURE = 0.2  # the share of the episodes whose methods may have no figure of their own
GRID = (np.arange(200) + 0.5) / 200  # the allowances that calls choose between
_BEYOND_THE_TOP = 0.05  # before any call, the chance that is spread over all of GRID
_ENDS = (0.05, 0.5, 0.95)


class Key(NamedTuple):
    method: str  # as the settings name it; empty if it is not known
    sort: Sort


@dataclass(frozen=True, eq=False)
class Tally:
    """Women by ordinal month, under COLUMNS. Tallies with the same `Key` add with `+`."""

    table: Floats

    def __getitem__(self, column: str) -> Floats:
        return self.table[:, COLUMNS.index(column)]

    def __add__(self, other: "Tally") -> "Tally":
        months = max(len(self.table), len(other.table))
        return Tally(self.to(months).table + other.to(months).table)

    def to(self, months: int) -> "Tally":
        """With at least so many rows."""
        more = months - len(self.table)
        return self if more <= 0 else Tally(np.vstack([self.table, np.zeros((more, len(COLUMNS)))]))

    @cached_property
    def leaving(self) -> Floats:
        return self["told"] + self["ran_out"] + self["followed"]

    @property
    def episodes(self) -> float:
        return float(self.leaving.sum())

    @property
    def years(self) -> float:
        """Woman-years of use that were observed."""
        months = np.arange(len(self.table))
        return float((months + 0.5) @ self.leaving - months @ self["late"]) / 12

    def out_before(self, month: int) -> float:
        """The women who went out of sight before the end of a month."""
        return float(self["out"][:month].sum())


Tallies = Mapping[Key, Tally]


def summed(many: Iterable[Tallies]) -> dict[Key, Tally]:
    total: dict[Key, Tally] = {}
    for tallies in many:
        for key, tally in tallies.items():
            total[key] = total[key] + tally if key in total else tally
    return total


@dataclass(frozen=True)
class Rules:
    elsewhere: Mapping[str, float] = field(
        default_factory=dict
    )  # as the setting: per 100, "" for all methods
    exposure: Exposure = "half"
    confidence: float = CONFIDENCE
    widened: float = 1.0  # a survey's standard errors over the plain ones

    def most_elsewhere(self, key: Key) -> float:
        if key.sort not in ELSEWHERE:
            return 0.0
        return self.elsewhere.get(key.method, self.elsewhere.get("", 100 * ELSEWHERE[key.sort])) / 100


class Limited(NamedTuple):
    """By month. NaN where the data cannot give it."""

    rate: Floats
    lower: Floats
    upper: Floats


@dataclass(frozen=True, eq=False)
class Part:
    """One method's share in the figure."""

    key: Key
    case: Case
    episodes: float
    middle: Limited
    here: Floats  # with no allowance
    entering: Floats
    # At each end of the allowance: the rate, and its outer limit.
    low: tuple[Floats, Floats]
    high: tuple[Floats, Floats]
    most_elsewhere: float = 0.0  # what was allowed for, before any call
    allowance: float = 0.0  # the middle one, at the month asked for
    doubt_left: float = 1.0  # the share of the allowance's width that calls have left
    called: bool = False

    @classmethod
    def plain(cls, key: Key, episodes: float, rates: Limited, entering: Floats) -> "Part":
        rate = rates.rate
        return cls(key, "ordinary", episodes, rates, rate, entering, (rate, rate), (rate, rate))

    @property
    def has_figure(self) -> bool:
        return self.case in ("ordinary", "likely")


@dataclass(frozen=True, eq=False)
class Likely:
    """Continuation at one month. With the case `at most` or `range` there are limits, and no figure."""

    month: int
    case: Case
    curve: Curve  # every month, by the case of this one
    here_by_month: Floats
    episodes: float
    out_of_sight: float  # before the end of this month
    parts: tuple[Part, ...]  # the methods that were followed for so long; none for the ordinary rate

    @cached_property
    def estimate(self) -> Estimate:
        return self.curve.at(self.month)

    @property
    def figure(self) -> float:
        return self.estimate.rate

    @property
    def lower(self) -> float:
        return self.estimate.lower

    @property
    def upper(self) -> float:
        return self.estimate.upper

    @property
    def here(self) -> float:
        """Still supplied by this clinic, or with no removal that it knows of."""
        months = len(self.here_by_month)
        known = self.month <= months or self.curve.final
        return float(self.here_by_month[min(self.month, months) - 1]) if known else nan

    @property
    def has_figure(self) -> bool:
        return not isnan(self.figure)

    @property
    def known(self) -> bool:
        """Whether any woman was followed for so long."""
        return not isnan(self.upper)

    @property
    def leaves_out_methods(self) -> bool:
        """Those that nobody has used for so long."""
        return 0 < sum(part.episodes for part in self.parts) < (1 - 1e-9) * self.episodes

    @property
    def unstable(self) -> bool:
        return self.known and self.estimate.resting_on < UNSTABLE_BELOW

    @property
    def held_back(self) -> bool:
        return self.known and self.estimate.resting_on < HELD_BACK_BELOW


class Table:
    """A life table with one way of stopping. `stops` may have a row for each of several allowances."""

    def __init__(self, stops: Floats, withdrawn: Floats, late: Floats, rules: Rules) -> None:
        self.stops, self.rules = stops, rules
        leaving = stops + withdrawn
        entering = np.cumsum((leaving - late)[::-1])[::-1] + late
        self.entering: Floats = np.where(entering > 1e-12 * leaving.sum(), entering, 0.0)
        self.exposed = self.entering - UNEXPOSED[rules.exposure] * withdrawn
        self.observed = np.logical_and.accumulate(self.entering > 0)

    def surviving(self, stops: Floats) -> Floats:
        spared = 1 - ratio(stops, self.exposed) * self.observed
        rate = np.cumprod(np.where(spared < 1e-12, 0.0, spared), axis=-1)
        final = (rate == 0) & (self.observed == (self.entering > 0)).all()
        return np.where(self.observed | final, rate, nan)

    def limited(self, confidence: float, stops: Floats | None = None) -> Limited:
        stops = self.stops if stops is None else stops
        rate = self.surviving(stops)
        known = np.nan_to_num(rate)
        se = known * np.sqrt(np.cumsum(ratio(stops, self.exposed * (self.exposed - stops))))
        women = np.minimum.accumulate(ratio(self.exposed, month_before(known), np.inf))
        widened = self.rules.widened
        least, most = log_log_limits(1 - known, widened * se, women / widened**2, confidence)
        return Limited(rate, 1 - most + 0 * rate, 1 - least + 0 * rate)


class Method:
    """One method's life tables, and what an allowance does to them."""

    def __init__(self, key: Key, tally: Tally, month: int, rules: Rules) -> None:
        self.key, self.tally, self.month, self.rules = key, tally, month, rules
        self.read = self._table(tally["told"] + tally["ran_out"], tally["followed"])
        self._floors: dict[float, Limited] = {}

    def _table(self, stops: Floats, withdrawn: Floats) -> Table:
        return Table(stops, withdrawn, self.tally["late"], self.rules)

    @cached_property
    def recorded(self) -> Table:
        return self._table(self.tally["stops"], self.tally["withdrawn"])

    def lowest(self, confidence: float) -> Limited:
        """0 in the months that only silent women reach."""
        if confidence not in self._floors:
            table = self._table(self.tally["lowest_stops"], self.tally["lowest_withdrawn"])
            self._floors[confidence] = Limited(*np.nan_to_num(table.limited(confidence)))
        return self._floors[confidence]

    @property
    def in_sight(self) -> bool:
        return self.tally.out_before(self.month) <= TOLERATED_LOSS * self.tally.episodes

    @cached_property
    def here(self) -> Floats:
        return self.read.surviving(self.read.stops)

    @cached_property
    def _unexpired(self) -> Floats:
        return np.where(self.here == 0, 0.0, self.read.surviving(self.tally["ran_out"]))

    @cached_property
    def top(self) -> Floats:
        """By month, the largest allowance."""
        most, lapses = self.rules.most_elsewhere(self.key), self.tally["ran_out"].sum()
        if self.key.sort == "device":
            floor = self.lowest(self.rules.confidence).rate
            return np.clip(1 - ratio(self._unexpired - self.here, self._unexpired - floor, 1.0), 0, most)
        moving = -log(max(1 - most, 1e-12)) * self.tally.years
        return np.full(len(self.here), min(1.0, moving / lapses) if lapses else 0.0)

    def with_allowance(self, share: Floats, confidence: float) -> Limited:
        if self.key.sort != "device":
            return self.read.limited(confidence, self.tally["told"] + (1 - share) * self.tally["ran_out"])
        whole, written = self._unexpired, np.maximum(1 - share, 1e-9)
        shown, floors = self.read.limited(confidence), self.lowest(confidence)
        return Limited(
            *(
                np.maximum(np.minimum(whole - (whole - rate) / written, rate), np.minimum(floor, rate))
                for rate, floor in zip(shown, floors, strict=True)
            )
        )

    def allowances(self, answers: Floats | None) -> tuple[Floats, ...]:
        """The least, the middle and the most. `answers` is the calls' log-likelihood along GRID."""
        if answers is None or not self.rules.most_elsewhere(self.key):
            return 0 * self.top, self.top / 2, self.top
        inside = max(self.top[self.month - 1], GRID[0]) >= GRID
        chance = (1 - _BEYOND_THE_TOP) * inside / inside.sum() + _BEYOND_THE_TOP / len(GRID)
        chance *= np.exp(answers - answers.max())
        below = np.append(0, chance.cumsum() / chance.sum())
        ends = np.interp(_ENDS, below, np.linspace(0, 1, len(below)))
        return tuple(np.full(len(self.top), end) for end in ends)

    def ordinary(self) -> Part:
        rates = self.recorded.limited(self.rules.confidence)
        return Part.plain(self.key, self.tally.episodes, rates, self.recorded.entering)

    def allowed_for(self, answers: Floats | None = None) -> Part:
        least, middle, most = self.allowances(answers)
        confidence, row = self.rules.confidence, self.month - 1
        one_sided = max(1 - 4 * tail(confidence), 1e-6)
        low, high = (self.with_allowance(share, one_sided) for share in (least, most))
        if self.key.sort == "device":
            low, high = high, low
        return Part(
            self.key,
            "likely",
            self.tally.episodes,
            self.with_allowance(middle, confidence),
            self.here,
            self.read.entering,
            (low.rate, low.lower),
            (high.rate, high.upper),
            self.rules.most_elsewhere(self.key),
            float(middle[row]),
            min(float(ratio(most[row] - least[row], self.top[row], 1.0)), 1.0),
            answers is not None,
        )

    def without_figure(self, always: bool = False) -> Part:
        """All that the records allow. Its middle serves only in a mean with other methods."""
        confidence, sort, row = self.rules.confidence, self.key.sort, self.month - 1
        highest, ordinary = self.read.limited(confidence), self.ordinary()
        lowest = Limited(*map(np.minimum, self.lowest(confidence), highest))
        narrow = (
            ordinary.middle.lower[row] <= lowest.rate[row] <= highest.rate[row] <= ordinary.middle.upper[row]
        )
        if narrow and sort != "unseen" and not always:
            return ordinary
        middle = highest.rate if sort == "device" else (lowest.rate + highest.rate) / 2
        return Part(
            self.key,
            "range" if sort == "unknown" else "at most",
            self.tally.episodes,
            Limited(middle, middle, middle),
            middle,
            self.read.entering,
            (lowest.rate, lowest.lower),
            (highest.rate, highest.upper),
        )


def methods_of(tallies: Tallies, month: int, rules: Rules) -> list[Method]:
    months = max([month, *(len(tally.table) for tally in tallies.values())])
    return [Method(key, tallies[key].to(months), month, rules) for key in sorted(tallies)]


def likely(
    tallies: Tallies,
    month: int = 12,
    rules: Rules | None = None,
    answers: Mapping[Key, Floats] | None = None,
    measured: Mapping[Key, Curve] | None = None,
) -> Likely:
    """The figure at a month.

    After calls, `answers` has their log-likelihood along GRID; and `measured` has their corrected rates, which
    serve for a method whose records give no figure.
    """
    rules, answers, measured = rules or Rules(), answers or {}, measured or {}
    methods = methods_of(tallies, month, rules)
    total = reduce(add, (method.tally for method in methods), Tally(np.zeros((month, len(COLUMNS)))))
    sorts = {key.sort for key in tallies}
    everyone = Method(Key("", "unknown" if sorts == {"unknown"} else "unseen"), total, month, rules)
    removals = sum(method.tally["told"].sum() for method in methods if method.key.sort == "device")

    def part_of(method: Method) -> Part:
        sort = method.key.sort
        if method.in_sight:
            return method.ordinary()
        if sort in ("supplies", "fixed") or (sort == "device" and removals >= FEWEST_REMOVALS):
            return method.allowed_for(answers.get(method.key))
        if method.key in measured:
            return _as_measured(method, measured[method.key])
        return method.without_figure()

    parts = [] if everyone.in_sight else [part_of(method) for method in methods]
    if all(part.case == "ordinary" for part in parts):
        return replace(_mean([everyone.ordinary()], everyone), case="ordinary", parts=())
    if any(part.entering[month - 1] > 0 for part in parts):  # a method that is too new is left out
        parts = [part for part in parts if not isnan(part.middle.rate[month - 1])] or parts
    if len(parts) > 1 and not any(part.has_figure for part in parts):
        return replace(_mean([everyone.without_figure(always=True)], everyone), parts=tuple(parts))
    return _mean(parts, everyone)


def net_rates(counts: Counts, month: int, rules: Rules, went_elsewhere: float = 0.0) -> dict[str, float]:
    """By reason, where a share of the lapses are no stops."""
    table = Table(counts.stopping(), counts.withdrawn, counts.late, rules)
    stops = {
        reason: counts.with_status([reason]) * (1 - went_elsewhere * (reason == LAPSED))
        for reason in counts.reasons
    }
    using = month_before(np.nan_to_num(table.surviving(sum(stops.values(), 0 * table.stops))))
    each = (ratio(using, table.exposed) * table.observed)[:month]
    return {reason: float(each @ by_month[:month]) for reason, by_month in stops.items()}


def _as_measured(method: Method, curve: Curve) -> Part:
    months = len(method.tally.table)
    rates = Limited(
        *(
            np.append(each, np.full(months, each[-1] if curve.final else nan))[:months]
            for each in (curve.rate, curve.lower, curve.upper)
        )
    )
    part = Part.plain(method.key, method.tally.episodes, rates, method.read.entering)
    return replace(
        part, case="likely", here=method.here + (0 if method.key.sort == "device" else nan), called=True
    )


def _mean(parts: Sequence[Part], everyone: Method) -> Likely:
    """By episodes. Chance errors are independent; allowances err together, but for what calls have settled."""
    share = ratio([part.episodes for part in parts], sum(part.episodes for part in parts), 1.0)[:, None]
    left = np.array([part.doubt_left for part in parts])[:, None]
    rates = np.array([part.middle.rate for part in parts])
    figure = (share * rates).sum(axis=0)

    def by_chance(gaps: Floats) -> Floats:
        distance: Floats = np.sqrt(((share * gaps) ** 2).sum(axis=0))
        return distance

    def reach(limits: Sequence[Floats], ends: Sequence[tuple[Floats, Floats]], side: int) -> Floats:
        end, outer = np.array(ends).swapaxes(0, 1)
        gaps = share * side * (end - rates)
        allowed = np.sqrt((left * gaps).sum(axis=0) ** 2 + ((1 - left**2) * gaps**2).sum(axis=0))
        return frozen(np.maximum(by_chance(np.array(limits) - rates), allowed + by_chance(outer - end)))

    lower = figure - reach([part.middle.lower for part in parts], [part.low for part in parts], -1)
    upper = figure + reach([part.middle.upper for part in parts], [part.high for part in parts], 1)
    here = (share * np.array([part.here for part in parts])).sum(axis=0)
    case = _case_of(parts)
    if case in ("at most", "range"):
        figure = figure + nan
        here = here + (0 if all(part.has_figure or part.key.sort == "device" for part in parts) else nan)
    months = int(np.count_nonzero(~np.isnan(upper)))
    se = (upper - lower) / (2 * normal_deviate(everyone.rules.confidence))
    entering = np.sum([part.entering for part in parts], axis=0)
    columns = (figure, se, lower.clip(0, 1), upper.clip(0, 1), entering, np.cumsum(everyone.read.stops))
    rate, se, lower, upper, entering, events = (frozen(column[:months]) for column in columns)
    curve = Curve(rate, se, lower, upper, entering, events, final=False)
    month, tally = everyone.month, everyone.tally
    return Likely(month, case, curve, here[:months], tally.episodes, tally.out_before(month), tuple(parts))


def _case_of(parts: Sequence[Part]) -> Case:
    without = [part for part in parts if not part.has_figure]
    if sum(part.episodes for part in without) > MOST_WITHOUT_FIGURE * sum(part.episodes for part in parts):
        return "at most" if any(part.case == "at most" for part in without) else "range"
    return "likely"
