"""Which rows of a log are of one woman."""

import numpy as np

from xl_usefx.core.arrays import Ints
from xl_usefx.reading.follow.kinds.repeats import files_of, women_by_place
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.vocabulary.ids import women_by_id


def women_of(pool: Pool) -> Ints:
    """By row, a number for the woman, or 0."""
    ids = women_by_id(pool.playing("id"))
    if pool.settings.ids != "separate":
        return ids
    return np.unique(np.append(0, women_in_their_places(pool, ids)), return_inverse=True)[1][1:]


def women_in_their_places(pool: Pool, ids: Ints) -> Ints:
    """The sheets of one file share their ids; files and clinics may not."""
    files = files_of(pool)
    if pool.linked and min(map(files.count, files)) == 1:  # a file is one table, and not a whole clinic's
        files = [0] * len(files)
    by_clinic = bool(pool.has("clinic").all() if pool.linked else pool.has("clinic").any())
    return women_by_place(pool, ids, pool.by_table(files), by_clinic) if any(files) or by_clinic else ids
