from copy import deepcopy
from datetime import UTC, datetime, timedelta, timezone
from random import Random

import pytest

from tests.registers import day, register
from tests.said import refused
from xl_usefx.functions import CLASSIFY, CONTINUATION, FUNCTIONS, TALLY, memory


@pytest.fixture(autouse=True)
def nothing_remembered():
    memory.forget()


def test_a_fresh_copy_is_not_read_again():
    assert memory.range_of(register()) is memory.range_of([*deepcopy(register()), *[[None] * 6] * 500])


def test_a_change_of_one_cell_is_seen_even_in_the_same_list():
    rows = register()
    assert CONTINUATION(rows, 3) == 50
    rows[2][4] = day("2020-06-25")
    assert CONTINUATION(rows, 3) == 75


def test_a_change_of_a_setting_or_filter_is_seen():
    rows = [
        ["month", "status", "group"],
        [1, "user", "x"],
        [1, "other", "x"],
        [2, "user", "y"],
        [2, "user", "y"],
    ]
    assert CONTINUATION(rows, 1) == pytest.approx(100 * 2.5 / 3.5)
    assert CONTINUATION(rows, 1, None, "exposure=whole") == 75
    assert CONTINUATION(rows, 1, "group=x", "exposure=whole") == 50


def test_1_and_true_and_the_text_1():
    def tally(month, status=0):
        return TALLY(
            [["month", "status"], [month, status], [1, 1]],
            None,
            "reason.0=user; reason.1=other; reason.TRUE=lost",
        )

    assert tally(1) == tally("1") == tally(1.0) == [["month", "user", "other"], [1, 1, 1]]
    with refused("problem-with-values", values="TRUE"):
        tally(True)
    assert tally(1, 1)[1] == [1, 0, 2]
    assert tally(1, True)[0] == ["month", "user", "lost", "other"]
    assert tally(1, 1)[1] == [1, 0, 2]


def test_one_instant_in_two_time_zones():
    late = datetime(2020, 1, 31, 23, tzinfo=UTC)
    rows = [
        [["start", "stop", "reason"], [day("2020-01-01"), stop, "other"]]
        for stop in (late, late.astimezone(timezone(timedelta(hours=3))))
    ]
    assert [CLASSIFY(each)[1][2] for each in rows] == [1, 2]


def test_answers_are_the_same_with_and_without_memory():
    chance = Random(7)
    rows = [["month", "status", "weight"], [1, "user", 1], [2, "other", 1], [3, "user", 1]]
    tried = []
    for _ in range(150):
        rows[chance.randint(1, 3)][chance.choice([0, 2])] = chance.choice(
            [1, 1, 2, 2, True, "1", 0, False, None]
        )
        arguments = [deepcopy(rows), 1, None, chance.choice([None, "strict=no", "exposure=whole"])]
        tried.append((arguments, repr(FUNCTIONS["CONTINUATION"].for_cells(arguments))))
    for arguments, answer in tried:
        memory.forget()
        assert repr(FUNCTIONS["CONTINUATION"].for_cells(arguments)) == answer


def test_what_is_remembered_is_bounded(monkeypatch):
    first = memory.range_of(register())
    for month in range(memory.MOST_RANGES):
        memory.range_of([["month", "user"], [month, 5]])
    assert memory.range_of(register()) is not first
    monkeypatch.setattr(memory, "MOST_CELLS", 29)
    memory.forget()
    assert memory.range_of(register()) is not memory.range_of(register())
