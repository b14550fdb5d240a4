"""The checks that need no words. Each stands on its own made-up fault, in a language that we do not know."""

from dataclasses import replace
from datetime import date, timedelta
from random import Random

import pytest

from xl_usefx import UsefxError, read_rows
from xl_usefx.reading.grid.cells import grid_of
from xl_usefx.reading.plan.advice import advice_for
from xl_usefx.study.sources import examine_books

FIRST = date(2021, 1, 4)
REGISTER, LOG = ["ID", "Method", "Start", "Stop", "Reason"], ["ID", "Visit date", "Method"]


def register(start=lambda n, day: day, stops=True, seed=1):
    chance, rows = Random(seed), []
    for n in range(120):
        day = start(n, FIRST + timedelta(chance.randrange(900)))
        stop = day + timedelta(chance.randrange(20, 400)) if stops and n % 3 == 0 else None
        rows.append([n + 1, "IUD", day, stop, stop and "Side effects"])
    return [REGISTER, *rows]


def log(every=91, method="DMPA"):
    visits = [
        [woman, FIRST + timedelta(6 * woman + every * visit), method]
        for woman in range(30)
        for visit in range(6)
    ]
    return [LOG, *sorted(visits, key=lambda row: row[1])]


def two_ages():
    heading, *rows = log()
    return [
        [*heading, "Umri"],
        *([*row, 18 + row[0] % 20 + 12 * (row[0] < 2 and row[1].year > 2021)] for row in rows),
    ]


def numbered_as(written):
    heading, *rows = log()
    return [heading, *([written(woman + 1, day), day, method] for woman, day, method in rows)]


def a_year_out():
    """Another date is out of order and fits no year, so the year is not simply corrected."""
    rows = log()
    rows[90][1] -= timedelta(365)
    rows[140][1] -= timedelta(150)
    return rows


def first_header_damaged():
    heading, *rows = register()
    return [["ID", "Method", "Start", "Zzz", "Reason"], *rows[:20], heading, *rows[20:]]


FAULTS = {
    "a-year-out-of-order": a_year_out(),
    "dates-above-header": first_header_damaged(),
    "numbers-with-endings": numbered_as(lambda woman, day: f"{woman}/{day:%y}"),
    "nobody-stops": register(stops=False),
    "heap-of-starts": register(lambda n, day: date(2022, 1, 1) if n < 30 else day),
    "days-never-pass-12": register(lambda n, day: day.replace(day=day.day % 12 + 1) if n > 80 else day),
    "return-after-cover": log(every=110, method="Pill"),
    "two-ages": two_ages(),
}


def standing(rows, settings=None):
    return read_rows(rows, settings, strict=False).reading.standing


@pytest.mark.parametrize("code", FAULTS)
def test_a_check_stands_until_it_is_answered_and_stops_a_strict_reading(code):
    (problem,) = standing(FAULTS[code])
    assert problem.fault.code == code
    with pytest.raises(UsefxError):
        read_rows(FAULTS[code])
    for option in problem.options:
        assert option.asserts
        assert not read_rows(FAULTS[code], advice_for(option.settings)).reading.standing


def test_the_cover_that_is_offered_is_the_usual_gap():
    (problem,) = standing(FAULTS["return-after-cover"])
    assert problem.options[1].settings == {"cover.pill": "37"}


@pytest.mark.parametrize("seed", range(10))
def test_nothing_stands_against_a_sound_register(seed):
    assert standing(register(seed=seed)) == standing(log()) == ()


@pytest.mark.parametrize(("wrong", "points"), [(1, None), (6, 3)])
def test_rows_that_are_left_out_are_named_first_if_they_could_move_the_figure(wrong, points):
    rows = register()
    for row in rows[2 : 2 + 3 * wrong : 3]:
        row[2] = "soon"
    found = [(each.fault.code, round(each.fault.facts["points"])) for each in standing(rows)]
    assert found == ([("left-out-could-move", points)] if points else [])


@pytest.mark.parametrize(("above", "stands"), [([], True), ([["Siku", "Zamu", "Nani"]], False)])
def test_a_sheet_of_dates_with_no_headings_is_not_passed_over_in_silence(above, stands):
    other = [*above, *([FIRST + timedelta(9 * n), "Kitanzi", f"K{n}"] for n in range(12))]
    book = [
        replace(grid_of(rows), file="a.xlsx", sheet=name) for name, rows in (("A", register()), ("B", other))
    ]

    def codes(given):
        return [each.fault.code for each in examine_books([book], given).reading.standing]

    assert codes({}) == ["sheet-of-dates"] * stands
    assert codes({"sheet": "A"}) == codes({"confirm.sheets": "yes"}) == []


@pytest.mark.parametrize("ending", ["R", "*"])
def test_a_mark_after_her_number_at_some_visits_is_noticed(ending):
    rows = numbered_as(lambda woman, day: f"{woman}{ending}" if day.year > 2021 else woman)
    assert [each.fault.code for each in standing(rows)] == ["numbers-with-endings"]


def test_women_who_share_the_start_of_a_number_are_not_doubted():
    assert standing(numbered_as(lambda woman, _: f"{woman % 15}{'AB'[woman > 15]}")) == ()


def test_the_dates_of_a_title_are_not_taken_for_rows_above_the_header():
    title = [["Clinic", name, FIRST] for name in ("From", "To")]
    assert standing([*title, *register()]) == ()
