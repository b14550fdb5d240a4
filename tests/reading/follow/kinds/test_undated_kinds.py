"""Durations and counts; and the design of a survey."""

import pytest

from tests.reading.follow.planned import (
    fates,
    follow,
    grid,
    ledger_for,
    problems,
    statuses,
    table,
    told,
    warnings,
    words,
)
from tests.said import messages, refused, saying
from xl_usefx import limits
from xl_usefx.reading.follow.kinds.counts_table import read_columns, status_under
from xl_usefx.reading.grid.cells import grid_of
from xl_usefx.reading.vocabulary.reasons import OWN_MARK, own_name


def test_late_entry_and_rows_that_stand_for_several_women():
    ledger, episodes = follow(
        "durations", "month,reason,entry,weight,women; 3,user,3,1,1; 3,user,2,0.5,4; 2,other,,2,3"
    )
    assert (problems(ledger), episodes.entry.tolist()) == ([("enters-too-late", 2)], [2, 0])
    assert (episodes.design.weight.tolist(), episodes.design.repeats.tolist()) == ([2, 6], [4, 3])
    assert follow("durations", "month,reason,entry; 3,user,3; 3,user,0")[1].entry is None


@pytest.mark.parametrize(
    ("text", "expected", "found"),
    [
        ("reason; 1; 1,other", ["user", "other"], []),
        ("reason; 1; 1,user", ["user"], [("no-status", 2)]),
        ("status; 1; 1,other", ["other"], [("no-status", 2)]),
        ("reason; 1,unknown; 1,user", ["other", "user"], [("unknown-word", 2)]),
        ("reason,id,method; 1,,#REF!; 1,,,#REF!; 1", ["user"], [("error-cell", 2), ("error-cell", 3)]),
    ],
)
def test_statuses_of_durations(text, expected, found):
    ledger, episodes = follow("durations", f"month,{text}")
    assert (statuses(episodes), problems(ledger)) == (expected, found)


def test_durations_that_are_refused():
    with refused("no-word-known", word="xq", heading="reason", name="A"):
        follow("durations", grid("month,reason; 1; 1,xq", sheet="A"), "month,reason; 1")
    with refused("data-is-results", name="A"):
        follow("durations", grid("month,reason,measure,rate; 1,all", sheet="A"))
    assert statuses(follow("durations", "month,reason,rate; 1")[1]) == ["user"]


def test_a_repeated_id_among_durations_is_warned_of():
    text = "month,reason,id;" + ";".join(
        f"1,user,{each}" for each in "aab" + "".join(c + "a" for c in "cdefghijkl")
    )
    assert warnings(follow("durations", text)[0]) == [saying("repeated-ids", rest=3)]


def counts(text, named="user|other", settings=""):
    return follow("counts", text, settings=f"shape.counts={named}; {settings}")


def test_cells_of_counts():
    ledger, episodes = counts(
        "month,user,other,late_entrants,not contacted; 1,4,,1,2; x,9,9; 2,5,3,,1", "B|C|E"
    )
    found = list(zip(episodes.row, episodes.month, statuses(episodes), episodes.design.weight, strict=True))
    assert found[:5] == [
        (0, 1, "user", 4),
        (2, 2, "user", 5),
        (0, 1, "other", 0),
        (2, 2, "other", 3),
        (0, 1, "entering", 1),
    ]
    assert (episodes.origin.not_contacted, told(ledger)) == (3, [saying("not-contacted", n=3)])
    assert words(ledger)[:2] == [("user", "user", 3), ("other", "other", 2)]
    assert (fates(ledger), warnings(ledger)) == (["counted", "left-out", "counted"], [])


def test_tables_of_counts_may_differ_in_their_columns():
    ledger, episodes = follow(
        "counts", ("month,user; 1,4", "shape.counts=B"), ("month,other,other; 2,x; 3,1,2", "shape.counts=B|C")
    )
    assert (episodes.row.tolist(), episodes.design.weight.tolist()) == ([0, 2, 2], [4, 1, 2])
    assert [each.column for each in ledger.problems] == ["other (B)"]


@pytest.mark.parametrize(
    ("text", "warned"),
    [
        ("; 1,1,2; 1,1,2", ["month-twice"]),
        (",clinic; 1,1,2,x; 1,1,2,y", []),
        ("; 1,1.5,2", []),
        ("; 1,1.25,2", ["counts-look-weighted"]),
        ("; 1,10001,0", ["counts-look-weighted"]),
        ("; 1,10001,10000", []),
        ("; 1,10001,1", []),
        ("; 1,0,0", []),
    ],
)
def test_counts_that_are_doubted(text, warned):
    assert [each.code for each in warnings(counts(f"month,user,other{text}")[0])] == warned


def test_totals_are_checked():
    text = "month,user,other,t,s; 1,1,2,3.49,2; 2,1,2,3.5,3; 3,1,2; Total,3,5; 4,1,1; 5,0,1; Total,1,8; 6,1,1; Total,2"
    ledger = counts(text, settings="shape.total=t; shape.terminations=s")[0]
    assert [(each.fault.code, *each.rows, each.column, *each.values) for each in ledger.problems] == [
        ("row-total-wrong", 3, "t", "3.5"),
        ("row-total-wrong", 3, "s", "3"),
        ("column-total-wrong", 5, "other", "5"),
        ("column-total-wrong", 8, "other", "8"),
        ("column-total-wrong", 10, "user", "2"),
    ]
    assert [each.fault.facts["added"] for each in ledger.problems[2:]] == [6, 2, 1]
    assert problems(counts("month,user,other; 1,1,2; 2,x,1; 3,1,1; Total,9,9")[0]) == [("not-a-number", 3)]
    assert problems(counts("month,user,other; 1,1,2; Total,1,2; 2,1,2; Total,2,4")[0]) == []


def test_counts_that_are_refused():
    with refused("no-counts", name="A"):
        follow("counts", grid("month,x; 1,2", sheet="A"), "month; 1")
    most = 4 * limits.REASONS
    made = ledger_for("counts", "month" + ",user" * (most + 1) + "; 1")
    assert len(read_columns(made, made.pool.tables[0], dict.fromkeys(range(most), ("user", None)))) == most
    with refused("too-many-count-columns", most=most):
        read_columns(made, made.pool.tables[0], dict.fromkeys(range(most + 1), ("user", None)))


def test_the_status_under_a_heading():
    made = table("counts", f"month,Pregnant,Xq,Pregnant{OWN_MARK},Xr; 1", "reason.xr=blank")
    assert [status_under(made, index) for index in range(1, 5)] == [
        "pregnancy",
        own_name("Xq"),
        own_name("Pregnant"),
        None,
    ]


def survey(headings, rows, settings=""):
    return follow(
        "durations",
        f"month,reason,{headings};" + ";".join(f"1,user,{row}" for row in rows.split()),
        settings=settings,
    )


def test_what_weights_are_is_told():
    for weights, code, other in (
        ("sampling", "weights-for-sampling", "repeats"),
        ("repeats", "weights-as-repeats", "sampling"),
    ):
        ledger, episodes = survey("weight", "2", f"weights={weights}")
        assert (told(ledger), episodes.design.sampling) == (
            [saying(code, advising=f"weights={other}")],
            weights == "sampling",
        )


@pytest.mark.parametrize(
    ("headings", "rows", "said"),
    [
        ("cluster", "a a", {"design-one-cluster": None}),
        ("cluster", "a b", {"design-clusters": 2, "design-one-cluster": None}),
        ("stratum", "a a b b", {"design-strata": 2}),
        (
            "cluster,stratum",
            "a,x b,x c,y d,z e,z",
            {"design-clusters": 5, "design-strata": 3, "design-lone-cluster": 1, "design-one-cluster": None},
        ),
        ("cluster,id", ",a ,a", {}),
    ],
)
def test_what_is_told_of_a_design(headings, rows, said):
    facts = [message for text in told(survey(headings, rows)[0]) for message in messages(text)]
    assert {message.code: message.facts.get("n") for message in facts} == said


def test_few_clusters_are_warned_of():
    def warned(count, heading="cluster"):
        return warnings(survey(heading, " ".join("abcdefghij"[:count]))[0])

    assert warned(1) == warned(10) == warned(2, "stratum") == []
    assert warned(2) + warned(9) == [saying("few-clusters", clusters=count) for count in (2, 9)]


def test_a_woman_with_no_cluster_has_her_own():
    ledger, episodes = survey("cluster,stratum,id", ",x,p a,x,q ,,r ,x,p b,y,s")
    assert problems(ledger) == [("no-cluster", 2, 4, 5), ("no-stratum", 4)]
    assert (episodes.design.cluster.tolist(), episodes.design.stratum.tolist()) == (
        [-1, 1, -3, -1, 2],
        [1, 1, 0, 1, 2],
    )
    assert [each.tolist() for each in episodes.design.drawn] == [[1, 2], [1, 2]]
    assert survey("cluster,x", ",1 ,1 a")[1].design.cluster.tolist() == [-1, -2, 1]


def test_women_not_contacted_are_added_over_tables_and_a_comma_may_be_the_decimal_mark():
    text = "month,user,not contacted; 1,4,2"
    assert follow("counts", text, text, settings="shape.counts=B|C")[1].origin.not_contacted == 4
    rows = grid_of([["month", "user"], [1, "1,250"], ["Total", "1,250"]])
    ledger, episodes = follow("counts", rows, settings="shape.counts=B; decimal=comma")
    assert (episodes.design.weight.tolist(), ledger.problems) == ([1.25], [])
    assert [each.column for each in counts("month,user,other; 1,x,1")[0].problems] == ["user"]
