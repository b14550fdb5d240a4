import pytest

from tests.registers import faults, outcomes, reading
from tests.said import refused, saying
from xl_usefx import read_files, read_rows
from xl_usefx.functions import CONTINUATION, NETRATE, TALLY

COUNTS = [["Month", "Users", "Pregnancies", "Cost"], [1, 2, 1, 1], [2, 2, 1, None], [3, 2, "-", 1]]
TALLIED = [["month", "user", "pregnancy", "Cost (own)"], [1, 2, 1, 1], [2, 2, 1, 0], [3, 2, 0, 1]]


def test_month_0():
    rows = [["month", "status"], [0, "pregnancy"], [1, "user"], [2, "user"]]
    with refused(rows="2", advising="months=completed"):
        read_rows(rows)
    assert outcomes(rows, "months=completed") == [("pregnancy", 1), ("user", 2), ("user", 3)]
    assert outcomes(rows, "exposure=whole") == [
        (saying("set-aside-as", "in-month-0"), ""),
        ("user", 1),
        ("user", 2),
    ]


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ([2.5, "user", 0, 1], "month-not-whole"),
        ([10**9, "user", 0, 1], "month-past-limit"),
        ([-1, "user", 0, 1], "negative-number"),
        (["12+", "user", 0, 1], "not-a-number"),
        ([None, "user", 0, 1], "no-month"),
        ([3, None, 0, 1], "no-status"),
        ([3, "user", 3, 1], "enters-too-late"),
        ([3, "user", 0, None], "weight-blank"),
        ([3, "user", 0, "#DIV/0!"], "error-cell"),
    ],
)
def test_faults_in_durations(row, fault):
    rows = [["month", "status", "entry", "weight"], [4, "user", None, 1], row]
    assert [(rows, text) for rows, _, text in faults(rows)] == [((3,), saying(fault))]
    assert reading(rows).account.left_out == 1


def test_codes_are_never_guessed():
    rows = [["month", "status"], [3, 0], [2, 1], [5, "01"]]
    with refused(advising="reason.0=other"):
        read_rows(rows, strict=False)
    assert outcomes(rows, "reason.0=user; reason.1=pregnancy") == [
        ("user", 3),
        ("pregnancy", 2),
        ("pregnancy", 5),
    ]


def test_a_column_of_frequencies_counts():
    assert TALLY([["month", "status", "count"], [1, "user", 7], [1, "pregnancy", 2]])[1] == [1, 7, 2]


def test_decimal_marks_are_settled_for_the_table():
    def women(*weights, **settings):
        rows = [["month", "status", "weight"], *([1, "user", weight] for weight in weights)]
        return read_rows(rows, **settings).counts().women

    assert women("1,250", "0,5") == 1.75
    assert women("1,250", "0.5") == 1250.5
    assert women("1.250,5") == 1250.5
    assert women("1,250", decimal="point") == 1250
    for doubtful in (["1,250"], ["0,5", "0.5"]):
        with refused(advising=["decimal=point", "decimal=comma"]):
            women(*doubtful)


def test_an_unknown_heading_is_a_reason_of_that_name():
    assert TALLY(COUNTS) == TALLIED
    assert NETRATE(COUNTS, "cost", 1) == pytest.approx(100 / 9)


def test_totals_are_checked_and_not_counted():
    rows = [[*row, total] for row, total in zip(COUNTS, ["Total", 4, 3, 3], strict=True)] + [
        ["Total", 6, 2, 2, 10]
    ]
    assert TALLY(rows) == TALLIED
    rows[2][4], rows[4][1] = 4, 7
    assert faults(rows) == [
        ((3,), "Total", saying("row-total-wrong")),
        ((5,), "Users", saying("column-total-wrong", added=6.0)),
    ]


@pytest.mark.parametrize("heading", ["At risk", "N", "Women entering", "Rate %", "Year"])
def test_other_numbers_beside_the_counts_are_not_women(heading):
    rows = [["month", heading, "users", "other"], [1, 10, 2, 1], [2, 7, 2, 1], [3, 4, 1, 1], [4, 2, 1, 1]]
    assert read_rows(rows).counts().women == 10


@pytest.mark.parametrize("heading", ["At risk", "N", "Exposed"])
def test_the_women_at_risk_are_not_the_women_who_leave(heading):
    rows = [["month", heading, "pregnancies"], [1, 100, 3], [2, 90, 2], [3, 70, 0], [4, 66, 1]]
    with refused("running-number", stated=100.0):
        read_rows(rows, strict=False)
    assert read_rows(rows, reason={heading: "user"}).counts().women == 332


@pytest.mark.parametrize(
    ("cell", "fault"), [(-1, "negative-number"), ("two", "not-a-number"), ("#REF!", "error-cell")]
)
def test_faults_in_counts(cell, fault):
    with refused(fault, rows="5", heading="Pregnancies"):
        read_rows([*COUNTS, [4, 1, cell, 0]])


def test_counts_of_several_clinics_add_up_and_can_be_chosen():
    rows = [["Clinic", *COUNTS[0]], *([clinic, *row] for clinic in ("North", "South") for row in COUNTS[1:])]
    assert TALLY(rows)[1] == [1, 4, 2, 2]
    assert TALLY(rows, "clinic=south") == TALLIED


def test_a_tally_is_data_even_with_late_entry_weights_and_own_reasons():
    rows = [
        ["month", "status", "entry", "weight"],
        [3, "bleeding", 1, 1.5],
        [2, "lost", 0, 2],
        [4, "user", 0, 1],
    ]
    tally = TALLY(rows, settings="reason.bleeding=own")
    assert tally[0] == ["month", "user", "lost", "bleeding (own)", "late_entrants"]
    assert NETRATE(tally, "bleeding", 3) == pytest.approx(60)
    assert TALLY(tally) == tally


def test_more_late_entrants_than_women_are_refused():
    with refused("too-many-late"):
        CONTINUATION([["month", "user", "late_entrants"], [1, 5, 0], [2, 1, 3]], 1)


def test_too_many_reasons_are_refused():
    with refused("too-many-reasons", most=50):
        read_rows([["month", "user", *(f"why{letter}" for letter in range(51))], [1] * 53])


def test_months_with_their_unit():
    assert outcomes([["month", "status"], ["3 months", "user"], ["Mes 4", "other"]]) == [
        ("user", 3),
        ("other", 4),
    ]


def test_a_row_that_numbers_the_columns_is_no_month():
    assert (
        TALLY([COUNTS[0], [1, 2, 3, 4], *COUNTS[1:]])
        == TALLY([COUNTS[0], list("ABCD"), *COUNTS[1:]])
        == TALLIED
    )
    assert TALLY([COUNTS[0], [1, 2, 3, 4], *COUNTS[2:]])[1] == [1, 2, 3, 4]


def test_repeated_ids_in_durations_are_remarked_on():
    rows = [["id", "month", "status"], ["a", 3, "user"], ["b", 3, "user"], ["a", 3, "user"]]
    assert reading(rows).warnings[0] == saying("repeated-ids", rows="4")


def test_a_decimal_comma_that_splits_a_cell(tmp_path):
    (tmp_path / "split.csv").write_text("month,status,weight\n5,user,1\n5,user,1,25\n")
    with refused("split-number", row=3):
        read_files(tmp_path / "split.csv", strict=False)


def test_row_numbers_and_body_weights_are_not_numbers_of_women():
    def women(heading, *numbers):
        return read_rows([[heading, "Mois", "Statut"], *([n, 3, "en cours"] for n in numbers)]).counts().women

    assert women("N°", 1, 2, 3) == 3
    for heading, numbers, code in (
        ("N", (7, 2, 5), "maybe-her-number"),
        ("Weight", (90, 55, 60), "maybe-body-weight"),
    ):
        with refused(code):
            women(heading, *numbers)


def test_a_running_balance_is_not_the_women_last_seen():
    with refused("running-number"):
        read_rows(
            [["Month", "Pregnancy", "Continuing users"], [1, 10, 90], [2, 10, 80], [3, 10, 70]], strict=False
        )
    at_risk = [["Month", "At risk", "Pregnancy", "Lost"], [1, 100, 1, 4], [2, 95, 1, 4], [3, 90, 2, 88]]
    assert read_rows(at_risk).counts().women == 100


def test_a_subtotal_of_the_terminations_is_no_further_reason():
    rows = [["Month", "Pregnancy", "Expulsion", "Discontinued", "Users"], [1, 1, 2, 3, 0], [2, 1, 2, 3, 94]]
    assert read_rows(rows).counts().women == 100


def test_headings_of_counts():
    rows = [["Month", "Number of pregnancies", "No. continuing", "Lost to FU"], [1, 1, 2, 3]]
    assert TALLY(rows) == [["month", "user", "lost", "pregnancy"], [1, 2, 3, 1]]
    with refused("women-missing", heading="New acceptors", stated=5.0, counted=1.0):
        read_rows([["Month", "Pregnancy", "New acceptors"], [1, 1, 5]])
    assert reading(COUNTS).warnings[0] == saying("own-reason-column")
    two_rows = [
        ["Month", "Pregnancy", "Removals", None, "Users"],
        [None, None, "Medical", "Personal"],
        [1, 1, 2, 1, 9],
    ]
    assert TALLY(two_rows) == [
        ["month", "user", "pregnancy", "side_effects", "Personal (own)"],
        [1, 9, 1, 2, 1],
    ]


def test_a_month_of_the_year_does_not_make_a_register_durations():
    with refused("role-stop", advising="kind=durations"):
        read_rows(
            [["Month", "Insertion date", "Over", "Reason"], [1, "2023-01-15", "2023-12-20", "pregnancy"]]
        )
