"""Client numbers that are written again at each visit, and not always in the same way."""

import re
from unicodedata import normalize

import numpy as np

from xl_usefx.core.arrays import Ints
from xl_usefx.reading.grid.cells import Column, numbered_together, text_of
from xl_usefx.reading.vocabulary.lookup import is_blank
from xl_usefx.reading.vocabulary.numbers import number_of

_APART = "\0"  # between the ids, which are tidied all at once because there may be a million
_SIGNS = re.compile(r"[-–—_/\\# ]+|\.(?!\d)|(?<!\d)\.")
# A sign between two figures is kept, since 1/23 is not 12/3. So are the zeros after a point: 1.01 is not 1.1.
_NEEDLESS = re.compile(r"/(?:(?<!\d/)|(?!\d))|0(?<![\d.]0)0*(?=\d)")


def is_no_id(text: str) -> bool:
    """A blank; or 1.23457E+11, which is what a spreadsheet leaves of many different long numbers."""
    return is_blank(text) or ("e+" in text and number_of(text) is not None)


def women_by_id(column: Column) -> Ints:
    """By row, a number for the woman; 0 where there is no id. "FP-007", "fp 7" and "FP7" are one woman."""
    ids = column.values[1:]
    if all(isinstance(each, float) for each in ids):
        return np.append(0, np.unique(np.array(ids, float), return_inverse=True)[1] + 1)[column.codes]
    texts = [(each if isinstance(each, str) else text_of(each)).casefold() for each in ids]
    keys = _NEEDLESS.sub("", _SIGNS.sub("/", normalize("NFKC", _APART.join(texts)))).split(_APART)
    if len(keys) != len(texts):  # an id holds that sign itself
        keys = texts
    numbers: dict[str, int] = {}
    pairs = zip(texts, keys, strict=True)
    by_code = [0 if is_no_id(text) else numbers.setdefault(key, len(numbers) + 1) for text, key in pairs]
    return np.array([0, *by_code], np.int64)[column.codes]


def how_many(*keys: Ints) -> int:
    """The number of different rows that these keys make together."""
    return int(numbered_together(keys).max(initial=-1)) + 1
