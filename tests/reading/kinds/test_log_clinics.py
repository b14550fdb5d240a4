"""Made-up clinics whose truth is known, and random logs beside a reading of one woman at a time."""

import csv
from datetime import date, timedelta
from random import Random

import pytest

from tests.reading.tables.shapes.test_shapes import at_a_year, tally
from tests.registers import reading
from tests.said import saying
from xl_usefx import read_files, read_rows
from xl_usefx.reading.plan.advice import advice_in

FIRST, DAYS = date(2020, 1, 1), 1095
HEADINGS = ["id", "Visit date", "Method", "Reason", "Client type"]


def dmpa(seed, women=1000, before=0, returns_pregnant=0):
    """After each dose, 88 in 100 come for the next. Four doses cover a year."""
    chance, rows = Random(seed), []
    for woman in range(women):
        day, kind = chance.randrange(-before, DAYS), "New"
        while True:
            rows.append([woman, day, "DMPA", None, kind])
            day, kind = day + 91, "Revisit"
            if day > DAYS or chance.random() > 0.88:
                break
        if chance.random() < returns_pregnant:
            rows.append([woman, day + chance.randrange(90, 300), None, "pregnant", kind])
    return [[woman, FIRST + timedelta(day), *rest] for woman, day, *rest in rows if 0 <= day <= DAYS]


TRUTH = 100 * 0.88**3


def opening_warned(rows):
    return any(warning == saying("log-opens-in-use") for warning in reading(rows).warnings)


@pytest.mark.parametrize("check_ups", [False, True])
def test_an_implant_log(check_ups):
    chance, rows = Random(1), []
    for woman in range(1500):
        start, use = (
            chance.randrange(DAYS),
            int(chance.expovariate(0.1278 / 365)) + 1,
        )  # 88 in 100 last a year
        seen = [30, *([365, 730] if woman % 5 == 0 else [])] * check_ups
        visits = [(0, None), *((day, None) for day in seen if day < use), (use, "removed")]
        rows += [
            [woman, FIRST + timedelta(start + d), "Jadelle", why] for d, why in visits if start + d <= DAYS
        ]
    assert at_a_year(read_rows([HEADINGS[:4], *rows])) == pytest.approx(88, abs=2)


def test_a_log_that_opens_on_an_old_clinic():
    rows = [HEADINGS, *dmpa(2, 3000, before=1825)]
    study = read_rows(rows)
    assert study.women == sum(row[4] == "New" for row in rows)
    assert at_a_year(study) == pytest.approx(TRUTH, abs=4)
    assert (opening_warned(rows), opening_warned([row[:4] for row in rows])) == (False, True)


def test_sound_logs_raise_no_alarm():
    for seed in range(20):
        found = reading([row[:4] for row in [HEADINGS, *dmpa(seed, 20 + 15 * seed)]])
        assert (found.problems, found.warnings) == ((), ())


def test_women_who_return_pregnant_are_no_failures():
    rows = dmpa(3, returns_pregnant=0.3)
    study = read_rows([HEADINGS, *rows])
    assert study.counts().stopping("pregnancy").sum() == 0
    assert (study.episodes.cover.conceived > 0).sum() == sum(row[3] == "pregnant" for row in rows) > 50


def test_one_visit_typed_a_year_late():
    rows = dmpa(4)
    right = at_a_year(read_rows([HEADINGS, *rows]))
    wrong = next(n for n, row in enumerate(rows) if row[1] > FIRST + timedelta(DAYS - 50))
    rows[wrong][1] += timedelta(365)
    assert at_a_year(read_rows([HEADINGS, *rows])) == right
    study = read_rows([HEADINGS, *rows], "layout.wrong_year=no", strict=False)
    (problem,) = study.reading.problems
    assert (problem.rows, at_a_year(study)) == ((wrong + 2,), pytest.approx(right, abs=0.3))
    assert read_rows([HEADINGS, *rows], next(advice_in(problem.remedy))).cutoff == rows[wrong][1]


def saved(folder, *logs):
    for number, rows in enumerate(logs):
        with (folder / f"{number}.csv").open("w", newline="") as file:
            csv.writer(file).writerows([HEADINGS, *rows])
    return sorted(folder.iterdir())


def test_a_clinic_that_sent_its_log_sooner_has_its_own_end(tmp_path):
    whole = dmpa(5)
    sooner = [[f"b{row[0]}", *row[1:]] for row in whole if row[1] <= FIRST + timedelta(DAYS - 182)]
    alone = [tally(read_rows([HEADINGS, *rows])) for rows in (whole, sooner)]
    both = [[*HEADINGS, "Clinic"], *([*row, "A"] for row in whole), *([*row, "B"] for row in sooner)]
    study = read_rows(both)
    assert [tally(each) for each in study.by("Clinic").values()] == alone
    assert any(
        warning == saying("place-ends", name="B", day=date(2022, 7, 2)) for warning in study.reading.warnings
    )
    assert tally(read_files(saved(tmp_path, whole, sooner))) == alone[0] + alone[1]
    assert at_a_year(read_rows(both, "ends=shared").where("Clinic=B")) < 60


def test_a_file_for_each_year_is_one_clinic(tmp_path):
    rows = dmpa(6, 300)
    years = [[row for row in rows if row[1].year == year] for year in (2020, 2021, 2022)]
    assert tally(read_files(saved(tmp_path, *years), ids="shared")) == tally(read_rows([HEADINGS, *rows]))


COVER = {"DMPA": (91, 28), "Pill": (84, 14), "Condom": (90, 28), "IUD": (3653, None)}
STATUS = {"pregnant": "pregnancy", "expelled": "expulsion", "wants a baby": "planning"}


def one_woman(visits, cutoff):
    """Her episodes by the manual's rules, as start, end and status. No two of her visits are on one day."""
    done, using, start, covered, lapse = [], None, 0, 0, None
    for day, method, reason in visits:
        had = using
        if using:
            lapsed = using != "IUD" and day > covered + COVER[using][1]
            if reason or lapsed or method not in (None, using, "Condom"):
                status = STATUS[reason] if reason else "other" if lapsed else "change"
                if status == "pregnancy" and day > covered + 84:
                    status = "other"
                done.append([start, covered if lapsed else day, status, using])
                using, lapse = None, covered if lapsed and not reason else None
            elif method == using != "IUD":
                covered = (day if using == "DMPA" else max(day, covered)) + COVER[using][0]
        elif reason == "pregnant" and lapse is not None and day <= lapse + 84:
            done[-1][2] = "pregnancy"
        if not using and method and (not reason or (reason == "expelled" and had not in (None, method))):
            using, start, covered = method, day, day + COVER[method][0]
            if (
                done
                and done[-1][3] == method == "IUD"
                and done[-1][2] != "pregnancy"
                and day - done[-1][1] <= 60
            ):
                start = done.pop()[0]
    if using:
        overdue = using != "IUD" and covered + COVER[using][1] < cutoff
        done.append([start, covered, "other", using] if overdue else [start, cutoff, "user", using])
    return [(s, e, status) if e <= cutoff else (s, cutoff, "user") for s, e, status, _ in done if s <= cutoff]


@pytest.mark.parametrize("seed", range(6))
def test_all_women_at_once_agree_with_one_at_a_time(seed):
    chance, rows, expected, cutoff = Random(seed), [], [], 500 + 60 * seed
    for woman in range(300):
        methods = [*COVER, None, *[chance.choice(list(COVER))] * 6]
        visits = [
            (day, chance.choice(methods), chance.choice([*STATUS, *[None] * 15]))
            for day in sorted(chance.sample(range(700), chance.randrange(1, 12)))
        ]
        rows += [[woman, FIRST + timedelta(day), *rest] for day, *rest in visits]
        expected += one_woman(visits, cutoff)
    chance.shuffle(rows)
    episodes = read_rows(
        [HEADINGS[:4], *rows], "layout.blank_method=no", cutoff=FIRST + timedelta(cutoff)
    ).episodes
    starts, ends = (
        (each.day - FIRST.toordinal()).tolist() for each in (episodes.dates.start, episodes.dates.end)
    )
    statuses = [episodes.statuses[each] for each in episodes.status]
    assert sorted(zip(starts, ends, statuses, strict=True)) == sorted(expected)
