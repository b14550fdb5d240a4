"""Contraceptive life tables from a clinic's register.

The public names are these, the worksheet functions in `xl_usefx.functions`, and the fecundability
models in `xl_usefx.models`. All else is internal. Each name is imported when it is first used, so that
the command starts at once and the installer runs before numpy is there.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from xl_usefx.errors import UsefxError
from xl_usefx.version import VERSION

if TYPE_CHECKING:
    from xl_usefx import functions as functions
    from xl_usefx import models as models
    from xl_usefx.core.counts import Counts, tally
    from xl_usefx.core.lifetable import Curve, Estimate, LifeTable
    from xl_usefx.core.likely import Likely
    from xl_usefx.research.hazards import HazardRatios, hazard_ratios
    from xl_usefx.study.calls.after import after_calls
    from xl_usefx.study.likely import likely_of
    from xl_usefx.study.sources import read_files, read_rows
    from xl_usefx.study.study import Study
    from xl_usefx.workbooks.calls import write_call_list
    from xl_usefx.workbooks.report.book import write_report

__version__ = VERSION
__all__ = [
    "Counts",
    "Curve",
    "Estimate",
    "HazardRatios",
    "LifeTable",
    "Likely",
    "Study",
    "UsefxError",
    "after_calls",
    "hazard_ratios",
    "likely_of",
    "read_files",
    "read_rows",
    "tally",
    "write_call_list",
    "write_report",
]

_HOMES = (
    "core.counts",
    "core.lifetable",
    "study.sources",
    "study.calls.after",
    "workbooks.report.book",
    "workbooks.calls",
    "core.likely",
    "study.likely",
    "research.hazards",
)
_SUBPACKAGES = ("functions", "models")


def __getattr__(name: str) -> object:
    if name in _SUBPACKAGES:
        return import_module(f"{__name__}.{name}")
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    homes = (import_module(f"{__name__}.{home}") for home in _HOMES)
    return next(getattr(home, name) for home in homes if hasattr(home, name))
