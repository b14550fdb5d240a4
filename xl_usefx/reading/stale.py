"""Whether a saved plan still fits. New rows are expected. A new sheet, column or word is a question."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import PurePath
from zlib import crc32

from xl_usefx.messages import Message, bad_input, did_you_mean, listed, quoted
from xl_usefx.reading.alternatives.asking import for_table
from xl_usefx.reading.follow.ledger import NOT_USED, Ledger
from xl_usefx.reading.follow.tables.headings import columns_called
from xl_usefx.reading.follow.tables.table import place_of
from xl_usefx.reading.grid.cells import Grid
from xl_usefx.reading.plan.advice import advice_for
from xl_usefx.reading.plan.names import NO_COLUMN, OPEN, UNUSED, Given, family_of, place_and_name, placed
from xl_usefx.reading.plan.notes import Word
from xl_usefx.reading.plan.plan import Plan, names_of_sheet, place_of_plan, same_key
from xl_usefx.reading.plan.problems import Option, Problem
from xl_usefx.reading.vocabulary.lookup import folded

WORDS = ("reason", "method", "answer")


def mark_of(grids: Iterable[Grid]) -> str:
    """Changes when a cell does. It says nothing of what the cells hold."""
    mark = 0
    for grid in (grid for grid in grids if grid.height):
        mark = crc32(repr((len(grid.struck), len(grid.notes))).encode(), mark)
        for column in grid.columns:
            mark = crc32(column.codes.tobytes(), mark)
            mark = crc32(repr(list(column.values)).encode(errors="replace"), mark)
    return f"p{mark:08x}"


def fitted(given: Given, grids: Sequence[Grid]) -> Given:
    """The settings, if each sheet that they name is there. The only sheet of a plan may have been renamed."""
    named = [(*place_and_name(name), value) for name, value in given.items()]
    sheets = {place: value for place, rest, value in named if place and rest == "table"}
    skipped = {place for place, value in sheets.items() if value == NO_COLUMN}
    if "planned" in given and len(grids) == 1 == len(sheets) - len(skipped):
        given = {rest: value for place, rest, value in named if place not in skipped}
    known = {folded(name): name for grid in grids for name in names_of_sheet(grid)}
    for name, value in given.items():
        place = place_and_name(name)[0]
        # Each file of a folder is read alone, so the others are not gone.
        of_a_file = PurePath(place.partition("/")[0]).suffix[1:].isalpha()
        if place and folded(place) not in known and place not in skipped and not of_a_file:
            raise bad_input(
                "sheet-gone",
                "The settings are about a sheet {name}, but the data has none of that name.{hint} If they are"
                " for another file, leave them out.",
                name=quoted(place),
                hint=did_you_mean(place, known.values()),
            )
        if value == OPEN and "planned" in given and family_of(name) not in (*WORDS, "part"):
            raise bad_input(
                "plan-open",
                "The plan still has a question: {name} is ?. Choose its answer, and save the plan.",
                name=quoted(name),
            )
    return given


def new_sheets(plan: Plan, grids: Sequence[Grid]) -> Iterator[Problem]:
    fault = Message("new-sheet", "the plan does not know this sheet")
    for grid in grids:
        if plan.settings(grid).table is None:
            name = placed(place_of_plan(grid, grids), "table")
            yield _question(place_of(grid), "", (), fault, {name: "data"}, {name: NO_COLUMN})


def new_columns(ledger: Ledger) -> Iterator[Problem]:
    fault = Message("new-column", "the plan does not know this column")
    asked = {(problem.place, problem.column) for problem in ledger.problems if problem.options}
    for table in ledger.pool.tables:
        known = {i for name in table.settings.part for i in columns_called(name, table.header.headings)}
        for index in table.spare:
            if index not in known and (table.name, table.heading(index)) not in asked:
                name = for_table(ledger.pool, table, f"part.{table.name_for(index)}")
                yield _question(table.name, table.heading(index), (), fault, {name: UNUSED})


def new_words(ledger: Ledger, plan: Plan) -> Iterator[Problem]:
    known = {same_key(place_and_name(name)[1]) for name in plan.given}
    meanings = {each.key: each.value for each in plan.decided if each.key.partition(".")[0] in WORDS}
    unknown = [note for note in ledger.notes if isinstance(note, Word) and not note.meaning]
    fault, place = Message("new-word", "the plan does not know this word"), ledger.pool.tables[0].subject
    for name, value in meanings.items():
        if same_key(name) not in known:
            yield _question(place, "", (name.partition(".")[2],), fault, {name: value})
    texts = {word.text for word in unknown if same_key(f"{word.about}.{word.text}") not in known}
    ledger.aggravate(problem for problem in ledger.problems if texts.intersection(problem.values))


def _question(place: str, column: str, values: tuple[str, ...], fault: str, *answers: Given) -> Problem:
    remedy = Message(
        "plan-is-stale",
        "Write the plan again, and look at what is new in it. Or, if this is true, add it to the plan: {advice}",
        advice=listed(map(advice_for, answers)),
    )
    return Problem(place, (), column, values, fault, remedy, NOT_USED, True, tuple(map(Option, answers)))
