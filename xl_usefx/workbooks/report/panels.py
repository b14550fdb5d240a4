"""Continuation over time for each of the main methods, with a band for what is not sure."""

from dataclasses import dataclass

from openpyxl.chart import AreaChart
from openpyxl.workbook import Workbook

from xl_usefx.core.lifetable import Curve
from xl_usefx.messages import Message, sentences
from xl_usefx.study.selection import BLANK_GROUP
from xl_usefx.study.sight import Sight, sight_of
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
    sight: Sight | None  # only where the women out of sight matter

    @property
    def curve(self) -> Curve:
        return self.study.life_table().continuation()

    def band(self, month: int) -> tuple[float, float]:
        """The limits; or the whole range, where the women out of sight matter."""
        counted = self.curve.at(month)
        if not self.sight:
            return counted.lower, counted.upper
        lowest = self.sight.lowest.at(month).lower if self.sight.lowest else 0.0
        return min(counted.lower, lowest), max(counted.upper, self.sight.highest.at(month).upper)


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
        return months_shown(study.life_table().continuation())

    methods = contents.named(contents.groups_by("method"))
    fit = [name for name in methods if name != BLANK_GROUP and reach(methods[name]) >= month]
    largest = sorted(fit, key=lambda name: -methods[name].episode_count)[:_MOST_PANELS]
    studies = {name: methods[name] for name in fit if name in largest} or {_EVERYONE: contents.study}
    months = min(*map(reach, studies.values()), max(_MOST_MONTHS, month))
    shown = []
    for name, study in studies.items() if months else ():
        sight = contents.sight if len(study.chosen) == len(contents.study.chosen) else sight_of(study)
        matters = sight and (contents.leading_range or sight.leads_at(month))
        shown.append(Panel(name, study, sight if matters else None))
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
    if any(panel.sight for panel in panels.shown):
        return Message(
            "report-band-range",
            "The line takes the records as they stand. The band allows for chance, and for the women out of sight "
            "where they matter.",
        )
    return Message(
        "report-band-limits", "The band shows the {level:g}% limits.", level=100 * contents.confidence
    )
