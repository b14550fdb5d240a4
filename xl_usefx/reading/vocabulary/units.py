"""The unit of a duration, as a heading or a cell states it."""

import re

from xl_usefx.reading.grid.cells import Cell
from xl_usefx.reading.vocabulary.lookup import meanings, plain, tokens

MONTHS, CYCLES = "months", "cycles"
DAYS_IN_MONTH = 365.25 / 12
MONTHS_IN = {
    MONTHS: 1,
    "weeks": 7 / DAYS_IN_MONTH,
    "days": 1 / DAYS_IN_MONTH,
    CYCLES: 28 / DAYS_IN_MONTH,
    "years": 12,
}
# Headings that name no unit.
TIME, DURATION = "time", "duration"

_NUMBER_AND_WORD = re.compile(r"(\d[\d.,]*) ?([^\W\d]+)\.?|([^\W\d]+) ?(\d+)")


def number_and_unit(cell: Cell) -> tuple[Cell, str | None]:
    """The two parts of "3 weeks" or "Month 3". Any other cell is given back as it is, with no unit."""
    found = _NUMBER_AND_WORD.fullmatch(cell) if isinstance(cell, str) else None
    if found and (unit := meanings("units").get(plain(found[2] or found[3]))) in MONTHS_IN:
        return found[1] or found[4], unit
    return cell, None


def unit_in(heading: str) -> str | None:
    """The one unit that a heading names; or TIME or DURATION, where it leaves the unit open."""
    words = tokens(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading))
    named = {meanings("units").get(word, "") for word in words}
    if units := named & MONTHS_IN.keys():
        return units.pop() if len(units) == 1 else TIME
    return next((word for word in (TIME, DURATION) if word in named), None)
