"""Dates in parts, under titles, counted from other days, and in a column for each month."""

from datetime import date, timedelta
from itertools import groupby

import pytest

from tests.reading.layouts.kept import CUTOFF, HEADINGS, RIGHT, WOMEN, figure, found, laid_out, rows, sheet

SPANISH = ["ene", "feb", "mar", "abr", "may", "jun", "jul", "ago", "sep", "oct", "nov", "dic"]


def parts(day):
    return [day.day, day.month, day.year] if day else [None] * 3


@pytest.mark.parametrize(
    ("headings", "written"),
    [
        (["Day", "Month", "Year"], parts),
        (["Año", "Mes", "Día"], lambda day: [day.year, SPANISH[day.month - 1], day.day]),
        (["start_dd", "start_mm", "start_yy"], lambda day: [f"{day:%d}", f"{day:%m}", f"{day:%y}"]),
        (["Jour de pose", "Mois de pose", "Année de pose"], parts),
    ],
)
def test_a_start_in_three_columns(headings, written):
    cells = [["ID", *headings, *HEADINGS[3:]], *([w.id, *written(w.start), w.stop, w.reason] for w in WOMEN)]
    assert (found(cells), figure(cells)) == (["date_parts"], RIGHT)


def test_two_dates_in_parts_under_a_header_of_two_rows():
    cells = [
        ["Client No.", "Date of insertion", None, None, "Date of removal", None, None, "Reason"],
        [None, "DD", "MM", "YYYY", "DD", "MM", "YYYY"],
        *([w.id, *parts(w.start), *parts(w.stop), w.reason] for w in WOMEN),
    ]
    assert (found(cells), figure(cells)) == (["date_parts"], RIGHT)


@pytest.mark.parametrize("mark", [None, '"'])
def test_a_month_and_year_that_are_written_once(mark):
    cells = [["ID", "Day", "Month", "Year", *HEADINGS[3:]]]
    for _, women in groupby(WOMEN, lambda woman: parts(woman.start)[1:]):
        for place, w in enumerate(women):
            cells.append(
                [w.id, w.start.day, *([mark] * 2 if place else parts(w.start)[1:]), w.stop, w.reason]
            )
    assert figure(cells) == RIGHT


def test_parts_of_another_date_are_left_alone():
    for headings in (["Day", "Month", "Year"], ["Birth day", "Birth month", "Birth year"]):
        assert found([HEADINGS + headings, *(row + parts(row[2]) for row in rows())]) == []
    assert found([["Month", "Year", "Status"], *([w.months % 12 + 1, 2022, w.reason] for w in WOMEN)]) == []


def test_a_day_that_does_not_exist_is_not_made_into_one():
    (grid,), _ = laid_out([["Day", "Month", "Year", *HEADINGS[3:]], [31, 2, 2022], [3, 2, 2022]])
    assert [grid.row(1)[0], grid.row(2)[0]] == ["2022-02-31", "2022-02-03"]


def by_month():
    return [(month, list(women)) for month, women in groupby(WOMEN, lambda w: w.start.replace(day=1))]


@pytest.mark.parametrize("title", ["{:%B %Y}", "Month: {:%b}, year: {:%Y}", "{:%b-%y}", "{:%m/%Y}"])
@pytest.mark.parametrize("heading", ["Date started", "Day"])
def test_the_day_alone_under_the_title_of_a_month(title, heading):
    cells = [[*HEADINGS[:2], heading, *HEADINGS[3:]]]
    for month, women in by_month():
        cells += [[title.format(month, month)], *([*w[:2], w.start.day, *w[3:5]] for w in women)]
    assert (found(cells), figure(cells)) == (["date_title"], RIGHT)


def test_the_day_alone_on_a_sheet_for_each_month():
    sheets = [
        sheet(
            [HEADINGS, *([*w[:2], w.start.day, *w[3:5]] for w in women)],
            f"{SPANISH[month.month - 1]} {month:%Y}",
        )
        for month, women in by_month()
    ]
    assert figure(*sheets) == RIGHT


@pytest.mark.parametrize("form", ["{:%d/%m}", "{:%d-%b}", "{:%B %d}", "{:%d.%m.}"])
def test_no_year_on_a_sheet_that_is_named_for_its_year(form):
    def written(day, year):
        return form.format(day) if day and day.year == year else day

    sheets = [
        sheet(
            [HEADINGS, *([*w[:2], written(w.start, year), written(w.stop, year), w.reason] for w in women)],
            f"FP {year}",
        )
        for year, women in groupby(WOMEN, lambda woman: woman.start.year)
    ]
    assert figure(*sheets) == RIGHT


def test_stops_that_never_have_a_year_are_in_doubt():
    cells = [
        HEADINGS,
        *([*w[:2], f"{w.start:%d %b}", w.stop and f"{w.stop:%d %b}", w.reason] for w in WOMEN[:20]),
    ]
    assert found(sheet(cells, "2022")) == ["date_title?"]
    assert found(sheet(cells, "2022-23")) == found(sheet(cells, "Sheet1")) == []


@pytest.mark.parametrize(
    ("origin", "per_day", "hours"),
    [
        (date(1970, 1, 1), 86_400_000, 9),
        (date(1970, 1, 1), 86_400_000, -3),
        (date(1970, 1, 1), 86_400, 0),
        (date(1970, 1, 1), 1, 0),
        (date(1960, 1, 1), 1, 0),
        (date(1960, 1, 1), 86_400_000, 0),
        (date(1582, 10, 14), 86_400, 0),
    ],
)
def test_dates_that_are_counted_from_another_day(origin, per_day, hours):
    def count(day):
        return day and (day - origin).days * per_day + hours * per_day // 24

    cells = [HEADINGS, *([*w[:2], count(w.start), count(w.stop), w.reason] for w in WOMEN)]
    assert found(cells) == ["epoch"]
    assert [laid_out(cells)[0][0].row(woman.id)[2:4] for woman in WOMEN] == [[w.start, w.stop] for w in WOMEN]


def test_a_spreadsheet_s_own_numbers_are_left_alone():
    for years, cutoff in ((0, CUTOFF), (60, "cutoff=1965-01-01"), (60, "")):
        zero = date(1899 + years, 12, 30)
        assert found([HEADINGS, *([*w[:2], (w.start - zero).days] for w in WOMEN)], settings=cutoff) == []
    assert found([HEADINGS, *([*w[:2], int(f"{w.start:%Y%m%d}")] for w in WOMEN)]) == []


MONTHS = [date(year, month, 1) for year in (2022, 2023, 2024) for month in range(1, 13)]


def injections(woman):
    """Three cover her for 9 months; or she never stops coming."""
    first = woman.start.replace(day=min(woman.start.day, 25))
    days = [first + timedelta(91 * dose) for dose in range(3 if woman.months <= 12 else 13)]
    return {day.replace(day=1): day for day in days}


@pytest.mark.parametrize(
    "header",
    [
        [MONTHS],
        [[f"{month:%b-%y}" for month in MONTHS]],
        [[f"{month:%Y-%m}" for month in MONTHS]],
        [
            [month.year if month.month == 1 else None for month in MONTHS],
            [SPANISH[m.month - 1] for m in MONTHS],
        ],
    ],
)
@pytest.mark.parametrize("written", [lambda day: day, lambda day: day.day, lambda _: "x", lambda _: "Depo"])
def test_a_column_for_each_month(header, written):
    cells = [[None] * 2 + row for row in header]
    cells[-1][:2] = "Client No.", "Method"
    for woman in WOMEN:
        hers = injections(woman)
        cells.append(
            [woman.id, "Depo", *(written(hers[month]) if month in hers else None for month in MONTHS)]
        )
    assert (found(cells), figure(cells)) == (["month_columns"], RIGHT)


def test_packs_of_pills_under_each_month():
    cells = [["Client No.", "Method", "Date started", *MONTHS]]
    for woman in WOMEN:
        months = [month for month in MONTHS if month >= woman.start.replace(day=1)][::3]
        hers = months[:3] if woman.months <= 12 else months
        cells.append([woman.id, "Pills", woman.start, *(3 if month in hers else None for month in MONTHS)])
    assert figure(cells) == RIGHT


def test_a_summary_by_month_is_no_log():
    assert found([["Method", *MONTHS], ["IUD", *range(36)], ["Pill", *range(36)]]) == []


def test_days_and_months_that_run_into_another_year_are_not_completed():
    cells = [HEADINGS, *([*w[:2], f"{w.start:%d/%m}", *w[3:5]] for w in WOMEN)]
    assert found(sheet(cells, "2022")) == []


def test_a_month_and_year_is_not_taken_for_a_month_and_day():
    assert found(sheet([HEADINGS, *([*w[:2], f"{w.start:%b %y}", *w[3:5]] for w in WOMEN)], "2022")) == []


@pytest.mark.parametrize("title", ["Printed 30 June 2024", "Printed on 30/06/2024", "As of June 30, 2024"])
def test_the_day_of_printing_is_no_title(title):
    (grid,), _ = laid_out(sheet([[title], HEADINGS, [1, "IUD", 5], [2, "IUD", 7]], "Mar22"))
    assert grid.row(2)[2] == "2022-03-05"


def test_a_header_that_is_repeated_is_rewritten_too():
    header = ["Client No.", "Method", *(f"{month:%b %Y}" for month in MONTHS)]
    women = [[w.id, "Depo", *map(injections(w).get, MONTHS)] for w in WOMEN]
    assert figure([header, *women[:20], header, *women[20:]]) == RIGHT


def test_dates_in_parts_in_tables_side_by_side():
    header = ["ID", "Start day", "Start month", "Start year", *HEADINGS[3:]]
    women = [[w.id, *parts(w.start), w.stop, w.reason] for w in WOMEN]
    assert (
        figure([header * 2, *(left + right for left, right in zip(women[:20], women[20:], strict=True))])
        == RIGHT
    )
