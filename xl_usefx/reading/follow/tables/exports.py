"""What Kobo, REDCap and DHIS2 write in their rows."""

from collections.abc import Sequence

import numpy as np

from xl_usefx.reading.follow.rowwise import each_row
from xl_usefx.reading.grid.cells import Cell, Column
from xl_usefx.reading.vocabulary.qualifiers import is_mark, is_tick, says_no, says_yes

_REDCAP_EVENTS = {"redcap_event_name", "redcap_repeat_instrument", "Event Name", "Repeat Instrument"}
DHIS2_EVENT_STATES = {"Status", "status", "Event status"}
_DHIS2_NOT_HELD = ("OVERDUE", "SCHEDULE", "SKIPPED")


def is_rejected(cell: Cell, heading: str) -> bool:
    if is_mark(heading, "rejected"):
        return says_yes(cell)
    if is_mark(cell, "booked"):
        return True
    if heading in DHIS2_EVENT_STATES:  # a cancelled enrolment still has true visits
        not_held = cell in _DHIS2_NOT_HELD or is_mark(cell, "missed")
        return not_held or (is_mark(cell, "rejected") and cell != "CANCELLED")
    return is_mark(cell, "rejected") or is_missed(cell, heading)


def is_missed(cell: Cell, heading: str) -> bool:
    """Whether a row is of an appointment that she did not come to."""
    return is_mark(cell, "missed") or (is_mark(heading.strip("¿? "), "attended") and says_no(cell))


def spreads_records(headings: Sequence[str]) -> bool:
    """Whether a woman's record may run over several rows, one for each of REDCap's events or forms."""
    return not _REDCAP_EVENTS.isdisjoint(headings)


def reasons_from_ticks(boxes: dict[str, Column]) -> Column:
    """One reason column from a column for each reason. Two ticks give a word that is in no list."""
    codes = np.zeros(len(next(iter(boxes.values())).codes), np.int32)
    words: list[Cell] = [None]
    for reason, column in boxes.items():
        ticked = each_row(column, is_tick)
        earlier, codes[ticked] = np.unique(codes[ticked], return_inverse=True)
        codes[ticked] += len(words)
        words += [f"{words[code]} and {reason}" if code else reason for code in earlier.tolist()]
    return Column(codes, words)
