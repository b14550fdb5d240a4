"""Whether a table is a visit log at all, and what its stops and reasons are about."""

from collections.abc import Iterator

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.messages import Message, bad_input, listed, quoted
from xl_usefx.reading.follow.columns.date_columns import days_in, days_of
from xl_usefx.reading.follow.kinds.repeats import women_in, women_of
from xl_usefx.reading.follow.kinds.visits.rows import ends_use
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import numbered_together
from xl_usefx.reading.plan.advice import column_setting, setting
from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.plan.notes import Caution, Note
from xl_usefx.reading.plan.plan import decide
from xl_usefx.reading.vocabulary.headings import WEAK, roles_of
from xl_usefx.reading.vocabulary.ids import how_many

# A register in which more than this share of rows overlap an earlier row of the same woman is a log.
_LOG_SHARE = 0.3
# Where more than this share of the visits give one woman yet another stop date, those are not stops.
_SUPPLY_ENDS = 0.3
_NEARLY_ALL, _FEWEST_WOMEN = 0.8, 2


def _kind_is_settled(pool: Pool) -> bool:
    return bool(pool.tables[0].settings.planned) or "kind" in pool.tables[0].settings.told or pool.spread


def refuse_a_log(pool: Pool) -> None:
    """A log's rows overlap; or, where each visit has the day its supply ends, follow on with no reason."""
    if _kind_is_settled(pool) or (women := women_in(pool)) is None:
        return
    start, stop, seen = (days_of(pool, role) for role in ("start", "stop", "last_seen"))
    end = np.where(stop > 0, stop, np.where(seen > 0, seen, start.max() + 1))
    rows = np.unique(numbered_together([women - women.min(), start + 1, end + 1]), return_index=True)[1]
    rows = rows[start[rows] > 0]
    unexplained = (pool.playing("reason").codes == 0) & (stop > 0)
    earlier, later = rows[:-1], rows[1:]
    overlaps = (start[later] < end[earlier]) | unexplained[later]
    like_visits = np.count_nonzero((women[earlier] == women[later]) & overlaps)
    if like_visits >= 3 and like_visits > _LOG_SHARE * pool.size:
        raise bad_input(
            "register-like-a-log",
            "{place} repeats client numbers in {rows:,} rows, like a visit log. If a row is a visit, use "
            "the setting {log}; then name the visit's date with column.visit_date=HEADING; if not, use "
            "{register}",
            place=pool.tables[0].subject,
            rows=int(like_visits),
            log=setting("kind", "visits"),
            register=setting("kind", "register"),
        )


def refuse_if_no_log(pool: Pool) -> None:
    table = pool.tables[0]
    in_slots = any("visit_date" in slot.columns for slot in table.header.shape.slots)
    if _kind_is_settled(pool) or in_slots or "visit_date" in table.settings.told:
        return
    ids = pool.playing("id")
    if np.count_nonzero(ids.codes) >= len(ids.values) or np.bincount(women_of(pool))[1:].max(initial=0) > 1:
        return
    heading, log = table.heading_of("visit_date"), setting("kind", "visits")
    if table.has("stop"):
        raise bad_input(
            "log-or-starts",
            "{place} could be a register or a visit log: it has no start date, and no client number "
            "twice. If {heading} is the day she started, use the setting {start}; if it is a visit's "
            "date, use {log}",
            place=table.subject,
            heading=quoted(heading),
            start=column_setting("start", heading),
            log=log,
        )
    if roles_of(heading).get("visit_date") == WEAK or table.has("start"):
        raise bad_input(
            "log-or-register",
            "{place} could be a register or a visit log: it has no stop date, and no client number twice."
            " If {heading} is a visit's date, use the setting {log}; if not, use column.stop=HEADING",
            place=table.subject,
            heading=quoted(heading),
            log=log,
        )


def ends_of_supplies(pool: Pool) -> Iterator[Note]:
    """Some logs give each visit the day on which its supply ends, under a heading such as "End date"."""
    for table, rows in pool.parts():
        if "stop" not in table.header.stated or "stop" in table.settings.told or table.settings.planned:
            continue
        visit, stop = (days_in(table, role)[0] for role in ("visit_date", "stop"))
        later = (visit > 0) & (visit < stop) & ~(ends_use(pool, "reason") | ends_use(pool, "status"))[rows]
        women = women_of(pool)[rows][later] if later.sum() > 3 else stop[:0]
        further = how_many(women, stop[later]) - how_many(women) if women.size else 0
        if further >= 3 and further > _SUPPLY_ENDS * np.count_nonzero(visit):
            heading = table.heading_of("stop")
            told = Message(
                "stops-are-supply-ends",
                "Most visits have a date of their own in column {heading}, so it is read as the day when she should "
                "come back. If she stopped on each of those days, use the setting {advice}",
                heading=quoted(heading),
                advice=column_setting("stop", heading),
            )
            yield from (Caution(told), decide(table.grid, "column.stop", ""))
            yield decide(table.grid, "column.appointment", table.name_for(table.header.roles["stop"]), told)


def final_outcomes(pool: Pool) -> Iterator[Decision]:
    """A column that says how her use ended, copied onto each of her visits. It does not say when."""
    ending = {role: ends_use(pool, role) for role in ("status", "reason")}
    if not any(each.any() for each in ending.values()):
        return
    woman = women_of(pool)
    for table, rows in pool.parts():
        roles = [role for role, ends in ending.items() if _is_final(table, ends[rows], woman[rows])]
        told = Message(
            "outcome-is-final",
            "Column {heading} is read as how her use ended in the end, and not as a stop at each visit.",
            heading=listed((quoted(table.heading_of(role)) for role in roles), "and"),
        )
        yield decide(table.grid, "shape.final", "|".join(roles), told)


def _is_final(table: Table, ending: Mask, woman: Ints) -> bool:
    """Whether nearly all who stop, and came on several days, have a reason for stopping at every visit."""
    if not ending.any() or table.header.link == "admissions":
        return bool(ending.any())
    day = days_in(table, "visit_date")[0]
    at = np.flatnonzero(np.isin(woman, woman[ending]) & (woman > 0) & (day > 0))
    _, first, own = np.unique(woman[at], return_index=True, return_inverse=True)
    several_days = np.bincount(own, day[at] != day[at[first]][own]) > 0
    always = np.count_nonzero(several_days & (np.bincount(own, ~ending[at]) == 0))
    return bool(always >= max(_FEWEST_WOMEN, _NEARLY_ALL * several_days.sum()))
