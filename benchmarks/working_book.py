"""The due list and the monthly summary against the report, as whole commands on one log of 20,000 visits."""

import subprocess
import sys
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from openpyxl import load_workbook

from benchmarks.made_up import LOG_HEADINGS, always_in_sight, visits, women, write_csv

_VISITS, _RUNS = 20_000, 5


def measure() -> list[tuple[str, str, str, bool]]:
    rows = sorted(islice(visits(always_in_sight(women(_VISITS))), _VISITS), key=lambda visit: visit[3])
    named = ([*row, f"Made-up name {row[0]}", f"000 {row[0]:07}"] for row in rows)
    commands = {"report": [], "due": ["--as-of", str(rows[-1][3])], "activity": []}
    seconds: dict[str, list[float]] = {name: [] for name in commands}
    with TemporaryDirectory() as folder:
        log = write_csv(Path(folder, "log.csv"), [*LOG_HEADINGS, "Name", "Telephone"], named)
        for _ in range(_RUNS):  # in turn, so that a busy spell slows them alike
            for name, flags in commands.items():
                seconds[name].append(_seconds(name, str(log), "-o", f"{folder}/{name}.xlsx", *flags))
        listed = load_workbook(f"{folder}/due.xlsx").worksheets[0]
        assert any(str(row[1]).startswith("Made-up name") for row in listed.values)
    peer, *ours = map(min, seconds.values())
    return [
        (
            f"`usefx {name}` against `usefx report`, log of {_VISITS:,} visits",
            "no longer",
            f"{own / peer:.2f} times ({own:.2f} s against {peer:.2f} s)",
            own <= peer,
        )
        for name, own in zip(("due", "activity"), ours, strict=True)
    ]


def _seconds(*arguments: str) -> float:
    began = perf_counter()
    subprocess.run([sys.executable, "-m", "xl_usefx", *arguments], capture_output=True, check=True)
    return perf_counter() - began
