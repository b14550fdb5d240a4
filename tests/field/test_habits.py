"""A quick part of the benchmark of clerks' habits: each habit once, most of them with one or two others."""

from dataclasses import replace
from random import Random

import pytest

from benchmarks.clerks import HABITS, LOG, REGISTER, cohort
from benchmarks.habits import RIGHT, WRONG, trial
from xl_usefx import read_rows
from xl_usefx.reading.grid.cells import grid_of
from xl_usefx.study.sources import examine_books


@pytest.mark.parametrize("kind", [REGISTER, LOG])
def test_the_cohort_with_no_habit_has_its_known_answer(kind):
    book = cohort(kind, Random(7))
    table = read_rows(book.pages()[0].cells, cutoff="2024-06-30").life_table()
    assert 100 * table.continuation().at(12).rate == pytest.approx(book.right)


@pytest.mark.slow
def test_most_are_read_rightly_and_none_is_wrong_in_silence():
    trials = list(map(trial, range(2 * len(HABITS))))
    assert [each for each in trials if each.outcome == WRONG] == []
    assert sum(each.outcome == RIGHT for each in trials) >= 0.75 * len(trials) > 0


def test_a_column_tells_women_apart_on_all_sheets_or_on_none():
    book = cohort(LOG, Random(3))
    book.swap("name", "Kituo")
    for entry in book.entries:
        entry |= {"id": entry["_woman"] // 2 + 1, "Kituo": "AB"[entry["_woman"] % 2]}
    HABITS["a_sheet_for_each_year"].apply(book)
    grids = [replace(grid_of(sheet.cells), file="log.xlsx", sheet=sheet.name) for sheet in book.pages()]
    table = examine_books([grids], {"cutoff": "2024-06-30"}).checked().life_table()
    assert 100 * table.continuation().at(12).rate == pytest.approx(book.right)
