"""Signs that one woman has several client numbers, or that one number is of several women.

Two names under one number are found when the women are told apart.
"""

import re
from datetime import date

import numpy as np

from xl_usefx.core.arrays import Mask
from xl_usefx.messages import Message
from xl_usefx.reading.checks.finding import A_POINT, found
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.kinds.visits.history import Walk
from xl_usefx.reading.follow.kinds.visits.supplies import NOTHING
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.rowwise import in_turn, only
from xl_usefx.reading.grid.cells import text_of
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.ordinal import calendar

_FEWEST_VISITS, _HARDLY_ANY, _MANY = 20, 0.05, 0.3
_TIME_TO_RETURN = 200  # days
_WITH_AN_ENDING = re.compile(r"(\D*\d+)\D.*")
_FEWEST_ON_TIME, _MOST_ON_TIME, _CLOSE = 5, 0.8, 0.15
_YOUNGEST, _OLDEST, _FEWEST_AGES, _MOST_AGES = 10, 55, 5, 100
_FEWEST_PAIRS, _MOST_PAIRS = 10, 0.7
_YEARS_APART = 5  # beyond those that have passed


def doubt_the_ids(ledger: Ledger, walk: Walk, cutoff: date) -> None:
    """Some clinics number each visit, begin their numbers again each year, or add an ending to them."""
    day, (back, due) = walk.events.day, _back_and_due(walk, cutoff)
    usual = int(np.median(walk.gap[back & due])) if (back & due).any() else 0
    # With half the usual gap left of the year, nobody is expected back before it ends.
    year_ends = calendar(day + usual // 2)[0] // 12 > calendar(day)[0] // 12
    sooner = back[due & ~year_ends]
    if _hardly_any(back[due]):
        ledger.warn(
            Message(
                "nobody-returns",
                "Almost no woman comes back for more supplies. If a woman gets a new number at each visit, the "
                "rates are wrong. Give each woman one number.",
            )
        )
    elif _hardly_any(back[due & year_ends]) and sooner.sum() > _MANY * len(sooner):
        ledger.warn(
            Message(
                "nobody-returns-next-year",
                "Almost no woman comes back in the next year. If a woman gets a new number each year, the rates "
                "are wrong. Give each woman one number.",
            )
        )
    elif _change_method_often(walk):
        ledger.warn(
            Message(
                "numbers-of-many-women",
                "Under one client number, the method changes at very many visits. If different women get the same "
                "number, the rates are wrong. Give each woman one number.",
            )
        )
    elif _differ_in_their_endings(ledger, walk):
        fault = Message(
            "numbers-with-endings",
            "some client numbers differ only in their ending, and their visits follow one another like one woman's",
        )
        remedy = Message("same-number-each-visit", "Type her number in the same way at each visit.")
        found(ledger, "endings", fault, remedy, Message("truly-other-women", "They are different women."))


def nobody_returns(walk: Walk, cutoff: date) -> bool:
    back, due = _back_and_due(walk, cutoff)
    return _hardly_any(back[due])


def _back_and_due(walk: Walk, cutoff: date) -> tuple[Mask, Mask]:
    events = walk.events
    long_ago = events.day + _TIME_TO_RETURN < cutoff.toordinal()
    due = walk.rows.stock.runs_out[events.supply] & ~events.stops & long_ago
    return (walk.gap > 0) & (walk.gap <= _TIME_TO_RETURN), due


def _hardly_any(back: Mask) -> bool:
    return bool(len(back) >= _FEWEST_VISITS and back.mean() < _HARDLY_ANY)


def _change_method_often(walk: Walk) -> bool:
    stock, given = walk.rows.stock, walk.events.supply
    method = np.where((given > NOTHING) & ~stock.backs_up[given], stock.method[given], 0)
    returns = (walk.gap > 0) & (method > 0) & (np.roll(method, -1) > 0)
    changes = (method != np.roll(method, -1))[returns]
    return bool(len(changes) >= max(_FEWEST_VISITS, 3 * walk.events.first.sum()) and changes.mean() > _MANY)


def _differ_in_their_endings(ledger: Ledger, walk: Walk) -> bool:
    """As 12, 12R, 12* and 12/23 do. Different women would not come just when the other's next visit is due."""
    events, ids = walk.events, ledger.pool.playing("id")
    matches = [_WITH_AN_ENDING.fullmatch(cell) if isinstance(cell, str) else None for cell in ids.values]
    if not any(matches) or not (walk.gap > 0).any():
        return False
    stems = [match[1] if match else text_of(cell) for match, cell in zip(matches, ids.values, strict=True)]
    typed, usual = ids.codes[events.row], np.median(walk.gap[walk.gap > 0])
    before, this = in_turn(typed >= 0, np.unique(stems, return_inverse=True)[1][typed], events.day)
    changes = (events.woman[this] != events.woman[before]) & (typed[this] != typed[before])
    on_time = changes & (np.abs(events.day[this] - events.day[before] - usual) <= _CLOSE * usual)
    return bool(on_time.sum() >= max(_FEWEST_ON_TIME, _MOST_ON_TIME * changes.sum()))


def two_ages(ledger: Ledger, episodes: Episodes) -> None:
    """A column of numbers that grows by one a year for most women, but not for all."""
    if episodes.woman is None:
        return
    row, woman, day = episodes.row, episodes.woman, episodes.dates.start.day
    if walk := episodes.origin.walk:
        row, woman, day = walk.events.row, walk.events.woman, walk.events.day
    for table, rows, index in ((*part, index) for part in ledger.pool.parts() for index in part[0].spare):
        column, age = table.column(index), np.zeros(ledger.pool.size)
        ages = np.array([number_of(cell) or 0 for cell in column.values[:_MOST_AGES]], float)
        if not _FEWEST_AGES < len(ages) < _MOST_AGES or ages[1:].min() < _YOUNGEST or ages.max() > _OLDEST:
            continue
        age[rows] = ages[column.codes]
        before, this = in_turn(age[row] > 0, woman, day)
        older, passed = age[row[this]] - age[row[before]], (day[this] - day[before]) / 365.25
        usual, two = (older >= 0) & (older <= passed + 1), np.abs(older - passed) > _YEARS_APART
        are_ages = len(this) >= _FEWEST_PAIRS and usual.mean() >= _MOST_PAIRS
        if are_ages and two.sum() >= A_POINT * len(episodes.row):
            fault = Message(
                "two-ages",
                "this does not fit the other rows with the same client number, so they may be of two women",
            )
            remedy = Message("one-number-each", "Correct it, or give each woman a number of her own.")
            true = Message("truly-one-woman", "Each client number is one woman.")
            marked = only(row[this[two]], len(age))[rows]
            found(ledger, "ages", fault, remedy, true, cells=(table, table.heading(index), marked))
