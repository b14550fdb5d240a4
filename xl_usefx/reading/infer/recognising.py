"""How a kind of data is told from its headings."""

from collections.abc import Sequence

from xl_usefx.reading.follow.kinds.kind import ABOUT_HER, Kind
from xl_usefx.reading.follow.tables.header import Shape
from xl_usefx.reading.infer.claims import Sheet, surety
from xl_usefx.reading.vocabulary.headings import WEAK, heading_key
from xl_usefx.reading.vocabulary.reasons import BLANK, UNKNOWN, status_of, status_of_heading


def nearest_kind(sheet: Sheet, shape: Shape, kinds: Sequence[Kind]) -> tuple[Kind, tuple[str, ...]]:
    """The first kind that lacks no part, or else the one with the most of its own; and the parts that it lacks."""
    settings = sheet.settings
    # The parts that it has, or that the settings say it does without.
    present = {*sheet.claims, *shape.given, *filter(settings.column.get, ("stop", "reason"))}
    if "status" in sheet.claims or shape.ticks:
        present.add("reason")

    def has_counts() -> bool:
        statuses = (status_of(heading, settings.reason) for heading in sheet.headings)
        return bool(statuses_among(sheet.headings)) or any(each not in (BLANK, UNKNOWN) for each in statuses)

    def lacks(kind: Kind) -> tuple[str, ...]:
        lacking = tuple(role for role in kind.needs if role not in present)
        return (*lacking, "status") if kind.tallied and not has_counts() else lacking

    told = [kind for kind in kinds if kind.name == (settings.kind or shape.kind)]
    kinds = told or [kind for kind in kinds if _is_possible(kind.name, sheet, present)]
    nearest = max(kinds, key=lambda kind: len(present.intersection(kind.needs).difference(ABOUT_HER)))
    kind = next((kind for kind in kinds if not lacks(kind)), nearest)
    return kind, lacks(kind)


def _is_possible(kind: str, sheet: Sheet, present: set[str]) -> bool:
    """Where neither the setting `kind` nor the table's shape says."""
    match kind:
        case "dhs":
            return not present.isdisjoint(("calendar_use", "calendar_reasons"))
        case "follow-up":
            return sum(f"item_{number}" in sheet.claims for number in (12, 14, 15, 25, 26, 36)) > 1
        case "visits" if "stop" in present:
            return "visit_date" in present and not present & {"start", "last_seen"}
        case "visits" if "last_seen" in present:
            return "start" not in present and surety(sheet.claims, "visit_date") > WEAK
        case "visits":
            return "visit_date" in present or "month" not in present
        case "durations":  # beside a start date, a bare "Month" is as likely the month of the year
            bare = any(len(heading_key(sheet.headings[at])) == 1 for at in sheet.claims.get("month", ()))
            return not (bare and "start" in present)
        case "counts":
            return not present & {"reason", "start"}
    return True


def statuses_among(headings: Sequence[str]) -> int:
    """How many of these could head a column of counts."""
    return sum(status_of_heading(heading, {}) is not None for heading in headings)
