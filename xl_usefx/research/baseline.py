"""Who took part: what is known of the women at the start of each episode, by group."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import nan

import numpy as np

from xl_usefx.core.arrays import Floats, Mask, ratio
from xl_usefx.messages import Message
from xl_usefx.research.describing import as_levels, as_years, descriptors_of, method_of
from xl_usefx.study.covariates import Covariate
from xl_usefx.study.privacy import FEWEST_WOMEN, Privacy
from xl_usefx.study.study import Study

_FEW_NUMBERS = 6  # so few different numbers are each counted
_MOST_LEVELS = 30
# These columns of a DHS file describe the interview and the sample.
_OF_THE_SURVEY = re.compile(r"v0(0\d|1[016-9]|2[0-3])", re.IGNORECASE)
_NOT_KNOWN = Message("baseline-not-known", "Not known")


@dataclass(frozen=True)
class Level:
    name: str
    episodes: list[float]  # by group, with no sampling weights
    shares: list[float]  # of the group, with any weights


@dataclass(frozen=True)
class Characteristic:
    name: str
    quartiles: list[tuple[float, ...]]  # by group, for a number; NaN where too few have it
    levels: list[Level]


def baseline_of(study: Study, groups: Sequence[Study], privacy: Privacy) -> Iterator[Characteristic]:
    episodes = study.episodes.take(study.chosen)
    design, real = episodes.design, (episodes.status != episodes.ENTERING).astype(float)
    repeats = design.repeats if design.sampling else design.weight
    number, weight = (real if part is None else real * part for part in (repeats, design.weight))
    members = [np.isin(study.chosen, group.chosen) for group in groups]

    def level(name: str, have: Mask) -> Level:
        shares = [float(ratio(weight[have & own].sum(), weight[own].sum())) for own in members]
        return Level(name, [float(number[have & own].sum()) for own in members], shares)

    for each in _covariates(study, privacy):
        known = ~np.isnan(each.values)
        if each.type == "number" and len(np.unique(each.values[known])) <= _FEW_NUMBERS:
            each = as_levels(each)
        if not known.any() or len(each.levels) > _MOST_LEVELS:
            continue
        levels = [level(name, each.values == code) for code, name in enumerate(each.levels)]
        quartiles = [
            _quartiles(each.values[own & known], weight[own & known], number[own & known].sum())
            for own in (() if levels else members)
        ]
        yield Characteristic(
            each.name, quartiles, levels + ([] if known.all() else [level(_NOT_KNOWN, ~known)])
        )


def _covariates(study: Study, privacy: Privacy) -> Iterator[Covariate]:
    if method := method_of(study, privacy):
        yield Covariate(Message("topic-method", "Method"), method.type, method.values, method.levels)
    if study.episodes.timeline:
        days = study.episodes.dates.start.day[study.chosen].astype(float)
        yield as_levels(as_years(Covariate(Message("baseline-year", "Year of starting"), "date", days)))
    for each in descriptors_of(study, privacy).kept:
        if not (study.kind == "dhs" and _OF_THE_SURVEY.fullmatch(each.name)):
            yield each


def _quartiles(values: Floats, weight: Floats, episodes: float) -> tuple[float, ...]:
    """Each is the value at which the running weight passes its share; or the mean of two, where it just meets it."""
    if episodes < FEWEST_WOMEN or not weight.any():
        return (nan, nan, nan)
    order = np.argsort(values)
    passed, shares = np.cumsum(weight[order]) / weight.sum(), np.array([0.25, 0.5, 0.75])
    below, above = (values[order][np.searchsorted(passed, shares + nudge)] for nudge in (-1e-9, 1e-9))
    return tuple(((below + above) / 2).tolist())
