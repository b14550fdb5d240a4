"""The hidden sheet that carries each rate's standard error from month to month."""

from dataclasses import dataclass

from openpyxl.utils import get_column_letter
from openpyxl.workbook import Workbook

from xl_usefx.core.paper_columns import COLUMNS, COUNTED, Step
from xl_usefx.core.statuses import ALL
from xl_usefx.workbooks import writer
from xl_usefx.workbooks.paper_tables import BY_LETTER, FIRST_ROW
from xl_usefx.workbooks.templates.life_table.tables import paper_cell
from xl_usefx.workbooks.templates.parts.formulas import define, fill_down, hidden_sheet


@dataclass(frozen=True)
class Termination:
    """A kind of termination, and the letters of its columns in tables III/4 and III/5."""

    status: str
    heading: str
    count: str
    net_monthly: str
    net_cumulative: str


def _following(letter: str, step: Step, table: str) -> str:
    return next(c.letter for c in COLUMNS if (c.step, c.table) == (step, table) and letter in c.inputs)


def _termination(letter: str) -> Termination:
    count = _following(letter, Step.COPY, "III/4")
    monthly = _following(_following(count, Step.RATIO, "III/4"), Step.PRODUCT, "III/5")
    cumulative = _following(monthly, Step.RUNNING_SUM, "III/5")
    return Termination(COUNTED[letter], BY_LETTER[letter].heading, count, monthly, cumulative)


TERMINATIONS = tuple(_termination(letter) for letter, status in COUNTED.items() if status != "user")


def add_workings(workbook: Workbook, months: int) -> None:
    """Each column gets its heading as a name. The rows are those of the tables, with month 0 above them."""
    columns = _columns()
    sheet = hidden_sheet(workbook, "Workings", [8, *[20] * len(columns)])
    rows = range(FIRST_ROW, FIRST_ROW + months)
    writer.put_headings(sheet, 1, ["Ordinal month", *columns])
    for month in range(months + 1):
        writer.put(sheet, FIRST_ROW - 1 + month, 1, month)
    cells = {column.letter: paper_cell(column.letter, FIRST_ROW) for column in COLUMNS}
    for place, name in enumerate(columns, 2):
        letter = get_column_letter(place)
        cells |= {name: f"{letter}{FIRST_ROW}", f"{name}_before": f"{letter}{FIRST_ROW - 1}"}
        define(name, sheet, f"{letter}{rows[0]}:{letter}{rows[-1]}")
    for place, formula in enumerate(columns.values(), 2):
        writer.put(sheet, FIRST_ROW - 1, place, 0)
        fill_down(sheet, place, rows, f'IF($A{FIRST_ROW}>last_month,"",{formula.format_map(cells)})')


def _columns() -> dict[str, str]:
    """Formulas by name. Braces hold a cell of the same month: one of these, or a letter of the paper."""
    events = "+".join(f"{{events_{kind.status}}}" for kind in TERMINATIONS)
    columns = {f"events_{ALL}": events, **_gross(ALL, "{W}", "{Z}")}
    for kind in TERMINATIONS:
        stopping = f"{{{kind.count}}}"
        columns[f"events_{kind.status}"] = f"{{events_{kind.status}_before}}+{stopping}"
        columns[f"exposed_{kind.status}"] = f"{{X}}-({{U}}-{stopping})*unexposed"
        columns |= _gross(kind.status, stopping, f"{{exposed_{kind.status}}}") | _net(kind)
    return columns


def _gross(status: str, stopping: str, exposed: str) -> dict[str, str]:
    """A gross rate with Greenwood's error. `women` is the number behind the limits of a rate of 0 or 1."""
    rate, greenwood = f"gross_{status}", f"greenwood_{status}"
    spared, before = f"({exposed}-{stopping})", f"(1-{{{rate}_before}})"
    return {
        rate: f"1-{before}*{spared}/{exposed}",
        greenwood: f"{{{greenwood}_before}}+IF({spared}>0,{stopping}/({exposed}*{spared}),0)",
        f"{rate}_se": f"(1-{{{rate}}})*SQRT({{{greenwood}}})",
        f"women_{status}": f"{exposed}/{before}",
    }


def _net(kind: Termination) -> dict[str, str]:
    """A net rate, and its variance by the delta method (docs/methods.md), as a step from the month before.

    `cross` is the sum over the months so far of (F(t) − F(j))·d/(Z(Z − d)) − S(j − 1)·d_k/Z².
    While a reason is the only one, its net rate is the rate of all reasons, and is taken from there.
    """
    variance, cross = f"variance_{kind.status}", f"cross_{kind.status}"
    rise, greenwood = f"{{{kind.net_monthly}}}", f"{{greenwood_{ALL}_before}}"
    alone = f"{{events_{kind.status}}}={{events_{ALL}}}"
    return {
        cross: f"{{{cross}_before}}+{rise}*({greenwood}-1/{{Z}})",
        variance: (
            f"{{{variance}_before}}+{rise}*({rise}*{greenwood}+2*{{{cross}_before}}+({{RR}}-{rise})/{{Z}})"
        ),
        f"net_{kind.status}": f"IF({alone},{{gross_{ALL}}},{{{kind.net_cumulative}}})",
        f"net_{kind.status}_se": f"IF({alone},{{gross_{ALL}_se}},SQRT(MAX({{{variance}}},0)))",
    }
