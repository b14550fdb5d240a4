"""The likely figure of a study, and the tallies that it comes from."""

from dataclasses import replace

import numpy as np

from xl_usefx.core.arrays import Floats, Ints
from xl_usefx.core.counts import Counts
from xl_usefx.core.lifetable import LifeTable
from xl_usefx.core.likely import COLUMNS, Key, Likely, Part, Rules, Table, Tally, likely
from xl_usefx.core.statuses import EXPIRED, LAPSED, REMOVED_ELSEWHERE, in_order
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.study.calls.after import AfterCalls
from xl_usefx.study.silence import Silence, silence_of
from xl_usefx.study.study import Study

MONTH = 12


def likely_of(study: Study, month: int = MONTH) -> Likely:
    """For any study: of any kind, any of its groups, and after calls."""
    ordinary = study.life_table().continuation()
    ordinary.at(month)  # refuses a month that does not exist
    found = likely(tallies_of(study), month, _rules_for(study, month))
    if found.case != "ordinary":
        return found
    # The study's own limits allow for its design.
    return replace(found, curve=ordinary, here_by_month=ordinary.rate, parts=())


def rules_of(settings: Settings) -> Rules:
    return Rules(settings.elsewhere, settings.exposure, settings.confidence)


def _rules_for(study: Study, month: int) -> Rules:
    rules = rules_of(study.settings)
    if not study.episodes.surveyed or study.episodes.timeline is None:
        return rules
    table = as_likely_counts(study).life_table()
    designed, plain = (
        t.continuation().at(month).se for t in (table, LifeTable(table.counts, table.exposure))
    )
    return replace(rules, widened=designed / plain) if designed > 0 and plain > 0 else rules


def as_likely_counts(study: Study) -> Study:
    """The same women, with stops counted as the likely figure counts them, before any allowance.

    A lapse is a stop with the status LAPSED. A device is in use to the cutoff, or stops as EXPIRED at the end of
    its life. The women who were never followed up are among them.
    """
    everyone = uncalled(study)
    silence = silence_of(everyone)
    return replace(everyone, episodes=silence.read, chosen=everyone.chosen[silence.in_read[everyone.chosen]])


def uncalled(study: Study) -> Study:
    """The same women as the records alone have them, with those who were never followed up."""
    return (study.before if isinstance(study, AfterCalls) else study).with_unfollowed()


def tallies_of(study: Study, chosen: Ints | None = None) -> dict[Key, Tally]:
    """A tally for each method, with no calls. `chosen` is any part of `as_likely_counts(study).chosen`."""
    everyone = uncalled(study)
    silence = silence_of(everyone)
    methods = by_key(silence, everyone.chosen if chosen is None else chosen)
    return {key: _tally(silence, own) for key, own in methods.items()}


def by_key(silence: Silence, chosen: Ints) -> dict[Key, Ints]:
    keys = silence.key[chosen]
    return {silence.keys[key]: chosen[keys == key] for key in np.flatnonzero(np.bincount(keys)).tolist()}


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


def reasons_of(study: Study, found: Likely) -> dict[str, float]:
    """The share who had stopped for each reason, by `found.month`. With the figure, they add to 1.

    Empty where there is no figure. A lapse, the end of a device's life, and the removals that were allowed for
    are reasons of their own.
    """
    if not found.has_figure:
        return {}
    everyone, rules = uncalled(study), rules_of(study.settings)
    silence = silence_of(everyone)
    if not found.parts:
        counts = silence.recorded.counts(everyone.chosen[silence.in_recorded[everyone.chosen]])
        return _net(counts, found.month, rules)
    methods, shares = by_key(silence, everyone.chosen), dict[str, float]()
    for part in found.parts:
        weight = part.episodes / sum(each.episodes for each in found.parts)
        for reason, share in _reasons_of_part(silence, methods[part.key], part, found.month, rules).items():
            shares[reason] = shares.get(reason, 0.0) + weight * share
    last = (LAPSED, EXPIRED, REMOVED_ELSEWHERE)
    order = (*in_order(reason for reason in shares if reason not in last), *last)
    return {reason: shares[reason] for reason in order if shares.get(reason, 0) > 1e-12}


def _reasons_of_part(
    silence: Silence, chosen: Ints, part: Part, month: int, rules: Rules
) -> dict[str, float]:
    if part.case == "ordinary":
        return _net(silence.recorded.counts(chosen[silence.in_recorded[chosen]]), month, rules)
    counts = silence.read.counts(chosen[silence.in_read[chosen]])
    shares = _net(counts, month, rules, part.allowance if part.key.sort == "supplies" else 0.0)
    stopped, shown = 1 - float(part.middle.rate[month - 1]), sum(shares.values())
    if shown > stopped:
        return {reason: share * stopped / shown for reason, share in shares.items()}
    unwritten = REMOVED_ELSEWHERE if part.key.sort == "device" else LAPSED
    return shares | {unwritten: shares.get(unwritten, 0.0) + stopped - shown}


def _net(counts: Counts, month: int, rules: Rules, went_elsewhere: float = 0.0) -> dict[str, float]:
    table = Table(counts.stopping(), counts.withdrawn, counts.late, rules)
    stops: dict[str, Floats] = {reason: counts.with_status([reason]) for reason in counts.reasons}
    if LAPSED in stops:
        stops[LAPSED] = (1 - went_elsewhere) * stops[LAPSED]
    using = np.append(1, np.nan_to_num(table.surviving(sum(stops.values(), 0 * table.stops))))[:-1]
    each = np.divide(using, table.exposed, out=0 * using, where=table.observed)[:month]
    shares = {reason: float(each @ by_month[:month]) for reason, by_month in stops.items()}
    return {reason: share for reason, share in shares.items() if share > 0}
