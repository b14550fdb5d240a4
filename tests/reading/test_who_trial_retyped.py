"""The WHO trial gives the same rates however a clinic might have typed it. For ways of saving it, see files/."""

import csv
from datetime import date, datetime
from itertools import count

import pytest

from xl_usefx import read_files, read_rows

LANGUAGES = {
    "es": (
        "Nº de expediente|Método|Fecha de inserción|Última consulta|Fecha de retiro|Motivo del retiro",
        "Retiro|EXPULSIÓN|Quedó embarazada|Otros",
        "{day} de {month} de {year}",
        "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    ),
    "fr": (
        "N° de dossier|Méthode|Date de pose|Dernière visite|Date d’arrêt|Motif de l’arrêt",
        "Retrait|Expulsé|Tombée enceinte|Autres",
        "{day} {month} {year}",
        "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
    ),
    "pt": (
        "Prontuário|Método|Data de inserção|Última consulta|Data da retirada|Motivo da interrupção",
        "Remoção|expulsao|Engravidou|Outros",
        "{day}/{month}/{year}",
        "jan fev mar abr mai jun jul ago set out nov dez",
    ),
    "en": (
        "Card no.|FP method|Date fitted|Last attended|Date IUD removed|Why stopped",
        "removed|Fell out|Became pregnant|other",
        "{month} {day}, {year}",
        "January February March April May June July August September October November December",
    ),
}
REASONS = ("Removal", "Expulsion", "Pregnancy", "Others")
DATE_FORMS = {
    "real": lambda day: datetime(day.year, day.month, day.day, 9, 30),
    "serial": lambda day: float((day - date(1899, 12, 30)).days),
    "day first": "{:%d/%m/%Y}".format,
    "month first": lambda day: f"{day.month}/{day.day}/{day.year}",
    "two-digit years": "{:%d.%m.%y}".format,
    "names": "{:%d-%b-%y}".format,
    "times": "{:%Y-%m-%dT14:05:00.000+02:00}".format,
}


@pytest.fixture(scope="module")
def trial(real):
    with (real / "who-iud-trial.csv").open(newline="") as file:
        return list(csv.reader(file))


def figures(study):
    tables = [each.life_table() for each in (study, *study.by("method").values())]
    curves = [table.net(reason) for table in tables for reason in ("all", "pregnancy", "expulsion", "other")]
    return study.reading.account, [(curve.rate.tolist(), curve.se.tolist()) for curve in curves]


@pytest.fixture(scope="module")
def clean(trial):
    return figures(read_rows(trial, strict=False))


def with_dates(rows, typed):
    return [
        [*row[:2], *(cell and typed(date.fromisoformat(cell)) for cell in row[2:5]), row[5]] for row in rows
    ]


@pytest.mark.parametrize("language", LANGUAGES)
def test_languages(trial, clean, language):
    headings, reasons, form, months = LANGUAGES[language]
    words = dict(zip(REASONS, reasons.split("|"), strict=True))
    rows = with_dates(
        trial[1:], lambda day: form.format(day=day.day, month=months.split()[day.month - 1], year=day.year)
    )
    study = read_rows(
        [headings.split("|"), *([*row[:5], words.get(row[5], row[5])] for row in rows)], strict=False
    )
    assert figures(study) == clean
    assert [word.text for word in study.reading.words if not word.meaning] == ["Not removed"]


@pytest.mark.parametrize("form", DATE_FORMS)
def test_dates(trial, clean, form):
    assert figures(read_rows([trial[0], *with_dates(trial[1:], DATE_FORMS[form])], strict=False)) == clean


def test_mixed_dates(trial, clean):
    forms, turn = [form for name, form in DATE_FORMS.items() if name != "month first"], count()
    rows = with_dates(trial[1:], lambda day: forms[next(turn) % len(forms)](day))
    assert figures(read_rows([trial[0], *rows], strict=False)) == clean


def test_half_converted_dates(trial, clean):
    rows = with_dates(
        trial[1:], lambda day: f"{day:%d/%m/%Y}" if day.day > 12 else date(day.year, day.day, day.month)
    )
    assert figures(read_rows([trial[0], *rows], strict=False, swapped=True)) == clean


def test_a_register_laid_out_for_print(trial, clean):
    top = [["IUD register"], [], ["Client ID", "Device", "Date of", None, None, "Reason"]]
    top += [[None, None, "insertion", "last visit", "discontinuation"]]
    rows = [[f" {cell} " if cell else ("-", "N/A")[n % 2] for cell in row] for n, row in enumerate(trial[1:])]
    pages = [row for first in range(0, len(rows), 50) for row in (*top, *rows[first : first + 50], [])]
    foot = [["Total", 918], [], ["Note: dates are as written on the cards."]]
    assert figures(read_rows([[None, *row] for row in pages + foot], strict=False)) == clean


def test_coded_reasons(trial, clean):
    codes = {word: number for number, word in enumerate(REASONS, 1)}
    rows = [[*row[:5], codes.get(row[5], row[5])] for row in trial]
    meanings = {1: "other", 2: "expulsion", 3: "pregnancy", 4: "other"}
    assert figures(read_rows(rows, strict=False, reason=meanings)) == clean


@pytest.mark.parametrize(
    ("headings", "bookkeeping"),
    [
        (
            "start,end,_uuid,woman/id,iud/device,iud/insertion_date,visit/last_visit,visit/removal_date,visit/reason",
            ["2024-05-01T10:00:00+03:00", "2024-05-01T10:09:00+03:00", "a1"],
        ),
        (
            "redcap_event_name,iud_complete,record_id,device,insertion_dt,last_visit_dt,disc_date,disc_reason",
            ["arm_1", 2],
        ),
        (
            "Program stage,Status,Tracked entity instance,FP - Device,Enrollment date,"
            "FP - Last visit,FP - End date,FP - Reason",
            ["Outcome", "COMPLETED"],
        ),
    ],
    ids=["Kobo", "REDCap", "DHIS2"],
)
def test_exports(trial, clean, headings, bookkeeping):
    assert (
        figures(read_rows([headings.split(","), *(bookkeeping + row for row in trial[1:])], strict=False))
        == clean
    )


def test_two_files(trial, clean, tmp_path):
    paths = [tmp_path / "first.csv", tmp_path / "second.csv"]
    for path, rows in zip(paths, (trial[1:400], trial[400:]), strict=True):
        with path.open("w", newline="") as file:
            csv.writer(file).writerows([trial[0], *rows])
    assert figures(read_files(paths, strict=False)) == clean


def test_as_a_visit_log(trial, clean):
    visits = [["id", "visit_date", "method", "reason"]]
    for woman, device, start, seen, stop, reason in trial[1:]:
        if seen:
            visits += [
                [woman, stop or seen, device, "Removal" if reason == "Not removed" else reason],
                [woman, start, device],
            ]
    study = read_rows(visits, cover={"Type 1": "lasting", "Type 2": "lasting"})
    assert figures(study)[1] == clean[1]
