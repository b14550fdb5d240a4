"""No text that was typed about one woman reaches a report. All names here are made up."""

import pytest
from openpyxl import Workbook

from tests.workbooks.report import made_up
from tests.workbooks.report.made_up import NOTE, planted
from tests.workbooks.report.reports import Report, leaks, report
from xl_usefx import read_files, read_rows
from xl_usefx.functions import CHECKDATA
from xl_usefx.messages import Message, joined
from xl_usefx.study.privacy import Privacy


def with_reason(word, women):
    rows = made_up.register()
    stopped = [place for place, row in enumerate(rows) if place and row[5]][:women]
    return planted(rows, 6, stopped, word), ", ".join(str(place + 1) for place in stopped)


def test_a_report_gives_the_row_and_checkdata_gives_the_text():
    rows, number = with_reason(NOTE, 1)
    book = report(rows)
    assert leaks(book.content) == []
    assert "usefx check" in book.table("Data", "Problems")[number]["How to correct it"]
    assert "Text that is withheld is not known: 1 row" in book.beside("Data", "Reason")
    assert NOTE in str(CHECKDATA(rows))


def test_problems_that_differ_only_in_what_is_withheld_share_a_line():
    rows, numbers = with_reason(NOTE, 2)
    rows[int(numbers.split(",")[0]) - 1][6] = "Okello"
    book = report(rows)
    assert list(book.table("Data", "Problems")) == [numbers]
    assert "Text that is withheld is not known: 2 rows" in book.beside("Data", "Reason")


@pytest.mark.parametrize(
    ("word", "women", "shown"),
    [("RTF", 5, True), ("RTF", 4, False), ("77", 1, True), ("0722555123", 9, False), ("RTF " * 30, 9, False)],
)
def test_a_code_is_a_short_value_that_five_women_share(word, women, shown):
    text = report(with_reason(word, women)[0]).text("Data")
    assert (f"reason.{word}=" in text, word[:10] in text) == (shown, shown)


def test_a_note_on_every_row_of_one_woman_is_no_code():
    rows = made_up.log(30, 7)
    woman = max(range(1, 31), key=[row[0] for row in rows].count)
    hers = [place for place, row in enumerate(rows) if row[0] == woman]
    noted = planted(rows, 4, hers, NOTE)
    assert len(hers) > 5
    assert leaks(report(noted).content) == []
    assert leaks(report(planted(noted, 0, hers[1:], None), cohort="yes").content) == []


@pytest.mark.parametrize(("women", "label"), [(4, "Reason 1 (withheld)"), (5, "Okello ward")])
def test_a_reason_of_the_clinics_own(women, label):
    book = report(with_reason("Okello ward", women)[0], "clinic", reason={"Okello ward": "own"})
    assert label in book.table("Summary", "net rates")
    assert label in book.chart("Why women stopped (net rates)")
    assert bool(leaks(book.content)) is (women == 5)
    assert ("To see all the names" in book.text("Summary")) is (women == 4)


def test_small_groups_keep_their_place_without_their_names():
    rows = planted(planted(made_up.register(), 1, [3], NOTE), 1, [5, 6], "Okello")
    book = report(planted(rows, 1, [7], None), "clinic")
    names = ["Hilltop", "Group 1 (withheld)", "Group 2 (withheld)", "Riverside", "(blank)"]
    assert list(book.table("Summary", "started, by clinic")) == names
    assert "To see all the names" in book.text("Summary")
    assert leaks(book.content) == []


@pytest.mark.parametrize(
    ("where", "shown"),
    [
        ("clinic=hilltop; method=IUD|Pill", "clinic=hilltop; method=IUD|Pill"),
        ("start>=2020-02-01; start=2020", "start>=2020-02-01; start=2020"),
        (f"remarks<>{NOTE}", "remarks<>(withheld)"),
        ("id=17|18", "id=(withheld)|(withheld)"),
    ],
)
def test_the_filter(where, shown):
    book = Report(read_rows(planted(made_up.register(), 7, [3], NOTE)).where(where))
    assert f"Only women with {shown} are counted." in book.text("Summary")
    assert book.beside("Data", "Only women with") == [shown]
    assert leaks(book.content) == []


def test_settings_keep_their_known_words():
    settings = {"reason": {NOTE: "other", "pregnant": "planning"}, "method": {"Pill": "Okello"}}
    rows = planted(made_up.register(), 2, range(3, 81), "IUD")
    (text,) = report(rows, **settings).beside("Data", "Settings")
    assert text.endswith(
        "strict=no; reason.(withheld)=other; reason.pregnant=planning; method.pill=(withheld)"
    )


def test_text_that_is_not_marked_as_typed_is_still_caught():
    privacy = Privacy(read_rows(planted(made_up.register(), 7, [3], "Okéllo 0722555123")))
    assert privacy.shown("Row 4 has okello in remarks.") == "Row 4 has (withheld) in remarks."
    assert privacy.shown(joined(" ", [Message("a", "See {x}.", x="0722555123")])) == "See (withheld)."


def test_the_weight_of_a_survey_makes_no_code():
    rows = planted(made_up.durations(), 1, [6, 13], NOTE)
    rows[0][-1] = "weight"
    assert leaks(report(rows).content) == []


def test_files_and_sheets_are_named(tmp_path):
    book = Workbook()
    book.active.title = "Ward Seven"
    for row in made_up.register():
        book.active.append(row)
    book.create_sheet("Stock list").append(["gloves", 40])
    book.save(tmp_path / "Lakeview.xlsx")
    written = Report(read_files(tmp_path / "Lakeview.xlsx"))
    assert written.beside("Data", "Source")[0].startswith('Lakeview.xlsx, sheet "Ward Seven"')
    assert written.beside("Data", "Not read") == ['Lakeview.xlsx, sheet "Stock list"']


def test_a_problem_says_when_it_shows_only_some_of_its_values():
    rows = made_up.register()
    for row, start in zip(rows[1:], ["pregnant", NOTE, "Okello", "Maria"], strict=False):
        row[3] = start
    problem = report(rows).table("Data", "Problems")["2-5"]["Problem"]
    assert problem.endswith(': "pregnant" and other text')
