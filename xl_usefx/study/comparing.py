"""Groups of a study, set side by side."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from xl_usefx.core.compare.groups import Comparison
from xl_usefx.core.lifetable import Estimate, Measure
from xl_usefx.core.likely import Likely
from xl_usefx.core.statuses import ALL
from xl_usefx.study.likely import as_likely_counts
from xl_usefx.study.study import Study


def comparison_of(
    study: Study, groups: Mapping[str, Study], measure: Measure, reason: str, month: int
) -> Comparison:
    """Groups may share women though none has a woman twice, so the design is that of the whole study."""
    whole = None if study.sample is None else study.episodes.sample
    samples = [] if whole is None else [whole.take(group.chosen) for group in groups.values()]
    tables = {name: group.life_table() for name, group in groups.items()}
    return Comparison(tables, measure, reason, month, samples)


@dataclass(frozen=True, eq=False)
class _OfLikelyFigures(Comparison):
    """The differences are of the figures. The test is of the stops as they count them, with no allowance."""

    figures: Mapping[str, Likely] = field(kw_only=True)

    @cached_property
    def estimates(self) -> dict[str, Estimate]:
        return {name: found.estimate for name, found in self.figures.items()}


def likely_comparison(study: Study, groups: Mapping[str, Study], figures: Mapping[str, Likely]) -> Comparison:
    """Of groups that each have a figure, at one month."""
    counted = {name: as_likely_counts(group) for name, group in groups.items()}
    month = next(iter(figures.values())).month
    plain = comparison_of(as_likely_counts(study), counted, "continuation", ALL, month)
    return _OfLikelyFigures(plain.tables, plain.measure, ALL, month, plain.samples, figures=figures)
