"""The file that a clinic sends: counts of like episodes, with no name, number, exact date or free text.

Share files are kept, so every code here must go on being understood. The first sheet has a fact on each row, with
its value in column B and its code in column C. The second has COLUMNS. In any cell, what follows " (" only explains.
"""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import date
from hashlib import sha256
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from xl_usefx import limits
from xl_usefx.core.likely import SORTS
from xl_usefx.core.statuses import STATUSES, UNTOLD
from xl_usefx.district.ages import Cuts, band_of, cuts_in
from xl_usefx.district.clinic import Clinic, clinic_of
from xl_usefx.district.folder import SHARE_SHEET
from xl_usefx.district.lines import Lines, Texts, months_of
from xl_usefx.messages import Message, bad_input
from xl_usefx.reading.account import Account
from xl_usefx.reading.grid.cells import Column, Grid, text_of
from xl_usefx.reading.grid.files.opening import read_grids
from xl_usefx.reading.vocabulary.dates import month_end
from xl_usefx.reading.vocabulary.lookup import is_blank, meanings, plain
from xl_usefx.reading.vocabulary.methods import method_of_word
from xl_usefx.study.study import Study

SHARE_FORMAT = 1
COLUMNS = (
    *("method", "age", "started", "entry", "month", "status"),
    *("silence", "likely_month", "likely_status", "silent_month", "lowest_month", "highest_month"),
    *("marks", "count"),
)
MONTHS = ("entry", "month", "likely_month", "silent_month", "lowest_month", "highest_month")
MARKS = {"A": "unfollowed", "B": "undated", "C": "switched", "D": "no_days", "E": "likely_no_days"}
FACTS = (
    *("format", "kind", "up_to", "bands", "analysis", "reasons", "switches"),
    *("rows_counted", "rows_set_aside", "rows_left_out", "doubts", "total"),
)
CHECK = "check"
OTHER_METHOD = "Other method"
SMALL_COUNTS = Message(
    "share-small-counts",
    "Many counts in this file are as small as 1. Very small counts could still point to a woman, for someone who "
    "knows her method, her age and when she started. Send this file only to the people who need it.",
)
_OUR_STATUSES = (*STATUSES, *UNTOLD)
_SET_ASIDE = Message("share-set-aside", "at the clinic")
_CHECK_LETTERS = "bcdfghjklmnpqrst"  # no digits or vowels, which could make a client number or a name
_MIDDLE_OF_QUARTER = 2, 15  # its month and day


@dataclass(frozen=True)
class Share:
    facts: dict[str, str]  # by FACTS
    rows: list[tuple[str, ...]]  # under COLUMNS
    unnamed: int = 0  # episodes whose method or reason is in the clinic's own words, and is sent as "other"

    @property
    def check(self) -> str:
        """Letters that change with any count, but not with the order of the rows."""
        parts = [*(self.facts.get(name, "") for name in FACTS), *sorted(map("\t".join, self.rows))]
        digest = sha256("\n".join(parts).encode(errors="replace")).hexdigest()
        return "".join(_CHECK_LETTERS[int(digit, 16)] for digit in digest[:16])


def share_of(study: Study) -> Share:
    cuts = cuts_in(study.settings)
    clinic = clinic_of(study, cuts, Path())
    lines, account = clinic.lines, clinic.account
    typed, which = np.unique(lines.method, return_inverse=True)
    quarters = (months_of(lines.start) // 3).tolist()
    marks = np.array([getattr(lines, name) for name in MARKS.values()]).T.tolist()
    cells: dict[str, Any] = {name: [str(n or "") for n in getattr(lines, name).tolist()] for name in MONTHS}
    cells |= {
        "method": np.array(list(map(_listed_method, typed.tolist())))[which],
        "age": np.array([*band_labels(cuts), ""])[band_of(lines.age, cuts)],
        "started": [
            f"{q // 4}-Q{q % 4 + 1}" if day else "" for q, day in zip(quarters, lines.start, strict=True)
        ],
        "status": _listed_statuses(lines.status),
        "silence": lines.silence,
        "likely_status": _listed_statuses(lines.likely_status),
        "marks": ["".join(mark for mark, has in zip(MARKS, row, strict=True) if has) for row in marks],
    }
    counts = Counter(zip(*(map(str, cells[name]) for name in COLUMNS[:-1]), strict=True))
    rows = sorted(
        counts, key=lambda row: (row[0], row[1].strip("<").zfill(2), *(c.zfill(4) for c in row[2:]))
    )
    facts = (
        *(SHARE_FORMAT, clinic.kind, clinic.cutoff.isoformat()[:7] if clinic.cutoff else ""),
        *(" | ".join(band_labels(cuts)), clinic.analysis),
        *("yes" if tells else "no" for tells in (clinic.tells_reasons, clinic.tells_switches)),
        *(account.counted, sum(account.set_aside.values()), account.left_out, clinic.doubts, len(lines)),
    )
    own_method = np.array(
        [not is_blank(each or None) and not method_of_word(each) for each in typed.tolist()]
    )
    return Share(
        dict(zip(FACTS, map(str, facts), strict=True)),
        [(*row, str(counts[row])) for row in rows],
        int((own_method[which] | (cells["status"] != lines.status)).sum()),
    )


def band_labels(cuts: Cuts) -> list[str]:
    whole = all(cut % 1 == 0 for cut in cuts)
    between = (f"{low:g}-{high - whole:g}" for low, high in pairwise(cuts))
    return [f"<{cuts[0]:g}", *between, f"{cuts[-1]:g}+"]


def _listed_method(typed: str) -> str:
    """As it is typed only if that is a word of our list, since staff can type a name in any cell."""
    if is_blank(typed or None):
        return ""
    if plain(typed) in meanings("methods") and re.fullmatch(r"\w[\w .'-]{0,40}", typed):
        return typed
    return (method_of_word(typed) or OTHER_METHOD).replace("_", " ")


def _listed_statuses(statuses: Texts) -> Texts:
    return np.where(np.isin(statuses, _OUR_STATUSES), statuses, "other")


def read_share(path: Path) -> Clinic:
    grids = read_grids(path)
    front = next((grid for grid in grids if grid.sheet == SHARE_SHEET and len(grid.columns) > 2), None)
    facts = dict(zip(_codes(front.columns[2]), _codes(front.columns[1]), strict=True)) if front else {}
    if (stamp := facts.get("format", "")).isdecimal() and int(stamp[:9]) > SHARE_FORMAT:
        raise bad_input(
            "share-later",
            "{file} was made by a later release of xl_usefx. Install the newest release to read it.",
            file=path.name,
        )
    share = Share(facts, [row for grid in grids if grid is not front for row in _rows_in(grid)])
    try:
        if facts.get(CHECK) == share.check:
            return _clinic_in(share, path)
    except (ValueError, KeyError, OverflowError):
        pass
    raise bad_input(
        "share-changed",
        "{file} was changed after it was made, and no longer adds up. Ask the clinic to make it again.",
        file=path.name,
    )


def _codes(column: Column) -> list[str]:
    codes = [text_of(cell).partition(" (")[0] for cell in column.values]
    return [codes[code] for code in column.codes.tolist()]


def _rows_in(grid: Grid) -> list[tuple[str, ...]]:
    rows = list(zip(*map(_codes, grid.columns[: len(COLUMNS)]), strict=True))
    return [row for row in rows[rows.index(COLUMNS) + 1 :] if any(row)] if COLUMNS in rows else []


def _clinic_in(share: Share, path: Path) -> Clinic:
    """Raises ValueError or KeyError for anything that `share_of` could not have given."""
    facts, cells = share.facts, dict(zip(COLUMNS, map(np.array, zip(*share.rows, strict=True)), strict=True))
    labels = facts["bands"].split(" | ")
    cuts = tuple(float(re.split("[-+]", label)[0]) for label in labels[1:])
    ages = dict(zip([*labels, ""], [min(cuts) - 1, *cuts, np.nan], strict=True))
    months = {name: np.array([int(cell or 0) for cell in cells[name].tolist()]) for name in MONTHS}
    times = cells["count"].astype(np.int64)
    if not (
        times.min() > 0
        and times.sum() == int(facts["total"]) <= limits.ROWS
        and all(0 <= each.min() <= each.max() <= limits.MONTHS for each in months.values())
        and (months["entry"] < months["month"]).all()
        and {*cells["status"], *cells["likely_status"]} <= {*_OUR_STATUSES}
        and {*cells["silence"]} <= {*SORTS}
    ):
        raise ValueError
    parts: dict[str, Any] = {
        **{name: cells[name] for name in ("method", "status", "silence", "likely_status")},
        **{name: np.char.find(cells["marks"], mark) >= 0 for mark, name in MARKS.items()},
        **months,
        "age": np.array([ages[label] for label in cells["age"].tolist()]),
        "start": np.array(list(map(_middle_of, cells["started"].tolist()))),
        "likely_method": np.array([method_of_word(typed) or "" for typed in cells["method"].tolist()]),
    }
    each = np.repeat(np.arange(len(times)), times)
    aside = int(facts["rows_set_aside"])
    return Clinic(
        path,
        Lines(woman=np.arange(len(each)), **{name: part[each] for name, part in parts.items()}),
        facts["kind"],
        month_end(date.fromisoformat(f"{facts['up_to']}-01")) if facts["up_to"] else None,
        Account(
            int(facts["rows_counted"]), {_SET_ASIDE: aside} if aside else {}, int(facts["rows_left_out"])
        ),
        facts["analysis"],
        facts["reasons"] == "yes",
        facts["switches"] == "yes",
        cuts if any(cells["age"]) else None,
        int(facts["doubts"]),
    )


def _middle_of(quarter: str) -> int:
    if not quarter:
        return 0
    year, number = map(int, quarter.split("-Q"))
    month, day = _MIDDLE_OF_QUARTER
    return date(year, 3 * (number - 1) + month, day).toordinal()
