"""What a report is about, under names that may leave the clinic."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from math import nan

from xl_usefx import limits
from xl_usefx.core.lifetable import HELD_BACK_BELOW, Curve, Estimate, LifeTable
from xl_usefx.core.likely import Likely
from xl_usefx.core.statuses import NOT_IN_NEED, STATUSES, UNTOLD, label
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, listed, pasted
from xl_usefx.reading.vocabulary.lookup import folded
from xl_usefx.reading.vocabulary.reasons import OWN_MARK
from xl_usefx.study.bands import bands_chosen
from xl_usefx.study.groups import headings_in
from xl_usefx.study.likely import MONTH, likely_of
from xl_usefx.study.privacy import Privacy
from xl_usefx.study.selection import trait_called
from xl_usefx.study.sight import Range, Sight, sight_of
from xl_usefx.study.silence import with_ends_of_life
from xl_usefx.study.study import Study

_USUAL_MONTHS = (6, 12, 24, 36)
_LARGE_WEIGHT = 10


@dataclass(frozen=True)
class Contents:
    study: Study
    by: str
    groups: dict[str, Study]  # by the name that is shown
    months: tuple[int, ...]
    privacy: Privacy
    choices: tuple[str, ...] = ()  # what to say of the bands and the scale that the report chose

    @property
    def tables(self) -> dict[str, LifeTable]:
        """Of each group."""
        return {name: group.life_table() for name, group in self.groups.items()}

    @property
    def table(self) -> LifeTable:
        return self.study.life_table()

    @cached_property
    def main_month(self) -> int:
        """The month that the sentences speak of: a year, if it was asked for and can be shown."""
        nearest = sorted(self.months, key=lambda month: abs(month - MONTH))
        return next((month for month in nearest if is_told(self.likely(self.study, month))), nearest[0])

    def likely(self, study: Study, month: int | None = None) -> Likely:
        """Of the study or of any group. Default: at the main month."""
        return likely_of(study, month or self.main_month)

    @property
    def found(self) -> Likely:
        return self.likely(self.study)

    @cached_property
    def likely_leads(self) -> bool:
        """Whether the ordinary rate will not do at the main month."""
        return self.found.case != "ordinary" and self.found.known

    @cached_property
    def likely_leads_in_groups(self) -> bool:
        each = (self.likely(group) for group in self.groups.values())
        return any(found.case != "ordinary" and is_told(found) for found in each)

    def groups_by(self, part: str) -> dict[str, Study]:
        """By method or by clinic, whatever was asked for. Empty if no column makes such groups.

        Pass them through `named` before a name is shown. That takes time, and often no clinic is named.
        """
        study = self.study
        if not study.ledger.pool.has(part).any():
            return {}
        try:
            heading = trait_called(study.ledger, study.episodes, part).heading
            return self.groups if folded(heading) == folded(self.by) else study.by(part)
        except UsefxError:  # nobody asked for these groups, so the report is made without them
            return {}

    def named(self, groups: dict[str, Study]) -> dict[str, Study]:
        return _named(groups, self.privacy)

    @property
    def tells_need(self) -> bool:
        """Whether the reasons tell who still needs a method. Data that never says "no need" may not have asked."""
        episodes = self.study.episodes
        return episodes.tells_reasons and not self.extended and bool({*NOT_IN_NEED} & {*episodes.statuses})

    @cached_property
    def sight(self) -> Sight | None:
        return sight_of(self.study)

    @cached_property
    def leading_range(self) -> Range | None:
        """At the main month, where the women out of sight matter."""
        sight, month = self.sight, self.main_month
        return sight.range_at(month) if sight and self.likely_leads else None

    @property
    def confidence(self) -> float:
        return self.study.settings.confidence

    @property
    def any_method(self) -> bool:
        """Whether a woman who changes her method still counts as using."""
        return self.study.settings.analysis == "use-all"

    @property
    def extended(self) -> bool:
        """Whether women stay in the table after they stop, for as long as they are at risk."""
        return self.study.settings.analysis.startswith("extended")

    @property
    def whose(self) -> str:
        if not self.study.filter:
            return Message("report-all-women", "The table is for all women.")
        return Message(
            "report-only-women", "Only women with {filter} are counted.", filter=self.privacy.shown_filter()
        )

    @property
    def withholds_names(self) -> bool:
        codes = {name.code for name in self.groups if isinstance(name, Message)}
        return bool(self._withheld_reasons) or "report-group-withheld" in codes

    def label(self, reason: str) -> str:
        if reason in self._withheld_reasons:
            number = self._withheld_reasons.index(reason) + 1
            return Message("report-reason-withheld", "Reason {number} (withheld)", number=number)
        return label(reason)

    def women(self, study: Study) -> str:
        """How many women a study has, and how many episodes if some have several."""
        women: str = Message("report-women", "{n:,.0f} woman", "{n:,.0f} women", n=study.women)
        episodes = study.episode_count
        if round(episodes) > round(study.women):
            women = Message("report-episodes", "{n:,.0f} episodes of use by {women}", n=episodes, women=women)
        if study.weighted and not study.episodes.design.sampling:
            return Message("report-women-weighted", "{women} (weighted)", women=women)
        return women

    @cached_property
    def _withheld_reasons(self) -> list[str]:
        own = (status for status in self.study.episodes.statuses if status not in (*STATUSES, *UNTOLD))
        return [reason for reason in own if not self.privacy.may_quote(reason.removesuffix(OWN_MARK))]


def contents_of(study: Study, by: str | Sequence[str] | None, at: Sequence[int] | None) -> Contents:
    study, scaling = _in_women(with_ends_of_life(study))
    table = study.life_table()
    if not table.counts.women:
        raise bad_input(
            "report-no-women",
            "No woman is counted, so there is nothing to report. Check the data and the filter.",
        )
    if any(month != int(month) or not 1 <= month <= limits.MONTHS for month in at or ()):
        raise bad_input(
            "report-wrong-months",
            "at must hold whole months from 1 to {most:,}, such as 6, 12 and 24.",
            most=limits.MONTHS,
        )
    reach = max(months_shown(table.continuation()), months_shown(likely_of(study).curve))
    usual = [month for month in _USUAL_MONTHS if month <= reach] or [reach or 12]
    months = tuple(sorted(set(map(int, at or usual))))
    privacy = Privacy(study)
    headings = headings_in(by or (), study.ledger.pool)
    groups = _named(study.by(headings, band_ages=True), privacy) if headings else {}
    choices = (*bands_chosen(study.ledger, study.episodes, headings, True), *scaling)
    return Contents(study, listed(map(pasted, headings), "and"), groups, months, privacy, choices)


def _in_women(study: Study) -> tuple[Study, list[str]]:
    """With large sampling weights brought near to 1, so that totals do not look like millions of women."""
    episodes = study.episodes
    if (
        not episodes.design.sampling
        or episodes.design.weight is None
        or (mean := float(episodes.design.weight.mean())) <= _LARGE_WEIGHT
    ):
        return study, []
    told = Message(
        "weights-scaled",
        "Each weight is divided by their average, {mean:,.1f}. This changes no rate or limit.",
        mean=mean,
    )
    return replace(study, episodes=episodes.changed(weight=episodes.design.weight / mean)), [told]


def _named(groups: dict[str, Study], privacy: Privacy) -> dict[str, Study]:
    """The groups, with a number in place of each name that may not be shown."""
    numbered = (Message("report-group-withheld", "Group {number} (withheld)", number=n) for n in count(1))
    free = (name for name in numbered if name not in groups)
    return {name if privacy.may_name(name, group) else next(free): group for name, group in groups.items()}


def is_shown(estimate: Estimate) -> bool:
    return estimate.known and not estimate.held_back


def is_told(found: Likely) -> bool:
    """Whether its figure, or else its limits, rest on enough women to be shown."""
    return found.known and not found.held_back


def months_shown(curve: Curve) -> int:
    """The last month whose rate rests on enough women to be shown."""
    return int((curve.resting_on >= HELD_BACK_BELOW).nonzero()[0].max(initial=-1)) + 1


def per_100(curve: Curve, part: str, months: int) -> list[float]:
    """A curve's rate, or a limit, for months 1 onward; NaN where it is not shown."""
    shown = (100 * getattr(curve, part)).tolist()
    enough = (curve.resting_on >= HELD_BACK_BELOW).tolist()
    return [shown[row] if row < len(shown) and enough[row] else nan for row in range(months)]
