"""Which rows of a log are of one woman, and whether it is a log at all."""

import numpy as np

from xl_usefx.core.arrays import Ints
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, quoted
from xl_usefx.reading.follow.kinds.repeats import IDS_IN_TWO_PLACES, women_by_place
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.plan.advice import column_setting, setting
from xl_usefx.reading.vocabulary.headings import WEAK, roles_of
from xl_usefx.reading.vocabulary.ids import women_by_id


def files_of(pool: Pool) -> list[int]:
    """A number for each table's file."""
    files = [table.grid.file for table in pool.tables]
    return [files.index(file) for file in files]


def women_of(pool: Pool) -> Ints:
    """By row, a number for the woman, or 0. The sheets of one file share their ids; files and clinics may not."""
    ids = women_by_id(pool.playing("id"))
    files = files_of(pool)
    if pool.linked and min(map(files.count, files)) == 1:  # a file is one table, and not a whole clinic's
        files = [0] * len(files)
    by_clinic = bool(pool.has("clinic").all() if pool.linked else pool.has("clinic").any())
    if pool.settings.ids == "shared" or not (any(files) or by_clinic):
        return ids
    separate = women_by_place(pool, ids, pool.by_table(files), by_clinic)
    one_of_each = np.zeros(ids.max() + 1, np.int64)
    one_of_each[ids] = separate
    if (one_of_each[ids] == separate).all():
        return ids
    if pool.settings.ids is None:
        raise UsefxError(IDS_IN_TWO_PLACES)
    return np.unique(np.append(0, separate), return_inverse=True)[1][1:]


def refuse_if_no_log(pool: Pool, women: Ints) -> None:
    table = pool.tables[0]
    told = (
        pool.settings.kind or "visit_date" in pool.settings.column or pool.linked or table.header.shape.kind
    )
    if told or np.bincount(women)[1:].max(initial=0) > 1:
        return
    heading, log = table.heading_of("visit_date"), setting("kind", "visits")
    if table.has("stop"):
        raise UsefxError(
            Message(
                "log-or-starts",
                "{place} could be a register or a visit log: it has no start date, and no client number "
                "twice. If {heading} is the day she started, use the setting {start}; if it is a visit's "
                "date, use {log}",
                place=table.subject,
                heading=quoted(heading),
                start=column_setting("start", heading),
                log=log,
            )
        )
    if roles_of(heading).get("visit_date") == WEAK or table.has("start"):
        raise UsefxError(
            Message(
                "log-or-register",
                "{place} could be a register or a visit log: it has no stop date, and no client number twice."
                " If {heading} is a visit's date, use the setting {log}; if not, use column.stop=HEADING",
                place=table.subject,
                heading=quoted(heading),
                log=log,
            )
        )
