"""A kind of data: what it needs of its table, how it is read, and what it adds to a report."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from xl_usefx.reading.follow.episodes import Episodes
    from xl_usefx.reading.follow.ledger import Ledger

ABOUT_HER, DESIGN = ("id", "method", "clinic"), ("cluster", "stratum")


@dataclass(frozen=True, eq=False, kw_only=True)
class Kind:
    name: str
    label: str
    needs: tuple[str, ...]  # the first is the key: a row without it is hardly data
    may_have: tuple[str, ...]
    read: "Callable[[Ledger], Episodes]"

    stand_ins: Mapping[str, str] = field(default_factory=dict)  # its own parts, for those that all kinds have
    defaults: Mapping[str, object] = field(default_factory=dict)  # its own, for settings that are not given
    if_told: tuple[str, ...] = ()  # parts that a column plays only where a setting says so
    tallied: bool = False  # a row is a month, and its cells are numbers of women
    links: bool = False  # it holds a woman's episodes one after another, with their dates
    # A report shows the data under each value of this setting, side by side.
    readings: Literal["analysis", "overdue"] | None = None

    @property
    def parts(self) -> tuple[str, ...]:
        return (*self.needs, *self.may_have, "review")

    @property
    def dated(self) -> bool:
        return self.needs[0] not in ("month", "interview_place")
