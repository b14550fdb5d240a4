"""The worksheet functions. In Python: rows in; a number or rows out; NaN for #N/A."""

from importlib import import_module
from importlib.util import find_spec

from xl_usefx.functions.calls import AFTER_CALLS, CALL_LIST
from xl_usefx.functions.checking import CHECKDATA, CLASSIFY, ORDINALMONTH
from xl_usefx.functions.comparison import COMPARERATES
from xl_usefx.functions.declaration import Function
from xl_usefx.functions.fit import FECUNDABILITY_FIT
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
    "SWITCHING",
    "PEARL",
    "PEARL_ADJUSTED",
    "PEARL_CI",
    "ORDINALMONTH",
    "CLASSIFY",
    "CHECKDATA",
    "CALL_LIST",
    "AFTER_CALLS",
    "FECUNDABILITY",
    "CONCEIVING",
    "EXPECTED_PEARL",
    "IMPLIED_EFFECTIVENESS",
    "FECUNDABILITY_FIT",
    "PEARL_SAMPLING",
]

for _module in ("likely", "clinic", "district", "hazards"):
    if find_spec(f"{__name__}.{_module}"):
        for _name, _each in vars(import_module(f"{__name__}.{_module}")).items():
            if hasattr(_each, "declaration") and _name not in __all__:
                globals()[_name] = _each
                __all__ += [_name]

# Every function by name. The hosts, the example workbook and the reference page are generated from this.
FUNCTIONS: dict[str, Function] = {name: globals()[name].declaration for name in __all__}
