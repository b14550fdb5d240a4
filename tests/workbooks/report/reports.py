"""Reading a report as a person does: by the words beside a figure, and never by its cell."""

from io import BytesIO
from zipfile import ZipFile

from openpyxl import load_workbook

from xl_usefx import read_rows
from xl_usefx.workbooks import style
from xl_usefx.workbooks.report.book import report_bytes


def report(rows, by=None, at=None, **settings):
    return Report(read_rows(rows, strict=False, **settings), by, at)


def every_part(content):
    """All the text of an .xlsx, in lower case: cells, charts, names and properties."""
    with ZipFile(BytesIO(content)) as archive:
        return b"".join(map(archive.read, archive.namelist())).decode().lower()


class Report:
    def __init__(self, study, by=None, at=None):
        self.content = report_bytes(study, by, at)
        self.book = load_workbook(BytesIO(self.content))

    def text(self, sheet):
        return "\n".join(cell for row in self.book[sheet].values for cell in row if isinstance(cell, str))

    def beside(self, sheet, label):
        """What stands to the right of a label, on each row that has it."""
        return [row[1] for row in self.book[sheet].values if row[0] == label]

    def table(self, sheet, under):
        """The first table under some words, as {row's label: {column's heading: value}}."""
        return {
            label: {heading: cell.value for heading, cell in cells.items()}
            for label, cells in self._cells(sheet, under).items()
        }

    def starred(self, sheet, under):
        """The row and column of each figure that is marked as unstable."""
        return {
            (label, heading)
            for label, cells in self._cells(sheet, under).items()
            for heading, cell in cells.items()
            if cell.value is not None and '"*"' in cell.number_format
        }

    def chart(self, title):
        """{name of a series: {x: y}}"""
        charts = (chart for sheet in self.book for chart in sheet._charts if chart.title)
        chart = next(chart for chart in charts if chart.title.tx.rich.p[0].r[0].t == title)
        return self.points(chart)

    def points(self, chart):
        series = [each for layer in chart._charts for each in layer.series]
        parts = ("xVal", "yVal") if chart.tagname == "scatterChart" else ("cat", "val")
        points = {each.tx.v: [self._values(getattr(each, part)) for part in parts] for each in series}
        return {name: dict(zip(x, y, strict=False)) for name, (x, y) in points.items()}

    def _values(self, source):
        sheet, cells = source.numRef.f.split("!")
        return [row[0].value for row in self.book[sheet.strip("'")][cells.replace("$", "")]]

    def _cells(self, sheet, under):
        """A column with a heading over its own has both: "After a year: Rate"."""
        rows = list(self.book[sheet].iter_rows())
        start = next(place for place, row in enumerate(rows) if under in str(row[0].value))
        table, headings, over = {}, [], None
        for row in rows[start + 1 :]:
            if row[0].fill == style.HEADING_FILL:
                texts = [cell.value for cell in row]
                headings = texts if over is None else _both(over, texts)
                over = texts
            elif headings and row[0].border == style.BOXED:
                over = None
                cells = zip(headings[1:], row[1:], strict=True)
                table.setdefault(row[0].value, {}).update({name: cell for name, cell in cells if name})
            elif table:
                break
        return table


def _both(over, under):
    last = None
    return [
        text and f"{last}: {text}" for top, text in zip(over, under, strict=True) if [last := top or last]
    ]


def leaks(content):
    """Which parts of the made-up name and telephone number are anywhere in a report."""
    text = every_part(content)
    return [word for word in ("maria", "kello", "722555123") if word in text]
