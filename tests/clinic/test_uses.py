"""What holds for any log or register, however untidy."""

from dataclasses import replace
from datetime import date, timedelta
from io import BytesIO
from random import Random

import numpy as np
import pytest
from openpyxl import load_workbook

from xl_usefx.clinic.activity import MEASURES, activity_of
from xl_usefx.clinic.due import due_list
from xl_usefx.messages import Message
from xl_usefx.reading.grid.cells import grid_of
from xl_usefx.reading.plan.problems import Problem
from xl_usefx.study.sources import examine_grid
from xl_usefx.workbooks.clinic.activity import activity_bytes
from xl_usefx.workbooks.clinic.wall import wall_bytes

FIRST, SEEDS = date(2020, 1, 1), 6
METHODS = [
    "DMPA",
    "Sayana",
    "Pill",
    "Condom",
    "Implanon",
    "Jadelle",
    "IUD",
    "LAM",
    "Withdrawal",
    "ECP",
    "None",
    "Zorvex",
    None,
]
REASONS = [None] * 12 + ["pregnant", "side effects", "moved away", "changed method", "other"]
NEW, USERS = (list(MEASURES).index(name) for name in ("new", "users"))


def untidy_log(chance):
    rows = []
    for woman in range(1, 25):
        day, own = FIRST + timedelta(chance.randrange(300)), chance.sample(METHODS, 3)
        for _ in range(chance.randint(1, 6)):
            kind = chance.choice([None, None, "New", "Revisit", "Insertion", "Removal", "Check-up"])
            booked = chance.choice([None, None, day + timedelta(chance.randrange(-9, 120))])
            rows.append(
                [
                    day,
                    woman,
                    kind,
                    chance.choice(own),
                    chance.choice([None, 1, 3]),
                    chance.choice(REASONS),
                    booked,
                ]
            )
            day += timedelta(chance.choice([0, 20, 84, 91, 130, 400]))
    return [["Date", "ID", "Visit type", "Method", "Quantity", "Reason", "Next appointment"], *rows]


def untidy_register(chance):
    rows = []
    for _ in range(40):
        start = FIRST + timedelta(chance.choice([0, 30, 200, 500, 900]))
        stop, seen = (chance.choice([None, start + timedelta(chance.choice([0, 30, 400]))]) for _ in range(2))
        rows.append(
            [chance.randrange(1, 25), chance.choice(METHODS), start, stop, chance.choice(REASONS), seen]
        )
    return [["ID", "Method", "Start", "Stop", "Reason", "Last seen"], *rows]


def read(rows):
    kind = "visits" if "Date" in rows[0] else "register"
    return examine_grid(grid_of(rows), {"strict": "no", "kind": kind})


@pytest.mark.parametrize("untidy", [untidy_log, untidy_register])
@pytest.mark.parametrize("seed", range(SEEDS))
def test_no_count_is_negative_and_a_log_has_as_many_new_as_episodes(untidy, seed):
    study = read(untidy(Random(seed)))
    counts = activity_of(study).counts
    assert np.nanmin(counts) >= 0
    assert counts[:, 0, 0, USERS].max() > 0
    if untidy is untidy_log:
        assert counts[:, 0, 0, NEW].sum() == study.episode_count


@pytest.mark.parametrize("seed", range(SEEDS))
def test_later_visits_do_not_change_a_list_and_no_woman_is_on_it_twice(seed):
    chance = Random(seed)
    rows, as_of = untidy_log(chance), FIRST + timedelta(chance.randrange(200, 800))
    lines = [line[:4] for line in due_list(read(rows), as_of, 60).lines]
    then = read([rows[0], *(row for row in rows[1:] if row[0] <= as_of)])
    assert sorted(lines) == sorted(line[:4] for line in due_list(then, as_of, 60).lines)
    assert len({line[0] for line in lines}) == len(lines)


def test_what_the_checks_found_is_said_before_any_figure():
    study = read(untidy_log(Random(1)))
    doubt = Problem("", (), "", (), Message("made-up-doubt", "A made-up doubt."), "", "", standing=True)
    study = replace(study, reading=replace(study.reading, notes=(doubt,)))
    assert doubt.fault in due_list(study, FIRST).cautions
    for content, row in ((activity_bytes(study), 2), (wall_bytes(study), 3)):
        assert load_workbook(BytesIO(content)).active.cell(row, 1).value == doubt.fault
