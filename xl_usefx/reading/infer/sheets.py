"""Which of a workbook's sheets hold the data, and the decisions that make a table of each."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain

import numpy as np

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, did_you_mean, joined, listed, quoted
from xl_usefx.reading.follow.following import Tables
from xl_usefx.reading.follow.tables.headings import columns_called
from xl_usefx.reading.follow.tables.table import THE_RANGE, Table, speaking_of
from xl_usefx.reading.grid.cells import Grid
from xl_usefx.reading.infer.candidates import Candidate, best_candidate
from xl_usefx.reading.infer.deciding import for_all, in_doubt
from xl_usefx.reading.infer.headers import missing_message, settle
from xl_usefx.reading.infer.related_tables import linked_tables
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.plan.names import NO_COLUMN, UNUSED, place_and_name
from xl_usefx.reading.plan.plan import Plan, decide, names_a_column
from xl_usefx.reading.plan.problems import UnsettledError
from xl_usefx.reading.vocabulary.clauses import as_typed
from xl_usefx.reading.vocabulary.lookup import folded

ALL_SHEETS = "all"
# A sheet with this share of its rows on another sheet is a copy or an extract of it.
_COPIED_SHARE = 0.5
_YEAR = re.compile(r"(?<!\d)(19|20)\d\d(?!\d)")
_STAND_INS = {
    ("reason", True): Message("why-no-reasons", "No column could hold the reasons for stopping."),
    ("stop", True): Message(
        "why-no-stops", "No column could hold stop dates, so a stop is put at her last visit."
    ),
    ("stop", False): Message(
        "why-status-date", "This is the date of her status: her stop, or else her last news."
    ),
}

Books = Sequence[Sequence[Grid]]


def with_tables(books: Books, plan: Plan, tables: Tables) -> Plan:
    """Naming a column that we would have chosen changes nothing else, so we first look without those names."""
    unnamed = {
        key: said for key, said in plan.given.items() if not names_a_column(place_and_name(key)[1], said)
    }
    found = None
    if len(unnamed) < len(plan.given):
        with suppress(UsefxError):
            found = _with_tables(books, Plan(unnamed, plan.decided), tables)
    return (found and _restated(books, found, plan, tables)) or _with_tables(books, plan, tables)


def _restated(books: Books, found: Plan, plan: Plan, tables: Tables) -> Plan | None:
    """What was found, marked as stated where it is; None unless it agrees with all that is stated."""
    stated, named, met = [], set(), set()
    for grid in (grid for grid in chain(*books) if grid.height and found.settings(grid).table != NO_COLUMN):
        table, said = tables.of(grid, found.settings(grid)), plan.settings(grid)
        header = table.header
        playing = header.stated | {role: [column] for role, column in header.unused.items()}
        playing = {role: columns for role, columns in playing.items() if role in table.settings.column}
        for role, name in said.column.items():
            columns = columns_called(name, header.headings)
            if columns != playing.get(role, []) and (columns or not header.link):
                return None
            named.add(name)
            if columns or not names_a_column(f"column.{role}", name):
                met.add(name)
            stated += [each for each in found.about(grid) if each.key == f"column.{role}"]
        unused = (columns_called(name, header.headings) for name, part in said.part.items() if part == UNUSED)
        if not set(chain(*unused)) <= set(table.unplayed):
            return None
    stated = [replace(each, basis="stated") for each in stated]
    return Plan(plan.given).with_decisions([*found.decided, *stated]) if named == met else None


def _with_tables(books: Books, plan: Plan, tables: Tables) -> Plan:
    found, settings = [_candidates(grids, plan, tables) for grids in books], plan.settings()
    if len(alike := {each.stand_in for each in chain(*found)}) == 1 and (stand_in := alike.pop()):
        role, name = stand_in
        decision = for_all(f"column.{role}", name, _STAND_INS[role, name == NO_COLUMN])
        if role not in settings.column:
            return _with_tables(books, plan.with_decisions([decision]), tables)
    shown = [each for each in chain(*found) if settings.sheet or each.settings.table or not each.grid.hidden]
    of_files = (_of_file(grids, some, plan, tables) for grids, some in zip(books, found, strict=True))
    decisions = linked_tables(shown, tables.kinds, settings) or list(chain(*of_files))
    read = {(each.file, each.sheet) for each in decisions}
    others = (grid for grid in chain(*books) if grid.height and (grid.file, grid.sheet) not in read)
    no_data = Message("why-no-table", "It has no table of women or visits, or it was not asked for.")
    decisions += [decide(grid, "table", NO_COLUMN, no_data, listed=True) for grid in others]
    return plan.with_decisions(decisions)


def _candidates(grids: Sequence[Grid], plan: Plan, tables: Tables) -> list[Candidate]:
    own = {grid: plan.settings(grid) for grid in _named(grids, plan.settings().sheet) or grids}
    wanted = [grid for grid in own if own[grid].table != NO_COLUMN]
    best = (best_candidate(grid, tables.kinds, own[grid]) for grid in wanted if grid.height)
    found = list(filter(None, best))
    if not found and (wanted or not grids):
        place = (grids[0].file if grids else "") or THE_RANGE
        raise bad_input("no-data", "{place} holds no data. Give a table with its header row.", place=place)
    return found


def _of_file(grids: Sequence[Grid], found: Sequence[Candidate], plan: Plan, tables: Tables) -> list[Decision]:
    named = bool(_named(grids, plan.settings().sheet)) or not found
    chosen, made = found if named else _likeliest(found), {}
    for candidate in chosen:
        with speaking_of(candidate.grid):
            decisions = settle(candidate)
        own = plan.only(candidate.source).with_decisions(decisions)
        made[tables.of(candidate.source, own.settings(candidate.source))] = decisions
    filled = [table for table in made if table.rows.size]
    if not filled:  # following them says so
        return list(chain(*made.values()))
    if not named:
        _refuse_near_misses(found, filled)
    stated = {each.grid.sheet for each in chosen if each.settings.table}
    if len(filled) > 1 and not plan.settings().sheet and {table.grid.sheet for table in filled} - stated:
        for table, decision in _among_several(filled, stated):
            made[table] = [*made[table][1:], decision] if decision.value != NO_COLUMN else [decision]
    return [decision for table in filled for decision in made[table]]


def _likeliest(found: Sequence[Candidate]) -> list[Candidate]:
    complete = [each for each in found if not each.missing or each.settings.table]
    visible = [each for each in complete if not each.grid.hidden or each.settings.table]
    chosen = visible or complete or [max(found, key=lambda candidate: candidate.merit)]
    # Counts beside a register are its summary, and would count each woman twice.
    chosen = [each for each in chosen if not each.kind.tallied or each.settings.table] or chosen
    alike = [each for each in complete if each.kind is chosen[0].kind and each.kind.dated]
    return list(dict.fromkeys([*chosen, *alike]))


def _named(grids: Sequence[Grid], stated: str | None) -> list[Grid]:
    sheets = {folded(grid.sheet): grid for grid in grids if grid.sheet}
    if not stated or not sheets or (folded(stated) == ALL_SHEETS and ALL_SHEETS not in sheets):
        return []
    names = [stated] if folded(stated) in sheets else stated.split("|")
    for name in names:
        if folded(name) not in sheets:
            known = [grid.sheet for grid in sheets.values()]
            raise bad_input(
                "no-such-sheet",
                "{file} has no sheet {name}.{hint} Its sheets are {sheets}.",
                file=grids[0].file,
                name=quoted(name),
                hint=did_you_mean(name, known),
                sheets=listed(map(quoted, known), "and"),
            )
    return [sheets[name] for name in dict.fromkeys(map(folded, names))]


def _refuse_near_misses(found: Sequence[Candidate], tables: Sequence[Table]) -> None:
    """A sheet that is like the data but for one heading holds women too, and must not be passed over."""
    for candidate in found:
        grid, alike = candidate.grid, candidate.kind is tables[0].header.kind and len(candidate.missing) == 1
        if alike and candidate.parts_found > 2 and not grid.hidden and grid.height > candidate.last_row + 1:
            advice = setting("sheet", as_typed("|".join(table.grid.sheet for table in tables)))
            passing = Message(
                "pass-sheet-over", "to skip this sheet, use the setting {advice}", advice=advice
            )
            with speaking_of(grid):
                raise UsefxError(joined("; ", [missing_message(candidate), passing]))


def _among_several(tables: Sequence[Table], stated: set[str]) -> Iterator[tuple[Table, Decision]]:
    """With no setting, sheets are pooled only if they clearly hold different women."""
    first, file, kinds = tables[0].grid, tables[0].grid.file, {table.header.kind for table in tables}
    sheets = listed((quoted(table.grid.sheet) for table in tables), "and", 4)
    remedy = Message(
        "choose-sheet",
        "Choose with the setting {one}; or count them together with {every}",
        one=setting("sheet", as_typed(first.sheet)),
        every=setting("sheet", ALL_SHEETS),
    )
    if len(kinds) > 1 or not all(kind.dated for kind in kinds):
        doubt = Message(
            "which-sheet", "{file}: the sheets {sheets} could each be the data.", file=file, sheets=sheets
        )
        raise UnsettledError(joined(" ", [doubt, remedy]))
    roles = [role for role in tables[0].header.roles if all(role in table.header.roles for table in tables)]
    # Start dates alone recur from clinic to clinic, so with no id the whole row must be the same.
    keys = [role for role in ("id", "item_2", tables[0].header.kind.needs[0]) if role in roles]
    keys = keys if len(keys) > 1 else roles
    seen: dict[tuple[object, ...], tuple[object, ...]] = {}
    by_year = all(_YEAR.search(table.grid.sheet) for table in tables)
    cells = {table: sum(np.count_nonzero(table.cells(role).codes) for role in roles) for table in tables}
    for table in sorted(tables, key=lambda table: (table.grid.hidden, -cells[table])):
        grid, rows = table.grid, dict(zip(_rows(table, keys), _rows(table, roles), strict=True))
        shared = [key for key in rows if key in seen]
        pairs = (pair for key in shared for pair in zip(rows[key], seen[key], strict=True))
        many_shared = len(shared) >= _COPIED_SHARE * min(len(rows), len(seen))
        if grid.sheet in stated or not seen:
            pass
        elif len(shared) == len(rows) and all(mine in (None, its) for mine, its in pairs):
            why = Message("why-copy", "All that it holds is on another sheet too, so it is taken for a copy.")
            yield table, decide(grid, "table", NO_COLUMN, why)
        elif grid.hidden and many_shared:
            why = Message("why-hidden-copy", "It is hidden, and has many of the rows of another sheet.")
            yield table, decide(grid, "table", NO_COLUMN, why)
            continue
        elif grid.hidden:
            yield table, _of_hidden(grid, by_year)
        elif many_shared and not by_year:  # users are carried from year to year
            doubt = Message(
                "sheets-alike",
                "{file}: the sheets {sheets} hold many of the same rows.",
                file=file,
                sheets=sheets,
            )
            raise UnsettledError(joined(" ", [doubt, remedy]))
        seen |= {key: row for key, row in rows.items() if key not in seen}


def _of_hidden(grid: Grid, by_year: bool) -> Decision:
    """A finished year is often hidden. So is a sheet of trials."""
    name = quoted(grid.sheet)
    why = Message("why-hidden-data", "It is hidden, but it has the same kind of table, with other women.")
    theirs = Message("hidden-counts", "The women on the hidden sheet {name} are part of the data.", name=name)
    apart = Message("hidden-does-not-count", "The hidden sheet {name} is no part of the data.", name=name)
    decision = decide(grid, "table", "data" if by_year else NO_COLUMN, why)
    return decision if by_year else in_doubt(decision, apart, theirs, "data")


def _rows(table: Table, roles: Sequence[str]) -> Iterator[tuple[object, ...]]:
    columns = map(table.cells, roles)
    return zip(*([column.values[code] for code in column.codes.tolist()] for column in columns), strict=True)
