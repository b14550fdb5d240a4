"""How a table departs from one row for each episode or visit."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from xl_usefx.core.arrays import Ints
from xl_usefx.reading.grid.cells import Cell


@dataclass(frozen=True)
class Slot:
    """Columns that hold one visit, or one use of a method, where a row has room for several."""

    columns: Mapping[str, int]  # by part
    shown_by: tuple[int, ...]  # it is in use where any of these is filled
    words: Mapping[str, Cell] = field(default_factory=dict)  # parts that its heading gives
    begins: bool = False  # its date is that of her start
    once: bool = False  # it is copied onto each of her rows, and counts on the first alone


@dataclass(frozen=True, eq=False)
class Shape:
    # A part that some slot has is blank in the others. All other parts are the same for each slot of a row.
    slots: tuple[Slot, ...] = ()
    choice: bool = False  # the slots are tick boxes, and a row stays one row
    words: Mapping[str, Cell] = field(default_factory=dict)  # parts that the sheet's name or title gives
    spread: bool = False  # a woman's record runs over several rows
    ticks: Mapping[str, int] = field(default_factory=dict)  # a column for each reason
    # Other columns that are used together, such as the counts, or the name and value of a row for each value.
    named: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    kind: str | None = None  # what it is once undone, if the headings no longer show that
    # For each column made from a row for each value: the column that held it, and by row, the row that did.
    moved: Mapping[int, tuple[int, Ints]] = field(default_factory=dict)
    told: tuple[tuple[str, str], ...] = ()  # why it was inferred: the name of a decision, and a message

    @property
    def columns(self) -> set[int]:
        return {
            *self.ticks.values(),
            *(column for slot in self.slots for column in (*slot.columns.values(), *slot.shown_by)),
        }

    @property
    def given(self) -> set[str]:
        """The parts that it gives with no column for them. A wide row is one woman, so it needs no id."""
        by_row = ["id"] if len(self.slots) > 1 and self.kind else []
        return {*self.words, *(role for slot in self.slots for role in slot.words), *by_row}
