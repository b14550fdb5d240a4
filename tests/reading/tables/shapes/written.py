"""One made-up cohort, written out in each shape that clinics keep. Nothing here uses the reader."""

from dataclasses import dataclass
from datetime import date, timedelta
from random import Random

from openpyxl import Workbook

CUTOFF = date(2024, 6, 30)
MOST_VISITS = 14


@dataclass
class Woman:
    id: str
    age: int
    method: str
    start: date
    visits: list  # after the start and before any stop; each in time for her supply
    stop: date | None
    reason: str | None

    @property
    def last_seen(self):
        return self.stop or self.visits[-1]


def cohort(seed, methods, size=40):
    """Every stop is recorded, and every user is seen at the cutoff, so a register and a log must agree."""
    chance = Random(seed)
    women = []
    for number in range(size):
        start = date(2022, 6, 1) + timedelta(chance.randrange(600))
        stop = start + timedelta(chance.randrange(5, 900))
        stop = stop if stop < CUTOFF else None
        end = stop or CUTOFF
        visits = [start + timedelta(days) for days in range(56, (end - start).days, 56)] + [CUTOFF] * (
            not stop
        )
        reason = stop and chance.choice(["Pregnant", "Wants to get pregnant", "Husband objects"])
        women.append(Woman(f"W{number}", 18 + number % 3, methods[number % 2], start, visits, stop, reason))
    return women


def register(women):
    rows = [[w.id, w.age, w.method, w.start, w.last_seen, w.stop, w.reason] for w in women]
    return {"Data": [["ID", "Age", "Method", "Start", "Last seen", "Stop", "Reason"], *rows]}


def _events(woman):
    return [(day, None) for day in (woman.start, *woman.visits)] + [(woman.stop, woman.reason)] * bool(
        woman.stop
    )


def log(women):
    rows = [[w.id, w.age, day, w.method, reason] for w in women for day, reason in _events(w)]
    return {"Data": [["ID", "Age", "Visit date", "Method", "Reason"], *rows]}


def column_a_visit(women):
    visits = [f"Visit {number + 1}" for number in range(MOST_VISITS)]
    rows = [[w.id, w.age, w.method, w.start, *_padded(w.visits), w.stop, w.reason] for w in women]
    return {"Data": [["ID", "Age", "Method", "Start", *visits, "Drop-out date", "Reason"], *rows]}


def numbered_under_a_merged_heading(women):
    upper = ["Age", "Method", "Start", "Follow-up visits", *[None] * (MOST_VISITS - 1), "Drop-out", None]
    lower = [None, None, None, *range(1, MOST_VISITS + 1), "Date", "Reason"]
    return {
        "Data": [
            upper,
            lower,
            *([w.age, w.method, w.start, *_padded(w.visits), w.stop, w.reason] for w in women),
        ]
    }


def date_and_method_a_visit(women):
    headings = [
        f"{part} {number}" for number in range(1, MOST_VISITS + 2) for part in ("Visit date", "Method")
    ]
    rows = [
        [
            w.id,
            w.age,
            *(cell for day in (w.start, *_padded(w.visits)) for cell in (day, day and w.method)),
            w.stop,
            w.reason,
        ]
        for w in women
    ]
    return {"Data": [["ID", "Age", *headings, "Date stopped", "Reason for stopping"], *rows]}


def _padded(visits):
    return [*visits, *[None] * (MOST_VISITS - len(visits))]


def _methods(women):
    return sorted({woman.method for woman in women})


def column_a_method(women):
    methods = _methods(women)
    rows = [
        [
            w.id,
            w.age,
            day,
            *("x" if method == w.method and not reason else None for method in methods),
            None,
            reason,
        ]
        for w in women
        for day, reason in _events(w)
    ]
    return {"Data": [["ID", "Age", "Visit date", *methods, "Condoms", "Reason"], *rows]}


def ticks_in_a_register(women):
    methods = _methods(women)
    rows = [
        [w.id, w.age, 1, *(int(m == w.method) for m in methods), w.start, w.last_seen, w.stop, w.reason]
        for w in women
    ]
    return {"Data": [["ID", "Age", "Condoms", *methods, "Start", "Last seen", "Stop", "Reason"], *rows]}


def start_and_stop_a_method(women):
    methods = _methods(women)
    headings = [f"{method} {part} date" for method in methods for part in ("start", "stop")]
    rows = [
        [
            w.age,
            *(day if m == w.method else None for m in methods for day in (w.start, w.stop)),
            w.reason,
            w.last_seen,
        ]
        for w in women
    ]
    return {"Data": [["Age", *headings, "Reason", "Last seen"], *rows]}


def sheet_a_method(women):
    sheets = {method: log([w for w in women if w.method == method])["Data"] for method in _methods(women)}
    return {f"{method} clients": [row[:3] + row[4:] for row in rows] for method, rows in sheets.items()}


def row_a_value(women):
    rows = [
        [w.id, day, name, value]
        for w in women
        for day, reason in _events(w)
        for name, value in (("Age", w.age), ("Method", w.method), ("Reason", reason))
        if value
    ]
    return {"Data": [["ID", "Visit date", "Variable", "Value"], *rows]}


def register_with_a_row_a_value(women):
    headings, *rows = register(women)["Data"]
    values = [
        [row[0], name, cell] for row in rows for name, cell in zip(headings[1:], row[1:], strict=True) if cell
    ]
    return {"Data": [["record", "field_name", "value"], *values]}


def linked(women):
    return {
        "Removals": [
            ["ID", "Date of removal", "Reason"],
            *([w.id, w.stop, w.reason] for w in women if w.stop),
        ],
        "Admissions": [["ID", "Age", "Method", "Start"], *([w.id, w.age, w.method, w.start] for w in women)],
        "Visits": [["ID", "Visit date"], *([w.id, day] for w in women for day in w.visits)],
    }


def log_and_removals(women):
    visits = [row[:4] for row in log(women)["Data"] if row[4] in (None, "Reason")]
    return {"Visits": visits, "Removals": [["ID", "Date", "Reason"], *linked(women)["Removals"][1:]]}


def merged(women):
    rows = [
        [w.id, w.age, w.method, w.start, w.stop, w.reason, day] for w in women for day in w.visits or [w.stop]
    ]
    return {"Data": [["ID", "Age", "Method", "Start", "Stop", "Reason", "Visit date"], *rows]}


def redcap(women):
    rows = [
        [
            "record_id",
            "redcap_repeat_instrument",
            "age",
            "method",
            "start_date",
            "visit_date",
            "stop_date",
            "reason",
        ]
    ]
    for w in women:
        rows += [[w.id, None, w.age, w.method, w.start, None, w.stop, w.reason]]
        rows += [[w.id, "followup", None, None, None, day] for day in w.visits]
    return {"Data": rows}


SHAPES = (
    log,
    column_a_visit,
    numbered_under_a_merged_heading,
    date_and_method_a_visit,
    column_a_method,
    ticks_in_a_register,
    start_and_stop_a_method,
    sheet_a_method,
    row_a_value,
    register_with_a_row_a_value,
    linked,
    log_and_removals,
    merged,
    redcap,
)


def saved(sheets, path):
    workbook = Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
    workbook.save(path)
    return path
