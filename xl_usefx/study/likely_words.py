"""The likely figure in three sentences: about how many, what was allowed for, and what would make it surer."""

from xl_usefx.core.likely import ELSEWHERE, FEWEST_REMOVALS, Likely, Part, Sort
from xl_usefx.messages import Message, sentences
from xl_usefx.study.calls.planning import AIM, Plan
from xl_usefx.study.likely import uncalled
from xl_usefx.study.linking import DEVICES
from xl_usefx.study.silence import silence_of
from xl_usefx.study.study import Study

_HALF_A_WOMAN = 0.005
_A_LONG_LIST = 100  # calls
_SURE = Message("likely-sure", "More calls would change this figure little.")
_MORE_WOMEN = Message("likely-more-women", "Only more women would make it surer.")
_CALL_LIST = Message("likely-call-list", "The Call list button, or usefx calls, lists them.")


def three_sentences(found: Likely, study: Study | None = None) -> tuple[str, str, str]:
    """For the ordinary rate, the second and third are empty. With the study, the third says how many calls."""
    return answer(found), allowed_for(found), surer(found, study)


def span_of_time(month: int) -> str:
    """As in "after a year"."""
    if month % 12:
        return Message("report-span-months", "a month", "{n} months", n=month)
    return Message("report-span-years", "a year", "{n} years", n=month // 12)


def in_100(share: float) -> str:
    """Women of 100. Rounding must not turn some into none, or most into all."""
    if 0 < share < _HALF_A_WOMAN:
        return Message("report-fewer-than-1", "fewer than 1")
    if 1 - _HALF_A_WOMAN <= share < 1:
        return Message("report-more-than-99", "more than 99")
    return f"{100 * share:.0f}"


def answer(found: Likely) -> str:
    span, lower, upper = span_of_time(found.month), 100 * found.lower, 100 * found.upper
    if not found.known:
        return Message("likely-too-soon", "No woman has been followed for {span} yet.", span=span)
    if found.case == "at most":
        return Message(
            "likely-at-most",
            "Of 100 women who started, at most {upper:.0f} were still using after {span}.",
            upper=upper,
            span=span,
        )
    if found.case == "range":
        return Message(
            "likely-range",
            "Of 100 women who started, between {lower:.0f} and {upper:.0f} were still using after {span}.",
            lower=lower,
            upper=upper,
            span=span,
        )
    return Message(
        "likely-about",
        "Of 100 women who started, about {figure:.0f} were still using after {span} (probably {lower:.0f} to "
        "{upper:.0f}).",
        figure=100 * found.figure,
        lower=lower,
        upper=upper,
        span=span,
    )


def allowed_for(found: Likely) -> str:
    """Or, where there is no figure, why not."""
    if not found.known:
        return ""
    why_not = [_why_not(part) for part in found.parts if not part.has_figure]
    if found.case != "likely":
        return sentences(*dict.fromkeys(why_not))
    wider = Message(
        "likely-some-without", "For some of the methods the records give no figure, so the limits are wider."
    )
    left_out = Message("likely-left-out", "A method that no woman has used for so long is left out.")
    called = Message("likely-called", "This is corrected by what the women said when you called them.")
    return sentences(
        *(_allowance(sort, found) for sort in ELSEWHERE),
        wider if why_not else "",
        left_out if found.leaves_out_methods else "",
        called if any(part.called for part in found.parts) else "",
    )


def _allowance(sort: Sort, found: Likely) -> str:
    parts = [p for p in found.parts if (p.case, p.key.sort) == ("likely", sort)]
    if not parts:
        return ""
    most = 100 * max(part.most_elsewhere for part in parts)
    alone = all(part.called for part in parts) or not most
    if alone and sort == "supplies":
        return Message(
            "likely-supplies-alone", "A woman who did not come back for supplies counts as stopped."
        )
    if alone:
        return Message("likely-device-alone", "An IUD or implant with no recorded removal counts as in use.")
    if sort == "supplies":
        return Message(
            "likely-supplies",
            "A woman who did not come back for supplies counts as stopped, but we assume that up to {most:.0f} in "
            "100 users a year get them elsewhere.",
            most=most,
        )
    return Message(
        "likely-device",
        "An IUD or implant with no recorded removal counts as in use, but we assume that up to {most:.0f} in 100 "
        "removals are done elsewhere.",
        most=most,
    )


def known_here(found: Likely) -> str:
    """The figure with no allowance. Empty where it is the figure itself."""
    if found.case != "likely" or not abs(found.here - found.figure) >= _HALF_A_WOMAN:
        return ""
    sorts, here = {part.key.sort for part in found.parts}, 100 * found.here
    if "device" not in sorts:
        return Message("likely-here-supplies", "Of the 100, {here:.0f} still get supplies here.", here=here)
    if "supplies" not in sorts:
        return Message(
            "likely-here-device", "Of the 100, {here:.0f} have no removal recorded here.", here=here
        )
    return Message(
        "likely-here-both",
        "Of the 100, {here:.0f} still get supplies here, or have a device with no removal recorded here.",
        here=here,
    )


def _why_not(part: Part) -> str:
    if part.key.sort == "unknown":
        return Message(
            "likely-no-method",
            "Many women are out of sight, and the data does not name a method that shows what this means.",
        )
    if part.key.method in DEVICES:
        return Message(
            "likely-no-removals",
            "Fewer than {fewest} removals are recorded, so the true figure may be much lower.",
            fewest=FEWEST_REMOVALS,
        )
    return Message(
        "likely-unseen",
        "The data does not show which women came back, so the true figure may be much lower.",
    )


def surer(found: Likely, study: Study | None = None) -> str:
    if found.case == "ordinary" or not found.known:
        return ""
    if found.case != "likely":
        to_record = dict.fromkeys(_to_record(part) for part in found.parts if not part.has_figure)
        call = Message("likely-or-call", "Or telephone some of the women, drawn at random.")
        return sentences(*to_record, call, _CALL_LIST)
    if _is_sure(found):
        return _SURE
    if study is None or not silence_of(uncalled(study)).has_days:
        return Message("likely-call", "To be surer, telephone some of the women who did not come back.")
    plan = Plan(study, found.month)
    return sentences(calls_needed(found, plan), _CALL_LIST) if plan.women else _MORE_WOMEN


def _is_sure(found: Likely) -> bool:
    return found.has_figure and 50 * (found.upper - found.lower) < AIM + 0.5


def calls_needed(found: Likely, plan: Plan, most: int | None = None) -> str:
    """How many calls give limits of about ±AIM, or that no number will."""
    if _is_sure(found):
        return _SURE
    if calls := plan.calls_needed(most):
        return Message(
            "likely-calls-needed",
            "To know the figure to within {aim}, up or down, telephone about {calls:,} of the women out of sight "
            "in all.",
            aim=AIM,
            calls=calls,
        )
    calls = min(plan.women if most is None else most, _A_LONG_LIST)
    return Message(
        "likely-calls-not-enough",
        "To know the figure to within about {margin:.0f}, up or down, telephone {calls:,} of the women out of sight. "
        "No number of calls will bring this down to {aim}.",
        aim=AIM,
        calls=calls,
        margin=max(plan.margin(calls), AIM + 1),
    )


def _to_record(part: Part) -> str:
    if part.key.method in DEVICES:
        return Message("likely-record-removals", "To get a figure, record every removal.")
    if not part.key.method:
        return Message(
            "likely-record-method", "To get a figure, record each woman's method and her last visit."
        )
    return Message("likely-record-visits", "To get a figure, keep a column “Last seen” up to date.")
