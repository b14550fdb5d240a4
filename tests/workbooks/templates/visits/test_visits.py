"""The template visits: by hand, and beside the commands due and activity."""

from datetime import date, datetime, timedelta

import pytest

from tests.catalogues import OTHERS
from tests.workbooks.templates.books import assert_same_values, named, tallied, values_of
from tests.workbooks.templates.test_template_languages import made_up_language
from tests.workbooks.templates.visits.logs import (
    HEADINGS,
    LAST,
    assert_is_the_due_list,
    assert_is_the_summary,
    listed,
    made_up_log,
    table,
    typed,
    visit,
)
from xl_usefx import UsefxError, messages, read_files, read_rows
from xl_usefx.clinic.activity import activity_of
from xl_usefx.clinic.due import due_list
from xl_usefx.reading.grid.cells import CellError
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.workbooks.templates.names import template_bytes
from xl_usefx.workbooks.templates.visits.log_rows import DAYS, PAST_KEYS, RANKS, slots_apart

pytestmark = pytest.mark.usefixtures("short_register")

JAN, MAY = date(2024, 1, 10), date(2024, 5, 1)
AGREES = {"visit_type": "New", "consent": "Yes"}
BY_HAND = [
    visit("FP-001", JAN, "DMPA-IM", name="Late", age=19.0, **AGREES),  # to 10 April, with grace to 8 May
    visit("2", JAN, "Combined pill (COC)", quantity=2.0, name="Due", age=24.0, **AGREES),  # to 6 March
    visit("002", date(2024, 3, 1), "Combined pill (COC)", quantity=2.0),  # 56 days, and 5 left over
    visit(
        "3", JAN, "Combined pill (COC)", name="Overdue", age=25.0, **AGREES
    ),  # to 3 April; lapses on the 17th
    visit("4", date(2021, 6, 1), "Implanon", name="Expiring", age=30.0, **AGREES),
    visit("5", JAN, "DMPA-IM", name="Changed", age=14.0, **AGREES),
    visit("5", date(2024, 4, 30), "Copper T", reason="Side effects"),
    visit("6", date(2024, 4, 2), "NET-EN", name="Not asked", visit_type="Revisit", appointment=MAY),
]


def saved(content, folder):
    (folder / "visits.xlsx").write_bytes(content)
    return read_files(folder / "visits.xlsx")


@pytest.fixture(scope="module")
def by_hand():
    return values_of(typed(BY_HAND, list_day_chosen=MAY))


def test_the_next_due_date_stands_beside_each_visit(by_hand):
    days = [
        (2024, 4, 10),
        (2024, 3, 6),
        (2024, 5, 1),
        (2024, 4, 3),
        (2024, 6, 1),
        (2024, 4, 10),
        (2034, 5, 1),
    ]
    assert [cell.value for cell in by_hand["Visits"]["M"][1:8]] == [datetime(*day) for day in days]
    assert named(by_hand, "rows_to_correct") == [0]


def test_the_list_by_hand(by_hand):
    assert [(name, due) for name, _, _, due, _ in listed(by_hand)] == [
        ("Late", date(2024, 4, 10)),
        ("Due", MAY),
        ("Expiring", date(2024, 6, 1)),
        ("Overdue", date(2024, 4, 3)),
    ]
    assert named(by_hand, "women_refusing") == [1]


def test_the_month_by_hand(by_hand):
    """New, old, revisits, stops, lapsed, users and couple-years, in April."""
    lines = {line[0]: line[1:] for by in ("method", "band") for line in table(by_hand, f"month_by_{by}", 8)}
    assert lines["Total"] == pytest.approx([1, 1, 1, 1, 1, 5, 4.6 + 1 / 6])
    assert lines["10-14"] == pytest.approx([1, 0, 0, 1, 0, 1, 4.6])
    assert lines["Combined pill (COC)"] == [0, 0, 0, 0, 1, 1, 0]


def test_with_no_date_the_list_is_of_today():
    book = values_of(typed([visit("1", date.today() - timedelta(90), "DMPA-IM", **AGREES)]))
    assert [line[3] for line in listed(book)] == [date.today() + timedelta(1)]


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "back", "days", "page"), [(1, 0, 14, 1), (2, 45, 0, 1), (3, -10, 366, 2)])
def test_seeded_logs_equal_the_commands(seed, back, days, page, tmp_path):
    day, month = LAST - timedelta(back), LAST - timedelta(30 * seed)
    chosen = {
        "list_day_chosen": day,
        "list_days_chosen": days,
        "list_page_chosen": page,
        "month_chosen": month,
    }
    content = typed(
        made_up_log(seed, 90), Settings(cover={"dmpa": 84, "implanon": 1826} if seed == 2 else {}), **chosen
    )
    book, study = values_of(content), saved(content, tmp_path)
    assert listed(book)
    assert_is_the_due_list(book, study, day, days, page)
    assert_is_the_summary(book, study, month)


def test_a_spreadsheet_gives_what_the_commands_give(recalculated, tmp_path):
    content = typed(made_up_log(4, 70), list_day_chosen=LAST)
    book, study = recalculated({"log": content})["log"], saved(content, tmp_path)
    assert_same_values(values_of(content), book)
    assert_is_the_due_list(book, study, LAST)
    assert_is_the_summary(book, study, study.cutoff)


def test_numbers_of_every_form_tell_the_women_apart(recalculated, tmp_path):
    """Those like the first need no search, up to the largest that a key can hold. Each woman comes twice."""
    largest = PAST_KEYS // (DAYS * RANKS * slots_apart(range(2, 102))) - 103
    women = [
        ("FP-007", "fp7"),
        *((f"FP-{n}", f"FP 0{n}") for n in (2, largest - 1, largest, largest + 1, 10**12 + 1, 10**12 + 2)),
        ("7", "007"),
        ("AN-7", "an/07"),
        ("FP 1-23", "FP 01/023"),
        ("FP 12-3", "fp12/3"),
        ("FP-7A", "fp 7a"),
        ("FP-7.5", "FP7.5"),
        ("FP-0", "FP-00"),
        ("Made-up", "MADE UP"),
    ]
    rows = [visit(first, JAN, "DMPA-IM", **AGREES) for first, _ in women]
    rows += [visit(again, date(2024, 4, 10), "DMPA-IM") for _, again in women]
    content = typed(rows, list_day_chosen=date(2024, 7, 1))
    for book in (values_of(content), recalculated({"log": content})["log"]):
        known = named(book, "row_woman")[1 : len(rows) + 1]
        assert known[: len(women)] == known[len(women) :]
        assert named(book, "women_listed") == [len(set(known))] == [len(women)]
        assert named(book, "rows_to_correct") == [0]


@pytest.mark.slow
@pytest.mark.parametrize("day", [date(2024, 8, 29), date(2024, 8, 30)], ids=str)
def test_an_overdue_woman_is_dropped_six_months_after_her_grace(day, tmp_path):
    """Their days of grace end on 28 and 29 February and on 1 March."""
    rows = [visit(str(n), date(2023, 11, n), "DMPA-IM", **AGREES) for n in (1, 2, 3)]
    content = typed(rows, list_day_chosen=day)
    assert len(listed(values_of(content))) == 31 - day.day
    assert_is_the_due_list(values_of(content), saved(content, tmp_path), day)


# A row that follows a sound first visit of the woman 1; how grave its finding is, of 18; and whether it is counted.
MISTAKES = [
    (visit(CellError("#REF!"), MAY, "NET-EN"), 1, False),
    (visit(None, None, name="No number"), 2, False),
    (visit("2", "last week", "NET-EN"), 3, False),
    (visit("2", None, "NET-EN"), 4, False),
    (visit("2", date(1964, 5, 1), "NET-EN"), 5, False),
    (visit("2", MAY, "DM*"), 6, False),
    (visit("2", MAY, "DMPA"), 6, False),
    (visit("2", MAY, "|"), 6, False),
    (visit("2", MAY, "NET-EN", reason="Tired"), 7, False),
    (visit("2", MAY), 8, False),
    (visit("1", JAN, "NET-EN"), 10, True),
    (visit("3", MAY, reason="Pregnancy"), 11, True),
    (visit("01", date(2024, 4, 9), "DMPA-SC", visit_type="New"), 12, True),
    (visit("4", MAY, "NET-EN", visit_type="Maybe"), 13, True),
    (visit("5", MAY, "DMPA-IM", quantity=150.0), 14, True),
    (visit("6", MAY, "NET-EN", appointment=JAN), 15, True),
    (visit("7", MAY, "NET-EN", age=1999.0), 16, True),
    (visit("8", MAY, " net-en ", consent="???", age=" ", quantity=" ", appointment=" "), 17, True),
    (visit("1", MAY, "DMPA-IM", name="Another"), 18, True),
]


def test_each_mistake_is_marked_in_its_row():
    book = values_of(typed([visit("1", JAN, "DMPA-IM", name="Made-up"), *(row for row, _, _ in MISTAKES)]))
    assert named(book, "row_finding")[1 : len(MISTAKES) + 2] == [0, *(19 - rank for _, rank, _ in MISTAKES)]
    assert named(book, "rows_counted") == [1 + sum(counted for *_, counted in MISTAKES)]
    assert all(cell.value for cell in book["Visits"]["N"][2 : len(MISTAKES) + 2])
    assert named(book, "alarm") + named(book, "first_to_correct") == [1, 3]


def test_a_visit_after_today_is_marked():
    assert (
        named(values_of(typed([visit("1", date.today() + timedelta(2), "NET-EN")])), "row_finding")[1]
        == 19 - 9
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "cells",
    [
        {"B1": "Start"},
        {"A500": "7"},
        {"cover_dmpa": "12 weeks"},
        {"list_day_chosen": "Monday", "month_chosen": 3.0},
    ],
    ids=str,
)
def test_no_list_and_no_summary_where_they_could_be_wrong(cells):
    book = values_of(typed(BY_HAND, **({"list_day_chosen": MAY} | cells)))
    assert not listed(book)
    assert not any(table(book, "month_by_method", 8)[-1][1:])


@pytest.mark.slow
@pytest.mark.parametrize("language", ["made-up", *OTHERS])
def test_in_each_language_the_commands_read_the_same_log(language, tmp_path):
    study = read_rows([HEADINGS, *made_up_log(5, 70)])
    with pytest.MonkeyPatch.context() as patch:
        if language == "made-up":
            patch.setattr(messages, "translation", made_up_language())
        content = template_bytes("visits", fill=study, language="fr" if language == "made-up" else language)
    again = saved(content, tmp_path)
    assert named(values_of(content), "rows_to_correct") == [0]
    assert tallied(again.counts()) == tallied(study.counts())
    lists = [[line[2:6] for line in due_list(each, LAST).lines] for each in (again, study)]
    assert lists[0] == lists[1]
    sums = [sorted([row[0], *row[2:]] for row in activity_of(each, "year").rows()) for each in (again, study)]
    assert sums[0] == sums[1]


def test_a_log_of_another_shape_fills_it(tmp_path):
    rows = [
        ["Client no", "Date of visit", "Method", "Client name", "Village"],
        ["7", JAN, "Depo", "Made-up", "North"],
    ]
    study = read_rows(
        [*rows, ["7", date(2024, 4, 12), "dmpa", None, None], ["8", MAY, "jadelle", None, None]]
    )
    content = template_bytes("visits", fill=study)
    columns = list(values_of(content)["Visits"].iter_cols(max_row=4, values_only=True))
    assert (columns[3][1:], columns[7][1], columns[12][:2]) == (
        ("Depo", "Depo", "Jadelle"),
        "Made-up",
        ("Village", "North"),
    )
    assert tallied(saved(content, tmp_path).counts()) == tallied(study.counts())


def test_a_log_that_it_would_count_in_another_way_is_refused():
    rows = [["ID", "Visit date", "Method", "Stop date", "Reason"], ["7", JAN, "IUD", MAY, "Expulsion"]]
    with pytest.raises(UsefxError) as refusal:
        template_bytes("visits", fill=read_rows([*rows, ["8", JAN, "IUD", None, None]], kind="visits"))
    assert refusal.value.message.code == "template-would-differ"
