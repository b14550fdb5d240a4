import pytest

from tests.reading.follow.planned import cells, ledger_for, table
from tests.said import refused
from xl_usefx.reading.follow.habits.women import is_same_name, name_of


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("Ana Ali", "A. Ana", True),
        ("Ana", "Ana Ali", True),
        ("Ana Ana", "Ana Obi", False),
        ("Mary", "Mari", True),
        ("Mary", "Mira", False),
        ("Ann", "Anna", False),
        ("An", "Anna", False),
        ("Mary", "Gary", False),
        ("Mary1", "Mary2", False),
        ("-", "Ana", True),
    ],
)
def test_names_of_one_woman(one, other, same):
    assert is_same_name(name_of(one), name_of(other)) == is_same_name(name_of(other), name_of(one)) == same


@pytest.mark.parametrize(
    ("habits", "rows", "ids"),
    [
        ("habit.names=n", "7,Ana; 7,Eve; 7,A; 7,Joy; 8,Ana", [7, "7 (2)", 7, "7 (3)", 8]),
        ("habit.names=n", ",Ana; 7,Ana; 8,Eve; 9,Eve; ,Eve; 6; ,", [7, 7, 8, 9, None, 6, None]),
        ("habit.names=n", "7,A; 7,Ana; 7,Ada Obi", [7, "7 (2)", 7]),  # an initial goes with the fullest name
        ("habit.names=n|p", "7,Ana,Obi; 7,Ana,Ali; 7,Ali,Ana", [7, "7 (2)", "7 (2)"]),
        ("habit.ids_within=p", "7,,x; 7,,y; 7,,X; ,,x", [7, "7 (2)", 7, None]),
        ("habit.numbers=loose", "FP-007; 7; 8; ,", ["FP-007", "FP-007", 8, None]),
        (
            "habit.numbers=lines; habit.names=n",
            "1,Ana; 1,Eve; 2,Ana; ,Joy; 3",
            [1, "1 (2)", 1, "# (1)", None],
        ),
        ("habit.numbers=lines", "1; 1", [None, None]),
        ("habit.names=no; habit.numbers=no", "7,Ana; 7,Eve", [7, 7]),
    ],
)
def test_ids_are_mended(habits, rows, ids):
    text = "month,reason,id,n,p;" + ";".join(f"1,x,{row.strip()}" for row in rows.split(";"))
    assert cells(ledger_for("durations", text, settings=habits).pool.playing("id")) == ids


def test_columns_that_say_what_a_visit_did():
    text = "visit_date,id,method,t,u: v; @0,1,IUD,Advice,yes; @0,1,Pill,,no; @0,1,Pill,x"
    made = table("visits", text, "habit.no_supply=t: advice|-; habit.not_using=E: yes")
    assert (made.cells("no_supply").codes > 0).tolist() == [True, True, False]
    assert (cells(made.cells("method")), made.unused) == (["none", "Pill", "Pill"], [])
    made = table("visits", text, "habit.taken_home=u: v; habit.names=t")
    assert (cells(made.cells("taken_home")), made.unused) == (["yes", "no", None], [3])
    with refused("no-such-habit", name="name", word="names"):
        table("visits", text, "habit.name=t")
