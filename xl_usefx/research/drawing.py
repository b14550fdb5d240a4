"""A figure at a journal's column width, laid out in points, and saved the same each time."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextToPath

from xl_usefx.errors import printable
from xl_usefx.messages import worded

POINTS_A_MM = 72 / 25.4
SIZE, SMALL, LINE = 7.0, 6.0, 9.0  # of the letters, of a note's letters, and of a line of text
EDGE = 3.0
_FONT = "DejaVu Sans"  # it comes with matplotlib
_STYLE: Any = {
    "font.family": "sans-serif",
    "font.sans-serif": [_FONT],
    "font.size": SIZE,
    "text.parse_math": False,  # a user's $ is not a formula
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "xl_usefx",
}
_UNDATED: dict[str, Any] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


@contextmanager
def journal_style() -> Iterator[list[warnings.WarningMessage]]:
    """Whatever the user's own style is. It gathers matplotlib's warnings, which are of letters that it lacks."""
    with matplotlib.rc_context(), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        yield caught


def width_of(text: str, size: float = SIZE, bold: bool = False) -> float:
    font = FontProperties(family=_FONT, size=size, weight="bold" if bold else "normal")
    lines = text.split("\n")
    return float(max(TextToPath().get_text_width_height_descent(line, font, False)[0] for line in lines))


def words(text: str) -> str:
    return printable(worded(text))


def wrapped(text: str, width: float, size: float = SIZE, bold: bool = False) -> list[str]:
    """Lines that fit. A word that is too long is cut."""
    lines: list[str] = []
    for word in filter(None, words(text).split(" ")):
        if lines and width_of(f"{lines[-1]} {word}", size, bold) <= width:
            lines[-1] += f" {word}"
            continue
        shown = word
        while len(shown) > 2 and width_of(shown, size, bold) > width:
            shown = shown[:-2] + "…"
        lines.append(shown)
    return lines or [""]


def label_of(name: str, width: float, bold: bool = False, most: int = 3) -> str:
    """A name on a few lines."""
    lines = wrapped(name, width, bold=bold)
    return "\n".join(lines[:most]) + "…" * (len(lines) > most)


class Sheet:
    """Places are in points, from the top left corner. Notes go at the foot."""

    def __init__(self, width: float, height: float, notes: Sequence[str]) -> None:
        lines = [line for note in filter(None, notes) for line in wrapped(note, width - 2 * EDGE, SMALL)]
        self.width, self.height = width, height + (SMALL + 1.5) * len(lines) + 2 * EDGE
        self.figure = Figure((self.width / 72, self.height / 72))
        self.over = self.axes(0, 0, self.width, self.height)
        self.over.set(xlim=(0, self.width), ylim=(self.height, 0), zorder=1)
        self.over.set_axis_off()
        for place, line in enumerate(lines):
            self.text(EDGE, height + SMALL + (SMALL + 1.5) * place, line, size=SMALL)

    def axes(self, left: float, top: float, width: float, height: float) -> Axes:
        bottom = self.height - top - height
        return self.figure.add_axes(
            (left / self.width, bottom / self.height, width / self.width, height / self.height)
        )

    def text(self, x: float, y: float, text: str, **style: Any) -> None:
        self.over.text(x, y, text, va="center_baseline" if "\n" not in text else "center", **style)

    def saved(self, form: str) -> bytes:
        content = BytesIO()
        self.figure.savefig(content, format=form, dpi=600, metadata=_UNDATED[form])
        return content.getvalue()
