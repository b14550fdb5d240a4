"""Whether a row is of a woman who begins a method, or of one who was already using it."""

from collections.abc import Iterable

from xl_usefx.reading.grid.cells import Cell
from xl_usefx.reading.vocabulary.headings import words_under
from xl_usefx.reading.vocabulary.lookup import folded, key_of, meaning_of, meanings, tokens
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.qualifiers import qualified

STARTING, REPLACING, REMOVING, CONTINUING, NEW, REVISIT = VISIT_TYPES = (
    # Where two columns disagree, the type that comes first here is taken. What was done with the method
    # matters more than whether she is a new client.
    "starting",
    "replacing",
    "removing",
    "continuing",
    "new",
    "revisit",
)
ALREADY_USING = (REPLACING, REMOVING, CONTINUING, REVISIT)
_TICKS = {"1": "yes", "x": "yes", "✓": "yes", "✔": "yes", "√": "yes", "0": "no"}
_MOST_VISITS = 60


def visit_type_of(cell: Cell, heading: str = "") -> str | None:
    """One of VISIT_TYPES, or None. A yes, a no or a tick takes its sense from a heading such as "New acceptor"."""
    if cell is None:
        return None
    if folded(heading).rstrip(".:") in words_under("visit counter") and (count := number_of(cell)):
        return NEW if count == 1 else REVISIT if 1 < count <= _MOST_VISITS else None
    asked = _asked_by(heading)
    if asked and (answer := _TICKS.get(key_of(cell)) or meaning_of(cell, "answers")) in ("yes", "no"):
        return asked if answer == "yes" else NEW if asked == REVISIT else REVISIT
    without_method = qualified(cell).rest if isinstance(cell, str) else ""  # "Jadelle insertion"
    return meaning_of(cell, "visit_types") or meaning_of(without_method, "visit_types")


def is_revisit(cell: Cell, heading: str = "") -> bool:
    """Whether a cell says that she was using the method before this day."""
    return visit_type_of(cell, heading) in ALREADY_USING


def surest(types: Iterable[str | None]) -> str | None:
    """The type of a visit that several columns describe."""
    return min(filter(None, types), key=VISIT_TYPES.index, default=None)


def _asked_by(heading: str) -> str | None:
    """NEW or REVISIT, where a heading names just one of them."""
    named = {meanings("visit_types").get(word) for word in tokens(heading) if len(word) > 2}
    new, again = NEW in named, not named.isdisjoint((REVISIT, CONTINUING))
    return None if new == again else NEW if new else REVISIT
