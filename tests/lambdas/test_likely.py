"""LIKELY_CONTINUATION, beside the Python function."""

from datetime import date
from random import Random

import pytest

from tests.lambdas.comparing import DATA, ask, assert_agrees, assert_same, changed, is_refusal, without
from tests.workbooks.templates.books import SILENT_CLINICS, silent_rows

NAME = "LIKELY_CONTINUATION"
MONTHS = [[1], [4], [12], [37], [90]]
ROWS = silent_rows(9, 40, ["DMPA", "IUD"])


def test_four_women_by_hand(engine):
    """Two of four lapse in month 4. In 52 months of use, 30 in 100 a year would be 1.5 women who moved."""
    start, cutoff = date(2020, 1, 1), date(2021, 12, 20)
    rows = [["method", "start", "last_seen", "stop", "reason"]]
    engine.fill(rows + [["DMPA", start, seen, None, None] for seen in (start, start, cutoff, cutoff)])
    top = 0.356675 * 52 / 12 / 2
    assert ask(engine, NAME, DATA, 4)[0][0] == pytest.approx(100 * (1 - (1 - top / 2) * 2 / 4))
    assert ask(engine, NAME, DATA, 4, None, "elsewhere=0")[0][0] == 50


@pytest.mark.slow
@pytest.mark.parametrize("name", SILENT_CLINICS)
def test_each_case(engine, name):
    rows, chosen, _ = SILENT_CLINICS[name]
    engine.fill(rows)
    assert_agrees(
        engine, rows, NAME, DATA, MONTHS, None, "; ".join(f"{k}={v}" for k, v in chosen.items()) or None
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_seeded_registers(engine, seed):
    chance = Random(seed)
    methods = ["IUD", *chance.sample(["DMPA", "Pill", "Condom", "Implanon", "LAM", "Vasectomy", None], 2)]
    shares = (chance.choice([0.03, 0.4, 0.9]) for _ in range(2))
    rows = silent_rows(seed, chance.choice([12, 60]), methods, *shares, days=chance.choice([500, 1500]))
    if seed % 3 == 0:
        rows = without([row for row in rows if row[4] or not row[5]], "Last seen")
    where, settings = (
        chance.choice([None, None, "method=IUD"]),
        chance.choice([None, "cutoff=2021-02-28", "elsewhere=65"]),
    )
    engine.fill(rows)
    assert_agrees(engine, rows, NAME, DATA, MONTHS, where, settings)


@pytest.mark.slow
def test_a_woman_who_was_lost_and_started_again_was_not_silent(engine):
    lost = ["MADE-UP-X", "DMPA", date(2020, 2, 1), date(2020, 3, 1), date(2020, 4, 1), "Lost to follow-up"]
    rows = [*ROWS, lost, ["MADE-UP-X", "DMPA", date(2021, 2, 1), date(2021, 3, 1), None, None]]
    engine.fill(rows)
    assert_agrees(engine, rows, NAME, DATA)


def test_months_and_statuses_give_the_ordinary_rate(engine):
    rows = [["month", "status"], [2, "pregnancy"], [3, "user"], [3, "user"]]
    engine.fill(rows)
    rate, limits = (ask(engine, name, DATA, 2)[0] for name in ("CONTINUATION", "CONTINUATION_CI"))
    assert_same(ask(engine, NAME, DATA, 2), [[*rate, *limits]])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rows", "arguments", "words"),
    [
        (changed(ROWS, 3, Method="Depo, third dose"), (), "Row 3"),
        (ROWS, (0,), "month"),
        (ROWS, (12, None, "elsewhere=101"), "101"),
        (ROWS, (12, None, "elsewhere=some"), "some"),
        (ROWS, (12, None, "elsewhere.dmpa=10"), "elsewhere.dmpa"),
    ],
)
def test_what_is_refused(engine, rows, arguments, words):
    engine.fill(rows)
    answer = ask(engine, NAME, DATA, *arguments)
    assert is_refusal(answer)
    assert words in answer[0][0]
