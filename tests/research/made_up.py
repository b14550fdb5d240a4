"""Made-up data for the tests of a study."""

import csv
from datetime import date, timedelta
from pathlib import Path

import numpy as np

CUTOFF = date(2024, 6, 30)


def durations(seed=1, size=400, **further):
    """Each of `further` makes a column from a generator and the size."""
    rng = np.random.default_rng(seed)
    method, age = rng.choice(["Pill", "IUD", "Implant"], size, p=[0.5, 0.3, 0.2]), rng.integers(16, 45, size)
    stop = rng.geometric(0.07 * np.where(method == "Pill", 1, 0.5) * np.exp(-0.02 * (age - 28)))
    seen = rng.integers(1, 37, size)
    columns = {
        "method": method,
        "Age": age,
        "Area": rng.choice(["rural", "urban"], size, p=[0.6, 0.4]),
        "month": np.minimum(stop, seen),
        "status": np.where(stop <= seen, rng.choice(["side_effects", "planning"], size), "user"),
        **{name.replace("_", " "): make(rng, size) for name, make in further.items()},
    }
    return [
        list(columns),
        *map(list, zip(*(np.asarray(each).tolist() for each in columns.values()), strict=True)),
    ]


def with_column(rows, heading, value_of):
    """`value_of` takes a row as a dict."""
    return [
        [*rows[0], heading],
        *([*row, value_of(dict(zip(rows[0], row, strict=True)))] for row in rows[1:]),
    ]


def silent_register(size=500):
    """DMPA is stopped three times as fast as implants. But most who stop DMPA, and who keep an implant, never say."""
    rng = np.random.default_rng(2)
    rows = [
        ["Client no", "Name", "Phone", "Method", "Age", "Remarks", "Start", "Last seen", "Stop", "Reason"]
    ]
    for n in range(size):
        method, start = ("DMPA", "Implant")[n % 2], date(2021, 6, 1) + timedelta(int(rng.integers(900)))
        end = start + timedelta(1 + int(rng.exponential(600 if method == "DMPA" else 1800)))
        told = end < CUTOFF and (method == "Implant" or rng.random() < 0.3)
        seen = (
            end if told else start + timedelta(30) if n % 2 else max(start, min(end, CUTOFF) - timedelta(40))
        )
        who = [
            f"CARD-{n}",
            f"Madeup Person{n}",
            700_000_000 + n,
            method,
            int(rng.integers(16, 45)),
            "ask Zebedee",
        ]
        rows.append([*who, start, seen, end if told else None, "side effects" if told else None])
    return rows


def saved(rows, path):
    with Path(path).open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path
