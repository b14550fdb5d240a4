"""Every shape gives the plain register's answer, accounts for its rows, and names its own cells."""

import csv
from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

import pytest

from tests.reading.tables.shapes import written
from tests.reading.tables.shapes.written import CUTOFF, SHAPES, cohort, saved
from tests.said import refused, saying
from xl_usefx import read_files, read_rows
from xl_usefx.functions import CLASSIFY
from xl_usefx.reading.grid.cells import grid_of
from xl_usefx.study.sources import examine_books

FIELD = Path(__file__).parents[3] / "field"
DEVICES, SUPPLIES = ("IUD", "Jadelle"), ("DMPA", "Pill")


def read(sheets, **given):
    grids = [replace(grid_of(rows), file="made-up.xlsx", sheet=name) for name, rows in sheets.items()]
    return examine_books([grids], given)


def tally(study):
    counts = study.counts()
    cells = ((month, status) for month in range(counts.months) for status in range(len(counts.statuses)))
    return +Counter({(m + 1, counts.statuses[s]): counts.leaving[m, s] for m, s in cells})


def at_a_year(study):
    return 100 * study.life_table().continuation().at(12).rate


def places(study):
    return [
        (problem.place.partition("sheet ")[2], problem.rows, problem.column)
        for problem in study.reading.problems
    ]


@pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: shape.__name__)
@pytest.mark.parametrize(("seed", "methods"), [(1, DEVICES), (2, SUPPLIES), (3, ("DMPA", "IUD"))])
def test_one_cohort_in_every_shape_gives_one_answer(shape, seed, methods):
    women = cohort(seed, methods)
    plain, sheets = read(written.register(women)), shape(women)
    study = read(sheets, cutoff=CUTOFF).checked()
    stops = Counter(woman.reason for woman in women if woman.stop)
    assert study.counts().stopping("pregnancy").sum() == stops["Pregnant"] > 0
    assert at_a_year(study) == pytest.approx(at_a_year(plain), abs=0.0 if study.kind == "register" else 1e-9)
    assert tally(study) == tally(plain)
    assert study.women == len(women)
    header_rows = 2 if shape is written.numbered_under_a_merged_heading else 1
    assert study.reading.account.read == sum(len(rows) - header_rows for rows in sheets.values())
    for heading in ("method", "Age"):
        assert [tally(each) for each in study.by(heading).values()] == [
            tally(each) for each in plain.by(heading).values()
        ]


@pytest.mark.parametrize(
    ("name", "cutoff", "expected"),
    [
        ("rejected-rows.csv", None, 60),
        ("linked-tables.xlsx", None, 60),
        ("joined-rows.csv", "2023-05-31", 60),
        ("wide-visits.xlsx", "2023-05-31", 60),
        ("method-columns.csv", "2024-03-31", 60),
        ("start-per-method.csv", None, 60),
        ("redcap-visits.csv", None, 60),
        ("dhis2-long.csv", None, 75),
    ],
)
def test_registers_as_they_are_kept(name, cutoff, expected):
    assert at_a_year(read_files(FIELD / name, cutoff=cutoff)) == pytest.approx(expected)


def test_the_who_trial_as_it_was_kept(real):
    study = read_files(real / "who-iud-trial-tables.xlsx", strict=False)
    assert at_a_year(study) == pytest.approx(84.613361, abs=1e-6)
    assert (study.reading.account.read, study.women) == (918 + 4235 + 398, 871)


def test_linked_tables_can_be_files_each_with_its_own_way_of_writing_dates(tmp_path):
    women = cohort(4, DEVICES)
    for (name, rows), form in zip(
        written.linked(women).items(), ("%m/%d/%Y", "%d/%m/%Y", "%Y-%m-%d"), strict=True
    ):
        with (tmp_path / f"{name}.csv").open("w", newline="") as file:
            csv.writer(file).writerows(
                [format(c, form) if isinstance(c, date) else c for c in row] for row in rows
            )
    assert tally(read_files(sorted(tmp_path.iterdir()))) == tally(read(written.register(women)))


def test_two_clinics_with_the_same_ids_are_each_joined_on_their_own(tmp_path):
    clinics = [cohort(seed, DEVICES, 15) for seed in (5, 6)]
    paths = [saved(written.linked(women), tmp_path / f"{n}.xlsx") for n, women in enumerate(clinics)]
    one, other = (tally(read(written.register(women), cutoff=CUTOFF)) for women in clinics)
    assert tally(read_files(paths)) == one + other


def test_a_row_for_each_client_with_all_visits_on_time():
    headings = ["ID", "Method", "Visit date", "2nd visit", "3rd visit", "4th visit", "5th visit"]
    rows = [
        [n, "DMPA", *(date(2023, 1, 1 + n) + timedelta(91 * dose) for dose in range(5))] for n in range(20)
    ]
    assert at_a_year(read_rows([headings, *rows])) == 100
    without_method = [[row[0], *row[2:]] for row in [headings, *rows]]
    with refused(advising="method.all=DMPA"):
        read_rows(without_method)
    assert at_a_year(read_rows(without_method, "method.all=DMPA")) == 100


def test_numbers_under_a_method_are_quantities_where_any_is_over_one():
    rows = [["ID", "Visit date", "COC", "Depo"], [1, date(2023, 1, 1), 1, 0], [2, date(2023, 1, 1), 6, 0]]
    ends = [end for _, end, _ in CLASSIFY(rows, cutoff="2024-01-01")[1:]]
    assert [(end - date(2023, 1, 1)).days for end in ends] == [28, 168]


def test_a_woman_with_a_start_under_each_method_has_two_episodes():
    days = [date(2023, 1, 10), date(2023, 3, 15), date(2023, 4, 1), None]
    headings = ["IUD inserted", "IUD removed", "Implant inserted", "Implant removed"]
    rows = [
        [*headings, "IUD removal reason", "Implant removal reason", "Last seen"],
        [*days, "pain", None, date(2023, 9, 9)],
    ]
    study = read_rows(rows)
    assert (tally(study), study.women) == ({(3, "side_effects"): 1, (6, "user"): 1}, 1)


@pytest.mark.parametrize(
    ("shape", "row", "column", "place"),
    [
        (written.column_a_visit, 3, 5, ('"Data"', (4,), "Visit 2")),
        (written.start_and_stop_a_method, 2, 3, ('"Data"', (3,), "Jadelle start date")),
        (written.register_with_a_row_a_value, 3, 2, ('"Data"', (4,), "value")),
        (written.merged, 2, 6, ('"Data"', (3,), "Visit date")),
    ],
)
def test_a_problem_names_the_users_own_cell(shape, row, column, place):
    sheets = shape(cohort(1, DEVICES))
    sheets["Data"][row][column] = "31/02/2023"
    assert places(read(sheets)) == [place]


def linked(admissions=(), visits=(), removals=()):
    day = date.fromisoformat
    return read(
        {
            "In": [
                ["id", "Date of insertion"],
                ["a", day("2023-01-10")],
                ["b", day("2023-02-10")],
                *admissions,
            ],
            "Back": [["id", "Date of visit"], ["a", day("2024-03-01")], ["b", day("2023-04-01")], *visits],
            "Out": [["id", "Date of removal", "Reason"], ["B", day("2023-05-15"), "pain"], *removals],
        }
    )


SOUND = {(14, "user"): 1, (4, "side_effects"): 1}


@pytest.mark.parametrize(
    ("more", "expected", "remedy", "counts"),
    [
        (
            {"removals": [["z", date(2023, 6, 1), "pain"]]},
            [('"Out"', (3,), "id")],
            saying("add-admission"),
            SOUND,
        ),
        ({"visits": [["z", date(2023, 6, 1)]]}, [('"Back"', (4,), "id")], saying("add-admission"), SOUND),
        (
            {"admissions": [["a", date(2023, 1, 10)]]},
            [('"In"', (4,), "id")],
            saying("correct-id-or-delete"),
            SOUND,
        ),
        (
            {"admissions": [["a", date(2023, 9, 1)]]},
            [('"In"', (4,), "id")],
            saying("correct-id-or-add-removal"),
            None,
        ),
        (
            {"removals": [["a", date(2022, 12, 1), "pain"]]},
            [('"In"', (2,), "id"), ('"Out"', (3,), "Date of removal")],
            saying("correct-date-or-add-insertion"),
            {(4, "side_effects"): 1},
        ),
        (
            {"removals": [["a", date(2023, 3, 1), None]]},
            [('"Out"', (3,), "Reason")],
            saying("type-reason"),
            None,
        ),
        (
            {"removals": [["a", "soon", "pain"]]},
            [('"In"', (2,), "id"), ('"Out"', (3,), "Date of removal")],
            saying("type-a-date"),
            None,
        ),
    ],
)
def test_faults_of_linked_tables(more, expected, remedy, counts):
    study = linked(**more)
    assert places(study) == expected
    assert study.reading.problems[-1].remedy == remedy
    assert counts is None or tally(study) == counts
    assert study.reading.account.read == 6


def test_a_removal_on_the_day_of_a_new_insertion_is_of_the_device_before():
    study = linked(admissions=[["b", date(2023, 5, 15)]], visits=[["b", date(2023, 7, 20)]])
    assert (tally(study.checked()), study.women) == (SOUND | {(3, "user"): 1}, 2)


def test_admissions_and_visits_alone_cannot_tell_who_stopped():
    sheets = written.linked(cohort(1, DEVICES))
    del sheets["Removals"]
    with refused("no-removals"):
        read(sheets)


def test_a_list_of_those_who_stopped_beside_the_whole_register_counts_no_one_twice():
    women = cohort(7, DEVICES)
    sheets = {**written.register(women), "Stopped": written.register([w for w in women if w.stop])["Data"]}
    assert tally(read(sheets).checked()) == tally(read(written.register(women)))
