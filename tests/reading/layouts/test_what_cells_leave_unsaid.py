"""Ditto marks and blanks, placeholders, stops in remarks, void rows, swapped days and wrong years."""

from datetime import date, timedelta

import pytest

from tests.reading.layouts.kept import (
    CUTOFF,
    HEADINGS,
    RIGHT,
    WOMEN,
    cells_of,
    figure,
    found,
    laid_out,
    rows,
    sheet,
)

LOG = ["Visit date", "Client No.", "Name", "Method"]


def visits(by_woman=False):
    """Those who stop within a year have three doses, or three lots of pills."""
    entries = [
        [day, woman.id, f"Woman {woman.id}", "Depo" if woman.id % 3 else "Pills"]
        for woman in WOMEN
        for dose in range(3 if woman.months <= 12 else 14)
        if (day := woman.start + timedelta(84 * dose)).year < 2025
    ]
    return entries if by_woman else sorted(entries)


def plain(cells, settings=CUTOFF):
    return cells_of(laid_out(cells, settings=settings)[0][0])


def unsaid(entries, mark, *columns):
    return [
        [
            mark if index in columns and above and cell == above[index] else cell
            for index, cell in enumerate(row)
        ]
        for above, row in zip([None, *entries], entries, strict=False)
    ]


def test_a_plain_log_has_no_layout():
    assert found([LOG, *visits()]) == found([LOG, *visits(by_woman=True)]) == []
    assert figure([LOG, *visits()]) == RIGHT


@pytest.mark.parametrize("mark", ['"', "''", ",,", "-do-", "Idem", "〃", '" "', "-//-"])
def test_ditto_marks_in_any_column(mark):
    assert plain([LOG, *unsaid(visits(), mark, 0, 1, 2, 3)]) == [LOG, *visits()]


def test_a_ditto_mark_under_a_blank_is_a_blank_and_passes_over_a_title():
    cells = [HEADINGS, rows()[0], ["Page two"], [2, '"', WOMEN[1].start, None], [3, '"', WOMEN[2].start, '"']]
    assert [row[1:4:2] for row in plain(cells)[3:]] == [[WOMEN[0].method, None]] * 2


@pytest.mark.parametrize("columns", [(1, 2), (1, 2, 3)])
def test_her_number_and_name_on_her_first_row_only(columns):
    assert figure([LOG, *unsaid(visits(by_woman=True), None, *columns)]) == RIGHT


def test_a_forgotten_number_is_not_the_one_above():
    entries = [
        [day, None if row % 4 == 1 else number, *rest] for row, (day, number, *rest) in enumerate(visits())
    ]
    assert found([LOG, *entries]) == []


@pytest.mark.parametrize("column", [0, 3])
def test_a_date_or_method_that_is_written_only_where_it_changes(column):
    mondays = [[day - timedelta(day.weekday()), *rest] for day, *rest in visits()]
    assert plain([LOG, *unsaid(mondays, None, column)]) == [LOG, *mondays]


def test_the_method_at_her_first_visit_only_is_not_given_at_her_stop():
    entries = [[*row[:3], row[3] if row[0] == WOMEN[row[1] - 1].start else None, None] for row in visits()]
    stop = [date(2024, 12, 31), 1, "Woman 1", None, "Side effects"]
    assert plain([[*LOG, "Reason"], *entries, stop])[1:] == [*([*row, None] for row in visits()), stop]


def test_some_blank_methods_are_in_doubt():
    cells = [
        LOG,
        *(
            [*row[:3], None if place > 200 and place % 5 == 0 else row[3]]
            for place, row in enumerate(visits())
        ),
    ]
    (decision,) = laid_out(cells)[1]
    assert (decision.value, bool(decision.unsure)) == ("no", True)
    assert figure(cells, settings=f"{CUTOFF}; layout.blank_method={decision.alternatives[0].value}") == RIGHT


@pytest.mark.parametrize(
    "nothing",
    [
        date(1970, 1, 1),
        "01/01/1970",
        "31/12/1969",
        "00-Jan-00",
        "1960-01-01 00:00",
        "2099-12-31",
        "99/99/9999",
        25569,
    ],
)
def test_a_placeholder_for_no_date(nothing):
    cells = [HEADINGS, *([*w[:3], w.stop or nothing, w.reason] for w in WOMEN)]
    assert (found(cells), figure(cells)) == (["no_date"], RIGHT)


def test_a_new_year_s_day_among_the_others_is_a_date():
    assert found([HEADINGS, *([*w[:3], date(2024, 1, 1), "Pain"] for w in WOMEN)]) == []


def remarked(form, column=5):
    """Every second stop is written only in words."""
    cells = [[*HEADINGS, "Remarks"]]
    for woman in WOMEN:
        cells.append([*woman[:5], None if woman.id % 3 else "Counselled"])
        if woman.stop and woman.id % 2:
            cells[-1][3:5] = None, None
            cells[-1][column] = form.format(day=woman.stop, why=woman.reason, method=woman.method)
    return cells


@pytest.mark.parametrize(
    ("form", "column"),
    [
        ("Removed {day:%d/%m/%Y}, {why}", 5),
        ("D/C {day:%d.%m.%y}", 5),
        ("Retiré le {day:%d/%m/%Y}", 5),
        ("{why} - removed on {day:%d %B %Y}", 5),
        ("{day:%d/%m/%Y} {why}", 3),
        ("{why} ({day})", 3),
        ("{why} {day:%d-%b-%y}", 4),
        ("{method} - removed {day:%d/%m/%Y}", 1),
    ],
)
def test_a_stop_that_is_written_in_words(form, column):
    cells = remarked(form, column)
    assert (found(cells), figure(cells)) == (["stops"], RIGHT)
    assert [row[1] for row in plain(cells)[1:]] == [woman.method for woman in WOMEN]
    if "why" in form:
        assert [row[4] for row in plain(cells)[1:]] == [
            w.reason and (w.reason.lower() if w.id % 2 else w.reason) for w in WOMEN
        ]


def test_a_register_with_stops_only_in_its_remarks():
    cells = [[w.id, w.start, w.stop and f"Removed {w.stop}, {w.reason}"] for w in WOMEN]
    assert figure([["ID", "Date inserted", "Remarks"], *cells]) == RIGHT


@pytest.mark.parametrize("form", ["Ameacha {day:%d/%m/%Y}", "Bleeding {day}", "Removed and reinserted {day}"])
def test_a_date_among_other_words_is_in_doubt(form):
    (decision,) = laid_out(remarked(form))[1]
    assert decision.unsure
    assert (
        figure(remarked(form), settings=f"{CUTOFF}; layout.stops={decision.alternatives[0].value}") == RIGHT
    )


@pytest.mark.parametrize(
    "form",
    [
        "To be removed {day}",
        "Removal due {day}",
        "Wants removal {day}",
        "Next visit {day}",
        "Seen {day}",
        "Old IUD removed 3/1/2021",
    ],
)
def test_a_date_that_is_no_stop(form):
    assert found(remarked(form)) == []


def test_a_reason_in_the_remarks_beside_a_stop_date():
    cells = [[*HEADINGS, "Remarks"], *([*w[:4], None, w.reason or "Pain"] for w in WOMEN)]
    assert [row[4] for row in plain(cells)[1:]] == [woman.reason for woman in WOMEN]


@pytest.mark.parametrize(
    ("remark", "layouts"),
    [
        ("Entered in error", ["void"]),
        ("VOID - duplicate", ["void"]),
        ("Cancelled", ["void?"]),
        ("Removal cancelled", []),
    ],
)
def test_a_row_that_a_remark_makes_void(remark, layouts):
    cells = [[*HEADINGS, "Comments"], *rows(), [99, "IUD", WOMEN[-1].start, None, None, remark]]
    assert found(cells) == layouts
    assert layouts != ["void"] or figure(cells) == RIGHT


def test_visits_that_are_only_booked():
    last = {row[1]: row for row in visits()}.values()
    booked = [
        [day + timedelta(84 * n), *rest, "Scheduled"]
        for day, *rest in last
        for n in (1, 2)
        if day.year < 2024
    ]
    assert figure([[*LOG, "Status"], *([*row, "Attended"] for row in visits()), *booked]) == RIGHT


def by_excel(day, since):
    if not day or day < since:
        return day
    return date(day.year, day.day, day.month) if day.day <= 12 else f"{day:%d/%m/%Y}"


@pytest.mark.parametrize("since", [date(2020, 1, 1), date(2023, 1, 1), date(2023, 5, 3)])
def test_day_and_month_swapped_in_a_log_since_a_new_computer(since):
    cells = [LOG, *([by_excel(day, since), *rest] for day, *rest in visits())]
    assert (found(cells), plain(cells)) == (["swapped"], [LOG, *visits()])


def test_day_and_month_swapped_in_the_later_stops_of_earlier_rows():
    since = date(2023, 1, 1)
    assert (
        plain(
            [
                HEADINGS,
                *([*w[:2], by_excel(w.start, since), by_excel(w.stop, since), w.reason] for w in WOMEN),
            ]
        )[1:]
        == rows()
    )


def test_dates_that_are_typed_in_two_ways_are_not_swapped():
    assert (
        found(
            [LOG, *([day if n % 2 else f"{day:%d/%m/%Y}", *rest] for n, (day, *rest) in enumerate(visits()))]
        )
        == []
    )


def test_the_old_year_in_a_run_of_january_s_visits():
    def written(day):
        return day.replace(year=2022) if date(2023, 1, 1) <= day < date(2023, 1, 20) else day

    cells = [LOG, *([written(day), *rest] for day, *rest in visits())]
    assert (found(cells), plain(cells)) == (["wrong_year"], [LOG, *visits()])


@pytest.mark.parametrize("by_woman", [False, True])
@pytest.mark.parametrize("back", [1, 2, 9])
def test_a_visit_that_is_typed_a_year_late(by_woman, back):
    entries, late = visits(by_woman), visits()[-back]
    cells = [LOG, *([row[0].replace(year=2025), *row[1:]] if row == late else row for row in entries)]
    assert (found(cells, settings=""), plain(cells, "")) == (["wrong_year"], [LOG, *entries])


def test_a_wrong_year_in_a_register_is_in_doubt():
    entries = rows()
    entries[20][2] = entries[20][2].replace(year=entries[20][2].year - 1)
    assert found([HEADINGS, *entries]) == ["wrong_year?"]


def test_an_end_date_that_is_the_planned_expiry():
    cells = [["Start date", "End date", "Outcome", "Date of outcome"]]
    for w in WOMEN:
        expiry = w.start + timedelta(1095 if w.method == "Implant" else 3652)
        cells.append([w.start, expiry, w.reason or "Active", w.stop or date(2024, 12, 31)])
    assert (found(cells), figure(cells)) == (["planned_end"], RIGHT)


def by_year(entries, written):
    return [
        sheet([LOG, *(written(row) for row in entries if row[0].year == year)], str(year))
        for year in (2022, 2023, 2024)
    ]


def test_the_method_at_her_first_visit_may_be_on_an_earlier_sheet():
    sheets = by_year(visits(), lambda row: [*row[:3], row[3] if row[0] == WOMEN[row[1] - 1].start else None])
    assert (found(*sheets), figure(*sheets)) == (["blank_method"] * 3, RIGHT)


def test_the_old_year_at_the_top_of_the_new_year_s_sheet():
    first = next(row for row in visits() if row[0].year == 2023)
    sheets = by_year(visits(), lambda row: [row[0].replace(year=2022), *row[1:]] if row == first else row)
    assert laid_out(*sheets)[0][1].row(1) == first


def test_day_and_month_swapped_in_the_rows_of_later_women():
    def written(woman):
        since = date(2023, 1, 1) if woman.start.year > 2022 else date.max
        return [*woman[:2], by_excel(woman.start, since), by_excel(woman.stop, since), woman.reason]

    women = sorted(WOMEN, key=lambda woman: woman.method)
    assert plain([HEADINGS, *map(written, women)])[1:] == rows(women)


def test_a_stop_in_the_remarks_under_a_header_of_two_rows():
    upper, lower = (
        ["Client No.", "Method", "Insertion", "Removal", None, "Remarks"],
        [None, None, "Date", "Reason", "Date"],
    )
    entries = [[*row[:3], row[4], row[3], row[5]] for row in remarked("Removed {day}, {why}")[1:]]
    assert (found([upper, lower, *entries]), figure([upper, lower, *entries])) == (["stops"], RIGHT)
