import pytest

from tests.said import saying
from xl_usefx.core.statuses import STATUSES, label
from xl_usefx.reading.plan.advice import how_to_explain
from xl_usefx.reading.vocabulary.headings import ROLES, heading_key
from xl_usefx.reading.vocabulary.items import ANSWER_LABELS
from xl_usefx.reading.vocabulary.lookup import entries, meaning_of, plain
from xl_usefx.reading.vocabulary.reasons import status_of


@pytest.mark.parametrize(
    "words",
    [
        ("Wants to get pregnant", "Not pregnant", "BECAME PREGNANT"),
        ("Quiere quedar embarazada", "No embarazada", "quedo embarazada"),
        ("Veut tomber enceinte", "Pas enceinte", "Tombée enceinte"),
        ("Quer engravidar", "nao gravida", "Ficou grávida"),
    ],
)
def test_three_different_things(words):
    assert [status_of(word, {}) for word in words] == ["planning", "at_risk", "pregnancy"]


@pytest.mark.parametrize("word", ["pregnancy test", "not expelled", "maybe pregnant", "pregnacy", "1", 1.0])
def test_nothing_is_guessed(word):
    assert status_of(word, {}) == "unknown"


def test_a_near_match_is_suggested():
    assert how_to_explain("pregnacy") == saying("did-you-mean", word="pregnancy")
    assert how_to_explain("Not removed") != saying("did-you-mean")


def test_a_code_before_a_word_is_passed_over():
    for typed in ("3 - Expulsion", "3 — Expulsion", "(3) Expulsion", "c. Expulsion", "C – Expulsion"):
        assert status_of(typed, {}) == "expulsion", typed


def test_our_own_names_and_labels_are_understood():
    for status in STATUSES:
        assert status_of(status, {}) == status_of(label(status), {}) == status
    for answer, printed in ANSWER_LABELS.items():
        assert answer in (meaning_of(printed, "answers"), status_of(printed, {}))


@pytest.mark.parametrize("name", ["reasons", "methods", "answers", "marks", "calendar"])
def test_no_word_has_two_meanings(name):
    meanings = {}
    for meaning, word in entries(name):
        assert meanings.setdefault(plain(word), meaning) == meaning, word


def test_no_heading_names_two_parts():
    parts = {}
    for section, heading in entries("headings"):
        if section.rstrip("?") in ROLES:
            assert parts.setdefault(heading_key(heading), section.rstrip("?")) == section.rstrip("?"), heading
