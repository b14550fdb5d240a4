"""The calls to women out of sight: who was reached, and the rates before and after."""

from openpyxl.workbook import Workbook

from xl_usefx.core.lifetable import Curve
from xl_usefx.messages import Message, sentences
from xl_usefx.study.calls.after import AfterCalls
from xl_usefx.study.calls.sentences import calls_cautions, calls_sentences, tally_of
from xl_usefx.study.sight import sight_of
from xl_usefx.workbooks.page import women
from xl_usefx.workbooks.report import sheet_names
from xl_usefx.workbooks.report.contents import Contents, is_shown
from xl_usefx.workbooks.report.likely_tables import add_likely_groups, add_recorded_note
from xl_usefx.workbooks.report.rate_tables import add_rates, rates_page
from xl_usefx.workbooks.report.wording import MARKS_NOTE, STILL_USING, limits_note


def add_calls(workbook: Workbook, contents: Contents, study: AfterCalls) -> None:
    page = rates_page(
        workbook, contents, sheet_names.CALLS, Message("report-calls", "Calls to the women out of sight")
    )
    page.paragraph(sentences(*calls_sentences(study)))
    for caution in calls_cautions(study, contents.groups):
        page.paragraph(caution)
    page.gap()
    tally = tally_of(study)
    page.headings(["", Message("report-calls-women", "Women")])
    for name, number in (
        (Message("report-calls-out", "Out of sight before the calls"), tally.out_of_sight),
        (Message("report-calls-no-consent", "No consent to a call"), tally.no_consent),
        (Message("report-calls-called", "Called"), tally.called),
        (Message("report-calls-using", "Reached: using at the cutoff"), tally.using),
        (Message("report-calls-stopped", "Reached: stopped"), tally.reached - tally.using),
        (Message("report-calls-not-reached", "Not reached"), tally.not_reached),
    ):
        page.line([name, women(number)])
    then, now = (
        Message("report-before-calls", "Before the calls"),
        Message("report-after-calls", "After the calls"),
    )
    if contents.likely_leads:
        heading = Message("report-likely-using", "The likely figure: still using, of 100 women who started")
        add_likely_groups(page, contents, {then: study.before, now: study}, heading)
        add_recorded_note(page)
    curves: dict[str, Curve] = {
        then: study.before.life_table().continuation(),
        now: contents.table.continuation(),
    }
    add_rates(page, contents, STILL_USING, curves)
    page.note(sentences(limits_note(contents.confidence), MARKS_NOTE))
    if still_open := _what_is_still_open(study, contents.main_month):
        page.heading(Message("report-calls-open", "What the women who were not reached could change"))
        page.paragraph(still_open)
    page.finish()


def _what_is_still_open(study: AfterCalls, month: int) -> str:
    before, after = sight_of(study.before), sight_of(study)
    if not (before and after and after.women):
        return ""
    then, now = before.range_at(month), after.range_at(month)
    if not all(map(is_shown, (then.lowest, then.highest, now.lowest, now.highest))):
        return ""
    return Message(
        "report-calls-range",
        "At month {month}, continuation is {lowest:.0f} per 100 if they all stopped, and {highest:.0f} if they all "
        "continued. Before the calls, these figures were {was_lowest:.0f} and {was_highest:.0f}. They do not allow "
        "for chance.",
        month=month,
        lowest=100 * now.lowest.rate,
        highest=100 * now.highest.rate,
        was_lowest=100 * then.lowest.rate,
        was_highest=100 * then.highest.rate,
    )
