"""Groups of a study, set side by side."""

from collections.abc import Mapping

from xl_usefx.core.compare.groups import Comparison
from xl_usefx.core.lifetable import Measure
from xl_usefx.study.study import Study


def comparison_of(
    study: Study, groups: Mapping[str, Study], measure: Measure, reason: str, month: int
) -> Comparison:
    """Groups may share women though none has a woman twice, so the design is that of the whole study."""
    whole = None if study.sample is None else study.episodes.sample
    samples = [] if whole is None else [whole.take(group.chosen) for group in groups.values()]
    tables = {name: group.life_table() for name, group in groups.items()}
    return Comparison(tables, measure, reason, month, samples)
