"""The rates of a study and its groups, as a table for people or as CSV or JSON for programs."""

import csv
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from io import StringIO
from itertools import groupby
from math import isnan

from xl_usefx.core.lifetable import UNSTABLE_BELOW, Estimate, Measure
from xl_usefx.core.statuses import ALL, label
from xl_usefx.errors import printable
from xl_usefx.languages.catalogues import ENGLISH, filled
from xl_usefx.messages import WITHHELD, Message, sentences, speaking, spoken, worded
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.study.calls.after import AfterCalls
from xl_usefx.study.calls.sentences import tally_of
from xl_usefx.study.privacy import Privacy
from xl_usefx.study.sight import Range, sight_of
from xl_usefx.study.sight_words import both_ends, how_many, leading_interval, what_to_do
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


def leading_ranges(groups: Mapping[str, Study], months: Sequence[int]) -> dict[tuple[str, int], Range]:
    """The range for each group and month in which the women out of sight matter."""
    sights = {group: sight for group, study in groups.items() if (sight := sight_of(study))}
    return {
        (group, month): sight.range_at(month)
        for group, sight in sights.items()
        for month in months
        if sight.leads_at(month)
    }


def about_sight(
    study: Study, months: Sequence[int], ranges: Mapping[tuple[str, int], Range], with_ends: bool
) -> list[str]:
    leading = [month for month in months if (ALL, month) in ranges]
    if not leading or not (sight := sight_of(study)):
        return []
    ends = [both_ends(ranges[ALL, month], month) for month in leading if with_ends]
    return [sentences(how_many(sight), *ends, what_to_do(sight))]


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
        return {"problems": problems, "warnings": list(map(privacy.shown, study.reading.warnings))}


def as_json(lines: Sequence[RateLine], groups: Mapping[str, Study], months: Sequence[int]) -> str:
    study = groups[ALL]
    reading = study.reading
    document = {
        "version": VERSION,
        "cutoff": study.cutoff and study.cutoff.isoformat(),
        "where": study.filter,
        "rows": {"read": reading.account.read, **asdict(reading.account)},
        **_faults(study),
        "rates": [dict(zip(COLUMNS, _values(line), strict=True)) for line in lines],
        "ranges": list(_ranges(groups, months)),
    }
    if isinstance(study, AfterCalls):
        tally = tally_of(study)
        document["calls"] = {**asdict(tally), "not_reached": tally.not_reached, "random": study.calls.random}
    return json.dumps(document, ensure_ascii=False, indent=1) + "\n"


def print_tables(
    lines: Sequence[RateLine], ranges: Mapping[tuple[str, int], Range], confidence: float
) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table

    console = Console(markup=False, highlight=False, emoji=False)
    for (group, month), block in groupby(lines, lambda line: (line.group, line.month)):
        using, *reasons = block
        console.print(
            _shown(_title(group, month, using.estimate, using.of_episodes)),
            style="bold" if using.estimate.known else None,
        )
        if not using.estimate.known:
            console.print()
            continue
        if found := ranges.get((group, month)):
            console.print(_shown(sentences(leading_interval(found), both_ends(found, month))))
        limits = Message("rates-limits", "{level:g}% limits", level=100 * confidence)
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


def _shown(text: str) -> str:
    return printable(worded(text))


def _title(group: str, month: int, using: Estimate, of_episodes: bool) -> str:
    name = Message("rates-all-women", "All women") if group == ALL else group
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
