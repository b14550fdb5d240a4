"""Changing episodes: giving them another status, and joining or dropping them with each row's account kept right."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.core.statuses import in_order
from xl_usefx.reading.follow.episodes import Episodes, months_between, months_of_cover
from xl_usefx.reading.follow.ledger import Ledger


def put(old: NDArray[Any], places: Ints | list[int], new: object) -> NDArray[Any]:
    """A copy, with new values at some places."""
    values = old.copy()
    values[places] = new
    return values


def marked(episodes: Episodes, places: Ints | list[int], marks: Mask | bool = True) -> Mask:
    """False for every episode but these."""
    return put(np.zeros(len(episodes.row), bool), places, marks)


def having(episodes: Episodes, *statuses: str) -> Mask:
    found: Mask = np.array([status in statuses for status in episodes.statuses], bool)[episodes.status]
    return found


def with_statuses(episodes: Episodes, month: Ints, changes: dict[str, Mask]) -> Episodes:
    """Some episodes with another status, in this month."""
    places = {name: np.flatnonzero(women) for name, women in changes.items() if women.any()}
    statuses, months = in_order((*episodes.statuses, *places)), episodes.month.copy()
    status = np.array([statuses.index(each) for each in episodes.statuses], np.int64)[episodes.status]
    for name, women in places.items():
        status[women] = statuses.index(name)
        months[women] = np.maximum(month[women], 1 if episodes.entry is None else episodes.entry[women] + 1)
    changed = episodes.changed(month=months, status=status, statuses=statuses)
    switched = episodes.links.switched
    return changed if switched is None else changed.changed(switched=switched & changed.stops())


def joined_up(ledger: Ledger, episodes: Episodes, after: Ints, goes_on: Mask) -> Episodes:
    """Each episode that `goes_on` becomes one with the episode `after` it, and keeps its own beginning."""
    if not goes_on.any():
        return episodes
    # Of two that overlap and lead to the same episode, only one can be joined to it.
    later, firsts = np.unique(after[goes_on], return_index=True)
    last = put(np.arange(len(after)), np.flatnonzero(goes_on)[firsts], later)
    while not np.array_equal(further := last[last], last):
        last = further
    begins = ~marked(episodes, later)
    head, tail = episodes.take(begins), episodes.take(last[begins])
    number = put(np.zeros(len(after), np.int64), last[begins], np.arange(len(head.row)))

    assert episodes.origin.of_row is not None
    # She was followed up as far as the start of this part.
    ledger.fate[np.append(episodes.dates.unfollowed & ~begins, False)[episodes.origin.of_row]] = 0
    whole = tail.changed(
        last_row=tail.row if tail.links.last_row is None else tail.links.last_row,
        last_method=tail.links.last_method or tail.methods(ledger.pool),
        of_row=np.append(number[last], -1)[episodes.origin.of_row],
        row=head.row,
        start=head.dates.start,
        method=head.method,
        entry=head.entry,
        design=head.design,
        unfollowed=head.dates.unfollowed,
    )
    longer = last[begins] != np.flatnonzero(begins)
    seen = tail.dates.start.where(longer & ~whole.dates.last_seen.given, whole.dates.last_seen)
    return with_months_again(whole.changed(last_seen=seen), longer, head.month)


def with_months_again(episodes: Episodes, changed: Mask, least: Ints | int) -> Episodes:
    """The months of the episodes whose dates have changed."""
    start, end, status = episodes.dates.start, episodes.dates.end, episodes.status
    months = months_between(start, end, status)
    if episodes.log is not None:
        months = np.where(episodes.cover.ran_out, months_of_cover(start.day, end.day, status), months)
    return episodes.changed(month=np.where(changed, np.maximum(months, least), episodes.month))


def without(ledger: Ledger, episodes: Episodes, dropped: Mask, ground: str) -> Episodes:
    """The rows of the dropped episodes are set aside."""
    assert episodes.origin.of_row is not None
    aside = np.append(dropped, False)[episodes.origin.of_row]
    aside[episodes.row[~dropped]] = False  # a calendar has all her episodes in one row
    ledger.set_aside(aside, ground)
    return only(episodes, ~dropped)


def only(episodes: Episodes, kept: Mask) -> Episodes:
    """As `take`, but each row still points to its episode, or to -1 if that is gone."""
    if episodes.origin.of_row is not None:
        renumbered = np.append(np.where(kept, np.cumsum(kept) - 1, -1), -1)
        episodes = episodes.changed(of_row=renumbered[episodes.origin.of_row])
    return episodes.take(kept)
