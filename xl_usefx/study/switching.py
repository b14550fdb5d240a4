"""What had become of the women by a month: still using, switched, stopped or pregnant."""

from dataclasses import dataclass

from xl_usefx.core.arrays import Mask
from xl_usefx.core.counts import NO_SWITCHES
from xl_usefx.core.lifetable import Estimate, LifeTable
from xl_usefx.core.statuses import ALL, EITHER, NOT_IN_NEED, SWITCHED, takes_switches
from xl_usefx.errors import UsefxError
from xl_usefx.messages import bad_input
from xl_usefx.reading.plan.advice import setting
from xl_usefx.study.editing import marked
from xl_usefx.study.groups import groups_of
from xl_usefx.study.linking import too_soon_to_tell
from xl_usefx.study.selection import Trait
from xl_usefx.study.study import Study


@dataclass(frozen=True)
class Switching:
    """Net rates per woman at one month. `using`, `switched`, `stopped` and `too_soon` add up to 1."""

    using: Estimate
    switched: float
    stopped: float
    too_soon: float  # she stopped so near the cutoff that a switch cannot be seen yet
    to: dict[str, float]  # the parts of `switched`, by her next method


def refuse_without_switches(study: Study) -> None:
    """A rate of 0 would say that no woman switched."""
    if study.episodes.links.switched is not None:
        return
    if study.data_kind.links and study.settings.analysis.endswith("all"):
        raise bad_input(
            "switch-is-no-stop",
            "In this analysis a switch to another method is not a stop. To count switches, use the setting "
            "{advice}",
            advice=setting("analysis", "use-first"),
        )
    raise UsefxError(NO_SWITCHES)


def switching_at(study: Study, groups: dict[str, Study], month: int) -> dict[str, Switching]:
    """For each of some groups of the study, what its women had gone on to."""
    refuse_without_switches(study)
    episodes, switched = study.episodes, study.episodes.links.switched
    assert switched is not None
    assert episodes.links.next_method
    # With no reason of the data's own under that name, `switched` is whichever stops are marked.
    named = episodes.changed(statuses=tuple(name.replace(SWITCHED, "own") for name in episodes.statuses))
    after = groups_of(Trait("method", "method", episodes.links.next_method), study.chosen)
    went = {name: switched & marked(episodes, study.chosen[places]) for name, places in after.items()}
    too_soon = too_soon_to_tell(episodes) & study.data_kind.links

    def of(group: Study) -> Switching:
        def rate(stops: Mask) -> float:
            counts = named.changed(switched=stops).counts(group.chosen)
            return LifeTable(counts, study.settings.exposure).net(SWITCHED).at(month).rate

        using = group.life_table().continuation().at(month)
        to = {name: rate(women) for name, women in went.items() if women.any()}
        return Switching(using, rate(switched), rate(~switched & ~too_soon), rate(too_soon), to)

    return {name: of(group) for name, group in groups.items()}


def fates_at(study: Study, month: int) -> dict[str, float]:
    """Net rates per woman that add up to 1; empty if the data does not reach the month.

    The keys are `using`, `switched`, `no_need` (with planning), `in_need` and `pregnant`. Each stop is under
    one: a pregnancy first, then a switch. `switched` is absent where the data cannot tell. A log with no
    reasons has `stopped` in place of the last three.
    """
    table = study.life_table()
    using = table.continuation().at(month)
    if not using.known:
        return {}
    told = study.episodes.tells_reasons
    reasons = {"pregnant": "pregnancy"} if told else {}
    if study.episodes.links.switched is not None and takes_switches(SWITCHED, table.counts.statuses):
        reasons["switched"] = SWITCHED
    reasons |= {"no_need": EITHER.join(NOT_IN_NEED), "in_need": ALL} if told else {"stopped": ALL}
    fates, so_far, before = {"using": using.rate}, [], 0.0
    for fate, reason in reasons.items():
        so_far.append(reason)
        rate = table.net(EITHER.join(so_far)).at(month).rate
        fates[fate], before = max(rate - before, 0.0), rate
    order = ("using", "switched", "no_need", "in_need", "stopped", "pregnant")
    return {fate: fates[fate] for fate in order if fate in fates}
