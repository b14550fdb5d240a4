from copy import deepcopy
from datetime import date

import numpy as np
import pytest

from tests.call_lists import CUTOFF, NOT_REACHED, STOPPED, USING, clinic, filled, ten_women, told_truly
from tests.said import refused, saying
from xl_usefx import after_calls, read_rows
from xl_usefx.functions import AFTER_CALLS, CALL_LIST, CONTINUATION, CONTINUATION_CI, NETRATE
from xl_usefx.study.calls.listing import call_list
from xl_usefx.study.calls.sentences import calls_cautions, calls_sentences
from xl_usefx.study.sight import sight_of

TEN = ten_women()
BY_HAND = ["id", "result", "date", "reason"]


def after(calls, rows=TEN):
    return after_calls(read_rows(rows), calls)


def at_a_year(study):
    return study.life_table().continuation().at(12)


def ends(study):
    found = sight_of(study).range_at(12)
    return found.lowest.rate, found.highest.rate


def test_a_sample_by_hand():
    """Two are reached, and each stands for 6 / 2. In the range, each of the three called stands for 6 / 3."""
    calls = filled(CALL_LIST(TEN, 3), USING, STOPPED, NOT_REACHED)
    study = after(calls)
    assert at_a_year(study).rate == pytest.approx((4 + 3) / 10)
    # Each of six rows moves the rate by its weight x (y - 0.7) / 10.
    assert at_a_year(study).se == pytest.approx((6 / 5 * (4 * 0.03**2 + 0.09**2 + 0.21**2)) ** 0.5)
    assert ends(study) == pytest.approx(((4 + 2) / 10, (4 + 2 + 2) / 10))
    assert sight_of(study).share == pytest.approx(0.2)
    assert NETRATE(AFTER_CALLS(TEN, calls), "side_effects") == pytest.approx(30)
    assert calls_sentences(study)[0] == saying("calls-done", out=6, called=3, reached=2, unreached=1)
    assert calls_cautions(study)[0] == saying("calls-many-unreached")


def test_an_unanswered_or_deleted_line_is_not_reached():
    calls = filled(CALL_LIST(TEN, 3), USING, STOPPED)
    for study in (after(calls), after(calls[:-1])):
        assert (at_a_year(study).rate, *ends(study)) == pytest.approx((0.7, 0.6, 0.8))
        assert calls_sentences(study)[0] == saying("calls-done", called=3, reached=2, unreached=1)


def test_calls_that_were_not_drawn_update_only_those_women():
    for calls in (filled(CALL_LIST(TEN), USING, STOPPED), [BY_HAND, ["a5", *USING], ["A6", *STOPPED]]):
        study = after(calls)
        assert (at_a_year(study).rate, *ends(study)) == pytest.approx((5 / 6, 0.5, 0.9))
        assert not study.weighted


def test_a_woman_added_to_a_sample_does_not_bias_it():
    calls = filled(CALL_LIST(TEN, 2), USING, STOPPED)
    other = next(row for row in CALL_LIST(TEN)[1:] if row[0] not in (calls[1][0], calls[2][0]))
    study = after([*calls, [*other[:-3], *USING]])
    assert at_a_year(study).rate == pytest.approx(0.7)
    assert calls_cautions(study)[-1] == saying("calls-passed-over", n=1)


def test_a_sample_of_one_clinic_stands_only_for_that_clinic():
    calls = filled(CALL_LIST(TEN, 1, where="clinic=North"), STOPPED)
    assert at_a_year(after(calls)).rate == pytest.approx(4 / 7)  # South's three leave in month 2, as before
    assert CONTINUATION(AFTER_CALLS(TEN, calls, "clinic=North")) == pytest.approx(40)


def test_a_group_in_which_nobody_was_reached_is_told():
    calls = filled(CALL_LIST(TEN, 1), USING)
    other = "South" if int(calls[1][0][1:]) % 2 else "North"
    assert "Do not use the rates" in " ".join(calls_cautions(after(calls).where(f"clinic={other}")))


def test_women_with_no_consent_stay_in_the_range():
    rows = [
        [*row, cell] for row, cell in zip(TEN, ["Consent to call", *["yes"] * 8, "no", "no"], strict=True)
    ]
    study = after(filled(CALL_LIST(rows, 2), USING, STOPPED), rows)
    assert (at_a_year(study).rate, *ends(study)) == pytest.approx((0.7, 0.6, 0.8))


def test_a_stop_after_the_cutoff_leaves_her_a_user_at_the_cutoff():
    calls = [BY_HAND, ["A5", "stopped", date(2024, 7, 2), "pregnancy"]]
    assert AFTER_CALLS(TEN, calls)[5][-2:] == [18, "user"]
    assert calls_cautions(after(calls))[0] == saying("calls-stopped-later", n=1)


@pytest.mark.parametrize(
    "words",
    [
        ("Sigue usando", "dejó", "no localizada"),
        ("utilise", "a arrêté", "injoignable"),
        ("usa", "parou", "não atende"),
    ],
)
def test_results_in_other_languages(words):
    answers = [(word, *answer[1:]) for word, answer in zip(words, (USING, STOPPED, NOT_REACHED), strict=True)]
    assert at_a_year(after(filled(CALL_LIST(TEN, 3), *answers))).rate == pytest.approx(0.7)


@pytest.mark.parametrize(
    "rows",
    [
        [row[1:] for row in TEN],
        [TEN[0], *([n // 2, *row[1:]] for n, row in enumerate(TEN[1:]))],
        [*TEN[:5], *([*row[:6], None, None, None] for row in TEN[5:])],
    ],
    ids=["no ids", "two clinics with the same ids", "never followed up"],
)
def test_other_registers(rows):
    calls = filled(CALL_LIST(rows, 3), USING, STOPPED)
    assert at_a_year(after(calls, rows)).rate == pytest.approx(0.7)
    assert CONTINUATION(AFTER_CALLS(rows, calls)) == pytest.approx(70)


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize("sample", [None, 40])
def test_the_table_gives_the_same_rates_and_limits(log, sample):
    rows, stops = clinic(3, log=log)
    given, settings = deepcopy(rows), f"cutoff={CUTOFF}"
    calls = told_truly(CALL_LIST(rows, sample, None, None, settings), stops, unreached=6)
    table, study = AFTER_CALLS(rows, calls, None, settings), after_calls(read_rows(rows, settings), calls)
    for where in (None, "method=IUD", "Clinic=North; age<30", "start>=2022-06-01"):
        found = at_a_year(study.where(where))
        assert CONTINUATION(table, 12, where) == pytest.approx(100 * found.rate)
        assert CONTINUATION_CI(table, 12, where) == [pytest.approx([100 * found.lower, 100 * found.upper])]
    assert "Made-up name" not in str(table)
    assert "000 555" not in str(table)
    assert rows == given


def test_the_table_has_no_names_under_other_headings():
    notes = [["About", "Other", "Notes"], *([f"Made-up {n}", 5550000000 + n, "Made-up"] for n in range(10))]
    rows = [[*row[1:], *more] for row, more in zip(TEN, notes, strict=True)]
    calls = filled(CALL_LIST(rows, 2, settings="column.id=Name"), USING)
    table = AFTER_CALLS(rows, calls, settings="column.id=Name")
    assert table[0] == ["id", "Method", "Clinic", "Start", "ordinal month", "status", "sampling weight"]
    assert "Made-up" not in str(table)


def test_a_hundred_calls_find_the_truth():
    found = []
    for seed in range(20):
        rows, stops = clinic(seed, 800)
        study = read_rows(rows, cutoff=CUTOFF)
        calls = [CALL_LIST(TEN)[0], *call_list(study, 100, seed).rows()]
        found.append((at_a_year(study), at_a_year(after_calls(study, told_truly(calls, stops)))))
    before, now = zip(*found, strict=True)
    assert np.mean([each.rate for each in before]) > 0.75
    assert np.mean([each.rate for each in now]) == pytest.approx(0.6, abs=0.02)
    assert sum(each.lower < 0.6 < each.upper for each in now) >= 17


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (["B7", *USING], saying("calls-row", "calls-id-unknown", row=2)),
        (["", *USING], saying("calls-no-id")),
        (["A5", "using", "", ""], saying("calls-row", "calls-using-no-date", row=2)),
        (["A5", "stopped", "", "other"], saying("calls-stopped-no-date")),
        (["A5", "", CUTOFF, ""], saying("calls-no-result")),
        (["A5", "maybe", CUTOFF, ""], saying("calls-result-unknown", value="maybe")),
        (
            ["A5", "stopped", date(2023, 2, 14), ""],
            saying("calls-stop-before-visit", seen=date(2023, 2, 15)),
        ),
        (["A5", "using", date(2023, 1, 10), ""], saying("calls-before-visit")),
        (["A5", "stopped", "03/04/2023", ""], saying("date-two-ways")),
        (["A5", "stopped", "soon", ""], saying("value-not-a-date")),
        (["A5", "stopped", date(2099, 1, 1), ""], saying("calls-in-future")),
        (["A5", "stopped", CUTOFF, "blue"], saying("calls-reason-unknown")),
        (["A5", "using", CUTOFF, "pregnant"], saying("calls-using-with-reason")),
        (["A5", "#REF!", CUTOFF, ""], saying("calls-error-cell")),
        (["A5", *NOT_REACHED], saying("calls-nobody-reached")),
    ],
)
def test_a_bad_line(line, message):
    with refused(message):
        AFTER_CALLS(TEN, [BY_HAND, line])


def test_a_bad_list():
    calls = filled(CALL_LIST(TEN, 3), USING)
    later = [TEN[0], *([*row[:5], date(2023, 1, 11), *row[6:]] for row in TEN[1:])]
    stopped = [*TEN[:10], [*TEN[10][:7], date(2023, 3, 1), "other"]]
    for rows, bad, settings, message in [
        (
            TEN,
            calls,
            "cutoff=2024-05-31",
            saying("calls-other-cutoff", then=date(2024, 6, 30), now=date(2024, 5, 31)),
        ),
        (TEN[:-1], calls, "", saying("calls-other-data", then=6, now=5)),
        (later, calls, "", saying("calls-other-start")),
        (TEN, CALL_LIST(TEN, 3), "", saying("calls-nobody-reached")),
        (TEN, [*calls, calls[1]], "", saying("calls-twice", row=[5, 2])),
        (TEN, [*calls, CALL_LIST(TEN, 6)[6]], "", saying("calls-mixed")),
        (TEN, TEN, "", saying("not-a-call-list")),
        (stopped, [BY_HAND, ["A10", *USING]], "", saying("calls-has-stopped")),
    ]:
        with refused(message):
            AFTER_CALLS(rows, bad, None, settings)


@pytest.mark.parametrize(
    ("typed", "month"), [("2023-04", 4), ("April 2023", 4), ("2023-02", 2), ("20/04/2023", 4)]
)
def test_she_may_know_only_the_month(typed, month):
    assert AFTER_CALLS(TEN, [BY_HAND, ["A5", "stopped", typed, ""]])[5][-2:] == [month, "other"]


def test_weights_of_the_data_stay_in_the_table():
    rows = [[*row, weight] for row, weight in zip(TEN, ["Weight", *[2] * 10], strict=True)]
    calls = filled(CALL_LIST(rows, 3), USING, STOPPED)
    found = at_a_year(after(calls, rows))
    assert found.rate == pytest.approx(0.7)
    assert CONTINUATION_CI(AFTER_CALLS(rows, calls)) == [
        pytest.approx([100 * found.lower, 100 * found.upper])
    ]


def test_a_reason_of_the_clinics_own_is_read_from_the_table():
    table = AFTER_CALLS(TEN, [BY_HAND, ["A5", "stopped", date(2023, 4, 20), "Cost"]], None, "reason.Cost=own")
    assert NETRATE(table, "Cost", 12, None, "reason.Cost=own") == pytest.approx(20)


@pytest.mark.parametrize(("epoch", "zero"), [("1900", date(1899, 12, 30)), ("1904", date(1904, 1, 1))])
def test_dates_that_come_as_numbers(epoch, zero):
    calls = filled(CALL_LIST(TEN, 3), USING, STOPPED)
    numbers = [[(cell - zero).days if isinstance(cell, date) else cell for cell in row] for row in calls]
    assert AFTER_CALLS(TEN, numbers, epoch=epoch) == AFTER_CALLS(TEN, calls)
