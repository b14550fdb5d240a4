"""Templates filled with made-up data in each format. Every later release must read them; never write them again.

Those of formats 2 and 3 are in a made-up language: English with its letters moved 13 places.
Only their key explains it.
"""

from datetime import date
from pathlib import Path

import pytest
from click.testing import CliRunner

from tests.said import refused
from tests.workbooks.templates.books import RECORDS_BY_HAND, tallied
from xl_usefx.cli import usefx
from xl_usefx.clinic.due import due_list
from xl_usefx.study.paper_example import PAPER_COUNTS
from xl_usefx.study.sources import examine_files, read_files

FOLDER = Path(__file__).parent
NAMES = ("tietze-lewit", "clinic", "follow-up")


@pytest.fixture(
    scope="module", params=[(version, kind) for version in (1, 2) for kind in ("xlsx", "ods", "xls")], ids=str
)
def files(request, converted):
    version, kind = request.param
    kept = {name: FOLDER / f"format_{version}" / f"{name}.xlsx" for name in NAMES}
    if kind == "xlsx":
        return kept
    return converted({name: file.read_bytes() for name, file in kept.items()}, kind)


def test_counts_are_read_with_their_later_months_and_settings(files):
    study = read_files(files["tietze-lewit"])
    assert tallied(study.counts()) == tallied(PAPER_COUNTS)
    assert (study.settings.exposure, study.settings.confidence) == ("whole", 0.9)


def test_a_register_is_read_with_its_cutoff_and_method(files):
    study = read_files(files["clinic"])
    assert tallied(study.counts()) == tallied(PAPER_COUNTS)
    assert study.settings.cutoff == date(2024, 6, 30)
    assert examine_files(files["clinic"], {}, use_chosen_method=True).filter == "method=IUD"


def test_follow_up_records_are_read(files):
    assert tallied(read_files(files["follow-up"]).counts()) == RECORDS_BY_HAND


def test_the_pages_for_pencil_are_known_and_their_example_is_not_taken_for_data():
    with refused("template-without-entries"):
        read_files(FOLDER / "format_1" / "paper.xlsx")


@pytest.fixture(
    scope="module", params=["xlsx", *(pytest.param(kind, marks=pytest.mark.slow) for kind in ("ods", "xls"))]
)
def of_format_3(request):
    kept = {name: FOLDER / "format_3" / f"{name}.xlsx" for name in ("clinic", "visits")}
    if request.param == "xlsx":
        return kept
    return request.getfixturevalue("converted")(
        {name: file.read_bytes() for name, file in kept.items()}, request.param
    )


def test_a_register_is_read_with_its_allowances(of_format_3):
    study = read_files(of_format_3["clinic"])
    assert tallied(study.counts()) == {(1, "pregnancy"): 1, (2, "user"): 1}
    assert study.settings.elsewhere == {"": 10, "dmpa": 20}


def test_a_visit_log_is_read_with_its_cover_and_no_question(of_format_3):
    study = read_files(of_format_3["visits"])
    assert (study.reading.account.read, study.reading.standing, study.reading.unused_sheets) == (8, (), ())
    assert [(line.name, line.due, line.state) for line in due_list(study, date(2024, 5, 1)).lines] == [
        ("Late", date(2024, 4, 3), "late"),  # 84 days after her injection
        ("Due", date(2024, 5, 1), "due"),
        ("Expiring", date(2024, 6, 1), "expiring"),
        ("Overdue", date(2024, 4, 3), "overdue"),
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "check",
        "rates",
        "activity",
        "report -o out.xlsx",
        "report --for clinic -o out.xlsx",
        "due -o out.xlsx",
        "share -o out.xlsx",
        "episodes -o out.csv",
    ],
)
def test_every_command_reads_a_visit_log(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = CliRunner().invoke(usefx, [*command.split(), str(FOLDER / "format_3" / "visits.xlsx")])
    assert result.exit_code == 0, result.output
