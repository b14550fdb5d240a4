"""The women of a study as a call list knows them: who is out of sight, and the id that finds each again."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.core.statuses import LAPSED
from xl_usefx.messages import bad_input
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.grid.cells import Cell, text_of
from xl_usefx.reading.vocabulary.lookup import is_blank
from xl_usefx.study.calls.contacts import Contacts
from xl_usefx.study.selection import episodes_where
from xl_usefx.study.sight import Sight, sight_of
from xl_usefx.study.silence import Silence, silence_of
from xl_usefx.study.study import Study


@dataclass(frozen=True, eq=False)
class Women:
    """A place is an index into `episodes`, which has those who were never followed up too."""

    whole: Study
    sight: Sight

    @property
    def cutoff(self) -> date:
        return self.episodes.dates.cutoff

    @property
    def episodes(self) -> Episodes:
        return self.sight.episodes

    @property
    def weights(self) -> Floats:
        weight = self.episodes.design.weight
        return np.ones(len(self.episodes.row)) if weight is None else weight

    @property
    def silence(self) -> Silence:
        return silence_of(self.sight.everyone)

    @cached_property
    def since(self) -> Ints:
        """The day on which her supplies ran out; or else on which she was last seen, or was due."""
        read = self.silence.read
        return np.where(read.stops(LAPSED), read.dates.end.day, self.sight.since)

    @cached_property
    def contacts(self) -> Contacts:
        return Contacts(self.whole.ledger.pool, self.episodes)

    def out_of_sight(self, where: str, month: int | None = None) -> Mask:
        """With a month: only those whose answers can move the figure at that month."""
        out = self.sight.out if month is None else self.silence.worth_calling(month)
        return out & episodes_where(self.whole.ledger, self.episodes, where)

    @cached_property
    def ids(self) -> dict[int, Cell]:
        """Each woman's id, by the place of her last episode. A missing or shared id gets her row number too."""
        pool, last = self.whole.ledger.pool, self._last_episodes
        rows, column = self.episodes.row[last], pool.playing("id")
        cells = [None if is_blank(cell := column[row]) else cell for row in rows.tolist()]
        holders = Counter(map(key_of_id, cells))
        ids: dict[int, Cell] = {}
        for place, row, cell in zip(last.tolist(), rows.tolist(), cells, strict=True):
            if cell is not None and holders[key_of_id(cell)] == 1:
                ids[place] = cell
                continue
            table = int(np.searchsorted(pool.bounds, row, "right")) - 1
            number = pool.tables[table].rows[row - pool.bounds[table]] - pool.tables[table].header.last_row
            mark = f"#{table + 1}-{number}" if len(pool.tables) > 1 else f"#{number}"
            ids[place] = mark if cell is None else f"{text_of(cell)} {mark}"
        return ids

    @cached_property
    def places(self) -> dict[str, int]:
        """By the key of an id."""
        return {key_of_id(cell): place for place, cell in self.ids.items()}

    @property
    def _last_episodes(self) -> Ints:
        episodes = self.episodes
        if episodes.woman is None:
            return np.arange(len(episodes.row))
        out = self.sight.out | self.silence.out
        order = np.lexsort([episodes.dates.start.day, out, episodes.woman])
        last = order[np.append(np.diff(episodes.woman[order]) != 0, True)]
        return np.union1d(last, np.flatnonzero(out))


def key_of_id(cell: Cell) -> str:
    return " ".join(text_of(cell).casefold().split())


def women_of(study: Study) -> Women:
    """All the women of the data, whichever of them the study has chosen."""
    if (sight := sight_of(study.whole())) is None:
        raise bad_input(
            "calls-need-dates",
            "The data has no dates, so it cannot tell who is out of sight. Give a register or a visit log.",
        )
    return Women(sight.study, sight)
