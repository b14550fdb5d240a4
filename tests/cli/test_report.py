import errno
import os
import subprocess
from pathlib import Path

import pytest

from xl_usefx import read_files
from xl_usefx.study.paper_example import PAPER_COUNTS


@pytest.mark.slow
def test_the_demo(usefx):
    assert usefx("demo").code == usefx("demo").code == 0
    for name in ("register.xlsx", "tables.xlsx"):
        counts = read_files(Path("usefx-demo", name)).counts()
        for status in PAPER_COUNTS.statuses:
            assert counts.with_status([status]).tolist() == PAPER_COUNTS.with_status([status]).tolist()


def test_the_output_cannot_be_an_input(usefx):
    Path("register.xlsx").hardlink_to("register.csv")
    run = usefx("report", "register.csv", "-o", "register.xlsx")
    assert (run.code, "is one of the files that are read" in run.err) == (2, True)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        ("fsync", KeyboardInterrupt(), "Aborted"),
        ("fsync", OSError(errno.ENOSPC, "No space left"), "The disk is full"),
        ("replace", PermissionError(errno.EACCES, "Access is denied"), "open in Excel"),
    ],
)
def test_a_failed_run_leaves_the_earlier_report_whole(usefx, monkeypatch, call, error, message):
    def fail(*_):
        raise error

    Path("report.xlsx").write_bytes(b"earlier")
    monkeypatch.setattr(os, call, fail)
    run = usefx("report", "register.csv", "-o", "report.xlsx")
    assert (run.code, message in run.err) == (1, True)
    assert Path("report.xlsx").read_bytes() == b"earlier"
    assert sorted(path.name for path in Path().iterdir()) == ["register.csv", "report.xlsx"]


@pytest.mark.parametrize(
    ("output", "message"), [("nowhere/r.xlsx", "does not exist"), ("r.csv", "end in .xlsx")]
)
def test_a_wrong_output(usefx, output, message):
    assert message in usefx("report", "register.csv", "-o", output).err


def test_a_pdf_without_libreoffice(usefx, monkeypatch):
    monkeypatch.setattr("xl_usefx.workbooks.saving.find_soffice", lambda: None)
    run = usefx("report", "register.csv", "-o", "report.xlsx", "--pdf")
    assert (run.code, "Save As, PDF" in run.err, Path("report.xlsx").exists()) == (1, True, True)


@pytest.mark.usefixtures("soffice")
def test_the_who_trial_prints_with_no_empty_page_and_no_hashes(usefx, real):
    assert usefx("report", real / "who-iud-trial.csv", "--by", "Device", "-o", "who.xlsx", "--pdf").code == 0
    text = subprocess.run(["pdftotext", "who.pdf", "-"], capture_output=True, text=True, check=True).stdout
    pages = text.split("\f")[:-1]
    assert "Of 100 women who started, between 75 and 88 were still using after a year." in pages[0]
    assert "###" not in text
    assert min(len(page.split()) for page in pages) > 40
