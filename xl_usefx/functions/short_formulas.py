"""Appendix IV's short formulas."""

from typing import Annotated

from xl_usefx.core.short_formulas import short_limits, short_se
from xl_usefx.functions.arguments import for_each, number
from xl_usefx.functions.declaration import Answer, Argument, Table, worksheet_function
from xl_usefx.messages import bad_input

Rate = Annotated[object, Argument("A cumulative rate per 100 women.", "number")]
Terminations = Annotated[object, Argument("The number of terminations that the rate rests on.", "number")]
LostShare = Annotated[
    object,
    Argument("The share of women lost to follow-up, such as 0.08. It counts only above 0.05.", "number"),
]


@worksheet_function(3.616, 14)
def TIETZE_SE(rate: Rate, terminations: Terminations, lost_share: LostShare = None) -> Answer:
    """The standard error of a rate per 100 by Tietze and Lewit's short formula.

    It is for comparison with older work. It runs low where many women are followed only briefly:
    prefer NETRATE_SE or GREENWOOD_SE.
    """

    def answer(rate: object, terminations: object) -> float:
        return 100 * short_se(_rate(rate, "rate"), number(terminations, "terminations"), _lost(lost_share))

    return for_each(answer, rate=rate, terminations=terminations)


@worksheet_function(1.512, 5)
def TIETZE_CI(
    rate: Rate,
    terminations: Terminations,
    total_rate: Annotated[
        object, Argument("The rate per 100 for all reasons. Needed only with no terminations.", "number")
    ] = None,
    total_terminations: Annotated[
        object, Argument("The terminations for all reasons. Needed only with no terminations.", "number")
    ] = None,
    lost_share: LostShare = None,
) -> Table:
    """The lower and upper 95% limits of a rate per 100, by Tietze and Lewit's Appendix IV.

    Above 10 terminations they are the rate ± 2 standard errors; from 1 to 10, the rate times the
    paper's printed factors.
    """
    limits = short_limits(
        _rate(rate, "rate"),
        number(terminations, "terminations"),
        _rate(total_rate, "total_rate", 0),
        number(total_terminations, "total_terminations", 0),
        _lost(lost_share),
    )
    return [[100 * limit for limit in limits]]


def _rate(value: object, name: str, default: float | None = None) -> float:
    return number(value, name, default, most=100) / 100


def _lost(value: object) -> float:
    share = number(value, "lost_share", 0, most=1)
    if share == 1:
        raise bad_input(
            "all-lost", "lost_share is 1, which says that every woman was lost. For 1% write 0.01."
        )
    return share
