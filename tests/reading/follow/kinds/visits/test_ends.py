from dataclasses import replace

import pytest

from tests.reading.follow.planned import day, days, fates, ledger_for, log, warnings
from tests.said import saying
from xl_usefx.reading.follow.kinds.visits.ends import read_ends
from xl_usefx.reading.follow.kinds.visits.rows import read_rows
from xl_usefx.reading.grid.cells import grid_of


def sheet(when, clinic=None, method="DMPA", file="", first_id=1):
    rows = ([day(each), number, method, clinic] for number, each in enumerate(when, first_id))
    return replace(grid_of([["visit_date", "id", "method", "clinic" if clinic else None], *rows]), file=file)


def ends(*sheets, settings=""):
    """The cutoff, and the last day of each sheet's first row."""
    ledger = ledger_for("visits", *sheets, settings=settings)
    cutoff, by_row = read_ends(ledger, read_rows(ledger))
    return ledger, days([cutoff.toordinal(), *by_row[ledger.pool.bounds[:-1]]])


@pytest.mark.parametrize(
    ("when", "last", "early"),
    [
        (range(10), 24, True),
        (range(10), 23, False),  # two weeks
        (range(1, 10), 99, False),  # too few visits to tell
        ([0] * 9 + [17], 37, True),  # 9 in 18 days, so 10 were expected in 20
        ([0] * 9 + [17], 36, False),
        ([-999] + [0] * 29 + [57], 77, True),  # only the last 30 count
        ([-999] + [0] * 28 + [57], 77, False),
    ],
)
def test_a_clinic_whose_visits_end_early(when, last, early):
    ledger, found = ends(sheet(when, "A"), sheet([last], "B", first_id=99))
    assert found == [last, when[-1] if early else last, last]
    assert warnings(ledger) == [saying("places-end-early", name="A", day=day(when[-1]))] * early


def test_settings_about_the_end():
    sheets = sheet(range(10), "A"), sheet([99], "B", first_id=99)
    assert ends(*sheets, settings="ends=shared")[1] == [99] * 3
    assert ends(*sheets, settings="cutoff=2022-01-11")[1] == [10, 9, 10]
    ledger, found = ends(*sheets, settings="cutoff=2022-01-10")
    assert (found, ledger.problems, warnings(ledger)) == ([9] * 3, [], [])
    assert ends(log("- IUD r=user"), settings="cutoff=2022-01-10")[1] == [9, 9]


@pytest.mark.parametrize(
    ("later", "first_id", "early"),
    [([9], 99, False), ([100], 99, False), ([101], 99, True), ([8], 99, True), ([8], 1, False)],
)
def test_files_that_share_women_or_follow_one_another_are_one_clinic_s(later, first_id, early):
    ledger, found = ends(sheet(range(10), file="a"), sheet([*later, 300], file="b", first_id=first_id))
    assert (found[1], warnings(ledger)) == (9 if early else 300, [saying(name="a")] * early)


def test_a_row_with_no_clinic_has_that_of_her_other_rows():
    ledger, found = ends(
        sheet(range(10), "A"), sheet([5]), sheet([5], first_id=50), sheet([99], "B", first_id=99)
    )
    assert (found, warnings(ledger)) == ([99, 9, 9, 99, 99], [saying(name="A")])


@pytest.mark.parametrize(
    ("when", "strays"),
    [
        ([*range(49), 63], 1),
        ([*range(49), 62], 0),
        ([*range(48), 99], 0),  # a small log
        ([*range(47), *[78] * 3], 3),  # 30 visits of 30 days, so 29.97 would be 31 days' worth
        ([*range(47), *[77] * 3], 0),
        ([*range(47), *[200] * 4], 0),
        ([*[0] * 796, *[200] * 4], 4),  # one in 200
        ([-20, *range(49), 89], 1),
        ([-20, *range(49), 88], 0),  # no more than twice its longest pause
        ([-400, -319, *range(-318, 49), 70], 1),  # that pause was over a year ago
        ([-400, -318, *range(-317, 49), 70], 0),
    ],
)
def test_a_few_dates_long_after_the_rest(when, strays):
    ledger, found = ends(sheet(when, method="IUD"))
    assert (fates(ledger).count("left-out"), found[0]) == (strays, when[-1 - strays])
    assert all(each.remedy == saying(advising=f"cutoff={day(when[-1])}") for each in ledger.problems)


def test_a_stray_is_reported_in_its_own_column():
    text = log(
        ";".join(f"{each} IUD id={each}" for each in range(50)) + "; 9 IUD stop=@300; 301 IUD stop=@301"
    )
    assert [(each.column, *each.rows) for each in ends(text)[0].problems] == [
        ("visit_date", 53),
        ("stop", 52),
    ]


def busy(*starts, length=25):
    return [start + each for start in starts for each in range(length)]


@pytest.mark.parametrize(
    ("when", "hole"),
    [
        (busy(0, 52), (25, 51)),
        (busy(0, 51), None),  # under four weeks
        (busy(0, 52)[:-1], None),
        (busy(0, 100, 170, 240, 302), (25, 99)),
        (busy(0, 100, 170, 240, 303), None),  # a fourth pause over half as long
        ([*range(10), *range(100, 140)], (10, 99)),
        ([*range(9), *range(100, 141)], None),
        ([*range(40), *range(100, 110)], (40, 99)),
        ([*range(41), *range(100, 109)], None),
    ],
)
def test_a_time_with_no_visits(when, hole):
    expected = [saying("log-has-holes", first=day(hole[0]), last=day(hole[1]))] if hole else []
    assert warnings(ends(sheet(when))[0]) == expected


def test_a_hole_matters_only_for_supplies_and_is_named_among_several_clinics():
    assert warnings(ends(sheet(busy(0, 52), method="IUD"))[0]) == []
    assert '"A"' not in warnings(ends(sheet(busy(0, 52), "A"))[0])[0]
    assert '"A"' in warnings(ends(sheet([76], "B", first_id=99), sheet(busy(0, 52), "A"))[0])[0]


def test_rows_that_are_left_out_still_show_how_far_the_log_goes():
    assert ends(log("0 IUD; 9 Zorvex; 20 IUD r=not_contacted; - IUD r=user"))[1] == [9, 9]


def test_six_places_are_named():
    early = [sheet(range(10), clinic, first_id=20 * number) for number, clinic in enumerate("ABCDEFGH", 1)]
    assert warnings(ends(*early, sheet([99], "Z"))[0]) == [saying("places-end-early", rest=2)]
    holed = [sheet(busy(0, 52), clinic, first_id=99 * number) for number, clinic in enumerate("ABCDEFG", 1)]
    assert warnings(ends(*holed)[0]) == [saying("log-has-holes", rest=1)]


def test_a_file_that_ends_early_is_named():
    ledger, _ = ends(
        sheet([0, 300], file="a"),
        sheet(range(10), file="b", first_id=9),
        sheet([2, 300], file="c", first_id=99),
    )
    assert warnings(ledger) == [saying(name="b")]
