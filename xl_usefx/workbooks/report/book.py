"""The report: a workbook of stored values and native charts, fit to hand to a manager. Each sheet has a module."""

import logging
from collections.abc import Sequence
from pathlib import Path

from openpyxl.workbook import Workbook

from xl_usefx.messages import sentences, speaking
from xl_usefx.output import PathLike, kept_message, refuse_to_overwrite, write_output
from xl_usefx.study.calls.after import AfterCalls
from xl_usefx.study.study import Study
from xl_usefx.workbooks.paper_tables import add_paper_tables
from xl_usefx.workbooks.report.calls import add_calls
from xl_usefx.workbooks.report.chart_sheet import add_charts
from xl_usefx.workbooks.report.contents import Contents, contents_of, months_shown
from xl_usefx.workbooks.report.data import add_data
from xl_usefx.workbooks.report.groups import add_comparison, add_groups
from xl_usefx.workbooks.report.likely_tables import USE_THE_FIRST_PAGE
from xl_usefx.workbooks.report.monthly import add_by_month, add_groups_by_month
from xl_usefx.workbooks.report.overview import add_overview
from xl_usefx.workbooks.report.panels import add_bands, panels_of
from xl_usefx.workbooks.report.pearl import add_pearl
from xl_usefx.workbooks.report.readings import add_readings
from xl_usefx.workbooks.report.summary import add_summary
from xl_usefx.workbooks.report.wording import TITLE
from xl_usefx.workbooks.saving import xlsx_bytes
from xl_usefx.workbooks.writer import new_workbook


def write_report(
    study: Study, path: PathLike, by: str | Sequence[str] | None = None, at: Sequence[int] | None = None
) -> Path | None:
    """Write a study's report as an .xlsx, with groups by a column and rates at some months.

    A file at `path` that may hold someone's work is kept under a dated name, which is logged and returned.
    """
    refuse_to_overwrite(path, study.paths)
    if kept := write_output(path, report_bytes(study, by, at)):
        # Not `warnings.warn`, which would stop a program that treats warnings as errors.
        logging.getLogger("xl_usefx").warning(kept_message(path, kept))
    return kept


def report_bytes(
    study: Study, by: str | Sequence[str] | None = None, at: Sequence[int] | None = None
) -> bytes:
    with speaking(study.settings.language):
        return xlsx_bytes(_workbook(contents_of(study, by, at)))


def _workbook(contents: Contents) -> Workbook:
    study = contents.study
    table = contents.table
    months = months_shown(table.continuation())
    workbook = new_workbook(TITLE)
    panels = panels_of(contents)
    add_summary(workbook, contents)
    if isinstance(study, AfterCalls):
        add_calls(workbook, contents, study)
    else:
        add_readings(workbook, contents)
    if contents.groups:
        add_groups(workbook, contents)
    if len(contents.groups) > 1:
        add_comparison(workbook, contents)
    if months:
        if study.episodes.tells_reasons:
            add_pearl(workbook, contents, months)
        add_charts(
            workbook,
            contents,
            add_by_month(workbook, contents, months),
            add_groups_by_month(workbook, contents),
        )
        workbook.move_sheet(workbook.worksheets[-1], 2 - len(workbook.worksheets))  # after the summary
    add_overview(workbook, contents, panels, add_bands(workbook, contents, panels))
    workbook.move_sheet(workbook.worksheets[-1], 1 - len(workbook.worksheets))
    about = sentences(contents.whose, USE_THE_FIRST_PAGE if contents.likely_leads else "")
    add_paper_tables(workbook, table.counts, table.exposure, about, hold_back=True, observed=table.observed)
    add_data(workbook, contents)
    return workbook
