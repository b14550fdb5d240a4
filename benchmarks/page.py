"""The page in Chromium, against `usefx report` on the same made-up register."""

import shutil
import subprocess
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from playwright.sync_api import Page, sync_playwright

from install.build_page import build
from xl_usefx.study.likely import likely_of
from xl_usefx.study.likely_words import answer
from xl_usefx.study.sources import read_files
from xl_usefx.workbooks.demo import write_demo

_RUNS = 3


def measure() -> list[tuple[str, str, str, bool]]:
    with TemporaryDirectory() as name:
        folder = Path(name)
        write_demo(folder)
        (folder / "usefx.html").write_bytes(build())
        runs = [(_report(folder), *_page(folder)) for _ in range(_RUNS)]
    report, opening, changing = map(median, zip(*runs, strict=True))

    def against(seconds: float) -> str:
        return f"{seconds / report:.1f} times ({seconds:.1f} s against {report:.1f} s)"

    return [
        (
            "the page, from opening its file to the demo's answer, against `usefx report`",
            "at most 6 times",
            against(opening),
            opening <= 6 * report,
        ),
        ("the page, a column's drop-down changed", "under 1 time", against(changing), changing < report),
    ]


def _report(folder: Path) -> float:
    (folder / "report.xlsx").unlink(missing_ok=True)
    command = [sys.executable, "-m", "xl_usefx", "report", str(folder / "register.xlsx"), "--by", "Method"]
    start = perf_counter()
    subprocess.run([*command, "-o", str(folder / "report.xlsx")], check=True, capture_output=True)
    return perf_counter() - start


def _page(folder: Path) -> tuple[float, float]:
    """Each run has a new browser, which has compiled nothing yet. Starting the browser is not timed."""
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page(locale="en")
        start = perf_counter()
        page.goto((folder / "usefx.html").as_uri(), wait_until="commit")
        page.click("#demo")
        first, opening = _sentence(page), perf_counter() - start
        start = perf_counter()
        page.get_by_role("combobox", name="Method", exact=True).select_option("none")
        second, changing = _sentence(page), perf_counter() - start
    register = folder / "register.xlsx"
    assert first == answer(likely_of(read_files(register)))
    assert first != second == answer(likely_of(read_files(register, "part.Method=none")))
    return opening, changing


def _sentence(page: Page) -> str:
    page.wait_for_function("() => document.querySelector('#page[data-work=none] #sentence')", timeout=300_000)
    return page.inner_text("#sentence")
