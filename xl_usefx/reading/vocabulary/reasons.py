"""From the words in a reason column to statuses."""

from collections.abc import Mapping
from functools import cache
from itertools import dropwhile

from xl_usefx.core.statuses import STATUSES, label
from xl_usefx.reading.grid.cells import Cell, text_of
from xl_usefx.reading.vocabulary.lookup import (
    entries,
    is_blank,
    key_of,
    listed_meaning,
    meaning_of,
    meanings,
    plain,
    tokens,
)

# What a word can mean, besides a status.
BLANK = "blank"
UNKNOWN = "unknown"
NOT_CONTACTED = "not_contacted"
OWN = "own"
OTHER_KINDS = "other kinds"
NOT_KNOWN = "not known"
# After a heading of counts, this marks a reason of the data's own, whatever else its name could mean.
OWN_MARK = " (own)"


def status_of(cell: Cell, own_words: Mapping[str, str]) -> str:
    """A status, BLANK, UNKNOWN or NOT_CONTACTED. The clinic's own words come before ours."""
    if cell is not None and own_words and (status := own_words.get(key_of(cell))):
        return own_name(cell) if status == OWN else status
    if is_blank(cell):
        return BLANK
    status = meaning_of(cell, "reasons") or UNKNOWN
    return "other" if status in (OTHER_KINDS, NOT_KNOWN) else status


def says_not_known(cell: Cell, own_words: Mapping[str, str]) -> bool:
    """Whether a cell says "unknown". That is a reason for a stop, but it does not say that there was one."""
    return meaning_of(cell, "reasons") == NOT_KNOWN and key_of(cell) not in own_words


def status_of_heading(heading: str, own_words: Mapping[str, str]) -> str | None:
    """The status that a column of counts is headed with, as in "Number of pregnancies"."""
    if key_of(heading) in own_words:
        return status_of(heading, own_words)
    bare = " ".join(dropwhile(lambda word: meanings("marks").get(word) == "number of", tokens(heading)))
    # Not by parts: "Removal for pain" and "Removal for bleeding" are two reasons of the table's own.
    status = listed_meaning(heading, "reasons") or listed_meaning(bare, "reasons")
    # "No pregnancy" is listed, so it never comes to be read as "No. of pregnancies".
    return None if status in (OTHER_KINDS, NOT_KNOWN) else status


def own_name(cell: Cell) -> str:
    """The name of a reason that the data brings itself. It is never one of our own special words."""
    name = " ".join(text_of(cell).split())
    reserved = name.casefold() in (BLANK, UNKNOWN, NOT_CONTACTED, "all", *STATUSES)
    return name + OWN_MARK if reserved else name


def heading_for(status: str) -> str:
    """The heading under which a counts table gives back this status."""
    return status if status in STATUSES else status.removesuffix(OWN_MARK) + OWN_MARK


def status_named(text: str) -> str | None:
    """The status with this name or label. Narrower words, such as "bleeding", name none."""
    return next((status for status in STATUSES if plain(text) in (plain(status), plain(label(status)))), None)


@cache
def spellings() -> dict[str, str]:
    """Each listed word, as it is spelled in the list, and the status that it means."""
    return {word: status_of(word, {}) for _, word in entries("reasons")}
