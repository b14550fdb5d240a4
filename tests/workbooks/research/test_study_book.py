from io import BytesIO

import pytest
from openpyxl import load_workbook

from tests.research.made_up import CUTOFF, durations, silent_register, with_column
from xl_usefx import read_rows
from xl_usefx.research.hazards import hazard_ratios
from xl_usefx.research.methods import methods_of
from xl_usefx.study.likely import likely_of
from xl_usefx.version import VERSION
from xl_usefx.workbooks.research.book import study_report_bytes


def sheets(study, *arguments):
    book = load_workbook(BytesIO(study_report_bytes(study, *arguments)))
    return {
        sheet.title: [[v for v in row if v is not None] for row in sheet.values if any(row)] for sheet in book
    }


def line(rows, name):
    return next(row[1:] for row in rows if row[0] == name)


def test_the_tables_hold_the_studys_figures():
    rows = durations()
    study = read_rows([*rows, ["Pill", 20, "rural", None, "user"]], strict=False).where("Area=rural")
    book = sheets(study, "method", [6], "method; Age")
    assert list(book) == ["Flow", "Women", "Continuation", "Rates", "Hazard ratios", "Methods", "Data"]
    rural = [row for row in rows if row[2] == "rural"]
    assert [row[1] for row in book["Flow"][2:9]] == [401, 0, 1, 400, 400, 400 - len(rural), len(rural)]
    pills = [row for row in rural if row[0] == "Pill"]
    assert line(book["Women"], "Pill")[:2] == [len(pills), pytest.approx(100 * len(pills) / len(rural))]
    using = study.where("method=Pill").life_table().continuation().at(6)
    counts = [sum(row[3] >= 6 for row in pills), sum(row[3] <= 6 and row[4] != "user" for row in pills)]
    assert line(book["Continuation"], "Pill") == pytest.approx(
        [*counts, 100 * using.rate, 100 * using.lower, 100 * using.upper]
    )
    net, gross = (study.life_table().curve(measure, "planning").at(6) for measure in ("net", "gross"))
    assert line(book["Rates"], "Planning pregnancy")[1::3] == pytest.approx(
        [100 * net.rate, 100 * gross.rate]
    )
    iud = hazard_ratios(study, "method; Age").terms[0].ratios[1]
    assert line(book["Hazard ratios"], "IUD")[:5] == pytest.approx(
        [iud.episodes, iud.stops, iud.ratio, iud.lower, iud.upper]
    )
    assert VERSION in book["Methods"][2][0]


def test_with_many_out_of_sight_both_counts_are_given_and_no_name():
    rows = with_column(
        silent_register(),
        "Helper",
        lambda row: "Zebedee" if row["Client no"] in ("CARD-1", "CARD-2", "CARD-3", "CARD-7") else "nurse",
    )
    for row in rows[2:4]:
        row[-3:-1] = row[-4], "side effects"
    study = read_rows(rows, cutoff=CUTOFF)
    book = sheets(study, "Method", [12], "Method; Helper")
    assert line(book["Continuation"], "DMPA")[5] == pytest.approx(
        100 * likely_of(study.where("method=DMPA")).figure
    )
    assert sum(row[0] == "Method" for row in book["Hazard ratios"]) == 2
    assert not any(word in str(book) for word in ("Zebedee", "Madeup", "CARD", "700000"))


def test_the_methods_say_what_was_done():
    def told(study, factors=None):
        methods = methods_of(study, 12, factors and hazard_ratios(study, factors))
        return {getattr(each, "code", "") for each in methods.sentences}, [
            each.split()[0] for each in methods.references
        ]

    codes, authors = told(read_rows(durations()))
    assert {"methods-half", "methods-greenwood"} <= codes
    assert not codes & {"methods-cox", "methods-cutoff", "methods-late-entry"}
    assert authors == ["Tietze", "Greenwood"]
    survey = durations(cluster=lambda rng, n: rng.integers(1, 50, n))
    codes, authors = told(read_rows(survey, exposure="whole", strata="Area"), "method")
    assert {
        "methods-whole",
        "methods-linearised",
        "hazards-strata",
        "hazards-by-cluster",
        "hazards-check-split",
    } <= codes
    assert authors == ["Tietze", "Binder", "Cox", "Efron", "Lin"]


def test_the_methods_follow_the_plan():
    rows = [["Start", "Stop", "Reason"], ["25/01/2020", "03/04/2020", "Gone"], ["02/02/2020", None, None]]
    study = read_rows(rows, "reason.Gone=no_need; cutoff=2021-01-01")
    told = {getattr(each, "code", ""): each for each in methods_of(study, 12, None).sentences}
    assert told["methods-stated"].facts["rules"] == "reason.Gone=no_need"
    assert told["methods-inferred"].facts["rules"] == "dates=dmy"
