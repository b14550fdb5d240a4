"""Whatever the data, the formulas give the Python functions' numbers or a #USEFX line.

These tests ask the reader as it is today. If one fails after a change to the reader, teach the formulas the
same rule, or add a doubt to xl_usefx/lambdas/source/doubts.txt.
"""

import csv
from datetime import date, timedelta
from pathlib import Path
from random import Random

import pytest

from tests.lambdas.comparing import (
    DATA,
    STOPS,
    agrees_or_refuses,
    ask,
    changed,
    is_refusal,
    made_up_register,
    with_column,
    without,
)
from tests.reading.layouts import kept
from tests.reading.test_stops_kept_apart import marked
from xl_usefx.lambdas.words import word_lists
from xl_usefx.reading.vocabulary.lookup import entries

HEADINGS = [word for _, word in entries("headings")]
PIECES = [word for _, word in (*entries("heading_parts"), *entries("shapes"))]
REASON_WORDS = [word for _, word in entries("reasons")]
METHODS = [word for _, word in entries("methods")]
OTHER_HEADINGS = ["Age", "Parity", "Village", "Notes", "Education", "Seen by", "Came", "x", "", "Q7", "Total"]
ODD_CELLS = [
    None,
    0,
    1,
    -3,
    2.5,
    2021,
    44400,
    20210610,
    True,
    "-",
    "?",
    "n/a",
    "ongoing",
    "Total",
    "#N/A",
    "#12",
]
ODD_CELLS += ["2021-06-10", "10/06/21", "Jun 2021", "W1", "w2 ", "start", date(1999, 1, 1), date(2024, 1, 31)]
WHERES = [
    None,
    None,
    "method=IUD",
    "method<>dmpa",
    "clinic=south",
    "clinic=North|South; method=pill",
    "Age=20",
]
SETTINGS = [None, None, "exposure=whole", "cutoff=2022-03-31", "confidence=0.9"]


def some_column(chance):
    """What a further column may hold."""
    words = chance.sample(REASON_WORDS, 3)
    later = date(2022, 5, 17)
    return chance.choice(
        [
            lambda number, row: 18 + number % 20,
            lambda number, row: 1 + number % 3,
            lambda number, row: 0.5 + number % 3,
            lambda number, row: number - 1,
            lambda number, row: "ABC"[number % 3],
            lambda number, row: ("yes", "no")[number % 2],
            lambda number, row: ("New", "Revisit")[number % 2],
            lambda number, row: words[number % 3],
            lambda number, row: None if number % 7 else words[0],
            lambda number, row: later + timedelta(number),
            lambda number, row: None if number % 7 else later,
            lambda number, row: f"{later + timedelta(number):%d/%m/%Y}",
            lambda number, row: date(1990, 1, 1) + timedelta(90 * number),
        ]
    )


def some_heading(chance):
    if chance.random() < 0.2:
        return " ".join(chance.sample(PIECES, chance.randint(1, 3)))
    heading = chance.choice(
        chance.choice([HEADINGS, HEADINGS, OTHER_HEADINGS, OTHER_HEADINGS, REASON_WORDS, METHODS])
    )
    form = chance.choice(["{}"] * 6 + ["{} date", "3. {}", "form/{}", "{} (if any)", "{} 2", "Date of {}"])
    return chance.choice([str, str.upper, str.title])(form.format(heading))


def spoiled(rows, chance):
    """The rows with one thing done to them that clinics do."""
    number, heading = chance.randrange(2, len(rows) + 1), chance.choice(rows[0])
    column = rows[0].index(heading)
    match chance.randrange(12):
        case 0 | 1 | 2:
            return with_column(rows, some_heading(chance), some_column(chance))
        case 3:
            return changed(rows, 1, **{heading: some_heading(chance)})
        case 4:
            return without(rows, heading)
        case 5 | 6:
            return changed(rows, number, **{heading: chance.choice(ODD_CELLS)})
        case 7:
            words = METHODS if heading == "method" else REASON_WORDS
            return changed(rows, number, **{heading: chance.choice(words)})
        case 8:
            days = chance.choice([-4000, -400, -1, 1, 400, 800, 2000, 4000])
            cell = rows[number - 1][column]
            return (
                changed(rows, number, **{heading: cell + timedelta(days)}) if isinstance(cell, date) else rows
            )
        case 9:
            extra = chance.choice([rows[number - 1], rows[0], [None] * len(rows[0])])
            return [
                *rows[:number],
                changed([rows[0], extra], 2, **{heading: chance.choice(ODD_CELLS)})[1],
                *rows[number:],
            ]
        case 10:
            firsts = (
                [
                    cell.replace(day=1) if isinstance(cell, date) and place >= column else cell
                    for place, cell in enumerate(row)
                ]
                for row in rows
            )
            return list(firsts)
    return [rows[0], *([row for row in rows[1:] if row[column]] or rows[1:])]


def some_table(chance):
    seed = chance.randrange(10**6)
    if seed % 4 == 0:
        words = [*STOPS, "lost", *chance.choice([["user"], [None]]) * 9]
        rows = [
            [f"W{n}", chance.choice(["IUD", "Pill"]), chance.randint(1, 20), chance.choice(words)]
            for n in range(20)
        ]
        return [["id", "method", "month", chance.choice(["status", "reason"])], *rows]
    if seed % 4 == 1:
        headings = ["month", *chance.sample(["user", "at_risk", "lost", "pregnancy", "other", "change"], 3)]
        return [
            headings,
            *([month, *chance.choices(range(9), k=3)] for month in range(1, chance.randint(3, 7))),
        ]
    return made_up_register(seed, 24)


def counted_of_messy(engine, seeds):
    counted = 0
    for seed in seeds:
        chance = Random(seed)
        rows = some_table(chance)
        is_register = "start" in rows[0]
        for _ in range(chance.randint(1, 2)):
            rows = spoiled(rows, chance)
        where, settings = (chance.choice(WHERES), chance.choice(SETTINGS)) if is_register else (None, None)
        counted += agrees_or_refuses(
            engine, rows, where, settings, about=(seed, rows[0]), with_range=is_register
        )
    return counted


@pytest.mark.slow
def test_messy_data(engine):
    assert counted_of_messy(engine, range(150)) > 25


@pytest.mark.slow
def test_each_reason_word_that_the_formulas_know(engine):
    """In groups of one status, among other women, in a register and in durations."""
    known, others = word_lists()["reason_words"], made_up_register(0)
    start, end = date(2021, 3, 5), date(2021, 9, 9)
    for status in {code for _, code, _ in known}:
        words = [word for word, code, _ in known if code == status]
        for group in (words[first : first + 100] for first in range(0, len(words), 100)):
            stop = end if status > 3 else None
            rows = [
                *others,
                *(
                    [word, "North", "IUD", start + timedelta(n), end, stop, word]
                    for n, word in enumerate(group)
                ),
            ]
            assert agrees_or_refuses(engine, rows, about=group)
            rows = [["month", "status"], [9, "user"], *([7, word] for word in group)]
            assert agrees_or_refuses(engine, rows, about=group)


@pytest.mark.slow
def test_a_sample_of_the_listed_headings_as_a_further_column(engine):
    chance, rows = Random(1), made_up_register(1, 12)
    for heading in chance.sample(HEADINGS, 80):
        agrees_or_refuses(engine, with_column(rows, heading, some_column(chance)), about=heading)


@pytest.mark.slow
def test_a_sample_of_the_known_headings_in_their_parts(engine):
    rows = made_up_register(1, 12)
    known = [
        (heading, part) for heading, part in word_lists()["heading_parts"] if part.rstrip("?") in rows[0]
    ]
    for heading, part in Random(2).sample(known, 50):
        assert agrees_or_refuses(engine, changed(rows, 1, **{part.rstrip("?"): heading}), about=heading)


@pytest.mark.slow
def test_each_heading_that_is_taken_for_months(engine):
    """The reader also knows headings for weeks and days."""
    for heading in (heading for heading, part in word_lists()["heading_parts"] if part == "month"):
        rows = [[heading, "status"], [9, "other"], [5, "user"], [14, "user"]]
        assert agrees_or_refuses(engine, rows, about=heading)


@pytest.mark.slow
def test_choosing_among_methods(engine):
    chance, counted = Random(3), 0
    for _ in range(40):
        methods = chance.sample(METHODS, 4)
        rows = with_column(
            without(made_up_register(2, 12), "method"), "method", lambda n, _, m=methods: m[n % 4]
        )
        counted += agrees_or_refuses(engine, rows, f"method={methods[0]}", about=methods)
    assert counted > 10


PLAIN = made_up_register(6, 30)
IN_ORDER = [PLAIN[0], *sorted(PLAIN[1:], key=lambda row: row[3])]
OPEN = next(number for number, row in enumerate(IN_ORDER[1:], 2) if number > 12 and row[4] and not row[6])
HABITS = {
    "a ditto mark": (changed(PLAIN, 9, clinic='"'), "clinic=North", "Row 9"),
    "a word for ditto": (changed(PLAIN, 9, method="-do-"), "method=IUD", "Row 9"),
    "written where it changes": (
        with_column(
            without(PLAIN, "clinic"), "clinic", lambda number, _: {2: "North", 17: "South"}.get(number)
        ),
        "clinic=North",
        "Row 3",
    ),
    "a stop in the method": (changed(IN_ORDER, OPEN, method="IUD out 14/05/2023"), None, f"Row {OPEN}"),
    "a date in a remark": (
        with_column(
            IN_ORDER,
            "Notes",
            lambda number, _: "Imetolewa 14/05/2023" if number == OPEN else f"Note {number}",
        ),
        None,
        f"Row {OPEN}",
    ),
    "a void row": (
        with_column(PLAIN, "Notes", lambda number, _: {9: "Entered in error"}.get(number)),
        None,
        "Row 9",
    ),
    "last year's date": (
        changed(IN_ORDER, OPEN, start=IN_ORDER[OPEN - 1][3] - timedelta(365)),
        None,
        f"row {OPEN}",
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("habit", HABITS)
def test_habits_that_only_the_reader_undoes_are_refused(engine, habit):
    rows, where, place = HABITS[habit]
    engine.fill(rows)
    assert is_refusal(answer := ask(engine, "TALLY", DATA, where))
    assert place in answer[0][0]


@pytest.mark.slow
@pytest.mark.parametrize("words", [("Imetolewa", None, False), ("x", None, True), ("Ndiyo", "Hapana", True)])
def test_an_unknown_word_for_a_stop_is_refused(engine, words):
    rows = [[*kept.HEADINGS, "Last seen", "Ametoa"], *marked(*words)]
    engine.fill(rows)
    assert 'Column "Ametoa" may say who stopped' in ask(engine, "CONTINUATION", DATA)[0][0]
    assert agrees_or_refuses(engine, with_column(PLAIN, "Ametoa", lambda number, _: words[number % 2]))


@pytest.mark.slow
@pytest.mark.parametrize("heading", ["censored", "Still using", "Active"])
@pytest.mark.parametrize("first", [0, 1])
def test_a_flag_for_women_who_have_not_stopped_is_no_count(engine, heading, first):
    rows = [["id", "months", heading], *([f"W{n}", 5 + 3 * n % 17, int(n % 3 > 0)] for n in range(20))]
    engine.fill([row[first:] for row in rows])
    assert f'Column "{heading}" may say who stopped' in ask(engine, "CONTINUATION", DATA)[0][0]


@pytest.mark.slow
def test_a_list_of_removals_from_the_day_that_the_clinic_opened_is_refused(engine):
    chance, opened = Random(4), date(2021, 1, 4)
    uses = [(day, day + chance.randrange(20, 700)) for day in range(0, 730, 5)]
    rows = [[opened + timedelta(start), opened + timedelta(stop), "other"] for start, stop in uses]
    closed = opened + timedelta(730)
    engine.fill([["start", "stop", "reason"], *(row for row in rows if row[1] < closed)])
    assert "list of removals" in ask(engine, "CONTINUATION", DATA)[0][0]
    assert agrees_or_refuses(engine, [["start", "stop", "reason"], *rows[:30]])


@pytest.mark.slow
def test_registers_in_order_are_counted(engine):
    """By start; and by method, and then by start."""
    rows = made_up_register(7, 90)
    for key in (lambda row: row[3], lambda row: (row[2], row[3])):
        assert agrees_or_refuses(engine, [rows[0], *sorted(rows[1:], key=key)])


def as_excel_opens(text):
    for kind in (float, date.fromisoformat):
        try:
            return kind(text)
        except ValueError:
            continue
    return text or None


@pytest.mark.slow
def test_the_files_in_the_shapes_of_real_registers(engine):
    field = Path(__file__).parents[1] / "field"
    paths = [path for path in field.rglob("*.csv") if path.name not in ("words.csv", "index.csv")]
    assert paths
    for path in paths:
        with path.open(encoding="utf-8-sig", newline="") as file:
            rows = [list(map(as_excel_opens, row)) for row in csv.reader(file)]
        agrees_or_refuses(engine, rows, about=path.name)
