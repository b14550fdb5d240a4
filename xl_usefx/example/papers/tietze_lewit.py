"""Tietze and Lewit (1970): the life table itself."""

from xl_usefx.core.paper_columns import TABLES
from xl_usefx.core.statuses import ALL, label
from xl_usefx.example.book import Book
from xl_usefx.example.paper_page import Given, PaperPage
from xl_usefx.example.terms import Term, call
from xl_usefx.study.paper_example import PAPER_COUNTS
from xl_usefx.workbooks.charts import stacked_chart

_CREDIT = (
    "After C. Tietze and S. Lewit, “Statistical evaluation of contraceptive methods: use-effectiveness and "
    "extended use-effectiveness”, Centro Latinoamericano de Demografía, Series D, No. 55 (1970)."
)
_YEAR = 12
_WIDTHS = (11, 12, 11, 11, 15, 15, 11, 11, 11, 11, 15, 11)  # wider where a heading has "Discontinuation"


def add_sheet(book: Book) -> None:
    page = PaperPage(book, "Tietze and Lewit 1970", "The life table, step by step", _CREDIT, _WIDTHS)
    page.section("The paper's illustrative counts", "Every formula on this sheet reads them.")
    rows = [[month, *counts] for month, counts in enumerate(PAPER_COUNTS.leaving.tolist(), 1)]
    data = page.block(["month", *PAPER_COUNTS.statuses], rows).whole
    for table, title in TABLES.items():
        page.section(f"Table {table}. {title}", f'One LIFETABLE, with the layout "{table}".')
        page.array(call("LIFETABLE", data, table))
    _net_rates(page, data)
    _appendix_iv(page, data)
    page.finish()


def _net_rates(page: PaperPage, data: Term) -> None:
    title = "Net cumulative rates per 100 women"
    page.section(title, "Given a column of months and a row of reasons, one NETRATE fills the grid.")
    grid = page.block(["Month", *PAPER_COUNTS.reasons], [[m] for m in range(1, PAPER_COUNTS.months + 1)])
    grid.fill_grid(lambda months, reasons: call("NETRATE", data, reasons, months), "0.0")
    layers = [(label(reason), series) for reason, series in grid.lines()]
    page.chart(stacked_chart(title, "Stopped, per 100 women", grid.series(0), layers))


def _appendix_iv(page: PaperPage, data: Term) -> None:
    page.section(
        "Appendix IV. Errors and 95% limits of the net rates at one year",
        "The paper's short formulas (TIETZE_SE, TIETZE_CI), beside the full ones (NETRATE_SE, NETRATE_CI).",
    )
    reasons = (*PAPER_COUNTS.reasons, ALL)
    rows: list[list[Given]] = [[r, float(PAPER_COUNTS.stopping(r)[:_YEAR].sum())] for r in reasons]
    limits = [f"{kind} {what}" for kind in ("Short:", "Full:") for what in ("error", "lower", "upper")]
    table = page.block(["Reason", "Terminations", "Net rate", *limits], rows)

    def rate(reason: Term) -> Term:
        return call("NETRATE", data, reason, _YEAR)

    table.fill(2, lambda reason, _: rate(reason), "0.000")
    table.fill(3, lambda reason, number: call("TIETZE_SE", rate(reason), number), "0.000")
    table.fill(4, lambda reason, number: call("TIETZE_CI", rate(reason), number), "0.0")
    table.fill(6, lambda reason, _: call("NETRATE_SE", data, reason, _YEAR), "0.000")
    table.fill(7, lambda reason, _: call("NETRATE_CI", data, reason, _YEAR), "0.0")
