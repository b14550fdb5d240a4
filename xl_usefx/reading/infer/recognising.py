"""How a kind of data is told from its headings."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from xl_usefx.reading.follow.tables.kind import ABOUT_HER, TableKind
from xl_usefx.reading.follow.tables.shape import Shape
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.headings import WEAK, heading_key
from xl_usefx.reading.vocabulary.reasons import BLANK, UNKNOWN, status_of, status_of_heading

# For each part, the columns that could play it and how surely.
Claims = dict[str, dict[int, int]]


@dataclass(frozen=True)
class Clues:
    """What a header row shows."""

    headings: Sequence[str]
    claims: Claims
    present: set[str]  # the parts that it has, or that the settings say it does without


def clues_in(headings: Sequence[str], claims: Claims, shape: Shape, settings: Settings) -> Clues:
    present = {*claims, *shape.given, *(role for role in ("stop", "reason") if settings.column.get(role))}
    if "status" in claims or shape.ticks:
        present.add("reason")
    return Clues(headings, claims, present)


def nearest_kind(
    clues: Clues, kinds: Sequence[TableKind], settings: Settings, name: str | None
) -> tuple[TableKind, tuple[str, ...]]:
    """The first kind that lacks no part, or else the one with the most of its own; and the parts that it lacks.

    `name` is the kind, where a setting or the table's shape tells it.
    """

    def has_counts() -> bool:
        statuses = (status_of(heading, settings.reason) for heading in clues.headings)
        return bool(statuses_among(clues.headings)) or any(each not in (BLANK, UNKNOWN) for each in statuses)

    def lacks(kind: TableKind) -> tuple[str, ...]:
        lacking = tuple(role for role in kind.needs if role not in clues.present)
        return (*lacking, "status") if kind.tallied and not has_counts() else lacking

    kinds = [kind for kind in kinds if kind.name == name] or [
        kind for kind in kinds if _IS_POSSIBLE[kind.name](clues)
    ]
    nearest = max(kinds, key=lambda kind: len(clues.present.intersection(kind.needs).difference(ABOUT_HER)))
    kind = next((kind for kind in kinds if not lacks(kind)), nearest)
    return kind, lacks(kind)


def _could_be_a_log(clues: Clues) -> bool:
    present = clues.present
    if "stop" in present:
        return "visit_date" in present and not present & {"start", "last_seen"}
    if "last_seen" in present:
        return "start" not in present and max(clues.claims.get("visit_date", {0: WEAK}).values()) > WEAK
    return "visit_date" in present or "month" not in present


def _could_be_durations(clues: Clues) -> bool:
    """Beside a start date, a bare "Month" is as likely the month of the year."""
    bare = any(len(heading_key(clues.headings[column])) == 1 for column in clues.claims.get("month", ()))
    return not (bare and "start" in clues.present)


# Where the setting `kind` does not say.
_IS_POSSIBLE: dict[str, Callable[[Clues], bool]] = {
    "dhs": lambda clues: not clues.present.isdisjoint(("calendar_use", "calendar_reasons")),
    "follow-up": lambda clues: (
        sum(f"item_{number}" in clues.claims for number in (12, 14, 15, 25, 26, 36)) > 1
    ),
    "register": lambda _: True,
    "visits": _could_be_a_log,
    "durations": _could_be_durations,
    "counts": lambda clues: not clues.present & {"reason", "start"},
}


def statuses_among(headings: Sequence[str]) -> int:
    """How many of these could head a column of counts."""
    return sum(status_of_heading(heading, {}) is not None for heading in headings)
