from datetime import date

import pytest

from tests.clinic import reckoning
from tests.clinic.reckoning import made_up_log, made_up_register
from xl_usefx import read_rows
from xl_usefx.clinic.activity import activity_of
from xl_usefx.clinic.protection import factor_of
from xl_usefx.functions import ACTIVITY
from xl_usefx.reading.plan.settings import Settings

JAN, FEB, MAR, APR = (date(2024, month, 10) for month in (1, 2, 3, 4))


def counts_of(rows, period=None, where=None, **settings):
    return {tuple(row[:4]): row[4] for row in ACTIVITY(rows, period, where, strict="no", **settings)[1:]}


def totals(counts, measure, method="all", age="all"):
    return [n for key, n in counts.items() if key[1:] == (method, age, measure)]


def notes(rows, **settings):
    return [note.code for note in activity_of(read_rows(rows, strict="no", **settings)).notes]


@pytest.mark.parametrize("seed", range(2))
def test_a_log_equals_a_reckoning_woman_by_woman(seed):
    rows = made_up_log(seed)
    found = counts_of(rows)
    assert {key: n for key, n in found.items() if n} == pytest.approx(reckoning.activity(rows))
    assert sum(totals(found, "new")) == read_rows(rows, strict="no").episode_count


@pytest.mark.parametrize("seed", range(2))
def test_a_register_equals_a_reckoning_and_leaves_out_what_it_cannot_tell(seed):
    rows = made_up_register(seed)
    found, expected = counts_of(rows), reckoning.activity(rows)
    assert found == pytest.approx({key: expected[key] for key in found})
    assert {key for key in expected if key[3] != "cyp" or key[1] in reckoning.DEVICES} <= set(found)
    assert not any(n for key, n in found.items() if key[3] == "cyp" and key[1] in ("Pill", "DMPA"))
    assert (
        totals(found, "revisits")
        == totals(found, "old")
        == totals(found, "cyp")
        == totals(found, "cyp", "Pill")
        == []
    )
    assert notes(rows) == ["activity-no-quantity", "activity-no-revisits", "activity-no-old"]


def test_a_year_is_the_sum_of_its_months_but_for_the_users():
    rows = made_up_log(5)
    months, quarters, years = (counts_of(rows, period) for period in ("month", "quarter", "year"))
    assert years["2022", "all", "all", "revisits"] == sum(
        months[f"2022-{n:02}", "all", "all", "revisits"] for n in range(1, 13)
    )
    assert quarters["2022-Q3", "Pill", "all", "users"] == months["2022-09", "Pill", "all", "users"] > 0


def test_a_cutoff_gives_what_the_log_gave_then():
    rows, cutoff = made_up_log(2), date(2022, 3, 31)
    then = [rows[0], *(row for row in rows[1:] if row[0] <= cutoff)]
    assert counts_of(rows, cutoff=cutoff) == counts_of(then, cutoff=cutoff)


def test_a_small_log_by_hand():
    rows = [
        ["Date", "ID", "Client type", "Method", "Quantity", "Reason"],
        [JAN, 1, "New", "Pill", 1, None],  # covered to 7 February, and her grace ends on the 21st
        [JAN, 2, "New", "Depo", None, None],
        [JAN, 2, "New", "Condom", 12, None],
        [FEB, 3, "Revisit", "IUD", None, "wants a baby"],
        [FEB, 4, "New", "ECP", None, None],
        [MAR, 5, "Revisit", "Jadelle", None, None],
        [APR, 2, "Revisit", "Depo", None, None],
        [APR, 1, "Revisit", "Jadelle", None, None],
    ]
    found = counts_of(rows)
    assert {
        measure: totals(found, measure) for measure in ("new", "old", "revisits", "stops", "lapsed", "users")
    } == {
        "new": [2, 0, 0, 1],
        "old": [0, 1, 1, 0],
        "revisits": [0, 0, 1, 1],
        "stops": [0, 1, 0, 0],
        "lapsed": [0, 1, 0, 0],
        "users": [2, 1, 2, 3],
    }
    assert totals(found, "cyp") == pytest.approx([1 / 15 + 1 / 4 + 12 / 120, 1 / 20, 0, 1 / 4 + 3.8])


def test_pills_with_no_quantity_have_no_couple_years_until_it_is_set():
    rows = [
        ["Date", "ID", "Method"],
        [JAN, 1, "Pill"],
        [JAN, 2, "DMPA"],
        [APR, 2, "DMPA"],
        [APR, 3, "Withdrawal"],
    ]
    found = counts_of(rows, "year")
    assert [totals(found, "cyp", method) for method in ("all", "Pill", "Withdrawal", "DMPA")] == [
        [],
        [],
        [],
        [0.5],
    ]
    assert totals(found, "stops") == []
    assert notes(rows)[:2] == ["activity-no-quantity", "activity-no-factor"]
    assert totals(counts_of(rows, "year", settings="quantity.pill=3"), "cyp") == [0.7]


def test_a_register_with_no_date_last_seen_has_no_lapses():
    rows = [
        ["Method", "Start", "Stop", "Reason"],
        ["Pill", JAN, None, None],
        ["IUD", JAN, date(2024, 12, 1), "other"],
    ]
    found = counts_of(rows, "quarter")
    assert (totals(found, "users"), totals(found, "lapsed")) == ([2, 2, 2, 1], [])
    assert "activity-no-lapses" in notes(rows)


@pytest.mark.parametrize(
    ("heading", "cells", "settings", "expected"),
    [
        ("Age", [14, "19 yrs", 99], "", {"10-14": 1, "15-19": 1, "20-24": 0, "25 and over": 0, "(blank)": 1}),
        ("Edad", [14, 19, 30], "bands.age=18,30", {"under 18": 1, "18-29": 1, "30 and over": 1}),
        (
            "Date of birth",
            [date(2004, 1, 10), date(2004, 1, 11), date(1990, 1, 1)],
            "",
            {"10-14": 0, "15-19": 1, "20-24": 1, "25 and over": 1},
        ),
        ("Age group", ["15-19", "20-49", "20-49"], "", {"15-19": 1, "20-49": 2}),
        ("Age of last child", [1, 2, 3], "", {}),
    ],
)
def test_age_bands(heading, cells, settings, expected):
    rows = [
        ["Method", "Start", "Stop", "Reason", heading],
        *(["IUD", JAN, None, None, cell] for cell in cells),
    ]
    found = counts_of(rows, settings=settings)
    assert {key[2]: n for key, n in found.items() if key[1::2] == ("all", "new")} == {"all": 3, **expected}


def test_a_row_that_is_in_a_register_twice_counts_once():
    rows = made_up_register(1, 30)
    assert counts_of([*rows, *rows[1:4]]) == counts_of(rows)


def test_where_gives_that_part_of_the_whole():
    rows = made_up_log(3)
    part = totals(counts_of(rows, "year", "method=DMPA"), "users")
    assert part == totals(counts_of(rows, "year"), "users", "DMPA")


def test_registers_add_up():
    logs = {name: made_up_log(seed, 60) for seed, name in enumerate("ab")}
    both = activity_of({name: read_rows(rows, strict="no") for name, rows in logs.items()})
    expected = reckoning.activity(logs["a"]) + reckoning.activity(logs["b"])
    assert {tuple(row[:4]): row[4] for row in both.rows() if row[4]} == pytest.approx(expected)


def test_a_name_typed_as_a_method_is_withheld():
    rows = made_up_register(1, 30)
    rows[1][2] = "Madeup Person"
    assert {key[1] for key in counts_of(rows)} == {"all", "(withheld)", *reckoning.METHODS}


@pytest.mark.parametrize(
    ("word", "factor"),
    [
        *[
            ("Copper T", 4.6),
            ("Mirena", 4.8),
            ("LNG IUD", 4.8),
            ("Implanon", 2.5),
            ("Jadelle", 3.8),
            ("Levoplant", 2.5),
        ],
        *[
            ("Implant 4 years", 3.2),
            ("COC", 1 / 15),
            ("POP", 1 / 12),
            ("Sayana Press", 1 / 4),
            ("Vasectomy", 10),
        ],
        *[("Withdrawal", None), (None, None)],
    ],
)
def test_the_published_factors(word, factor):
    assert factor_of(word, Settings()) == factor
