import pytest

from tests.reading.follow.planned import cells, fates, follow, problems, statuses, told, warnings, words
from tests.said import saying
from xl_usefx.reading.follow.kinds.dhs.codes import method_of, status_for
from xl_usefx.reading.follow.kinds.dhs.strings import BETWEEN
from xl_usefx.reading.grid.cells import grid_of
from xl_usefx.reading.plan.text import given_in, settings_of

HEADINGS = ["calendar_use", "calendar_reasons", "interview_place", "weight", "cluster", "id"]


def woman(use, reasons="", weight=1, name=None):
    """Both run forwards in time, and `use` up to the interview."""
    return [use[::-1].rjust(80), reasons[::-1].rjust(80), 81 - len(use), weight, 1, name]


def survey(*women, settings=""):
    return follow("dhs", grid_of([HEADINGS, *women]), settings=settings)


@pytest.mark.parametrize(
    ("use", "reasons", "expected"),
    [
        ("011000", "  2", [("pill", 2, "planning", None)]),
        ("01100", "  2", [("pill", 1, "user", None)]),  # she stopped in the last three months
        ("0111", "", []),
        ("110000", " 2", []),  # its start is not known
        ("0122000", " 4 4", [("pill", 1, "side_effects", "IUD"), ("IUD", 2, "side_effects", None)]),
        ("0102", " 7", []),
        ("01020", " 7", [("pill", 1, "change", "IUD")]),
        ("01020", " 4", [("pill", 1, "side_effects", None)]),
        ("01320", " 7", [("pill", 1, "change", "injectable")]),
        ("01222", "", [("pill", 1, "user", None)]),
        ("01" + "0" * 62, " 2", [("pill", 1, "planning", None)]),
        ("01" + "0" * 63, " 2", []),
    ],
)
def test_episodes_in_a_calendar(use, reasons, expected):
    ledger, e = survey(woman(use, reasons))
    assert (
        list(zip(cells(e.method), e.month, statuses(e), cells(e.links.next_method), strict=True)) == expected
    )
    assert (e.links.switched.tolist(), e.entry) == ([bool(each[3]) for each in expected], None)
    assert fates(ledger) == ["counted" if expected else "no-use-in-window"]


def test_use_that_began_over_62_months_ago_enters_late():
    episodes = survey(woman("0" + "1" * 65), woman("0" + "1" * 79), woman("0" + "1" * 9))[1]
    assert (episodes.entry.tolist(), episodes.month.tolist()) == ([2, 16, 0], [62, 76, 6])


def test_weights_are_divided_by_a_million_unless_they_have_been():
    assert [survey(woman("01111", weight=each))[1].design.weight[0] for each in (10_000, 10_001)] == [
        10_000,
        0.010001,
    ]


def test_codes():
    settings = settings_of(given_in("method.K=injectable; method.J=none; reason.X=lost; reason.2=blank"))
    typed = ["K", "J", "H", "B", None, "Jadelle", "rhythm"]
    assert [method_of(settings, code) for code in typed] == [
        "injectable",
        None,
        "H",
        None,
        None,
        "Jadelle",
        "rhythm",
    ]
    typed = ["X", "2", "9", "Z", None, "bleeding", "xq", "not contacted"]
    assert [status_for(settings, code) for code in typed] == [
        "lost",
        "user",
        "no_need",
        "other",
        "user",
        "side_effects",
        "other",
        "user",
    ]


def test_codes_that_are_not_known():
    ledger, _ = survey(woman("011000", "  Z"), woman("0H0H000", " 2 2"), woman("01111"))
    assert words(ledger) == [("1", "pill", 2), ("H", None, 1), ("2", "planning", 1), ("Z", None, 1)]
    assert [(each.rows, each.column, each.values, each.treatment.code) for each in ledger.problems] == [
        ((3,), "calendar_use", ("H",), "counted-as-own-method"),
        ((2,), "calendar_reasons", ("Z",), "counted-as-other-reason"),
    ]
    assert [each.remedy for each in ledger.problems] == [
        saying(advising="method.H=none"),
        saying(advising="reason.Z=other"),
    ]


def test_calendars_of_words():
    use, reasons = (
        BETWEEN.join([*months, ""])
        for months in (["0", "Jadelle", "xq", "xq", "0", "0", "0"], ["", "bleeding", "", "2", "", "", ""])
    )
    ledger, episodes = survey([use, reasons, 74, 1, 1])
    assert (cells(episodes.method), statuses(episodes)) == (["Jadelle", "xq"], ["side_effects", "planning"])
    assert [each.values for each in ledger.problems] == [("xq",)]


WHOLE = woman("011000", "  2")


@pytest.mark.parametrize(
    ("place", "value", "fault"),
    [
        (0, WHOLE[0].strip(), None),
        (0, 110.0, "calendar-is-number"),
        (1, "2e+3", "calendar-is-number"),
        *((0, use, "calendar-cut") for use in ("00110", "0 0110", None)),
        *((1, reasons, None) for reasons in ("2  ", WHOLE[1].rstrip())),
        *(
            (1, reasons, "calendar-trimmed")
            for reasons in ("2", " 2 ", "2 ", "2    ", "22  ", WHOLE[1] + " ")
        ),
        *((2, place, "no-interview-place") for place in (0, 81, 75.5)),
    ],
)
def test_a_damaged_calendar(place, value, fault):
    ledger, episodes = survey([*WHOLE[:place], value, *WHOLE[place + 1 : -1], "a"])
    assert [(each.fault.code, each.grave) for each in ledger.problems] == (
        [(fault, place < 2)] if fault else []
    )
    assert statuses(episodes) == ([] if fault else ["planning"])


def test_rows_with_no_calendar_or_a_second_one():
    ledger, _ = survey(woman("01111", name="a"), woman("01111", name="a"), [None, None, 70, 1, 1], woman("0"))
    assert (fates(ledger), problems(ledger)) == (
        ["counted", "left-out", "no-calendar", "no-use-in-window"],
        [("calendar-twice", 3)],
    )


def test_stops_with_no_reason():
    ledger, _ = survey(WHOLE, woman("011000"), woman("01111"))
    assert (told(ledger)[1], ledger.problems) == (saying("dhs-stops-without-reason", n=1), [])
    ledger, _ = follow(
        "dhs", grid_of([HEADINGS, *[WHOLE] * 4]), grid_of([HEADINGS, WHOLE, *[woman("011000")] * 2])
    )
    assert [(each.fault.code, each.grave) for each in ledger.problems] == [("calendar-lacks-reasons", True)]


def test_what_a_survey_lacks_or_does_not_use():
    def warned(settings):
        return [
            each.code
            for each in warnings(follow("dhs", grid_of([HEADINGS[:3], WHOLE[:3]]), settings=settings)[0])
        ]

    assert warned("") == ["dhs-no-weights", "dhs-no-clusters"]
    assert warned("column.weight=none; column.cluster=none; cutoff=2022-01-01") == ["dhs-no-cutoff"]
