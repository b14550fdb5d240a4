"""The likely figure from tallies that are small enough to work by hand."""

from math import exp, hypot, isnan, log, nan, sqrt

import numpy as np
import pytest

from tests.core.cohorts import counts_of, seeded
from xl_usefx.core.counts import Counts
from xl_usefx.core.lifetable import LifeTable
from xl_usefx.core.likely import (
    COLUMNS,
    GRID,
    Key,
    Rules,
    Table,
    Tally,
    likely,
    methods_of,
    net_rates,
    summed,
)
from xl_usefx.core.statuses import LAPSED

PILL, IMPLANT = Key("pill", "supplies"), Key("implant", "device")
Z90, Z95 = 1.6448536269514722, 1.959963984540054


def tally(**columns):
    """Each column is {month: women}."""
    table = np.zeros((max(month for each in columns.values() for month in each), len(COLUMNS)))
    for name, women in columns.items():
        for month, number in women.items():
            table[month - 1, COLUMNS.index(name)] = number
    return Tally(table)


def pills(told=100, lapsed=300, using=600, month=3):
    """In a register, where the ordinary rate withdraws a silent woman."""
    stay = {13: using}
    return tally(
        stops={month: told}, withdrawn={1: lapsed} | stay,
        told={month: told}, ran_out={month: lapsed}, followed=stay,
        lowest_stops={month: told + lapsed}, lowest_withdrawn=stay, out={month: lapsed},
    )  # fmt: skip


def devices(removed=120, silent=500, seen=380):
    return tally(
        stops={3: removed}, withdrawn={1: silent, 13: seen},
        told={3: removed}, followed={13: silent + seen},
        lowest_stops={1: silent, 3: removed}, lowest_withdrawn={13: seen}, out={1: silent},
    )  # fmt: skip


def limit(rate, z, women=1000):
    """Log-log, where all who stop do so in one month."""
    return rate ** exp(-z * sqrt((1 - rate) / rate / women) / -log(rate))


def test_supplies_by_hand():
    movers = -log(0.7) * (400 * 2.5 + 600 * 12.5) / 12
    found = likely({PILL: pills()})
    assert (found.case, found.here, found.out_of_sight) == ("likely", pytest.approx(0.6), 300)
    assert found.figure == pytest.approx(0.6 + movers / 2 / 1000)
    assert (found.lower, found.upper) == pytest.approx((limit(0.6, -Z90), limit(0.6 + movers / 1000, Z90)))


def test_no_more_go_elsewhere_than_lapsed():
    assert likely({PILL: pills(100, 100, 800)}).figure == pytest.approx(0.85)


def test_a_device_by_hand():
    found = likely({IMPLANT: devices()})
    assert (found.figure, found.here) == pytest.approx((1 - 0.12 / 0.8, 0.88))
    assert (found.lower, found.upper) == pytest.approx((1 - (1 - limit(0.88, -Z90)) / 0.6, limit(0.88, Z90)))


def test_no_more_are_removed_elsewhere_than_are_out_of_sight():
    top = 1 - 0.3 / 0.36
    assert likely({IMPLANT: devices(300, 60, 640)}).figure == pytest.approx(1 - 0.3 / (1 - top / 2))


def test_the_end_of_a_devices_life_gets_no_allowance():
    worn = devices(120, 500, 380) + tally(ran_out={13: 1000}, stops={13: 1000}, lowest_stops={13: 1000})
    unworn = 1 - 1000 / (1880 - 880 / 2)
    assert likely({IMPLANT: worn}, 13).figure == pytest.approx(unworn * (1 - 0.06 / 0.8))


@pytest.mark.parametrize(("key", "counts"), [(PILL, pills()), (IMPLANT, devices())])
def test_with_no_allowance_it_is_the_figure_here(key, counts):
    for elsewhere in ({"": 0}, {"": 50, key.method: 0}):
        found = likely({key: counts}, rules=Rules(elsewhere))
        assert (found.figure, found.lower, found.upper) == pytest.approx(
            (found.here, limit(found.here, -Z95), limit(found.here, Z95))
        )


@pytest.mark.parametrize(("lapsed", "case"), [(50, "ordinary"), (51, "likely")])
def test_five_in_100_out_of_sight_keep_the_ordinary_rate(lapsed, case):
    found = likely({PILL: pills(100, lapsed, 900 - lapsed)})
    assert found.case == case
    assert (found.figure == pytest.approx(1 - 100 / (1000 - lapsed))) == (case == "ordinary")


def test_women_who_leave_later_are_in_sight_for_a_month():
    assert [likely({PILL: pills(month=7)}, month).case for month in (6, 7)] == ["ordinary", "likely"]


@pytest.mark.parametrize(
    ("key", "counts", "case"),
    [
        (IMPLANT, devices(4), "at most"),
        (IMPLANT, devices(5), "likely"),
        (Key("pill", "unseen"), devices(), "at most"),
        (Key("", "unknown"), devices(), "range"),
    ],
)
def test_no_figure_is_invented(key, counts, case):
    found = likely({key: counts})
    assert (found.case, found.has_figure, found.known) == (case, case == "likely", True)


def test_the_range_is_from_the_lowest_limit_to_the_highest():
    found = likely({Key("", "unknown"): devices()})
    assert (found.lower, found.upper) == pytest.approx((limit(0.38, -Z95), limit(0.88, Z95)))


def test_several_methods_err_together():
    both = {PILL: pills(), IMPLANT: devices() + devices() + devices()}
    found, (pill, implant) = likely(both), (likely({key: each}) for key, each in both.items())
    assert found.figure == pytest.approx(0.25 * pill.figure + 0.75 * implant.figure)
    assert 0.25 * pill.lower + 0.75 * implant.lower < found.lower < 0.25 * 0.6 + 0.75 * 0.8


@pytest.mark.parametrize(("unknown", "case"), [(250, "likely"), (251, "range")])
def test_a_fifth_may_have_no_figure(unknown, case):
    assert likely({PILL: pills(), Key("", "unknown"): devices(0, 200, unknown - 200)}).case == case


def test_a_method_that_is_too_new_is_left_out():
    new = tally(withdrawn={2: 90}, followed={2: 90}, lowest_withdrawn={2: 90})
    found = likely({PILL: pills(), IMPLANT: new})
    assert (found.figure, found.leaves_out_methods) == (pytest.approx(likely({PILL: pills()}).figure), True)
    gone = tally(stops={1: 9}, ran_out={1: 9}, lowest_stops={1: 9}, out={1: 9})
    assert isnan(likely({PILL: gone, IMPLANT: new}, rules=Rules({"": 0})).figure)


def test_sure_answers_settle_the_allowance_even_beyond_the_top():
    found = likely({IMPLANT: devices()}, answers={IMPLANT: -1e6 * (GRID - 0.6025) ** 2})
    assert found.figure == pytest.approx(1 - 0.12 / (1 - 0.6025), abs=1e-4)


@pytest.mark.parametrize("seed", range(20))
def test_any_tallies_give_ordered_limits_and_a_falling_curve(seed):
    chance = np.random.default_rng(seed)
    parts = [
        {PILL: pills(*chance.integers(1, 200, 3), month=chance.integers(2, 13))},
        {IMPLANT: devices(*chance.integers(5, 200, 3)), PILL: pills(*chance.integers(1, 200, 3))},
    ]
    found = likely(summed(parts), rules=Rules({"": chance.choice([0, 30, 100])}))
    assert 0 <= found.lower <= found.figure <= found.upper <= 1
    assert (np.diff(found.curve.rate) <= 1e-12).all()
    assert found.episodes == sum(each.episodes for part in parts for each in part.values())


def test_a_tally_with_late_entry():
    late = tally(late={3: 10}, told={4: 5}, followed={6: 15}, ran_out={2: 4})
    assert (late.episodes, late.years) == (24, pytest.approx((4 * 1.5 + 5 * 3.5 + 15 * 5.5 - 10 * 2) / 12))
    assert (late.to(6) is late, len(late.to(7).table)) == (True, 7)
    table = Table(late["told"] + late["ran_out"], late["followed"], late["late"], Rules())
    assert table.entering.tolist() == [14, 14, 20, 20, 15, 15]
    assert table.surviving(table.stops)[-1] == pytest.approx(10 / 14 * 15 / 20)


@pytest.mark.parametrize("seed", range(6))
def test_its_table_and_net_rates_are_those_of_the_life_table(seed):
    counts, rules = (
        counts_of(seeded(seed, weighted=True, late=True)),
        Rules(exposure=("half", "whole")[seed % 2]),
    )
    table, theirs = (
        Table(counts.stopping(), counts.withdrawn, counts.late, rules),
        LifeTable(counts, rules.exposure, 0.8),
    )
    using = theirs.continuation()
    assert np.array(table.limited(0.8)) == pytest.approx(np.array([using.rate, using.lower, using.upper]))
    assert net_rates(counts, 5, rules) == pytest.approx(
        {reason: theirs.net(reason).at(5).rate for reason in counts.reasons}
    )


def test_net_rates_where_a_share_of_the_lapses_went_elsewhere():
    counts = Counts.of(("user", "other", LAPSED), [[0, 0, 40], [50, 10, 0]])
    assert net_rates(counts, 2, Rules(exposure="whole"), 0.25) == pytest.approx(
        {"other": 0.7 / 6, LAPSED: 0.3}
    )


@pytest.mark.parametrize("size", [1e-9, 1, 1e9])
def test_nothing_is_known_past_an_empty_month_unless_all_have_stopped(size):
    def rates(stops, withdrawn, late):
        table = Table(*(size * np.array(each) for each in (stops, withdrawn, late)), Rules())
        return table.surviving(table.stops).tolist()

    assert rates([0.1, 0.2, 0], [0, 0, 0], [0, 0, 0]) == pytest.approx([2 / 3, 0, 0])
    assert rates([0.3, 0, 0.1, 0.2], [0, 0, 0, 0.7], [0, 0, 1, 0]) == pytest.approx(
        [0, nan, nan, nan], nan_ok=True
    )
    assert rates([0, 0], [1, 0], [0, 0]) == pytest.approx([1, nan], nan_ok=True)


def test_a_surveys_limits_are_those_of_fewer_women():
    for stops in (0, 40):
        columns = np.array([[stops, 0], [0, 400 - stops], [0, 0]], float)
        widened, fewer = Table(*columns, Rules(widened=3)), Table(*columns / 9, Rules())
        assert np.array(widened.limited(0.95)) == pytest.approx(np.array(fewer.limited(0.95)))


def test_the_ends_of_the_allowance_after_answers_that_say_nothing():
    """95 in 100 of the chance lies evenly under the top, 0.4, and the rest evenly under 1."""
    (method,) = methods_of({IMPLANT: devices()}, 12, Rules())
    density = 0.95 / 0.4 + 0.05
    assert [each[11] for each in method.allowances(0 * GRID + 900)] == pytest.approx(
        np.array([0.05, 0.5, 0.95]) / density
    )
    part = method.allowed_for(0 * GRID)
    assert (part.allowance, part.doubt_left, part.called) == (
        pytest.approx(0.5 / density),
        pytest.approx(0.9 / density / 0.4),
        True,
    )
    plain = method.allowed_for()
    assert (plain.allowance, plain.doubt_left, plain.called, plain.most_elsewhere) == (0.2, 1, False, 0.4)
    assert method.allowed_for(np.where(GRID > 0.4, 5.0, 0)).doubt_left == 1
    assert likely(
        {IMPLANT: devices()}, rules=Rules({"": 0}), answers={IMPLANT: GRID}
    ).figure == pytest.approx(0.88)


def test_the_top_is_that_of_the_month_asked_for():
    """By month 12, 60 of the 300 removed or out of sight are out of sight; by month 11, all are."""
    counts = tally(
        told={12: 240},
        followed={13: 760},
        lowest_stops={1: 60, 12: 240},
        lowest_withdrawn={13: 700},
        out={1: 60},
    )
    (method,) = methods_of(
        {IMPLANT: counts + tally(lowest_stops={13: 700}, lowest_withdrawn={13: -700})}, 12, Rules()
    )
    assert (method.top[11], method.allowed_for().allowance) == pytest.approx((0.2, 0.1))
    assert method.allowances(0 * GRID)[1][11] == pytest.approx(0.5 / (0.95 / 0.2 + 0.05))


def test_a_fixed_method_gets_no_allowance_and_with_no_lapse_nobody_moves():
    found = likely({Key("lam", "fixed"): pills()})
    assert (found.case, found.figure, found.parts[0].most_elsewhere) == ("likely", pytest.approx(0.6), 0)
    assert not methods_of({PILL: devices()}, 12, Rules())[0].top.any()


def test_the_limits_of_two_methods_by_hand():
    """Allowances add, but for the share of each that calls have settled. Chance errors add as squares."""
    both = {PILL: pills(), IMPLANT: devices() + devices() + devices()}
    for answers in ({}, {PILL: -50 * (GRID - 0.4) ** 2, IMPLANT: -200 * (GRID - 0.2) ** 2}):
        found = likely(both, answers=answers)
        shares, left = np.array([0.75, 0.25]), np.array([part.doubt_left for part in found.parts])
        for side, end in ((-1, found.lower), (1, found.upper)):
            rate, outer = np.array([part.high if side > 0 else part.low for part in found.parts])[:, :, 11].T
            gaps = shares * abs(rate - [part.middle.rate[11] for part in found.parts])
            allowed = sqrt(gaps @ gaps + 2 * np.prod(left * gaps))
            assert end == pytest.approx(found.figure + side * (allowed + hypot(*shares * (outer - rate))))
        assert found.estimate.se == pytest.approx((found.upper - found.lower) / 2 / Z95)
        assert (found.estimate.entering, found.estimate.events, found.here) == pytest.approx(
            (3240, 760, 0.81)
        )
        assert not found.leaves_out_methods


def test_a_method_in_sight_or_with_no_figure_has_its_share_too():
    seen, few = Key("dmpa", "supplies"), Key("iud", "device")
    found = likely({PILL: pills(), seen: pills(100, 0, 900)})
    assert (found.parts[0].case, found.parts[0].allowance, found.parts[0].most_elsewhere) == (
        "ordinary",
        0,
        0,
    )
    assert (found.parts[0].doubt_left, found.parts[0].called) == (1, False)
    assert found.figure == pytest.approx((0.9 + likely({PILL: pills()}).figure) / 2)
    for key, middle in ((few, 0.96), (Key("", "unknown"), (0.46 + 0.96) / 2)):
        assert likely({PILL: pills(), key: devices(4, 50, 46)}).parts[0].middle.rate[11] == pytest.approx(
            middle
        )


def test_with_no_figure_only_a_device_has_a_figure_here():
    unseen = Key("pill", "unseen")
    assert likely({IMPLANT: devices(4, 500, 496)}).here == pytest.approx(0.996)
    assert likely({IMPLANT: devices(4, 500, 496), PILL: pills()}).here == pytest.approx(0.798)
    assert isnan(likely({unseen: devices()}).here)
    several = likely({unseen: devices(), Key("", "unknown"): devices()})
    assert (several.case, len(several.parts), several.lower) == (
        "at most",
        2,
        pytest.approx(limit(0.38, -Z95, 2000)),
    )
    assert likely({Key("a", "unknown"): devices(), Key("b", "unknown"): devices()}).case == "range"


def test_a_range_within_chance_is_the_ordinary_rate_unless_the_records_could_not_show_a_stop():
    few = devices(10, 3, 27)
    assert likely({Key("", "unknown"): few}).case == "ordinary"
    assert likely({Key("", "unknown"): few}).figure == pytest.approx(1 - 10 / 37)
    assert likely({Key("", "unseen"): few}).case == "at most"
    assert [likely({Key("", "unknown"): devices()}, month).case for month in (1, 12)] == ["range"] * 2


@pytest.mark.parametrize(("key", "here"), [(IMPLANT, 0.996), (Key("pill", "unseen"), nan)])
def test_rates_from_calls_serve_where_the_records_give_no_figure(key, here):
    for rows, figure in (
        ([[0, 3], *[[0, 0]] * 11, [7, 0]], 0.7),
        ([[0, 3], [0, 7]], 0),
        ([[0, 3], [7, 0]], nan),
    ):
        curve = LifeTable(Counts.of(("user", "other"), rows)).continuation()
        found = likely({key: devices(4, 500, 496)}, measured={key: curve})
        assert (found.case, found.parts[0].called, found.figure) == (
            "likely",
            True,
            pytest.approx(figure, nan_ok=True),
        )
        assert found.here == pytest.approx(nan if isnan(figure) else here, nan_ok=True)


@pytest.mark.parametrize(
    ("using", "marks"), [(24, (True, True)), (25, (True, False)), (99, (True, False)), (100, (False, False))]
)
def test_marks_for_few_women_and_none_past_follow_up(using, marks):
    found, past = (likely({PILL: pills(using=using)}, month) for month in (13, 14))
    assert ((found.unstable, found.held_back), isnan(found.here)) == (marks, False)
    assert (past.known, past.unstable, past.held_back, isnan(past.here)) == (False, False, False, True)


def test_a_method_is_too_new_if_one_woman_of_another_was_followed_for_so_long():
    new = tally(withdrawn={11: 90}, followed={11: 90}, lowest_withdrawn={11: 90})
    assert likely({PILL: pills(using=1), IMPLANT: new}, 13).leaves_out_methods
    assert not likely({PILL: pills(100, 0, 900)}).leaves_out_methods


def test_once_every_device_is_out_the_figure_is_0_whatever_the_allowance():
    all_out = tally(
        told={2: 80, 3: 20}, lowest_stops={1: 20, 2: 80}, out={1: 20}, stops={2: 80}, withdrawn={1: 20}
    )
    assert (likely({IMPLANT: all_out}).figure, likely({IMPLANT: all_out}).here) == (0, 0)


def test_the_figure_here_is_that_of_its_own_month_and_the_month_is_12_by_default():
    counts = pills(month=12) + pills(month=11)
    assert (likely({PILL: counts}).month, likely({PILL: counts}, 11).here) == (12, pytest.approx(0.8))
    assert likely({PILL: counts}).here == pytest.approx(0.6)
    assert net_rates(Counts.of(("user", LAPSED), [[0, 40], [60, 0]]), 1, Rules()) == {LAPSED: 0.4}


def test_a_figure_stays_within_0_and_1_and_its_limits_are_unknown_with_it():
    found = likely({PILL: pills(0, 6, 20), IMPLANT: devices(5, 3, 0)}, rules=Rules({"": 100}))
    assert 0 <= found.curve.lower.min() <= found.curve.upper.max() <= 1
    assert np.isnan(Table(np.zeros(2), np.array([1.0, 0]), np.zeros(2), Rules()).limited(0.95))[:, 1].all()
