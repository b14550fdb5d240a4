"""What each visit of a log did: which column has the method that she left with, and when she got no supplies."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress, islice

import numpy as np

from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.core.statuses import REASONS
from xl_usefx.messages import Message, listed, quoted
from xl_usefx.reading.follow.columns.date_columns import days_of
from xl_usefx.reading.follow.kinds.repeats import women_of
from xl_usefx.reading.follow.kinds.visits.supplies import NO_METHOD, Stock, method_of
from xl_usefx.reading.follow.rowwise import by_row, each_row, only
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import Cell, Column, column_letter, text_of
from xl_usefx.reading.infer.deciding import in_doubt
from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.plan.habits import DASH, NO_SUPPLY, NOT_USING, OFF, TAKEN_HOME
from xl_usefx.reading.plan.plan import decide
from xl_usefx.reading.vocabulary.headings import does_not_matter, has_word
from xl_usefx.reading.vocabulary.lookup import is_blank, plain, terms_under
from xl_usefx.reading.vocabulary.methods import method_of_word
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.qualifiers import has_mark, is_mark, says_no, says_yes_or_no
from xl_usefx.reading.vocabulary.reasons import status_of
from xl_usefx.reading.vocabulary.visit_types import is_revisit, says

_FEW_WORDS, _CELLS_LOOKED_AT = 12, 50
_MOST, _FEW, _CHANCE = 0.8, 0.2, 0.01
_TIME_TO_RETURN = 120  # days
_EARLY = 0.8  # a visit is early if less than this share of her cover has passed
_MOST_UNITS = 20


@dataclass(frozen=True, eq=False)
class _Log:
    pool: Pool

    @cached_property
    def stock(self) -> Stock:
        return Stock(list(self.pool.playing("method").values), self.pool.settings)

    @cached_property
    def supply(self) -> Ints:
        return self.stock.of_cell[self.pool.playing("method").codes]

    @cached_property
    def runs_out(self) -> Mask:
        """By row, whether her method needs supplies."""
        return self.stock.runs_out[self.supply]

    @cached_property
    def _in_order(self) -> tuple[Ints, Ints, Mask]:
        """The rows by woman and day, their days, and whether each is her first."""
        day, woman = np.maximum(days_of(self.pool, "visit_date"), 0), women_of(self.pool)
        order = np.argsort(woman.astype(np.int64) << 22 | day, kind="stable")
        return order, day[order], np.diff(woman[order], prepend=-1) != 0

    @cached_property
    def first(self) -> Mask:
        order, _, first = self._in_order
        return only(order[first], len(order))

    def method(self, cell: Cell) -> str:
        return method_of(cell, self.pool.settings) or ""

    def last_run(self, codes: Ints, rows: slice) -> tuple[Mask, Mask]:
        """Of some rows: whether only this word follows, up to a last visit long ago; and whether this is that visit."""
        order, day, first = self._in_order
        word = np.full(len(order), -1)
        word[rows] = codes
        gone = np.roll(first, -1) & (day < day.max() - _TIME_TO_RETURN)
        run = np.cumsum(first | (np.diff(word[order], prepend=0) != 0))
        found = np.empty((2, len(order)), bool)
        found[:, order] = (np.bincount(run, gone) > 0)[run], gone
        return found[0, rows], found[1, rows]

    @cached_property
    def used_up(self) -> Floats:
        """By row, the share of her last visit's cover that had passed; NaN if it gave no supplies."""
        (order, day, first), typed = self._in_order, self.pool.playing("quantity")
        units = by_row(typed, lambda cell: number_of(cell) or np.nan, float)
        units = np.where(units < _MOST_UNITS, units, self.stock.quantity[self.supply])
        cover = np.where(self.runs_out, units * self.stock.cover[self.supply], np.nan)
        share = np.empty(len(order))
        share[order] = np.where(first, np.nan, np.diff(day, prepend=0) / np.roll(cover[order], 1))
        return share


def method_given(pool: Pool) -> Iterator[Decision]:
    """Beside the method that she came with, another column may have the one that she left with."""
    log = _Log(pool)
    for table, rows in pool.parts():
        settled = table.settings.planned or "method" in table.settings.told
        if settled or "method" not in table.header.stated or "method" in table.picked:
            continue
        yield from islice(filter(None, (_as_given(table, at, log, rows) for at in table.spare)), 1)


def _as_given(table: Table, index: int, log: _Log, rows: slice) -> Decision | None:
    heading, column = table.heading(index), table.column(index)
    cells, given = column.values[1:_CELLS_LOOKED_AT], says(heading, "given")
    named = list(filter(None, map(method_of_word, cells)))
    # Under "Method prescribed", words that we do not know are methods too, and are then asked about.
    headed = given and has_word(heading, "method word") and all(map(_could_be_a_name, cells))
    known = len(named) >= _MOST * len(cells) and not set(named) <= {NO_METHOD}
    if not (known or headed) or has_mark(heading, "earlier"):
        return None
    hers, other = (by_row(each, log.method, str) for each in (table.cells("method"), column))
    first = log.first[rows]
    other = np.where(headed & (other == "") & ~each_row(column, is_blank), "?", other)
    if not (((other != hers) & (other != "")).any() and first.any()):
        return None
    own, name = table.name_for(table.header.roles["method"]), table.name_for(index)
    starts_there = (np.isin(hers, ("", NO_METHOD)) & ~np.isin(other, ("", NO_METHOD)))[first].mean() > 0.5
    is_news = has_mark(heading, "later method") and (other[first] == "").mean() > _MOST
    if not (starts_there or is_news or (given and not says(own, "given") and NO_METHOD not in named)):
        return None
    why = Message(
        "why-method-given",
        "Column {heading} has the method that she left with, and {other} the one that she came with.",
        heading=quoted(heading),
        other=quoted(own),
    )
    return decide(table.grid, "column.method", name if starts_there else f"{name}|{own}", why)


def _could_be_a_name(cell: Cell) -> bool:
    return isinstance(cell, str) and cell[0].isalpha() and not says_yes_or_no(cell)


def what_was_done(pool: Pool) -> Iterator[Decision]:
    log = _Log(pool)
    for table, rows in pool.parts():
        roles = table.header.stated.keys() & {"visit_type", "quantity", "status", "reason"}
        own = [table.header.roles[role] for role in roles]
        found: dict[str, Decision] = {}
        for index in sorted([*own, *table.spare]):
            for decision in _of_column(table, index, log, rows):
                if decision.key not in found or (found[decision.key].unsure and not decision.unsure):
                    found[decision.key] = decision
        yield from found.values()


def _of_column(table: Table, index: int, log: _Log, rows: slice) -> Iterator[Decision]:
    heading, roles = table.heading(index), table.header.roles
    cells = [cell for cell in table.column(index).values[: _FEW_WORDS + 2] if not is_blank(cell)]
    answers = all(map(says_yes_or_no, cells))
    if says(heading, "at home") and all(number_of(cell) is not None for cell in cells):
        if index == roles.get("quantity") or has_mark(heading, "visit"):
            why = Message(
                "why-taken-home",
                "The doses in column {heading} are added to the one that she had at the clinic.",
                heading=quoted(heading),
            )
            yield decide(table.grid, f"habit.{TAKEN_HOME}", table.name_for(index), why)
    elif index == roles.get("quantity"):
        yield from _of_blank_quantities(table, index, log, rows)
    elif not 0 < len(cells) <= _FEW_WORDS:
        return
    elif answers and index in table.unplayed:
        yield from _of_answers(table, index, log, rows)
    elif not answers and log.runs_out[rows].any():
        by_timing = not table.header.shape.slots and index not in (roles.get("status"), roles.get("reason"))
        yield from _of_words(table, index, table.column(index), log, rows, by_timing)


def _of_answers(table: Table, index: int, log: _Log, rows: slice) -> Iterator[Decision]:
    column, heading, supply = table.column(index), table.heading(index), log.supply[rows]
    no, words = each_row(column, says_no), [cell for cell in column.values if says_no(cell)]
    if not no.any() or no.all() or says(heading, "not a method") or is_mark(heading.strip("¿? "), "attended"):
        return
    blank, needs, first = each_row(table.cells("method"), is_blank), log.runs_out[rows], log.first[rows]
    # Every woman is given something at her first visit.
    at_first = first.any() and no[first].mean() < _FEW / 4
    always_asked = first.any() and (column.codes[first] > 0).mean() > _MOST
    if says(heading, "given"):
        if (no & needs).any() and no[needs].mean() < 0.5:
            yield _marked(table, index, NO_SUPPLY, words, sure=bool(at_first))
    elif blank[no].mean() > _MOST and blank[~no].mean() < _FEW and not no[first].all():
        # No device is put in again and again, so a yes then says only that she still has it.
        yield _marked(table, index, NOT_USING, words, sure=bool((log.stock.is_device[supply] & ~first).any()))
    elif at_first and (no & needs).any() and always_asked and not has_mark(heading, "going on"):
        yield _marked(table, index, NO_SUPPLY, words, sure=False)


def _of_blank_quantities(table: Table, index: int, log: _Log, rows: slice) -> Iterator[Decision]:
    """A blank is the usual quantity, unless those visits look like check-ups."""
    blank = each_row(table.column(index), is_blank) & log.runs_out[rows]
    for role in ("reason", "stop"):
        blank &= each_row(table.cells(role), lambda cell: is_blank(cell) or status_of(cell, {}) == "user")
    if blank.any() and not table.header.shape.slots:
        for each in _of_words(table, index, Column(blank.astype(np.int32), [None, DASH]), log, rows, True):
            usual = each.alternatives[0].asserts
            yield in_doubt(replace(each, value=OFF, evidence=usual), usual, each.unsure, each.value)


def _of_words(
    table: Table, index: int, column: Column, log: _Log, rows: slice, by_timing: bool
) -> Iterator[Decision]:
    """A word for a check-up, beside one for a resupply; or any word whose visits come early, or lead to no other."""
    words = [plain(cell) if isinstance(cell, str) else "" for cell in column.values]
    found = checks = np.array([word in terms_under("acts", "check") for word in words])
    others = compress(column.values, ~checks)
    if not (checks.any() and any(is_revisit(cell) or says(text_of(cell), "given") for cell in others)):
        if not (by_timing or checks.any()):
            return
        found = (checks | by_timing) & _oddly_timed(column, log, rows)
    if (found[column.codes] & log.runs_out[rows]).any():
        cells = list(compress(column.values, found))
        yield _marked(table, index, NO_SUPPLY, cells, sure=bool(checks[found].all()))


def _oddly_timed(column: Column, log: _Log, rows: slice) -> Mask:
    """By value, whether its visits come early or lead to no other, more often than chance would have it."""
    returning, early = log.used_up[rows] > 0, log.used_up[rows] < _EARLY
    (closing, last), size = log.last_run(column.codes, rows), len(column.values)
    sorts = returning, returning & (early | closing), returning & (early | last), log.first[rows]
    returns, odd_ones, signs, at_first = (np.bincount(column.codes, each, size) for each in sorts)
    # Among the visits with other words. A run of one word is one sign, at its end.
    usual = (signs.sum() - signs + 1) / (returns.sum() - returns + 2)
    as_often = np.minimum(usual * odd_ones / np.maximum(signs, 1), 1)
    odd: Mask = (odd_ones >= _MOST * returns) & (as_often**signs < _CHANCE) & (usual < 0.5)
    odd &= (at_first <= _FEW * returns) & (2 * returns < returns.sum())
    odd &= [cell is not None and not _says_more(cell) for cell in column.values]
    return odd


def _says_more(cell: Cell) -> bool:
    """Whether a word is asked about for what it says: that she stopped, or did not come."""
    not_held = any(is_mark(cell, mark) for mark in ("missed", "booked", "rejected"))
    return not_held or status_of(cell, {}) in REASONS


def _marked(table: Table, index: int, habit: str, cells: list[Cell], sure: bool) -> Decision:
    name = table.name_for(index)
    words, heading = listed(quoted(text_of(cell)) for cell in cells), quoted(table.heading(index))
    if habit == NO_SUPPLY:
        asserts = Message(
            "visit-gave-nothing",
            "At a visit with {words} in column {heading}, she was given no supplies.",
            words=words,
            heading=heading,
        )
        denies = Message(
            "visit-gave-supplies",
            "At a visit with {words} in column {heading}, she was given her method as usual.",
            words=words,
            heading=heading,
        )
    else:
        asserts = Message(
            "visit-not-using",
            "At a visit with {words} in column {heading}, she was using no method.",
            words=words,
            heading=heading,
        )
        denies = does_not_matter(table.heading(index))
    value = f"{column_letter(index) if ': ' in name else name}: {'|'.join(map(text_of, cells))}"
    decision = decide(table.grid, f"habit.{habit}", value, asserts)
    return decision if sure else in_doubt(decision, asserts, denies)
