"""One made-up cohort after another, each written with a few habits of clerks: how many are read rightly?

`python -m benchmarks.habits 200` lists each of the first 200 that is not.
"""

import csv
import sys
from collections import Counter
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple

import openpyxl
from openpyxl.comments import Comment
from openpyxl.styles import Font

from benchmarks.clerks import CUTOFF, HABITS, Book, cohort
from xl_usefx import UsefxError, read_files

RIGHT, ASKS, WRONG = "right", "asks", "wrong"
_COMBINATIONS, _LEAST_RIGHT = 1_000, 0.75
_POINT = 1  # the reader need not ask about less


class Trial(NamedTuple):
    kind: str
    habits: list[str]
    outcome: str
    detail: str


def written(seed: int, folder: Path) -> tuple[Book, list[str], Path]:
    """The seeds take the habits in turn, and each adds up to two more by chance."""
    chance, names = Random(seed), list(HABITS)
    chosen = [names[seed % len(names)]]
    kind, wanted = chance.choice(HABITS[chosen[0]].kinds), chance.choice([1, 2, 2, 3, 3])
    for name in chance.sample(names, len(names)):
        free = all(name != other and HABITS[name].uses.isdisjoint(HABITS[other].uses) for other in chosen)
        if len(chosen) < wanted and free and kind in HABITS[name].kinds:
            chosen.append(name)
    chosen.sort(key=names.index)
    book = cohort(kind, chance)
    for name in chosen:
        HABITS[name].apply(book)
    as_workbook = book.workbook or len(book.sheets) > 1 or chance.random() < 0.2
    return book, chosen, _workbook(book, folder) if as_workbook else _text(book, folder)


def _text(book: Book, folder: Path) -> Path:
    with (folder / "clinic.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter=book.chance.choice(",;\t")).writerows(book.pages()[0].cells)
    return folder / "clinic.csv"


def _workbook(book: Book, folder: Path) -> Path:
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.worksheets[0])
    for sheet in book.pages():
        page = workbook.create_sheet(sheet.name)
        page.sheet_state = "hidden" if sheet.hidden else "visible"
        for cells in sheet.cells:
            page.append(cells)
        for row, entry in enumerate(sheet.entries, 2):
            for cell in page[row] if entry.get("_struck") else ():
                cell.font = Font(strike=True)
            if "_note" in entry:
                page.cell(row, 1).comment = Comment(entry["_note"], "Nurse")
    workbook.active = len(book.sheets) - 1
    workbook.save(folder / "clinic.xlsx")
    return folder / "clinic.xlsx"


def trial(seed: int) -> Trial:
    """A figure that is wrong is wrong in silence, even with a warning beside it."""
    with TemporaryDirectory() as folder:
        book, habits, path = written(seed, Path(folder))
        try:
            figure = 100 * read_files(path, cutoff=CUTOFF).life_table().continuation().at(12).rate
        except UsefxError as question:
            return Trial(book.kind, habits, ASKS, str(question))
    outcome = RIGHT if abs(figure - book.right) < _POINT else WRONG
    return Trial(book.kind, habits, outcome, f"{figure:.1f} for {book.right:.1f}")


def measure() -> list[tuple[str, str, str, bool]]:
    outcomes = Counter(trial(seed).outcome for seed in range(_COMBINATIONS))
    work = f"{_COMBINATIONS:,} made-up files, each with 1 to 3 of {len(HABITS)} habits of clerks"
    return [
        (
            f"{work}: read rightly with no setting but the cutoff",
            f"at least {_LEAST_RIGHT:.0%}",
            f"{outcomes[RIGHT] / _COMBINATIONS:.1%}; {outcomes[ASKS] / _COMBINATIONS:.1%} ask",
            outcomes[RIGHT] >= _LEAST_RIGHT * _COMBINATIONS,
        ),
        ("the same files: wrong with no question", "none", str(outcomes[WRONG]), not outcomes[WRONG]),
    ]


if __name__ == "__main__":
    for number in range(int(sys.argv[1])):
        if (each := trial(number)).outcome != RIGHT:
            print(
                number,
                each.outcome,
                each.kind,
                " + ".join(each.habits),
                "|",
                each.detail[:200].replace("\n", " "),
            )
