"""The first page, read by its words. Nobody leaves before month 13 unless she stops, so rates are plain shares."""

from collections import Counter
from datetime import date
from random import Random

import pytest

from tests.study.test_sight import clinic
from tests.workbooks.report import made_up
from tests.workbooks.report.reports import Report, report
from xl_usefx import read_rows
from xl_usefx.core.statuses import LAPSED
from xl_usefx.study.likely import likely_of
from xl_usefx.study.likely_words import answer
from xl_usefx.workbooks.report.contents import contents_of
from xl_usefx.workbooks.report.hundred import shares_of, squares_of
from xl_usefx.workbooks.report.panels import panels_of

CUTOFF = date(2023, 12, 31)
UNKNOWN = "Unknown: she may be using, or have stopped"


def women(place, method, year, using, **stops):
    """Each stop is in month 4."""
    start, stop = date(year, 1, 10), date(year, 4, 20)
    stopped = ([place, method, start, stop, stop, reason] for reason, n in stops.items() for _ in range(n))
    return [*stopped, *[[place, method, start, CUTOFF, None, None]] * using]


def register(*rows):
    headings = ["id", "clinic", "method", "start", "last_seen", "stop", "reason"]
    return [headings, *([f"w{n}", *row] for n, row in enumerate(rows))]


DISTRICT = register(
    *women("East", "Pill", 2021, 80, side_effects=84, change=16, planning=12, pregnancy=8),
    *women("West", "IUD", 2022, 160, side_effects=28, planning=12),
)


def contents(rows, **settings):
    return contents_of(read_rows(rows, strict=False, **settings), None, None)


def picture(book):
    """The key, as {words: number}. The squares of each colour must be as many."""
    rows = [row for row in book.book["Overview"].iter_rows(max_col=16) if row[9].fill.fill_type]
    squares = Counter(cell.fill.fgColor.rgb for row in rows for cell in row[:10])
    key = [row[12:] for row in rows if row[15].value]
    assert squares.total() == 100
    assert squares == {square.fill.fgColor.rgb: number.value for square, number, _, _ in key}
    assert len({square.value for square, *_ in key}) == len(key), "each has its own mark"
    return {words.value: number.value for _, number, _, words in key}


@pytest.fixture(scope="module")
def district():
    return report(DISTRICT, "clinic")


def test_the_picture_of_100_women(district):
    assert picture(district) == {
        "Still using": 60,
        "Switched to another method": 4,
        "Stopped: wanted a pregnancy, or had no need": 6,
        "Stopped, and may still need a method": 28,
        "Became pregnant": 2,
    }


def test_the_sentences(district):
    text = district.text("Overview")
    for sentence in (
        "Of 100 women who started, 60 were still using the method after a year.",
        "This rests on 400 women. Of these, 240 entered month 12. The true figure very likely lies between 55 and 65.",
        "is high in month 4. Of 100 women who reached it, 40 stopped, against 0 in an average other month.",
        "The leading reason is “Side effects”: 70% of the recorded stops up to month 12.",
    ):
        assert sentence in text
    assert "out of sight" not in text
    assert "Take care" not in text


def test_the_charts_are_by_method_whatever_the_groups(district):
    charts = [district.points(chart) for chart in district.book["Overview"]._charts]
    study = read_rows(DISTRICT)
    for chart, (method, rate) in zip(charts, {"IUD": 80, "Pill": 40}.items(), strict=True):
        using = study.where(f"method={method}").life_table().continuation().at(12)
        low, band, line = (points[12] for points in chart.values())
        assert (low, low + band, line) == pytest.approx((100 * using.lower, 100 * using.upper, rate))
        assert f"{method}\n{rate} after a year" in district.text("Overview")


def test_the_summary_has_need_but_no_switching_that_the_data_cannot_show(district):
    table = district.table("Summary", "Need and switching")
    assert table["Stopped while in need"]["After a year: Rate"] == pytest.approx(34)
    assert list(table) == ["Stopped while in need"]


def test_switches_come_from_a_womans_next_row():
    rows = register(*women("East", "Pill", 2021, 50, side_effects=30))
    rows += [[f"w{n}", "East", "IUD", date(2021, 4, 25), CUTOFF, None, None] for n in range(20)]
    book = report(rows)
    assert picture(book) == {"Still using": 70, "Switched to another method": 20, "Stopped": 10}
    rates = book.table("Summary", "Need and switching")["Switched to another method"]
    assert rates["After a year: Rate"] == pytest.approx(20)


def test_where_the_range_leads_the_picture_and_the_band_agree_with_it():
    book = report(clinic(30, 10, method="Type A"))
    text = book.text("Overview")
    assert picture(book) == {"Still using": 40, UNKNOWN: 40, "Stopped": 20}
    assert "between 30 and 87 were still using after a year" in text
    assert "from 40, if they all stopped, to 80, if they all continued." in text
    assert "Type A\n30 to 87 after a year" in text
    assert "telephone some of the women" in text
    assert "very likely" not in text
    low, band, _ = (points[12] for points in book.points(book.book["Overview"]._charts[0]).values())
    assert (round(low), round(low + band)) == (30, 87)


def test_the_likely_figure_leads_in_the_sentence_the_picture_and_the_chart():
    """A fifth of the IUDs are removed here, which is four fifths of the removals."""
    book = report(clinic(30, 10))
    text, found = book.text("Overview"), likely_of(read_rows(clinic(30, 10)))
    assert picture(book) == {"Still using": 75, "Stopped": 20, "Removed elsewhere (estimated)": 5}
    assert text.index(answer(found)) < text.index("from 40, if they all stopped, to 80")
    low, band, line = (points[12] for points in book.points(book.book["Overview"]._charts[0]).values())
    assert (low, low + band, line) == pytest.approx((100 * found.lower, 100 * found.upper, 75))


def test_with_no_last_seen_nobody_is_known_to_be_using():
    rows = [row[:3] + row[4:] for row in clinic(0, method="Pill")]
    assert shares_of(contents(rows, cutoff=CUTOFF)) == pytest.approx({"no_stop": 0.8, "stopped": 0.2})


def test_a_log_with_no_reasons_shows_no_pregnancy_and_no_need():
    assert list(shares_of(contents([row[:4] for row in made_up.log()]))) == ["using", LAPSED]


def test_squares_add_to_100_and_each_is_within_one_of_its_share():
    chance = Random(5)
    for _ in range(2000):
        fates = ["using", *chance.sample(["unknown", "switched", "no_need", "in_need", "pregnant"], 3)]
        sizes = [chance.choice([chance.random() ** 4, chance.randint(1, 8) / 8]) for _ in fates]
        shares = {fate: size / sum(sizes) for fate, size in zip(fates, sizes, strict=True)}
        squares = squares_of(shares)
        assert sum(squares.values()) == 100
        assert str(squares["using"]) == f"{100 * shares['using']:.0f}"
        assert all(abs(squares[fate] - 100 * shares[fate]) <= 1 + 1e-9 for fate in fates)


def test_only_the_largest_methods_with_a_rate_are_drawn():
    rows = (row for n in range(8) for row in women("A", f"Type {n}", 2021, 20 + 5 * n, other=2))
    panels = panels_of(contents(register(*rows)))
    assert ([panel.name for panel in panels.shown], panels.left_out) == (
        [f"Type {n}" for n in range(2, 8)],
        2,
    )


def test_with_too_few_women_there_is_no_picture_and_no_finding():
    book = Report(read_rows(register(*women("A", "IUD", 2021, 5, other=15))))
    assert "No rate is given for month 12" in book.text("Overview")
    assert "100 women" not in book.text("Overview")
    assert not book.book["Overview"]._charts


def test_a_problem_is_told_on_the_first_page():
    assert "Take care\n1 row has a problem." in report([*DISTRICT, ["x", "East", "IUD", "soon"]]).text(
        "Overview"
    )


def test_where_any_method_counts_a_woman_who_began_no_other_has_not_switched():
    start, stop, seen = date(2022, 1, 10), date(2022, 4, 20), date(2023, 12, 31)
    rows = [["id", "method", "start", "last_seen", "stop", "reason"]]
    rows += [[n, "Pill", start, stop, stop, "changed method"] for n in range(20)]
    rows += [[n, "IUD", stop, seen] for n in range(10)] + [[n, "Pill", start, seen] for n in range(20, 100)]
    assert shares_of(contents(rows, analysis="use-all")) == pytest.approx({"using_any": 0.9, "stopped": 0.1})
