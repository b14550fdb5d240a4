import numpy as np

from tests.reading.follow.planned import cells
from xl_usefx.reading.follow.rowwise import (
    blanks,
    chosen,
    greatest,
    in_turn,
    last_marked,
    mapped,
    numbered,
    only,
    same_as_earlier,
    sorted_rows,
    stacked,
)
from xl_usefx.reading.grid.cells import column_of


def test_columns_made_from_others():
    one, other = column_of(["a", None, "a", "b"]), column_of([1, 1, 2, None])
    assert cells(mapped(lambda x, y: x and y and f"{x}{y:g}", one, other)) == ["a1", None, "a2", None]
    assert cells(chosen(only([0, 1], 4), one, other)) == ["a", None, 2, None]
    assert cells(chosen(only([0], 4), "x", one)) == ["x", None, "a", "b"]
    both = stacked([one, blanks(1), one])
    assert (both.codes.tolist(), both.values) == ([1, 0, 1, 2, 0, 1, 0, 1, 2], [None, "a", "b"])
    assert numbered(column_of(["A", None, "b", "a"]), lambda text: text and text.lower()).tolist() == [
        1,
        0,
        2,
        1,
    ]


def test_rows_in_order():
    owner, when, every = np.array([2, 1, 2, 1, 2]), np.array([5, 9, 3, 9, 4]), np.ones(5, bool)
    assert sorted_rows(every, owner, when).tolist() == [1, 3, 2, 4, 0]
    assert [each.tolist() for each in in_turn(when > 3, owner, when)] == [[1, 4], [3, 0]]
    assert same_as_earlier(every, [owner, when]).nonzero()[0].tolist() == [3]
    assert last_marked(when == 9).tolist() == [0, 1, 1, 3, 3]
    assert greatest(when, owner, np.array([7, 0, 6])).tolist() == [7, 9, 6]
