"""Text whose columns have only spaces between them, as R, Stata and report writers print it."""

import csv
import re
from itertools import pairwise, takewhile

import numpy as np

from xl_usefx.reading.grid.cells import check_size

_RULE = re.compile(r"[-=+_ ]{4,}")
_GAP = re.compile(r"\S  +\S")
_SHORT = 0.7  # of the longest line: a shorter one with no gap in it is a title or a note


def aligned_rows(text: str) -> list[list[str]] | None:
    """The cells of each line, or None if the text has no columns."""
    lines = ["" if _RULE.fullmatch(line) else line.rstrip() for line in re.split(r"\r\n?|\n", text)]
    rows = _by_words(lines) or _by_places(lines)
    return rows if rows and sum(len(row) > 1 for row in rows) > 1 else None


def _by_words(lines: list[str]) -> list[list[str]] | None:
    """Where each line has a word for each column. R leaves out the heading of its row numbers."""
    try:
        rows = list(csv.reader(map(str.strip, lines), delimiter=" ", skipinitialspace=True, strict=True))
    except csv.Error:
        return None
    header, *body = [row for row in rows if row] or [[]]
    widths = set(map(len, body))
    if widths == {len(header) + 1} and all(row[0].isdecimal() for row in body) and not _GAP.search(lines[-1]):
        header.insert(0, "")
    return rows if widths == {len(header)} else None


def _by_places(lines: list[str]) -> list[list[str]] | None:
    width = max(map(len, lines))
    # Titles stand before the header; a footer is in brackets, or follows the last blank line.
    titles = takewhile(
        lambda pair: not _GAP.search(pair[0]) and (len(pair[0]) < _SHORT * width or not pair[1]),
        pairwise(lines),
    )
    top = len(list(titles))
    loose = [
        number < top
        or not line
        or (
            not _GAP.search(line)
            and number > top + 2
            and (line[0] == "(" or (number == len(lines) - 1 and not above))
        )
        for number, (above, line) in enumerate(pairwise(["", *lines]))
    ]
    table = [line for line, is_loose in zip(lines, loose, strict=True) if not is_loose]
    if len(table) < 2 or sum(map(len, table)) < width * len(table) / 10:
        return None
    check_size(len(table), width // 10)
    ink = np.array(table, f"U{width}").view(np.uint32).reshape(-1, width) > ord(" ")
    spans = np.flatnonzero(np.diff(ink.any(axis=0), prepend=False, append=False)).reshape(-1, 2).tolist()
    cuts, headed, filled = [0], False, False
    for (start, end), (following, last) in pairwise(spans):
        headed |= bool(ink[0, start:end].any())
        filled |= bool(ink[1:, start:end].any())
        # One space may be inside a heading or a cell. Then one side of it lacks a heading, or has nothing below.
        whole = filled and (headed or len(cuts) == 1)
        if following - end > 1 or (whole and ink[0, following:last].any() and ink[1:, following:last].any()):
            cuts.append(following)
            headed = filled = False
    return [
        [line]
        if is_loose and any(line[cut - 1 : cut].strip() for cut in cuts[1:])
        else [line[start:end].strip() for start, end in pairwise([*cuts, width])]
        for line, is_loose in zip(lines, loose, strict=True)
    ]
