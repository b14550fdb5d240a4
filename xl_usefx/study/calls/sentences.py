"""What `rates` and the report say of the calls."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from xl_usefx.messages import Message, listed
from xl_usefx.study.calls.after import AfterCalls
from xl_usefx.study.editing import having
from xl_usefx.study.study import Study, remembered

FEW_REACHED = ("calls-few-reached", "calls-none-reached-here", "calls-few-in-groups")  # the codes of cautions
_MANY_UNREACHED = 0.2
_FEWEST_REACHED = 20  # with fewer, the limits themselves are unsure


@dataclass(frozen=True)
class Tally:
    """In women, whatever their weights."""

    out_of_sight: int
    called: int
    reached: int
    using: int  # at the cutoff
    stopped_later: int
    no_consent: int

    @property
    def not_reached(self) -> int:
        return self.called - self.reached


@remembered
def tally_of(study: AfterCalls) -> Tally:
    """Of the women whom the study has chosen, whether or not they still count."""
    calls, mine, using = study.calls, study.among_all, having(study.calls.updated.episodes, "user")
    no_consent = calls.out & ~calls.before.contacts.may_call & ~calls.called
    masks = (calls.out, calls.called, calls.reached, calls.reached & using, calls.stopped_later, no_consent)
    tally = Tally(*(int((mask & mine).sum()) for mask in masks))
    # Lines that were deleted from a sample were not reached. Which group they were in is not known.
    drawn = calls.answers.sample[0] if calls.answers.sample and mine[calls.out].all() else 0
    return replace(tally, called=max(tally.called, drawn))


def calls_sentences(study: Study) -> list[str]:
    """What was done. Nothing for a study with no calls."""
    if not isinstance(study, AfterCalls):
        return []
    tally = tally_of(study)
    called = Message(
        "calls-done",
        "Women out of sight: {out:,}. Called: {called:,}. Reached: {reached:,}. Not reached: {unreached:,}.",
        out=tally.out_of_sight,
        called=tally.called,
        reached=tally.reached,
        unreached=tally.not_reached,
    )
    at_random = Message(
        "calls-stand-for",
        "The women were chosen at random, so those who were reached represent all the women out of sight.",
    )
    chosen = Message(
        "calls-only-themselves", "The calls were not drawn at random, so each answer counts once."
    )
    return [called, at_random if study.calls.random else chosen]


def calls_cautions(study: Study, groups: Mapping[str, Study] | None = None) -> list[str]:
    """Why the rates after the calls may still mislead."""
    return list(_cautions(study, groups or {})) if isinstance(study, AfterCalls) else []


def _cautions(study: AfterCalls, groups: Mapping[str, Study]) -> Iterator[str]:
    calls, tally = study.calls, tally_of(study)
    heard = tally.reached / max(tally.called, 1) * (1 - tally.no_consent / max(tally.out_of_sight, 1))
    if calls.random and tally.not_reached + tally.no_consent and 1 - heard > _MANY_UNREACHED:
        yield Message(
            "calls-many-unreached",
            "Many women were not reached, or could not be called ({share:.0%}). The rates are right only if "
            "they are like the women who were reached. Try again to reach them.",
            share=1 - heard,
        )
    if _too_few(study) and tally.reached:
        yield Message(
            "calls-few-reached",
            "Only {n:,} woman was reached, and she represents many. The rates and their limits are not "
            "reliable. Call more women.",
            "Only {n:,} women were reached, and they represent many. The rates and their limits are not "
            "reliable. Call more women.",
            n=tally.reached,
        )
    elif _too_few(study):
        yield Message(
            "calls-none-reached-here",
            "None of these women out of sight was reached, so the rates leave them all out. Do not use the rates.",
        )
    elif few := [name for name, group in groups.items() if _too_few(group)]:
        yield Message(
            "calls-few-in-groups",
            "Few women were reached in these groups, so their rates and limits are not reliable: {groups}.",
            groups=listed(few, "and"),
        )
    if tally.stopped_later:
        yield Message(
            "calls-stopped-later",
            "{n:,} woman stopped after the cutoff, so she counts as using. Check that her date is the day she "
            "stopped, and not the day of the call.",
            "{n:,} women stopped after the cutoff, so they count as using. Check that each date is the day she "
            "stopped, and not the day of the call.",
            n=tally.stopped_later,
        )
    if calls.passed_over:
        yield Message(
            "calls-passed-over",
            "{n:,} answer is not used, because that woman was added to the sample and not drawn at random.",
            "{n:,} answers are not used, because those women were added to the sample and not drawn at random.",
            n=calls.passed_over,
        )


def _too_few(study: Study) -> bool:
    assert isinstance(study, AfterCalls)
    tally = tally_of(study)
    return study.calls.random and tally.reached < min(_FEWEST_REACHED, tally.out_of_sight / 2)
