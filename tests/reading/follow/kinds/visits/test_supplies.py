from math import inf

import pytest

from tests.reading.follow.planned import cells
from xl_usefx.reading.follow.kinds.visits.names import is_called, name_of, one_name_each
from xl_usefx.reading.follow.kinds.visits.supplies import Form, supply_of
from xl_usefx.reading.grid.cells import column_of
from xl_usefx.reading.plan.text import given_in, settings_of


@pytest.mark.parametrize(
    ("word", "settings", "expected"),
    [
        ("Cyclofem", "", (Form.DOSES, 28, 7, 1)),
        ("NET-EN", "", (Form.DOSES, 56, 14, 1)),
        ("Patch", "", (Form.UNITS, 28, 14, 3)),
        ("Condom", "", (Form.UNITS, 3, 28, 30)),
        ("LAM", "", (Form.ONCE, 183, 28, 1)),
        ("Microlut", "", (Form.UNITS, 35, 14, 3)),
        ("Progering", "", (Form.UNITS, 91, 14, 1)),
        ("Annovera", "", (Form.UNITS, 364, 14, 1)),
        *(
            (word, "", (Form.DEVICE, life, 0, 1))
            for word, life in (("Mirena", 2922), ("IUD", 3653), ("Implant 4 years", 1461))
        ),
        ("Microlut", "cover.pill=30; grace.pill=1; grace.microlut=2", (Form.UNITS, 30, 2, 3)),
        ("Zorvex", "cover.zorvex=10", (Form.UNITS, 10, 14, 1)),
        ("Withdrawal", "cover.withdrawal=10", (Form.UNITS, 10, 0, 1)),
        ("Pill", "cover.pill=lasting", (Form.HABIT, inf, 14, 3)),
        *((word, "", None) for word in ("none", "ECP", "Zorvex", None)),
    ],
)
def test_a_supply(word, settings, expected):
    supply = supply_of(word, settings_of(given_in(settings)))
    assert (supply and supply[:4]) == expected


def test_names_of_methods():
    typed = ["Depo", "DMPA-SC", "Jadelle", "Implant 4 years", "Rhythm", "fertility awareness", "Zorvex"]
    assert list(map(name_of, typed)) == [
        ("dmpa", ""),
        ("dmpa", "sc"),
        ("implant", "jadelle"),
        ("implant", "4"),
        ("fertility_awareness", "rhythm"),
        ("fertility_awareness", ""),
        None,
    ]
    pairs = [("Jadelle", "Implant"), ("Jadelle", "jadelle"), ("Implant", "Jadelle"), ("Zorvex", "Zorvex")]
    assert [is_called(*pair) for pair in pairs] == [True, True, False, False]
    typed = ["Depo", "DMPA", "xq", "DMPA", "xr", None, "Sayana"]
    assert cells(one_name_each(column_of(typed))) == ["DMPA", *typed[1:]]
