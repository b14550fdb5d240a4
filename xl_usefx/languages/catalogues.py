"""The languages other than English: their catalogues, and how each writes numbers, dates and lists.

A catalogue is read as it stands, so a correction made in a .po file needs no further step. Babel is imported only
when another language is asked for.
"""

import re
from collections.abc import Callable, Sequence
from datetime import date
from functools import cache
from gettext import c2py
from pathlib import Path, PurePath
from string import Formatter

ENGLISH = "en"
LANGUAGES = {ENGLISH: "English", "es": "Español", "fr": "Français", "pt": "Português"}
FOLDER = Path(__file__).parent


def placeholders(pattern: str) -> set[tuple[str, str | None, str | None]]:
    return {(name, form, how) for _, name, form, how in Formatter().parse(pattern) if name is not None}


def _fits(translation: str, english: Sequence[str]) -> bool:
    """A mistake in a translation must not lose a figure or stop the program."""
    try:
        found, wanted = placeholders(translation), [placeholders(form) for form in english]
    except ValueError:
        return False
    return bool(translation) and set.intersection(*wanted) <= found <= set.union(*wanted)


@cache
def catalogue(language: str) -> tuple[dict[tuple[str, str], tuple[str, ...]], Callable[[int], int]]:
    """The usable translations, by code and English; and which of their forms a number takes."""
    from babel.messages.pofile import read_po

    with (FOLDER / f"{language}.po").open("rb") as file:
        entries = read_po(file, language, ignore_obsolete=True)
    usable = {}
    for entry in entries:
        english, forms = (
            (text,) if isinstance(text, str) else tuple(text or ()) for text in (entry.id, entry.string)
        )
        if entry.context and not entry.fuzzy and forms and all(_fits(form, english) for form in forms):
            usable[entry.context, english[0]] = forms
    return usable, c2py(entries.plural_expr)


def translation(language: str, code: str, english: str, number: int) -> str | None:
    translations, form_for = catalogue(language)
    forms = translations.get((code, english))
    return forms[min(form_for(number), len(forms) - 1)] if forms else None


def filled(pattern: str, facts: dict[str, object], language: str) -> str:
    """A pattern with its facts. One that follows = is part of a setting, and is written as it must be typed."""
    pieces = []
    for before, name, form, _ in Formatter().parse(pattern):
        pieces.append(before)
        if name is not None:
            typed = before.endswith("=")
            pieces.append(_written(facts[name], form or "", ENGLISH if typed else language))
    return "".join(pieces)


def _written(fact: object, form: str, language: str) -> str:
    text = format(fact, form)
    if language == ENGLISH or isinstance(fact, str | PurePath):
        return text
    from babel.dates import format_date
    from babel.numbers import get_decimal_symbol

    if isinstance(fact, date):
        return text if form else format_date(fact, "long", language)
    # A space between thousands cannot be misread. "1.200" could be, where Spanish has a decimal point.
    marks = {".": get_decimal_symbol(language), ",": "\xa0"}
    return re.sub(r"(?<=\d)[.,](?=\d)", lambda mark: marks[mark[0]], text)


def as_list(items: Sequence[str], joiner: str, language: str) -> str:
    """Two or more items, as in "a, b or c". The joiner is "or" or "and"."""
    if language == ENGLISH:
        return f"{', '.join(items[:-1])} {joiner} {items[-1]}"
    from babel.lists import format_list

    return format_list(list(items), "or" if joiner == "or" else "standard", language)
