"""The groups of `by`: one for each value of a column, or for each combination of several."""

import re
from collections.abc import Sequence

import numpy as np

from xl_usefx import limits
from xl_usefx.core.arrays import Floats, Ints
from xl_usefx.core.statuses import ALL
from xl_usefx.messages import Message, bad_input, joined, listed, quoted
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.grid.cells import Cell, text_of
from xl_usefx.reading.vocabulary.clauses import as_typed
from xl_usefx.reading.vocabulary.lookup import folded, group_key
from xl_usefx.study.selection import ALL_AS_TYPED, BLANK_GROUP, Trait

_FEW_GROUPS = 20


def clause_for(trait: Trait, heading: str, name: str) -> str:
    """How `where` would choose a group."""
    return (trait.bands or {}).get(name) or joined("=", [as_typed(heading), as_typed(name)])


def headings_in(by: str | Sequence[str], pool: Pool) -> list[str]:
    """One text may name several columns, with ; between them."""
    texts = [by] if isinstance(by, str) else by
    whole = {folded(heading) for table in pool.tables for heading in table.header.headings}
    named = (part for text in texts for part in ([text] if folded(text) in whole else text.split(";")))
    return list(dict.fromkeys(filter(None, map(str.strip, named)))) or [*texts]


def crossed(traits: Sequence[Trait], chosen: Ints) -> dict[tuple[str, ...], Ints]:
    """For each combination of values that some episode has: the places in `chosen` of those that have it."""
    each = [groups_of(trait, chosen) for trait in traits]
    if len(each) == 1:
        return {(name,): places for name, places in each[0].items()}
    numbers = np.transpose([numbered_by(groups, len(chosen)) for groups in each]).astype(np.intp)
    combinations, group = np.unique(numbers, axis=0, return_inverse=True)
    if len(combinations) > limits.GROUPS:
        raise bad_input(
            "crossing-too-large",
            "The columns {headings} together make {groups:,} groups, and the limit is {most}. Use fewer columns, "
            "or wider bands.",
            headings=listed((quoted(trait.heading) for trait in traits), "and"),
            groups=len(combinations),
            most=limits.GROUPS,
        )
    names = [list(groups) for groups in each]
    keys = (tuple(map(list.__getitem__, names, row)) for row in combinations.tolist())
    return dict(zip(keys, _places_of(group.ravel()), strict=False))


def numbered_by(groups: dict[str, Ints], size: int) -> Floats:
    """At each place, the number of its group; NaN where it is in none."""
    numbers = np.full(size, np.nan)
    for number, places in enumerate(groups.values()):
        numbers[places] = number
    return numbers


def name_of(values: tuple[str, ...]) -> str:
    """Of a crossed group. Each value stays marked as ours or the user's."""
    parts = (value if isinstance(value, Message) else as_typed(value) for value in values)
    return values[0] if len(values) == 1 else joined("; ", parts)


def _places_of(group: Ints) -> list[Ints]:
    order = np.argsort(group.astype(np.int16), kind="stable")  # short numbers are sorted in one pass
    return np.split(order, np.cumsum(np.bincount(group))[:-1])


def groups_of(trait: Trait, chosen: Ints) -> dict[str, Ints]:
    """For each value, as it is most often typed: the places in `chosen` of the episodes that have it."""
    cells = trait.cells.take(chosen)
    numbers = np.bincount(cells.codes, minlength=len(cells.values))
    # A column with a different value in nearly every row holds names or ids, whatever its heading.
    if trait.is_personal or (not trait.bands and len(cells.values) > max(_FEW_GROUPS, 0.8 * len(chosen))):
        raise bad_input(
            "no-groups",
            "Almost every woman has a different value in column {heading}. Choose a column such as Method.",
            heading=quoted(trait.heading),
        )
    members: dict[str | None, list[int]] = {}
    if len(cells.values) <= 20 * limits.GROUPS:  # with more, no joining of spellings would be enough
        for code in np.argsort(-numbers, kind="stable")[: np.count_nonzero(numbers)].tolist():
            members.setdefault(group_key(cells.values[code]), []).append(code)
    if len(members) > limits.GROUPS or len(cells.values) > 20 * limits.GROUPS:
        raise bad_input(
            "too-many-groups",
            "Column {heading} has more than {most} different values, which is the limit. Choose a column such as "
            "Method.",
            heading=quoted(trait.heading),
            most=limits.GROUPS,
        )
    group_of = np.zeros(len(cells.values), int)
    keys = sorted(members, key=(lambda key: (key is None, members[key])) if trait.bands else _natural_order)
    for group, key in enumerate(keys):
        group_of[members[key]] = group
    places = _places_of(group_of[cells.codes])
    return {_label(key, cells.values[members[key][0]]): each for key, each in zip(keys, places, strict=False)}


def _label(key: str | None, cell: Cell) -> str:
    if key is None:
        return BLANK_GROUP
    if isinstance(cell, Message):
        return cell
    return ALL_AS_TYPED if text_of(cell) == ALL else text_of(cell)


def _natural_order(key: str | None) -> tuple[bool, list[tuple[int, str]]]:
    """2 before 10, and the blank group last."""
    parts = re.findall(r"\d+|\D+", key or "")
    return key is None, [(len(part), part) if part.isdecimal() else (10**6, part) for part in parts]
