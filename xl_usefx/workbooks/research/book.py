"""`report --for study`: the tables of a paper. Each sheet has a module."""

from collections.abc import Sequence

from xl_usefx.messages import speaking
from xl_usefx.research.hazards import hazard_ratios
from xl_usefx.study.study import Study
from xl_usefx.workbooks.report.contents import contents_of
from xl_usefx.workbooks.report.data import add_data
from xl_usefx.workbooks.report.wording import TITLE
from xl_usefx.workbooks.research.flow import add_flow
from xl_usefx.workbooks.research.hazards import add_hazards
from xl_usefx.workbooks.research.methods import add_methods
from xl_usefx.workbooks.research.rates import add_continuation, add_rates
from xl_usefx.workbooks.research.women import add_women
from xl_usefx.workbooks.saving import xlsx_bytes
from xl_usefx.workbooks.writer import new_workbook


def study_report_bytes(
    study: Study,
    by: str | Sequence[str] | None = None,
    at: Sequence[int] | None = None,
    factors: str | None = None,
) -> bytes:
    with speaking(study.settings.language):
        contents = contents_of(study, by, at)
        hazards = hazard_ratios(study, factors) if factors else None
        workbook = new_workbook(TITLE)
        add_flow(workbook, contents, hazards)
        add_women(workbook, contents)
        add_continuation(workbook, contents)
        add_rates(workbook, contents)
        if hazards:
            add_hazards(workbook, contents, hazards)
        add_methods(workbook, contents, hazards)
        add_data(workbook, contents)
        return xlsx_bytes(workbook)
