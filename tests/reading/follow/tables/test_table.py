import numpy as np
import pytest

from tests.reading.follow.planned import cells, days, grid, ledger_for, table
from tests.said import refused, saying
from xl_usefx.reading.follow.columns.date_columns import days_in
from xl_usefx.reading.follow.tables.pool import best_of_each

REGISTER = "id,start,stop,reason,remark; a,@0; {}; b,@1"
AT_FOOT = "id,start,stop,reason,remark; a,@0; ; {}"


def sorted_as(kind, text, row):
    made = table(kind, text)
    return next(name for name in ("rows", "totals", "passed_over", "rejected") if row in getattr(made, name))


@pytest.mark.parametrize(
    ("row", "sort"),
    [
        *((row, "totals") for row in ("Total,2", ",Subtotal IUD", "-,Grand total,5")),
        *(
            (row, "passed_over")
            for row in ("id,start,stop,reason,remark", "No,Date started,Ended", "c,dd/mm/yyyy,x")
        ),
        *((row, "passed_over") for row in ("c", ",Second page", ",,,,note", "-,-,-,-,note")),
        *(
            (row, "rows")
            for row in ("c,,,,note", ",,,pregnant", ",,Total", ",31 February", ",xy", ",#REF!", ",@0")
        ),
        *((row, "rows") for row in ("Checked by,someone", "Total,@0", "start,,,x")),
    ],
)
def test_a_row_among_the_women(row, sort):
    assert sorted_as("register", REGISTER.format(row), 2) == sort


@pytest.mark.parametrize(
    ("row", "sort"),
    [
        *((row, "passed_over") for row in ("c,,,,note", "Checked by,someone,today", ",Signed,@0")),
        *((row, "rows") for row in ("Checked by,one,two,three", "Mary,@0", "7,,@0", "Mary,#REF!")),
        ("Total,20000,5", "totals"),
        *((row, "rows") for row in ("Total,20000,x", "Totally,20000", "Total,@5")),
    ],
)
def test_a_row_at_the_foot(row, sort):
    assert sorted_as("register", AT_FOOT.format(row), 3) == sort


@pytest.mark.parametrize(
    ("kind", "text", "sort"),
    [
        ("register", "start,stop,reason; (1),(2),(3); @0", "passed_over"),
        ("register", "start,stop,reason; A,B,C; @0", "passed_over"),
        *(
            ("register", f"start,stop,reason; {row}", "rows")
            for row in ("1,2,3", "1,2; @0", "A,B; @0", "1,2,4; @0")
        ),
        ("durations", "month,reason,x; 1,2,3; 4", "rows"),
        ("durations", "month,reason,x,y; 1,2,3,4; 4", "passed_over"),
        *(("counts", f"month,a,b; 1,2,3; {first},5", "passed_over") for first in (0, 1)),
        ("counts", "month,a,b,c; 1,2,3,4; 2,5", "rows"),
        ("counts", "month,a; ,5; 2,5", "rows"),
        ("counts", "month,a; ,x; 2,5", "passed_over"),
        ("durations", "month,reason; 5 months,x; 2,x", "rows"),
    ],
)
def test_the_row_under_the_header(kind, text, sort):
    assert sorted_as(kind, text, 1) == sort


def test_the_five_rows_above_the_header_may_be_printed_again():
    made = table("register", "x,y; p,q; ; ; ; ; start,stop,reason; @0; x,y; p,q; @1", header=7)
    assert (made.rows.tolist(), made.passed_over.tolist()) == ([7, 8, 10], [9])


def test_headings_in_another_order_are_refused():
    with refused("headings-moved", row=3, headings=["stop", "start"]):
        table("register", "start,stop,reason; @0; stop,start,reason; @0")


@pytest.mark.parametrize(
    ("heading", "rejected", "kept"),
    [
        ("Voided", ["yes", "TRUE"], ["no", "missed"]),
        ("Status", ["OVERDUE", "missed", "rejected", "scheduled"], ["CANCELLED", "COMPLETED"]),
        ("¿Attended?", ["no", "missed", "CANCELLED"], ["yes"]),
        ("Review", ["rejected"], ["no", "approved"]),
    ],
)
def test_rejected_rows(heading, rejected, kept):
    made = table(
        "durations",
        f"month,reason,{heading};" + ";".join(f"1,x,{each}" for each in rejected + kept),
        "column.review=C",
    )
    assert (len(made.rejected), made.rows[0], len(made.rows)) == (len(rejected), len(rejected) + 1, len(kept))


def test_columns_that_play_no_part():
    made = table(
        "durations",
        "month,reason,id,quantity,Name,age,empty,,Client No; 1,x,1,1,Ana,20,,5,7",
        "ignore.age=yes",
    )
    assert (made.unplayed, made.unused, made.spare) == ([3, 4, 5, 6, 7, 8], [4, 5, 7, 8], [4, 7, 8])
    assert [index for index in range(9) if made.is_personal(index)] == [2, 4, 8]
    assert (made.heading(7), made.heading_of("stop"), made.numbers(np.array([True]))) == ("H", "stop", (2,))
    assert made.subject == saying("the-data")


def test_a_date_system_from_the_file_the_settings_or_the_heading():
    def start(text, settings="", **marks):
        return days(
            days_in(table("register", grid(text, **marks), f"column.start=A; {settings}"), "start")[0]
        )[0]

    numbers = "s,stop,reason; 44562"
    assert [start(numbers), start(numbers, "epoch=1904"), start(numbers, epoch_1904=True)] == [0, 1462, 1462]
    assert start(numbers, "epoch=1900", epoch_1904=True) == 0
    assert start("Start (GC),stop,reason; 2022-01-01", "calendar=ethiopian") == 0
    assert start("Start (EC),stop,reason; 2022-01-01") == 0
    assert start("Start,stop,reason; 2014-04-23", "calendar=ethiopian") == 0


def test_tables_end_to_end():
    one, other = "month,reason,method; 1,a,7; 1,,Pill", ("month,reason; 1,a; 1,b", "reason.a=pregnancy")
    pool = ledger_for("durations", one, other, settings="method.7=IUD; reason.b=lost").pool
    assert cells(pool.playing("reason")) == ["a", None, "pregnancy", "b"]
    assert cells(pool.playing("method")) == ["IUD", "Pill", None, None]
    assert (pool.has("method").tolist(), pool.bounds) == ([True, True, False, False], [0, 2, 4])
    assert best_of_each(np.array([1, 1, 1, 3, 3, 3]), np.array([5, 5, 2, -3, -2, -2])).tolist() == [
        0,
        1,
        2,
        4,
        4,
        5,
    ]


def test_more_rows_that_are_no_data():
    assert sorted_as("register", "id,start,stop,reason; a,@0; c,,,,note; b,@1; c,,,,note", 4) == "rows"
    assert sorted_as("register", "id,start,stop,reason; a,@0; ; c,,,,note; b,@1", 3) == "rows"
    assert sorted_as("register", "id,start,stop,reason; a,@0; Total,20000; b,@1", 2) == "rows"
    assert sorted_as("register", "id,x,start,stop,reason; a,,@0; Total,x,20000", 2) == "rows"
    assert sorted_as("register", "start,stop,reason; @0; Total; @1", 2) == "totals"
    assert sorted_as("register", "start,stop,reason,x; @0; start,stop,reason,x; @1", 2) == "passed_over"
    assert sorted_as("counts", "month,a; 1,2; x; 2,5", 2) == "rows"
    assert table("durations", "month,reason; 2,x; 5 weeks,x").rows.tolist() == [1, 2]
    assert not table("durations", "month,reason,Name; 1", "column.clinic=Name").is_personal(2)
