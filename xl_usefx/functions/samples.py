"""The made-up ranges that the functions' examples name."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from xl_usefx.functions.declaration import Function, Named
from xl_usefx.reading.grid.cells import Cell
from xl_usefx.study.calls.example import made_up_answers, made_up_clinic
from xl_usefx.study.calls.listing import call_list
from xl_usefx.study.paper_example import made_up_register
from xl_usefx.study.sources import read_rows


@dataclass(frozen=True)
class ExampleRange:
    about: str
    rows: Callable[[], list[list[Cell]]]


def _cycles() -> list[list[Cell]]:
    """What 500 women of fecundability beta(3, 7) would show over 12 cycles, rounded to whole women."""
    months = np.arange(12)
    waiting = 500 * np.cumprod((7 + months) / (10 + months))
    conceiving = np.round(-np.diff(waiting, prepend=500)).tolist()
    rows: list[list[Cell]] = [[float(month), number, 0.0] for month, number in enumerate(conceiving, 1)]
    rows[-1][2] = 500 - sum(conceiving)
    return [["month", "pregnancy", "at_risk"], *rows]


def _clinic() -> list[list[Cell]]:
    return made_up_clinic()[::4]


def _calls() -> list[list[Cell]]:
    return made_up_answers(call_list(read_rows(_clinic()), 10))


def _switches() -> list[list[Cell]]:
    """Every third woman goes on to the next method in the list, a week after she stops."""
    methods, cutoff = ("Pill", "Injectable", "Implant"), date(2024, 12, 31)
    rows: list[list[Cell]] = [["ID", "Method", "Start", "Stop", "Reason", "Last seen"]]
    for woman in range(1, 25):
        start = date(2023, 1, 1) + timedelta(9 * woman)
        stop, method = start + timedelta(25 * woman), woman % 2
        if woman > 14:
            rows.append([float(woman), methods[method], start, None, None, cutoff])
            continue
        rows.append([float(woman), methods[method], start, stop, "side effects", stop])
        if woman % 3 == 0:
            rows.append([float(woman), methods[method + 1], stop + timedelta(7), None, None, cutoff])
    return rows


SAMPLES = {
    "Register": ExampleRange(
        "A made-up register whose tally is Tietze and Lewit's table III/1.", made_up_register
    ),
    "Cycles": ExampleRange("Made-up counts of months to conception, without contraception.", _cycles),
    "Clinic": ExampleRange("A made-up register in which some women are out of sight.", _clinic),
    "Calls": ExampleRange("A call list of ten of those women, with made-up answers.", _calls),
    "Switches": ExampleRange("A made-up register in which some women change their method.", _switches),
}
REGISTER, CYCLES, CLINIC, CALLS, SWITCHES = map(Named, SAMPLES)


def example_values(function: Function) -> list[object]:
    """The arguments of a function's example, with rows in place of each name."""
    return [SAMPLES[value.name].rows() if isinstance(value, Named) else value for value in function.example]
