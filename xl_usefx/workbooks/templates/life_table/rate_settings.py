"""The settings that bear on the rates, in both templates that calculate."""

from openpyxl.workbook import Workbook

from xl_usefx.core.confidence import CONFIDENCE
from xl_usefx.core.lifetable import UNEXPOSED
from xl_usefx.core.short_formulas import TOLERATED_LOSS
from xl_usefx.messages import Message
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.workbooks.templates.parts import key, labels
from xl_usefx.workbooks.templates.parts.formulas import first_of, let, literal
from xl_usefx.workbooks.templates.parts.inputs import between
from xl_usefx.workbooks.templates.parts.start import StartSheet

_HALF, _WHOLE = Message("template-exposure-half", "half"), Message("template-exposure-whole", "whole")
CONFIDENCE_ADVICE = Message(
    "template-confidence-advice", "Between 0 and 1: {level} gives 95% limits.", level=0.95
)
# Tests that stop the calculation, each with its message.
SETTING_FAULTS = [
    (
        "unexposed<0",
        Message(
            "template-exposure-wrong",
            "On the sheet {sheet}, {setting} must be {half} or {whole}.",
            sheet=labels.START_SHEET,
            setting=labels.EXPOSURE,
            half=_HALF,
            whole=_WHOLE,
        ),
    ),
    (
        "tail=0",
        Message(
            "template-confidence-wrong",
            "On the sheet {sheet}, {setting} must be between 0 and 1, such as {level}.",
            sheet=labels.START_SHEET,
            setting=labels.CONFIDENCE,
            level=0.95,
        ),
    ),
    (
        "share_kept=0",
        Message(
            "template-share-lost-wrong",
            "On the sheet {sheet}, {setting} must be blank, or a number from 0 to under 1.",
            sheet=labels.START_SHEET,
            setting=labels.SHARE_LOST,
        ),
    ),
]


def add_rate_settings(workbook: Workbook, start: StartSheet, settings: Settings) -> None:
    advice = Message(
        "template-exposure-advice",
        "{half}: a woman who leaves counts for half of her last month, as in the paper. {whole}: she counts "
        "for all of it.",
        half=_HALF,
        whole=_WHOLE,
    )
    words = key.words_for([_HALF, _WHOLE])
    choices = key.drop_down(workbook, "exposure", words)
    start.setting(labels.EXPOSURE, "exposure", words[settings.exposure], choices, advice, "exposure")
    shares = [(f"TRIM(exposure)={literal(words[name])}", str(share)) for name, share in UNEXPOSED.items()]
    shares.append(('TRIM(exposure)=""', str(UNEXPOSED["half"])))
    let(workbook, "unexposed", f"IFERROR({first_of(shares, '-1')},-1)")

    start.setting(
        labels.CONFIDENCE,
        "confidence_level",
        settings.confidence,
        between(0.01, 0.9999),
        CONFIDENCE_ADVICE,
        "confidence",
    )
    level = f"IF(COUNTA(confidence_level)=0,{CONFIDENCE},N(confidence_level))"
    let(workbook, "tail", f"IFERROR(IF(AND({level}>0,{level}<1),(1-{level})/2,0),0)")
    let(workbook, "deviate", "IF(tail=0,0,-NORMSINV(tail))")

    advice = Message(
        "template-share-lost-advice",
        "You can leave this blank. Type {share} if 8% were lost to follow-up. Above {most:g}, the limits of "
        "Appendix IV become wider.",
        share=0.08,
        most=TOLERATED_LOSS,
    )
    start.setting(labels.SHARE_LOST, "share_lost", None, between(0, 0.99), advice)
    kept = [
        ("COUNTA(share_lost)>COUNT(share_lost)", "0"),
        ("OR(share_lost<0,share_lost>=1)", "0"),
        (f"share_lost>{TOLERATED_LOSS}", "1-share_lost"),
    ]
    let(workbook, "share_kept", first_of(kept, "1"))
