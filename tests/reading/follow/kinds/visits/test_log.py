"""Logs of one or two women, worked by hand. DMPA covers 91 days with 28 of grace; a pack of pills 28, with 14."""

from datetime import date

import pytest

from tests.reading.follow.planned import (
    cells,
    day,
    days,
    fates,
    follow,
    grid,
    ledger_for,
    log,
    problems,
    spans,
    told,
    warnings,
)
from tests.said import saying
from xl_usefx.reading.follow.kinds.repeats import women_of

USER, OTHER, CHANGE, PREGNANT, LOST, PAIN = "user", "other", "change", "pregnancy", "lost", "side_effects"


def visits(text, settings="", cutoff=500):
    return follow("visits", log(text), settings=settings, cutoff=cutoff)


SUPPLIES = [
    ("0 DMPA; 60 DMPA", [(0, 151, OTHER)]),
    ("0 DMPA q=3; 60 DMPA", [(0, 333, OTHER)]),  # two whole doses are still at home
    ("0 DMPA; 119 DMPA", [(0, 210, OTHER)]),
    ("0 Pill q=2; 60 Pill q=1; 70 Pill q=1", [(0, 116, OTHER)]),
    ("0 Pill q=0; 1 Pill q=1", [(0, 29, OTHER)]),
    ("0 LAM; 90 LAM; 211 LAM", [(0, 211, OTHER)]),
    ("0 LAM; 90 LAM", [(0, 183, OTHER)]),
    ("0 Withdrawal; 90 Withdrawal", [(0, 90, USER)]),
    ("0 Pill a=@98", [(0, 84, OTHER)]),
    ("0 Pill a=@99", [(0, 99, OTHER)]),
    ("0 Pill a=@400", [(0, 400, OTHER)]),
    ("0 Pill a=@401", [(0, 84, OTHER)]),
    ("0 Pill a=@99 q=1", [(0, 28, OTHER)]),
    ("0 DMPA a=@200", [(0, 91, OTHER)]),
    ("0 DMPA a=soon", [(0, 91, OTHER)]),
    *((f"0 DMPA q={dose}", [(0, 91, OTHER)]) for dose in (104, 150, 200, 0.5, 0)),
    ("0 DMPA q=1; 60 DMPA q=0", [(0, 91, OTHER)]),
    ("0 DMPA q=1; 60 DMPA q=0; 70 DMPA q=0", [(0, 161, OTHER)]),  # 0 is then a blank
    ("0 DMPA q=1; 60 DMPA q=0 r=pain", [(0, 60, PAIN)]),
    *((f"0 Pill q={quantity}", [(0, 56, OTHER)]) for quantity in ("2_cycles", "2_Packs", 56)),
    ("0 Microlut q=70", [(0, 70, OTHER)]),
    ("0 Pill q=26", [(0, 500, USER)]),
    ("0 Condom q=300", [(0, 500, USER)]),
    ("0 IUD q=9999", [(0, 500, USER)]),
]
CHANGES = [
    ("0 DMPA; 119 Pill q=1", [(0, 119, CHANGE), (119, 147, OTHER)]),
    ("0 DMPA; 120 Pill q=1", [(0, 91, OTHER), (120, 148, OTHER)]),
    ("0 DMPA; 50 none", [(0, 50, OTHER)]),
    ("0 DMPA; 50 Condom", [(0, 91, OTHER)]),
    ("0 Condom; 50 DMPA", [(0, 50, CHANGE), (50, 141, OTHER)]),
    ("0 DMPA; 50 ECP", [(0, 91, OTHER)]),
    ("0 DMPA; 50 IUD r=changed_method", [(0, 50, CHANGE), (50, 500, USER)]),
    ("0 IUD r=changed_method", [(0, 500, USER)]),
    ("0 DMPA; 50 IUD r=pregnant", [(0, 50, PREGNANT)]),
    ("0 DMPA; 50 r=other; 60 DMPA r=changed_method", [(0, 50, OTHER)]),
    ("0 DMPA; 50 r=other; 60 IUD r=pain", [(0, 50, OTHER)]),
    ("0 DMPA; 50 DMPA r=pain; 91 DMPA", [(0, 182, OTHER)]),  # only a complaint
    ("0 DMPA; 50 DMPA r=pain; 91 DMPA id=b", [(0, 50, PAIN), (91, 182, OTHER)]),
    ("0 DMPA; 50 r=pain; 91", [(0, 50, PAIN)]),
    ("0 DMPA; 50 DMPA r=pain t=Removal; 91 DMPA", [(0, 50, PAIN), (91, 182, OTHER)]),
    ("0 DMPA; 50 DMPA t=Removal", [(0, 50, OTHER)]),
    ("0 IUD; 50 IUD_removal", [(0, 50, OTHER)]),
    ("0 IUD; 50 IUD s=Removal", [(0, 50, OTHER)]),
    ("0 IUD; 50 r=other; 50 r=pain", [(0, 50, PAIN)]),
    ("0 IUD; 50 r=other; 50 r=lost", [(0, 50, OTHER)]),
    ("0 IUD; 50 r=other; 51 r=pain", [(0, 50, OTHER)]),
    ("0 IUD; 50 r=cost; 50 r=planning; 50 r=pain", [(0, 50, PAIN)]),
    ("0 IUD; 50 r=planning; 50 r=pain", [(0, 50, "planning")]),
    ("0 DMPA; 90 r=lost", [(0, 90, LOST)]),
    ("0 DMPA; 100 r=lost", [(0, 91, LOST)]),
    ("0 IUD; 9 IUD; 100 r=lost", [(0, 9, LOST)]),
    ("0 IUD; 100 r=lost", [(0, 0, LOST)]),
]
STOP_DATES = [
    ("0 IUD stop=@50", [(0, 50, OTHER)]),
    ("0 IUD; 60 IUD stop=@50", [(0, 50, OTHER)]),
    ("0 IUD; - stop=@50 r=pain", [(0, 50, PAIN)]),
    ("0 IUD; 40 stop=02/2022", [(0, 40, OTHER)]),
    ("0 IUD; 31 stop=02/2022", [(0, 31, OTHER)]),
    ("0 IUD; 58 stop=02/2022", [(0, 58, OTHER)]),
    ("0 IUD; 59 stop=02/2022", [(0, 45, OTHER)]),
    (
        "0 IUD stop=@50; 30 DMPA",
        [(0, 30, CHANGE), (30, 121, OTHER)],
    ),  # the stop of a method that she has left
    ("0 DMPA stop=@50; 50 DMPA", [(0, 50, OTHER)]),
    ("0 DMPA stop=@50; 60 DMPA", [(0, 50, OTHER), (60, 151, OTHER)]),
    ("0 DMPA stop=@50; 60 DMPA stop=@70", [(0, 50, OTHER), (60, 70, OTHER)]),
    ("0 DMPA; 60 DMPA stop=@50 t=Restart", [(0, 50, OTHER), (60, 151, OTHER)]),
    ("0 DMPA; 60 DMPA stop=@50 start=@0", [(0, 50, OTHER)]),
    ("0 IUD stop=@50; 200 IUD t=Check-up", [(0, 50, OTHER)]),
    ("0 IUD; 50 r=lost; 200 IUD t=Check-up", [(0, 0, LOST), (200, 500, USER)]),
    ("0 DMPA stop=@50; 200 DMPA t=Refill", [(0, 50, OTHER), (200, 291, OTHER)]),
    ("0 IUD; 30 IUD; - r=pain", [(0, 30, PAIN)]),
    ("0 DMPA; - r=pain", [(0, 91, PAIN)]),
    ("480 DMPA; - r=pain", [(480, 500, PAIN)]),
    ("480 DMPA; 510 DMPA; - r=pain", [(480, 500, USER)]),
    ("5 IUD; - stop=@5", [(5, 5, OTHER)]),
    ("5 IUD; 5 IUD r=cost", [(5, 5, OTHER)]),
    ("5 IUD; 5 r=pain", [(5, 5, PAIN)]),
    ("5 IUD r=cost; 5 IUD", [(5, 500, USER)]),
    ("5 IUD; 5 DMPA r=pain", [(5, 500, USER)]),
    ("5 IUD; 5 IUD t=Removal", [(5, 500, USER)]),
    ("50 IUD r=pain start=@50", [(50, 50, PAIN)]),
    ("50 IUD r=pain start=@51", []),
    (
        "0 IUD id=b; 50 IUD r=pain start=@10; 60 IUD r=cost start=@20 id=c",
        [(0, 500, USER), (10, 50, PAIN), (20, 60, OTHER)],
    ),
    ("50 r=pain start=@10", []),
    ("- IUD start=02/2022", [(45, 500, USER)]),
]
DEVICES = [
    ("0 IUD; 50 r=expelled; 110 IUD", [(0, 500, USER)]),
    ("0 IUD; 50 r=expelled; 111 IUD", [(0, 50, "expulsion"), (111, 500, USER)]),
    ("0 IUD; 50 r=pregnant; 60 IUD", [(0, 50, PREGNANT), (60, 500, USER)]),
    ("0 IUD; 50 r=other; 60 Implant", [(0, 50, OTHER), (60, 500, USER)]),
    ("0 IUD; 50 r=other; 60 IUD id=b", [(0, 50, OTHER), (60, 500, USER)]),
    ("0 IUD; 50 IUD t=Reinsertion; 90 r=pain", [(0, 90, PAIN)]),
    ("0 IUD; 50 IUD t=Reinsertion r=expelled", [(0, 500, USER)]),
    ("0 IUD stop=@50; 50 IUD t=Insertion", [(0, 500, USER)]),
    ("-1330 Implant", [(-1330, 497, OTHER)]),  # five years
]
PREGNANCIES = [
    ("0 DMPA; 175 r=pregnant", [(0, 91, PREGNANT)]),  # within twelve weeks of the end of her cover
    ("0 DMPA; 176 r=pregnant", [(0, 91, OTHER)]),
    ("0 DMPA; 50 r=other; 60 r=pregnant", [(0, 50, OTHER)]),
    ("0 DMPA; 130 none; 140 r=pregnant", [(0, 91, PREGNANT)]),
    ("0 DMPA; 130 r=pain; 140 r=pregnant", [(0, 91, PAIN)]),
    ("0 DMPA; 110 r=pregnant lmp=@77", [(0, 91, PREGNANT)]),
    ("0 DMPA; 110 r=pregnant lmp=@78", [(0, 91, OTHER)]),
    ("0 IUD; 50 r=other; 110 r=pregnant lmp=@36", [(0, 50, PREGNANT)]),
    ("0 IUD; 50 r=other; 110 r=pregnant lmp=@37", [(0, 50, OTHER)]),
    ("0 IUD; 50 r=pregnant lmp=@50", [(0, 50, PREGNANT)]),
    ("0 IUD; 90 r=pregnant lmp=02/2022", [(0, 59, PREGNANT)]),
    ("0 IUD; - r=pregnant lmp=@6; 30 IUD", [(0, 20, PREGNANT)]),
    ("14 IUD; 90 r=pregnant lmp=@0", [(14, 14, PREGNANT)]),
    ("14 IUD; 50 DMPA; 90 r=pregnant lmp=@0", [(14, 14, PREGNANT), (50, 90, OTHER)]),
    ("0 IUD; 9 IUD lmp=xq; 20 r=other lmp=@1", [(0, 20, OTHER)]),
]
OLD_CLIENTS = [
    *((f"0 IUD t={kind}", []) for kind in ("Revisit", "Check-up", "Reinsertion")),
    ("0 IUD s=Continuing", [(0, 500, USER)]),
    ("0 IUD s=Continuing; 1 IUD s=New id=b", [(1, 500, USER)]),
    ("0 t=New; 9 IUD t=Revisit", [(9, 500, USER)]),
    ("0 t=New; 9 IUD t=Check-up", []),
    ("0 IUD t=Revisit; 9 DMPA t=Revisit", [(9, 100, OTHER)]),
    ("0 IUD t=Revisit; 0 IUD t=New", [(0, 500, USER)]),
    ("50 IUD start=@10 t=Insertion", [(50, 500, USER)]),
    ("50 IUD start=@51", [(50, 500, USER)]),
    ("0 DMPA; 50 IUD start=@10", [(0, 50, CHANGE), (50, 500, USER)]),
    ("500 IUD; 501 IUD id=b", [(500, 500, USER)]),
]


@pytest.mark.parametrize(
    ("text", "expected"), SUPPLIES + CHANGES + STOP_DATES + DEVICES + PREGNANCIES + OLD_CLIENTS
)
def test_episodes(text, expected):
    assert spans(visits(text)[1]) == expected


@pytest.mark.parametrize(
    ("text", "found", "expected"),
    [
        ("0 Pill q=0; 9 Pill q=0; 20 Pill q=1", [("quantity-mostly-0", 2, 3)], [(0, 196, OTHER)]),
        ("0 Pill q=27", [("quantity-too-large", 2)], [(0, 84, OTHER)]),
        ("0 Pill q=30_pills", [("not-a-number", 2)], []),
        *(
            (f"0 Pill q={typed}", [], [(0, 168, OTHER)])
            for typed in ("6_months", "6/12", "24_weeks", "x6", "6cycles")
        ),
        *(
            (f"0 DMPA q={typed}", [], [(0, 91, OTHER)])
            for typed in ("3_meses", "12/52", "150mg", "1_ml", "1_amp.")
        ),
        ("0 DMPA q=6_months", [], [(0, 182, OTHER)]),
        ("0 Pill q=30_mg", [("not-a-number", 2)], []),
        ("0 Zorvex; 9 #REF!", [("error-cell", 3), ("method-unknown", 2)], []),
        (
            "- IUD; 02/2022 IUD; 9 IUD id=",
            [("no-visit-date", 2), ("visit-no-day", 3), ("visit-no-id", 4)],
            [],
        ),
        ("0 IUD; 0 DMPA; 0 Condom", [("second-method", 3)], [(0, 500, USER)]),
        ("0 IUD; 9 IUD r=xq; 20 r=xq", [("unknown-word", 3), ("unknown-word", 4)], [(0, 20, OTHER)]),
        ("0 IUD; 9 none r=xq", [("unknown-word", 3)], [(0, 9, OTHER)]),
        ("0 IUD; 9 r=Revisit", [], [(0, 500, USER)]),
        ("20 IUD start=@10 stop=@9; - IUD start=@10 stop=@9", [("stop-before-start", 2, 3)], []),
        ("0 DMPA; 10 IUD start=@10 stop=@9", [], [(0, 9, OTHER), (10, 500, USER)]),
        (
            "0 IUD stop=; - r=pain; 0 DMPA id=b; - DMPA r=pain id=b",
            [("reason-with-no-stop", 3)],
            [(0, 0, PAIN), (0, 91, PAIN)],
        ),
        ("0 IUD; 50 r=pregnant lmp=xq", [("not-a-date", 3)], [(0, 50, PREGNANT)]),
        ("0 IUD; 50 r=pregnant lmp=@51", [("period-after-pregnancy", 3)], [(0, 50, PREGNANT)]),
        ("15 IUD; 90 r=pregnant lmp=@0", [("conceived-before-start", 3)], [(15, 90, OTHER)]),
        (
            "0 IUD id=b; 30 IUD; 90 r=pregnant lmp=@0",
            [("conceived-before-start", 4)],
            [(0, 500, USER), (30, 90, OTHER)],
        ),
        ("9 IUD; - stop=@5", [("stop-before-any-visit", 3)], [(9, 500, USER)]),
        ("- stop=@5; 9 r=pain t=New id=b; 20 IUD id=b", [("stop-with-no-visit", 2, 3)], [(20, 500, USER)]),
        ("9 r=pain; - stop=@5 t=Removal id=b", [], []),
    ],
)
def test_problems(text, found, expected):
    ledger, episodes = visits(text)
    assert (problems(ledger), spans(episodes)) == (found, expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0 Pill q=3; 0 Pill; 0 Pill q=1", ["counted", "duplicate-visits", "counted"]),
        ("0 IUD stop=@9; 5 IUD stop=@9", ["counted", "counted"]),
        ("0 ECP; 1; 2 IUD; 3 ECP r=pain", ["emergency-pills", "outside-any-use", "counted", "counted"]),
        ("0 IUD t=Revisit; 9 r=pain id=b; 9 t=Revisit id=c", ["not-new-acceptors"] * 3),
        (
            "0 IUD; 500 IUD id=b; 501 IUD; 502 stop=@500; - stop=@501 r=pain",
            ["counted", "counted", "after-cutoff", "counted", "after-cutoff"],
        ),
        (
            "0 IUD; 9 r=expelled; 20 IUD; 30 r=other; 40",
            ["counted", "counted", *["after-reinsertion"] * 2, "outside-any-use"],
        ),
        ("- redcap_event_name=x r=user; 0 IUD; - IUD", ["other-forms", "counted", "left-out"]),
        ("0 IUD; 9 r=other; 9 r=pain; 50 r=pregnant; 60 r=pain", [*["counted"] * 4, "outside-any-use"]),
    ],
)
def test_what_becomes_of_each_row(text, expected):
    assert fates(visits(text, "reinsertion=ends")[0]) == expected


def test_the_episode_and_method_of_each_row():
    ledger, episodes = visits("0 IUD t=Revisit id=z; 0 Depo; 9 DMPA; 20 DMPA; 30 IUD; 40 r=expelled; 50 IUD")
    assert (episodes.by_row(ledger.pool).tolist(), episodes.row.tolist()) == ([-1, 0, 0, 0, 1, 1, 1], [1, 4])
    assert cells(episodes.method) == ["DMPA", "IUD"]


@pytest.mark.parametrize(
    ("text", "settings", "start", "entry"),
    [
        ("31 IUD start=@0", "", 0, 1),
        ("32 IUD start=@0", "", 0, 2),
        ("0 IUD id=b; 32 IUD start=@0", "", 0, None),  # the log was kept then
        ("0 IUD id=b; 32 IUD start=@0 t=Revisit", "", 0, 2),
        ("0 IUD id=b; 32 IUD start=@32 t=Revisit", "", 32, None),
        ("0 IUD id=b; 119 DMPA start=@0", "", 0, None),
        ("0 IUD id=b; 120 DMPA start=@0", "", 0, 4),  # she was supplied elsewhere meanwhile
        ("0 IUD id=b; 98 Pill start=@0", "", 0, None),
        ("0 IUD id=b; 40 IUD start=@0; 50 IUD start=@9; 60 IUD start=@41", "", 9, None),
        ("40 IUD x=@0 t=New", "shape.registered=x", 40, None),
        ("40 IUD x=@0 t=Revisit; 9 IUD x=@9 t=Revisit id=b", "shape.registered=x", 0, 2),
    ],
)
def test_a_start_before_her_first_visit(text, settings, start, entry):
    episodes = visits(text, settings)[1]
    assert (spans(episodes)[-1][0], episodes.entry if episodes.entry is None else episodes.entry[-1]) == (
        start,
        entry,
    )


def test_an_old_client_who_stops_in_the_month_in_which_she_comes_adds_nothing():
    assert [len(visits(f"40 IUD start=@0; {stop} r=pain")[1].row) for stop in (58, 59)] == [0, 1]


@pytest.mark.parametrize(
    ("text", "lasts"),
    [
        ("0 Implanon; 1005 Implanon", 1096),
        ("0 Implanon; 1006 Implanon", 2102),  # within 90 days of its end, it is a new one
        ("0 Implanon; 1006 Implanon t=Check-up", 1096),
        ("0 Implanon; 9 Implant t=Insertion", 1105),
        ("0 Implanon; 9 Jadelle", 1836),
        ("0 Implanon; 9 Implant", 1096),
        ("0 Implant; 9 Implanon", 1827),
        ("0 Sterilization", (date.max - day(0)).days),
        ("0 DMPA", None),
    ],
)
def test_the_life_of_a_device(text, lasts):
    assert days(visits(text, cutoff=1010)[1].cover.lasts_until) == [lasts]


@pytest.mark.parametrize(
    ("text", "seen", "heard", "due", "conceived", "flags", "month"),
    [
        ("0 DMPA; 90 DMPA; 300", 90, 300, 181, None, (False, True), 6),
        ("58 DMPA", 58, 58, 149, None, (True, True), 4),
        ("381 DMPA", 381, 381, 472, None, (False, False), 4),
        ("0 DMPA; 91 r=lost", 91, 0, 91, None, (False, False), 4),
        ("0 DMPA; 500 r=pregnant", 0, 500, 91, 500, (False, True), 4),
        ("0 DMPA; 501 r=pregnant", 0, 500, 91, None, (False, True), 4),
        ("0 DMPA; 110 r=pregnant lmp=@80", 0, 110, 91, 94, (False, True), 4),
        ("0 DMPA; 150 r=pregnant lmp=@20", 0, 150, 91, None, (False, False), 2),
        ("0 DMPA; 150 r=pregnant", 0, 150, 91, None, (False, True), 3),
        ("409 DMPA; - r=pain", 409, 409, 500, None, (False, True), 4),
        ("0 IUD a=@30; 9 IUD a=@40", 9, 9, 40, None, (False, False), 17),
        ("9 IUD a=@9", 9, 9, None, None, (False, False), 17),
    ],
)
def test_her_cover(text, seen, heard, due, conceived, flags, month):
    episodes = visits(text)[1]
    cover = episodes.cover
    assert days([episodes.dates.last_seen.day[0], cover.heard[0], cover.due[0], cover.conceived[0]]) == [
        seen,
        heard,
        due,
        conceived,
    ]
    assert ((cover.overdue[0], cover.ran_out[0]), episodes.month[0]) == (flags, month)


def test_women_with_a_lasting_method_who_never_came_back():
    text = "0 IUD; 0 IUD id=b; 9 id=b; 0 DMPA id=c; 500 IUD id=d; 0 IUD id=e; - r=pain id=e; 0 IUD t=Revisit id=f"
    assert visits(text)[1].origin.never_back == 1


def test_whether_a_log_could_show_a_pregnancy():
    texts = ["0 IUD r=", "0 IUD; 9 s=pregnant", "0 IUD; 9 s=lost; 9 t=Removal id=b"]
    assert [visits(text)[1].tells_reasons for text in texts] == [True, True, False]


def test_what_is_assumed_is_told():
    ledger, _ = visits(
        "0 Pill; 1 DMPA; 2 LAM; 3 Jadelle; 4 Vasectomy; 5 Withdrawal; 6 none; 7 NET-EN", "quantity.net_en=2"
    )
    assert [each.code for each in told(ledger)] == [
        "cover-unit",
        "cover-dose",
        "cover-once",
        "cover-device",
        "cover-for-ever",
        "cover-habit",
        "cover-unit",
    ]
    assert told(ledger)[3] == saying(name="jadelle", cover=1827)
    assert warnings(ledger) == [saying("quantity-assumed", methods="pill")]
    assert warnings(visits("0 Pill q=")[0]) == warnings(visits("0 DMPA")[0]) == []


def test_the_remedy_for_a_method_that_is_not_known():
    near, far = (each.remedy for each in visits("0 Jadele1; 1 Zorvex")[0].problems)
    assert (near, far) == (
        saying("method-near", known="jadelle"),
        saying(advising=["cover.Zorvex=90", "method.Zorvex=IUD"]),
    )


@pytest.mark.parametrize(
    ("text", "settings", "expected"),
    [
        ("0 DMPA h=2", "habit.taken_home=h", [(0, 273, OTHER)]),
        ("0 DMPA h=2 q=2; 0 Pill h=2 q=1 id=b", "habit.taken_home=h", [(0, 364, OTHER), (0, 28, OTHER)]),
        ("0 DMPA h=2 q=", "habit.taken_home=h", [(0, 273, OTHER)]),
        ("0 DMPA q=2", "habit.taken_home=quantity", [(0, 273, OTHER)]),
        ("0 DMPA; 50 DMPA n=x; 0 IUD n=x id=b", "habit.no_supply=n", [(0, 91, OTHER), (0, 500, USER)]),
        ("0 IUD r=pain; 90 IUD r=pain", "shape.final=reason", [(0, 90, PAIN)]),
        (
            "0 IUD s=stopped; 90 IUD s=stopped r=cost; 200 IUD s=stopped",
            "shape.final=status",
            [(0, 90, OTHER), (200, 200, OTHER)],
        ),
        ("0 IUD r=pain; 90 IUD r=pain t=Removal; 200", "shape.final=reason", [(0, 90, PAIN)]),
        ("0 IUD; 9 IUD Removal_reason=xq", "column.reason=D", [(0, 9, OTHER)]),
        ("0 IUD; 9 IUD r=xq", "table=removals", [(0, 9, OTHER)]),
        ("0 IUD s=Continuing; 1 IUD s=New id=b", "column.visit_type=none", [(0, 500, USER), (1, 500, USER)]),
        ("0 IUD; 9 IUD s=Removal", "reason.removal=user", [(0, 500, USER)]),
        ("0 IUD; 50 r=expelled; 60 IUD", "reinsertion=ends", [(0, 50, "expulsion")]),
        ("0 ECP", "cover.emergency=3", [(0, 3, OTHER)]),
    ],
)
def test_a_clinic_s_own_ways(text, settings, expected):
    assert spans(visits(text, settings)[1]) == expected


def test_visits_in_a_table_with_no_method_are_for_her_last():
    admissions = (log("0 DMPA; 100 Pill q=1 id=b; 200 DMPA id=b"), "table=admissions")
    later = ("visit_date,id,reason; @0,a; @80,a; @120,b; @50,b; @9,c; @130,b,pain; @140,b", "table=visits")
    ledger, episodes = follow("visits", admissions, later, cutoff=500)
    assert spans(episodes) == [(0, 171, OTHER), (100, 130, PAIN), (200, 291, OTHER)]
    assert problems(ledger) == [("visit-with-no-admission", 5, 6)]


def test_a_method_that_a_wide_row_names_once_does_not_begin_again_after_her_stop():
    slots = (
        'shape.1="visit_date=x; when=x; begins=yes"; shape.2="visit_date=y; when=y"; shape.3="stop=z; when=z"'
    )
    text = "id,method,x,y,z; a,DMPA,@0,@60,@50; a,DMPA,@300"
    assert spans(follow("visits", text, settings=slots, cutoff=500)[1]) == [(0, 50, OTHER), (300, 391, OTHER)]


@pytest.mark.parametrize(
    ("settings", "files", "clinics", "women"),
    [
        ("", "xy", "pq", 1),
        ("ids=separate", "xy", "  ", 2),
        ("ids=separate", "xx", "  ", 1),
        ("ids=separate", "xx", "p ", 2),
        ("ids=separate; table=visits", "xx", "p ", 1),
        ("ids=separate; table=visits", "xy", "  ", 1),
        ("ids=separate; table=visits", "xy", "pq", 2),
        ("ids=separate; table=visits", "xxyy", "    ", 2),
    ],
)
def test_whether_places_share_their_numbers(settings, files, clinics, women):
    sheets = [
        grid(log(f"0 IUD clinic={clinic}" if clinic != " " else "0 IUD"), file=file)
        for file, clinic in zip(files, clinics, strict=True)
    ]
    assert set(women_of(ledger_for("visits", *sheets, settings=settings).pool)) == set(range(1, women + 1))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0 DMPA; 60 DMPA stop=@50 start=@60", [(0, 50, OTHER)]),
        ("0 DMPA; 50 DMPA stop=@50 start=@50; 50 r=cost", [(0, 50, OTHER)]),
        ("0 DMPA; 50 r=cost; 60 DMPA stop=@20 t=Restart", [(0, 20, OTHER), (60, 151, OTHER)]),
        ("0 DMPA; 200 DMPA stop=@300", [(0, 91, OTHER), (200, 300, OTHER)]),
        ("0 DMPA; 50 IUD stop=@40", [(0, 40, OTHER), (50, 500, USER)]),
        ("0 IUD; 50 none; 200 IUD t=Check-up", [(0, 50, OTHER), (200, 500, USER)]),
        ("0 IUD; 50 DMPA r=cost; 60 DMPA id=b", [(0, 50, OTHER), (50, 141, OTHER), (60, 151, OTHER)]),
        ("0 IUD; - DMPA stop=@50", [(0, 50, OTHER)]),
        ("0 IUD; 9 none stop=@50", [(0, 9, OTHER)]),
        ("0 DMPA; 50 DMPA t=Insertion", [(0, 141, OTHER)]),
        ("0 DMPA; 50 DMPA t=Reinsertion", [(0, 141, OTHER)]),
        ("0 DMPA; 50 DMPA r=pain; 60 IUD", [(0, 50, PAIN), (60, 500, USER)]),
        ("0 IUD; 50 DMPA r=pain; 60 DMPA", [(0, 50, CHANGE), (50, 151, OTHER)]),
        ("0 IUD; 50 none r=pain; 60 none", [(0, 50, PAIN)]),
        ("5 IUD; 5 none r=cost", [(5, 5, OTHER)]),
        ("5 IUD t=Reinsertion start=@0; 5 IUD r=cost", [(0, 500, USER)]),
        ("50 none r=pain start=@10; 60 IUD", [(60, 500, USER)]),
        (
            "0 DMPA; 60 DMPA q=0 r=cost; 60 IUD q=1; 0 DMPA q=1 id=b",
            [(0, 60, OTHER), (60, 500, USER), (0, 91, OTHER)],
        ),
        ("0 IUD; 500 r=pain", [(0, 500, PAIN)]),
        ("0 IUD; 501 r=pain", [(0, 500, USER)]),
        ("500 DMPA; - r=pain", [(500, 500, PAIN)]),
        ("380 DMPA", [(380, 471, OTHER)]),
        ("0 IUD; 9 r=pregnant; 50 r=pregnant lmp=@0", [(0, 9, PREGNANT)]),
        ("0 DMPA; 100 r=cost; 110 r=pregnant lmp=@80", [(0, 100, OTHER)]),
    ],
)
def test_rows_that_could_be_read_in_two_ways(text, expected):
    assert spans(visits(text)[1]) == expected


def test_a_method_is_named_by_her_last_visit_that_gave_one():
    admissions = (log("0 IUD id=b; 0 DMPA; 5 none id=c"), "table=admissions")
    later = ("visit_date,id; @200,a; @9,c", "table=visits")
    episodes = follow("visits", admissions, later, cutoff=500)[1]
    assert cells(episodes.method) == ["IUD", "DMPA", "DMPA"]


def test_the_days_to_her_next_visit():
    assert visits("0 IUD; 9 IUD; 30 IUD; 4 IUD id=b; 6 IUD id=b")[1].origin.walk.gap.tolist() == [
        9,
        21,
        0,
        2,
        0,
    ]


@pytest.mark.parametrize(
    ("quantity", "settings", "too_large"),
    [
        (2, "cover.pill=366", False),
        (733, "cover.pill=1", True),
        (2, "cover.pill=367", True),
        (1, "cover.pill=999", False),
    ],
)
def test_a_supply_is_believed_for_two_years(quantity, settings, too_large):
    assert problems(visits(f"0 Pill q={quantity}", settings)[0]) == [("quantity-too-large", 2)] * too_large


def test_a_heading_on_a_later_sheet_shows_that_its_reasons_are_stops():
    later = (log("0 IUD id=b; 9 IUD id=b Removal_reason=xq; 0 IUD id=c"), "column.reason=D")
    episodes = follow("visits", log("0 IUD; 9 IUD r=xq"), later, cutoff=500)[1]
    assert spans(episodes) == [(0, 500, USER), (0, 9, OTHER), (0, 500, USER)]


def test_how_an_unknown_word_is_treated():
    treatments = [
        each.treatment.code for each in visits("0 IUD; 9 IUD r=xq; 20 IUD r=xr stop=@20")[0].problems
    ]
    assert treatments == ["ordinary-visit", "counted-as-other"]
