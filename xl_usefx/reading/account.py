"""How the data was read: the account of its rows, its problems, and each choice made on the way."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import islice
from typing import TypeVar

import numpy as np

from xl_usefx.core.short_formulas import TOLERATED_LOSS
from xl_usefx.messages import Message, glossed, joined, listed, quoted
from xl_usefx.reading.follow import topics
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.ledger import NEVER_FOLLOWED, REJECTED, Ledger
from xl_usefx.reading.follow.tables.table import THE_RANGE, Table, place_of
from xl_usefx.reading.grid.cells import Grid, column_letter
from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.plan.notes import Caution, Fact, Note, Word, without_warning
from xl_usefx.reading.plan.problems import Problem, spans
from xl_usefx.reading.plan.settings import SETTINGS
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.headings import ROLES


@dataclass(frozen=True)
class Account:
    """Rows read = counted + set aside + left out."""

    counted: int
    set_aside: dict[str, int]  # by ground
    left_out: int

    @property
    def read(self) -> int:
        return self.counted + sum(self.set_aside.values()) + self.left_out

    @property
    def sum(self) -> str:
        grounds = (
            Message("rows-on-ground", "{rows:,} {ground}", rows=rows, ground=ground)
            for ground, rows in self.set_aside.items()
        )
        return Message(
            "account",
            "{n:,} row read = {counted:,} counted + {aside:,} set aside{grounds} + {left_out:,} left out",
            "{n:,} rows read = {counted:,} counted + {aside:,} set aside{grounds} + {left_out:,} left out",
            n=self.read,
            counted=self.counted,
            aside=sum(self.set_aside.values()),
            grounds=joined("", [" (", joined(", ", grounds), ")"]) if self.set_aside else "",
            left_out=self.left_out,
        )

    def __str__(self) -> str:
        return self.sum


_Sort = TypeVar("_Sort")


@dataclass(frozen=True)
class Reading:
    account: Account
    notes: tuple[Note, ...]
    unused_columns: tuple[str, ...] = ()  # the headings of those that are filled
    unused_sheets: tuple[str, ...] = ()  # each as a message names it

    def _all(self, sort: type[_Sort]) -> tuple[_Sort, ...]:
        return tuple(note for note in self.notes if isinstance(note, sort))

    @property
    def problems(self) -> tuple[Problem, ...]:
        return tuple(problem for problem in self._all(Problem) if not problem.sums_up)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(note.text for note in self._all(Caution))

    @property
    def facts(self) -> tuple[tuple[str, str], ...]:
        """Topics and their texts."""
        return tuple((note.topic, note.text) for note in self._all(Fact))

    @property
    def words(self) -> tuple[Word, ...]:
        return self._all(Word)

    @property
    def decisions(self) -> tuple[Decision, ...]:
        """The plan, with what was inferred first."""
        return tuple(sorted(self._all(Decision), key=lambda each: each.basis != "inferred"))

    @property
    def standing(self) -> tuple[Problem, ...]:
        """What the checks have found. It is said before any figure."""
        return tuple(problem for problem in self._all(Problem) if problem.standing)

    def without_warning(self, code: str) -> "Reading":
        return replace(self, notes=tuple(without_warning(self.notes, code)))


def reading_of(ledger: Ledger, episodes: Episodes, unread: Sequence[Grid]) -> Reading:
    pool = ledger.pool
    used, left_out, *aside = np.bincount(ledger.fates_of_rows(), minlength=len(ledger.fates)).tolist()
    rejected = sum(len(table.rejected) for table in pool.tables)
    grounds = {REJECTED: rejected, **dict(zip(ledger.fates[2:], aside, strict=True))}
    account = Account(used, {ground: n for ground, n in grounds.items() if n}, left_out)
    order = {table.name: index for index, table in enumerate(pool.tables)}
    notes = (
        *sorted(
            ledger.problems,
            key=lambda it: (not it.options, not it.standing, order.get(it.place, 0), it.rows[:1]),
        ),
        *map(Caution, _warnings(ledger, episodes, account, unread)),
        *(Fact(*fact) for table in pool.tables for fact in _about_table(table)),
        *(Fact(topics.NOT_READ, place_of(grid)) for grid in unread),
        *([Fact(topics.CUTOFF, _cutoff_text(episodes.dates.cutoff, ledger))] if episodes.timeline else []),
        *(note for note in ledger.notes if not isinstance(note, Problem)),
        Fact(topics.ROWS, account.sum),
        *_defaults(ledger, episodes),
    )
    unused = dict.fromkeys(table.heading(index) for table in pool.tables for index in table.unused)
    return Reading(account, notes, tuple(unused), tuple(map(place_of, unread)))


def _warnings(ledger: Ledger, episodes: Episodes, account: Account, unread: Sequence[Grid]) -> Iterator[str]:
    settings = ledger.pool.settings
    if account.left_out > TOLERATED_LOSS * account.read:
        yield Message(
            "many-left-out",
            "{share:.0%} of the rows are left out. Correct them before you use the rates.",
            share=account.left_out / account.read,
        )
    if (share := _share_lost(episodes, account)) > TOLERATED_LOSS:
        yield Message(
            "many-lost",
            "{share:.1%} of the women were lost or never followed up. Above {most:.0%} the rates may be "
            "wrong, because those women may be different from the others.",
            share=share,
            most=TOLERATED_LOSS,
        )
    copies = {note.sheet for note in ledger.notes if isinstance(note, Decision) and note.basis != "listed"}
    for grid in () if settings.sheet or settings.planned else unread:
        if not grid.hidden and grid.sheet not in copies and _holds_dates(grid):
            yield Message(
                "sheet-not-read",
                "{place} holds dates, but was not read: it has no headings that are known. If it holds women "
                "too, give it the same headings as the other sheet.",
                place=place_of(grid),
            )
    if episodes.timeline and not settings.cutoff and episodes.dates.cutoff > date.today():
        yield Message(
            "cutoff-in-future",
            "The latest date, {day}, is in the future and has become the cutoff. Correct it, or use the "
            "setting cutoff.",
            day=episodes.dates.cutoff,
        )


def _defaults(ledger: Ledger, episodes: Episodes) -> Iterator[Decision]:
    settings = ledger.pool.settings
    if episodes.timeline and not settings.cutoff:
        cutoff = episodes.dates.cutoff
        yield Decision("cutoff", str(cutoff), "default", _cutoff_text(cutoff, ledger))
    if "exposure" not in settings.given:
        yield Decision("exposure", settings.exposure, "default", SETTINGS["exposure"].help)


def _cutoff_text(cutoff: date, ledger: Ledger) -> str:
    if ledger.pool.settings.cutoff:
        return Message("cutoff-set", "{day}, as set", day=cutoff)
    if ledger.pool.playing("item_37").codes.any():
        return Message("cutoff-item-37", "{day}, by item 37", day=cutoff)
    return Message("cutoff-latest", "{day}, the latest date in the data", day=cutoff)


def _about_table(table: Table) -> Iterator[tuple[str, str]]:
    header = table.header
    yield topics.SOURCE, joined(", ", [table.name or THE_RANGE, table.grid.saved_as])
    yield topics.KIND, header.kind.label
    yield topics.HEADER_ROW, spans(range(header.first_row + 1, header.last_row + 2))
    for role, index in sorted(header.roles.items(), key=lambda pair: pair[1]):
        part, heading = glossed(role, ROLES[role]) if role in ROLES else role, quoted(table.heading(index))
        letter = column_letter(header.shape.moved.get(index, (index,))[0])
        plays = Message(
            "column-plays", "{role} is {letter}, {heading}", role=part, letter=letter, heading=heading
        )
        yield topics.COLUMN, plays
    if unused := [quoted(table.heading(index)) for index in table.unused]:
        yield topics.NOT_USED, listed(unused, "and", 100)
    if rows := spans(table.totals + 1, 20):
        yield topics.NOT_DATA, Message("total-rows", "row {rows}: totals", rows=rows)
    if rows := spans(table.passed_over + 1, 20):
        yield topics.NOT_DATA, Message("note-rows", "row {rows}: notes, headings or no data", rows=rows)


def _holds_dates(grid: Grid) -> bool:
    """Whether it holds more dates than a title sheet would."""
    cells = (cell for column in grid.columns for cell in islice(column.values, 50))
    return sum(bool(typed_date(cell)) for cell in cells if not isinstance(cell, float)) > 2


def _share_lost(episodes: Episodes, account: Account) -> float:
    """Appendix IV, paragraph 13."""
    weights = np.ones(len(episodes.row)) if episodes.design.weight is None else episodes.design.weight
    women = float(weights[episodes.status != Episodes.ENTERING].sum())
    lost = float(weights[episodes.status == episodes.statuses.index("lost")].sum())
    # Rows that are set aside have no weight of their own here, so they get the average.
    unseen = account.set_aside.get(NEVER_FOLLOWED, 0) * women / max(account.counted, 1)
    unseen += episodes.origin.not_contacted
    return (lost + unseen + episodes.origin.never_back) / (women + unseen) if women else 0
