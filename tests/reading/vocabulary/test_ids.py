import pytest

from xl_usefx.reading.grid.cells import grid_of
from xl_usefx.reading.vocabulary.ids import women_by_id


def numbers(*ids):
    return women_by_id(grid_of([[each] for each in ids]).columns[0]).tolist()


@pytest.mark.parametrize(
    "ids",
    [(7, "007", "#7"), ("FP-007", "fp 7", "FP7", "F.P./07"), ("12/23", "012-23", "12 / 23"), (0, "000")],
)
def test_spellings_of_one_number(ids):
    assert set(numbers(*ids)) == {1}


def test_different_numbers_stay_apart():
    ids = "1/23", "12/3", 123, "A123", "B123", "123A", 1230, 1023, 1.1, 1.01, "10/23", "1/203", "100", "10"
    assert numbers(*ids) == list(range(1, len(ids) + 1))


def test_a_blank_and_a_number_that_a_spreadsheet_has_cut_short_are_no_id():
    assert numbers("a", None, "-", "N/A", "1.23457E+11") == [1, 0, 0, 0, 0]
