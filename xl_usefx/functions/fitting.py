"""Making a long message short enough for a cell, without cutting a setting that it suggests."""

import re

from xl_usefx.reading.plan.advice import advice_in

_CUT = " … "
_LEAST_PIECE = 12  # letters of the text before, between and after the settings


def fitted(text: str, most: int) -> str:
    """Cut the middle out of the longest pieces of text between the settings.

    A message starts with the place and ends with what to do, and the words beside a setting say when to use it.
    """
    if len(text) <= most:
        return str(text)
    settings = list(dict.fromkeys(advice_in(text)))
    while settings:
        pattern = "|".join(map(re.escape, sorted(settings, key=len, reverse=True)))
        pieces = re.split(f"({pattern})", text)  # the odd ones are settings
        for length in range(most, _LEAST_PIECE - 1, -1):
            short = "".join(piece if n % 2 else _cut(piece, length) for n, piece in enumerate(pieces))
            if len(short) <= most:
                return short
        settings.remove(max(settings, key=len))  # there is no room for them all
    return _cut(text, most)


def _cut(text: str, length: int) -> str:
    if len(text) <= length:
        return text
    tail = (length - len(_CUT)) // 2
    return text[: length - len(_CUT) - tail] + _CUT + text[-tail:]
