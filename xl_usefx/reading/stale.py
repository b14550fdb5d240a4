"""Whether a saved plan still fits. New rows are expected. A new sheet, column or word is a question."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import PurePath
from zlib import crc32

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, did_you_mean, listed, quoted
from xl_usefx.reading.alternatives.asking import for_table
from xl_usefx.reading.follow.ledger import NOT_USED, Ledger
from xl_usefx.reading.follow.tables.headings import columns_called
from xl_usefx.reading.follow.tables.table import place_of
from xl_usefx.reading.grid.cells import Grid
from xl_usefx.reading.plan.advice import advice_for
from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.plan.names import NO_COLUMN, OPEN, UNUSED, Given, place_and_name, placed
from xl_usefx.reading.plan.notes import Word
from xl_usefx.reading.plan.plan import Plan, place_of_plan, same_key
from xl_usefx.reading.plan.problems import Option, Problem
from xl_usefx.reading.vocabulary.lookup import folded

WORDS = ("reason", "method", "answer")
_VALUES_MARKED = 500


def mark_of(grids: Iterable[Grid]) -> str:
    """Changes when a cell does. It says nothing of what the cells hold."""
    mark = 0
    for grid in (grid for grid in grids if grid.height):
        mark = crc32(repr((len(grid.struck), len(grid.notes))).encode(), mark)
        for column in grid.columns:
            mark = crc32(column.codes.tobytes(), mark)
            mark = crc32(repr(column.values[-_VALUES_MARKED:]).encode(errors="replace"), mark)
    return f"p{mark:08x}"


def fitted(given: Given, grids: Sequence[Grid]) -> Given:
    """The settings, if each sheet that they name is there. The only sheet of a plan may have been renamed."""
    sheets = {
        place: value
        for name, value in given.items()
        for place, rest in [place_and_name(name)]
        if place and rest == "table"
    }
    if "planned" in given and len(grids) == 1 == sum(value != NO_COLUMN for value in sheets.values()):
        skipped = {place for place, value in sheets.items() if value == NO_COLUMN}
        given = {
            rest: value
            for name, value in given.items()
            for place, rest in [place_and_name(name)]
            if place not in skipped
        }
    known = {
        folded(name): name for grid in grids for name in (grid.sheet, grid.file, f"{grid.file}/{grid.sheet}")
    }
    for name, value in given.items():
        place, rest = place_and_name(name)
        of_a_file = (
            PurePath(place.partition("/")[0]).suffix[1:].isalpha()
        )  # each file of a folder is read alone
        if place and folded(place) not in known and sheets.get(place) != NO_COLUMN and not of_a_file:
            raise UsefxError(
                Message(
                    "sheet-gone",
                    "The settings are about a sheet {name}, but the data has none of that name.{hint} If they are"
                    " for another file, leave them out.",
                    name=quoted(place),
                    hint=did_you_mean(place, known.values()),
                )
            )
        if value == OPEN and "planned" in given and rest.partition(".")[0] not in (*WORDS, "part"):
            raise UsefxError(
                Message(
                    "plan-open",
                    "The plan still has a question: {name} is ?. Choose its answer, and save the plan.",
                    name=quoted(name),
                )
            )
    return given


def new_sheets(plan: Plan, grids: Sequence[Grid]) -> Iterator[Problem]:
    for grid in grids:
        if plan.settings(grid).table is None:
            name = placed(place_of_plan(grid, grids), "table")
            yield _question(
                place_of(grid),
                "",
                (),
                Message("new-sheet", "the plan does not know this sheet"),
                {name: "data"},
                {name: NO_COLUMN},
            )


def new_columns(ledger: Ledger) -> Iterator[Problem]:
    asked = {(problem.place, problem.column) for problem in ledger.problems if problem.options}
    for table in ledger.pool.tables:
        known = {
            index for name in table.settings.part for index in columns_called(name, table.header.headings)
        }
        for index in table.spare:
            if index not in known and (table.name, table.heading(index)) not in asked:
                unused: Given = {for_table(ledger.pool, table, f"part.{table.name_for(index)}"): UNUSED}
                yield _question(
                    table.name,
                    table.heading(index),
                    (),
                    Message("new-column", "the plan does not know this column"),
                    unused,
                )


def new_words(ledger: Ledger, plan: Plan, found: Iterable[Decision]) -> Iterator[Problem]:
    known = {same_key(place_and_name(name)[1]) for name in plan.given}
    meanings = {each.key: each.value for each in found if each.key.partition(".")[0] in WORDS}
    unknown = {
        f"{note.about}.{note.text}" for note in ledger.notes if isinstance(note, Word) and not note.meaning
    }
    fault, place = Message("new-word", "the plan does not know this word"), ledger.pool.tables[0].subject
    for name, value in meanings.items():
        if same_key(name) not in known:
            yield _question(place, "", (name.partition(".")[2],), fault, {name: value})
    texts = {name.partition(".")[2] for name in unknown if same_key(name) not in known}
    ledger.aggravate(problem for problem in ledger.problems if texts.intersection(problem.values))


def _question(place: str, column: str, values: tuple[str, ...], fault: str, *answers: Given) -> Problem:
    remedy = Message(
        "plan-is-stale",
        "Write the plan again, and look at what is new in it. Or, if this is true, add it to the plan: {advice}",
        advice=listed(map(advice_for, answers)),
    )
    return Problem(place, (), column, values, fault, remedy, NOT_USED, True, tuple(map(Option, answers)))
