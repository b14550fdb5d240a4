import re
from datetime import date, timedelta

import pytest

from tests.registers import register
from tests.said import refused
from tests.study.test_sight import clinic
from tests.workbooks.report import made_up
from tests.workbooks.report.reports import Report, report
from xl_usefx import read_files, read_rows, write_report
from xl_usefx.study.paper_example import made_up_register

PAPER = made_up_register()


@pytest.fixture(scope="module")
def paper():
    return report(PAPER, "Method")


def formulas_in(book):
    return [cell for sheet in book.book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]


def test_the_papers_example(paper):
    text = paper.text("Summary")
    assert "Of 100 women who started, 66 were still using the method after a year." in text
    assert "4 had become pregnant while using it, 12 had changed to another method" in text
    assert re.search(r"up to \d{4}-\d\d-\d\d\. 700 rows read = 700 counted", text)
    assert "The table is for all women." in paper.text("III-1")
    assert list(paper.table("III-5", "Table III/5")[12].values())[-1] == pytest.approx(0.12267, abs=1e-5)


def test_every_figure_is_a_stored_value(paper):
    assert formulas_in(paper) == []


def test_charts_are_native_and_labelled(paper):
    charts = paper.book["Charts"]._charts + paper.book["Pearl"]._charts
    assert [len(chart.series) for chart in charts] == [2, 2, 5, 2]
    # openpyxl reads the axes of a band into the line that is drawn over it.
    drawn = [chart._charts[-1] for chart in charts]
    assert all(axis.title and not axis.delete for chart in drawn for axis in (chart.x_axis, chart.y_axis))


def test_users_text_stays_text():
    rows = [["=SUM(A1)/[x]:'?*\x07" if cell == "North" else cell for cell in row] for row in PAPER]
    for row in rows[2:9]:
        row[-1] = "=1+1"
    book = report(rows, "Clinic")
    assert formulas_in(book) == []
    assert "=SUM(A1)" in book.text("Summary")
    assert "=1+1" in book.text("Data")


def test_each_problem_has_its_rows_and_remedy():
    book = report(register(["e", "IUD", "soon"]))
    problem = book.table("Data", "Problems")["6"]
    assert (problem["Column"], "a date" in problem["Problem"]) == ("start", True)
    assert "2024-06-30" in problem["How to correct it"]
    assert "left out" in problem["What was done"].lower()
    account = [book.beside("Data", name) for name in ("Counted", "Set aside", "Left out", "Read")]
    assert account == [[4], [0], [1], [5]]
    assert book.beside("Data", "Cutoff")[0].startswith("2021-06-30")
    assert "1 row has a problem." in book.text("Summary")
    assert "20% of the rows" in book.text("Summary")


def injections(clinic, first_id, women, days):
    visits = (
        (first_id + woman, date(2022, 1, 10) + timedelta(day)) for woman in range(women) for day in days
    )
    return [[woman, day, "DMPA", clinic] for woman, day in visits]


LOG_HEADINGS = ["id", "visit_date", "method", "clinic"]
ON_TIME = range(0, 500, 90)


@pytest.fixture(scope="module")
def log():
    """Of 100 women in each clinic, 40 in East and 10 in West come only twice."""
    east = injections("East", 100, 60, ON_TIME) + injections("East", 200, 40, [0, 90])
    west = injections("West", 300, 90, ON_TIME) + injections("West", 400, 10, [0, 90])
    return read_rows([LOG_HEADINGS, *east, *west])


def bounds(book, heading):
    table = book.table("Overdue women", heading)
    return [table[f"If counted as {way}"]["After a year: Rate"] for way in ("stopped", "lost")]


def test_a_visit_log_shows_both_bounds_and_its_assumptions(log):
    book = Report(log)
    assert bounds(book, "Still using, of 100") == pytest.approx([75, 100])
    assert bounds(book, "Other reason, of 100") == pytest.approx([25, 0])
    assert re.search(r"What is assumed\ndmpa.* 91 days.* 28 days.*\nTo change", book.text("Overdue women"))
    assert "50 women (25%) went out of sight" in book.text("Summary")
    assert "Four analyses" not in book.book.sheetnames


@pytest.mark.parametrize(("clinic", "overdue"), [("East", 40), ("West", 10)])
def test_a_report_of_one_group_names_it_and_takes_both_bounds_from_it(log, clinic, overdue):
    book = Report(log.by("clinic")[clinic])
    assert bounds(book, "Still using, of 100") == pytest.approx([100 - overdue, 100])
    assert f"{overdue} women ({overdue}%) went out of sight" in book.text("Summary")
    for sheet in ("Summary", "III-1"):
        assert f"Only women with clinic={clinic} are counted." in book.text(sheet)
        assert "all women" not in book.text(sheet).lower()


def test_women_and_episodes_are_counted_apart():
    book = report([LOG_HEADINGS, *injections("East", 1, 100, [0, 300, 600])], "clinic")
    assert "This rests on 300 episodes of use by 100 women." in book.text("Summary")
    assert "East: 300 episodes of use by 100 women" in book.text("By group")
    assert "300 women" not in book.text("Summary")


def test_weighted_rows_are_said_to_be_so():
    rows = made_up.durations()
    text = report(rows).text("Summary")
    assert f"This rests on {sum(row[-1] for row in rows[1:])} women (weighted)." in text
    assert "The rows have weights." in text


def test_follow_up_records_show_the_four_analyses():
    book = report(made_up.records(), at=[12])
    table = book.table("Four analyses", "Still using, or still at risk")
    names = [("extended" in name.lower(), "all methods" in name.lower()) for name in table]
    assert names == [(False, False), (False, True), (True, False), (True, True)]
    assert [row["After a year: Rate"] for row in table.values()] == pytest.approx([50, 75, 75, 100])
    assert "50 were still using the method" in book.text("Summary")


def test_an_extended_analysis_speaks_of_women_at_risk():
    text = report(made_up.records(), "clinic", analysis="extended-first").text("Summary")
    assert "75 were still at risk and not pregnant after a year" in text
    assert "the number still at risk and not pregnant after a year was 75* for Hilltop" in text


def test_write_report_refuses_its_own_input(tmp_path):
    path = tmp_path / "counts.csv"
    path.write_text("month,user\n1,5\n")
    with refused("output-is-input"):
        write_report(read_files(path), path)


def test_where_the_range_matters_it_leads_and_nothing_claims_the_limits():
    book = report(clinic(30, 10, method="Type A"))
    summary = book.text("Summary")
    assert "between 30 and 87 were still using after a year" in summary
    assert "from 40, if they all stopped, to 80, if they all continued." in summary
    assert "very likely" not in summary
    assert "if all out of sight stopped" in book.text("By month")
    well_followed = report(clinic(2)).text("Summary")
    assert "very likely lies between" in well_followed
    assert "out of sight" not in well_followed
