"""A figure of curves, with their limits and the numbers at risk. Dashes, marks and labels part them without colour."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import FuncFormatter, MaxNLocator

from xl_usefx.core.arrays import Floats
from xl_usefx.core.lifetable import HELD_BACK_BELOW, Curve
from xl_usefx.messages import Message, sentences
from xl_usefx.research.drawing import EDGE, LINE, SIZE, Sheet, label_of, width_of, words
from xl_usefx.research.hazard_words import shown_count, shown_number

# Black, and Okabe and Ito's colours for the colour-blind, without their yellow.
_COLOURS = ("#000000", "#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#666666")
_DASHES = ((), (4, 1.5), (1, 1.2), (5, 1.2, 1, 1.2), (9, 1.5), (2, 1), (4, 1, 1, 1, 1, 1), (1, 2.5))
_MARKS = "os^Dvp<>"
_MOST_BANDS = 2  # more would hide each other, and get bars
_LEFT, _KEY = 32.0, 18.0


def curves_figure(
    curves: Mapping[str, Curve],
    falling: bool,
    measure: str,
    ticks: Sequence[int],
    confidence: float,
    notes: Sequence[str],
    width: float,
) -> Sheet:
    """`falling` curves start at 100, and others at 0. `measure` names the upright axis. `ticks` begin with 0."""
    names = [label_of(name, 0.25 * width) for name in curves]
    rows = [LINE * (name.count("\n") + 1) + 1 for name in names]
    overhang = max(width_of(_at_risk(curve, ticks[-1])) for curve in curves.values()) / 2 + 4
    right = width - EDGE - max(map(width_of, names)) - _KEY - overhang
    widest = max(width_of(_at_risk(curve, 0)) for curve in curves.values())
    ticks = _with_room(ticks, (widest + 4) * ticks[-1] / (right - _LEFT))
    numbers = [[_at_risk(curve, month) for month in ticks] for curve in curves.values()]
    top, tall = 2 * EDGE, min(0.58 * width, 220)
    table = top + tall + 36
    banded = len(curves) <= _MOST_BANDS
    cut = any(len(_shown(curve, falling, ticks[-1])[0]) <= ticks[-1] for curve in curves.values())
    sheet = Sheet(width, table + LINE / 2 + sum(rows) + EDGE, [_about(banded, cut, confidence), *notes])
    axes = sheet.axes(_LEFT, top, right - _LEFT, tall)
    styles: list[dict[str, Any]] = [
        {"color": colour, "linestyle": (0, dashes), "marker": mark, "linewidth": 1.0, "markersize": 2.8}
        for _, colour, dashes, mark in zip(curves, _COLOURS, _DASHES, _MARKS, strict=False)
    ]
    lines = [_shown(curve, falling, ticks[-1]) for curve in curves.values()]
    for place, (line, style) in enumerate(zip(lines, styles, strict=True)):
        aside = (place - (len(lines) - 1) / 2) * ticks[-1] * 0.9 / (right - _LEFT)
        _draw(axes, line, ticks, style, None if banded else aside)
    highest = 100 if falling else max(float(upper.max()) for _, _, upper in lines)
    ceiling = _label_axes(axes, label_of(measure, tall, most=2), ticks, highest)

    def x_of(month: float) -> float:
        return _LEFT + (right - _LEFT) * month / ticks[-1]

    if len(lines) > 1:
        ends = [(x_of(len(rate) - 1), top + tall * (1 - rate[-1] / ceiling)) for rate, _, _ in lines]
        _label_ends(sheet, names, ends, rows, styles, (right, top + tall))
        taken = _points_of(axes, sheet)
        for name, end in zip(names, ends, strict=True):
            if end[0] <= right - 1 and end[0] + width_of(name) < sheet.width:
                _label_early_end(sheet, name, end, taken)
    sheet.text(EDGE, table, words(Message("figure-at-risk", "Number at risk")), weight="bold")
    middles = table + LINE / 2 + 1 + np.cumsum(rows) - np.array(rows) / 2
    for name, own, style, y in zip(names, numbers, styles, middles, strict=True):
        for month, number in zip(ticks, own, strict=True):
            sheet.text(x_of(month), y, number, ha="center")
        sheet.over.plot(right + overhang + np.array([0, 7.5, 15]), [y] * 3, markevery=[1], **style)
        sheet.text(right + overhang + _KEY, y, name)
    return sheet


def _at_risk(curve: Curve, month: int) -> str:
    return shown_count(curve.at(max(month, 1)).observed)


def _shown(curve: Curve, falling: bool, last: int) -> tuple[Floats, Floats, Floats]:
    """The rate and its limits per 100, from month 0 for as long as enough are at risk."""
    months = min(int(((curve.resting_on >= HELD_BACK_BELOW) & ~np.isnan(curve.rate)).sum()), last)
    rate, lower, upper = (
        100 * np.append(falling, p[:months]) for p in (curve.rate, curve.lower, curve.upper)
    )
    return rate, lower, upper


def _draw(
    axes: Axes, line: tuple[Floats, Floats, Floats], ticks: Sequence[int], style: Any, aside: float | None
) -> None:
    """With a band; or with bars, which are set a little `aside` so that none hides another."""
    rate, lower, upper = line
    months = np.arange(len(rate))
    marked = [month for month in ticks if 0 < month < len(rate)] or [len(rate) - 1]
    axes.plot(months, rate, clip_on=False, markevery=marked, **style)
    if aside is None:
        axes.fill_between(months, lower, upper, color=style["color"], alpha=0.15, linewidth=0)
    else:
        places = np.array(marked) + aside
        axes.vlines(places, lower[marked], upper[marked], color=style["color"], linewidth=0.5, clip_on=False)


def _with_room(ticks: Sequence[int], months: float) -> list[int]:
    """Without those that lie within so many months of another. The first and the last stay."""
    kept = [ticks[0]]
    for month in ticks[1:-1]:
        if min(month - kept[-1], ticks[-1] - month) >= months:
            kept.append(month)
    return [*kept, ticks[-1]]


def _label_axes(axes: Axes, measure: str, ticks: Sequence[int], highest: float) -> float:
    steps = np.asarray(MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(0, max(highest, 1)))
    axes.set(xlim=(0, ticks[-1]), xticks=ticks, yticks=steps, ylim=(0, steps[-1]))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda n, _: shown_number(n)))
    axes.set_xlabel(words(Message("figure-months", "Months of use")), labelpad=3)
    axes.set_ylabel(measure, labelpad=2, size=SIZE if "\n" not in measure else SIZE - 1, linespacing=1)
    axes.grid(axis="y", color="#E6E6E6", linewidth=0.4)
    axes.set_axisbelow(True)
    return float(steps[-1])


def _label_ends(
    sheet: Sheet,
    names: Sequence[str],
    ends: Sequence[tuple[float, float]],
    heights: Sequence[float],
    styles: Sequence[Any],
    corner: tuple[float, float],
) -> None:
    """Name each line that reaches the margin. The key beside the numbers at risk names them all."""
    right, bottom = corner
    order = sorted((n for n, (x, _) in enumerate(ends) if x > right - 1), key=lambda n: ends[n][1])
    places, free = {}, 0.0
    for n in order:
        places[n] = max(ends[n][1], free + heights[n] / 2)
        free = places[n] + heights[n] / 2
    for n in reversed(order):
        places[n] = min(places[n], bottom - heights[n] / 2)
        bottom = places[n] - heights[n] / 2
    gap = 2 + len(names) / 2
    for n, y in places.items():
        leader = [right + gap, right + gap + 7], [ends[n][1], y]
        sheet.over.plot(*leader, color=styles[n]["color"], linewidth=0.4)
        sheet.text(right + gap + 9, y, names[n])


def _label_early_end(sheet: Sheet, name: str, end: tuple[float, float], taken: list[Floats]) -> None:
    """Beside a line that ends early, where there is room. `taken` holds the points that are drawn on."""
    wide, tall = width_of(name), LINE * (name.count("\n") + 1)
    points = np.vstack(taken)
    for dx, dy in ((3, 0), (2, -tall / 2), (2, tall / 2), (-wide / 2, tall), (-wide - 2, tall / 2)):
        x, y = end[0] + dx, end[1] + dy
        clear = not (np.abs(points - (x + wide / 2, y)) < (wide / 2 + 1, tall / 2)).all(axis=1).any()
        if clear and x > _LEFT + 1 and x + wide < sheet.width - EDGE and y > tall / 2:
            sheet.text(x, y, name)
            taken.append(np.array([(x + step, y + rise) for step in range(int(wide)) for rise in (-3, 0, 3)]))
            return


def _points_of(axes: Axes, sheet: Sheet) -> list[Floats]:
    """Places along each line and bar, and along the foot of the axes."""
    paths = [np.asarray(line.get_xydata()) for line in axes.lines]
    paths += [
        bar for bars in axes.collections if isinstance(bars, LineCollection) for bar in bars.get_segments()
    ]
    paths.append(np.column_stack([axes.get_xlim(), (0, 0)]))
    dense = [np.linspace(path[:-1], path[1:], 300 // len(path) + 2).reshape(-1, 2) for path in paths]
    points = axes.transData.transform(np.vstack(dense)) * 72 / sheet.figure.dpi
    return [points * (1, -1) + (0, sheet.height)]


def _about(banded: bool, cut: bool, confidence: float) -> str:
    limits = (
        Message("figure-bands", "Bands are {level:g}% limits.", level=100 * confidence)
        if banded
        else Message("figure-bars", "Bars are {level:g}% limits.", level=100 * confidence)
    )
    ends = Message("figure-cut", "A line ends where fewer than {fewest} are at risk.", fewest=HELD_BACK_BELOW)
    return sentences(limits, ends if cut else "")
