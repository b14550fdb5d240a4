"""Bands, periods and crossed columns."""

from contextlib import nullcontext
from datetime import date, timedelta

import pytest
from click.testing import CliRunner

from tests.said import refused, saying
from tests.study.made_up import durations
from tests.workbooks.report.reports import Report
from xl_usefx import read_rows
from xl_usefx.cli import usefx
from xl_usefx.functions import COMPARERATES
from xl_usefx.messages import user_texts

SEEN = date(2024, 6, 30)


def register():
    """Ages 15 to 44, four women of each. They start a week apart, from 3 January 2021."""
    rows = [["Age", "Method", "Clinic", "Start", "Last seen", "Stop", "Reason"]]
    for n in range(120):
        start = date(2021, 1, 3) + timedelta(7 * n)
        stop = (start + timedelta(60), "pain") if n % 5 == 0 else (None, None)
        rows.append(
            [15 + n // 4, ("IUD", "Pill")[n % 2], ("North", "South", "West")[n % 3], start, SEEN, *stop]
        )
    return rows


def sizes(by, settings=None, rows=None):
    return [(name, group.women) for name, group in read_rows(rows or register(), settings).by(by).items()]


def test_bands_of_a_number_are_in_order():
    expected = [("under 20", 20), ("20 to 24", 20), ("25 to 34", 40), ("35 and over", 40)]
    assert sizes("age", "bands.Age=20,25,35") == expected
    assert len(sizes("age")) == 30


def test_odd_cells_are_not_guessed_and_fractions_change_the_names():
    rows = register()
    rows[1][0], rows[2][0], rows[3][0], rows[4][0] = "adult", None, "22 yrs", 24.5
    expected = [
        ("under 20", 16),
        ("20 to under 25", 22),
        ("25 and over", 80),
        ("(cannot be read)", 1),
        ("(blank)", 1),
    ]
    assert sizes("age", "bands.age=20,25", rows) == expected


def test_dates_go_by_year_or_quarter():
    assert sizes("start") == [("2021", 52), ("2022", 52), ("2023", 16)]
    assert sizes("Start", "bands.start=quarter")[-2:] == [("2023 Q1", 13), ("2023 Q2", 3)]


@pytest.mark.parametrize("by", [["Method", "Clinic"], "method; clinic", ["age", "start", "method"]])
def test_crossed_groups_share_out_the_women_and_each_filter_finds_its_own(by):
    study = read_rows(register(), "bands.age=20,35; bands.start=quarter")
    groups = study.by(by)
    assert sorted(n for group in groups.values() for n in group.chosen) == list(range(120))
    for group in groups.values():
        assert study.where(group.filter).chosen.tolist() == group.chosen.tolist()
        assert group.read_again(exposure="whole").chosen.tolist() == group.chosen.tolist()


def test_a_formula_and_a_second_flag_cross_too(tmp_path):
    names = [f"{method}; {clinic}" for method in ("IUD", "Pill") for clinic in ("North", "South", "West")]
    assert [row[1] for row in COMPARERATES(register(), "Method; Clinic")[1:7]] == names
    path = tmp_path / "made-up.csv"
    path.write_text("\n".join(",".join(str(cell or "") for cell in row) for row in register()))
    flags = ["rates", str(path), "--format", "csv", "--by"]
    said = CliRunner().invoke(usefx, [*flags, "Method", "--by", "Clinic"]).stdout
    assert list(dict.fromkeys(line.split(",")[0] for line in said.splitlines()[1:])) == ["all", *names]
    assert "grouped by year" in CliRunner().invoke(usefx, [*flags, "Start"]).stderr


def test_a_report_bands_ages_by_itself_and_says_so():
    book = Report(read_rows(register()), "Age")
    assert "25 to 34: 40 women" in book.text("By group")
    assert any("are put in bands" in book.text(sheet) for sheet in book.book.sheetnames)
    assert "33: 4 women" in Report(read_rows(register(), "bands.age=none"), "Age").text("By group")


@pytest.mark.parametrize(
    ("by", "settings", "said"),
    [
        ("age", "bands.age=25,20", saying("bands-wrong")),
        ("age", "bands.age=20,20", saying("bands-wrong")),
        ("age", "bands.age=young", saying("bands-wrong")),
        ("age", "bands.age=year", saying("bands-need-dates")),
        ("method", "bands.method=20", saying("bands-need-numbers")),
        ("start", "bands.start=20", saying(advising="bands.Start=year")),
    ],
)
def test_wrong_bands(by, settings, said):
    with refused(said):
        sizes(by, settings)


def test_too_many_crossed_groups():
    rows = [["a", "b", "month", "status"], *([n % 40, n // 40, 3, "user"] for n in range(1600))]
    with refused("crossing-too-large", groups=1600):
        sizes("a; b", rows=rows)


def test_groups_are_in_natural_order_under_their_commonest_spelling():
    study = durations(Tag=[None, "ward 10", "Ward 2", "ward 2", "ward 2", "all", "9"])
    assert list(study.by("tag")) == ["9", "all (as typed)", "ward 2", "ward 10", "(blank)"]
    assert [study.where(group.filter).women for group in study.by("tag").values()] == [1, 1, 3, 1, 1]


def test_a_heading_may_hold_a_semicolon_and_so_may_a_value():
    study = durations("bands.age=20", **{"a; b": ["x;y"], "Age": [25]})
    assert list(study.by("A; B")) == ["x;y"]
    (name,) = study.by(["a; b", "age", " age"])
    assert (name, list(user_texts(name))) == ('"x;y"; 20 and over', ["x;y"])


@pytest.mark.parametrize(
    ("values", "women", "groups"), [(19, 19, True), (20, 20, False), (39, 50, True), (40, 50, False)]
)
def test_a_column_with_a_value_for_most_women_makes_no_groups(values, women, groups):
    with nullcontext() if groups else refused("no-groups"):
        assert len(durations(Tag=[f"v{n % values}" for n in range(women)]).by("tag")) == values


def test_500_groups_are_allowed():
    study = durations(Tag=list(range(500)) * 2, Other=["x"] * 1000)
    assert len(study.by("tag")) == len(study.by("tag; other")) == 500
