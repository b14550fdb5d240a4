"""What the figures say, in the plain sentences of the first two sheets."""

from collections.abc import Iterator

from xl_usefx.core.lifetable import HELD_BACK_BELOW, UNSTABLE_BELOW, Estimate
from xl_usefx.core.likely import Likely
from xl_usefx.core.statuses import EXPIRED, LAPSED, LATE, REMOVED_ELSEWHERE, UNTOLD
from xl_usefx.messages import Message, joined, listed, sentences
from xl_usefx.reading.follow.episodes import NO_REASONS
from xl_usefx.study.likely import reasons_of, uncalled
from xl_usefx.study.likely_words import allowed_for, answer, in_100, known_here, span_of_time, surer
from xl_usefx.study.sight_words import how_many, records_alone
from xl_usefx.workbooks.report.contents import Contents, is_told

_GROUPS_IN_WORDS = 6
_UNSTABLE = Message("report-unstable", "With so few women, the figure is unstable.")


def headline_sentences(contents: Contents) -> list[str]:
    """The main finding, and then those that explain it."""
    found = contents.found
    if not is_told(found):
        return list(_no_rate(contents))
    if contents.likely_leads:
        lead = [*short_answer(contents), known_here(found), advice(contents)]
    else:
        lead = [_finding(contents, found.estimate), _basis(contents, found.estimate)]
    return list(filter(None, [*lead, *_reasons(contents), *_groups(contents)]))


def short_answer(contents: Contents) -> tuple[str, str]:
    """The main finding, and how far it can be trusted."""
    found, sight, month = contents.found, contents.sight, contents.main_month
    if not is_told(found):
        finding, counted = _no_rate(contents)
        return finding, counted
    if contents.likely_leads:
        return answer(found), sentences(allowed_for(found), _UNSTABLE if found.unstable else "")
    unseen = how_many(sight, month) if sight and not sight.blind and sight.women_before(month) else ""
    return _finding(contents, found.estimate), sentences(_basis(contents, found.estimate), unseen)


def advice(contents: Contents) -> str:
    """What would make the figure surer. Empty for the ordinary rate."""
    return surer(contents.found, contents.study) if is_told(contents.found) and not contents.extended else ""


def small_print(contents: Contents) -> str:
    """The range that the records alone allow. Empty for the ordinary rate."""
    if not (contents.likely_leads and is_told(contents.found)):
        return ""
    use = Message("report-use-likely", "Use the likely figure above.")
    ends = records_alone(contents.sight, contents.found)
    women = Message(
        "report-rests-on", "This rests on {women}.", women=contents.women(uncalled(contents.study))
    )
    return sentences(women, ends, use if ends and contents.found.has_figure else "")


def _no_rate(contents: Contents) -> Iterator[str]:
    month = contents.main_month
    if contents.found.known:
        yield Message(
            "report-rate-held-back",
            "No rate is given for month {month}, because it would rest on fewer than {fewest} women.",
            month=month,
            fewest=HELD_BACK_BELOW,
        )
    else:
        yield Message(
            "report-rate-not-reached",
            "No rate is given for month {month}, because no woman was followed for so long.",
            month=month,
        )
    yield Message(
        "report-counted-and-stopped",
        "The report counts {women}. Of these, {n:,.0f} stopped.",
        women=contents.women(contents.study),
        n=float(contents.table.counts.stopping().sum()),
    )


def _finding(contents: Contents, using: Estimate) -> str:
    number, span = in_100(using.rate), span_of_time(contents.main_month)
    n = max(100 * using.rate, 1) if using.rate else 0  # "fewer than 1 was"
    if contents.extended:
        return Message(
            "report-finding-extended",
            "Of 100 women who started, {number} was still at risk and not pregnant after {span}.",
            "Of 100 women who started, {number} were still at risk and not pregnant after {span}.",
            number=number,
            span=span,
            n=n,
        )
    if contents.any_method:
        return Message(
            "report-finding-any-method",
            "Of 100 women who started, {number} was still using a method after {span}.",
            "Of 100 women who started, {number} were still using a method after {span}.",
            number=number,
            span=span,
            n=n,
        )
    return Message(
        "report-finding",
        "Of 100 women who started, {number} was still using the method after {span}.",
        "Of 100 women who started, {number} were still using the method after {span}.",
        number=number,
        span=span,
        n=n,
    )


def _rests_on(contents: Contents, using: Estimate) -> str:
    return Message(
        "report-basis",
        "This rests on {women}. Of these, {n:,.0f} entered month {month}.",
        women=contents.women(contents.study),
        n=using.observed,
        month=contents.main_month,
    )


def _basis(contents: Contents, using: Estimate) -> str:
    return sentences(
        _rests_on(contents, using),
        Message(
            "report-true-figure",
            "The true figure very likely lies between {lower} and {upper}.",
            lower=in_100(using.lower),
            upper=in_100(using.upper),
        ),
        Message("report-fewer-earlier", "Only {n:,.0f} entered an earlier month.", n=using.resting_on)
        if using.unstable and using.observed >= UNSTABLE_BELOW
        else "",
        _UNSTABLE if using.unstable else "",
    )


def _reasons(contents: Contents) -> Iterator[str]:
    table, month = contents.table, contents.main_month
    if not contents.likely_leads:
        rates = {reason: table.net(reason).at(month).rate for reason in table.counts.reasons}
    elif contents.found.has_figure:
        rates = reasons_of(contents.study, contents.found)
    else:  # the reasons of the women out of sight are not known
        rates = {}
    order = sorted(
        rates, key=lambda each: (each != "pregnancy", each in UNTOLD, each == "other", -rates[each])
    )
    if stopped := [
        _what_they_did(contents, reason, in_100(rates[reason])) for reason in order if rates[reason]
    ]:
        yield Message(
            "report-reasons",
            "Of the same 100, in round numbers, {stopped}.",
            stopped=listed(stopped, "and", 10),
        )
    if not contents.study.episodes.tells_reasons:
        yield NO_REASONS
    elif not table.counts.with_status(["pregnancy"])[:month].any():
        yield Message("report-no-pregnancy", "No pregnancy is recorded up to month {month}.", month=month)


def _what_they_did(contents: Contents, reason: str, number: str) -> str:
    if reason == "pregnancy" and contents.extended:
        return Message("report-did-conceive", "{number} had become pregnant", number=number)
    ours = {
        "pregnancy": Message(
            "report-did-pregnancy", "{number} had become pregnant while using it", number=number
        ),
        "planning": Message("report-did-planning", "{number} had stopped to become pregnant", number=number),
        "no_need": Message("report-did-no-need", "{number} had no more need for it", number=number),
        "change": Message("report-did-change", "{number} had changed to another method", number=number),
        "expulsion": Message("report-did-expulsion", "{number} had expelled the device", number=number),
        "side_effects": Message(
            "report-did-side-effects", "{number} had stopped because of side effects", number=number
        ),
        "other": Message("report-did-other", "{number} had stopped for other reasons", number=number),
        LAPSED: Message("report-did-lapse", "{number} did not come back", number=number),
        LATE: Message("report-did-come-late", "{number} came back too late", number=number),
        EXPIRED: Message(
            "report-did-expire", "{number} had reached the end of the device's life", number=number
        ),
        REMOVED_ELSEWHERE: Message(
            "report-did-remove-elsewhere", "{number} had probably had it removed elsewhere", number=number
        ),
    }
    return ours.get(reason) or Message(
        "report-did-own",
        "{number} had stopped for the reason “{reason}”",
        number=number,
        reason=contents.label(reason),
    )


def _groups(contents: Contents) -> Iterator[str]:
    month = contents.main_month
    if len(contents.groups) > _GROUPS_IN_WORDS:
        return
    each = [
        Message(
            "report-number-for-group",
            "{number} for {group}",
            number=starred(number_in_words(found), found),
            group=name,
        )
        for name, group in contents.groups.items()
        if is_told(found := contents.likely(group))
    ]
    if not each:
        return
    by, span, numbers = contents.by, span_of_time(month), listed(each, "and")
    if contents.extended:
        yield Message(
            "report-groups-extended",
            "By {by}, the number still at risk and not pregnant after {span} was {numbers}.",
            by=by,
            span=span,
            numbers=numbers,
        )
    elif contents.any_method:
        yield Message(
            "report-groups-any-method",
            "By {by}, the number still using a method after {span} was {numbers}.",
            by=by,
            span=span,
            numbers=numbers,
        )
    else:
        yield Message(
            "report-groups",
            "By {by}, the number still using the method after {span} was {numbers}.",
            by=by,
            span=span,
            numbers=numbers,
        )


def number_in_words(found: Likely) -> str:
    number, lower, upper = map(in_100, (found.figure, found.lower, found.upper))
    if found.case == "at most":
        number = Message("report-number-at-most", "at most {upper}", upper=upper)
    elif found.case == "range":
        number = Message("report-number-range", "{lower} to {upper}", lower=lower, upper=upper)
    elif found.case == "likely":
        number = Message("report-number-about", "about {figure}", figure=number)
    return number


def starred(text: str, found: Likely) -> str:
    return joined("", [text, "*" * found.unstable])
