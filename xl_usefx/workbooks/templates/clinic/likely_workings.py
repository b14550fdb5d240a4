"""The hidden sheets that work out the likely figure, step for step as in `core.likely`. Rates are per woman."""

from collections.abc import Sequence

from openpyxl.utils import get_column_letter
from openpyxl.workbook import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from xl_usefx.core.likely import ELSEWHERE, FEWEST_REMOVALS, MOST_WITHOUT_FIGURE, SORTS
from xl_usefx.core.short_formulas import TOLERATED_LOSS
from xl_usefx.study.likely import MONTH
from xl_usefx.study.silence import ENOUGH_DUE, FEWEST_BACK
from xl_usefx.workbooks.templates.clinic.register_rows import BACK, GROUP, LATELY, PLACES, SILENT, STOPS, USES
from xl_usefx.workbooks.templates.parts.formulas import add_columns, first_of, let, quick_to_save
from xl_usefx.workbooks.templates.silence import (
    AT_MOST,
    DEVICE,
    FIXED,
    LIKELY,
    ORDINARY,
    RANGE,
    SUPPLIES,
    UNKNOWN,
    UNSEEN,
    groups,
)

_NO_RATE = -(10**9)  # it makes any sum negative
# The tail and the deviate of the limits; and of the narrower ones, at each end of the allowance.
_USUAL, _AT_AN_END = ("tail", "deviate"), ("end_tail", "end_deviate")


def add_likely_workings(workbook: Workbook, months: int) -> None:
    """Defines `likely_case`, `likely_figure` and their like, by month; `lead_month`, and `curve_months`.

    A case is 0 in a month that nobody has reached.
    """
    let(workbook, "end_tail", "MIN(2*tail,(1-0.000001)/2)")
    let(workbook, "end_deviate", "IF(tail=0,0,-NORMSINV(end_tail))")
    everyone = len(groups()) + 1
    add_columns(workbook, "Groups", "group", "group", range(1, everyone + 1), _groups(everyone))
    devices = [number for number, sort in enumerate(groups().values(), 1) if sort == DEVICE]
    let(workbook, "removals", "+".join(f"COUNTIF(row_ending,{each * PLACES + STOPS})" for each in devices))
    # Each month has a row for each method, and under them one for all the women.
    steps = _tables(everyone) | _parts(everyone)
    columns = {
        "month": f"INT(({{line}}-1)/{everyone})+1",
        "group": f"{{line}}-({{month}}-1)*{everyone}",
        "episodes": 'IF(fault="",INDEX(group_episodes,{group}),0)',
        **{name: quick_to_save(f"IF({{episodes}},{formula},0)") for name, formula in steps.items()},
    }
    parts = add_columns(workbook, "Parts", "part", "line", range(1, months * everyone + 1), columns, everyone)
    add_columns(workbook, "Likely", "likely", "month", range(1, months + 1), _mean(parts, months, everyone))
    let(workbook, "lead_month", "MAX(likely_lead)")
    let(workbook, "lead_case", "IF(lead_month,INDEX(likely_case,lead_month),0)")
    let(workbook, "curve_months", "COUNT(likely_curve)")


def _groups(everyone: int) -> dict[str, str | Sequence[str]]:
    def women(column: str) -> str:
        since, past = (f'COUNTIF(row_{column},">"&{group}*{GROUP})' for group in ("{group}", "({group}+1)"))
        return f'IF({{group}}={everyone},COUNTIF(row_{column},">0"),{since}-{past})'

    def due(*marks: int) -> str:
        return "+".join(f"COUNTIF(row_due,{{group}}*{PLACES}+{mark})" for mark in marks)

    stale = (f"AND({{{a}}}>={ENOUGH_DUE},{{{a}_back}}<{FEWEST_BACK}*{{{a}}})" for a in ("due", "lately"))
    sorts = groups().values()
    unknown = "+".join(f"INDEX(group_episodes,{n})" for n, sort in enumerate(sorts, 1) if sort == UNKNOWN)
    most = [
        f"IF(COUNT(elsewhere_{name}),elsewhere_{name}/100,{ELSEWHERE[SORTS[sort]]})"
        if SORTS[sort] in ELSEWHERE
        else "0"
        for name, sort in groups().items()
    ]
    moving = "-LN(MAX(1-{most},0.000000000001))*(SUMIF(row_group,{group},row_month)-{episodes}/2)/12"
    return {
        "usual_sort": [*map(str, sorts), str(UNSEEN)],
        "most": [*most, "0"],
        "lately_back": due(LATELY + BACK),
        "lately": f"{{lately_back}}+{due(LATELY)}",
        "due_back": f"{{lately_back}}+{due(BACK)}",
        "due": f"{{lately}}+{due(0, BACK)}",
        # Supplies, in a register whose Last seen is not kept up.
        "own_sort": f"IF(AND({{usual_sort}}={SUPPLIES},OR({','.join(stale)})),{UNSEEN},{{usual_sort}})",
        "episodes": women("read"),
        "recorded": women("recorded"),
        "lowest": women("floor"),
        "sort": f"IF(AND({{group}}={everyone},{unknown}={{episodes}}),{UNKNOWN},{{own_sort}})",
        "lapses": f"COUNTIF(row_ending,{{group}}*{PLACES}+{SILENT})",
        # A device's allowance is made month by month, on the sheet Parts.
        "top": f"IF({{lapses}}*{{most}}*({{sort}}<>{DEVICE})>0,MIN(1,{moving}/{{lapses}}),0)",
    }


def _tables(everyone: int) -> dict[str, str]:
    """The counts and the life tables: as recorded, as read by the method, and at the lowest."""

    def count(name: str, column: str, code: int) -> dict[str, str]:
        own = f"COUNTIF(row_{column},{{code}}+{code})"
        return {name: f"IF({{group}}={everyone},SUM({{{name}_above}}),{own})"}

    def exposed(table: str, women: str, *leaving: str) -> dict[str, str]:
        left = "-".join(f"{{{each}_before}}" for each in (f"{table}_enter", *leaving))
        return {
            f"{table}_enter": f"IF({{month}}=1,INDEX(group_{women},{{group}}),{left})",
            f"{table}_exposed": f"{{{table}_enter}}-{{{leaving[0]}}}*unexposed",
        }

    return {
        **{f"group_{part}": f"INDEX(group_{part},{{group}})" for part in ("sort", "most", "top")},
        "code": f"{{group}}*{GROUP}+{{month}}*{PLACES}",
        **count("withdrawn", "recorded", USES),
        **count("stops", "recorded", STOPS),
        **count("followed", "read", USES),
        **count("told", "read", STOPS),
        **count("ran_out", "read", SILENT),
        **count("in_sight", "floor", USES),
        **count("stopped", "floor", STOPS),
        **count("out", "floor", SILENT),
        "out_so_far": "{out}+{out_so_far_before}",
        **exposed("recorded", "recorded", "withdrawn", "stops"),
        **exposed("read", "episodes", "followed", "told", "ran_out"),
        **exposed("floor", "lowest", "in_sight", "stopped", "out"),
        **_curve("recorded", "recorded", "{stops}"),
        **_curve("read", "read", "{told}+{ran_out}"),
        **_curve("floor", "floor", "{stopped}+{out}"),
        **_curve("middle", "read", "{told}+(1-{group_top}/2)*{ran_out}"),
        **_curve("most", "read", "{told}+(1-{group_top})*{ran_out}"),
        "unexpired": _still_using("unexpired", "{read_exposed}", "{ran_out}"),
    }


def _still_using(name: str, exposed: str, stops: str) -> str:
    return f"IF({{month}}=1,1,{{{name}_before}})*IF({exposed},1-{stops}/{exposed},1)"


def _curve(name: str, table: str, leaving: str) -> dict[str, str]:
    """The share still using, Greenwood's sum, and the women behind the limits of a rate of 0 or 1."""
    exposed, stops, before, women = (
        f"{{{it}}}" for it in (f"{table}_exposed", f"{name}_stops", f"{name}_before", f"{name}_women_before")
    )
    return {
        f"{name}_stops": leaving,
        name: _still_using(name, exposed, stops),
        f"{name}_sum": f"{{{name}_sum_before}}+IF({exposed}>{stops},{stops}/({exposed}*({exposed}-{stops})),0)",
        f"{name}_women": f"IF({{month}}=1,{exposed},IF({before},MIN({women},{exposed}/{before}),{women}))",
    }


def _known(name: str, table: str) -> str:
    return f"OR({{{table}_enter}}>0,{{{name}}}=0)"


def _limit(name: str, side: int, level: tuple[str, str] = _USUAL) -> str:
    """A curve's lower limit for the side −1, and its upper for 1. It is 0 where the curve is not known."""
    rate, (tail, deviate) = f"{{{name}}}", level
    none = f"EXP(LN({tail})/{{{name}_women}})"
    inside = f"EXP(LN({rate})*EXP(MIN({side}*{deviate}*SQRT({{{name}_sum}})/LN({rate}),300)))"
    edges = [(f"{rate}>=1", none if side < 0 else "1"), (f"{rate}<=0", "0" if side < 0 else f"1-{none}")]
    table = name if name in ("floor", "recorded") else "read"
    return f"IF({_known(name, table)},{first_of(edges, inside)},0)"


def _parts(everyone: int) -> dict[str, str]:
    """Each method's case; and what it adds to the mean, times its episodes.

    The curves `middle` and `most` differ from `read` only for supplies, and `top` is 0 for all but devices.
    """
    sort = "{group_sort}"

    def allowed(share: float, shown: str, floor: str) -> str:
        return f"MIN({shown},MAX({floor},{{whole}}-({{whole}}-{shown})/MAX(1-{share}*{{top}},0.000000001)))"

    def by_case(ordinary: str, likely: str, none: str, case: str = "{case}") -> str:
        return first_of([(f"{case}={ORDINARY}", ordinary), (f"{case}={LIKELY}", likely)], none)

    def weighted(formula: str) -> str:
        return f"IF({{weight}},{{weight}}*({formula}),0)"

    def rate(case: str) -> str:
        midway = f"IF({sort}={DEVICE},{{read}},({{lowest}}+{{read}})/2)"
        return by_case("{recorded}", "{allowed}", midway, case)

    def known(case: str) -> str:
        return f"IF({case}={ORDINARY},{_known('recorded', 'recorded')},{_known('middle', 'read')})"

    def for_limit(limit: str, side: int) -> dict[str, str]:
        likely = allowed(0.5, f"{{middle_{limit}}}", _limit("floor", side))
        return {
            limit: _limit("recorded", side),
            f"middle_{limit}": _limit("middle", side),
            f"for_{limit}": weighted(f"{by_case(f'{{{limit}}}', likely, '{rate}')}-{{rate}}"),
        }

    both_known = f"{_known('recorded', 'recorded')},{_known('read', 'read')}"
    narrow = (
        f"AND({sort}<>{UNSEEN},{{group}}<{everyone},{both_known},{{lower}}<={{lowest}},{{read}}<={{upper}})"
    )
    cases = [
        (f"{{out_so_far}}<={TOLERATED_LOSS}*{{episodes}}", ORDINARY),
        (f"OR({sort}={SUPPLIES},{sort}={FIXED},AND({sort}={DEVICE},removals>={FEWEST_REMOVALS}))", LIKELY),
        (narrow, ORDINARY),
        (f"{sort}={UNKNOWN}", RANGE),
    ]
    gap = "({whole}-{floor_known})"
    lowest_end = allowed(1, "{read_at_end}", _limit("floor", -1, _AT_AN_END))
    low_limit = by_case("{low}", lowest_end, f"MIN({_limit('floor', -1)},{{middle_lower}})")
    high_limit = by_case("{high}", _limit("most", 1, _AT_AN_END), "{middle_upper}")
    as_at_lead = f"IF({known('{lead_case}')},{{lead_weight}}*{rate('{lead_case}')},{_NO_RATE})"
    return {
        "floor_known": f"IF({_known('floor', 'floor')},{{floor}},0)",
        "lowest": "MIN({floor_known},{read})",
        "whole": "IF({read}=0,0,{unexpired})",
        "top": f"IF({gap}*({sort}={DEVICE})=0,0,MAX(0,MIN(1-({{whole}}-{{read}})/{gap},{{group_most}})))",
        "allowed": allowed(0.5, "{middle}", "{lowest}"),
        "case": first_of([(test, str(case)) for test, case in cases], str(AT_MOST)),
        "weight": f"{{episodes}}*{known('{case}')}",
        "entering": f"IF({{case}}={ORDINARY},{{recorded_enter}},{{read_enter}})",
        "rate": rate("{case}"),
        **for_limit("lower", -1),
        **for_limit("upper", 1),
        # At each end of the allowance.
        "low": by_case("{rate}", allowed(1, "{read}", "{lowest}"), "{lowest}"),
        "high": f"IF({{case}}={ORDINARY},{{rate}},{{most}})",
        "read_at_end": _limit("read", -1, _AT_AN_END),
        "for_figure": weighted("{rate}"),
        "for_here": weighted(f"IF({{case}}={LIKELY},{{read}},{{rate}})"),
        "for_low": weighted("{low}-{rate}"),
        "for_high": weighted("{high}-{rate}"),
        "past_low": weighted(f"{low_limit}-{{low}}"),
        "past_high": weighted(f"{high_limit}-{{high}}"),
        "kept": f"IF({{weight}},{{case}}*{PLACES}+{sort},0)",
        # For the chart: every month by the case of the leading one.
        **{
            f"lead_{name}": f"IF(lead_month,INDEX(part_{name},(lead_month-1)*{everyone}+{{group}}),0)"
            for name in ("case", "weight")
        },
        "for_curve": f"IF({{lead_weight}},{as_at_lead},0)",
    }


def _mean(parts: Worksheet, months: int, everyone: int) -> dict[str, str | Sequence[str]]:
    """By month. [weight] stands for that column's cells of the methods, and <weight> for its cell of all the women."""
    letters = {
        str(cell.value).removeprefix("part_"): get_column_letter(place)
        for place, cell in enumerate(parts[1], 1)
    }

    def by_month(formula: str) -> list[str]:
        formulas = []
        for last in range(2 * everyone + 1, (months + 1) * everyone + 2, everyone):
            own = formula
            for name, letter in letters.items():
                own = own.replace(
                    f"[{name}]", f"{parts.title}!{letter}{last - everyone + 1}:{letter}{last - 1}"
                )
                own = own.replace(f"<{name}>", f"{parts.title}!{letter}{last}")
            formulas.append(own)
        return formulas

    def total(name: str, function: str = "SUM") -> str:
        return f"IF({{together}},{function}(<{name}>),{function}([{name}]))"

    def reach(limit: str, end: str) -> str:
        by_chance, past = (f"SQRT({total(name, 'SUMSQ')})" for name in (f"for_{limit}", f"past_{end}"))
        return f"MAX({by_chance},ABS({total(f'for_{end}')})+{past})/{{weight}}"

    def where_known(ordinary: str, formula: str, cases: int = RANGE) -> str:
        return first_of(
            [(f"OR({{case}}=0,{{case}}>{cases})", '""'), (f"{{case}}={ORDINARY}", ordinary)], formula
        )

    def kept(case: int, *sorts: int) -> str:
        return "+".join(f"COUNTIF([kept],{case * PLACES + sort})" for sort in sorts)

    without = f'SUMIF([case],">{LIKELY}",[weight])'
    cases = [
        ("{weight}=0", "0"),
        ("{in_sight}", str(ORDINARY)),
        ("{together}", "<case>"),
        (
            f"{without}>{MOST_WITHOUT_FIGURE}*{{weight}}",
            f"IF(SUMIF([case],{AT_MOST},[weight]),{AT_MOST},{RANGE})",
        ),
    ]
    curve = "100*SUM([for_curve])/INDEX(likely_weight,lead_month)"
    in_sight = f"<out_so_far><={TOLERATED_LOSS}*<episodes>,SUMIF([case],{ORDINARY},[episodes])=<episodes>"
    none_has_figure = f'AND(COUNTIF([@],">0")>1,SUMIF([case],">{LIKELY}",[@])=SUM([@]))'
    weights = [
        ("{in_sight}", "<episodes>*OR(<recorded_enter>>0,<recorded>=0)"),
        ("{together}", "<weight>"),
        ("OR(SUM([entering]),SUM([weight])=<episodes>)", "SUM([weight])"),
    ]
    columns = {
        "in_sight": f"IF(OR({in_sight}),1,0)",
        # If no method has a figure, all the women are one part. A method that is too new is left out.
        "together": f"IF(IF(SUM([entering]),{none_has_figure.replace('@', 'weight')},"
        f"{none_has_figure.replace('@', 'episodes')}),1,0)",
        "weight": first_of(weights, "0"),
        "too_new": "IF({weight}<<episodes>,1,0)",
        "case": first_of(cases, str(LIKELY)),
        "middle": f"IF({{weight}},{total('for_figure')}/{{weight}},0)",
        "figure": where_known("100*<recorded>", "100*{middle}", LIKELY),
        "lower": where_known("100*<lower>", f"100*MAX(0,{{middle}}-{reach('lower', 'low')})"),
        "upper": where_known("100*<upper>", f"100*MIN(1,{{middle}}+{reach('upper', 'high')})"),
        "here": where_known("{figure}", "100*SUM([for_here])/{weight}", LIKELY),
        "supplies": kept(LIKELY, SUPPLIES),
        "devices": kept(LIKELY, DEVICE),
        "few_removals": kept(AT_MOST, DEVICE),
        "unseen": kept(AT_MOST, UNSEEN),
        "no_method": kept(RANGE, UNKNOWN),
        "lead": f"IF(AND({{case}},{{month}}<={MONTH}),{{month}},0)",
        "curve": f'IF(AND(lead_case={LIKELY},SUM([for_curve])>=0),{curve},"")',
    }
    return {name: by_month(formula) for name, formula in columns.items()}
