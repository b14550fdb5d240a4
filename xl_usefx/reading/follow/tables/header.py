"""A table's header as its plan states it: its rows, the column that plays each part, and its shape."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from xl_usefx.core.arrays import Ints
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, did_you_mean, listed, quoted
from xl_usefx.reading.follow.kinds.kind import Kind
from xl_usefx.reading.follow.tables.headings import (
    all_words,
    columns_called,
    heading_text,
    headings_at,
    is_ignored,
)
from xl_usefx.reading.follow.tables.long import Moved, as_columns
from xl_usefx.reading.grid.cells import Cell, Grid, column_letter
from xl_usefx.reading.plan.names import NO_COLUMN
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.clauses import clauses_of
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.headings import DATE_ROLES, ROLES

EVERY_ROW = "all"  # method.all gives the method of a table that has no column for it
LONG = ("names", "values", "woman", "day", "event")  # of a table with a row for each value
# Naming one of these in `column` has always said more: that she started on that day; that the unit may be months.
ALIASES = {"registered": "start", "duration": "month"}
_NAMED = ("counts", "total", "terminations")
_EXCLUSIVE = (*DATE_ROLES, "reason", "method", "id", "ignore")  # a column can be only one of these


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


@dataclass(frozen=True)
class Header:
    first_row: int
    last_row: int  # a header can take two rows
    headings: tuple[str, ...]
    kind: Kind
    roles: dict[str, int]  # the column that plays each part
    unused: dict[str, int]  # the same, for a part that this kind of data counts nothing by
    shape: Shape = field(default_factory=Shape)
    link: str | None = None  # admissions, visits or removals, where it is joined to other tables by id
    # All the columns of a part, unless slots have it.
    stated: dict[str, list[int]] = field(default_factory=dict)
    registered: bool = False  # its start is only the day on which the clinic first knew her

    @property
    def key(self) -> str:
        """The part that a row must have to count as data."""
        return next(role for role in (self.kind.needs[0], "stop", "last_seen") if role in self.roles)


def header_of(grid: Grid, settings: Settings, kinds: Sequence[Kind]) -> tuple[Grid, Header]:
    """With the grid itself, which gains columns if it has a row for each value."""
    kind, said = next((kind for kind in kinds if kind.name == settings.kind), None), settings.shape
    if kind is None or settings.header is None:
        raise _incomplete("header" if kind else "kind")
    first = settings.header - 1
    last = first + (said.get("header_rows") == "2")
    if last >= grid.height:
        raise _incomplete("header")
    headings = headings_at(grid, first, last)[0]

    def columns_of(names: Sequence[str]) -> dict[str, tuple[int, ...]]:
        return {name: columns_for(f"shape.{name}", said[name], headings) for name in names if name in said}

    named = columns_of(LONG)
    moved: Moved = {}
    if {"names", "values"} <= set(named) and (long := as_columns(grid, last, named)):
        grid, moved = long
        headings += map(heading_text, grid.row(last)[len(headings) :])
    named |= columns_of(_NAMED)
    called = {role: said[name] for name, role in ALIASES.items() if name in said} | dict(settings.column)
    found = {role: list(columns_for(f"column.{role}", name, headings)) for role, name in called.items()}
    numbers = sorted(filter(str.isdecimal, said), key=int)
    slots = tuple(_slot(f"shape.{number}", said[number], headings) for number in numbers)
    roles = {role: column for slot in reversed(slots) for role, column in slot.columns.items()}
    roles |= {role: columns[0] for role, columns in found.items() if columns}
    unused = {role: roles.pop(role) for role in list(roles) if role not in kind.parts + kind.if_told}
    stated = {role: columns for role, columns in found.items() if columns and role in roles}
    boxes = clauses_of(said.get("ticks", ""), "shape.ticks", "Pregnant=H")
    ticks = {each.name: columns_for("shape.ticks", each.value, headings)[0] for each in boxes}
    has_method = "method" in roles or any("method" in slot.words for slot in slots) or kind.stand_ins
    words = {"method": method} if not has_method and (method := settings.method.get(EVERY_ROW)) else {}
    choice, spread = (said.get(name) == "yes" for name in ("choice", "spread"))
    shape = Shape(slots, choice, words, spread, ticks, named, moved=moved)
    link = None if settings.table == "data" else settings.table
    registered = "registered" in said and "start" not in settings.column
    header = Header(first, last, tuple(headings), kind, roles, unused, shape, link, stated, registered)
    _check(header, settings)
    return grid, header


def columns_for(setting: str, name: str, headings: Sequence[str]) -> tuple[int, ...]:
    if name.casefold() == NO_COLUMN:
        return ()
    parts = [name] if columns_called(name, headings) and "|" not in name else filter(None, name.split("|"))
    for part in parts:
        if not columns_called(part.strip(), headings):
            raise bad_input(
                "column-gone",
                "The plan has {setting} as {name}, but no column has that heading.{hint} The headings are "
                "{headings}. If the plan is for another file, leave it out. If the heading has changed, "
                "change it in the plan too.",
                setting=setting,
                name=quoted(part),
                hint=did_you_mean(part, headings) if all_words(headings) else "",
                headings=shown_headings(headings),
            )
    return tuple(columns_called(name, headings)[: None if "|" in name else 1])


def shown_headings(headings: Sequence[str]) -> str:
    """A row with dates in it may be a woman's, and is not quoted."""
    if not any(headings) or any(map(typed_date, filter(lambda text: not text.isdecimal(), headings))):
        return Message("headings-not-found", "not found")
    return listed((quoted(heading, 25) for heading in headings if heading), "and", 8)


def _slot(setting: str, text: str, headings: Sequence[str]) -> Slot:
    """As in "visit_date=2nd visit; when=2nd visit; method is=DMPA"."""
    said = {each.name: each.value for each in clauses_of(text, setting, "visit_date=D; when=D")}
    found = {role: columns_for(setting, name, headings) for role, name in said.items() if role in ROLES}
    return Slot(
        {role: columns[0] for role, columns in found.items() if columns},
        columns_for(setting, said.get("when", NO_COLUMN), headings),
        {name.removesuffix(" is"): word for name, word in said.items() if name.endswith(" is")},
        begins="begins" in said,
        once="once" in said,
    )


def _check(header: Header, settings: Settings) -> None:
    """A plan can be edited, so it may lack a part or give one column two."""
    has = {*header.roles, *header.shape.given, *settings.column}
    has |= {"reason"} if "status" in has or header.shape.ticks else set()
    has |= {"id"} if len(header.shape.slots) > 1 else set()
    needs = () if header.link else header.kind.needs
    keyed = not header.roles.keys().isdisjoint((header.kind.needs[0], "stop", "last_seen"))
    if lacking := [role for role in needs if role not in has] or ([] if keyed else header.kind.needs):
        raise _incomplete(f"column.{lacking[0]}")
    parts: dict[int, list[str]] = {}
    for role, columns in header.stated.items() if settings.planned else ():
        for column in columns:
            parts.setdefault(column, []).append(f"column.{role}")
            if is_ignored(column, header.headings[column], settings):
                parts[column].append("ignore")
    for column, both in parts.items():
        if sum(name.removeprefix("column.") in _EXCLUSIVE for name in both) > 1:
            raise bad_input(
                "plan-contradicts",
                "The settings {settings} contradict each other, since both are about column {heading}. Keep one.",
                settings=listed(both, "and"),
                heading=quoted(header.headings[column] or column_letter(column)),
            )


def _incomplete(setting: str) -> UsefxError:
    return bad_input(
        "plan-incomplete",
        "The plan does not fit this data: {setting} is missing or wrong. Correct it, or write a new plan.",
        setting=setting,
    )
