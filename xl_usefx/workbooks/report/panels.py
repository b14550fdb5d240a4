"""Continuation over time for each of the main methods, with a band for what is not sure."""

from dataclasses import dataclass

from openpyxl.chart import AreaChart
from openpyxl.workbook import Workbook

from xl_usefx.core.lifetable import Curve
from xl_usefx.core.likely import Likely
from xl_usefx.messages import Message, sentences
from xl_usefx.study.selection import BLANK_GROUP
from xl_usefx.study.study import Study
from xl_usefx.workbooks.charts import band_chart
from xl_usefx.workbooks.page import Figure
from xl_usefx.workbooks.report import sheet_names
from xl_usefx.workbooks.report.contents import Contents, months_shown
from xl_usefx.workbooks.report.monthly import Monthly, add_monthly, rates_from_0
from xl_usefx.workbooks.report.wording import STILL_USING

_MOST_PANELS, _MOST_MONTHS = 6, 36
_EVERYONE = Message("report-everyone", "All women")


@dataclass(frozen=True)
class Panel:
    name: str
    study: Study
    found: Likely

    @property
    def curve(self) -> Curve:
        """The line. With no figure, it takes the records as they stand."""
        return self.found.curve if self.found.has_figure else self.study.life_table().continuation()

    def band(self, month: int) -> tuple[float, float]:
        limits = self.found.curve.at(month)
        return 0.0 if self.found.case == "at most" else limits.lower, limits.upper


@dataclass(frozen=True)
class Panels:
    shown: list[Panel]
    months: int  # all end together, so that they can be compared by eye
    left_out: int  # methods

    @property
    def by_method(self) -> bool:
        return any(panel.name is not _EVERYONE for panel in self.shown)


def panels_of(contents: Contents) -> Panels:
    """The largest methods that have a rate at the main month; failing that, all the women together."""
    month = contents.main_month

    def reach(study: Study) -> int:
        return months_shown(contents.likely(study).curve)

    methods = contents.named(contents.groups_by("method"))
    fit = [name for name in methods if name != BLANK_GROUP and reach(methods[name]) >= month]
    largest = sorted(fit, key=lambda name: -methods[name].episode_count)[:_MOST_PANELS]
    studies = {name: methods[name] for name in fit if name in largest} or {_EVERYONE: contents.study}
    months = min(*map(reach, studies.values()), max(_MOST_MONTHS, month))
    shown = [Panel(name, study, contents.likely(study)) for name, study in studies.items() if months]
    return Panels(shown, months, len(methods) - len(largest) if largest else 0)


def add_bands(workbook: Workbook, contents: Contents, panels: Panels) -> list[AreaChart]:
    """A sheet of the figures, and a chart of each panel that draws from it."""
    if not panels.shown:
        return []
    columns = []
    for panel in panels.shown:
        bands = [(1.0, 1.0), *map(panel.band, range(1, panels.months + 1))]
        low = Message("report-band-low", "{name}: low end of the band", name=panel.name)
        height = Message("report-band-height", "{name}: height of the band", name=panel.name)
        columns += [
            (panel.name, rates_from_0(panel.curve, panels.months, 100)),
            (low, [Figure(100 * lower) for lower, _ in bands]),
            (height, [Figure(100 * (upper - lower)) for lower, upper in bands]),
        ]
    title = Message("report-bands", "The figures behind the charts of the first page")
    about = sentences(
        Message("report-bands-about", "The rates are of 100 women."), band_note(contents, panels)
    )
    table = add_monthly(workbook, sheet_names.BANDS, title, about, columns, panels.months)
    return [_chart(table, 3 * place) for place in range(len(panels.shown))]


def _chart(table: Monthly, column: int) -> AreaChart:
    line, low, band = ((table.headings[each], table.cells(each)) for each in range(column, column + 3))
    return band_chart(line[0], STILL_USING, table.cells(-1), line, low[1], band)


def band_note(contents: Contents, panels: Panels) -> str:
    if any(panel.found.case != "ordinary" for panel in panels.shown):
        band = Message("report-band-allows", "The band allows for chance, and for the women out of sight.")
        if all(panel.found.has_figure for panel in panels.shown):
            return sentences(Message("report-line-likely", "The line is the likely figure."), band)
        recorded = Message(
            "report-line-recorded", "With no figure, the line takes the records as they stand."
        )
        return sentences(recorded, band)
    return Message(
        "report-band-limits", "The band shows the {level:g}% limits.", level=100 * contents.confidence
    )
