"""A kind of data: how it is recognised, how it is read, and what it adds to a report."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.tables.kind import TableKind


@dataclass(frozen=True, eq=False, kw_only=True)
class Kind(TableKind):
    read: Callable[[Ledger], Episodes]
    links: bool = False  # it holds a woman's episodes one after another, with their dates
    # A report shows the data under each value of this setting, side by side.
    readings: Literal["analysis", "overdue"] | None = None
