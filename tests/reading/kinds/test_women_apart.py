"""All the women of a log are walked through together, and none may change another's history. The logs are made up."""

from datetime import date, timedelta
from random import Random

import pytest

from xl_usefx import read_rows

HEADINGS = ["ID", "Visit date", "Method", "Reason", "Stop", "Start", "Client type", "Quantity"]
FIRST = date(2021, 1, 4)
SETTINGS = "cutoff=2024-06-30; ends=shared; strict=no; kind=visits; cohort=yes; years=2015-2030"
METHODS = ["DMPA", "DMPA", "Pill", "IUD", "Jadelle", "Implanon", "Condom", "Emergency pill", None]
REASONS = [None] * 9 + ["pregnant", "bleeding", "expelled", "moved away", "wants pregnancy"]
# The log's first day must not depend on who is in it.
EARLIEST = ["first", FIRST - timedelta(400), "IUD", None, None, None, "New", None]


def visits_of(name, chance):
    day, method = FIRST + timedelta(chance.randrange(300)), chance.choice(METHODS[:6])
    start = day - timedelta(chance.randrange(200)) if chance.random() < 0.4 else None
    for _ in range(chance.randrange(1, 6)):
        reason = chance.choice(REASONS)
        stop = day - timedelta(chance.randrange(20)) if reason and chance.random() < 0.5 else None
        kind = chance.choice([None, None, None, "New", "Revisit", "Removal"])
        yield [name, day, method, reason, stop, start, kind, chance.choice([None, 1, 3])]
        day += timedelta(gap := chance.choice([0, 30, 84, 91, 200]))
        method = chance.choice(METHODS) if gap and chance.random() < 0.3 else method


def histories(rows, unused):
    study = read_rows([HEADINGS, *rows, EARLIEST], f"{SETTINGS}; ignore.{unused}=yes")
    episodes, ids = study.episodes, study.ledger.pool.playing("id")
    entry = [0] * len(episodes.row) if episodes.entry is None else episodes.entry
    parts = (
        episodes.dates.start.day,
        episodes.dates.end.day,
        episodes.dates.last_seen.day,
        episodes.month,
        entry,
        episodes.cover.overdue,
    )
    return {
        (ids[row], episodes.statuses[status], *map(int, rest))
        for row, status, *rest in zip(episodes.row, episodes.status, *parts, strict=True)
    }


@pytest.mark.parametrize("unused", ["Start", "Stop"])  # with both, the table may be taken for merged ones
@pytest.mark.parametrize("seed", range(3))
def test_each_woman_has_the_same_episodes_alone_as_among_others(seed, unused):
    chance = Random(seed)
    women = [list(visits_of(f"w{n}", chance)) for n in range(40)]
    together = histories(sorted((row for rows in women for row in rows), key=lambda row: row[1]), unused)
    assert len(together) > 20
    assert together == set().union(*(histories(rows, unused) for rows in women))
