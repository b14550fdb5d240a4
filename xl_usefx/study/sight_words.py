"""What the women out of sight could change, in sentences for commands, formulas and reports."""

from xl_usefx.core.likely import Likely
from xl_usefx.core.short_formulas import TOLERATED_LOSS
from xl_usefx.messages import Message, sentences
from xl_usefx.study.likely import MONTH, likely_of
from xl_usefx.study.likely_words import in_100, three_sentences
from xl_usefx.study.sight import Range, Sight
from xl_usefx.study.silence import KINDS_WITH_SILENCE
from xl_usefx.study.study import Study

MANY_LOST = "many-lost"  # the code of the reader's warning
_A_POINT = 0.01
_NO_LAST_SEEN = Message(
    "sight-blind",
    "The data does not say when each woman was last seen. Women who stopped and never came back are counted as "
    "users, so the true figure may be much lower.",
)


def how_many(sight: Sight, month: int = MONTH) -> str:
    """Only the women who matter for a month."""
    if sight.blind:
        return _NO_LAST_SEEN
    if not sight.women:
        return Message("sight-none", "No woman is out of sight.")
    if not (women := sight.women_before(month)):
        return Message(
            "sight-none-before", "No woman went out of sight in her first {month} months.", month=month
        )
    if sight.study.has_calls:
        return Message(
            "sight-after-calls",
            "After the calls, there is still no news of about {share:.0%} of the women.",
            share=sight.share_before(month),
        )
    return Message(
        "sight-women",
        "{n:,.0f} woman ({share:.0%}) went out of sight in her first {month} months: she has no recorded stop, and "
        "is late or has not been seen for {months} months.",
        "{n:,.0f} women ({share:.0%}) went out of sight in their first {month} months: they have no recorded stop, "
        "and are late or have not been seen for {months} months.",
        n=women,
        share=sight.share_before(month),
        month=month,
        months=sight.study.settings.out_of_sight,
    )


def both_ends(found: Range, month: int) -> str:
    """Empty where the data cannot give both."""
    if not (found.lowest.known and found.highest.known):
        return ""
    return Message(
        "sight-ends",
        "At month {month}, continuation is {lowest:.1f} per 100 if they all stopped, and {highest:.1f} if they all "
        "continued.",
        month=month,
        lowest=100 * found.lowest.rate,
        highest=100 * found.highest.rate,
    )


def records_alone(sight: Sight | None, likely: Likely) -> str:
    """The range, in small print after the likely figure. Empty where the records give none that matters."""
    month = likely.month
    if not sight or sight.blind or not sight.women_before(month):
        return ""
    if sight.study.has_calls and likely.has_figure:  # it would rest on the calls, and look surer than it is
        return ""
    found = sight.range_at(month)
    # The range takes a woman who is written down as lost to be like the rest, and the figure does not.
    outside = not found.lowest.rate - _A_POINT <= likely.figure <= found.highest.rate + _A_POINT
    if not (found.lowest.known and found.highest.known) or (likely.has_figure and outside):
        return how_many(sight, month)
    ends = Message(
        "sight-records-alone",
        "The records alone allow anything from {lowest}, if they all stopped, to {highest}, if they all continued. "
        "Chance adds to that.",
        lowest=in_100(found.lowest.rate),
        highest=in_100(found.highest.rate),
    )
    return sentences(how_many(sight, month), ends)


def losses_matter(study: Study, found: Likely) -> bool:
    """The reader warns of all who were ever lost. The figure allows for some, and others left after its month."""
    if study.kind not in KINDS_WITH_SILENCE:
        return True
    lost = float(study.counts().with_status(["lost"])[: found.month].sum())
    return lost + found.out_of_sight * (found.case == "ordinary") > TOLERATED_LOSS * found.episodes


def told_in_full(sight: Sight, month: int) -> str:
    found = likely_of(sight.study, month)
    ends = both_ends(sight.range_at(month), month) if sight.women_before(month) and not sight.blind else ""
    likely = three_sentences(found) if found.case != "ordinary" and found.known else ()
    return sentences(how_many(sight, month), ends, *likely)
