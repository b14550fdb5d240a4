"""What a clinic knew on day 200. DMPA covers 91 days with 28 of grace; three packs of pills 84, with 14."""

import numpy as np
import pytest

from tests.reading.follow.planned import cells, day, days, follow, ledger_for, log
from xl_usefx.reading.follow.kinds.register.services import register_services
from xl_usefx.reading.follow.kinds.visits.services import log_services
from xl_usefx.reading.follow.kinds.visits.supplies import Form
from xl_usefx.reading.follow.services import NO_FORM

DAYS = ("begun", "stopped", "lapses", "seen", "appointment", "covered_to")


def of_log(text, settings=""):
    return log_services(
        ledger_for("visits", log(text), settings=f"cutoff=2022-12-31; {settings}").pool, day(200)
    )


def of_register(rows, headings="id,method,start,stop,reason,last_seen,visit_type", settings=""):
    ledger, episodes = follow("register", f"{headings}; {rows}", settings=settings)
    return register_services(
        ledger, episodes.origin.dates, np.full(ledger.pool.size, day(300).toordinal()), day(200)
    )


def check(services, expected):
    uses = services.uses._asdict() | {"start": services.uses.episodes.dates.start.day}
    found = {
        name: days(uses[name])
        if name in (*DAYS, "start")
        else cells(uses[name])
        if name == "method"
        else uses[name].tolist()
        for name in expected
    }
    assert found == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "81 DMPA a=@170",
            {
                "begun": [81],
                "lapses": [200],
                "stopped": [None],
                "current": [1],
                "appointment": [170],
                "grace": [28],
            },
        ),
        (
            "82 DMPA; 200 a=@290; 201 DMPA",
            {"lapses": [None], "covered_to": [173], "seen": [200], "appointment": [290]},
        ),
        ("0 DMPA; 119 r=pain", {"stopped": [119], "lapses": [None], "current": [0], "seen": [0]}),
        ("0 DMPA; 120 r=pain", {"stopped": [None], "lapses": [119]}),
        ("0 DMPA; 50 Condom", {"seen": [0], "form": [Form.DOSES]}),
        ("0 DMPA; - r=pain; 150 DMPA id=b; - r=pain id=b", {"stopped": [91, 200]}),
        ("0 IUD; 201 IUD; - r=pain; 0 IUD id=b; 200 id=b; - r=pain id=b", {"stopped": [None, 200]}),
        ("0 IUD stop=@201; 0 IUD stop=@200 id=b", {"stopped": [None, 200], "current": [1, 0]}),
        (
            "0 Jadelle; 9 Implant; 0 Implant id=b; 9 Implanon id=b",
            {"method": ["Jadelle", "Implanon"], "seen": [9, 9]},
        ),
        ("0 Sterilization", {"covered_to": [None], "lapses": [None]}),
        ("0 IUD; 9 r=expelled; 20 IUD", {"again": [0, 1], "stopped": [9, None]}),
        ("9 IUD t=Revisit; 9 IUD start=@0 id=b", {"old": [1, 1], "begun": [9, 9], "start": [9, 0]}),
        ("0 id=b; 9 IUD start=@5", {"old": [0], "begun": [5]}),
        (
            "9 IUD t=Removal; 9 none r=pain id=b; 9 IUD id=c",
            {
                "begun": [9, 9],
                "stopped": [None, 9],
                "old": [0, 1],
                "current": [1, 0],
                "form": [Form.DEVICE, NO_FORM],
            },
        ),
        (
            "9 ECP; 201 ECP; 9 ECP id=",
            {"begun": [None], "start": [9], "current": [0], "seen": [9], "method": ["ECP"]},
        ),
        (
            "0 IUD; 9 Zorvex",
            {"current": [0, 1], "begun": [0, None], "method": ["IUD", "Zorvex"], "unread": [1, 0]},
        ),
        ("9 IUD; 9 Zorvex; 10", {"current": [1], "unread": [1]}),
        ("0 Zorvex; 9 r=pain; 9 Zorvex r=pain id=b", {"current": [0]}),
        ("0 IUD; 201 Zorvex; 0 IUD id=b; 200 IUD q=x id=b", {"unread": [0, 1], "current": [1, 1]}),
    ],
)
def test_uses_in_a_log(text, expected):
    check(of_log(text), expected)


@pytest.mark.parametrize(
    ("text", "settings", "expected"),
    [
        (
            "0 DMPA; 9; 20 r=pain; 30 ECP id=b",
            "",
            [(0, 0, "DMPA", 0, 1), (0, 9, "DMPA", 1, 0), (1, 30, "ECP", 0, 1)],
        ),
        ("0 Pill; 0 Condom", "quantity.condom=5", [(0, 0, "Pill", 0, None), (0, 0, "Condom", 0, 5)]),
        ("0 Pill q=; 1 Pill q=2", "", [(0, 0, "Pill", 0, 3), (0, 1, "Pill", 1, 2)]),
        (
            "0 IUD; 9 IUD; 20 IUD t=Insertion",
            "",
            [(0, 0, "IUD", 0, 1), (0, 9, "IUD", 1, 0), (0, 20, "IUD", 1, 1)],
        ),
        ("0 Implanon; 9 Jadelle", "", [(0, 0, "Implanon", 0, 1), (0, 9, "Jadelle", 1, 1)]),
        ("0 LAM; 9 LAM t=Restart", "", [(0, 0, "LAM", 0, 1), (0, 9, "LAM", 1, 0)]),
        ("0 IUD id=b; 9 IUD t=Revisit", "", [(0, 0, "IUD", 0, 1), (1, 9, "IUD", 1, 0)]),
        ("9 DMPA t=Revisit; 20 r=pain", "", [(0, 9, "DMPA", 1, 1)]),
        ("9 DMPA start=@0 r=pain", "", [(0, 9, "DMPA", 0, 0)]),
        ("0 IUD; 9 IUD t=Reinsertion", "", [(0, 0, "IUD", 0, 1), (1, 9, "IUD", 1, 1)]),
        ("0 IUD; 9 IUD t=Reinsertion", "reinsertion=ends", [(0, 0, "IUD", 0, 1), (1, 9, "IUD", 0, 1)]),
    ],
)
def test_visits_in_a_log(text, settings, expected):
    visits = of_log(text, settings).visits
    units = [None if np.isnan(each) else each for each in visits.units]
    assert (
        list(zip(visits.use, days(visits.day), cells(visits.method), visits.revisit, units, strict=True))
        == expected
    )


def test_the_rows_and_the_last_day_of_a_log():
    services = of_log("0 IUD; 1 id=c; 30 ECP id=b; 9 IUD; 201 IUD")
    episodes = services.uses.episodes
    assert (episodes.origin.of_row.tolist(), episodes.row.tolist()) == ([0, -1, 1, 0, -1], [0, 2])
    assert (days([services.last_day]), services.shows_visits, services.shows_lapses) == ([30], True, True)
    assert of_log("201 IUD").last_day == of_register("a,IUD,@201").last_day == 0


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (
            "a,DMPA,@0,,,@81",
            {
                "covered_to": [172],
                "lapses": [200],
                "seen": [81],
                "current": [1],
                "appointment": [300],
                "grace": [28],
            },
        ),
        ("a,Pill,@0,,,@103; b,Pill,@9", {"covered_to": [187, 93], "lapses": [None, 107], "seen": [103, 9]}),
        (
            "a,DMPA,@109,,,@201; b,DMPA,@108,,,@201",
            {"covered_to": [200, None], "seen": [None] * 2, "appointment": [None] * 2},
        ),
        ("a,LAM,@-50,,,@200", {"covered_to": [133], "lapses": [200], "seen": [200]}),
        (
            "a,IUD,@0,@200,other; b,IUD,@0,@201,other; c,IUD,@0,@201,other,@9",
            {"stopped": [200, None, None], "seen": [0, None, 9], "current": [0, 1, 1]},
        ),
        (
            "a,IUD,@0,@50,user; b,IUD,@0,,lost,@9; c,IUD,@5,,lost",
            {"stopped": [None, 9, 5], "seen": [50, 9, 5]},
        ),
        ("a,DMPA,@0,@9,other", {"lapses": [None], "form": [Form.DOSES]}),
        ("a,IUD,@200; b,IUD,@201; c,IUD; d,IUD,@9,@5", {"begun": [200], "covered_to": [3853]}),
        (
            "a,IUD,@0,,,,Revisit; b,DMPA,@9,,,,Revisit; c,Vasectomy,@0",
            {"old": [1, 1, 0], "covered_to": [None, 100, None]},
        ),
        (
            "a,ECP,@0; b,none,@0; c,Zorvex,@0",
            {"begun": [None, None, 0], "current": [0, 0, 1], "form": [NO_FORM] * 3},
        ),
        ("a,IUD,@0; a,iud,@0; b,IUD,@0,@0,other; b,IUD,@0", {"stopped": [None, 0, None], "again": [0, 0, 1]}),
        (
            "a,Pill,@20; a,IUD,@0; a,Condom,@9; a,ECP,@5",
            {"start": [0, 5, 9, 20], "stopped": [20, None, 20, None]},
        ),
        (
            "a,Condom,@0; a,IUD,@0; b,Condom,@0; b,Condom,@5; c,IUD,@0; c,Pill,@0",
            {"stopped": [None, None, 5, None, 0, None]},
        ),
        ("a,IUD,@0,@9,expelled; a,IUD,@69; a,IUD,x; b,IUD,@0", {"again": [0, 1, 0], "unread": [1, 1, 0]}),
    ],
)
def test_uses_in_a_register(rows, expected):
    check(of_register(rows), expected)


def test_a_register_with_no_date_last_seen_shows_no_lapses():
    services = of_register(
        "DMPA,@0,,,2; IUD,@150,@200,other,3; LAM,@0,@201,other,4", "method,start,stop,reason,weight"
    )
    check(services, {"lapses": [None] * 3, "seen": [None] * 3, "covered_to": [None, 3803, 183]})
    assert (days([services.last_day]), services.shows_visits, services.shows_lapses) == ([200], False, False)
    assert services.uses.episodes.design.weight.tolist() == [2, 3, 4]


def test_the_visits_of_a_register_are_its_starts():
    services = of_register(
        "a,IUD,@0,@5,expelled; a,IUD,@9; b,IUD,@1,,,,Revisit; c,Pill,@2", settings="reinsertion=ends"
    )
    visits = services.visits
    assert (days(visits.day), visits.revisit.any(), services.uses.again.any()) == ([0, 9, 1, 2], False, False)
    np.testing.assert_equal(visits.units, [1, 1, 0, np.nan])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("9 IUD; 9 IUD stop=@9 id=b t=Revisit start=@0", {"begun": [9, 9], "form": [Form.DEVICE] * 2}),
        ("9 IUD t=Removal; 20 IUD t=Removal; 5 ECP id=b", {"begun": [9, None]}),
        ("0 IUD; 9 r=cost; 201 IUD", {"stopped": [9]}),
        ("0 Zorvex; 9 IUD q=x; - ECP id=b", {"method": ["Zorvex"]}),
        ("0 Zorvex; 9", {"method": ["Zorvex"]}),
        ("0 Depo; 9 DMPA-SC", {"method": ["DMPA-SC"]}),
    ],
)
def test_rows_that_stand_for_a_use_or_do_not(text, expected):
    check(of_log(text), expected)
