"""The steps of reading, in order: infer what the plan lacks, follow it, try the other answers, and check."""

from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass, replace

from xl_usefx.core.lifetable import LifeTable
from xl_usefx.core.statuses import STATUSES
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, joined
from xl_usefx.reading import stale
from xl_usefx.reading.alternatives.of_logs import ask_about_a_log
from xl_usefx.reading.alternatives.unused_columns import raise_doubts
from xl_usefx.reading.alternatives.weighing import Outcome, weighed
from xl_usefx.reading.checks.running import check
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.following import Tables, episodes_of, followed, pool_of
from xl_usefx.reading.follow.layouts.undoing import undone
from xl_usefx.reading.follow.ledger import NOT_USED, Ledger
from xl_usefx.reading.follow.tables.table import THE_DATA, place_of
from xl_usefx.reading.grid.cells import Grid
from xl_usefx.reading.infer.layouts.noticing import layouts_of
from xl_usefx.reading.infer.sheets import Books, with_tables
from xl_usefx.reading.infer.steps import with_values
from xl_usefx.reading.plan.decisions import Answer, Decision
from xl_usefx.reading.plan.names import NO_COLUMN, Given
from xl_usefx.reading.plan.notes import Note, Word
from xl_usefx.reading.plan.plan import Plan
from xl_usefx.reading.plan.problems import Option, Problem, UnsettledError
from xl_usefx.reading.vocabulary.reasons import BLANK, NOT_CONTACTED, OWN

Finish = Callable[[Ledger, Episodes], Episodes]
_MOST_QUESTIONS = 20


@dataclass(frozen=True, eq=False)
class Read:
    ledger: Ledger
    plan: Plan
    grids: list[Grid]  # the filled sheets, as their layouts left them
    as_read: Episodes
    episodes: Episodes  # after `finish`

    @property
    def unread(self) -> list[Grid]:
        used = {(table.grid.file, table.grid.sheet) for table in self.ledger.pool.tables}
        return [grid for grid in self.grids if (grid.file, grid.sheet) not in used]

    def outcome(self) -> Outcome:
        episodes = followed(self.episodes)
        if not len(episodes.row):
            raise bad_input("no-row-counted", "no row can be counted")
        unknown = sum(isinstance(note, Word) and not note.meaning for note in self.ledger.notes)
        return Outcome(LifeTable(episodes.counts(), self.ledger.pool.settings.exposure), unknown)


def read(books: Books, given: Given, finish: Finish, templates: Container[Grid] = ()) -> Read:
    """Whatever problems the data has. `finish` links the episodes, so that answers are compared by the final rates."""
    tables, filled = Tables(), [grid for grids in books for grid in grids if grid.height]
    given = stale.fitted(given, filled)
    unchanged = "planned" in given and stale.mark_of(filled) == given["planned"]

    def attempt(more: Given) -> Read:
        return _once(books, Plan(given | more), unchanged, tables, finish, templates)

    result, asked, meanwhile = _past_questions(attempt, {})
    ledger, episodes = result.ledger, followed(result.as_read)
    ledger.notes[:0] = asked
    if (walk := episodes.origin.walk) is not None:
        ask_about_a_log(ledger, walk, episodes.dates.cutoff)
    raise_doubts(ledger, episodes)
    noted = [note for note in ledger.notes if isinstance(note, Decision)]
    plan = result.plan.with_decisions([*_of_words(ledger), *noted])
    if plan.saved:
        ledger.note(*stale.new_sheets(plan, result.grids), *stale.new_columns(ledger))
    if plan.saved and not unchanged:
        ledger.note(*stale.new_words(ledger, plan))
    decisions = plan.decisions(result.grids)
    ledger.note(*(_question_of(each, result.grids) for each in decisions if each.unsure))
    if len(episodes.row):
        ledger.notes[:] = [
            weighed(
                note, result.outcome(), lambda more: _past_questions(attempt, meanwhile | more)[0].outcome()
            )
            if isinstance(note, Problem) and note.weighed
            else note
            for note in ledger.notes
        ]
    stated = Plan(given)
    skipped = (grid for grid in result.grids if plan.settings(grid).table == NO_COLUMN)
    passed_over = [grid for grid in skipped if not stated.settings(grid).table]
    check(ledger, episodes, [] if stated.settings().sheet else passed_over)
    why = Message("why-meanwhile", "The data does not show this. It is the first of the possible answers.")
    ledger.notes[:] = [note for note in ledger.notes if not isinstance(note, Decision)]
    for each in decisions:
        ledger.note(replace(each, basis="inferred", evidence=why) if each.key in meanwhile else each)
    return replace(result, episodes=result.episodes.changed(walk=None))


def _past_questions(attempt: Callable[[Given], Read], meanwhile: Given) -> tuple[Read, list[Problem], Given]:
    """Go on under the first answer to each question, so that all of them are asked in one run."""
    asked: list[UnsettledError] = []
    while True:
        try:
            return attempt(meanwhile), [question.problem for question in asked], meanwhile
        except UsefxError as error:
            first = error.options[0].settings if isinstance(error, UnsettledError) and error.options else {}
            is_new = first.keys() - meanwhile.keys() and len(asked) < _MOST_QUESTIONS
            if isinstance(error, UnsettledError) and is_new:
                asked.append(error)
                meanwhile = meanwhile | first
            elif asked:  # this error may come only of an answer that we have made up
                raise UsefxError(joined("; ", (question.message for question in asked))) from None
            else:
                raise


def _once(
    books: Books, plan: Plan, whole: bool, tables: Tables, finish: Finish, templates: Container[Grid]
) -> Read:
    """`whole`: the plan is saved, and the cells have not changed since, so nothing need be inferred."""
    plain_books = []
    for grids in books:
        if grids and grids[0] not in templates:
            grids, found = (undone(grids, plan.settings), []) if whole else layouts_of(grids, plan.settings)
            plan = plan.with_decisions(found)
        plain_books.append(grids)
    filled = [grid for grids in plain_books for grid in grids if grid.height]
    notes: list[Note] = []
    if not plan.saved:
        plan = with_tables(plain_books, plan, tables)
    if not whole:
        plan, notes = with_values(plan, lambda fuller: pool_of(filled, fuller, tables))
    ledger = Ledger(pool_of(filled, plan, tables), notes)
    as_read = episodes_of(ledger)
    return Read(ledger, plan, filled, as_read, finish(ledger, as_read))


def _of_words(ledger: Ledger) -> Iterator[Decision]:
    """What each word was found to mean. Methods have had their names already."""
    why = Message("why-word", "The word is in our lists.")
    for word in ledger.notes:
        if isinstance(word, Word) and word.meaning and (word.about != "method" or ledger.pool.kind.stand_ins):
            own = word.about == "reason" and word.meaning not in (*STATUSES, BLANK, NOT_CONTACTED)
            if word.about == "reason" or word.meaning != BLANK:
                yield Decision(f"{word.about}.{word.text}", OWN if own else str(word.meaning), "listed", why)


def _question_of(decision: Decision, grids: Sequence[Grid]) -> Problem:
    grid = next((it for it in grids if (it.file, it.sheet) == (decision.file, decision.sheet)), grids[0])
    answers = (Answer(decision.value, decision.unsure), *decision.alternatives)
    options = tuple(Option({decision.key: answer.value}, answer.asserts) for answer in answers)
    fault = Message("read-two-ways", "it can be read in more than one way")
    place = place_of(grid) or THE_DATA
    return Problem(place, (), "", (), fault, "", NOT_USED, False, options, weighed=True)
