"""What the formulas of the templates need to know of each method, to read silence as `study.silence` does."""

from functools import cache
from typing import NamedTuple

from xl_usefx.core.likely import SORTS
from xl_usefx.reading.follow.kinds.visits.supplies import FOR_EVER, Form, Supply, supply_of
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.lookup import entries
from xl_usefx.study.silence import sort_of

SUPPLIES, DEVICE, FIXED, UNSEEN, UNKNOWN = range(len(SORTS))
ORDINARY, LIKELY, AT_MOST, RANGE = range(1, 5)  # the cases of `core.likely`
_NOT_KNOWN = Supply(Form.HABIT)


class KnownMethod(NamedTuple):
    group: int  # its place in `groups`, from 1
    days: int  # that one visit covers, or a device's life
    grace: float


@cache
def groups() -> dict[str, int]:
    """The sort of each method that has a life table of its own. The last is for words that name none."""
    supplies = (supply_of(word, Settings()) for _, word in entries("methods"))
    return {supply.method: sort_of(supply) for supply in (*filter(None, supplies), _NOT_KNOWN)}


def known_method(word: str) -> KnownMethod:
    supply = supply_of(word, Settings()) or _NOT_KNOWN
    days = int(min(supply.cover * supply.quantity, FOR_EVER))
    return KnownMethod(list(groups()).index(supply.method) + 1, days, supply.grace)
