import re
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from xl_usefx.cli import usefx

COUNTS = Path(__file__).parents[1] / "published" / "tietze-lewit-III-1-counts.csv"


def run(*arguments):
    return CliRunner().invoke(usefx, [str(argument) for argument in arguments], catch_exceptions=False)


def test_help_lists_the_names_and_loads_no_numpy():
    code = (
        "import sys; from xl_usefx.cli import usefx; usefx(['template', '--help'], standalone_mode=False); "
    )
    code += "print({'numpy', 'openpyxl'} & set(sys.modules))"
    shown = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert all(f"  {name} " in shown for name in ("tietze-lewit", "clinic", "paper", "follow-up"))
    assert shown.endswith("set()\n")


def test_rates_reads_a_filled_template_as_it_reads_the_data(tmp_path):
    filled = tmp_path / "filled.xlsx"
    result = run(
        "template", "tietze-lewit", "-o", filled, "--fill", COUNTS, "--length", 6, "--exposure", "whole"
    )
    assert (result.exit_code, result.stdout) == (0, f"Wrote {filled}.\n")
    asked = ("--at", "1,12,15,16", "--format", "csv")
    assert run("rates", filled, *asked).stdout == run("rates", COUNTS, "--exposure", "whole", *asked).stdout


@pytest.mark.usefixtures("soffice")
@pytest.mark.parametrize(("page", "width"), [("a4", 595), ("letter", 612)])
def test_the_pages_for_pencil_print_one_to_a_sheet(tmp_path, page, width):
    assert run("template", "paper", "-o", tmp_path / "paper.xlsx", "--pdf", "--page", page).exit_code == 0
    sides = re.findall(
        rb"/Type/Page/.*?/MediaBox\[0 0 ([\d.]+) ([\d.]+)", (tmp_path / "paper.pdf").read_bytes()
    )
    assert [round(min(map(float, pair))) for pair in sides] == [width] * 16


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["register", "-o", "a.xlsx"], "tietze-lewit"),
        (["clinic", "-o", "a.xls"], "must end in .xlsx"),
        (["clinic", "-o", "a.xlsx", "--length", "0"], "--length"),
        (["clinic", "-o", "a.xlsx", "--cutoff", "2024-06-30"], "Give --fill"),
        (["paper", "-o", "a.xlsx", "--fill", "mine.xlsx"], "cannot be filled"),
        (["clinic", "-o", "mine.xlsx", "--fill", "mine.xlsx"], "cannot be replaced"),
    ],
)
def test_a_wrong_call_writes_nothing(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    Path("mine.xlsx").write_text("mine")
    result = run("template", *arguments)
    assert result.exit_code == 2
    assert message in result.stderr
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]
