"""Made-up districts whose truth is known: how often the right clinic is named, and how the report's time grows.

The made-up women come from no code of the product.
"""

import os
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from xl_usefx import read_rows
from xl_usefx.district.comparing import compare_adjusted
from xl_usefx.district.gathering import read_district
from xl_usefx.district.trend import change_of
from xl_usefx.study.study import Study
from xl_usefx.workbooks.district.book import district_report_bytes
from xl_usefx.workbooks.district.share import share_bytes

FIRST, DAYS = date(2021, 1, 1), 1094
CUTOFF = FIRST + timedelta(DAYS)
# The share who continue for a year, and the days that one visit covers.
METHODS = {"Implant": (0.87, 0), "IUD": (0.78, 0), "DMPA": (0.60, 91), "Pill": (0.48, 84)}
REGISTER = ["ID", "Clinic", "Age", "Method", "Start", "Last seen", "Stop", "Reason"]
LOG = ["ID", "Clinic", "Age", "Method", "Visit date", "Reason"]
_REASONS = ("Side effects", "Wants pregnancy", "Pregnant")
_RUNS = {8: 300, 40: 150}
_WORSE = 1.8


def made_up_clinic(
    seed: Any,
    name: str = "",
    women: int = 400,
    risk: float = 1.0,
    log: bool = False,
    written: float | None = None,
    yearly: float = 1.0,
    mix: Any = None,
) -> list[list[Any]]:
    """Its rows, under a header. It draws its own mix of methods and ages, and the share of stops that it writes.

    It writes 20 to 100 in 100 stops of pills and injections, and 70 to 100 of removals. `risk` multiplies each
    woman's risk of stopping, and `yearly` does so for each year later that she starts.
    """
    chance = np.random.default_rng(seed)
    drawn = chance.dirichlet([2.0] * len(METHODS))
    method = chance.choice(list(METHODS), women, p=drawn if mix is None else mix).tolist()
    age = np.clip(chance.normal(chance.uniform(21, 32), 6, women), 15, 49).astype(int)
    start = chance.integers(DAYS + 1, size=women)
    level, cover = np.array([METHODS[each] for each in method]).T
    own = risk * np.exp(-0.04 * (age - 27)) * yearly ** (start / 365.25)
    stop = np.ceil(365.25 * (chance.exponential(size=women) / -np.log(level) / own) ** (1 / 0.9))
    shares = (chance.uniform(0.2, 1), chance.uniform(0.7, 1)) if written is None else (written, written)
    told = (chance.random(women) < np.where(cover > 0, *shares)) & (start + stop <= DAYS)
    gap = np.where(cover > 0, cover + chance.integers(0, 5, women), 182)
    until = np.minimum(stop - 1, DAYS - start)
    # A woman with a device comes to few of her checks.
    visits = np.where(cover > 0, until // gap, np.minimum(until // gap, chance.geometric(0.6, women) - 1))
    reasons = chance.choice(_REASONS, women, p=(0.6, 0.3, 0.1)).tolist()
    rows: list[list[Any]] = [list(LOG if log else REGISTER)]
    for n in range(women):
        who, first = [f"{name}{70_001 + n}", name, int(age[n]), method[n]], FIRST + timedelta(int(start[n]))
        end = [first + timedelta(stop[n]), reasons[n]] if told[n] else [None, None]
        if log:
            rows += [[*who, first + timedelta(gap[n] * visit), None] for visit in range(int(visits[n]) + 1)]
            rows += [[*who, *end]] * bool(told[n])
        else:
            rows.append([*who, first, end[0] or first + timedelta(gap[n] * visits[n]), *end])
    return rows


def made_up_district(seed: int, clinics: int, risk: float) -> Study:
    """The first clinic has `risk` times the risk of the others."""
    rows = [REGISTER]
    for n in range(clinics):
        rows += made_up_clinic([seed, clinics, n], f"C{n}-", risk=1 if n else risk)[1:]
    return read_rows(rows, cutoff=CUTOFF, strict=False)


def _verdicts(study: Study) -> list[str]:
    return [line.verdict for line in compare_adjusted(study, "clinic").lines]


def shares_named(clinics: int, runs: int) -> tuple[float, ...]:
    """Of equal districts: any verdict, and a trend. With one worse clinic: it is found, and another blamed."""
    times = np.zeros(4)
    for seed in range(runs):
        equal, worse = (
            made_up_district(seed, clinics, 1),
            _verdicts(made_up_district(runs + seed, clinics, _WORSE)),
        )
        change = change_of(equal)
        times += any(_verdicts(equal)), bool(change and change.side), worse[0] == "more", "more" in worse[1:]
    return tuple((times / runs).tolist())


def _seconds_for_report(files: list[Path]) -> float:
    """Of processor time, with that of the process which reads each workbook."""
    began = sum(os.times()[:4])
    district_report_bytes(read_district(files))
    return sum(os.times()[:4]) - began


def _growth() -> tuple[float, float]:
    with TemporaryDirectory() as folder:
        files = [Path(folder, f"Clinic {n} share.xlsx") for n in range(200)]
        for n, file in enumerate(files):
            file.write_bytes(share_bytes(read_rows(made_up_clinic(n), cutoff=CUTOFF, strict=False)))
        _seconds_for_report(files[:3])  # the imports
        return min(_seconds_for_report(files[:20]) for _ in range(2)), _seconds_for_report(files)


def measure() -> list[tuple[str, str, str, bool]]:
    rows = []
    for clinics, runs in _RUNS.items():
        any_verdict, trend, found, blamed = shares_named(clinics, runs)
        work = f"{runs} districts of {clinics} clinics"
        rows += [
            (f"{work}, all equal", "any verdict in at most 8%", f"{any_verdict:.1%}", any_verdict <= 0.08),
            ("the same, with no change over time", "a trend in at most 8%", f"{trend:.1%}", trend <= 0.08),
            (
                f"{work}, one with {_WORSE} times the risk",
                "found in at least 80%",
                f"{found:.1%}",
                found >= 0.8,
            ),
            ("the same", "another blamed in at most 8%", f"{blamed:.1%}", blamed <= 0.08),
        ]
    few, many = _growth()
    measured = f"{many / few:.1f} times ({many:.1f} s and {few:.1f} s)"
    return [
        *rows,
        ("the report from 200 share files", "at most 12 times that from 20", measured, many <= 12 * few),
    ]
