import csv
from math import isnan

import numpy as np
import pytest

from tests.registers import register
from tests.said import refused, saying
from xl_usefx.functions import (
    CONTINUATION,
    CONTINUATION_CI,
    GREENWOOD_SE,
    GROSSRATE,
    GROSSRATE_CI,
    MEDIAN_USE,
    NETRATE,
    NETRATE_CI,
    NETRATE_SE,
    TALLY,
)
from xl_usefx.study.paper_example import made_up_register

PAPER = made_up_register()


def rows_in(path):
    with path.open(newline="") as file:
        return list(csv.reader(file))


def test_the_papers_results():
    reasons = ["pregnancy", "planning", "no_need", "other", "change", "all"]
    assert [round(NETRATE(PAPER, reason), 1) for reason in reasons] == [3.6, 3.1, 1.5, 13.6, 12.3, 34.1]
    assert (round(CONTINUATION(PAPER), 1), round(GROSSRATE(PAPER, "Pregnancy", 12.0), 1)) == (65.9, 4.4)
    errors = GREENWOOD_SE(PAPER), GREENWOOD_SE(PAPER, "pregnancy"), NETRATE_SE(PAPER, "pregnancy")
    assert errors == pytest.approx((2.7643, 1.5132, 1.1407), abs=5e-5)


def test_the_who_trial(real):
    rows = rows_in(real / "who-iud-trial.csv")
    with refused("more-problems", rows="60", heading="Reason", values="Not removed", others=5):
        CONTINUATION(rows)
    for group, month, measure, reason, *expected in rows_in(real / "who-iud-trial-expected.csv")[1:]:
        rest = month, None if group == "all" else f"Device={group}", "strict=no"
        rate = (
            CONTINUATION(rows, *rest)
            if not reason
            else (NETRATE if measure == "net" else GROSSRATE)(rows, reason, *rest)
        )
        se = (NETRATE_SE if measure == "net" else GREENWOOD_SE)(rows, reason, *rest)
        assert [rate, se] == pytest.approx(list(map(float, expected)), abs=6e-7)


def test_the_dhs_model_episodes(real):
    rows = rows_in(real / "dhs-model-episodes.csv")
    (_, _, *reasons), *groups = rows_in(real / "dhs-model-expected.csv")
    for group, *expected in groups:
        tally = TALLY(rows, None if group == "all" else f"method={group}")
        rates = NETRATE(tally, [["all", *reasons]], exposure="whole")
        assert rates == [pytest.approx(list(map(float, expected)), abs=2e-5)]


def test_ranges_give_grids():
    at = {
        (reason, month): NETRATE(PAPER, reason, month)
        for reason in ("pregnancy", "change")
        for month in (3, 6)
    }
    assert NETRATE(PAPER, [["pregnancy", "change"]], [[3], [6], [None]]) == [
        [at["pregnancy", 3], at["change", 3]],
        [at["pregnancy", 6], at["change", 6]],
        ["", ""],
    ]
    assert NETRATE(PAPER, ["pregnancy", "change"], np.array([3, 6])) == [
        [at["pregnancy", 3]],
        [at["change", 6]],
    ]
    assert NETRATE(PAPER, [["change"]], [[6]]) == at["change", 6]
    assert CONTINUATION_CI(PAPER, [[3, 6]]) == CONTINUATION_CI(PAPER, 3) + CONTINUATION_CI(PAPER, 6)


def test_limits():
    assert CONTINUATION_CI(PAPER) == [pytest.approx([60.182, 71.012], abs=1e-3)]
    assert NETRATE_CI(PAPER, "all")[0] == pytest.approx([100 - 71.012, 100 - 60.182], abs=1e-3)
    ((lower, upper),), ((wide_lower, wide_upper),) = (
        GROSSRATE_CI(PAPER, "pregnancy", confidence=c) for c in (0.8, 0.99)
    )
    assert wide_lower < lower < GROSSRATE(PAPER, "pregnancy") < upper < wide_upper
    ((lower, upper),) = NETRATE_CI(PAPER, "expulsion")
    assert NETRATE(PAPER, "expulsion") == lower == 0 < upper


def test_where_the_data_cannot_answer():
    assert isnan(CONTINUATION(PAPER, 16))
    assert isnan(MEDIAN_USE(PAPER, "method=IUD", "cutoff=2023-12-31"))
    assert all(map(isnan, NETRATE_CI(PAPER, "pregnancy", 16)[0]))
    assert isnan(CONTINUATION(register(), 1, "method=IUD; id=c"))


def test_the_median():
    assert MEDIAN_USE([["month", "user", "other"], [1, 0, 2], [2, 0, 4], [9, 4, 0]]) == pytest.approx(1.75)


def test_a_data_frame_is_data():
    class Frame:
        ndim, columns = 2, register()[0]

        def itertuples(self, index, name):
            return (tuple(float("nan") if cell is None else cell for cell in row) for row in register()[1:])

    assert (
        CONTINUATION(Frame(), 3)
        == CONTINUATION([dict(zip(Frame.columns, row, strict=True)) for row in register()[1:]], 3)
        == 50
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((PAPER, "pregnacy"), saying("did-you-mean", word="pregnancy")),
        ((PAPER, "bleeding"), saying("reason-is-narrower", meant="side_effects")),
        ((PAPER, "user"), saying("reason-unknown")),
        ((PAPER, None), saying("reason-missing")),
        ((PAPER, "all", 0), saying("number-out-of-range", name="month", value="0")),
        ((PAPER, "all", 1e9), saying("number-out-of-range", least=1, most=1200)),
        ((PAPER, "all", 2.5), saying("number-not-whole")),
        ((PAPER, "all", True), saying("argument-not-a-number")),
        ((PAPER, "all", "#REF!"), saying("argument-is-error", name="month")),
        ((PAPER, ["all", "change"], [1, 2, 3]), saying("ranges-do-not-fit")),
        ((PAPER, "all", 12, "#N/A"), saying("argument-is-error", name="where")),
        ((3, "all"), saying("one-cell")),
        (
            ([["#USEFX Row 5: not a date."]], "all"),
            saying("argument-is-error", error="#USEFX Row 5: not a date."),
        ),
    ],
)
def test_wrong_input(arguments, message):
    with refused(message):
        NETRATE(*arguments)
