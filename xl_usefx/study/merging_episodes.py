"""Joining and dropping episodes, with each row's account kept right."""

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.reading.follow.episodes import Episodes, months_between, months_of_cover
from xl_usefx.reading.follow.ledger import Ledger


def joined_up(ledger: Ledger, episodes: Episodes, after: Ints, goes_on: Mask) -> Episodes:
    """Each episode that `goes_on` becomes one with the episode `after` it, and keeps its own beginning."""
    if not goes_on.any():
        return episodes
    # Of two that overlap and lead to the same episode, only one can be joined to it.
    later, firsts = np.unique(after[goes_on], return_index=True)
    earlier = np.flatnonzero(goes_on)[firsts]
    last = np.arange(len(after))
    last[earlier] = later
    while not np.array_equal(further := last[last], last):
        last = further
    begins = np.ones(len(after), bool)
    begins[later] = False
    head, tail = episodes.take(begins), episodes.take(last[begins])
    number = np.zeros(len(after), np.int64)
    number[last[begins]] = np.arange(len(head.row))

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


def with_months_again(episodes: Episodes, changed: Mask, least: Ints) -> Episodes:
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
