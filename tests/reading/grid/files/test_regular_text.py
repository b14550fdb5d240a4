"""Splitting a column at a time must give what Python's csv module gives, or else leave the text alone."""

import csv
import io
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xl_usefx.reading.grid.cells import grid_from, grid_of
from xl_usefx.reading.grid.files import regular_text
from xl_usefx.reading.grid.files.regular_text import regular_columns

CELLS = st.one_of(
    st.text('ab1 ,;"é', max_size=3),
    st.builds(
        lambda size, end: "x" * size + end, st.sampled_from([7, 8, 15, 63, 64, 90]), st.text("ab", max_size=2)
    ),
)


def cells_of(grid):
    return [grid.row(index) for index in range(grid.height)]


def written(rows, **style):
    text = io.StringIO()
    csv.writer(text, **style).writerows(rows)
    return text.getvalue().encode()


@given(
    st.lists(st.lists(CELLS, max_size=4), max_size=30),
    st.sampled_from(",;\t"),
    st.sampled_from(["\n", "\r\n"]),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_what_the_csv_module_writes_comes_back(rows, delimiter, line_end, quoting):
    text = written(rows, delimiter=delimiter, lineterminator=line_end, quoting=quoting)
    assert cells_of(grid_from(regular_columns(text, delimiter))) == cells_of(grid_of(rows))


@given(st.text('a ,"\r\n', max_size=14))
def test_any_text_is_split_as_the_csv_module_would_or_not_at_all(text):
    if (columns := regular_columns(text.encode(), ",")) is not None:
        rows = csv.reader(io.StringIO(text, newline=None), skipinitialspace=True, strict=True)
        assert cells_of(grid_from(columns)) == cells_of(grid_of(rows))


@pytest.mark.parametrize(
    "text", ['a,"b\nc"', "a\rb", 'a,5" long\nb,6" long', 'a,b"c,d"e', 'a, "b,c"', 'a,"=""007"""']
)
def test_irregular_text_is_left_alone(text):
    assert regular_columns(text.encode(), ",") is None


@pytest.mark.parametrize(
    "scatter", [regular_text._SCATTER, np.uint64(0)], ids=["as it is", "all hashes equal"]
)
def test_many_values_that_are_nearly_alike_stay_apart(scatter, monkeypatch):
    monkeypatch.setattr(regular_text, "_SCATTER", scatter)
    chance = Random(1)
    rows = [
        [
            f"Clinic North {chance.randrange(3000)}",
            "12345678" + chance.choice("ab") * (chance.random() < 0.01),
        ]
        for _ in range(5000)
    ]
    grid = grid_from(regular_columns(written(rows), ","))
    assert cells_of(grid) == rows
    assert grid.columns[0].values[1:] == list(dict.fromkeys(row[0] for row in rows))
