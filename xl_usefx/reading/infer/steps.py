"""The decisions about a table's values, in the order in which each needs the last."""

from collections.abc import Callable, Iterable, Iterator

from xl_usefx.messages import Message
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import Table, speaking_of
from xl_usefx.reading.infer import codes, counts, dates, ends, logs, methods, numbers, visits, women
from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.plan.names import UNUSED
from xl_usefx.reading.plan.notes import Note
from xl_usefx.reading.plan.plan import Plan, decide

Step = Callable[[Pool], Iterable[Note] | None]


def _for_each(step: Callable[[Table], Iterable[Note] | None]) -> Step:
    def for_each(pool: Pool) -> Iterator[Note]:
        for table in pool.tables:
            with speaking_of(table.grid):
                yield from step(table) or ()

    return for_each


def _unused(table: Table) -> Iterator[Decision]:
    why = Message("why-unused", "No rate is worked out from it. It can still be used to compare groups.")
    for index in () if table.settings.planned else table.spare:
        yield decide(table.grid, f"part.{table.name_for(index)}", UNUSED, why, listed=True)


_LOG, _REGISTER = "visits", "register"
# Each step, and the kinds of data that it is for, if not for all.
_STEPS: dict[Step, tuple[str, ...]] = {
    _for_each(dates.ask_about_calendar): (),
    _for_each(dates.order_of): (),
    _for_each(dates.ask_about_swapping): (),
    _for_each(dates.months_alone): (),
    _for_each(numbers.unit): (),
    codes.ask_about_codes: ("durations",),
    _for_each(numbers.decimal): (),
    _for_each(counts.counts): ("counts",),
    _for_each(numbers.weight_columns): (),
    numbers.sampling: (),
    women.names_alone: (_LOG,),
    women.by_names: (_LOG, _REGISTER),
    women.by_numbers: (_LOG, _REGISTER),
    women.repeats: (_REGISTER,),
    women.within_a_column: (_LOG,),
    women.in_two_places: (_LOG, _REGISTER),
    logs.refuse_a_log: (_REGISTER,),
    ends.of_observation: (_REGISTER,),
    logs.refuse_if_no_log: (_LOG,),
    logs.ends_of_supplies: (_LOG,),
    logs.final_outcomes: (_LOG,),
    visits.method_given: (_LOG,),
    visits.what_was_done: (_LOG,),
    methods.spellings: (),
    _for_each(_unused): (),
}


def with_values(plan: Plan, pool_under: Callable[[Plan], Pool]) -> tuple[Plan, list[Note]]:
    """The whole plan, and what else there is to say of how it was made."""
    said: list[Note] = []
    pool = pool_under(plan)
    for step in [step for step, kinds in _STEPS.items() if not kinds or pool.kind.name in kinds]:
        notes = list(step(pool) or ())
        said += [note for note in notes if not isinstance(note, Decision)]
        fuller = plan.with_decisions(note for note in notes if isinstance(note, Decision))
        if fuller.decided != plan.decided:
            plan, pool = fuller, pool_under(fuller)
    return plan, said
