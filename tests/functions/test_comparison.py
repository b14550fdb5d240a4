from math import hypot

import pytest

from tests.said import refused, saying
from xl_usefx.functions import COMPARERATES, CONTINUATION, GREENWOOD_SE, GROSSRATE, NETRATE, NETRATE_SE
from xl_usefx.study.paper_example import made_up_register

PAPER = made_up_register()


def compared(*arguments, **settings):
    headings, *rows = COMPARERATES(PAPER, "Method", *arguments, **settings)
    return [dict(zip(headings, row, strict=True)) for row in rows]


@pytest.mark.parametrize(
    ("measure", "rate", "se"), [("gross", GROSSRATE, GREENWOOD_SE), ("net", NETRATE, NETRATE_SE)]
)
def test_it_names_its_rate_and_uses_that_rates_error(measure, rate, se):
    iud, pill, gap, to_month, overall = compared("change", 6, compare=measure)
    assert iud["measure"] == f"{measure} change at month 6"
    assert (pill["rate"], pill["se"]) == (
        rate(PAPER, "change", 6, "method=Pill"),
        se(PAPER, "change", 6, "method=Pill"),
    )
    assert (gap["group"], gap["against"]) == ("IUD", "Pill")
    assert gap["statistic"] == pytest.approx((iud["rate"] - pill["rate"]) / hypot(iud["se"], pill["se"]))
    assert (to_month["measure"], overall["measure"], overall["df"]) == (
        "log-rank, months 1 to 6",
        "log-rank, all months",
        1,
    )


def test_with_no_reason_it_compares_continuation():
    assert compared()[0]["rate"] == CONTINUATION(PAPER, 12, "method=IUD")


def test_one_group_only():
    with refused("one-group"):
        COMPARERATES(PAPER, "method", where="method=IUD")


def rows_of(**groups):
    """Of each group's women, (so many stop in month 1, of so many)."""
    rows = [["method", "month", "status"]]
    for name, (stops, women) in groups.items():
        method = None if name == "blank" else name
        rows += [[method, 1, "other"]] * stops + [[method, 13, "user"]] * (women - stops)
    return rows


@pytest.mark.parametrize("women", [200, 20])
def test_two_rows_with_no_method_do_not_make_equal_groups_differ(women):
    *_, blank, gap, to_month, overall = COMPARERATES(
        rows_of(A=(4, women), B=(4, women), blank=(2, 2)), "method"
    )
    assert blank[10] == saying("compare-left-out")
    assert gap[:4] == ["difference", "A", "B", 0]
    assert to_month[8:10] == overall[8:10] == [1, pytest.approx(1)]


def test_many_groups_are_each_set_against_the_rest():
    rows = COMPARERATES(rows_of(**dict.fromkeys("ABCDE", (20, 200)), F=(80, 200)), "method")
    gaps = [row for row in rows if row[0] == "difference"]
    assert [(row[1], row[2], row[9] < 0.05) for row in gaps] == [
        (n, "(the rest)", n == "F") for n in "ABCDEF"
    ]
    assert (gaps[5][3], gaps[5][10]) == (pytest.approx(-30), "allows for 6 groups")


def test_net_rates_have_grays_test():
    gross, net = (compared("change", compare=measure)[-1] for measure in ("gross", "net"))
    assert (gross["note"], net["note"]) == ("", "Gray's test")
    assert gross["statistic"] != pytest.approx(net["statistic"])


def test_women_who_are_in_both_groups_are_compared_with_themselves():
    """40 women stop both methods, 10 only A, and 50 neither. So McNemar's chi-square is 10."""
    stops = [(True, True)] * 40 + [(True, False)] * 10 + [(False, False)] * 50
    rows = [
        [woman + 1, method, *((1, "other") if stop else (13, "user"))]
        for woman, both in enumerate(stops)
        for method, stop in zip("AB", both, strict=True)
    ]
    *_, gap, _, overall = COMPARERATES([["id", "method", "month", "status"], *rows], "method")
    assert gap[3:5] == pytest.approx([-10, 100 * (0.1 * 0.9 / 100) ** 0.5])
    assert (overall[7], overall[10]) == (pytest.approx(10), "robust score test")
