"""Redraw the manual's pictures from real workbooks of made-up data. It needs LibreOffice and poppler.

`python docs/pictures.py` draws the English ones. `python docs/pictures.py fr` draws those of the French page for staff.
"""

import argparse
import re
import subprocess
import sys
from pathlib import Path
from statistics import quantiles
from tempfile import TemporaryDirectory

from xl_usefx import after_calls, read_files, read_rows
from xl_usefx.languages.catalogues import ENGLISH, LANGUAGES
from xl_usefx.messages import speaking
from xl_usefx.reading.grid.cells import grid_of
from xl_usefx.study.calls.example import made_up_answers
from xl_usefx.study.calls.listing import call_list
from xl_usefx.study.paper_example import PAPER_COUNTS, made_up_register
from xl_usefx.study.questions import questions_about
from xl_usefx.workbooks.calls import workbook_of
from xl_usefx.workbooks.demo import write_demo
from xl_usefx.workbooks.district.book import district_report_bytes
from xl_usefx.workbooks.questions import questions_bytes
from xl_usefx.workbooks.report.book import report_bytes
from xl_usefx.workbooks.saving import pdf_bytes
from xl_usefx.workbooks.templates.names import template_bytes

PICTURES = Path(__file__).parent / "pictures"
_DOTS_A_POINT = 1.25
_MARGIN, _TOP, _BELOW_TEXT = 16, 26, 5  # points


def draw(name: str, workbook: bytes, lowest: int, title: str = "") -> None:
    """The top of the first page that has this title, down to the last line of text above `lowest` points."""
    pdf = pdf_bytes(workbook)
    pages = _run(pdf, "pdftotext - -").decode().split("\f")
    page = next(number for number, text in enumerate(pages, 1) if text.startswith(title))
    boxes = _run(pdf, f"pdftotext -bbox -f {page} -l {page} - -").decode()
    width = float(re.findall(r'<page width="(.*?)"', boxes)[0])
    words = [(float(top), float(foot)) for top, foot in re.findall(r'yMin="(.*?)".*?yMax="(.*?)"', boxes)]
    tallest = 1.1 * quantiles(foot - top for top, foot in words)[-1]  # a picture does not end with a heading
    bottom = max(foot for top, foot in words if foot < lowest and foot - top < tallest) + _BELOW_TEXT
    crop = {"r": 72, "x": _MARGIN, "y": _TOP, "W": width - 2 * _MARGIN, "H": bottom - _TOP}
    flags = " ".join(f"-{flag} {round(points * _DOTS_A_POINT)}" for flag, points in crop.items())
    picture = _run(pdf, f"pdftocairo -png -singlefile -antialias gray -f {page} {flags} - -")
    (PICTURES / f"{name}.png").write_bytes(picture)


def _run(pdf: bytes, command: str) -> bytes:
    return subprocess.run(command.split(), input=pdf, capture_output=True, check=True).stdout


def draw_for_staff(demo: Path, language: str) -> None:
    ending = "" if language == ENGLISH else f"-{language}"
    clinic = read_files(demo / "register.xlsx", language=language)
    calls = call_list(clinic, 100)
    draw(f"summary{ending}", (demo / "report.xlsx").read_bytes(), 780)
    draw(f"call-list{ending}", workbook_of(calls), 330)
    draw(f"after-calls{ending}", report_bytes(after_calls(clinic, made_up_answers(calls))), 210)


def draw_the_rest() -> None:
    draw("template-results", template_bytes("tietze-lewit", fill=PAPER_COUNTS), 409, "Cumulative rates")
    rows = made_up_register()
    rows[2][6], rows[5][5], rows[9][3] = "pregnent", None, "31/04/2023"
    draw("problems", report_bytes(read_rows(rows, strict=False)), 285, "The data")
    draw("questions", questions_bytes(questions_about([[grid_of(rows[:40])]], {}, True)), 416, "How should")


def draw_for_district_and_study(demo: Path) -> None:
    sys.path.insert(0, str(PICTURES.parents[1]))
    from benchmarks.districts import CUTOFF, REGISTER, made_up_clinic

    names = ("Palm", "Acacia", "Baobab", "Cedar", "Fig", "Mango", "Neem", "Teak")
    clinics = (made_up_clinic([1, 8, n], name, risk=1 if n else 1.8)[1:] for n, name in enumerate(names))
    district = read_rows([REGISTER, *(row for rows in clinics for row in rows)], cutoff=CUTOFF, strict=False)
    draw("district", district_report_bytes(district), 500)
    command = ["plot", str(demo / "register.xlsx"), "--by", "Method", "-o", str(demo / "curves.pdf")]
    subprocess.run([sys.executable, "-m", "xl_usefx", *command], check=True)
    picture = _run((demo / "curves.pdf").read_bytes(), "pdftocairo -png -singlefile -r 100 - -")
    (PICTURES / "curves.png").write_bytes(picture)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("language", nargs="?", choices=list(LANGUAGES), default=ENGLISH)
    language = parser.parse_args().language
    with TemporaryDirectory() as folder, speaking(language):
        write_demo(Path(folder))
        draw_for_staff(Path(folder), language)
        if language == ENGLISH:
            draw_the_rest()
            draw_for_district_and_study(Path(folder))


if __name__ == "__main__":
    main()
