"""Who is out of sight, and the range that they allow. Nobody leaves before month 13 unless a test says so."""

import json
from datetime import date, timedelta
from math import isnan
from random import Random

import pytest
from click.testing import CliRunner

from tests.registers import HEADINGS
from tests.said import refused
from tests.study import made_up
from xl_usefx import read_rows
from xl_usefx.cli import usefx
from xl_usefx.functions import CHECKDATA, CONTINUATION, CONTINUATION_RANGE
from xl_usefx.study.sight import sight_of
from xl_usefx.study.sight_words import how_many

START, MONTH_4, CUTOFF = date(2022, 1, 10), date(2022, 4, 20), date(2023, 12, 31)


def clinic(unseen, never=0, method="IUD", women=100):
    """A fifth stop in month 4. So many are last seen then, and so many never come back."""
    fates = [(MONTH_4, MONTH_4, "pain")] * (women // 5) + [(MONTH_4, None, None)] * unseen
    fates += [(None, None, None)] * never
    fates += [(CUTOFF, None, None)] * (women - len(fates))
    return [HEADINGS, *([f"w{n}", method, START, *fate] for n, fate in enumerate(fates))]


def test_the_two_ends_by_hand():
    rows = clinic(unseen=30, never=10)
    assert CONTINUATION_RANGE(rows) == [pytest.approx([40, 80])]
    assert CONTINUATION(rows) == pytest.approx(100 * (1 - 20 / 75))
    assert CONTINUATION_RANGE(rows, [[3, 12]]) == [pytest.approx([90, 100]), pytest.approx([40, 80])]
    assert CONTINUATION_RANGE(rows, settings="out_of_sight=21") == [pytest.approx([90 * (1 - 20 / 75), 80])]


@pytest.mark.parametrize(
    ("unseen", "women", "leads"),
    [
        (0, 100, False),
        (5, 100, False),
        (6, 100, False),
        (30, 100, True),
        (500, 10_000, False),
        (501, 10_000, True),
    ],
)
def test_the_range_leads_where_over_5_in_100_are_out_of_sight_and_it_passes_the_limits(unseen, women, leads):
    sight = sight_of(read_rows(clinic(unseen, women=women)))
    found = sight.range_at(12)
    assert (sight.women, found.leads) == (unseen, leads)
    ends = (found.lowest, found.highest) if leads else (found.counted, found.counted)
    assert found.interval == (ends[0].lower, ends[1].upper)


def test_a_filter_and_a_group_choose_among_those_never_followed_too():
    rows = clinic(0, never=10) + clinic(0, never=30, method="Pill")[1:]
    rows = [row[1:] for row in rows]
    assert CONTINUATION_RANGE(rows, where="method=Pill") == [pytest.approx([50, 80])]
    sights = [sight_of(group) for group in read_rows(rows).by("method").values()]
    assert [sight.women for sight in sights] == [10, 30]


def test_a_woman_seen_past_a_month_is_not_out_of_sight_for_it():
    sight = sight_of(read_rows(clinic(unseen=30, never=4)))
    assert [sight.women_before(month) for month in (3, 4, 12)] == [4, 34, 34]
    assert [sight.range_at(month).leads for month in (3, 4)] == [False, True]
    assert how_many(sight, 3).facts["n"] == 4


def test_with_no_dates_last_seen_the_figure_is_the_highest():
    rows = [row[:3] + row[4:] for row in clinic(30)]
    ((lowest, highest),) = CONTINUATION_RANGE(rows, settings=f"cutoff={CUTOFF}")
    assert (isnan(lowest), highest) == (True, pytest.approx(80))
    assert sight_of(read_rows(rows, cutoff=CUTOFF)).range_at(12).interval[0] == 0


@pytest.mark.parametrize(
    ("seen", "appointment", "out"),
    [
        (date(2023, 1, 5), date(2024, 1, 5), False),  # a yearly check
        (date(2023, 9, 1), CUTOFF - timedelta(28), False),
        (date(2023, 9, 1), CUTOFF - timedelta(29), True),
        (date(2023, 9, 1), date(2023, 8, 1), False),  # she has come since
        (date(2023, 6, 30), "when needed", False),
        (date(2023, 6, 29), None, True),
    ],
)
def test_an_appointment_comes_before_the_six_months(seen, appointment, out):
    rows = [
        [*HEADINGS, "Next appointment"],
        *clinic(0)[1:],
        ["x", "IUD", START, seen, None, None, appointment],
    ]
    assert sight_of(read_rows(rows)).women == out


def test_in_a_log_supplies_end_and_a_device_was_last_seen():
    rows = [["id", "visit date", "method"]]
    rows += [[n, START + timedelta(91 * k), "DMPA"] for n in range(10) for k in range(2 if n < 3 else 8)]
    rows += [[n, day, "IUD"] for n in range(10, 20) for day in (START, MONTH_4 if n < 14 else CUTOFF)]
    rows += [[20, START, "Tubal ligation"]]
    for method, ends in (("DMPA", [70, 100]), ("IUD", [60, 100]), ("Tubal ligation", [100, 100])):
        for overdue in ("stopped", "lost"):
            assert CONTINUATION_RANGE(rows, 12, f"method={method}", f"overdue={overdue}") == [
                pytest.approx(ends)
            ]
    sight = sight_of(read_rows(rows))
    assert set(map(date.fromordinal, sight.since[sight.out])) == {MONTH_4, START + timedelta(182)}


def test_months_with_no_dates_have_no_range():
    with refused("range-needs-dates"):
        CONTINUATION_RANGE([["month", "status"], [3, "user"]])


@pytest.mark.parametrize("seed", range(10))
def test_the_rate_lies_within_the_range(seed):
    chance, rows = Random(seed), [HEADINGS]
    for n in range(80):
        start = START + timedelta(chance.randrange(300))
        seen = start + timedelta(chance.randrange(600))
        rows.append([n, "IUD", start, seen, *chance.choice([(None, None), (None, "moved"), (seen, "pain")])])
    for month in (1, 6, 12):
        ((lowest, highest),) = CONTINUATION_RANGE(rows, month)
        assert lowest - 1e-9 <= CONTINUATION(rows, month) <= highest + 1e-9


def test_checkdata_and_the_command_tell_of_it(tmp_path):
    (line,) = (row[4] for row in CHECKDATA(clinic(30, 10)) if row[0] == "Out of sight")
    assert "40 women (40%)" in line
    assert "40.0 per 100 if they all stopped, and 80.0 if" in line

    def rates(rows, *flags):
        path = tmp_path / "made-up.csv"
        path.write_text("\n".join(",".join(str(cell or "") for cell in row) for row in rows))
        return CliRunner().invoke(usefx, ["rates", str(path), *flags])

    assert "started, about 7" in rates(clinic(30, 10)).stdout
    assert "40.0 per 100 if they all stopped" in rates(clinic(30, 10), "--format", "csv").stderr
    (found,) = json.loads(rates(clinic(30, 10), "--format", "json").stdout)["ranges"]
    assert (found["lowest"], found["out_of_sight"], found["matters"]) == (pytest.approx(40), 40, True)
    assert "sight" not in rates(clinic(2)).output


def test_the_share_is_of_women_or_of_their_sampling_weights():
    women = [["IUD", START, MONTH_4, None, None, 3], *[["IUD", START, CUTOFF, None, None, 1]] * 3]
    for weights in ("sampling", "repeats"):
        sight = sight_of(made_up.register(*women, more=["Weight"], settings=f"weights={weights}"))
        assert (sight.women, sight.share, sight.share_before(3)) == (
            1 if weights == "sampling" else 3,
            0.5,
            0,
        )
    twice = [
        HEADINGS,
        ["a", "IUD", START, START, START, "pain"],
        ["a", "Pill", START, MONTH_4],
        ["b", "IUD", START, CUTOFF],
    ]
    assert sight_of(made_up.read(twice)).share == 0.5


def test_with_no_dates_last_seen_every_user_is_out_of_sight_since_her_start():
    rows = [["id", "start", "stop", "reason"], [1, START], [2, made_up.ago(3)], [3, START, MONTH_4, "pain"]]
    sight = sight_of(made_up.read(rows))
    assert (sight.blind, sight.out.tolist(), sight.lowest_months.tolist()) == (
        True,
        [True, True, False],
        [1, 1, 1],
    )
    assert made_up.days(sight.since) == [START, made_up.ago(3), MONTH_4]
    assert [sight.range_at(month).leads for month in (12, 60)] == [True, False]
    lowest = sight.range_at(12).lowest
    assert (lowest.entering, lowest.events, lowest.resting_on) == (0, 0, 0)
    assert not sight_of(made_up.read([rows[0], rows[3]])).range_at(2).leads


def test_the_months_of_the_two_ends_in_a_log():
    visits = [
        [1, START, "IUD"],
        [1, MONTH_4, "IUD"],
        [2, START, "Implant"],
        [3, START, "DMPA"],
        [4, CUTOFF, "DMPA"],
    ]
    sight = sight_of(made_up.log(*visits, settings="cover.iud=300"))
    assert sight.lowest_months.tolist() == [4, 1, 4, 1]
    assert sight.highest_months.tolist() == [10, 24, 24, 1]
    assert not sight.range_at(60).leads


@pytest.mark.parametrize(("grace", "late", "out"), [(60, 60, False), (60, 61, True), (10, 11, True)])
def test_in_a_log_she_may_be_as_late_as_her_grace(grace, late, out):
    study = made_up.log(
        [1, made_up.ago(91 + late), "DMPA"], [2, CUTOFF, "DMPA"], settings=f"grace.dmpa={grace}"
    )
    assert sight_of(study).out.tolist() == [out, False]


def test_after_a_switch_her_last_appointment_counts():
    rows = [[*HEADINGS, "Next appointment"], ["a", "Pill", START, MONTH_4, MONTH_4, "pain", MONTH_4]]
    rows += [["a", "IUD", MONTH_4, date(2023, 1, 5), None, None, date(2024, 1, 5)]]
    assert sight_of(made_up.read(rows, settings="analysis=use-all")).women == 0


def test_an_appointment_on_the_day_that_she_was_seen_has_been_kept():
    seen = made_up.ago(60)
    assert (
        sight_of(made_up.register(["IUD", START, seen, None, None, seen], more=["Next appointment"])).women
        == 0
    )
