import re

import pytest

from xl_usefx.cli import usefx as commands
from xl_usefx.cli.help import help_texts
from xl_usefx.functions import FUNCTIONS
from xl_usefx.languages.help_texts import as_help
from xl_usefx.messages import in_language


def flags_in(page):
    return set(re.findall(r"^  (?:-\w, )?(--[\w-]+)", page, re.MULTILINE))


def test_a_report_shows_few_flags_and_says_where_the_rest_are(usefx):
    shown = flags_in(usefx("report", "--help").out)
    assert {"--output", "--for", "--by", "--language", "--help-all"} <= shown
    assert "--epoch" not in shown
    assert len(shown) <= 12


@pytest.mark.parametrize("name", commands.commands)
def test_every_flag_is_on_the_long_page_and_each_required_one_on_the_short(usefx, name):
    flags = {each.opts[-1]: each.required for each in commands.commands[name].params if "-" in each.opts[0]}
    long, short = usefx(name, "--help-all"), usefx(name, "-h")
    assert (long.code, flags_in(long.out)) == (0, {*flags, "--help"})
    assert {flag for flag, required in flags.items() if required} <= flags_in(short.out)


@pytest.mark.parametrize(
    "line",
    ["--help --language fr", "--language=fr offline -h", "report x.csv --set language=fr --help"],
)
def test_no_sentence_of_a_french_page_is_in_english(usefx, line):
    english, french = (
        " ".join(usefx(*line.replace("fr", code).split()).out.split()) for code in ("en", "fr")
    )
    sentences = [text for text in help_texts(commands) if text.endswith(".") and text in english]
    assert len(sentences) > 2
    assert [text for text in sentences if text in french] == []


def test_a_file_may_be_called_like_the_flag(usefx):
    assert usefx("rates", "--", "--help").code == 1


def test_braces_in_a_help_text_are_only_text():
    assert as_help("Give\n  {6,12}.") == "Give {6,12}."


@pytest.mark.parametrize("language", ["es", "fr", "pt"])
def test_the_help_of_each_function_fits_excels_wizard(language):
    texts = {each.help for function in FUNCTIONS.values() for each in (function, *function.arguments)}
    assert [text for text in texts if len(in_language(text, language)) > 240] == []
