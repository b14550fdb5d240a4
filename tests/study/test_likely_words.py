"""Which sentences a figure gets. The figures are made up, so that each case can be set exactly."""

from math import nan
from types import SimpleNamespace

import pytest

from tests.said import codes, saying
from tests.study.made_up import clinic, read, register
from xl_usefx.core.likely import Key
from xl_usefx.study.likely import likely_of
from xl_usefx.study.likely_words import (
    allowed_for,
    answer,
    calls_needed,
    in_100,
    known_here,
    span_of_time,
    surer,
)


def part(method, sort, case="likely", most=0.3, called=False):
    has_figure = case in ("likely", "ordinary")
    return SimpleNamespace(
        key=Key(method, sort), case=case, has_figure=has_figure, most_elsewhere=most, called=called
    )


def figure(*parts, case="likely", **changes):
    usual = {
        "month": 12,
        "figure": 0.6,
        "lower": 0.5,
        "upper": 0.75,
        "here": 0.4,
        "known": True,
        "leaves_out_methods": False,
    }
    return SimpleNamespace(
        **usual | changes, parts=parts, case=case, has_figure=case in ("likely", "ordinary")
    )


PILL, IUD = part("pill", "supplies"), part("iud", "device", most=0.4)
NO_REMOVALS, NOT_SEEN = part("iud", "device", "at most"), part("pill", "unseen", "at most")
NO_METHOD = part("", "unknown", "range")


@pytest.mark.parametrize(
    ("month", "said"),
    [
        (1, saying("report-span-months", n=1)),
        (18, saying("report-span-months", n=18)),
        (12, saying("report-span-years", n=1)),
        (156, saying("report-span-years", n=13)),
    ],
)
def test_a_span_of_time(month, said):
    assert span_of_time(month) == said


def test_rounding_does_not_turn_some_into_none_or_most_into_all():
    assert list(map(in_100, (0, 0.0051, 0.606, 0.9949, 1))) == ["0", "1", "61", "99", "100"]
    assert in_100(0.0049) == saying("report-fewer-than-1")
    assert in_100(0.995) == saying("report-more-than-99")


def test_the_answer():
    assert answer(figure()) == saying("likely-about", figure=60, lower=50, upper=75)
    assert answer(figure(case="at most")) == saying("likely-at-most", upper=75)
    assert answer(figure(case="range")) == saying("likely-range", lower=50, upper=75)
    assert answer(figure(known=False)) == saying("likely-too-soon")


@pytest.mark.parametrize(
    ("found", "told"),
    [
        (figure(PILL, IUD), "supplies device"),
        (figure(PILL, part("iud", "device", "ordinary")), "supplies"),
        (
            figure(part("pill", "supplies", most=0), part("iud", "device", most=0)),
            "supplies-alone device-alone",
        ),
        (figure(part("iud", "device", called=True)), "device-alone called"),
        (figure(PILL, part("dmpa", "supplies", called=True)), "supplies called"),
        (figure(PILL, NO_REMOVALS), "supplies some-without"),
        (figure(IUD, leaves_out_methods=True), "device left-out"),
        (figure(IUD, known=False), ""),
        (figure(PILL, NO_REMOVALS, NO_REMOVALS, NOT_SEEN, case="at most"), "no-removals unseen"),
        (figure(NO_METHOD, case="range"), "no-method"),
    ],
)
def test_what_was_allowed_for(found, told):
    assert codes(allowed_for(found)) == [f"likely-{code}" for code in told.split()]


def test_the_largest_allowance_of_each_sort_is_told():
    assert allowed_for(figure(PILL, part("dmpa", "supplies", most=0.5), IUD)) == saying(most=[50, 40])


def test_the_figure_with_no_allowance():
    for parts, code in (([PILL], "supplies"), ([IUD], "device"), ([PILL, IUD], "both")):
        assert known_here(figure(*parts)) == saying(f"likely-here-{code}", here=40)
    for same in (figure(PILL, here=0.596), figure(PILL, here=nan), figure(PILL, case="at most")):
        assert known_here(same) == ""


@pytest.mark.parametrize(
    ("found", "told"),
    [
        (figure(case="ordinary"), ""),
        (figure(PILL, known=False), ""),
        (figure(PILL, upper=0.609), "sure"),
        (figure(PILL, upper=0.611), "call"),
        (figure(PILL, NO_REMOVALS, case="at most"), "record-removals or-call call-list"),
        (figure(NOT_SEEN, NO_METHOD, case="range"), "record-visits record-method or-call call-list"),
    ],
)
def test_what_would_make_it_surer(found, told):
    assert codes(surer(found)) == [f"likely-{code}" for code in told.split()]


def test_only_a_study_with_women_to_call_is_told_how_many():
    silent, followed = register(*clinic(30)), register(*clinic(0))
    assert surer(likely_of(silent), silent) == saying("likely-calls-not-enough", "likely-call-list", calls=30)
    assert surer(figure(IUD), followed) == saying("likely-more-women")
    assert surer(figure(IUD), read([["month", "status"], [3, "user"]])) == saying("likely-call")


def test_how_many_calls():
    def plan(enough=None, women=500, margin=9.0):
        return SimpleNamespace(women=women, calls_needed=lambda most: enough, margin=lambda calls: margin)

    wide = figure(PILL)
    assert calls_needed(figure(PILL, upper=0.6), plan()) == saying("likely-sure")
    assert calls_needed(figure(case="range", upper=0.6), plan(40)) == saying(
        "likely-calls-needed", calls=40, aim=5
    )
    assert calls_needed(wide, plan()) == saying("likely-calls-not-enough", calls=100, margin=9)
    assert calls_needed(wide, plan(women=70, margin=5.2)) == saying(calls=70, margin=6)
    assert calls_needed(wide, plan(), 30) == saying(calls=30)
