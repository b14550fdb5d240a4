"""The likely figure in the clinic template, beside the one that the commands give."""

from datetime import date, timedelta
from io import BytesIO
from math import isnan
from random import Random
from zipfile import ZipFile

import pytest

from tests.workbooks.templates.books import (
    REGISTER_HEADINGS,
    SILENT_CLINICS,
    assert_same_values,
    named,
    near,
    silent_rows,
    values_of,
)
from tests.workbooks.templates.clinic.test_clinic import messy_rows, typed
from xl_usefx import read_files, read_rows
from xl_usefx.study.likely import likely_of
from xl_usefx.workbooks.templates.names import template_bytes

pytestmark = pytest.mark.usefixtures("short_register")

CASES = [None, "ordinary", "likely", "at most", "range"]


def assert_is_the_likely_figure(book, study):
    columns = [named(book, f"likely_{name}") for name in ("case", "figure", "lower", "upper", "here")]
    for month, (case, *figures) in enumerate(zip(*columns, strict=True), 1):
        found = likely_of(study, month)
        assert CASES[int(case)] == (found.case if found.known else None), month
        expected = [found.figure, found.lower, found.upper, found.here if found.has_figure else found.figure]
        assert [each if each != "" else None for each in figures] == near(
            [None if isnan(each) else 100 * each for each in expected]
        ), month


def study_of(rows, **chosen):
    return read_rows(rows, strict="no", cohort="yes", **chosen)


@pytest.fixture(scope="module")
def contents():
    return {name: typed(rows[1:], months=14, **chosen) for name, (rows, chosen, _) in SILENT_CLINICS.items()}


@pytest.fixture(scope="module")
def books(contents):
    return {name: values_of(content) for name, content in contents.items()}


def test_a_spreadsheet_gives_the_stored_values(contents, books, recalculated):
    for name, book in recalculated({name: contents[name] for name in ("a mix", "no removals")}).items():
        assert_same_values(books[name], book)


@pytest.mark.slow
@pytest.mark.parametrize("name", SILENT_CLINICS)
def test_each_case_in_each_month(books, name):
    rows, chosen, case = SILENT_CLINICS[name]
    assert CASES[int(named(books[name], "lead_case")[0])] == case
    assert_is_the_likely_figure(books[name], study_of(rows, **chosen))


def test_four_women_by_hand():
    """Two of four lapse in month 4. With 4.25 years of use, 30 in 100 a year could explain three lapses in four."""
    start, cutoff = date(2020, 1, 1), date(2021, 12, 20)
    rows = [
        [f"MADE-UP-{n}", "DMPA", start, seen, None, None]
        for n, seen in enumerate([start, start, cutoff, cutoff])
    ]
    book = values_of(typed(rows, months=4))
    top = 0.356675 * (2 * 3.5 + 2 * 22.5) / 12 / 2
    assert named(book, "likely_figure")[3] == pytest.approx(100 * (1 - (1 - top / 2) * 2 / 4))
    assert named(book, "likely_here")[3] == 50


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_seeded_registers(seed):
    chance = Random(seed)
    methods = chance.sample(
        ["DMPA", "Pill", "Condom", "IUD", "Implanon", "LAM", "Vasectomy", "Beads", None], 3
    )
    shares = (chance.choice([0.03, 0.4, 0.9]) for _ in range(2))
    rows = silent_rows(seed, chance.choice([12, 40, 95]), methods, *shares, days=chance.choice([500, 1500]))
    chosen = chance.choice([{}, {"cutoff": date(2021, 2, 28)}, {"out_of_sight": 2}])
    assert_is_the_likely_figure(values_of(typed(rows[1:], months=40, **chosen)), study_of(rows, **chosen))


@pytest.mark.slow
def test_rows_with_every_mistake():
    study = study_of([REGISTER_HEADINGS, *messy_rows()])
    assert_is_the_likely_figure(values_of(typed(messy_rows())), study)


@pytest.mark.slow
def test_the_allowance_can_be_changed_and_the_commands_read_it(tmp_path):
    study = study_of(SILENT_CLINICS["a mix"][0], elsewhere=10, **{"elsewhere.pill": 50})
    (tmp_path / "clinic.xlsx").write_bytes(content := template_bytes("clinic", 12, study))
    assert_is_the_likely_figure(values_of(content), study)
    assert read_files(tmp_path / "clinic.xlsx", strict="no").settings.elsewhere == {"": 10, "pill": 50}


@pytest.mark.slow
@pytest.mark.parametrize("share", [101.0, "some"])
def test_an_allowance_that_is_no_share_stops_the_rates(share):
    book = values_of(typed(SILENT_CLINICS["supplies"][0][1:], {"elsewhere_chosen": share}, months=6))
    assert named(book, "elsewhere_wrong") + named(book, "last_month") + named(book, "lead_month") == [1, 0, 0]


@pytest.mark.slow
def test_it_leads_each_sheet_and_the_chart(books):
    book, (rows, _, _) = books["supplies"], SILENT_CLINICS["supplies"]
    found = likely_of(study_of(rows))
    for sheet in ("Start", "Results", "Charts"):
        said = [
            int(word.strip("()."))
            for word in book[sheet]["A3"].value.split()
            if word.strip("().").isdecimal()
        ]
        assert said == [
            100,
            round(100 * found.figure),
            12,
            round(100 * found.lower),
            round(100 * found.upper),
        ]
    assert " 30 " in book["Start"]["A4"].value
    assert [cell.value for cell in book["Chart points"]["B"][2:16]] == near(list(100 * found.curve.rate[:14]))


@pytest.mark.slow
def test_a_well_followed_clinic_sees_its_ordinary_rate_and_no_more(books):
    book = books["well followed"]
    assert f" {100 * named(book, 'col_CC')[11]:.0f} " in book["Results"]["A3"].value
    assert not any(book[sheet]["A4"].value for sheet in ("Start", "Charts"))
    assert sum(str(row[0]).startswith("Of 100") for row in book["Results"].values) == 1


def test_the_charts_hold_their_values_for_viewers_that_do_not_calculate():
    start = date(2020, 1, 1)
    rows = [["MADE-UP-1", "IUD", start, None, start, "Pregnancy"]]
    rows += [[f"MADE-UP-{n}", "IUD", start, start + timedelta(40), None, None] for n in range(2, 9)]
    with ZipFile(BytesIO(typed(rows, months=2))) as archive:
        assert [
            f"<v>{rate}</v>" in archive.read(f"xl/charts/chart{n}.xml").decode()
            for n, rate in ((1, 87.5), (2, 12.5))
        ] == [True, True]


def test_the_chosen_method_takes_its_other_spellings():
    rows = [
        [f"MADE-UP-{n}", word, date(2020, 1, 1), date(2020, 2, 1), None, None]
        for n, word in enumerate(["DMPA", "depo", "DMPA-SC", "Pill"])
    ]
    book = values_of(typed(rows, {"method_chosen": "DMPA"}, months=2))
    assert (
        named(book, "rows_in_table")
        == [len(study_of([REGISTER_HEADINGS, *rows]).where("method=DMPA").chosen)]
        == [2]
    )
