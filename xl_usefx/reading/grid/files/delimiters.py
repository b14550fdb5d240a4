"""Which character parts the cells of a text file."""

import re
from collections import Counter
from dataclasses import dataclass

from xl_usefx.messages import Message

# The first wins a tie: a character that is rare in ordinary text is more likely to be the delimiter.
NAMES = {
    "\t": Message("marks-tabs", "tabs"),
    ";": Message("marks-semicolons", "semicolons"),
    "|": Message("marks-bars", "vertical bars"),
    ",": Message("marks-commas", "commas"),
}

_QUOTED = re.compile(r'(?<![^\t;|,\r\n ])"(?:[^"]|"")*+"(?![^\t;|,\r\n ])')
_DECIMAL_COMMA = re.compile(r"\s*[-+]?[\d. \xa0]*,\d+([eE][-+]?\d+)? ?%?\s*")
_ANY_DELIMITER = re.compile(r"\t|[;|,](?! )")  # in a sentence, a space follows
_SAMPLE_LINES = 1_000


@dataclass(frozen=True)
class Layout:
    delimiter: str
    per_row: int  # how many delimiters an ordinary row has, at the least
    width: int  # how many cells an ordinary row has, at the most
    spaced: bool  # a space follows each delimiter

    def delimiters_in(self, text: str) -> int:
        """How many there are that do not look like a sentence's punctuation."""
        return text.count(self.delimiter) - (0 if self.spaced else text.count(self.delimiter + " "))


def layout_of(sample: str, declared: str | None) -> Layout:
    """The layout that the start of a file shows. Titles, notes and decimal commas do not mislead it."""
    lines = [line for line in re.split(r"[\r\n]+", _QUOTED.sub("q", sample)) if line][:_SAMPLE_LINES]
    present = [mark for mark in NAMES if any(mark in line for line in lines)]
    delimiter = declared or max(present, key=lambda mark: _fit(lines, mark), default=",")
    if not declared and lines and delimiter not in lines[0]:  # cells may hold lists with commas
        steady = (mark for mark in present if len({line.count(mark) for line in lines}) == 1)
        delimiter = next(steady, delimiter)
    counts = sorted(line.count(delimiter) for line in lines if delimiter in line) or [1]
    spaced = 2 * sum(line.count(delimiter + " ") for line in lines) > sum(counts)
    return Layout(delimiter, counts[len(counts) // 4], counts[(len(counts) - 1) * 3 // 4] + 1, spaced)


def _fit(lines: list[str], delimiter: str) -> float:
    """The right delimiter cuts many lines into equally many cells, with no other delimiter left in them."""
    rows = [line.split(delimiter) for line in lines if delimiter in line]
    usual = Counter(map(len, rows)).most_common(1)[0][0]
    return sum(_share_whole(row) * (1 if len(row) == usual else 0.5) for row in rows)


def _share_whole(row: list[str]) -> float:
    whole = [cell for cell in row if not _ANY_DELIMITER.search(cell) or _DECIMAL_COMMA.fullmatch(cell)]
    return len(whole) / len(row)
