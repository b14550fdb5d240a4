"""Reshaping and joining: one cohort in each shape, and then ten times its rows, sheets or columns."""

from collections.abc import Callable
from functools import partial
from math import isclose
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time
from timeit import timeit
from typing import Any

import openpyxl

import xl_usefx
from benchmarks.made_up import HEADINGS, always_in_sight, continuation_at_12, visit_days, women, write_csv
from xl_usefx.study.plan_text import plan_bytes
from xl_usefx.study.questions import questions_about
from xl_usefx.study.sources import read_books

Rows = list[list[Any]]
Tables = dict[str, tuple[list[str], Rows]]
Writer = Callable[[Path, int], tuple[list[Path], Rows]]

_WOMEN, _RUNS = 15_000, 3  # about 100,000 visits
# Sorting and the processor's cache make it a little over ten. Work that grows as the square would take a hundred.
_MOST_TIMES = 12
_SHEETS, _COLUMNS, _WOMEN_A_SHEET = 20, 100, 200


def _column_for_each_visit(cohort: Rows) -> Tables:
    days = [visit_days(woman)[1:] for woman in cohort]
    most = max(map(len, days))
    headings = [*HEADINGS[:5], *(f"Visit {number + 1}" for number in range(most)), "Drop-out date", "Reason"]
    rows = [
        [*woman[:5], *hers, *[None] * (most - len(hers)), *woman[6:]]
        for woman, hers in zip(cohort, days, strict=True)
    ]
    return {"data": (headings, rows)}


def _row_for_each_value(cohort: Rows) -> Tables:
    rows = [
        [woman[0], name, cell]
        for woman in cohort
        for name, cell in zip(HEADINGS[1:], woman[1:], strict=True)
        if cell
    ]
    return {"data": (["ID", "Variable", "Value"], rows)}


def _joined_by_id(cohort: Rows) -> Tables:
    """All have an IUD, so that the tables make a register."""
    return {
        "admissions": (HEADINGS[:5], [[*woman[:3], "IUD", woman[4]] for woman in cohort]),
        "visits": (
            ["ID", "Visit date"],
            [[woman[0], day] for woman in cohort for day in visit_days(woman)[1:]],
        ),
        "removals": (["ID", "Date of removal", "Reason"], [[w[0], *w[6:]] for w in cohort if w[6]]),
    }


def _dates_in_parts_side_by_side(cohort: Rows) -> Tables:
    headings = [*HEADINGS[:4], "Start day", "Start month", "Start year", *HEADINGS[5:], ""]
    rows = [[*w[:4], w[4].day, w[4].month, w[4].year, *w[5:], None] for w in cohort]
    return {"data": (headings * 2, [left + right for left, right in zip(rows[::2], rows[1::2], strict=True)])}


_SHAPES: dict[str, Callable[[Rows], Tables]] = {
    "a column for each visit": _column_for_each_visit,
    "a row for each value": _row_for_each_value,
    "three files joined by id": _joined_by_id,
    "tables side by side, with dates in parts": _dates_in_parts_side_by_side,
}


def _rows(shape: Callable[[Rows], Tables], folder: Path, times: int) -> tuple[list[Path], Rows]:
    cohort = list(always_in_sight(women(times * _WOMEN)))
    return [write_csv(folder / f"{name}.csv", *table) for name, table in shape(cohort).items()], cohort


def _sheets(folder: Path, times: int) -> tuple[list[Path], Rows]:
    """Only the first has a header."""
    cohort = list(always_in_sight(women(times * _SHEETS * _WOMEN_A_SHEET)))
    book = openpyxl.Workbook(write_only=True)
    for first in range(0, len(cohort), _WOMEN_A_SHEET):
        sheet = book.create_sheet()
        for row in [HEADINGS] * (not first) + cohort[first : first + _WOMEN_A_SHEET]:
            sheet.append(row)
    book.save(folder / "data.xlsx")
    return [folder / "data.xlsx"], cohort


def _columns(folder: Path, times: int) -> tuple[list[Path], Rows]:
    """The further columns hold answers that play no part."""
    cohort, further = (
        list(always_in_sight(women(10 * _WOMEN_A_SHEET))),
        range(times * _COLUMNS - len(HEADINGS)),
    )
    rows = ([*woman, *("abc"[(woman[0] + each) % 3] for each in further)] for woman in cohort)
    return [write_csv(folder / "data.csv", [*HEADINGS, *(f"x{each}y" for each in further)], rows)], cohort


def measure() -> list[tuple[str, str, str, bool]]:
    works: dict[str, Writer] = {
        f"reading {name}, {10 * _WOMEN:,} women against {_WOMEN:,}": partial(_rows, shape)
        for name, shape in _SHAPES.items()
    }
    works[f"reading {10 * _SHEETS} sheets with one header, against {_SHEETS}"] = _sheets
    works[f"reading {10 * _COLUMNS:,} columns, against {_COLUMNS}"] = _columns
    results = []
    for work, write in works.items():
        few, many = _seconds(write, 1), _seconds(write, 10)
        measured = f"{many / few:.1f} times ({many:.1f} s against {few:.2f} s)"
        results.append((work, f"at most {_MOST_TIMES} times", measured, many <= _MOST_TIMES * few))
    return [*results, _with_a_plan()]


def _with_a_plan() -> tuple[str, str, str, bool]:
    cohort = list(women(10 * _WOMEN))
    with TemporaryDirectory() as folder:
        data, plan = write_csv(Path(folder, "data.csv"), HEADINGS, cohort), Path(folder, "plan.txt")
        plan.write_bytes(plan_bytes(questions_about(read_books([data], {}), {}, whole=True)))
        ours = xl_usefx.read_files(data, plan).life_table().continuation().at(12).rate
        assert isclose(100 * ours, continuation_at_12(cohort)), ours
        works = [partial(xl_usefx.read_files, data, each) for each in (plan, None)]
        runs = [[timeit(work, timer=process_time, number=1) for work in works] for _ in range(3 * _RUNS)]
    seconds, without = map(min, zip(*runs, strict=True))
    measured = f"{seconds / without:.2f} times ({seconds:.2f} s against {without:.2f} s)"
    return (
        f"reading {10 * _WOMEN:,} women with a saved plan",
        "no slower than without",
        measured,
        seconds <= without,
    )


def _seconds(write: Writer, times: int) -> float:
    """Of this process's time, without Python's start, which would hide the growth."""
    with TemporaryDirectory() as folder:
        files, cohort = write(Path(folder), times)
        ours = xl_usefx.read_files(files).life_table().continuation().at(12).rate
        assert isclose(100 * ours, continuation_at_12(cohort)), ours
        seconds = []
        for _ in range(_RUNS):
            began = process_time()
            xl_usefx.read_files(files)
            seconds.append(process_time() - began)
    return min(seconds)
