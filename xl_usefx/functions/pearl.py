"""Pearl rates."""

from typing import Annotated

from xl_usefx.core.confidence import CONFIDENCE
from xl_usefx.core.pearl import UNITS_A_YEAR, pearl, poisson_limits
from xl_usefx.functions.arguments import choice, for_each, number, one_cell, whole_number
from xl_usefx.functions.data import Data, Settings, Where, refuse_without_reasons, study_of
from xl_usefx.functions.declaration import Answer, Argument, Table, worksheet_function
from xl_usefx.functions.samples import REGISTER
from xl_usefx.messages import listed
from xl_usefx.study.study import Study

FirstMonth = Annotated[object, Argument("The first month of use in the span. Default 1.", "number")]
LastMonth = Annotated[
    object, Argument("The last month of use in the span. Default: the last observed.", "number")
]


@worksheet_function(REGISTER, 1, 12)
def PEARL(
    data: Data,
    first_month: FirstMonth = None,
    last_month: LastMonth = None,
    where: Where = None,
    settings: Settings = None,
) -> Answer:
    """The Pearl index: pregnancies per 100 woman-years of use, over a span of months.

    Always state the span beside it. The index falls as women are followed for longer, so indices over
    different spans cannot be compared. Even over the same span they can put two groups in the wrong order
    (Sheps 1966), so compare groups with COMPARERATES. Months after a birth, before periods return, lower it.
    """
    return _index("observed", study_of(data, where, settings), first_month, last_month)


@worksheet_function(REGISTER, 1, 12)
def PEARL_ADJUSTED(
    data: Data,
    first_month: FirstMonth = None,
    last_month: LastMonth = None,
    where: Where = None,
    settings: Settings = None,
) -> Answer:
    """The Pearl index over a span of months, as it would be if women left only by pregnancy.

    This is Potter's (1963) adjusted rate. It assumes that women who leave for other reasons had the same risk
    of pregnancy as those who stay.
    """
    return _index("adjusted", study_of(data, where, settings), first_month, last_month)


@worksheet_function(14, 4200, "months")
def PEARL_CI(
    pregnancies: Annotated[object, Argument("The number of pregnancies.", "number")],
    exposure: Annotated[object, Argument("The time of use of all the women together.", "number")],
    unit: Annotated[
        object, Argument(f"The unit of exposure: {listed(UNITS_A_YEAR)}. Default months.", "text")
    ] = None,
    confidence: Annotated[object, Argument("The confidence of the limits. Default 0.95.", "number")] = None,
) -> Table:
    """A Pearl index with its exact lower and upper limits, side by side.

    A year is 12 months, 13 cycles of 28 days, or 365.25 days. Give real counts: these limits are too
    narrow for totals of sampling weights. A report gives limits that allow for a survey's design.
    """
    events = number(pregnancies, "pregnancies")
    years = number(exposure, "exposure") / UNITS_A_YEAR[choice(unit, "unit", tuple(UNITS_A_YEAR))]
    lower, upper = poisson_limits(events, years, number(confidence, "confidence", CONFIDENCE, most=1))
    return [[100 * events / years, 100 * lower, 100 * upper]]


def _index(kind: str, study: Study, first_month: object, last_month: object) -> Answer:
    refuse_without_reasons(study)

    def answer(first: object, last: object) -> float:
        end = None if one_cell(last, "last_month") is None else whole_number(last, "last_month")
        return 100 * float(
            getattr(pearl(study.life_table(), whole_number(first, "first_month", 1), end), kind)
        )

    return for_each(answer, first_month=first_month, last_month=last_month)
