"""What one woman's silence means. DMPA covers 91 days with 28 of grace, and pills 84 with 14."""

from datetime import date

import numpy as np
import pytest

from tests.registers import HEADINGS
from tests.study.made_up import CUTOFF, MONTH_4, START, ago, day, days, fates, log, read, register
from xl_usefx.core.statuses import EXPIRED, LAPSED, LATE
from xl_usefx.study.silence import silence_of, with_ends_of_life

KEPT_UP = ("DMPA", START, CUTOFF)
LOST = "lost to follow-up"


def silence(study):
    return silence_of(study.with_unfollowed())


def of_her(*her, settings=""):
    return silence(register(her, KEPT_UP, more=["Next appointment"], settings=settings))


@pytest.mark.parametrize(
    ("her", "recorded", "likely", "end", "lowest"),
    [
        # 100 + 91 days are in the 7th twelfth of 364.
        (("DMPA", START, MONTH_4), (4, "user"), (7, LAPSED), day(191), 7),
        (("DMPA", START, MONTH_4, None, LOST), (4, "lost"), (7, LAPSED), day(191), 7),
        (("DMPA", START, None, MONTH_4, LOST), (4, "lost"), (7, LAPSED), day(191), 7),
        (("DMPA", START, MONTH_4, MONTH_4, "pain"), (4, "side_effects"), (4, "side_effects"), MONTH_4, None),
        (
            ("DMPA", START, ago(28), ago(28), "pain"),
            (23, "side_effects"),
            (23, "side_effects"),
            ago(28),
            None,
        ),
        (("DMPA", START, ago(27), ago(27), "pain"), (23, "side_effects"), (23, "user"), ago(28), None),
        (("DMPA", ago(5), ago(5)), (1, "user"), (1, "user"), ago(5), None),
        (("IUD", START, ago(5), ago(5), "pain"), (24, "side_effects"), (24, "side_effects"), ago(5), None),
        (("IUD", START, MONTH_4), (4, "user"), (24, "user"), CUTOFF, 4),
        (("IUD", START, ago(5), None, LOST), (24, "lost"), (24, "user"), CUTOFF, 24),
        (("LAM", START, day(40)), (2, "user"), (7, EXPIRED), day(183), 2),
        (("Withdrawal", START, MONTH_4), (4, "user"), (24, "user"), CUTOFF, 4),
        (("Withdrawal", START, MONTH_4, None, LOST), (4, "lost"), (4, "lost"), MONTH_4, None),
        (("DMPA", START, "2022-04"), (4, "user"), (7, LAPSED), date(2022, 7, 15), 7),
        # From the end of September, her grace is not over.
        (("DMPA", START, "2023-09"), (21, "user"), (23, "user"), ago(28), None),
    ],
)
def test_a_woman_of_a_register(her, recorded, likely, end, lowest):
    found = of_her(*her)
    assert (fates(found.recorded)[0], fates(found.read)[0]) == (recorded, likely)
    assert days(found.read.dates.end.day)[0] == end
    assert (found.out[0], fates(found.lowest)[0]) == (bool(lowest), (lowest, "other") if lowest else recorded)
    assert (found.in_recorded[0], found.in_read[0], found.in_lowest[0], found.has_days) == (True,) * 4


def test_a_woman_who_never_came_back_is_counted_only_by_her_silence():
    found = silence(register(("DMPA", START), ("DMPA", ago(40)), KEPT_UP))
    assert found.in_recorded.tolist() == [False, False, True]
    assert found.in_read.tolist() == [True, True, True]
    assert found.in_lowest.tolist() == [True, False, True]


@pytest.mark.parametrize(
    ("method", "appointment", "end"),
    [
        ("Pill", day(130), day(130)),  # she was given fewer cycles
        ("Pill", MONTH_4, day(184)),  # that is the visit at which she was seen
        ("DMPA", day(130), day(191)),  # a dose lasts as long, whenever she is asked back
        ("DMPA", day(200), day(200)),
        ("IUD", day(200), CUTOFF),
    ],
)
def test_an_appointment(method, appointment, end):
    assert days(of_her(method, START, MONTH_4, None, None, appointment).read.dates.end.day)[0] == end


@pytest.mark.parametrize(("seen", "fate"), [(day(300), (10, EXPIRED)), (day(301), (20, EXPIRED))])
def test_a_device_that_was_seen_after_its_life_was_replaced_then(seen, fate):
    assert fates(of_her("IUD", START, seen, settings="cover.iud=300").read)[0] == fate


def test_a_lost_woman_who_began_again_was_not_silent():
    rows = [HEADINGS, ["a", "IUD", START, MONTH_4, None, LOST], ["a", "IUD", ago(90), CUTOFF]]
    found = silence(read([*rows, ["b", "IUD", START, MONTH_4, None, LOST]]))
    assert fates(found.read) == [(4, "lost"), (3, "user"), (24, "user")]


@pytest.mark.parametrize(
    ("method", "key"),
    [
        ("Depo", ("dmpa", "supplies")),
        ("Jadelle", ("implant", "device")),
        ("LAM", ("lam", "fixed")),
        ("Tubal ligation", ("sterilization", "fixed")),
        ("Withdrawal", ("withdrawal", "unknown")),
        (None, ("", "unknown")),
    ],
)
def test_each_method_has_its_sort(method, key):
    found = of_her(method, START, CUTOFF)
    assert found.keys[found.key[0]] == key


def sorts(*tables, settings=""):
    found = silence(read(*tables, settings=settings))
    return [found.keys[key].sort for key in found.key]


def never_back(women, back=0, start=START, method="DMPA", name="w"):
    return [[f"{name}{n}", method, start, CUTOFF if n < back else start] for n in range(women)]


@pytest.mark.parametrize(
    ("women", "back", "sort"),
    [(19, 0, "supplies"), (20, 0, "unseen"), (20, 1, "unseen"), (20, 2, "supplies")],
)
def test_last_seen_is_not_kept_up_if_under_a_tenth_of_20_came_back(women, back, sort):
    assert set(sorts([HEADINGS, *never_back(women, back)])) == {sort}


@pytest.mark.parametrize(
    ("start", "sort"),
    [(119, "supplies"), (120, "unseen"), (119 + 364, "unseen"), (119 + 365, "supplies")],
)
def test_nor_if_that_is_so_of_the_women_who_were_due_in_the_last_year(start, sort):
    assert set(sorts([HEADINGS, *never_back(10, 10, name="old"), *never_back(20, 0, ago(start))])) == {sort}


def test_each_file_and_method_is_judged_apart():
    pills, other = never_back(20, 20, method="Pill", name="p"), never_back(20, 20, name="o")
    found = sorts(
        [HEADINGS, *never_back(20), *pills], [HEADINGS, *other, *never_back(20, 0, START, "Pill", "q")]
    )
    assert found[::20] == ["unseen", "supplies", "supplies", "unseen"]


def test_women_who_have_stopped_were_not_due_back():
    stopped = [[f"s{n}", "DMPA", START, START, START, "pain"] for n in range(5)]
    assert set(sorts([HEADINGS, *never_back(19), *stopped])) == {"supplies"}


@pytest.mark.parametrize(("booked", "sort"), [(None, "unseen"), (119, "unseen"), (120, "supplies")])
def test_with_no_last_seen_only_later_appointments_show_who_came_back(booked, sort):
    rows = [["id", "method", "start", "stop", "reason", "Next appointment"]]
    rows += [[n, "DMPA", START, None, None, booked and day(booked)] for n in range(20)]
    rows += [[20, "IUD", START], [21, "Withdrawal", START], [22, "IUD", START, MONTH_4, "pain"]]
    assert sorts(rows)[19:22] == [sort, "device", "unseen"]


def test_with_no_last_seen_a_device_wears_out_from_its_start():
    rows = [
        ["id", "method", "start", "stop", "reason"],
        [1, "IUD", START],
        [2, "IUD", START, MONTH_4, "pain"],
    ]
    assert fates(silence(read(rows, settings="cover.iud=300")).read)[0] == (10, EXPIRED)


VISITS = [
    *(["lapses", START, "DMPA"], ["wears out", START, "IUD"], ["wears out", day(40), "IUD"]),
    *(["late", START, "DMPA"], ["late", ago(40), "DMPA"]),
    *(["tells", START, "DMPA"], ["tells", day(50), None, "other"], ["tells", ago(40), "DMPA"]),
]


def test_a_log_names_lapses_late_returns_and_ends_of_life():
    study = log(*VISITS, settings="cover.iud=300")
    by_id = study.ledger.pool.playing("id")
    found = silence(study)
    for episodes in (found.recorded, found.read):
        stops = {
            by_id[row]: fate
            for row, fate in zip(episodes.row, fates(episodes), strict=True)
            if fate[1] != "user"
        }
        assert stops == {
            "lapses": (4, LAPSED),
            "wears out": (10, EXPIRED),
            "late": (4, LATE),
            "tells": (2, "other"),
        }
    assert sorted(found.lowest.month[found.out]) == [2, 4]
    named = with_ends_of_life(study).counts()
    assert (named.with_status([EXPIRED]).sum(), named.with_status(["other"]).sum()) == (1, 3)
    lasting = log(*VISITS)
    assert with_ends_of_life(lasting) is lasting


def test_a_log_of_insertions_alone_cannot_show_that_a_device_came_out():
    rows = [["id", "visit date", "method"], [1, START, "IUD"], [2, START, "DMPA"], [3, START, "IUD"]]
    assert sorts(rows, settings="kind=visits") == ["unseen", "supplies", "unseen"]
    assert sorts(rows, settings="kind=visits; cover.iud=300")[0] == "unseen"
    assert sorts([*rows, [3, MONTH_4, "DMPA"]], settings="kind=visits")[0] == "unseen"
    assert sorts([*rows, [3, MONTH_4, "Implant removal"]], settings="kind=visits")[0] == "device"


def test_silence_means_nothing_where_a_stop_does_not_end_the_episode_or_there_are_no_dates():
    assert {key.sort for key in silence(log(*VISITS, settings="analysis=extended-all")).keys} == {"unknown"}
    found = silence(read([["month", "status", "method"], [3, "user", "DMPA"]]))
    assert (found.keys, found.has_days, found.out[0]) == ((("dmpa", "unknown"),), False, False)


def test_after_a_switch_her_last_method_reads_her_silence_and_her_first_names_her():
    rows = [HEADINGS, ["a", "IUD", START, day(30), day(30), "pain"], ["a", "DMPA", day(30), MONTH_4]]
    found = silence(read([*rows, ["b", *KEPT_UP]], settings="analysis=use-all"))
    assert (found.keys[found.key[0]], fates(found.read)[0]) == (("iud", "device"), (7, LAPSED))


def test_a_stop_that_is_not_yet_counted_is_no_switch_either():
    rows = [HEADINGS, ["a", "DMPA", START, ago(9), ago(9), "pain"], ["a", "IUD", ago(9), CUTOFF]]
    rows += [
        ["b", "DMPA", START, MONTH_4, MONTH_4, "pain"],
        ["b", "IUD", MONTH_4, CUTOFF],
        ["c", "Pill", START, MONTH_4],
    ]
    assert silence(read(rows)).read.links.switched.tolist() == [False, False, True, False, False]


def test_who_is_worth_calling():
    women = [
        ("DMPA", START, MONTH_4),
        ("IUD", START, day(40)),
        ("IUD", START, day(295)),
        ("LAM", START, day(9)),
    ]
    found = silence(register(*women, KEPT_UP, settings="cover.iud=300"))
    assert found.worth_calling(3).tolist() == [False, True, False, False, False]
    assert (
        found.worth_calling(4).tolist()
        == found.worth_calling(24).tolist()
        == [True, True, False, False, False]
    )
    lapses = silence(log(["a", START, "DMPA"], ["b", ago(9), "DMPA"]))
    assert [lapses.worth_calling(month)[0] for month in (3, 4)] == [False, True]
    assert [found.out_before(month, found.key.argsort()).size for month in (1, 2, 6, 7)] == [1, 2, 2, 3]


def test_weights_count_among_the_episodes_and_those_out_of_sight():
    found = silence(
        register(
            ["IUD", START, MONTH_4, None, None, 3], ["IUD", START, CUTOFF, None, None, 4], more=["Weight"]
        )
    )
    assert [found.weight_of(np.array(chosen)) for chosen in ([0], [0, 1])] == [3, 7]


def test_in_a_log_a_lost_woman_lapses_when_her_cover_ends_and_a_user_is_followed_to_the_last_day_that_shows():
    visits = [
        ["a", START, "DMPA"],
        ["a", day(20), None, LOST],
        ["b", ago(100), "DMPA"],
        ["c", START, "IUD"],
        ["c", day(20), None, LOST],
    ]
    assert fates(silence(log(*visits)).read)[1:] == [(3, "user"), (24, "user")]
    assert silence(log(*visits)).out.tolist() == [True, False, True]


def test_a_register_with_no_last_seen_and_no_appointments_shows_no_supplies_however_few_its_women():
    rows = [["id", "method", "start", "stop", "reason"], [1, "DMPA", START], [2, "Pill", START]]
    assert sorts(rows) == ["unseen"] * 2
    assert (
        sorts(rows, [HEADINGS, *never_back(1), *never_back(1, method="Pill", name="p")])
        == ["unseen"] * 2 + ["supplies"] * 2
    )


@pytest.mark.parametrize(("method", "month"), [("DMPA", 13), ("IUD", 12)])
def test_supplies_run_out_in_twelfths_of_364_days_and_a_device_by_the_calendar(method, month):
    assert fates(of_her(method, START, START, settings=f"cover.{method}=364").read)[0][0] == month


@pytest.mark.parametrize(("late", "status"), [(28, "user"), (29, LAPSED)])
def test_she_lapses_the_day_after_her_grace(late, status):
    assert fates(of_her("DMPA", START, ago(91 + late)).read)[0][1] == status
