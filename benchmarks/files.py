"""Whole commands on big files: a report, a call list and a log against their peers, and growth with size."""

import os
import subprocess
import sys
from collections.abc import Iterable
from compileall import compile_dir
from io import BytesIO
from itertools import dropwhile
from math import isclose
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from timeit import repeat
from typing import Any

from openpyxl import Workbook, load_workbook

import xl_usefx
from benchmarks.made_up import (
    HEADINGS,
    LOG_HEADINGS,
    always_in_sight,
    continuation_at_12,
    visits,
    women,
    write_csv,
)
from xl_usefx.reading.grid.cells import text_of
from xl_usefx.study.calls.listing import call_list
from xl_usefx.workbooks.calls import workbook_of

_ROWS, _RUNS = 100_000, 5
_PEER = """
import os, sys, time
os.environ["OPENPYXL_DEFUSEDXML"] = "False"
from openpyxl import load_workbook
began = time.perf_counter()
for row in load_workbook(sys.argv[1], read_only=True).worksheets[0].values:
    pass
print(time.perf_counter() - began)
"""
_SPLIT = """
import csv, sys, time
began = time.perf_counter()
with open(sys.argv[1], newline="") as file:
    rows = list(csv.reader(file))
print(time.perf_counter() - began)
"""
_LOG_WOMEN = 145_000  # they make a little over a million visits
_USEFX = [sys.executable, "-m", "xl_usefx"]
_IMPORTS = [sys.executable, "-c", "import numpy, scipy.special, openpyxl"]
_USUAL_ROWS = 5_000
# Each trick, and how to turn it off: a module, a name in it, and its new value.
_TRICKS = {
    "reading ahead, while all else loads": ("reading.grid.files.calamine_run", "_HEAD_START_BYTES", "2**60"),
    "collecting garbage seldom": ("cli.terminal", "_seldom_collecting", "nullcontext"),
}
_TURNED_OFF = """
from contextlib import nullcontext
from importlib import import_module
module = import_module("xl_usefx.{0}")
assert hasattr(module, "{1}")
module.{1} = {2}
import_module("xl_usefx.cli").main()
"""


def measure() -> list[tuple[str, str, str, bool]]:
    compile_dir(Path(xl_usefx.__file__).parent, quiet=1)  # as pip leaves an installed copy
    with TemporaryDirectory() as name:
        return [
            row for part in (_report, _usual_report, _call_list, _growth, _log) for row in part(Path(name))
        ]


def _report(folder: Path) -> list[tuple[str, str, str, bool]]:
    register, report = folder / "register.xlsx", folder / "report.xlsx"
    faulty = [_ROWS, "Clinic 1", 30, "IUD", "2020-01-01", "2020-02-01", "#REF!"]
    _plain_workbook([HEADINGS, *women(_ROWS - 1), faulty], register)
    arguments = ["report", str(register), "--by", "Method", "-o", str(report)]
    command = [*_USEFX, *arguments]

    _, _, said = _run(command)
    assert f'row {_ROWS + 1}, column "Stop": the cell holds an error' in said
    assert isclose(_still_using(report), continuation_at_12(_read_only(register)[1:-1]))

    others = [[sys.executable, "-c", _TURNED_OFF.format(*how), *arguments] for how in _TRICKS.values()]
    runs = [
        [_seconds_to_read(register), *(_run(each)[0] for each in (command, *others))] for _ in range(_RUNS)
    ]
    theirs, seconds, *without = map(min, zip(*runs, strict=True))
    work = f"`usefx report --by`, .xlsx of {_ROWS:,} rows × 8, the whole process"
    measured = f"{seconds / theirs:.2f} ({seconds:.1f} s against {theirs:.1f} s)"
    rows = [(work, "a quarter of openpyxl's time to read it", measured, 4 * seconds <= theirs)]
    for name, slower in zip(_TRICKS, without, strict=True):
        saved = 1 - seconds / slower
        found = f"{saved:.0%} ({slower / theirs:.2f} without it)"
        rows.append((f"that report: {name}", "saves a tenth", found, saved >= 0.1))
    return rows


def _usual_report(folder: Path) -> list[tuple[str, str, str, bool]]:
    register, report = folder / "usual.xlsx", folder / "report.xlsx"
    _plain_workbook([HEADINGS, *women(_USUAL_ROWS)], register)
    command = [*_USEFX, "report", str(register), "--by", "Method", "-o", str(report)]
    _run(command)
    assert isclose(_still_using(report), continuation_at_12(women(_USUAL_ROWS)))
    runs = [(_run(command)[0], _run(_IMPORTS)[0]) for _ in range(3 * _RUNS)]
    seconds, theirs = map(min, zip(*runs, strict=True))
    work = f"`usefx report --by`, .xlsx of {_USUAL_ROWS:,} rows, the whole process"
    measured = f"{seconds / theirs:.1f} times ({seconds:.2f} s against {theirs:.2f} s)"
    target = "at most 2.5 times importing numpy, scipy.special and openpyxl"
    return [(work, target, measured, seconds <= 2.5 * theirs)]


def _call_list(folder: Path) -> list[tuple[str, str, str, bool]]:
    calls = call_list(xl_usefx.read_files(write_csv(folder / "calls.csv", HEADINGS, women(_ROWS))))
    rows = list(calls.rows())
    written = list(load_workbook(BytesIO(workbook_of(calls)), read_only=True).worksheets[0].values)
    assert [str(row[0]) for row in written[-len(rows) :]] == [text_of(row[0]) for row in rows]
    seconds, theirs = (
        min(repeat(work, "import gc; gc.enable()", number=1, repeat=3))
        for work in (lambda: workbook_of(calls), lambda: _plain_workbook(rows, BytesIO()))
    )
    work = f"writing the call list of {_ROWS:,} rows, of which {len(rows):,} are listed"
    measured = f"{seconds / theirs:.1f} times ({seconds:.1f} s against {theirs:.1f} s)"
    return [(work, "at most 2 times openpyxl, with no styles", measured, seconds <= 2 * theirs)]


def _plain_workbook(rows: Iterable[Any], file: Path | BytesIO) -> None:
    workbook = Workbook()  # a write-only one states no size, and openpyxl would then read it twice
    for row in rows:
        workbook.worksheets[0].append(row)
    workbook.save(file)


def _still_using(report: Path) -> Any:
    """The ordinary rate, which comes after the likely figure."""
    rows = dropwhile(lambda row: "net rates" not in str(row[0]), load_workbook(report)["Summary"].values)
    return next(row[4] for row in rows if row[0] == "Still using")


def _read_only(path: Path) -> list[Any]:
    workbook = load_workbook(path, read_only=True)
    rows = list(workbook.worksheets[0].values)
    workbook.close()
    return rows


def _seconds_to_read(path: Path) -> float:
    """In a fresh process, not counting its start, and with openpyxl's faster parser."""
    return float(_run([sys.executable, "-c", _PEER, str(path)])[2])


def _growth(folder: Path) -> list[tuple[str, str, str, bool]]:
    seconds, megabytes = {}, 0.0
    for rows in (_ROWS, 10 * _ROWS):
        path = write_csv(folder / f"{rows}.csv", HEADINGS, women(rows))
        command = _checked_rates(path, continuation_at_12(women(rows)))
        seconds[rows], megabytes, _ = min(_run(command) for _ in range(_RUNS))
    few, many = seconds.values()
    work = f"`usefx rates`, CSV of {10 * _ROWS:,} rows"
    return [
        (
            f"{work} against {_ROWS:,}",
            "at most 11 times",
            f"{many / few:.1f} times ({many:.1f} s against {few:.1f} s)",
            many <= 11 * few,
        ),
        (f"{work}: peak memory", "under 1 GB", f"{megabytes:.0f} MB", megabytes < 1000),
    ]


def _log(folder: Path) -> list[tuple[str, str, str, bool]]:
    cohort = list(always_in_sight(women(_LOG_WOMEN)))
    rows = sorted(visits(cohort), key=lambda visit: visit[3])  # by day, as a clinic writes them
    path = write_csv(folder / "log.csv", LOG_HEADINGS, rows)
    command = _checked_rates(path, continuation_at_12(cohort))
    work = f"`usefx rates`, log of {len(rows):,} visits × {len(LOG_HEADINGS)}"
    split = [sys.executable, "-c", _SPLIT, str(path)]
    runs = [(*_run(command)[:2], float(_run(split)[2])) for _ in range(_RUNS)]
    seconds, megabytes, theirs = map(min, zip(*runs, strict=True))
    measured = f"{seconds / theirs:.1f} times ({seconds:.1f} s against {theirs:.1f} s)"
    return [
        (work, "at most 4 times `list(csv.reader(file))`", measured, seconds <= 4 * theirs),
        (f"{work}: peak memory", "under 1 GB", f"{megabytes:.0f} MB", megabytes < 1000),
    ]


def _checked_rates(path: Path, expected: float) -> list[str]:
    """The command for a file's rates, once it has given the right continuation at 12 months."""
    command = [*_USEFX, "rates", str(path), "--format", "csv"]
    rate = next(line for line in _run(command)[2].splitlines() if line.startswith("all,12,continuation"))
    assert isclose(float(rate.split(",")[4]), expected), (rate, expected)
    return command


def _run(command: list[str]) -> tuple[float, float, str]:
    """A command's seconds, its peak megabytes, and all that it printed."""
    began = perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
        assert process.stdout
        printed = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    assert process.returncode == 0, printed
    return perf_counter() - began, usage.ru_maxrss * 1024 / 1e6, printed
