"""Logs as clinics keep them. All are made up, and each figure is worked by hand."""

from datetime import date, timedelta
from io import BytesIO
from pathlib import Path

import pytest
from openpyxl import load_workbook

from tests.reading.tables.shapes.test_shapes import at_a_year, places, read, tally
from tests.registers import faults, reading
from tests.said import refused, saying
from xl_usefx import read_files, read_rows
from xl_usefx.functions import CONTINUATION, GROSSRATE, PEARL
from xl_usefx.reading.plan.advice import advice_in
from xl_usefx.workbooks.report.book import report_bytes

FIELD = Path(__file__).parents[2] / "field"
FIRST = date(2022, 1, 1)


def day(number):
    return FIRST + timedelta(number)


def log(more, *visits):
    """One woman's visits: each is a day, a method, and the cells under the further headings."""
    return [
        ["id", "Visit date", "Method", *more],
        *(["a", n if n is None else day(n), *rest] for n, *rest in visits),
    ]


def days(ordinals):
    return [int(each and each - FIRST.toordinal()) for each in ordinals]


def ends(rows, cutoff=400, settings=None):
    episodes = read_rows(rows, settings, cutoff=day(cutoff)).episodes
    return list(
        zip([episodes.statuses[each] for each in episodes.status], days(episodes.dates.end.day), strict=True)
    )


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("old-clients", 75),
        ("log-stop-date", 60),
        ("self-injection", 75),
        ("unknown-reason-log", 60),
        ("method-words", 62.5),
        ("reason-column-missed", 60),
        ("redcap-visits", 60),
    ],
)
def test_logs_from_the_field(name, expected):
    assert at_a_year(read_files(FIELD / f"{name}.csv")) == pytest.approx(expected)


def test_two_words_for_one_method_are_one_method():
    rows = [["id", "Visit date", "Method"]]
    rows += [[n, day(91 * dose), "DMPA"] for n in range(10) for dose in range(6)]
    rows += [[n, day(0), "Depo"] for n in range(10, 20)]
    rows += [[20, day(0), "Jadelle"], [21, day(0), "Implant"]]
    study = read_rows(rows)
    assert [at_a_year(study.where(f"method={word}")) for word in ("DMPA", "Depo", "injectable")] == [50] * 3
    assert {name: each.women for name, each in study.by("method").items()} == {
        "DMPA": 20,
        "Implant": 1,
        "Jadelle": 1,
    }
    assert [study.where(f"method={word}").women for word in ("implant", "Jadelle")] == [2, 1]


@pytest.mark.parametrize(
    ("method", "settings", "expected"),
    [
        ("Implanon", None, ("other", 1096)),
        ("Jadelle", None, ("other", 1827)),
        ("Implant (3 years)", None, ("other", 1096)),
        ("Implanon", "cover.implanon=1095; cover.jadelle=1825", ("other", 1095)),
        ("Jadelle", "cover.implanon=1095; cover.jadelle=1825", ("other", 1825)),
        ("Jadelle", "cover.implant=1000; overdue=lost", ("lost", 1000)),
        ("Copper T", None, ("user", 2000)),
        ("Vasectomy", None, ("user", 2000)),
        ("LAM", None, ("other", 183)),
        ("Cycle beads", None, ("user", 100)),
    ],
)
def test_a_check_up_does_not_lengthen_a_life(method, settings, expected):
    assert ends(log([], (0, method), (100, method)), 2000, settings) == [expected]


@pytest.mark.parametrize(
    ("visits", "end"),
    [
        ([(0, "Implanon", None), (1050, "Implanon", None)], 1050 + 1096),  # near the end of its life
        ([(0, "Implanon", None), (1050, "Implanon", "Check-up")], 1096),
        ([(0, "Implanon", None), (100, "Jadelle", None)], 100 + 1827),
        ([(0, "Implanon", None), (1050, "Implant", None)], 1050 + 1096),  # another of the same product
        ([(0, "Implant", None), (100, "Implanon", None)], 1827),
    ],
)
def test_a_new_device_has_a_new_life(visits, end):
    assert ends(log(["Client type"], *visits), 3000) == [("other", end)]


@pytest.mark.parametrize(("start", "entry"), [(-50, None), (-200, [7])])
def test_a_start_before_her_first_visit_is_late_entry_only_if_she_needed_supplies_between(start, entry):
    rows = [*log(["Start"], (0, "DMPA", day(start)), (91, "DMPA", day(start))), ["b", day(-300), "IUD", None]]
    episodes = read_rows(rows, cutoff=day(150), kind="visits").episodes
    assert days(episodes.dates.start.day[:1]) == [start]
    assert entry == (None if episodes.entry is None else episodes.entry[:1].tolist())


def test_a_visit_with_no_method_is_not_taken_for_emergency_pills():
    rows = log([], (0, "IUD"), (30, "Emergency pill"), (200, None))
    study = read_rows(rows, cutoff=day(400))
    assert (days(study.episodes.dates.last_seen.day), study.reading.account.set_aside) == (
        [200],
        {"emergency pills": 1},
    )


def test_two_settings_for_one_method_are_refused():
    with refused("setting-same-method"):
        ends(log([], (0, "COC")), settings="cover.coc=28; cover.pop=35")


def test_emergency_pills_begin_and_end_nothing():
    rows = log([], (0, "DMPA"), (30, "Postinor"), (300, "ECP"))
    assert (ends(rows), reading(rows).account.set_aside) == ([("other", 91)], {"emergency pills": 2})


@pytest.mark.parametrize(
    ("heading", "visits", "end"),
    [
        ("Quantity", [(0, "DMPA-SC", 3)], 273),
        ("Quantity", [(0, "DMPA-SC", 3), (91, "DMPA-SC", 1)], 364),
        ("Quantity", [(0, "DMPA", 1), (60, "DMPA", 1)], 151),  # an early dose is not kept for later
        ("Quantity", [(0, "DMPA", 150)], 91),
        ("Quantity taken home", [(0, "DMPA-SC", 2)], 273),
        ("Quantity", [(0, "Pill", 84)], 84),
        ("Next appointment", [(0, "Pill", day(170))], 170),
        ("Next appointment", [(0, "Pill", "when she likes")], 84),
    ],
)
def test_quantities(heading, visits, end):
    assert ends(log([heading], *visits), 600) == [("other", end)]


def test_numbers_that_foretell_her_next_visit_are_asked_about():
    rows = [["id", "Visit date", "Method", "Idadi", "Parity"]]
    rows += [[n, day(168 * visit), "Pill", 6, 1 + n % 4] for n in range(10) for visit in range(4)]
    (problem,) = reading(rows).problems
    assert (problem.column, problem.grave) == ("Idadi", True)
    assert at_a_year(read_rows(rows, next(advice_in(problem.remedy)))) == 100


@pytest.mark.parametrize(
    ("visits", "expected", "later"),
    [
        ([(175, None, "pregnant")], [("pregnancy", 91)], [0]),
        ([(176, None, "pregnant")], [("other", 91)], [176]),
        ([(300, None, "pregnant", day(77))], [("pregnancy", 91)], [0]),
        ([(110, None, "pregnant", day(78))], [("other", 91)], [92]),
        ([(130, None), (150, None, "pregnant")], [("pregnancy", 91)], [0]),
        ([(30, None, "bleeding"), (100, None, "pregnant")], [("side_effects", 30)], [100]),
        ([(80, "Pill"), (120, None, "pregnant", day(50))], [("pregnancy", 64), ("other", 120)], [0, 0]),
    ],
)
def test_a_pregnancy_is_a_failure_only_within_cover(visits, expected, later):
    rows = log(["Reason", "Pregnancy LMP"], (0, "DMPA"), *visits)
    assert ends(rows) == expected
    assert days(read_rows(rows, cutoff=day(400)).episodes.cover.conceived) == later


def test_a_last_period_after_the_pregnancy_is_a_problem():
    rows = log(["Reason", "Pregnancy LMP"], (0, "IUD"), (60, "IUD", "pregnant", day(330)))
    assert [(row, column) for row, column, _ in faults(rows)] == [((3,), "Pregnancy LMP")]


def test_with_no_reason_column_there_is_no_pregnancy_rate():
    rows = [
        ["id", "Visit date", "Method"],
        *([n, day(91 * dose), "DMPA"] for n in range(60) for dose in range(6)),
    ]
    assert CONTINUATION(rows) == 100
    for ask in (lambda: PEARL(rows), lambda: GROSSRATE(rows, "pregnancy")):
        with refused("log-without-reasons"):
            ask()
    assert "Pearl" not in load_workbook(BytesIO(report_bytes(read_rows(rows)))).sheetnames


@pytest.mark.parametrize(
    ("method", "gap", "visits", "month"),
    [("DMPA", 91, 1, 4), ("DMPA", 91, 4, 13), ("Pill", 28, 1, 1), ("Pill", 28, 13, 13)],
)
def test_the_season_does_not_matter(method, gap, visits, month):
    rows = [[n, day(n + gap * visit), method, 1] for n in range(730) for visit in range(visits)]
    study = read_rows([["id", "Visit date", "Method", "Quantity"], *rows], cutoff=day(2000))
    assert tally(study) == {(month, "other"): 730}


@pytest.mark.parametrize(
    ("visits", "goes_on", "first_segment"),
    [
        ([(50, "IUD", "expelled"), (70, "IUD")], [("user", 400)], [("expulsion", 50)]),
        ([(50, "IUD", "expelled", "Reinsertion")], [("user", 400)], [("expulsion", 50)]),
        ([(50, "IUD", None, "Reinsertion"), (90, "IUD", "pain")], [("side_effects", 90)], [("other", 50)]),
        ([(50, "IUD", "expelled"), (70, "IUD", None, "Check-up")], [("expulsion", 50)], None),
        ([(50, "IUD", "expelled"), (111, "IUD")], [("expulsion", 50), ("user", 400)], None),
        ([(50, "IUD", "pregnant"), (70, "IUD")], [("pregnancy", 50), ("user", 400)], None),
    ],
)
def test_reinsertion(visits, goes_on, first_segment):
    rows = log(["Reason", "Client type"], (0, "IUD"), *visits)
    assert (ends(rows), ends(rows, settings="reinsertion=ends")) == (goes_on, first_segment or goes_on)


@pytest.mark.parametrize(
    ("visits", "expected"),
    [
        ([(0, "IUD", day(90)), (30, "IUD", day(90)), (200, "IUD", day(90))], [("other", 90)]),
        ([(0, "IUD"), (None, None, day(90), "pain")], [("side_effects", 90)]),
        ([(0, "IUD"), (90, "IUD"), (None, None, day(90), "pain")], [("side_effects", 90)]),
        ([(0, "IUD"), (None, None, day(0), "pain")], [("side_effects", 0)]),
        ([(0, "IUD", day(90)), (90, "IUD", day(90), "pain")], [("side_effects", 90)]),
        ([(0, "IUD"), (100, "DMPA", day(90), "pain")], [("side_effects", 90), ("other", 191)]),
        ([(0, "IUD", day(90)), (90, "IUD", None, None), (95, None)], [("other", 90)]),
        ([(0, "IUD", day(90)), (60, "DMPA")], [("change", 60), ("other", 151)]),
        ([(0, "DMPA"), (None, "DMPA", None, "pain")], [("side_effects", 91)]),
    ],
)
def test_stop_dates(visits, expected):
    assert ends(log(["Date of removal", "Reason"], *visits)) == expected


def test_the_end_of_each_supply_is_no_stop():
    rows = log(["Stop date"], *((91 * dose, "DMPA", day(91 * dose + 91)) for dose in range(5)))
    assert ends(rows) == [("user", 400)]


def test_removals_with_no_insertion_name_their_place():
    study = read(
        {
            "Log": [["id", "Visit date", "Method"], *([n, day(d), "IUD"] for n in "abc" for d in (10, 300))],
            "Out": [
                ["id", "Date of removal", "Reason"],
                *([n, day(d), "pain"] for n, d in (("a", 310), ("b", 5), ("z", 9))),
            ],
        }
    )
    assert places(study) == [('"Out"', (3,), "Date of removal"), ('"Out"', (4,), "id")]
    assert [problem.remedy for problem in study.reading.problems] == [
        saying("correct-or-add-insertion"),
        saying("correct-id-or-add-visit"),
    ]


def test_an_old_client_enters_late_if_her_start_is_known():
    visits = [(0, "DMPA", "Revisit", day(-200)), (91, "DMPA", "Revisit"), (170, "IUD", "Revisit")]
    rows = log(["Client type", "Start date"], *visits)
    episodes = read_rows(rows, cutoff=day(400)).episodes
    assert (episodes.entry.tolist(), episodes.month.tolist()) == ([7, 0], [13, 8])
    rows[1].pop()
    assert (ends(rows), reading(rows).account.set_aside) == ([("user", 400)], {"not new acceptors": 2})


def test_continuing_as_an_outcome_marks_no_old_client():
    assert ends(log(["Status"], (0, "IUD", "Continuing"), (90, "IUD", "Continuing"))) == [("user", 400)]


@pytest.mark.parametrize("word", ["Depoo", "Sindano ya miezi mitatu; kwa mama = 1 (kliniki)"])
def test_the_advice_for_an_unknown_method_works_as_pasted(word):
    rows = log([], (0, word), (91, word))
    assert ends(rows, settings=next(advice_in(reading(rows).problems[0].remedy))) == [("other", 182)]


def test_what_is_kept_about_each_episode():
    rows = log(["Next appointment"], (0, "DMPA", day(84)), (50, "Implanon", day(80)))
    episodes = read_rows(rows, cutoff=day(400)).episodes
    kept = [days(part) for part in (episodes.cover.due, episodes.cover.lasts_until, episodes.dates.cutoffs)]
    assert (kept, episodes.cover.grace.tolist()) == ([[91, 80], [0, 1146], [400, 400]], [28, 0])
