"""Whether the same client number in two files or clinics is the same woman."""

from collections.abc import Iterator

import numpy as np

from xl_usefx.messages import Message
from xl_usefx.reading.follow.kinds.register.rows_of_one_use import is_written
from xl_usefx.reading.follow.kinds.repeats import clinic_numbers
from xl_usefx.reading.follow.kinds.visits.women import files_of, women_in_their_places
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.plan.problems import Option, UnsettledError
from xl_usefx.reading.vocabulary.ids import women_by_id

_IDS_IN_TWO_PLACES = Message(
    "ids-in-two-places",
    "Some client numbers are in more than one file or clinic. If the same number is always the "
    "same woman, use the setting {shared}; if each clinic has its own numbers, use {separate}",
    shared=setting("ids", "shared"),
    separate=setting("ids", "separate"),
)
OWN_NUMBERS = Message("ids-are-separate", "Each clinic or file gives its own client numbers.")
_OPTIONS = (
    Option({"ids": "shared"}, Message("ids-are-shared", "The same client number is always the same woman.")),
    Option({"ids": "separate"}, OWN_NUMBERS),
)


def ids(pool: Pool) -> Iterator[Decision]:
    if pool.settings.ids or not (pool.has("clinic").any() or any(files_of(pool))):
        return
    if pool.kind.name == "visits":
        numbers = women_by_id(pool.playing("id"))
        separate, one_of_each = women_in_their_places(pool, numbers), np.zeros(numbers.max() + 1, np.int64)
        one_of_each[numbers] = separate
        if (one_of_each[numbers] != separate).any():
            raise UnsettledError(_IDS_IN_TWO_PLACES, *_OPTIONS, weighed=True)
    elif pool.kind.name == "register" and pool.spread and _admitted_in_two_clinics(pool):
        yield Decision(
            "ids",
            "separate",
            "inferred",
            Message("why-ids", "Some client numbers are admitted in two clinics."),
        )


def _admitted_in_two_clinics(pool: Pool) -> bool:
    """Where no id was, a visit to another clinic is the same woman's."""
    ids, clinics, starts = women_by_id(pool.playing("id")), clinic_numbers(pool), pool.playing("start").codes
    if not clinics.all():
        return False
    admissions = np.unique(
        np.column_stack([ids, starts, clinics])[(ids > 0) & is_written(pool, "start")], axis=0
    )
    women, uses, in_clinics = (
        len(np.unique(admissions[:, parts], axis=0)) for parts in ([0], [0, 1], [0, 2])
    )
    # In merged tables her start is on each visit, so one start in two clinics may be one woman or two.
    if (
        not pool.linked
        and len(admissions) - uses > max(uses - women, 0)
        and pool.tables[0].header.shape.spread
    ):
        raise UnsettledError(_IDS_IN_TWO_PLACES, *_OPTIONS, weighed=True)
    return in_clinics > women
