"""What Calc sends, as the functions must see it."""

from datetime import date
from math import nan

import pytest

from xl_usefx.functions import FUNCTIONS
from xl_usefx.functions.samples import example_values
from xl_usefx.hosts.calc.translation import answer
from xl_usefx.reading.vocabulary.dates import DAY_ZERO

OPTIONAL_NUMBERS = [
    (function.name, place)
    for function in FUNCTIONS.values()
    for place, argument in enumerate(function.arguments)
    # Any seed is as right as another, and a list for 0 days ahead is the list for its own day.
    if argument.optional and argument.takes == "number" and argument.name not in ("seed", "days")
]


def cells(*rows):
    return {"rows": rows, "height": len(rows)}


@pytest.mark.parametrize(("name", "place"), OPTIONAL_NUMBERS)
def test_a_blank_cell_sent_as_0_is_refused_or_means_the_same_as_omitted(name, place):
    function = FUNCTIONS[name]
    values = example_values(function)
    values += [None] * (len(function.arguments) - len(values))
    zero, omitted = (
        function.for_cells([*values[:place], blank, *values[place + 1 :]]) for blank in (0.0, None)
    )
    assert str(zero[0][0]).startswith("#USEFX") or str(zero) == str(omitted)


def test_an_error_within_an_array_is_no_blank():
    ((shown,),) = answer("TIETZE_SE", [cells([20.0], [nan]), 80.0], DAY_ZERO)
    assert shown.startswith("#USEFX rate is an error")


def test_dates_typed_as_digits_are_not_shifted_in_a_1904_file():
    assert answer("ORDINALMONTH", [20240110.0, 20240209.0], date(1904, 1, 1)) == [[1]]


def test_a_register_in_a_file_with_any_other_first_day_is_refused():
    ((shown,),) = answer("TALLY", [cells(["start"], [45000.0])], date(1900, 1, 1))
    assert shown.startswith("#USEFX This file counts its days from 1900-01-01")


@pytest.mark.parametrize(("name", "values"), [("LATER", []), ("TIETZE_SE", [1.0] * 9)])
def test_an_addin_newer_than_its_python_says_so(name, values):
    assert "newer than its Python" in answer(name, values, DAY_ZERO)[0][0]
