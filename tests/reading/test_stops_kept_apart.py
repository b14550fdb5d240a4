"""Registers whose stops are not all in the columns for them. The right figure is a plain share of the women."""

from datetime import date, timedelta
from random import Random

import pytest

from tests.reading.layouts.kept import HEADINGS, RIGHT, WOMEN, figure, rows, sheet
from tests.said import refused
from xl_usefx import read_rows
from xl_usefx.reading.plan.advice import advice_for
from xl_usefx.reading.plan.text import given_in
from xl_usefx.study.sources import examine_books

CLOSED = date(2024, 12, 31)
STOPPED, USING = ([woman for woman in WOMEN if bool(woman.stop) == stopped] for stopped in (True, False))


def answers(*sheets):
    """The figure that is offered with each answer to the only question, and the one that it gives as pasted."""
    study = examine_books([list(sheets)], given_in(f"cutoff={CLOSED}"))
    (question,) = (problem for problem in study.reading.problems if problem.grave)
    pasted = (f"cutoff={CLOSED}; strict=no; cohort=yes; {advice_for(it.settings)}" for it in question.options)
    given = [figure(*sheets, settings=each) for each in pasted]
    assert [option.figure for option in question.options] == pytest.approx(given)
    return given


def marked(yes, no, beside_stops):
    """Every second stop has only a word, in a column whose heading we do not know."""
    unwritten = STOPPED[::2]
    for woman in WOMEN:
        word = yes if woman in unwritten or (woman.stop and beside_stops) else no
        written = [None, None] if woman in unwritten else [woman.stop, woman.reason]
        yield [*woman[:3], *written, woman.stop or CLOSED, word]


@pytest.mark.parametrize(
    ("yes", "no", "beside_stops"), [("Imetolewa", None, False), ("x", None, True), ("Ndiyo", "Hapana", True)]
)
def test_an_unknown_word_for_a_stop_is_asked_about(yes, no, beside_stops):
    as_it_is, as_stops = answers(sheet([[*HEADINGS, "Last seen", "Ametoa"], *marked(yes, no, beside_stops)]))
    assert as_it_is > as_stops == RIGHT


def test_a_remark_that_she_was_not_reached_is_no_stop():
    assert figure([[*HEADINGS, "Last seen", "Maoni"], *marked("did not answer", None, False)]) > RIGHT


@pytest.mark.parametrize("seed", range(40))
def test_words_that_fall_by_chance_are_not_asked_about(seed):
    chance = Random(seed)
    lost, words = (
        chance.random() / 2,
        [chance.choice([["Aa", "Bb"], ["Aa", None, None], [*"pqrs", None]]) for _ in "12"],
    )

    def seen(woman):
        return woman.stop or (woman.start + timedelta(60) if chance.random() < lost else CLOSED)

    cells = [[*woman[:5], seen(woman), *map(chance.choice, words)] for woman in WOMEN]
    assert not read_rows([[*HEADINGS, "Last seen", "Kijiji", "Maoni"], *cells]).reading.problems


def with_ends(end):
    return sheet([HEADINGS, *([*woman[:3], woman.stop or end(woman), woman.reason] for woman in WOMEN)])


def test_the_closing_day_beside_no_reason_is_no_stop():
    assert figure(with_ends(lambda _: CLOSED)) == RIGHT
    study = examine_books([[with_ends(lambda _: CLOSED)]], {}).checked()
    assert study.episodes.stops().sum() == len(STOPPED)


def test_other_days_beside_no_reason_are_asked_about():
    """Two of the users are last seen in month 1, and so are exposed for half of it."""
    early = USING[:2]
    as_users, as_stops = answers(
        with_ends(
            lambda woman: woman.start + timedelta(9) if woman in early else CLOSED - timedelta(woman.id)
        )
    )
    assert min(woman.months for woman in WOMEN) > 1
    assert as_users == pytest.approx((RIGHT * 40 - 200) / 38)
    assert as_stops == pytest.approx((RIGHT * 40 - 200) / 40)


def test_women_who_are_moved_to_another_sheet_when_they_stop_are_asked_about():
    active = sheet([HEADINGS[:3], *(row[:3] for row in rows(USING))], "Active")
    closed = sheet([HEADINGS, *rows(STOPPED)], "Closed")
    assert answers(active, closed) == [RIGHT, 100]
    with refused("women-were-moved"):
        figure(active, closed)


@pytest.mark.parametrize(
    ("headings", "stopped", "using"),
    [
        (["Status", "Status date"], None, "Active"),
        (["Outcome", "Date of outcome"], None, "Continuing"),
        (["Status", "Last seen"], None, "Still using"),
        (["Removed", "End date"], "Y", "N"),
    ],
)
def test_a_status_with_one_date_for_every_woman(headings, stopped, using):
    cells = ([*it[:3], (stopped or it.reason) if it.stop else using, it.stop or CLOSED] for it in WOMEN)
    assert figure([[*HEADINGS[:3], *headings], *cells]) == RIGHT


@pytest.mark.parametrize(("using", "further"), [("A", []), ("Active", ["Tarehe"])])
def test_a_status_is_not_enough_beside_unknown_codes_or_other_dates(using, further):
    cells = ([*it[:3], "D" if it.stop else using, CLOSED, *[it.stop] * len(further)] for it in WOMEN)
    with refused("no-column", "role-stop"):
        figure([[*HEADINGS[:3], "Status", "Last seen", *further], *cells])


def test_removals_whose_numbers_are_typed_another_way_are_still_joined():
    admitted = sheet([HEADINGS[:3], *([f"FP-{it.id:03}", *it[1:3]] for it in WOMEN)], "In")
    removed = sheet([HEADINGS, *([f"fp{it.id}", *it[1:5]] for it in STOPPED)], "Out")
    assert figure(admitted, removed) == RIGHT


@pytest.mark.parametrize("last_seen", [["Last seen"], []])
def test_remarks_on_all_who_stopped_and_on_some_users_are_not_asked_about(last_seen):
    def remark(woman):
        return f"Sababu {woman.reason[:2]}" if woman.stop else "Yuko sawa" if woman in USING[::4] else None

    cells = ([*it[:5], remark(it), *[it.stop or CLOSED] * len(last_seen)] for it in WOMEN)
    assert figure([[*HEADINGS, "Maoni", *last_seen], *cells]) == RIGHT


def test_a_clinics_own_column_headed_check_is_asked_about():
    cells = marked("Imetolewa", None, False)
    assert answers(sheet([[*HEADINGS, "Last seen", "Check"], *cells]))[1] == RIGHT
