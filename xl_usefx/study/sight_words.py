"""What the women out of sight could change, in sentences for commands, formulas and reports."""

from xl_usefx.messages import Message, sentences
from xl_usefx.study.sight import Range, Sight

NEXT_STEP = Message(
    "sight-next",
    "To narrow the range, telephone some of these women. The Call list button, or usefx calls, lists them.",
)
ADD_LAST_SEEN = Message(
    "sight-add-last-seen",
    "To learn more, add a column “Last seen” to the register, or telephone some of the women. The Call list "
    "button, or usefx calls, lists them.",
)
_NO_LAST_SEEN = Message(
    "sight-blind",
    "The data does not say when each woman was last seen. Women who stopped and never came back are counted as "
    "users, so the true figure may be much lower.",
)
_NO_REMOVALS = Message(
    "sight-no-removals",
    "The log shows no removal at all, so the true figure may be much lower than the higher one. If removals are "
    "written somewhere else, add them as a sheet or a second file.",
)
_LIKELIER = {
    "highest": Message(
        "sight-likely-high",
        "The true figure is probably nearer the higher one, because a woman must come back to have "
        "her device removed.",
    ),
    "lowest": Message(
        "sight-likely-low",
        "The true figure is probably nearer the lower one, because a woman who does not come back "
        "gets no supplies.",
    ),
    None: Message(
        "sight-likely-either",
        "For an IUD or implant, the higher figure is more likely: removal needs a visit. For pills or injections, "
        "the lower is more likely: they need supplies.",
    ),
}


def how_many(sight: Sight) -> str:
    if sight.blind:
        return _NO_LAST_SEEN
    if not sight.women:
        return Message("sight-none", "No woman is out of sight.")
    if sight.study.has_calls:
        return Message(
            "sight-after-calls",
            "After the calls, there is still no news of about {share:.0%} of the women.",
            share=sight.share,
        )
    return Message(
        "sight-women",
        "{n:,.0f} woman ({share:.0%}) is out of sight: she has no recorded stop, and is late or has not been seen "
        "for {months} months.",
        "{n:,.0f} women ({share:.0%}) are out of sight: they have no recorded stop, and are late or have not been "
        "seen for {months} months.",
        n=sight.women,
        share=sight.share,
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


def leading_interval(found: Range) -> str:
    lower, upper = (100 * limit for limit in found.interval)
    if not found.lowest.known:
        return Message("sight-at-most", "Continuation is at most {upper:.0f} per 100.", upper=upper)
    return Message(
        "sight-between",
        "Allowing for the women out of sight, continuation is between {lower:.0f} and {upper:.0f} per 100.",
        lower=lower,
        upper=upper,
    )


def what_to_do(sight: Sight) -> str:
    if sight.study.has_calls and not sight.blind:
        return Message(
            "sight-call-again", "To narrow the range, try again to reach the women who were not reached."
        )
    if sight.blind:
        return ADD_LAST_SEEN
    unrecorded = sight.likelier == "highest" and sight.shows_no_removal
    return sentences(_NO_REMOVALS if unrecorded else _LIKELIER[sight.likelier], NEXT_STEP)


def told_in_full(sight: Sight, month: int) -> str:
    found = sight.range_at(month)
    ends = both_ends(found, month) if sight.women and not sight.blind else ""
    return sentences(how_many(sight), ends, what_to_do(sight) if found.leads else "")
