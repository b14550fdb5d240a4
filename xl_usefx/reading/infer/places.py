"""Whether the same client number in two files or clinics is the same woman."""

from collections.abc import Iterator

import numpy as np

from xl_usefx.core.arrays import Ints
from xl_usefx.messages import Message, quoted
from xl_usefx.reading.follow.columns.date_columns import days_of
from xl_usefx.reading.follow.habits.names import WITHIN
from xl_usefx.reading.follow.kinds.register.rows_of_one_use import is_written
from xl_usefx.reading.follow.kinds.repeats import clinic_numbers, files_of, women_in_their_places
from xl_usefx.reading.follow.rowwise import numbered
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import numbered_together
from xl_usefx.reading.infer.deciding import for_all
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.plan.plan import decide
from xl_usefx.reading.plan.problems import Option, UnsettledError
from xl_usefx.reading.vocabulary.ids import how_many, in_turn, women_by_id
from xl_usefx.reading.vocabulary.lookup import group_key

_IDS_IN_TWO_PLACES = Message(
    "ids-in-two-places",
    "Some client numbers are in more than one file or clinic. If the same number is always the "
    "same woman, use the setting {shared}; if each clinic has its own numbers, use {separate}",
    shared=setting("ids", "shared"),
    separate=setting("ids", "separate"),
)
_FEWEST, _FEW_PLACES, _WOMEN_LOOKED_AT = 5, 50, 2_000
_MANY, _MOST, _NEAR = 0.2, 0.7, 0.25
_SHORTEST_GAP = 20  # days
_OPTIONS = (
    Option({"ids": "shared"}, Message("ids-are-shared", "The same client number is always the same woman.")),
    Option(
        {"ids": "separate"}, Message("ids-are-separate", "Each clinic or file gives its own client numbers.")
    ),
)


def ids(pool: Pool) -> Iterator[Decision]:
    if pool.settings.ids or not (pool.has("clinic").any() or any(files_of(pool))):
        return
    if pool.kind.name == "visits":
        numbers = women_by_id(pool.playing("id"))
        separate, one_of_each = women_in_their_places(pool, numbers), np.zeros(numbers.max() + 1, np.int64)
        one_of_each[numbers] = separate
        if (one_of_each[numbers] == separate).all():
            return
        if not _are_other_women(numbers, separate, days_of(pool, "visit_date")):
            raise UnsettledError(_IDS_IN_TWO_PLACES, *_OPTIONS, weighed=True)
        why = Message(
            "why-ids-apart", "Many client numbers are in use in two files or clinics at the same time."
        )
        yield for_all("ids", "separate", why)
    elif pool.spread and _admitted_in_two_clinics(pool):
        yield for_all(
            "ids", "separate", Message("why-ids", "Some client numbers are admitted in two clinics.")
        )


def within_a_column(pool: Pool) -> Iterator[Decision]:
    """In a log: a column that splits each client number into several women, each of whom comes back regularly."""
    if pool.linked or pool.size < 2 * _FEWEST:
        return
    # It must hold for all sheets or for none, or a woman would be another on each.
    few = {table: _with_few_values(table) for table in pool.tables}
    headings = [heading for heading in few[pool.tables[0]] if all(heading in each for each in few.values())]
    if not headings or not all("id" in table.header.roles for table in pool.tables):
        return
    ids, day = women_by_id(pool.joined(lambda table: table.cells("id"))), days_of(pool, "visit_date")
    some = ids <= _WOMEN_LOOKED_AT
    for heading in headings:
        columns = {table: table.column(each[heading]) for table, each in few.items()}
        places = numbered(pool.joined(columns.get), group_key)
        if _are_other_women(ids[some], numbered_together([ids[some], places[some]]), day[some]):
            why = Message(
                "why-ids-within",
                "Each value in column {heading} has client numbers of its own: only then do the women come "
                "back at regular times.",
                heading=quoted(heading),
            )
            for table, each in few.items():
                yield decide(table.grid, f"habit.{WITHIN}", table.name_for(each[heading]), why)
            return


def _with_few_values(table: Table) -> dict[str, int]:
    """By heading, the full columns that could name a place. One sheet may be of one place alone."""
    columns = {index: table.column(index) for index in table.spare}
    return {
        table.heading(at): at
        for at, own in columns.items()
        if len(own.values) <= _FEW_PLACES and own.codes.all()
    }


def _are_other_women(ids: Ints, apart: Ints, day: Ints) -> bool:
    """Whether many numbers are in two places, and their visits make sense only apart."""
    numbers = how_many(ids)
    if how_many(apart) - numbers < max(_FEWEST, _MANY * numbers):
        return False
    (together, visits), (alone, returns) = _regularity(ids, day), _regularity(apart, day)
    return 2 * returns > visits and alone > max(_MOST, together + _MANY)


def _regularity(women: Ints, day: Ints) -> tuple[float, int]:
    """The share of returns that come after about the usual gap, and their number."""
    before, this = in_turn(women, day)
    gaps = day[this] - day[before]
    usual = np.median(gaps) if gaps.size else 0
    return float((np.abs(gaps - usual) <= _NEAR * usual).mean()) if usual >= _SHORTEST_GAP else 0.0, len(gaps)


def _admitted_in_two_clinics(pool: Pool) -> bool:
    """Where no id was, a visit to another clinic is the same woman's."""
    ids, clinics, starts = women_by_id(pool.playing("id")), clinic_numbers(pool), pool.playing("start").codes
    if not clinics.all():
        return False
    rows = (ids > 0) & is_written(pool, "start")
    ids, clinics, starts = ids[rows], clinics[rows], starts[rows]
    women, uses, admissions = how_many(ids), how_many(ids, starts), how_many(ids, starts, clinics)
    # In merged tables her start is on each visit, so one start in two clinics may be one woman or two.
    if admissions - uses > uses - women and pool.tables[0].header.shape.spread and not pool.linked:
        raise UnsettledError(_IDS_IN_TWO_PLACES, *_OPTIONS, weighed=True)
    return how_many(ids, clinics) > women
