from datetime import date, timedelta

import pytest

from tests.clinic.reckoning import LAST, made_up_log
from xl_usefx import read_rows
from xl_usefx.clinic.due import due_list
from xl_usefx.clinic.wall import change_of, next_thing
from xl_usefx.study.likely import likely_of

CUTOFF = date(2024, 12, 31)


def starters(method, year, women, stopping, month=3):
    """Made-up women who are all followed to the cutoff. Some stop in their second month."""
    start = date(year, month, 1)
    stop = start + timedelta(40)
    return [[method, start, stop, "other", stop]] * stopping + [[method, start, None, None, CUTOFF]] * (
        women - stopping
    )


def change(*years):
    study = read_rows(
        [["Method", "Start", "Stop", "Reason", "Last seen"], *(row for year in years for row in year)]
    )
    return change_of(study, list(study.by("method").values()), 12)


@pytest.mark.parametrize(("stopping", "is_clear"), [(20, True), (35, False), (60, True)])
def test_a_change_is_clear_if_it_is_more_than_chance(stopping, is_clear):
    found = change(starters("Pill", 2022, 100, 40), starters("Pill", 2023, 100, stopping))
    assert (found.month, found.until, found.is_clear) == (12, date(2023, 12, 31), is_clear)
    assert (found.before, found.now) == pytest.approx((0.6, 1 - stopping / 100))


def test_a_shift_between_methods_is_no_change():
    found = change(
        *(starters("Pill", 2022, 200, 100), starters("IUD", 2022, 50, 5)),
        *(starters("Pill", 2023, 50, 25), starters("IUD", 2023, 200, 20)),
    )
    assert (found.before, found.now, found.is_clear) == (pytest.approx(0.7), pytest.approx(0.7), False)


def test_a_short_register_is_compared_at_six_months():
    assert change(starters("Pill", 2023, 50, 10), starters("Pill", 2024, 50, 10)).month == 6


def test_a_minor_method_does_not_speak_for_the_clinic():
    assert (
        change(starters("IUD", 2022, 30, 5), starters("IUD", 2023, 30, 5), starters("Pill", 2022, 200, 90))
        is None
    )


def test_the_next_thing_is_first_for_the_women_who_wait():
    def code(rows):
        study = read_rows(rows, strict="no")
        return next_thing(study, likely_of(study), due_list(study, LAST)).code

    rows = made_up_log(1, 300)
    assert code(rows) == "wall-do-expired"
    assert code([row for row in rows if row[4] != "Implanon"]) == "wall-do-late"
    assert (
        code([["Date", "ID", "Method"], [LAST - timedelta(91), 1, "DMPA"], [LAST, 1, "DMPA"]])
        == "wall-do-reasons"
    )
