"""Whether the rates and intervals hold the truth, in made-up clinics where it is known (docs/methods.md)."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from random import Random
from statistics import fmean
from typing import Any

from benchmarks.made_up_clinics import CLINICS, RETURN_PREGNANT, Clinic, Records
from xl_usefx.functions.calls import AFTER_CALLS, CALL_LIST
from xl_usefx.study.sight import sight_of
from xl_usefx.study.sources import read_rows
from xl_usefx.study.study import Study

RUNS, CALLS, MONTH = 60, 100, 12
LEAST_HELD, MOST_BIAS = 0.85, 0.03
_REACHED = 0.9  # of the women who are called, by chance alone
_SETTINGS = "strict=no"  # a row with a mistake is left out, and does not stop the run


@dataclass(frozen=True)
class Result:
    """What one run shows. Rates and limits are proportions."""

    rate: float
    lower: float
    upper: float
    range_leads: bool
    pregnancy: float


@dataclass(frozen=True)
class Summary:
    """Means over the runs, and the share of them in which the interval holds the truth."""

    rate: float
    lower: float
    upper: float
    range_leads: float
    pregnancy: float
    held: float
    bias: float


def simulate(clinic: Clinic, runs: int = RUNS) -> tuple[Summary, Summary]:
    """Before the calls, and after them."""
    before, after = [], []
    for seed in range(runs):
        records = clinic.records(seed)
        study = read_rows(records.rows, _SETTINGS)
        before.append(_result(study.where(records.where) if records.where else study))
        assert study.cutoff
        called = _after_calls(records, study.cutoff, seed)
        after.append(_result(called) if called else before[-1])
    return _summary(before, clinic.truth), _summary(after, clinic.truth)


def _result(study: Study) -> Result:
    table, sight = study.life_table(), sight_of(study)
    using, pregnancy = table.continuation().at(MONTH), table.net("pregnancy").at(MONTH).rate
    if sight is None:
        return Result(using.rate, using.lower, using.upper, False, pregnancy)
    shown = sight.range_at(MONTH)
    return Result(using.rate, *shown.interval, shown.leads, pregnancy)


def _after_calls(records: Records, cutoff: date, seed: int) -> Study | None:
    """None where there is nobody to call."""
    where, chance = records.where or None, Random(seed)
    headings, *lines = CALL_LIST(records.rows, CALLS, seed + 1, where, _SETTINGS)
    filled: list[list[Any]] = [list(headings)]
    for line in lines:
        cells: dict[Any, Any] = dict(zip(headings, line, strict=True))
        stop = records.stops[cells["id"]]
        if chance.random() >= _REACHED:
            cells |= {"result": "not reached"}
        elif stop <= cutoff:
            cells |= {"result": "stopped", "date": stop, "reason": "Side effects"}
        else:
            cells |= {"result": "using", "date": cutoff}
        filled.append(list(cells.values()))
    return read_rows(AFTER_CALLS(records.rows, filled, where, _SETTINGS)) if lines else None


def _summary(results: list[Result], truth: float) -> Summary:
    means = {name: fmean(getattr(each, name) for each in results) for name in Result.__annotations__}
    held = fmean(each.lower <= truth <= each.upper for each in results)
    return Summary(**means, held=held, bias=means["rate"] - truth)


def measure() -> Iterator[tuple[str, str, str, bool]]:
    for clinic in CLINICS:
        before, after = simulate(clinic)
        yield (
            f"{clinic.name} (truth {100 * clinic.truth:.1f})",
            f"{'the ordinary limits hold' if clinic.well_followed else 'the interval holds'} in {LEAST_HELD:.0%}",
            f"{100 * before.rate:.1f} ({100 * before.lower:.0f} to {100 * before.upper:.0f}); holds in "
            f"{before.held:.0%}; the range leads in {before.range_leads:.0%}",
            before.held >= LEAST_HELD and not (clinic.well_followed and before.range_leads),
        )
        yield (
            f"the same, after {CALLS} calls",
            f"bias under {100 * MOST_BIAS:.0f}; the limits hold in {LEAST_HELD:.0%}",
            f"bias {100 * after.bias:+.1f} ({100 * after.lower:.0f} to {100 * after.upper:.0f}); "
            f"hold in {after.held:.0%}",
            abs(after.bias) < MOST_BIAS and after.held >= LEAST_HELD,
        )
        if clinic is RETURN_PREGNANT:
            measured = f"{100 * before.pregnancy:.2f}"
            yield "the same: net pregnancy rate (truth 0)", "under 0.5", measured, before.pregnancy < 0.005
