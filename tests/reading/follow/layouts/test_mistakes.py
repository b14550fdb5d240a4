from datetime import date

import numpy as np
import pytest

from tests.reading.follow.planned import day, days, laid
from xl_usefx.reading.follow.layouts.mistakes import (
    a_year_on,
    days_in,
    if_swapped,
    last_a_year_late,
    years_out_of_order,
)
from xl_usefx.reading.grid.cells import column_of


def ordinals(numbers):
    return np.array([0 if number is None else day(number).toordinal() for number in numbers])


def as_numbers(found):
    return dict(zip(found, days(found.values()), strict=True))


def test_days_are_read_in_the_order_that_reads_more():
    assert days(
        days_in(column_of(["01/13/2022", "01/02/2022", "2022-01-05", day(7), "x", "2022-13-45"]))
    ) == [12, 1, 4, 7, None, None]
    assert days(days_in(column_of(["13/01/2022", "01/02/2022"]))) == [12, 31]


def test_the_day_that_was_typed_before_a_swap():
    typed = [date(2022, 1, 2), "13/01/2022", "01/13/2022", "01/02/2022", "March 2022", "x", date(2022, 1, 13)]
    assert days(map(if_swapped, typed)) == [31, 12, 12, None, None, None, None]


def test_a_year_on():
    pairs = [(date(2020, 2, 29), 1), (date(2021, 3, 31), -1), (date(1, 1, 1), -1), (date(9999, 1, 1), 1)]
    moved = [date.fromordinal(a_year_on(each.toordinal(), years)) for each, years in pairs]
    assert moved == [date(2021, 2, 28), date(2020, 3, 31), date(1, 1, 1), date(9999, 1, 1)]


@pytest.mark.parametrize(
    ("numbers", "found"),
    [
        ([0, 396, 0], {1: 31}),
        ([0, 397, 0], {}),  # over a month after the others
        ([201, 0, 0], {0: -164}),
        ([200, 0, 0], {}),
        ([0, None, 370], {}),  # too few to tell
    ],
)
def test_the_last_date_a_year_late(numbers, found):
    assert as_numbers(last_a_year_late(ordinals(numbers))) == found


@pytest.mark.parametrize(
    ("odd", "meant", "others"),
    [
        *((odd, None, 0) for odd in (69, 141)),  # a month out of order is no mistake
        *((odd, None, 1) for odd in (68, 142)),
        *((meant + year, meant, 0) for meant in (93, 117) for year in (-365, 365)),
        *((meant + year, None, 1) for meant in (92, 118) for year in (-365, 365)),
    ],
)
def test_a_date_out_of_order_between_days_100_and_110(odd, meant, others):
    found, rest = years_out_of_order(ordinals([None, 98, 99, 100, odd, 110, 111, 112]))
    assert (as_numbers(found), rest) == ({} if meant is None else {4: meant}, others)


@pytest.mark.parametrize(
    ("numbers", "found", "others"),
    [
        ([98, 99, 100, 138 - 365], {3: 138}, 0),  # after the last, five weeks more are allowed
        ([98, 99, 100, 139 - 365], {}, 1),
        ([500, 98, 99, 100], {}, 1),  # nothing before it shows its year
        ([98, 99, 100, -101, 300, 301], {3: 264}, 0),
        ([98, 99, 100, -100, 300, 301], {}, 1),
        ([0, 1, 2, 501, 300, 301, 302], {3: 136}, 0),
        ([0, 1, 2, 500, 300, 301, 302], {}, 1),
        # The first days of a new year, with the old year.
        ([9 - 365, 40, 41], {0: 9}, 0),
        ([8 - 365, 40, 41], {}, 0),
        ([47 - 365, 40, 41], {0: 47}, 0),
        ([48 - 365, 40, 41], {}, 0),
        ([-360, -359, *range(10, 38)], {0: 5, 1: 6}, 0),  # within the first tenth
        ([-360, -359, *range(10, 37)], {}, 0),
    ],
)
def test_wrong_years_in_a_book_that_is_kept_in_order(numbers, found, others):
    true_days, rest = years_out_of_order(ordinals(numbers))
    assert (as_numbers(true_days), rest) == (found, others)


def test_several_dates_out_of_order():
    found, rest = years_out_of_order(ordinals([100, 465, 90, 40, 41, 101, 102, -262, 104, 105, 106, 107]))
    assert (as_numbers(found), rest) == ({7: 103}, 3)
    assert laid("wrong_year", "d: in order", "d; @0; @1; @-363; @3; @369; @5; @6; @7") == "d; " + "; ".join(
        str(day(number)) for number in range(8)
    )
