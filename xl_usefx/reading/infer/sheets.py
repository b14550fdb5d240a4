"""Which of a workbook's sheets hold the data, and the decisions that make a table of each."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, did_you_mean, joined, listed, quoted
from xl_usefx.reading.follow.tables.building import Tables
from xl_usefx.reading.follow.tables.headings import columns_called
from xl_usefx.reading.follow.tables.table import Table, speaking_of
from xl_usefx.reading.grid.cells import Grid
from xl_usefx.reading.infer.candidates import Candidate, best_candidate
from xl_usefx.reading.infer.headers import missing_message, settle
from xl_usefx.reading.infer.related_tables import linked_tables
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.decisions import Answer, Decision
from xl_usefx.reading.plan.names import NO_COLUMN, UNUSED, place_and_name
from xl_usefx.reading.plan.plan import Plan, decide, names_a_column
from xl_usefx.reading.plan.problems import UnsettledError
from xl_usefx.reading.vocabulary.clauses import as_typed
from xl_usefx.reading.vocabulary.lookup import folded

ALL_SHEETS = "all"
# A sheet with this share of its rows on another sheet is a copy or an extract of it.
_COPIED_SHARE = 0.5
_YEAR = re.compile(r"(?<!\d)(19|20)\d\d(?!\d)")
_THE_RANGE = Message("the-range", "The range")
Books = Sequence[Sequence[Grid]]


def with_tables(books: Books, plan: Plan, tables: Tables) -> Plan:
    """Naming a column that we would have chosen changes nothing else, so we first look without those names."""
    unnamed = {
        name: value
        for name, value in plan.given.items()
        if not names_a_column(place_and_name(name)[1], value)
    }
    if len(unnamed) < len(plan.given):
        try:
            found = _with_tables(books, Plan(unnamed, plan.decided), tables)
        except UsefxError:
            pass
        else:
            if restated := _restated(books, found, plan, tables):
                return restated
    return _with_tables(books, plan, tables)


def _restated(books: Books, found: Plan, plan: Plan, tables: Tables) -> Plan | None:
    """What was found, marked as stated where it is; None unless it agrees with all that is stated."""
    stated = []
    for grid in (
        grid for grids in books for grid in grids if grid.height and found.settings(grid).table != NO_COLUMN
    ):
        table, said = tables.of(grid, found.settings(grid)), plan.settings(grid)
        header = table.header
        playing = header.stated | {role: [column] for role, column in header.unused.items()}
        playing = {role: columns for role, columns in playing.items() if role in table.settings.column}
        for role, name in said.column.items():
            columns = columns_called(name, header.headings)
            if columns != playing.get(role, []) and (columns or not header.link):
                return None
            stated += [
                replace(each, basis="stated") for each in found.about(grid) if each.key == f"column.{role}"
            ]
        unused = (columns_called(name, header.headings) for name, part in said.part.items() if part == UNUSED)
        if not {column for columns in unused for column in columns} <= set(table.unplayed):
            return None
    return Plan(plan.given).with_decisions([*found.decided, *stated])


def _with_tables(books: Books, plan: Plan, tables: Tables) -> Plan:
    found = [_candidates(grids, plan, tables) for grids in books]
    settings = plan.settings()
    shown = [
        each
        for some in found
        for each in some
        if settings.sheet or each.settings.table or not each.grid.hidden
    ]
    decisions = linked_tables(shown, tables.kinds, settings) or [
        decision
        for grids, some in zip(books, found, strict=True)
        for decision in _of_file(grids, some, plan, tables)
    ]
    read = {(each.file, each.sheet) for each in decisions}
    no_data = Message("why-no-table", "It has no table of women or visits, or it was not asked for.")
    decisions += [
        decide(grid, "table", NO_COLUMN, no_data, listed=True)
        for grids in books
        for grid in grids
        if grid.height and (grid.file, grid.sheet) not in read
    ]
    return plan.with_decisions(decisions)


def _candidates(grids: Sequence[Grid], plan: Plan, tables: Tables) -> list[Candidate]:
    filled = [
        grid
        for grid in _named(grids, plan.settings().sheet) or grids
        if plan.settings(grid).table != NO_COLUMN
    ]
    found = [
        each
        for grid in filled
        if grid.height and (each := best_candidate(grid, tables.kinds, plan.settings(grid)))
    ]
    if not found and (filled or not grids):
        place = (grids[0].file if grids else "") or _THE_RANGE
        raise UsefxError(
            Message("no-data", "{place} holds no data. Give a table with its header row.", place=place)
        )
    return found


def _of_file(grids: Sequence[Grid], found: Sequence[Candidate], plan: Plan, tables: Tables) -> list[Decision]:
    named = bool(_named(grids, plan.settings().sheet)) or not found
    complete = [each for each in found if not each.missing or each.settings.table]
    visible = [each for each in complete if not each.grid.hidden or each.settings.table]
    chosen = (
        list(found) if named else visible or complete or [max(found, key=lambda candidate: candidate.merit)]
    )
    if not named:
        # Counts beside a register are its summary, and would count each woman twice.
        chosen = [each for each in chosen if not each.kind.tallied or each.settings.table] or chosen
        chosen += [
            each
            for each in complete
            if each.kind is chosen[0].kind and each.kind.dated and each not in chosen
        ]
    made = {}
    for candidate in chosen:
        with speaking_of(candidate.grid):
            decisions = settle(candidate)
        own = plan.only(candidate.source).with_decisions(decisions)
        made[tables.of(candidate.source, own.settings(candidate.source))] = decisions
    filled = [table for table in made if table.rows.size]
    if not filled:  # following them says so
        return [decision for decisions in made.values() for decision in decisions]
    if not named:
        _refuse_near_misses(found, filled)
    if len(filled) > 1 and not plan.settings().sheet:
        for table, decision in _among_several(
            filled, {each.grid.sheet for each in chosen if each.settings.table}
        ):
            made[table] = [*made[table][1:], decision] if decision.value != NO_COLUMN else [decision]
    return [decision for table in filled for decision in made[table]]


def _named(grids: Sequence[Grid], stated: str | None) -> list[Grid]:
    sheets = {folded(grid.sheet): grid for grid in grids if grid.sheet}
    if not stated or not sheets or (folded(stated) == ALL_SHEETS and ALL_SHEETS not in sheets):
        return []
    names = [stated] if folded(stated) in sheets else stated.split("|")
    for name in names:
        if folded(name) not in sheets:
            known = [grid.sheet for grid in sheets.values()]
            raise UsefxError(
                Message(
                    "no-such-sheet",
                    "{file} has no sheet {name}.{hint} Its sheets are {sheets}.",
                    file=grids[0].file,
                    name=quoted(name),
                    hint=did_you_mean(name, known),
                    sheets=listed(map(quoted, known), "and"),
                )
            )
    return [sheets[name] for name in dict.fromkeys(map(folded, names))]


def _refuse_near_misses(found: Sequence[Candidate], tables: Sequence[Table]) -> None:
    """A sheet that is like the data but for one heading holds women too, and must not be passed over."""
    for candidate in found:
        grid = candidate.grid
        alike = (
            candidate.kind is tables[0].header.kind
            and len(candidate.missing) == 1
            and candidate.parts_found > 2
        )
        if alike and not grid.hidden and grid.height > candidate.last_row + 1:
            others = "|".join(table.grid.sheet for table in tables)
            passing = Message(
                "pass-sheet-over",
                "to skip this sheet, use the setting {advice}",
                advice=setting("sheet", as_typed(others)),
            )
            with speaking_of(grid):
                raise UsefxError(joined("; ", [missing_message(candidate), passing]))


def _among_several(tables: Sequence[Table], stated: set[str]) -> Iterator[tuple[Table, Decision]]:
    """With no setting, sheets are pooled only if they clearly hold different women."""
    if all(table.grid.sheet in stated for table in tables):
        return
    first, kinds = tables[0].grid, {table.header.kind for table in tables}
    sheets = listed((quoted(table.grid.sheet) for table in tables), "and", 4)
    remedy = Message(
        "choose-sheet",
        "Choose with the setting {one}; or count them together with {every}",
        one=setting("sheet", as_typed(first.sheet)),
        every=setting("sheet", ALL_SHEETS),
    )
    if len(kinds) > 1 or not all(kind.dated for kind in kinds):
        doubt = Message(
            "which-sheet",
            "{file}: the sheets {sheets} could each be the data.",
            file=first.file,
            sheets=sheets,
        )
        raise UnsettledError(joined(" ", [doubt, remedy]))
    roles = [role for role in tables[0].header.roles if all(role in table.header.roles for table in tables)]
    # Start dates alone recur from clinic to clinic, so with no id the whole row must be the same.
    keys = [role for role in ("id", "item_2", tables[0].header.kind.needs[0]) if role in roles]
    keys = keys if len(keys) > 1 else roles
    seen: dict[tuple[object, ...], tuple[object, ...]] = {}
    for table in sorted(
        tables,
        key=lambda table: (
            table.grid.hidden,
            -sum(int(np.count_nonzero(table.cells(role).codes)) for role in roles),
        ),
    ):
        rows = dict(zip(_rows(table, keys), _rows(table, roles), strict=True))
        shared = [key for key in rows if key in seen]
        told = table.grid.sheet in stated
        if (
            not told
            and len(shared) == len(rows)
            and all(
                mine in (None, its) for key in shared for mine, its in zip(rows[key], seen[key], strict=True)
            )
        ):
            copy = Message(
                "why-copy", "All that it holds is on another sheet too, so it is taken for a copy."
            )
            yield table, decide(table.grid, "table", NO_COLUMN, copy)
        elif not told and seen and len(shared) >= _COPIED_SHARE * min(len(rows), len(seen)):
            if table.grid.hidden:
                yield (
                    table,
                    decide(
                        table.grid,
                        "table",
                        NO_COLUMN,
                        Message(
                            "why-hidden-copy", "It is hidden, and has many of the rows of another sheet."
                        ),
                    ),
                )
                continue
            if not all(
                _YEAR.search(each.grid.sheet) for each in tables
            ):  # users are carried from year to year
                doubt = Message(
                    "sheets-alike",
                    "{file}: the sheets {sheets} hold many of the same rows.",
                    file=first.file,
                    sheets=sheets,
                )
                raise UnsettledError(joined(" ", [doubt, remedy]))
        elif not told and table.grid.hidden and seen:
            yield table, _of_hidden(table, all(_YEAR.search(each.grid.sheet) for each in tables))
        seen = rows | seen


def _of_hidden(table: Table, by_year: bool) -> Decision:
    """A finished year is often hidden. So is a sheet of trials."""
    name = quoted(table.grid.sheet)
    why = Message("why-hidden-data", "It is hidden, but it has the same kind of table, with other women.")
    decision = decide(table.grid, "table", "data", why)
    theirs = Message("hidden-counts", "The women on the hidden sheet {name} are part of the data.", name=name)
    not_theirs = Message(
        "hidden-does-not-count", "The hidden sheet {name} is no part of the data.", name=name
    )
    return (
        decision
        if by_year
        else replace(decision, value=NO_COLUMN, unsure=not_theirs, alternatives=(Answer("data", theirs),))
    )


def _rows(table: Table, roles: Sequence[str]) -> Iterator[tuple[object, ...]]:
    columns = map(table.cells, roles)
    return zip(*([column.values[code] for code in column.codes.tolist()] for column in columns), strict=True)
