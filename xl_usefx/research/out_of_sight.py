"""Where many women are out of sight: how their stops were counted."""

import numpy as np

from xl_usefx.core.short_formulas import TOLERATED_LOSS
from xl_usefx.messages import Message, sentences
from xl_usefx.study.sight import sight_of
from xl_usefx.study.sight_words import how_many
from xl_usefx.study.study import Study

_IN_A_REGISTER = Message(
    "research-counted-to-last-seen", "Each counts as using until she was last seen, and not as a stop."
)
_IN_A_LOG = {
    "stopped": Message(
        "research-lapse-is-stop",
        "If her supplies ran out, she counts as stopped then. An IUD or implant counts as in use.",
    ),
    "lost": Message(
        "research-lapse-is-loss",
        "If her supplies ran out, she counts as using until then, and not as a stop. An IUD or implant counts as "
        "in use.",
    ),
}
AS_LIKELY = Message(
    "research-as-likely",
    "Here a woman who did not come back for supplies counts as stopped, and an IUD or implant with no recorded "
    "removal counts as in use.",
)
_AFTER_CALLS = Message(
    "research-counted-after-calls", "The answers to the calls are counted. Other stops are those on record."
)


def how_counted(study: Study) -> str:
    """Empty where few are out of sight. Here the women who are marked as lost are among them."""
    if (sight := sight_of(study)) is None:
        return ""
    if sight.blind:
        return how_many(sight) if sight.going.any() else ""
    episodes = sight.episodes
    lost = np.array([status == "lost" for status in episodes.statuses])[episodes.status] & ~sight.out
    weight = np.ones(len(lost)) if episodes.design.weight is None else episodes.design.weight
    share = sight.share + float(weight[lost].sum() / weight.sum())
    if share <= TOLERATED_LOSS:
        return ""
    counted = _IN_A_LOG[study.settings.overdue] if episodes.log else _IN_A_REGISTER
    many = Message("research-out-of-sight", "{share:.0%} of the women are out of sight.", share=min(share, 1))
    return sentences(many, _AFTER_CALLS if study.has_calls else counted)
