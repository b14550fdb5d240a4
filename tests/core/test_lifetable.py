from math import exp, isnan, log, sqrt
from random import Random

import numpy as np
import pytest

from tests.core.cohorts import REASONS, TEN_WOMEN, counts_of, seeded
from tests.core.woman_by_woman import Woman, rate_and_se
from tests.said import refused, saying
from xl_usefx.core.lifetable import LifeTable
from xl_usefx.study.paper_example import PAPER_COUNTS


def table_of(women, exposure="half"):
    return LifeTable(counts_of(women), exposure)


def test_ten_women_worked_by_hand():
    table = table_of(TEN_WOMEN)
    assert table.counts.entering.tolist() == [10, 6, 3]
    assert table.exposed().tolist() == [9, 5, 2]
    assert table.exposed("pregnancy").tolist() == [8.5, 5, 1.5]
    assert table.continuation().rate == pytest.approx([7 / 9, 28 / 45, 14 / 45])
    assert table.net("pregnancy").rate == pytest.approx([1 / 9, 12 / 45, 12 / 45])
    assert table.net("change").rate == pytest.approx([1 / 9, 1 / 9, 19 / 45])
    assert table.gross("pregnancy").rate == pytest.approx([2 / 17, 5 / 17, 5 / 17])
    assert table.continuation().at(2).se == pytest.approx(28 / 45 * sqrt(2 / 63 + 1 / 20))
    assert table.median() == pytest.approx(2 + (28 / 45 - 1 / 2) / (14 / 45))


def test_the_papers_example_at_a_year():
    table = LifeTable(PAPER_COUNTS)
    for curve, rate, se in [
        (table.gross("pregnancy"), 4.4484, 1.5132),
        (table.continuation(), 65.9070, 2.7643),
        (table.net("pregnancy"), 3.6166, 1.1407),
    ]:
        # The first figure was worked from rounded columns.
        assert (100 * curve.at(12).rate, 100 * curve.at(12).se) == pytest.approx((rate, se), abs=2.1e-4)


@pytest.mark.parametrize("exposure", ["half", "whole"])
@pytest.mark.parametrize("seed", range(12))
def test_agrees_with_the_woman_by_woman_table(seed, exposure):
    women = seeded(seed, weighted=seed % 2, late=seed % 3 == 0)
    table = table_of(women, exposure)
    for reason in (*REASONS, "all"):
        for month in (1, 4, 8):
            for gross in (False, True):
                ours = (table.gross if gross else table.net)(reason).at(month)
                theirs = rate_and_se(women, reason, month, exposure == "half", gross)
                assert (ours.rate, ours.se) == pytest.approx(theirs, abs=1e-8)


@pytest.mark.parametrize("seed", range(20))
def test_properties(seed):
    women = seeded(seed, weighted=seed % 2, late=seed % 3 == 0)
    table = table_of(women)
    assert sum(table.net(reason).rate for reason in REASONS) + table.continuation().rate == pytest.approx(1)
    shuffled = Random(seed).sample(women, len(women))
    pooled = LifeTable(counts_of(shuffled[:15]) + counts_of(shuffled[15:]))
    tripled = table_of([woman._replace(weight=3 * woman.weight) for woman in women])
    for reason in REASONS:
        net = table.net(reason)
        for same in (table_of(shuffled), pooled):
            assert same.net(reason).rate == pytest.approx(net.rate)
            assert same.net(reason).se == pytest.approx(net.se, abs=1e-9)
        assert tripled.net(reason).se == pytest.approx(table_of(women * 3).net(reason).se, abs=1e-9)
        assert (net.rate <= table.gross(reason).rate + 1e-12).all()
        assert ((net.lower >= 0) & (net.lower <= net.rate) & (net.rate <= net.upper) & (net.upper <= 1)).all()


def test_limits_are_log_log():
    using = LifeTable(PAPER_COUNTS, confidence=0.9).continuation().at(12)
    spread = exp(1.6448536270 * using.se / (using.rate * -log(using.rate)))
    assert (using.lower, using.upper) == pytest.approx((using.rate**spread, using.rate ** (1 / spread)))


def test_with_no_event_the_upper_limit_is_the_exact_binomial():
    table = table_of([Woman(2, "user", 50)], "whole")
    for none in (table.net("pregnancy").at(1), table.gross("pregnancy").at(1)):
        assert (none.rate, none.se, none.lower) == (0, 0, 0)
        assert none.upper == pytest.approx(0.07112174)  # Clopper and Pearson, 0 of 50


def test_when_all_have_stopped_errors_are_finite_and_rates_hold():
    table = table_of([Woman(1, "pregnancy", 0.1), Woman(1, "change", 0.2), Woman(2, "change", 0.7)])
    assert (table.continuation().at(500).rate, table.continuation().at(500).se) == (0, 0)
    assert table.net("pregnancy").at(500).rate == pytest.approx(0.1)
    assert table.net("pregnancy").at(2).se == pytest.approx(sqrt(0.1 * 0.9))
    assert table.net("pregnancy").at(500).entering == 0


def test_nothing_is_carried_past_follow_up():
    table = table_of(TEN_WOMEN)
    assert table.continuation().at(3).known
    assert not table.continuation().at(4).known
    assert isnan(table_of([Woman(5, "user"), Woman(4, "user"), Woman(1, "change")]).median())


def test_nothing_is_known_past_a_month_with_no_woman():
    table = table_of([Woman(2, "user", 0.1), Woman(2, "user", 0.2), Woman(6, "change", 0.3, entry=4)])
    assert table.continuation().at(2).rate == 1
    assert not table.continuation().at(3).known
    assert not table.continuation().at(6).known
    assert not table_of([Woman(6, "change", entry=4)]).continuation().at(6).known


@pytest.mark.parametrize(("women", "marks"), [(100, (0, 0)), (99, (1, 0)), (25, (1, 0)), (24, (1, 1))])
def test_marks_for_few_women(women, marks):
    estimate = table_of([Woman(3, "user", women)]).continuation().at(3)
    assert (estimate.unstable, estimate.held_back) == marks


def test_results_cannot_be_changed():
    with pytest.raises(ValueError, match="read-only"):
        LifeTable(PAPER_COUNTS).net("pregnancy").rate[0] = np.nan


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: LifeTable(PAPER_COUNTS).net("user"), saying("not-a-reason")),
        (lambda: LifeTable(PAPER_COUNTS).continuation().at(0), saying("no-such-month")),
        (lambda: LifeTable(PAPER_COUNTS, "quarter"), saying("not-a-choice", known=["half", "whole"])),
        (lambda: LifeTable(PAPER_COUNTS, confidence=95), saying("confidence-range")),
        (lambda: LifeTable(PAPER_COUNTS, confidence=0), saying("confidence-range")),
        (lambda: LifeTable(PAPER_COUNTS, confidence=1), saying("confidence-range")),
        (lambda: counts_of([Woman(0, "user")]), saying("every-whole", name="month")),
        (lambda: counts_of([Woman(10**9, "user")]), saying("every-whole", name="month")),
        (lambda: counts_of([Woman(1.5, "user")]), saying("every-whole", name="month")),
        (lambda: counts_of([Woman(2, "user", -1)]), saying("weight-negative")),
        (lambda: counts_of([Woman(2, "user", 1, 2)]), saying("entry-after-month")),
    ],
)
def test_wrong_input(call, message):
    with refused(message):
        call()


def test_a_rate_rests_on_its_thinnest_month():
    table = table_of([Woman(3, "pregnancy"), Woman(24, "user", 150, entry=3)])
    assert (table.continuation().at(12).entering, table.continuation().at(12).held_back) == (150, True)
    assert not table_of([Woman(3, "pregnancy"), Woman(24, "user", 150, entry=5)]).continuation().at(12).known


def test_when_all_stop_the_limits_are_the_exact_binomial():
    everyone = table_of([Woman(1, "change", 50)]).gross("change").at(1)
    assert (everyone.lower, everyone.upper) == (pytest.approx(1 - 0.07112174), 1)  # 50 of 50


def test_past_follow_up_no_woman_enters_and_the_terminations_stand():
    late = table_of(TEN_WOMEN).net("pregnancy").at(4)
    assert (late.entering, late.resting_on, late.events) == (0, 0, 2)
    assert table_of(TEN_WOMEN).net("expulsion").at(4).events == 0


def test_a_median_that_falls_on_the_end_of_a_month():
    assert table_of([Woman(2, "change", 5), Woman(9, "user", 5)]).median() == 2
    for half in range(1, 25):  # one stops each month, and rounding can leave the product just above a half
        women = [*(Woman(month + 1, "change") for month in range(half)), Woman(30, "user", half)]
        assert table_of(women).median() == pytest.approx(half)
