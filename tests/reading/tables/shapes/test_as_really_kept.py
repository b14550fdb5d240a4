"""One cohort in every shape, with the further columns and the untidy typing of a real clinic, gives one answer."""

from datetime import date, timedelta
from random import Random

import pytest

from tests.reading.tables.shapes import written
from tests.reading.tables.shapes.test_shapes import DEVICES, SUPPLIES, read, tally
from tests.reading.tables.shapes.written import CUTOFF, SHAPES, cohort
from tests.said import refused

IDS = ("ID", "record_id", "record")
ONE_HEADER_ROW = [shape for shape in SHAPES if shape is not written.numbered_under_a_merged_heading]
WITH_IDS = [
    shape
    for shape in ONE_HEADER_ROW
    if shape
    not in (written.start_and_stop_a_method, written.row_a_value, written.register_with_a_row_a_value)
]


def number(woman):
    return int(woman.id[1:])


def with_column(sheets, women, heading, cell):
    """`cell` is of the woman and of the row's day, which is her start or her stop on a row that is no visit."""
    by_id = {woman.id: woman for woman in women}
    more = {}
    for name, (headings, *rows) in sheets.items():
        dated = [index for index, each in enumerate(headings) if each in ("Visit date", "visit_date")]
        more[name] = [[*headings, heading]]
        for row in rows:
            woman, row = by_id[row[0]], [*row, *[None] * (len(headings) - len(row))]
            day = (dated and row[dated[0]]) or (woman.stop if name == "Removals" else woman.start)
            more[name].append([*row, cell(woman, day)])
    return more


def same_answer(sheets, women, **settings):
    return tally(read(sheets, cutoff=CUTOFF, **settings).checked()) == tally(read(written.register(women)))


COLUMNS = {
    "type of each visit": ("Client type", lambda woman, day: "New" if day == woman.start else "Revisit"),
    "type at admission": ("Client type", lambda *_: "New"),
    "final status": ("Status", lambda woman, _: "Discontinued" if woman.stop else "Active"),
    "final outcome": ("Outcome", lambda woman, _: woman.reason or "Still using"),
    "month of the row": ("Month", lambda _, day: day.month),
    "appointment": (
        "Next appointment",
        lambda woman, day: None if day == woman.stop else day + timedelta(56),
    ),
}


@pytest.mark.parametrize("shape", WITH_IDS, ids=lambda shape: shape.__name__)
@pytest.mark.parametrize("column", COLUMNS)
def test_a_further_column_changes_nothing(shape, column):
    for women in (cohort(1, DEVICES, 20), cohort(2, SUPPLIES, 20)):
        assert same_answer(with_column(shape(women), women, *COLUMNS[column]), women, strict="no")


@pytest.mark.parametrize(
    "shape", [written.log, written.column_a_visit, written.merged], ids=lambda s: s.__name__
)
def test_her_last_visit_may_be_copied_onto_each_row(shape):
    women = cohort(2, SUPPLIES)
    assert same_answer(with_column(shape(women), women, "Last visit", lambda w, _: w.last_seen), women)


def registered(woman, _):
    return woman.start - timedelta(number(woman) % 3 * 200)


@pytest.mark.parametrize(
    "shape", [written.column_a_visit, written.merged, written.redcap], ids=lambda s: s.__name__
)
def test_the_day_she_was_registered_does_not_displace_her_start(shape):
    women = cohort(2, SUPPLIES)
    assert same_answer(with_column(shape(women), women, "Date of registration", registered), women)


@pytest.mark.parametrize("shape", [written.log, written.date_and_method_a_visit], ids=lambda s: s.__name__)
def test_with_no_start_a_day_of_registration_before_her_first_visit_is_asked_about(shape):
    women = cohort(1, DEVICES)
    sheets = with_column(shape(women), women, "Registered", registered)
    with refused("if-so-if-not", advising=["column.start=Registered", "ignore.Registered=yes"]):
        same_answer(sheets, women)
    assert same_answer(sheets, women, **{"ignore.Registered": "yes"})
    assert not same_answer(sheets, women, **{"column.start": "Registered"})
    assert same_answer(with_column(shape(women), women, "Registered", lambda woman, _: woman.start), women)


def visited(woman, day):
    return "AB"[(number(woman) + (day not in (woman.start, woman.stop) and day.month > 6)) % 2]


def test_a_visit_to_another_clinic_is_hers_if_no_number_was_given_out_twice():
    women = cohort(1, DEVICES)
    assert same_answer(with_column(written.linked(women), women, "Clinic", visited), women)
    merged = with_column(written.merged(women), women, "Clinic", visited)
    with refused(advising="ids=shared"):
        same_answer(merged, women)
    assert same_answer(merged, women, ids="shared")


@pytest.mark.parametrize("shape", [written.linked, written.merged], ids=lambda shape: shape.__name__)
def test_two_clinics_may_give_out_the_same_numbers(shape):
    here, there = cohort(1, DEVICES), cohort(2, DEVICES)
    one, other = (
        with_column(shape(w), w, "Clinic", lambda *_, c=c: c) for w, c in ((here, "A"), (there, "B"))
    )
    study = read({name: rows + other[name][1:] for name, rows in one.items()}, cutoff=CUTOFF).checked()
    assert tally(study) == tally(read(written.register(here))) + tally(read(written.register(there)))


def any_spelling(heading, cell, chance):
    if heading not in IDS:
        return cell
    return chance.choice([cell, cell.lower(), f"W-{cell[1:]}", f"W {int(cell[1:]):03}"])


def number_or_text(heading, cell, chance):
    return chance.choice([int(cell[1:]) + 1, f"{int(cell[1:]) + 1:03}"]) if heading in IDS else cell


TYPING = {
    "ids in any spelling": any_spelling,
    "ids as numbers or text": number_or_text,
    "a dash for a blank": lambda _, cell, __: "-" if cell is None else cell,
    "a time with each date": lambda _, cell, chance: (
        f"{cell} {chance.randrange(8, 17):02}:10" if isinstance(cell, date) else cell
    ),
    "still using written out": lambda heading, cell, _: (
        cell or ("Still using" if heading == "Reason" else cell)
    ),
}


@pytest.mark.parametrize("shape", ONE_HEADER_ROW, ids=lambda shape: shape.__name__)
@pytest.mark.parametrize("typing", TYPING)
def test_untidy_typing_changes_nothing(shape, typing):
    chance = Random(1)
    for women in (cohort(1, DEVICES, 20), cohort(2, SUPPLIES, 20)):
        sheets = {
            name: [
                headings,
                *(
                    [
                        TYPING[typing](*pair, chance)
                        for pair in zip(headings, [*row, None, None], strict=False)
                    ]
                    for row in rows
                ),
            ]
            for name, (headings, *rows) in shape(women).items()
        }
        assert same_answer(sheets, women)


@pytest.mark.parametrize("shape", [written.column_a_method, written.row_a_value], ids=lambda s: s.__name__)
def test_a_printed_log_has_a_line_number_and_repeats_its_headings(shape):
    women = cohort(2, SUPPLIES)
    headings, *rows = shape(women)["Data"]
    printed = []
    for line, row in enumerate(rows):
        printed += [["No.", *headings]] * (line % 50 == 0) + [[line + 1, *row]]
    assert same_answer({"Data": printed}, women)


def test_a_reason_that_is_copied_onto_each_visit_ends_her_use_when_her_supplies_do():
    rows = [["ID", "Visit date", "Method", "Reason"]]
    for n in range(10):
        doses = 2 if n < 4 else 6
        rows += [
            [n, date(2022, 1, 3) + timedelta(91 * k), "DMPA", "pain" if n < 4 else None] for k in range(doses)
        ]
    study = read({"Data": rows}).checked()
    assert tally(study) == {(7, "side_effects"): 4, (16, "user"): 6}
    assert "shape.final" in [each.key for each in study.reading.decisions]


def test_an_unknown_word_for_most_women_with_no_stop_date_gives_no_rate():
    women = cohort(1, DEVICES)
    headings, *rows = written.register(women)["Data"]
    sheets = {"Data": [headings, *([*row[:-1], row[-1] or "anaendelea"] for row in rows)]}
    with refused("unknown-word", advising="reason.anaendelea=user"):
        same_answer(sheets, women, strict="no")
    assert same_answer(sheets, women, **{"reason.anaendelea": "user"})
