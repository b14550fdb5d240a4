"""Whatever is typed ends in a result or a UsefxError, and every row is accounted for.

A refusal is an allowed end, so each test also asks that a fair part of its cases gives a result.
"""

from contextlib import suppress
from datetime import date

import hypothesis
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.registers import HEADINGS, SOUND, register
from xl_usefx import UsefxError, read_rows
from xl_usefx.functions import CHECKDATA, CLASSIFY, LIFETABLE
from xl_usefx.functions.data import examined
from xl_usefx.reading.plan.settings import SETTINGS
from xl_usefx.reading.vocabulary.calendars import YEARS
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.items import ITEMS

WORDS = [
    "user",
    "pregnant",
    "lost",
    "DMPA",
    "Pill",
    "IUD",
    "yes",
    "no",
    "first",
    "other",
    "none",
    "Total",
    "-",
    "#N/A",
]
DATES = st.dates(date(2019, 1, 1), date(2021, 1, 1))
DATE_LIKE = (
    st.text("0123456789/-. :TmarZ,", max_size=12)
    | DATES.map("{:%d/%m/%y}".format)
    | DATES.map("{:%b %Y}".format)
)
CELLS = st.one_of(
    st.none(),
    DATES,
    st.sampled_from(WORDS),
    st.integers(-1, 9),
    DATE_LIKE,
    st.floats(),
    st.text(max_size=5),
    st.booleans(),
    st.dates(),
)
HEADERS = [
    [*HEADINGS, "weight", "status", "lmp before pregnancy"],
    ["month", "status", "entry", "weight"],
    ["month", "user", "pregnancy", "cost", "total", "late_entrants"],
    ["id", "visit_date", "method", "reason", "quantity"],
    [ITEMS[number].role for number in (5, 12, 25, 14, 15, 26, 27, 36, 37)],
]
SOUND_ROWS = [
    [[*row, 1] for row in register()[1:]],
    [[3, "user", 0, 1], [2, "pregnant", 0, 1]],
    [[1, 5, 1, 1, 7, 0], [2, 3, 0, 1, 4, 0]],
    [["a", date(2020, 1, 1), "DMPA"], ["a", date(2020, 4, 1), "DMPA"]],
    [[date(2020, 1, 1), "no", "yes", None, None, None, None, date(2020, 9, 1)]],
]


def clauses(names):
    value = st.sampled_from([*WORDS, "whole", "2020", "1990-2024"]) | CELLS.map(str)
    clause = st.tuples(
        st.sampled_from(names), st.sampled_from(["=", "<", ">=", "<>", ".x=", ".start="]), value
    )
    return st.lists(clause.map("".join), max_size=3).map(";".join) | st.text(max_size=20)


def share_answered(cases, answers, number=150):
    answered = []

    @hypothesis.settings(max_examples=number)
    @given(cases)
    def try_one(case):
        answered.append(answers(case))

    try_one()
    return sum(answered) / len(answered)


def use(rows, settings="strict=no"):
    """Whether the rows give a life table."""
    answered = False
    with suppress(UsefxError):
        study = examined(rows, settings)
        tables = study.ledger.pool.tables
        assert study.reading.account.read == sum(len(table.rows) for table in tables)
        left_out = {tables[0].rows[row] + 1 for row, fate in enumerate(study.ledger.fate) if fate == 1}
        assert left_out <= {row for problem in study.reading.problems for row in problem.rows}
        if study.kind in ("register", "durations", "follow-up"):
            assert len(study.episodes.row) == study.reading.account.counted
        assert CHECKDATA(rows, settings=settings)
        answered = len(LIFETABLE(rows, settings=settings)) > 1
        CLASSIFY(rows, settings=settings)
    return answered


@given(DATE_LIKE | st.text(max_size=30) | st.floats(allow_nan=False, allow_infinity=False))
def test_dates(cell):
    typed = typed_date(cell)
    days = [typed.dmy, typed.mdy, typed.ymd] if typed else []
    assert all(date.fromordinal(day).year in YEARS for day in days if day)


@given(DATES, st.sampled_from(["%d/%m/%y", "%d.%m.%Y", "%Y-%m-%d", "%d %b %Y"]))
def test_a_true_date_is_read(day, form):
    typed = typed_date(day.strftime(form))
    assert day.toordinal() in (typed.dmy, typed.ymd)


@pytest.mark.parametrize(("headings", "sound"), list(zip(HEADERS, SOUND_ROWS, strict=True)))
def test_rows(headings, sound):
    cases = st.tuples(st.booleans(), st.lists(st.lists(CELLS, max_size=9), max_size=6))
    assert share_answered(cases, lambda case: use([headings, *sound * case[0], *case[1]]), 40) > 0.1


def test_spoiled_cells_of_a_sound_register():
    def spoiled(changes):
        rows = [row.copy() for row in register()]
        for row, column, cell in changes:
            rows[row][column] = cell
        return use(rows)

    assert (
        share_answered(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 5), CELLS), max_size=4), spoiled)
        > 0.3
    )


@given(st.integers(0, 5), CELLS)
def test_one_spoiled_cell_leaves_the_other_women_as_they_were(column, cell):
    rows = register()
    rows[2][column] = cell
    first, _, third, fourth = CLASSIFY(rows, settings="strict=no; dates=dmy; cutoff=2021-06-30")[1:]
    assert [(status, month) for status, _, month in (first, third, fourth)] == [SOUND[0], *SOUND[2:]]


def test_headers():
    row = st.lists(st.sampled_from([h for each in HEADERS for h in each]) | CELLS, max_size=7)
    cases = st.lists(row | st.just(HEADINGS), max_size=2)
    assert share_answered(cases, lambda top: use([*top, *register()[1:]])) > 0.05


def test_settings():
    sound = st.sampled_from(["exposure=whole", "strict=no", "dates=dmy", "cutoff=2020-12-31"])
    cases = st.lists(clauses(list(SETTINGS)) | sound, max_size=2).map(";".join)
    assert share_answered(cases, lambda text: use(register(), text)) > 0.02


def test_where():
    def chosen(text):
        with suppress(UsefxError):
            women = read_rows(register()).where(text).counts().women
            assert women <= 4
            return women > 0
        return False

    assert (
        share_answered(clauses(HEADINGS) | st.sampled_from(["method=IUD", "start>=2020-02-01"]), chosen)
        > 0.01
    )
