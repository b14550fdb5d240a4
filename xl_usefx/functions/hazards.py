"""Hazard ratios."""

from typing import Annotated

from xl_usefx.core.statuses import ALL
from xl_usefx.functions.arguments import one_cell
from xl_usefx.functions.data import Data, Settings, Where, reason_of, study_of
from xl_usefx.functions.declaration import Argument, Table, worksheet_function
from xl_usefx.functions.samples import REGISTER
from xl_usefx.reading.grid.cells import text_of
from xl_usefx.reading.grid.ranges import rows_of
from xl_usefx.research.hazard_table import HEADINGS, hazard_rows
from xl_usefx.research.hazards import hazard_ratios


@worksheet_function(REGISTER, "Method; Clinic")
def HAZARD_RATIOS(
    data: Data,
    factors: Annotated[
        object, Argument('The headings of the columns to compare by, as in "method; Age".', "text")
    ],
    reason: Annotated[
        object,
        Argument("Leave out for any stop; or a reason, such as side_effects. Join several with |.", "text"),
    ] = None,
    where: Where = None,
    settings: Settings = None,
) -> Table:
    """Hazard ratios of stopping by Cox's model, each adjusted for the other factors.

    There is a row for each level but the reference, and one for each column of numbers. The columns begin
    with term, level, ratio, lower, upper, p, coef and se. Then come each factor's Wald test, its check of
    proportional hazards (ph_p), and notes. The settings `reference`, `bands` and `strata` shape the model.
    """
    study = study_of(data, where, settings)
    names = [text_of(one_cell(cell, "factors")) for row in rows_of(factors) for cell in row]
    found = hazard_ratios(study, names, reason_of(reason, study, ALL))
    return [list(row) for row in (HEADINGS, *hazard_rows(found))]
