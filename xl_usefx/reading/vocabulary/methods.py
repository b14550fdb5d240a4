"""What the words in a method column say: the method, the product, and how many years it lasts."""

import re

from xl_usefx.reading.grid.cells import Cell
from xl_usefx.reading.vocabulary.lookup import grammar, meaning_of, words_of

# Products whose cover or rated life differs, and the method of each.
PRODUCTS = {
    **dict.fromkeys(("implanon", "jadelle", "levoplant", "norplant"), "implant"),
    **dict.fromkeys(("copper_t", "multiload", "nova_t", "mirena", "kyleena", "skyla"), "iud"),
    "microlut": "pill",
    **dict.fromkeys(("progering", "annovera"), "ring"),
}
# A woman who does not come back for one of these has stopped.
RESUPPLIED = ("dmpa", "net_en", "monthly_injectable", "pill", "ring", "patch")
_YEARS = re.compile(r"\b(\d+ (?:/ )?)?(\d\d?) (?:years?|yrs?|y|anos?|ans?)\b")


def method_of_word(cell: Cell) -> str | None:
    """One of the methods of words/methods.txt, or None."""
    return meaning_of(cell, "methods")


def product_of(cell: Cell) -> str | None:
    """One of PRODUCTS, where the cell names one and no other."""
    if not isinstance(cell, str) or method_of_word(cell) is None:
        return None
    named = PRODUCTS.keys() & grammar("methods").parts(words_of(cell))
    return named.pop() if len(named) == 1 else None


def years_stated(cell: Cell) -> int | None:
    """The life that a device's name states, as in "2 rods (3 yrs)". A range, or two lives, state none."""
    if not isinstance(cell, str) or method_of_word(cell) not in ("implant", "iud"):
        return None
    stated = _YEARS.findall(" ".join(words_of(cell)))
    return int(stated[0][1]) or None if len(stated) == 1 and stated[0][0] in ("", "380 ", "375 ") else None
