"""Templates in other languages: the same figures, no English left, and read back by their own key."""

import codecs
import re
from pathlib import Path

import pytest

from tests.catalogues import OTHERS, in_source
from tests.workbooks.templates.books import all_values, tallied, values_of
from xl_usefx import messages
from xl_usefx.study.sources import read_files
from xl_usefx.workbooks.templates.names import template_bytes
from xl_usefx.workbooks.templates.parts.formulas import literal, live

FILLED = Path(__file__).parent / "format_1"
pytestmark = pytest.mark.usefixtures("short_register")


def made_up_language():
    """Capitals, with each letter moved 13 places, so that the reader knows none of its words."""
    source = in_source()

    def translation(language, code, english, number):
        pattern = source[code][1][0 if number == 1 else -1]
        return re.sub(
            r"(\{[^}]*\})|[a-zA-Z]+", lambda it: it[1] or codecs.encode(it[0].upper(), "rot13"), pattern
        )

    return translation


def figures(content):
    book = values_of(content)
    shown = {sheet.title: place for place, sheet in enumerate(book) if sheet.sheet_state == "visible"}
    cells = all_values(book).items()
    return {(shown[sheet], at): it for (sheet, at), it in cells if sheet in shown and not isinstance(it, str)}


@pytest.mark.slow
@pytest.mark.parametrize("language", ["made-up", *OTHERS])
@pytest.mark.parametrize("name", ["tietze-lewit", "clinic", "follow-up"])
def test_the_figures_are_the_same_and_the_file_reads_back_without_its_catalogue(name, language, tmp_path):
    study = read_files(FILLED / f"{name}.xlsx")
    with pytest.MonkeyPatch.context() as patch:
        if language == "made-up":
            patch.setattr(messages, "translation", made_up_language())
        content = template_bytes(name, fill=study, language="fr" if language == "made-up" else language)
    assert figures(content) == figures(template_bytes(name, fill=study))
    (tmp_path / "filled.xlsx").write_bytes(content)
    again = read_files(tmp_path / "filled.xlsx")
    assert (tallied(again.counts()), again.settings) == (tallied(study.counts()), study.settings)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["tietze-lewit", "clinic", "follow-up", "paper", "visits"])
def test_no_english_is_left(name, monkeypatch):
    monkeypatch.setattr(messages, "translation", made_up_language())
    book = values_of(template_bytes(name, language="fr"))
    shown = [sheet for sheet in book if sheet.sheet_state == "visible"]
    texts = [
        str(cell.value)
        for sheet in shown
        for cell in sheet._cells.values()
        if cell.value and not sheet.column_dimensions[cell.column_letter].hidden
    ]
    texts += [
        text
        for sheet in shown
        for text in (sheet.title, *(it.error for it in sheet.data_validations.dataValidation))
    ]
    # The paper's title, French dates, and codes.
    kept = (
        r".*Statistical Evaluation.*|\w+\.? \d{4}|item_\d+|Implanon|Jadelle|Levoplant|use|extended|first|all|"
        + name
    )
    assert not [text for text in texts if re.search("[a-z]{2}", re.sub(kept, "", text))]


def test_a_sentence_in_a_formula_keeps_its_quotes_and_is_cut_into_pieces_that_excel_takes():
    assert literal(f'Say "{live("A1+1")}"') == '"Say """&(A1+1)&""""'
    assert literal("x" * 300) == f'"{"x" * 255}"&"{"x" * 45}"'
