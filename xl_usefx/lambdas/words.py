"""The reader's word lists, as the formulas look things up in them.

A word is kept only if the reader, asked now, gives it the same meaning. A word that is left out is refused by
the formulas and never misread, so a list of meanings can be cut short. A list of doubts is never cut.
"""

import re
from collections.abc import Iterable, Iterator

from xl_usefx.core.statuses import ALL, REASONS, STATUSES, label
from xl_usefx.reading.follow.layouts.as_above import is_ditto
from xl_usefx.reading.vocabulary.headings import heading_key, roles_of, words_under
from xl_usefx.reading.vocabulary.lookup import entries, is_blank, meaning_of, plain, tokens
from xl_usefx.reading.vocabulary.qualifiers import has_mark
from xl_usefx.reading.vocabulary.reasons import NOT_CONTACTED, says_not_known, status_of, status_of_heading
from xl_usefx.workbooks.templates.silence import known_method

Row = tuple[str | float, ...]

# A longer list slows every formula. The shortest words are kept, which are the common ones.
MOST_WORDS = 2_000

_ABOUT_HER = ("id", "method", "clinic")
_DATED = ("start", "stop", "last_seen")
# The parts that the formulas read. "Duration" and "Result" name a month and a status too weakly to be taken.
_PARTS = (*_ABOUT_HER, *_DATED, "reason", "status", "month", "late_entrants")
_WEAK_PARTS = (*_ABOUT_HER, *_DATED)
# Lists of headings.txt whose words give a column no bearing on the rates.
_HARMLESS_LISTS = ("personal word", "impersonal word", "descriptor word")
_OTHER_LISTS = ("filler", "date", "other date word", "other subject word")
# Common headings that share a word with one that matters.
_HARMLESS_HEADINGS = (
    "first name",
    "last name",
    "date of birth",
    "birth date",
    "marital status",
    "hiv status",
    "inserted by",
    "age years",
    "age in years",
    "s n",
    "place of residence",
    "age at start",
    "serial no",
    "serial number",
    "estado civil",
    "état civil",
    "état matrimonial",
)
_STOP_MARKS = ("ending", "going on", "later method")
_SIGNS = "'`´‘’“”„″〃«»,/|^=↑"  # of which the reader takes some for ditto marks
_DASHES = ("-", "--", "---", "–", "—", "−", ".", "/", "_")


def word_lists() -> dict[str, list[Row]]:
    """Each list, by the name that the formulas know it by."""
    telling, mild = _doubtful_words()
    methods = {plain(word): meaning_of(word, "methods") for _, word in entries("methods")}
    blanks = [word.lower() for _, word in entries("marks")]
    harmless = {
        *_HARMLESS_HEADINGS,
        *(word for word in _heading_pieces() - telling if not meaning_of(word, "methods")),
    }
    return {
        "reason_words": _commonest(_reason_words()),
        "reason_names": sorted({(word.lower(), r) for r in (*REASONS, ALL) for word in _names_of(r)}),
        "heading_parts": _commonest(_heading_parts()),
        "method_words": [(word, method) for word, method in sorted(methods.items()) if method],
        "method_covers": [
            (plain(word), *known_method(word))
            for word in {plain(word): word for _, word in entries("methods")}.values()
            if meaning_of(plain(word), "methods") and known_method(plain(word)) == known_method(word)
        ],
        "blank_words": _column(word for word in (*_DASHES, *blanks) if is_blank(word)),
        "filler_words": _column(words_under("filler")),
        "date_words": _column(words_under("date")),
        "month_names": _column(plain(word) for month, word in entries("calendar") if month.isdecimal()),
        "ditto_words": _column(word.lower() for meaning, word in entries("layouts") if meaning == "as above"),
        "ditto_signs": [("".join(filter(lambda sign: is_ditto(sign * 2), _SIGNS)),)],
        "void_words": _column(_void_words()),
        "sure_words": _column(_sure_words()),
        "stop_phrases": _column(_stop_phrases()),
        "telling_words": _column(telling),
        "mild_words": _column(mild),
        "harmless_headings": _column(plain(word) for word in harmless if not roles_of(word)),
    }


def _column(words: Iterable[str]) -> list[Row]:
    return [(word,) for word in sorted(set(words))]


def _commonest(rows: Iterable[Row]) -> list[Row]:
    """The first meaning of each word, shortest words first."""
    by_word: dict[str, Row] = {}
    for row in rows:
        by_word.setdefault(str(row[0]), row)
    ours = {plain(word) for status in STATUSES for word in _names_of(status)} | set(map(plain, _PARTS))
    order = sorted(filter(None, by_word), key=lambda word: (word not in ours, len(word), word))
    return [by_word[word] for word in order[:MOST_WORDS]]


def _names_of(status: str) -> tuple[str, ...]:
    return status, status.replace("_", " "), status.replace("_", "-"), label(status)


def _reason_words() -> Iterator[Row]:
    """A word, its status as `ufx.status_of` numbers it, and 1 if it can head a column of counts."""
    codes = {status: code for code, status in enumerate(STATUSES, 1)} | {NOT_CONTACTED: -1}
    for word in (*STATUSES, *map(label, STATUSES), *(word for _, word in entries("reasons"))):
        status = status_of(word, {})
        # "Unknown" is a reason only where there was surely a stop.
        if status in codes and status_of(plain(word), {}) == status and not says_not_known(word, {}):
            yield (
                plain(word),
                codes[status],
                int(status in STATUSES and status_of_heading(word, {}) == status),
            )


def _sure_words() -> Iterator[str]:
    """Cells that the reader asks about in whatever column they stand."""
    yield from (plain(word) for mark, word in entries("shapes") if mark == "rejected")
    for _, word in entries("reasons"):
        status = status_of(word, {})
        if status in ("pregnancy", "expulsion") or (status in REASONS and has_mark(word, "ending")):
            yield plain(word)


def _void_words() -> Iterator[str]:
    """What makes a row void, with its accents and without."""
    for meaning, word in (*entries("layouts"), *entries("shapes")):
        if meaning in ("mistake", "rejected"):
            yield from (word.lower(), plain(word))


def _stop_phrases() -> Iterator[str]:
    """What the reader looks for inside a remark, with its accents and without."""
    for mark, phrase in entries("shapes"):
        if mark == "has stopped":
            yield from (phrase, plain(phrase))


def _heading_parts() -> Iterator[Row]:
    """A heading as `ufx.claim` shortens it, and its part."""
    for section, listed in (*((part, part) for part in _PARTS), *entries("headings")):
        part = section.rstrip("?")
        if part not in _PARTS or (section != part and part not in _WEAK_PARTS):
            continue
        for heading in (listed, f"{listed} date") if part in _DATED else (listed,):
            if [role for role in roles_of(heading) if not role.startswith("item_")] == [part]:
                surely = roles_of(heading)[part] >= roles_of(part)[part]
                yield _shortened(heading), part if surely else f"{part}?"


def _shortened(heading: str) -> str:
    words = tokens(re.sub("['’]", " ", heading))
    dates = words_under("date")
    kept = [word for word in words if word not in dates | words_under("filler")]
    return " ".join([*kept, "date"] if dates.intersection(words) else kept)


def _doubtful_words() -> tuple[set[str], set[str]]:
    """Words of which one makes an unknown heading doubtful, and words that do so only on their own.

    Every heading that the reader lists is caught by one set or the other, and so is any list that it gains.
    """
    about_her: list[frozenset[str]] = []
    others: list[frozenset[str]] = []
    for section, heading in entries("headings"):
        if section not in (*_HARMLESS_LISTS, *_OTHER_LISTS):
            is_about_her = section.rstrip("?") in (*_ABOUT_HER, "method word")
            (about_her if is_about_her else others).append(heading_key(heading) - {"date"})
    mild = set[str]().union(*about_her)
    telling = set[str]().union(*others) - mild.union(*map(words_under, _HARMLESS_LISTS))
    # Under any heading with "id" in it, the reader may find that a woman has two rows.
    telling |= {plain(word) for section, word in entries("headings") if section == "id" and " " not in word}
    # The reader asks about a column headed "Closed" or "Active".
    telling.update(*(tokens(word) for mark, word in entries("shapes") if mark in _STOP_MARKS))
    telling = {word for word in telling if not word.isdecimal()}
    return telling, mild.union(_heading_pieces(), *(key for key in others if not key & telling))


def _heading_pieces() -> set[str]:
    """The words from which the reader can put together a heading that it does not list."""
    return {word for _, piece in entries("heading_parts") for word in tokens(piece)}
