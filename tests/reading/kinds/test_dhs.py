"""The DHS calendar. All calendars here are made up, except those of the DHS model survey in ../shared."""

import csv
import random
from collections import Counter
from itertools import groupby

import openpyxl
import pytest
from click.testing import CliRunner

from tests.said import refused, saying
from tests.workbooks.report.reports import Report
from xl_usefx import functions, read_files, read_rows
from xl_usefx.cli import usefx
from xl_usefx.core.pearl import pearl, pearl_limits

HEADINGS = ["caseid", "v005", "v018", "v021", "v022", "vcal_1", "vcal_2"]
ERRORS = {
    "all": 1.747268,
    "pregnancy": 0.437159,
    "switched": 1.112139,
}  # of the model survey, by R's survey package


def woman(number, use, reasons=(), weight=1_000_000):
    """`use` runs forwards in time, up to the interview. `reasons` are by place in it, from 0."""
    why = "".join(dict(reasons).get(month, " ") for month in range(len(use)))
    return [f"  1 {number}", weight, 81 - len(use), number, 1, use[::-1].rjust(80), why[::-1].rjust(80)]


def survey():
    return [
        HEADINGS,
        woman(1, "00" + "1111" + "333333" + "PPPPPPPPB0", {5: "4", 11: "1"}),
        woman(2, "0" + "11" + "0" + "NNNNNNNN", {2: "7"}, weight=2_000_000),
        woman(3, "111" + "000000000", {2: "2"}),
        woman(4, "0" + "111" + "00000000"),
    ]


def episodes_of(study):
    """Method, months before entry, last month, status, and the method that she switched to."""
    e = study.episodes
    entry = [0] * len(e.row) if e.entry is None else e.entry.tolist()
    return [
        (e.method[i], entry[i], int(e.month[i]), e.statuses[e.status[i]], e.links.next_method[i])
        for i in study.chosen.tolist()
    ]


BY_HAND = [
    ("pill", 0, 4, "side_effects", "injectable"),
    ("injectable", 0, 6, "pregnancy", None),
    ("pill", 0, 2, "change", "implant"),
    ("implant", 0, 5, "user", None),
    ("pill", 0, 3, "user", None),
]


def test_a_small_survey_worked_by_hand():
    study = read_rows(survey())
    assert episodes_of(study) == BY_HAND
    assert (study.kind, study.women, study.episode_count, study.cutoff) == ("dhs", 3, 5, None)
    assert study.counts().women == 7
    # Of weight 7, 2 stop in month 2; 1 is last seen in month 3; and of the 4 left, 1 stops in month 4.
    assert study.life_table().continuation().at(4).rate == pytest.approx(5 / 7 * 3 / 4)
    assert study.life_table().net("switched").at(4).rate == pytest.approx(2 / 7 + 5 / 7 / 4)
    assert list(study.by("method")) == ["implant", "injectable", "pill"]
    assert study.where("method=pill; v021=1|2").episode_count == 2


def test_the_other_analyses_work_or_are_refused():
    assert episodes_of(read_rows(survey(), episodes="first")) == BY_HAND[::2]
    with refused(advising="analysis=use-first"):
        read_rows(survey(), analysis="use-all")


def test_the_parts_may_head_their_columns():
    headings = ["id", "v005", "interview_place", "cluster", "stratum", "calendar_use", "calendar_reasons"]
    assert episodes_of(read_rows([headings, *survey()[1:]])) == BY_HAND


def test_exposure_is_whole_unless_a_setting_says_otherwise():
    assert read_rows(survey()).settings.exposure == "whole"
    assert read_rows(survey(), exposure="half").life_table().exposure == "half"


@pytest.mark.parametrize(
    ("use", "reasons", "expected"),
    [
        ("0" + "111", {}, []),
        ("0" + "1111", {}, [("pill", 0, 1, "user", None)]),
        ("0" + "111" + "00", {3: "2"}, [("pill", 0, 2, "user", None)]),
        ("0" + "11" + "333", {2: "4"}, [("pill", 0, 2, "side_effects", "injectable")]),
        ("0" + "11" + "0333", {2: "4"}, [("pill", 0, 2, "side_effects", None)]),
        ("0" + "11" + "00333", {2: "7"}, [("pill", 0, 2, "change", None)]),
        ("0" + "111" + "0" * 62, {3: "9"}, [("pill", 2, 3, "no_need", None)]),
        ("0" + "111" + "0" * 63, {3: "9"}, []),
    ],
)
def test_the_edges_of_the_rules(use, reasons, expected):
    assert episodes_of(read_rows([*survey(), woman(5, use, reasons)]))[len(BY_HAND) :] == expected


def one_by_one(use, reasons):
    """The same rules, by plain loops over one woman's months."""
    methods = {"1": "pill", "3": "injectable", "N": "implant"}
    statuses = {"1": "pregnancy", "2": "planning", "4": "side_effects", "7": "change", "8": "other"}
    first = 0
    for code, run in groupby(use):
        months = list(range(first, first + len(list(run))))
        first = months[-1] + 1
        seen = [month for month in months if 3 <= len(use) - 1 - month <= 62]
        if code in methods and months[0] and seen:
            why = reasons.get(seen[-1]) if seen[-1] == months[-1] else None
            after = use[first + 1 :] if why == "7" and use[first] == "0" else use[first:]
            then = methods.get(after[:1]) if why else None
            yield (
                methods[code],
                seen[0] - months[0],
                seen[-1] - months[0] + 1,
                statuses.get(why, "user"),
                then,
            )


@pytest.mark.parametrize("seed", range(5))
def test_random_calendars_agree_with_plain_loops(seed):
    chance, rows, expected = random.Random(seed), [HEADINGS], []
    for number in range(1, 80):
        use = "".join(chance.choice("0013NPB") * chance.choice([1, 1, 2, 5, 20]) for _ in range(80))
        use = use[: chance.randint(60, 80)]
        ends = [m for m in range(len(use) - 1) if use[m] in "13N" and use[m] != use[m + 1]]
        reasons = {month: chance.choice("124778") for month in ends if chance.random() < 0.9}
        rows.append(woman(number, use, reasons))
        expected += one_by_one(use, reasons)
    assert episodes_of(read_rows(rows)) == expected


def save(rows, path, **dialect):
    if path.suffix == ".csv":
        with path.open("w", newline="") as file:
            csv.writer(file, **dialect).writerows(rows)
    else:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
    return path


@pytest.mark.parametrize(
    ("name", "dialect"),
    [
        ("plain.csv", {}),
        ("quoted.csv", {"quoting": csv.QUOTE_ALL, "delimiter": ";"}),
        ("line by line.csv", {"lineterminator": "\r"}),
        ("book.xlsx", {}),
    ],
)
def test_files_keep_the_spaces(tmp_path, name, dialect):
    study = read_files(save(survey(), tmp_path / f"calendar {name}", **dialect))
    assert episodes_of(study) == BY_HAND
    assert "Shape" not in dict(study.reading.facts)  # "calendar" in the file's name is not the rhythm method


def changed(heading, change, rows=slice(1, None)):
    table = survey()
    for row in table[rows]:
        row[HEADINGS.index(heading)] = change(row[HEADINGS.index(heading)])
    return table


@pytest.mark.parametrize(
    ("heading", "change"), [("vcal_1", str.strip), ("vcal_2", str.rstrip), ("vcal_2", str.lstrip)]
)
def test_spaces_are_put_back_where_their_number_is_certain(heading, change):
    assert episodes_of(read_rows(changed(heading, change))) == BY_HAND


@pytest.mark.parametrize(
    ("heading", "change", "code"),
    [
        ("vcal_2", str.strip, "calendar-trimmed"),
        ("vcal_2", lambda text: text[:72], "calendar-trimmed"),
        ("vcal_2", lambda text: text[1:].rstrip(), "calendar-trimmed"),
        ("vcal_2", lambda _: 4, "calendar-is-number"),
        ("vcal_1", lambda text: text[:75], "calendar-cut"),
        ("vcal_1", lambda _: None, "calendar-cut"),
        ("vcal_1", lambda _: 1.11e65, "calendar-is-number"),
        ("vcal_1", lambda _: "1.11E+65", "calendar-is-number"),
    ],
)
def test_a_damaged_calendar_gives_no_rate_even_when_not_strict(heading, change, code):
    with refused(code, "export-calendar-again", rows="2", heading=heading):
        read_rows(changed(heading, change, slice(1, 2)), strict="no")


def test_a_survey_with_no_reasons_is_refused():
    with refused("calendar-lacks-reasons"):
        read_rows(changed("vcal_2", lambda _: None), strict="no")


@pytest.mark.parametrize(
    ("heading", "part"),
    [("v018", "part-interview-place"), ("vcal_1", "part-calendar-use"), ("vcal_2", "part-calendar-reasons")],
)
def test_a_missing_column_is_named(heading, part):
    at = HEADINGS.index(heading)
    with refused("no-column", part):
        read_rows([row[:at] + row[at + 1 :] for row in survey()])


@pytest.mark.parametrize("place", [None, 0, 81, 14.5])
def test_a_row_with_no_place_for_the_interview_is_a_problem(place):
    rows = changed("v018", lambda _: place, slice(4, 5))
    with refused("type-interview-place", rows="5", heading="v018"):
        read_rows(rows)
    assert episodes_of(read_rows(rows, strict="no")) == BY_HAND[:-1]


def test_a_woman_who_is_there_twice_is_counted_once():
    rows = [*survey(), survey()[1]]
    with refused("use-file-of-women"):
        read_rows(rows)
    assert episodes_of(read_rows(rows, strict="no")) == BY_HAND


def test_settings_explain_a_countrys_own_codes():
    rows = [*survey(), woman(5, "0XX00000", {2: "G"})]
    with refused(rows="6", advising="method.X=injectable"):
        read_rows(rows)
    with refused(rows="6", advising="reason.G=other"):
        read_rows(rows, "method.X=patch")
    assert episodes_of(read_rows(rows, strict="no"))[-1] == ("X", 0, 2, "other", None)
    assert episodes_of(read_rows(rows, "method.X=patch; reason.G=no_need"))[-1][::3] == ("patch", "no_need")
    assert episodes_of(read_rows(rows, "method.X=none")) == BY_HAND


def test_large_sampling_weights_keep_their_totals_except_in_a_report():
    rows = [["month", "reason", "weight"], [1, "pregnancy", 5000.5], [2, "user", 15001.5]]
    study = read_rows(rows)
    assert study.counts().women == pytest.approx(20_002)
    assert Report(study).beside("III-1", "Total") == [pytest.approx(1.5)]
    assert study.life_table().continuation().at(1).rate == pytest.approx(0.75)


def test_pearl_limits_do_not_depend_on_who_switched():
    durations = [["id", "month", "status", "weight", "cluster"]]
    for (_, _, month, status, _), her in zip(BY_HAND, (1, 1, 2, 2, 4), strict=True):
        durations.append([her, month, status, 2 if her == 2 else 1, her])
    durations.append([3, 1, "user", 0, 3])
    tables = [
        read_rows(rows, exposure="whole", weights="sampling").life_table() for rows in (durations, survey())
    ]
    plain, with_switches = (pearl_limits(table, pearl(table, 1, 6)) for table in tables)
    assert with_switches == pytest.approx(plain)


def test_a_cutoff_is_not_passed_over_in_silence():
    assert any(
        text == saying("dhs-no-cutoff") for text in read_rows(survey(), cutoff="2024-01-31").reading.warnings
    )


def rows_in(path):
    with path.open(newline="") as file:
        return list(csv.reader(file))


def test_the_model_survey_gives_its_episodes(real):
    study = read_files(real / "dhs-model-calendar.csv")
    named = ("pill", "injectable", "implant", "condom")
    ours = Counter(
        (method if method in named else "other", entry, month, status == "user", round(weight, 6))
        for (method, entry, month, status, _), weight in zip(
            episodes_of(study), study.episodes.design.weight.tolist(), strict=True
        )
    )
    assert ours == Counter(
        (method, int(entry), int(month), status == "user", float(weight))
        for method, _, entry, month, status, weight in rows_in(real / "dhs-model-episodes.csv")[1:]
    )
    assert study.sample.design.clusters.sum() == 217


def test_the_model_survey_gives_its_report_in_python_and_in_formulas(real):
    path = real / "dhs-model-calendar.csv"
    study, cells = read_files(path), rows_in(path)
    (_, _, *reasons), *groups = rows_in(real / "dhs-model-calendar-expected.csv")
    for group, _, *rates in groups:
        where = None if group == "all" else f"method={group}"
        for reason, rate in zip(reasons, map(float, rates), strict=True):
            assert 100 * study.where(where).life_table().net(reason).at(12).rate == pytest.approx(
                rate, abs=2e-6
            )
            assert functions.NETRATE(cells, reason, 12, where) == pytest.approx(rate, abs=2e-6)
    for reason, error in ERRORS.items():
        assert functions.NETRATE_SE(cells, reason) == pytest.approx(error, abs=1e-4)


def test_the_model_survey_gives_its_report_by_command(real):
    arguments = ["rates", str(real / "dhs-model-calendar.csv"), "--by", "method", "--format", "csv"]
    arguments += ["--reason", "all", "--reason", "in_need", "--reason", "switched"]
    printed = csv.DictReader(CliRunner().invoke(usefx, arguments).stdout.splitlines())
    net = {(row["group"], row["reason"]): row for row in printed if row["measure"] == "net"}
    (_, _, *reasons), *groups = rows_in(real / "dhs-model-calendar-expected.csv")
    for group, _, *rates in groups:
        for reason, rate in zip(reasons, map(float, rates), strict=True):
            assert float(net[group, reason]["rate"]) == pytest.approx(rate, abs=2e-6)
    for reason, error in ERRORS.items():
        assert float(net["all", reason]["se"]) == pytest.approx(error, abs=1e-4)
