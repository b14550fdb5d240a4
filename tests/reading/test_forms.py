"""One made-up cohort, in which 60 of 100 go on, written as different clinics' forms would have it.

Each is read with no settings, or else asked about; and then the first advice, pasted, must lead to the answer.
"""

from datetime import date, timedelta

import pytest

from tests.said import refused
from xl_usefx import UsefxError, read_rows
from xl_usefx.reading.plan.advice import advice_in

WOMEN = []
for n in range(30):
    start = date(2022, 1, 5) + timedelta(7 * n)
    stop = start + timedelta(100 + 91 * (n % 3)) if n % 5 < 2 else None
    WOMEN.append((f"K{100 + n}", start, stop, stop or start + timedelta(460)))
LATEST = ("Z", date(2023, 12, 1), None, None)  # she shows how long the log runs


def injections(start, stop):
    return [start + timedelta(91 * k) for k in range(((stop or date(2024, 3, 1)) - start).days // 91)]


def register(headings, row):
    return [headings.split(", "), *(row(*woman) for woman in WOMEN)]


def log(headings, row):
    rows = (row(id, day, k) for id, start, stop, _ in WOMEN for k, day in enumerate(injections(start, stop)))
    return [headings.split(", "), *sorted(rows, key=lambda row: row[0])]


def services(headings, insertion, removal):
    rows = [[start, id, *insertion] for id, start, *_ in (*WOMEN, LATEST)]
    rows += [[stop, id, *removal] for id, _, stop, _ in WOMEN if stop]
    return [headings.split(", "), *sorted(rows, key=lambda row: row[0])]


FORMS = {
    "a bare date": register(
        "Date (dd/mm/yyyy), Client No., Method, Date removed, Reason for discontinuation, Date last seen",
        lambda id, start, stop, seen: [start, id, "Implants 2-rod", stop, stop and "Side effects", seen],
    ),
    "remarks": register(
        "ID, Start date, Last seen, Remarks",
        lambda id, start, stop, seen: [id, start, seen, stop and "removed due to bleeding"],
    ),
    "in place": register(
        "ID, Insertion date, Last follow-up date, IUD in place?",
        lambda id, start, stop, seen: [id, start, seen, "No" if stop else "Yes"],
    ),
    "a client's status": register(
        "ID, Insertion date, Last follow-up date, Client status",
        lambda id, start, stop, seen: [id, start, seen, "Dropped out" if stop else "Active"],
    ),
    "numbered injections": register(
        "Reg no, "
        + ", ".join(f"{nth} injection" for nth in ("1st", "2nd", "3rd", "4th", "5th", "6th", "7th", "8th")),
        lambda id, start, stop, seen: [id, *injections(start, stop)],
    ),
    "ticks": log(
        "Date, Client ID, Pills, Injectable, Implant", lambda id, day, k: [day, id, None, "✓", None]
    ),
    "new and revisit": log(
        "Date of service, Client ID, New, Revisit, Method given",
        lambda id, day, k: [day, id, None if k else "x", "x" if k else None, "DMPA-IM 150mg"],
    ),
    "French": log(
        "Date de la visite, Code cliente, Méthode fournie, Nouvelle/Ancienne, Prochain RDV",
        lambda id, day, k: [day, id, "Injectable", "Ancienne" if k else "Nouvelle", day + timedelta(91)],
    ),
    "services": services("Date, Client ID, Service", ["Implant insertion"], ["Implant removal"]),
    "procedures": services(
        "Date, Client ID, Method, Procedure", ["Jadelle", "Insertion"], ["Jadelle", "Removal"]
    ),
    "ticked removals": services("Date, Client ID, Implant inserted, Implant removed", [1, None], [None, 1]),
}


def following_advice(rows, settings=""):
    try:
        return read_rows(rows, f"strict=no; {settings}")
    except UsefxError as refusal:
        advice = next(advice_in(refusal.message))
    assert advice not in settings
    kept = [each for each in settings.split("; ") if not each.startswith(f"{advice.name}=")]
    return following_advice(rows, "; ".join([*kept, advice]))


@pytest.mark.parametrize("name", FORMS)
def test_each_form_leads_to_the_same_answer(name):
    study = following_advice(FORMS[name])
    assert study.life_table().continuation().at(12).rate == pytest.approx(0.6)
    assert study.counts().stopping().sum() == 12


def test_with_no_column_for_stops_or_reasons_nobody_can_be_seen_to_stop():
    rows = register("ID, Start date, Last seen", lambda id, start, stop, seen: [id, start, seen])
    with refused("no-stops-told"):
        read_rows(rows, "strict=no; column.stop=none; column.reason=none")


@pytest.mark.parametrize(("order", "rate"), [(1, 0.5), (-1, 1)])
def test_a_stop_on_her_first_day_ends_the_visit_that_is_written_above_it(order, rate):
    day = date(2022, 1, 5)
    hers = [[1, day, "IUD", None], [1, day, "IUD", "Expulsion"]][::order]
    rows = [["id", "visit date", "method", "reason"], *hers, [2, day, "IUD"], [2, date(2023, 4, 6), "IUD"]]
    assert read_rows(rows).life_table().continuation().at(12).rate == rate
