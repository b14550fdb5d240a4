from datetime import date, timedelta
from random import Random

import pytest

from tests.registers import faults, reading
from tests.said import refused, saying
from xl_usefx import read_files, read_rows
from xl_usefx.functions import CLASSIFY, TALLY

FIRST = date(2022, 1, 1)
HEADINGS = ["id", "visit_date", "method", "reason", "quantity"]


def log(*visits):
    """Her visits, each as days after the first, method, reason and quantity."""
    return [HEADINGS, *(["a", FIRST + timedelta(days), *rest] for days, *rest in visits)]


def episodes(rows, cutoff=400, settings=None):
    """Each episode's status, and its end in days after the first visit."""
    result = CLASSIFY(rows, None, settings, cutoff=FIRST + timedelta(cutoff))[1:]
    return [(status, (end - FIRST).days) for status, end, _ in result if end]


@pytest.mark.parametrize(
    ("visits", "cutoff", "expected"),
    [
        ([(0, "DMPA"), (119, "Depo")], 200, [("user", 200)]),  # 13 weeks and 4 of grace
        ([(0, "DMPA"), (120, "DMPA")], 200, [("other", 91), ("user", 200)]),
        ([(0, "NET-EN"), (70, "NET-EN")], 100, [("user", 100)]),  # 8 weeks and 2
        ([(0, "NET-EN"), (71, "NET-EN")], 100, [("other", 56), ("user", 100)]),
        ([(0, "DMPA")], 119, [("user", 119)]),
        ([(0, "DMPA")], 120, [("other", 91)]),
        ([(0, "DMPA"), (90, "DMPA"), (180, "DMPA")], 100, [("user", 100)]),
        ([(0, "DMPA"), (80, "IUD"), (300, "IUD")], 400, [("change", 80), ("user", 400)]),
        ([(0, "IUD"), (300, "IUD", "removal")], 400, [("other", 300)]),
        ([(0, "IUD"), (300, None, "pregnant")], 250, [("user", 250)]),
        ([(0, "IUD"), (50, "none")], 400, [("other", 50)]),
        ([(0, "IUD"), (50, None), (300, None, "moved")], 400, [("lost", 50)]),
        ([(0, "IUD"), (50, "Pill", "bleeding", 1)], 400, [("side_effects", 50), ("other", 78)]),
        ([(0, "IUD"), (50, "IUD"), (50, "IUD", "expelled")], 400, [("user", 400)]),  # reinserted
        ([(0, "Pill", None, 3), (60, "Pill", None, 3)], 400, [("other", 168)]),  # leftovers are used first
        ([(0, "Pill", None, 1), (200, None, "wants a baby")], 400, [("planning", 28)]),
        ([(0, "Condoms"), (0, "DMPA"), (40, "Condoms"), (91, "DMPA")], 150, [("user", 150)]),
    ],
)
def test_spells(visits, cutoff, expected):
    assert episodes(log(*visits), cutoff) == expected


def test_the_two_bounds_for_overdue_women():
    assert episodes(log((0, "DMPA")), settings="overdue=lost") == [("lost", 91)]
    assert episodes(log((0, "DMPA")), settings="overdue=stopped") == [("other", 91)]


def test_a_clinic_can_change_each_assumption_and_add_methods():
    assert episodes(log((0, "DMPA")), 150, "cover.depo=100; grace.dmpa=49") == [("other", 100)]
    assert episodes(log((0, "Pill")), 400, "quantity.pill=2") == [("other", 56)]
    assert episodes(log((0, 7)), 400, "method.7=dmpa") == [("other", 91)]
    assert episodes(log((0, "Beads"), (300, "Beads")), 400, "cover.beads=lasting") == [("user", 300)]
    assert ("Assumed", "dmpa: 91 days a dose, and she may be 28 days late") in reading(log((0, "DMPA"))).facts


def test_order_and_duplicates_do_not_matter():
    chance = Random(5)
    visits = [
        [
            woman,
            FIRST + timedelta(days),
            chance.choice(["DMPA", "Pill", "IUD"]),
            chance.choice([None] * 5 + ["pain"]),
        ]
        for woman in range(40)
        for days in chance.sample(range(600), 5)
    ]
    messy = chance.sample(visits + visits[:30], 230)
    assert TALLY([HEADINGS, *messy]) == TALLY([HEADINGS, *visits])
    account = reading([HEADINGS, *messy]).account
    assert (account.read, account.set_aside["duplicates"]) == (230, 30)


def test_faults():
    rows = log((0, "DMPA"), (0, "IUD"), (30, "Depoo"), (60, "DMPA", "BP check"))
    rows += [[None, FIRST, "Pill"], ["b", "March 2022", "Pill"]]
    assert [(rows, fault) for rows, _, fault in faults(rows)] == [
        ((3,), saying("second-method")),
        ((4,), saying("method-unknown")),
        ((5,), saying("unknown-word")),
        ((6,), saying("visit-no-id")),
        ((7,), saying("visit-no-day")),
    ]


def test_a_removal_with_no_insertion_begins_nothing():
    rows = [*log((0, "DMPA")), ["b", FIRST, "Implant", "removal"]]
    assert reading(rows).account.set_aside == {"not new acceptors": 1}


def test_a_log_that_repeats_the_start_date_is_still_a_log():
    rows = [[*row[:3], "Start date" if row is HEADINGS else FIRST] for row in log((0, "DMPA"), (90, "DMPA"))]
    assert read_rows(rows).kind == "visits"


def test_a_register_with_no_stop_column_is_not_taken_for_a_log():
    with refused(advising="kind=visits"):
        read_rows([["id", "date", "method"], ["a", FIRST, "IUD"], ["b", FIRST, "IUD"]])


def test_one_id_in_two_files_is_asked_about(tmp_path):
    paths = [tmp_path / "one.csv", tmp_path / "two.csv"]
    for path, visit in zip(paths, ("2022-01-01", "2022-04-01"), strict=True):
        path.write_text(f"id,visit_date,method\n1,{visit},DMPA\n")
    with refused(advising="ids=shared"):
        read_files(paths)
    assert read_files(paths, ids="shared").counts().women == 1
    assert read_files(paths, ids="separate").counts().women == 2


def test_ids_that_a_spreadsheet_has_rounded_are_not_one_woman():
    rows = [*log((0, "DMPA")), ["1.23457E+11", FIRST, "Pill"], ["1.23457E+11", FIRST, "IUD"]]
    assert faults(rows) == [((3, 4), "id", saying("visit-no-id"))]


def test_a_complaint_is_no_stop_where_she_goes_on():
    assert episodes(log((0, "IUD"), (30, "IUD", "pain"), (300, "IUD", "check up"))) == [("user", 400)]
    assert episodes(log((0, "IUD"), (30, "IUD", "pain"))) == [("side_effects", 30)]


@pytest.mark.parametrize("heading", ["No. of cycles", "Cycles", "Nombre de plaquettes", "Qté"])
def test_headings_of_the_reason_and_the_quantity(heading):
    rows = log((0, "Pill", "New", 13), (360, "Pill", "Discontinued"))
    rows[0] = ["id", "visit date", "method", "Visit type", heading]
    assert episodes(rows) == [("other", 360)]


def test_columns_that_are_not_understood_are_pointed_out():
    rows = log((0, "Pill", "New", 13), (60, "Pill", "Discontinued"))
    rows[0] = ["id", "visit date", "method", "Done", "Given"]
    assert faults(rows) == [((), "Done", saying("could-be-reasons"))]
    assert reading(rows).warnings[0] == saying("quantity-assumed")
