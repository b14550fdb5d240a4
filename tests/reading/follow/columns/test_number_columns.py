from dataclasses import replace

from tests.reading.follow.planned import fates, ledger_for, problems
from tests.said import refused
from xl_usefx import limits
from xl_usefx.reading.follow.columns.number_columns import read_months, read_weights
from xl_usefx.reading.grid.cells import grid_of


def months(text, settings=""):
    ledger = ledger_for("durations", text, settings=settings)
    month, entry = read_months(ledger)
    return month.tolist(), entry.tolist(), problems(ledger)


def test_months_that_cannot_be():
    found, _, faults = months(
        f"month,reason; ,x; 1.5,x; 0,x; -1,x; y,x; {limits.MONTHS},x; "
        f"{limits.MONTHS + 1},x; 3.0000000004,x; 3.000000001,x"
    )
    assert found == [0, 0, 0, 0, 0, limits.MONTHS, 0, 3, 0]
    assert sorted(faults, key=lambda each: each[1]) == [
        ("no-month", 2),
        ("month-not-whole", 3),
        ("month-0", 4),
        ("negative-number", 5),
        ("not-a-number", 6),
        ("month-past-limit", 8),
        ("month-not-whole", 10),
    ]


def test_units_and_completed_months():
    assert months("month,entry,reason; 0,0,x; 31,31,x; 2 years,1 year,x", "unit=days")[:2] == (
        [1, 2, 24],
        [0, 1, 12],
    )
    assert months("month,Entry (years),reason; 31,1.05,x", "unit=days; column.entry=B")[:2] == ([2], [12])
    assert months("month,reason; 0,x; 1.9,x", "months=completed")[0] == [1, 2]
    ledger = ledger_for("durations", "month,reason; 0,x; 1,x", settings="exposure=whole")
    read_months(ledger)
    assert fates(ledger) == ["in-month-0", "counted"]


def test_weights():
    text = "month,reason,weight; 1,x,2.5; 1,x; 1,x,0; 1,x,1000000000000000; 1,x,1000000000000001; 1,x,#REF!; 1,x,-0.5"
    ledger = ledger_for("durations", text, "month,reason; 1,x")
    assert read_weights(ledger)["weight"].tolist() == [2.5, 1, 0, 1e15, 1, 1, 1, 1]
    assert problems(ledger) == [
        ("error-cell", 7),
        ("not-a-number", 6),
        ("negative-number", 8),
        ("weight-blank", 3),
    ]


def test_a_number_that_a_comma_has_split():
    def read(rows, delimiter=","):
        return read_weights(ledger_for("durations", replace(grid_of(rows), delimiter=delimiter)))[
            "weight"
        ].tolist()

    rows = [["month", "reason", "weight"], ["1", "x", "1", "note"], ["1", "x", "1", "25"]]
    with refused("split-number", row=3):
        read(rows)
    assert read(rows, ";") == [1, 1]
    assert read(rows[:2]) == read([rows[0], ["1", "x", "1"]]) == [1]
