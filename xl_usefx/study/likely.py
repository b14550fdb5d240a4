"""The likely figure of a study, the tallies that it comes from, and the reasons beside it."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from xl_usefx.core.arrays import Floats, Ints, Mask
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
from xl_usefx.study.silence import DEVICES, Silence, silence_of, with_statuses
from xl_usefx.study.study import Study

MONTH = 12
_FEWEST_REACHED = 10  # for a figure from calls alone
_ROUNDING = 1e-12


def likely_of(study: Study, month: int = MONTH) -> Likely:
    """For any study: of any kind, any of its groups, and after calls."""
    return Figures(study).at(month)


def rules_of(settings: Settings) -> Rules:
    return Rules(settings.elsewhere, settings.exposure, settings.confidence)


@dataclass(frozen=True, eq=False)
class Figures:
    """A study's likely figure at any month."""

    study: Study
    rules: Rules | None = None  # in place of those of its settings
    _found: dict[int, Likely] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def everyone(self) -> Study:
        return uncalled(self.study)

    @cached_property
    def silence(self) -> Silence:
        return silence_of(self.everyone)

    @cached_property
    def methods(self) -> dict[Key, Ints]:
        return self.silence.by_key(self.everyone.chosen)

    @cached_property
    def tallies(self) -> dict[Key, Tally]:
        return {key: _tally(self.silence, chosen) for key, chosen in self.methods.items()}

    def rules_at(self, month: int) -> Rules:
        rules, episodes = self.rules or rules_of(self.study.settings), self.everyone.episodes
        if not episodes.surveyed:
            return rules
        table = as_likely_counts(self.study).life_table()
        designed, plain = (
            t.continuation().at(month).se for t in (table, LifeTable(table.counts, table.exposure))
        )
        return replace(rules, widened=designed / plain) if designed > 0 and plain > 0 else rules

    def at(self, month: int) -> Likely:
        if month not in self._found:
            self._found[month] = self._at(month)
        return self._found[month]

    def _at(self, month: int) -> Likely:
        study, chosen, silence = self.study, self.everyone.chosen, self.silence
        study.life_table().continuation().at(month)  # refuses a month that does not exist
        out = silence.out_before(month, chosen)
        if isinstance(study, AfterCalls):
            out = out[~study.calls.reached[out]]
        episodes, unheard = silence.weight_of(chosen[silence.in_read[chosen]]), silence.weight_of(out)
        if unheard > TOLERATED_LOSS * episodes:
            told = self._told_by(study, month) if isinstance(study, AfterCalls) else ({}, {})
            found = likely(self.tallies, month, self.rules_at(month), *told)
            if found.case != "ordinary":
                return replace(found, out_of_sight=unheard)
        # The study's own limits allow for its design.
        table = study.life_table()
        if self.rules:
            table = replace(table, confidence=self.rules.confidence, exposure=self.rules.exposure)
        return Likely(
            month, "ordinary", table.continuation(), table.continuation().rate, episodes, unheard, ()
        )

    def _told_by(self, study: AfterCalls, month: int) -> tuple[dict[Key, Floats], dict[Key, Curve]]:
        """For each method: the likelihood of the answers, and the rate that they give by themselves."""
        calls, silence = study.calls, self.silence
        said = calls.updated.episodes
        stopped: Mask = said.stops()
        answers, measured = {}, {}
        for method in methods_of(self.tallies, month, self.rules_at(month)):
            chosen = self.methods[method.key]
            reached = chosen[silence.out[chosen] & calls.reached[chosen]]
            if method.key.sort in ELSEWHERE and len(reached):
                question = question_for(method, silence, chosen, reached)
                using = ~stopped[reached] | (said.dates.end.last_day[reached] > question.day)
                answers[method.key] = question.log_likelihood(using)
            out = silence.out_before(month, chosen)
            undrawn = silence.weight_of(out[~calls.out[out]])
            if (
                calls.random
                and len(reached) >= _FEWEST_REACHED
                and undrawn <= TOLERATED_LOSS * method.tally.episodes
            ):
                own = np.isin(np.flatnonzero(calls.counted)[study.chosen], chosen)
                measured[method.key] = replace(study, chosen=study.chosen[own]).life_table().continuation()
        return answers, measured


def uncalled(study: Study) -> Study:
    """The same women as the records alone have them, with those who were never followed up."""
    return (study.before if isinstance(study, AfterCalls) else study).with_unfollowed()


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
    everyone = uncalled(study)
    silence = silence_of(everyone)
    methods = silence.by_key(everyone.chosen if chosen is None else chosen)
    return {key: _tally(silence, own) for key, own in methods.items()}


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
    figures, month, rules = Figures(study), found.month, rules_of(study.settings)
    silence = figures.silence

    def net(episodes: Episodes, chosen: Ints, went_elsewhere: float = 0.0) -> dict[str, float]:
        counts = (_with_switches(episodes) if switches else episodes).counts(chosen)
        return net_rates(counts, month, rules, went_elsewhere)

    def of(part: Part) -> dict[str, float]:
        chosen, sort = figures.methods[part.key], part.key.sort
        if part.case == "ordinary":
            return net(silence.recorded, chosen[silence.in_recorded[chosen]])
        shares = net(silence.read, chosen[silence.in_read[chosen]], part.allowance * (sort == "supplies"))
        stopped, shown = 1 - float(part.middle.rate[month - 1]), sum(shares.values())
        if shown > stopped:
            return {reason: share * stopped / shown for reason, share in shares.items()}
        unwritten = REMOVED_ELSEWHERE if part.key.method in DEVICES else LAPSED
        return shares | {unwritten: shares.get(unwritten, 0.0) + stopped - shown}

    shares: dict[str, float] = {}
    if isinstance(study, AfterCalls) and not found.parts:
        shares = net(study.episodes, study.chosen)
    elif not found.parts:
        shares = net(silence.recorded, figures.everyone.chosen[silence.in_recorded[figures.everyone.chosen]])
    for part in found.parts:
        for reason, share in of(part).items():
            weight = part.episodes / sum(each.episodes for each in found.parts)
            shares[reason] = shares.get(reason, 0.0) + weight * share
    order = (*in_order(reason for reason in shares if reason not in UNTOLD), *UNTOLD)
    return {reason: shares[reason] for reason in order if shares.get(reason, 0) > _ROUNDING}


def _with_switches(episodes: Episodes) -> Episodes:
    if episodes.links.switched is None:
        return episodes
    switched = episodes.links.switched & ~episodes.stops("pregnancy")
    return with_statuses(episodes, episodes.month, {SWITCHED: switched})
