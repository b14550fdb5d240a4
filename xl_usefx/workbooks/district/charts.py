"""The district's charts. Each draws from a table on a page, and can be read in grey."""

from collections.abc import Sequence
from typing import Any

from openpyxl.chart import LineChart, Reference
from openpyxl.chart.marker import Marker
from openpyxl.chart.series_factory import SeriesFactory
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties

from xl_usefx.workbooks import style, writer
from xl_usefx.workbooks.charts import dress_chart, stacked_chart
from xl_usefx.workbooks.page import Page

Columns = Sequence[tuple[str, int]]  # the name and the column of each series


def _cells(page: Page, column: int, rows: range) -> Reference:
    return Reference(page.sheet, column, rows[0], column, rows[-1])


def pairs_of_bars(page: Page, rows: range, title: str, x_title: str, y_title: str, columns: Columns) -> Any:
    """A dark and a white bar for each row, which is named in its first column."""
    layers = [(name, _cells(page, column, rows)) for name, column in columns]
    chart: Any = stacked_chart(title, y_title, _cells(page, 1, rows), layers)
    chart.grouping, chart.overlap, chart.gapWidth = "clustered", 0, 80
    chart.x_axis.title.tx.rich.p[0].r[0].t = writer.storable(x_title)
    chart.height = 7.5
    return chart


def over_time(page: Page, rows: range, title: str, x_title: str, y_title: str, columns: Columns) -> Any:
    """The first series is a line with marks, and the others are its limits."""
    chart: Any = LineChart()
    for place, (name, column) in enumerate(columns):
        series: Any = SeriesFactory(_cells(page, column, rows), title=writer.storable(name))
        dash: Any = ("solid", "sysDot", "dash")[place]
        ink = "707070" if place else style.DARK
        look = GraphicalProperties(solidFill=ink, ln=LineProperties(solidFill=ink))
        series.marker, series.smooth = Marker("dash" if place else "circle", 7, look), False
        series.graphicalProperties = GraphicalProperties(
            ln=LineProperties(solidFill=ink, prstDash=dash, w=12_000 if place else 24_000)
        )
        chart.series.append(series)
    chart.set_categories(_cells(page, 1, rows))
    dress_chart(chart, title, x_title, y_title)
    chart.y_axis.scaling.max = 100
    return chart
