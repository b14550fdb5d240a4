"""Where the ordinary rate would put the methods in the wrong order."""

from datetime import date

import pytest

from tests.call_lists import filled
from tests.study.calls.test_evidence import STOPPED, USING
from tests.study.test_likely import read, register
from tests.workbooks.report.reports import Report, report
from tests.workbooks.report.test_overview import picture
from xl_usefx import after_calls
from xl_usefx.core.statuses import EXPIRED, LAPSED, label
from xl_usefx.functions import CALL_LIST
from xl_usefx.study.calls.sentences import calls_cautions

RATE = "After a year: Rate"
# The ordinary rates are 86 for DMPA, and 68 for the implant.
ROWS = register("DMPA", 700, 90, 1000) + register("Implant", 740, 200, 1000)[1:]


@pytest.fixture(scope="module")
def book():
    return report(ROWS, "method", [12], elsewhere=0)


def test_the_parts_add_to_100(book):
    table = {name: row[RATE] for name, row in book.table("Summary", "The likely figure, of").items()}
    assert table == pytest.approx({"Still using": 50.5, "Side effects": 14.5, label(LAPSED): 35})


def test_every_view_of_the_groups_has_them_in_their_true_order(book):
    for sheet in ("Summary", "By group"):
        assert [row[RATE] for row in book.table(sheet, "The likely figure: still").values()] == pytest.approx(
            [21, 80]
        )
    assert [line[12] for line in book.chart("Continuation by method").values()] == pytest.approx([21, 80])
    assert book.table("Comparison", "Still using after")["DMPA"]["Difference"] == pytest.approx(-59)
    assert list(book.chart("Continuation").values())[-1][12] == pytest.approx(50.5)


def test_the_ordinary_rates_are_still_there(book):
    assert book.table("By group", "DMPA: 1,000")["Still using"][RATE] == pytest.approx(100 - 9000 / 650)


def test_after_a_few_calls_the_first_page_is_about_all_the_women_and_has_no_false_alarm():
    rows = register("DMPA", 60, 40, 200)
    study = after_calls(read(rows), filled(CALL_LIST(rows, 4), *[USING, STOPPED] * 2))
    book, (caution,) = Report(study), calls_cautions(study)
    assert "200 women" in book.text("Overview")
    assert (caution in book.text("Overview"), caution in book.text("Summary")) == (False, True)
    assert list(book.table("Calls", "The likely figure")) == ["Before the calls", "After the calls"]


def test_a_group_with_no_figure_is_given_none():
    book = report(register("DMPA") + register("Implant", stopped=4)[1:], "method", [12])
    row = book.table("Summary", "The likely figure: still")["Implant"]
    assert (row[RATE], row["After a year: Low"]) == ("at most", None)


def test_the_end_of_a_devices_life_is_not_a_stop_for_another_reason():
    visits = [date(2020, 1, 10), date(2022, 12, 1)]
    rows = [
        [n, day, "Implanon" if n < 4 else "Jadelle", None]
        for n in range(100)
        for day in visits[: 1 + (n >= 4)]
    ]
    rows += [[n, date(2023, 12, 31), "Jadelle", None] for n in range(4, 100)]
    book = report([["ID", "Visit date", "Method", "Reason"], *rows], at=[40])
    assert picture(book) == {"Still using": 96, label(EXPIRED): 4}
    assert "Other" not in book.text("Summary") + book.text("Overdue women")
