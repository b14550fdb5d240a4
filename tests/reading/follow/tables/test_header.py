import pytest

from tests.reading.follow.planned import cells, grid, table
from tests.said import codes, refused, saying
from xl_usefx.reading.follow.following import Tables
from xl_usefx.reading.follow.tables.header import Shape, Slot, columns_for, shown_headings
from xl_usefx.reading.follow.tables.headings import columns_called, headings_at, names_for
from xl_usefx.reading.plan.text import given_in, settings_of

HEADINGS = ["Día", "x", "X", "a|b", "", "B", "none", "?"]


@pytest.mark.parametrize(
    ("name", "columns"),
    [
        ("dia", [0]),
        ("x", [1, 2]),
        ("b", [5]),
        ("$B", [1]),
        ("E", [4]),
        ("a|b", [3]),
        ("?", [7]),
        ("x | dia | x", [1, 0]),
        ("None", []),
        ("", []),
        ("Z", []),
    ],
)
def test_the_columns_that_a_name_calls(name, columns):
    assert columns_called(name, HEADINGS) == columns


def test_each_column_has_a_name_of_its_own():
    assert names_for(tuple(HEADINGS)) == ("Día", "$B", "C", "D", "E", "B", "G", "H")
    assert [columns_for("s", name, HEADINGS) for name in ("x", "x|dia|", "NONE")] == [(1,), (1, 0), ()]
    assert columns_called("a|c", ["a c", "a", "c"]) == [1, 2]


def test_a_column_that_has_gone():
    with refused(
        "column-gone", setting="column.stop", name="Stoped", word="Stopped", headings=["Start", "Stopped"]
    ):
        columns_for("column.stop", "Start|Stoped", ["Start", "", "Stopped"])
    with refused("column-gone", "headings-not-found") as refusal:
        columns_for("column.stop", "Ann", ["Anna", "2022-01-01"])
    assert "did-you-mean" not in codes(refusal.value.message)
    assert shown_headings(["", ""]) == saying("headings-not-found")
    assert shown_headings(["44562", "x" * 25, "y" * 26]) == f'"44562", "{"x" * 25}" and "{"y" * 24}…"'
    assert shown_headings(list("abcdefghij")) == saying("list-and-more", rest=2)


@pytest.mark.parametrize(
    ("text", "rows", "headings", "in_full"),
    [
        ("a,b; ,c  d", (1, 1), ["a", "c d"], None),
        ("Title; ,c", (1, 1), ["", "c"], None),
        ("a,5; ,c", (1, 1), ["", "c"], None),
        ("a,2022-01-01; ,c", (1, 1), ["", "c"], None),
        (",b; c,d", (0, 0), ["", "b"], None),
        ("1,2", (-1, -1), ["", ""], None),
        (
            "No,Id,Removal,,; No,,Date,Reason,",
            (0, 1),
            ["No", "Id", "Removal Date", "Reason"],
            ["No", "Id", "Removal Date", "Removal Reason"],
        ),
        (
            "Xa,,,,Xb; xq,xr,,xs,Pregnant",
            (0, 1),
            ["Xa xq", "xr", "", "xs", "Pregnant"],
            ["Xa xq", "Xa xr", "", "xs", "Xb Pregnant"],
        ),
        ("Xa,; ,xq", (0, 1), ["Xa", "xq"], None),
    ],
)
def test_headings_in_one_or_two_rows(text, rows, headings, in_full):
    assert headings_at(grid(text), *rows) == (headings, in_full or headings)


@pytest.mark.parametrize(
    ("kind", "text", "settings", "lacking"),
    [
        ("register", "start,stop; @0", "", "column.reason"),
        ("visits", "visit_date,method", "", "column.id"),
        ("visits", "d,method", "shape.1=visit_date=d", "column.id"),
        ("register", "id,reason", "table=removals", "column.start"),
        ("durations", "month,reason", "shape.header_rows=2", "header"),
    ],
)
def test_a_plan_that_lacks_something(kind, text, settings, lacking):
    with refused("plan-incomplete", setting=lacking):
        table(kind, text, settings)


def test_a_plan_needs_a_kind_and_a_header():
    for given, lacking in (("header=1", "kind"), ("kind=counts", "header")):
        with refused("plan-incomplete", setting=lacking):
            Tables().of(grid("month"), settings_of(given_in(given)))


def test_a_saved_plan_gives_a_column_one_part():
    text = "start,stop,reason,; @0,,,x"
    with refused("plan-contradicts", settings=["column.stop", "column.last_seen"], heading="stop"):
        table("register", text, "planned=x; column.last_seen=stop")
    with refused("plan-contradicts", settings=["column.id", "ignore"], heading="D"):
        table("register", text, "planned=x; column.id=D; ignore.D=yes")
    assert table("register", text, "planned=x; column.clinic=stop; column.id=D").header.roles["clinic"] == 1
    assert table("register", text, "column.last_seen=stop").header.roles["last_seen"] == 1


def test_parts_and_their_columns():
    header = table("register", "r,stop,status,quantity,visit_type", "shape.registered=r").header
    assert (header.roles, header.unused) == (
        {"start": 0, "stop": 1, "status": 2, "visit_type": 4},
        {"quantity": 3},
    )
    assert (header.registered, header.link, header.key, "quantity" in header.stated) == (
        True,
        None,
        "start",
        False,
    )
    assert not table("register", "start,stop,status,r", "shape.registered=r").header.registered
    removals = table("register", "id,stop", "table=removals").header
    assert (removals.link, removals.key) == ("removals", "stop")


def test_a_method_for_all_rows_is_for_a_table_with_none():
    def methods(kind, text, more=""):
        return cells(table(kind, text, f"method.all=IUD; {more}").cells("method"))

    assert methods("durations", "month,reason; 1") == ["IUD"]
    assert methods("durations", "month,reason,method; 1,x,Pill") == ["Pill"]
    assert methods("durations", "month,reason; 1", 'shape.1="when=month; method is=Pill"') == ["Pill"]
    assert methods("follow-up", "item_5,item_12; @0") == [None]


def test_a_wide_row_needs_no_id_once_its_kind_is_known():
    one, two = (Slot({}, (0,), {"method": "IUD"}),), (Slot({}, (0,)), Slot({}, (1,)))
    shapes = [Shape(one, kind="visits"), Shape(two), Shape(two, words={"clinic": "A"}, kind="visits")]
    assert [shape.given for shape in shapes] == [{"method"}, set(), {"id", "clinic"}]


def test_a_header_of_two_rows_has_its_short_headings():
    made = table("counts", "month,Xb; ,Pregnant; 1,2", "shape.header_rows=2")
    assert (made.header.headings, made.rows.tolist()) == (("month", "Pregnant"), [2])
