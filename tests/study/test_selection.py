import pytest

from tests.registers import day, register
from tests.said import refused, saying
from tests.study import made_up
from xl_usefx import read_rows

MORE = [
    ["Age", "Place", "Name"],
    [19, "São José", "Made Up"],
    ["25", "sao  jose", "N. N."],
    [31, "a;b", "X"],
    [None, None, "Y"],
]
ROWS = [row + more for row, more in zip(register(), MORE, strict=True)]


def women(study):
    return "".join("abcd"[row] for row in study.episodes.row[study.chosen])


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        ("method=iud", "ab"),
        (" Method = IUD ; age>=25", "b"),
        ("method<>IUD", "cd"),
        ("age=25|31.0", "bc"),
        ("age<25", "a"),
        ("place=SAO JOSE", "ab"),
        ('place="a;b"', "c"),
        ("place=", "d"),
        ("start>=2020-03-31", "cd"),
        ("start<=Feb 2020", "ab"),
        ("start=2020", "abcd"),
        ("method=Pill; age=19", ""),
    ],
)
def test_where(where, expected):
    assert women(read_rows(ROWS).where(where)) == expected


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("method=Pil", saying("did-you-mean", word="Pill")),
        ("metod=IUD", saying("did-you-mean", word="method")),
        ("IUD", saying("not-a-clause")),
        ("place>3", saying("where-cannot-compare")),
        ("age>old", saying("where-needs-size")),
        ("start>03/04/2020", saying("date-two-ways")),
    ],
)
def test_wrong_where(where, message):
    with refused(message):
        read_rows(ROWS).where(where)


def test_a_method_is_found_under_its_name_in_another_language():
    rows = [["DIU" if cell == "IUD" else cell for cell in row] for row in ROWS]
    assert women(read_rows(rows).where("method=IUD")) == "ab"
    with refused("no-such-value"):
        read_rows(rows).where("method=Mirena")


def test_groups_are_under_their_values_as_typed():
    groups = read_rows(ROWS).by("place")
    assert {name: women(group) for name, group in groups.items()} == {
        "a;b": "c",
        "São José": "ab",
        "(blank)": "d",
    }
    assert list(read_rows(ROWS).where("method=IUD").by("Age")) == ["19", "25"]


def test_two_spellings_of_a_method_are_one_group():
    rows = [row.copy() for row in ROWS]
    rows[1][1] = "DIU"
    study = read_rows(rows)
    assert len(study.by("method")) == 2
    assert (
        study.where("method=DIU").women
        == study.where("method=IUD").women
        == read_rows(ROWS).where("method=IUD").women
    )
    assert list(read_rows(rows, "method.DIU=IUD").by("method")) == ["IUD", "Pill"]


@pytest.mark.parametrize("heading", ["id", "Name"])
def test_ids_and_names_make_no_groups(heading):
    with refused("no-groups"):
        read_rows(ROWS).by(heading)


def test_too_many_groups():
    with refused("too-many-groups", most=500):
        read_rows([["month", "status", "tag"], *([1, "user", number // 2] for number in range(1002))]).by(
            "tag"
        )


def test_an_error_cell_is_in_no_group():
    rows = [row.copy() for row in ROWS]
    rows[2][7] = "#N/A"
    with refused("group-unknown", rows="3"):
        read_rows(rows).where("place=a")


def test_a_value_for_each_woman_makes_no_groups_whatever_its_heading():
    with refused("no-groups"):
        read_rows([["month", "status", "who"], *([1, "user", f"n{number}"] for number in range(30))]).by(
            "who"
        )


def pill_log():
    """Each woman has three spells of pills in 2022 and 2023. Her age is typed at her first visit alone."""
    return [["id", "visit date", "method", "Age", "Clinic"]] + [
        [woman, day(visit), "Pill", 20 + woman if visit == "2022-01-10" else None, "AB"[woman % 2]]
        for woman in range(4)
        for visit in ("2022-01-10", "2022-09-10", "2023-06-10")[: 3 if woman % 2 else 2]
    ]


def test_women_and_episodes_are_counted_apart():
    study = read_rows(pill_log())
    assert (study.women, study.counts().women) == (4, 10)
    again = read_rows(register(["a", "Pill", day("2021-06-30"), day("2021-06-30"), None, None]))
    assert (again.women, again.counts().women) == (4, 5)


def test_an_episode_of_a_log_is_asked_and_not_its_first_row():
    study = read_rows(pill_log())
    assert study.where("start>=2023").counts().women == 2
    assert study.where("last_seen<2022-02").counts().women == 4
    assert {age: group.counts().women for age, group in study.by("age").items()} == {
        "20": 2,
        "21": 3,
        "22": 2,
        "23": 3,
    }


def test_dates_of_a_log_are_compared_as_dates_where_they_are_serial_numbers():
    rows = [
        [(cell - day("1899-12-30")).days if hasattr(cell, "year") else cell for cell in row]
        for row in pill_log()
    ]
    assert read_rows(rows).where("visit_date>=2023").counts().women == 2


def test_a_group_knows_its_name_and_stays_itself_when_read_again():
    whole = read_rows(pill_log())
    groups = whole.where("age<23").by("Clinic")
    assert groups["A"].filter == "age<23; Clinic=A"
    assert (whole.overdue, groups["A"].overdue, groups["B"].overdue) == (2, 2, 0)
    lost = groups["A"].read_again(overdue="lost")
    assert (lost.filter, lost.counts().women, lost.counts().with_status(["lost"]).sum()) == (
        "age<23; Clinic=A",
        4,
        2,
    )


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        ("stop=(blank)", "ad"),
        ("stop<>2020-05", "acd"),
        ("stop=2020-04-30|2020-05-19", "bc"),
        ("stop<2020-05", "c"),
        ("stop>2020-04", "b"),
        ("stop>=2020-04", "bc"),
        ("last_seen<=2020-05-19", "bc"),
        ("age<=25", "ab"),
        ("age>25", "c"),
        ("age=(blank)", "d"),
        ("method=", ""),
    ],
)
def test_dates_sizes_and_blanks(where, expected):
    assert women(read_rows(ROWS).where(where)) == expected


def test_a_column_of_dates_that_plays_no_part_is_compared_as_dates():
    study = made_up.durations(Scan=["2021-04-03", "2021-04-04", None])
    assert women(study.where("scan>2021-04-03")) == "b"
    ethiopian = made_up.durations(
        "calendar=ethiopian; cutoff=2016-01-01 EC", Scan=["2013-07-25", "2013-07-26"], Age=[1, 3]
    )
    assert (women(ethiopian.where("scan>2021-04-03 GC")), women(ethiopian.where("age<2"))) == ("b", "a")


def test_a_refusal_lists_a_few_values_but_no_name():
    study = made_up.durations(Tag=list("abcdefg"), Name=["Ann"] * 7)
    with refused("no-such-value", "column-holds", values="a", rest=1):
        study.where("tag=z")
    for where in ("name=Anne", "name>3"):
        with refused(heading="Name") as refusal:
            study.where(where)
        assert '"Ann"' not in str(refusal.value)
    with refused("where-cannot-compare", cell="a"):
        study.where("tag>3")


def test_a_value_of_a_row_that_is_not_counted_finds_nobody_and_its_error_is_no_fault():
    rows = [
        ["month", "status", "Tag", "Method"],
        [3, "user", "a", "IUD"],
        [-3, "user", "b", "Pill"],
        [-3, "user", "#N/A"],
    ]
    assert [made_up.read(rows).where(where).women for where in ("tag=b", "method=Pill")] == [0, 0]


def test_a_column_is_found_by_its_heading_and_then_by_its_part():
    first = [
        ["month", "status", "Facility", "Tag", "TAG", "Contraceptive"],
        [3, "user", "North", 1, 2, "IUD"],
    ]
    second = [["month", "status", "Site", "Age"], [3, "user", "South", 20]]
    assert [list(made_up.read(first).by(name)) for name in ("clinic", "method", "contraceptive")] == [
        ["North"],
        ["IUD"],
        ["IUD"],
    ]
    assert list(made_up.read(first, second).by("Site")) == ["North", "South"]
    with refused("heading-twice", columns=2):
        made_up.read(first).by("tag")
    for tables, name in (
        ([first], "Site"),
        ([first, second], "Age"),
        ([second], "method"),
        ([second], "start"),
    ):
        with refused("no-column-to-choose-by", name=name):
            made_up.read(*tables).by(name)


def test_in_a_log_a_method_is_found_by_what_it_means():
    visits = [[1, made_up.START, "Depo"], [2, made_up.START, "Sayana Press"], [3, made_up.START, "Pill"]]
    assert women(made_up.log(*visits).where("method=DMPA")) == "ab"


def told_later(heading, cells):
    """The group of the first woman. She has a visit each quarter, and the first has no value."""
    visits = [["a", made_up.day(91 * n), "DMPA", None, cell] for n, cell in enumerate([None, *cells])]
    (name,) = made_up.log(*visits, more=[heading]).by(heading)
    return name


@pytest.mark.parametrize(
    ("heading", "cells", "group"),
    [
        ("Tag", ["x"] * 5, "(blank)"),
        ("Tag", ["x"] * 6, "x"),
        ("Tag", ["x"] * 6 + ["y"], "(blank)"),
        ("Clinic", ["x", "y"], "x"),
        ("Ethnicity", ["x"], "x"),
    ],
)
def test_what_is_learnt_at_a_later_visit_counts_only_if_it_cannot_change(heading, cells, group):
    assert told_later(heading, cells) == group


def test_an_episode_takes_its_own_value_and_else_her_first():
    start, later, last = made_up.START, made_up.day(300), made_up.day(600)
    visits = [
        ["b", start, "Pill", None, "z"],
        ["a", start, "Pill", None, "x"],
        ["a", later, "Pill", None, None],
    ]
    visits += [["a", last, "Pill", None, "y"], ["c", start, "Pill"]]
    groups = made_up.log(*visits, more=["Tag"]).by("Tag")
    assert {name: group.episode_count for name, group in groups.items()} == {
        "x": 2,
        "y": 1,
        "z": 1,
        "(blank)": 1,
    }


def test_every_clause_counts_after_a_comparison_too():
    assert women(read_rows(ROWS).where("age>=25; method=IUD")) == "b"


def test_a_heading_comes_before_a_part_of_that_name_and_its_punctuation_does_not_matter():
    rows = [["month", "status", "Method", "Njia", "Ward no."], [3, "user", "x", "IUD", 7]]
    study = made_up.read(rows, settings="column.method=Njia; part.Method=none")
    assert [list(study.by(name)) for name in ("method", "njia", "ward no")] == [["x"], ["IUD"], ["7"]]


def test_another_spelling_of_a_method_is_no_spelling_of_any_other_column():
    study = made_up.durations(Method=["IUD", "IUD", "DIU"], Wanted=["DIU", "IUD", "IUD"])
    assert (women(study.where("method=DIU")), women(study.where("wanted=DIU"))) == ("abc", "a")
