import pytest

from tests.said import refused, saying
from xl_usefx.core.checks import check_chance, check_whole, per_cent_hint
from xl_usefx.core.confidence import tail
from xl_usefx.core.statuses import ends_use, in_order, label, takes_switches


def test_a_chance_that_looks_like_a_percentage_gets_a_hint():
    assert [per_cent_hint(value) for value in (-1, 1, 100.5)] == ["", "", ""]
    assert [per_cent_hint(value) for value in (1.5, 100)] == [saying(share=0.015), saying(share=1)]
    with refused("not-a-chance", "per-cent-hint"):
        check_chance(1.5, "risk")


@pytest.mark.parametrize("value", [-1, 4, 2.0])
def test_a_whole_number_within_its_ends(value):
    for end in (0, 3):
        check_whole(end, "n", most=3)
    with refused("not-an-integer", least=0, most=3):
        check_whole(value, "n", most=3)


@pytest.mark.parametrize("confidence", [0, 1, 1.5])
def test_a_confidence_lies_between_0_and_1(confidence):
    with refused("confidence-range"):
        tail(confidence)


def test_a_reason_of_the_datas_own_may_have_a_name_that_we_use_for_a_part_of_the_stops():
    ours, own = ("user", "planning", "other"), ("other", "in_need", "switched", "a|b", "a")
    assert (ends_use("in_need", ours), ends_use("in_need", own)) == ([0, 0, 1], [0, 1, 0, 0, 0])
    assert (ends_use("planning|other", ours), ends_use("a|b", own)) == ([0, 1, 1], [0, 0, 0, 1, 0])
    assert [takes_switches("other|switched", each) for each in (ours, own)] == [True, False]
    assert in_order(["z", "other", "a", "user", "z"]) == ("user", "other", "z", "a")
    assert [label("lost").code, label("end_of_life").code, label("z")] == [
        "status-lost",
        "status-expired",
        "z",
    ]
