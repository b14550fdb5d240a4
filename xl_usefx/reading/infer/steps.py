"""The decisions about a table's values, in the order in which each needs the last."""

from collections.abc import Callable, Iterable, Iterator

from xl_usefx.messages import Message
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import Table, speaking_of
from xl_usefx.reading.infer import codes, counts, dates, logs, methods, numbers, places, visits, women
from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.plan.names import UNUSED
from xl_usefx.reading.plan.notes import Note
from xl_usefx.reading.plan.plan import Plan, decide

Step = Callable[[Pool], Iterable[Note]]


def _for_each(step: Callable[[Table], Iterable[Note]]) -> Step:
    def for_each(pool: Pool) -> Iterator[Note]:
        for table in pool.tables:
            with speaking_of(table.grid):
                yield from step(table)

    return for_each


def _unused(table: Table) -> Iterator[Decision]:
    why = Message("why-unused", "No rate is worked out from it. It can still be used to compare groups.")
    for index in () if table.settings.planned else table.spare:
        yield decide(table.grid, f"part.{table.name_for(index)}", UNUSED, why, listed=True)


_STEPS: tuple[Step, ...] = (
    _for_each(dates.calendar_and_order),
    _for_each(dates.months_alone),
    _for_each(numbers.unit),
    codes.statuses,
    _for_each(numbers.decimal),
    _for_each(counts.counts),
    _for_each(numbers.weight_columns),
    numbers.sampling,
    women.by_names,
    women.by_numbers,
    women.repeats,
    places.within_a_column,
    places.ids,
    logs.log_or_register,
    logs.ends_of_supplies,
    logs.final_outcomes,
    visits.method_given,
    visits.what_was_done,
    methods.spellings,
    _for_each(_unused),
)


def with_values(plan: Plan, pool_under: Callable[[Plan], Pool]) -> tuple[Plan, list[Note]]:
    """The whole plan, and what else there is to say of how it was made."""
    said: list[Note] = []
    pool = pool_under(plan)
    for step in _STEPS:
        notes = list(step(pool))
        said += [note for note in notes if not isinstance(note, Decision)]
        if (
            fuller := plan.with_decisions(note for note in notes if isinstance(note, Decision))
        ).decided != plan.decided:
            plan, pool = fuller, pool_under(fuller)
    return plan, said
