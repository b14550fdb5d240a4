"""What a report says where women are few, a rate is near its end, or the groups are many."""

import pytest

from tests.said import refused
from tests.workbooks.report.reports import Report, report
from xl_usefx import read_rows

HEADINGS = ["month", "user", "pregnancy", "other"]


def test_rates_on_few_women_are_marked_or_held_back():
    # 100, 99, 25 and 24 women enter months 1 to 4.
    rows = [HEADINGS, [1, 0, 0, 1], [2, 74, 0, 0], [3, 1, 0, 0], [4, 24, 0, 0]]
    book = report(rows, at=[1, 2, 3, 4, 5])
    using = book.table("Summary", "net rates")["Still using"]
    rates = [value for heading, value in using.items() if heading.endswith("Rate")]
    assert rates == pytest.approx([99, 99, 99, "too few", "no data"])
    starred = {heading for label, heading in book.starred("Summary", "net rates") if label == "Still using"}
    assert starred == {"After 2 months: Rate", "After 3 months: Rate"}
    assert "after 3 months.\nThis rests on 100 women. Of these, 25 entered" in book.text("Summary")
    assert "With so few women, the figure is unstable." in book.text("Summary")
    assert "No pregnancy is recorded up to month 3." in book.text("Summary")
    assert book.chart("Continuation")["Still using"] == pytest.approx({0: 100, 1: 99, 2: 99, 3: 99})
    assert {month for month, _ in book.starred("By month", "Month by month")} == {2, 3}
    assert "Rates on fewer than 25 women are not shown." in book.text("III-5")


@pytest.mark.parametrize(
    ("users", "at", "sentence"),
    [
        (
            21,
            3,
            "month 3, because it would rest on fewer than 25 women.\nThe report counts 24 women. Of these, 3 ",
        ),
        (
            50,
            4,
            "month 4, because no woman was followed for so long.\nThe report counts 53 women. Of these, 3 ",
        ),
    ],
)
def test_why_there_is_no_rate(users, at, sentence):
    assert sentence in report([HEADINGS, [1, 0, 1, 2], [3, users, 0, 0]], at=[at]).text("Summary")


@pytest.mark.parametrize(
    ("stop", "words"),
    [
        (0, ["100 were still"]),
        (4, ["more than 99 were still", "fewer than 1 had stopped"]),
        (6, [", 99 were still", ", 1 had stopped"]),
        (990, [", 1 was still"]),
        (996, ["fewer than 1 was still", "more than 99 had stopped"]),
        (1000, [", 0 were still", ", 100 had stopped"]),
    ],
)
def test_rounding_turns_neither_some_into_none_nor_most_into_all(stop, words):
    text = report([["month", "user", "other"], [1, 0, stop], [2, 1000 - stop, 0]], at=[1]).text("Summary")
    assert [each for each in words if each not in text] == []
    assert "gross" not in text


def test_each_reason_has_its_words_and_the_commonest_comes_first():
    reasons = [
        "pregnancy",
        "other",
        "planning",
        "no_need",
        "change",
        "expulsion",
        "side_effects",
        "moved (own)",
    ]
    text = report([["month", "user", *reasons], [1, 0, 1, 9, 2, 3, 4, 5, 6, 7], [2, 63]], at=[1]).text(
        "Summary"
    )
    assert (
        "1 had become pregnant while using it, 7 had stopped for the reason “moved”, 6 had stopped because of "
        "side effects, 5 had expelled the device, 4 had changed to another method, 3 had no more need for it, "
        "2 had stopped to become pregnant and 9 had stopped for other reasons."
    ) in text


@pytest.mark.parametrize(
    ("last", "at", "shown", "spoken_of"),
    [
        (4, None, ["4 months"], "4 months"),
        (36, None, ["6 months", "a year", "2 years", "3 years"], "a year"),
        (36, [24, 1, 18, 18], ["a month", "18 months", "2 years"], "18 months"),
    ],
)
def test_the_months_that_are_shown(last, at, shown, spoken_of):
    book = report([HEADINGS, [1, 0, 1, 1], [last, 98, 0, 0]], at=at)
    headings = list(book.table("Summary", "net rates")["Still using"])
    assert headings[::3] == [f"After {span}: Rate" for span in shown]
    assert f"98 were still using the method after {spoken_of}." in book.text("Summary")


@pytest.mark.parametrize("month", [0, 1.5, 1201])
def test_months_that_do_not_exist(month):
    with refused("report-wrong-months", most=1200):
        report([HEADINGS, [1, 30, 0, 0]], at=[month])


def arms(**sizes):
    """In each arm one woman stops in month 1. The others are followed to a month: (women, month)."""
    rows = (
        row for arm, (size, last) in sizes.items() for row in ([arm, 1, 0, 0, 1], [arm, last, size - 1, 0, 0])
    )
    return [["arm", *HEADINGS], *rows]


@pytest.mark.parametrize(("last", "warned"), [(15, False), (16, True)])
def test_groups_followed_for_different_lengths_of_time(last, warned):
    text = report(arms(new=(200, 12), old=(200, last)), "arm").text("Comparison")
    assert (f"about 12 months for new, and {last} for old." in text) is warned


def test_a_group_with_too_few_women_has_no_rate_anywhere():
    book = report(arms(big=(200, 12), small=(20, 12), young=(50, 6)), "arm")
    assert "small: 20 women. There is no rate" in book.text("By group")
    assert book.table("By group", "young: 50 women")["Still using"]["After 6 months: Rate"] == pytest.approx(
        98
    )
    assert "after a year was more than 99 for big." in book.text("Summary")
    assert "Fewer than two groups have enough women" in book.text("Comparison")
    assert list(book.table("Pearl", "By arm")) == ["big"]
    assert {name: max(line) for name, line in book.chart("Continuation by arm").items()} == {
        "big": 12,
        "young": 6,
    }


def test_many_groups():
    book = report(arms(**{f"arm {n}": (30 + n, 2) for n in range(1, 21)}), "arm")
    assert list(book.chart("Continuation by arm")) == [f"arm {n}" for n in range(13, 21)]
    assert "Only the 8 largest groups are shown." in book.text("Groups by month")
    assert "By arm, the number" not in book.text("Summary")
    labels = [row[0] for row in book.book["Summary"].values if str(row[0]).startswith("arm ")]
    assert labels == [f"arm {n}" for n in range(1, 21)]


def test_one_group_is_not_compared():
    book = Report(read_rows(arms(new=(50, 2), old=(60, 2))).where("arm=old"), "arm")
    assert "Comparison" not in book.book.sheetnames
    assert "Comparison" not in book.text("Summary")
    assert "Only women with arm=old are counted." in book.text("Summary")


def test_where_no_month_has_a_rate_the_report_speaks_of_a_year():
    assert "No rate is given for month 12" in report([HEADINGS, [3, 10, 0, 0]]).text("Summary")


def test_pearl_rates_go_by_years_after_the_second():
    book = report([HEADINGS, [30, 0, 1, 0], [48, 99, 0, 0]])
    spans = book.table("Pearl", "By span")
    assert list(spans)[3:] == ["10 to 12", "13 to 18", "19 to 24", "25 to 36", "37 to 48"]
    assert [row["Pregnancies"] for row in spans.values()] == [0, 0, 0, 0, 0, 0, 1, 0]
    # The span "19 to 24" has 600 woman-months, and months 1 to 12 have just 1,200.
    assert ("19 to 24", "Pearl rate") in book.starred("Pearl", "By span")
    assert {last for last, _ in book.starred("Pearl", "From the start")} == {1, 3, 6, 9}
