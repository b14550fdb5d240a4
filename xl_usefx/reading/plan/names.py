"""The names of settings, and the few values that mean the same under any name."""

import re

from xl_usefx.reading.grid.cells import Cell

# Settings as given, before their values are read. Join them with |, and the later ones win.
Given = dict[str, Cell]
NO_COLUMN, UNUSED = "none", "unused"  # an unused column is still looked at, in case it should be used
OPEN = "?"  # the value of a decision that waits for an answer
# A name can begin with the sheet or file that it is about: [2023] column.stop
_PLACE = re.compile(r"\[(.+?)\]\s*(?=[A-Za-z_]+\s*(?:\.|$))")
# These describe one table. All others are about the data as a whole.
OF_A_TABLE = (
    *("table", "header", "kind", "shape", "layout", "habit"),
    *("column", "part", "ignore"),
    *("dates", "calendar", "epoch", "swapped", "decimal", "unit", "reason", "method"),  # what its cells mean
)


def place_and_name(name: str) -> tuple[str, str]:
    """The sheet or file that a setting is about, if it says; and the rest of its name."""
    place = _PLACE.match(name)
    return (place[1].strip(), name[place.end() :]) if place else ("", name)


def family_of(name: str) -> str:
    """Without its place and its word: column, of [2023] column.stop"""
    return place_and_name(name)[1].partition(".")[0]


def placed(place: str, name: str) -> str:
    return f"[{place}] {name}" if place else name
