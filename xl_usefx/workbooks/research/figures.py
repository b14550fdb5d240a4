"""What goes into a study's figures, under names that may leave the clinic. It needs matplotlib."""

from collections.abc import Sequence
from typing import NamedTuple
from warnings import WarningMessage

from xl_usefx.core.lifetable import HELD_BACK_BELOW, Curve
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, listed, pasted, sentences
from xl_usefx.research.curves import curves_figure
from xl_usefx.research.drawing import POINTS_A_MM, journal_style
from xl_usefx.research.forest import forest_figure
from xl_usefx.research.hazard_words import about_model, for_outsiders, reasons_named, title_of
from xl_usefx.research.hazards import hazard_ratios
from xl_usefx.research.out_of_sight import how_counted
from xl_usefx.study.likely import likely_of
from xl_usefx.study.study import Study
from xl_usefx.workbooks.report.contents import Contents, contents_of, months_shown
from xl_usefx.workbooks.research.wording import ALL_WOMEN, allowances, groups_of, still_using

_MOST_CURVES = 8
_STEPS = (1, 2, 3, 6, 12, 24, 60, 120, 240, 600)
_MM_A_TICK = 17
_DRAW_LIKELY = Message("figure-draw-likely", "To draw the likely ratios, use --likely.")
_MISLEADING = Message(
    "figure-misleading",
    "Do not rely on these curves: the likely figure lies outside their limits. See --likely.",
)


class Look(NamedTuple):
    form: str
    width: int  # in millimetres
    likely: bool  # draw the likely figure, or the likely ratios


def curves_of(
    study: Study, by: Sequence[str], reason: str | None, at: Sequence[int] | None, look: Look
) -> tuple[bytes, list[str]]:
    """The figure, and its warnings."""
    contents = contents_of(study, by, None)
    every, about = _curves(groups_of(contents) or {ALL_WOMEN: study}, contents, reason, look.likely)
    curves = {name: curve for name, curve in every.items() if months_shown(curve)}
    _check_number(curves, contents)
    notes = [contents.whose if study.filter else "", about]
    if len(curves) < len(every):
        notes.append(
            Message(
                "figure-small-groups",
                "Not drawn, with fewer than {fewest} at risk: {groups}.",
                fewest=HELD_BACK_BELOW,
                groups=listed((pasted(n) if type(n) is str else n for n in every if n not in curves), "and"),
            )
        )
    measure = (
        Message("figure-net", "{reason}: net rate per 100", reason=reasons_named(reason, contents.label))
        if reason
        else still_using(contents)
    )
    ticks = [0, *sorted(at)] if at else _ticks(curves, look.width)
    with journal_style() as caught:
        sheet = curves_figure(
            curves, not reason, measure, ticks, contents.confidence, notes, look.width * POINTS_A_MM
        )
        content = sheet.saved(look.form)
    return content, list(filter(None, [*contents.choices, *notes[1:], _about_letters(caught, look.form)]))


def forest_of(study: Study, factors: str, reason: str, look: Look) -> tuple[bytes, list[str]]:
    contents, found = contents_of(study, None, None), hazard_ratios(study, factors, reason)
    found = for_outsiders((look.likely and found.likely) or found, contents.privacy)
    whose = contents.whose if study.filter else ""
    notes = [about_model(found), whose, sentences(found.out_of_sight, found.doubt)]
    with journal_style() as caught:
        sheet = forest_figure(found, title_of(found, contents.label), notes, look.width * POINTS_A_MM)
        content = sheet.saved(look.form)
    advice = _DRAW_LIKELY if found.likely else ""
    return content, list(filter(None, [*found.all_warnings, advice, _about_letters(caught, look.form)]))


def _curves(
    groups: dict[str, Study], contents: Contents, reason: str | None, likely: bool
) -> tuple[dict[str, Curve], str]:
    """With a note of how the women out of sight are counted in them."""
    counted, month = how_counted(contents.study), contents.main_month
    if reason:
        if likely:
            raise bad_input(
                "figure-likely-reason",
                "The likely figure is for continuation. Leave out --likely or --reason.",
            )
        return {name: group.life_table().net(reason) for name, group in groups.items()}, counted
    recorded = {name: group.life_table().continuation() for name, group in groups.items()}
    figures = {
        n: likely_of(g, month) for n, g in groups.items() if (counted or likely) and months_shown(recorded[n])
    }
    if not likely:
        at = {name: curve.at(month) for name, curve in recorded.items()}
        apart = any(
            each.figure < at[name].lower or each.figure > at[name].upper for name, each in figures.items()
        )
        return recorded, sentences(counted, _MISLEADING if apart else "")
    if lacking := [each for each in figures.values() if each.known and not each.has_figure]:
        without = Message("figure-no-likely", "So there is no likely figure to draw. Leave out --likely.")
        raise UsefxError(sentences(allowances(lacking), without))
    return recorded | {name: each.curve for name, each in figures.items()}, allowances(figures.values())


def _check_number(curves: dict[str, Curve], contents: Contents) -> None:
    if not curves:
        raise bad_input(
            "figure-too-few",
            "A curve needs at least {fewest} women, and none has so many. Use more data, or fewer groups.",
            fewest=HELD_BACK_BELOW,
        )
    if len(curves) > _MOST_CURVES:
        raise bad_input(
            "figure-too-many",
            "{headings} would make {count} curves, and a figure holds {most}. Choose some with --where, or use "
            "bands.",
            headings=contents.by,
            count=len(curves),
            most=_MOST_CURVES,
        )


def _ticks(curves: dict[str, Curve], width: int) -> list[int]:
    """To the last round month that some curve reaches, with room for the numbers at risk."""
    reach = max(map(months_shown, curves.values()))
    large = max(curve.observed.max() for curve in curves.values()) >= 10_000
    step = next(step for step in _STEPS if reach // step <= width // _MM_A_TICK - large)
    return list(range(0, reach + 1, step))


def _about_letters(caught: Sequence[WarningMessage], form: str) -> str:
    if form == "svg" or not any("Glyph" in str(each.message) for each in caught):
        return ""
    return Message("figure-letters", "Some letters are not in the figure's font. An .svg file keeps them.")
