"""From method to method."""

from xl_usefx.core.statuses import ALL
from xl_usefx.functions.data import Data, Month, Settings, Where, month_of, study_of
from xl_usefx.functions.declaration import Table, worksheet_function
from xl_usefx.functions.samples import SWITCHES
from xl_usefx.functions.tables import UNSTABLE
from xl_usefx.study.switching import refuse_without_switches, switching_at


@worksheet_function(SWITCHES, 12)
def SWITCHING(data: Data, month: Month = None, where: Where = None, settings: Settings = None) -> Table:
    """Of 100 women who started each method, how many had gone on to each other method by the end of a month.

    It needs a visit log, or a register with ids and a row for each method that a woman used. A switch is a
    stop after which a different method began within a month. The columns using, switched, stopped and
    too_soon_to_tell add up to 100. The last is for stops so near the cutoff that a switch cannot be seen yet.
    The columns after them divide switched by her next method. For limits use NETRATE_CI with "switched".
    """
    study = study_of(data, where, settings)
    if study.data_kind.links:
        study = study.read_again(analysis="use-first")
    refuse_without_switches(study)
    groups = {**study.by("method"), ALL: study}
    results = switching_at(study, groups, month_of(month))
    next_methods = [f"to {name}" for name in results[ALL].to]
    rows: Table = [
        ["method", "episodes", "using", "switched", "stopped", "too_soon_to_tell", *next_methods, "note"]
    ]
    for name, each in results.items():
        rates = (each.using.rate, each.switched, each.stopped, each.too_soon, *each.to.values())
        rows.append(
            [
                name,
                groups[name].episode_count,
                *(100 * rate for rate in rates),
                UNSTABLE * each.using.unstable,
            ]
        )
    return rows
