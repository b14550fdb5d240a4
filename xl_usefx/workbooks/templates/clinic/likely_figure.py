"""What the template says of the likely figure: about how many, what was allowed for, and what would make it surer."""

from datetime import date

from openpyxl.workbook import Workbook

from xl_usefx.core.likely import ELSEWHERE, FEWEST_REMOVALS, SORTS
from xl_usefx.core.short_formulas import TOLERATED_LOSS
from xl_usefx.messages import Message, joined
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.dates import DAY_ZERO
from xl_usefx.workbooks import style
from xl_usefx.workbooks.templates.life_table.results import Caution
from xl_usefx.workbooks.templates.parts import labels
from xl_usefx.workbooks.templates.parts.formulas import first_of, let, literal, live
from xl_usefx.workbooks.templates.parts.inputs import between
from xl_usefx.workbooks.templates.parts.start import StartSheet
from xl_usefx.workbooks.templates.silence import AT_MOST, DEVICE, LIKELY, ORDINARY, RANGE, SUPPLIES, groups

_ELSEWHERE = Message("template-setting-elsewhere", "Elsewhere")
ELSEWHERE_FAULT = (
    "elsewhere_wrong>0",
    Message(
        "template-elsewhere-wrong",
        "On the sheet {sheet}, {setting} must be blank, or a number from 0 to 100.",
        sheet=labels.START_SHEET,
        setting=_ELSEWHERE,
    ),
)
_HIGHEST_ONLY = Message(
    "template-highest-only",
    "This is the highest that continuation can be. The data had no column {last_seen}, so the cutoff was put "
    "there. On the sheet {sheet}, type the day when each woman was really last seen.",
    last_seen=labels.LAST_SEEN,
    sheet=labels.REGISTER_SHEET,
)
# Why there is no figure, by the column of the sheet Likely that counts such methods.
_WHY_NOT = {
    "few_removals": Message(
        "template-likely-few-removals",
        "Fewer than {fewest} removals are recorded, so the true figure may be much lower.",
        fewest=FEWEST_REMOVALS,
    ),
    "unseen": Message(
        "template-likely-unseen",
        "The column {last_seen} does not show which women came back. Change it at each visit.",
        last_seen=labels.LAST_SEEN,
    ),
    "no_method": Message(
        "template-likely-no-method",
        "Many women are out of sight, and their method does not show what this means. See the sheet {sheet}.",
        sheet=labels.METHODS_SHEET,
    ),
}


def add_elsewhere_setting(workbook: Workbook, start: StartSheet, settings: Settings) -> None:
    """Defines `elsewhere_dmpa` and its like, which are text where nothing was chosen."""
    advice = Message(
        "template-elsewhere-advice",
        "You can leave this blank. We allow that up to {supplies:.0f} in 100 users a year get supplies elsewhere, and "
        "that up to {device:.0f} in 100 removals are done elsewhere. A number here replaces both.",
        supplies=100 * ELSEWHERE["supplies"],
        device=100 * ELSEWHERE["device"],
    )
    cells = {
        method: f"elsewhere_chosen_{method}".rstrip("_")
        for method in ("", *settings.elsewhere)
        if method in groups()
    }
    for method, name in cells.items():
        label, code = joined(": ", [_ELSEWHERE, method]), f"elsewhere.{method}".rstrip(".")
        start.setting(
            label, name, settings.elsewhere.get(method), between(0, 100), "" if method else advice, code
        )
    wrong = (
        f"IFERROR(IF(OR(COUNTA({it})>COUNT({it}),N({it})<0,N({it})>100),1,0),1)" for it in cells.values()
    )
    let(workbook, "elsewhere_wrong", "+".join(wrong))
    for method, sort in groups().items():
        if SORTS[sort] in ELSEWHERE:
            chosen = [cells[each] for each in (method, "") if each in cells]
            let(workbook, f"elsewhere_{method}", first_of([(f"COUNT({it})", it) for it in chosen]))


def add_lead(workbook: Workbook, months: int, supposed_seen: date | None) -> Caution:
    """The sentences that stand before the rates.

    `supposed_seen` is the day that was put under Last seen, for data that had no such column.
    """
    supposed = f"COUNTIF(row_last_seen,{(supposed_seen - DAY_ZERO).days})" if supposed_seen else "0"
    let(workbook, "highest_only", f"IF({supposed}>MAX(1,{TOLERATED_LOSS}*rows_read),1,0)")
    cases = [("highest_only", literal(_HIGHEST_ONLY)), ("lead_month=0", '""')]
    let(workbook, "lead_answer", first_of(cases, _answer("lead_month")))
    surer = Message(
        "template-likely-surer",
        "To be surer, call the women in the grey rows of the sheet {sheet}.",
        sheet=labels.REGISTER_SHEET,
    )
    said = "&".join(
        f'IF(AND(lead_case{case},INDEX(likely_{name},lead_month)),{literal(text)}&" ","")'
        for case, texts in ((f"={LIKELY}", _allowed_for()), (f">{LIKELY}", _WHY_NOT))
        for name, text in texts.items()
    )
    let(workbook, "lead_why", f'IF(OR(highest_only,lead_case<={ORDINARY}),"",{said}&{literal(surer)})')

    def at_month(line: str) -> str:
        use_this = Message(
            "template-likely-use-this",
            "Use this. The rates below do not allow for the women who did not come back.",
        )
        later = Message(
            "template-likely-later", "The rates below do not allow for the women who did not come back."
        )
        cases = [
            (f"{line}=0", '""'),
            (f"{line}>{months}", f'IF(INDEX(likely_case,{months})={ORDINARY},"",{literal(later)})'),
            (f"INDEX(likely_case,{line})=0", literal(later)),
            (f"INDEX(likely_case,{line})={ORDINARY}", '""'),
        ]
        return first_of(cases, f'{_answer(line)}&" "&{literal(use_this)}')

    return Caution("lead_answer", "lead_why", at_month)


def add_likely_figures(start: StartSheet) -> None:
    def at_lead(name: str) -> str:
        return f'IF(AND(lead_month,highest_only=0),INDEX(likely_{name},lead_month),"")'

    start.heading(Message("template-likely-heading", "Continuation, per 100 women"))
    start.figure(labels.AT_MONTH, 'IF(lead_month,lead_month,"")', "")
    for name, label, meaning in (
        (
            "figure",
            Message("template-likely-figure", "Likely figure"),
            Message("template-likely-figure-note", "This is the one to report."),
        ),
        ("lower", Message("template-likely-lower", "Lower limit"), ""),
        ("upper", Message("template-likely-upper", "Upper limit"), ""),
        (
            "here",
            Message("template-likely-here", "Known to this clinic"),
            Message("template-likely-here-note", "Still supplied here, or with no removal written here."),
        ),
    ):
        start.figure(label, at_lead(name), meaning, style.PER_100_FORMAT)


def _allowed_for() -> dict[str, str]:
    def most(wanted: int) -> str:
        above = f"(lead_month-1)*{len(groups()) + 1}"
        each = (
            f"INDEX(group_most,{number})*(INDEX(part_case,{above}+{number})={LIKELY})"
            for number, sort in enumerate(groups().values(), 1)
            if sort == wanted
        )
        return live(f"INT(100*MAX({','.join(each)})+0.5)")

    return {
        "supplies": Message(
            "template-likely-supplies",
            "A woman who did not come back for supplies counts as stopped, but we allow that up to {most} in 100 "
            "users a year get them elsewhere.",
            most=most(SUPPLIES),
        ),
        "devices": Message(
            "template-likely-devices",
            "An IUD or implant with no recorded removal counts as in use, but we allow that up to {most} in 100 "
            "removals are done elsewhere.",
            most=most(DEVICE),
        ),
        "too_new": Message(
            "template-likely-too-new", "A method that nobody has used for so long is left out."
        ),
    }


def _answer(month: str) -> str:
    figure, lower, upper = (
        live(f"INT(INDEX(likely_{name},{month})+0.5)") for name in ("figure", "lower", "upper")
    )
    at_most = Message(
        "template-likely-at-most",
        "Of 100 women who start, at most {upper} are still using at month {month}.",
        upper=upper,
        month=live(month),
    )
    in_range = Message(
        "template-likely-range",
        "Of 100 women who start, between {lower} and {upper} are still using at month {month}.",
        lower=lower,
        upper=upper,
        month=live(month),
    )
    about = Message(
        "template-likely-about",
        "Of 100 women who start, about {figure} are still using at month {month} (probably {lower} to {upper}).",
        figure=figure,
        lower=lower,
        upper=upper,
        month=live(month),
    )
    case = f"INDEX(likely_case,{month})"
    return first_of(
        [(f"{case}={AT_MOST}", literal(at_most)), (f"{case}={RANGE}", literal(in_range))], literal(about)
    )
