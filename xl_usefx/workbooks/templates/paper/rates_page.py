"""The page on which rates per 100 and Appendix IV's limits are worked out by hand: blank, or the example."""

from openpyxl.workbook import Workbook

from xl_usefx.core.lifetable import UNSTABLE_BELOW
from xl_usefx.core.paper_columns import paper_columns
from xl_usefx.core.short_formulas import FACTORS, NONE_FACTOR, TOLERATED_LOSS, short_limits, short_se
from xl_usefx.languages.catalogues import filled
from xl_usefx.messages import Message, joined, sentences, spoken
from xl_usefx.study.paper_example import PAPER_COUNTS
from xl_usefx.workbooks.page import Page
from xl_usefx.workbooks.paper_tables import BY_LETTER
from xl_usefx.workbooks.templates.life_table.workings import TERMINATIONS
from xl_usefx.workbooks.templates.parts import labels

_WIDTHS = (30, 10, 10, 11, 11, 11, 11)
_LOWER, _UPPER = Message("pencil-lower", "Lower"), Message("pencil-upper", "Upper")
_HEADINGS = (
    labels.PER_100,
    Message("pencil-rate-from", "Rate from column"),
    Message("pencil-count-from", "Count from column"),
    Message("pencil-rate-r", "Rate, R"),
    Message("pencil-count-t", "Count, T"),
    _LOWER,
    _UPPER,
)
# What each rate is called, and the columns of the rate and of its terminations.
_RATES = (
    *((labels.net(kind.heading), kind.net_cumulative, kind.count) for kind in TERMINATIONS),
    (labels.ALL_TERMINATIONS, "DD", "W"),
    (labels.gross(BY_LETTER["K"].heading), "S", "K"),
)
_EXAMPLE_MONTH = 12
_STEPS = (
    Message(
        "pencil-rates-r-and-t",
        "R is the rate in the row of the chosen month, times 100. T is the count added up from month 1 to "
        "that month. If more than {share:.0%} of the women were lost to follow-up, reduce T by the share who "
        "were lost.",
        share=TOLERATED_LOSS,
    ),
    joined(
        "\n",
        [
            Message(
                "pencil-rates-many",
                "If T is more than {most}: the standard error is SE = R × √((100 − R) ÷ (100 × T)).",
                most=len(FACTORS),
            ),
            Message("pencil-rates-limits", "The 95% limits are R − 2 × SE and R + 2 × SE."),
        ],
    ),
    Message(
        "pencil-rates-few", "If T is 1 to {most}: multiply R by the two factors below.", most=len(FACTORS)
    ),
    Message(
        "pencil-rates-none",
        "If T is 0: the lower limit is 0. The upper limit is {factor} × R ÷ T, with R and T of all terminations.",
        factor=NONE_FACTOR,
    ),
    Message(
        "pencil-rates-continuation",
        "Continuation is 100 minus the rate of all terminations. Its limits are 100 minus the upper limit, "
        "and 100 minus the lower limit. To check your work: the five net rates add up to the rate of all "
        "terminations.",
    ),
    Message(
        "pencil-rates-unstable",
        "A rate is unstable if fewer than {women} women enter its month (column X).",
        women=UNSTABLE_BELOW,
    ),
)


def add_rates_page(workbook: Workbook) -> None:
    page = Page(
        workbook,
        labels.RATES_SHEET,
        Message("pencil-rates-title", "Rates and their limits"),
        _WIDTHS,
        one_page=True,
    )
    page.paragraph(
        joined(
            "",
            [
                "\n",
                Message(
                    "pencil-rates-month",
                    "At the end of month: ________    Women entering that month (column X): ________",
                ),
            ],
        )
    )
    rows = [*_RATES, (labels.CONTINUATION, "CC", "")]
    page.table(_HEADINGS, [[*row, "", "", "", ""] for row in rows], height=26)
    page.heading(Message("pencil-steps", "Steps"))
    page.numbered(_STEPS)
    page.heading(Message("pencil-factors", "Factors"))
    page.table(
        ["T", _LOWER, _UPPER],
        [
            [count, _figures("{a:g}", a=a).ljust(4, "0"), _figures("{b:.2f}", b=b)]
            for count, (a, b) in FACTORS.items()
        ],
    )


def add_example_rates_page(workbook: Workbook) -> None:
    page = Page(
        workbook,
        labels.EXAMPLE_RATES_SHEET,
        Message("pencil-example-rates-title", "The paper's example: rates and their limits"),
        _WIDTHS,
        one_page=True,
    )
    columns = {letter: values.tolist() for letter, values in paper_columns(PAPER_COUNTS).items()}
    at = {letter: values[_EXAMPLE_MONTH - 1] for letter, values in columns.items()}
    so_far = {letter: sum(values[:_EXAMPLE_MONTH]) for letter, values in columns.items()}
    page.paragraph(
        Message(
            "pencil-example-month",
            "At the end of month {month}. Women entering that month: {women:.0f}.",
            month=_EXAMPLE_MONTH,
            women=at["X"],
        )
    )
    rows: list[list[str | float]] = [
        [
            name,
            rate,
            count,
            _per_100(at[rate]),
            so_far[count],
            *map(_per_100, short_limits(at[rate], so_far[count])),
        ]
        for name, rate, count in _RATES
    ]
    lower, upper = short_limits(at["DD"], so_far["W"])
    rows.append(
        [labels.CONTINUATION, "CC", "", _per_100(at["CC"]), "", _per_100(1 - upper), _per_100(1 - lower)]
    )
    page.table(_HEADINGS, rows)

    page.heading(Message("pencil-example-many", "Net pregnancy rate: many terminations"))
    rate, count, se = 100 * at["XX"], so_far["FF"], 100 * short_se(at["XX"], so_far["FF"])
    error = _figures(
        "SE = {r:.3f} × √({rest:.3f} ÷ {t:.0f}) = {se:.3f}.", r=rate, rest=100 - rate, t=100 * count, se=se
    )
    ends = (
        _figures("{r:.3f} {sign} {by:.3f} = {end:.1f}", r=rate, sign=sign, by=2 * se, end=rate + times * se)
        for sign, times in (("−", -2), ("+", 2))
    )
    page.paragraph(sentences(error, _limits(*ends)))
    page.heading(Message("pencil-example-few", "Protection not needed: few terminations"))
    rate, count = 100 * at["ZZ"], so_far["HH"]
    products = (
        _figures("{r:.3f} × {by:g} = {end:.1f}", r=rate, by=factor, end=rate * factor)
        for factor in FACTORS[int(count)]
    )
    page.paragraph(sentences(f"T = {count:.0f}.", _limits(*products)))
    _add_one_month(page, columns)


def _add_one_month(page: Page, columns: dict[str, list[float]]) -> None:
    first, second = ({letter: values[row] for letter, values in columns.items()} for row in (0, 1))
    page.heading(Message("pencil-example-month-2", "Month 2, step by step"))

    def sums(pattern: str) -> str:
        return _figures(pattern, **second, above=first["XX"])

    steps = (
        Message(
            "pencil-example-leaving",
            "III/3: {leaving:g} women leave (U), and {users:g} of them are users (V). The others stop: {sums}.",
            leaving=second["U"],
            users=second["V"],
            sums=sums("W = {U:g} − {V:g} = {W:g}"),
        ),
        Message(
            "pencil-example-entering",
            "X adds U from the last row up to this row: {women:g} women enter. {sums}.",
            women=second["X"],
            sums=sums("Y = {V:g} ÷ 2 = {Y:g}. Z = {X:g} − {Y:g} = {Z:g}"),
        ),
        sums("AA = {Z:g} − {W:g} = {AA:g}. BB = {AA:g} ÷ {Z:g} = {BB:.5f}."),
        Message(
            "pencil-example-product",
            "CC is this BB times the CC above it: {sums}.",
            sums=sums("{BB:.5f} × {RR:.5f} = {CC:.5f}. DD = 1 − CC = {DD:.5f}"),
        ),
        sums("III/4: LL = {FF:g} ÷ {KK:g} = {LL:.5f}."),
        joined(
            "\n",
            [
                Message(
                    "pencil-example-previous",
                    "III/5: RR is the CC of month 1. {sums}.",
                    sums=sums("SS = {RR:.5f} × {LL:.5f} = {SS:.5f}"),
                ),
                Message(
                    "pencil-example-sum",
                    "XX is this SS plus the XX above it: {sums}.",
                    sums=sums("{SS:.5f} + {above:.5f} = {XX:.5f}"),
                ),
            ],
        ),
    )
    page.numbered(steps)
    page.paragraph(
        Message(
            "pencil-rounding",
            "If you round at each step, the last digit can change by 1 or 2, as it did in the paper.",
        )
    )


def _per_100(rate: float) -> str:
    return _figures("{rate:.1f}", rate=100 * rate)


def _figures(pattern: str, **numbers: object) -> str:
    """Arithmetic with no words in it, with the decimal mark of the language being spoken."""
    return filled(pattern, numbers, spoken())


def _limits(lower: str, upper: str) -> str:
    return Message("pencil-example-limits", "The limits are {lower} and {upper}.", lower=lower, upper=upper)
