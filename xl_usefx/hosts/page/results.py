"""The third step: the likely figure in a sentence, by group, and why the rest stopped."""

from contextlib import suppress
from math import isnan

from xl_usefx.core.lifetable import HELD_BACK_BELOW
from xl_usefx.core.likely import Likely
from xl_usefx.core.statuses import label
from xl_usefx.district.comparing import COLUMN_NAMES, VERDICT_NAMES, Line
from xl_usefx.district.counting import clinics_heading
from xl_usefx.district.joining import District
from xl_usefx.district.view import view_of
from xl_usefx.errors import UsefxError
from xl_usefx.hosts.page.records import Records
from xl_usefx.hosts.page.request import Request
from xl_usefx.hosts.page.views import View, menu
from xl_usefx.messages import Message, capitalised, joined, listed, pasted, sentences
from xl_usefx.reading.follow import topics
from xl_usefx.reading.follow.episodes import NO_REASONS
from xl_usefx.study.calls.sentences import calls_cautions, calls_sentences
from xl_usefx.study.likely import MONTH, likely_of, reasons_of, uncalled
from xl_usefx.study.likely_words import in_100, span_of_time, three_sentences
from xl_usefx.study.study import Study
from xl_usefx.workbooks.report.contents import months_shown
from xl_usefx.workbooks.report.wording import MARKS_NOTE

_MONTHS = (3, 6, 9, 12, 18, 24, 36, 48, 60)
_MOST_GROUPS = 12  # so that the results print on one page


def groups_for(study: Study, wanted: str | None) -> tuple[str, dict[str, Study]]:
    """By the column that was chosen, if it makes groups; or else by method, if that does."""
    for heading in dict.fromkeys(["method"] if wanted is None else [wanted, "method"]):
        with suppress(UsefxError):
            return heading, study.by(heading, band_ages=True) if heading else {}
    return "", {}


def _months(study: Study, wanted: int | None) -> tuple[int, list[int]]:
    """The month, and those that can be chosen. It is a year, unless too few women were followed for so long."""
    reach = months_shown(likely_of(study).curve)
    months = [month for month in _MONTHS if month <= reach] or [reach or MONTH]
    month = wanted or min(months[-1], MONTH)
    return month, sorted({*months, month})


def results_of(records: Records, request: Request) -> View | None:
    if (study := records.study) is None:
        return None
    month, months = _months(study, request.month)
    found, (heading, groups) = likely_of(study, month), groups_for(study, request.group)
    sentence, *notes = (
        [_held_back(month)] if found.held_back else three_sentences(found, None if records.apart else study)
    )
    return {
        "standing": [each.sentence(treated=False) for each in study.reading.standing],
        "sentence": sentence,
        "notes": list(filter(None, [*notes, sentences(*calls_sentences(study))])),
        "cautions": [*_cautions(records, study), *calls_cautions(study, groups)],
        "group": menu(heading, _groupings(study)),
        "month": menu(str(month), ((str(each), str(each)) for each in months)),
        "charts": [_by_group(study, found, groups), *_reasons(study, found)],
        "district": _district(study, month) if records.apart and clinics_heading(study) else None,
        "source": _source(study),
    }


def _held_back(month: int) -> str:
    return Message(
        "page-held-back",
        "No figure is given for month {month}, because it would rest on fewer than {fewest} women.",
        month=month,
        fewest=HELD_BACK_BELOW,
    )


def _cautions(records: Records, study: Study) -> list[str]:
    unused = [file.path.name for file in records.files if file.trouble]
    unused += [each.name for each in study.left_out] if isinstance(study, District) else []
    cautions: list[str] = []
    if unused:
        cautions.append(
            Message(
                "page-without", "These figures leave out {files}.", files=listed(map(pasted, unused), "and")
            )
        )
    if doubts := len(study.reading.problems) + len(study.reading.warnings):
        cautions.append(
            Message(
                "page-doubts",
                "The check of the data gave {n:,} note, which may matter for these figures.",
                "The check of the data gave {n:,} notes, which may matter for these figures.",
                n=doubts,
            )
        )
    return cautions


def _groupings(study: Study) -> list[tuple[str, str]]:
    named: list[tuple[str, str]] = [("", Message("page-no-groups", "none"))]
    if groups_for(study, None)[0]:
        named.append(("method", Message("page-by-method", "method")))
    for heading in study.covariate_names():
        with suppress(UsefxError):
            if len(study.by(heading, band_ages=True)) > 1:
                named.append((heading, heading))
    return named


def _by_group(study: Study, whole: Likely, groups: dict[str, Study]) -> View:
    largest = sorted(groups, key=lambda name: -len(groups[name].chosen))[:_MOST_GROUPS]
    figures: list[tuple[str, Study, Likely]] = [(Message("page-all-women", "All women"), study, whole)]
    figures += [
        (name, each, likely_of(each, whole.month)) for name, each in groups.items() if name in largest
    ]
    marked = any(found.known and found.estimate.unstable for *_, found in figures)
    return {
        "title": Message(
            "page-still-using",
            "Of 100 women, how many were still using after {span}",
            span=span_of_time(whole.month),
        ),
        "bars": [_bar(*each) for each in figures],
        "note": sentences(
            Message("page-line-is-range", "The line shows where the true figure probably lies."),
            MARKS_NOTE if marked else "",
            _only_some(len(groups)),
        ),
    }


def _bar(name: str, study: Study, found: Likely) -> View:
    women = (study if found.case == "ordinary" else uncalled(study)).women  # with those who never came back
    about = Message("page-women", "{n:,.0f} woman", "{n:,.0f} women", n=women)
    bar = {"name": name, "about": about, "figure": "", "rest": "", "length": None, "range": None}
    if found.held_back or not found.known:
        return bar | {"rest": Message("page-too-few", "too few women")}
    lower, upper = 0.0 if isnan(found.lower) else 100 * found.lower, 100 * found.upper
    mark = "*" * found.estimate.unstable
    limits = Message("page-limits", "{lower:.0f} to {upper:.0f}", lower=lower, upper=upper)
    if found.has_figure:
        figure = 100 * found.figure
        return bar | {
            "figure": f"{figure:.0f}{mark}",
            "rest": limits,
            "length": figure,
            "range": [lower, upper],
        }
    if found.case == "at most":
        limits = Message("page-at-most", "at most {upper:.0f}", upper=upper)
    return bar | {"figure": joined("", [limits, mark]), "range": [lower, upper]}


def _reasons(study: Study, found: Likely) -> list[View]:
    shares = {} if found.held_back else reasons_of(study, found)
    if not shares:
        return []
    bars = [
        {
            "name": capitalised(label(reason)),
            "about": "",
            "figure": in_100(shares[reason]),
            "rest": "",
            "length": 100 * shares[reason],
            "range": None,
        }
        for reason in sorted(shares, key=lambda reason: -shares[reason])[:_MOST_GROUPS]
    ]
    title = Message("page-why", "Why the others stopped, of the same 100 women")
    return [{"title": title, "bars": bars, "note": "" if study.episodes.tells_reasons else NO_REASONS}]


def _district(study: Study, month: int) -> View:
    view = view_of(study, None, month)
    lines = sorted(view.comparison.lines, key=lambda line: (line.verdict != "more", not line.verdict))
    return {
        "sentences": list(filter(None, [sentences(*view.answer), view.trend_sentence])),
        "headings": [*COLUMN_NAMES[:4], COLUMN_NAMES[-1]],
        "rows": list(map(_clinic, lines[:_MOST_GROUPS])),
        "notes": [sentences(_only_some(len(lines)), *view.cautions)],
    }


def _clinic(line: Line) -> list[str]:
    counts = (
        "" if isnan(number) else Message("page-number", "{number:,.0f}", number=number)
        for number in (line.episodes, line.observed, line.expected)
    )
    return [line.group, *counts, VERDICT_NAMES.get(line.verdict, line.note)]


def _only_some(groups: int) -> str:
    if groups <= _MOST_GROUPS:
        return ""
    return Message(
        "page-some-groups",
        "Only {most} of the {groups:,} are shown here. The report has them all.",
        most=_MOST_GROUPS,
        groups=groups,
    )


def _source(study: Study) -> str:
    """So that a printed page says what it is about."""
    facts = [joined(": ", fact) for fact in study.reading.facts if fact[0] in (topics.CUTOFF, topics.ROWS)]
    return joined(" · ", [listed((pasted(path.name) for path in study.paths), "and", 6), *facts])
