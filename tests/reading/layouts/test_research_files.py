"""Person-periods, two durations, flags and ADTTE; and a method for each month."""

import csv
import random
from datetime import date

import pytest

from tests.reading.layouts import kept
from tests.reading.layouts.kept import RIGHT, WOMEN
from tests.said import refused
from xl_usefx import read_files
from xl_usefx.errors import UsefxError


def figure(cells, settings=""):
    return kept.figure(cells, settings=settings)


def found(cells):
    return kept.found(cells, settings="")


def periods(stopped=1, using=0, first=1):
    return [
        [w.id, month + first - 1, stopped if w.stop and month == w.months else using, w.method]
        for w in WOMEN
        for month in range(1, w.months + 1)
    ]


@pytest.mark.parametrize(
    ("headings", "codes"),
    [
        (["id", "month", "event"], {}),
        (["id", "month", "event"], {"first": 0}),
        (["id", "month", "status"], {"stopped": 0, "using": 1}),
        (["ID", "Period", "Discontinued"], {"stopped": "Yes", "using": "No"}),
        (["Identifiant", "Mois", "y"], {}),
        (["id", "mes", "motivo"], {"stopped": "embarazo", "using": None}),
        (["id", "month", "event"], {"using": None}),
    ],
)
@pytest.mark.parametrize("shuffled", [False, True])
def test_a_row_for_each_month_of_use(headings, codes, shuffled):
    rows = periods(**codes)
    if shuffled:
        random.Random(1).shuffle(rows)
    cells = [[*headings, "method"], *rows]
    assert (found(cells), figure(cells)) == (["periods"], RIGHT)


def test_periods_with_their_start_and_end():
    cells = [
        ["id", "tstart", "tstop", "event"],
        *([n, month - 1, month, event] for n, month, event, _ in periods()),
    ]
    assert figure(cells, "unit=months") == RIGHT


def test_periods_of_a_second_episode_and_of_late_entry():
    rows = [[1, 1, 0], [1, 2, 1], [1, 1, 0], [1, 2, 0], [1, 3, 0], [2, 4, 0], [2, 5, 0], [2, 6, 1]]
    (grid,), _ = kept.laid_out([["id", "month", "event"], *rows])
    assert kept.cells_of(grid)[1:] == [[1, 2, "stopped", 0], [1, 3, "still using", 0], [2, 6, "stopped", 3]]
    assert grid.source_rows.tolist() == [0, 2, 5, 8]


def test_several_episodes_of_a_woman_are_no_periods():
    assert found([["id", "month", "status"], *([w.id // 4, w.months, w.reason] for w in WOMEN)]) == []


@pytest.mark.parametrize(
    ("headings", "status"),
    [
        (["Months of use", "Months followed", "Status"], lambda w: w.reason or "Still using"),
        (["Months to removal", "Follow-up (months)", "Reason"], lambda w: w.reason),
        (["Meses hasta el retiro", "Meses de seguimiento", "Edad"], lambda _: 25),
        (["Months of use", "Months observed", "Event"], lambda w: int(bool(w.stop))),
        (["Months of use", "Months in study", "Outcome"], lambda w: w.reason or "Continuing"),
    ],
)
@pytest.mark.parametrize("order", [(0, 1, 2), (2, 1, 0)])
def test_two_durations(headings, status, order):
    cells = [headings, *([w.stop and w.months, 20, status(w)] for w in WOMEN)]
    cells = [[row[index] for index in order] for row in cells]
    assert (found(cells), figure(cells)) == (["two_durations"], RIGHT)


def test_a_missing_duration_is_not_filled_from_another_time():
    cells = [[None if w.id == 3 else w.months, 30, w.reason or "user"] for w in WOMEN]
    assert found([["Months of use", "Months since last birth", "Status"], *cells]) == []


@pytest.mark.parametrize(
    ("heading", "using", "stopped"),
    [
        ("censored", 1, 0),
        ("Censuré", "oui", "non"),
        ("is_censored", True, False),
        ("Still using?", "x", None),
        ("Discontinued", "No", "Yes"),
    ],
)
def test_a_flag_whose_heading_says_what_it_means(heading, using, stopped):
    cells = [["id", "months", heading], *([w.id, w.months, stopped if w.stop else using] for w in WOMEN)]
    assert (found(cells), figure(cells)) == (["flag"], RIGHT)


def test_a_flag_that_is_written_both_ways_round_is_in_doubt():
    cells = [["months", "censor"], *([w.months, int(bool(w.stop))] for w in WOMEN)]
    (decision,) = kept.laid_out(cells)[1]
    assert decision.unsure
    assert figure(cells, f"layout.flag={decision.alternatives[0].value}") == RIGHT


def test_a_flag_beside_a_date_on_which_each_woman_ends():
    rows = ([w.start, w.stop or date(2024, 12, 31), int(not w.stop)] for w in WOMEN)
    assert figure([["Start date", "End date", "Censored"], *rows]) == RIGHT


def test_counts_of_the_censored_are_no_flag():
    assert found([["month", "censored", "pregnancy"], [1, 0, 1], [2, 1, 0], [3, 1, 1]]) == []


def adtte(*parameters):
    return [
        ["STUDYID", "USUBJID", "PARAMCD", "PARAM", "AVAL", "AVALU", "CNSR"],
        *(
            [
                "X",
                f"X-{w.id}",
                code,
                name,
                (30 * w.months - 10) if code == "TTD" else 9,
                "DAYS",
                0 if w.stop else 1 + w.id % 2,
            ]
            for w in WOMEN
            for code, name in parameters
        ),
    ]


def test_adtte_is_read_for_the_parameter_that_ends_use():
    cells = adtte(("TTAE", "Time to first adverse event"), ("TTD", "Time to discontinuation"))
    assert (found(cells), figure(cells)) == (["only", "time", "flag"], RIGHT)
    assert kept.study_of(cells, settings="").women == 40
    assert found(adtte(("TTAE", "Time to bleeding"), ("TTD", "Time to event")))[0] == "only?"


def history(woman, method, none="0"):
    """36 months, the earliest first."""
    before = 2 + woman.id % 9
    use = woman.months if woman.stop else 36 - before
    return [none] * before + [method] * use + [none] * (36 - before - use), before + use - 1


def pma(reason="6", method="3", step=-1, blanks=2):
    cells = [["FQmetainstanceID", "calendar_c1_full", "calendar_c2_full"]]
    for woman in WOMEN:
        use, last = history(woman, method)
        why = [reason if woman.stop and month == last else "" for month in range(36)]
        cells.append([f"uuid:{woman.id}", *(",".join((each + [""] * blanks)[::step]) for each in (use, why))])
    return cells


@pytest.mark.parametrize("step", [1, -1])
def test_pma_s_lists_have_pma_s_codes(step):
    study = kept.study_of(pma("2", "30", step), settings="")
    assert figure(pma(step=step)) == RIGHT
    assert list(study.by("method")) == ["rhythm"]
    assert {study.episodes.statuses[each] for each in study.episodes.status} == {"user", "pregnancy"}


def test_lists_that_do_not_show_their_order_are_in_doubt():
    assert found([["id", "a", "b"], *pma(blanks=0)[1:]]) == ["calendar_lists?"]


def test_lists_with_no_reasons_still_show_the_stops():
    assert figure([row[:2] for row in pma()]) == RIGHT


def test_a_code_that_pma_does_not_have_is_asked_about():
    with refused("calendar-code-unknown"):
        figure(pma(method="17"))
    assert figure(pma(method="17"), "method.code 17=ring") == RIGHT


def woman_months(month_of, method, none, reason):
    rows = []
    for woman in WOMEN:
        use, last = history(woman, method, none)
        rows += [
            [woman.id, month_of(n), each, reason if woman.stop and n == last else None]
            for n, each in enumerate(use)
        ]
    random.Random(2).shuffle(rows)
    return rows


@pytest.mark.parametrize(
    "form",
    [
        (lambda n: 1460 + n, "N", "0", "C"),
        (lambda n: 1460 + n, 11, 0, 4),
        (lambda n: f"{2021 + n // 12}-{n % 12 + 1:02}", "Implant", "None", "Side effects"),
        (lambda n: date(2021 + n // 12, n % 12 + 1, 1), "DIU", "Aucune", None),
    ],
)
def test_a_row_for_each_woman_in_each_calendar_month(form):
    cells = [["id", "month", "method", "reason"], *woman_months(*form)]
    assert (found(cells), figure(cells)) == (["calendar_rows"], RIGHT)


def test_a_missing_month_is_not_guessed():
    rows = [row for row in woman_months(lambda n: 1460 + n, 1, 0, 4) if row[:2] != [5, 1475]]
    with pytest.raises(UsefxError):
        figure([["id", "cmc", "method", "reason"], *rows])


@pytest.mark.parametrize(
    "headings",
    [["caseid", "v008", "ev900", "ev901", "ev902", "ev903"], ["id", "x", "a", "b", "method", "reason"]],
)
def test_a_row_for_each_run_of_months(headings):
    cells = [headings]
    for woman in WOMEN:
        use, last = history(woman, 2, 0)
        runs = [
            (0, use.index(2) - 1, 0, None),
            (use.index(2), last, 2, woman.stop and 4),
            (last + 1, 35, 0, None),
        ]
        cells += [[woman.id, 1495, 1460 + a, 1460 + b, *rest] for a, b, *rest in runs if a <= b]
    assert (found(cells), figure(cells)) == (["calendar_rows"], RIGHT)


def test_the_model_survey_gives_the_same_as_rows_and_as_calendars(real):
    with (real / "dhs-model-calendar.csv").open(newline="") as file:
        women = list(csv.DictReader(file))
    cells = [["id", "v005", "cmc", "method", "reason"]]
    for number, woman in enumerate(women, 1):
        months = zip(woman["vcal_1"].rjust(80)[::-1], woman["vcal_2"].ljust(80)[::-1], strict=True)
        cells += [
            [number, woman["v005"], 1300 + n, *codes] for n, codes in enumerate(months) if codes[0] != " "
        ]
    expected = (
        read_files(real / "dhs-model-calendar.csv", strict=False).life_table().continuation().at(12).rate
    )
    study = kept.examine_books(
        [[kept.layouts_of([kept.sheet(cells)], lambda _: kept.settings_of({}))[0][0]]], {}
    )
    assert study.life_table().continuation().at(12).rate == pytest.approx(expected, abs=1e-12)


def test_episodes_whose_months_happen_to_follow_are_no_periods():
    rows = [
        [woman, month, "side effects" if month < 3 else "user"] for woman in range(9) for month in (1, 2, 3)
    ]
    assert found([["id", "month", "status"], *rows]) == []


def test_a_total_row_is_no_woman():
    flags = [["id", "months", "censored"], *([w.id, w.months, f"{float(not w.stop)}"] for w in WOMEN)]
    times = [["id", "Months of use", "Months followed"], *([w.id, w.stop and w.months, 20] for w in WOMEN)]
    assert figure([*flags, ["Total", 500, 20]], "strict=no") == figure([*times, ["Total", 80, 800]]) == RIGHT
