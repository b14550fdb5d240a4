from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from tests.reading.follow.planned import cells, follow, statuses
from tests.said import refused
from xl_usefx import limits
from xl_usefx.core.statuses import STATUSES
from xl_usefx.reading.follow.episodes import Episodes, months_of_cover, statuses_with
from xl_usefx.reading.follow.rowwise import only
from xl_usefx.reading.vocabulary.ordinal import months_later

USER, PREGNANCY, OTHER = map(STATUSES.index, ("user", "pregnancy", "other"))


def made(months, codes, **more):
    arrays = {name: np.array(value) if isinstance(value, list) else value for name, value in more.items()}
    return Episodes(np.arange(len(months)), np.array(months), np.array(codes), STATUSES).changed(**arrays)


def test_how_many_women_and_episodes():
    every, codes = np.arange(4), [USER, USER, OTHER, Episodes.ENTERING]
    plain = made([1] * 4, codes, woman=[7, 7, 8, 9])
    assert (plain.number(every), plain.women(every), plain.women(every[1:2])) == (3, 2, 1)
    repeated = plain.changed(weight=np.array([2, 3, 5, 7]))
    assert (repeated.number(every), repeated.women(every)) == (10, 7)
    assert repeated.changed(sampling=True).number(every) == 3
    assert repeated.changed(sampling=True, repeats=np.array([1, 1, 4, 1])).number(every) == 6
    assert made([1] * 4, codes).women(every) == 3


def test_only_a_design_or_a_repeated_woman_needs_a_sample():
    designs = [{}, {"woman": [1, 1]}, {"sampling": True}, {"cluster": [1, 2]}, {"stratum": [1, 2]}]
    all_of_them = [made([1, 2], [USER, OTHER], **each) for each in designs]
    assert [each.surveyed for each in all_of_them] == [False, False, True, True, True]
    assert [each.sample is None for each in all_of_them] == [True, False, False, False, False]


def test_where_neither_date_has_a_day_half_end_a_month_sooner():
    rows = (
        "01/2022,03/2022,other; 01/2022,02/2022,other; 01/2022,01/2022,other; "
        "01/2022,03/2022,pregnant; @0,03/2022,other; 01/2022,@70,other"
    )
    episodes = follow("register", f"start,stop,reason; {rows}", cutoff=200)[1]
    assert episodes.month.tolist() == [3, 2, 1, 3, 3, 2]
    assert episodes.halved.nonzero()[0].tolist() == [0, 1]
    assert episodes.counts().stopping().tolist()[:3] == [1.5, 2, 2.5]
    weighted = episodes.changed(weight=np.array([4.0, 2, 1, 1, 1, 1]), switched=only([0], 6))
    assert weighted.counts(np.array([1, 0])).stopping().tolist()[:3] == [1, 3, 2]
    late = episodes.changed(entry=np.array([1, 1, 0, 0, 0, 0]))
    assert late.halved.nonzero()[0].tolist() == [0]
    assert late.counts().late.tolist()[:3] == [0, 2, 0]
    assert episodes.take(np.array([2, 3])).halved is None


def test_late_entrants_of_a_counts_table():
    counts = made([1, 2, 3], [OTHER, Episodes.ENTERING, USER], weight=[5.0, 2, 4]).counts()
    assert (counts.late.tolist()[:3], counts.entering.tolist()[:3]) == ([0, 2, 0], [7, 4, 4])


def test_unused_statuses_go():
    episodes = made([1, 1, 1], [OTHER, Episodes.ENTERING, USER]).without_unused_statuses()
    assert (set(episodes.statuses), statuses(episodes)) == ({"user", "other"}, ["other", "entering", "user"])


def test_the_episode_of_each_row():
    ledger, episodes = follow("durations", "month,reason,method; x,user,IUD; 2,user,Pill; 3,other,Ring")
    assert episodes.by_row(ledger.pool).tolist() == [-1, 0, 1]
    assert episodes.by_row(replace(ledger.pool, first_row_of=np.array([2, 1, 2]))).tolist() == [1, 0, 1]
    assert (cells(episodes.methods(ledger.pool)), episodes.stops().tolist()) == (
        ["Pill", "Ring"],
        [False, True],
    )


def test_months_of_cover_are_a_twelfth_of_364_days():
    ends = np.array([0, 30, 31, 90, 91, 363, 364, 3639])
    assert months_of_cover(0, ends, np.full(8, OTHER)).tolist() == [1, 1, 2, 3, 4, 12, 13, 120]
    assert months_of_cover(5, ends + 5, np.full(8, PREGNANCY)).tolist() == [1, 1, 1, 3, 3, 12, 12, 120]


def test_the_limits_of_reasons_and_of_months():
    own = [f"own{number}" for number in range(limits.REASONS)]
    assert set(statuses_with(own)) == {*STATUSES, *own}
    with refused("too-many-reasons", most=limits.REASONS):
        statuses_with([*own, "more"])
    last = months_later(date(1930, 1, 1), limits.MONTHS)
    text, years = "start,stop,reason; =1930-01-01,={},other", "years=1900-2099"
    assert follow("register", text.format(last - timedelta(1)), settings=years)[1].month == [limits.MONTHS]
    with refused("use-too-long", most=limits.MONTHS):
        follow("register", text.format(last), settings=years)


def test_switches_are_counted_and_halved_too():
    episodes = follow("register", "start,stop,reason; 01/2022,03/2022,other; @0,@9,other", cutoff=200)[1]
    switched = episodes.changed(switched=only([0], 2)).counts().switched
    assert switched.reshape(len(switched), -1).sum(axis=1).tolist()[:3] == [0, 0.5, 0.5]
