"""The sheet of the flow: from the rows read to the episodes analysed."""

from openpyxl.workbook import Workbook

from xl_usefx.core.statuses import STILL_USING
from xl_usefx.messages import Message
from xl_usefx.research.hazards import HazardRatios
from xl_usefx.workbooks import style
from xl_usefx.workbooks.page import women
from xl_usefx.workbooks.report.contents import Contents
from xl_usefx.workbooks.research.ruled import RuledPage


def add_flow(workbook: Workbook, contents: Contents, hazards: HazardRatios | None) -> None:
    study, account = contents.study, contents.study.reading.account
    title = Message("study-flow-title", "From the rows read to the episodes analysed")
    page = RuledPage(workbook, Message("study-sheet-flow", "Flow"), title, [66, 14], one_page=True)
    for problem in study.reading.standing:
        page.paragraph(contents.privacy.shown(problem.sentence(treated=False)), style.BOLD)
    page.gap()
    page.headings(["", Message("study-number", "Number")])

    def step(name: str, number: float, leads: bool = False) -> None:
        page.entry([contents.privacy.shown(name), women(number)], leads)

    step(Message("study-rows-read", "Rows read"), account.read, True)
    for ground, rows in account.set_aside.items():
        step(Message("report-set-aside-for", "Set aside: {ground}", ground=ground), rows)
    if not account.set_aside:
        step(Message("report-set-aside", "Set aside"), 0)
    step(Message("study-rows-left-out", "Left out for errors"), account.left_out)
    step(Message("study-rows-counted", "Rows counted"), account.counted, True)
    if study.filter:
        everyone = study.whole().episode_count
        step(Message("study-episodes-in-rows", "Episodes of use in those rows"), everyone, True)
        outside = Message(
            "study-not-chosen", "Not chosen by {filter}", filter=contents.privacy.shown_filter()
        )
        page.entry([outside, women(everyone - study.episode_count)])
    step(Message("study-episodes-analysed", "Episodes analysed"), study.episode_count, True)
    episodes = study.episodes
    for code, status in enumerate(episodes.statuses):
        if number := episodes.number(study.chosen[episodes.status[study.chosen] == code]):
            name = contents.label(status)
            ending = (
                Message("study-censored", "Censored: {status}", status=name)
                if status in STILL_USING
                else Message("study-stopped", "Stopped: {status}", status=name)
            )
            page.entry([ending, women(number)])
    step(Message("study-women-analysed", "Women analysed"), study.women, True)
    if hazards:
        step(
            Message("study-episodes-in-model", "Episodes in the model of hazard ratios"),
            hazards.episodes,
            True,
        )
        step(Message("study-blank-factor", "Left out for a blank value"), hazards.left_out)
    page.close()
    if episodes.design.sampling:
        page.note(Message("study-unweighted", "These numbers have no sampling weights."))
