"""How a kind of data is told from its headings."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from xl_usefx.reading.follow.tables.exports import ticked_reason
from xl_usefx.reading.follow.tables.shape import Shape
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.reasons import BLANK, UNKNOWN, status_of, status_of_heading

# For each part, the columns that could play it and how surely.
Claims = dict[str, dict[int, int]]
ABOUT_HER = ("id", "method", "clinic")


@dataclass(frozen=True)
class Clues:
    """What a header row shows."""

    headings: Sequence[str]
    claims: Claims
    present: set[str]  # the parts that it has, or that the settings say it does without


@dataclass(frozen=True, eq=False, kw_only=True)
class TableKind:
    """The half of a `kinds.kind.Kind` that finding its table needs."""

    name: str
    label: str
    needs: tuple[str, ...]  # the first is the key: a row without it is hardly data
    may_have: tuple[str, ...]
    is_possible: Callable[[Clues], bool]  # where the setting `kind` does not say
    hint: Callable[[Clues], str] = lambda _: ""  # a further sentence, where a column is missing
    stand_ins: Mapping[str, str] = field(default_factory=dict)  # its own parts, for those that all kinds have
    defaults: Mapping[str, object] = field(default_factory=dict)  # its own, for settings that are not given
    if_told: tuple[str, ...] = ()  # parts that a column plays only where a setting says so
    tallied: bool = False  # a row is a month, and its cells are numbers of women

    @property
    def parts(self) -> tuple[str, ...]:
        return (*self.needs, *self.may_have, "review")

    @property
    def dated(self) -> bool:
        return self.needs[0] not in ("month", "interview_place")


def clues_in(headings: Sequence[str], claims: Claims, shape: Shape, settings: Settings) -> Clues:
    present = {*claims, *shape.given, *(role for role in ("stop", "reason") if settings.column.get(role))}
    if "status" in claims or any(map(ticked_reason, headings)):
        present.add("reason")
    return Clues(headings, claims, present)


def nearest_kind(
    clues: Clues, kinds: Sequence[TableKind], settings: Settings, name: str | None
) -> tuple[TableKind, tuple[str, ...]]:
    """The first kind that lacks no part, or else the one with the most of its own; and the parts that it lacks.

    `name` is the kind, where a setting or the table's shape tells it.
    """
    has_counts = statuses_among(clues.headings) or any(
        status_of(heading, settings.reason) not in (BLANK, UNKNOWN) for heading in clues.headings
    )

    def lacks(kind: TableKind) -> tuple[str, ...]:
        lacking = tuple(role for role in kind.needs if role not in clues.present)
        return (*lacking, "status") if kind.tallied and not has_counts else lacking

    kinds = [kind for kind in kinds if kind.name == name] or [
        kind for kind in kinds if kind.is_possible(clues)
    ]
    nearest = max(kinds, key=lambda kind: len(clues.present.intersection(kind.needs).difference(ABOUT_HER)))
    kind = next((kind for kind in kinds if not lacks(kind)), nearest)
    return kind, lacks(kind)


def statuses_among(headings: Sequence[str]) -> int:
    """How many of these could head a column of counts."""
    return sum(status_of_heading(heading, {}) is not None for heading in headings)
