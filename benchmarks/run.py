"""Run every part of the benchmark, or those named, and print a table. Exits with 1 if a target is missed."""

import os
import platform
import sys
from importlib import import_module

PARTS = (
    "life_table",
    "files",
    "many_groups",
    "shapes",
    "formulas",
    "recalculation",
    "lambdas",
    "models",
    "templates",
    "equal_groups",
    "clinics",
    "working_book",
    "districts",
    "hazards",
    "habits",
    "page",
)


def main(parts: list[str]) -> int:
    if not set(parts) <= set(PARTS):
        sys.exit(f"The parts are {', '.join(PARTS)}.")
    print(f"{platform.system()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| work | target | measured | met |\n|---|---|---|---|", flush=True)
    all_met = True
    for part in parts or PARTS:
        for work, target, measured, met in import_module(f"benchmarks.{part}").measure():
            print(f"| {work} | {target} | {measured} | {'yes' if met else 'NO'} |", flush=True)
            all_met &= met
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
