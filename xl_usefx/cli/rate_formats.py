"""The rates of a study and its groups, as a table for people or as CSV or JSON for programs."""

import csv
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from io import StringIO
from itertools import groupby
from math import isnan

from xl_usefx.core.lifetable import UNSTABLE_BELOW, Estimate, Measure
from xl_usefx.core.likely import Likely
from xl_usefx.core.statuses import ALL, label
from xl_usefx.errors import printable
from xl_usefx.languages.catalogues import ENGLISH, filled
from xl_usefx.messages import WITHHELD, Message, joined, sentences, speaking, spoken, worded
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.study.calls.after import AfterCalls
from xl_usefx.study.calls.sentences import tally_of
from xl_usefx.study.likely import likely_of, reasons_of
from xl_usefx.study.likely_words import allowed_for, answer, known_here, surer
from xl_usefx.study.privacy import Privacy
from xl_usefx.study.sight import sight_of
from xl_usefx.study.sight_words import MANY_LOST, both_ends, how_many, losses_matter, records_alone
from xl_usefx.study.study import Study
from xl_usefx.version import VERSION

COLUMNS = ("group", "month", "measure", "reason", "rate", "se", "lower", "upper", "entering", "events")


@dataclass(frozen=True)
class RateLine:
    group: str
    month: int
    measure: Measure
    reason: str  # empty for continuation
    estimate: Estimate
    of_episodes: bool = False  # some women have several


def rate_lines(
    groups: Mapping[str, Study], months: Sequence[int], further: Sequence[str] = ()
) -> list[RateLine]:
    lines = []
    for group, study in groups.items():
        table = study.life_table()
        wanted: list[tuple[Measure, str]] = [("continuation", "")]
        for reason in dict.fromkeys([*table.counts.reasons, *further]):
            wanted += [("net", reason), ("gross", reason)]
        curves = {(measure, reason): table.curve(measure, reason or ALL) for measure, reason in wanted}
        several = study.episode_count > study.women
        lines += [
            RateLine(group, month, *key, curve.at(month), several)
            for month in months
            for key, curve in curves.items()
        ]
    return lines


def likely_figures(groups: Mapping[str, Study], months: Sequence[int]) -> dict[tuple[str, int], Likely]:
    return {(group, month): likely_of(study, month) for group, study in groups.items() for month in months}


def with_warnings_that_matter(study: Study, figures: Sequence[Likely]) -> Study:
    """Women who were lost after the months asked for change none of their rates."""
    if any(found.case != "ordinary" or losses_matter(study, found) for found in figures):
        return study
    return replace(study, reading=study.reading.without_warning(MANY_LOST))


def about_sight(study: Study, figures: Sequence[Likely], in_full: bool) -> list[str]:
    """Where the ordinary rate will not do. `in_full` gives the figures too, for output that has none."""
    leading = [found for found in figures if found.case != "ordinary" and found.known]
    if not leading or not (sight := sight_of(study)):
        return []
    main = min(leading, key=lambda found: abs(found.month - 12))
    told = [
        sentences(answer(each), both_ends(sight.range_at(each.month), each.month))
        for each in leading
        if in_full
    ]
    return [sentences(how_many(sight, main.month) if in_full else "", *told, surer(main, study))]


def as_csv(lines: Sequence[RateLine]) -> str:
    text = StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(COLUMNS)
    writer.writerows([_kept_as_text(value) for value in _values(line)] for line in lines)
    return text.getvalue()


def _ranges(groups: Mapping[str, Study], months: Sequence[int]) -> Iterator[dict[str, object]]:
    for group, study in groups.items():
        if sight := sight_of(study):
            for month in months:
                found = sight.range_at(month)
                yield {
                    "group": group,
                    "month": month,
                    "out_of_sight": None if sight.blind else sight.women,
                    "lowest": 100 * found.lowest.rate if found.lowest.known else None,
                    "highest": 100 * found.highest.rate if found.highest.known else None,
                    "matters": found.leads,
                }


def _likely(
    groups: Mapping[str, Study], figures: Mapping[tuple[str, int], Likely]
) -> Iterator[dict[str, object]]:
    for (group, month), found in figures.items():
        rates = {name: getattr(found, name) for name in ("figure", "lower", "upper", "here")}
        yield {
            "group": group,
            "month": month,
            **{name: None if isnan(rate) else 100 * rate for name, rate in rates.items()},
            "case": found.case,
            "reasons": {reason: 100 * share for reason, share in reasons_of(groups[group], found).items()},
        }


def _faults(study: Study) -> dict[str, object]:
    """JSON gets saved and sent on, so it quotes only what a report may."""
    privacy = Privacy(study)
    with speaking(ENGLISH):
        problems = [
            vars(problem)
            | {part: privacy.shown(getattr(problem, part)) for part in ("fault", "remedy", "treatment")}
            | {"values": [value if privacy.may_quote(value) else WITHHELD for value in problem.values]}
            for problem in study.reading.problems
        ]
        return {
            "problems": problems,
            "warnings": list(map(privacy.shown, study.reading.warnings)),
            "checks": _standing(study),
            "unused_columns": [
                heading if privacy.may_quote(heading) else WITHHELD
                for heading in study.reading.unused_columns
            ],
        }


def _standing(study: Study) -> list[str]:
    """What the checks found, which must be read before any figure."""
    found = study.reading.standing
    return list(map(Privacy(study).shown, (each.sentence(treated=False) for each in found))) if found else []


def as_json(
    lines: Sequence[RateLine], groups: Mapping[str, Study], figures: Mapping[tuple[str, int], Likely]
) -> str:
    study, months = groups[ALL], [month for group, month in figures if group == ALL]
    reading = study.reading
    document = {
        "version": VERSION,
        "cutoff": study.cutoff and study.cutoff.isoformat(),
        "where": study.filter,
        "rows": {"read": reading.account.read, **asdict(reading.account)},
        **_faults(study),
        "rates": [dict(zip(COLUMNS, _values(line), strict=True)) for line in lines],
        "ranges": list(_ranges(groups, months)),
        "likely": list(_likely(groups, figures)),
    }
    if isinstance(study, AfterCalls):
        tally = tally_of(study)
        document["calls"] = {**asdict(tally), "not_reached": tally.not_reached, "random": study.calls.random}
    return json.dumps(document, ensure_ascii=False, indent=1) + "\n"


def print_tables(
    lines: Sequence[RateLine], groups: Mapping[str, Study], figures: Mapping[tuple[str, int], Likely]
) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table

    console = Console(markup=False, highlight=False, emoji=False)
    for sentence in _standing(groups[ALL]):
        console.print(_shown(sentence), "", style="bold", sep="\n")
    for (group, month), block in groupby(lines, lambda line: (line.group, line.month)):
        using, *reasons = block
        found = figures[group, month]
        console.print(
            _shown(_title(group, month, using.estimate, using.of_episodes, found.known)),
            style="bold" if found.known else None,
        )
        if found.case != "ordinary" and found.known:
            console.print(_shown(answer(found)), style="bold")
            for sentence in _about_likely(groups[group], found, using.estimate.known):
                console.print(_shown(sentence))
        if not using.estimate.known:
            console.print()
            continue
        limits = Message("rates-limits", "{level:g}% limits", level=100 * groups[ALL].settings.confidence)
        headings = [Message("rates-net", "Net"), limits, Message("rates-gross", "Gross"), limits]
        table = Table(
            Column(_shown(Message("rates-per-100", "Per 100 women")), overflow="fold"),
            *(Column(_shown(heading), justify="right", no_wrap=True) for heading in headings),
            box=box.SIMPLE_HEAD,
            show_edge=False,
        )
        table.add_row(_shown(label("user")), *_figures(using.estimate))
        for net, gross in zip(reasons[::2], reasons[1::2], strict=True):
            table.add_row(_shown(label(net.reason)), *_figures(net.estimate), *_figures(gross.estimate))
        console.print(table, "")


def _about_likely(study: Study, found: Likely, has_table: bool) -> list[str]:
    shares = [
        Message("rates-reason-share", "{reason} {share:.1f}", reason=label(reason), share=100 * share)
        for reason, share in reasons_of(study, found).items()
    ]
    table = Message(
        "rates-ordinary",
        "The table has the ordinary rates. For the number still using, use the figure above.",
    )
    told = [
        sentences(allowed_for(found), known_here(found)),
        Message("rates-stopped", "Stopped: {reasons}.", reasons=joined("; ", shares)) if shares else "",
        records_alone(sight_of(study), found),
        table if has_table else "",
    ]
    return list(filter(None, told))


def _shown(text: str) -> str:
    return printable(worded(text))


def _title(group: str, month: int, using: Estimate, of_episodes: bool, has_likely: bool) -> str:
    name = Message("rates-all-women", "All women") if group == ALL else group
    if has_likely and not using.known:
        return Message("rates-title", "{group}, month {month}", group=name, month=month)
    if not using.known:
        return Message(
            "rates-none",
            "{group}, month {month}: no rate, because no woman was followed for so long.",
            group=name,
            month=month,
        )
    entering = (
        Message(
            "rates-episodes-entering",
            "{group}, month {month}: {n:,.0f} episode of use entered the month.",
            "{group}, month {month}: {n:,.0f} episodes of use entered the month.",
            group=name,
            month=month,
            n=using.observed,
        )
        if of_episodes
        else Message(
            "rates-entering",
            "{group}, month {month}: {n:,.0f} woman entered the month.",
            "{group}, month {month}: {n:,.0f} women entered the month.",
            group=name,
            month=month,
            n=using.observed,
        )
    )
    if not using.unstable:
        return entering
    earlier = Message("rates-fewer-earlier", "Only {n:,.0f} entered an earlier month.", n=using.resting_on)
    unstable = Message("rates-unstable", "Below {women}, rates are unstable.", women=UNSTABLE_BELOW)
    return sentences(entering, earlier if using.observed >= UNSTABLE_BELOW else "", unstable)


def _figures(estimate: Estimate) -> tuple[str, str]:
    limits = Message(
        "rates-from-to", "{lower:.1f} to {upper:.1f}", lower=100 * estimate.lower, upper=100 * estimate.upper
    )
    return filled("{rate:.1f}", {"rate": 100 * estimate.rate}, spoken()), _shown(limits)


def _values(line: RateLine) -> list[str | float | None]:
    estimate = line.estimate
    figures = (estimate.rate, estimate.se, estimate.lower, estimate.upper)
    women = (estimate.entering, estimate.events)
    return [
        *(line.group, line.month, line.measure, line.reason),
        *(None if isnan(figure) else 100 * figure for figure in figures),
        *(int(number) if number.is_integer() else number for number in women),
    ]


def _kept_as_text(value: str | float | None) -> str | float | None:
    """A spreadsheet would run a cell that starts with =, +, - or @. An apostrophe before it stops that."""
    runs = isinstance(value, str) and value.startswith(("=", "+", "-", "@")) and number_of(value) is None
    return f"'{value}" if runs else value
