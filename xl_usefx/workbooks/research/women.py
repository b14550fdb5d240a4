"""The sheet of the women at the start, by group."""

from collections.abc import Iterator
from math import isnan

from openpyxl.workbook import Workbook

from xl_usefx.messages import Message, joined
from xl_usefx.research.baseline import Characteristic, baseline_of
from xl_usefx.research.hazard_words import EPISODES, shown_number
from xl_usefx.workbooks.page import Content, Figure, women
from xl_usefx.workbooks.report.contents import Contents
from xl_usefx.workbooks.research.ruled import RuledPage
from xl_usefx.workbooks.research.wording import ALL_WOMEN, groups_of

_GROUPS_ACROSS = 6
_MEDIAN = Message("study-median", "Median (quartiles)")


def add_women(workbook: Workbook, contents: Contents) -> None:
    study = contents.study
    names, groups = [ALL_WOMEN, *groups_of(contents)], [study, *contents.groups.values()]
    found = list(baseline_of(study, groups, contents.privacy))
    title = Message("study-women-title", "The women at the start of use")
    widths = [22, *[7, 9] * min(len(groups), _GROUPS_ACROSS)]
    page = RuledPage(workbook, Message("study-sheet-women", "Women"), title, widths, upright=True)
    for first in range(0, len(groups), _GROUPS_ACROSS):
        part = range(len(groups))[first : first + _GROUPS_ACROSS]
        page.gap()
        page.headings(["", *["n", "%"] * len(part)], [("", 1), *((names[place], 2) for place in part)])
        for name, numbers in (
            (Message("study-women", "Women"), [groups[place].women for place in part]),
            (EPISODES, [groups[place].episode_count for place in part]),
        ):
            page.entry([name, *(cell for number in numbers for cell in (women(number), None))], leads=True)
        for each in found:
            if lines := list(_lines(each, part)):
                page.entry([each.name], leads=True)
            for line in lines:
                page.entry(line)
        page.close()
    page.note(Message("study-women-note", "Below the first row, each number is of episodes of use."))
    if study.episodes.design.sampling:
        page.note(
            Message(
                "study-women-weighted", "Percentages and medians use the sampling weights, and n does not."
            )
        )
    if study.filter:
        page.note(contents.whose)
    page.finish()


def _lines(each: Characteristic, part: range) -> Iterator[list[Content]]:
    if each.quartiles:
        yield [_MEDIAN, *(cell for place in part for cell in _median(*each.quartiles[place]))]
    for level in each.levels:
        if any(level.episodes[place] for place in part):
            pairs = ((women(level.episodes[place]), Figure(100 * level.shares[place])) for place in part)
            yield [level.name, *(cell for pair in pairs for cell in pair)]


def _median(low: float, middle: float, high: float) -> list[Content]:
    if isnan(middle):
        return [None, None]
    ends = (shown_number(float(f"{end:.4g}")) for end in (low, high))
    return [Figure(middle, "0.0" if middle % 1 else "0"), joined("", ["(", joined("–", ends), ")"])]
