"""The catalogues are whole, and a text is put into a language as that language writes it."""

import re
from datetime import date

import pytest

from tests.catalogues import OTHERS, in_source, read
from tests.registers import register
from xl_usefx import UsefxError, read_rows
from xl_usefx.cli import usefx
from xl_usefx.functions import CONTINUATION
from xl_usefx.languages import catalogues as languages
from xl_usefx.languages.catalogues import catalogue, placeholders
from xl_usefx.messages import Message, listed, quoted, sentences, speaking, worded
from xl_usefx.reading.plan.advice import advice_in, setting
from xl_usefx.reading.plan.settings import SETTINGS

MADE_UP = """
msgid ""
msgstr "Plural-Forms: nplurals=2; plural=(n > 1);\\n"

msgctxt "women"
msgid "{n:,} woman, {rate:.1f}"
msgid_plural "{n:,} women, {rate:.1f}"
msgstr[0] "{n:,} femme, {rate:.1f}"
msgstr[1] "{n:,} femmes, {rate:.1f}"

msgctxt "day"
msgid "To {day}, or cutoff={day}: {words}"
msgstr "Au {day}, ou cutoff={day} : {words}"

msgctxt "lost"
msgid "Row {row}"
msgstr "Ligne {ligne}"

#, fuzzy
msgctxt "unsure"
msgid "Yes"
msgstr "Non"

msgctxt "reworded"
msgid "Before"
msgstr "Avant"
"""
# What must be typed, and so is the same in every language.
COMMAND, SETTING = f"usefx (?:{'|'.join(usefx.commands)})", rf"(?:{'|'.join(SETTINGS)})(?:\.\w+)?="
TYPED = re.compile(rf"(?<![\w-])(?:--[a-z][a-z-]+|{COMMAND}|{SETTING})|\b[A-Z]+_[A-Z]+\b")


@pytest.fixture
def made_up_french(tmp_path, monkeypatch):
    (tmp_path / "fr.po").write_text(MADE_UP, encoding="utf-8")
    monkeypatch.setattr(languages, "FOLDER", tmp_path)
    catalogue.cache_clear()
    with speaking("fr"):
        yield
    catalogue.cache_clear()


@pytest.mark.usefixtures("made_up_french")
def test_plurals_numbers_dates_and_lists_are_the_languages_own():
    def women(n):
        return Message("women", "{n:,} woman, {rate:.1f}", "{n:,} women, {rate:.1f}", n=n, rate=2.5)

    assert [worded(women(n)) for n in (0, 1, 1200)] == [
        "0 femme, 2,5",
        "1 femme, 2,5",
        "1\xa0200 femmes, 2,5",
    ]
    words = listed([quoted("Yes"), quoted("1.5"), setting("strict", "no")], "and")
    message = Message("day", "To {day}, or cutoff={day}: {words}", day=date(2024, 6, 30), words=words)
    assert worded(sentences(message)) == 'Au 30 juin 2024, ou cutoff=2024-06-30 : "Yes", "1.5" et strict=no'
    assert message == 'To 2024-06-30, or cutoff=2024-06-30: "Yes", "1.5" and strict=no'


@pytest.mark.usefixtures("made_up_french")
def test_a_text_with_no_sound_translation_stays_in_english():
    texts = [
        Message("lost", "Row {row}", row=3),
        Message("unsure", "Yes"),
        Message("reworded", "After"),
        Message("new", "New"),
    ]
    assert list(map(worded, texts)) == ["Row 3", "Yes", "After", "New"]


@pytest.mark.parametrize("language", OTHERS)
def test_every_text_is_translated_with_its_placeholders_and_what_must_be_typed(language):
    source, (usable, _) = in_source(), catalogue(language)
    assert {entry.context for entry in read(language) if entry.id} == set(source), (
        "run: python run.py catalogues"
    )
    assert [code for code, (_, english) in source.items() if (code, english[0]) not in usable] == []
    changed = [
        code
        for code, (_, english) in source.items()
        if placeholders(english[-1]) != placeholders(said := usable[code, english[0]][-1])
        or not set(TYPED.findall(english[-1])) <= set(TYPED.findall(said))
    ]
    assert changed == []


@pytest.mark.parametrize(("language", "word"), [("es", "fila"), ("fr", "ligne"), ("pt", "linha")])
def test_a_refusal_is_in_the_language_and_keeps_its_advice(language, word):
    rows = register(["e", "IUD", "soon"])
    for call in (lambda: read_rows(rows, language=language), lambda: CONTINUATION(rows, language=language)):
        with pytest.raises(UsefxError, match=f'(?i){word} 6.*"soon"') as refusal:
            call()
        assert list(advice_in(refusal.value.message)) == ["strict=no"]


def test_an_unknown_language_lists_the_known_ones():
    with pytest.raises(UsefxError, match="en, es, fr or pt"):
        read_rows(register(), language="de")
