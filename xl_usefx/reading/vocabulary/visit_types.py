"""Whether a row is of a woman who begins a method, or of one who was already using it."""

from collections.abc import Iterable
from functools import lru_cache

from xl_usefx.reading.grid.cells import Cell
from xl_usefx.reading.vocabulary.headings import words_under
from xl_usefx.reading.vocabulary.lookup import (
    folded,
    key_of,
    meaning_of,
    meanings,
    terms_under,
    tokens,
    words_of,
)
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
_LONG = 3  # words


def visit_type_of(cell: Cell, heading: str = "") -> str | None:
    """One of VISIT_TYPES, or None. A yes, a no or a tick takes its sense from a heading such as "New acceptor"."""
    if cell is None:
        return None
    if folded(heading).rstrip(".:") in words_under("visit counter") and (count := number_of(cell)):
        return NEW if count == 1 else REVISIT if 1 < count <= _MOST_VISITS else None
    asked = _asked_by(heading)
    if asked and (answer := _TICKS.get(key_of(cell)) or meaning_of(cell, "answers")) in ("yes", "no"):
        return asked if answer == "yes" else NEW if asked == REVISIT else REVISIT
    if procedure := procedure_of(cell):
        return procedure[0]
    without_method = qualified(cell).rest if isinstance(cell, str) else ""  # "Jadelle insertion"
    return meaning_of(cell, "visit_types") or meaning_of(without_method, "visit_types")


@lru_cache(maxsize=4096)
def procedure_of(cell: Cell) -> tuple[str, str] | None:
    """What was done and to which device, where a cell is a procedure's code or its long description."""
    act, _, method = meanings("acts").get(key_of(cell), "").partition(" ")
    if act in (STARTING, REPLACING, REMOVING):
        return act, method
    words = tokens(cell) if isinstance(cell, str) else []
    acts = {meanings("visit_types").get(word) for word in words} & {STARTING, REPLACING, REMOVING}
    if len(words) >= _LONG and not acts and words[0] in terms_under("acts", "check"):
        acts = {CONTINUING}
    elif len(words) < _LONG or meanings("visit_types").get(words[0]) not in acts:
        return None
    named = meaning_of(qualified(str(cell)).method, "methods")
    return (str(acts.pop() if len(acts) == 1 else REPLACING), named) if named in ("iud", "implant") else None


def says(heading: str, meaning: str) -> bool:
    """Whether a heading has one of the words under a meaning of acts.txt."""
    return not terms_under("acts", meaning).isdisjoint(words_of(heading))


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
