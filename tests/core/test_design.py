"""Errors under a design. The rows are made up, and the figures for them are from design.R."""

from dataclasses import replace
from math import isnan, sqrt

import numpy as np
import pytest

from tests.said import saying
from xl_usefx import read_rows
from xl_usefx.core.design import Sample
from xl_usefx.core.lifetable import LifeTable
from xl_usefx.core.linearised import SampleTable
from xl_usefx.core.pearl import pearl, pearl_limits, poisson_limits, unweighted
from xl_usefx.functions import (
    CONTINUATION_CI,
    FECUNDABILITY_FIT,
    GREENWOOD_SE,
    MEDIAN_USE_CI,
    NETRATE_SE,
    TALLY,
)
from xl_usefx.workbooks.report.contents import contents_of
from xl_usefx.workbooks.templates.building import source_of

STATUSES = ("user", "pregnancy", "other")
SURVEY = ("month", "status", "entry", "weight", "psu", "stratum", "urban")


def made_up(*headings):
    seed = 1

    def draw(n):
        nonlocal seed
        seed = seed * 16807 % 2147483647
        return seed % n

    rows = []
    for i in range(240):
        month = 1 + draw(12)
        row = {
            "id": i // 2,
            "month": month,
            "status": STATUSES[draw(3)],
            "entry": (draw(4) == 0) * draw(month),
        }
        row |= {"weight": draw(20) / 8, "psu": i // 10, "stratum": i // 60 + (i >= 230), "urban": draw(2)}
        rows.append([row[heading] for heading in headings])
    return [list(headings), *rows]


def sixty(heading, weight):
    return [["month", "status", heading], *[[3, "other", weight]] * 22, *[[13, "user", weight]] * 38]


def test_each_woman_is_a_cluster_as_in_survfit():
    rows = made_up("id", "month", "status", "entry")
    assert GREENWOOD_SE(rows, None, 6, None, "exposure=whole") == pytest.approx(3.52159036)
    assert NETRATE_SE(rows, "pregnancy", 6, None, "exposure=whole") == pytest.approx(2.91437965)
    study = read_rows(rows)
    assert (study.women, study.episode_count) == (120, 240)
    assert source_of(study) == saying("template-loses-women")


@pytest.mark.parametrize(
    ("where", "settings", "errors"),
    [
        (None, "exposure=whole", (3.68459449, 2.61410184, 2.73684434)),
        (None, None, (3.80067624, 2.69688919, 2.86472544)),
        ("urban=1", None, (6.45255380, 3.92404545, 4.64263818)),
    ],
)
def test_a_survey_as_in_r(where, settings, errors):
    rows = made_up(*SURVEY)
    asked = ((GREENWOOD_SE, None), (NETRATE_SE, "pregnancy"), (GREENWOOD_SE, "pregnancy"))
    assert [error(rows, reason, 6, where, settings) for error, reason in asked] == pytest.approx(errors)


def test_pearl_limits_are_those_of_the_pregnancies_that_give_the_same_variance():
    table = read_rows(made_up(*SURVEY)).where("urban=1").life_table()
    index = pearl(table, 1, 6)
    # 24 clusters in 5 strata, of which one is alone, give 20 degrees of freedom.
    events = (index.observed / (0.1096597431 * 2.085963 / 1.959964)) ** 2
    assert pearl_limits(table, index) == pytest.approx(
        poisson_limits(events, events / index.observed), rel=1e-5
    )


def test_a_weighted_pearl_rate_can_say_how_many_real_pregnancies_it_rests_on():
    rows = [["month", "status", "v005"], *[[3, "pregnancy", 2e6]] * 2, *[[10, "pregnancy", 5e5]] * 3]
    table = read_rows(rows).life_table()
    real = unweighted(table, pearl(table, 1, 6))
    assert (real.pregnancies, real.woman_months) == (2, 2 * 2.5 + 3 * 6)


def test_what_is_said_about_a_survey():
    study = read_rows(made_up(*SURVEY))
    assert dict(study.reading.facts)["Survey design"] == saying("design-lone-cluster", n=1)
    assert source_of(study) == saying("template-loses-design")
    assert any(
        text == saying("counts-look-weighted") for text in read_rows(TALLY(made_up(*SURVEY))).reading.warnings
    )


def test_a_blank_cluster_is_a_problem():
    rows = made_up(*SURVEY)
    rows[5][4] = None
    (problem,) = read_rows(rows, "strict=no").reading.problems
    assert problem.rows == (6,)


def test_a_group_in_one_cluster_has_the_errors_of_its_own_women():
    alone = made_up("month", "status", "entry", "weight")[:11]
    assert GREENWOOD_SE(made_up(*SURVEY), None, 6, "psu=0") == pytest.approx(GREENWOOD_SE(alone, None, 6))
    assert GREENWOOD_SE(alone, None, 6) > 5


@pytest.mark.parametrize(
    ("heading", "weight", "settings", "women"),
    [
        ("weight", 1_000_000, None, 60),
        ("weight", 2.5, None, 60),
        ("v005", 2, None, 60),
        ("Sampling weight", 70, None, 60),
        ("weight", 2, "weights=sampling", 60),
        ("weight", 2, None, 120),
        ("weight", 2_000, "weights=repeats", 120_000),
        ("women", 2_000, None, 120_000),
    ],
)
def test_sampling_weights_are_not_women(heading, weight, settings, women):
    study = read_rows(sixty(heading, weight), settings)
    using = study.life_table().continuation().at(3)
    assert (study.women, using.observed, using.unstable) == (women, women, women == 60)
    assert using.se == pytest.approx(sqrt(22 / 60 * 38 / 60 / (59 if women == 60 else women)))
    assert study.life_table().gross("pregnancy").at(2).upper == pytest.approx(1 - 0.025 ** (1 / women))


def test_equal_sampling_weights_change_no_other_limits():
    heavy, plain = (read_rows(sixty("weight", weight)).life_table() for weight in (1e6, 1))
    assert pearl_limits(heavy, pearl(heavy)) == pytest.approx(pearl_limits(plain, pearl(plain)))
    rows = made_up("month", "status")
    weighted = [[*rows[0], "v005"], *([*row, 1e6] for row in rows[1:])]
    assert FECUNDABILITY_FIT(weighted)[3][1:3] == pytest.approx(FECUNDABILITY_FIT(rows)[3][1:3], rel=0.1)


def test_an_episode_entered_twice_for_each_woman_adds_nothing():
    headings, *rows = made_up("month", "status")
    twice = [["id", *headings], *([i, *row] for i, row in enumerate(rows) for _ in range(2))]
    once = CONTINUATION_CI([headings, *rows], 6, None, "exposure=whole")
    assert CONTINUATION_CI(twice, 6, None, "exposure=whole")[0] == pytest.approx(once[0])


def test_repeats_are_the_rows_written_out():
    headings, *rows = made_up("id", "month", "status")
    repeated = [[*headings, "women"], *([*row, 1 + row[0] % 3] for row in rows)]
    written = [headings, *([f"{i}-{k}", *rest] for i, *rest in rows for k in range(1 + i % 3))]
    assert NETRATE_SE(repeated, "other", 6) == pytest.approx(NETRATE_SE(written, "other", 6))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("measure", ["continuation", "net", "gross"])
def test_scores_are_the_slopes_of_the_rate_and_give_every_months_error(seed, measure):
    random, size = np.random.default_rng(seed), 40
    month = random.integers(1, 9, size)
    entry = random.integers(0, month) * (random.random(size) < 0.3)
    sample = Sample.of(
        month,
        random.integers(0, 3, size),
        STATUSES,
        entry=entry,
        weight=random.random(size) + 0.1,
        cluster=random.integers(0, 15, size),
        stratum=random.integers(0, 3, size),
        halved=(month > entry + 1) & (random.random(size) < 0.3),
    )
    table = SampleTable(sample.counts(), sample=sample)
    curve = table.curve(measure, "pregnancy")
    nudged = (replace(sample, weight=sample.weight + 1e-7 * one).counts() for one in np.eye(size))
    slopes = (
        np.array([LifeTable(counts).curve(measure, "pregnancy").rate - curve.rate for counts in nudged])
        / 1e-7
    )
    assert table.scores(measure, "pregnancy", 4) == pytest.approx(slopes[:, 3], abs=1e-6)
    assert curve.se == pytest.approx(np.sqrt(np.diag(sample.covariance(slopes))), abs=1e-6)


def test_a_group_with_no_weight_has_no_rate():
    assert isnan(GREENWOOD_SE(made_up(*SURVEY), None, 1, "weight=0"))
    assert isnan(GREENWOOD_SE(made_up(*SURVEY), None, 1, "psu>99"))


def test_the_medians_limits_are_where_the_limits_of_continuation_reach_a_half():
    rows = [["month", "other"], *([month, 2] for month in range(1, 11))]
    lower, upper = MEDIAN_USE_CI(rows)[0]
    for limit, side in ((lower, 0), (upper, 1)):
        before, after = (CONTINUATION_CI(rows, int(limit) + more)[0][side] for more in (0, 1))
        assert before + (limit % 1) * (after - before) == pytest.approx(50)
    assert lower < 5 < upper
    assert isnan(MEDIAN_USE_CI(sixty("women", 1))[0][1])


def test_with_no_day_in_either_date_half_stop_in_each_of_two_months():
    stops = [("2020-01", "other"), ("2020-04", "other"), ("2020-04", "pregnancy")]
    counts = read_rows([["start", "stop", "reason"], *(["2020-01", *stop] for stop in stops)]).counts()
    assert counts.stopping("other").tolist() == [1, 0, 0.5, 0.5]
    assert counts.stopping("pregnancy").tolist() == [0, 0, 0, 1]


def test_a_cluster_with_no_episode_is_still_in_the_design():
    rows = [
        ["start", "stop", "reason", "psu"],
        ["2020-01-05", "2020-01-20", "other", 1],
        ["2020-01-05", None, None, 2],
    ]
    rows.append(["2022-01-05", None, None, 3])
    # The scores are 1/4, −1/4 and 0.
    assert GREENWOOD_SE(rows, None, 1, None, "cutoff=2021-01-01") == pytest.approx(100 * sqrt(3 / 2 * 2 / 16))


def test_a_report_counts_the_rows_of_a_survey():
    contents = contents_of(read_rows(sixty("weight", 1_000_000)), None, None)
    assert contents.women(contents.study) == "60 women"
