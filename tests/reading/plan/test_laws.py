"""The five laws of the reading plan, over every file that the tests keep and every shape that they can write."""

import sys
from dataclasses import replace
from datetime import date
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from tests.reading.tables.shapes import written
from xl_usefx.errors import UsefxError
from xl_usefx.reading.grid.cells import Column, grid_of
from xl_usefx.reading.grid.files.opening import read_grids
from xl_usefx.reading.plan.advice import advice_for, advice_in
from xl_usefx.reading.plan.text import given_in, given_in_file
from xl_usefx.study.plan_text import plan_bytes
from xl_usefx.study.privacy import Privacy
from xl_usefx.study.questions import questions_about
from xl_usefx.study.sources import examine_books
from xl_usefx.workbooks.questions import questions_bytes

TESTS = Path(__file__).parents[2]
NOT_DATA = ("words", "headings", "index")
FILES = {
    path.relative_to(TESTS).as_posix(): path
    for path in sorted([*(TESTS / "field").rglob("*.*"), *TESTS.glob("workbooks/templates/format_*/*.xlsx")])
    if path.suffix not in (".md", ".py", ".pyc") and not path.stem.endswith(NOT_DATA) and path.stem != "paper"
}
SHAPES = {shape.__name__: shape for shape in written.SHAPES}
everything = pytest.mark.parametrize("name", [*FILES, *SHAPES])


@cache
def books_of(name):
    if name in FILES:
        return [read_grids(FILES[name])]
    sheets = SHAPES[name](written.cohort(1, ("IUD", "Implant"))[:60])
    return [[replace(grid_of(rows), file="made-up.xlsx", sheet=sheet) for sheet, rows in sheets.items()]]


def examined(books, given):
    return examine_books(books, {"strict": "no", **given})


@cache
def answered(name):
    """The settings with each question given its first answer, and the study. None if the data is refused."""
    given = {}
    for _ in range(5):
        try:
            study = examined(books_of(name), given)
        except UsefxError:
            return given, None
        asked = [each.options[0].settings for each in study.reading.problems if each.grave and each.options]
        if not asked:
            return given, study
        for settings in asked:
            given |= settings
    raise AssertionError("the questions do not end")


def episodes(study):
    found = study.with_unfollowed().episodes
    parts = [
        found.row,
        found.month,
        np.array([*found.statuses, "entering"])[found.status],
        found.entry,
        found.design.weight,
    ]
    parts += [found.dates.start.day, found.dates.end.day] if found.timeline else []
    methods = found.methods(study.ledger.pool)
    return (
        [None if part is None else part.tolist() for part in parts],
        [methods[n] for n in range(len(found.row))],
        found.design.sampling,
    )


def saved(name, path):
    questions = questions_about(books_of(name), answered(name)[0], whole=True)
    path.write_bytes((questions_bytes if path.suffix == ".xlsx" else plan_bytes)(questions))
    return given_in_file(path)


def asked(study):
    return {getattr(each.fault, "code", "") for each in study.reading.problems if each.grave}


def test_nearly_all_the_files_can_be_read():
    assert sum(answered(name)[1] is not None for name in FILES) > 0.8 * len(FILES)


@everything
@pytest.mark.parametrize("form", ["txt", pytest.param("xlsx", marks=pytest.mark.slow)])
def test_a_saved_plan_gives_the_same_episodes_and_nothing_is_inferred(name, form, tmp_path):
    if study := answered(name)[1]:
        plan, called = saved(name, tmp_path / f"plan.{form}"), set()
        sys.setprofile(lambda frame, *_: called.add(frame.f_code.co_filename))
        try:
            again = examined(books_of(name), plan)
        finally:
            sys.setprofile(None)
        assert episodes(again) == episodes(study)
        assert asked(again) == asked(study)
        assert [file for file in called if "infer" in Path(file).parts] == []


@everything
def test_saying_a_decision_changes_nothing(name):
    given, study = answered(name)
    for each in study.reading.decisions if study else ():
        if each.basis in ("listed", "inferred"):
            said = given_in(advice_for({each.key: each.value}))
            assert episodes(examined(books_of(name), given | said)) == episodes(study), each


@everything
def test_every_column_sheet_and_row_is_accounted_for(name):
    if study := answered(name)[1]:
        reading, tables = study.reading, study.ledger.pool.tables
        said = " ".join(f"{each.key} {each.value}" for each in reading.decisions)
        for table in tables:
            filled = [index for index in range(len(table.header.headings)) if table.column(index).codes.any()]
            assert [index for index in filled if table.name_for(index) not in said] == []
            rows = np.logical_or.reduce([column.codes > 0 for column in table.grid.columns])[
                table.header.last_row + 1 :
            ]
            assert rows.sum() == len({*table.rows, *table.totals, *table.passed_over, *table.rejected})
        assert reading.account.read == sum(len({*table.rows, *table.rejected}) for table in tables)
        if "templates" not in name:
            assert len(tables) + len(reading.unused_sheets) == sum(
                bool(grid.height) for grid in books_of(name)[0]
            )


def changed(name, change):
    """The first sheet that is read, after a change to its columns."""
    table = answered(name)[1].ledger.pool.tables[0]
    return [[change(grid, table) if grid.sheet == table.grid.sheet else grid for grid in books_of(name)[0]]]


def with_a_column(grid, table):
    codes = np.where(np.arange(grid.height) > table.header.last_row, 2, 0).astype(np.int32)
    codes[table.header.last_row] = 1
    return replace(grid, columns=(*grid.columns, Column(codes, [None, "Kijiji", "Juu"])))


def with_a_row(grid, table):
    rows = np.append(np.arange(grid.height), table.rows[0])
    return replace(grid, columns=tuple(column.at(rows) for column in grid.columns), height=grid.height + 1)


@everything
def test_a_plan_goes_stale_loudly_but_not_for_a_new_row(name, tmp_path):
    study = answered(name)[1]
    if (
        study
        and "templates" not in name
        and not any(each.key.partition(".")[0].endswith("layout") for each in study.reading.decisions)
    ):
        plan = saved(name, tmp_path / "plan.txt")
        if not study.ledger.pool.tables[0].header.shape.moved:
            assert "new-column" in asked(examined(changed(name, with_a_column), plan))
        assert not {"new-column", "new-word", "new-sheet"} & asked(examined(changed(name, with_a_row), plan))
        if (first := books_of(name)[0][0]).sheet:
            new = replace(grid_of([["Notes"], [date(2024, 1, 1)]]), file=first.file, sheet="Mpya")
            assert "new-sheet" in asked(examined([[*books_of(name)[0], new]], plan))


@everything
def test_each_setting_that_we_suggest_works_as_pasted(name):
    try:
        problems = examined(books_of(name), {}).reading.problems
    except UsefxError as error:
        for advice in advice_in(error.message):
            assert given_in(advice)
        return
    privacy = Privacy(examined(books_of(name), {}))
    for problem in problems:
        for option in problem.options:
            if not any(
                key.startswith(("reason.", "method.")) for key in option.settings
            ):  # these may be names
                assert privacy.may_show(advice_for(option.settings))
            study = examined(books_of(name), given_in(advice_for(option.settings)))
            assert (problem.fault, problem.column) not in [
                (each.fault, each.column) for each in study.reading.problems
            ]
