"""Terms that are understood by their parts, and terms that must stay questions."""

from collections import Counter
from datetime import date
from pathlib import Path
from random import Random

import pytest

from tests.said import refused
from xl_usefx import read_files, read_rows
from xl_usefx.reading.vocabulary.headings import roles_of
from xl_usefx.reading.vocabulary.lookup import entries, words_of
from xl_usefx.reading.vocabulary.methods import method_of_word
from xl_usefx.reading.vocabulary.reasons import UNKNOWN, status_of

FIELD = Path(__file__).parents[2] / "field"


def at_a_year(study):
    return 100 * study.life_table().continuation().at(12).rate


def listed(name, meaning):
    return [word for each, word in entries(name) if each == meaning]


@pytest.mark.parametrize(
    ("typed", "status"),
    [
        ("The IUCD fell out", "expulsion"),
        ("Expulsion (partial)", "expulsion"),
        ("Removed - pregnant with IUD", "pregnancy"),
        ("Pregnant while using implant", "pregnancy"),
        ("Stopped to get pregnant", "planning"),
        ("Husband wants a baby", "planning"),
        ("Désire avoir un autre enfant", "planning"),
        ("Husband died", "no_need"),
        ("Client expired", "lost"),
        ("Implant expired", "other"),
        ("Changed her address", "lost"),
        ("Changed to pills", "change"),
        ("Backaches", "side_effects"),
        ("Changes in mood", "side_effects"),
        ("wantstogetpregnant", "planning"),
        ("Vomitting", "side_effects"),
        ("Diziness and headaches", "side_effects"),
        ("Saignements anormaux prolongées", "side_effects"),
        ("Spouse does not approve", "other"),
        ("Não tem vida sexual ativa", "no_need"),
        ("Opted for a permanent method", "change"),
        ("b) Dolor pélvico intenso", "side_effects"),
    ],
)
def test_a_reason_by_its_parts(typed, status):
    assert status_of(typed, {}) == status


QUESTIONS = """
    fear of pregnancy; miedo al embarazo; peur de tomber enceinte; medo de engravidar; to avoid pregnancy;
    does not want to get pregnant; wants no more children; no desea embarazo; failed to conceive; pregnancy?;
    pregnancy test negative; Pregnant: no; pregnancy 0; thinks she is pregnant; pregnant before insertion;
    partner pregnant; pregnancy related; removed for pregnancy; side effects/pregnancy; arrêt de grossesse;
    no side effects; bleeding stopped; IUD not expelled; fear of expulsion; failed removal; due for removal;
    plans to stop; IUD lost; implant moved; baby died; partner moved; transferred in; IUD changed; using condoms;
    removal due; displaced; cambio de pareja; mudança; painless; discharged; costa; husband approves; satisfied;
    no complaints; no hay problema; no period problems; needs removal; sexually active; school; unemployed; child sick;
    nonpregnant; did not switch; not expired; to have children; side effects counselling; no safety concerns
"""


@pytest.mark.parametrize("typed", [each.strip() for each in QUESTIONS.split(";")])
def test_a_denial_a_doubt_or_two_meanings_is_a_question(typed):
    assert status_of(typed, {}) == UNKNOWN


def test_no_denial_wish_or_fear_of_any_pregnancy_is_a_pregnancy():
    guards = [word for part in ("not", "wish", "fear", "belief") for word in listed("reason_parts", part)]
    pregnancies = listed("reasons", "pregnancy")
    random = Random(11)
    for guard in guards:
        for word in random.sample(pregnancies, 15):
            for typed in (f"{guard} {word}", f"{word} ({guard})", f"Removed, {guard} {word}"):
                assert status_of(typed, {}) != "pregnancy", typed


def test_two_different_reasons_are_a_question():
    random = Random(12)
    statuses = ["pregnancy", "expulsion", "side_effects", "no_need", "lost"]
    for _ in range(500):
        typed = " / ".join(random.choice(listed("reasons", each)) for each in random.sample(statuses, 2))
        assert status_of(typed, {}) == UNKNOWN, typed


@pytest.mark.parametrize("name", ["reason_parts", "method_parts", "heading_parts"])
def test_no_phrase_plays_two_parts(name):
    parts = Counter(words for words, _ in {(words_of(word), part) for part, word in entries(name)})
    assert [words for words, count in parts.items() if count > 1] == []


@pytest.mark.parametrize(
    "typed",
    [
        "no IUD",
        "IUD removed",
        "pill/condom",
        "injectable 6 months",
        "DMPA monthly",
        "iron tablets",
        "operation",
    ],
)
def test_a_method_that_is_denied_or_unclear_is_a_question(typed):
    assert method_of_word(typed) is None


OTHER_HEADINGS = """
    Previous method; Method changed to; Reason for insertion; Reason for implant; Expected removal date;
    Date for IUD removal; date_to_remove; ART start date; Partner ID;
    Reason for FP; Number of clients; Removed by; Previous method: stop date; User name; user_id; Insertion site;
    Method provider; is_using_contraception_now; HIV status; Follow-up date
"""


@pytest.mark.parametrize(
    ("heading", "role"),
    [
        ("Date dropped", "stop"),
        ("dateofremoval", "stop"),
        ("fpstartdate", "start"),
        ("Date Jadelle", "start"),
        ("Client status", "status"),
        ("Cause", "reason"),
        ("Date of next injection", "appointment"),
    ],
)
def test_a_heading_by_its_parts(heading, role):
    assert list(roles_of(heading)) == [role]


def test_no_reason_changes_its_meaning_when_its_words_are_typed_as_one():
    for term in Random(13).sample([word for _, word in entries("reasons")], 400):
        assert status_of(term.replace(" ", ""), {}) in (status_of(term, {}), UNKNOWN), term


def injections(heading, cell):
    """60 women have an injection every 3 months. 15 of them come only twice."""
    visits = [(woman, month) for woman in range(60) for month in range(0, 4 if woman < 15 else 16, 3)]
    return [
        [heading, "resident_id", "visit_date", "method"],
        *(
            [cell(n), woman, date(2022 + m // 12, m % 12 + 1, 10), "DMPA"]
            for n, (woman, m) in enumerate(visits)
        ),
    ]


@pytest.mark.parametrize("heading", ["id", "fp_id"])
def test_a_rows_own_id_is_not_taken_for_the_womans(heading):
    rows = injections(heading, lambda n: n + 1)
    with refused(advising="column.id=B"):
        read_rows(rows)
    assert at_a_year(read_rows(rows, "column.id=B")) == pytest.approx(75)


@pytest.mark.parametrize("heading", ["month", "semana", "weight"])
def test_a_heading_with_two_meanings_does_not_change_a_log(heading):
    assert at_a_year(read_rows(injections(heading, lambda n: n % 12 + 1))) == pytest.approx(75)


@pytest.mark.parametrize("heading", [each.strip() for each in OTHER_HEADINGS.split(";")])
def test_a_heading_about_something_else_plays_no_part(heading):
    assert roles_of(heading) == {}


@pytest.mark.parametrize(("name", "expected"), [("reason-words.csv", 75), ("headings.csv", 60)])
def test_registers_in_a_forms_own_words(name, expected):
    assert at_a_year(read_files(FIELD / name)) == pytest.approx(expected)


@pytest.mark.parametrize("word", ["unknown", "Don't know", "No information", "mudança"])
def test_a_duration_with_an_unclear_status_is_a_question(word):
    rows = [["Months", "Status"], *[[3, word]] * 2, *[[5, "Pregnant"]] * 2, *[[14, "Still using"]] * 6]
    with refused(advising=f"reason.{word}=other"):
        read_rows(rows)
    assert at_a_year(read_rows(rows, f"reason.{word}=lost")) == pytest.approx(75)
    assert at_a_year(read_rows(rows, f"reason.{word}=other")) == pytest.approx(60)


def test_unknown_is_a_reason_for_a_stop_that_has_a_date():
    start, stop, seen = date(2022, 1, 10), date(2022, 5, 20), date(2023, 6, 1)
    rows = [[start, stop, "Unknown", stop], *[[start, None, None, seen]] * 3]
    assert at_a_year(read_rows([["Start", "Stop", "Reason", "Last seen"], *rows])) == pytest.approx(75)


@pytest.mark.parametrize(
    ("heading", "married", "divorced"),
    [("Status", "Married", "Divorced"), ("Estado", "Casada", "Divorciada")],
)
def test_a_marital_status_stops_nobody(heading, married, divorced):
    rows = [["ID", "Visit date", "Method", heading]]
    for woman in range(100):
        for month in range(0, 16, 3):
            state = divorced if woman < 20 and month > 3 else married
            rows.append([woman, date(2022 + month // 12, month % 12 + 1, 10), "DMPA", state])
    assert at_a_year(read_rows(rows)) == 100
