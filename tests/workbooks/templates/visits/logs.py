"""Made-up visit logs, typed into the template; and what its sheets and the commands make of them."""

from datetime import date, timedelta
from random import Random

from tests.workbooks.templates.books import cells_named, finished, named, near
from xl_usefx.clinic.activity import MEASURES, activity_of
from xl_usefx.clinic.due import STATES, due_list
from xl_usefx.core.statuses import label
from xl_usefx.messages import worded
from xl_usefx.reading.follow.kinds.visits.supplies import supply_of
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.study.selection import BLANK_GROUP
from xl_usefx.workbooks.templates.parts.entry_sheet import Filling
from xl_usefx.workbooks.templates.parts.inputs import put_input
from xl_usefx.workbooks.templates.visits import log
from xl_usefx.workbooks.templates.visits.book import visit_log
from xl_usefx.workbooks.templates.visits.due_sheet import LINES
from xl_usefx.workbooks.templates.visits.methods import OFFERED

HEADINGS = [str(column.heading) for column in log.COLUMNS.values()]
FIRST, LAST = date(2020, 1, 1), date(2024, 6, 20)
METHODS = [*map(str, OFFERED), *["DMPA-IM", "Combined pill (COC)", "Implanon"] * 4]


def visit(woman, day, method=None, **cells):
    return [({"id": woman, "visit_date": day, "method": method} | cells).get(role) for role in log.COLUMNS]


def made_up_log(seed, women):
    """Women who come early, late or never again; who stop, change, take a back-up, or have a device replaced."""
    chance, rows = Random(seed), []
    for number in range(1, women + 1):
        day = LAST - timedelta(chance.randrange(chance.choice([120, 400, (LAST - FIRST).days])))
        method, age = chance.choice(METHODS), float(chance.randint(13, 30))
        about = {
            "visit_type": chance.choice(["New", "New", "New", "Revisit"]),
            "name": f"Made-up {number}",
            "age": chance.choice([age, age, age, None]),
            "telephone": chance.choice([f"0700 000 {number:03}", None]),
            "consent": chance.choice(["Yes"] * 8 + ["No", None]),
        }
        while day <= LAST:
            woman = chance.choice([f"FP-{number:03}"] * 9 + [f"fp {number}"])
            supply = supply_of(method, Settings())
            units = chance.choice([None, None, 1.0, 2.0]) if supply and supply.cover < 100 else None
            covered = int(min(supply.cover * (units or supply.quantity), 1200)) if supply else 30
            booked = chance.choice([None] * 4 + [day + timedelta(chance.choice([30, 90, 180, 180, 401]))])
            rows.append(visit(woman, day, method, quantity=units, appointment=booked, **about))
            if chance.random() < 0.06 and "condom" not in method:
                rows.append(visit(woman, day, "Male condom", quantity=20.0))
            late = chance.choice([-20, -3, 0, 0, 1, 7, 8, 14, 15, 28, 29, 70, 5000])
            day += timedelta(max(1, chance.choice([covered] * 4 + [min(covered, 45)]) + late))
            about = {"visit_type": "Revisit", "age": chance.choice([None] * 5 + [age + 1])}
            about |= chance.choice(
                [{}] * 9 + [{"consent": chance.choice(["Yes", "No"]), "telephone": "0711 111 111"}]
            )
            if supply and chance.random() < 0.25 and day <= LAST:
                named_beside = chance.choice([method, None, chance.choice(METHODS)])
                rows.append(visit(woman, day, named_beside, reason=str(label(chance.choice(log.STOPS)))))
                day += timedelta(
                    chance.choice([0, 20, 60, 61, 5000]) if named_beside in (method, None) else 30
                )
            if chance.random() < 0.2:
                method = chance.choice(METHODS)
    chance.shuffle(rows)
    return rows


def typed(rows, settings=None, **cells):
    """The template with rows pasted in as they are. A key of `cells` is a name, or a cell of the log."""
    workbook = visit_log(Filling([[*row, None] for row in rows]), (), settings or Settings(), "")
    for place, value in cells.items():
        cell = (
            cells_named(workbook, place)[0] if place in workbook.defined_names else workbook["Visits"][place]
        )
        put_input(cell.parent, cell.row, cell.column, value)
    return finished(workbook)


def table(book, name, columns):
    cells = [None if cell == "" else cell for cell in named(book, name)]
    return [cells[at : at + columns] for at in range(0, len(cells), columns)]


def listed(book):
    lines = (line for line in table(book, "due_lines", 7) if line[0])
    return [
        (name, telephone, method, due.date(), state) for _, name, telephone, method, due, state, _ in lines
    ]


def assert_is_the_due_list(book, study, as_of, days=14, page=1):
    lines = due_list(study, as_of, days).lines
    assert named(book, "women_listed") == [len(lines)]
    assert listed(book) == [
        (line.name or None, line.telephone or None, line.method, line.due, worded(STATES[line.state]))
        for line in lines[(page - 1) * LINES : page * LINES]
    ]


def assert_is_the_summary(book, study, month):
    counts = {tuple(row[1:4]): row[4] for row in activity_of(study).rows() if row[0] == f"{month:%Y-%m}"}
    by_method, by_age = (table(book, f"month_by_{by}", 1 + len(MEASURES)) for by in ("method", "band"))
    ages = [*(line[0] for line in by_age[:-2]), BLANK_GROUP, "all"]
    keys = [*((line[0], "all") for line in by_method[:-1]), ("all", "all"), *(("all", age) for age in ages)]
    assert counts["all", "all", "users"] > 0
    for key, line in zip(keys, [*by_method, *by_age], strict=True):
        assert dict(zip(MEASURES, line[1:], strict=True)) == near(
            {m: counts.get((*key, m), 0) for m in MEASURES}
        ), key
