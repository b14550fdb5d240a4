"""Whether the likely figure is near the truth, in made-up clinics where it is known (docs/methods.md)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from math import isnan, nan, sqrt
from random import Random
from statistics import fmean

from benchmarks.made_up_clinics import CLINICS, CUTOFF, RETURN_PREGNANT, Clinic, Records, Service
from xl_usefx.core.likely import Likely
from xl_usefx.study.calls.after import after_calls
from xl_usefx.study.calls.listing import HEADINGS, call_list
from xl_usefx.study.likely import likely_of
from xl_usefx.study.sources import read_rows
from xl_usefx.study.study import Study

RUNS, CALLS = 40, (0, 30, 100)
HELD_IN_ALL, HELD_IN_EACH, IN_ORDER, FAR_APART = 0.9, 0.75, 0.95, 0.2
_REACHED = 0.8  # of the women who are called, by chance alone
_ELSEWHERE, _TOO_MANY_ELSEWHERE = (0, 0.15, 0.3), 0.5
# The methods, and the books in which they are kept.
SORTS = {
    "devices": ((("Implant",), ("IUD",)), ("register", "bare", "log")),
    "supplies": ((("DMPA",), ("Pill",)), ("register", "log")),
    "both": ((("Implant", "DMPA"), ("IUD", "Pill")), ("register", "log")),
}
# For each number of calls: the most that the mean width and the error may be, per 100.
AIMS = {
    "devices": ((18, 4), (13, 3.5), (11, 3)),
    "supplies": ((25, 7), (15, 3.5), (12, 3)),
    "both": ((25, 7), (15, 3.5), (12, 3)),
}


@dataclass(frozen=True)
class Run:
    """Per 100. `error` is NaN where there is no figure."""

    error: float
    width: float
    held: bool
    ordinary: bool
    in_order: bool | None  # of two methods whose truths are far apart

    @classmethod
    def of(cls, found: Likely, truth: float, in_order: bool | None = None) -> "Run":
        held, width = found.lower <= truth <= found.upper, found.upper - found.lower
        return cls(100 * (found.figure - truth), 100 * width, held, found.case == "ordinary", in_order)


@dataclass(frozen=True)
class Summary:
    bias: float
    error: float  # the root of the mean square
    width: float
    held: float

    @classmethod
    def of(cls, runs: Sequence[Run]) -> "Summary":
        errors = [run.error for run in runs if not isnan(run.error)] or [nan]
        width, held = fmean(run.width for run in runs), fmean(run.held for run in runs)
        return cls(fmean(errors), sqrt(fmean(error**2 for error in errors)), width, held)

    def __str__(self) -> str:
        return f"width {self.width:.1f}; error {self.error:.1f} (bias {self.bias:+.1f}); holds in {self.held:.0%}"


def called(study: Study, records: Records, calls: int, seed: int) -> Study:
    """After so many calls at random, which learn the truth."""
    assert study.cutoff
    chance, lines = Random(seed), call_list(study, calls, seed + 1).rows() if calls else []
    for line in lines:
        stop = records.stops[str(line[0])]
        if chance.random() >= _REACHED:
            line[-3] = "not reached"
        else:
            line[-3:-1] = ("stopped", stop) if stop <= study.cutoff else ("using", study.cutoff)
    return after_calls(study, [HEADINGS, *lines]) if any(line[-2] for line in lines) else study


def simulate(service: Service, runs: int = RUNS) -> list[list[Run]]:
    """The runs for each number of CALLS."""
    found: list[list[Run]] = [[] for _ in CALLS]
    for seed in range(runs):
        records = service.records(seed)
        study = read_rows(records.rows, cutoff=CUTOFF, strict=False)
        for calls, own in zip(CALLS, found, strict=True):
            after = called(study, records, calls, seed)
            own.append(Run.of(likely_of(after), service.truth(), _in_order(service, after)))
    return found


def _in_order(service: Service, study: Study) -> bool | None:
    best, worst = service.methods[0], service.methods[-1]
    if service.truth(best) - service.truth(worst) < FAR_APART:
        return None
    return likely_of(study.where(f"method={best}")).figure > likely_of(study.where(f"method={worst}")).figure


def simulate_awkward(clinic: Clinic, runs: int = RUNS) -> tuple[list[Run], list[Run], float]:
    """With no calls and with the most; and the mean net pregnancy rate per 100."""
    before, after, pregnancies = [], [], []
    for seed in range(runs):
        records = clinic.records(seed)
        study = read_rows(records.rows, strict=False).where(records.where)
        before.append(Run.of(likely_of(study), clinic.truth))
        after.append(Run.of(likely_of(called(study, records, CALLS[-1], seed)), clinic.truth))
        pregnancies.append(100 * study.life_table().net("pregnancy").at(12).rate)
    return before, after, fmean(pregnancies)


def services(sort: str, elsewhere: Sequence[float] = _ELSEWHERE) -> list[Service]:
    return [Service(*each) for each in product(*SORTS[sort], elsewhere, (True, False))]


def measure() -> Iterator[tuple[str, str, str, bool]]:
    for sort, aims in AIMS.items():
        kinds = [simulate(service) for service in services(sort)]
        for place, (calls, (width, error)) in enumerate(zip(CALLS, aims, strict=True)):
            runs = [run for kind in kinds for run in kind[place]]
            found, worst = Summary.of(runs), min(Summary.of(kind[place]).held for kind in kinds)
            yield (
                f"{sort}, {calls} calls",
                f"width {width}; error {error}; holds in {HELD_IN_ALL:.0%}, and {HELD_IN_EACH:.0%} in each kind",
                f"{found}, and {worst:.0%} in the worst kind",
                found.width <= width
                and found.error <= error
                and found.held >= HELD_IN_ALL
                and worst >= HELD_IN_EACH,
            )
            if ordered := [run.in_order for run in runs if run.in_order is not None]:
                yield (
                    "the same: methods in order",
                    f"{IN_ORDER:.0%}",
                    f"{fmean(ordered):.1%}",
                    fmean(ordered) >= IN_ORDER,
                )
    for sort in ("devices", "supplies"):
        kinds = [simulate(service, RUNS // 2) for service in services(sort, [_TOO_MANY_ELSEWHERE])]
        for place, calls in enumerate(CALLS):
            found = Summary.of([run for kind in kinds for run in kind[place]])
            yield (
                f"{sort}, half go elsewhere, {calls} calls",
                "none: the allowance is too small",
                str(found),
                True,
            )
    yield from _awkward()


def _awkward() -> Iterator[tuple[str, str, str, bool]]:
    for clinic in CLINICS:
        before, after, pregnancy = simulate_awkward(clinic)
        then, now = Summary.of(before), Summary.of(after)
        plain = all(run.ordinary for run in before)
        yield (
            clinic.name,
            f"holds in {HELD_IN_EACH:.0%}" + "; the ordinary rate" * clinic.well_followed,
            f"{then}. After {CALLS[-1]} calls: {now}",
            min(then.held, now.held) >= HELD_IN_EACH and (plain or not clinic.well_followed),
        )
        if clinic is RETURN_PREGNANT:
            yield "the same: net pregnancy rate (truth 0)", "under 0.5", f"{pregnancy:.2f}", pregnancy < 0.5
