import numpy as np
import pytest

from tests.workbooks.templates.books import (
    assert_agrees,
    assert_same_values,
    cells_named,
    finished,
    named,
    values_of,
)
from xl_usefx.core.counts import Counts
from xl_usefx.core.paper_columns import COUNTED
from xl_usefx.core.statuses import STATUSES
from xl_usefx.reading.grid.cells import CellError
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.study.paper_example import PAPER_COUNTS
from xl_usefx.study.sources import read_files
from xl_usefx.workbooks.templates.names import template_bytes
from xl_usefx.workbooks.templates.parts.inputs import put_input
from xl_usefx.workbooks.templates.tietze_lewit.book import tietze_lewit


def counts_of(rows):
    return Counts.of(tuple(COUNTED.values()), rows)


def typed(cells, counts=PAPER_COUNTS, months=15, **chosen):
    """The template after typing into it. A key is a cell of table III/1, or a name."""
    workbook = tietze_lewit(months, counts, Settings(**chosen), "")
    for place, value in cells.items():
        known = place in workbook.defined_names
        cell = cells_named(workbook, place)[0] if known else workbook["III-1"][place]
        cell.value = None
        put_input(cell.parent, cell.row, cell.column, value)
    return finished(workbook)


_random = np.random.default_rng(1970)
CASES = {
    "paper": (PAPER_COUNTS, 36, {}),
    "longer than the table": (PAPER_COUNTS, 12, {}),
    "one month": (PAPER_COUNTS, 1, {}),
    "whole months": (PAPER_COUNTS, 15, {"exposure": "whole", "confidence": 0.9}),
    "weights": (Counts.of(STATUSES, _random.gamma(0.4, 3, (11, 10))), 12, {}),
    "no events": (counts_of([[40, 0, 0, 0, 0, 0]] * 5), 12, {}),
    "all stop": (counts_of([[3, 1, 0, 0, 2, 0]] * 6 + [[0, 0, 1, 0, 2, 0]]), 12, {}),
    "all pregnant": (counts_of([[0] * 6, [1, 2, 0, 0, 0, 0]] * 3 + [[0, 7, 0, 0, 0, 0]]), 12, {}),
    "one woman": (counts_of([[0, 0, 0, 0, 0, 1]]), 12, {}),
}
FAULTS = {
    "text": ({"C8": "two"}, "row 8", "Not a number"),
    "a number as text": ({"G20": "1"}, "row 20", "Not a number"),
    "an error": ({"B6": CellError("#REF!")}, "row 6", "Not a number"),
    "negative": ({"F9": -1.0}, "row 9", "below 0"),
    "a later row with no month": ({"B26": 4.0}, "row 26", "Type a month after 15"),
    "a later row within the table": ({"A26": 15.0, "B26": 4.0}, "row 26", "Type a month after 15"),
    "text in a later row": ({"A27": 20.0, "B27": "x"}, "row 27", "Not a number"),
    "exposure": ({"exposure": "some"}, "half or whole", None),
    "confidence": ({"confidence_level": 95.0}, "between 0 and 1", None),
    "share lost": ({"share_lost": "8%"}, "Share lost", None),
}


@pytest.fixture(scope="module")
def books(recalculated):
    """For each case: its stored values, and the engine's."""
    contents = {name: typed({}, counts, months, **chosen) for name, (counts, months, chosen) in CASES.items()}
    contents["every fault"] = typed(
        {place: value for cells, *_ in FAULTS.values() for place, value in cells.items()}
    )
    contents["empty"] = template_bytes("tietze-lewit", 12)
    contents["lost"] = typed(
        {"share_lost": 0.3, "month_1": 2.5, "month_2": "six", "month_3": None, "month_4": 0.0}
    )
    calculated = recalculated(contents)
    return {name: (values_of(content), calculated[name]) for name, content in contents.items()}


def test_the_stored_values_are_those_that_an_engine_calculates(books):
    for stored, calculated in books.values():
        assert_same_values(stored, calculated)


@pytest.mark.parametrize("case", CASES)
def test_the_columns_and_results_agree_with_the_core(books, case):
    counts, _, chosen = CASES[case]
    for book in books[case]:
        assert_agrees(book, counts, **chosen)


def test_the_who_trial(real, recalculated):
    study = read_files(real / "who-iud-trial.csv", strict="no")
    content = template_bytes("tietze-lewit", 36, study)
    for book in (values_of(content), recalculated({"who": content})["who"]):
        assert_agrees(book, study.counts())
        assert book["Results"]["B19"].value == pytest.approx(84.613361, abs=1e-6)


def test_month_12_is_as_printed(books):
    rows = {row[0]: row[1:] for row in books["paper"][1]["Results"].iter_rows(19, 30, values_only=True)}
    assert rows["Continuation"][:2] == pytest.approx((65.9070, 2.7643), abs=1e-4)
    assert rows["Gross: Pregnancies"][:2] == pytest.approx((4.4482, 1.5132), abs=1e-4)
    assert rows["Net: Pregnancies"][4:8] == pytest.approx((14, 0.949, 1.718, 5.514), abs=2e-3)
    assert rows["Net: Protection not needed"][6:8] == pytest.approx((0.484, 3.508), abs=2e-3)


@pytest.mark.parametrize("seed", range(2, 7))
def test_sparse_counts_agree_with_the_core(seed):
    chance = np.random.default_rng(seed)
    table = chance.choice([0, 0, 0, 0, 1, 2, 60], (seed + 1, 6))
    table[-1, 1] += 1
    assert_agrees(values_of(typed({}, counts_of(table), months=6)), counts_of(table))


def test_women_past_the_table_enter_every_month_and_are_in_the_totals(books):
    book = books["longer than the table"][1]
    assert named(book, "col_X")[::11] == [700, 124]
    assert [cell.value for cell in book["III-1"]["A18:H18"][0]] == ["Later", 73, 1, 4, 2, 0, 3, 83]
    assert [cell.value for cell in book["III-1"]["A19:H19"][0]] == ["Total", 546, 15, 12, 7, 58, 62, 700]


def test_an_empty_template_is_blank(books):
    book = books["empty"][1]
    assert not any(value for name in ("col_H", "col_Q", "col_BBB") for value in named(book, name))
    assert not any(cell.value for row in book["Results"]["B5:J16"] for cell in row)
    assert book["III-1"]["A2"].value.startswith("Type the counts")


@pytest.mark.slow
@pytest.mark.parametrize("case", FAULTS)
def test_bad_input_gets_a_message_and_no_rates(case):
    cells, status, check = FAULTS[case]
    book = values_of(typed(cells))
    for sheet in ("Start", "III-1", "III-5", "Results", "Charts"):
        assert status in book[sheet]["A2"].value
    assert not any(named(book, "col_CC"))
    assert not book["Results"]["B5"].value
    if check:
        assert check in book["III-1"][f"I{status.split()[1]}"].value


def test_a_wrong_month_is_said_and_the_share_lost_widens_the_short_limits(books):
    results = books["lost"][1]["Results"]
    remedy = "Type a whole number of months, 1 or more."
    assert [results[f"C{row}"].value for row in (4, 18, 32, 46)] == [remedy, remedy, None, remedy]
    assert_agrees(values_of(typed({"share_lost": 0.3})), PAPER_COUNTS, lost=0.3)
