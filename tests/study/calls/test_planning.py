"""What one answer tells, and how sure so many answers would make the figure."""

from types import SimpleNamespace

import numpy as np
import pytest

from tests.study.made_up import START, clinic, day, read, register
from xl_usefx.core.likely import GRID, Rules, likely, methods_of
from xl_usefx.study.calls.evidence import Question, _after, question_for
from xl_usefx.study.calls.planning import Plan, _measured
from xl_usefx.study.likely import likely_of, tallies_of
from xl_usefx.study.silence import silence_of

MONTH = 365.25 / 12


def question(study, women, month=12):
    (method,) = methods_of(tallies_of(study), month, Rules())
    return question_for(method, silence_of(study), study.chosen, np.array(women))


def test_the_likelihood_of_answers_of_which_none_is_taken_as_certain():
    asked = Question(np.zeros(3), np.array([[0.2, 0.3, 1.0], [0.5, 0.0, 0.5]]))
    chances = np.exp(asked.log_likelihood(np.array([True, True, False])))
    assert chances == pytest.approx([0.2 * 0.3 * 0.001, 0.5 * 0.001 * 0.5])


def test_a_woman_who_lapsed_is_using_half_a_year_later_if_she_went_elsewhere_and_has_not_stopped():
    """Of 100, 50 lapse on day 191, in month 7. The only other stops are those of 10 women in month 10."""
    women = [*clinic(50, 0, 90, "DMPA"), *[["DMPA", START, day(280), day(280), "pain"]] * 10]
    asked = question(register(*women), [0])
    assert asked.day.tolist() == [day(191 + 182).toordinal()]
    after_month_7, at_her_lapse = 1 - (1 - GRID) / 2, 1 - (191 / MONTH - 6) * (1 - GRID) / 2
    assert asked.yes[:, 0] == pytest.approx(GRID * after_month_7 * 0.8 / at_her_lapse)


@pytest.mark.parametrize(("month", "window"), [(6, 365), (13, 395)])
@pytest.mark.parametrize("weight", [1, 2])
def test_unwritten_removals_lie_evenly_over_the_days_on_which_women_were_not_seen(month, window, weight):
    """20 removals are written. 30 women were last seen on day 100, and one on day 300."""
    women = [*clinic(30), ["IUD", START, day(300), None, None]]
    study = register(*([*her, weight] for her in women), more=["Weight"] * (weight > 1) or ["Tag"])
    asked = question(study, [20, 100], month)
    unseen = np.array([window - 100, window - 300])
    assert asked.day.tolist() == [day(window).toordinal()] * 2
    assert asked.yes == pytest.approx(1 - np.outer(GRID / (1 - GRID), 20 * unseen / (unseen @ [30, 1])))


@pytest.mark.parametrize("enough", [10, 20, 30, 40, 50, 60, 80, 100, 150, 200, 300, 500, 1000])
def test_the_calls_needed_are_a_round_number(enough):
    plan = SimpleNamespace(women=2000, margin=lambda calls: 5.49 if calls >= enough - 9 else 5.5)
    assert Plan.calls_needed(plan) == enough
    assert [Plan.calls_needed(plan, most) for most in (enough - 1, enough - 10)] == [enough - 1, None]


def test_more_calls_narrow_the_limits_but_more_than_there_are_women_add_nothing():
    study = register(*clinic(300, 200, 1000, "DMPA"))
    plan, now = Plan(study, 12), likely_of(study)
    assert (plan.women, plan.margin(300)) == (300, plan.margin(900))
    assert 50 * (now.upper - now.lower) > plan.margin(1) > plan.margin(30) > plan.margin(300)


def test_with_no_figure_the_margin_is_that_of_a_sample_across_the_range():
    """The records allow 0 to 80. Of 100 called, 80 are reached."""
    rows = [["id", "method", "start", "stop", "reason"]]
    rows += [[n, "DMPA", START, *([day(100), "pain"] if n < 200 else [])] for n in range(1000)]
    by_chance, by_calls = (0.8 * 0.2 / 1000) ** 0.5, 0.4 / 80**0.5
    assert Plan(read(rows), 12).margin(100) == pytest.approx(196 * np.hypot(by_chance, by_calls), abs=0.01)


def test_the_plan_expects_answers_that_agree_with_the_middle_allowance():
    """Up to 0.357 a year move, in 121 woman-years: 43 of the 50 who lapsed. Half of that is GRID[86]."""
    study = register(*clinic(50, 0, 100, "DMPA"))
    yes = question(study, [0]).yes[:, 0]
    one_answer = yes[86] * np.log(yes) + (1 - yes[86]) * np.log1p(-yes)
    found = likely(tallies_of(study), 12, answers=dict.fromkeys(tallies_of(study), 16 * one_answer))
    assert Plan(study, 12).margin(20) == pytest.approx(50 * (found.upper - found.lower))


def test_a_method_with_no_figure_is_measured_across_its_own_range():
    """With four removals the records allow 0.696 to 0.996. Of 100 called, 80 are reached."""
    study = register(*clinic(300, 4, 1000))
    (method,) = methods_of(tallies_of(study), 12, Rules())
    highest, found = method.read.limited(0.95), _measured(method, 80).at(12)
    margin = np.hypot((highest.upper[11] - highest.lower[11]) / 2, 1.959964 * 0.15 / 80**0.5)
    assert (found.rate, found.lower, found.upper) == pytest.approx((0.846, 0.846 - margin, 0.846 + margin))


def test_past_its_last_month_a_curve_stays_where_it_ended():
    assert _after(np.array([[1, 0.8, 0.4]]), np.array([0, 1.5, 2, 9]) * MONTH)[0] == pytest.approx(
        [1, 0.6, 0.4, 0.4]
    )


def test_she_is_asked_of_half_a_year_after_her_lapse_and_not_of_later_months():
    women = [*clinic(50, 0, 90, "DMPA"), *[["DMPA", START, day(500), day(500), "pain"]] * 10]
    assert question(register(*women), [0]).yes == pytest.approx(
        question(register(*clinic(50, 0, 100, "DMPA")), [0]).yes
    )
