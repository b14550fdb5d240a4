"""Calls and the likely figure: whom they are to, what they will bring, and what they did."""

from datetime import date

import pytest

from benchmarks.clinics import called
from benchmarks.made_up_clinics import CUTOFF as LAST_DAY
from benchmarks.made_up_clinics import Service
from tests.call_lists import filled
from tests.study import made_up
from tests.study.test_likely import CUTOFF, START, codes, read, register
from xl_usefx import UsefxError, after_calls
from xl_usefx.functions import AFTER_CALLS, CALL_LIST, CONTINUATION, LIKELY_CONTINUATION
from xl_usefx.functions import calls as functions
from xl_usefx.study.calls.listing import HEADINGS, call_list
from xl_usefx.study.calls.planning import Plan
from xl_usefx.study.likely import likely_of, reasons_of, tallies_of

USING, STOPPED = ("using", CUTOFF, ""), ("stopped", date(2022, 7, 1), "")
LATER = [[f"later{n}", "IUD", START, date(2023, 3, 1)] for n in range(10)]
STERILIZED = [[f"s{n}", "Tubal ligation", START, START] for n in range(10)]


def test_only_women_who_can_move_the_figure_are_listed():
    rows = register("IUD") + LATER + STERILIZED
    assert {line[0] for line in CALL_LIST(rows)[1:]} == {f"IUD{n}" for n in range(20, 50)}
    assert CALL_LIST(rows, 5)[1][HEADINGS.index("sample")] == "random 5 of 30 by month 12"
    assert len(CALL_LIST(rows, month=24)) == 1 + 40


def test_a_list_drawn_from_all_who_are_out_of_sight_still_corrects_the_rates():
    """As release 1.1 drew it. Each of the two stands for 20 women."""
    rows = register("IUD") + LATER
    calls = [["id", "sample", "result", "date", "reason"]]
    calls += [["IUD20", "random 2 of 40", *STOPPED], ["later0", "random 2 of 40", *USING]]
    assert CONTINUATION(AFTER_CALLS(rows, calls)) == pytest.approx(100 * 70 / 110)
    assert likely_of(after_calls(read(rows), calls)).figure < likely_of(read(rows)).figure


@pytest.mark.parametrize(("method", "lowest", "highest"), [("DMPA", 0.5, 0.8), ("IUD", 0.5, 0.8)])
def test_answers_move_the_figure_their_way(method, lowest, highest):
    rows = register(method, 300, 200, 1000)
    for answer, end in ((USING, highest), (STOPPED, lowest)):
        study = after_calls(read(rows), filled(CALL_LIST(rows, 100), *[answer] * 100))
        found = likely_of(study)
        assert found.figure == pytest.approx(end, abs=0.01)
        assert found.figure + sum(reasons_of(study, found).values()) == pytest.approx(1)
        assert "likely-called" in codes(found)


def test_when_nearly_all_are_reached_the_rate_is_ordinary():
    rows = register("DMPA")
    found = likely_of(after_calls(read(rows), filled(CALL_LIST(rows), *[USING] * 20, *[STOPPED] * 10)))
    assert (found.case, found.figure) == ("ordinary", pytest.approx(0.7))


def test_with_no_last_seen_ten_answers_at_random_give_a_figure():
    rows = [row[:3] + row[4:] for row in register("DMPA")]
    calls = CALL_LIST(rows, 10, cutoff=CUTOFF)
    few, enough = (filled(calls, *[STOPPED] * 5, *[USING] * using) for using in (4, 5))
    assert likely_of(after_calls(read(rows), few)).case == "at most"
    assert likely_of(after_calls(read(rows), enough)).figure == pytest.approx(0.4)


def test_the_formula_takes_the_table_after_calls():
    rows = register("DMPA", 90, 60, 300) + register("IUD", 90, 60, 300)[1:]
    calls = filled(CALL_LIST(rows, 30), *[USING, STOPPED] * 15)
    in_a_sheet = [[None if cell == "" else cell for cell in row] for row in AFTER_CALLS(rows, calls)]
    for where in (None, "method=IUD"):
        found = likely_of(after_calls(read(rows), calls).where(where))
        expected = [100 * found.figure, 100 * found.lower, 100 * found.upper]
        assert LIKELY_CONTINUATION(in_a_sheet, 12, where) == [pytest.approx(expected)]
    assert LIKELY_CONTINUATION(in_a_sheet, settings="elsewhere=0")[0][0] == pytest.approx(65)


def test_a_table_that_was_only_pasted_gives_its_corrected_rate_or_a_message():
    rows = register("DMPA")
    drawn, chosen = (AFTER_CALLS(rows, filled(CALL_LIST(rows, n), USING, STOPPED)) for n in (2, None))
    functions._behind.clear()
    assert LIKELY_CONTINUATION(drawn)[0][0] == pytest.approx(65)
    with pytest.raises(UsefxError) as refusal:
        LIKELY_CONTINUATION(chosen)
    assert refusal.value.message.code == "likely-needs-calls"


@pytest.mark.parametrize("method", ["DMPA", "IUD"])
def test_the_calls_that_are_promised_bring_about_the_limits_promised(method):
    records = Service((method,), "register", 0.15, True, 1200).records(1)
    study = read(records.rows, cutoff=LAST_DAY)
    plan = Plan(study, 12)
    calls = plan.calls_needed()
    after = [likely_of(called(study, records, calls, seed)) for seed in range(5)]
    assert sum(50 * (each.upper - each.lower) for each in after) / 5 == pytest.approx(5, abs=1)
    assert plan.margin(calls // 4) > 5.5
    assert call_list(study, 10).sentences()[-2].facts["calls"] == calls


def test_the_plan_knows_that_calls_to_nearly_all_bring_back_the_ordinary_rate():
    rows = register("IUD", 40, 80, 400)
    found = likely_of(after_calls(read(rows), filled(CALL_LIST(rows, 40), *[USING] * 31, STOPPED)))
    assert found.case == "ordinary"
    assert Plan(read(rows), 12).margin(40) == pytest.approx(50 * (found.upper - found.lower), abs=0.3)


def test_a_small_clinic_is_told_that_no_number_will_do():
    study = read(register("DMPA"))
    assert "likely-calls-not-enough" in codes(likely_of(study), study)


@pytest.mark.parametrize(("reached", "case"), [(24, "likely"), (25, "ordinary")])
def test_the_rate_is_ordinary_once_at_most_5_in_100_are_unheard(reached, case):
    study = made_up.register(*made_up.clinic(30))
    lines = filled([list(HEADINGS), *call_list(study).rows()], *[USING] * reached)
    found = likely_of(after_calls(study, lines))
    assert (found.case, found.out_of_sight, found.episodes) == (case, 30 - reached, 100)


def test_answers_correct_the_allowance_of_their_own_method_alone():
    study = made_up.register(*made_up.clinic(30), *made_up.clinic(30, method="DMPA"))
    after = after_calls(study, [["id", "result", "date", "reason"], ["w20", *USING]])
    assert [(part.key.method, part.called) for part in likely_of(after).parts] == [
        ("dmpa", False),
        ("iud", True),
    ]
    assert [each.table.tolist() for each in tallies_of(after).values()] == [
        each.table.tolist() for each in tallies_of(study).values()
    ]


@pytest.mark.parametrize(("undrawn", "case"), [(5, "likely"), (6, "at most")])
def test_calls_give_a_figure_only_if_nearly_all_could_have_been_drawn(undrawn, case):
    women = [
        [*her, "South" if 4 <= n < 4 + undrawn else "North"] for n, her in enumerate(made_up.clinic(50, 4))
    ]
    study = made_up.register(*women, more=["Clinic"])
    lines = filled([list(HEADINGS), *call_list(study.where("clinic=North"), 10).rows()], *[USING] * 10)
    assert likely_of(after_calls(study, lines)).case == case
