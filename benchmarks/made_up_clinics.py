"""Made-up clinics whose truth is known. This module uses nothing of the product.

Women start evenly over three years. Each has a true day of stopping, from a Weibull distribution. What the
clinic writes down depends on how she behaves, and a call always learns the truth.
"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache, partial
from math import inf, log
from random import Random

_FIRST_DAY, _DAYS, _YEAR, _QUARTER = date(2020, 1, 1), 1095, 365.25, 91
_SHAPE = 0.9  # the risk of stopping falls a little with time
_WOMEN = 1_000
_REGISTER = ["ID", "Method", "Start", "Last seen", "Stop", "Reason"]
_LOG = ["ID", "Visit date", "Method", "Reason", "Client type", "Clinic"]

Row = list[str | date | None]


@dataclass(frozen=True)
class Records:
    rows: list[Row]  # under their headings
    stops: dict[str, date]  # the day on which each woman truly stops, which may be in the future
    where: str = ""  # the women whose rate is wanted


@dataclass(frozen=True)
class Clinic:
    name: str
    truth: float  # continuation at 12 months
    keep: Callable[[Random, float], Records]
    well_followed: bool = False

    def records(self, seed: int) -> Records:
        return self.keep(Random(f"{self.name} {seed}"), self.truth)


def _day(number: float) -> date:
    return _FIRST_DAY + timedelta(int(number))


def _days_of_use(chance: Random, share: float, lasting: float = _YEAR) -> float:
    """That share of women use the method for more than `lasting` days."""
    return chance.weibullvariate(lasting / (-log(share)) ** (1 / _SHAPE), _SHAPE)


def _quarterly(start: int) -> range:
    return range(start + _QUARTER, _DAYS + 1, _QUARTER)


def _pill_register(chance: Random, truth: float, silent: float, last_seen: bool = True) -> Records:
    """Users come each quarter. A woman who stops says so at her next visit, unless she is `silent`."""
    rows: list[Row] = [[*_REGISTER]]
    stops = {}
    for number in range(_WOMEN):
        woman, start = f"W{number}", chance.randrange(_DAYS)
        stop = start + _days_of_use(chance, truth)
        seen = max((day for day in _quarterly(start) if day < stop), default=start)
        told = chance.random() >= silent and seen + _QUARTER <= _DAYS
        ending: Row = [_day(seen) if seen > start else None, None, None]
        if told:
            ending = [_day(seen + _QUARTER), _day(stop), "Side effects"]
        rows.append([woman, "Pill", _day(start), *ending])
        stops[woman] = _day(stop)
    return Records(rows if last_seen else [[*row[:3], *row[4:]] for row in rows], stops)


def _iud_register(chance: Random, truth: float, kept: float) -> Records:
    """Every removal is written down on its day. Users come to a share of their quarterly visits."""
    rows: list[Row] = [[*_REGISTER]]
    stops = {}
    for number in range(_WOMEN):
        woman, start = f"W{number}", chance.randrange(_DAYS)
        stop = start + _days_of_use(chance, truth)
        visits = [_day(day) for day in _quarterly(start) if day < stop and chance.random() < kept]
        ending: Row = [max(visits, default=None), None, None]
        if stop < _DAYS + 1:
            ending = [_day(stop), _day(stop), "Side effects"]
        rows.append([woman, "IUD", _day(start), *ending])
        stops[woman] = _day(stop)
    return Records(rows, stops)


def _implant_log(chance: Random, truth: float, check_ups: bool) -> Records:
    """Insertions and removals. With check-ups, all come after a month, and a fifth come each year."""
    rows: list[Row] = [[*_LOG[:4]]]
    stops = {}
    for number in range(_WOMEN):
        woman, start, use = f"W{number}", chance.randrange(_DAYS), _days_of_use(chance, truth)
        seen = [30, *([365, 730] if chance.random() < 0.2 else [])] if check_ups else []
        visits = [(0, None), *((day, None) for day in seen if day < int(use)), (max(int(use), 1), "Removed")]
        rows += [[woman, _day(start + day), "Jadelle", why] for day, why in visits if start + day <= _DAYS]
        stops[woman] = _day(start + visits[-1][0])
    return Records(rows, stops)


def _dmpa_log(chance: Random, truth: float, years_before: int = 0, pregnant: float = 0) -> Records:
    """A woman comes for each dose, up to a week late, until she no longer wants one. Four doses are a year.

    The clinic began `years_before` its log did. A share of those who stop come back `pregnant`, months later.
    """
    rows: list[Row] = [[*_LOG]]
    stops = {}
    before = 365 * years_before
    for number in range(_WOMEN * (_DAYS + before) // _DAYS):
        woman, days = f"W{number}", [chance.randrange(-before, _DAYS)]
        for _ in range(int(_days_of_use(chance, truth, 3 * _QUARTER) / _QUARTER)):
            days.append(days[-1] + _QUARTER + chance.randrange(8))
        stop = days[-1] + _QUARTER
        for day in days:
            if 0 <= day <= _DAYS:
                rows.append([woman, _day(day), "DMPA", None, "New" if day == days[0] else "Revisit", "A"])
        # She conceives up to a year after her cover ends, and comes 6 to 16 weeks after that.
        noted = stop + chance.randrange(1, 365) + chance.randrange(42, 113)
        if chance.random() < pregnant and 0 <= noted <= _DAYS:
            rows.append([woman, _day(noted), None, "Pregnant", "Revisit", "A"])
        stops[woman] = _day(stop)
    return Records(rows, stops)


def _one_visit_late(chance: Random, truth: float) -> Records:
    """One visit of the last two months has the next year's date."""
    records = _dmpa_log(chance, truth)
    row = chance.choice([r for r in records.rows if isinstance(r[1], date) and r[1] > _day(_DAYS - 60)])
    assert isinstance(row[1], date)
    row[1] += timedelta(365)
    return records


def _sent_sooner(chance: Random, truth: float) -> Records:
    """Clinic B is a copy of clinic A, sent six months sooner."""
    records = _dmpa_log(chance, truth)
    sent = [row for row in records.rows if isinstance(row[1], date) and row[1] <= _day(_DAYS - 182)]
    copy: list[Row] = [[f"B{row[0]}", *row[1:-1], "B"] for row in sent]
    stops = records.stops | {f"B{woman}": day for woman, day in records.stops.items()}
    return Records(records.rows + copy, stops, "Clinic=B")


# For the likely figure: true continuation at 12 months where nobody goes elsewhere, and the days that a visit covers.
TRUE_RATES = {"Implant": 0.87, "IUD": 0.78, "DMPA": 0.60, "Pill": 0.48}
COVER = {"DMPA": 91, "Pill": 84}
CUTOFF = _day(_DAYS)
_FOR_THE_TRUTH = 50_000  # women


@dataclass(frozen=True)
class _Life:
    """In days from her start."""

    stop: float
    visits: list[int]  # to this clinic, while she uses the method
    told: float = inf  # the visit at which the clinic learns that she stopped


@dataclass(frozen=True)
class Service:
    """A clinic whose women may go elsewhere.

    In a `quiet` one, 70% of those who give up supplies never say so, and a woman who moves to another source gives
    up 1.5 times as fast. Its users of devices keep a tenth of their check-ups, and `elsewhere` of the removals are
    not written down. In the others, every client tells her stop and keeps nine check-ups in ten, until she moves.
    """

    methods: tuple[str, ...]
    book: str  # "register", "log", or "bare": a register with no column Last seen
    elsewhere: float  # the share of the users who move in a year
    quiet: bool
    women: int = 600

    def truth(self, method: str | None = None) -> float:
        """Still using after a year, from any source."""
        each = [_truth(name, self.elsewhere, self.quiet) for name in ([method] if method else self.methods)]
        return sum(each) / len(each)

    def records(self, seed: int) -> Records:
        chance, stops = Random(f"{self} {seed}"), {}
        rows: list[Row] = [[*(_LOG[:4] if self.book == "log" else _REGISTER)]]
        for number in range(self.women):
            woman, method, start = (
                f"W{number}",
                self.methods[number % len(self.methods)],
                chance.randrange(_DAYS),
            )
            life = _life(chance, method, self.elsewhere, self.quiet)
            stops[woman] = _day(start + min(life.stop, 10 * _DAYS))
            seen = [_day(start + day) for day in life.visits if start + day <= _DAYS]
            told = _day(start + life.told) if start + life.told <= _DAYS else None
            if self.book == "log":
                rows += [[woman, day, method, None] for day in seen]
                rows += [[woman, told, method, "Side effects"]] if told else []
            else:
                ending: Row = [told, stops[woman], "Side effects"] if told else [seen[-1], None, None]
                rows.append([woman, method, seen[0], *ending])
        return Records([[*row[:3], *row[4:]] for row in rows] if self.book == "bare" else rows, stops)


@cache
def _truth(method: str, elsewhere: float, quiet: bool) -> float:
    chance = Random(method)
    return (
        sum(_life(chance, method, elsewhere, quiet, _YEAR).stop > _YEAR for _ in range(_FOR_THE_TRUTH))
        / _FOR_THE_TRUTH
    )


def _life(chance: Random, method: str, elsewhere: float, quiet: bool, until: float = _DAYS) -> _Life:
    """Her visits are made up only as far as `until`."""
    moves = chance.expovariate(-log(1 - elsewhere) / _YEAR) if elsewhere else inf
    if method in COVER:
        return _life_with_supplies(chance, method, moves, quiet, until)
    stop = int(_days_of_use(chance, TRUE_RATES[method])) + 1
    written = chance.random() >= elsewhere if quiet else stop < moves
    due = range(_QUARTER, int(min(stop - 10, inf if quiet else moves, until)), _QUARTER)
    kept = [day + chance.randint(-10, 10) for day in due if chance.random() < (0.1 if quiet else 0.9)]
    return _Life(stop, [0, *kept], stop if written else inf)


def _life_with_supplies(chance: Random, method: str, moves: float, quiet: bool, until: float) -> _Life:
    """She can give up pills on any day. An injection lasts to the end of its cover, so a fourth makes a year."""
    wish = _days_of_use(chance, TRUE_RATES[method], 285 if method == "DMPA" else _YEAR)
    if quiet and wish > moves:
        wish = (moves**_SHAPE + (wish**_SHAPE - moves**_SHAPE) / 1.5) ** (1 / _SHAPE)
    days = [0]
    while (due := days[-1] + COVER[method] + chance.randint(1, 7)) < wish and days[-1] <= until:
        days.append(due)
    stop = days[-1] + COVER[method] if method == "DMPA" else int(wish) + 1
    tells = due < moves and chance.random() >= 0.7 * quiet
    return _Life(stop, [day for day in days if day < moves], due if tells else inf)


RETURN_PREGNANT = Clinic(
    "DMPA log; it never fails, but 30% of those who stop return pregnant",
    0.6,
    partial(_dmpa_log, pregnant=0.3),
)
CLINICS = (
    Clinic(
        "pill register; every stop is told at the next visit", 0.6, partial(_pill_register, silent=0), True
    ),
    Clinic("pill register; 30% of those who stop never return", 0.6, partial(_pill_register, silent=0.3)),
    Clinic("pill register; 70% of those who stop never return", 0.6, partial(_pill_register, silent=0.7)),
    Clinic("the same, with no column Last seen", 0.6, partial(_pill_register, silent=0.7, last_seen=False)),
    Clinic("IUD register; users keep half of their visits", 0.8, partial(_iud_register, kept=0.5)),
    Clinic("IUD register; users keep a quarter of their visits", 0.8, partial(_iud_register, kept=0.25)),
    Clinic("implant log; insertions and removals only", 0.88, partial(_implant_log, check_ups=False)),
    Clinic("implant log; all come at a month, a fifth yearly", 0.88, partial(_implant_log, check_ups=True)),
    Clinic("DMPA log that opens on a clinic five years old", 0.578, partial(_dmpa_log, years_before=5)),
    RETURN_PREGNANT,
    Clinic("DMPA log; one visit is typed a year late", 0.631, _one_visit_late),
    Clinic("DMPA logs of two clinics; the one sent six months sooner", 0.631, _sent_sooner),
)
