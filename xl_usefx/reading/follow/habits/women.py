"""Who is the same woman, where her client number alone does not tell. Names are compared here, and go no further."""

from collections import Counter
from collections.abc import Sequence
from difflib import SequenceMatcher

import numpy as np

from xl_usefx.reading.follow.rowwise import blanks, distinct_rows, numbered
from xl_usefx.reading.grid.cells import Cell, Column, text_of
from xl_usefx.reading.plan.habits import LINES, LOOSE
from xl_usefx.reading.vocabulary.ids import women_by_id
from xl_usefx.reading.vocabulary.lookup import group_key, is_blank, tokens

Name = tuple[str, ...]
# What habit.numbers can say of the client numbers.
_ALIKE = 0.75


def name_of(cell: Cell) -> Name:
    return () if is_blank(cell) else tuple(sorted(tokens(text_of(cell))))


def is_same_name(one: Name, other: Name) -> bool:
    """Each word of the shorter is in the longer: whole, as its initial, or with a letter or two wrong."""
    shorter, longer = sorted((one, other), key=len)
    left = list(longer)
    for word in sorted(shorter, key=lambda word: word not in longer):
        found = word if word in left else next((each for each in left if _is_like(word, each)), None)
        if found is None:
            return False
        left.remove(found)
    return True


def _is_like(one: str, other: str) -> bool:
    if one[0] != other[0] or not (one + other).isalpha():
        return False
    shortest = min(len(one), len(other))
    return shortest == 1 or (shortest > 3 and SequenceMatcher(None, one, other).ratio() >= _ALIKE)


def figures_of(cell: Cell) -> str:
    return text_of(cell).casefold().lstrip("abcdefghijklmnopqrstuvwxyz-_/#. 0")


def mended_ids(ids: Column, names: Column, within: Column, numbers: str) -> Column:
    """An id that is hers alone, on each of her rows. A number that several women have is "7", "7 (2)" and so on."""
    if numbers == LINES and not names.codes.any():
        return blanks(len(ids.codes))
    # Each way in which a number, a name and a place are written together is looked at once.
    first, way = distinct_rows(ids, names, within)
    typed = [ids.values[code] for code in ids.codes[first].tolist()]
    known = list(map(name_of, names.values))
    called = [known[code] for code in names.codes[first].tolist()]
    place = numbered(within, group_key)[first].tolist()
    number: list[object] = women_by_id(ids)[first].tolist()
    if numbers == LOOSE:
        number = [each and figures_of(cell) for each, cell in zip(number, typed, strict=True)]
    woman = _women(called if numbers == LINES else number, called, place)
    shown: dict[int, Cell] = {0: None}
    times: Counter[str] = Counter()
    for at in sorted(range(len(first)), key=lambda at: (typed[at] is None, first[at])):
        if woman[at] not in shown:
            times[text := text_of(typed[at]) or "#"] += 1
            shown[woman[at]] = typed[at] if times[text] == 1 and typed[at] else f"{text} ({times[text]})"
    codes = {each: code for code, each in enumerate(shown)}
    return Column(np.array([codes[each] for each in woman], np.int32)[way], list(shown.values()))


def _women(number: Sequence[object], called: Sequence[Name], place: Sequence[object]) -> list[int]:
    """For each way of writing: a number for the woman, or 0."""
    woman, count = [0] * len(number), 0
    under: dict[object, list[tuple[Name, int]]] = {}
    by_name: dict[object, set[int]] = {}
    for at in sorted(range(len(number)), key=lambda at: -len("".join(called[at]))):  # the fullest name first
        if number[at]:
            hers = under.setdefault((place[at], number[at]), [])
            woman[at] = next((each for name, each in hers if is_same_name(name, called[at])), 0)
            if not woman[at]:
                woman[at] = count = count + 1
                hers.append((called[at], count))
            by_name.setdefault((place[at], called[at]), set()).add(woman[at])
    for at, name in enumerate(called):  # she has forgotten her card
        if not number[at] and name and len(found := by_name.get((place[at], name), ())) == 1:
            woman[at] = min(found)
    return woman
