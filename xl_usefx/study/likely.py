"""The likely figure of a study, the tallies that it comes from, and the reasons beside it."""

from dataclasses import replace

import numpy as np

from xl_usefx.core.arrays import Floats, Ints
from xl_usefx.core.lifetable import Curve, LifeTable
from xl_usefx.core.likely import (
    COLUMNS,
    ELSEWHERE,
    Key,
    Likely,
    Part,
    Rules,
    Tally,
    likely,
    methods_of,
    net_rates,
)
from xl_usefx.core.short_formulas import TOLERATED_LOSS
from xl_usefx.core.statuses import EXPIRED, LAPSED, REMOVED_ELSEWHERE, SWITCHED, UNTOLD, in_order
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.study.calls.after import AfterCalls
from xl_usefx.study.calls.evidence import question_for
from xl_usefx.study.editing import with_statuses
from xl_usefx.study.linking import DEVICES
from xl_usefx.study.silence import Silence, silence_of
from xl_usefx.study.study import Study, remembered

MONTH = 12
_FEWEST_REACHED = 10  # for a figure from calls alone
_ROUNDING = 1e-12


def likely_of(study: Study, month: int = MONTH) -> Likely:
    """For any study: of any kind, any of its groups, and after calls."""
    return _likely_at(study, month)


@remembered
def _likely_at(study: Study, month: int) -> Likely:
    return likely_under(study, month, rules_of(study.settings))


def rules_of(settings: Settings) -> Rules:
    return Rules(settings.elsewhere, settings.exposure, settings.confidence)


def likely_under(study: Study, month: int, rules: Rules) -> Likely:
    """With these rules in place of those of its settings."""
    table, chosen, silence = study.life_table(), uncalled(study).chosen, silence_of(uncalled(study))
    table.continuation().at(month)  # refuses a month that does not exist
    out = silence.out_before(month, chosen)
    if isinstance(study, AfterCalls):
        out = out[~study.calls.reached[out]]
    episodes, unheard = silence.weight_of(chosen[silence.in_read[chosen]]), silence.weight_of(out)
    if unheard > TOLERATED_LOSS * episodes:
        wider = widened(study, month, rules)
        told = _told_by(study, month, wider) if isinstance(study, AfterCalls) else ({}, {})
        found = likely(tallies_of(study), month, wider, *told)
        if found.case != "ordinary":
            return replace(found, out_of_sight=unheard)
    # The study's own limits allow for its design.
    if rules != rules_of(study.settings):
        table = replace(table, confidence=rules.confidence, exposure=rules.exposure)
    return Likely(month, "ordinary", table.continuation(), table.continuation().rate, episodes, unheard, ())


def widened(study: Study, month: int, rules: Rules) -> Rules:
    """The rules, with what a survey's design adds to chance."""
    if not uncalled(study).episodes.surveyed:
        return rules
    table = as_likely_counts(study).life_table()
    designed, plain = (
        t.continuation().at(month).se for t in (table, LifeTable(table.counts, table.exposure))
    )
    return replace(rules, widened=designed / plain) if designed > 0 and plain > 0 else rules


def _told_by(study: AfterCalls, month: int, rules: Rules) -> tuple[dict[Key, Floats], dict[Key, Curve]]:
    """For each method: the likelihood of the answers, and the rate that they give by themselves."""
    calls, silence, said = study.calls, silence_of(uncalled(study)), study.calls.updated.episodes
    answers, measured = {}, {}
    for method in methods_of(tallies_of(study), month, rules):
        chosen = by_method(study)[method.key]
        reached = chosen[silence.out[chosen] & calls.reached[chosen]]
        if method.key.sort in ELSEWHERE and len(reached):
            question = question_for(method, silence, chosen, reached)
            using = ~said.stops()[reached] | (said.dates.end.last_day[reached] > question.day)
            answers[method.key] = question.log_likelihood(using)
        out = silence.out_before(month, chosen)
        few_undrawn = silence.weight_of(out[~calls.out[out]]) <= TOLERATED_LOSS * method.tally.episodes
        if calls.random and len(reached) >= _FEWEST_REACHED and few_undrawn:
            own = np.isin(np.flatnonzero(calls.counted)[study.chosen], chosen)
            measured[method.key] = replace(study, chosen=study.chosen[own]).life_table().continuation()
    return answers, measured


@remembered
def uncalled(study: Study) -> Study:
    """The same women as the records alone have them, with those who were never followed up."""
    return (study.before if isinstance(study, AfterCalls) else study).with_unfollowed()


@remembered
def by_method(study: Study) -> dict[Key, Ints]:
    """The episodes of `uncalled(study)`."""
    return silence_of(uncalled(study)).by_key(uncalled(study).chosen)


def as_likely_counts(study: Study) -> Study:
    """The same women, with stops counted as the likely figure counts them, before any allowance or call.

    A lapse is a stop with the status LAPSED. A device is in use to the cutoff, or stops as EXPIRED at the end of
    its life. The women who were never followed up are among them.
    """
    everyone = uncalled(study)
    silence = silence_of(everyone)
    return replace(everyone, episodes=silence.read, chosen=everyone.chosen[silence.in_read[everyone.chosen]])


def tallies_of(study: Study, chosen: Ints | None = None) -> dict[Key, Tally]:
    """A tally for each method, with no calls. `chosen` is any part of `as_likely_counts(study).chosen`."""
    if chosen is None:
        return dict(_all_tallies(study))
    silence = silence_of(uncalled(study))
    return {key: _tally(silence, own) for key, own in silence.by_key(chosen).items()}


@remembered
def _all_tallies(study: Study) -> dict[Key, Tally]:
    return {key: _tally(silence_of(uncalled(study)), own) for key, own in by_method(study).items()}


def _tally(silence: Silence, chosen: Ints) -> Tally:
    recorded = silence.recorded.counts(chosen[silence.in_recorded[chosen]])
    read, lowest = recorded, recorded
    if silence.read is not silence.recorded:
        read = silence.read.counts(chosen[silence.in_read[chosen]])
        lowest = silence.lowest.counts(chosen[silence.in_lowest[chosen]])
    out, weight = chosen[silence.out[chosen]], silence.read.design.weight
    ran_out = read.with_status((LAPSED, EXPIRED))
    columns = (
        read.late,
        *(recorded.stopping(), recorded.withdrawn),
        *(np.maximum(read.stopping() - ran_out, 0), ran_out, read.withdrawn),
        *(lowest.stopping(), lowest.withdrawn),
        np.bincount(silence.lowest.month[out] - 1, None if weight is None else weight[out]),
    )
    table = np.zeros((max(map(len, columns)), len(COLUMNS)))
    for place, column in enumerate(columns):
        table[: len(column), place] = column
    return Tally(table)


def reasons_of(study: Study, found: Likely, switches: bool = False) -> dict[str, float]:
    """The share who had stopped for each reason, by `found.month`. With the figure, they add to 1.

    Empty where there is no figure. A lapse, the end of a device's life, and the removals that were allowed for are
    reasons of their own. With `switches`, so is a stop that another method followed, unless it was a pregnancy.
    """
    if not found.has_figure:
        return {}
    everyone, month = uncalled(study), found.month
    silence = silence_of(everyone)

    def net(episodes: Episodes, chosen: Ints, went_elsewhere: float = 0.0) -> dict[str, float]:
        if switches and (switched := episodes.links.switched) is not None:
            episodes = with_statuses(
                episodes, episodes.month, {SWITCHED: switched & ~episodes.stops("pregnancy")}
            )
        return net_rates(episodes.counts(chosen), month, rules_of(study.settings), went_elsewhere)

    def as_recorded(chosen: Ints) -> dict[str, float]:
        return net(silence.recorded, chosen[silence.in_recorded[chosen]])

    def of(part: Part) -> dict[str, float]:
        chosen, sort = by_method(study)[part.key], part.key.sort
        if part.case == "ordinary":
            return as_recorded(chosen)
        shares = net(silence.read, chosen[silence.in_read[chosen]], part.allowance * (sort == "supplies"))
        stopped, shown = 1 - float(part.middle.rate[month - 1]), sum(shares.values())
        if shown > stopped:
            return {reason: share * stopped / shown for reason, share in shares.items()}
        unwritten = REMOVED_ELSEWHERE if part.key.method in DEVICES else LAPSED
        return shares | {unwritten: shares.get(unwritten, 0.0) + stopped - shown}

    shares: dict[str, float] = {}
    if not found.parts:
        shares = net(study.episodes, study.chosen) if study.has_calls else as_recorded(everyone.chosen)
    for part in found.parts:
        weight = part.episodes / sum(each.episodes for each in found.parts)
        shares |= {reason: shares.get(reason, 0.0) + weight * share for reason, share in of(part).items()}
    order = (*in_order(reason for reason in shares if reason not in UNTOLD), *UNTOLD)
    return {reason: shares[reason] for reason in order if shares.get(reason, 0) > _ROUNDING}
