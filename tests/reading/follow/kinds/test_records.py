import pytest

from tests.reading.follow.planned import day, days, fates, follow, spans, statuses, warnings, words
from tests.said import saying
from xl_usefx.reading.follow.kinds.followup.answers import how_to_answer
from xl_usefx.reading.vocabulary.items import ITEMS

USING = {5: "@1", 12: "no", 25: "yes", 36: "@200"}
STOPPED = USING | {25: "no", 26: "@70", 27: "other", 28: "yes", 30: "no", 31: "@100", 32: "other"}
PREGNANT = {
    5: "@1",
    12: "yes",
    14: "@130",
    15: "none",
    19: "@70",
    20: "other",
    21: "yes",
    23: "@100",
    24: "other",
    36: "@200",
}


def records(*women, **more):
    items = sorted({number for woman in women for number in woman})
    rows = [
        [f"item_{number}" for number in items],
        *([woman.get(number, "") for number in items] for woman in women),
    ]
    return follow("follow-up", ";".join(map(",".join, rows)), **more)


@pytest.mark.parametrize(
    ("woman", "found"),
    [
        (USING, []),
        (STOPPED, []),
        (PREGNANT, []),
        (USING | {5: ""}, [("item-blank", 5, 5)]),
        (USING | {25: ""}, [("item-needed", 25, 25)]),
        (USING | {25: "xq"}, [("item-answer-unknown", 25, 25)]),
        (USING | {36: ""}, [("item-needed", 36, 36)]),
        (USING | {36: "", 37: "@200"}, []),
        (USING | {36: "@0"}, [("item-before", 36, 36)]),
        (USING | {36: "", 11: "clinic record", 9: "@0"}, [("item-before", 9, 9)]),
        (USING | {26: "@70"}, [("item-skipped", 26, 25)]),
        (USING | {14: "@70"}, [("item-skipped", 14, 12)]),
        (USING | {31: "@70"}, [("item-skipped", 31, 25)]),
        (USING | {10: "81"}, [("item-10-against-12", 10, None)]),
        (USING | {10: "88"}, [("item-10-no-code", 10, None)]),
        (USING | {10: "#REF!"}, [("error-cell", 10, None)]),
        (USING | {33: "xq"}, []),
        (STOPPED | {26: ""}, [("item-needed", 26, 26)]),
        (STOPPED | {27: "pregnant"}, [("item-answer-unknown", 27, 27)]),
        (STOPPED | {27: "bleeding"}, []),
        (STOPPED | {31: "@69"}, [("item-before", 31, 31)]),
        (STOPPED | {31: "@59"}, []),  # 1 March stands for all March
        (STOPPED | {5: "@101"}, [("item-before", 26, 26), ("item-before", 31, 31)]),
        (STOPPED | {36: "@69"}, [("item-before", 36, 36)] * 2),
        (PREGNANT | {10: "81"}, []),
        (PREGNANT | {23: "@69"}, [("item-before", 23, 23)]),
        (PREGNANT | {36: "@69"}, [("item-before", 36, 36)] * 3),
        (PREGNANT | {14: "@86"}, []),
        (PREGNANT | {14: "@55"}, [("conception-before", 14, 19), ("conception-before", 14, 23)]),
        (
            PREGNANT | {5: "@145"},
            [("item-before", 19, 19), ("item-before", 23, 23), ("conception-before", 14, 5)],
        ),
        (
            {5: "@9", 12: "yes", 15: "other", 14: "@-9", 17: "@8", 36: "@7"},
            [
                ("item-before", 17, 17),
                *[("item-before", 36, 36)] * 2,
                ("conception-before", 14, 5),
                ("conception-before", 14, 17),
            ],
        ),
    ],
)
def test_faults_of_a_record(woman, found):
    ledger, _ = records(woman)
    assert [
        (each.fault.code, int(each.column[5:]), each.fault.facts.get("number")) for each in ledger.problems
    ] == found


@pytest.mark.parametrize(
    ("more", "settings", "end"),
    [
        ({9: "@50"}, "", 200),
        ({9: "@50", 11: "clinic record"}, "", 200),
        ({9: "@50", 11: "clinic record", 36: ""}, "", 50),
        ({9: "@50", 36: "", 37: "03/2022"}, "", 89),
        ({37: "@150"}, "cutoff=2022-02-01", 31),
        ({36: ""}, "cutoff=2022-01-02", 1),
    ],
)
def test_how_long_a_user_is_observed(more, settings, end):
    assert spans(records(USING | more, settings=settings)[1]) == [(1, end, "user")]


def test_cutoffs_of_item_37():
    for stated, expected, warned in (
        (["@90", "", "@90"], [90] * 3, []),
        (["@90", "", "@300"], [90, 200, 300], ["cutoffs-differ"]),
    ):
        ledger, episodes = records(*(USING | {37: each} for each in stated))
        assert (days(episodes.dates.cutoffs), episodes.dates.cutoff) == (expected, day(expected[2]))
        assert [each.code for each in warnings(ledger)] == warned


def test_a_stop_on_the_day_of_the_cutoff_counts():
    assert [statuses(records(STOPPED, cutoff=each)[1]) for each in (69, 70)] == [["user"], ["change"]]


def test_records_that_are_set_aside():
    ledger, episodes = records(
        {5: "@1", 11: "not completed"}, USING | {11: "not completed"}, USING | {5: "@101"}, cutoff=100
    )
    assert fates(ledger) == ["never-followed", "counted", "started-after-cutoff"]
    assert (spans(episodes), episodes.dates.unfollowed.tolist()) == (
        [(1, 1, "user"), (1, 100, "user")],
        [True, False],
    )


def test_what_answers_were_taken_for():
    ledger, _ = records(
        USING | {25: "7", 27: "-", 28: "xq", 30: "8"}, settings="answer.item_25.7=yes; answer.8=no"
    )
    assert words(ledger) == [
        ("no", "no", 1),
        ("7", "yes", 1),
        ("-", "blank", 1),
        ("xq", None, 1),
        ("8", "no", 1),
    ]
    assert how_to_answer(ITEMS[27], "xq") == saying(advising="answer.item_27.xq=other")


def test_items_stand_in_for_the_parts_of_other_kinds():
    pool = records(USING | {1: "c", 2: "i", 6: "m", 9: "@3"})[0].pool
    assert [pool.playing(role)[0] for role in ("clinic", "id", "method", "start", "last_seen")] == [
        "c",
        "i",
        "m",
        day(1),
        day(3),
    ]


@pytest.mark.parametrize(
    ("woman", "analysis", "ending"),
    [
        (USING, "extended-all", (200, "at_risk")),
        (STOPPED, "use-first", (70, "change")),
        (STOPPED, "use-all", (100, "other")),
        (STOPPED, "extended-all", (200, "at_risk")),
        (STOPPED | {32: "planning"}, "extended-all", (100, "planning")),
        (STOPPED | {30: "yes", 31: "", 32: ""}, "use-all", (200, "user")),
        (STOPPED | {28: "no", 30: "", 31: "", 32: ""}, "use-first", (70, "other")),
        (STOPPED | {27: "wants a baby", 28: "", 30: "", 31: "", 32: ""}, "use-first", (70, "planning")),
        (PREGNANT, "use-all", (100, "other")),
        (PREGNANT, "extended-all", (144, "pregnancy")),
        ({5: "@1", 12: "yes", 14: "@130", 15: "other", 17: "@50", 36: "@200"}, "use-first", (50, "change")),
        ({5: "@1", 12: "yes", 14: "@130", 15: "first", 36: "@200"}, "use-first", (144, "pregnancy")),
    ],
)
def test_the_four_analyses(woman, analysis, ending):
    assert spans(records(USING | {25: ""}, woman, settings=f"analysis={analysis}")[1]) == [(1, *ending)]


def test_an_item_that_takes_a_month():
    episodes = records(STOPPED | {26: "03/2022"}, STOPPED | {26: "@59"}, STOPPED)[1]
    assert episodes.dates.end.month_only.tolist() == [True, True, False]
    assert records(USING | {10: "-"})[0].problems == []
