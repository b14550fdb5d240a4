"""hazards, episodes, plot and report --for study."""

import csv
import json
import re
import shlex
import shutil
import sys
from functools import partial
from io import StringIO
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.research.made_up import durations, saved, silent_register, with_column
from xl_usefx.functions import HAZARD_RATIOS

ROWS = with_column(durations(), "Clinic", lambda row: "=1+$1$" if row["Age"] % 3 else "-North")


@pytest.fixture(autouse=True)
def data(usefx):
    saved(ROWS, "data.csv")


def texts_in(svg):
    return [each.text for each in ElementTree.parse(svg).iter("{http://www.w3.org/2000/svg}text")]


def test_hazards_in_each_format(usefx):
    headings, *rows = HAZARD_RATIOS(ROWS, "Clinic; Age", "planning")
    run = partial(usefx, "hazards", "data.csv", "--factors", "Clinic; Age", "--reason", "planning")
    written = list(csv.reader(StringIO(run("--format", "csv").out)))
    assert (written[0], written[1][1], float(written[1][2])) == (headings, "'-North", rows[0][2])
    assert [each["se"] for each in json.loads(run("--format", "json").out)["ratios"]] == [
        row[7] for row in rows
    ]
    assert f"{rows[0][3]:.2f}–{rows[0][4]:.2f}" in run().out
    assert f"{rows[0][2]:.2f}".replace(".", ",") in run("--language", "fr").out


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_episodes_give_the_same_rates(usefx, name):
    assert usefx("episodes", "data.csv", "-o", name).code == 0
    before, after = (
        usefx("rates", file, "--by", "method", "--format", "csv").out for file in ("data.csv", name)
    )
    assert after == before
    assert Path("out-dictionary.csv").exists() == (name == "out.csv")


@pytest.mark.parametrize(
    "arguments",
    [
        ("episodes", "-o", "data.csv"),
        ("episodes", "-o", "out.dta"),
        ("plot", "-o", "out.jpg"),
        ("plot", "-o", "out.png", "--factors", "Age", "--by", "method"),
    ],
)
def test_a_wrong_call_writes_nothing(usefx, arguments):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert usefx(*arguments, "data.csv").code == 2
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_without_matplotlib_it_says_how_to_get_it(usefx, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    run = usefx("plot", "data.csv", "-o", "out.png")
    assert (run.code, "pip install matplotlib" in run.err) == (1, True)
    assert usefx("report", "data.csv", "--for", "study", "--factors", "Age", "-o", "out.xlsx").code == 0


@pytest.mark.slow
def test_curves_have_their_numbers_at_risk_and_a_columns_width(usefx):
    assert usefx("plot", "data.csv", "--by", "Clinic", "--at", "6,12", "-o", "out.svg").code == 0
    texts = texts_in("out.svg")
    at_risk = [str(sum(row[3] >= month for row in ROWS[1:] if row[5] == "=1+$1$")) for month in (1, 6, 12)]
    assert " ".join([*at_risk, "=1+$1$"]) in " ".join(texts)
    assert float(ElementTree.parse("out.svg").getroot().get("width")[:-2]) == pytest.approx(85 / 25.4 * 72)
    for name, start in (("out.png", b"\x89PNG"), ("out.pdf", b"%PDF")):
        for _ in range(2):  # the same figure replaces itself
            usefx("plot", "data.csv", "--by", "method", "--reason", "planning", "-o", name)
        assert Path(name).read_bytes().startswith(start)
    assert not list(Path().glob("*kept*"))


@pytest.mark.slow
def test_a_forest_plot_and_the_likely_figures(usefx):
    rows = silent_register()
    saved(rows, "silent.csv")
    headings, row = HAZARD_RATIOS(rows, "Method")
    for flags, first in (((), headings.index("ratio")), (("--likely",), headings.index("likely"))):
        assert usefx("plot", "silent.csv", "--factors", "Method", "-o", f"{first}.svg", *flags).code == 0
        assert "{:.2f} ({:.2f}–{:.2f})".format(*row[first : first + 3]) in texts_in(f"{first}.svg")
    assert "--likely" in usefx("plot", "silent.csv", "--by", "Method", "-o", "recorded.svg").err
    run = usefx("plot", "silent.csv", "--by", "Method", "--likely", "-o", "likely.svg")
    assert (run.code, "--likely" in run.err) == (0, False)


@pytest.mark.slow
def test_too_few_women_or_too_many_curves_are_refused(usefx):
    saved(with_column(durations(), "Ward", lambda row: "abcdefghij"[row["Age"] % 10]), "wards.csv")
    assert [
        usefx("plot", *more, "-o", "out.svg").code
        for more in (["register.csv"], ["wards.csv", "--by", "Ward"])
    ] == [1, 1]
    assert not Path("out.svg").exists()


@pytest.mark.slow
def test_the_manuals_way_from_the_dhs_calendar_to_a_paper(usefx, real):
    page = (Path(__file__).parents[2] / "docs" / "study.md").read_text(encoding="utf-8")
    settings, commands = re.findall(r"```text\n(.*?)```", page, re.DOTALL)
    Path("study.txt").write_text(settings)
    shutil.copy(real / "dhs-model-calendar.csv", "survey.csv")
    for line in commands.splitlines():
        assert usefx(*shlex.split(line)[1:]).code == 0, line
