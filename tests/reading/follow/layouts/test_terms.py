import numpy as np
import pytest

from tests.reading.follow.planned import grid, laid, shown
from tests.said import refused
from xl_usefx.reading.follow.layouts.terms import Headed, MisfitError, terms_in, value_of
from xl_usefx.reading.follow.layouts.undoing import undone
from xl_usefx.reading.grid.cells import column_of
from xl_usefx.reading.plan.text import given_in, settings_of


def test_terms_and_their_value():
    terms = {"stop": "Months: used", "by headings": ""}
    assert terms_in(" stop : Months: used || by headings ") == terms
    assert value_of(terms) == "stop: Months: used | by headings"


def test_a_column_is_found_by_its_heading_or_else_its_letter():
    sheet = Headed(grid("Título; Día,x,x,a+b,row,,A; 1,2,3,4,5,6,7"), 1)
    assert [sheet.find(name) for name in ("dia", "A", "C", "G")] == [0, 6, 2, 6]
    assert sheet.find_all(" dia + + C") == [0, 2]
    assert [sheet.name(index) for index in range(7)] == ["Día", "B", "C", "D", "E", "F", "A"]
    assert [sheet.lettered(letters) for letters in ("Z", "AB", "BAA")] == [25, 27, 1378]
    for name in ("x", "H", None):
        with pytest.raises(MisfitError):
            sheet.find(name)


@pytest.mark.parametrize(
    ("text", "entries"),
    [
        (
            ",a,b; ,1,2; ; ,March; ,,@3; ,03/2022; ,a,b; ,a,2; ,TOTALS,9; x,Subtotal,9; Total,1,2",
            [0, 3, 6, 9],
        ),
        ("a,b,c,d; a,b,c,x; a,b,x,d", [1]),  # three headings show that the header is there again
        ("a,; a,1", [0]),  # one does not
        ("; Total,1; 1,Total", [1]),
    ],
)
def test_the_rows_that_could_be_about_women(text, entries):
    assert Headed(grid(text), 0).entries.nonzero()[0].tolist() == entries


def test_a_change_spares_totals_and_repeated_headers():
    sheet = Headed(grid("Title,T,T; a,b,c; 1,2,3; a,b,c; Total,4,5"), 1)
    new = column_of(["x", "y", "z"])
    assert shown(sheet.changed({0: new, 1: None, 2: ("", new), 4: ("e", new)})) == (
        "Title,,T; a,,,,e; x,,x,,x; a,,,,e; Total"
    )
    assert shown(sheet.changed({})) == shown(sheet.grid)


def test_kept_rows_remember_where_they_were():
    kept = (
        Headed(grid("T; a; 1; 2; 3", notes={(2, 0): "x"}, struck={(2, 0)}), 1).keeping(np.array([2, 0])).grid
    )
    assert (shown(kept), kept.source_rows.tolist()) == ("T; a; 3; 1", [0, 1, 4, 2])
    assert not kept.notes
    assert not kept.struck


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("a: x", "x; a; 1"),
        ("a: x | row: 2", "a; x; 1"),
        ("a: x | row: 1 | sheet: p/q", "x; a; 1"),
        ("No", "a; a; 1"),
        *((value, None) for value in ("a: x | sheet: r", "row: 1", "a: x | row: two", "a: x | row: 3", "a")),
        *((f"A: x | row: {row}", None) for row in (0, 4)),
    ],
)
def test_any_layout_may_name_its_row_and_sheet(value, expected):
    assert laid("headings", value, "a; a; 1", sheet="P|Q") == expected


def test_headings_are_looked_for_in_fifty_rows():
    assert laid("headings", "name: x", "1;" * 49 + "name")
    assert laid("headings", "name: x", "1;" * 50 + "name") is None


def test_a_layout_must_exist_and_fit_some_sheet():
    def done(setting, *sheets):
        return list(map(shown, undone(list(map(grid, sheets)), lambda _: settings_of(given_in(setting)))))

    assert done("layout.headings=name: x", "other", "name") == ["other", "x"]
    assert done("layout.headings=name: x", "") == [""]
    with refused("layout-misfit", name="headings", value="name: x"):
        done("layout.headings=name: x", "", "other")
    with refused("no-such-layout", name="heading", word="headings", known="flag"):
        done("layout.heading=name: x", "name")
