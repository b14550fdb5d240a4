"""What a kind of data needs of its table."""

from collections.abc import Mapping
from dataclasses import dataclass, field

ABOUT_HER = ("id", "method", "clinic")


@dataclass(frozen=True, eq=False, kw_only=True)
class TableKind:
    """The half of a `kinds.kind.Kind` that making its table needs."""

    name: str
    label: str
    needs: tuple[str, ...]  # the first is the key: a row without it is hardly data
    may_have: tuple[str, ...]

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
