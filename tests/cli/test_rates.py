import csv
import json
from pathlib import Path

import pytest


def lines(text):
    return list(csv.DictReader(text.splitlines()))


def test_the_who_trial(usefx, real):
    run = usefx("rates", real / "who-iud-trial.csv", "--by", "Device", "--at", "12,24,36", "--format", "csv")
    ours = {tuple(line.values())[:4]: line for line in lines(run.out)}
    expected = lines((real / "who-iud-trial-expected.csv").read_text())
    assert (run.code, len(ours)) == (0, len(expected))
    for line in expected:
        for name in ("rate", "se"):
            assert float(ours[tuple(line.values())[:4]][name]) == pytest.approx(float(line[name]), abs=6e-7)
    for said in (
        "918 rows read = 871 counted + 47 set aside",
        "row 60",
        "(withheld)",
        "rows 242, 258, 278, 375",
        "1996-11-15",
    ):
        assert said in run.err


def test_csv(usefx):
    rows = lines(usefx("rates", "register.csv", "--by", "clinic", "--at", "3,40", "--format", "csv").out)
    assert list(dict.fromkeys(row["group"] for row in rows)) == ["all", "'=1+1", "Süd"]
    assert [rows[0][name] for name in ("measure", "reason", "rate", "entering", "events")] == [
        "continuation",
        "",
        "50.0",
        "3",
        "2",
    ]
    assert {row["rate"] + row["se"] + row["upper"] for row in rows if row["month"] == "40"} == {""}


def test_json(usefx):
    document = json.loads(usefx("rates", "register.csv", "--at", "3,40", "--format", "json").out)
    assert (document["cutoff"], document["rows"]["counted"]) == ("2021-06-30", 4)
    assert (document["rates"][0]["rate"], document["rates"][-1]["rate"]) == (50, None)


def test_the_table(usefx):
    out = usefx("rates", "register.csv", "--at", "3,40", "--where", "clinic=sud").out
    assert "month 3: 1 woman entered the month. Below 100, rates are unstable." in out
    assert "month 40: no rate" in out
    assert ["Change", "of", "method", "50.0"] in [line.split()[:4] for line in out.splitlines()]


def test_flags_override_set_which_overrides_the_file(usefx):
    Path("settings.txt").write_text("cutoff = 2020-05-01\n")
    for more, cutoff in (
        ([], "05-01"),
        (["--set", "cutoff=2020-05-02"], "05-02"),
        (["--set", "cutoff=2020-05-02", "--cutoff", "2020-05-03"], "05-03"),
    ):
        assert (
            f"Cutoff: 2020-{cutoff}"
            in usefx("rates", "register.csv", "--settings", "settings.txt", *more).err
        )


def test_a_problem_is_a_warning_unless_strict(usefx):
    with Path("register.csv").open("a") as file:
        file.write("5,\x1b[2J,2020-01-01,2020-02-01,#REF!,\n")
    run = usefx("rates", "register.csv", "--by", "clinic")
    assert (run.code, "\x1b" in run.out + run.err) == (0, False)
    assert 'row 6, column "stop": the cell holds an error' in run.err
    assert usefx("rates", "register.csv", "--strict", "yes")[:2] == (1, "")


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["missing.csv"], 1, "missing.csv"),
        (["register.csv", "--by", "district"], 1, "no column"),
        (["register.csv", "--by", "id"], 1, "a different value"),
        (["register.csv", "--where", "clinic=sud; id=1"], 1, "No woman"),
        (["register.csv", "--cutoff", "2001-01-01"], 1, "No row can be counted"),
        (["register.csv", "--at", "1000000000"], 2, "1 to 1,200"),
        (["register.csv", "--at", "six"], 2, "6,12,24"),
        (["register.csv", "--exposure", "full"], 2, "half or whole"),
        (["register.csv", "--set", "cutof=1"], 2, "Did you mean"),
        ([], 2, "FILE"),
    ],
)
def test_wrong_input(usefx, arguments, code, message):
    run = usefx("rates", *arguments)
    assert (run.code, run.out) == (code, "")
    assert message in run.err


def test_its_own_output_is_not_taken_for_data(usefx, tmp_path):
    (tmp_path / "rates.csv").write_text(usefx("rates", "register.csv", "--format", "csv").out)
    assert "rates.csv: This is a table of rates" in usefx("rates", "rates.csv").err


def test_a_rate_is_unstable_for_an_earlier_month_with_few_women(usefx, tmp_path):
    (tmp_path / "late.csv").write_text("month,status,entry,women\n13,user,0,30\n13,user,6,150\n")
    out = " ".join(usefx("rates", tmp_path / "late.csv", "--at", "12").out.split())
    assert "180 women entered the month. Only 30 entered an earlier month. Below 100" in out
