from datetime import date

import pytest

from tests.reading.follow.planned import grid, laid, shown
from xl_usefx.reading.follow.kinds.dhs.strings import BETWEEN
from xl_usefx.reading.follow.layouts.calendars import month_number
from xl_usefx.reading.follow.layouts.undoing import rewritten
from xl_usefx.reading.grid.cells import grid_of


def calendars(name, value, rows):
    """Each woman's other cells, her methods and reasons from her first month, and the interview's place."""
    made = rewritten(grid_of(rows) if isinstance(rows, list) else grid(rows), name, value, {})
    return made and shown(made).replace(BETWEEN, "/").split("; ")[1:]


def test_century_month_codes():
    march = [1479.0, 202303.0, "2023-03", "03/01/2023", "01/03/2023", "03/15/2023", date(2023, 3, 9), 44995.0]
    assert set(map(month_number, march)) == {12 * 123 + 3}
    assert list(map(month_number, [600.0, 2399.0, 209912.0, 195001.0])) == [600, 2399, 2400, 601]
    assert set(map(month_number, [599.0, 2400.0, 20_000.0, 202303.5, "x", None])) == {0}


@pytest.mark.parametrize(
    ("value", "methods", "reasons", "expected"),
    [
        ("order: latest first | codes: pma", ",0;7,7,", None, ",,pill/pill/0/,/?//,78"),
        ("order: earliest first | codes: dhs | reasons: r", ",11,11,83,", ",0,1,,", ",,N/N/P/,/1//,78"),
        ("order: earliest first | codes: dhs | reasons: r", "1,0", None, ",,1/0/,//,79"),
        ("order: earliest first | codes: dhs | reasons: r", "1,0", "1,0,0", ",,/?/,?//,79"),
        ("order: earliest first | codes: dhs", "K,55,None,-,Pill", None, ",,K/code 55/0//Pill/,?/?/?/?//,76"),
        (
            "order: earliest first | codes: own | reasons: r",
            "K,0,Pill,IUD",
            ",cost,,pain",
            ",,code K/0/Pill/IUD/,cost/cost/?/pain/,77",
        ),
        ("order: earliest first | codes: own", ",", None, ""),
        (
            "order: earliest first | codes: dhs",
            "2," + "1," * 80,
            None,
            ",," + "1/" * 80 + "," + "/" * 80 + ",1",
        ),
    ],
)
def test_lists(value, methods, reasons, expected):
    assert calendars("calendar_lists", f"methods: m | {value}", [["m", "r"], [methods, reasons]]) == [
        expected
    ]


@pytest.mark.parametrize("value", ["order: any | codes: dhs", "order: latest first | codes: any"])
def test_lists_need_an_order_and_codes(value):
    assert laid("calendar_lists", f"methods: m | {value}", "m; 1") is None


MONTHS = "id: i | month: t | method: m | codes: dhs"
SPELLS = f"{MONTHS} | until: u | reason: r"


@pytest.mark.parametrize(
    ("value", "text", "expected"),
    [
        (
            MONTHS,
            "i,t,m,age,x; 2,1401,0,30,a; 2,1400,1,30,b; 1,1400,3,20,c",
            ["2,,,30,,1/0/,?//,79", "1,,,20,,3/,/,80"],
        ),
        (MONTHS, "i,t,m; 1,1400,1; 1,1402,1", ["1,,,1//1/,?/?//,78"]),  # a missing row
        (MONTHS, "i,t,m; ,1400,1; 1,x,1; ,,1", [",,,/?/,?//,79", "1,,,/?/,?//,79"]),
        (MONTHS, "i,t,m; ,,1", []),
        (f"{MONTHS} | first: start", "i,t,m; 1,1400,1", ["1,,,0/1/,?//,79"]),
        (f"{MONTHS} | interview: v", "i,t,m,v; 1,1400,1,1401", ["1,,,,1//,?//,79"]),
        (SPELLS, "i,t,u,m,r; 1,1400,1401,1,4; 1,1402,1402,0", ["1,,,,,1/1/0/,/4//,78"]),
        (
            SPELLS,
            "i,t,u,m,r; 1,1400,1401,1; 1,1401,1402,2; 1,1402,1403,2",
            ["1,,,,,1//2/2/,////,77"],
        ),  # two at once
        (
            f"{SPELLS} | interview: v",
            "i,t,u,m,r,v; 1,1400,1400,1,4,1403; 1,1402,1404,2,4,1403",
            ["1,,,,,,1/0/2/2/,4////,77"],
        ),
        (
            f"{SPELLS} | first: start",
            "i,t,u,m,r; 1,1300,1310,3,4; 1,1311,1400,1; 1,1401,1401,2",
            ["1,,,,," + "1/" * 79 + "2/," + "/" * 80 + ",1"],
        ),
        ("id: i | month: t | codes: dhs", "i,t,m; 1,1400,1", None),
        ("id: i | month: t | method: m", "i,t,m; 1,1400,1", None),
    ],
)
def test_rows(value, text, expected):
    assert calendars("calendar_rows", value, text) == expected
