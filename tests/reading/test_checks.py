"""The checks that need no words. Each stands on its own made-up fault, in a language that we do not know."""

from dataclasses import replace
from datetime import date, timedelta
from random import Random

import pytest

from tests.said import saying
from xl_usefx import UsefxError, read_rows
from xl_usefx.reading.grid.cells import grid_of
from xl_usefx.reading.plan.advice import advice_for
from xl_usefx.study.sources import examine_books

FIRST = date(2021, 1, 4)
REGISTER, LOG = ["ID", "Method", "Start", "Stop", "Reason"], ["ID", "Visit date", "Method"]


def register(start=lambda n, day: day, stops=True, seed=1):
    chance, rows = Random(seed), []
    for n in range(120):
        day = start(n, FIRST + timedelta(chance.randrange(900)))
        stop = day + timedelta(chance.randrange(20, 400)) if stops and n % 3 == 0 else None
        rows.append([n + 1, "IUD", day, stop, stop and "Side effects"])
    return [REGISTER, *rows]


def log(every=91, method="DMPA"):
    visits = [
        [woman, FIRST + timedelta(6 * woman + every * visit), method]
        for woman in range(30)
        for visit in range(6)
    ]
    return [LOG, *sorted(visits, key=lambda row: row[1])]


def two_ages():
    heading, *rows = log()
    return [
        [*heading, "Umri"],
        *([*row, 18 + row[0] % 20 + 12 * (row[0] < 2 and row[1].year > 2021)] for row in rows),
    ]


def numbered_as(written):
    heading, *rows = log()
    return [heading, *([written(woman + 1, day), day, method] for woman, day, method in rows)]


def a_year_out():
    """Another date is out of order and fits no year, so the year is not simply corrected."""
    rows = log()
    rows[90][1] -= timedelta(365)
    rows[140][1] -= timedelta(150)
    return rows


def first_header_damaged():
    heading, *rows = register()
    return [["ID", "Method", "Start", "Zzz", "Reason"], *rows[:20], heading, *rows[20:]]


def with_quantity(quantity):
    heading, *rows = log()
    return [[*heading, "Quantity"], *([*row, quantity] for row in rows)]


def on_the_first():
    """Every 96 days is in time, but it sometimes spans four first days of a month."""
    heading, *rows = log(every=96)
    return [heading, *([woman, day.replace(day=1), method] for woman, day, method in rows)]


FAULTS = {
    "return-with-doses": with_quantity(3),
    "visits-on-one-day": on_the_first(),
    "a-year-out-of-order": a_year_out(),
    "dates-above-header": first_header_damaged(),
    "numbers-with-endings": numbered_as(lambda woman, day: f"{woman}/{day:%y}"),
    "nobody-stops": register(stops=False),
    "heap-of-starts": register(lambda n, day: date(2022, 1, 1) if n < 30 else day),
    "days-never-pass-12": register(lambda n, day: day.replace(day=day.day % 12 + 1) if n > 80 else day),
    "return-after-cover": log(every=110, method="Pill"),
    "two-ages": two_ages(),
}


def standing(rows, settings=None):
    return read_rows(rows, settings, strict=False).reading.standing


@pytest.mark.parametrize("code", FAULTS)
def test_a_check_stands_until_it_is_answered_and_stops_a_strict_reading(code):
    (problem,) = standing(FAULTS[code])
    assert problem.fault.code == code
    with pytest.raises(UsefxError):
        read_rows(FAULTS[code])
    for option in problem.options:
        assert option.asserts
        assert not read_rows(FAULTS[code], advice_for(option.settings)).reading.standing


def test_the_cover_that_is_offered_is_the_usual_gap():
    (problem,) = standing(FAULTS["return-after-cover"])
    assert problem.options[1].settings == {"cover.pill": "37"}


@pytest.mark.parametrize("seed", range(10))
def test_nothing_stands_against_a_sound_register(seed):
    assert standing(register(seed=seed)) == standing(log()) == ()


@pytest.mark.parametrize(("wrong", "points"), [(1, None), (6, 3)])
def test_rows_that_are_left_out_are_named_first_if_they_could_move_the_figure(wrong, points):
    rows = register()
    for row in rows[2 : 2 + 3 * wrong : 3]:
        row[2] = "soon"
    found = [(each.fault.code, round(each.fault.facts["points"])) for each in standing(rows)]
    assert found == ([("left-out-could-move", points)] if points else [])


@pytest.mark.parametrize(("above", "stands"), [([], True), ([["Siku", "Zamu", "Nani"]], False)])
def test_a_sheet_of_dates_with_no_headings_is_not_passed_over_in_silence(above, stands):
    other = [*above, *([FIRST + timedelta(9 * n), "Kitanzi", f"K{n}"] for n in range(12))]
    book = [
        replace(grid_of(rows), file="a.xlsx", sheet=name) for name, rows in (("A", register()), ("B", other))
    ]

    def codes(given):
        return [each.fault.code for each in examine_books([book], given).reading.standing]

    assert codes({}) == ["sheet-of-dates"] * stands
    assert codes({"sheet": "A"}) == codes({"confirm.sheets": "yes"}) == []


@pytest.mark.parametrize("ending", ["R", "*"])
def test_a_mark_after_her_number_at_some_visits_is_noticed(ending):
    rows = numbered_as(lambda woman, day: f"{woman}{ending}" if day.year > 2021 else woman)
    assert [each.fault.code for each in standing(rows)] == ["numbers-with-endings"]


def test_women_who_share_the_start_of_a_number_are_not_doubted():
    assert standing(numbered_as(lambda woman, _: f"{woman % 15}{'AB'[woman > 15]}")) == ()


def test_the_dates_of_a_title_are_not_taken_for_rows_above_the_header():
    title = [["Clinic", name, FIRST] for name in ("From", "To")]
    assert standing([*title, *register()]) == ()


def months_of_use(rows, settings=None):
    return sorted(read_rows(rows, settings).episodes.month.tolist())


@pytest.mark.parametrize(
    ("code", "as_kept"), [("return-with-doses", log()), ("visits-on-one-day", log(every=96))]
)
def test_the_other_answer_gives_each_woman_her_own_use(code, as_kept):
    (problem,) = standing(FAULTS[code])
    ours = months_of_use(FAULTS[code], advice_for(problem.options[1].settings))
    assert ours == pytest.approx(months_of_use(as_kept), abs=2)  # a month at each end


def warnings_of(rows, settings=None):
    return {text.code: text for text in read_rows(rows, settings).reading.warnings}


def test_revisits_under_new_numbers_are_warned_of_but_not_those_of_old_clients():
    heading, *rows = log()

    def typed(mistaken):
        first = {}
        for woman, day, method in rows:
            kind = "New" if first.setdefault(woman, day) == day else "Revisit"
            yield [woman + 100 * mistaken((day - first[woman]).days), day, method, kind]

    heading = [*heading, "Client type"]
    assert warnings_of([heading, *typed(lambda days: days == 273)])["revisits-of-nobody"].facts["women"] == 30
    early = [[200 + n, FIRST + timedelta(n), "DMPA", "Revisit"] for n in range(20)]
    assert "revisits-of-nobody" not in warnings_of([heading, *early, *typed(lambda _: False)])


def test_a_lone_late_visit_in_a_small_log_is_warned_of():
    rows = [LOG, *(row for row in log()[1:] if row[0] < 4)]
    last = rows[-1][1]
    assert "lone-last-visits" not in warnings_of(rows)
    rows.append([99, last + timedelta(800), "DMPA"])
    assert warnings_of(rows)["lone-last-visits"] == saying(advising=f"cutoff={last}")
    assert "lone-last-visits" not in warnings_of(rows, f"cutoff={last}")


def test_women_who_took_no_method_are_warned_of_and_can_be_left_out():
    rows = register()
    rows += [[500 + n, ("None", "No method")[n % 2], *rows[2 + 3 * n][2:]] for n in range(8)]
    warning = warnings_of(rows)["rows-with-no-method"]
    assert warning.facts["women"] == 8
    assert len(read_rows(rows).where(str(warning.facts["clause"])).chosen) == 120


def test_rows_that_are_pasted_twice_with_no_numbers_are_warned_of():
    heading, *rows = (row[1:] for row in register())
    assert "rows-twice" not in warnings_of([heading, *rows])
    assert warnings_of([heading, *rows, *rows[:60]])["rows-twice"].facts["women"] == 20


def test_numbers_that_only_count_the_lines_of_a_log_are_warned_of():
    heading, *rows = log()
    rows = [[woman, day, ("DMPA", "Pill")[woman % 2]] for woman, day, _ in rows]
    assert "numbers-of-many-women" not in warnings_of([heading, *rows])
    lines = ([1 + line % 11, *row[1:]] for line, row in enumerate(rows))
    assert "numbers-of-many-women" in warnings_of([heading, *lines], "strict=no")


def test_an_injectable_that_is_given_every_two_months_is_warned_of():
    early = saying("return-early", advising="cover.dmpa=60")
    assert early in read_rows(log(every=60, method="Injectable")).reading.warnings
    for rows in (log(every=60, method="NET-EN"), log(every=77)):
        assert saying("return-early") not in read_rows(rows).reading.warnings
