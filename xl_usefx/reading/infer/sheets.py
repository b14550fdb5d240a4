"""Which of a workbook's sheets hold the data."""

from collections.abc import Sequence

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, did_you_mean, joined, listed, quoted
from xl_usefx.reading.follow.tables.header import missing_message, settle
from xl_usefx.reading.follow.tables.table import Table, speaking_of, table_under
from xl_usefx.reading.follow.tables.unfolding import unfolded
from xl_usefx.reading.grid.cells import Grid
from xl_usefx.reading.infer.candidates import Candidate, best_candidate
from xl_usefx.reading.infer.recognising import TableKind
from xl_usefx.reading.infer.related_tables import linked_tables
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.clauses import as_typed
from xl_usefx.reading.vocabulary.lookup import folded

ALL_SHEETS = "all"
# A sheet with this share of its rows on another sheet is a copy or an extract of it.
_COPIED_SHARE = 0.5
_THE_RANGE = Message("the-range", "The range")


def tables_in(
    books: Sequence[Sequence[Grid]], kinds: Sequence[TableKind], settings: Settings
) -> tuple[list[Table], list[Grid]]:
    """The tables of some files, and their sheets that are filled but not read."""
    found = [_candidates(grids, kinds, settings) for grids in books]
    shown = [each for candidates in found for each in candidates if settings.sheet or not each.grid.hidden]
    tables = linked_tables(shown, kinds, settings) or [
        table
        for grids, candidates in zip(books, found, strict=True)
        for table in _tables(grids, candidates, settings)
    ]
    read = {(table.grid.file, table.grid.sheet) for table in tables}
    return tables, [
        grid for grids in books for grid in grids if grid.height and (grid.file, grid.sheet) not in read
    ]


def _candidates(grids: Sequence[Grid], kinds: Sequence[TableKind], settings: Settings) -> list[Candidate]:
    filled = _named(grids, settings.sheet) or [grid for grid in grids if grid.height]
    found = [candidate for grid in filled if (candidate := best_candidate(grid, kinds, settings))]
    if not found:
        place = (grids[0].file if grids else "") or _THE_RANGE
        raise UsefxError(
            Message("no-data", "{place} holds no data. Give a table with its header row.", place=place)
        )
    return found


def _tables(grids: Sequence[Grid], found: Sequence[Candidate], settings: Settings) -> list[Table]:
    """The tables of one file."""
    named = bool(_named(grids, settings.sheet))
    complete = [candidate for candidate in found if not candidate.missing]
    visible = [candidate for candidate in complete if not candidate.grid.hidden]
    chosen = found if named else visible or complete or [max(found, key=lambda candidate: candidate.merit)]
    if not named:
        # Counts beside a register are its summary, and would count each woman twice.
        chosen = [candidate for candidate in chosen if not candidate.kind.tallied] or chosen
    tables = [_table(candidate, settings) for candidate in chosen]
    if not any(table.rows.size for table in tables):
        place = tables[0].name or _THE_RANGE
        raise UsefxError(
            Message(
                "no-rows",
                "{place} has headings but no data below them. Give a table with its rows.",
                place=place,
            )
        )
    tables = [table for table in tables if table.rows.size]
    if not named:
        _refuse_near_misses(found, tables)
    if len(tables) > 1 and not settings.sheet:
        _check_pooling(tables)
    return tables


def _table(candidate: Candidate, settings: Settings) -> Table:
    with speaking_of(candidate.grid):
        return unfolded(table_under(settle(candidate, settings), candidate.grid), settings)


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


def _check_pooling(tables: Sequence[Table]) -> None:
    """With no setting, sheets are pooled only if they clearly hold different women."""
    kinds = {table.header.kind for table in tables}
    first = tables[0].grid
    sheets = listed((quoted(table.grid.sheet) for table in tables), "and", 4)
    if len(kinds) > 1 or not all(kind.dated for kind in kinds):
        doubt = Message(
            "which-sheet",
            "{file}: the sheets {sheets} could each be the data.",
            file=first.file,
            sheets=sheets,
        )
    elif _share_rows(tables):
        doubt = Message(
            "sheets-alike",
            "{file}: the sheets {sheets} hold many of the same rows.",
            file=first.file,
            sheets=sheets,
        )
    else:
        return
    remedy = Message(
        "choose-sheet",
        "Choose with the setting {one}; or count them together with {every}",
        one=setting("sheet", as_typed(first.sheet)),
        every=setting("sheet", ALL_SHEETS),
    )
    raise UsefxError(joined(" ", [doubt, remedy]))


def _share_rows(tables: Sequence[Table]) -> bool:
    roles = [
        role
        for role in ("id", "item_2", *tables[0].header.kind.needs[:1])
        if all(role in table.header.roles for table in tables)
    ]
    # Start dates alone recur from clinic to clinic, so with no id the whole row must be the same.
    if len(roles) == 1:
        roles = [
            role for role in tables[0].header.roles if all(role in table.header.roles for table in tables)
        ]
    seen: set[tuple[object, ...]] = set()
    for table in tables:
        columns = [column for role in roles if (column := table.playing(role))]
        rows = set(
            zip(*([column.values[code] for code in column.codes.tolist()] for column in columns), strict=True)
        )
        if seen and len(rows & seen) >= _COPIED_SHARE * min(len(rows), len(seen)):
            return True
        seen |= rows
    return False
