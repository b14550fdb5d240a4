"""What is said of the women out of sight. Of 100 women, 20 stop in month 4."""

from types import SimpleNamespace

import pytest

from tests.call_lists import filled
from tests.said import codes, saying
from tests.study.made_up import CUTOFF, START, clinic, read, register
from xl_usefx import after_calls
from xl_usefx.study.calls.listing import HEADINGS, call_list
from xl_usefx.study.likely import likely_of
from xl_usefx.study.sight import sight_of
from xl_usefx.study.sight_words import both_ends, how_many, losses_matter, records_alone, told_in_full


def blind():
    return read([["id", "method", "start", "stop", "reason"], *([n, "IUD", START, None] for n in range(9))])


def called():
    study = register(*clinic(30))
    return after_calls(
        study, filled([list(HEADINGS), *call_list(study).rows()], *[("using", CUTOFF, "")] * 5)
    )


def at(month, figure=None):
    return SimpleNamespace(month=month, figure=figure or float("nan"), has_figure=bool(figure))


def test_how_many():
    sight = sight_of(register(*clinic(30), settings="out_of_sight=7"))
    assert how_many(sight) == saying("sight-women", n=30, share=0.3, month=12, months=7)
    assert how_many(sight, 3) == saying("sight-none-before", month=3)
    assert how_many(sight_of(register(*clinic(0)))) == saying("sight-none")
    assert how_many(sight_of(blind())) == saying("sight-blind")
    assert how_many(sight_of(called())) == saying("sight-after-calls", share=0.25)


def test_both_ends():
    ends = both_ends(sight_of(register(*clinic(30))).range_at(12), 12)
    assert ends.facts == pytest.approx({"month": 12, "lowest": 50, "highest": 80})
    assert both_ends(sight_of(blind()).range_at(12), 12) == ""


def test_the_range_is_given_only_if_the_figure_is_within_a_point_of_it():
    sight = sight_of(register(*clinic(30)))
    for figure in (None, 0.491, 0.809):
        assert records_alone(sight, at(12, figure)) == saying("sight-women", lowest="50", highest="80")
    for found in (at(12, 0.489), at(12, 0.811), at(60)):
        assert codes(records_alone(sight, found)) == ["sight-women"]
    assert (
        records_alone(sight, at(3))
        == records_alone(None, at(12))
        == records_alone(sight_of(blind()), at(12))
        == ""
    )
    assert records_alone(sight_of(called()), at(12, 0.7)) == ""
    assert records_alone(sight_of(called()), at(12)) == saying(lowest="55", highest="80")


@pytest.mark.parametrize(
    ("lost", "silent", "month", "case", "matter"),
    [
        (5, 0, 12, "likely", False),
        (6, 0, 12, "likely", True),
        (6, 0, 3, "likely", False),
        (3, 3, 12, "likely", False),
        (3, 3, 12, "ordinary", True),
    ],
)
def test_losses_matter_if_over_5_in_100_are_not_allowed_for(lost, silent, month, case, matter):
    found = SimpleNamespace(month=month, case=case, out_of_sight=silent, episodes=100)
    assert losses_matter(register(*clinic(lost, written="lost to follow-up")), found) is matter


def test_with_no_dates_the_readers_warning_stands():
    study = read([["month", "status"], [3, "user"]])
    assert losses_matter(study, likely_of(study))


def test_in_full():
    def told(study, month=12):
        return [code for code in codes(told_in_full(sight_of(study), month)) if "span" not in code]

    assert told(register(*clinic(30))) == [
        "sight-women",
        "sight-ends",
        "likely-about",
        "likely-device",
        "likely-call",
    ]
    assert told(register(*clinic(3))) == ["sight-women", "sight-ends"]
    assert told(register(*clinic(30)), 3) == ["sight-none-before"]
    assert told(register(*clinic(30)), 60) == ["sight-women"]
    assert told(blind())[:2] == ["sight-blind", "likely-at-most"]
