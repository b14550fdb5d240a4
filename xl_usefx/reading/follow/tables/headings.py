"""A table's headings, and the names by which settings call its columns."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from xl_usefx.reading.grid.cells import Cell, Grid, column_letter, text_of
from xl_usefx.reading.plan.names import NO_COLUMN, OPEN
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.headings import roles_of
from xl_usefx.reading.vocabulary.lookup import folded, key_of, tokens
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.reasons import status_of_heading

NO_HEADER = -1  # in place of its row


def headings_at(grid: Grid, first: int, last: int) -> tuple[list[str], list[str]]:
    """The headings in one or two rows; and the same in full, with the upper row's words and the lower's."""
    if first < last:
        return _joined(grid.row(first), grid.row(last))
    cells = [None] * len(grid.columns) if first == NO_HEADER else grid.row(first)
    above = grid.row(first - 1) if first > 0 else []
    # A heading merged down over two rows is in the upper one alone.
    lends = sum(cell is not None for cell in above) > 1 and all_words(above)
    own = [heading_text(above[index] if lends and cell is None else cell) for index, cell in enumerate(cells)]
    return own, own


def heading_text(cell: Cell) -> str:
    return " ".join(text_of(cell).split())


def all_words(cells: Sequence[Cell]) -> bool:
    return all(
        cell is None or (isinstance(cell, str) and not typed_date(cell) and number_of(cell) is None)
        for cell in cells
    )


def _joined(upper: Sequence[Cell], lower: Sequence[Cell]) -> tuple[list[str], list[str]]:
    """Headings from two rows. An upper heading reaches to the right, over the columns merged under it."""
    headings, in_full, reaching = [], [], ""
    for top, bottom in zip(map(heading_text, upper), map(heading_text, lower), strict=True):
        reaching = top or (reaching if bottom else "")
        both = f"{reaching} {bottom}".strip()
        in_full.append(top if top == bottom else both)
        if top == bottom or not bottom:
            headings.append(top)
            reaching = ""
        else:
            unclear = top and not roles_of(bottom) and not status_of_heading(bottom, {})
            headings.append(both if unclear else max(both, bottom, key=_surety))
    return headings, in_full


def _surety(heading: str) -> tuple[float, int]:
    return max(roles_of(heading).values(), default=0), -len(heading)


def _sameness(heading: str) -> str:
    return " ".join(tokens(heading)) or folded(heading)


@lru_cache(maxsize=64)
def _by_name(headings: tuple[str, ...]) -> dict[str, list[int]]:
    found: dict[str, list[int]] = {}
    for index, heading in enumerate(headings):
        found.setdefault(_sameness(heading), []).append(index)
    for index in range(len(headings)):
        found.setdefault(column_letter(index).casefold(), [index])
        found[f"${column_letter(index)}"] = [index]
    return found


def columns_called(name: str, headings: Sequence[str]) -> list[int]:
    """By heading, or else by letter. $B is always a letter. Several names have | between them."""
    if name.casefold() == NO_COLUMN or not name:
        return []
    by_name = _by_name(tuple(headings))
    whole = by_name.get(name) if name.startswith("$") else None
    if (whole := whole or by_name.get(_sameness(name))) and ("|" not in name or "|" in headings[whole[0]]):
        return list(whole)
    parts = [part.strip() for part in name.split("|")] if "|" in name else []
    return list(dict.fromkeys(column for part in parts for column in columns_called(part, headings)[:1]))


@lru_cache(maxsize=64)
def names_for(headings: tuple[str, ...]) -> tuple[str, ...]:
    """What a setting must call each column: its heading, or its letter where that would not be clear."""
    times = Counter(map(_sameness, headings))

    def name(index: int, heading: str) -> str:
        unique = times[_sameness(heading)] == 1
        clear = unique and "|" not in heading and heading.casefold() not in ("", NO_COLUMN, OPEN)
        letter = column_letter(index)
        return heading if clear else f"${letter}" if letter.casefold() in times else letter

    return tuple(name(*each) for each in enumerate(headings))


def is_ignored(index: int, heading: str, settings: Settings) -> bool:
    return any(settings.ignore.get(key_of(name)) for name in (heading, column_letter(index)))
