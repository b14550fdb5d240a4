"""`usefx due`, `usefx activity` and `usefx report --for clinic`, and their workbooks."""

import csv
import json
import shutil
from datetime import date, datetime, timedelta
from pathlib import Path

import pytest
from openpyxl import load_workbook

from tests.clinic import reckoning
from tests.clinic.reckoning import LAST, made_up_log
from xl_usefx import read_rows
from xl_usefx.cli.tables import csv_of
from xl_usefx.functions import ACTIVITY, DUE_LIST
from xl_usefx.study.likely import likely_of

FORMAT_1 = Path(__file__).parent / "due-format-1.xlsx"  # made up, and written in
ROWS = made_up_log(1)


def save(name, rows):
    with Path(name).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)


@pytest.fixture
def run(usefx):
    named = ([*row, f"=Madeup É{row[1]}", f"0700 {row[1]:06}"] for row in ROWS[1:])
    save("log.csv", [[*ROWS[0], "Name", "Telephone"], *named])
    return usefx


def rows_in(name, sheet=0):
    return [row for row in load_workbook(name).worksheets[sheet].values if any(row)]


def test_the_csv_is_the_functions_table_and_names_stay_text(run):
    done = run("due", "log.csv", "-o", "due.csv", "--as-of", LAST, "--days", 30)
    with Path("due.csv").open(encoding="utf-8-sig") as file:
        headings, *rows = csv.reader(file)
    table = DUE_LIST(ROWS, LAST, 30)
    assert (done.code, headings) == (0, table[0])
    assert [row[:4] for row in rows] == [[f"{row[0]:g}", *map(str, row[1:4])] for row in table[1:]]
    assert rows[0][4] == f"'=Madeup É{rows[0][0]}"
    assert "Madeup" not in done.out + done.err


def test_the_workbook_has_each_woman_and_room_to_write(run):
    run("due", "log.csv", "-o", "due.xlsx", "--as-of", LAST)
    lines = [row for row in rows_in("due.xlsx") if isinstance(row[5], datetime)]
    assert {(int(row[0]), row[3], row[5].date()) for row in lines} == {
        each[:3] for each in reckoning.due(ROWS, LAST, 14)
    }
    assert {(row[1], row[7]) for row in lines} == {(f"=Madeup É{row[0]}", None) for row in lines}
    assert not any(cell.data_type == "f" for row in load_workbook("due.xlsx").active.rows for cell in row)


def test_the_list_is_as_of_today_and_says_that_the_register_is_old(run):
    done = run("due", "log.csv", "-o", "due.xlsx")
    text = " ".join(str(row[0]) for row in rows_in("due.xlsx"))
    gap = f"{(date.today() - LAST).days:,}"
    assert str(date.today()) in text
    assert all(str(LAST) in said and gap in said for said in (text, done.err))


@pytest.mark.parametrize("language", ["en", "fr"])
def test_a_list_is_replaced_until_it_has_writing_in_it(run, language):
    for day in (LAST - timedelta(7), LAST):
        assert run("due", "log.csv", "-o", "due.xlsx", "--as-of", day, "--language", language).code == 0
    assert [path.name for path in Path().glob("due*")] == ["due.xlsx"]
    workbook = load_workbook("due.xlsx")
    workbook.active["H12"] = "called"
    workbook.save("due.xlsx")
    written = Path("due.xlsx").read_bytes()
    assert (run("due", "log.csv", "-o", "due.xlsx").code, Path("due.xlsx").read_bytes()) == (1, written)


def test_writing_in_a_list_of_format_1_is_seen(run):
    shutil.copy(FORMAT_1, "due.xlsx")
    assert run("due", "log.csv", "-o", "due.xlsx").code == 1
    assert Path("due.xlsx").read_bytes() == FORMAT_1.read_bytes()


def test_a_method_with_no_cover_has_its_own_sheet(run):
    save("odd.csv", [*ROWS, [LAST, 999, 20, "New", "Zorvex", None, None, None]])
    run("due", "odd.csv", "-o", "due.xlsx", "--as-of", LAST)
    apart = rows_in("due.xlsx", 1)
    assert apart[-1][:4] == ("999", None, None, "Zorvex")
    assert any("cover.Zorvex=" in row[0] for row in apart)


def test_a_log_of_old_clients_alone_has_a_list_and_a_summary(run):
    save(
        "old.csv",
        [
            ROWS[0],
            *([day, 1, 20, "Revisit", "DMPA", None, None, None] for day in (LAST - timedelta(91), LAST)),
        ],
    )
    assert run("due", "old.csv", "-o", "due.csv", "--as-of", LAST, "--days", 91).code == 0
    assert ",due," in Path("due.csv").read_text(encoding="utf-8")
    assert "2024-06,all,all,users,1\n" in run("activity", "old.csv", "--format", "csv").out


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (("due", "log.csv", "-o", "log.csv"), 2),
        (("due", "log.csv", "-o", "due.txt"), 2),
        (("due", "log.csv", "-o", "due.csv", "--as-of", "03/04/2024"), 2),
        (("due", "months.csv", "-o", "due.csv"), 1),
        (("activity", "months.csv"), 1),
        (("activity", "log.csv", "--pdf"), 2),
        (("activity", "log.csv", "--set", "bands.age=year"), 1),
    ],
)
def test_bad_input_writes_nothing(run, arguments, code):
    save("months.csv", [["month", "status"], [3, "user"]])
    before = {path: path.read_bytes() for path in Path().iterdir()}
    done = run(*arguments)
    assert (done.code, done.out, {path: path.read_bytes() for path in Path().iterdir()}) == (code, "", before)


def test_a_folder_has_one_list_and_a_wall_that_calls_nobody_late(run):
    Path("clinics").mkdir()
    logs = {"North": ROWS, "South": made_up_log(2, 60)}
    for name, rows in logs.items():
        save(f"clinics/{name}.csv", rows)
    run("due", "clinics", "-o", "due.csv", "--as-of", LAST)
    with Path("due.csv").open(encoding="utf-8-sig") as file:
        found = {(row["file"], int(row["id"]), row["state"]) for row in csv.DictReader(file)}
    assert found == {
        (name, each[0], each[3]) for name in logs for each in reckoning.due(logs[name], LAST, 14)
    }
    assert run("report", "clinics", "--for", "clinic", "-o", "wall.xlsx").code == 0
    assert sum(str(LAST) in str(row[0]) for row in rows_in("wall.xlsx")[-6:]) == 0


def test_the_summary_as_csv_json_and_a_table(run):
    table = ACTIVITY(ROWS, "year")
    assert (
        run("activity", "log.csv", "--period", "year", "--format", "csv", "-o", "a.xlsx").out
        == csv_of(table).decode()
    )
    found = json.loads(run("activity", "log.csv", "--period", "year", "--format", "json").out)
    assert [list(row.values()) for row in found["activity"]] == table[1:]
    last = [f"{round(row[4], 1):g}" for row in table if row[:3] == ["2024", "all", "all"]]
    assert ["2024", *last] in [
        line.split() for line in run("activity", "log.csv", "--period", "year").out.splitlines()
    ]


@pytest.mark.parametrize(("cutoff", "month"), [(LAST, "2024-06"), ("2024-06-10", "2024-05")])
def test_the_summarys_page_is_for_the_last_month_that_is_over(run, cutoff, month):
    run("activity", "log.csv", "-o", "a.xlsx", "--cutoff", cutoff)
    expected = reckoning.activity(ROWS)
    totals = [
        expected[month, "all", "all", name]
        for name in ("new", "old", "revisits", "stops", "lapsed", "users", "cyp")
    ]
    assert [list(row[1:]) for row in rows_in("a.xlsx") if row[0] == "Total"][:2] == [
        pytest.approx(totals)
    ] * 2
    year = rows_in("a.xlsx", 1)[-12:]
    assert (year[-1][0], year[-1][1:], year[0][0][:4]) == (month, pytest.approx(totals), "2023")
    workbook = load_workbook("a.xlsx")
    assert [(sheet.page_setup.fitToHeight, len(sheet._charts)) for sheet in workbook] == [(1, 0), (1, 2)]


def test_the_wall_has_one_page_with_each_methods_figure_and_no_name(run):
    assert run("report", "log.csv", "--for", "clinic", "--at", 3, "-o", "wall.xlsx").code == 0
    (sheet,) = load_workbook("wall.xlsx")
    bar = next(row for row in sheet.rows if row[0].value == "DMPA")
    figure = likely_of(read_rows(ROWS).where("method=DMPA"), 3).figure
    assert sum(cell.fill.fgColor.rgb.endswith("1F3864") for cell in bar) == round(20 * figure)
    assert f" {100 * figure:.0f} " in bar[-1].value
    text = " ".join(str(cell) for row in sheet.values for cell in row if cell)
    overdue = sum(each[3] == "overdue" for each in reckoning.due(ROWS, LAST, 14))
    assert (sheet.page_setup.fitToHeight, "Madeup" in text, f": {overdue}." in text) == (1, False, True)


def test_a_method_that_most_women_leave_has_its_limits_on_the_wall(run):
    run("report", "log.csv", "--for", "clinic", "-o", "wall.xlsx")
    found = likely_of(read_rows(ROWS).where("method=Pill"))
    bar = next(row for row in rows_in("wall.xlsx") if row[0] == "Pill")
    assert found.held_back
    assert bar.count("?") == round(20 * found.upper) - round(20 * found.lower) > 0


def test_the_wall_of_data_with_no_dates_says_nothing_of_who_is_late(run):
    save("months.csv", [["month", "status"], *[[14, "user"]] * 30, *[[3, "side effects"]] * 10])
    assert run("report", "months.csv", "--for", "clinic", "-o", "wall.xlsx").code == 0
    assert [row[-1] for row in rows_in("wall.xlsx") if row[-1]][1:] == ["25"]
