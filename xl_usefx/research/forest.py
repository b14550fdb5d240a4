"""A forest plot of hazard ratios, in black alone."""

from collections.abc import Iterator, Sequence
from math import log10

import numpy as np
from matplotlib.ticker import NullLocator

from xl_usefx.messages import joined
from xl_usefx.research.drawing import EDGE, LINE, Sheet, label_of, width_of, words, wrapped
from xl_usefx.research.hazard_words import (
    RATIO,
    REFERENCE,
    limits_heading,
    shown_limits,
    shown_number,
    shown_ratio,
    unit_of,
)
from xl_usefx.research.hazards import HazardRatios, Ratio

_INDENT = 5.0
_ROOM_FOR_A_TICK = 19.0


def forest_figure(found: HazardRatios, title: str, notes: Sequence[str], width: float) -> Sheet:
    rows = [
        (label_of(name, 0.3 * width, bold=ratio is None), ratio, words(told))
        for name, ratio, told in _rows(found)
    ]
    heights = np.array([LINE * (name.count("\n") + 1) + (2 if ratio else 4) for name, ratio, _ in rows])
    heading = [words(RATIO), f"({words(limits_heading(found.confidence))})"]
    left = EDGE + _INDENT + 4 + max(width_of(name, bold=ratio is None) for name, ratio, _ in rows)
    right = width - EDGE - 6 - max(map(width_of, (*heading, *(told for _, _, told in rows))))
    top, tall = EDGE + 2 * LINE, float(heights.sum()) + 2
    axis = wrapped(title, width - 2 * EDGE)
    sheet = Sheet(width, top + tall + 18 + LINE * len(axis), notes)
    axes = sheet.axes(left, top, right - left, tall)
    for place, line in enumerate(heading):
        sheet.text(width - EDGE, EDGE + LINE * (place + 0.5), line, ha="right")
    for (name, ratio, told), y in zip(rows, np.cumsum(heights) - heights / 2, strict=True):
        sheet.text(EDGE + (_INDENT if ratio else 0), top + y, name, weight="normal" if ratio else "bold")
        sheet.text(width - EDGE, top + y, told, ha="right")
        if ratio:
            axes.plot([ratio.lower, ratio.upper], [y, y], color="black", linewidth=0.8)
            filled = "white" if np.isnan(ratio.se) else "black"
            axes.plot(ratio.ratio, y, "s", color="black", markersize=3.2, mfc=filled, markeredgewidth=0.6)
    ends = [end for term in found.terms for each in term.ratios for end in (each.lower, each.upper, 1)]
    margin = (max(ends) / min(ends)) ** 0.06
    low, high = min(ends) / margin, max(ends) * margin
    ticks = _ticks(low, high, right - left)
    axes.set(xscale="log", xlim=(low, high), ylim=(tall, 0), yticks=[])
    axes.set_xticks(ticks, [shown_number(tick) for tick in ticks])
    axes.xaxis.set_minor_locator(NullLocator())
    axes.spines["left"].set_visible(False)
    axes.axvline(1, color="#777777", linewidth=0.5, zorder=0)
    for place, line in enumerate(axis):
        half = width_of(line) / 2 + EDGE
        middle = min(max((left + right) / 2, half), width - half)
        sheet.text(middle, top + tall + 20 + LINE * place, line, ha="center")
    return sheet


def _rows(found: HazardRatios) -> Iterator[tuple[str, Ratio | None, str]]:
    for term in found.terms:
        yield term.name, None, ""
        if term.reference:
            yield term.reference.level, term.reference, REFERENCE
        for each in term.ratios:
            told = joined("", [shown_ratio(each), " (", shown_limits(each), ")"])
            yield each.level or unit_of(term), each, told


def _ticks(low: float, high: float, room: float) -> list[float]:
    """Round numbers, the roundest first, as many as have room."""
    powers = [10.0**n for n in sorted(range(-5, 6), key=abs)]
    near_one = [0.7, 1.5, 0.8, 1.2, 0.9, 1.1, 0.95, 1.05, 0.98, 1.02, 0.99, 1.01]
    ticks: list[float] = []
    for tick in (*powers, 0.5, 2, 0.2, 5, 0.05, 20, 3, 0.3, *near_one):
        apart = (abs(log10(tick / other)) / log10(high / low) * room for other in ticks)
        if low <= tick <= high and min(apart, default=room) >= max(
            _ROOM_FOR_A_TICK, width_of(f"{tick:g}") + 8
        ):
            ticks.append(tick)
    return sorted(ticks)
