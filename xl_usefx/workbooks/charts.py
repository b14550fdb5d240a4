"""Native charts that can be read in grey: each series differs by dash or shade, and not by hue alone."""

from collections.abc import Sequence
from itertools import cycle
from math import ceil
from typing import Any

from openpyxl.chart import AreaChart, BarChart, LineChart, Reference, ScatterChart
from openpyxl.chart.axis import ChartLines
from openpyxl.chart.data_source import NumFmt
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.series_factory import SeriesFactory
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.colors import ColorChoice
from openpyxl.drawing.fill import PatternFillProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties

from xl_usefx.messages import Message
from xl_usefx.workbooks.style import DARK
from xl_usefx.workbooks.writer import storable

_LINES = (
    ("000000", "solid"),
    ("2E75B6", "dash"),
    ("C55A11", "sysDot"),
    ("A0A0A0", "solid"),
    ("375623", "lgDashDot"),
    ("7030A0", "sysDash"),
    ("BF9000", "lgDash"),
    ("000000", "dot"),
)
MOST_LINES = len(_LINES)
# Neighbours in a stack are far apart in lightness. After the plain shades come hatchings.
_FILLS = (
    (DARK, None),
    ("FFFFFF", None),
    ("C55A11", None),
    ("BDD7EE", None),
    ("000000", "wdUpDiag"),
    ("A6A6A6", None),
    ("375623", "smGrid"),
    ("000000", "ltHorz"),
    ("7030A0", "wdDnDiag"),
    ("000000", "pct10"),
)
_BAND = "B4C7E7"
_MOST_LABELS = 30
_SIZE_CM = (17.5, 9.0)
MONTHS_OF_USE = Message("chart-months-of-use", "Months of use")


def line_chart(
    title: str,
    y_title: str,
    x: Reference,
    lines: Sequence[tuple[str, Reference]],
    last_month: int | None = None,
    y_most: float | None = None,
    x_title: str = MONTHS_OF_USE,
) -> ScatterChart:
    """Named lines against months. A line ends where its cells are empty."""
    chart = ScatterChart(scatterStyle="lineMarker")
    for (name, values), (colour, dash) in zip(lines, cycle(_LINES)):
        series = SeriesFactory(values, x, title=storable(name))
        series.marker.symbol, series.smooth = "none", False
        line: Any = series.graphicalProperties.line
        line.solidFill, line.dashStyle, line.width = colour, dash, 22_000
        chart.series.append(series)
    dress_chart(chart, title, x_title, y_title)
    chart.y_axis.scaling.max = y_most
    chart.x_axis.majorGridlines = None
    chart.x_axis.scaling.min = 0
    if last_month:
        step = next((step for step in (1, 3, 6) if last_month <= 12 * step), 12 * ceil(last_month / 144))
        months: Any = chart.x_axis
        months.majorUnit, months.scaling.max = step, step * ceil(last_month / step)
    return chart


def band_chart(
    title: str,
    y_title: str,
    x: Reference,
    line: tuple[str, Reference],
    low: Reference,
    band: tuple[str, Reference],
) -> AreaChart:
    """A rate per 100 from month 0, in a band. The band's cells hold its height above `low`."""
    chart = AreaChart(grouping="stacked")
    under, shaded = SeriesFactory(low, title=" "), SeriesFactory(band[1], title=storable(band[0]))
    under.graphicalProperties = GraphicalProperties(noFill=True, ln=LineProperties(noFill=True))
    shaded.graphicalProperties = GraphicalProperties(solidFill=_BAND, ln=LineProperties(noFill=True))
    chart.series = [under, shaded]
    chart.set_categories(x)
    over, series = LineChart(), SeriesFactory(line[1], title=storable(line[0]))
    series.marker.symbol, series.smooth = "none", False
    series.graphicalProperties = GraphicalProperties(ln=LineProperties(solidFill=DARK, w=22_000))
    over.series, over.varyColors = [series], False
    over.set_categories(x)
    chart += over
    dress_chart(chart, title, MONTHS_OF_USE, y_title)
    drawn: Any = chart
    drawn.legend.legendEntry = [LegendEntry(idx=0, delete=True)]
    drawn.y_axis.scaling.max, drawn.y_axis.majorUnit, drawn.y_axis.crossBetween = 100, 25, "midCat"
    _space_the_months(drawn.x_axis, len(x) - 1)
    return chart


def as_panel(chart: Any, width_cm: float, height_cm: float) -> None:
    """Make a chart small and bare, for a page whose own cells give its title and its key."""
    chart.width, chart.height = width_cm, height_cm
    chart.title = chart.legend = chart.y_axis.title = None
    chart.x_axis.title.tx.rich.p[0].r[0].rPr = CharacterProperties(sz=800, b=False)
    chart.graphical_properties = GraphicalProperties(ln=LineProperties(noFill=True))


def stacked_chart(
    title: str, y_title: str, x: Reference, layers: Sequence[tuple[str, Reference]]
) -> BarChart:
    """Named layers, stacked in a bar for each month."""
    chart = BarChart(barDir="col", grouping="stacked", overlap=100, gapWidth=25)
    for (name, values), (colour, hatching) in zip(layers, cycle(_FILLS)):
        series = SeriesFactory(values, title=storable(name))
        look = series.graphicalProperties = GraphicalProperties(
            ln=LineProperties(solidFill="404040", w=5_000)
        )
        if hatching:
            ink, paper = (ColorChoice(srgbClr=shade) for shade in (colour, "FFFFFF"))  # type: ignore[arg-type]
            look.pattFill = PatternFillProperties(prst=hatching, fgClr=ink, bgClr=paper)  # type: ignore[arg-type]
        else:
            look.solidFill = colour
        chart.series.append(series)
    chart.set_categories(x)
    dress_chart(chart, title, MONTHS_OF_USE, y_title)
    if len(x) > _MOST_LABELS:
        _space_the_months(chart.x_axis, len(x))
    return chart


def _space_the_months(axis: Any, months: int) -> None:
    """Excel skips labels as it is told. LibreOffice shows as many as fit, so each label ends in spaces."""
    step = next((step for step in (1, 3, 6) if months <= 5 * step), 12 * ceil(months / 120))
    axis.tickLblSkip = axis.tickMarkSkip = step
    axis.numFmt = NumFmt('0"\u00a0\u00a0"', sourceLinked=False)
    axis.txPr.bodyPr.rot = (
        1  # all but level: LibreOffice then skips labels, and neither slants nor splits them
    )


def dress_chart(chart: Any, title: str, x_title: str, y_title: str) -> None:
    chart.width, chart.height = _SIZE_CM
    chart.roundedCorners = False
    chart.varyColors = False  # or Excel gives each point of a single series a colour and a line of the legend
    for part, text, size in (
        (chart, title, 1200),
        (chart.x_axis, x_title, 1000),
        (chart.y_axis, y_title, 1000),
    ):
        part.title = storable(text)
        part.title.overlay = False
        part.title.tx.rich.p[0].r[0].rPr = CharacterProperties(sz=size, b=part is chart)
    for axis in (chart.x_axis, chart.y_axis):
        axis.delete = False  # openpyxl's default hides the axes in Excel
        axis.txPr = RichText(p=[Paragraph(pPr=ParagraphProperties(defRPr=CharacterProperties(sz=900)))])
    chart.x_axis.axPos = "b"
    chart.y_axis.number_format = "General"
    chart.y_axis.scaling.min = 0
    chart.y_axis.majorGridlines = ChartLines(GraphicalProperties(ln=LineProperties(solidFill="D9D9D9")))
    chart.legend.position, chart.legend.overlay = "b", False
