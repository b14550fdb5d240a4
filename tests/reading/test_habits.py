"""Habits of whoever keeps a register: who is the same woman, what a visit did, ticks and products. All made up."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from xl_usefx import UsefxError, read_rows
from xl_usefx.reading.follow.habits.women import is_same_name, name_of
from xl_usefx.reading.grid.cells import grid_of
from xl_usefx.reading.plan.advice import advice_for
from xl_usefx.study.sources import examine_books

FIRST, CUTOFF = date(2022, 6, 13), date(2024, 1, 31)
REGISTER = ["ID", "Method", "Start", "Stop", "Reason"]
SYLLABLES = ("ba", "ko", "mi", "ru", "te")
NAMES = [f"{a}{b}na {b}{a}lo".title() for a in SYLLABLES for b in SYLLABLES]


def at_a_year(study):
    return round(100 * study.life_table().continuation().at(12).rate, 6)


def read(rows, settings=None):
    return read_rows(rows, settings, cutoff=CUTOFF)


def books(**files):
    """A value is the rows of a text file, or a dict of sheets."""
    grids = [
        [
            replace(grid_of(rows), file=name, sheet=sheet)
            for sheet, rows in (each if isinstance(each, dict) else {"": each}).items()
        ]
        for name, each in files.items()
    ]
    return examine_books(grids, {"cutoff": CUTOFF}).checked()


def inferred(study):
    return {each.key: each.value for each in study.reading.decisions if each.basis == "inferred"}


def injections(every=91):
    """Woman, day and visit number. Of twenty women, five have two visits, so 75 in 100 continue."""
    days = [
        (woman, FIRST + timedelta(4 * woman + every * visit), visit)
        for woman in range(20)
        for visit in range(2 if woman < 5 else 30)
    ]
    return sorted((each for each in days if each[1] <= CUTOFF), key=lambda each: each[1])


def log(id_of=lambda woman, day, visit: woman + 1, name_of=lambda woman, visit: NAMES[woman]):
    return [
        ["ID", "Name", "Visit date", "Method"],
        *([id_of(*each), name_of(each[0], each[2]), each[1], "DMPA"] for each in injections()),
    ]


def uses(shift=0):
    """Five of twenty stop."""
    starts = [FIRST + timedelta(9 * n + shift) for n in range(20)]
    return [
        [n + 1, "IUD", start, *((start + timedelta(100 + n), "Side effects") if n % 4 == 0 else (None, None))]
        for n, start in enumerate(starts)
    ]


def test_a_tidy_log_has_no_habit():
    assert (at_a_year(study := read(log())), inferred(study)) == (75, {})


@pytest.mark.parametrize(
    "id_of",
    [
        lambda woman, day, visit: woman % 10 + 1,  # two women have each number
        lambda woman, day, visit: None if (woman, visit) in ((7, 2), (9, 1)) else woman + 1,
        lambda woman, day, visit: f"FP{1000 + woman}" if (woman + visit) % 7 else 1000 + woman,
        lambda woman, day, visit: (woman + 7 * day.year) % 20 + 1,  # a new number each year
        lambda woman, day, visit: f"{woman + 1}/{day.year}",
        lambda woman, day, visit: 100 * woman + visit + 1,  # a new number at each visit
    ],
)
def test_names_tell_who_she_is_where_numbers_do_not(id_of):
    study = read(log(id_of))
    assert (at_a_year(study), study.women) == (75, 20)
    assert not {word for name in NAMES for word in name.split()} & set(
        str(study.reading.notes).replace('"', " ").split()
    )


def test_a_name_that_is_typed_in_several_ways_is_one_woman():
    def typed(woman, visit):
        first, last = NAMES[woman].split()
        return (NAMES[woman], f"{last}, {first}".upper(), f"{first} {last[0]}.", f"{first} {last}e", first)[
            visit % 5
        ]

    assert (at_a_year(study := read(log(name_of=typed))), inferred(study)) == (75, {})


@pytest.mark.parametrize(
    ("one", "other"), [("Ama Test", "Cia Test"), ("Made up 1", "Made up 2"), ("Ana Ba", "Ama Ba")]
)
def test_names_that_differ(one, other):
    assert not is_same_name(name_of(one), name_of(other))


def test_one_number_with_two_names_is_asked_about_with_both_figures():
    rows = log(name_of=lambda woman, visit: "Another Name" if woman == 9 and visit > 1 else NAMES[woman])
    (question,) = examine_books([[grid_of(rows)]], {"cutoff": CUTOFF}).reading.problems
    # As two women, the first stops after two injections, and the second goes on: 6 of 21.
    assert [round(option.figure) for option in question.options] == [71, 75]
    assert at_a_year(read(rows, advice_for(question.options[1].settings))) == 75


def test_a_column_that_splits_the_numbers_and_one_that_does_not():
    def with_column(value_of, id_of):
        return [
            ["Kituo", "ID", "Visit date", "Method"],
            *([value_of(w, v), id_of(w), day, "DMPA"] for w, day, v in injections()),
        ]

    places = read(with_column(lambda woman, _: "AB"[woman // 10], lambda woman: woman % 10 + 1))
    nurses = read(with_column(lambda woman, visit: "AB"[(woman + visit) % 2], lambda woman: woman + 1))
    assert [(at_a_year(each), inferred(each)) for each in (places, nurses)] == [
        (75, {"habit.ids_within": "Kituo"}),
        (75, {}),
    ]


def test_numeric_ids_are_the_same_on_each_sheet():
    heading, *rows = log()
    sheets = {
        str(year): [heading, *(row for row in rows if row[2].year == year)] for year in (2022, 2023, 2024)
    }
    assert at_a_year(books(book=sheets)) == 75


def test_files_that_each_number_from_1_hold_different_women():
    study = books(north=[REGISTER, *uses()], south=[REGISTER, uses()[0], *uses(3)[1:]])
    assert (at_a_year(study), study.women) == (75, 40)


def test_numbers_that_begin_again_only_number_the_lines():
    study = read([REGISTER, *([n % 5 + 1, *row[1:]] for n, row in enumerate(uses()))])
    assert (at_a_year(study), study.women, inferred(study)) == (75, 20, {"habit.numbers": "lines"})


@pytest.mark.parametrize(
    "again",
    [lambda row: row, lambda row: [row[0], None, None, *row[3:]]],
    ids=["entered again", "a line of its own"],
)
def test_a_removal_on_a_further_row(again):
    rows = [REGISTER, *([*row[:3], None, None] for row in uses()), *(again(row) for row in uses() if row[3])]
    assert (at_a_year(study := read(rows)), study.women) == (75, 20)


def test_overlapping_exports_and_a_back_up_sheet():
    earlier = [REGISTER, *([*row[:3], None, None] for row in uses()[:12])]
    assert at_a_year(books(march=earlier, june=[REGISTER, *uses()[4:], *uses()[:1]])) == 75
    study = books(book={"Backup": earlier, "Register": [REGISTER, *uses()]})
    assert (at_a_year(study), inferred(study)) == (75, {"[Backup] table": "none"})


@pytest.mark.parametrize("start", [lambda row: row[2], lambda row: date(2023, 1, 1)])
def test_users_who_are_carried_into_a_new_year(start):
    def ended(row):
        return row[3] is not None and row[3].year == 2022

    first = [row if ended(row) else [*row[:3], None, None] for row in uses()]
    second = [[*row[:2], start(row), *row[3:]] for row in uses() if not ended(row)]
    study = books(book={"2022": [REGISTER, *first], "2023": [REGISTER, *second]})
    assert (at_a_year(study), study.women) == (75, 20)


def test_removal_rows_that_repeat_the_start_with_no_id_give_no_rate():
    rows = [
        REGISTER[1:],
        *([*row[1:3], None, None] for row in uses()),
        *(row[1:] for row in uses() if row[3]),
    ]
    with pytest.raises(UsefxError) as refusal:
        read(rows)
    assert "cohort=yes" in str(refusal.value)


def with_check_ups(heading, supplied, checked, method="DMPA", every=60):
    """The five who stop come twice more, and are given nothing."""
    rows = [[woman, day, method, supplied(visit)] for woman, day, visit in injections(every=84)]
    rows += [
        [woman, FIRST + timedelta(4 * woman + 84 + every * n), method, checked]
        for woman in range(5)
        for n in range(1, 1 + round(250 / every))
    ]
    return [["ID", "Visit date", "Method", heading], *rows]


@pytest.mark.parametrize(
    "rows",
    [
        with_check_ups("Quantity", lambda _: 1, 0),
        with_check_ups("Visit type", lambda visit: "Re-injection" if visit else "New", "Check-up"),
        with_check_ups("Tipo de visita", lambda visit: "Reabastecimiento" if visit else "Nueva", "Control"),
        with_check_ups("Tipo de atención", lambda visit: "Continuadora" if visit else "Nueva", "Consejería"),
        with_check_ups("Action taken", lambda _: "Injection given", "Counselled only"),
        with_check_ups("Commodity supplied?", lambda _: "Yes", "No", "Ring"),
    ],
    ids=lambda rows: rows[0][-1],
)
def test_a_visit_that_gave_nothing_does_not_extend_her_cover(rows):
    assert at_a_year(read(rows)) == 75


@pytest.mark.parametrize(
    "rows",
    [
        with_check_ups("Amepewa", lambda _: "Yes", "No"),
        with_check_ups("Qty", lambda _: 1, None),
        with_check_ups("Huduma", lambda _: "Sindano", "Ushauri", every=84),
        with_check_ups("Fomu", lambda visit: "sindano" if visit else "mpya", "nyumbani"),
    ],
    ids=lambda rows: rows[0][-1],
)
def test_such_a_visit_in_unknown_words_is_asked_about(rows):
    (question,) = examine_books([[grid_of(rows)]], {"cutoff": CUTOFF}).reading.problems
    assert sorted(round(option.figure) for option in question.options) == [75, 100]


def test_control_is_a_resupply_where_every_return_is_called_that():
    rows = [
        ["ID", "Fecha de visita", "Método", "Tipo de visita"],
        *([w, day, "DMPA", "Control" if v else "Nueva"] for w, day, v in injections()),
    ]
    assert at_a_year(read(rows)) == 75


@pytest.mark.parametrize(
    "words",
    [("58300", "58301"), ("Insertion of intrauterine device (IUD)", "Removal of intrauterine device (IUD)")],
)
def test_procedures(words):
    rows = [[row[0], day, word] for row in uses() for day, word in zip(row[2:4], words, strict=True) if day]
    assert at_a_year(read([["Patient ID", "Visit date", "Item"], *rows])) == 75


def test_a_tick_column_for_each_reason():
    rows = [
        [*row[:4], "x" if row[0] == 1 else None, "x" if row[3] and row[0] > 1 else None, None]
        for row in uses()
    ]
    table = read([[*REGISTER[:4], "Pregnant", "Reason: Side effects", "Wants pregnancy"], *rows]).life_table()
    assert [table.net(reason).at(12).rate for reason in ("pregnancy", "side_effects")] == pytest.approx(
        [0.05, 0.2]
    )


@pytest.mark.parametrize(
    ("method", "every", "quantity"),
    [("Microlut", 105, 3), ("Microlut", 105, 105), ("Progesterone ring", 90, 1)],
)
def test_cover_belongs_to_the_product(method, every, quantity):
    rows = [
        ["ID", "Visit date", "Method", "Quantity"],
        *([w, day, method, quantity] for w, day, _ in injections(every=every)),
    ]
    assert at_a_year(read(rows)) == 75


def test_a_products_setting_changes_no_other():
    rows = [
        ["ID", "Visit date", "Method", "Quantity"],
        [1, FIRST, "Microlut", 1],
        [2, FIRST, "Microgynon", 1],
        [3, FIRST, "Annovera", 1],
        [4, FIRST, "LNG-IUS", 1],
    ]
    cover = read(rows, "cover.microlut=40; kind=visits").episodes.cover
    assert (cover.due[:3] - FIRST.toordinal()).tolist() == [40, 28, 364]
    assert cover.lasts_until[3] - FIRST.toordinal() == 8 * 365.25


def test_what_is_learnt_later_is_not_known_at_her_start_unless_it_cannot_change():
    rows = [
        ["ID", "Visit date", "Method", "Age", "Counselled"],
        *([w, day, "DMPA", *((25, "group") if v == 3 else (None, None))] for w, day, v in injections()),
    ]
    study = read(rows)
    assert [list(study.by(heading)) for heading in ("Age", "Counselled")] == [["25", "(blank)"], ["(blank)"]]


@pytest.mark.parametrize("typed", ["North.", "Ｎｏｒｔｈ", "NORTH "])
def test_one_clinic_however_it_is_typed(typed):
    rows = [
        ["ID", "Visit date", "Method", "Clinic"],
        *([w, day, "DMPA", typed if (w, v) == (9, 2) else "North"] for w, day, v in injections()),
    ]
    assert at_a_year(read(rows)) == 75
    register = [[*REGISTER, "Clinic"], *([*row, typed if row[0] == 3 else "North"] for row in uses())]
    assert list(read(register).by("Clinic")) == ["North"]


def test_columns_can_be_named_by_letter_where_there_are_no_headings():
    rows = [[NAMES[n], "0700 000 000", *row[1:]] for n, row in enumerate(uses())]
    assert at_a_year(read(rows, "column.start=D; column.stop=E; column.reason=F")) == 75
    for settings in ("column.start=D", "column.start=Begun", None):
        with pytest.raises(UsefxError) as refusal:
            read(rows, settings)
        assert NAMES[0] not in str(refusal.value)
        assert "0700" not in str(refusal.value)


def test_a_very_long_word_is_quoted_shortly():
    rows = [REGISTER, *uses(), [21, "IUD", FIRST, CUTOFF, "x" * 30_000]]
    (problem,) = read_rows(rows, strict=False).reading.problems
    assert len(problem.sentence()) < 700


def test_a_log_of_names_alone_in_any_order():
    rows = [
        [" ".join(NAMES[woman].split()[:: -1 if visit % 3 else 1]), day, "DMPA"]
        for woman, day, visit in injections()
    ]
    assert at_a_year(read([["Name", "Visit date", "Method"], *rows])) == 75


@pytest.mark.parametrize("never", ["31/12/9999", "9999-12-31"])
def test_the_end_of_time_is_no_stop(never):
    assert at_a_year(read([REGISTER, *([*row[:3], row[3] or never, row[4]] for row in uses())])) == 75


@pytest.mark.parametrize("days_apart", [0, 9])
def test_one_text_in_place_of_every_name_joins_nobody(days_apart):
    rows = [[n + 1, "XXX XXX", FIRST + timedelta(days_apart * n), "IUD"] for n in range(30)]
    assert read([["ID", "Name", "Visit date", "Method"], *rows]).women == 30


def test_first_names_alone_do_not_join_namesakes_in_silence():
    rows = [[n + 1, NAMES[n % 8].split()[0], FIRST + timedelta(12 * n), "DMPA"] for n in range(40)]
    (question,) = examine_books(
        [[grid_of([["ID", "Name", "Visit date", "Method"], *rows])]], {}
    ).reading.problems
    assert {"habit.numbers": "no"} in [option.settings for option in question.options]
