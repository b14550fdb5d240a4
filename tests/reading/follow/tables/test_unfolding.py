import numpy as np
import pytest

from tests.reading.follow.planned import cells, grid, table
from xl_usefx.reading.follow.tables.long import as_columns
from xl_usefx.reading.follow.tables.table import NO_PLACE
from xl_usefx.reading.grid.cells import text_of


def parts(made, *roles):
    """Each row's place in the sheet, and its cells."""
    columns = ([text_of(cell) for cell in cells(made.cells(role))] for role in roles)
    return [",".join(row) for row in zip(map(str, made.rows + 1), *columns, strict=True)]


def slots(*texts, **more):
    return {f"shape.{number}": text for number, text in enumerate(texts, 1)} | {
        f"shape.{name}": value for name, value in more.items()
    }


def test_a_row_for_each_slot_in_use():
    shape = slots("visit_date=a; method=m; when=a", "visit_date=b; when=b", "reason=r; when=r")
    made = table("visits", "a,m,b,r,x; @0,IUD,@1,other; @2,Pill,0,still using; ,Ring,,,x", shape)
    assert parts(made, "id", "visit_date", "method", "reason") == [
        "2,2,2022-01-01,IUD,",
        "2,2,2022-01-02,IUD,",
        "2,2,,,other",
        "3,3,2022-01-03,Pill,",
        "4,4,,Ring,",
    ]
    assert made.origins("visit_date", np.arange(3))[1].tolist() == [0, 2, 0]
    assert (made.origins("id", np.arange(1))[1].tolist(), made.unused) == ([NO_PLACE], [4])


def test_a_heading_gives_the_method_where_the_cell_does_not():
    shape = slots("visit_date=a; method=m; when=a; method is=IUD", "visit_date=b; when=b|m; method is=Pill")
    made = table("visits", "id,a,m,b; 1,@0,,@1; 2,@0,Ring; 3,0", shape)
    assert parts(made, "method") == ["2,IUD", "2,Pill", "3,Ring", "3,Pill", "4,"]
    assert made.origins("method", np.arange(4))[1].tolist() == [1, 3, 2, 3]


def test_of_several_ticks_a_back_up_is_not_her_method():
    shape = slots(*(f"when={name}; method is={name}" for name in ("Condom", "Pill", "IUD")), choice="yes")
    made = table("durations", "month,reason,Condom,Pill,IUD; 1,x,x,x,x; 1,x,x; 1,x,,no,1; 1,x", shape)
    assert parts(made, "method", "id") == ["2,Pill,", "3,Condom,", "4,IUD,", "5,,"]


def test_what_is_copied_onto_each_of_her_rows_counts_once():
    shape = slots("visit_date=s; when=s; once=yes", "visit_date=v; when=v", spread="yes")
    made = table("visits", "id,method,s,v; 1,,@0,@1; 2,,@0; 1,IUD,@0,@2; 1,,@5; 3,Pill,@0", shape)
    assert parts(made, "visit_date", "method") == [
        "2,2022-01-01,IUD",
        "2,2022-01-02,IUD",
        "3,2022-01-01,",
        "4,2022-01-03,IUD",
        "5,2022-01-06,IUD",
        "6,2022-01-01,Pill",
    ]


@pytest.mark.parametrize(
    ("text", "settings", "reasons"),
    [
        (
            "a,b; x,z; -,z; still using,z; still using; ,",
            "column.reason=a|b",
            ["x", "z", "z", "still using", None],
        ),
        ("Expelled?; yes; no; -", "column.reason=B", ["Expelled", None, None]),
        ("Still using?; yes; no", "column.reason=B", ["continuing", "discontinued"]),
        ("Has the xq been removed; yes", "column.reason=B", ["discontinued"]),
        ("Xq; yes", "column.reason=B", ["Xq"]),
        ("Expelled; yes; maybe", "column.reason=B", ["yes", "maybe"]),
        ("Expelled; yes", "column.reason=B; reason.yes=other", ["yes"]),
        ("Expelled; 1; 0", "column.reason=B", [1, 0]),
        ("Expelled,Pregnant; 1,0; 0,1", "column.reason=B|C", ["Expelled", "Pregnant"]),
        ("a,b; x; ,x; x,x; no", 'shape.ticks="Pain=a; Cost=b"', ["Pain", "Cost", "Pain and Cost", None]),
        ("reason,b; z,x", "shape.ticks=Cost=b", ["z"]),
    ],
)
def test_reasons_from_several_columns_or_from_answers(text, settings, reasons):
    text = "month," + ";1,".join(row.strip() for row in text.split(";"))
    assert cells(table("durations", text, settings).cells("reason")) == reasons


def test_none_is_an_answer_about_the_method():
    made = table("durations", "month,reason,a,b; 1,x,none,IUD; 1,x,-,IUD; 1,x", "column.method=a|b")
    assert cells(made.cells("method")) == ["none", "IUD", None]
    assert made.origins("method", np.arange(3))[1].tolist() == [2, 3, 2]


def test_a_row_for_each_value():
    text = (
        "id,visit_date,n,v,e; a,@0,M,IUD,1; A,2022-01-01 10:00,R,pain,1; "
        "a,@0,M,Pill,1; a,@0,,x,2; a,@1,R,cost,1; b,@0,R,far,1"
    )
    named = {"names": "n", "values": "v", "woman": "id", "day": "visit_date", "event": "e"}
    made = table("visits", text, slots(**named) | {"column.method": "M", "column.reason": "R"})
    assert parts(made, "method", "reason") == [
        "2,IUD,pain",
        "3,IUD,pain",
        "4,Pill,pain",
        "5,,",
        "6,,cost",
        "7,,far",
    ]
    rows, columns = made.origins("method", np.arange(4))
    assert (rows.tolist(), columns.tolist(), made.unused) == ([1, 1, 3, 4], [3] * 4, [])


def test_three_hundred_names_at_most():
    def width(names):
        long = as_columns(
            grid("n,v;" + ";".join(f"x{each},1" for each in range(names))), 0, {"names": [0], "values": [1]}
        )
        return long and len(long[0].columns)

    assert (width(300), width(301)) == (302, None)


def test_the_first_of_three_columns_that_says_something():
    made = table("durations", "month,a,b,c; 1,xq,,z; 1,,-,z", "column.reason=a|b|c")
    assert cells(made.cells("reason")) == ["xq", "z"]


def test_two_slots_make_a_row_one_woman():
    made = table("visits", "a,b,method; @0,@1,IUD", slots("visit_date=a; when=a", "visit_date=b; when=b"))
    assert parts(made, "id") == ["2,2", "2,2"]
