"""Numbers as they are typed."""

import re
from math import isfinite

from xl_usefx.reading.grid.cells import Cell

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
# 1,234 and 1.234 are a little over one in some countries and over a thousand in others.
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = {
    ".": re.compile(r"[-+]?[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}([. ']\d{3})+(,\d*)?"),
}


def number_of(cell: Cell, decimal: str | None = None) -> float | None:
    """A cell's number, or None. With no `decimal` mark given, "1,234" is not guessed at."""
    if not isinstance(cell, str):
        return cell if isinstance(cell, float) else None
    text = re.sub(r"[\xa0\u202f\u2009]", " ", cell).replace("−", "-")
    if decimal is None:
        return None if "," in text and _EITHER.fullmatch(text) else number_of(cell, decimal_mark(text) or ".")
    if text.endswith("%"):
        share = number_of(text[:-1].rstrip(" %"), decimal)
        return None if share is None else share / 100
    if _GROUPED[decimal].fullmatch(text):
        text = re.sub(r"[ ']", "", text).replace("," if decimal == "." else ".", "")
    text = text.replace(decimal, ".")
    return float(text) if _PLAIN.fullmatch(text) and isfinite(float(text)) else None


def is_number(cell: Cell) -> bool:
    return number_of(cell) is not None


def decimal_mark(text: str) -> str | None:
    """The decimal mark that this number shows to be in use, if it shows one."""
    if is_ambiguous(text) or not re.fullmatch(r"[-+−]?[\d.,' \xa0\u202f]+([eE][-+]?\d+)? ?%?", text):
        return None
    marks = re.findall(r"[.,]", text)
    if len(marks) > 1 and len(set(marks)) == 1:  # 1.234.567 groups its digits with the other mark
        return "," if marks[0] == "." else "."
    return marks[-1] if marks else None


def is_ambiguous(text: str) -> bool:
    return bool(_EITHER.fullmatch(text))
