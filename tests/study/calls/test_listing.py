from collections import Counter
from datetime import date

import pytest

from tests.call_lists import CUTOFF, clinic, ten_women
from tests.said import refused, saying
from xl_usefx import read_rows
from xl_usefx.functions import CALL_LIST
from xl_usefx.study.calls.listing import call_list


def column(rows, heading):
    return [row[rows[0].index(heading)] for row in rows[1:]]


def with_column(heading, cells):
    return [[*row, cell] for row, cell in zip(ten_women(), [heading, *cells], strict=True)]


def test_who_and_since_when():
    headings, *women = CALL_LIST(ten_women())
    assert [woman[0] for woman in women] == ["A5", "A6", "A7", "A8", "A9", "A10"]
    assert dict(zip(headings, women[0], strict=True)) == {
        "id": "A5", "name": "Made-up name 5", "telephone": "000 555 0005", "method": "IUD",
        "start": date(2023, 1, 10), "last_seen": date(2023, 2, 15), "since": date(2023, 2, 15),
        "cutoff": CUTOFF, "where": "", "sample": "", "result": "", "date": "", "reason": "",
    }  # fmt: skip


def test_a_seed_gives_its_sample_and_a_larger_one_begins_with_it():
    rows = clinic(1)[0]
    assert CALL_LIST(rows, 20, 7) == CALL_LIST(rows, 20, 7) != CALL_LIST(rows, 20, 8)
    assert column(CALL_LIST(rows, 30, 7), "id")[:20] == column(CALL_LIST(rows, 20, 7), "id")
    assert column(CALL_LIST(ten_women(), 100), "sample") == ["random 6 of 6"] * 6


def test_every_woman_has_the_same_chance():
    study = read_rows(ten_women())
    times = Counter(place for seed in range(300) for place in call_list(study, 2, seed).listed.tolist())
    assert len(times) == 6
    assert all(75 < n < 125 for n in times.values())


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Consent to contact", ["yes", "Y", "no", None, "ask later", 1]),
        ("OK to call?", ["yes", "Y", "no", None, "x", "TRUE"]),
        ("Consentimiento para llamar", ["sí", "sí", "no", "no", "no", "sí"]),
        ("Consent", ["yes", "yes", "no", "no", None, "yes"]),
        ("Do not call", [None, "no", "yes", "x", 1, None]),
        ("No contact", [None, "no", "yes", "yes", 1, None]),
    ],
)
def test_only_women_who_agree_are_listed(heading, cells):
    rows = with_column(heading, [None] * 4 + cells)
    assert column(CALL_LIST(rows), "id") == ["A5", "A6", "A10"]
    assert "3 are not listed" in " ".join(call_list(read_rows(rows)).sentences())


@pytest.mark.parametrize(
    "heading", ["Husband's name", "Provider name", "SubmitterName", "Next of kin phone", "Partner's mobile"]
)
def test_nobody_elses_name_or_number_is_shown(heading):
    assert "000 999" not in str(CALL_LIST(with_column(heading, ["Other 000 999 0000"] * 10)))


def test_a_log_gives_her_latest_number_and_her_latest_word_on_consent():
    rows = [
        ["ID", "Visit date", "Method", "Phone", "May we call?"],
        [1, date(2023, 4, 10), "DMPA", "000 555 0002", None],
        [1, date(2023, 1, 10), "DMPA", "000 555 0001", "yes"],
        [2, date(2023, 1, 10), "DMPA", "000 555 0003", "yes"],
        [2, date(2023, 4, 10), "DMPA", None, "no"],
    ]
    listed = CALL_LIST(rows, cutoff="2024-06-30")
    assert (column(listed, "id"), column(listed, "telephone")) == ([1], ["000 555 0002"])


def test_what_cannot_be_listed():
    with refused("calls-need-dates"):
        CALL_LIST([["month", "status"], [3, "user"]])
    with refused("number-out-of-range", name="sample", value="-1"):
        CALL_LIST(ten_women(), -1)
    assert call_list(read_rows(ten_women()[:5])).sentences()[0] == saying("calls-nobody")
    blind = [row[:6] + row[7:] for row in ten_women()]
    assert call_list(read_rows(blind, cutoff="2024-06-30")).sentences()[0] == saying("calls-no-last-seen")


@pytest.mark.parametrize(
    "heading", ["Client's name", "Name of client", "Full name", "Nombre y apellidos", "Nom"]
)
def test_headings_of_her_name(heading):
    rows = ten_women()
    rows[0][1] = heading
    assert column(CALL_LIST(rows), "name")[0] == "Made-up name 5"
