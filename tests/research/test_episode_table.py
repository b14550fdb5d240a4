import re
import shutil
import subprocess
from datetime import date
from pathlib import Path

import pytest

from tests.research.made_up import CUTOFF, durations, saved, silent_register, with_column
from xl_usefx import UsefxError, read_files, read_rows
from xl_usefx.functions import NETRATE
from xl_usefx.functions.samples import SAMPLES
from xl_usefx.research.episode_table import episode_table
from xl_usefx.research.hazards import hazard_ratios
from xl_usefx.workbooks.research.episodes import episodes_bytes

HERE = Path(__file__).parent


def survey():
    rows = durations(
        id=lambda rng, n: range(n),
        sampling_weight=lambda rng, n: rng.uniform(0.3, 3, n),
        cluster=lambda rng, n: rng.integers(1, 150, n),
    )
    rows = with_column(rows, "stratum", lambda row: 10 + row["cluster"] % 12)
    return with_column(rows, "entry", lambda row: row["month"] // 3 * (row["Age"] % 4 == 0))


def without_days(ids):
    rows = [["id", "Start", "Stop", "Reason", "Last seen"]]
    for n in range(60):
        start, end = f"{2020 + n // 30}-{1 + n % 5:02}", f"{2020 + n // 30}-{7 + n % 6:02}"
        rows.append([1 + n % ids, start, end if n % 3 else None, "side effects" if n % 3 else None, end])
    return rows


def log():
    visits = ((n, date(2023, 1 + n % 3 + 3 * k, 5)) for n in range(1, 40) for k in range(1 + n % 4))
    return [["id", "visit date", "method"], *([n, day, "DMPA"] for n, day in visits)]


def awkward():
    rows = [[*row[:4], "Moved house" if row[4] == "planning" else row[4]] for row in durations()]
    for heading in ("Weight", "Stop date", "N", "Start_year"):
        rows = with_column(rows, heading, lambda row: 40 + row["Age"])
    return rows


STUDIES = {
    "register": lambda: read_rows(silent_register(), cutoff=CUTOFF, confidence=0.9),
    "switches": lambda: read_rows(SAMPLES["Switches"].rows()),
    "survey": lambda: read_rows(survey(), exposure="whole"),
    "part of a survey": lambda: read_rows(survey()).where("method=Implant; Area=urban"),
    "part of a weighted sample": lambda: read_rows(
        survey(), "column.cluster=none; column.stratum=none"
    ).where("method=IUD"),
    "repeats": lambda: read_rows(durations(women=lambda rng, n: rng.integers(1, 5, n))),
    "counts": lambda: read_rows(SAMPLES["Cycles"].rows()),
    "no days": lambda: read_rows(without_days(60)),
    "no days, and two episodes each": lambda: read_rows(without_days(30)),
    "log": lambda: read_rows(log(), strict=False),
    "own reason and awkward headings": lambda: read_rows(
        awkward(),
        "reason.Moved house=own; kind=durations; column.weight=none; column.women=none; ignore.Stop date=yes",
    ),
}


def all_rates(study):
    table = study.life_table()
    switched = ["switched"] * (study.episodes.links.switched is not None)
    reasons = [*table.counts.reasons, *switched]
    curves = [table.continuation(), *map(table.net, reasons), *map(table.gross, reasons)]
    return [value for c in curves for part in (c.rate, c.se, c.lower, c.upper, c.entering) for value in part]


@pytest.mark.parametrize("name", STUDIES)
def test_it_reads_back_to_the_same_rates_and_limits(name, tmp_path):
    study = STUDIES[name]()
    again = read_files(saved(episode_table(study).rows, tmp_path / "episodes.csv"))
    assert again.reading.problems == ()
    assert all_rates(again) == pytest.approx(all_rates(study), abs=1e-9)
    assert again.episode_count == pytest.approx(study.episode_count)


def test_the_dhs_calendar_reads_back_from_a_workbook(real, tmp_path):
    study = read_files(real / "dhs-model-calendar.csv")
    (tmp_path / "episodes.xlsx").write_bytes(episodes_bytes(episode_table(study)))
    assert all_rates(read_files(tmp_path / "episodes.xlsx")) == pytest.approx(all_rates(study), abs=1e-9)


def test_it_reads_back_to_the_same_hazard_ratios():
    study = read_rows(survey())
    ours, again = (
        hazard_ratios(each, "method; Age") for each in (study, read_rows(episode_table(study).rows))
    )
    assert again.terms[0].wald.chi_square == pytest.approx(ours.terms[0].wald.chi_square)


def test_a_log_with_no_reasons_still_gives_no_pregnancy_rate():
    with pytest.raises(UsefxError) as raised:
        NETRATE(episode_table(STUDIES["log"]()).rows, "pregnancy", 3)
    assert raised.value.message.code == "log-without-reasons"


def test_nothing_that_could_tell_who_she_is():
    rows = silent_register()
    number = lambda row: int(row["Client no"][5:])  # noqa: E731
    for heading, value_of in {
        "Mama": lambda row: f"Madeup{number(row) % 90}",
        "Other": lambda row: 254_700_000_000 + number(row) % 7,
        "Ref": lambda row: 5000 + number(row),
        "Story": lambda row: f"Zebedee said {number(row)}" if number(row) % 4 else "fine",
        "Born": lambda row: date(1990 + number(row) % 9, 3, 17),
        "Job": lambda row: "wife of Zebedee" if number(row) == 7 else "farmer",
    }.items():
        rows = with_column(rows, heading, value_of)
    table = episode_table(read_rows(rows, cutoff=CUTOFF, strict=False))
    assert table.rows[0] == [
        *(
            "woman",
            "method",
            "entry",
            "month",
            "status",
            "out_of_sight",
            "start_year",
            "Age",
            "Born",
            "Job",
            "xl_usefx",
        )
    ]
    assert [row[0] for row in table.dictionary[1:]] == table.rows[0]
    assert not re.search(r"Madeup|Zebedee|CARD|\d{5}|-03-", str([table.rows, table.dictionary, table.notes]))
    assert [row[0] for row in table.rows[1:]] == list(range(1, 501))
    assert [row[1] for row in table.rows[1:]] != [row[3] for row in rows[1:]]  # not in the register's order


def test_format_1_still_opens():
    """By hand, with whole months: 1 of 4 stops in month 1, and 1 of 3 in month 2."""
    study = read_files(HERE / "episodes-format-1.csv")
    assert study.life_table().continuation().rate[:2].tolist() == pytest.approx([3 / 4, 1 / 2])
    assert study.life_table().net("Moved house").at(2).rate == pytest.approx(1 / 4)
    assert study.sample.design.clusters.tolist() == [3, 4]
    assert read_files(HERE / "episodes-format-1.csv", exposure="half").settings.exposure == "half"


def test_it_reads_back_as_other_programs_save_it():
    study = read_rows(survey(), exposure="whole").where("method=IUD")
    headings, *rows = episode_table(study).rows
    rows = [[f"{cell}.0" if isinstance(cell, int) else cell for cell in row] for row in reversed(rows)]
    again = read_rows([["Our study"], [heading.upper() for heading in headings], *rows])
    assert all_rates(again) == pytest.approx(all_rates(study), abs=1e-9)


@pytest.mark.parametrize(("stamp", "code"), [("episodes 2", "episodes-newer"), ("", "episodes-no-stamp")])
def test_a_later_format_or_a_lost_stamp_is_refused(stamp, code, tmp_path):
    changed = re.sub("episodes 1.*", stamp, (HERE / "episodes-format-1.csv").read_text())
    (tmp_path / "changed.csv").write_text(changed)
    with pytest.raises(UsefxError) as raised:
        read_files(tmp_path / "changed.csv")
    assert raised.value.message.code == code


@pytest.mark.slow
def test_the_manuals_r_gives_our_rates_and_ratios(tmp_path):
    rscript = shutil.which("Rscript") or pytest.skip("R is not installed")
    (script,) = re.findall(
        r"```r\n(.*?)```", (HERE.parents[1] / "docs" / "study.md").read_text("utf-8"), re.S
    )
    study = read_rows(survey(), exposure="whole", **{"reference.method": "Implant"})
    saved(episode_table(study).rows, tmp_path / "episodes.csv")
    script += '\ncat("\\n", sprintf("%.12f", c(year$pstate[1, ], coef(model), sqrt(diag(vcov(model))))))\n'
    said = subprocess.check_output([rscript, "-"], input=script, cwd=tmp_path, text=True)
    table, (term,) = study.life_table(), hazard_ratios(study, "method").terms
    ours = [
        curve.at(12).rate
        for curve in (table.continuation(), table.net("planning"), table.net("side_effects"))
    ]
    ours += [each.coef for each in term.ratios] + [each.se for each in term.ratios]
    assert list(map(float, said.splitlines()[-1].split())) == pytest.approx(ours, rel=1e-6)
