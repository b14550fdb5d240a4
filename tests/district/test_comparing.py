"""Like with like, and the trend."""

import csv
from datetime import date
from math import isnan, log

import pytest

from benchmarks.districts import CUTOFF, made_up_clinic, shares_named
from tests.district.made_up import NAMES, clinic, without, write
from xl_usefx import UsefxError, read_files, read_rows
from xl_usefx.district.comparing import compare_adjusted
from xl_usefx.district.gathering import read_district
from xl_usefx.district.trend import change_of, periods_of
from xl_usefx.functions import COHORT_TREND, COMPARE_ADJUSTED

PILLS, IMPLANTS = (0.1, 0.1, 0.2, 0.6), (0.6, 0.2, 0.1, 0.1)


def table(*clinics, seed=0):
    parts = [made_up_clinic([seed, n], NAMES[n], **how) for n, how in enumerate(clinics)]
    return [parts[0][0], *(row for part in parts for row in part[1:])]


def study_of(rows):
    return read_rows(rows, cutoff=CUTOFF, strict=False)


def named(study, by="clinic", **how):
    return {line.group: line.verdict for line in compare_adjusted(study, by, **how).lines if line.verdict}


def notes(study, by="file", **how):
    return {line.group: line.note.code for line in compare_adjusted(study, by, **how).lines if line.note}


def test_the_clinic_that_keeps_women_less_well_is_named_and_not_those_that_give_pills():
    study = study_of(table({"mix": IMPLANTS, "risk": 1.8}, {"mix": PILLS}, {"mix": PILLS}, {}, {}, {}))
    assert named(study) == {"Palm": "more"}
    assert named(study, adjust="none").get("Palm") != "more"
    assert [name.code for name in compare_adjusted(study, "clinic").adjusted_for] == [
        "adjusted-method",
        "adjusted-age",
    ]


def test_writing_stops_down_makes_no_clinic_look_worse():
    study = study_of(table(*({"mix": (0, 0, 0.5, 0.5), "written": share} for share in (1, 0, 0.1, 0.2))))
    assert named(study) == {}
    assert set(notes(study, "clinic", reason="side_effects").values()) <= {
        "adjusted-reason-untold",
        "adjusted-too-small",
    }


def test_clinics_whose_data_cannot_bear_a_verdict_get_none(tmp_path):
    for n in range(3):
        write(tmp_path / f"{NAMES[n]}.csv", clinic(n))
    write(tmp_path / "Small.csv", clinic(3, women=8, risk=5))
    write(tmp_path / "No last seen.csv", without(clinic(4, mix=PILLS, written=0.2), "Last seen"))
    write(tmp_path / "No removals.csv", clinic(5, mix=(0.5, 0.5, 0, 0), written=0))
    write(tmp_path / "No ages.csv", without(clinic(6, risk=3), "Age"))
    study = read_district(tmp_path, strict=False)
    assert notes(study) == {
        "Small": "adjusted-too-small",
        "No last seen": "adjusted-cannot-show",
        "No removals": "adjusted-cannot-show",
        "No ages": "adjusted-no-ages",
    }
    assert named(study, "file") == {"No ages": "more"}


def test_with_no_last_seen_at_all_the_written_stops_are_shown_and_not_judged():
    rows = without(table(*({"mix": (0, 0, 1, 0), "written": share} for share in (1, 0.2))), "Last seen")
    lines = compare_adjusted(study_of(rows), "clinic").lines
    assert [(line.ratio > 1, line.verdict) for line in lines] == [(True, ""), (False, "")]


def test_with_no_method_a_verdict_must_hold_whatever_silence_means():
    rows = without(table(*({"mix": (0, 0, 1, 0), "written": share} for share in (1, 1, 0.1))), "Method")
    assert named(study_of(rows)) == {}
    assert "adjusted-silence-decides" in notes(study_of(rows), "clinic").values()


def test_the_formula_counts_a_table_of_counts_with_late_entrants_as_its_women():
    women = [["group", "entry", "month", "status"]]
    women += [["A", 0, 1, "other"]] * 3 + [["A", 0, 3, "user"]] * 5 + [["A", 1, 2, "other"]] * 2
    women += [["B", 0, 2, "other"]] * 4 + [["B", 0, 3, "user"]] * 4
    heading, a, b = COMPARE_ADJUSTED(women, "group")
    assert heading[:8] == ["group", "episodes", "observed", "expected", "ratio", "lower", "upper", "verdict"]
    assert (a[:4], b[2]) == (["A", 10, 5, pytest.approx(3 * 8 / 16 + 6 * 7 / 15)], 4)


@pytest.mark.parametrize(
    ("by", "adjust", "code"),
    [
        ("", None, "by-missing"),
        ("clinic", "method; Clinic", "adjusted-for-itself"),
        ("clinic", "parity", "no-column-to-choose-by"),
    ],
)
def test_a_wrong_call_is_explained(by, adjust, code):
    with pytest.raises(UsefxError) as error:
        COMPARE_ADJUSTED(table({"women": 20}, {"women": 20}), by, adjust, strict=False)
    assert error.value.message.code == code


def test_grouping_by_method_or_age_leaves_it_out_of_the_adjustment():
    study = study_of(table({"women": 2000, "mix": (0.5, 0, 0, 0.5)}))
    assert named(study, "method") == {"Pill": "more"}
    assert [name.code for name in compare_adjusted(study, "age").adjusted_for] == ["adjusted-method"]


def test_the_dhs_episodes_and_the_who_trial_give_what_r_gives(real):
    with (real / "dhs-model-episodes.csv").open() as file:
        rows = without(list(csv.reader(file)), "weight")
    rural = compare_adjusted(read_rows(rows), "residence", "method").lines[0]
    assert (rural.observed, rural.expected, rural.variance) == pytest.approx((164, 153.3146059, 86.80241515))

    trial = read_files(real / "who-iud-trial.csv", "strict=no; exposure=whole")
    lines = compare_adjusted(trial, "start", "method").lines
    assert [line.observed for line in lines] == [3, 4, 34, 64, 27, 0]
    expected = [4.592198142, 7.618312513, 28.92014271, 66.69407477, 23.9386113, 0.2366605645]
    assert [line.expected for line in lines] == pytest.approx(expected)
    variances = [4.359995442, 7.067989089, 22.2325556, 32.48563312, 19.28689708, 0.2332244853]
    assert [line.variance for line in lines] == pytest.approx(variances)
    rates = [89.52254642, 91.66666667, 82.23218499, 85.15988982, 82.90198491, 100]
    assert [100 * period.rate for period in periods_of(trial, "year", 12)] == pytest.approx(rates)
    # R has each woman's day of starting, and we have her quarter.
    assert log(change_of(trial).ratio) == pytest.approx(0.1224016, abs=0.02)


@pytest.mark.slow
def test_in_made_up_districts_the_right_clinic_is_named():
    any_verdict, trend, found, blamed = shares_named(8, 40)
    assert max(any_verdict, trend, blamed) <= 0.125
    assert found >= 0.85


def test_a_real_change_is_found_and_a_change_in_the_mix_of_methods_is_not():
    change = change_of(study_of(table(*[{"yearly": 0.7}] * 6)))
    assert change.lower < 0.7 < change.upper < 1

    heading, *early = made_up_clinic(1, "A", 3000, mix=PILLS)
    late = made_up_clinic(2, "B", 3000, mix=IMPLANTS)[1:]
    rows = [row for row in early if row[4].year < 2022] + [row for row in late if row[4].year >= 2022]
    study = study_of(without([heading, *rows], "Clinic"))
    first, second, _ = periods_of(study, "year", 12)
    assert second.rate > first.rate + 0.1
    assert change_of(study).side == 0


def test_recent_starters_do_not_look_better_for_a_last_month_that_is_cut_short():
    """One in 20 stops in every whole month. The later starters leave in the middle of month 2, so one in 40 does."""
    rows = [["start", "last seen", "stop", "reason", "women"]]
    for year, stops, seen in ((2022, (400, 380), date(2022, 3, 20)), (2023, (400, 190), date(2023, 2, 25))):
        start, ends = date(year, 1, 10), (date(year, 1, 20), date(year, 2, 20))
        rows += [[start, end, end, "other", n] for end, n in zip(ends, stops, strict=True)]
        rows += [[start, seen, None, None, 8000 - sum(stops)]]
    rows = [rows[0][:4], *(row[:4] for row in rows[1:] for _ in range(row[4] // 10))]
    assert change_of(read_rows(rows, strict=False, out_of_sight=24)).ratio == pytest.approx(1, abs=0.02)


def test_the_trend_marks_the_periods_that_have_not_had_the_full_months():
    rows = table({})
    heading, *years = COHORT_TREND(rows, cutoff=CUTOFF, strict=False)
    assert heading[:6] == ["period", "episodes", "rate", "lower", "upper", "complete"]
    assert [(row[0], row[5]) for row in years] == [("2021", "yes"), ("2022", "yes"), ("2023", "no")]
    assert [row[1] for row in years] == [
        sum(row[4].year == year for row in rows[1:]) for year in (2021, 2022, 2023)
    ]
    quarters = COHORT_TREND(rows, "quarter", 6, cutoff=CUTOFF, strict=False)
    assert [(row[0], row[5]) for row in quarters[-3:-1]] == [("2023-Q2", "yes"), ("2023-Q3", "no")]
    assert isnan(quarters[-1][2])
    assert COHORT_TREND(rows, "month", strict=False)[1][0] == "2021-01"


def test_a_trend_needs_dates():
    with pytest.raises(UsefxError) as error:
        COHORT_TREND([["month", "status"], [1, "user"]])
    assert error.value.message.code == "trend-no-dates"
