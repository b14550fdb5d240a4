"""What women did next. All the data here is made up."""

import random
from datetime import date, timedelta

import pytest

from tests.said import codes, messages, refused, saying
from tests.study import made_up
from xl_usefx.core.counts import tally
from xl_usefx.core.lifetable import LifeTable
from xl_usefx.functions import (
    AFTER_CALLS,
    CALL_LIST,
    CLASSIFY,
    COMPARERATES,
    CONTINUATION,
    CONTINUATION_RANGE,
    GREENWOOD_SE,
    GROSSRATE,
    GROSSRATE_CI,
    NETRATE,
    NETRATE_CI,
    NETRATE_SE,
    SWITCHING,
)
from xl_usefx.functions.data import study_of
from xl_usefx.messages import sentences
from xl_usefx.reading.follow import topics
from xl_usefx.study.linking import too_soon_to_tell
from xl_usefx.study.switching import fates_at

HEAD = ["ID", "Method", "Start", "Stop", "Reason", "Last seen"]
CUTOFF = date(2023, 12, 31)
FAMILY = {
    "Pill": "pill",
    "Depo": "dmpa",
    "DMPA": "dmpa",
    "IUD": "iud",
    "Jadelle": "implant",
    "Implanon": "implant",
}
FOUR = [
    HEAD,
    [1, "Pill", "2022-01-01", "2022-03-10", "side effects", None],
    [1, "IUD", "2022-03-20", None, None, CUTOFF],
    [2, "Pill", "2022-01-01", "2022-05-10", "planning", None],
    [3, "Pill", "2022-01-01", "2022-07-10", "other", None],
    [4, "Pill", "2022-01-01", None, None, CUTOFF],
]


def month_of_use(start, end):
    months = 12 * (end.year - start.year) + end.month - start.month
    return months + (end.day >= start.day or (end + timedelta(1)).day == 1)


def histories(seed, women=120):
    """For each woman a list of [method, start, end, status]."""
    draw, everyone = random.Random(seed), []
    for _ in range(women):
        day, hers = date(2021, 1, 1) + timedelta(draw.randrange(700)), []
        while day < CUTOFF:
            method, end = draw.choice(list(FAMILY)), day + timedelta(draw.randrange(1, 600))
            status = draw.choice(["side_effects", "other", "other", "planning", "no_need", "pregnancy"])
            hers.append([method, day, *((CUTOFF, "user") if end >= CUTOFF else (end, status))])
            day = end + timedelta(draw.choice([0, 5, 31, 32, 60, 61, 200, 2000]))
        everyone.append(hers)
    return everyone


def register_of(everyone, seed=0):
    rows = [
        [woman, method, start, *((None, None) if status == "user" else (end, status)), end]
        for woman, hers in enumerate(everyone, 1)
        for method, start, end, status in hers
    ]
    random.Random(seed).shuffle(rows)
    return [HEAD, *rows]


def woman_by_woman(hers, analysis="use-first", episodes="all", reinsertion="continues"):
    """Each episode as (first method, month, status, next method or None), by the rules in docs/switching.md."""
    uses, before = [], None
    for use in hers:
        again = before and FAMILY[before[0]] == FAMILY[use[0]] and FAMILY[use[0]] in ("iud", "implant")
        if not (again and before[3] != "pregnancy" and (use[1] - before[2]).days <= 60):
            uses.append(list(use))
        elif reinsertion == "continues":
            uses[-1][2:] = use[2:]
        before = use
    found, first = [], None
    for use, following in zip(uses, [*uses[1:], None], strict=True):
        first = first or use
        switch = following and FAMILY[following[0]] != FAMILY[use[0]] and (following[1] - use[2]).days <= 31
        if not (switch and analysis == "use-all" and use[3] != "pregnancy"):
            found.append((first[0], month_of_use(first[1], use[2]), use[3], following[0] if switch else None))
            first = None
    return found[:1] if episodes == "first" else found


@pytest.mark.parametrize("reinsertion", ["continues", "ends"])
@pytest.mark.parametrize("episodes", ["all", "first"])
@pytest.mark.parametrize("analysis", ["use-first", "use-all"])
def test_a_register_agrees_with_a_count_woman_by_woman(analysis, episodes, reinsertion):
    everyone, settings = (
        histories(1),
        {"analysis": analysis, "episodes": episodes, "reinsertion": reinsertion},
    )
    text = "; ".join(f"{name}={value}" for name, value in settings.items())
    study = study_of(register_of(everyone), None, text)
    found, size = study.episodes, len(study.chosen)
    methods = found.methods(study.ledger.pool)
    one_group = [[[use[0].replace("Depo", "DMPA"), *use[1:]] for use in hers] for hers in everyone]
    expected = [each for hers in one_group for each in woman_by_woman(hers, **settings)]
    got = [
        (methods[i].replace("Depo", "DMPA"), found.month[i], found.statuses[found.status[i]])
        for i in range(size)
    ]
    assert sorted(got) == sorted(each[:3] for each in expected)
    assert len(study.by("method")["Pill"].chosen) == sum(each[0] == "Pill" for each in expected)
    assert study.reading.account.read == sum(map(len, everyone))
    if analysis == "use-first":
        switches = [
            (*got[i], found.links.next_method[i].replace("Depo", "DMPA"))
            for i in range(size)
            if found.links.switched[i]
        ]
        assert sorted(switches) == sorted(each for each in expected if each[3])


@pytest.mark.parametrize("settings", ["episodes=first", "episodes=all"])
@pytest.mark.parametrize(
    ("reason", "counts"),
    [
        ("switched", lambda _, switched: switched),
        ("in_need", lambda status, _: status not in ("planning", "no_need")),
        ("planning | No need", lambda status, _: status in ("planning", "no_need")),
        ("pregnancy|switched", lambda status, switched: status == "pregnancy" or switched),
        ("in_need|switched", lambda status, switched: status not in ("planning", "no_need") or switched),
    ],
)
def test_a_joined_reason_is_as_one_reason_of_its_own(reason, counts, settings):
    """With every episode, each woman is a cluster, so this covers the errors of a design too."""
    everyone = histories(2)
    rows = [
        [woman, method, month, "user" if status == "user" else "expulsion" if counts(status, to) else "other"]
        for woman, hers in enumerate(everyone, 1)
        for method, month, status, to in woman_by_woman(hers, episodes=settings.split("=")[1])
    ]
    recoded, register = [["ID", "Method", "Ordinal month", "Status"], *rows], register_of(everyone)
    for function in (NETRATE, GROSSRATE, NETRATE_SE, GREENWOOD_SE):
        assert function(register, reason, settings=settings) == pytest.approx(function(recoded, "expulsion"))
    for function in (NETRATE_CI, GROSSRATE_CI):
        assert function(register, reason, settings=settings)[0] == pytest.approx(
            function(recoded, "expulsion")[0]
        )
    for compare in ("net", "gross"):
        got = COMPARERATES(register, "method", reason, settings=settings, compare=compare)
        expected = COMPARERATES(recoded, "method", "expulsion", compare=compare)
        for row, same in zip(got[1:], expected[1:], strict=True):
            assert row[3:10] == pytest.approx(same[3:10], nan_ok=True)


def test_four_women_by_hand():
    pill = "method=Pill"
    assert NETRATE(FOUR, "switched", 12, pill) == pytest.approx(25)
    assert NETRATE(FOUR, "in_need", 12, pill) == pytest.approx(50)
    assert CONTINUATION(FOUR, 12, pill) == pytest.approx(25)
    assert CONTINUATION(FOUR, 12, pill, analysis="use-all") == pytest.approx(50)
    assert fates_at(study_of(FOUR, pill, None), 12) == pytest.approx(
        {"using": 0.25, "switched": 0.25, "no_need": 0.25, "in_need": 0.25, "pregnant": 0}
    )
    assert fates_at(study_of(FOUR, pill, None), 99) == {}
    headings, _, row, _ = SWITCHING(FOUR, analysis="use-all")
    assert headings == [
        "method",
        "episodes",
        "using",
        "switched",
        "stopped",
        "too_soon_to_tell",
        "to IUD",
        "note",
    ]
    assert row[:-1] == pytest.approx(["Pill", 4, 25, 25, 50, 0, 25])
    assert CLASSIFY(FOUR, episodes="first")[2][0] == "set aside: after her first episode"


def test_the_columns_of_switching_add_up():
    for row in SWITCHING(register_of(histories(3)))[1:]:
        assert sum(row[2:6]) == pytest.approx(100)
        assert sum(row[6:-1]) == pytest.approx(row[3])


def test_counts_of_two_clinics_keep_their_switches_only_if_both_can_tell():
    one = tally([1, 2], [1, 0], ["user", "other"], switched=[True, False])
    other = tally([1, 2], [0, 1], ["planning", "user"], switched=[False, False])
    assert LifeTable(one + other).net("switched").at(1).rate == pytest.approx(0.25)
    with refused("no-switches"):
        LifeTable(one + tally([1], [0], ["user"])).net("switched")


def test_a_stop_just_before_the_cutoff_is_told_apart():
    rows = [*FOUR, [5, "Depo", "2023-10-01", "2023-12-20", "other", None]]
    assert SWITCHING(rows)[1][:6] == pytest.approx(["Depo", 1, 0, 0, 0, 100])
    too_soon = saying("too-soon-to-tell", n=1)
    assert too_soon == sentences(*(fact for _, fact in study_of(rows, None, None).reading.facts))
    assert too_soon in study_of(rows, None, "analysis=use-all").reading.warnings


def without_column(index):
    return [row[:index] + row[index + 1 :] for row in FOUR]


@pytest.mark.parametrize(
    "rows",
    [
        without_column(0),
        without_column(1),
        [HEAD, *FOUR[2:]],
        [HEAD, *([row[0], "Pill", *row[2:]] for row in FOUR[1:])],
    ],
    ids=["no id", "no method", "no id twice", "one method"],
)
def test_switching_that_cannot_be_seen_is_never_0(rows):
    for ask in (
        lambda: NETRATE(rows, "switched"),
        lambda: GROSSRATE(rows, "other|switched"),
        lambda: SWITCHING(rows),
    ):
        with refused("no-switches"):
            ask()
    fates = fates_at(study_of(rows, None, None), 12)
    assert "switched" not in fates
    assert sum(fates.values()) == pytest.approx(1)


@pytest.mark.parametrize(
    ("rows", "settings", "told"),
    [
        (without_column(0), "analysis=use-all", saying("linking-needs-id")),
        (without_column(0), "episodes=first", saying("linking-needs-id")),
        (without_column(1), "analysis=use-all", saying("linking-needs-method")),
        ([HEAD, *FOUR[2:]], "analysis=use-all", saying("linking-needs-rows")),
        (FOUR, "analysis=extended-all", saying("extended-cannot-tell")),
        (
            [["Ordinal month", "Status"], [3, "other"], [14, "user"]],
            "analysis=use-all",
            saying("linking-needs-dates"),
        ),
        ([*FOUR, [4, "IUD", "2022-06-01", None, None, CUTOFF]], "analysis=use-all", saying("use-overlaps")),
    ],
)
def test_what_cannot_be_linked_is_refused(rows, settings, told):
    with refused(told):
        CONTINUATION(rows, settings=settings)


def test_a_row_typed_twice_does_not_hide_a_switch():
    assert study_of([*FOUR, FOUR[1]], None, "strict=no").episodes.links.switched.sum() == 2


def test_a_next_method_that_was_never_followed_up_is_still_a_switch():
    rows = [*FOUR[:2], [1, "IUD", "2022-03-20", None, None, None], *FOUR[3:]]
    assert NETRATE(rows, "switched") == pytest.approx(25)
    # She leaves sight in month 3. The other three give 1/3; as a stop she would give 1/4, and as a user 1/2.
    assert CONTINUATION(rows, analysis="use-all") == pytest.approx(100 / 3)
    assert CONTINUATION_RANGE(rows, analysis="use-all")[0] == pytest.approx([25, 50])
    assert study_of(rows, None, "analysis=use-all").reading.account.counted == 5


def test_calls_go_by_her_last_method_and_any_row_that_refuses():
    rows = [[*HEAD, "Consent to call"], *([*row, "yes"] for row in FOUR[1:])]
    rows[2][5] = "2022-04-20"
    headings, line = CALL_LIST(rows, analysis="use-all")
    assert line[headings.index("method")] == "IUD"
    line[-3:] = "stopped", date(2022, 6, 5), "change"
    assert AFTER_CALLS(rows, [headings, line], analysis="use-all")[1][-2:] == [6, "user"]
    rows[2][6] = "no"
    assert not any(row[0] == 1 for row in CALL_LIST(rows, analysis="use-all"))


def told_twice(seed):
    """The same women in a log of devices, and on Tietze and Lewit's form."""
    draw = random.Random(seed)
    log = [["Visit date", "ID", "Method", "Reason", "LMP before pregnancy"]]
    items = (2, 5, 6, 11, 12, 14, 15, 17, 19, 20, 21, 23, 24, 25, 26, 27, 28, 30, 31, 32, 36)
    form = [[f"item_{number}" for number in items]]
    for woman in range(1, 201):
        start = date(2021, 1, 2) + timedelta(draw.randrange(300))
        days = [start]
        for _ in range(3):
            days.append((days[-1] + timedelta(draw.randrange(90, 200))).replace(day=draw.randrange(2, 28)))
        why, why_next = (draw.choice([None, "other", "other", "other", "planning", "no_need"]) for _ in "12")
        another = why == "other" and draw.random() < 0.6
        why_next = why_next if another else None
        last = why_next if another else why
        pregnant = last in (None, "other") and draw.random() < 0.4
        log.append([start, woman, "IUD", None, None])
        log += [[days[1], woman, "IUD", why, None]] * bool(why)
        log += [[days[1] + timedelta(9), woman, "Implant", None, None]] * another
        log += [[days[2], woman, "Implant", why_next, None]] * bool(why_next)
        answers = {2: woman, 5: start, 6: "IUD", 11: "completed", 12: "yes" if pregnant else "no", 36: CUTOFF}
        yes = {True: "yes", False: "no"}
        if pregnant:
            log.append([days[3] + timedelta(70), woman, None, "pregnancy", days[3]])
            answers |= {14: days[3], 15: "none" if last else "other" if another else "first"}
            if last:
                answers |= {19: days[1], 20: why, 21: yes[another]}
                answers |= {23: days[2], 24: why_next} if another else {}
            elif another:
                answers[17] = days[1]
        else:
            log.append([CUTOFF, woman, "none" if last else "Implant" if another else "IUD", None, None])
            answers[25] = yes[not why]
            answers |= {26: days[1], 27: why} if why else {}
            answers |= {28: yes[another]} if why == "other" else {}
            answers |= {30: yes[not why_next]} if another else {}
            answers |= {31: days[2], 32: why_next} if why_next else {}
        form.append([answers.get(number) for number in items])
    return log, form


@pytest.mark.parametrize("analysis", ["use-first", "use-all", "extended-first", "extended-all"])
def test_a_log_and_follow_up_records_give_the_same_analyses(analysis):
    log, form = told_twice(4)
    ours, theirs = (
        study_of(rows, None, f"analysis={analysis}; episodes=first").counts() for rows in (log, form)
    )
    # The form says "change" where a log keeps her own reason.
    for reason in ("pregnancy", "planning", "no_need", "change|other"):
        assert ours.stopping(reason).tolist() == theirs.stopping(reason).tolist()
    assert ours.stopping("pregnancy").sum() > 5
    assert ours.withdrawn.tolist() == theirs.withdrawn.tolist()
    if analysis != "use-first":
        assert ours.statuses == theirs.statuses
        assert ours.leaving.tolist() == theirs.leaving.tolist()


def test_cover_that_runs_out_after_a_switch_is_counted_from_her_first_start():
    log = [
        ["Visit date", "ID", "Method"],
        [date(2022, 1, 1), 1, "Pill"],
        [date(2022, 3, 26), 1, "DMPA"],
        [CUTOFF, 2, "Pill"],
    ]
    settings = f"cutoff={CUTOFF}; analysis=use-all"
    assert CLASSIFY(log, settings=settings)[1] == ["other", date(2022, 6, 25), 6]  # 84 + 91 days
    assert set(fates_at(study_of(log, None, f"cutoff={CUTOFF}"), 1)) == {"using", "switched", "stopped"}
    with refused("need-without-reasons"):
        NETRATE(log, "in_need", cutoff=CUTOFF)
    with refused("switch-is-no-stop"):
        NETRATE(log, "switched", settings=settings)


def linked(*rows, settings=""):
    return made_up.read([HEAD, *rows], settings=settings)


def all_told(study):
    return sentences(*study.reading.warnings, *(fact for _, fact in study.reading.facts))


@pytest.mark.parametrize(
    ("stop", "start", "method", "switched"),
    [
        ("2022-03-10", "2022-04-10", "IUD", True),
        ("2022-03-10", "2022-04-11", "IUD", False),
        ("2022-03", "2022-04-15", "IUD", True),
        ("2022-03", "2022-04-16", "IUD", False),
        ("2022-03-10", "2022-04", "IUD", False),
        ("2022-03-10", "2022-03-10", "Microgynon", False),
        ("2022-03-10", "2022-03-10", "Emergency pill", False),
        ("2022-03-10", "2022-03-10", None, False),
        ("2022-03-10", "2022-03-10", "Zzz", True),
    ],
)
def test_a_switch_is_to_another_method_within_31_days(stop, start, method, switched):
    rows = [
        [1, "Pill", "2022-01-01", stop, "other"],
        [1, method, start, None, None, CUTOFF],
        [2, "IUD", *FOUR[5][2:]],
    ]
    links = linked(*rows).episodes.links
    assert (links.switched.tolist(), links.next_method[0]) == (
        [switched, False, False],
        method if switched else None,
    )


def test_an_episode_inside_another_is_passed_over():
    rows = [
        [1, "Pill", "2022-01-01", "2022-06-10", "other"],
        [1, "Condom", "2022-02-01", "2022-06-09", "other"],
    ]
    rows += [
        [1, "Depo", "2022-03-01", "2022-04-01", "other"],
        [1, "IUD", "2022-06-10", "2022-06-10", "other"],
    ]
    next_method = linked(*rows).episodes.links.next_method
    assert [next_method[n] for n in range(4)] == ["IUD", "IUD", None, None]


def test_stops_that_may_yet_be_switches_are_told():
    rows = [*FOUR[1:], [5, "Pill", "2022-01-01", "2022-03-10", "changed method"]]
    rows += [
        [6, "Pill", "2022-01-01", "2023-12-20", "changed method"],
        [6, "IUD", "2023-12-20", None, None, CUTOFF],
    ]
    rows += [
        [7, "Pill", "2022-01-01", "2023-11-30", "other"],
        [8, "Pill", "2022-01-01", "2023-12-01", "changed method"],
    ]
    said = {each.code: each.facts.get("n") for each in messages(all_told(linked(*rows)))}
    assert (said["too-soon-to-tell"], said["change-with-no-method"]) == (1, 1)
    assert saying("too-soon-to-tell") not in linked(*rows).reading.warnings
    assert saying("change-with-no-method", n=1) in linked(*rows, settings="analysis=use-all").reading.warnings
    assert not {"too-soon-to-tell", "change-with-no-method"} & set(codes(all_told(linked(*FOUR[1:]))))
    assert "change-with-no-method" not in codes(
        all_told(linked(*rows[2:6], [2, "Pill", "2023-01-01", None, None, CUTOFF]))
    )


def test_the_analysis_is_told_and_repeated_ids_are_no_warning_once_they_are_joined():
    for settings, analysis, repeated in (
        ("", False, True),
        ("analysis=use-all", True, False),
        ("episodes=first", False, False),
    ):
        study = linked(*FOUR[1:], settings=settings)
        assert (topics.ANALYSIS in dict(study.reading.facts), "repeated-ids" in codes(all_told(study))) == (
            analysis,
            repeated,
        )


def test_with_no_dates_her_first_row_is_her_first_episode():
    rows = [["id", "month", "status"], [1, 9, "other"], [1, 2, "user"], [2, 5, "user"]]
    study = made_up.read(rows, settings="episodes=first")
    assert (made_up.fates(study.episodes), "first-by-row" in codes(all_told(study))) == (
        [(9, "other"), (5, "user")],
        True,
    )
    assert made_up.read([rows[0], *rows[2:]], settings="episodes=first").women == 2
    assert made_up.read([["month", "user"], [1, 5]], settings="episodes=first; analysis=use-all").women == 5


def test_joined_episodes_have_her_first_start_and_her_last_method_and_row():
    rows = [
        [1, "IUD", "2022-01-01", "2022-02-01", "expelled"],
        [1, "IUD", "2022-02-02", "2022-03-10", "other"],
    ]
    rows += [
        [1, "Pill", "2022-03-10", "2022-05-10", "other"],
        [1, "Depo", "2022-05-10", "2022-08-10", "planning"],
    ]
    study = linked(*rows, [2, "Pill", "2022-01-01", "2022-05-10", "other"], settings="analysis=use-all")
    found = study.episodes
    assert (made_up.fates(found), found.links.last_row.tolist()) == ([(8, "planning"), (5, "other")], [3, 4])
    assert (found.links.last_method[0], made_up.days(found.dates.last_seen.day)) == (
        "Depo",
        [date(2022, 5, 10), None],
    )
    assert saying("reinsertions-joined", n=1) in study.reading.warnings
    assert saying("reinsertions-joined") not in linked(*rows[1:]).reading.warnings


@pytest.mark.parametrize(
    ("later", "analysis", "fates", "last_seen"),
    [
        ([], "first", [(4, "at_risk")], 100),
        ([[400, "none"]], "first", [(14, "at_risk")], 400),
        ([[400, None, "pregnant", made_up.day(286)]], "first", [(10, "pregnancy")], 100),
        ([[400, "Implant"]], "first", [(4, "change"), (11, "at_risk")], 100),
        ([[400, "Implant"]], "all", [(24, "at_risk")], 400),
        ([[400, "IUD"]], "first", [(24, "at_risk")], 400),
    ],
)
def test_in_an_extended_analysis_a_woman_in_need_stays_while_there_is_news_of_her(
    later, analysis, fates, last_seen
):
    visits = [[0, "IUD"], [100, "IUD", "pain"], *later]
    rows = [["a", made_up.day(days), *rest] for days, *rest in visits]
    found = made_up.log(
        *rows, more=["LMP before pregnancy"], settings=f"analysis=extended-{analysis}"
    ).episodes
    assert (made_up.fates(found), made_up.days(found.dates.last_seen.day)[0]) == (
        fates,
        made_up.day(last_seen),
    )


def test_in_an_extended_analysis_a_lapse_is_still_overdue_unless_she_became_pregnant():
    visits = [[woman, made_up.START, "DMPA"] for woman in "abc"]
    visits += [["b", made_up.day(400), None, "pregnant", made_up.day(286)], ["c", made_up.day(95), "IUD"]]
    found = made_up.log(*visits, more=["LMP before pregnancy"], settings="analysis=extended-first").episodes
    assert made_up.fates(found)[:3] == [(4, "at_risk"), (10, "pregnancy"), (4, "change")]
    assert (found.cover.overdue[:2].tolist(), found.cover.ran_out[:2].tolist()) == (
        [True, False],
        [True, False],
    )
    assert found.links.switched.tolist() == [False, False, True, False]
    with refused("extended-cannot-tell"):
        made_up.read([made_up.LOG[:3], *visits[:3]], settings="kind=visits; analysis=extended-first")


def test_the_rows_of_a_dropped_episode_point_to_none_and_the_rest_to_their_own():
    visits = [
        ["a", made_up.START, "Pill"],
        ["a", made_up.day(300), "Pill"],
        ["b", made_up.START, "Pill"],
        ["c", "soon"],
    ]
    study = made_up.log(*visits, ["b", made_up.day(80), "Pill"], settings="episodes=first")
    assert study.episodes.by_row(study.ledger.pool).tolist() == [0, -1, 1, -1, 1]


def test_a_row_of_a_register_takes_no_value_from_her_other_rows():
    study = made_up.read([[*HEAD, "Age"], [*FOUR[1], 20], FOUR[2]])
    assert list(study.by("age")) == ["20", "(blank)"]


def test_a_stop_31_days_before_the_cutoff_can_be_told_and_a_change_that_is_seen_is_no_doubt():
    rows = [[1, "Pill", "2022-01-01", "2022-03-10", "changed method"], FOUR[2]]
    rows += [
        [2, "Pill", "2022-01-01", "2023-11-30", "other"],
        [3, "Pill", "2022-01-01", "2023-12-01", "other"],
    ]
    assert too_soon_to_tell(linked(*rows).episodes).tolist() == [False, False, False, True]
    assert "change-with-no-method" not in codes(all_told(linked(*rows)))
    assert not too_soon_to_tell(made_up.durations(Age=[1]).episodes).any()


def test_one_that_ends_with_another_is_its_next():
    rows = [
        [1, "Pill", "2022-01-01", "2022-06-10", "other"],
        [1, "Condom", "2022-02-01", "2022-06-10", "other"],
    ]
    assert linked(*rows).episodes.links.next_method[0] == "Condom"
