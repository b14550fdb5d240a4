"""Whether a pregnancy in a log is a failure of the method, or came after she had stopped."""

import numpy as np

from xl_usefx.core.arrays import Ints
from xl_usefx.reading.follow import faults
from xl_usefx.reading.follow.kinds.outcomes import AS_OTHER
from xl_usefx.reading.follow.kinds.visits.history import LOST, Walk
from xl_usefx.reading.follow.kinds.visits.rows import OTHER, PREGNANCY
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.rowwise import only

_NOTED_WITHIN = 12 * 7  # days after her cover ended


def judge_pregnancies(ledger: Ledger, walk: Walk) -> Ints:
    """Correct the spells' ends. Gives for each the day of a pregnancy that came after it, or 0."""
    rows, events, spells = walk.rows, walk.events, walk.spells
    at = np.flatnonzero((events.status == PREGNANCY) & (spells.ending >= 0))
    spell, conception = spells.ending[at], rows.conception[events.row[at]]
    start, woman = events.day[spells.first], events.woman[spells.first]
    told = spells.status == PREGNANCY
    spells.status[told] = OTHER

    # She may have been given another method before anyone knew.
    early = (conception > 0) & (conception < start[spell])
    earlier = early & (spell > 0) & (woman[spell - 1] == woman[spell]) & (conception >= start[spell - 1])
    before_any = only(events.row[at[early & ~earlier]], ledger.pool.size)
    ledger.carry_on(before_any, "lmp", faults.CONCEIVED_BEFORE_START, faults.CORRECT_OR_DELETE, AS_OTHER)
    spell, firsts = np.unique((spell - earlier)[~early | earlier], return_index=True)
    at, conception = at[~early | earlier][firsts], conception[~early | earlier][firsts]

    day, dated, covered_to, end = events.day[at], conception > 0, spells.covered_to[spell], spells.end[spell]
    never_stopped = told[spell] | (spells.ran_out[spell] & np.isin(spells.status[spell], (OTHER, LOST)))
    failed = np.where(
        dated, conception <= np.minimum(covered_to, end), never_stopped & (day <= covered_to + _NOTED_WITHIN)
    )
    spells.status[spell[failed]] = PREGNANCY
    lapsed = spell[told[spell] & ~failed & (covered_to < end)]
    spells.end[lapsed], spells.ran_out[lapsed] = spells.covered_to[lapsed], True
    exact = failed & dated
    spells.end[spell[exact]], spells.ran_out[spell[exact]] = conception[exact], False
    spells.within[at] = True
    later = np.zeros(len(start), np.int64)
    later[spell[~failed]] = np.where(dated, conception, day)[~failed]
    return later
