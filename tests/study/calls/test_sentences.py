"""What is said before and after the calls."""

from dataclasses import astuple
from datetime import date

import pytest

from tests.call_lists import NOT_REACHED, filled
from tests.said import codes, refused, saying
from tests.study.made_up import CUTOFF, MONTH_4, START, clinic, read, register
from xl_usefx import after_calls
from xl_usefx.messages import sentences
from xl_usefx.study.calls.listing import HEADINGS, call_list
from xl_usefx.study.calls.sentences import calls_cautions, calls_sentences, tally_of

USING, STOPPED, LATER = ("using", CUTOFF, ""), ("stopped", MONTH_4, ""), ("stopped", date(2024, 1, 5), "")


def women(silent=50, refusing=0):
    """The last of the silent ones do not agree to a call. Every other woman is of the North."""
    her = enumerate(clinic(silent))
    rows = (
        [*each, "no" if 0 <= 19 + silent - n < refusing else "yes", ("North", "South")[n % 2]]
        for n, each in her
    )
    return register(*rows, more=["Consent", "Clinic"])


def called(study, sample, *answers):
    return after_calls(study, filled([list(HEADINGS), *call_list(study, sample).rows()], *answers))


def told(texts):
    return [code.removeprefix("calls-") for code in codes(sentences(*texts)) if code.startswith("calls-")]


def test_what_a_list_says_of_itself():
    assert told(call_list(women()).sentences()) == ["out-of-sight", "no-telephones"]
    said = call_list(women(50, 4).where("clinic=North"), 10).sentences()
    assert told(said) == ["out-of-sight", "only", "no-consent", "drawn", "will-narrow", "no-telephones"]
    assert sentences(*said) == saying(n=[25, 2, 10], calls=23)
    assert "will-narrow" not in told(call_list(women(), 50).sentences())
    assert told(call_list(women(3), 1).sentences()) == ["out-of-sight", "drawn", "needless", "no-telephones"]
    assert told(call_list(women(9, 9), 1).sentences()) == ["out-of-sight", "no-consent", "no-telephones"]
    assert told(call_list(women(), month=60).sentences()) == ["out-of-sight", "no-telephones"]
    with refused("calls-sample-size"):
        call_list(women(), 0)


def test_a_list_says_that_its_dates_are_gregorian():
    rows = [["id", "start", "last seen", "stop", "reason", "Phone"], ["a", "2014-05-02", "2014-06-08"]]
    assert (
        told(call_list(read(rows, settings="calendar=ethiopian; cutoff=2016-01-01 EC")).sentences())[-1]
        == "gregorian"
    )


def test_the_tally():
    study = called(women(50, 4), 10, USING, USING, STOPPED, LATER, NOT_REACHED)
    assert (astuple(tally_of(study)), tally_of(study).not_reached) == ((50, 10, 4, 3, 1, 4), 6)
    assert sum(tally_of(group).called for group in study.by("clinic").values()) == 10
    assert told(calls_sentences(study)) == ["done", "stand-for"]
    assert told(calls_sentences(called(women(), None, USING))) == ["done", "only-themselves"]
    assert calls_sentences(women()) == calls_cautions(women()) == []


@pytest.mark.parametrize(
    ("silent", "refusing", "sample", "reached", "cautions"),
    [
        (50, 0, 25, 20, []),
        (50, 0, 26, 20, [saying("calls-many-unreached", share=pytest.approx(6 / 26))]),
        (50, 10, 25, 24, [saying("calls-many-unreached", share=pytest.approx(1 - 0.96 * 0.8))]),
        (50, 11, 20, 20, [saying("calls-many-unreached", share=pytest.approx(0.22))]),
        (50, 0, 19, 19, [saying("calls-few-reached", n=19)]),
        (20, 0, 10, 10, []),
        (20, 0, 9, 9, [saying("calls-few-reached", n=9)]),
        (50, 11, None, 1, []),
    ],
)
def test_a_caution_if_over_a_fifth_were_not_heard_or_few_were_reached(
    silent, refusing, sample, reached, cautions
):
    assert calls_cautions(called(women(silent, refusing), sample, *[USING] * reached)) == cautions


def test_a_caution_names_the_groups_in_which_few_were_reached():
    study = women(40)
    lines = call_list(study, 40).rows()
    north = [[*line[:-3], *USING] if int(line[0][1:]) % 2 == 0 else line for line in lines]
    after = after_calls(study, [HEADINGS, *north])
    assert calls_cautions(after, after.by("clinic"))[1:] == [saying("calls-few-in-groups", groups="South")]
    assert told(calls_cautions(after.where("clinic=South"))) == ["many-unreached", "none-reached-here"]


def test_random_calls_take_away_the_warning_of_women_never_followed_up():
    def warned(study):
        return "many-lost" in codes(sentences(*study.reading.warnings))

    never = [["IUD", START]] * 20
    study, with_lost = (
        register(*never, *clinic(lost, 10, 80, written="lost to follow-up")) for lost in (0, 6)
    )
    assert [warned(each) for each in (study, called(study, 5, USING), called(study, None, USING))] == [
        True,
        False,
        True,
    ]
    by_hand = [["id", "result", "date", "reason", "sample"], ["w0", *USING, "random"]]
    assert warned(after_calls(with_lost, by_hand))


def test_the_share_not_heard_where_one_woman_was_out_of_sight_or_as_many_refused_as_were_not_reached():
    assert calls_cautions(called(women(50, 5), 25, *[USING] * 20)) == [saying(share=pytest.approx(0.28))]
    assert calls_cautions(called(women(1), 1, USING)) == []
