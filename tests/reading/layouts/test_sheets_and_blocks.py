"""Headers that are missing or change, several tables on a sheet, struck cells and notes."""

import numpy as np
import pytest

from tests.reading.layouts.kept import (
    CUTOFF,
    HEADINGS,
    RIGHT,
    WOMEN,
    cells_of,
    figure,
    found,
    laid_out,
    rows,
    sheet,
    study_of,
)
from xl_usefx.errors import UsefxError

FIRST, LATER = rows(WOMEN[:25]), rows(WOMEN[25:])
FRENCH = ["N° dossier", "Méthode", "Date de pose", "Date de retrait", "Motif du retrait"]


def test_a_plain_register_has_no_layout():
    assert found([["FP register 2022"], [], HEADINGS, *rows(), ["Total", 40]]) == []
    assert figure([HEADINGS, *rows()]) == RIGHT


@pytest.mark.parametrize("top", [[], [[]], [["Register, second year"], []]])
def test_a_later_sheet_with_no_header_continues_the_first(top):
    sheets = sheet([FRENCH, *FIRST], "A"), sheet([*top, *LATER[:7]], "B"), sheet(LATER[7:], "C")
    assert found(*sheets) == ["no_header", "no_header"]
    assert figure(*sheets) == RIGHT
    assert laid_out(*sheets)[0][1].own_rows(np.array([len(top) + 1])) == [len(top)]


@pytest.mark.parametrize(
    "other",
    [
        [["IUD", 20], ["Implant", 20]],
        [["Nurse", "Phone"], ["A", 1], ["B", 2]],
        [[each[2], each[0]] for each in LATER],
    ],
)
def test_another_sort_of_sheet_is_given_no_header(other):
    assert found(sheet([HEADINGS, *FIRST], "A"), sheet(other, "B")) == []


@pytest.mark.parametrize(
    ("full", "short"),
    [
        (HEADINGS, ["No", "Meth", "Date", "Stp", "Rsn"]),
        (HEADINGS, ["Client No.", "Method", "Date started", "D. stop.", "Reas."]),
        (FRENCH, ["N°", "Méth.", "Pose", "Retr.", "Motif"]),
        (["ID", "Method", "Date of insertion", "Date of removal", "Reason"], ["ID", "M", "DOI", "DOR", "R"]),
    ],
)
def test_shortened_headings_are_read_as_on_the_first_sheet(full, short):
    study = study_of(sheet([full, *FIRST], "A"), sheet([short, *LATER], "B"))
    assert (study.women, 100 * study.life_table().continuation().at(12).rate) == (40, pytest.approx(RIGHT))


def test_a_table_of_visits_is_not_taken_for_a_shortened_register():
    visits = [["Client No.", "Date"], *([woman.id, woman.start] for woman in WOMEN)]
    assert found(sheet([HEADINGS, *rows()], "A"), sheet(visits, "B")) == []


@pytest.mark.parametrize("order", [(0, 1, 3, 2, 4), (2, 0, 4, 1, 3), (1, 0, 2, 3, 4), (0, 5, 1, 2, 3, 4)])
def test_columns_in_a_new_order_halfway_down(order):
    later = [
        [[*row, "Age" if row is HEADINGS else 30][index] for index in order] for row in [HEADINGS, *LATER]
    ]
    assert found([HEADINGS, *FIRST, [], *later]) == ["new_order"]
    assert figure([HEADINGS, *FIRST, [], *later]) == RIGHT


def beside(left, right, gap):
    width = max(map(len, left))
    return [
        [*one, *[None] * (width + gap - len(one)), *(right[row] if row < len(right) else [])]
        for row, one in enumerate(left)
    ]


@pytest.mark.parametrize("gap", [0, 2])
def test_tables_side_by_side(gap):
    cells = beside([HEADINGS, *FIRST], [HEADINGS, *LATER], gap)
    assert (found(cells), figure(cells)) == (["side_by_side"], RIGHT)


def without_method(method):
    return [[row[0], *row[2:]] for row in [HEADINGS, *rows()] if row[1] in ("Method", method)]


def women_by_method(cells):
    return {name.casefold(): group.women for name, group in study_of(cells).by("method").items()}


BY_METHOD = {name.casefold(): len(without_method(name)) - 1 for name in ("IUD", "Implant")}


def test_tables_side_by_side_under_their_methods():
    left, right = sorted(([[name], *without_method(name)] for name in ("IUD", "Implant")), key=len)[::-1]
    assert women_by_method(beside(left, right, 1)) == BY_METHOD


@pytest.mark.parametrize("header_again", [True, False])
def test_a_section_for_each_method(header_again):
    (header, *iuds), (_, *implants) = without_method("IUD"), without_method("Implant")
    if header_again:
        cells = [["IUD clients"], header, *iuds, [], ["IMPLANT CLIENTS"], header, *implants]
    else:
        cells = [header, ["IUD"], *iuds, ["Total", len(iuds)], ["Implant"], *implants]
    assert (found(cells), figure(cells), women_by_method(cells)) == (["sections"], RIGHT, BY_METHOD)


def test_a_section_of_an_unknown_method_does_not_join_the_one_above():
    (header, *iuds), (_, *others) = without_method("IUD"), without_method("Implant")
    groups = women_by_method([header, ["IUD"], *iuds, ["Kipandikizi"], *others])
    assert groups == {"iud": len(iuds), "kipandikizi": len(others)}


def struck(cells, *numbers, columns=range(5)):
    places = {(row, column) for row in numbers for column in columns if cells[row][column] is not None}
    return sheet(cells, struck=frozenset(places))


MISTAKE = [99, "IUD", WOMEN[3].start, None, None]


def test_a_struck_row_is_set_aside():
    grid = struck([HEADINGS, MISTAKE, *rows()], 1)
    assert (found(grid), figure(grid)) == (["struck"], RIGHT)
    assert study_of(grid, settings=f"{CUTOFF}; layout.struck=no").women == 41


@pytest.mark.parametrize(("heading", "word"), [("Review state", "approved"), ("Voided", "no")])
def test_a_struck_row_is_set_aside_beside_a_column_of_rejections(heading, word):
    assert figure(struck([[*HEADINGS, heading], *([*row, word] for row in [MISTAKE, *rows()])], 1)) == RIGHT


def test_rows_that_are_struck_as_women_stop_are_in_doubt():
    grid = struck([HEADINGS, *rows()], *[woman.id for woman in WOMEN if woman.stop][:12])
    (decision,) = laid_out(grid)[1]
    assert decision.unsure
    assert [answer.value for answer in decision.alternatives] == ["no"]


def test_one_struck_cell_may_be_a_wrong_cell_or_a_wrong_row():
    grid = struck([HEADINGS, [*MISTAKE[:3], WOMEN[30].start, None], *rows()], 1, columns=[3])
    cell, row = (f"{CUTOFF}; layout.struck={each.value}" for each in laid_out(grid)[1][0].alternatives)
    assert laid_out(grid, settings=cell)[0][0].row(1)[2:4] == [MISTAKE[2], None]
    assert figure(grid, settings=row) == RIGHT


def test_a_struck_row_of_one_table_leaves_the_table_beside_it():
    assert figure(struck(beside([HEADINGS, MISTAKE, *FIRST], [HEADINGS, *LATER], 1), 1)) == RIGHT


def test_notes_become_remarks_on_their_rows():
    notes = {(0, 2): "As on her card", (2, 0): "Removed", (2, 4): "20/09/2022"}
    (grid,), _ = laid_out(sheet([HEADINGS, *rows()], notes=notes))
    assert [row[-1] for row in cells_of(grid)[:4]] == ["Cell notes", None, "Removed; 20/09/2022", None]
    assert found(sheet([HEADINGS, *rows()], notes={(0, 2): "As on her card"}, name="A")) == []


def test_a_label_heads_a_column_whose_name_says_nothing():
    labels = {(0, index): heading for index, heading in enumerate(FRENCH)}
    assert figure(sheet([["a1", "a2", "a3", "a4", "a5"], *rows()], notes=labels)) == RIGHT


PATHS = [
    "form.case.@case_id",
    "form.fp.method",
    "form.fp.insertion.date",
    "form.fp.removal_date",
    "form.why.reason",
]


def test_dotted_headings():
    cells = [[*PATHS, "form.vitals.weight"], *([*row, 50 + row[0]] for row in rows())]
    assert (figure(cells), study_of(cells).women) == (RIGHT, 40)


def test_a_column_that_a_setting_names_keeps_its_heading():
    assert found([PATHS, *rows()], settings="column.clinic=form.case.@case_id") == []


@pytest.mark.parametrize(
    ("setting", "code"),
    [
        ("layout.strukc=no", "no-such-layout"),
        ("layout.struck=yes", "layout-misfit"),
        ("layout.epoch=Date started: weeks since then", "layout-misfit"),
        ("layout.date_parts=Date: Day + Month + Year", "layout-misfit"),
        ("layout.headings=Method: x | row: 900", "layout-misfit"),
    ],
)
def test_a_setting_that_does_not_fit_is_refused(setting, code):
    with pytest.raises(UsefxError) as error:
        laid_out([HEADINGS, *rows()], settings=setting)
    assert error.value.message.code == code


def test_a_struck_row_below_a_new_order_of_columns():
    later = [[row[index] for index in (2, 0, 1, 4, 3)] for row in [HEADINGS, MISTAKE, *LATER]]
    assert figure(struck([HEADINGS, *FIRST, *later], len(FIRST) + 2)) == RIGHT


def test_a_table_of_removals_is_not_taken_for_a_shortened_register():
    first = [[row[0], *row[2:]] for row in [HEADINGS, *rows()]]
    removals = [["Client No.", "Date", "Reason"], *([w.id, w.stop, w.reason] for w in WOMEN if w.stop)]
    assert found(sheet(first, "A"), sheet(removals, "B")) == []


@pytest.mark.parametrize(
    "moved", [lambda row: [None, None, *row], lambda row: [row[2], row[0], row[1], *row[3:]]]
)
def test_a_sheet_with_no_header_and_its_columns_elsewhere_is_in_doubt(moved):
    sheets = sheet([HEADINGS, *FIRST], "A"), sheet(list(map(moved, LATER)), "B")
    (decision,) = laid_out(*sheets)[1]
    assert decision.unsure
    assert figure(*sheets, settings=f"{CUTOFF}; layout.no_header={decision.value}") == RIGHT


def test_client_numbers_that_could_be_dates_on_a_sheet_with_no_header():
    later = [[45_000 + number, *rest] for number, *rest in LATER]
    assert figure(sheet([HEADINGS, *FIRST], "A"), sheet(later, "B")) == RIGHT
