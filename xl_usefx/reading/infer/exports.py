"""The headings of Kobo, REDCap and DHIS2 exports."""

import re
from collections.abc import Sequence

from xl_usefx.reading.follow.tables.exports import DHIS2_EVENT_STATES
from xl_usefx.reading.vocabulary.headings import STRONG, WEAK, roles_of
from xl_usefx.reading.vocabulary.qualifiers import is_mark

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
_DHIS2_MARKS = {"Program stage", "Tracked entity instance", "programStage", "trackedEntity"}
_DHIS2_STATES = {*DHIS2_EVENT_STATES, "Program status", "event", "scheduledAt", "dueDate"}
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
    if heading in DHIS2_EVENT_STATES and not _DHIS2_MARKS.isdisjoint(headings):
        return {"review": WEAK}
    if heading == "record" and "field_name" in headings:  # REDCap's row for each value
        return {"id": STRONG}
    if is_mark(heading, "rejected") or heading.startswith("_validation_status"):
        return {"review": STRONG}
    return {} if is_bookkeeping(heading, headings) else roles_of(heading)


def ticked_reason(heading: str) -> str | None:
    """The reason that a column of tick boxes stands for: "reason___2" or "Reason (choice=Expulsion)"."""
    box = _TICK_BOX.fullmatch(heading)
    return box[2] or box[3] if box and "reason" in roles_of(box[1]) else None
