"""The findings in full, all that there is to take care over, and the rates at the chosen months."""

from collections.abc import Iterator

from openpyxl.styles import Font
from openpyxl.workbook import Workbook

from xl_usefx.core.likely import ELSEWHERE
from xl_usefx.core.statuses import IN_NEED, SWITCHED, label
from xl_usefx.messages import Message, listed, sentences
from xl_usefx.study.calls.sentences import FEW_REACHED, calls_cautions, calls_sentences
from xl_usefx.study.privacy import FEWEST_WOMEN
from xl_usefx.study.sight_words import MANY_LOST, losses_matter
from xl_usefx.workbooks import style
from xl_usefx.workbooks.page import Page
from xl_usefx.workbooks.report import sheet_names
from xl_usefx.workbooks.report.contents import Contents
from xl_usefx.workbooks.report.groups import MOST_WITH_OWN_TABLE
from xl_usefx.workbooks.report.headline import headline_sentences, small_print
from xl_usefx.workbooks.report.likely_tables import add_likely_groups, add_likely_rates, add_recorded_note
from xl_usefx.workbooks.report.rate_tables import add_rates, net_curves, rates_page
from xl_usefx.workbooks.report.wording import MARKS_NOTE, REASONS_UNRELATED, TITLE, limits_note

TAKE_CARE = Message("report-take-care", "Take care")
_ALARM = Font(name="Calibri", size=10, bold=True, color="9C0006")


def add_summary(workbook: Workbook, contents: Contents) -> None:
    page = rates_page(workbook, contents, sheet_names.SUMMARY, TITLE)
    page.note(source_of(contents))
    page.gap()
    add_standing(page, contents)
    first, *others = headline_sentences(contents)
    page.paragraph(first, style.SUBTITLE)
    for sentence in others:
        page.paragraph(sentence)
    if calls := calls_sentences(contents.study):
        page.paragraph(sentences(*calls))
    if ends := small_print(contents):
        page.note(ends)
    if cautions := [*main_cautions(contents), *_lesser_cautions(contents)]:
        page.heading(TAKE_CARE)
        for caution in cautions:
            page.paragraph(caution)
    _add_likely_tables(page, contents)
    _add_tables(page, contents)
    likely = Message("report-between-limits", "The true rate very likely lies between them.")
    if any(contents.likely(contents.study, month).case != "ordinary" for month in contents.months):
        likely = Message("report-chance-alone", "They allow for chance, and not for the women out of sight.")
    page.note(sentences(limits_note(contents.confidence), likely, MARKS_NOTE))
    page.finish()


def add_standing(page: Page, contents: Contents) -> None:
    """What the checks found, which must be read before any figure."""
    for problem in contents.study.reading.standing:
        page.paragraph(contents.privacy.shown(problem.sentence(treated=False)), _ALARM)
        page.gap()


def _add_likely_tables(page: Page, contents: Contents) -> None:
    by_group = len(contents.groups) <= MOST_WITH_OWN_TABLE and contents.likely_leads_in_groups
    if contents.likely_leads:
        add_likely_rates(page, contents)
    if by_group:
        add_likely_groups(page, contents, contents.groups)
    if contents.likely_leads:
        add_recorded_note(page)


def _add_tables(page: Page, contents: Contents) -> None:
    table = contents.table
    heading = Message("report-net-rates", "Of 100 women who started (net rates, which add up to 100)")
    add_rates(page, contents, heading, net_curves(contents, table), entering=True)
    _add_need_and_switching(page, contents)
    if len(table.counts.reasons) > 1:
        heading = Message(
            "report-gross-rates", "If each were the only reason to stop (gross rates, for comparing)"
        )
        gross = {contents.label(reason): table.gross(reason) for reason in table.counts.reasons}
        add_rates(page, contents, heading, gross)
        page.note(REASONS_UNRELATED)
    # More groups would repeat the sheet By group.
    if 0 < len(contents.groups) <= MOST_WITH_OWN_TABLE and not contents.likely_leads_in_groups:
        heading = Message("report-using-by", "Still using, of 100 women who started, by {by}", by=contents.by)
        add_rates(
            page, contents, heading, {name: each.continuation() for name, each in contents.tables.items()}
        )


def _add_need_and_switching(page: Page, contents: Contents) -> None:
    can_switch = not (contents.extended or contents.any_method)
    told = {
        IN_NEED: contents.tells_need,
        SWITCHED: can_switch and contents.study.episodes.links.switched is not None,
    }
    if curves := {label(reason): contents.table.net(reason) for reason in told if told[reason]}:
        heading = Message("report-need-and-switching", "Need and switching, of 100 women who started")
        add_rates(page, contents, heading, curves)
        in_need = Message(
            "report-in-need-counts",
            "Here every stop is in need, unless she wanted a pregnancy or had no more need. So it includes "
            "pregnancies, changes of method and stops with no reason.",
        )
        switched = Message(
            "report-switched-counts",
            "A woman switched if the data shows her on another method within a month.",
        )
        page.note(sentences(in_need if told[IN_NEED] else "", switched if told[SWITCHED] else ""))


def source_of(contents: Contents) -> str:
    study = contents.study
    cells = Message("report-selected-cells", "the selected cells")
    files = listed(dict.fromkeys(table.name or cells for table in study.ledger.pool.tables), "and", 5)
    return sentences(
        Message(
            "report-source-and-cutoff",
            "The data is from {files}, up to {cutoff}.",
            files=files,
            cutoff=study.cutoff,
        )
        if study.cutoff
        else Message("report-source", "The data is from {files}.", files=files),
        Message("report-account", "{account}.", account=study.reading.account.sum),
        contents.whose if study.filter else "",
    )


def main_cautions(contents: Contents) -> Iterator[str]:
    """Those that can make a rate wrong."""
    study = contents.study
    reading = study.reading
    if reading.problems:
        rows = len({(problem.place, row) for problem in reading.problems for row in problem.rows})
        yield sentences(
            Message("report-problem-rows", "{n:,} row has a problem.", "{n:,} rows have a problem.", n=rows)
            if rows
            else Message("report-data-has-problem", "The data has a problem."),
            Message(
                "report-see-data",
                "The sheet “{sheet}” says what was done, and how to correct it.",
                sheet=sheet_names.DATA,
            ),
        )
    if not losses_matter(study, contents.found):
        reading = reading.without_warning(MANY_LOST)
    yield from map(contents.privacy.shown, reading.warnings)
    yield from (each for each in calls_cautions(study, contents.groups) if not _only_ordinary(each, contents))


def _only_ordinary(caution: str, contents: Contents) -> bool:
    """A few answers with large weights upset the ordinary rates. The likely figure's limits allow for few answers."""
    by_rule = contents.likely_leads and all(
        part.has_figure and part.key.sort in ELSEWHERE for part in contents.found.parts
    )
    return by_rule and isinstance(caution, Message) and caution.code in FEW_REACHED


def _lesser_cautions(contents: Contents) -> Iterator[str]:
    study = contents.study
    if few := [each for each in calls_cautions(study, contents.groups) if _only_ordinary(each, contents)]:
        yield sentences(Message("report-about-ordinary", "For the ordinary rates only:"), *few)
    if study.weighted and not study.has_calls:
        yield (
            Message(
                "report-sampled",
                "The rows have sampling weights. The rates and limits allow for them. The paper's tables show "
                "weighted totals, which are not numbers of women.",
            )
            if study.episodes.design.sampling
            else Message("report-weighted", "The rows have weights. Each row counts as that many women.")
        )
    yield from contents.choices
    if contents.withholds_names:
        yield Message(
            "report-names-withheld",
            "The name of a group or a reason is withheld if fewer than {women} women have it, or if it could "
            "be private. To see all the names, use usefx rates.",
            women=FEWEST_WOMEN,
        )
    if len(contents.groups) > 1:
        yield Message(
            "report-see-comparison",
            "Before you compare the groups, read the sheet “{sheet}”.",
            sheet=sheet_names.COMPARISON,
        )
