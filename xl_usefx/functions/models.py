"""What a population of women would show: Potter (1960), and Potter, McCann and Sakoda (1970)."""

from itertools import count
from typing import Annotated

from xl_usefx.core import models
from xl_usefx.core.models.follow_up import SPREADS
from xl_usefx.functions.arguments import choice, for_each, number, whole_number
from xl_usefx.functions.declaration import Answer, Argument, worksheet_function
from xl_usefx.functions.populations import GivenPopulation, population_of
from xl_usefx.messages import bad_input

Months = Annotated[object, Argument("The number of months of use, such as 12.", "number")]
MonthsFollowed = Annotated[object, Argument("The most months for which a woman is followed.", "number")]
Effectiveness = Annotated[
    object,
    Argument(
        "The share by which the method lowers a woman's monthly chance of conceiving, from 0 to 1: "
        "0.95 for 95%. If omitted, 0: no contraception.",
        "number",
    ),
]
UnprotectedMonths = Annotated[
    object,
    Argument(
        "Months that these women went without contraception, and without conceiving, before they "
        "began. If omitted, 0.",
        "number",
    ),
]

PER_100_WOMAN_YEARS = 1200  # from pregnancies per woman-month
_MOST_SEARCHES = 2_500  # in one formula: each takes some fifty times as long as a cell of CONCEIVING


@worksheet_function("taichung", 12, 0.5)
def FECUNDABILITY(
    population: GivenPopulation,
    months: Annotated[object, Argument("Months gone without conceiving. If omitted, 0.", "number")] = None,
    effectiveness: Effectiveness = None,
    statistic: Annotated[object, Argument('"mean" (if omitted), "mode" or "sd".', "text")] = None,
) -> Answer:
    """The natural monthly chance of conceiving, from 0 to 1, among women who are not yet pregnant after
    some months.

    It falls with time, because the most fecund conceive first. It is the chance that these women would
    have without contraception. The mode is #N/A where no single value is the commonest.
    """
    women = population_of(population)

    def answer(months: object, effectiveness: object, statistic: object) -> float:
        given = (women, whole_number(months, "months", 0, least=0), _effectiveness(effectiveness))
        wanted = choice(statistic, "statistic", ("mean", "mode", "sd"))
        if wanted == "mode":
            return models.modal_fecundability(*given)
        moments = models.among_not_pregnant(*given)
        return moments.mean if wanted == "mean" else moments.sd

    return for_each(answer, months=months, effectiveness=effectiveness, statistic=statistic)


@worksheet_function("taichung", 24, 0.95)
def CONCEIVING(
    population: GivenPopulation,
    months: Months,
    effectiveness: Effectiveness = None,
    unprotected_months: UnprotectedMonths = None,
) -> Answer:
    """How many of 100 women conceive within some months, using a method of a given effectiveness.

    No woman stops for any other reason, so this is the model's counterpart of a gross pregnancy rate.
    """
    women = population_of(population)

    def answer(months: object, effectiveness: object, unprotected: object) -> float:
        length = whole_number(months, "months", least=0)
        return 100 * models.conceiving(
            women, length, _effectiveness(effectiveness), _unprotected(unprotected)
        )

    return for_each(answer, months=months, effectiveness=effectiveness, unprotected_months=unprotected_months)


@worksheet_function("potter1960", 12, 0.9)
def EXPECTED_PEARL(
    population: GivenPopulation,
    months: MonthsFollowed,
    effectiveness: Effectiveness = None,
    spread: Annotated[
        object,
        Argument(
            '"equal" (if omitted): every couple has that effectiveness. "all-or-none": that share of '
            "couples is wholly protected, and the rest not at all.",
            "text",
        ),
    ] = None,
) -> Answer:
    """The Pearl index, in pregnancies per 100 woman-years, that a very large study of this length would find.

    The two spreads are Potter's extremes; real couples lie between them. The month of conception counts as
    a whole month of exposure. Women leave the study early if the population has a loss column.
    """
    women = population_of(population)

    def answer(months: object, effectiveness: object, spread: object) -> float:
        return PER_100_WOMAN_YEARS * models.expected_pearl(
            women,
            whole_number(months, "months"),
            _effectiveness(effectiveness),
            choice(spread, "spread", SPREADS),
        )

    return for_each(answer, months=months, effectiveness=effectiveness, spread=spread)


@worksheet_function("taichung", 15, 24)
def IMPLIED_EFFECTIVENESS(
    population: GivenPopulation,
    rate: Annotated[
        object,
        Argument(
            "The gross cumulative pregnancy rate per 100 women, such as 15. Not a Pearl index.", "number"
        ),
    ],
    months: Months,
    unprotected_months: UnprotectedMonths = None,
) -> Answer:
    """The effectiveness, from 0 to 1, at which a population would show a given pregnancy rate per 100 women.

    It is the inverse of CONCEIVING, and only as good as the population that is assumed. It is #N/A where
    the rate is so near its ceiling that many values would give it.
    """
    women = population_of(population)
    searches = count(1)

    def answer(rate: object, months: object, unprotected: object) -> float:
        if next(searches) > _MOST_SEARCHES:
            raise bad_input(
                "too-many-searches",
                "The ranges ask for more than {most:,} answers. Select fewer cells.",
                most=_MOST_SEARCHES,
            )
        share = number(rate, "rate", most=100) / 100
        length = whole_number(months, "months")
        return models.implied_effectiveness(women, share, length, _unprotected(unprotected))

    return for_each(answer, rate=rate, months=months, unprotected_months=unprotected_months)


def _effectiveness(value: object) -> float:
    return number(value, "effectiveness", 0, most=1)


def _unprotected(value: object) -> int:
    return whole_number(value, "unprotected_months", 0, least=0)
