"""Data that can be read in more than one way, with each way set side by side."""

from collections.abc import Mapping

from openpyxl.workbook import Workbook

from xl_usefx.core.statuses import REASONS
from xl_usefx.messages import Message, sentences
from xl_usefx.reading.follow import topics
from xl_usefx.reading.follow.kinds.followup.classification import ANALYSES
from xl_usefx.study.silence import with_ends_of_life
from xl_usefx.study.study import Study
from xl_usefx.workbooks.page import Page
from xl_usefx.workbooks.report import sheet_names
from xl_usefx.workbooks.report.contents import Contents
from xl_usefx.workbooks.report.likely_tables import USE_THE_FIRST_PAGE
from xl_usefx.workbooks.report.rate_tables import add_rates, rates_page
from xl_usefx.workbooks.report.wording import MARKS_NOTE, STILL_USING, limits_note

_OVERDUE_AS: dict[str, str] = {
    "stopped": Message("report-if-stopped", "If counted as stopped"),
    "lost": Message("report-if-lost", "If counted as lost"),
}


def add_readings(workbook: Workbook, contents: Contents) -> None:
    """The sheet for the setting that this kind of data is read under, if it has one."""
    study = contents.study
    if study.data_kind.links and study.settings.analysis != "use-first":
        _add_analyses(workbook, contents)
    if setting := study.data_kind.readings:
        {"analysis": _add_analyses, "overdue": _add_overdue}[setting](workbook, contents)


def _add_analyses(workbook: Workbook, contents: Contents) -> None:
    """Tietze and Lewit's four analyses, or the two of them that the data can tell."""
    study = contents.study
    extended = not study.has_calls and (
        not study.data_kind.links or (study.episodes.log is not None and study.episodes.tells_reasons)
    )
    title = (
        Message("report-analyses", "The four analyses side by side")
        if extended
        else Message("report-two-analyses", "The first method and all methods side by side")
    )
    page = rates_page(workbook, contents, sheet_names.FOUR_ANALYSES, title)
    page.paragraph(
        Message(
            "report-analyses-explained",
            "Use-effectiveness counts pregnancies during use. Extended use-effectiveness also counts those after "
            "a woman stopped, unless she planned a pregnancy or needed no protection. “First method” ends when "
            "she changes method. “All methods” continues with her next method, so it counts women who use any "
            "method, and not only the first. The other sheets show this analysis: {analysis}.",
            analysis=ANALYSES[contents.study.settings.analysis],
        )
    )
    studies = {
        name: study.read_again(analysis=analysis)
        for analysis, name in ANALYSES.items()
        if extended or analysis.startswith("use")
    }
    heading = Message("report-using-or-at-risk", "Still using, or still at risk, of 100 women")
    _side_by_side(page, contents, heading, studies)


def _add_overdue(workbook: Workbook, contents: Contents) -> None:
    """A log cannot tell whether an overdue woman stopped or went elsewhere, so the rates are given both ways."""
    study = contents.study
    page = rates_page(workbook, contents, sheet_names.OVERDUE_WOMEN, sheet_names.OVERDUE_WOMEN)
    page.paragraph(
        Message(
            "overdue-women",
            "{n:,} woman is overdue at the cutoff. She may have stopped, or may get supplies elsewhere. "
            "She is counted here by the setting overdue={way}.",
            "{n:,} women are overdue at the cutoff. They may have stopped, or may get supplies elsewhere."
            " They are counted here by the setting overdue={way}.",
            n=study.overdue,
            way=study.settings.overdue,
        )
        if study.overdue
        else Message("report-none-overdue", "No woman is overdue.")
    )
    page.heading(Message("report-assumed", "What is assumed"))
    for topic, text in study.reading.facts:
        if topic == topics.ASSUMED:
            page.paragraph(contents.privacy.shown(text))
    page.note(
        Message(
            "report-change-assumed",
            "To change these, use the settings cover.METHOD, grace.METHOD and quantity.METHOD.",
        )
    )
    studies = {name: study.read_again(overdue=way) for way, name in _OVERDUE_AS.items() if study.overdue}
    _side_by_side(page, contents, STILL_USING, studies)


def _side_by_side(page: Page, contents: Contents, heading: str, studies: Mapping[str, Study]) -> None:
    tables = {name: with_ends_of_life(study).life_table() for name, study in studies.items()}
    if tables:
        if contents.likely_leads:
            page.gap()
            page.paragraph(USE_THE_FIRST_PAGE)
        add_rates(page, contents, heading, {name: table.continuation() for name, table in tables.items()})
        for reason in dict.fromkeys(reason for table in tables.values() for reason in table.counts.reasons):
            heading = Message(
                "report-net-rate-of", "{reason}, of 100 women (net rate)", reason=contents.label(reason)
            )
            have = {name: t for name, t in tables.items() if reason in (*REASONS, *t.counts.reasons)}
            add_rates(page, contents, heading, {name: table.net(reason) for name, table in have.items()})
        page.note(sentences(limits_note(contents.confidence), MARKS_NOTE))
    page.finish()
