"""The choices in a call list's drop-downs.

In any language but English, each ends with a fixed code, as in "Grossesse [R1]". Only the code is read, so a
filled list can still be read after a translation has changed. Never change a code.
"""

import re

from xl_usefx.core.statuses import label
from xl_usefx.messages import Message, english_or, joined
from xl_usefx.reading.grid.cells import Cell

USING, STOPPED, NOT_REACHED = RESULTS = ("using", "stopped", "not reached")
_MEANINGS = {
    "A": USING,
    "B": STOPPED,
    "C": NOT_REACHED,
    "R1": "pregnancy",
    "R2": "planning",
    "R3": "no_need",
    "R4": "change",
    "R5": "expulsion",
    "R6": "side_effects",
    "R7": "other",
}
_CODES = {meaning: code for code, meaning in _MEANINGS.items()}
_CODE_AT_END = re.compile(r"\[(\w+)\]\s*$")
RESULT_LABELS = {
    USING: Message("calls-result-using", "using"),
    STOPPED: Message("calls-result-stopped", "stopped"),
    NOT_REACHED: Message("calls-result-not-reached", "not reached"),
}


def choice_for(meaning: str) -> str:
    """A result, or a reason for stopping, as a drop-down shows it."""
    words = RESULT_LABELS.get(meaning) or label(meaning)
    return english_or(words, joined(" ", [words, f"[{_CODES[meaning]}]"]))


def decoded(cell: Cell) -> Cell:
    """The meaning of a cell that ends with a code. Any other cell stays as it is."""
    code = _CODE_AT_END.search(cell) if isinstance(cell, str) else None
    return _MEANINGS.get(code[1].upper(), cell) if code else cell
