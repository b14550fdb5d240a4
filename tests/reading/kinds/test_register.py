from datetime import date, timedelta

import pytest

from tests.registers import HEADINGS, SOUND, day, faults, outcomes, reading, register
from tests.said import refused, saying
from xl_usefx import read_rows
from xl_usefx.functions import CLASSIFY
from xl_usefx.study.paper_example import PAPER_COUNTS, made_up_register

START, SEEN, STOP = day("2020-01-10"), day("2020-07-20"), day("2020-03-15")


def test_the_made_up_register_tallies_to_the_paper():
    counts = read_rows(made_up_register()).counts()
    for status in PAPER_COUNTS.statuses:
        assert counts.with_status([status]).tolist() == PAPER_COUNTS.with_status([status]).tolist()


def test_sound_rows():
    assert outcomes(register()) == SOUND
    assert read_rows(register()).cutoff == day("2021-06-30")


@pytest.mark.parametrize(
    ("cells", "column", "fault", "outcome"),
    [
        ([START, SEEN, None, "expelled"], "reason", "reason-with-no-stop", ("expulsion", 7)),
        ([START, None, None, "expelled"], "reason", "reason-with-no-dates", ("left out", "")),
        ([START, SEEN, STOP, None], "reason", "stop-with-no-reason", ("other", 3)),
        ([START, SEEN, STOP, "Not removed"], "reason", "unknown-word", ("other", 3)),
        ([START, SEEN, STOP, 3], "reason", "unknown-word", ("other", 3)),
        ([START, SEEN, STOP, "pregnant?"], "reason", "unknown-word", ("other", 3)),
        ([START, SEEN, STOP, "still using"], "reason", "stop-but-using", ("user", 3)),
        ([START, SEEN, "soon", "other"], "stop", "not-a-date", ("left out", "")),
        ([START, SEEN, "2020-02-30", "other"], "stop", "not-a-date", ("left out", "")),
        ([START, SEEN, 2020, None], "stop", "not-a-date", ("left out", "")),
        ([0, SEEN, None, None], "start", "no-start", ("left out", "")),
        ([START, SEEN, True, None], "stop", "not-a-date", ("left out", "")),
        ([START, SEEN, "#REF!", None], "stop", "error-cell", ("left out", "")),
        ([START, "#N/A", None, None], "last_seen", "error-cell", ("left out", "")),
        ([START, SEEN, None, "#¡VALOR!"], "reason", "error-cell", ("left out", "")),
        ([START, SEEN, day("2020-01-09"), "other"], "stop", "stop-before-start", ("left out", "")),
        ([START, day("2019-12-01"), None, None], "last_seen", "seen-before-start", ("left out", "")),
        ([None, SEEN, None, None], "start", "no-start", ("left out", "")),
        ([None, None, None, None], "start", "no-start", ("left out", "")),
        ([START, day("2052-07-20"), None, None], "last_seen", "year-far", ("left out", "")),
    ],
)
def test_each_problem_stops_a_strict_reading_and_is_treated_otherwise(cells, column, fault, outcome):
    rows = register(["e", "IUD", *cells])
    with refused(fault, rows="6", heading=column, advising="strict=no"):
        read_rows(rows)
    assert outcomes(rows, "strict=no") == [*SOUND, outcome]
    assert read_rows(rows, strict=False).cutoff == day("2021-06-30")
    assert reading(rows).account.read == 5


@pytest.mark.parametrize(
    ("cells", "outcome"),
    [
        ([START, None, None, None], ("set aside: never followed up", "")),
        ([START, None, STOP, "other"], ("other", 3)),
        ([START, STOP, SEEN, "other"], ("other", 7)),  # a stop counts, though after the last visit
        ([START, START, START, "other"], ("other", 1)),
        ([START, SEEN, None, "moved away"], ("lost", 7)),
        ([START, SEEN, STOP, "died"], ("lost", 3)),
        *(
            ([START, SEEN, zero, None], ("user", 7))
            for zero in (0, "00/01/1900", "1/0/1900", "0000-00-00", "00:00:00")
        ),
        ([START, SEEN, " - ", "N/A"], ("user", 7)),
        ([START, SEEN, "ongoing", "none"], ("user", 7)),
        ([START, SEEN, "March 2020", "other"], ("other", 3)),
        ([day("2020-01-20"), SEEN, "March 2020", "other"], ("other", 2)),
        ([day("2020-01-20"), SEEN, "Jan 2020", "other"], ("other", 1)),
        ([day("2020-01-20"), SEEN, "March 2020", "pregnant"], ("pregnancy", 3)),
    ],
)
def test_rows_that_are_no_problem(cells, outcome):
    assert outcomes(register(["e", "IUD", *cells]))[-1] == outcome


def test_the_cutoff():
    assert CLASSIFY(register(), cutoff="2020-04-24")[1:] == [
        ["user", day("2020-04-24"), 4],
        ["user", day("2020-04-24"), 3],
        ["user", day("2020-04-24"), 1],
        ["set aside: started after the cutoff", "", ""],
    ]
    assert outcomes(register(), "cutoff=2020-05-19")[1] == ("pregnancy", 3)
    assert outcomes(register(), "cutoff=2030-01-01") == SOUND


def test_with_no_last_seen_column_users_run_to_the_cutoff_of_the_whole_data():
    rows = [[cell for index, cell in enumerate(row) if index != 3] for row in register()]
    assert outcomes(rows, where="method=Pill") == [("change", 2), ("user", 1)]
    assert outcomes(rows, "cutoff=2021-06-30")[3] == ("user", 15)


def test_dates_under_an_unknown_heading_could_be_last_seen():
    rows = [["id", "method", "start", "Came by", "stop", "reason"], *register()[1:]]
    with refused(advising="column.last_seen=Came by"):
        read_rows(rows)
    assert outcomes(rows, "column.last_seen=Came by") == SOUND
    rows[0][3] = "Next appointment"
    assert not faults(rows)


def test_a_register_with_no_stop_column_is_read_when_it_is_said_so():
    rows = [[cell for index, cell in enumerate(row) if index != 4] for row in register()]
    with refused("no-column", "role-stop", advising="column.stop=none"):
        read_rows(rows)
    assert outcomes(rows, "column.stop=none") == SOUND


def test_a_status_column_speaks_where_the_reason_is_blank():
    states = ["Status", "Married", "Discontinued", "Discontinued", "Lost to follow-up"]
    rows = [[*row, state] for row, state in zip(register(), states, strict=True)]
    assert outcomes(rows) == [*SOUND[:3], ("lost", 8)]


def test_the_last_period_puts_conception_14_days_later():
    rows = [[*HEADINGS, "LMP before pregnancy"], [*register()[2], day("2020-03-06")], [*register()[1], None]]
    assert CLASSIFY(rows)[1] == ["pregnancy", day("2020-03-20"), 2]
    rows[0][-1] = "LMP"  # at admission, in most registers
    assert CLASSIFY(rows)[1] == ["pregnancy", day("2020-05-19"), 3]


def test_body_weight_is_never_taken_for_a_weight():
    def weighed(heading, weights):
        return [[*row, cell] for row, cell in zip(register(), [heading, *weights], strict=True)]

    with refused("maybe-body-weight"):
        read_rows(weighed("Weight", [55, 61, 72, 58]))
    assert read_rows(weighed("Weight", [55, 61, 72, 58]), "column.weight=none").counts().women == 4
    assert read_rows(weighed("Weight", [55, 61, 72, 58]), "column.weight=Weight").counts().women == 246
    assert read_rows(weighed("Weight (kg)", [55, 61, 72, 58])).counts().women == 4
    assert read_rows(weighed("Weight", [1, 2, 0.5, 3])).counts().women == 6.5


def test_many_lost_or_never_followed_give_a_warning():
    unseen = ["e", "IUD", START, None, None, None]
    assert reading(register(unseen)).warnings[0] == saying("many-lost", share=0.2)
    many = [[f"n{number}", *register()[1][1:]] for number in range(15)]
    assert not reading(register(unseen, *many)).warnings


def test_repeated_ids_are_remarked_on():
    again = register(["B", "Pill", day("2021-01-01"), day("2021-03-01"), None, None])
    assert reading(again).warnings[0] == saying("repeated-ids", rows="6")
    assert faults(register(register()[2])) == [((6,), "id", saying("row-twice"))]
    at_once = register(["a", "Pill", day("2020-06-01"), day("2021-03-01"), None, None])
    assert faults(at_once) == [((6,), "id", saying("use-overlaps"))]


def test_two_clinics_may_use_the_same_ids():
    rows = [[*HEADINGS, "Clinic"], [*register()[1], "North"], [*register()[1], "South"]]
    assert not faults(rows)


def test_a_log_is_never_taken_for_a_register():
    visits = [
        [woman, "Pill", START, START + timedelta(84 * n), None, None] for woman in "ab" for n in range(1, 5)
    ]
    with refused("register-like-a-log"):
        read_rows([HEADINGS, *visits], strict=False)


def test_a_date_in_the_future_is_pointed_out():
    next_year = date.today() + timedelta(365)
    rows = [HEADINGS, ["a", "IUD", date.today(), next_year, None, None]]
    assert reading(rows).warnings[0] == saying("cutoff-in-future")


def test_like_problems_are_grouped_under_their_true_rows():
    broken = [[f"n{number}", "IUD", f"sometime {number}", SEEN, None, None] for number in range(9)]
    (problem,) = reading([["A title"], [], *register(*broken)]).problems
    assert problem.rows == tuple(range(8, 17))
    assert problem.sentence() == saying("not-a-date", rows="8-16", heading="start")


def with_column(heading, *cells, rows=None):
    return [[*row, cell] for row, cell in zip(rows or register(), [heading, *cells], strict=True)]


def test_reasons_under_an_unknown_heading_beside_a_status():
    rows = [row[:5] for row in register()]
    rows = with_column("Status", "Active", "Removed", "Removed", "Active", rows=rows)
    rows = with_column("How so", None, "pregnant", "changed method", None, rows=rows)
    assert faults(rows) == [((), "How so", saying("could-be-reasons"))]
    assert outcomes(rows, "column.reason=How so") == SOUND


def test_an_exact_status_outranks_a_vague_reason():
    rows = with_column(
        "Outcome",
        None,
        None,
        None,
        None,
        "pregnant",
        rows=register(["e", "IUD", START, SEEN, STOP, "removed"]),
    )
    assert outcomes(rows)[-1] == ("pregnancy", 3)


def test_a_second_column_of_stop_dates():
    rows = with_column("Expulsion date", None, day("2020-05-19"), None, day("2020-06-01"))
    assert faults(rows) == [((), "Expulsion date", saying("could-be-stops"))]
    assert not faults(rows, "column.stop=stop")


def test_serial_numbers_could_be_the_dates_last_seen():
    rows = with_column("Came by", 44377, 43970, 43951, 44178, rows=[row[:3] + row[4:] for row in register()])
    assert faults(rows) == [((), "Came by", saying("could-be-last-seen"))]
    rows[0][-1] = "Dernier RDV"
    assert outcomes(rows) == SOUND


def test_a_last_period_after_the_stop_is_a_problem():
    rows = with_column("LMP before pregnancy", None, day("2020-12-01"), None, None)
    assert faults(rows) == [((3,), "LMP before pregnancy", saying("conceived-after-stop"))]
