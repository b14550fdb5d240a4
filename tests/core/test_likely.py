"""The likely figure from tallies that are small enough to work by hand."""

from math import exp, isnan, log, sqrt

import numpy as np
import pytest

from xl_usefx.core.likely import COLUMNS, GRID, Key, Rules, Tally, likely, summed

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
