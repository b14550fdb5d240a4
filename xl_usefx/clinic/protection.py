"""Couple-years of protection for one unit of a method. The factors and their sources are in cyp.txt."""

from fractions import Fraction
from functools import cache
from importlib.resources import files

from xl_usefx.reading.follow.kinds.visits.names import is_called
from xl_usefx.reading.follow.kinds.visits.supplies import method_of, supply_of
from xl_usefx.reading.grid.cells import Cell
from xl_usefx.reading.plan.settings import Settings

# The names of cyp.txt that are neither a method nor a product, and the words of which each is the kind.
_KINDS = {"hormonal iud": ("hormonal iud", "mirena", "kyleena", "skyla"), "progestin-only pill": ("pop",)}


@cache
def factors() -> dict[str, float]:
    lines = files(__package__).joinpath("cyp.txt").read_text(encoding="utf-8-sig").splitlines()
    parts = (line.split("|") for line in lines if line.strip() and not line.startswith("#"))
    return {name.strip(): float(Fraction(factor.strip())) for name, factor, *_ in parts}


def factor_of(cell: Cell, settings: Settings) -> float | None:
    """None where the method has no published factor."""
    method, supply = method_of(cell, settings), supply_of(cell, settings)
    names = [name for name, words in _KINDS.items() if any(is_called(cell, word) for word in words)]
    if supply and method == "implant":
        names += [supply.product, f"implant {min(max(supply.cover / 365.25, 3), 5):.0f}"]
    return next((factors()[name] for name in (*names, method) if name in factors()), None)
