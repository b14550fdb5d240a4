"""Choosing episodes by what is known of them: `where`."""

import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property, partial

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.core.statuses import ALL
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, did_you_mean, joined, listed, quoted
from xl_usefx.reading.follow.columns.date_columns import Dates
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.kinds.visits.names import is_called
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.rowwise import each_row
from xl_usefx.reading.follow.tables.encodings import refuse_unread
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import Cell, CellError, Column, text_of
from xl_usefx.reading.plan.problems import Problem
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.calendars import GREGORIAN
from xl_usefx.reading.vocabulary.clauses import Clause, as_typed, clauses_of
from xl_usefx.reading.vocabulary.dates import days_meant
from xl_usefx.reading.vocabulary.headings import ROLES, roles_of, same_heading
from xl_usefx.reading.vocabulary.lookup import folded, group_key, is_blank, key_of, meaning_of, plain
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.visit_types import says
from xl_usefx.study.days import certain_day

BLANK_GROUP = "(blank)"
ALL_AS_TYPED = f"{ALL} (as typed)"
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
# A column that says the same of a woman this often, and never another thing, does not change.
_FEWEST_REPEATS = 5
_EXAMPLE = "method=IUD; clinic=North"


@dataclass(frozen=True)
class Trait:
    """Something known of each episode, asked for by a column's heading or by the part that it plays."""

    heading: str
    role: str | None
    cells: Column
    dates: Dates | None = None  # where it is a date that has been read
    is_personal: bool = False
    of_rows: Sequence[Cell] = ()  # all that its column holds, in rows that are not counted too
    by_meaning: bool = False  # the methods of a log, where "Depo" is "DMPA"
    # Where the cells are bands, in order: how `where` would choose each.
    bands: Mapping[str, str] | None = None

    @cached_property
    def elsewhere(self) -> set[str | None]:
        return set(map(group_key, self.of_rows))


def trait_called(ledger: Ledger, episodes: Episodes, name: str) -> Trait:
    pool, first = ledger.pool, ledger.pool.tables[0]
    role = "" if _named(first, name) else _as_role(name)
    # An episode has a start, a date last seen and a method, though a log has no column for the first two.
    if episodes.timeline and (role == "start" or (role == "last_seen" and episodes.log)):
        return Trait(name, role, as_cells(getattr(episodes.dates, role)), getattr(episodes.dates, role))
    if role == "method" and pool.has("method").any():
        return _methods(pool, episodes, name)
    found = _columns_called(pool, name)
    first, index = next(iter(found.items()))
    heading = first.heading(index)
    part = next((part for part, column in first.header.roles.items() if column == index), "")
    if part == pool.role_for("method"):
        return _methods(pool, episodes, heading)
    by_row = pool.joined(lambda table: table.column(found[table]) if table in found else None, part)
    pool.refuse_unread(by_row)
    _refuse_errors(ledger, by_row, name)
    rows = _telling_rows(episodes, by_row, part == "clinic" or says(heading, "fixed"))
    dates = episodes.origin.dates[part].take(rows) if part in episodes.origin.dates else None
    return Trait(heading, part, by_row.take(rows), dates, first.is_personal(index), by_row.values)


def _as_role(name: str) -> str:
    return plain(name).replace(" ", "_")


def _methods(pool: Pool, episodes: Episodes, heading: str) -> Trait:
    of_rows = pool.playing("method").values
    return Trait(heading, "method", episodes.methods(pool), of_rows=of_rows, by_meaning=bool(episodes.log))


def as_cells(dates: Dates) -> Column:
    days, codes = np.unique(np.append(0, dates.day), return_inverse=True)
    return Column(codes[1:].astype(np.int32), [None, *map(date.fromordinal, days[1:].tolist())])


def _telling_rows(episodes: Episodes, by_row: Column, fixed: bool) -> Ints:
    """For each episode, the row that gives its value. A log may have her age at only one of her visits."""
    rows = episodes.row
    if episodes.origin.of_row is None or episodes.woman is None:
        return rows
    blank = each_row(by_row, is_blank)
    filled = np.flatnonzero((episodes.origin.of_row >= 0) & ~blank)
    own = episodes.origin.of_row[filled]
    woman = np.unique(episodes.woman, return_inverse=True)[1]
    of_woman, of_episode = np.full(len(rows), -1), np.full(len(rows), -1)
    of_woman[woman[own[::-1]]], of_episode[own[::-1]] = filled[::-1], filled[::-1]
    other = np.where(of_episode >= 0, of_episode, of_woman[woman])
    # What is learnt at a later visit says nothing of her at the start, unless it cannot change.
    women = len(np.unique(woman[own]))
    changes = len(np.unique(woman[own].astype(np.int64) * len(by_row.values) + by_row.codes[filled])) > women
    if episodes.log and not fixed and (changes or len(own) - women < _FEWEST_REPEATS):
        other = np.where(episodes.origin.dates["visit_date"].day[other] > episodes.dates.start.day, -1, other)
    return np.where(blank[rows] & (other >= 0), other, rows)


def _refuse_errors(ledger: Ledger, by_row: Column, name: str) -> None:
    broken = ledger.counted & each_row(by_row, lambda cell: isinstance(cell, CellError))
    for table, rows in ledger.pool.parts():
        if broken[rows].any():
            row = int(table.rows[np.argmax(broken[rows])]) + 1
            fault = Message("group-unknown", "the cell holds an error, so her group is not known")
            remedy = Message("correct-formula", "Correct the formula, or type the value.")
            raise UsefxError(Problem(table.name, (row,), name, (), fault, remedy, "").sentence())


def _columns_called(pool: Pool, name: str) -> dict[Table, int]:
    """Each table must have it; but of tables that are joined by id, one is enough."""
    found, refusals = {}, []
    for table in pool.tables:
        try:
            found[table] = _index_in(pool, table, name)
        except UsefxError as refusal:
            refusals.append(refusal)
    if refusals and not (found and pool.linked):
        raise refusals[0]
    return found


def _named(table: Table, name: str) -> list[int]:
    headings = table.header.headings
    exact = [index for index, heading in enumerate(headings) if folded(heading) == folded(name)]
    return exact or [index for index, heading in enumerate(headings) if same_heading(heading, name)]


def _index_in(pool: Pool, table: Table, name: str) -> int:
    headings, named = table.header.headings, _named(table, name)
    if len(named) > 1:
        raise bad_input(
            "heading-twice",
            "{place} has {columns} columns headed {name}. Rename all but one.",
            place=table.subject,
            columns=len(named),
            name=quoted(name),
        )
    roles = (pool.role_for(role) for role in (_as_role(name), *roles_of(name)) if role in ROLES)
    playing = [table.header.roles[role] for role in roles if role in table.header.roles]
    # Another word for a part finds its column only across tables: "Device" is not "Method" within one.
    if named or (playing and (len(pool.tables) > 1 or _as_role(name) in ROLES)):
        return (named or playing)[0]
    if not name.isascii():
        refuse_unread(table.name, headings)
    raise bad_input(
        "no-column-to-choose-by",
        "{place} has no column {name}.{hint} The headings are {headings}.",
        place=table.subject,
        name=quoted(name),
        hint=did_you_mean(name, headings),
        headings=listed((quoted(heading, 25) for heading in headings if heading), "and", 10),
    )


def episodes_where(ledger: Ledger, episodes: Episodes, text: str) -> Mask:
    """The episodes that meet every clause."""
    meet, stated = np.ones(len(episodes.row), bool), ledger.pool.stated
    # The names that the reader gave to methods, of its own accord.
    renamed = {key: name for key, name in ledger.pool.settings.method.items() if key not in stated.method}
    for clause in clauses_of(text, "where", _EXAMPLE):
        trait = trait_called(ledger, episodes, clause.name)
        if clause.operator in _COMPARISONS:
            meet &= _by_date(trait.dates, clause, stated) if trait.dates else _by_size(trait, clause, stated)
            continue
        names = renamed if trait.role == "method" else {}
        each = [
            _within(trait.dates, clause, stated, value)
            if trait.dates
            else _equal_to(trait, names.get(key_of(value), value))
            for value in clause.alternatives
        ]
        meet &= np.logical_or.reduce(each) == (clause.operator == "=")
    return meet


def _equal_to(trait: Trait, value: str) -> Mask:
    equal = in_group(trait, value)
    if trait.by_meaning and (called := each_row(trait.cells, lambda cell: is_called(cell, value))).any():
        return called
    if not equal.any() and trait.role == "method" and (method := meaning_of(value, "methods")):
        # "IUD" finds "DIU"; but "Mirena" must not find every IUD.
        named = plain(value) == plain(method)
        equal = each_row(trait.cells, lambda cell: named and meaning_of(cell, "methods") == method)
    if not equal.any() and _key_of_group(value) is not None and group_key(value) not in trait.elsewhere:
        known = list(dict.fromkeys(map(text_of, trait.cells.values[1:200])))
        missing = Message(
            "no-such-value",
            "where: no row has {value} in column {heading}.",
            value=quoted(value),
            heading=quoted(trait.heading),
        )
        holds = Message("column-holds", "It holds {values}.", values=listed(map(quoted, known), "and", 6))
        hint = [] if trait.is_personal else [did_you_mean(value, known), " ", holds]
        raise UsefxError(joined("", [missing, *hint]))
    return equal


def _days_in(clause: Clause, settings: Settings, value: str) -> tuple[int, int]:
    def as_clause(text: str) -> str:
        return joined(clause.operator, [as_typed(clause.name), as_typed(text)])

    name = Message("where-value", "where: the value for {name}", name=as_typed(clause.name))
    return days_meant(value, name, as_clause, settings.dates, settings.calendar, or_year=True)


def _within(dates: Dates, clause: Clause, settings: Settings, value: str) -> Mask:
    first, last = (0, 0) if value in ("", BLANK_GROUP) else _days_in(clause, settings, value)
    return (dates.day >= first) & (dates.day <= last)


def _by_date(dates: Dates, clause: Clause, settings: Settings) -> Mask:
    first, last = _days_in(clause, settings, clause.value)
    bound = first if clause.operator in ("<", ">=") else last
    return np.where(dates.given, _COMPARISONS[clause.operator](dates.day, bound), False)


def _by_size(trait: Trait, clause: Clause, settings: Settings) -> Mask:
    is_number = number_of(clause.value) is not None
    size: Callable[[Cell], float | None] = number_of if is_number else partial(certain_day, settings=settings)
    bound = size(clause.value)
    if not is_number and settings.calendar not in (None, GREGORIAN):
        bound = _days_in(clause, settings, clause.value)[0]
    value, sign = quoted(clause.value), clause.operator
    if bound is None:
        raise bad_input(
            "where-needs-size",
            "where: {sign} needs a number or a date like 2024-06-30, not {value}.",
            sign=sign,
            value=value,
        )
    unfit = each_row(trait.cells, lambda cell: not is_blank(cell) and size(cell) is None)
    if unfit.any():
        cell = quoted(text_of(trait.cells[int(np.argmax(unfit))]))
        raise bad_input(
            "where-cannot-compare",
            "where: column {heading} holds {cell}, which cannot be compared with {value}. Correct it, or use = "
            "in place of {sign}",
            heading=quoted(trait.heading),
            cell=Message("some-text", "text") if trait.is_personal else cell,
            value=value,
            sign=sign,
        )
    compare = _COMPARISONS[clause.operator]
    return each_row(trait.cells, lambda cell: (found := size(cell)) is not None and compare(found, bound))


def _key_of_group(name: str) -> str | None:
    return group_key({BLANK_GROUP: None, ALL_AS_TYPED: ALL}.get(name, name or None))


def in_group(trait: Trait, name: str) -> Mask:
    wanted = _key_of_group(name)
    return each_row(trait.cells, lambda cell: group_key(cell) == wanted)
