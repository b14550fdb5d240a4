"""The worksheet functions. In Python: rows in; a number or rows out; NaN for #N/A."""

from xl_usefx.functions.calls import AFTER_CALLS, CALL_LIST
from xl_usefx.functions.checking import CHECKDATA, CLASSIFY, ORDINALMONTH
from xl_usefx.functions.clinic import ACTIVITY, DUE_LIST
from xl_usefx.functions.comparison import COMPARERATES
from xl_usefx.functions.declaration import Function
from xl_usefx.functions.district import COHORT_TREND, COMPARE_ADJUSTED
from xl_usefx.functions.fit import FECUNDABILITY_FIT
from xl_usefx.functions.hazards import HAZARD_RATIOS
from xl_usefx.functions.likely import LIKELY_CONTINUATION
from xl_usefx.functions.models import CONCEIVING, EXPECTED_PEARL, FECUNDABILITY, IMPLIED_EFFECTIVENESS
from xl_usefx.functions.pearl import PEARL, PEARL_ADJUSTED, PEARL_CI
from xl_usefx.functions.rates import (
    CONTINUATION,
    CONTINUATION_CI,
    GREENWOOD_SE,
    GROSSRATE,
    GROSSRATE_CI,
    MEDIAN_USE,
    MEDIAN_USE_CI,
    NETRATE,
    NETRATE_CI,
    NETRATE_SE,
)
from xl_usefx.functions.sampling import PEARL_SAMPLING
from xl_usefx.functions.short_formulas import TIETZE_CI, TIETZE_SE
from xl_usefx.functions.sight import CONTINUATION_RANGE
from xl_usefx.functions.switching import SWITCHING
from xl_usefx.functions.tables import LIFETABLE, TALLY

__all__ = [  # noqa: RUF022 (in the order of the manual)
    "LIFETABLE",
    "TALLY",
    "NETRATE",
    "GROSSRATE",
    "LIKELY_CONTINUATION",
    "CONTINUATION",
    "GREENWOOD_SE",
    "NETRATE_SE",
    "NETRATE_CI",
    "GROSSRATE_CI",
    "CONTINUATION_CI",
    "CONTINUATION_RANGE",
    "TIETZE_SE",
    "TIETZE_CI",
    "MEDIAN_USE",
    "MEDIAN_USE_CI",
    "COMPARERATES",
    "COMPARE_ADJUSTED",
    "COHORT_TREND",
    "HAZARD_RATIOS",
    "SWITCHING",
    "PEARL",
    "PEARL_ADJUSTED",
    "PEARL_CI",
    "ORDINALMONTH",
    "CLASSIFY",
    "CHECKDATA",
    "CALL_LIST",
    "AFTER_CALLS",
    "DUE_LIST",
    "ACTIVITY",
    "FECUNDABILITY",
    "CONCEIVING",
    "EXPECTED_PEARL",
    "IMPLIED_EFFECTIVENESS",
    "FECUNDABILITY_FIT",
    "PEARL_SAMPLING",
]


# Every function by name. The hosts, the example workbook and the reference page are generated from this.
FUNCTIONS: dict[str, Function] = {name: globals()[name].declaration for name in __all__}
