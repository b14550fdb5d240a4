"""The funnel plot: each of many groups against the rest, between the limits of chance for its size."""

from collections.abc import Mapping
from math import isnan, nan
from typing import Any, NamedTuple

import numpy as np
from openpyxl.chart import Reference
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.marker import Marker
from openpyxl.chart.series_factory import SeriesFactory
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties
from openpyxl.worksheet.worksheet import Worksheet

from xl_usefx.core.compare.adjusted import FEWEST_EXPECTED
from xl_usefx.core.compare.groups import Comparison, Standing
from xl_usefx.district.comparing import Adjusted
from xl_usefx.messages import Message
from xl_usefx.workbooks import writer
from xl_usefx.workbooks.charts import line_chart
from xl_usefx.workbooks.page import Page
from xl_usefx.workbooks.report.wording import GROUP

_MOST_NAMED = 10  # more names would cover each other
_WIDE, _TALL = 0.2, 0.2  # the share of the plot that a label may take
_MANY_MARKS = 100
_POINTS_OF_A_LINE = 24
_HEIGHT_CM = 11.5
_SIZE = Message("report-funnel-size", "Size of the group (women followed for the whole time)")
_HIGH = Message("report-funnel-high", "High limit of chance")
_LOW = Message("report-funnel-low", "Low limit of chance")
_WITHIN = Message("report-funnel-within", "Could be chance")
_APART = Message("report-funnel-apart", "Differs from the rest")
_EXPLAINED = Message(
    "report-funnel-explained",
    "Each mark is a group. A mark between the two lines could differ from the rest by chance alone. The lines are "
    "wider for small groups, and they allow for the number of groups. A group's size is the number of women, all "
    "followed for the whole time, who would give a rate as sure as its own.",
)


class _Place(NamedTuple):
    """A point of the two lines, and a group's mark if it has a name."""

    size: float
    high: float
    low: float
    name: str = ""
    value: float = nan
    apart: bool = False


def add_funnel(page: Page, title: str, comparison: Comparison, standings: Mapping[str, Standing]) -> None:
    """A mark is outside the lines exactly when its group is apart. A group with no limits has no mark."""
    places = [
        _Place(
            band.women,
            100 * band.high,
            100 * band.low,
            name,
            100 * standings[name].gap.difference,
            standings[name].apart,
        )
        for name, band in comparison.chance_bands().items()
        if not isnan(band.low)
    ]
    if len(places) > 1:
        chart = _funnel(
            page, title, _SIZE, Message("report-funnel-axis", "Difference from the rest, per 100"), places, 0
        )
        chart.y_axis.scaling.min = None
        page.note(_EXPLAINED)


def add_adjusted_funnel(page: Page, title: str, found: Adjusted) -> None:
    """Observed over expected stops, of the groups that are judged."""
    lines = [line for line in found.lines if line.judged]
    if len(lines) < 2:
        return
    sizes = [line.expected for line in lines]
    sizes += np.geomspace(max(min(sizes) / 4, FEWEST_EXPECTED), 1.15 * max(sizes), _POINTS_OF_A_LINE).tolist()
    low, high = (limit.tolist() for limit in found.everyone.chance_limits(np.array(sizes)))
    places = list(map(_Place, sizes, high, low))
    for n, line in enumerate(lines):
        places[n] = places[n]._replace(name=line.group, value=line.ratio, apart=bool(line.verdict))
    y_title = Message("adjusted-funnel-ratio", "Stops for each one expected")
    chart = _funnel(page, title, Message("adjusted-funnel-size", "Expected stops"), y_title, places, 1)
    chart.y_axis.number_format = "0.0"
    page.note(
        Message(
            "adjusted-funnel-explained",
            "Each mark is a clinic, and 1 is as expected. Between the lines, a difference could be chance. One "
            "clinic with many stops makes the others look good, so they are judged again without it. A mark can "
            "therefore lie outside the lines and have no verdict, or the reverse.",
        )
    )


def _funnel(page: Page, title: str, x_title: str, y_title: str, places: list[_Place], middle: float) -> Any:
    places = sorted(places, key=lambda place: place.size)
    sheet = _hidden_sheet(page)
    writer.put_headings(sheet, 1, [GROUP, x_title, _HIGH, _LOW, _WITHIN, _APART])
    for row, place in enumerate(places, 2):
        writer.put(sheet, row, 1, place.name)
        for column, value in enumerate((place.size, place.high, place.low), 2):
            writer.put(sheet, row, column, value)
        writer.put(sheet, row, 5 + place.apart, place.value)

    size, high, low, within, apart = (Reference(sheet, c, 2, c, len(places) + 1) for c in range(2, 7))
    chart: Any = line_chart(title, y_title, size, [(_HIGH, high), (_LOW, low)], x_title=x_title)
    for series, dash in zip(chart.series, ("dash", "sysDot"), strict=True):
        series.graphicalProperties.line = LineProperties(solidFill="404040", prstDash=dash, w=15_000)  # type: ignore[arg-type]
    values = [place.value for place in places if place.name]
    chart.series.append(_marks(_WITHIN, size, within, "circle", 3 if len(values) > _MANY_MARKS else 6))
    furthest = sorted(
        (place for place in places if place.apart), key=lambda place: -abs(place.value - middle)
    )
    if furthest:
        chart.series.append(_marks(_APART, size, apart, "diamond", 8))
    rise = max(values) - min(values)
    spots = {place: (place.size / places[-1].size, place.value / (rise or 1)) for place in furthest}
    for place in _with_room(spots)[:_MOST_NAMED]:
        # Each is a series, since every spreadsheet can show a series' name.
        x, y = (Reference(sheet, column, places.index(place) + 2) for column in (2, 6))
        chart.legend.legendEntry = [*chart.legend.legendEntry, LegendEntry(len(chart.series), delete=True)]
        chart.series.append(_marks(place.name, x, y, "diamond", 8))
        chart.series[-1].dLbls = _name_label("t" if place.value > middle else "b")
    chart.height = _HEIGHT_CM
    chart.x_axis.tickLblPos, chart.x_axis.number_format = "low", "#,##0"
    page.chart(chart)
    return chart


def _with_room(places: Mapping[_Place, tuple[float, float]]) -> list[_Place]:
    """The names that do not cover an earlier one. A place is across and up, as shares of the plot."""
    kept: dict[_Place, tuple[float, float]] = {}
    for name, (x, y) in places.items():
        if all(abs(x - across) > _WIDE or abs(y - up) > _TALL for across, up in kept.values()):
            kept[name] = x, y
    return list(kept)


def _hidden_sheet(page: Page) -> Worksheet:
    """For the figures that the plot draws from."""
    workbook: Any = page.sheet.parent
    number = 1 + sum(each.sheet_state == "hidden" for each in workbook)
    sheet = writer.new_sheet(
        workbook, Message("report-sheet-funnel", "Funnel {number}", number=number), [24, *[16] * 5]
    )
    sheet.sheet_state = "hidden"
    return sheet


def _marks(name: str, x: Reference, y: Reference, symbol: Any, size: int) -> Any:
    series: Any = SeriesFactory(y, x, title=writer.storable(name))
    ink = "A6A6A6" if symbol == "circle" else "000000"
    look = GraphicalProperties(solidFill=ink, ln=LineProperties(solidFill=ink))
    series.marker, series.smooth = Marker(symbol, size, look), False
    series.graphicalProperties.line.noFill = True
    return series


def _name_label(place: Any) -> DataLabelList:
    small = RichText(p=[Paragraph(pPr=ParagraphProperties(defRPr=CharacterProperties(sz=900)))])
    others = dict.fromkeys(
        ("showVal", "showCatName", "showLegendKey", "showPercent", "showBubbleSize"), False
    )
    return DataLabelList(dLblPos=place, txPr=small, showSerName=True, **others)
