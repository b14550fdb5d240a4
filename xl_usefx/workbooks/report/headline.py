"""What the figures say, in the plain sentences of the first two sheets."""

from collections.abc import Iterator

from xl_usefx.core.lifetable import HELD_BACK_BELOW, UNSTABLE_BELOW, Estimate
from xl_usefx.messages import Message, joined, listed, sentences
from xl_usefx.reading.follow.episodes import NO_REASONS
from xl_usefx.study.sight import Range
from xl_usefx.study.sight_words import how_many, what_to_do
from xl_usefx.workbooks.report.contents import Contents, is_shown
from xl_usefx.workbooks.report.wording import span_of_time

_GROUPS_IN_WORDS = 6
_UNSTABLE = Message("report-unstable", "With so few women, the figure is unstable.")


def headline_sentences(contents: Contents) -> list[str]:
    """The main finding, and then those that explain it."""
    using = contents.table.continuation().at(contents.main_month)
    if not is_shown(using):
        return list(_no_rate(contents, using))
    found = contents.leading_range
    lead = _range(contents, found) if found else [_finding(contents, using), _basis(contents, using)]
    return [*lead, *_reasons(contents), *_groups(contents)]


def short_answer(contents: Contents) -> tuple[str, str]:
    """The main finding, and how far it can be trusted."""
    using = contents.table.continuation().at(contents.main_month)
    if not is_shown(using):
        finding, counted = _no_rate(contents, using)
        return finding, counted
    sight = contents.sight
    if sight and (found := contents.leading_range):
        finding, ends, *_ = _range(contents, found)
        women = Message("report-rests-on", "This rests on {women}.", women=contents.women(contents.study))
        return finding, sentences(women, ends, _UNSTABLE if using.unstable else "")
    unseen = how_many(sight) if sight and sight.women and not sight.blind else ""
    return _finding(contents, using), sentences(_basis(contents, using), unseen)


def _no_rate(contents: Contents, using: Estimate) -> Iterator[str]:
    month = contents.main_month
    if using.known:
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


def _range(contents: Contents, found: Range) -> list[str]:
    assert contents.sight
    lower, upper = map(in_100, found.interval)
    span, counted = span_of_time(contents.main_month), in_100(found.counted.rate)
    if not found.lowest.known:
        finding = Message(
            "report-at-most",
            "Of 100 women who started, at most {upper} were still using after {span}.",
            upper=upper,
            span=span,
        )
        ends = Message(
            "report-highest",
            "The records give {counted}, which is the highest figure. The rest allows for chance.",
            counted=counted,
        )
    else:
        finding = Message(
            "report-between",
            "Of 100 women who started, between {lower} and {upper} were still using after {span}.",
            lower=lower,
            upper=upper,
            span=span,
        )
        ends = Message(
            "report-ends",
            "The figure is {lowest} if they all stopped, and {highest} if they all continued. "
            "The range allows for chance too.",
            lowest=in_100(found.lowest.rate),
            highest=in_100(found.highest.rate),
        )
    as_recorded = Message(
        "report-as-recorded",
        "The figures below take the records as they stand, which gives {counted} still using.",
        counted=counted,
    )
    if contents.study.has_calls:
        as_recorded = Message(
            "report-as-called",
            "The figures below take the records and the calls as they stand, which gives {counted} still using.",
            counted=counted,
        )
    return [
        finding,
        sentences(how_many(contents.sight), ends),
        what_to_do(contents.sight),
        sentences(as_recorded, _rests_on(contents, found.counted)),
    ]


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
    rates = {reason: table.net(reason).at(month).rate for reason in table.counts.reasons}
    order = sorted(rates, key=lambda reason: (reason != "pregnancy", reason == "other", -rates[reason]))
    if stopped := [
        _what_they_did(contents, reason, in_100(rates[reason])) for reason in order if rates[reason]
    ]:
        yield Message(
            "report-reasons",
            "Of the same 100, in round numbers, {stopped}.",
            stopped=listed(stopped, "and", 8),
        )
    if not contents.study.episodes.tells_reasons:
        yield NO_REASONS
    elif not rates.get("pregnancy"):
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
    }
    return ours.get(reason) or Message(
        "report-did-own",
        "{number} had stopped for the reason “{reason}”",
        number=number,
        reason=contents.label(reason),
    )


def _groups(contents: Contents) -> Iterator[str]:
    month = contents.main_month
    estimates = {name: table.continuation().at(month) for name, table in contents.tables.items()}
    each = [
        Message(
            "report-number-for-group",
            "{number} for {group}",
            number=joined("", [in_100(estimate.rate), "*" * estimate.unstable]),
            group=name,
        )
        for name, estimate in estimates.items()
        if is_shown(estimate)
    ]
    if not each or len(estimates) > _GROUPS_IN_WORDS:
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


def in_100(share: float) -> str:
    """Women of 100. Rounding must not turn some into none, or most into all."""
    if 0 < share < 0.005:
        return Message("report-fewer-than-1", "fewer than 1")
    return Message("report-more-than-99", "more than 99") if 0.995 <= share < 1 else f"{100 * share:.0f}"
