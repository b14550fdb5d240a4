"""The habits of Kobo, REDCap and DHIS2 exports."""

import re
from collections.abc import Sequence

import numpy as np

from xl_usefx.reading.grid.cells import Cell, Column
from xl_usefx.reading.vocabulary.headings import STRONG, WEAK, roles_of
from xl_usefx.reading.vocabulary.qualifiers import is_mark, is_tick, says_no, says_yes

_KOBO_MARKS = {
    "_uuid",
    "_id",
    "_validation_status",
    "_submission_time",
    "_index",
    "meta/instanceID",
    "SubmissionDate",
}
# Kobo's "start" and "end" are when the form was filled in, and not when a method was used.
_KOBO_TIMES = {"start", "end"}
_REDCAP_EVENTS = {"redcap_event_name", "redcap_repeat_instrument", "Event Name", "Repeat Instrument"}
_DHIS2_MARKS = {"Program stage", "Tracked entity instance", "programStage", "trackedEntity"}
_DHIS2_EVENT_STATES = {"Status", "status", "Event status"}
_DHIS2_NOT_HELD = ("OVERDUE", "SCHEDULE", "SKIPPED")
_DHIS2_STATES = {*_DHIS2_EVENT_STATES, "Program status", "event", "scheduledAt", "dueDate"}
# An enrollment is one woman in one programme.
_DHIS2_ROLES = {
    "enrollment": {"id": WEAK},
    "Enrollment": {"id": WEAK},
    "occurredAt": {"visit_date": STRONG},
    "orgUnit": {"clinic": WEAK},
}
_TICK_BOX = re.compile(r"(.+?)(?:___(\w+)| \(choice=(.+)\))")


def is_bookkeeping(heading: str, headings: Sequence[str]) -> bool:
    """Whether a column is the software's own, whatever its heading seems to say."""
    if heading in _DHIS2_STATES:
        return not _DHIS2_MARKS.isdisjoint(headings)
    if not (heading.startswith("_") or heading in _KOBO_TIMES) or _KOBO_MARKS.isdisjoint(headings):
        return False
    return heading.startswith("_") or _KOBO_TIMES.issubset(headings)


def roles_in_export(heading: str, headings: Sequence[str]) -> dict[str, int]:
    """The parts that a column could play, allowing for the software's own names."""
    if heading in _DHIS2_ROLES and not _DHIS2_MARKS.isdisjoint(headings):
        return _DHIS2_ROLES[heading]
    if heading in _DHIS2_EVENT_STATES and not _DHIS2_MARKS.isdisjoint(headings):
        return {"review": WEAK}
    if heading == "record" and "field_name" in headings:  # REDCap's row for each value
        return {"id": STRONG}
    if is_mark(heading, "rejected") or heading.startswith("_validation_status"):
        return {"review": STRONG}
    return {} if is_bookkeeping(heading, headings) else roles_of(heading)


def is_rejected(cell: Cell, heading: str) -> bool:
    if is_mark(heading, "rejected"):
        return says_yes(cell)
    if is_mark(cell, "booked"):
        return True
    if heading in _DHIS2_EVENT_STATES:  # a cancelled enrolment still has true visits
        return (
            cell in _DHIS2_NOT_HELD
            or is_mark(cell, "missed")
            or (is_mark(cell, "rejected") and cell != "CANCELLED")
        )
    return is_mark(cell, "rejected") or is_missed(cell, heading)


def is_missed(cell: Cell, heading: str) -> bool:
    """Whether a row is of an appointment that she did not come to."""
    return is_mark(cell, "missed") or (is_mark(heading.strip("¿? "), "attended") and says_no(cell))


def spreads_records(headings: Sequence[str]) -> bool:
    """Whether a woman's record may run over several rows, one for each of REDCap's events or forms."""
    return not _REDCAP_EVENTS.isdisjoint(headings)


def ticked_reason(heading: str) -> str | None:
    """The reason that a column of tick boxes stands for: "reason___2" or "Reason (choice=Expulsion)"."""
    box = _TICK_BOX.fullmatch(heading)
    return box[2] or box[3] if box and "reason" in roles_of(box[1]) else None


def reasons_from_ticks(boxes: dict[str, Column]) -> Column:
    """One reason column from a column for each reason. Two ticks give a word that is in no list."""
    codes = np.zeros(len(next(iter(boxes.values())).codes), np.int32)
    words: list[Cell] = [None]
    for reason, column in boxes.items():
        ticked = np.array([is_tick(cell) for cell in column.values])[column.codes]
        earlier, codes[ticked] = np.unique(codes[ticked], return_inverse=True)
        codes[ticked] += len(words)
        words += [f"{words[code]} and {reason}" if code else reason for code in earlier.tolist()]
    return Column(codes, words)
