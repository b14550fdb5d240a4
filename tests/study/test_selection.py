import pytest

from tests.registers import day, register
from tests.said import refused, saying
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
