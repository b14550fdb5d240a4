from math import inf, nan

import pytest

from tests.said import refused, saying
from xl_usefx import Counts, tally

STATUSES = ("user", "change")


def test_empty_months_at_the_end_are_dropped():
    assert Counts.of(STATUSES, [[0, 0], [3, 1], [0, 0]]).months == 2
    assert Counts.of(STATUSES, [[0, 0], [0, 0], [0, 0]]).months == 0


def test_whole_numbers_may_be_floats_and_an_entry_may_be_0():
    counts = tally([2.0, 3.0], [0.0, 1.0], STATUSES, entry=[0, 2])
    assert counts.entering.tolist() == [1, 1, 1]


def test_a_sum_of_counts_knows_the_switches_only_if_both_parts_do():
    linked = tally([1, 2, 2], [1, 1, 1], STATUSES, switched=[True, True, False])
    assert (linked + linked).switched.tolist() == [[0, 2], [0, 2]]
    assert (linked + tally([1], [1], STATUSES)).switched is None


def test_a_weight_may_be_0_or_a_fraction():
    assert tally([1, 2, 2], [0, 0, 1], STATUSES, [0.5, 0, 2]).leaving.tolist() == [[0.5, 0], [0, 2]]


@pytest.mark.parametrize("size", [1e-6, 1e6])
def test_weights_that_cancel_leave_no_woman_whatever_their_size(size):
    weights = [size * weight for weight in (1, 0.1, 0.2, 0.7)]
    counts = tally([1, 4, 5, 6], [0] * 4, STATUSES, weights, [0, 2, 2, 2])
    assert counts.entering[1] == 0
    assert counts.entering / size == pytest.approx([1, 0, 1, 1, 0.9, 0.7])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((STATUSES, [[1, 2]], [0, 0]), saying("counts-shape")),
        ((("user", "user"), [[1, 2]]), saying("counts-shape")),
        ((("user", "user"), [[1]]), saying("counts-shape")),
        ((STATUSES, [[1, -1]]), saying("counts-negative")),
        ((STATUSES, [[1, inf]]), saying("counts-negative")),
        ((STATUSES, [[1, 1]], [nan]), saying("counts-negative")),
        ((STATUSES, [[9, 0], [9, 0], [2, 0]], [0, 0, 3]), saying("too-many-late", month=2)),
        ((STATUSES, [[9, 0], [0, 0]], [0, 1]), saying("too-many-late", month=1)),
        ((STATUSES, [[1, 0], [1, 0]], [3, 0]), saying("too-many-late", month=1)),
    ],
)
def test_impossible_tables_are_refused(arguments, message):
    with refused(message):
        Counts.of(*arguments)


def test_a_status_past_the_last_is_not_counted_in_the_next_month():
    with refused("every-whole", name="status"):
        tally([1, 2], [2, 0], STATUSES)


def test_switches_are_stops_of_any_status_and_the_other_stops_compete_with_them():
    statuses = ("user", "pregnancy", "other")
    counts = tally([1] * 6, [0, 1, 1, 2, 2, 2], statuses, [1, 2, 4, 8, 16, 32], switched=[0, 1, 0, 1, 1, 0])
    assert (counts.stopping("switched"), counts.competing("switched")) == (2 + 8 + 16, 4 + 32)
    assert (counts.stopping("pregnancy|switched"), counts.competing("pregnancy|switched")) == (6 + 24, 32)


def test_nobody_is_no_month_and_counts_with_no_switches_add():
    assert tally([], [], STATUSES).months == 0
    assert (
        tally([1], [1], STATUSES, switched=[False]) + tally([2], [1], STATUSES, switched=[True])
    ).switched.sum() == 1
