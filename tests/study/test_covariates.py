from datetime import date
from math import nan

import pytest

from tests.study.made_up import CUTOFF, MONTH_4, START, durations, register

DAY = date(2021, 4, 3)


@pytest.mark.parametrize(
    ("cells", "sort", "values", "levels"),
    [
        ([20] * 8 + ["25 yrs", "old", None], "number", [20] * 8 + [25, nan, nan], ()),
        ([20] * 8 + ["old", "old", None], "category", [0] * 8 + [1, 1, nan], ("20", "old")),
        ([DAY] * 9 + ["soon"], "date", [DAY.toordinal()] * 9 + [nan], ()),
        (["b", "a", "B"], "category", [1, 0, 1], ("a", "b")),
    ],
)
def test_a_column_is_of_numbers_or_dates_if_nine_in_ten_are(cells, sort, values, levels):
    found = durations(Tag=cells).covariate("tag")
    assert (found.name, found.type, found.levels) == ("Tag", sort, levels)
    assert found.values.tolist() == pytest.approx(values, nan_ok=True)


def test_bands_and_numbered_methods_are_categories():
    study = durations("bands.age=25", Age=[20, 30], Method=[1, 2])
    assert (study.covariate("age").levels, study.covariate("method").type) == (
        ("under 25", "25 and over"),
        "category",
    )


def test_a_date_that_plays_a_part_and_the_columns_that_describe_her():
    her = ["IUD", START, MONTH_4, MONTH_4, "pain", "North", 20, "Made Up", None]
    study = register(her, ["IUD", START, CUTOFF], more=["Clinic", "Age", "Name", "Parity"])
    assert study.covariate("stop").values.tolist() == pytest.approx([MONTH_4.toordinal(), nan], nan_ok=True)
    assert sorted(study.covariate_names()) == ["Age", "Clinic"]
    assert study.covariate("Parity").levels == ()
